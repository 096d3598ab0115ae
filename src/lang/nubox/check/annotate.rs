//! Writes into code the types that were inferred for it, since the paper's code is explicitly typed and a match
//! looks at those types.
//!
//! In `(box (fn x => 1) : box (bool -> int))` only the context says that `x` is a `bool`. The code may be spliced where
//! nothing says so, and must still not match `fn x : int => 1`. So it is run as `box (fn (x : bool) => 1)`.

use rustc_hash::FxHashMap;

use super::super::ast::{Form, Term};
use super::supports::Supports;
use super::unify::{Shape, Ty, Types};
use crate::base::{Fault, Parsed, deep, grouped};
use crate::lang::support::Name;

/// The most parts in all the types that are written into a program's code. Sharing can make a type exponential.
const MAX_PARTS: usize = 1_000_000;

/// What the checker notes as it goes.
#[derive(Default)]
pub(super) struct Notes {
    /// By address, the type of each `fix` in code, and of the parameter of each `fn` there that has none written.
    pub types: FxHashMap<usize, Ty>,
    /// By address, what each `nu` and `Fn` binds.
    pub bound: FxHashMap<usize, Name>,
    /// The term for each declared name.
    pub declared: FxHashMap<Name, Term>,
    /// Without a `case`, nothing looks at the types in code.
    pub has_case: bool,
}

struct Writer<'a> {
    notes: &'a Notes,
    types: &'a Types,
    supports: &'a Supports,
    /// For each bound name in scope, how many binders are outside its own.
    levels: FxHashMap<Name, u32>,
    budget: usize,
}

impl Notes {
    /// `term`, which has been checked, with the types in its code written out.
    pub fn annotate(&self, term: &Term, types: &Types, supports: &Supports) -> Parsed<Term> {
        if !self.has_case || self.types.is_empty() {
            return Ok(term.clone());
        }
        Writer { notes: self, types, supports, levels: FxHashMap::default(), budget: MAX_PARTS }.term(term, 0)
    }
}

impl Writer<'_> {
    fn term(&mut self, term: &Term, depth: u32) -> Parsed<Term> {
        let notes = self.notes;
        if term.parts.is_empty() || matches!(term.form, Form::Chosen(_)) {
            return Ok(term.clone());
        }
        self.levels.extend(notes.bound.get(&term.address()).map(|name| (name.clone(), depth)));
        let parts = term.parts.iter().enumerate();
        let parts = parts.map(|(index, part)| deep(|| self.term(part, depth + term.form.binds(index))));
        let rebuilt = term.with_parts(parts.collect::<Parsed<_>>()?);
        let Some(&ty) = notes.types.get(&term.address()) else { return Ok(rebuilt) };
        let ty = self.ty(ty, depth).ok_or_else(|| {
            let most = grouped(MAX_PARTS as u64);
            Fault::Type.at(term.span, format!("the types in the code up to here have more than {most} parts"))
        })?;
        Ok(match term.form {
            Form::Lambda => rebuilt.with_part(0, ty),
            _ => Term::written(Form::Ascribe, vec![rebuilt, ty], None, term.span),
        })
    }

    /// `None` if the budget runs out. What the program leaves open stays open, and matches any type.
    fn ty(&mut self, ty: Ty, depth: u32) -> Option<Term> {
        self.budget = self.budget.checked_sub(1)?;
        let Writer { types, supports, .. } = *self;
        deep(|| {
            Some(match types.shape(ty) {
                Shape::Int => Term::leaf(Form::IntType),
                Shape::Bool => Term::leaf(Form::BoolType),
                Shape::Unit => Term::leaf(Form::UnitType),
                Shape::Unknown | Shape::Same(_) => Term::leaf(Form::Omitted),
                Shape::Binary(tycon, left, right) => {
                    Term::new(*tycon, [self.ty(*left, depth)?, self.ty(*right, depth)?])
                }
                Shape::Box(cell, content) => {
                    let members = Vec::from_iter(supports.names(*cell).iter().map(|it| self.member(it, depth)));
                    Term::new(Form::BoxType, [Term::new(Form::Support, members), self.ty(*content, depth)?])
                }
                Shape::Forall(variable, body) => {
                    // Inside a recursive `Fn p`, its own type binds `p` again.
                    let outer = self.levels.insert(variable.clone(), depth);
                    let body = self.ty(*body, depth + 1)?;
                    self.levels.extend(outer.map(|level| (variable.clone(), level)));
                    Term::spelt(Form::Forall, variable.spelling(), [body])
                }
            })
        })
    }

    /// The name is in scope, since the checker has refused every escape.
    fn member(&self, name: &Name, depth: u32) -> Term {
        let declared = self.notes.declared.get(name).cloned();
        declared.unwrap_or_else(|| Term::leaf(Form::Bound(depth - 1 - self.levels[name])))
    }
}
