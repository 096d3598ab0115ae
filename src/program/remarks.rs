//! Sentences that point from a run of the core term back to the source that it came from.

use itertools::Itertools;

use super::{Program, elaborate};
use crate::base::{Span, clipped};
use crate::engine::{Cause, Failure, Variant};
use crate::explore::{Incident, Kind, Outcome, Premature, Trace};
use crate::lang::{Checking, Executable, Language, Purpose};
use crate::term::Trap;

impl Program {
    fn place(&self, span: Span) -> String {
        let (line, column) = self.source.position(span.start);
        format!("{}:{line}:{column}", self.source.name)
    }

    /// A program in the metalanguage is its own core term, and needs no remarks.
    fn is_elaborated(&self) -> bool {
        self.language != Language::Mml
    }

    pub(super) fn point_to_reads(&self, reads: &[Premature]) -> Vec<String> {
        let remark = |Premature { variable, definition, mention }: &Premature| {
            let (line, _) = self.source.position(definition.start);
            let place = self.place(mention.unwrap_or(*definition));
            // Without a mention, the variable of a `delay` is one that the translation made up.
            let (subject, binder) = match (self.elaborated.core.is_delay(*definition), mention) {
                (true, None) => ("a delayed term".to_owned(), "`delay`"),
                (true, Some(_)) => (format!("`{variable}`"), "`delay`"),
                (false, _) => (format!("`{variable}`"), "recursive definition"),
            };
            format!("{place}: {subject} is needed before its {binder}, on line {line}, has finished")
        };
        reads.iter().filter(|_| self.is_elaborated()).map(remark).unique().collect()
    }

    pub(crate) fn explain_incidents<'a>(&self, incidents: impl Iterator<Item = &'a Incident>) -> Vec<String> {
        let Executable::Core(core) = &self.elaborated.core else { return Vec::new() };
        incidents.filter_map(|incident| core.marks.explain(incident, &self.source)).unique().collect()
    }

    pub(super) fn with_remarks(&self, mut trace: Trace) -> Trace {
        let origins = trace.origins.iter().filter(|_| self.is_elaborated());
        let made =
            origins.map(|(name, span)| format!("{}: the definition for which M.1 makes {name}", self.place(*span)));
        trace.remarks.extend(made.chain(self.point_to_reads(trace.premature.as_slice())));
        trace.remarks.extend(self.explain_incidents(trace.incident.iter()));
        trace
            .remarks
            .extend(self.explain_failure(trace.ending.as_ref().map_or(&[], std::slice::from_ref), &self.variant()));
        trace
    }

    /// Where and why a Scheme or ML program fails. It has one run, which is made again with its expressions marked.
    pub(crate) fn explain_failure(&self, outcomes: &[Outcome], variant: &Variant) -> Option<String> {
        let kind = outcomes.iter().map(|outcome| &outcome.kind).exactly_one().ok()?;
        matches!(kind, Kind::Wrong | Kind::Trap | Kind::Answer(_)).then_some(())?;
        let checking = if self.options.untyped { Checking::Untyped } else { Checking::Runnable };
        matches!(self.language, Language::Scheme | Language::Ml).then_some(())?;
        let marked =
            elaborate(&self.source, self.language, &self.options, checking, Purpose::Diagnose, &mut Vec::new());
        let Executable::Core(core) = marked.ok()?.core else { return None };
        let Failure { place, cause } = core.machine(variant).failure(&mut self.meter())?;
        // An answer may also come from a recursion variant.
        let is_exception = matches!(kind.name(), "fail" | "trap");
        let reason = match (cause, self.language) {
            (Cause::Told(message), Language::Scheme) if *kind != Kind::Wrong => format!("raises the error: {message}"),
            (Cause::Told(reason), Language::Scheme) => format!("goes wrong: {reason}"),
            (Cause::Raised(Some(exception)), Language::Ml) if is_exception => {
                format!("raises {exception}, which nothing catches")
            }
            (Cause::Raised(_), _) => format!("ends the run in {}", kind.name()),
            (Cause::Trap(Trap::DivisionByZero), _) => "divides by zero".to_owned(),
            (Cause::Trap(Trap::Overflow), _) => "overflows".to_owned(),
            (Cause::Trap(Trap::NoMatch), Language::Scheme) => "has a result that is not an integer".to_owned(),
            (Cause::Trap(Trap::NoMatch), _) => "matches no pattern".to_owned(),
            (Cause::Told(_) | Cause::Wrong | Cause::Trap(Trap::Aborted), _) => {
                "uses a value of the wrong type".to_owned()
            }
        };
        let reason = clipped(&reason, 400).replace(char::is_control, " ");
        Some(match place {
            Some(span) => {
                let words = self
                    .source
                    .text
                    .get(span.start..span.end)
                    .unwrap_or_default()
                    .split_whitespace()
                    .take(40)
                    .join(" ");
                format!("{}: `{}` {reason}", self.place(span), clipped(&words, 60))
            }
            None => format!("{}: the program {reason}", self.source.name),
        })
    }
}
