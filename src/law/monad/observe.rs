//! Looks at values that may be partial or infinite, one constructor at a time.
//!
//! A part is bottom only if that is certain: it raises an exception, or the simplifier finds its loop. One that takes
//! too long is unknown. A function is applied to the test's argument for its type. As in Erkök's thesis, a pair of
//! bottoms counts as bottom, and so does a function that gives only bottom.

use itertools::Itertools;

use super::terms::{Drawn, Text};
use crate::base::{Limits, Meter};
use crate::explore::Bottoms;
use crate::lang::haskell::{Shape, Specimen};
use crate::term::{NoHooks, Node, Simplifier, Stop, Symbol, Term, Trap};

/// For one constructor.
const MOST_STEPS: u64 = 4000;
const MOST_DEPTH: usize = 12;
const MOST_PARTS: usize = 150;
const SHOWN_DEPTH: usize = 7;

/// The outermost constructor of a value.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Head {
    Bottom(Stop),
    Unknown,
    Literal(i64),
    /// The position of the constructor, and its fields. A function has one field: its result.
    Parts(usize, Vec<Term>),
}

/// The way to a part: at each step a type, the position of its constructor, and the position of a field.
pub(super) type Path = Vec<(usize, usize, usize)>;

/// A part at which two values differ, and its type.
#[derive(Clone, Debug)]
pub(super) struct Difference(pub Path, pub usize);

#[derive(Clone, Debug, Default)]
pub(super) struct Comparison {
    pub difference: Option<Difference>,
    /// With no `difference`: one side has bottom where the other has a pair or a function of bottoms.
    pub is_lifted: bool,
    pub is_unknown: bool,
}

pub(super) struct Observer<'a> {
    pub specimen: &'a Specimen,
    pub simplifier: Simplifier<NoHooks>,
    bottoms: Bottoms,
    /// By type: what a function is applied to.
    arguments: Vec<Term>,
    parts_left: usize,
}

