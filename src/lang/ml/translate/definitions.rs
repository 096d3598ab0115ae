//! `let` in all its flavours.

use super::{Translation, Variable};
use crate::base::{Ident, Parsed};
use crate::lang::by_value::{Block, ByValue, Code, call, mfix};
use crate::lang::group::{self, Member};
use crate::lang::ml::ast::{self, Binding, Definition, Flavour, Pattern};
use crate::lang::ml::scope::find;
use crate::syntax::Expr;

/// The variables as one value, or one pattern.
pub(super) fn packed(names: &[String]) -> Expr {
    group::packed(names.iter().map(Expr::var))
}

impl<'a> Translation<'a> {
    fn bind_value(&mut self, variable: &'a Ident, name: &str) {
        self.scope.bind(variable, Variable::Value(name.to_owned()));
    }

    /// Brings the variables of a pattern into scope, and gives their names in the core.
    pub(super) fn bind_variables(&mut self, pattern: &'a Pattern) -> Vec<String> {
        let bind = |variable: &'a Ident| {
            let name = self.runtime.variable(&variable.text);
            self.bind_value(variable, &name);
            name
        };
        pattern.variables().into_iter().map(bind).collect()
    }

    /// Brings into scope variables whose values come from running one new core variable, and gives its name.
    fn bind_group(&mut self, variables: &[&'a Ident], role: fn(Member) -> Variable<'a>) -> String {
        let (name, members) = group::new(variables, &mut self.runtime);
        variables.iter().zip(members).for_each(|(variable, member)| self.scope.bind(variable, role(member)));
        name
    }

    /// Whether bindings that are one computation are run again at each use. Functions are not, since nothing could tell.
    fn is_by_name(&self, flavour: Flavour, bindings: &[Binding]) -> bool {
        let is_polymorphic = |binding: &Binding| self.typing.by_name.contains(&binding.pattern.span.start);
        let is_function = |binding: &Binding| matches!(binding.value.bare().kind, ast::Kind::Function(_));
        (flavour == Flavour::Name || bindings.iter().any(is_polymorphic)) && !bindings.iter().all(is_function)
    }

    /// Adds a definition to `block`, and brings its variables into scope.
    pub(super) fn define(&mut self, definition: &'a Definition, block: &mut Block) -> Parsed<()> {
        if definition.is_recursive {
            return self.define_recursively(definition, block);
        }
        // No right-hand side sees the variables, so they come into scope together at the end.
        let (depth, mut defined) = (self.scope.depth(), Vec::new());
        for binding @ Binding { pattern, value } in &definition.bindings {
            if self.is_by_name(definition.flavour, std::slice::from_ref(binding)) {
                let mut inside = Block::default();
                let mut last = self.code(value, &mut inside)?;
                if !matches!(pattern.bare().kind, ast::PatternKind::Var(_)) {
                    last = Code::Value(packed(&self.destructure(pattern, last, &mut inside)?));
                }
                self.suspend(&pattern.variables(), inside.finish(last), block);
            } else {
                let code = self.code(value, block)?;
                self.destructure(pattern, code, block)?;
            }
            for variable in pattern.variables() {
                defined.push((variable, find(&self.scope, variable)?));
            }
            self.scope.leave(depth);
        }
        defined.into_iter().for_each(|(variable, meaning)| self.scope.bind(variable, meaning));
        Ok(())
    }

    fn suspend(&mut self, variables: &[&'a Ident], code: Code, block: &mut Block) {
        let name = self.bind_group(variables, Variable::Suspended);
        block.bind(Expr::var(name), Code::Computation(call("ret", [code.into_computation()])));
    }

    fn define_recursively(&mut self, definition: &'a Definition, block: &mut Block) -> Parsed<()> {
        let Definition { bindings, span, .. } = definition;
        let variables: Vec<&Ident> = bindings.iter().flat_map(|binding| binding.pattern.variables()).collect();
        let (depth, mut inside) = (self.scope.depth(), Block::default());
        let recursive = self.bind_group(&variables, Variable::Recursive);
        let last = if let [only] = bindings.as_slice() {
            self.code(&only.value, &mut inside)?
        } else {
            Code::Value(group::packed(self.values(bindings.iter().map(|binding| &binding.value), &mut inside)?))
        };
        self.scope.leave(depth);
        let code = Code::Computation(mfix(&recursive, *span, inside.finish(last).into_computation()));
        if self.is_by_name(definition.flavour, bindings) {
            self.suspend(&variables, code, block);
        } else if let [only] = variables.as_slice() {
            // The variable of the `Mfix` is out of scope here, so its name is free again.
            self.bind_value(only, &recursive);
            block.bind(Expr::var(recursive), code);
        } else {
            let names: Vec<String> =
                bindings.iter().flat_map(|binding| self.bind_variables(&binding.pattern)).collect();
            block.bind(packed(&names), code);
        }
        Ok(())
    }
}
