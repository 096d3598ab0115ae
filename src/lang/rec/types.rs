//! Types, their equivalence modulo a support, and their text.

use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::TypeConstructor;
use crate::base::deep;
use crate::lang::support::{Name, Support};

#[derive(Clone)]
pub(super) struct Ty(Rc<Node>);

struct Node {
    shape: Shape,
    /// The number of its parts when written out, which sharing can make far more than it takes in memory.
    size: usize,
}

pub(super) enum Shape {
    /// The support is empty if the type constructor bears none.
    Formed(TypeConstructor, Support, Vec<Ty>),
    Forall(Name, Ty),
}

/// Why two types are not equivalent.
pub(super) enum Difference {
    Shape,
    /// They differ in supports alone, first in this name.
    Name(Name),
}

impl Ty {
    pub fn supported(tycon: TypeConstructor, support: Support, parts: Vec<Ty>) -> Ty {
        let size = parts.iter().fold(1, |size, part| part.size().saturating_add(size));
        Ty(Rc::new(Node { shape: Shape::Formed(tycon, support, parts), size }))
    }

    pub fn new(tycon: TypeConstructor, parts: impl Into<Vec<Ty>>) -> Ty {
        Ty::supported(tycon, Support::default(), parts.into())
    }

    pub fn forall(name: Name, body: Ty) -> Ty {
        Ty(Rc::new(Node { size: body.size().saturating_add(1), shape: Shape::Forall(name, body) }))
    }

    pub fn shape(&self) -> &Shape {
        &self.0.shape
    }

    pub fn size(&self) -> usize {
        self.0.size
    }

    /// Its support and its parts, if `tycon` made it.
    pub fn made_by(&self, tycon: TypeConstructor) -> Option<(&Support, &[Ty])> {
        match self.shape() {
            Shape::Formed(own, support, parts) if *own == tycon => Some((support, parts)),
            _ => None,
        }
    }

    /// Nothing is captured: each binder has a name of its own, which is out of scope once its `forall` is made.
    pub fn substitute(&self, name: &Name, replacement: &Support) -> Ty {
        let inside = |part: &Ty| deep(|| part.substitute(name, replacement));
        match self.shape() {
            Shape::Formed(tycon, support, parts) => {
                Ty::supported(*tycon, support.substitute(name, replacement), parts.iter().map(inside).collect())
            }
            Shape::Forall(bound, body) => Ty::forall(bound.clone(), inside(body)),
        }
    }

    /// `None` if the two are equivalent modulo `modulus`: rules 13 to 17, 46, 50 and 70.
    pub fn difference(&self, other: &Ty, modulus: &Support) -> Option<Difference> {
        let mut comparison = Comparison::default();
        if comparison.same_shape(self, other, modulus) {
            comparison.stray.map(Difference::Name)
        } else {
            Some(Difference::Shape)
        }
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        deep(|| {
            drop(std::mem::replace(
                &mut self.shape,
                Shape::Formed(TypeConstructor::Int, Support::default(), Vec::new()),
            ))
        });
    }
}

#[derive(Default)]
struct Comparison {
    /// For each name bound on the right, the one bound at the same place on the left.
    partners: FxHashMap<Name, Name>,
    stray: Option<Name>,
}

impl Comparison {
    fn same_shape(&mut self, left: &Ty, right: &Ty, modulus: &Support) -> bool {
        deep(|| match (left.shape(), right.shape()) {
            (Shape::Formed(tycon, support, parts), Shape::Formed(other, other_support, other_parts)) => {
                let renamed = other_support.iter().map(|name| self.partners.get(name).unwrap_or(name).clone());
                let (extended, other_extended) = (modulus.union(support), modulus.union(&renamed.collect()));
                let strays = extended.difference(&other_extended).union(&other_extended.difference(&extended));
                self.stray = self.stray.take().or_else(|| strays.iter().next().cloned());
                (tycon, parts.len()) == (other, other_parts.len())
                    && parts.iter().zip(other_parts).all(|(part, other)| self.same_shape(part, other, &extended))
            }
            (Shape::Forall(name, body), Shape::Forall(other, other_body)) => {
                self.partners.insert(other.clone(), name.clone());
                self.same_shape(body, other_body, modulus)
            }
            _ => false,
        })
    }
}

/// How tightly a type binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Arrow,
    Product,
    Applied,
    Atom,
}

/// Writes the types and names of one message. A name that is spelt like another is given a number.
#[derive(Default)]
pub(super) struct Printer {
    spellings: FxHashMap<Name, String>,
    taken: FxHashSet<String>,
}

impl Printer {
    pub fn name(&mut self, name: &Name) -> String {
        let unused = || {
            let numbered = (2..).map(|number: usize| format!("{name}{number}"));
            std::iter::once(name.spelling().to_owned()).chain(numbered).find(|text| self.taken.insert(text.clone()))
        };
        self.spellings.get(name).cloned().or_else(unused).map_or_else(String::new, |spelling| {
            self.spellings.insert(name.clone(), spelling.clone());
            spelling
        })
    }

    pub fn support(&mut self, support: &Support) -> String {
        format!("{{{}}}", support.iter().map(|name| self.name(name)).join(", "))
    }

    pub fn ty(&mut self, ty: &Ty) -> String {
        self.at(Level::Arrow, ty)
    }

    fn at(&mut self, needed: Level, ty: &Ty) -> String {
        let (level, text) = deep(|| self.bare(ty));
        if level < needed { format!("({text})") } else { text }
    }

    fn bare(&mut self, ty: &Ty) -> (Level, String) {
        let (tycon, support, parts) = match ty.shape() {
            Shape::Formed(tycon, support, parts) => (*tycon, support, parts.as_slice()),
            Shape::Forall(name, body) => {
                let (spelling, body) = (self.name(name), self.ty(body));
                self.spellings.remove(name);
                self.taken.remove(&spelling);
                return (Level::Arrow, format!("forall {spelling}. {body}"));
            }
        };
        let support = if support.is_empty() { String::new() } else { self.support(support) };
        match (tycon, parts) {
            (_, []) => (Level::Atom, tycon.word().to_owned()),
            (TypeConstructor::Arrow, [from, to]) => {
                let dash = if support.is_empty() { "" } else { "-" };
                (Level::Arrow, format!("{} {dash}{support}-> {}", self.at(Level::Product, from), self.ty(to)))
            }
            (_, [part]) => (Level::Applied, format!("{}{support} {}", tycon.word(), self.at(Level::Atom, part))),
            _ => (Level::Product, parts.iter().map(|part| self.at(Level::Applied, part)).join(" * ")),
        }
    }
}
