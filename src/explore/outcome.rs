//! How a run ends.

use std::cmp::Ordering;
use std::fmt;

use crate::base::{Lexicon, Token, quoted};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Kind {
    Done,
    Err,
    /// An answer that a module declares.
    Answer(String),
    Diverge,
    Deadlock,
    Trap,
    Wrong,
}

impl Kind {
    const FIXED: [Kind; 6] = [Kind::Done, Kind::Err, Kind::Diverge, Kind::Deadlock, Kind::Trap, Kind::Wrong];

    /// What a rule's `answer` ends the run in. A recursion variant may give the engine's own `err`.
    pub fn of_answer(answer: &str) -> Kind {
        if answer == Kind::Err.name() { Kind::Err } else { Kind::Answer(answer.to_owned()) }
    }

    /// How a run ends that reaches a name or a feature which its front end lacks.
    pub fn refused() -> Kind {
        Kind::Answer("refused".to_owned())
    }

    pub fn name(&self) -> &str {
        match self {
            Kind::Done => "done",
            Kind::Err => "err",
            Kind::Answer(name) => name,
            Kind::Diverge => "diverge",
            Kind::Deadlock => "deadlock",
            Kind::Trap => "trap",
            Kind::Wrong => "wrong",
        }
    }
}

/// One way for a program to end: a kind, a value for `done`, and the output printed on the way.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Outcome {
    pub(crate) kind: Kind,
    pub(crate) value: Option<String>,
    pub(crate) output: String,
}

impl Outcome {
    /// `"done"`, `"err"`, `"diverge"`, `"deadlock"`, `"trap"`, `"wrong"`, or a module's answer such as `"fail"`.
    pub fn kind(&self) -> &str {
        self.kind.name()
    }

    /// The value of a `done`, as text.
    pub fn value(&self) -> Option<&str> {
        self.value.as_deref()
    }

    /// What the run printed.
    pub fn output(&self) -> &str {
        &self.output
    }

    /// Without the output: `done 3`, `err`.
    pub(crate) fn headline(&self) -> String {
        self.value.as_ref().map_or_else(|| self.kind().to_owned(), |value| format!("{} {value}", self.kind()))
    }

    /// Reads an outcome as it is displayed. `answers` are the kinds that the modules add.
    pub(crate) fn parse(text: &str, answers: &[String]) -> Result<Outcome, String> {
        let (text, output) = split_output(text.trim());
        let (name, value) =
            text.split_at(text.find(|c: char| c.is_whitespace() || "([\"".contains(c)).unwrap_or(text.len()));
        let kinds = || Kind::FIXED.into_iter().chain(answers.iter().cloned().map(Kind::Answer));
        let Some(kind) = kinds().find(|kind| kind.name() == name) else {
            let names: Vec<String> = kinds().map(|kind| kind.name().to_owned()).collect();
            let help = crate::base::did_you_mean(name, names.iter().map(String::as_str));
            return Err(format!(
                "`{text}` is not an outcome; {}",
                help.unwrap_or_else(|| format!("the kinds are {}", names.join(", ")))
            ));
        };
        let value = Some(value.trim().to_owned()).filter(|value| !value.is_empty());
        if value.is_some() && kind != Kind::Done {
            return Err(format!("only `done` has a value, and `{name}` has none"));
        }
        Ok(Outcome { kind, value, output })
    }

    /// The outcomes of `these` that are not among `those`. The spacing of a value, which people write by hand,
    /// does not count.
    pub(crate) fn except(these: &[Outcome], those: &[Outcome]) -> Vec<Outcome> {
        let key = |outcome: &Outcome| Outcome { value: outcome.value().map(without_spacing), ..outcome.clone() };
        let known: rustc_hash::FxHashSet<Outcome> = those.iter().map(key).collect();
        these.iter().filter(|outcome| !known.contains(&key(outcome))).cloned().collect()
    }
}

/// Whether a law may tell apart the ways of giving no result: `err`, `diverge` and `trap`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Bottoms {
    /// They are three outcomes.
    #[default]
    Distinct,
    /// They are one, like the bottom of a denotational semantics. What was printed before it still counts.
    Equal,
}

impl Bottoms {
    pub(crate) const ALL: [Bottoms; 2] = [Bottoms::Distinct, Bottoms::Equal];

