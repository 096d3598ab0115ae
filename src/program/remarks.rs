//! Sentences that point from a run of the core term back to the source that it came from.

use itertools::Itertools;

use super::Program;
use crate::base::Span;
use crate::explore::{Premature, Trace};
use crate::lang::Language;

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

    pub(super) fn with_remarks(&self, mut trace: Trace) -> Trace {
        let origins = trace.origins.iter().filter(|_| self.is_elaborated());
        let made =
            origins.map(|(name, span)| format!("{}: the definition for which M.1 makes {name}", self.place(*span)));
        trace.remarks.extend(made.chain(self.point_to_reads(trace.premature.as_slice())));
        trace
    }
}
