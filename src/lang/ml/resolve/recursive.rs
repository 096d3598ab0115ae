//! `module rec`, as OCaml compiles it (the OCaml manual, "Recursive modules").
//!
//! A module is *safe* if each of its values is a function or lazy, for then a stub can stand for it until it is defined.
//! The others run first, each after those that it mentions, and the safe ones then run in order. If unsafe modules
//! mention each other in a cycle, OCaml refuses the definition.

use super::scope::{Contents, Meaning, Space};
use super::state::Resolver;
use crate::base::{Parsed, Span};
use crate::lang::ml::ast::{Item, ModuleKind, RecursiveModule, RecursiveModules, Stub, Type, TypeKind};
use crate::lang::ml::lexer::outside;
use crate::lang::ml::tables::{Tables, built_in_type};

impl Resolver {
    /// Declares signatures that may mention each other's types, and brings their views into scope.
    pub fn declare_together(
        &mut self,
        bindings: &mut [RecursiveModule],
        implied: &mut Vec<Item>,
    ) -> Parsed<Vec<Contents>> {
        // The first round only finds which types there are. Those of the second are what they turn out to be.
        let unknown = |binding: &RecursiveModule| {
            Contents::Unknown(outside(binding.name.span, "recursive signatures", &binding.name.text).into())
        };
        let mut views: Vec<Contents> = bindings.iter().map(unknown).collect();
        for items in [&mut Vec::new(), implied] {
            let depth = self.scope.depth();
            bindings
                .iter_mut()
                .zip(&views)
                .for_each(|(binding, view)| self.bind_module(&mut binding.name, view.clone()));
            for (binding, earlier) in bindings.iter().zip(&mut views) {
                let view = self.inside(&binding.name.text, |resolver| resolver.declare(&binding.signature, items))?;
                self.link_types(earlier, &view);
                *earlier = view;
            }
            self.scope.leave(depth);
        }
        bindings.iter_mut().zip(&views).for_each(|(binding, view)| self.bind_module(&mut binding.name, view.clone()));
        Ok(views)
    }

    pub fn recursive_modules(&mut self, group: &mut RecursiveModules) -> Parsed<()> {
        let RecursiveModules { bindings, before, after, .. } = group;
        let (depth, views) = (self.scope.depth(), self.declare_together(bindings, before)?);
        let types = value_types(before);
        bindings.iter_mut().zip(&views).for_each(|(binding, view)| self.find_stubs(view, &types, binding));
        let variables: Vec<usize> = bindings.iter().map(|binding| binding.name.id()).collect();
        let (mut actuals, mut needs) = (Vec::new(), Vec::<Vec<usize>>::new());
        for (RecursiveModule { name, body, .. }, view) in bindings.iter_mut().zip(&views) {
            let first = self.mentioned_modules.len();
            actuals.push(self.inside(&name.text, |resolver| resolver.module(body))?);
            needs.push(
                (0..variables.len())
                    .filter(|&other| self.mentioned_modules[first..].contains(&variables[other]))
                    .collect(),
            );
            self.implement(view, &actuals[actuals.len() - 1], Some(name.span), &mut body.implied)?;
        }
        self.scope.leave(depth);
        // Outside, the abstract types are abstract again.
        let mut outer = bindings.clone();
        let sealed = self.declare_together(&mut outer, after)?;
        self.scope.leave(depth);
        for ((binding, view), actual) in bindings.iter().zip(&sealed).zip(&actuals) {
            let contents = self.implement(view, actual, None, after)?;
            self.scope.bind(Space::Module, &binding.name.text, Meaning::Module(binding.name.id(), contents));
        }
        let mut schedule = Schedule { bindings, needs: &needs, order: Vec::new(), path: Vec::new(), cycle: Vec::new() };
        (0..bindings.len()).filter(|&index| bindings[index].obstacle.is_some()).for_each(|index| schedule.visit(index));
        schedule.order.extend((0..bindings.len()).filter(|&index| bindings[index].obstacle.is_none()));
        if !schedule.cycle.is_empty() {
            // OCaml has no order for these, so a run tries that of the text.
            schedule.order.sort_unstable();
        }
        (group.order, group.cycle) = (schedule.order, schedule.cycle);
        Ok(())
    }

    /// Fills in the `values` and the `obstacle` of a binding.
    fn find_stubs(&mut self, view: &Contents, types: &[(usize, Span, &Type)], binding: &mut RecursiveModule) {
        let Contents::Structure(inside) = view else {
            binding.obstacle.get_or_insert(("a functor".to_owned(), binding.name.span));
            return;
        };
        for (space, text, entry) in &inside.entries {
            match (space, &entry.meaning) {
                (Space::Value, &Meaning::Numbered(variable)) => {
                    let Some(&(_, span, ty)) = types.iter().find(|(own, ..)| *own == variable) else { continue };
                    let stub = self.stub_for(ty);
                    self.needed.push(variable);
                    binding.values.push((variable, stub));
                    if stub.is_none() {
                        let span = if span == Span::default() { binding.name.span } else { span };
                        binding
                            .obstacle
                            .get_or_insert((format!("the value `{text}`, which is neither a function nor lazy"), span));
                    }
                }
                (Space::Constructor, &Meaning::Numbered(number))
                    if self.tables.constructors[number].owner == Tables::EXN =>
                {
                    binding.obstacle.get_or_insert((format!("the exception `{text}`"), binding.name.span));
                }
                (_, Meaning::Module(_, inner)) => self.find_stubs(inner, types, binding),
                _ => {}
            }
        }
    }

    fn stub_for<'a>(&'a self, mut ty: &'a Type) -> Option<Stub> {
        let (types, mut pending) = (&self.tables.types, None);
        // An abbreviation that is cyclic is refused later.
        for _ in 0..types.len() {
            let number = match (pending.take(), &ty.kind) {
                (Some(number), _) => number,
                (_, TypeKind::Function(..)) => return Some(Stub::Function),
                (_, TypeKind::Named(name, _)) => name.id(),
                _ => return None,
            };
            match types[number].link {
                _ if number == built_in_type("lazy_t") => return Some(Stub::Lazy),
                Some(link) => pending = Some(link),
                None => ty = types[number].alias.as_ref()?,
            }
        }
        None
    }
}

/// Each variable that some items of signatures declare, with its place and its type.
fn value_types(items: &[Item]) -> Vec<(usize, Span, &Type)> {
    let of_items = items.iter().flat_map(|item| match item {
        Item::Value(name, ty, _) => vec![(name.id(), name.span, ty)],
        Item::Module(_, module) | Item::Include(module) if matches!(*module.kind, ModuleKind::Specified(_)) => {
            value_types(&module.implied)
        }
        _ => Vec::new(),
    });
    of_items.collect()
}

/// A depth-first search through the unsafe modules.
struct Schedule<'a> {
    bindings: &'a [RecursiveModule],
    needs: &'a [Vec<usize>],
    order: Vec<usize>,
    path: Vec<usize>,
    cycle: Vec<usize>,
}

impl Schedule<'_> {
    fn visit(&mut self, index: usize) {
        if let Some(start) = self.path.iter().position(|&other| other == index) {
            if self.cycle.is_empty() {
                self.cycle = self.path[start..].to_vec();
            }
        } else if self.bindings[index].obstacle.is_some() && !self.order.contains(&index) {
            self.path.push(index);
            self.needs[index].iter().for_each(|&other| crate::base::deep(|| self.visit(other)));
            self.path.pop();
            self.order.push(index);
        }
    }
}
