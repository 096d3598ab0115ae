//! Call-by-name simplification to weak head normal form.
//!
//! The machine has a term in focus, and a stack of the nodes that wait for its value:
//!
//! ```text
//! focus                        stack
//! if f 1 == 2 then a else b
//! f 1 == 2                     if [] then a else b
//! f 1                          if [] then a else b,  [] == 2
//! 2                            if [] then a else b,  [] == 2       by def and beta
//! true                         if [] then a else b
//! a
//! ```
//!
//! So it can stop after any step, and turn back into a term by putting the focus into the stack. A term that is forced
//! as an operand or by a pattern remembers its value as its *reduct*. Terms are hash-consed, so that shares the work
//! with every copy of it.

use super::matching::{Match, Matcher};
use super::waiting::{Waiting, cycle, waiting_places};
use super::{Arena, Hooks, Opaque, Operator, Shape, Stop, Tag, Term, Trap};
use crate::base::{Limit, Meter};

/// On a stack this deep, looking for the next redex counts as work too.
const DEEP_STACK: usize = 1024;
/// The stack is searched for a black hole when it is this deep, and again whenever it has doubled.
const FIRST_BLACK_HOLE_DEPTH: usize = 16;
/// How many steps are risked on an argument that may never be needed.
const SPECULATION: u32 = 24;

enum Progress {
    /// A rule was applied.
    Reduced(Term, &'static str),
    Focus(Term),
}

/// Who pays for the steps.
enum Fuel<'a> {
    Metered(&'a mut Meter),
    Speculative(u32),
    OneStep,
}

pub(crate) struct Simplifier<H> {
    pub arena: Arena,
    pub hooks: H,
    /// Whether arithmetic and cheap arguments are simplified before they are needed, which keeps counters flat.
    pub eager: bool,
    /// The terms given to `force` that are still wanted. As roots, they keep its progress through a collection.
    pub forced: Vec<Term>,
    /// The site of the last `At` that simplification went through.
    pub last_mention: Option<u32>,
    /// The redex at which simplification last stopped.
    pub stuck: Term,
    /// What it needed when it last stopped at a symbol.
    pub opaque: Option<Opaque>,
    /// If wanted: the places that were waiting when it last failed, as `waiting_places` gives them.
    pub places: Option<Vec<u32>>,
    sharing: bool,
    speculating: bool,
    stack: Vec<Waiting>,
    values: Vec<Term>,
    last_rule: &'static str,
}

impl<H: Hooks> Simplifier<H> {
    pub fn new(arena: Arena, hooks: H) -> Simplifier<H> {
        let (forced, stack, values) = Default::default();
        Simplifier {
            arena,
            hooks,
            eager: true,
            forced,
            last_mention: None,
            stuck: Term::NIL,
            opaque: None,
            places: None,
            sharing: true,
            speculating: false,
            stack,
            values,
            last_rule: "",
        }
    }

    pub fn bytes(&self) -> usize {
        // A waiting node becomes a real one if the machine stops.
        self.arena.bytes() + self.stack.capacity() * size_of::<Waiting>() + self.stack.len() * 32
    }

    /// Simplifies `term` in place, as far as it will go.
    #[inline]
    pub fn simplify(&mut self, term: &mut Term, meter: &mut Meter) -> Result<(), Stop> {
        if self.arena.tag(*term).is_value() {
            return Ok(());
        }
        let result = self.run(term, 0, Fuel::Metered(meter));
        *term = self.unwind(*term, result);
        result
    }

    /// The value of `term`. Progress is kept in its reduct, so asking again after a pause goes on from there.
    #[inline]
    pub fn force(&mut self, term: Term, meter: &mut Meter) -> Result<Term, Stop> {
        if let Some(value) = self.known_value(term) {
            return Ok(value);
        }
        self.forced.push(term);
        let mut focus = self.enter(term);
        let result = self.run(&mut focus, 0, Fuel::Metered(meter));
        let focus = self.unwind(focus, result);
        result.map(|()| focus)
    }

    /// The literal next step of `term` and the name of its rule, if it has one.
    pub fn step(&mut self, mut term: Term) -> Option<(Term, &'static str)> {
        let eager = std::mem::replace(&mut self.eager, false);
        self.sharing = false;
        let result = self.run(&mut term, 0, Fuel::OneStep);
        let term = self.unwind(term, result);
        (self.eager, self.sharing) = (eager, true);
        (result == Err(Stop::Paused)).then_some((term, self.last_rule))
    }

