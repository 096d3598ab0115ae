//! Types as Haskell writes them.

use itertools::Itertools;

use super::state::Checker;
use crate::types::{Form, Ty};

/// A type is shown up to this many parts, and then as `...`.
const MOST_PARTS: usize = 400;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Place {
    Free,
    BeforeArrow,
    Argument,
}

struct Names<'a> {
    checker: &'a Checker,
    variables: Vec<(Ty, String)>,
    /// The rigid variables, whose names the others must avoid.
    taken: Vec<String>,
    parts: usize,
}

impl Checker {
    /// With one name for each variable in all of them.
    pub fn show_together<const N: usize>(&self, types: [Ty; N]) -> [String; N] {
        let mut names = Names { checker: self, variables: Vec::new(), taken: Vec::new(), parts: 0 };
        // The first time finds the names that are taken.
        let _ = types.map(|ty| names.scheme(ty));
        names.variables.clear();
        types.map(|ty| names.scheme(ty))
    }

    pub fn show(&self, ty: Ty) -> String {
        self.show_together([ty]).concat()
    }
}

impl Names<'_> {
    fn scheme(&mut self, scheme: Ty) -> String {
        let (ty, predicates) = self.checker.unqualified(scheme);
        self.parts = 0;
        let text = self.part(ty, Place::Free);
        match &predicates.iter().map(|&predicate| self.part(predicate, Place::Free)).sorted().collect_vec()[..] {
            [] => text,
            [only] => format!("{only} => {text}"),
            several => format!("({}) => {text}", several.join(", ")),
        }
    }

    fn variable(&mut self, ty: Ty, is_applied: bool) -> String {
        if !self.variables.iter().any(|(known, _)| *known == ty) {
            let letters = if is_applied { "mfgt" } else { "abcdehijk" };
            let all = (0..).flat_map(|round| {
                letters.chars().map(move |c| if round == 0 { c.to_string() } else { format!("{c}{round}") })
            });
            let mut free =
                all.filter(|name| !self.taken.contains(name) && self.variables.iter().all(|(_, own)| own != name));
            let name = free.next().unwrap_or_default();
            self.variables.push((ty, name));
        }
        self.variables.iter().find(|(known, _)| *known == ty).map(|(_, name)| name.clone()).unwrap_or_default()
    }

    fn part(&mut self, ty: Ty, place: Place) -> String {
        self.parts += 1;
        if self.parts > MOST_PARTS {
            return "...".to_owned();
        }
        let (checker, (head, arguments)) = (self.checker, self.checker.spine(ty));
        let name = match checker.types.form(head) {
            Form::Variable(_) => self.variable(head, !arguments.is_empty()),
            Form::Applied(constructor, _) => checker.types.constructor(constructor).name.clone(),
        };
        if checker.types.head(head).is_some() && checker.head_id(head).is_none() {
            self.taken.push(name.clone());
        }
        let (text, loosest) = match (name.as_str(), &arguments[..]) {
            ("->", &[from, to]) => {
                (format!("{} -> {}", self.part(from, Place::BeforeArrow), self.part(to, Place::Free)), Place::Free)
            }
            ("[]", &[item]) if checker.head_id(item).is_some_and(|id| id.is("Char")) => return "String".to_owned(),
            ("[]", &[item]) => return format!("[{}]", self.part(item, Place::Free)),
            (_, [_, _, ..]) if name.starts_with("(,") && name.len() == arguments.len() + 1 => {
                return format!("({})", arguments.iter().map(|&part| self.part(part, Place::Free)).join(", "));
            }
            _ => {
                let name = if name == "->" { "(->)".to_owned() } else { name };
                let parts = std::iter::once(name).chain(arguments.iter().map(|&part| self.part(part, Place::Argument)));
                (parts.collect_vec().join(" "), if arguments.is_empty() { Place::Argument } else { Place::BeforeArrow })
            }
        };
        if place > loosest { format!("({text})") } else { text }
    }
}
