//! Runs scenarios, and says how each compares with what it expects.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use walkdir::WalkDir;

use super::read::{self, ExpectedVerdict, Scenario};
use crate::base::yaml::{Document, Node};
use crate::base::{Error, Fault, Refusal};
use crate::explore::{Exploration, Goal, Outcome, Trace, TraceOptions};
use crate::lang::Checking;
use crate::lang::haskell::Monad;
use crate::law::monad::{Finding, MonadLaw, TESTS_IN_TABLE, test_law};
use crate::law::{Judgement, Law, search};
use crate::program::{Options, Program};

/// The search for a trace to show with a failure is not worth a long wait.
const WITNESS_TIME: Duration = Duration::from_secs(5);

/// The result of one scenario, or of a file that could not be read.
#[derive(Clone, Debug)]
pub struct Checked {
    pub(crate) file: PathBuf,
    pub(crate) name: Option<String>,
    pub(crate) time: Duration,
    pub(crate) verdict: Verdict,
}

#[derive(Clone, Debug)]
pub(crate) enum Verdict {
    Passed,
    Failed(Box<Failure>),
    Invalid(Error),
}

#[derive(Clone, Debug)]
pub(crate) enum Failure {
    Outcomes(Box<Mismatch>),
    Law(Box<Law>, Box<Judgement>),
    MonadLaw(Box<Finding>),
    /// It was expected to be ill typed.
    WellTyped(Option<String>),
    IllTyped(Vec<Outcome>, Error),
}

#[derive(Clone, Debug)]
pub(crate) struct Mismatch {
    pub expected: Vec<Outcome>,
    pub found: Exploration,
    pub missing: Vec<Outcome>,
    pub unexpected: Vec<Outcome>,
    /// A shortest run to the first unexpected outcome.
    pub trace: Option<Trace>,
}

impl Checked {
    /// The scenario file.
    pub fn file(&self) -> &Path {
        &self.file
    }

    /// The scenario's name; `None` if the whole file could not be read.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// Whether the result was the expected one.
    pub fn passed(&self) -> bool {
        matches!(self.verdict, Verdict::Passed)
    }

    /// What was wrong with the file or the scenario, if it could not be run.
    pub fn error(&self) -> Option<&Error> {
        if let Verdict::Invalid(error) = &self.verdict { Some(error) } else { None }
    }
}

/// Checks a scenario file, or every one under a folder. A scenario's own settings override `defaults`.
///
/// ```
/// let results = mfix::check("scenarios/paper", &mfix::Options::default());
/// assert!(results.iter().all(|result| result.passed()));
/// ```
pub fn check(path: impl AsRef<Path>, defaults: &Options) -> Vec<Checked> {
    let mut results = Vec::new();
    check_each(path.as_ref(), None, defaults, &mut |result| results.push(result));
    results
}

/// Reports each result as soon as it is known. With `filter`, checks only the scenarios whose names contain it.
pub(crate) fn check_each(path: &Path, filter: Option<&str>, defaults: &Options, report: &mut dyn FnMut(Checked)) {
    let invalid = |file: &Path, error: Error| Checked {
        file: file.to_owned(),
        name: None,
        time: Duration::ZERO,
        verdict: Verdict::Invalid(error),
    };

    let files = scenario_files(path);
    if files.is_empty() {
        report(invalid(
            path,
            Fault::Input.error(format!("there are no scenario files (.yaml) under {}", path.display())),
        ));
    }
    for file in files {
        let document = match read::open(&file, defaults) {
            // A folder of scenarios may also hold the rule files that they use.
            Ok(document) if file != path && read::is_rule_file(&document.root) => continue,
            Ok(document) => document,
            Err(error) => {
                report(invalid(&file, error));
                continue;
            }
        };
        let items = read::items(&document).map_err(|error| report(invalid(&file, error))).unwrap_or_default();
        for (item, number) in items.iter().zip(1..).take_while(|_| !defaults.is_interrupted()) {
            let name = read::peek(item, "name")
                .and_then(Node::text)
                .map_or_else(|| format!("scenario {number}"), str::to_owned);
            if filter.is_none_or(|filter| name.contains(filter)) {
                let started = Instant::now();
                let scenario = read::scenario(&document, item, file.parent().unwrap_or(Path::new("")), defaults);
                let verdict = match scenario.and_then(|scenario| judge(&document, &scenario)) {
                    Ok(None) => Verdict::Passed,
                    Ok(Some(failure)) => Verdict::Failed(Box::new(failure)),
                    Err(error) => Verdict::Invalid(error),
                };
                report(Checked { file: file.clone(), name: Some(name), time: started.elapsed(), verdict });
            }
        }
    }
}

