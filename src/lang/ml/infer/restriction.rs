//! The value restriction, as OCaml relaxes it: the type of a value is generalised, and so is a variable that occurs
//! only in covariant positions of any other type.

use rustc_hash::FxHashSet;

use super::Inference;
use crate::base::deep;
use crate::lang::ml::ast::{Expr, Flavour, Item, Kind, Module, ModuleKind};
use crate::types::{Form, Ty};

impl Inference<'_> {
    /// Whether the value of `expr` cannot hold a reference or a continuation that `expr` itself made.
    pub(super) fn is_value(&self, expr: &Expr) -> bool {
        let mut pending = vec![expr];
        while let Some(expr) = pending.pop() {
            match &expr.kind {
                Kind::Literal(_) | Kind::Function(_) | Kind::Format(_) | Kind::Refused { .. } | Kind::Pack(..) => {}
                Kind::Var(name) if !name.targets.iter().any(|variable| self.suspended.contains(variable)) => {}
                Kind::Construct(_, argument) => pending.extend(argument.as_deref()),
                Kind::Tuple(parts) | Kind::List(parts) => pending.extend(parts),
                Kind::Array(parts, _) if parts.is_empty() => {}
                Kind::Cons(head, tail) => pending.extend([&**head, tail]),
                Kind::Record(base, given) => {
                    let record = self.tables.constructor(self.typing.choices[&given[0].0.site]);
                    if record.fields.iter().any(|field| field.is_mutable) {
                        return false;
                    }
                    pending.extend(given.iter().map(|(_, value)| value).chain(base.as_deref()));
                }
                Kind::Let(item, body) if deep(|| self.defines_values(item)) => pending.push(body),
                Kind::If(_, yes, no) => pending.extend(no.as_deref().into_iter().chain([&**yes])),
                Kind::Match(subject, arms, exceptions) if exceptions.is_empty() => {
                    pending.extend(arms.iter().flat_map(|arm| arm.guard.iter().chain([&arm.body])).chain([&**subject]));
                }
                Kind::Apply(function, arguments) if self.tables.primitive(function) == Some("raise") => {
                    pending.extend(arguments)
                }
                Kind::Sequence(_, inner) | Kind::Annotated(inner, _) | Kind::WithType(_, inner) => pending.push(inner),
                Kind::Field(inner, _) | Kind::Assert(inner) | Kind::Lazy(inner) => pending.push(inner),
                _ => return false,
            }
        }
        true
    }

    fn defines_values(&self, item: &Item) -> bool {
        match item {
            Item::Let(definition) => {
                definition.flavour == Flavour::Name
                    || definition.bindings.iter().all(|binding| self.is_value(&binding.value))
            }
            Item::Module(_, module) | Item::Open(module) | Item::Include(module) => self.holds_values(module),
            Item::Exception(..) | Item::RecursiveModules(_) => false,
            _ => true,
        }
    }

    fn holds_values(&self, module: &Module) -> bool {
        deep(|| match &*module.kind {
            ModuleKind::Structure(items) => items.iter().all(|item| self.defines_values(item)),
            ModuleKind::Constraint { inner, .. } => self.holds_values(inner),
            kind => !matches!(kind, ModuleKind::Apply(..) | ModuleKind::Unpack(..)),
        })
    }

    /// Moves the variables of `ty` out to the present level, where this `let` will not generalise them.
    pub(super) fn keep_monomorphic(&mut self, ty: Ty) {
        let outer = self.types.fresh();
        // It can only fail for size, which the next requirement reports.
        let _ = self.types.unify(outer, ty);
    }

    pub(super) fn restrict(&mut self, ty: Ty) {
        let (mut pending, mut seen, mut negative) = (vec![ty], FxHashSet::default(), Vec::new());
        while let Some(ty) = pending.pop() {
            if let (Form::Applied(tycon, arguments), true) = (self.types.form(ty), seen.insert(self.types.find(ty))) {
                for (index, &argument) in arguments.iter().enumerate() {
                    if self.variances.has(tycon, index, false) { &mut negative } else { &mut pending }.push(argument);
                }
            }
        }
        negative.into_iter().for_each(|part| self.keep_monomorphic(part));
    }
}