impl<'a> Observer<'a> {
    pub fn new(specimen: &'a Specimen, bottoms: Bottoms) -> Observer<'a> {
        let mut simplifier = Simplifier::new(specimen.arena.clone(), NoHooks);
        simplifier.arena.seal();
        simplifier.eager = false;
        Observer { specimen, simplifier, bottoms, arguments: vec![Term::NIL; specimen.shapes.len()], parts_left: 0 }
    }

    /// Starts a test, and gives the terms for the law's variables.
    pub fn start(&mut self, instance: &[Drawn], arguments: &[Drawn]) -> Vec<Term> {
        self.simplifier.arena.reset();
        self.simplifier.forced.clear();
        self.parts_left = MOST_PARTS;
        let mut term = |drawn: &Drawn| drawn.term(&mut self.simplifier.arena, self.specimen, &mut Vec::new());
        arguments.iter().for_each(|argument| self.arguments[argument.ty] = term(argument));
        instance.iter().map(term).collect()
    }

    pub fn head(&mut self, term: Term, ty: usize) -> Head {
        if self.specimen.is_newtype(ty) {
            return Head::Parts(0, vec![term]);
        }
        let forced = self.simplifier.force(term, &mut Meter::new(Limits::of_steps(MOST_STEPS), None));
        let arena = &mut self.simplifier.arena;
        match (forced, self.specimen.shape(ty)) {
            (Err(stop @ (Stop::Loop | Stop::Trap(Trap::Aborted))), _) => Head::Bottom(stop),
            (Ok(value), &Shape::Function(parameter, _)) => {
                Head::Parts(0, vec![arena.apply(value, self.arguments[parameter])])
            }
            (Ok(value), Shape::Data { constructors, .. }) if matches!(arena.node(value), Node::Con(_)) => {
                let head = arena.head_of(value);
                constructors
                    .iter()
                    .position(|it| it.term == head)
                    .map_or(Head::Unknown, |index| Head::Parts(index, arena.arguments(value)))
            }
            (Ok(value), _) => {
                if let Node::Int(number) = arena.node(value) {
                    Head::Literal(number)
                } else {
                    Head::Unknown
                }
            }
            _ => Head::Unknown,
        }
    }

    fn fields(&self, ty: usize, constructor: usize) -> Vec<usize> {
        match *self.specimen.shape(ty) {
            Shape::Function(_, result) => vec![result],
            _ => self.specimen.constructors(ty)[constructor].function.parameters.clone(),
        }
    }

    /// Whether a value of this type is nothing but its fields.
    fn is_product(&self, ty: usize) -> bool {
        matches!(self.specimen.shape(ty), Shape::Function(..))
            || matches!(self.specimen.constructors(ty), [only] if !only.function.parameters.is_empty())
    }

    pub fn compare(&mut self, terms: [Term; 2], ty: usize) -> Comparison {
        let mut comparison = Comparison::default();
        self.compare_at(terms, ty, &mut Vec::new(), &mut comparison);
        comparison
    }

    fn compare_at(&mut self, terms: [Term; 2], ty: usize, path: &mut Path, found: &mut Comparison) {
        if terms[0] == terms[1] || path.len() == MOST_DEPTH || self.parts_left == 0 || found.difference.is_some() {
            return;
        }
        self.parts_left -= 1;
        let heads = terms.map(|term| self.head(term, ty));
        found.is_lifted |= matches!(heads, [Head::Bottom(_), Head::Parts(..)] | [Head::Parts(..), Head::Bottom(_)]);
        let (constructor, parts) = match heads {
            [Head::Unknown, _] | [_, Head::Unknown] => {
                // Each unknown part is slow, and the next is likely to be the same loop.
                (found.is_unknown, self.parts_left) = (true, self.parts_left / 16);
                return;
            }
            [Head::Bottom(_), Head::Bottom(_)] if self.bottoms == Bottoms::Equal => return,
            [Head::Parts(one, left), Head::Parts(other, right)] if one == other => (one, [left, right]),
            // A field of bottom is that same bottom.
            [Head::Bottom(_), Head::Parts(_, right)] if self.is_product(ty) => {
                (0, [vec![terms[0]; right.len()], right])
            }
            [Head::Parts(_, left), Head::Bottom(_)] if self.is_product(ty) => {
                (0, [left.clone(), vec![terms[1]; left.len()]])
            }
            [left, right] => return found.difference = (left != right).then(|| Difference(path.clone(), ty)),
        };
        for (field, own) in self.fields(ty, constructor).into_iter().enumerate() {
            path.push((ty, constructor, field));
            self.compare_at([parts[0][field], parts[1][field]], own, path, found);
            path.pop();
        }
    }

    /// Whether a value is certainly bottom, whatever its functions are applied to.
    pub fn is_bottom(&mut self, term: Term, ty: usize) -> bool {
        let unknown = self.simplifier.arena.add(Node::Symbol(Symbol { number: 0, spelling: 0, is_local: false }));
        let arguments = std::mem::replace(&mut self.arguments, vec![unknown; self.specimen.shapes.len()]);
        let is_bottom = self.is_bottom_within(term, ty, MOST_DEPTH);
        self.arguments = arguments;
        is_bottom
    }

    fn is_bottom_within(&mut self, term: Term, ty: usize, depth: usize) -> bool {
        match self.head(term, ty) {
            Head::Bottom(_) => true,
            Head::Parts(_, parts) if self.is_product(ty) && depth > 0 => {
                parts.into_iter().zip(self.fields(ty, 0)).all(|(part, own)| self.is_bottom_within(part, own, depth - 1))
            }
            _ => false,
        }
    }

    /// A value as far as `path` and a little further, as in `Just (1 : ⊥)`. `?` is a part that is not known.
    pub fn show(&mut self, term: Term, ty: usize, path: &[(usize, usize, usize)], arguments: &[Drawn]) -> Text {
        self.show_within(term, ty, SHOWN_DEPTH, Some(path), arguments)
    }

    fn show_within(
        &mut self,
        term: Term,
        ty: usize,
        depth: usize,
        path: Option<&[(usize, usize, usize)]>,
        arguments: &[Drawn],
    ) -> Text {
        let (constructor, parts) = match self.head(term, ty) {
            Head::Bottom(Stop::Loop) if self.bottoms == Bottoms::Distinct => return Text::atom("<<loop>>"),
            Head::Bottom(_) => return Text::atom("⊥"),
            Head::Unknown => return Text::atom("?"),
            Head::Literal(code) if *self.specimen.shape(ty) == Shape::Character => {
                return Text::atom(&format!("{:?}", char::from_u32(code as u32).unwrap_or_default()));
            }
            Head::Literal(number) => {
                return Text::atom(&if number < 0 { format!("({number})") } else { number.to_string() });
            }
            Head::Parts(_, parts) if depth == 0 && path.is_none() && !parts.is_empty() => return Text::atom("..."),
            Head::Parts(constructor, parts) => (constructor, parts),
        };
        let fields = self.fields(ty, constructor);
        let show = |(field, (part, own)): (usize, (Term, usize))| {
            let rest = path
                .and_then(<[_]>::split_first)
                .filter(|(step, _)| **step == (ty, constructor, field))
                .map(|(_, rest)| rest);
            self.show_within(part, own, depth.saturating_sub(1), rest, arguments)
        };
        let parts = parts.into_iter().zip(fields).enumerate().map(show).collect_vec();
        match *self.specimen.shape(ty) {
            Shape::Function(parameter, _) => {
                Text::lambda(&argument_text(self.specimen, arguments, parameter), &parts[0])
            }
            _ => Text::call(&self.specimen.constructors(ty)[constructor].function.name, &parts),
        }
    }
}

pub(super) fn argument_text(specimen: &Specimen, arguments: &[Drawn], ty: usize) -> Text {
    arguments
        .iter()
        .find(|argument| argument.ty == ty)
        .map_or(Text::atom("undefined"), |argument| argument.text(specimen))
}

/// The types of the parts of `ty` that can be looked at.
pub(super) fn observable(specimen: &Specimen, ty: usize) -> Vec<usize> {
    let (mut types, mut next) = (vec![ty], 0);
    while let Some(&ty) = types.get(next) {
        let result = if let Shape::Function(_, result) = *specimen.shape(ty) { Some(result) } else { None };
        let fields =
            specimen.constructors(ty).iter().flat_map(|constructor| constructor.function.parameters.iter().copied());
        (types, next) = (types.into_iter().chain(fields).chain(result).unique().collect(), next + 1);
    }
    types
}
