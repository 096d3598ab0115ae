//! A loaded program, and the questions that can be asked of it.

mod compare;
mod first_difference;
mod graph;
mod options;
#[cfg(test)]
mod properties;
#[cfg(test)]
mod random;
mod remarks;
mod safety;

use std::path::Path;

use itertools::Itertools;

pub use compare::{Comparison, Row};
pub(crate) use first_difference::{DifferingStep, Event, FirstDifference, MOST_SILENT_STEPS};
pub(crate) use graph::{Arrow, ArrowStep, DrawingOptions, DrawnGraph, Truncation, Vertex};
pub use options::Options;
pub(crate) use options::{StepView, StoredCounterexample, parse_choice, parse_count, parse_seconds};
pub(crate) use safety::{Finding, Observation, Safety};

use crate::base::{Diagnostic, Error, Fault, Limits, Meter, Refusal, Source};
use crate::engine::Variant;
use crate::explore::{Exploration, Goal, Stepper, Trace, TraceOptions, Witness, find_witness};
use crate::lang::{Checking, Elaborated, Executable, Language, Purpose, haskell, lb, mix, ml, mml, nubox, rec, scheme};

/// A program that has been parsed and checked.
///
/// ```
/// let program = mfix::Program::parse("Mfix x. spawn x (ret 1)", &mfix::Options::default())?;
/// let found: Vec<String> = program.run().outcomes().iter().map(|outcome| outcome.to_string()).collect();
/// assert_eq!(found, ["done 1", "err"]);
/// # Ok::<(), mfix::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) source: Source,
    pub(crate) options: Options,
    pub(crate) language: Language,
    pub(crate) elaborated: Elaborated,
    pub(crate) warnings: Vec<Error>,
    /// The translation that is stepped in the source view.
    pub(crate) narrated: Option<Executable>,
}

impl Program {
    /// Loads a program from text, which is in the metalanguage unless the options say otherwise.
    pub fn parse(text: &str, options: &Options) -> Result<Program, Error> {
        Program::load(Source::new("<program>", text), options, Checking::Runnable)
    }

    /// Loads a program from a file, whose extension picks the language unless the options do.
    pub fn open(path: impl AsRef<Path>, options: &Options) -> Result<Program, Error> {
        Program::load(Source::open(path.as_ref())?, options, Checking::Runnable)
    }

    pub(crate) fn load(source: Source, options: &Options, checking: Checking) -> Result<Program, Error> {
        Program::try_load(&source, options, checking).map_err(|refusal| refusal.locate(&source))
    }

    pub(crate) fn try_load(source: &Source, options: &Options, checking: Checking) -> Result<Program, Refusal> {
        let language = options.language.unwrap_or_else(|| Language::of_file(&source.name));
        // The types of a Haskell program choose its instances.
        let checking = if options.untyped && language != Language::Haskell { Checking::Untyped } else { checking };
        if options.polymorphism.is_some() && language != Language::Ml {
            let message =
                format!("`polymorphism` is a setting for ML, and this program is read as {}", language.name());
            let help = "an ML program is a `.ml` file, or has its `language` set to `ml`".to_owned();
            return Err(Fault::Usage.error(message).help(help).into());
        }
        let mut warnings = Vec::new();
        let elaborated = elaborate(source, language, options, checking, Purpose::Run, &mut warnings)?;
        Ok(Program { source: source.clone(), options: options.clone(), language, elaborated, warnings, narrated: None })
    }

    /// The program translated for another purpose. It has loaded once, so that fails only at a limit of size.
    fn translated(&self, purpose: Purpose) -> Option<Executable> {
        let checking = if self.options.untyped && self.language != Language::Haskell {
            Checking::Untyped
        } else {
            Checking::Runnable
        };
        Some(elaborate(&self.source, self.language, &self.options, checking, purpose, &mut Vec::new()).ok()?.core)
    }

    /// The same program, with its single steps in this view.
    pub(crate) fn in_view(&self, view: StepView) -> Program {
        let narrated = (view == StepView::Source && self.language.is_translated())
            .then(|| self.narrated.clone().or_else(|| self.translated(Purpose::Narrate)));
        Program { narrated: narrated.flatten(), ..self.clone() }
    }

    pub(crate) fn is_narrated(&self) -> bool {
        self.narrated.is_some()
    }

    /// The inferred type; `None` if the program was not type checked.
    pub fn inferred_type(&self) -> Option<&str> {
        self.elaborated.ty.as_deref()
    }

    /// Finds every outcome, within the limits of the options.
    pub fn run(&self) -> Exploration {
        self.run_under(&self.variant())
    }

