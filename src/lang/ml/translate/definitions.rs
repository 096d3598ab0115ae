//! `let` in all its flavours, and what a mention of a variable does.

use std::ops::Range;
use std::rc::Rc;

use itertools::Itertools;

use super::{Translation, case, tuple, wild};
use crate::base::{Ident, Parsed};
use crate::lang::by_value::{Block, Code, call, mention, mfix};
use crate::lang::ml::ast::{self, Binding, Definition, External, Flavour, Pattern};
use crate::syntax::Expr;

/// The most variables that one tuple holds. More are held by a tree of tuples.
const WIDTH: usize = 8;

#[derive(Clone)]
pub(super) enum Variable<'a> {
    External(&'a External),
    Own(Rc<Own>),
}

/// A variable of the program.
pub(super) struct Own {
    /// The core variable.
    pub name: String,
    role: Role,
    /// Which of how many variables it is, when the core variable gives several.
    position: (usize, usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Value,
    /// The core variable is a computation, bound by name.
    Suspended,
    /// The core variable is that of an `Mfix`.
    Recursive,
}

/// The tree of tuples over `range`. With `only`, it is a pattern that binds just that leaf.
fn tree(range: Range<usize>, only: Option<usize>, leaf: &mut impl FnMut(usize) -> Expr) -> Expr {
    if only.is_some_and(|only| !range.contains(&only)) {
        return wild();
    } else if range.len() == 1 {
        return leaf(range.start);
    }
    let step = range.len().div_ceil(WIDTH).max(1);
    tuple(range.clone().step_by(step).map(|start| tree(start..range.end.min(start + step), only, leaf)))
}

/// The variables as one value, or one pattern.
pub(super) fn packed(names: &[String]) -> Expr {
    tree(0..names.len(), None, &mut |index| Expr::var(&names[index]))
}

impl<'a> Translation<'a> {
    fn bind_value(&mut self, variable: &'a Ident, name: &str) {
        self.scope
            .bind(variable, Variable::Own(Own { name: name.to_owned(), role: Role::Value, position: (0, 1) }.into()));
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
    fn bind_group(&mut self, variables: &[&'a Ident], role: Role) -> String {
        let name = self.runtime.variable(&variables.iter().take(WIDTH).map(|variable| &variable.text).join("_"));
        for (index, variable) in variables.iter().enumerate() {
            let own = Own { name: name.clone(), role, position: (index, variables.len()) };
            self.scope.bind(variable, Variable::Own(own.into()));
        }
        name
    }

    pub(super) fn mention(&mut self, variable: &Ident, own: &Own, block: &mut Block) -> Code {
        let (core, (index, count)) = (Expr::var(&own.name), own.position);
        let marked = |term| if own.role == Role::Recursive { mention(variable, term) } else { term };
        match own.role {
            Role::Value => return Code::Value(core),
            Role::Suspended if count == 1 => return Code::Computation(core),
            _ => {}
        }
        let mut value = block.value(Code::Computation(marked(core)), &mut self.runtime);
        if count > 1 {
            // Under `lazy` the tuple may be a placeholder, so its part is taken only when that is forced.
            let part = self.runtime.variable("v");
            value = case(value, vec![(tree(0..count, Some(index), &mut |_| Expr::var(&part)), Expr::var(&part))]);
        }
        Code::Value(marked(value))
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
                defined.push((variable, self.scope.find(variable)?));
            }
            self.scope.leave(depth);
        }
        defined.into_iter().for_each(|(variable, meaning)| self.scope.bind(variable, meaning));
        Ok(())
    }

    fn suspend(&mut self, variables: &[&'a Ident], code: Code, block: &mut Block) {
        let name = self.bind_group(variables, Role::Suspended);
        block.bind(Expr::var(name), Code::Computation(call("ret", [code.into_computation()])));
    }

    fn define_recursively(&mut self, definition: &'a Definition, block: &mut Block) -> Parsed<()> {
        let Definition { bindings, span, .. } = definition;
        let variables: Vec<&Ident> = bindings.iter().flat_map(|binding| binding.pattern.variables()).collect();
        let (depth, mut inside) = (self.scope.depth(), Block::default());
        let recursive = self.bind_group(&variables, Role::Recursive);
        let last = if let [only] = bindings.as_slice() {
            self.code(&only.value, &mut inside)?
        } else {
            let mut values = self.values(bindings.iter().map(|binding| &binding.value), &mut inside)?;
            Code::Value(tree(0..values.len(), None, &mut |index| std::mem::replace(&mut values[index], wild())))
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
