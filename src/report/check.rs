//! The results of scenarios.

use super::style::Stylize;
use super::{indented, outcomes, trace};
use crate::scenario::{Checked, Failure, Mismatch, Verdict};

/// The most steps shown of the trace that goes with a failure.
const TRACE_STEPS: usize = 60;

/// One line: the verdict and the scenario's name.
pub(crate) fn line(checked: &Checked) -> String {
    let verdict = match checked.verdict {
        Verdict::Passed => "ok   ".green(),
        Verdict::Failed(_) => "FAIL ".red().bold(),
        Verdict::Invalid(_) => "ERROR".red().bold(),
    };
    format!("  {verdict} {}\n", checked.name.as_deref().unwrap_or("the file cannot be used"))
}

/// What a search for a counterexample should have given, and what it gave.
fn verdicts(was_cut_short: bool, is_refuted: bool) -> String {
    let (expected, found) = match (was_cut_short, is_refuted) {
        (true, _) => ("a finished search", "a search that was cut short"),
        (false, true) => ("unrefuted", "refuted"),
        (false, false) => ("refuted", "unrefuted"),
    };
    format!("expected  {expected}\nfound     {found}\n")
}

/// Expected against found.
pub(crate) fn failure(failure: &Failure, width: usize) -> String {
    match failure {
        Failure::Law(law, result) => {
            let words = match result.search() {
                Some(search) if result.attempt.is_none() => {
                    verdicts(search.stopped.is_some(), search.counterexample.is_some())
                }
                _ => format!("expected  proved\nfound     {}\n", result.verdict()),
            };
            format!("{words}\n{}", super::law::text(law, result, width))
        }
        Failure::MonadLaw(found) => format!(
            "{}\n{}",
            verdicts(found.stopped.is_some(), found.counterexample.is_some()),
            super::monad::text(found)
        ),
        Failure::WellTyped(Some(ty)) => format!("expected  ill-typed\nfound     a program of type {ty}\n"),
        Failure::WellTyped(None) => "expected  ill-typed\nfound     a program that is not type checked\n".to_owned(),
        Failure::IllTyped(expected, error) => {
            format!("expected  {}\nfound     ill-typed\n{error}\n", outcomes::set(expected))
        }
        Failure::Outcomes(mismatch) => {
            let Mismatch { expected, found, missing, unexpected, trace } = &**mismatch;
            let mut text =
                format!("expected    {}\nfound       {}\n", outcomes::set(expected), outcomes::set(&found.outcomes));
            text.extend(found.limit.map(|limit| format!("incomplete  {}\n", limit.describe())));
            for (label, some) in [("missing", missing), ("unexpected", unexpected)] {
                let is_news = !some.is_empty() && (expected.len() > 1 || found.outcomes.len() > 1);
                text.extend(is_news.then(|| format!("{label:12}{}\n", outcomes::set(some))));
            }
            if let Some((trace, outcome)) = trace.as_ref().zip(unexpected.first()) {
                text += &format!("a run to {}:\n", outcomes::brief(outcome));
                text += &indented(&trace::text(trace, width.saturating_sub(2), TRACE_STEPS), "  ");
            }
            text
        }
    }
}

/// How many scenarios passed, failed, and could not be run.
pub(crate) fn tally(results: &[Checked]) -> (usize, usize, usize) {
    let (passed, invalid) =
        (results.iter().filter(|result| result.passed()).count(), results.iter().filter_map(Checked::error).count());
    (passed, results.len() - passed - invalid, invalid)
}

pub(crate) fn summary(results: &[Checked]) -> String {
    let (passed, failed, invalid) = tally(results);
    let text = format!("{passed} passed, {failed} failed");
    let text = if invalid > 0 { format!("{text}, {invalid} could not be run") } else { text };
    format!("{}\n", if passed == results.len() { text.green().bold() } else { text.red().bold() })
}
