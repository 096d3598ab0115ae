//! Compiled rules. A rule's variables are numbered slots; its templates are terms whose free indices are the slots.

use crate::term::{Arena, Term};

#[derive(Clone, Debug)]
pub(crate) enum Pattern {
    Any,
    Bind(usize),
    /// The same name or literal as the slot holds.
    Same(usize),
    /// A literal, or the hole of a frame.
    Exactly(Term),
    /// A constructor or a frame, and its arguments from last to first.
    Call(u32, Vec<Pattern>),
}

#[derive(Clone, Debug)]
pub(crate) enum ContextPattern {
    /// `E[...]`
    Any,
    /// `[...]`
    Empty,
    /// `E[frame][...]`
    Top(Pattern),
    /// `E[_][...]`: any frame except these, which other rules of the operation name.
    Other(Vec<u32>),
    /// `E[frame]F[...]`: the innermost frame that matches. `F` goes in the slot if the rule uses it.
    Innermost(Pattern, Option<usize>),
}

/// A register, or the entry of a table for the name in a slot.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub table: u32,
    pub key: Option<usize>,
}

/// Tested in order, on the configuration before the step.
#[derive(Clone, Debug)]
pub(crate) enum Condition {
    /// Simplifies the slot to a name.
    Name(usize),
    Lookup(Place, Pattern),
    Absent(Place),
    Match(Term, Pattern),
    /// Puts in the slot the text that the template prints as.
    Show(Term, usize),
}

#[derive(Clone, Debug)]
pub(crate) enum Action {
    Fresh { slot: usize, sort: u32 },
    Write(Place, Term),
    Delete(Place),
    Output(usize),
}

#[derive(Clone, Debug)]
pub(crate) enum Layer {
    Frame(Term),
    /// The frames of the segment in a slot.
    Segment(usize),
}

#[derive(Clone, Debug)]
pub(crate) struct ThreadTemplate {
    /// The slot of the outermost context; `None` for a new empty one.
    pub base: Option<usize>,
    pub layers: Vec<Layer>,
    pub term: Term,
}

#[derive(Clone, Debug)]
pub(crate) enum Conclusion {
    /// The thread itself, then any that it forks.
    Threads(Vec<ThreadTemplate>),
    Answer(String),
}

/// Whether a rule commutes with every step of every other thread, so that the explorer may take it at once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Locality {
    Local,
    /// It moves terms into or out of frames, which changes what an M.2 elsewhere substitutes if one is an `Mfix`.
    LocalOutsideMfix,
    Shared,
}

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub name: String,
    /// As its author wrote it.
    pub text: String,
    pub operation: u32,
    /// From last to first.
    pub arguments: Vec<Pattern>,
    pub context: ContextPattern,
    pub conditions: Vec<Condition>,
    pub actions: Vec<Action>,
    pub conclusion: Conclusion,
    /// It applies only where no other rule does.
    pub otherwise: bool,
    /// The slot that holds the whole context, where the rule puts back all the frames that it matched.
    pub whole: Option<usize>,
    pub slots: usize,
    pub locality: Locality,
    /// It saves a context or gives one to a new thread, so a frame may be returned through twice.
    pub copies_context: bool,
}

impl Rule {
    /// The slot that holds the context outside whatever frames the rule matches.
    pub const OUTER: usize = 0;

    pub(super) fn always_applies(&self) -> bool {
        let takes_anything = self.arguments.iter().all(|pattern| matches!(pattern, Pattern::Any | Pattern::Bind(_)));
        takes_anything && matches!(self.context, ContextPattern::Any) && self.conditions.is_empty() && !self.otherwise
    }

    pub(super) fn templates(&self) -> Vec<Term> {
        let mut templates = Vec::new();
        for action in &self.actions {
            templates.extend(if let Action::Write(_, value) = action { Some(*value) } else { None });
        }
        for condition in &self.conditions {
            templates.extend(if let Condition::Match(value, _) = condition { Some(*value) } else { None });
        }
        if let Conclusion::Threads(threads) = &self.conclusion {
            for thread in threads {
                templates.push(thread.term);
                templates.extend(
                    thread
                        .layers
                        .iter()
                        .filter_map(|layer| if let Layer::Frame(frame) = layer { Some(*frame) } else { None }),
                );
            }
        }
        templates
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Holds {
    Term,
    Context,
    Segment,
}

#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub name: String,
    pub holds: Holds,
    /// A register is a table with one entry and no key, which starts as this term.
    pub initial: Option<Term>,
}

/// What the engine needs for one operation.
#[derive(Clone, Debug, Default)]
pub(crate) struct Dispatch {
    /// The `otherwise` rules come last.
    pub rules: Vec<usize>,
    /// For each argument from last to first, its sort if it must be a name.
    pub sorts: Vec<Option<u32>>,
    /// None of its rules is ever local.
    pub is_shared: bool,
    /// At least two of its rules always apply.
    pub is_choice: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Rulebook {
    pub rules: Vec<Rule>,
    pub tables: Vec<Table>,
    /// By the operation's head number.
    pub dispatch: Vec<Dispatch>,
}

impl Rulebook {
    /// Whether a run that starts from these terms can come to hold two copies of one context.
    pub fn may_copy_contexts(&self, arena: &Arena, start: impl Iterator<Item = Term>) -> bool {
        let mut roots: Vec<Term> =
            self.tables.iter().filter_map(|table| table.initial).chain(start).chain([Term::RET]).collect();
        let mut known = 0;
        loop {
            let operations = arena.mentioned_operations(roots.iter().copied());
            let rules: Vec<&Rule> = self.rules.iter().filter(|rule| operations.contains(&rule.operation)).collect();
            if std::mem::replace(&mut known, rules.len()) == rules.len() {
                return rules.iter().any(|rule| rule.copies_context);
            }
            roots.extend(rules.into_iter().flat_map(Rule::templates));
        }
    }
}