/// A folder that cannot be listed is given as a file, so that reading it reports why.
fn scenario_files(path: &Path) -> Vec<PathBuf> {
    if !path.is_dir() {
        return vec![path.to_owned()];
    }
    let is_yaml = |file: &Path| {
        file.extension().is_some_and(|end| end.eq_ignore_ascii_case("yaml") || end.eq_ignore_ascii_case("yml"))
    };
    let is_visible =
        |entry: &walkdir::DirEntry| entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".");
    let entries = WalkDir::new(path).follow_links(true).sort_by_file_name().into_iter().filter_entry(is_visible);
    let files = entries.filter_map(|entry| match entry {
        Ok(entry) => (entry.file_type().is_file() && is_yaml(entry.path())).then(|| entry.into_path()),
        Err(error) => error
            .path()
            .filter(|path| error.loop_ancestor().is_none() && (path.is_dir() || is_yaml(path)))
            .map(Path::to_owned),
    });
    files.collect()
}

fn judge_law(document: &Document, scenario: &Scenario<'_>, node: &Node) -> Result<Option<Failure>, Error> {
    let expected = read::expected_verdict(document, scenario.expect)?;
    let expects_refuted = expected == ExpectedVerdict::Refuted;
    if let Some((source, ty)) = &scenario.monad {
        if expected == ExpectedVerdict::Proved {
            return Err(document.error(scenario.expect, "a law about a Haskell monad is tested, but never proved"));
        }
        let test = || {
            test_law(
                &Monad::load(source.clone(), *ty)?,
                MonadLaw::find(&scenario.source.text)?,
                &scenario.options,
                TESTS_IN_TABLE,
            )
        };
        let found = test().and_then(Finding::meaningful).map_err(|error| document.adopt(node, error))?;
        let passes = found.counterexample.is_some() == expects_refuted && found.stopped.is_none();
        return Ok((!passes).then(|| Failure::MonadLaw(found.into())));
    }
    let options = Options { shrinks: !expects_refuted, ..scenario.options.clone() };
    let law = Law::try_load(&scenario.source.text, &options).map_err(|refusal| match refusal {
        Refusal::Text(diagnostic) => document.within(node, diagnostic),
        Refusal::Other(error) => error,
    })?;
    if expected == ExpectedVerdict::Proved {
        let judgement = Judgement::reach(&law);
        return Ok((!judgement.is_proved()).then(|| Failure::Law(Box::new(law), Box::new(judgement))));
    }
    let result =
        search(&law, rayon::current_num_threads()).meaningful().map_err(|error| document.adopt(node, error))?;
    let passes = result.counterexample.is_some() == expects_refuted && result.stopped.is_none();
    Ok((!passes).then(|| Failure::Law(Box::new(law), Box::new(Judgement::of_search(result)))))
}

fn judge(document: &Document, scenario: &Scenario<'_>) -> Result<Option<Failure>, Error> {
    if let Some(node) = scenario.inline.filter(|_| scenario.is_law) {
        return judge_law(document, scenario, node);
    }
    let mut program = match Program::try_load(&scenario.source, &scenario.options, Checking::Runnable) {
        Ok(program) => program,
        Err(Refusal::Other(error)) => return Err(error),
        Err(Refusal::Text(diagnostic)) => {
            let is_ill_typed = diagnostic.fault == Fault::Type;
            let locate = || match scenario.inline {
                Some(node) => document.within(node, diagnostic),
                None => scenario.source.locate(diagnostic),
            };
            if !is_ill_typed {
                return Err(locate());
            }
            return Ok(
                read::expected(document, scenario.expect, None)?.map(|expected| Failure::IllTyped(expected, locate()))
            );
        }
    };
    let Some(expected) = read::expected(document, scenario.expect, Some(&program.answers()))? else {
        // An unknown name is an error only when a run reaches it, but it still makes a program ill typed.
        let has_unknown_name = program.elaborated.core.refusals().iter().any(|refusal| refusal.fault == Fault::Type);
        return Ok((!has_unknown_name).then(|| Failure::WellTyped(program.inferred_type().map(str::to_owned))));
    };
    let found = program.run();
    let (missing, unexpected) =
        (Outcome::except(&expected, &found.outcomes), Outcome::except(&found.outcomes, &expected));
    if found.is_complete() && missing.is_empty() && unexpected.is_empty() {
        return Ok(None);
    }
    program.options.limits.time = program.options.limits.for_run().time.min(Some(WITNESS_TIME));
    let trace = unexpected
        .first()
        .and_then(|outcome| program.trace_to(&Goal::exactly(outcome.clone()), TraceOptions::default()).ok());
    Ok(Some(Failure::Outcomes(Box::new(Mismatch { expected, found, missing, unexpected, trace }))))
}
