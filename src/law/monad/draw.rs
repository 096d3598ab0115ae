//! Random terms of a type, from constructors, operations and the variables in scope.
//!
//! No term forces a pair or a function without using it, since the laws take those as unlifted.

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;

use super::terms::{Drawn, Form};
use crate::lang::haskell::{Shape, Specimen};

const VARIABLE: u32 = 60;
/// Each application or selection on a variable divides its weight by this.
const ELIMINATION: u32 = 3;
const MOST_ELIMINATIONS: u32 = 3;
const LAMBDA: u32 = 200;
/// The constructors of a type share this, and so do its operations.
const CONSTRUCTORS: u32 = 90;
const OPERATIONS: u32 = 80;
const LITERAL: u32 = 60;
const ADD: u32 = 15;
const INSPECTION: u32 = 24;
const UNDEFINED: u32 = 3;
const GREATEST_LITERAL: i64 = 3;
/// Below the root, a term with no room left may still nest this deep to reach a constructor that ends it.
const MOST_OVERRUN: i32 = 8;

pub(super) type Scope = [(u32, usize)];

pub(super) struct Drawer<'a> {
    pub specimen: &'a Specimen,
    pub random: Xoshiro256PlusPlus,
    /// Whether `undefined` may be drawn.
    pub is_partial: bool,
    binders: u32,
    /// For each type, the depth of its shallowest total value.
    heights: Vec<u32>,
}

/// How a term could start.
#[derive(Clone)]
enum Start {
    /// A variable under applications and selections, whose arguments are still to be drawn.
    Variable(u32, usize, Vec<(Form, usize)>),
    Form(Form),
}

fn heights(specimen: &Specimen) -> Vec<u32> {
    let mut heights = vec![u32::MAX; specimen.shapes.len()];
    for ty in (0..heights.len()).cycle().take(heights.len().pow(2)) {
        heights[ty] = match specimen.shape(ty) {
            Shape::Number | Shape::Character => 0,
            &Shape::Function(_, result) => heights[result].saturating_add(1),
            _ => specimen
                .constructors(ty)
                .iter()
                .map(|it| height(&heights, &it.function.parameters))
                .min()
                .unwrap_or(u32::MAX),
        };
    }
    heights
}

fn height(heights: &[u32], fields: &[usize]) -> u32 {
    fields.iter().map(|&field| heights[field].saturating_add(1)).max().unwrap_or(0)
}

/// One way to take a value apart, and the type that it leads to.
type PathStep = (Form, usize);

