//! Types in OCaml's notation.

use itertools::Itertools;

use crate::types::{Form, Ty, TypeConstructor, Types};

/// A type is shown up to this many parts, and then as `...`.
const MAX_PARTS: usize = 400;

pub(super) struct TypeNames<'a> {
    types: &'a Types,
    variables: Vec<Ty>,
    /// When schemes are shown, the variables that are not quantified. They keep their names from one to the next.
    weak: Option<Vec<Ty>>,
    parts_left: usize,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Place {
    Free,
    BeforeArrow,
    Argument,
}

fn position(known: &mut Vec<Ty>, variable: Ty) -> usize {
    known.iter().position(|&other| other == variable).unwrap_or_else(|| {
        known.push(variable);
        known.len() - 1
    })
}

impl<'a> TypeNames<'a> {
    /// Names the variables of several types consistently.
    pub fn new(types: &'a Types) -> TypeNames<'a> {
        TypeNames { types, variables: Vec::new(), weak: None, parts_left: 0 }
    }

    pub fn of_schemes(types: &'a Types) -> TypeNames<'a> {
        TypeNames { weak: Some(Vec::new()), ..TypeNames::new(types) }
    }

    pub fn show(&mut self, ty: Ty) -> String {
        if self.weak.is_some() {
            self.variables.clear();
        }
        self.parts_left = MAX_PARTS;
        self.part(ty, Place::Free)
    }

    fn variable(&mut self, variable: Ty) -> String {
        if let Some(weak) = self.weak.as_mut().filter(|_| !self.types.is_polymorphic(variable)) {
            return format!("'_weak{}", position(weak, variable) + 1);
        }
        let index = position(&mut self.variables, variable);
        let letter = char::from(b'a' + (index % 26) as u8);
        if index < 26 { format!("'{letter}") } else { format!("'{letter}{}", index / 26) }
    }

    fn part(&mut self, ty: Ty, place: Place) -> String {
        if self.parts_left == 0 {
            return "...".to_owned();
        }
        self.parts_left -= 1;
        let (text, loosest) = match self.types.form(ty) {
            Form::Variable(_) => return self.variable(self.types.find(ty)),
            Form::Applied(TypeConstructor::FUNCTION, &[from, to]) => {
                (format!("{} -> {}", self.part(from, Place::BeforeArrow), self.part(to, Place::Free)), Place::Free)
            }
            Form::Applied(TypeConstructor::TUPLE, parts @ [_, ..]) => {
                (parts.iter().map(|&part| self.part(part, Place::Argument)).join(" * "), Place::BeforeArrow)
            }
            Form::Applied(tycon, arguments) => {
                let name = match tycon {
                    TypeConstructor::INT => "int",
                    TypeConstructor::BOOL => "bool",
                    TypeConstructor::STRING => "string",
                    TypeConstructor::TUPLE => "unit",
                    TypeConstructor::LIST => "list",
                    _ => &self.types.constructor(tycon).name,
                };
                return match arguments {
                    [] => name.to_owned(),
                    &[only] => format!("{} {name}", self.part(only, Place::Argument)),
                    _ => format!("({}) {name}", arguments.iter().map(|&part| self.part(part, Place::Free)).join(", ")),
                };
            }
        };
        if place > loosest { format!("({text})") } else { text }
    }
}