    /// `term`, or the data that it simplifies to in a few steps.
    #[inline]
    pub fn cheapen(&mut self, term: Term) -> Term {
        match self.arena.tag(term) {
            Tag::App | Tag::Binary | Tag::If | Tag::Case | Tag::Let | Tag::Global | Tag::At if self.eager => {
                self.speculate(term)
            }
            _ => term,
        }
    }

    fn speculate(&mut self, term: Term) -> Term {
        if self.known_value(term).is_none() && !self.speculating {
            let base = self.stack.len();
            let last_mention = self.last_mention;
            self.speculating = true;
            let mut focus = self.enter(term);
            // Success is recorded in the reduct, and failure is forgotten.
            let _ = self.run(&mut focus, base, Fuel::Speculative(SPECULATION));
            self.stack.truncate(base);
            (self.speculating, self.last_mention) = (false, last_mention);
        }
        let Some(value) = self.known_value(term) else { return term };
        match self.arena.shape(value) {
            // Data reads better in a trace under the name that the user gave it, and a string as it was written.
            Shape { tag: Tag::Con, count: 1.., .. }
                if self.arena.tag(term) == Tag::Global || self.arena.shape(term).has_operator(Operator::Codes) =>
            {
                term
            }
            Shape { tag: Tag::Int | Tag::Float | Tag::Str | Tag::Name | Tag::Con, .. } => value,
            _ => term,
        }
    }

    #[inline]
    pub fn known_value(&self, term: Term) -> Option<Term> {
        self.arena.known_value(term, self.sharing)
    }

    /// Starts on a term whose value is to be shared.
    #[inline]
    fn enter(&mut self, term: Term) -> Term {
        if !self.sharing {
            return term;
        }
        self.stack.push(Waiting::Share(term));
        self.arena.latest_reduct(term)
    }

    /// Puts the focus back into what waits for it.
    fn unwind(&mut self, mut term: Term, result: Result<(), Stop>) -> Term {
        if let (Some(places), Err(stop @ (Stop::Trap(_) | Stop::Unresolved(_) | Stop::Loop))) =
            (&mut self.places, result)
        {
            *places = waiting_places(&self.arena, &self.stack, stop == Stop::Loop);
        }
        // A reduct would skip the `At` by which a later attempt finds the place of the variable in the source.
        // And a loop has made no progress worth keeping.
        let remembers = !matches!(result, Err(Stop::Unresolved(_) | Stop::Loop));
        while let Some(waiting) = self.stack.pop() {
            match waiting {
                Waiting::Left(Shape { tag: Tag::App, b, .. }) => term = self.arena.apply(term, b),
                Waiting::Left(parent) => term = self.arena.make(parent.with(term, parent.b)),
                Waiting::Right(parent) => term = self.arena.make(parent.with(parent.a, term)),
                Waiting::Share(original) if remembers => self.arena.set_reduct(original, term),
                Waiting::Share(_) => {}
            }
        }
        term
    }

    fn run(&mut self, focus: &mut Term, base: usize, mut fuel: Fuel<'_>) -> Result<(), Stop> {
        // Brent's algorithm: a loop is the same focus over a stack that has not been disturbed since.
        let (mut checkpoint, mut checkpoint_height) = (Term::NIL, usize::MAX);
        let (mut steps, mut moves, mut search_at) = (0_u64, 0_u64, base + FIRST_BLACK_HOLE_DEPTH);
        loop {
            let mut shape = self.arena.shape(*focus);
            if shape.tag.is_value() {
                match self.stack[base..].last() {
                    None => return Ok(()),
                    Some(&Waiting::Left(parent)) => shape = parent.with(*focus, parent.b),
                    Some(&Waiting::Right(parent)) => shape = parent.with(parent.a, *focus),
                    Some(&Waiting::Share(original)) => self.arena.set_reduct(original, *focus),
                }
                let finished = self.stack.pop();
                if self.stack.len() < checkpoint_height {
                    checkpoint_height = usize::MAX;
                }
                if let Some(Waiting::Share(_)) = finished {
                    continue;
                }
            }
            match self.contract(*focus, shape, base, &mut fuel) {
                Ok(Progress::Focus(next)) => {
                    *focus = next;
                    if matches!(fuel, Fuel::Speculative(_)) && self.stack.len() - base > SPECULATION as usize {
                        return Err(Stop::Paused);
                    }
                    if self.stack.len() >= search_at {
                        if self.is_black_hole(base) {
                            return Err(Stop::Loop);
                        }
                        search_at *= 2;
                    }
                    // A large term can deepen the stack a long way with no reduction.
                    moves += 1;
                    if moves % 4 != 0 || self.stack.len() < DEEP_STACK || matches!(fuel, Fuel::OneStep) {
                        continue;
                    }
                }
                Ok(Progress::Reduced(next, rule)) => {
                    (*focus, self.last_rule) = (next, rule);
                    steps += 1;
                    if next == checkpoint && self.stack.len() == checkpoint_height {
                        return Err(Stop::Loop);
                    }
                    if self.stack.len() < checkpoint_height || steps.is_power_of_two() {
                        (checkpoint, checkpoint_height) = (next, self.stack.len());
                    }
                }
                Err(stop) => {
                    *focus = self.arena.make(shape);
                    self.stuck = *focus;
                    return Err(stop);
                }
            }
            let go_on = match &mut fuel {
                Fuel::Metered(meter) => meter.tick(|| self.bytes()) && !self.arena.collection_due(),
                Fuel::Speculative(left) => {
                    *left -= 1;
                    *left > 0
                }
                Fuel::OneStep => false,
            };
            if !go_on {
                return Err(Stop::Paused);
            }
        }
    }

