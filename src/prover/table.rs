//! A proof or a lost play as text, in the user's own names, ready for any report.

use std::cell::RefCell;

use itertools::Itertools;

use super::game::{Challenge, Replies, challenges, replies};
use super::position::{Half, Kind, Position};
use super::search::{Certificate, LostPlay};
use super::setting::{Obstacle, Setting};
use super::turn::{Move, Question};
use crate::engine::Store;
use crate::syntax::{ONE_LINE, Readback, print};
use crate::term::{Arena, Node, Stop, Term};

/// The deepest parts of a term with more nodes than this are left out.
const SHOWN_NODES: usize = 150;

#[derive(Clone, Debug)]
pub(crate) struct ShownPosition {
    /// For each item and for the store: what it is, and its two sides.
    pub rows: Vec<[String; 3]>,
    pub moves: Vec<ShownMove>,
}

#[derive(Clone, Debug)]
pub(crate) struct ShownMove {
    pub opponent: String,
    pub player: String,
    /// The numbers, from 1, of the positions that remain to be won. There are none if what is left is identical.
    pub next: Vec<usize>,
}

/// Spells the symbols, names and variables of one position and its moves.
#[derive(Default)]
struct Speller {
    /// The side, or none for a symbol; the number; and the spelling.
    known: RefCell<Vec<(Option<usize>, u32, String)>>,
}

impl Speller {
    fn leaf(&self, arena: &Arena, side: usize, leaf: Term) -> String {
        let constants = &arena.constants;
        let (owner, number, stem) = match arena.node(leaf) {
            Node::Symbol(symbol) => (None, symbol.number, constants.text(symbol.spelling)),
            Node::Variable(variable) => {
                (Some(side), variable.number, constants.text(constants.sites[variable.site as usize].variable))
            }
            Node::Name { number, sort } => (Some(side), number, constants.sorts[sort as usize].prefix.as_str()),
            _ => return String::new(),
        };
        let mut known = self.known.borrow_mut();
        if let Some((.., spelling)) = known.iter().find(|known| (known.0, known.1) == (owner, number)) {
            return spelling.clone();
        }
        let is_taken = |spelling: &String| {
            known
                .iter()
                .any(|(other, _, taken)| taken == spelling && owner.zip(*other).is_none_or(|(one, other)| one == other))
        };
        let spelling = (0..)
            .map(|primes| format!("{stem}{}", "'".repeat(primes)))
            .find(|spelling| !is_taken(spelling))
            .unwrap_or_default();
        known.push((owner, number, spelling.clone()));
        spelling
    }

    fn term(&self, arena: &Arena, side: usize, term: Term) -> String {
        print(&Readback::term(arena, term, &|leaf| self.leaf(arena, side, leaf), SHOWN_NODES), ONE_LINE)
    }

    fn half(&self, arena: &Arena, side: usize, half: Half) -> String {
        match (half.term, half.context) {
            (Term::NIL, context) => self.term(arena, side, context),
            (term, Term::EMPTY) => self.term(arena, side, term),
            (term, context) => {
                self.term(arena, side, context).replacen("[.]", &format!("[{}]", self.term(arena, side, term)), 1)
            }
        }
    }

    fn store(&self, setting: &Setting<'_>, position: &Position, side: usize) -> String {
        let (arena, tables) = (&setting.machine.simplifier.arena, &setting.calculus.rulebook.tables);
        let names = position.reachable(arena, side, position.terms(side));
        let entries = names.into_iter().flat_map(|name| {
            position.stores[side]
                .of(arena, name)
                .into_iter()
                .map(move |(_, value)| (self.leaf(arena, side, name), value))
        });
        let registers = position.items.iter().flat_map(|item| Store::entries(arena, item.halves[side].registers));
        let registers = registers.map(|(table, value)| (tables[table as usize].name.clone(), value));
        entries.chain(registers).map(|(key, value)| format!("{key} := {}", self.term(arena, side, value))).join(", ")
    }

    fn rows(&self, setting: &Setting<'_>, position: &Position) -> Vec<[String; 3]> {
        let arena = &setting.machine.simplifier.arena;
        let items = position.items.iter().enumerate().map(|(index, item)| {
            let many = if item.is_reusable && item.kind != Kind::Name { "*" } else { "" };
            [
                label(arena, position, index) + many,
                self.half(arena, 0, item.halves[0]),
                self.half(arena, 1, item.halves[1]),
            ]
        });
        let mut rows = items.collect_vec();
        let [left, right] = [0, 1].map(|side| self.store(setting, position, side));
        rows.extend((!left.is_empty() || !right.is_empty()).then(|| ["store".to_owned(), left, right]));
        rows
    }

    fn challenge(&self, arena: &Arena, position: &Position, challenge: Challenge, given: Option<Term>) -> String {
        let given = given.map(|given| format!(" `{}`", self.term(arena, 0, given))).unwrap_or_default();
        match challenge {
            Challenge::Run(index) => match position.items[index].kind {
                Kind::Law => "run the law".to_owned(),
                Kind::Name => format!("run {}", label(arena, position, index)),
                _ => format!("resume {}", label(arena, position, index)),
            },
            Challenge::Answer(index) => format!("return{given} to {}", label(arena, position, index)),
            Challenge::Perform(index, _) => format!("perform{given} in {}", label(arena, position, index)),
        }
    }

