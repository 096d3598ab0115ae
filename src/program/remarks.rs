//! Sentences that point from a run of the core term back to the source that it came from.

use itertools::Itertools;

use super::Program;
use crate::base::{Diagnostic, Error, Fault, Span, clipped};
use crate::engine::{Cause, Failure, Variant};
use crate::explore::{Incident, Kind, Outcome, Premature, Role, SourceEvent, Trace};
use crate::lang::{Executable, Language, Purpose};
use crate::term::Trap;

/// Why a run fails.
pub(crate) struct Explanation {
    place: Option<Span>,
    /// What happens there.
    reason: String,
    /// Both of those, for a person.
    pub sentence: String,
    /// If the cause is something that mfix lacks.
    pub refusal: Option<Error>,
}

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

    pub(crate) fn with_remarks(&self, mut trace: Trace) -> Trace {
        let origins = trace.origins.iter().filter(|_| self.is_elaborated() && !self.is_narrated());
        let made =
            origins.map(|(name, span)| format!("{}: the definition for which M.1 makes {name}", self.place(*span)));
        trace.remarks.extend(made.chain(self.point_to_reads(trace.premature.as_slice())));
        trace.remarks.extend(self.explain_incidents(trace.incident.iter()));
        let failure = self.explain_failure(trace.ending.as_ref().map_or(&[], std::slice::from_ref), &self.variant());
        if let Some((event, outcome)) =
            trace.steps.last_mut().and_then(|step| step.event.as_mut()).zip(trace.ending.as_ref().ok())
        {
            self.describe_ending(outcome, trace.premature.as_ref(), event);
        }
        trace.remarks.extend(failure.map(|failure| failure.sentence));
        Trace { source: self.is_narrated().then(|| self.source.clone()), ..trace }
    }

    /// Makes `event`, which ends a run in `outcome`, say where and why. `read` is the last that came too soon.
    pub(crate) fn describe_ending(&self, outcome: &Outcome, read: Option<&Premature>, event: &mut SourceEvent) {
        if let Some(failure) = self.explain_failure(std::slice::from_ref(outcome), &self.variant()) {
            (event.place, event.text) = (failure.place, failure.reason);
        }
        let Some(read) = read.filter(|_| outcome.kind == Kind::Err) else { return };
        event.text = format!("needs {}, which has no value yet", read.variable);
        (event.role, event.subject) = (Role::Read, read.variable.clone());
        event.place = Some(read.mention.unwrap_or(read.definition));
        // The paper of `.rec` has a rule for forcing a term inside itself.
        event.paper_rule = self.elaborated.core.is_delay(read.definition).then_some("77");
    }

    /// Where and why a Scheme or ML program fails. It has one run, which is made again with its expressions marked.
    pub(crate) fn explain_failure(&self, outcomes: &[Outcome], variant: &Variant) -> Option<Explanation> {
        let kind = outcomes.iter().map(|outcome| &outcome.kind).exactly_one().ok()?;
        matches!(kind, Kind::Wrong | Kind::Trap | Kind::Answer(_)).then_some(())?;
        matches!(self.language, Language::Scheme | Language::Ml).then_some(())?;
        let Executable::Core(core) = self.translated(Purpose::Diagnose)? else { return None };
        let Failure { place, cause } = core.machine(variant).failure(&mut self.meter())?;
        // An answer may also come from a recursion variant.
        let is_exception = matches!(kind.name(), "fail" | "trap");
        let reason = match (cause, self.language) {
            (Cause::Refusal(number), _) => {
                let refusal = core.refusals.get(number)?.clone();
                let span = place.filter(|_| refusal.span.end == 0).unwrap_or(refusal.span);
                return Some(self.refused(Diagnostic { span, ..refusal }));
            }
            (Cause::Lacks(what), _) => {
                let message = format!("this needs {what}, which mfix lacks");
                return Some(self.refused(Fault::Unsupported.at(place.unwrap_or_default(), message)));
            }
            (Cause::Told(message), Language::Scheme) if *kind != Kind::Wrong && *kind != Kind::Trap => {
                format!("raises the error: {message}")
            }
            (Cause::Told(reason), Language::Scheme) => format!("goes wrong: {reason}"),
            (Cause::Raised(Some(exception)), Language::Ml) if is_exception => {
                format!("raises {exception}, which nothing catches")
            }
            (Cause::Raised(_), _) => format!("ends the run in {}", kind.name()),
            (Cause::Trap(Trap::DivisionByZero), _) => "divides by zero".to_owned(),
            (Cause::Trap(Trap::Overflow), _) => "overflows".to_owned(),
            (Cause::Trap(Trap::NoMatch), _) => "matches no pattern".to_owned(),
            (Cause::Told(_) | Cause::Wrong | Cause::Trap(Trap::Aborted), _) => {
                "uses a value of the wrong type".to_owned()
            }
        };
        let reason = clipped(&reason, 400).replace(char::is_control, " ");
        let sentence = match place {
            Some(span) => {
                let words = self.source.text.get(span.start..span.end).unwrap_or_default().split_whitespace();
                format!("{}: `{}` {reason}", self.place(span), clipped(&words.take(40).join(" "), 60))
            }
            None => format!("{}: the program {reason}", self.source.name),
        };
        Some(Explanation { place, reason, sentence, refusal: None })
    }

    fn refused(&self, refusal: Diagnostic) -> Explanation {
        let (place, reason) = (refusal.span, format!("stops: {}", refusal.message));
        let sentence = format!("{}: {}", self.place(place), refusal.message);
        Explanation { place: Some(place), reason, sentence, refusal: Some(self.source.locate(refusal)) }
    }
}
