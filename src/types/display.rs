//! Types as text.

use itertools::Itertools;

use super::{Class, Form, Ty, TypeConstructor, Types};

/// A type is shown up to this many parts, and then as `...`.
const MAX_PARTS: usize = 400;

/// Names the variables of several types consistently: `a`, `b`, ...
pub(crate) struct TypeNames<'a> {
    types: &'a Types,
    variables: Vec<Ty>,
    parts_left: usize,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Place {
    Free,
    BeforeArrow,
    Argument,
}

impl<'a> TypeNames<'a> {
    pub fn new(types: &'a Types) -> TypeNames<'a> {
        TypeNames { types, variables: Vec::new(), parts_left: 0 }
    }

    pub fn show(&mut self, ty: Ty) -> String {
        self.parts_left = MAX_PARTS;
        self.part(ty, Place::Free)
    }

    /// With what the comparisons need, as in `Eq a => a -> Bool`.
    pub fn show_scheme(&mut self, ty: Ty) -> String {
        let text = self.show(ty);
        let needs =
            self.variables.iter().enumerate().filter_map(|(index, &variable)| match self.types.form(variable) {
                Form::Variable(Class::Equality) => Some(format!("Eq {}", letter(index))),
                Form::Variable(Class::Order) => Some(format!("Ord {}", letter(index))),
                _ => None,
            });
        match needs.collect::<Vec<String>>().as_slice() {
            [] => text,
            [need] => format!("{need} => {text}"),
            needs => format!("({}) => {text}", needs.join(", ")),
        }
    }

    fn part(&mut self, ty: Ty, place: Place) -> String {
        if self.parts_left == 0 {
            return "...".to_owned();
        }
        self.parts_left -= 1;
        let (text, loosest) = match self.types.form(ty) {
            Form::Variable(_) => {
                let variable = self.types.find(ty);
                if !self.variables.contains(&variable) {
                    self.variables.push(variable);
                }
                return letter(self.variables.iter().take_while(|&&other| other != variable).count());
            }
            Form::Applied(TypeConstructor::TUPLE, parts) => {
                return format!("({})", parts.iter().map(|&part| self.part(part, Place::Free)).join(", "));
            }
            Form::Applied(TypeConstructor::LIST, &[item]) => return format!("[{}]", self.part(item, Place::Free)),
            Form::Applied(tycon, []) => return self.types.constructor(tycon).name.clone(),
            Form::Applied(TypeConstructor::FUNCTION, &[from, to]) => {
                (format!("{} -> {}", self.part(from, Place::BeforeArrow), self.part(to, Place::Free)), Place::Free)
            }
            Form::Applied(tycon, arguments) => {
                let arguments = arguments.iter().map(|&argument| self.part(argument, Place::Argument)).join(" ");
                (format!("{} {arguments}", self.types.constructor(tycon).name), Place::BeforeArrow)
            }
        };
        if place > loosest { format!("({text})") } else { text }
    }
}

fn letter(index: usize) -> String {
    let letter = char::from(b'a' + (index % 26) as u8);
    if index < 26 { letter.to_string() } else { format!("{letter}{}", index / 26) }
}
