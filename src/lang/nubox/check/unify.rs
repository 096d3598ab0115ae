//! Types with unknowns in them: unification, instances of `forall`, and display.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::super::ast::{Form, Term};
use super::super::printer::{self, SHOWN_PARTS};
use super::supports::{Cell, Membership, Supports, Time};
use crate::base::{Span, deep};
use crate::lang::support::{Name, Support};

pub(super) type Ty = usize;

pub(super) const INT: Ty = 0;
pub(super) const BOOL: Ty = 1;
pub(super) const UNIT: Ty = 2;

#[derive(Clone)]
pub(super) enum Shape {
    Int,
    Bool,
    Unit,
    Unknown,
    Same(Ty),
    /// A product or either arrow.
    Binary(Form, Ty, Ty),
    Box(Cell, Ty),
    Forall(Name, Ty),
}

pub(super) struct Types {
    shapes: Vec<Shape>,
    /// Each unknown may mention only the names bound before a time.
    scopes: Vec<(Ty, Time)>,
    /// Types that were seen to have no unknown in them, and need not be searched again.
    complete: FxHashSet<Ty>,
    /// The unknowns that were under a `forall` when it was instantiated, and are assumed not to mention its variable.
    assumed: Vec<Ty>,
}

impl Default for Types {
    fn default() -> Types {
        let shapes = vec![Shape::Int, Shape::Bool, Shape::Unit];
        Types { shapes, scopes: Vec::new(), complete: FxHashSet::default(), assumed: Vec::new() }
    }
}

struct Instance<'a> {
    variable: &'a Name,
    argument: &'a Support,
    span: Span,
    done: FxHashMap<Ty, Ty>,
}

impl Types {
    pub fn bytes(&self) -> usize {
        self.shapes.len() * size_of::<Shape>() + self.scopes.len() * size_of::<(Ty, Time)>()
    }

    pub fn make(&mut self, shape: Shape) -> Ty {
        self.shapes.push(shape);
        self.shapes.len() - 1
    }

    pub fn unknown(&mut self, now: Time) -> Ty {
        self.scopes.push((self.shapes.len(), now));
        self.make(Shape::Unknown)
    }

    fn root(&self, mut ty: Ty) -> Ty {
        while let Shape::Same(other) = self.shapes[ty] {
            ty = other;
        }
        ty
    }

    pub fn shape(&self, ty: Ty) -> &Shape {
        &self.shapes[self.root(ty)]
    }

    fn occurs(&mut self, unknown: Ty, ty: Ty) -> bool {
        let (mut pending, mut seen, mut is_complete) = (vec![ty], FxHashSet::default(), true);
        while let Some(ty) = pending.pop().map(|ty| self.root(ty)) {
            match self.shapes[ty] {
                _ if ty == unknown => return true,
                _ if self.complete.contains(&ty) => {}
                Shape::Unknown => is_complete = false,
                Shape::Binary(_, left, right) if seen.insert(ty) => pending.extend([left, right]),
                Shape::Box(_, part) | Shape::Forall(_, part) if seen.insert(ty) => pending.push(part),
                _ => {}
            }
        }
        if is_complete {
            self.complete.extend(seen);
        }
        false
    }

    pub fn unify(&mut self, one: Ty, other: Ty, span: Span, supports: &mut Supports) -> bool {
        // The newer is linked to the older, which keeps chains short.
        let (one, other) = (self.root(one), self.root(other));
        let (old, new) = (one.min(other), one.max(other));
        let agree = deep(|| match (self.shapes[old].clone(), self.shapes[new].clone()) {
            _ if old == new => true,
            (_, Shape::Unknown) => self.solve(new, old),
            (Shape::Unknown, _) => self.solve(old, new),
            (Shape::Binary(tycon, a, b), Shape::Binary(other, c, d)) => {
                tycon == other && self.unify(a, c, span, supports) && self.unify(b, d, span, supports)
            }
            (Shape::Box(cell, a), Shape::Box(other, b)) => {
                supports.equate(cell, other, span);
                self.unify(a, b, span, supports)
            }
            (Shape::Forall(p, a), Shape::Forall(q, b)) => {
                let fresh = Support::from(supports.bind(&Term::written(
                    Form::Forall,
                    Vec::new(),
                    Some(p.spelling().into()),
                    span,
                )));
                let (a, b) =
                    (self.instantiate(a, &p, &fresh, span, supports), self.instantiate(b, &q, &fresh, span, supports));
                self.unify(a, b, span, supports)
            }
            _ => false,
        });
        // Types may share parts, which must not be compared again.
        if agree && self.root(old) != self.root(new) {
            self.shapes[new] = Shape::Same(old);
        }
        agree
    }

    fn solve(&mut self, unknown: Ty, ty: Ty) -> bool {
        let is_finite = !self.occurs(unknown, ty);
        if is_finite {
            self.shapes[unknown] = Shape::Same(ty);
        }
        is_finite
    }

    /// `body` with `argument` in place of `variable`.
    pub fn instantiate(
        &mut self,
        body: Ty,
        variable: &Name,
        argument: &Support,
        span: Span,
        supports: &mut Supports,
    ) -> Ty {
        if argument.iter().eq([variable]) {
            return body;
        }
        self.copy(body, &mut Instance { variable, argument, span, done: FxHashMap::default() }, supports)
    }

