//! The type that a context suggests, which stands in for an annotation left off `[]`, `callcc` or `throw`.
//!
//! A hint is only a suggestion: the type that is found is still compared with the one that is needed.

use rustc_hash::FxHashMap;

use crate::base::deep;
use crate::lang::rec::ast::{Expr, Kind, TypeConstructor, Unary};
use crate::lang::rec::types::{Shape, Ty};
use crate::lang::support::Name;

#[derive(Clone, Copy)]
pub(super) enum Hint<'h> {
    None,
    Whole(&'h Ty),
    /// Only this part of the type is suggested, as when `fst e` has a hint and `e` is checked.
    Part(TypeConstructor, usize, &'h Hint<'h>),
    /// The type is a `forall`, and this is suggested for its instance.
    Instance(&'h Hint<'h>),
}

impl<'h> Hint<'h> {
    pub fn whole(self) -> Option<&'h Ty> {
        if let Hint::Whole(ty) = self { Some(ty) } else { None }
    }

    /// The hint for a part of a type that `tycon` makes.
    pub fn part(self, tycon: TypeConstructor, index: usize) -> Hint<'h> {
        match self {
            Hint::Whole(ty) => {
                ty.made_by(tycon).and_then(|(_, parts)| parts.get(index)).map_or(Hint::None, Hint::Whole)
            }
            Hint::Part(own, at, hint) if (own, at) == (tycon, index) => *hint,
            _ => Hint::None,
        }
    }

    /// Gives `check` the hint for the body of `Fn name => ...`.
    pub fn under<T>(self, name: &Name, check: impl FnOnce(Hint) -> T) -> T {
        match (self, self.whole().map(Ty::shape)) {
            (_, Some(Shape::Forall(bound, body))) => check(Hint::Whole(&body.substitute(bound, &name.clone().into()))),
            (Hint::Instance(hint), _) => check(*hint),
            _ => check(Hint::None),
        }
    }
}

/// Which terms leave some of their type to their context. Of several terms of one type, another is checked first.
#[derive(Default)]
pub(super) struct Vagueness(FxHashMap<*const Expr, bool>);

impl Vagueness {
    pub fn is_vague(&mut self, expr: &Expr) -> bool {
        if let Some(&known) = self.0.get(&std::ptr::from_ref(expr)) {
            return known;
        }
        let mut is_vague = |part: &Expr| deep(|| self.is_vague(part));
        let found = match &expr.kind {
            Kind::Throw(None, ..) | Kind::Callcc(None, ..) => true,
            Kind::Tuple(parts) => parts.iter().any(is_vague),
            Kind::List(items) => items.iter().all(is_vague),
            Kind::Cons(one, other) | Kind::If(_, one, other) => is_vague(one) && is_vague(other),
            Kind::Case(case) => is_vague(&case.empty) && is_vague(&case.otherwise),
            Kind::Unary(Unary::Not, _) => false,
            Kind::Let(_, _, inner)
            | Kind::Abbreviation(_, _, inner)
            | Kind::Function(_, _, _, inner)
            | Kind::Call(inner, _)
            | Kind::Abstract(_, inner)
            | Kind::Instantiate(inner, _)
            | Kind::Boxed(_, inner)
            | Kind::Delay(_, inner)
            | Kind::Unary(_, inner) => is_vague(inner),
            _ => false,
        };
        self.0.insert(expr, found);
        found
    }
}