    /// Whether some term is being simplified within its own simplification, and so needs its own value, as `n` does in
    /// `fix n. n + 1`. The stack then repeats for ever, so it is enough to look now and then.
    #[cold]
    fn is_black_hole(&self, base: usize) -> bool {
        cycle(&self.stack[base..]).is_some()
    }

    /// One move on `shape`, which is the node `focus` or a node that has just received `focus` as a child.
    #[inline(always)]
    fn contract(&mut self, focus: Term, shape: Shape, base: usize, fuel: &mut Fuel<'_>) -> Result<Progress, Stop> {
        Ok(match shape.tag {
            Tag::App => return self.contract_application(shape, base),
            Tag::Global => Progress::Reduced(self.arena.constants.definitions[shape.data as usize].body, "def"),
            Tag::Fix => Progress::Reduced(self.unfold(focus, shape), "fix"),
            Tag::Let => {
                let attempt = self.try_arm(shape.b, shape.a, Waiting::Left(shape), base);
                return attempt.unwrap_or(Err(Stop::Trap(Trap::NoMatch)));
            }
            Tag::Case => {
                let mut arms = self.arena.shape(shape.b);
                while arms.tag == Tag::Link {
                    if let Some(progress) = self.try_arm(arms.a, shape.a, Waiting::Left(shape), base) {
                        return progress;
                    }
                    arms = self.arena.shape(arms.b);
                }
                return Err(Stop::Trap(Trap::NoMatch));
            }
            Tag::If => match self.known_value(shape.a) {
                Some(Term::TRUE) => Progress::Reduced(self.arena.shape(shape.b).a, "if"),
                Some(Term::FALSE) => Progress::Reduced(self.arena.shape(shape.b).b, "if"),
                Some(_) => return Err(Stop::Wrong),
                None => self.descend(Waiting::Left(shape), shape.a),
            },
            Tag::Binary => return self.contract_operator(shape),
            Tag::Con => Progress::Focus(self.arena.make(shape)),
            Tag::Placeholder => return Err(Stop::Unresolved(focus)),
            Tag::Symbol => {
                self.opaque = Some(Opaque::at(&mut self.arena, focus, &self.stack[base..]));
                return Err(Stop::Opaque);
            }
            Tag::At => {
                self.last_mention = Some(shape.data);
                self.hooks.pass(shape.data);
                Progress::Focus(shape.b)
            }
            Tag::Hole => return self.open_hole(shape, fuel),
            _ => return Err(Stop::Wrong),
        })
    }

    #[inline]
    fn descend(&mut self, waiting: Waiting, child: Term) -> Progress {
        self.stack.push(waiting);
        Progress::Focus(self.enter(child))
    }

    fn unfold(&mut self, fix: Term, shape: Shape) -> Term {
        let known = self.arena.packed(fix).reduct;
        if self.sharing && known != Term::NIL {
            return known;
        }
        let unfolded = self.arena.instantiate(self.arena.shape(shape.b).b, &[fix], self.eager);
        self.arena.set_reduct(fix, unfolded);
        unfolded
    }

