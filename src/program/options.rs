//! The settings under which a program is loaded and run.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use itertools::Itertools;

use crate::base::{ChosenLimits, Error, Monitor, Source, clipped, did_you_mean};
use crate::effect::{Calculus, Effects, ModuleFile};
use crate::engine::{Recursion, Variant};
use crate::explore::Bottoms;
use crate::lang::Language;
use crate::lang::haskell::Segmentation;
use crate::lang::ml::Polymorphism;
use crate::lang::scheme::InternalDefinitions;

/// Settings for loading and running. The defaults are those of the command line.
///
/// ```
/// use mfix::{Options, Program, Recursion};
///
/// let options = Options::default().effects(["state"])?.recursion(Recursion::Lazy);
/// let found = Program::parse("Mfix x. do x; ret 1", &options)?.run();
/// assert_eq!(found.outcomes()[0].value(), Some("1"));
/// # Ok::<(), mfix::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) language: Option<Language>,
    pub(crate) effects: Option<Effects>,
    pub(crate) recursion: Option<Variant>,
    pub(crate) polymorphism: Option<Polymorphism>,
    pub(crate) internal_definitions: Option<InternalDefinitions>,
    /// What a Scheme program reads from the console. With none, a run that tries to is refused.
    pub(crate) input: Option<String>,
    pub(crate) segmentation: Segmentation,
    pub(crate) untyped: bool,
    pub(crate) reductions: bool,
    pub(crate) limits: ChosenLimits,
    pub(crate) bottoms: Bottoms,
    /// The declarations that a law may use.
    pub(crate) load: Option<Arc<Source>>,
    /// Counterexamples to try before the shipped ones.
    pub(crate) stored: Vec<StoredCounterexample>,
    pub(crate) seed: u64,
    /// Whether a counterexample is made small, which is wasted on one that nobody will see.
    pub(crate) shrinks: bool,
    pub(crate) tests: Option<u64>,
    pub(crate) monitor: Option<Arc<Monitor>>,
}

/// In whose terms the steps of a translated program are shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum StepView {
    #[default]
    Source,
    Core,
}

impl StepView {
    pub const ALL: [StepView; 2] = [StepView::Source, StepView::Core];

    pub fn name(self) -> &'static str {
        ["source", "core"][self as usize]
    }
}

/// Terms for the variables of some law, and a context with `HOLE`.
#[derive(Clone, Debug)]
pub(crate) struct StoredCounterexample {
    pub terms: Vec<String>,
    pub context: String,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            language: None,
            effects: None,
            recursion: None,
            polymorphism: None,
            internal_definitions: None,
            input: None,
            segmentation: Segmentation::default(),
            untyped: false,
            reductions: true,
            limits: ChosenLimits::default(),
            bottoms: Bottoms::default(),
            load: None,
            stored: Vec::new(),
            seed: 0,
            shrinks: true,
            tests: None,
            monitor: None,
        }
    }
}

impl Options {
    /// Reads programs as this language, whatever their extension.
    pub fn language(self, language: Language) -> Options {
        Options { language: Some(language), ..self }
    }

    /// Uses only these effect modules, each a shipped module's name or the path of a rule file.
    pub fn effects<S: AsRef<str>>(self, modules: impl IntoIterator<Item = S>) -> Result<Options, Error> {
        Ok(Options { effects: Some(Effects::find(modules, Path::new(""))?), ..self })
    }

    /// Gives `Mfix` this meaning. [`Recursion::Custom`] changes nothing, since it needs a file.
    pub fn recursion(self, recursion: Recursion) -> Options {
        let chosen = (recursion != Recursion::Custom).then_some(Variant::BuiltIn(recursion));
        Options { recursion: chosen.or(self.recursion), ..self }
    }

    /// Gives `Mfix` the meaning in a rule file that has the key `recursion`: one at this path, or a shipped one.
    ///
    /// ```
    /// let options = mfix::Options::default().recursion_file("blocking")?;
    /// let found = mfix::Program::parse("Mfix x. spawn x (ret 1)", &options)?.run();
    /// assert_eq!(found.outcomes().len(), 1);
    /// # Ok::<(), mfix::Error>(())
    /// ```
    pub fn recursion_file(self, path: impl AsRef<Path>) -> Result<Options, Error> {
        Ok(Options { recursion: Some(Variant::find(&path.as_ref().to_string_lossy(), Path::new(""))?), ..self })
    }