impl Drawer<'_> {
    pub fn new(specimen: &Specimen, random: Xoshiro256PlusPlus) -> Drawer<'_> {
        Drawer { specimen, random, is_partial: true, binders: 0, heights: heights(specimen) }
    }

    /// The ways from a value of the type `from` to one that `is_wanted`.
    fn paths(
        &self,
        from: usize,
        is_wanted: &dyn Fn(usize) -> bool,
        length: u32,
        found: &mut dyn FnMut(&[PathStep]),
        path: &mut Vec<PathStep>,
    ) {
        if is_wanted(from) {
            found(path);
        }
        let fields = self
            .specimen
            .selectors(from)
            .into_iter()
            .flat_map(|(constructor, _)| constructor.function.parameters.iter().enumerate());
        let applied = if let Shape::Function(_, result) = *self.specimen.shape(from) {
            Some((Form::Apply, result))
        } else {
            None
        };
        for (form, next) in fields.map(|(field, &ty)| (Form::Select(field), ty)).chain(applied).filter(|_| length > 0) {
            path.push((form, next));
            self.paths(next, is_wanted, length - 1, found, path);
            path.pop();
        }
    }

    fn variables(&self, scope: &Scope, is_wanted: &dyn Fn(usize) -> bool, room: i32) -> Vec<(Start, u32)> {
        let mut starts = Vec::new();
        for &(number, ty) in scope {
            let mut offer = |path: &[(Form, usize)]| {
                let selections = path.iter().filter(|(form, _)| *form != Form::Apply).count() as u32;
                if room > -MOST_OVERRUN / 2 || path.is_empty() {
                    starts.push((Start::Variable(number, ty, path.to_vec()), VARIABLE / ELIMINATION.pow(selections)));
                }
            };
            self.paths(ty, is_wanted, MOST_ELIMINATIONS, &mut offer, &mut Vec::new());
        }
        starts
    }

    /// A variable, or a part of one, that can be looked at without telling bottom from a pair of bottoms.
    fn subject(&mut self, scope: &Scope) -> Option<Drawn> {
        let specimen = self.specimen;
        let is_wanted = |ty: usize| match specimen.shape(ty) {
            Shape::Data { constructors, .. } => {
                constructors.iter().all(|it| it.is_exported && !it.function.name.starts_with('('))
                    && !constructors.is_empty()
            }
            shape => *shape == Shape::Number,
        };
        let starts = self.variables(scope, &is_wanted, 0);
        let (start, _) = starts.choose_weighted(&mut self.random, |(_, weight)| *weight).ok()?;
        Some(self.build(start.clone(), 0, scope, 0))
    }

    /// A term of about `room` nodes.
    pub fn term(&mut self, ty: usize, scope: &Scope, room: i32) -> Drawn {
        let (specimen, mut starts) = (self.specimen, self.variables(scope, &|own| own == ty, room));
        let mut offer = |form: Form, weight: u32| starts.push((Start::Form(form), weight));
        let fits =
            |fields: &[usize]| room > 0 || (room > -MOST_OVERRUN && height(&self.heights, fields) <= self.heights[ty]);
        let constructors = specimen
            .constructors(ty)
            .iter()
            .enumerate()
            .filter(|(_, it)| it.is_exported && fits(&it.function.parameters));
        let count = constructors.clone().count() as u32;
        constructors.for_each(|(index, _)| offer(Form::Construct(index), CONSTRUCTORS.div_ceil(count)));
        let operations = specimen
            .operations
            .iter()
            .enumerate()
            .filter(|(_, it)| it.result == ty && (room > 0 || (count == 0 && it.name == "return")));
        let count = operations.clone().count() as u32;
        operations.for_each(|(index, _)| offer(Form::Operation(index), OPERATIONS.div_ceil(count)));
        match specimen.shape(ty) {
            Shape::Function(..) => offer(Form::Lambda(0), LAMBDA),
            Shape::Number | Shape::Character => offer(Form::Literal(0), LITERAL),
            _ => {}
        }
        if room > 0 && !scope.is_empty() {
            offer(Form::Add, if *specimen.shape(ty) == Shape::Number { ADD } else { 0 });
            offer(
                Form::Seq,
                if matches!(specimen.shape(ty), Shape::Function(..)) { INSPECTION / 2 } else { INSPECTION },
            );
        }
        offer(Form::Undefined, if self.is_partial { UNDEFINED } else { 0 });
        let start = starts
            .choose_weighted(&mut self.random, |(_, weight)| *weight)
            .map_or(Start::Form(Form::Undefined), |(start, _)| start.clone());
        self.build(start, ty, scope, room)
    }

    fn build(&mut self, start: Start, ty: usize, scope: &Scope, room: i32) -> Drawn {
        let specimen = self.specimen;
        let (form, first, types) = match start {
            Start::Variable(number, own, path) => {
                return path.into_iter().fold(
                    Drawn { form: Form::Variable(number), ty: own, parts: Vec::new() },
                    |inner, (form, ty)| {
                        let argument = if let Shape::Function(parameter, _) = *specimen.shape(inner.ty) {
                            Some(self.term(parameter, scope, (room - 1).min(room / 2)))
                        } else {
                            None
                        };
                        Drawn { form, ty, parts: [inner].into_iter().chain(argument).collect() }
                    },
                );
            }
            Start::Form(Form::Literal(_)) => {
                (Form::Literal(self.random.random_range(0..=GREATEST_LITERAL)), None, Vec::new())
            }
            Start::Form(form @ Form::Construct(index)) => {
                (form, None, specimen.constructors(ty)[index].function.parameters.clone())
            }
            Start::Form(form @ Form::Operation(index)) => (form, None, specimen.operations[index].parameters.clone()),
            Start::Form(Form::Add) => (Form::Add, None, vec![ty; 2]),
            Start::Form(Form::Seq) => match self.subject(scope) {
                None => return self.term(ty, scope, room - 1),
                Some(subject) => match specimen.constructors(subject.ty).len() {
                    count if count != 1 && self.random.random_ratio(1, 2) => (Form::Seq, Some(subject), vec![ty]),
                    0 => (Form::IfZero, Some(subject), vec![ty; 2]),
                    count => (Form::Case(self.binders), Some(subject), vec![ty; count]),
                },
            },
            Start::Form(form) => match *specimen.shape(ty) {
                Shape::Function(_, result) if form != Form::Undefined => {
                    (Form::Lambda(self.binders), None, vec![result])
                }
                _ => (form, None, Vec::new()),
            },
        };
        // Lambdas and newtypes are forced on a term by its type, so they take up no room.
        let is_free = matches!(form, Form::Lambda(_))
            || (specimen.is_newtype(ty) && matches!(form, Form::Construct(_)) && self.random.random_ratio(7, 8));
        let share = if is_free { room } else { (room - 1).min((room - 1) * 3 / (types.len() as i32 + 2)) };
        let mut drawn = Drawn { form, ty, parts: Vec::from_iter(first) };
        let scopes: Vec<_> =
            (0..types.len()).map(|index| drawn.bound_over(drawn.parts.len() + index, specimen)).collect();
        self.binders = self.binders.wrapping_add(scopes.iter().map(Vec::len).sum::<usize>() as u32) % (u32::MAX / 2);
        for (own, bound) in types.into_iter().zip(scopes) {
            drawn.parts.push(self.term(own, &[scope, &bound].concat(), share));
        }
        drawn
    }
}
