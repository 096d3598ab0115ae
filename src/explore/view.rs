//! A configuration as text, ready for any report.

use super::{Kind, StepKind};
use crate::base::Span;

/// Stands before an unresolved variable in a marked view.
pub(crate) const UNRESOLVED_MARK: char = '?';

#[derive(Clone, Copy, Debug)]
pub(crate) struct ViewOptions {
    /// Show each thread after the simplification that it needs, so that its redex can be seen.
    pub simplified: bool,
    /// About how many nodes of a term to show; also how many entries of a table.
    pub size: usize,
}

impl ViewOptions {
    pub const BRIEF: ViewOptions = ViewOptions { simplified: true, size: 120 };
    pub const WHOLE: ViewOptions = ViewOptions { simplified: true, size: 200_000 };
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct View {
    /// The recursion variables made so far: the paper's X.
    pub variables: Vec<String>,
    /// Those of them that have not been resolved.
    pub unresolved: Vec<String>,
    pub tables: Vec<TableView>,
    pub threads: Vec<ThreadView>,
    /// The value returned to the program's root, while other threads run on.
    pub result: Option<String>,
    /// The unresolved variable that showing the result needs, once every thread has finished.
    pub variable: Option<String>,
    pub output: String,
}

impl View {
    /// The variables, with `UNRESOLVED_MARK` before each that is unresolved.
    pub fn marked_variables(&self) -> Vec<String> {
        let mark = |name: &String| match self.unresolved.contains(name) {
            true => format!("{UNRESOLVED_MARK}{name}"),
            false => name.clone(),
        };
        self.variables.iter().map(mark).collect()
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TableView {
    pub name: String,
    /// Each key and its value. A register has one entry, with an empty key.
    pub entries: Vec<(String, String)>,
    /// How many older entries are left out.
    pub omitted: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ThreadView {
    pub number: usize,
    pub term: String,
    pub context: String,
    /// The recursion variable that its next step resolves, or needs too soon.
    pub variable: Option<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct RuleView {
    pub name: String,
    /// As its author wrote it, or in a few words.
    pub text: String,
    /// A module or a calculus declares it. It may have the name of a rule that is built in.
    pub is_declared: bool,
}

impl RuleView {
    /// What the rule of a step says. `F.do` is an instance of `F`.
    pub fn text_of<'a>(rules: &'a [RuleView], name: &str, kind: StepKind) -> &'a str {
        let named = |name: &str| rules.iter().find(|rule| rule.name == name && rule.is_declared == kind.is_declared());
        named(name).or_else(|| named(name.rsplit_once('.')?.0)).map_or("", |rule| &rule.text)
    }
}

/// A recursion variable.
#[derive(Clone, Debug)]
pub(crate) struct Variable {
    /// No move changes it.
    pub number: usize,
    pub name: String,
}

/// Why a thread cannot take an ordinary step.
#[derive(Clone, Debug)]
pub(crate) struct Obstacle {
    pub thread: usize,
    pub term: String,
    pub cause: Cause,
}

#[derive(Clone, Debug)]
pub(crate) enum Cause {
    /// It needs the variable with this number.
    Unresolved(usize),
    /// Its next step ends the run, for this reason.
    Stuck(String),
    /// Each rule that was tried, and why it does not fire.
    Blocked(Vec<(RuleView, String)>),
}

/// A use of a recursion variable that came too soon, in terms of the source.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Premature {
    pub variable: String,
    pub definition: Span,
    /// Where the variable is mentioned, if the front end marked that.
    pub mention: Option<Span>,
}

/// How a run of a Haskell program has failed.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Incident {
    /// That of the outcome which it explains.
    pub kind: Kind,
    pub message: Option<String>,
    /// What was waiting, innermost first, by the numbers that the front end gave those places.
    pub places: Vec<u32>,
}

impl Obstacle {
    /// For a blocked thread, a sentence on each rule that does not fire.
    pub fn refusals(&self) -> Vec<String> {
        let tried = if let Cause::Blocked(tried) = &self.cause { tried.as_slice() } else { &[] };
        let sentence = |(rule, reason): &(RuleView, String)| {
            format!("thread {} cannot take the rule {}: {reason}", self.thread, rule.name)
        };
        tried.iter().map(sentence).collect()
    }
}
