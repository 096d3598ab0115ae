//! One side's turn: it runs by the ordinary rules until it needs the opponent.
//!
//! Where rules give a choice, a turn has several *branches*. Each ends in a `Move`, which the other side must match. With
//! the symbols `a` and `b`:
//!
//! ```text
//! do r <- new 1; n <- get r; ret n      returns 1
//! Mfix x. do y <- a; ret y              calls a, under the frames   Mfix x. do y <- [.]; ret y
//! if b then ret 1 else a                asks which constructor b has
//! ret 1 or a                            has two branches: one returns 1, and one calls a
//! ```
//!
//! If there are threads, a turn also pauses before the second step that another thread could see, so that the opponent may
//! move between the two.

use rustc_hash::FxHashSet;

use super::leaves::{leaves, parts, replacing};
use super::operations::Treatment;
use super::setting::{Evaluated, Obstacle, Setting};
use super::side_conditions::{SideCondition, holds};
use crate::engine::{Fragment, Successor};
use crate::term::{Call, Demand, Frame, Node, Opaque, RET, Stop, Term};

const MOST_STEPS: usize = 4000;
const MOST_BRANCHES: usize = 24;

/// What a side needs to know of an unknown value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Question {
    /// Which constructor of this family it has.
    Constructor(u32),
    /// Which name of this sort it is, and what the tables hold for that.
    Name(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Move {
    Return(Term),
    /// It runs a neutral term, or an operation that is left to the opponent.
    Call(Term),
    /// It asks about a neutral term.
    Ask(Term, Question),
    /// Its next step is the second that another thread could see.
    Pause,
    /// No rule applies, at least until another thread moves.
    Wait,
    Fail(Stop),
}

/// How one branch of a turn ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Branch {
    pub last: Move,
    pub thread: Fragment,
    /// What M.2 substituted on the way: each variable, and the body of its `fix`.
    pub resolved: Vec<(Term, Term)>,
}

/// The steps of a turn so far that another thread could see.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Visible {
    Nothing,
    Resolutions,
    Other,
}

#[derive(Clone)]
struct State {
    thread: Fragment,
    resolved: Vec<(Term, Term)>,
    visible: Visible,
}

struct Turn<'a, 'b> {
    setting: &'a mut Setting<'b>,
    side: usize,
    /// The terms of the other items.
    others: &'a [Term],
    /// Each with the number of steps that led to it.
    pending: Vec<(State, usize)>,
    branches: Vec<Branch>,
}

/// Every way in which the turn of `thread` can end.
pub(super) fn play(
    setting: &mut Setting<'_>,
    side: usize,
    thread: Fragment,
    others: &[Term],
) -> Result<Vec<Branch>, Obstacle> {
    setting.machine.meaning = setting.meanings[side];
    let pending = vec![(State { thread, resolved: Vec::new(), visible: Visible::Nothing }, 0)];
    let mut turn = Turn { setting, side, others, pending, branches: Vec::new() };
    let (mut path, mut on_path) = (Vec::new(), FxHashSet::default());
    for _ in 0..MOST_STEPS {
        let Some((state, depth)) = turn.pending.pop() else { return Ok(turn.branches) };
        for left in path.drain(depth..) {
            on_path.remove(&left);
        }
        let key = (state.thread.clone(), state.visible);
        if on_path.insert(key.clone()) {
            path.push(key);
            turn.step(state, depth + 1)?;
        } else {
            turn.end(&state, Move::Fail(Stop::Loop));
        }
        if turn.branches.len() > MOST_BRANCHES {
            return Err(Obstacle::Limit("a side has too many branches"));
        }
    }
    Err(Obstacle::STEPS)
}

impl Turn<'_, '_> {
    fn end(&mut self, state: &State, last: Move) {
        let branch = Branch { last, thread: state.thread.clone(), resolved: state.resolved.clone() };
        if !self.branches.contains(&branch) {
            self.branches.push(branch);
        }
    }

    /// Whether another thread could use one of these names or variables.
    fn is_shared(&mut self, state: &State, used: &[Term]) -> bool {
        if !self.setting.forks() || !holds(SideCondition::Forks) {
            return false;
        }
        let (arena, store) = (self.setting.arena(), Some(&state.thread.store));
        let mut shared = leaves(arena, self.others.iter().copied(), store);
        // The other items do not show this turn's substitutions yet.
        for &(variable, body) in state.resolved.iter().filter(|_| holds(SideCondition::SharedByResolution)) {
            if shared.contains(&variable) {
                shared.extend(leaves(arena, [body], store));
            }
        }
        shared.iter().any(|leaf| used.contains(leaf))
    }