    fn copy(&mut self, ty: Ty, instance: &mut Instance, supports: &mut Supports) -> Ty {
        let ty = self.root(ty);
        if let Some(&known) = instance.done.get(&ty) {
            return known;
        }
        let Instance { variable, argument, span, .. } = *instance;
        let shape = deep(|| match self.shapes[ty].clone() {
            Shape::Binary(tycon, a, b) => {
                Some(Shape::Binary(tycon, self.copy(a, instance, supports), self.copy(b, instance, supports)))
            }
            Shape::Box(cell, a) => {
                Some(Shape::Box(supports.instance(cell, variable, argument, span), self.copy(a, instance, supports)))
            }
            Shape::Forall(inner, a) if argument.contains(&inner) => {
                let binder = Term::written(Form::Forall, Vec::new(), Some(format!("{inner}'").into()), span);
                let fresh = supports.bind(&binder);
                let renamed = self.instantiate(a, &inner, &fresh.clone().into(), span, supports);
                Some(Shape::Forall(fresh, self.copy(renamed, instance, supports)))
            }
            Shape::Forall(inner, a) if inner != *variable => {
                Some(Shape::Forall(inner, self.copy(a, instance, supports)))
            }
            // It is shared with the instance, so it must not turn out to mention the variable.
            Shape::Unknown => {
                self.scopes.extend(supports.bound_at(variable).map(|time| (ty, time)));
                self.assumed.push(ty);
                None
            }
            _ => None,
        });
        let copy = shape.map_or(ty, |shape| self.make(shape));
        instance.done.insert(ty, copy);
        copy
    }

    /// Whether a type that was assumed not to mention a support variable has turned out to have a support in it.
    pub fn may_have_assumed_wrongly(&self) -> bool {
        let (mut pending, mut seen) = (self.assumed.clone(), FxHashSet::default());
        while let Some(ty) = pending.pop().map(|ty| self.root(ty)) {
            match self.shapes[ty] {
                Shape::Box(..) => return true,
                Shape::Binary(_, left, right) if seen.insert(ty) => pending.extend([left, right]),
                Shape::Forall(_, body) if seen.insert(ty) => pending.push(body),
                _ => {}
            }
        }
        false
    }

    /// The memberships by which an unknown mentions a name that is out of its scope, if each support has `names`.
    pub fn escapes(&self, supports: &Supports, names: &dyn Fn(Cell) -> Support) -> Vec<Membership> {
        let (mut known, mut seen, mut escapes) = (FxHashMap::default(), FxHashSet::default(), Vec::new());
        for &(unknown, time) in self.scopes.iter().filter(|(_, time)| *time < supports.now()) {
            let free = self.free_names(unknown, names, &mut known);
            for name in free.iter().filter(|name| supports.is_younger(name, time)) {
                let mut pending = vec![unknown];
                while let Some(ty) = pending.pop().map(|ty| self.root(ty)) {
                    if !known.get(&ty).is_some_and(|free| free.contains(name)) || !seen.insert((ty, name.clone())) {
                        continue;
                    }
                    match self.shapes[ty] {
                        Shape::Binary(_, left, right) => pending.extend([left, right]),
                        Shape::Box(cell, content) => {
                            escapes.extend(names(cell).contains(name).then(|| (name.clone(), cell)));
                            pending.push(content);
                        }
                        Shape::Forall(_, body) => pending.push(body),
                        _ => {}
                    }
                }
            }
        }
        escapes
    }

    fn free_names(&self, ty: Ty, names: &dyn Fn(Cell) -> Support, known: &mut FxHashMap<Ty, Support>) -> Support {
        let ty = self.root(ty);
        if let Some(free) = known.get(&ty) {
            return free.clone();
        }
        let mut of = |part: &Ty| deep(|| self.free_names(*part, names, known));
        let free = match &self.shapes[ty] {
            Shape::Binary(_, left, right) => of(left).union(&of(right)),
            Shape::Box(cell, content) => of(content).union(&names(*cell)),
            Shape::Forall(variable, body) => of(body).difference(&variable.clone().into()),
            _ => return Support::default(),
        };
        known.insert(ty, free.clone());
        free
    }

    /// The types as text, with one lettering of their unknowns.
    pub fn show<const N: usize>(&self, types: [Ty; N], supports: &Supports) -> [String; N] {
        let mut unknowns = FxHashMap::default();
        types.map(|ty| printer::ty(&self.read_back(ty, supports, &mut unknowns, &mut { SHOWN_PARTS })))
    }

    /// At most `size` parts of a type.
    pub fn abridge(&self, ty: Ty, supports: &Supports, mut size: usize) -> String {
        printer::ty(&self.read_back(ty, supports, &mut FxHashMap::default(), &mut size))
    }

    fn read_back(&self, ty: Ty, supports: &Supports, unknowns: &mut FxHashMap<Ty, usize>, budget: &mut usize) -> Term {
        let word = |text: &str| Term::spelt(Form::Word, text, []);
        let Some(rest) = budget.checked_sub(1) else { return word("...") };
        *budget = rest;
        let mut of = |part: &Ty| deep(|| self.read_back(*part, supports, unknowns, budget));
        match self.shape(ty) {
            Shape::Int => Term::leaf(Form::IntType),
            Shape::Bool => Term::leaf(Form::BoolType),
            Shape::Unit => Term::leaf(Form::UnitType),
            Shape::Binary(tycon, left, right) => Term::new(*tycon, [of(left), of(right)]),
            Shape::Box(cell, content) => {
                let names: Vec<Term> = supports.names(*cell).iter().map(Name::spelling).sorted().map(word).collect();
                Term::new(Form::BoxType, [Term::new(Form::Support, names), of(content)])
            }
            Shape::Forall(variable, body) => Term::spelt(Form::Forall, variable.spelling(), [of(body)]),
            Shape::Unknown | Shape::Same(_) => {
                let next = unknowns.len();
                match *unknowns.entry(self.root(ty)).or_insert(next) {
                    number @ ..26 => word(&format!("'{}", char::from(b'a' + number as u8))),
                    number => word(&format!("'t{number}")),
                }
            }
        }
    }
}
