//! `let` in all its flavours.

use itertools::Itertools;

use super::{Place, Translation, ident, is_own};
use crate::base::Parsed;
use crate::engine::Note;
use crate::explore::Role;
use crate::lang::by_value::{Block, ByValue, Code, call, lambda, mfix, wild};
use crate::lang::group::{self, Member};
use crate::lang::ml::ast::{self, Arm, Binding, Definition, Flavour, Name, Pattern, PatternKind};
use crate::lang::ml::typing::Identity;
use crate::lang::notes::listed;
use crate::syntax::{Expr, Kind};

/// The variables as one value, or one pattern.
pub(super) fn packed(names: &[String]) -> Expr {
    group::packed(names.iter().map(Expr::var))
}

/// The parameters of a function that are plain variables and have more after them, and the function that is left.
fn leading_parameters(mut function: &ast::Expr) -> (Vec<&Pattern>, &ast::Expr) {
    let mut parameters = Vec::new();
    while let ast::Kind::Function(arms) = &function.bare().kind
        && let [Arm { pattern, guard: None, body }] = &arms[..]
        && matches!(
            (&pattern.bare().kind, &body.bare().kind),
            (PatternKind::Var(_) | PatternKind::Wild, ast::Kind::Function(_))
        )
    {
        parameters.push(pattern);
        function = body;
    }
    (parameters, function.bare())
}

impl<'a> Translation<'a> {
    /// Gives a variable a name in the core.
    pub(super) fn bind_variable(&mut self, variable: usize) -> String {
        let name = self.runtime.variable(&self.tables.variables[variable].name);
        self.places[variable] = Some(Place::Value(name.clone()));
        name
    }

    pub(super) fn bind_variables(&mut self, pattern: &Pattern) -> Vec<String> {
        pattern.variables().into_iter().map(|variable| self.bind_variable(variable.id())).collect()
    }

    pub(super) fn core_name(&self, variable: usize) -> String {
        if let Some(Place::Value(core)) = &self.places[variable] { core.clone() } else { "no_match".to_owned() }
    }

    /// Places variables whose values come from running one new core variable, and gives its name.
    fn bind_group(&mut self, variables: &[&Name], place: impl Fn(Member) -> Place) -> String {
        let idents = variables.iter().copied().map(ident).collect_vec();
        let (name, members) = group::new(&idents.iter().collect_vec(), &mut self.runtime);
        variables.iter().zip(members).for_each(|(variable, member)| self.places[variable.id()] = Some(place(member)));
        name
    }

    /// Whether bindings that are one computation are run again at each use. Functions are not, since nothing could tell.
    fn is_by_name(&self, flavour: Flavour, bindings: &[Binding]) -> bool {
        let mut variables = bindings.iter().flat_map(|binding| binding.pattern.variables());
        let is_polymorphic = variables.any(|variable| self.typing.by_name.contains(&variable.id()));
        (flavour == Flavour::Name || is_polymorphic) && !bindings.iter().all(Binding::is_function)
    }

    /// A definition of the library that mentions no variable of the program becomes one of the core, and takes no step.
    pub(super) fn define_globally(&mut self, definition: &'a Definition) -> Parsed<()> {
        let names = definition.variables().map(|variable| self.bind_variable(variable.id())).collect_vec();
        for ((variable, binding), name) in definition.variables().zip(&definition.bindings).zip(&names) {
            let arity = leading_parameters(&binding.value).0.len() + usize::from(binding.is_function());
            if !binding.value.is_inert(true) {
                self.places[variable.id()] = Some(Place::Library(name.clone(), arity));
            }
        }
        for (binding, name) in definition.bindings.iter().zip(names) {
            let (parameters, rest) = leading_parameters(&binding.value);
            let parameters = parameters
                .into_iter()
                .map(|it| self.bind_variables(it).pop().map_or_else(wild, Expr::var))
                .collect_vec();
            let body = match (&rest.kind, rest.is_inert(true)) {
                (ast::Kind::Function(arms), _) => self.function(rest.span, arms)?,
                (_, true) => self.value(rest, &mut Block::default())?,
                _ => self.computation(rest)?,
            };
            self.runtime.define(&name, parameters.into_iter().rfold(body, |body, parameter| lambda(parameter, body)));
        }
        Ok(())
    }

