//! The rules of the game: what the opponent may do in a position, how each side replies, and where two replies lead.
//!
//! The search and the checker both play by these, and by nothing else.
//!
//! One round of `Mfix x. do y <- a; f x y = do y <- a; Mfix x. f x y`, after both sides have called `a`:
//!
//! ```text
//! position     call of a     Mfix x. do y <- [.]; f x y     ~     do y <- [.]; Mfix x. f x y
//! challenge    return an unknown y to that call
//! replies      each side calls f x y, under the frame Mfix x. [.]
//! case         both hand over x and y, and wait under the same frame, so no position is left to win
//! ```

use itertools::Itertools;

use super::leaves::replacing;
use super::names::of_call;
use super::normalise::normalise;
use super::position::{Half, Item, Kind, Position};
use super::setting::{Obstacle, Setting};
use super::shielding::after_resolutions;
use super::side_conditions::{SideCondition, holds};
use super::turn::{Branch, Move, Question, play};
use crate::engine::{Fragment, Store};
use crate::term::{Arena, Frame, Node, Origin, Symbol, Term};

/// An unknown name has a case for each set of tables in which it could have an entry.
const MOST_TABLES: usize = 8;

/// What the opponent does, with the item that has this index.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Challenge {
    /// It runs a name or the law, or lets a thread go on.
    Run(usize),
    /// It returns an unknown value to a stack.
    Answer(usize),
    /// It performs the operation with this head inside a stack, which has a frame that the operation looks for.
    Perform(usize, u32),
}

/// How the sides take a challenge.
pub(super) struct Replies {
    /// What the opponent returned or performed.
    pub given: Option<Term>,
    pub branches: [Vec<Branch>; 2],
    /// The items that the challenge did not use up.
    rest: Vec<Item>,
    borrowed: [Vec<Term>; 2],
}

/// One way in which the game goes on after two branches have been matched.
pub(super) struct Case {
    /// If the sides asked about an unknown value, what the left one was told.
    pub answer: Option<Term>,
    pub positions: Vec<Position>,
}

/// The positions that must be won to prove that two terms are equal.
pub(super) fn start(
    setting: &mut Setting<'_>,
    sides: [Term; 2],
    is_computation: bool,
) -> Result<Vec<Position>, Obstacle> {
    // The game takes an unwinding as one step, but another thread's M.2 could reach what it carries halfway.
    let arena = &setting.machine.simplifier.arena;
    let mut unwinding = setting.operations.iter().filter(|operation| operation.term != Term::RET && operation.unwinds);
    if setting.forks() && setting.shields() && unwinding.any(|operation| arena.awaits_argument(operation.term)) {
        return Err(Obstacle::Unsupported(
            "an operation carries a term out through frames that may shield it from another thread",
        ));
    }
    // The law shares nothing with what its runs leave, so to run it once is as good as to run it often.
    let law = if is_computation {
        Item { kind: Kind::Law, is_reusable: false, ..Item::name(sides) }
    } else {
        Item::name(sides)
    };
    normalise(setting, Position { items: vec![law], ..Position::default() })
}

pub(super) fn challenges(setting: &Setting<'_>, position: &Position) -> Vec<Challenge> {
    if let Some(running) = position.items.iter().position(|item| item.kind == Kind::Running) {
        return vec![Challenge::Run(running)];
    }
    let (arena, mut challenges) = (&setting.machine.simplifier.arena, Vec::new());
    for (index, item) in position.items.iter().enumerate() {
        let Kind::Stack { .. } = item.kind else {
            challenges.push(Challenge::Run(index));
            continue;
        };
        challenges.push(Challenge::Answer(index));
        let frames = item.halves.iter().flat_map(|half| arena.frames(half.context));
        let heads = frames
            .filter_map(|frame| if let Frame::Operation(call) = arena.frame(frame) { Some(call.head) } else { None })
            .collect_vec();
        let looking = setting.operations.iter().zip(0..).filter(|(operation, _)| {
            operation.term != Term::RET
                && operation.frames.iter().any(|head| heads.contains(head))
                && holds(SideCondition::Handlers)
        });
        challenges.extend(looking.map(|(_, head)| Challenge::Perform(index, head)));
    }
    challenges
}