    /// The name that the command line and scenario files use.
    pub fn name(self) -> &'static str {
        ["distinct", "equal"][self as usize]
    }

    pub(crate) fn identifies(self, one: &Kind, other: &Kind) -> bool {
        let is_bottom = |kind: &Kind| matches!(kind, Kind::Err | Kind::Diverge | Kind::Trap);
        one == other || (self == Bottoms::Equal && is_bottom(one) && is_bottom(other))
    }

    pub(crate) fn is_among(self, outcome: &Outcome, others: &[Outcome]) -> bool {
        let is_same = |other: &Outcome| {
            self.identifies(&outcome.kind, &other.kind)
                && (&outcome.value, &outcome.output) == (&other.value, &other.output)
        };
        others.iter().any(is_same)
    }

    /// Whether two sorted sets of outcomes count as the same.
    pub(crate) fn agree(self, left: &[Outcome], right: &[Outcome]) -> bool {
        let covers = |these: &[Outcome], those: &[Outcome]| those.iter().all(|outcome| self.is_among(outcome, these));
        left == right || (self == Bottoms::Equal && covers(left, right) && covers(right, left))
    }
}

/// The text before a final `, output "..."`, and that output.
fn split_output(text: &str) -> (&str, String) {
    let split =
        |(start, mark): (usize, &str)| match Lexicon::ML_STYLE.tokenize(&text[start + mark.len()..]).ok()?.as_slice() {
            [(Token::Str(output), _), _] => Some((&text[..start], output.clone())),
            _ => None,
        };
    text.match_indices(", output ").take(8).find_map(split).unwrap_or((text, String::new()))
}

/// `value` with no space outside strings, but for one between two words.
fn without_spacing(value: &str) -> String {
    let (mut text, mut in_string, mut escaped, mut gap) = (String::new(), false, false, false);
    for c in value.chars() {
        if c.is_whitespace() && !in_string {
            gap = true;
            continue;
        }
        if std::mem::take(&mut gap) && c.is_alphanumeric() && text.ends_with(char::is_alphanumeric) {
            text.push(' ');
        }
        in_string ^= c == '"' && !escaped;
        escaped = c == '\\' && !escaped;
        text.push(c);
    }
    text
}

impl fmt::Display for Outcome {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.output.as_str() {
            "" => formatter.write_str(&self.headline()),
            output => write!(formatter, "{}, output {}", self.headline(), quoted(output)),
        }
    }
}

/// By kind, then by value with numbers in their natural order, then by output.
impl Ord for Outcome {
    fn cmp(&self, other: &Outcome) -> Ordering {
        let values = || match (self.value(), other.value()) {
            (Some(left), Some(right)) => natural_key(left).cmp(natural_key(right)).then_with(|| left.cmp(right)),
            (left, right) => left.cmp(&right),
        };
        self.kind.cmp(&other.kind).then_with(values).then_with(|| self.output.cmp(&other.output))
    }
}

impl PartialOrd for Outcome {
    fn partial_cmp(&self, other: &Outcome) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Each number and each other character of `text`, as a key.
fn natural_key(mut text: &str) -> impl Iterator<Item = (char, i64)> {
    std::iter::from_fn(move || {
        let first = text.chars().next()?;
        let rest = &text[first.len_utf8()..];
        let digits = if first == '-' || first.is_ascii_digit() {
            rest.bytes().take(19).take_while(u8::is_ascii_digit).count()
        } else {
            0
        };
        let number = text[..first.len_utf8() + digits].parse().ok();
        text = if number.is_some() { &rest[digits..] } else { rest };
        Some(number.map_or((first, 0), |number| ('0', number)))
    })
}

/// The outcomes that a witness may lead to. A part left out matches anything.
#[derive(Clone, Debug)]
pub(crate) struct Goal {
    outcome: Outcome,
    exact: bool,
}

impl Goal {
    pub fn exactly(outcome: Outcome) -> Goal {
        Goal { outcome, exact: true }
    }

    /// With any value if `outcome` has none, and likewise any output.
    pub fn like(outcome: Outcome) -> Goal {
        Goal { outcome, exact: false }
    }

    pub fn admits(&self, outcome: &Outcome) -> bool {
        if self.exact || self.outcome.kind != outcome.kind {
            return self.outcome == *outcome;
        }
        let has_value = self.outcome.value.is_none()
            || self.outcome.value().map(without_spacing) == outcome.value().map(without_spacing);
        has_value && (self.outcome.output.is_empty() || self.outcome.output == outcome.output)
    }

    pub fn is_divergence(&self) -> bool {
        self.outcome.kind == Kind::Diverge
    }
}

impl fmt::Display for Goal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.outcome.fmt(formatter)
    }
}