    pub(super) fn define(&mut self, definition: &'a Definition, block: &mut Block) -> Parsed<()> {
        if definition.is_recursive {
            return self.define_recursively(definition, block);
        }
        for binding @ Binding { pattern, value } in &definition.bindings {
            if self.is_by_name(definition.flavour, std::slice::from_ref(binding)) {
                let mut inside = Block::default();
                let mut last = self.code(value, &mut inside)?;
                if !matches!(pattern.bare().kind, PatternKind::Var(_)) {
                    last = Code::Value(packed(&self.destructure(pattern, last, &mut inside)?));
                }
                self.suspend(&pattern.variables(), inside.finish(last), block);
            } else {
                let code = self.code(value, block)?;
                self.destructure(pattern, code, block)?;
                self.tell_of_binding(binding, block);
            }
        }
        Ok(())
    }

    fn tell_of_binding(&mut self, binding: &Binding, block: &mut Block) {
        for name in binding.pattern.variables().into_iter().filter(|name| is_own(name.span)) {
            let (values, words) = match binding.is_function() {
                true => (Vec::new(), format!("defines {}", name.text)),
                false => (vec![Expr::var(self.core_name(name.id()))], format!("binds {} to ", name.text)),
            };
            block.tell(&mut self.runtime, values, || Note::new(Role::Bind, name.span, words));
        }
    }

    fn suspend(&mut self, variables: &[&Name], code: Code, block: &mut Block) {
        let name = self.bind_group(variables, Place::Suspended);
        block.bind(Expr::var(name), Code::Computation(call("ret", [code.into_computation()])));
    }

    fn define_recursively(&mut self, definition: &'a Definition, block: &mut Block) -> Parsed<()> {
        let (Definition { bindings, span, .. }, variables) = (definition, definition.variables().collect_vec());
        if let ([only], [variable], true) = (&bindings[..], &variables[..], definition.is_library)
            && let ast::Kind::Function(arms) = &only.value.kind
        {
            // The library's loops mean the same under every variant.
            let name = self.bind_variable(variable.id());
            let function = Kind::Fix(Expr::var(&name).into(), self.function(only.value.span, arms)?.into());
            block.bind(Expr::var(name), Code::Value(function.into()));
            return Ok(());
        }
        let (mut inside, has_data) = (Block::default(), !bindings.iter().all(Binding::is_function));
        let recursive = self.bind_group(&variables, |member| Place::Recursive { member, is_told: has_data });
        let words = format!("enters the let rec of {}", listed(variables.iter().map(|variable| &*variable.text)));
        if has_data {
            inside.tell(&mut self.runtime, Vec::new(), || Note::new(Role::Enter, *span, words));
        }
        let (stamped, mut sides) = (self.stamps, Vec::new());
        self.stamps |= has_data && self.typing.identity == Identity::Cycles;
        for (binding, variable) in bindings.iter().zip(&variables) {
            let mut code = self.code(&binding.value, &mut inside)?;
            if has_data {
                let note = || {
                    Note::new(
                        Role::Return,
                        binding.value.span,
                        format!("the right-hand side of {} returns ", variable.text),
                    )
                };
                code = inside.tell_after(&mut self.runtime, code, note);
            }
            sides.push(if bindings.len() == 1 { code } else { Code::Value(inside.value(code, &mut self.runtime)) });
        }
        self.stamps = stamped;
        let last = match sides.into_iter().exactly_one() {
            Ok(only) => only,
            Err(all) => Code::Value(group::packed(all.map(|code| inside.value(code, &mut self.runtime)))),
        };
        let code = Code::Computation(mfix(&recursive, *span, inside.finish(last).into_computation()));
        if self.is_by_name(definition.flavour, bindings) {
            self.suspend(&variables, code, block);
        } else if let [only] = variables.as_slice() {
            // The variable of the `Mfix` is out of scope here, so its name is free again.
            self.places[only.id()] = Some(Place::Value(recursive.clone()));
            block.bind(Expr::var(recursive), code);
        } else {
            block.bind(packed(&variables.iter().map(|variable| self.bind_variable(variable.id())).collect_vec()), code);
        }
        bindings.iter().filter(|_| !has_data).for_each(|binding| self.tell_of_binding(binding, block));
        Ok(())
    }
}