pub(super) fn replies(
    setting: &mut Setting<'_>,
    position: &Position,
    challenge: Challenge,
) -> Result<Replies, Obstacle> {
    let (Challenge::Run(index) | Challenge::Answer(index) | Challenge::Perform(index, _)) = challenge;
    let mut rest = position.items.clone();
    let item = if rest[index].is_reusable { rest[index] } else { rest.remove(index) };
    // This use of the item fixes its local symbols. No other symbol of the position has their numbers.
    let Item { mut halves, .. } = item.rewritten(setting.arena(), |arena, part| match arena.node(part) {
        Node::Symbol(symbol) => Some(arena.add(Node::Symbol(Symbol { is_local: false, ..symbol }))),
        _ => None,
    });
    let given = match challenge {
        Challenge::Run(_) => None,
        Challenge::Answer(_) => {
            let frames =
                halves.iter().flat_map(|half| setting.machine.simplifier.arena.frames(half.context)).collect_vec();
            let value = setting.symbol_for(&frames, false);
            halves.iter_mut().for_each(|half| half.term = setting.arena().ret(value));
            Some(value)
        }
        Challenge::Perform(_, head) => {
            let (call, rest) =
                (setting.saturated(setting.operations[head as usize].term, false), setting.symbol_for(&[], false));
            halves.iter_mut().for_each(|half| half.term = then(setting.arena(), call, rest));
            Some(call)
        }
    };
    if item.kind != Kind::Running && setting.borrows() {
        let registers = unknown_registers(setting);
        halves.iter_mut().for_each(|half| half.registers = registers);
    }
    let mut reply = |side: usize| {
        let Half { term, context, registers, .. } = halves[side];
        let others = rest.iter().flat_map(|item| item.halves[side].terms()).collect_vec();
        play(setting, side, Fragment { term, context, registers, store: position.stores[side].clone() }, &others)
    };
    let branches = [reply(0)?, reply(1)?];
    Ok(Replies { given, branches, rest, borrowed: halves.map(|half| setting.arena().items(half.borrowed).collect()) })
}

/// `do v <- action; function v`
fn then(arena: &mut Arena, action: Term, function: Term) -> Term {
    let (spelling, variable) = (arena.constants.intern("v"), arena.add(Node::Var(0)));
    let body = arena.apply(function, variable);
    let rest = arena.lambda(spelling, body);
    arena.add(Node::Do { action, rest })
}

fn unknown_registers(setting: &mut Setting<'_>) -> Term {
    let registers = setting.calculus.rulebook.tables.iter().zip(0..).filter(|(table, _)| table.initial.is_some());
    let entries = registers.map(|(table, number)| {
        let spelling = setting.arena().constants.intern(&table.name);
        (number, setting.symbol(spelling, false))
    });
    let entries = entries.collect_vec();
    Store::list(setting.arena(), &entries, Term::NIL)
}

impl Replies {
    /// Where the game goes if the left side takes its branch `left` and the right side its branch `right`.
    pub fn cases(&self, setting: &mut Setting<'_>, [left, right]: [usize; 2]) -> Result<Vec<Case>, Obstacle> {
        let branches = [&self.branches[0][left], &self.branches[1][right]];
        let items = after_resolutions(setting, &self.rest, branches.map(|branch| branch.resolved.as_slice()))?;
        let mut position = Position { items, stores: branches.map(|branch| branch.thread.store.clone()) };
        let threads = branches.map(|branch| Half::new(branch.thread.term, branch.thread.context));
        match branches.map(|branch| branch.last) {
            [Move::Return(left), Move::Return(right)] => position.items.push(Item::name([left, right])),
            [Move::Call(left), Move::Call(right)] => {
                position.items.extend(of_call(setting.arena(), [left, right])?);
                let (kind, halves) = (
                    Kind::Stack { callee: callee(setting.arena(), left) },
                    threads.map(|half| Half::new(Term::NIL, half.context)),
                );
                position.items.push(Item { kind, is_reusable: setting.facts.copies.is_some(), halves });
            }
            [Move::Ask(left, question), Move::Ask(right, other)] if question == other => {
                position.items.extend(of_call(setting.arena(), [left, right])?);
                return self.answers(setting, &position, branches, [left, right], question);
            }
            [Move::Pause, Move::Pause] | [Move::Wait, Move::Wait] if setting.forks() => {
                position.items.push(Item { kind: Kind::Paused, is_reusable: false, halves: threads });
            }
            [Move::Fail(left), Move::Fail(right)] if !setting.fail_alike([left, right]) => return Err(Obstacle::Moves),
            // Other threads may move for any length of time before this one takes its last step.
            [Move::Fail(_), Move::Fail(_)] if setting.forks() && holds(SideCondition::AfterTheEnd) => {}
            [Move::Fail(_), Move::Fail(_)] | [Move::Wait, Move::Wait] => position.items.clear(),
            _ => return Err(Obstacle::Moves),
        }
        // What was borrowed goes back as names, unless the run is over.
        if !position.items.is_empty() {
            let [left, right] =
                branches.map(|branch| Store::entries(&setting.machine.simplifier.arena, branch.thread.registers));
            let registers = left.into_iter().zip(right).map(|(left, right)| [left.1, right.1]);
            let names = self.borrowed[0].iter().zip(&self.borrowed[1]).map(|(&left, &right)| [left, right]);
            position.items.extend(registers.chain(names).map(Item::name));
        }
        Ok(vec![Case { answer: None, positions: normalise(setting, position)? }])
    }

