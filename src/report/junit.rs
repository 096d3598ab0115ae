//! The results of scenarios as JUnit XML: a suite for each file, and a case for each scenario.

use super::check;
use super::plain::{markup, uncoloured};
use crate::base::clipped;
use crate::scenario::{Checked, Verdict};

const WIDTH: usize = 120;

/// An interrupted check gets one more case, in error, so that it cannot be taken for a pass.
pub(crate) fn results(results: &[Checked], was_interrupted: bool) -> String {
    let mut text = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"mfix\" {}>\n",
        totals(results, was_interrupted.into())
    );
    for suite in results.chunk_by(|one, next| one.file == next.file) {
        let file = attribute(&suite[0].file.display().to_string());
        text += &format!("  <testsuite name=\"{file}\" {}>\n", totals(suite, 0));
        text.extend(suite.iter().map(|result| case(result, &file)));
        text += "  </testsuite>\n";
    }
    if was_interrupted {
        text += &format!("  <testsuite name=\"mfix\" {}>\n", totals(&[], 1));
        text += "    <testcase name=\"the remaining scenarios\" classname=\"mfix\">";
        text += "<error message=\"interrupted\"/></testcase>\n  </testsuite>\n";
    }
    text + "</testsuites>\n"
}

/// A reader of XML turns a bare line break or tab in an attribute into a space.
fn attribute(text: &str) -> String {
    markup(text).replace('\n', "&#10;").replace('\t', "&#9;")
}

fn totals(results: &[Checked], more_errors: usize) -> String {
    let (_, failures, errors) = check::tally(results);
    let (tests, errors) = (results.len() + more_errors, errors + more_errors);
    let time = results.iter().map(|result| result.time).sum::<std::time::Duration>().as_secs_f64();
    format!(r#"tests="{tests}" failures="{failures}" errors="{errors}" skipped="0" time="{time:.3}""#)
}

fn case(result: &Checked, file: &str) -> String {
    let name = result.name.as_deref().map_or_else(|| file.to_owned(), attribute);
    let time = result.time.as_secs_f64();
    let opening = format!(r#"    <testcase name="{name}" classname="{file}" file="{file}" time="{time:.3}""#);
    let (element, kind, message, details) = match &result.verdict {
        Verdict::Passed => return opening + "/>\n",
        Verdict::Invalid(error) => ("error", error.kind(), error.message().to_owned(), error.render(false)),
        Verdict::Failed(failure) => {
            let details = uncoloured(|| check::failure(failure, WIDTH));
            // Every failure starts with a line for what was expected and one for what was found.
            let lines = details.lines().take(2).filter_map(|line| line.split_once(' '));
            let summary: Vec<String> = lines.map(|(word, rest)| format!("{word} {}", rest.trim_start())).collect();
            ("failure", "mismatch", summary.join("; "), details)
        }
    };
    let (kind, message, details) = (attribute(kind), attribute(&clipped(&message, 500)), markup(&details));
    format!(
        "{opening}>\n      <{element} type=\"{kind}\" message=\"{message}\">{details}</{element}>\n    </testcase>\n"
    )
}