    fn fail(&mut self, state: &State, stop: Stop) {
        let is_second = state.visible != Visible::Nothing
            && ((self.setting.facts.prints.is_some() && holds(SideCondition::LateFailure))
                || matches!(stop, Stop::Unresolved(variable) if self.is_shared(state, &[variable])));
        self.end(state, if is_second { Move::Pause } else { Move::Fail(stop) });
    }

    fn ask(&mut self, state: State, depth: usize, neutral: Term, family: u32) {
        if holds(SideCondition::ForceFails) {
            return self.end(&state, Move::Ask(neutral, Question::Constructor(family)));
        }
        for constructor in self.setting.arena().constructors(family) {
            let term = replacing(neutral, constructor).term(self.setting.arena(), state.thread.term);
            self.pending.push((State { thread: Fragment { term, ..state.thread.clone() }, ..state.clone() }, depth));
        }
    }

    fn step(&mut self, mut state: State, depth: usize) -> Result<(), Obstacle> {
        match self.setting.evaluate(&mut state.thread.term)? {
            Evaluated::Value => {}
            Evaluated::Opaque(Opaque { neutral, demand: Demand::Nothing }) => {
                self.end(&state, Move::Call(neutral));
                return Ok(());
            }
            Evaluated::Opaque(Opaque { neutral, demand: Demand::Constructor(family) }) => {
                self.ask(state, depth, neutral, family);
                return Ok(());
            }
            Evaluated::Opaque(_) => return Err(Obstacle::LITERAL),
            Evaluated::Fails(stop) => {
                self.fail(&state, stop);
                return Ok(());
            }
        }
        let variant = self.setting.meanings[self.side].operation();
        let arena = self.setting.arena();
        if let (Node::Mfix { function, .. }, Some(operation)) = (arena.node(state.thread.term), variant) {
            state.thread.term = arena.apply(operation, function);
        }
        let Fragment { term, context, .. } = state.thread;
        let (node, top) = (arena.node(term), arena.pop(context).map(|(frame, _)| (frame, arena.frame(frame))));
        let visible = match (node, top) {
            (Node::Op(Call { head: RET, count: 1, last, .. }), None) => {
                self.end(&state, Move::Return(last));
                return Ok(());
            }
            (Node::Op(Call { head: RET, .. }), Some((variable, Frame::Mfix(_)))) => {
                self.check_outer_frames(&state, variable)?;
                if self.is_shared(&state, &[variable]) { Visible::Resolutions } else { Visible::Nothing }
            }
            (Node::Op(Call { head: RET, .. }), Some((frame, Frame::Operation(_)))) => {
                self.visibility(&state, RET, [term, frame])
            }
            (Node::Op(Call { head: RET, .. }), _) => Visible::Nothing,
            (Node::Op(Call { head, .. }), _) => return self.operate(state, depth, head),
            (Node::Variable(_), _) if self.is_shared(&state, &[term]) => Visible::Other,
            _ => Visible::Nothing,
        };
        self.fire(state, depth, visible, None)
    }

    /// The frames outside `Mfix x` could mention `x` only by way of another copy of the frame, which the game does not
    /// follow.
    fn check_outer_frames(&mut self, state: &State, variable: Term) -> Result<(), Obstacle> {
        let (shields, arena) = (self.setting.shields(), self.setting.arena());
        let outer = arena.pop(state.thread.context).map(|(_, outer)| outer);
        match shields && leaves(arena, outer, None).contains(&variable) {
            true => Err(Obstacle::Unsupported("the frames outside an `Mfix` mention its variable")),
            false => Ok(()),
        }
    }

    /// How visible a rule of the operation `head` is, on these terms.
    fn visibility(&mut self, state: &State, head: u32, terms: [Term; 2]) -> Visible {
        let operation = &self.setting.operations[head as usize];
        // The context's M.2 reaches the store, or an outer frame, even where it does not reach this thread's term.
        let crosses_frames = (operation.uses_tables && holds(SideCondition::StoreRace))
            || (matches!(operation.treatment, Treatment::ReadFrame(_)) && holds(SideCondition::FrameRace));
        let races = crosses_frames && self.setting.forks() && self.setting.shields();
        let uses_old_names = operation.uses_old_names;
        let arena = self.setting.arena();
        let mut names = parts(arena, terms.into_iter().filter(|_| uses_old_names), Some(&state.thread.store));
        names.retain(|&part| matches!(arena.node(part), Node::Name { .. }));
        if races || self.is_shared(state, &names) { Visible::Other } else { Visible::Nothing }
    }