    /// A case for each thing that the unknown value may be.
    fn answers(
        &self,
        setting: &mut Setting<'_>,
        position: &Position,
        branches: [&Branch; 2],
        neutrals: [Term; 2],
        question: Question,
    ) -> Result<Vec<Case>, Obstacle> {
        let may_interleave = setting.forks() && holds(SideCondition::ForceForks);
        let is_symbol = matches!(setting.arena().node(neutrals[0]), Node::Symbol(_));
        // With threads the others go on even if there is no answer, and frames that shield may hide another answer.
        let holds_everywhere =
            is_symbol && matches!(question, Question::Constructor(_)) && !may_interleave && !setting.shields();
        if matches!(question, Question::Name(sort) if setting.tables.iter().filter(|table| table.sort == sort).count() > MOST_TABLES)
        {
            return Err(Obstacle::Limit("a name has entries in too many tables"));
        }
        let mut cases = Vec::new();
        for Answer { values, stores, borrowed } in self.possible_answers(setting, position, question) {
            let (mut position, shields) = (Position { items: position.items.clone(), stores }, setting.shields());
            let arena = setting.arena();
            let halves = [0, 1].map(|side| {
                let (Fragment { term, context, registers, .. }, mut rewriter) =
                    (&branches[side].thread, replacing(neutrals[side], values[side]));
                let context = if shields { *context } else { rewriter.term(arena, *context) };
                let half = Half {
                    term: rewriter.term(arena, *term),
                    context,
                    registers: *registers,
                    borrowed: arena.list(borrowed[side].iter().copied()),
                };
                if holds_everywhere {
                    position.rewrite(arena, side, rewriter);
                }
                half
            });
            // A play that asks the same for ever would count as won.
            if (0..2).any(|side| halves[side].term == branches[side].thread.term) {
                return Err(Obstacle::STUCK);
            }
            position.items.push(Item {
                kind: if may_interleave { Kind::Paused } else { Kind::Running },
                is_reusable: false,
                halves,
            });
            cases.push(Case { answer: Some(values[0]), positions: normalise(setting, position)? });
        }
        Ok(cases)
    }

    fn possible_answers(&self, setting: &mut Setting<'_>, position: &Position, question: Question) -> Vec<Answer> {
        let plain =
            |values: [Term; 2]| Answer { values, stores: position.stores.clone(), borrowed: self.borrowed.clone() };
        let sort = match question {
            Question::Name(sort) => sort,
            Question::Constructor(family) => {
                let constructors = setting.arena().constructors(family);
                return constructors
                    .into_iter()
                    .map(|constructor| plain([setting.saturated(constructor, false); 2]))
                    .collect();
            }
        };
        // A name of the opponent's is one that the player has borrowed already, or another with any entries.
        let is_of_sort = |name: Term| matches!(setting.machine.simplifier.arena.node(name), Node::Name { sort: own, .. } if own == sort);
        let known = self.borrowed[0].iter().zip(&self.borrowed[1]).filter(|(left, _)| is_of_sort(**left));
        let mut answers = known.map(|(&left, &right)| plain([left, right])).collect_vec();
        let tables = setting
            .tables
            .iter()
            .copied()
            .filter(|table| table.sort == sort)
            .sorted_by_key(|table| table.number)
            .collect_vec();
        let lacks_none =
            |present: &Vec<u32>| tables.iter().all(|table| !table.is_total || present.contains(&table.number));
        for present in tables.iter().map(|table| table.number).powerset().filter(lacks_none) {
            let entries = present.into_iter().map(|table| (table, setting.symbol_for(&[], false))).collect_vec();
            let (arena, mut answer) = (setting.arena(), plain([Term::NIL; 2]));
            let origin = arena.add(Node::Origin(Origin::Rule { sort }));
            for side in 0..2 {
                answer.values[side] = arena.add(Node::Name { number: answer.stores[side].0.len() as u32, sort });
                answer.stores[side].0.push(Store::list(arena, &entries, origin));
                answer.borrowed[side].push(answer.values[side]);
            }
            answers.push(answer);
        }
        answers
    }
}

/// What an unknown value is on each side, and what that adds to the stores and to the borrowed names.
struct Answer {
    values: [Term; 2],
    stores: [Store; 2],
    borrowed: [Vec<Term>; 2],
}

/// The spelling of the symbol or the operation that a call runs.
fn callee(arena: &mut Arena, call: Term) -> u32 {
    match arena.node(call) {
        Node::App { function, .. } => callee(arena, function),
        Node::Symbol(symbol) => symbol.spelling,
        _ => {
            let name = arena.constants.head(arena.call(call).head).name.clone();
            arena.constants.intern(&name)
        }
    }
}
