//! The view that a signature makes, and how a module implements it.

use itertools::Itertools;

use super::scope::{Contents, Entry, Meaning, Scope, Space};
use super::state::Resolver;
use crate::base::{Fault, Parsed, Span, deep};
use crate::lang::ml::ast::{Constraint, Item, Name, Signature, Type, TypeKind};
use crate::lang::ml::lexer::outside;
use crate::lang::ml::tables::Tables;

impl Resolver {
    /// New variables and types for all that a signature specifies. The items that declare them go to `implied`.
    pub fn declare(&mut self, signature: &Signature, implied: &mut Vec<Item>) -> Parsed<Contents> {
        deep(|| match signature {
            Signature::Path(name) => match self.look_up(Space::Signature, &mut name.clone())?.remove(0) {
                Meaning::Signature(closure) => {
                    let outer = std::mem::replace(&mut self.scope, closure.1.clone());
                    self.declare(&closure.0, implied).inspect(|_| self.scope = outer)
                }
                Meaning::Refused(reason) if reason.fault != Fault::Type => Ok(Contents::Unknown(reason)),
                _ => Err(Fault::Type.at(name.span, format!("unknown signature `{}`", name.whole()))),
            },
            Signature::Items(items) => {
                let (depth, is_in_expression) = (self.scope.depth(), std::mem::take(&mut self.is_in_expression));
                for mut item in items.iter().cloned() {
                    match &mut item {
                        Item::RecursiveModules(group) => drop(self.declare_together(&mut group.bindings, implied)?),
                        Item::Expr(_) => {}
                        _ => self.item(&mut item, true).map(|()| implied.push(item))?,
                    }
                }
                self.is_in_expression = is_in_expression;
                Ok(self.scope.leave_structure(depth))
            }
            Signature::With(inner, constraints) => {
                let view = self.declare(inner, implied)?;
                constraints.iter().try_fold(view, |view, constraint| self.constrain(view, constraint.clone()))
            }
            Signature::Unchecked(span) => {
                Ok(Contents::Unknown(outside(*span, "parts of modules with such a signature", "functor").into()))
            }
        })
    }