    /// Lets a law use the `data` and `def`s of this file in the metalanguage.
    pub fn load(self, path: impl AsRef<Path>) -> Result<Options, Error> {
        Ok(Options { load: Some(Source::open(path.as_ref())?.into()), ..self })
    }

    /// Says whether a law may tell `err`, `diverge` and `trap` apart.
    pub fn bottoms(self, bottoms: Bottoms) -> Options {
        Options { bottoms, ..self }
    }

    /// Types and runs the `let`s of an ML program in this way. A program in another language is then refused.
    pub fn polymorphism(self, polymorphism: Polymorphism) -> Options {
        Options { polymorphism: Some(polymorphism), ..self }
    }

    /// Gives the definitions in a body of a Scheme program this meaning, whatever its dialect. Other languages have none.
    pub fn internal_definitions(self, meaning: InternalDefinitions) -> Options {
        Options { internal_definitions: Some(meaning), ..self }
    }

    /// Skips the type checker, so that a run may end in `wrong`.
    pub fn untyped(self) -> Options {
        Options { untyped: true, ..self }
    }

    /// Limits the computation and simplification steps of one exploration, over all its runs.
    pub fn max_steps(mut self, steps: u64) -> Options {
        self.limits.steps = Some(steps);
        self
    }

    /// Limits the configurations that one exploration stores.
    pub fn max_states(mut self, states: u64) -> Options {
        self.limits.states = Some(states);
        self
    }

    /// Limits the time of one exploration, or of one search for a counterexample.
    pub fn timeout(mut self, time: Duration) -> Options {
        self.limits.time = Some(time);
        self
    }

    /// Seeds the search for a counterexample. The same seed gives the same result on any machine.
    pub fn seed(self, seed: u64) -> Options {
        Options { seed, ..self }
    }

    /// Sets how many tests a law must pass to be called unrefuted.
    pub fn tests(self, tests: u64) -> Options {
        Options { tests: Some(tests), ..self }
    }

    pub(crate) fn variant_file(&self) -> Option<&ModuleFile> {
        self.recursion.as_ref().and_then(Variant::file)
    }

    /// The metalanguage with the chosen effects and recursion variant.
    pub(crate) fn calculus(&self) -> Result<Calculus, Error> {
        let effects = self.effects.clone().map_or_else(Effects::shipped, Ok)?;
        let mut calculus = Calculus::new(&effects, self.variant_file().as_slice())?;
        calculus.hint_at_missing_modules()?;
        Ok(calculus)
    }

    pub(crate) fn has_default_limits(&self) -> bool {
        self.limits == ChosenLimits::default()
    }

    pub(crate) fn is_interrupted(&self) -> bool {
        self.monitor.as_ref().is_some_and(|monitor| monitor.interrupted.load(std::sync::atomic::Ordering::Relaxed))
    }
}

/// The one of `choices` that is called `text`.
pub(crate) fn parse_choice<T: Copy>(text: &str, choices: &[T], name: fn(T) -> &'static str) -> Result<T, String> {
    let names = || choices.iter().map(|&choice| name(choice));
    choices.iter().copied().find(|&choice| name(choice) == text).ok_or_else(|| {
        let near = did_you_mean(text, names()).map(|help| format!("; {help}")).unwrap_or_default();
        format!("`{}` is not one of {}{near}", clipped(text, 40), names().join(", "))
    })
}

/// A whole number, which may be written `1000000`, `1,000,000`, `1_000_000` or `1e6`.
pub(crate) fn parse_count(text: &str) -> Result<u64, String> {
    let mut groups = text.split([',', '_']);
    let is_grouped = groups.next().is_some_and(|first| !first.is_empty()) && groups.all(|group| group.len() == 3);
    let digits = text.replace([',', '_'], "");
    let scientific = || {
        let (mantissa, exponent) = digits.split_once(['e', 'E'])?;
        mantissa.parse::<u64>().ok()?.checked_mul(10_u64.checked_pow(exponent.parse().ok()?)?)
    };
    digits
        .parse()
        .ok()
        .or_else(scientific)
        .filter(|_| is_grouped)
        .ok_or_else(|| format!("`{}` is not a whole number", clipped(text, 40)))
}

pub(crate) fn parse_seconds(text: &str) -> Result<Duration, String> {
    let seconds = text
        .parse::<f64>()
        .ok()
        .filter(|&seconds| seconds > 0.0)
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or_else(|| format!("`{}` is not a positive number of seconds", clipped(text, 40)))
}
