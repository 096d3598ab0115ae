//! Three rules of Haskell's run-time system that no rule file can state, since they are not about an operation.
//!
//! ```text
//! abort        E[... abort e ...]   -->   E[throw e]            pure code raises an exception
//! early-read   E[... x ...]         -->   E[throw early_read]   but if another thread holds the frame of x, wait
//! A.0          [ret v] at the root  -->   done v                the other threads end with it
//! ```
//!
//! `throw` is also given the places in the source that were waiting, so that a run that ends in it can be explained.
//! Scheme has the first rule too, where a program may handle the errors of the library.

use super::Machine;
use super::config::FAILED;
use super::step::{RuntimeRules, Step};
use crate::explore::{Incident, Kind, RuleView};
use crate::term::{Frame, Hooks, Node, Operator, Stop, Term, Trap};

/// How far out the context is searched for the statement that is running.
const MOST_FRAMES: usize = 32;
const MOST_INCIDENTS: usize = 64;

impl RuntimeRules {
    pub(super) const ABORT: &str = "abort";
    pub(super) const EARLY_READ: &str = "early-read";

    pub(super) fn views(self) -> [RuleView; 2] {
        let rules = [
            (RuntimeRules::ABORT, "pure code raises an exception, which the thread throws"),
            (RuntimeRules::EARLY_READ, "the result of an `mfix` is needed before it is there, so the thread throws"),
        ];
        rules.map(|(name, text)| RuleView { name: name.to_owned(), text: text.to_owned(), is_declared: true })
    }
}

impl<H: Hooks> Machine<H> {
    pub fn use_runtime_rules(&mut self, rules: RuntimeRules) {
        (self.runtime_rules, self.simplifier.places) = (Some(rules), Some(Vec::new()));
    }

    /// Reconsiders the step of a thread that would end the run.
    #[cold]
    pub(super) fn apply_runtime_rules(&mut self, index: usize, rules: RuntimeRules, stop: Stop) {
        let arena = &self.simplifier.arena;
        let variable = if let Stop::Unresolved(variable) = stop { Some(variable) } else { None };
        let frames = arena.frames(self.config.threads[index].context).take(MOST_FRAMES);
        let statements = frames.take_while(|&frame| Some(frame) != variable).filter_map(|frame| {
            let Frame::Do(rest) = arena.frame(frame) else { return None };
            if let Node::At { mark, .. } = arena.node(rest.body) { Some(mark) } else { None }
        });
        let places: Vec<u32> = self.simplifier.places.iter().flatten().copied().chain(statements).collect();
        let exception = match (stop, arena.node(self.simplifier.stuck), rules.early_read) {
            (Stop::Trap(Trap::Aborted), Node::Binary { right, .. }, _) => right,
            (_, _, None) => return,
            (Stop::Unresolved(variable), _, Some(early_read)) => {
                let mut others = self.config.threads.iter().enumerate().filter(|&(other, _)| other != index);
                let has_failed = self.config.read(arena, FAILED, Some(arena.name_number(variable))).is_some();
                if !has_failed && others.any(|(_, thread)| arena.frames(thread.context).any(|frame| frame == variable))
                {
                    self.is_awaiting_mfix = true;
                    return self.enabled.clear();
                }
                early_read
            }
            (Stop::Loop, ..) => return self.record(Incident { kind: Kind::Diverge, message: None, places }),
            _ => return self.record(Incident { kind: Kind::Trap, message: None, places }),
        };
        let arena = &mut self.simplifier.arena;
        let places = places.into_iter().rfold(Term::EMPTY_LIST, |rest, place| {
            let place = arena.integer(place.into());
            arena.cons(place, rest)
        });
        let term = arena.apply_all(rules.throw, [exception, places]);
        self.enabled[0] = Step::Throw { term, variable };
    }

    /// In GHC a thunk that has thrown throws again, so M.2 will not mend this variable.
    pub(super) fn fail_for_good(&mut self, variable: Term) {
        let Some(early_read) = self.runtime_rules.and_then(|rules| rules.early_read) else { return };
        let arena = &mut self.simplifier.arena;
        let failure = arena.add(Node::Binary { operator: Operator::Abort, left: Term::UNIT, right: early_read });
        self.config.write(arena, FAILED, Some(arena.name_number(variable)), Some(failure));
    }

    /// An operation that ends the run in an answer takes a message, and the places that `throw` was given.
    #[cold]
    pub(super) fn record_answer(&mut self, kind: Kind, call: Term) {
        let arena = &self.simplifier.arena;
        let [message, places] = arena.arguments(call)[..] else { return };
        let message = self.simplifier.known_value(message).and_then(|text| arena.string(text)).map(str::to_owned);
        let cells = std::iter::successors(arena.uncons(places), |&(_, rest)| arena.uncons(rest));
        let number = |(place, _)| if let Node::Int(place) = arena.node(place) { Some(place as u32) } else { None };
        self.record(Incident { kind, message, places: cells.filter_map(number).collect() });
    }

    fn record(&mut self, incident: Incident) {
        self.incidents.retain(|earlier| *earlier != incident);
        self.incidents.truncate(MOST_INCIDENTS);
        self.incidents.push(incident);
    }
}