    #[inline]
    fn contract_application(&mut self, shape: Shape, base: usize) -> Result<Progress, Stop> {
        let function = self.arena.shape(shape.a);
        if function.tag == Tag::Abs {
            let attempt = self.try_arm(shape.a, shape.b, Waiting::Right(shape), base);
            attempt.unwrap_or(Err(Stop::Trap(Trap::NoMatch)))
        } else if self.arena.lacks_arguments(function) {
            Ok(Progress::Focus(self.arena.apply(shape.a, shape.b)))
        } else if function.tag.is_value() {
            Err(Stop::Wrong)
        } else {
            self.stack.push(Waiting::Left(shape));
            Ok(Progress::Focus(shape.a))
        }
    }

    fn contract_operator(&mut self, shape: Shape) -> Result<Progress, Stop> {
        let operator = Operator::numbered(shape.data);
        let Some(left) = self.known_value(shape.a) else { return Ok(self.descend(Waiting::Left(shape), shape.a)) };
        let result = match (operator, left) {
            (Operator::Seq, _) | (Operator::And, Term::TRUE) | (Operator::Or, Term::FALSE) => shape.b,
            (Operator::Share, _) | (Operator::And, Term::FALSE) | (Operator::Or, Term::TRUE) => left,
            (Operator::Abort, _) => return Err(Stop::Trap(Trap::Aborted)),
            (Operator::And | Operator::Or, _) => return Err(Stop::Wrong),
            _ => match self.known_value(shape.b) {
                Some(right) => {
                    let (a, b) = (self.arena.shape(left), self.arena.shape(right));
                    if a.tag == Tag::Int && b.tag == Tag::Int && operator.is_comparison() {
                        self.hooks.compare(a.integer(), b.integer());
                    }
                    self.arena.operate(operator, left, right)?
                }
                None => return Ok(self.descend(Waiting::Right(shape.with(left, shape.b)), shape.b)),
            },
        };
        Ok(Progress::Reduced(result, operator.symbol()))
    }

    /// Matches `subject`, which is the child that `parent` waits for, against an `Abs`. `None` if it does not match.
    #[inline]
    fn try_arm(&mut self, arm: Term, subject: Term, parent: Waiting, base: usize) -> Option<Result<Progress, Stop>> {
        let first = self.values.len();
        let arm = self.arena.shape(arm);
        let found =
            Matcher { arena: &self.arena, sharing: self.sharing, stack: &mut self.stack, values: &mut self.values }
                .match_child(arm.a, subject, parent);
        let progress = match found {
            Match::Yes => {
                let body = self.take_further_arguments(arm.b, base);
                for index in first..self.values.len() {
                    self.values[index] = self.cheapen(self.values[index]);
                }
                self.values[first..].reverse();
                let rule = match parent {
                    Waiting::Left(Shape { tag: Tag::Case, .. }) => "case",
                    Waiting::Left(_) => "let",
                    _ => "beta",
                };
                Some(Ok(Progress::Reduced(self.arena.instantiate(body, &self.values[first..], self.eager), rule)))
            }
            Match::No => None,
            Match::Wrong => Some(Err(Stop::Wrong)),
            Match::Needs(part) => Some(Ok(Progress::Focus(self.enter(part)))),
        };
        self.values.truncate(first);
        progress
    }

    /// Lets a function of several variables take all its arguments in one substitution.
    #[inline]
    fn take_further_arguments(&mut self, mut body: Term, base: usize) -> Term {
        while let Some(&Waiting::Left(Shape { tag: Tag::App, b: argument, .. })) = self.stack[base..].last() {
            let function = self.arena.shape(body);
            if !self.sharing || function.tag != Tag::Abs || self.arena.tag(function.a) != Tag::Bind {
                break;
            }
            self.stack.pop();
            self.values.push(argument);
            body = function.b;
        }
        body
    }

    fn open_hole(&mut self, hole: Shape, fuel: &mut Fuel<'_>) -> Result<Progress, Stop> {
        let Fuel::Metered(meter) = fuel else { return Err(Stop::Paused) };
        let Some(template) = self.hooks.fill(&mut self.arena, hole.data, hole.b) else {
            meter.stop(Limit::Interrupt);
            return Err(Stop::Paused);
        };
        let first = self.values.len();
        self.values.extend(self.arena.items(hole.b));
        let term = self.arena.instantiate(template, &self.values[first..], false);
        self.values.truncate(first);
        Ok(Progress::Focus(term))
    }
}