    pub(crate) fn variant(&self) -> Variant {
        let chosen = self.options.recursion.clone().filter(|_| self.language != Language::Haskell);
        chosen.unwrap_or(self.language.default_recursion())
    }

    pub(crate) fn meter(&self) -> Meter {
        Meter::new(self.options.limits.for_run(), self.options.monitor.clone())
    }

    pub(crate) fn run_under(&self, variant: &Variant) -> Exploration {
        self.run_within(variant, self.options.limits.for_run().steps)
    }

    fn run_within(&self, variant: &Variant, steps: u64) -> Exploration {
        let mut meter = Meter::new(Limits { steps, ..self.options.limits.for_run() }, self.options.monitor.clone());
        let (found, premature, incidents) = self.elaborated.core.explore(variant, self.options.reductions, &mut meter);
        let failure = self.explain_failure(&found.outcomes, variant);
        let incidents =
            incidents.iter().filter(|incident| found.outcomes.iter().any(|outcome| outcome.kind == incident.kind));
        let (sentence, refusal) = failure.map(|failure| (failure.sentence, failure.refusal)).unzip();
        let remarks =
            self.point_to_reads(&premature).into_iter().chain(sentence).chain(self.explain_incidents(incidents));
        Exploration { remarks: remarks.collect(), refusal: refusal.flatten(), ..found }
    }

    /// The kinds of outcome that the program's effects add to the engine's.
    pub(crate) fn answers(&self) -> Vec<String> {
        self.elaborated.core.answers()
    }

    pub(crate) fn stepper(&self) -> Box<dyn Stepper> {
        self.narrated.as_ref().unwrap_or(&self.elaborated.core).stepper(&self.variant())
    }

    /// One run, in which threads take turns.
    pub(crate) fn trace_with(&self, options: TraceOptions) -> Trace {
        self.with_remarks(Trace::record(&mut *self.stepper(), None, options, &mut self.meter()))
    }

    /// A shortest run to an outcome, or why there is none.
    pub(crate) fn trace_to(&self, goal: &Goal, options: TraceOptions) -> Result<Trace, Witness> {
        let mut stepper = self.stepper();
        let start = stepper.start();
        match find_witness(&mut *stepper, &start, goal, &mut self.meter()) {
            Witness::Found { choices, is_shortest } => Ok(Trace {
                is_shortest: Some(is_shortest),
                ..self.with_remarks(Trace::record(&mut *self.stepper(), Some(&choices), options, &mut self.meter()))
            }),
            other => Err(other),
        }
    }
}

fn elaborate(
    source: &Source,
    language: Language,
    options: &Options,
    checking: Checking,
    purpose: Purpose,
    warnings: &mut Vec<Error>,
) -> Result<Elaborated, Refusal> {
    let (text, mut in_text) = (&source.text, Vec::new());
    let mut elaborated = match language {
        Language::Mml => mml::elaborate(text, options.calculus()?, checking, &mut in_text)
            .map_err(|error| error.explained_by(&in_text))?,
        Language::Scheme => scheme::elaborate(text, options.internal_definitions, options.input.as_deref(), purpose)?,
        Language::Rec => rec::elaborate(text, checking, purpose)?,
        Language::Mix => mix::elaborate(text, checking, purpose)?,
        Language::Lb => lb::elaborate(text, checking, purpose)?,
        Language::Nubox => nubox::elaborate(text, checking)?,
        Language::Haskell => haskell::elaborate(source, checking, options.segmentation, purpose, &mut in_text)?,
        Language::Ml => ml::elaborate(text, checking, options.polymorphism.unwrap_or_default(), purpose)?,
    };
    if let Executable::Core(core) = &mut elaborated.core {
        if let Some(file) = options.variant_file().filter(|_| !matches!(language, Language::Mml | Language::Haskell)) {
            core.calculus.add_variants(&[file])?;
        }
        warnings.append(&mut core.calculus.warnings);
        // Those of a library have no place in the text.
        let placed = core.refusals.iter().filter(|refusal| refusal.span.end > 0);
        let refusals = placed.unique_by(|refusal| &refusal.message).cloned();
        in_text.extend(refusals.sorted_by_key(|refusal| refusal.span.start).map(|refusal| {
            let help = refusal.help.clone().unwrap_or("this is an error only if a run reaches it".to_owned());
            Diagnostic { fault: Fault::Warning, ..refusal }.help(help)
        }));
    }
    warnings.extend(source.locate_first(in_text));
    Ok(elaborated)
}
