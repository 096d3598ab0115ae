//! A value as a small tree, which a front end can write in its own notation.

use super::Machine;
use super::script::{Script, Snapshot};
use crate::base::{Limits, Meter};
use crate::term::{Node, Notation, Stop, Term};

/// The most parts in a snapshot, and the most steps spent on one part.
const MOST_PARTS: usize = 120;
const MOST_STEPS: u64 = 2000;

impl Machine {
    /// It leaves the configuration as it is, and a part that cannot be had is only marked.
    pub(super) fn snapshot(&mut self, term: Term, script: &Script) -> Snapshot {
        self.simplifier.arena.stop_collecting();
        let snapshot = self.part(term, script, &mut { MOST_PARTS });
        self.simplifier.arena.start_collecting();
        snapshot
    }

    fn part(&mut self, term: Term, script: &Script, room: &mut usize) -> Snapshot {
        let Some(left) = room.checked_sub(1) else { return Snapshot::Omitted };
        *room = left;
        let forced = match script.is_lazy {
            true => self.simplifier.known_value(term).ok_or(Stop::Paused),
            false => self.simplifier.force(term, &mut Meter::new(Limits::of_steps(MOST_STEPS), None)),
        };
        let value = match forced {
            Ok(value) => value,
            Err(Stop::Unresolved(_)) => return Snapshot::Undefined,
            Err(_) => return Snapshot::Unevaluated,
        };
        let arena = &self.simplifier.arena;
        match arena.node(value) {
            Node::Int(number) => Snapshot::Int(number),
            Node::Float(bits) => Snapshot::Float(f64::from_bits(bits)),
            Node::Str(text) => Snapshot::Text(arena.constants.readable(arena.constants.text(text)).into_owned()),
            Node::Abs(_) => Snapshot::Opaque("fun".to_owned()),
            Node::Name { number, sort } => match arena.node(self.config.names[number as usize]) {
                Node::Entry { value, .. } if !matches!(arena.node(value), Node::Frame { .. } | Node::Bottom) => {
                    Snapshot::Cell(self.part(value, script, room).into())
                }
                _ => Snapshot::Opaque(arena.constants.sorts[sort as usize].noun.clone()),
            },
            Node::Con(call) if arena.constants.head(call.head).notation == Notation::Opaque => {
                Snapshot::Opaque(arena.constants.head(call.head).name.to_lowercase())
            }
            Node::Con(call) => {
                let name = arena.constants.head(call.head).name.clone();
                let fields = arena.arguments(value).into_iter().map(|field| self.part(field, script, room));
                match script.labels.get(&call.head) {
                    Some(labels) => Snapshot::Record(labels.iter().cloned().zip(fields).collect()),
                    None => Snapshot::Data(name, fields.collect()),
                }
            }
            _ => Snapshot::Opaque("computation".to_owned()),
        }
    }
}