    /// What the two sides do.
    fn reply(&self, arena: &Arena, replies: &Replies, pair: [usize; 2], answer: Option<Term>) -> String {
        let [left, right] = [0, 1].map(|side| {
            let quoted = |term: Term| format!(" `{}`", self.term(arena, side, term));
            match replies.branches[side][pair[side]].last {
                Move::Return(value) => ("return", quoted(value)),
                Move::Call(call) => ("call", quoted(call)),
                Move::Ask(neutral, Question::Constructor(_)) => ("inspect", quoted(neutral)),
                Move::Ask(neutral, Question::Name(_)) => ("use", quoted(neutral)),
                Move::Pause => ("pause", String::new()),
                Move::Wait => ("wait", String::new()),
                Move::Fail(Stop::Unresolved(_)) => ("end", " in err".to_owned()),
                Move::Fail(Stop::Trap(_)) => ("end", " in a trap".to_owned()),
                Move::Fail(_) => ("loop", String::new()),
            }
        });
        let answer = answer.map(|answer| format!(", which is `{}`", self.term(arena, 0, answer))).unwrap_or_default();
        match left == right {
            true => format!("both {}{}{answer}", left.0, left.1),
            false => format!("left {}s{}, right {}s{}{answer}", left.0, left.1, right.0, right.1),
        }
    }
}

/// What an item is called, with a number if another is called the same.
fn label(arena: &Arena, position: &Position, index: usize) -> String {
    let kind = position.items[index].kind;
    let noun = match kind {
        Kind::Law => "law".to_owned(),
        Kind::Name => "name".to_owned(),
        Kind::Stack { callee } => format!("call of {}", arena.constants.text(callee)),
        Kind::Running | Kind::Paused => "thread".to_owned(),
    };
    let alike = position.items.iter().positions(|item| item.kind == kind).collect_vec();
    if alike.len() == 1 { noun } else { format!("{noun} {}", alike.partition_point(|&other| other <= index)) }
}

/// A proof that has been checked.
pub(super) fn proof(setting: &mut Setting<'_>, certificate: &Certificate) -> Vec<ShownPosition> {
    let number = |wanted: &Position| {
        certificate.positions.iter().position(|(position, _)| position == wanted).map(|index| index + 1)
    };
    let show = |(position, matches): &(Position, Vec<Vec<[usize; 2]>>)| {
        let speller = Speller::default();
        let mut shown = ShownPosition { rows: speller.rows(setting, position), moves: Vec::new() };
        for (challenge, pairs) in challenges(setting, position).into_iter().zip(matches) {
            let (Ok(replies), spelt) = (replies(setting, position, challenge), speller.known.borrow().len()) else {
                continue;
            };
            for &pair in pairs {
                for case in replies.cases(setting, pair).unwrap_or_default() {
                    let opponent = speller.challenge(setting.arena(), position, challenge, replies.given);
                    let player = speller.reply(setting.arena(), &replies, pair, case.answer);
                    shown.moves.push(ShownMove {
                        opponent,
                        player,
                        next: case.positions.iter().filter_map(number).sorted().collect(),
                    });
                }
            }
            speller.known.borrow_mut().truncate(spelt);
        }
        shown
    };
    certificate.positions.iter().map(show).collect()
}

/// The positions of a lost play, and a sentence on what went wrong.
pub(super) fn lost_play(setting: &mut Setting<'_>, play: &LostPlay) -> (Vec<ShownPosition>, String) {
    let (mut shown, mut speller, mut obstacle) = (Vec::new(), Speller::default(), play.obstacle);
    for (index, &(ref position, challenge, pair)) in play.steps.iter().enumerate() {
        speller = Speller::default();
        let (rows, next) = (speller.rows(setting, position), play.steps.get(index + 1).map(|(next, ..)| next));
        let replies = replies(setting, position, challenge).ok();
        let opponent =
            speller.challenge(setting.arena(), position, challenge, replies.as_ref().and_then(|replies| replies.given));
        let player = replies.zip(pair).map_or("a side does not finish its turn".to_owned(), |(replies, pair)| {
            // The obstacle is found again, so that its symbols are those of this move.
            let cases = replies.cases(setting, pair).map_err(|found| obstacle = found).unwrap_or_default();
            let case = cases.iter().find(|case| next.is_some_and(|next| case.positions.contains(next)));
            speller.reply(setting.arena(), &replies, pair, case.and_then(|case| case.answer))
        });
        shown.push(ShownPosition {
            rows,
            moves: vec![ShownMove { opponent, player, next: next.map(|_| index + 2).into_iter().collect() }],
        });
    }
    let sentence = match obstacle {
        Obstacle::Moves => format!(
            "the sides move differently: {}",
            shown.last().map_or("", |last: &ShownPosition| &last.moves[0].player)
        ),
        Obstacle::Terms([left, right]) => {
            let arena = setting.arena();
            format!(
                "the left side hands over `{}` where the right has `{}`",
                speller.term(arena, 0, left),
                speller.term(arena, 1, right)
            )
        }
        Obstacle::Unsupported(sentence) | Obstacle::Limit(sentence) => sentence.to_owned(),
    };
    (shown, sentence)
}