    fn constrain(&mut self, view: Contents, constraint: Constraint) -> Parsed<Contents> {
        let Contents::Structure(inside) = &view else { return Ok(view) };
        let part = |space: Space, name: &Name| {
            let inner = |scope: &'_ Scope, module: &str| match scope.get(Space::Module, module) {
                Some(Meaning::Module(_, Contents::Structure(inner))) => Some(inner.clone()),
                _ => None,
            };
            let scope = name.modules.iter().try_fold(inside.clone(), |scope, module| inner(&scope, &module.text));
            let found = scope.and_then(|scope| scope.get(space, &name.text).cloned());
            found.ok_or_else(|| Fault::Type.at(name.span, format!("the signature has no `{}`", name.whole())))
        };
        match constraint {
            Constraint::Type { mut declaration, is_substitution } => {
                declaration.alias.iter_mut().try_for_each(|alias| self.ty(alias))?;
                if let Meaning::Numbered(number) = part(Space::Type, &declaration.name)? {
                    let declared = &mut self.tables.types[number];
                    (declared.parameters, declared.alias) = (declaration.parameters, declaration.alias);
                }
                let is_gone = |(space, text, _): &&(Space, String, Entry)| {
                    *space == Space::Type && *text == declaration.name.whole()
                };
                Ok(if is_substitution {
                    Scope::of(inside.entries.iter().filter(|entry| !is_gone(entry)).cloned())
                } else {
                    view
                })
            }
            Constraint::Module(name, mut other) => {
                if let (Meaning::Module(_, own), other) = (part(Space::Module, &name)?, self.module_path(&mut other)?) {
                    self.link_types(&own, &other);
                }
                Ok(view)
            }
        }
    }

    /// Makes each type of `view` the one of its name in `actual`.
    pub fn link_types(&mut self, view: &Contents, actual: &Contents) {
        let (Contents::Structure(view), Contents::Structure(actual)) = (view, actual) else { return };
        for (space, text, entry) in &view.entries {
            match (space, &entry.meaning, actual.get(*space, text)) {
                (Space::Type, &Meaning::Numbered(own), Some(&Meaning::Numbered(other))) if own != other => {
                    self.tables.types[own].link = Some(other);
                }
                (_, Meaning::Module(_, own), Some(Meaning::Module(_, other))) => self.link_types(own, other),
                _ => {}
            }
        }
    }

    /// The type with constructors that a type is another name for.
    fn data_type(&self, number: usize) -> usize {
        let next = |&number: &usize| match &self.tables.types[number] {
            declared if !declared.constructors.is_empty() => None,
            declared => declared.link.or(match &declared.alias {
                Some(Type { kind: TypeKind::Named(name, _), .. }) => Some(name.id()),
                _ => None,
            }),
        };
        std::iter::successors(Some(number), next).take(self.tables.types.len()).last().unwrap_or(number)
    }

    /// Makes the constructors of `view` those of `actual` at run time. False if they are not the same in form.
    pub fn share_constructors(&mut self, view: usize, actual: usize) -> bool {
        let [own, others] = [view, self.data_type(actual)].map(|number| self.tables.types[number].constructors.clone());
        let form = |&number: &usize| {
            let constructor = self.tables.constructor(number);
            let fields = constructor
                .fields
                .iter()
                .map(|field| (field.label.as_ref().map(|label| label.text.clone()), field.is_mutable))
                .collect_vec();
            (fields.first().is_none_or(|(label, _)| label.is_none()).then(|| constructor.name.text.clone()), fields)
        };
        let is_same = own.iter().map(form).eq(others.iter().map(form));
        for (&own, other) in own.iter().zip(others).filter(|&(&own, other)| is_same && own != other) {
            self.tables.constructors[own].same_as = Some(other);
        }
        is_same || own.is_empty()
    }

    /// Gives the parts of `view` the values of those of `actual`, and gives the module that results.
    ///
    /// With a place to `check` at, the abstract types of the view become those of the module, and all is checked.
    pub fn implement(
        &mut self,
        view: &Contents,
        actual: &Contents,
        check: Option<Span>,
        implied: &mut Vec<Item>,
    ) -> Parsed<Contents> {
        let span = check.unwrap_or_default();
        let (own, inside) = match (view, actual) {
            (Contents::Structure(own), Contents::Structure(inside)) => (own, inside),
            (Contents::Structure(_), Contents::Functor(_)) => {
                return Err(Fault::Type.at(span, "this is a functor, but its signature is that of a structure"));
            }
            _ => return Ok(actual.clone()),
        };
        let mut entries = Vec::new();
        for (space, text, entry) in &own.entries {
            let mismatch =
                |fault: &str| Fault::Type.at(span, format!("this module {fault} `{text}`, as its signature says"));
            let meaning = match (space, &entry.meaning, inside.get(*space, text)) {
                (Space::Signature, ..) | (_, Meaning::Refused(_), _) => entry.meaning.clone(),
                (Space::Constructor, &Meaning::Numbered(number), _)
                    if self.tables.constructors[number].owner != Tables::EXN =>
                {
                    entry.meaning.clone()
                }
                (_, _, Some(refused @ Meaning::Refused(_))) => {
                    if let (Space::Type, &Meaning::Numbered(number)) = (space, &entry.meaning) {
                        self.tables.types[number].alias = Some(Type { kind: TypeKind::Unknown, span });
                    }
                    refused.clone()
                }
                (_, &Meaning::Numbered(view), Some(&Meaning::Numbered(actual))) => {
                    match space {
                        _ if view == actual => {}
                        Space::Value => {
                            self.tables.variables[view].uses.push(actual);
                            implied.push(Item::Implement { view, actual, check });
                        }
                        Space::Constructor
                            if self.tables.constructor(view).fields.len()
                                == self.tables.constructor(actual).fields.len() =>
                        {
                            self.tables.constructors[view].same_as = Some(actual);
                        }
                        Space::Type if self.implement_type(view, actual, check, implied) => {}
                        _ => return Err(mismatch("does not have the same form of")),
                    }
                    entry.meaning.clone()
                }
                (_, Meaning::Module(variable, view), Some(Meaning::Module(_, actual))) => {
                    Meaning::Module(*variable, deep(|| self.implement(view, actual, check, implied))?)
                }
                _ if self.is_of_library(inside) => {
                    Meaning::Refused(outside(span, "some parts of OCaml's library", text).into())
                }
                _ => return Err(mismatch("does not define")),
            };
            entries.push((*space, text.clone(), Entry { meaning, opened: None }));
        }
        let result = Scope::of(entries);
        if let (Contents::Structure(made), true) = (&result, self.is_of_library(inside)) {
            self.library_instances.push(made.clone());
        }
        Ok(result)
    }

    fn implement_type(&mut self, view: usize, actual: usize, check: Option<Span>, implied: &mut Vec<Item>) -> bool {
        let arity = self.tables.types[actual].parameters.len();
        let declared = &mut self.tables.types[view];
        if let Some(span) = check {
            declared.link = declared.link.or(declared.alias.is_none().then_some(actual));
            implied.push(Item::SameType { view, actual, span });
        }
        declared.parameters.len() == arity && self.share_constructors(view, actual)
    }
}