    fn operate(&mut self, mut state: State, depth: usize, head: u32) -> Result<(), Obstacle> {
        let operation = self.setting.operations[head as usize].clone();
        let top = self.setting.arena().pop(state.thread.context).map(|(frame, _)| frame);
        if operation.treatment == Treatment::Call || (operation.unwinds && top.is_none()) {
            self.end(&state, Move::Call(state.thread.term));
            return Ok(());
        }
        let mut arguments = self.setting.arena().arguments(state.thread.term);
        let sorts = &self.setting.calculus.rulebook.dispatch[head as usize].sorts;
        for (position, sort) in sorts.iter().rev().enumerate().filter_map(|(position, sort)| Some((position, (*sort)?)))
        {
            let evaluated = self.setting.evaluate(arguments.get_mut(position).ok_or(Obstacle::STUCK)?)?;
            state.thread.term = self.setting.arena().apply_all(operation.term, arguments.iter().copied());
            match evaluated {
                Evaluated::Value => {}
                Evaluated::Opaque(Opaque { neutral, demand: Demand::Nothing }) if self.setting.borrows() => {
                    self.end(&state, Move::Ask(neutral, Question::Name(sort)));
                    return Ok(());
                }
                Evaluated::Opaque(Opaque { neutral, demand: Demand::Constructor(family) }) => {
                    self.ask(state, depth, neutral, family);
                    return Ok(());
                }
                Evaluated::Opaque(_) => return self.leave_to_opponent(&state, head),
                Evaluated::Fails(stop) => {
                    self.fail(&state, stop);
                    return Ok(());
                }
            }
        }
        let visible =
            self.visibility(&state, head, [state.thread.term, top.filter(|_| operation.unwinds).unwrap_or_default()]);
        self.fire(state, depth, visible, Some(head))
    }

    /// Makes a call of an operation that could not be run after all, unless it might need a frame of the player's.
    fn leave_to_opponent(&mut self, state: &State, head: u32) -> Result<(), Obstacle> {
        let named = self.setting.operations[head as usize].frames.clone();
        let arena = self.setting.arena();
        if arena
            .frames(state.thread.context)
            .any(|frame| matches!(arena.frame(frame), Frame::Operation(call) if named.contains(&call.head)))
        {
            return Err(Obstacle::STUCK);
        }
        self.end(state, Move::Call(state.thread.term));
        Ok(())
    }

    /// Takes every step that the engine offers. `head` is that of the thread's operation, if it is at one.
    fn fire(&mut self, state: State, depth: usize, visible: Visible, head: Option<u32>) -> Result<(), Obstacle> {
        let facts = self.setting.facts;
        // A thread that sees between two steps of M.2 ends in `err`, as it could have done before the first.
        let merges = (facts.prints.is_none() || !holds(SideCondition::MergePrints))
            && (facts.copies.is_none() || !holds(SideCondition::MergeCopies));
        let visible = match (state.visible, visible) {
            (seen, Visible::Nothing) | (Visible::Nothing, seen) => seen,
            (Visible::Resolutions, Visible::Resolutions) if merges => Visible::Resolutions,
            _ => {
                self.end(&state, Move::Pause);
                return Ok(());
            }
        };
        let successors = self.setting.machine.successors(&state.thread, &mut self.setting.meter);
        if let Some(head) = head {
            let is_missed = match self.setting.operations[head as usize].treatment {
                Treatment::ReadFrame(number) => {
                    !matches!(successors[..], [Successor::Next { rule, .. }] if rule == Some(number))
                }
                Treatment::Run | Treatment::Call => {
                    successors.iter().any(|successor| matches!(successor, Successor::Halt(Stop::Opaque)))
                }
            };
            if is_missed {
                return self.leave_to_opponent(&state, head);
            }
        }
        if successors.is_empty() {
            self.end(&state, Move::Wait);
        }
        for successor in successors.into_iter().rev() {
            match successor {
                Successor::Next { fragment, resolved, .. } => {
                    let resolved = state.resolved.iter().copied().chain(resolved).collect();
                    self.pending.push((State { thread: fragment, resolved, visible }, depth));
                }
                Successor::Halt(Stop::Paused) => return Err(Obstacle::STEPS),
                Successor::Halt(Stop::Opaque | Stop::Wrong) | Successor::Answer => return Err(Obstacle::STUCK),
                Successor::Halt(stop) => self.fail(&state, stop),
            }
        }
        Ok(())
    }
}
