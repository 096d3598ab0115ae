//! Classes, their methods, and what a constraint implies.

use std::sync::Arc;

use itertools::Itertools;

use super::state::{Checked, Checker, Class, Fresh, Given, Problem};
use crate::base::{Fault, Span};
use crate::lang::haskell::ast::{self, Type};
use crate::lang::haskell::ir::{Form, Ir, Local};
use crate::lang::haskell::modules::Id;
use crate::lang::haskell::unit::{Declared, Space};
use crate::term::{Head, MAX_ARITY, Notation};
use crate::types::Ty;

/// Only classes that are each other's superclasses imply more.
const MOST_IMPLIED: usize = 500;

impl Checker {
    pub fn class_syntax(&self, class: &Class) -> &ast::Class {
        &self.modules[class.id.module].syntax.classes[class.index]
    }

    /// `None` if `id` is no class.
    pub fn class(&mut self, id: &Id) -> Checked<Option<Arc<Class>>> {
        let index = match (self.classes.get(id), self.modules.declared(Space::Type, id)) {
            (Some(known), _) => return Ok(Some(known.clone())),
            (None, Some(Declared::Class(index))) => index,
            _ => return Ok(None),
        };
        let unit = self.modules.unit(id.module);
        let syntax = &unit.syntax.classes[index];
        let arity = syntax.superclasses.len() + syntax.members.signatures.len();
        if arity > MAX_ARITY {
            return Err(Problem(
                id.module,
                Fault::Unsupported
                    .at(syntax.name.span, format!("mfix has no classes of more than {MAX_ARITY} methods")),
            ));
        }
        let scheme = self.in_module(id.module, |checker| {
            let (head, parameters) =
                (checker.type_of_id(id), checker.bind_type_variables(&syntax.parameters, Fresh::Quantified));
            let (head, superclasses) =
                (checker.applied(head, &parameters), checker.predicates(&syntax.superclasses, Fresh::Refused)?);
            Ok(checker.qualified(head, &superclasses))
        })?;
        let family = self.arena.constants.heads.len() as u32;
        let dictionary = self.arena.declare_constructor(Head {
            name: id.name.clone(),
            arity: arity as u8,
            notation: Notation::Prefix,
            family,
        });
        let class = Arc::new(Class { id: id.clone(), index, dictionary, scheme });
        self.classes.insert(id.clone(), class.clone());
        Ok(Some(class))
    }

    pub fn class_of(&mut self, predicate: Ty, span: Span) -> Checked<Arc<Class>> {
        let class = self.head_id(predicate).cloned().map(|id| self.class(&id)).transpose()?.flatten();
        class.map_or_else(|| self.error(span, format!("`{}` is not a constraint", self.show(predicate))), Ok)
    }

    /// How many arguments the last parameter of a class takes: 0 for `Eq`, and 1 for `Monad`.
    pub fn parameter_arity(&self, class: &Class) -> usize {
        let syntax = self.class_syntax(class);
        let uses = syntax.members.signatures.iter().flat_map(|(_, ty)| ty.variables());
        uses.filter(|(name, _)| syntax.parameters.last().is_some_and(|last| last.text == *name))
            .map(|(_, count)| count)
            .max()
            .unwrap_or(0)
    }

    /// Each method's position in a dictionary, its name, and its signature.
    pub fn methods(&self, class: &Class) -> Vec<(usize, String, Type)> {
        let syntax = self.class_syntax(class);
        let numbered = syntax.members.signatures.iter().zip(syntax.superclasses.len()..);
        numbered.map(|((name, ty), position)| (position, name.text.clone(), ty.clone())).collect()
    }

    /// A method's type and its own context, where the class has these arguments.
    pub fn method_type(
        &mut self,
        class: &Class,
        written: &Type,
        arguments: &[Ty],
        fresh: Fresh,
    ) -> Checked<(Ty, Vec<Ty>)> {
        let parameters = self
            .class_syntax(class)
            .parameters
            .iter()
            .map(|name| name.text.clone())
            .zip(arguments.iter().copied())
            .collect();
        self.in_module(class.id.module, |checker| {
            checker.context.type_variables = parameters;
            checker.signature(written, fresh)
        })
    }

    pub fn superclasses(&mut self, class: &Class, predicate: Ty) -> Vec<Ty> {
        let (head, superclasses) = self.unqualified(class.scheme);
        let bindings = self.spine(head).1.into_iter().zip(self.spine(predicate).1).collect_vec();
        superclasses.into_iter().map(|superclass| self.substituted(superclass, &bindings)).collect()
    }

    fn substituted(&mut self, ty: Ty, bindings: &[(Ty, Ty)]) -> Ty {
        let Some(halves) = self.halves(ty) else {
            return bindings.iter().find(|(variable, _)| *variable == ty).map_or(ty, |&(_, value)| value);
        };
        let [function, argument] = halves.map(|half| self.substituted(half, bindings));
        self.applied(function, &[argument])
    }

    /// A constraint and all its superclasses, each with its dictionary.
    pub fn implied(&mut self, predicate: Ty, dictionary: Ir, span: Span) -> Checked<Vec<(Ty, Ir)>> {
        let (mut implied, mut next) = (vec![(predicate, dictionary)], 0);
        while let Some((predicate, dictionary)) = implied.get(next).cloned() {
            if next == MOST_IMPLIED {
                return self.error(span, format!("the class of `{}` is its own superclass", self.show(predicate)));
            }
            let class = self.class_of(predicate, span)?;
            let select =
                |position: usize| Ir::from(Form::Select(class.dictionary, position)).applied([dictionary.clone()]);
            implied.extend(self.superclasses(&class, predicate).into_iter().zip((0..).map(select)));
            next += 1;
        }
        Ok(implied)
    }

    /// Lets what is in scope from here on assume `predicates`, and gives a variable for the dictionary of each.
    pub fn assume(&mut self, predicates: &[Ty], span: Span) -> Checked<Vec<Local>> {
        let assume = |&predicate: &Ty| {
            let local =
                self.program.local(&self.head_id(predicate).map(|id| format!("d{}", id.name)).unwrap_or_default());
            // The nearest are found first.
            for (predicate, dictionary) in self.implied(predicate, local.into(), span)?.into_iter().rev() {
                let outer = self.context.givens.replace(self.givens.len());
                self.givens.push(Given { predicate, dictionary, outer });
            }
            Ok(local)
        };
        predicates.iter().map(assume).collect()
    }
}
