//! One program under every variant: each meaning of recursion, and for ML each kind of polymorphism.

use std::sync::Arc;

use itertools::Itertools;

use super::first_difference::FirstDifference;
use super::{Options, Program, StepView};
use crate::base::{Error, Fault, Limit, Source};
use crate::engine::{Recursion, Variant};
use crate::explore::{Exploration, Outcome};
use crate::lang::haskell::Segmentation;
use crate::lang::ml::Polymorphism;
use crate::lang::scheme::{self, InternalDefinitions};
use crate::lang::{Checking, Language};
use crate::syntax::ONE_LINE;

/// With no limit set by the user, a variant is stopped once it has taken `STEP_FACTOR` times the steps of the
/// longest one that finished. But it is always given `LEAST_STEPS`, or if it is the program's own `LEAST_OWN_STEPS`.
const STEP_FACTOR: u64 = 100;
const LEAST_STEPS: u64 = 1_000_000;
const LEAST_OWN_STEPS: u64 = 10_000_000;

/// A kind of polymorphism, and what it makes of the program.
type Reading = (Option<Polymorphism>, Result<Arc<Program>, Error>);

/// The outcomes of a program under each variant.
#[derive(Clone, Debug)]
pub struct Comparison {
    pub(crate) rows: Vec<Row>,
    /// The row of the program's own variant, with which the others are compared.
    pub(crate) reference: usize,
    /// The row whose run the others' are compared with: the reference, or if that is ill typed one like it that is not.
    pub(crate) baseline: usize,
    /// For Scheme, the run with the other meaning of internal definitions, if that changes its outcomes.
    pub(crate) other_definitions: Option<Row>,
    language: Language,
}

/// The outcomes under one variant.
#[derive(Clone, Debug)]
pub struct Row {
    pub(crate) variant: Variant,
    pub(crate) polymorphism: Option<Polymorphism>,
    /// For Haskell, whose rows differ in this alone.
    pub(crate) segmentation: Option<Segmentation>,
    /// In the row `other_definitions`.
    pub(crate) internal_definitions: Option<InternalDefinitions>,
    /// The program as this variant types it, and what was found; or why the variant refuses it.
    pub(crate) result: Result<(Arc<Program>, Exploration), Error>,
    /// Where its run first parts from the baseline's, if their outcomes differ and the place was found.
    pub(crate) first_difference: Option<FirstDifference>,
}

impl Row {
    fn new(variant: Variant, result: Result<(Arc<Program>, Exploration), Error>) -> Row {
        Row {
            variant,
            polymorphism: None,
            segmentation: None,
            internal_definitions: None,
            result,
            first_difference: None,
        }
    }

    /// The meaning given to `Mfix`.
    pub fn recursion(&self) -> Recursion {
        self.variant.recursion()
    }

    /// The name of that meaning, which for [`Recursion::Custom`] is the name in its rule file.
    pub fn recursion_name(&self) -> &str {
        self.variant.name()
    }

    /// The kind of polymorphism, for an ML program that is type checked.
    pub fn polymorphism(&self) -> Option<Polymorphism> {
        self.polymorphism
    }

    /// What was found under it; `None` if the program is ill typed under it.
    pub fn exploration(&self) -> Option<&Exploration> {
        self.result.as_ref().ok().map(|(_, found)| found)
    }

    /// What the first column of the table says.
    pub(crate) fn name(&self) -> &str {
        let own = self.internal_definitions.map(|meaning| match meaning {
            InternalDefinitions::Letrec => "define as letrec",
            _ => "define as letrec*",
        });
        own.or(self.segmentation.map(Segmentation::name)).unwrap_or(self.recursion_name())
    }

    /// `letrec`, or `lazy with by-name`.
    pub(crate) fn label(&self) -> String {
        [self.name()].into_iter().chain(self.polymorphism.map(Polymorphism::name)).join(" with ")
    }

    pub(crate) fn outcomes(&self) -> &[Outcome] {
        self.exploration().map_or(&[], Exploration::outcomes)
    }

    pub(crate) fn limit(&self) -> Option<Limit> {
        self.exploration().and_then(|found| found.limit)
    }

    /// The program, set to run under this variant.
    pub(crate) fn program(&self) -> Option<Program> {
        let (program, _) = self.result.as_ref().ok()?;
        Some(Program {
            options: Options { recursion: Some(self.variant.clone()), ..program.options.clone() },
            ..Program::clone(program)
        })
    }

    /// Whether this row is known not to have `outcome`.
    pub(crate) fn lacks(&self, outcome: &Outcome) -> bool {
        self.exploration().is_none_or(|found| found.lacks(outcome))
    }

    /// `None` if a search was cut short before it showed a difference.
    pub(crate) fn differs_from(&self, other: &Row) -> Option<bool> {
        let exceeds = |one: &Row, other: &Row| one.outcomes().iter().any(|outcome| other.lacks(outcome));
        let differs = self.result.is_ok() != other.result.is_ok() || exceeds(self, other) || exceeds(other, self);
        (differs || (self.limit().is_none() && other.limit().is_none())).then_some(differs)
    }

    fn find_difference_from(&self, baseline: &Row, view: StepView) -> Option<FirstDifference> {
        self.differs_from(baseline).filter(|&differs| differs)?;
        let programs = [baseline.program()?, self.program()?].map(|program| program.in_view(view));
        FirstDifference::find(programs, [baseline.exploration()?, self.exploration()?])
    }

    fn has_result_of(&self, other: &Row) -> bool {
        let refusal = |row: &Row| row.result.as_ref().err().map(Error::to_string);
        self.outcomes() == other.outcomes() && self.limit() == other.limit() && refusal(self) == refusal(other)
    }
}

impl Comparison {
    /// One row for each variant.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// With the first difference of each row, in this view.
    pub(crate) fn explained(mut self, view: StepView) -> Comparison {
        let baseline = self.rows[self.baseline].clone();
        for index in 0..self.rows.len() {
            // Kinds of polymorphism that give the same run part from the baseline's at the same step.
            let (row, steps) = (&self.rows[index], |row: &Row| row.exploration().map(|found| found.steps));
            let is_alike = |other: &&Row| {
                row.polymorphism != other.polymorphism
                    && row.variant == other.variant
                    && steps(row) == steps(other)
                    && row.has_result_of(other)
            };
            self.rows[index].first_difference = match self.rows[..index].iter().find(is_alike) {
                Some(earlier) => earlier.first_difference.clone(),
                None => row.find_difference_from(&baseline, view),
            };
        }
        self.other_definitions
            .iter_mut()
            .for_each(|row| row.first_difference = row.find_difference_from(&baseline, view));
        self
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.rows.iter().all(|row| row.limit().is_none())
    }

    /// Whether the meaning of recursion plays any part in the program's language.
    pub(crate) fn has_variants(&self) -> bool {
        self.language != Language::Nubox
    }

    /// How the variants stand to the semantics in the language's paper, where the table would mislead without it.
    pub(crate) fn note(&self) -> Option<&'static str> {
        match self.language {
            Language::Mix | Language::Lb => Some(
                "only `lazy` is the paper's semantics; the others give the `let rec` of its target another meaning",
            ),
            Language::Nubox => Some("the recursion variants play no part in `.nubox`, so there is nothing to compare"),
            Language::Haskell => {
                Some("unsegmented, an `mdo` is one knot, like a `rec`; `mfix segments` shows where GHC cuts it")
            }
            Language::Mml | Language::Scheme | Language::Ml | Language::Rec => None,
        }
    }

    /// The rows in blocks with one result. A block has a list of rows for each of its kinds of polymorphism, all with
    /// the same meanings of recursion. Without polymorphism, each row is a block; without variants, the reference is
    /// the only one.
    pub(crate) fn blocks(&self) -> Vec<Vec<Vec<&Row>>> {
        if !self.has_variants() {
            return vec![vec![vec![&self.rows[self.reference]]]];
        }
        let mut groups: Vec<Vec<&Row>> = Vec::new();
        for row in &self.rows {
            let fits = |first: &Row| {
                row.polymorphism.is_some_and(|own| first.polymorphism == Some(own)) && first.has_result_of(row)
            };
            match groups.iter_mut().find(|group| fits(group[0])) {
                Some(group) => group.push(row),
                None => groups.push(vec![row]),
            }
        }
        let mut blocks: Vec<Vec<Vec<&Row>>> = Vec::new();
        for group in groups {
            let recursions = |group: &[&Row]| group.iter().map(|row| row.recursion()).collect_vec();
            let fits = |first: &[&Row]| recursions(first) == recursions(&group) && first[0].has_result_of(group[0]);
            match blocks.iter_mut().find(|block| fits(&block[0])) {
                Some(block) => block.push(group),
                None => blocks.push(vec![group]),
            }
        }
        blocks.extend(self.other_definitions.iter().map(|row| vec![vec![row]]));
        blocks
    }

    /// The row that stands for a block: the baseline if it is there, or else the one most like it.
    pub(crate) fn representative<'a>(&self, block: &[Vec<&'a Row>]) -> &'a Row {
        let own = &self.rows[self.baseline];
        let distance = |row: &&Row| (row.polymorphism != own.polymorphism, row.variant != own.variant);
        block.iter().flatten().copied().min_by_key(distance).unwrap_or(block[0][0])
    }
}

impl Program {
    /// Runs the program under every built-in recursion variant and any that the options name, and if it is in ML under every kind of polymorphism.
    /// A Haskell program is run with its `mdo` blocks cut into segments, and then without.
    ///
    /// Unless the options set a limit, a variant that takes far more steps than those that finished is cut short.
    ///
    /// ```
    /// let program = mfix::Program::parse("Mfix x. do x; ret 1", &mfix::Options::default().max_steps(1000))?;
    /// for row in program.compare().rows() {
    ///     if row.recursion() == mfix::Recursion::Lazy {
    ///         assert_eq!(row.exploration().unwrap().outcomes()[0].kind(), "done");
    ///     }
    /// }
    /// # Ok::<(), mfix::Error>(())
    /// ```
    pub fn compare(&self) -> Comparison {
        self.compare_with(self.options.polymorphism.unwrap_or_default())
    }

    /// Loads a program that is to be compared. In ML it need only be well typed under some kind of polymorphism.
    pub(crate) fn load_for_comparison(source: &Source, options: &Options) -> Result<Program, Error> {
        let is_ml = options.language.unwrap_or_else(|| Language::of_file(&source.name)) == Language::Ml;
        Program::try_load(source, options, Checking::Runnable).or_else(|refusal| match &refusal {
            super::Refusal::Text(diagnostic) if is_ml && diagnostic.fault == Fault::Type => {
                let lenient = options.clone().polymorphism(Polymorphism::ByValue);
                Program::try_load(source, &lenient, Checking::Runnable).map_err(|_| refusal.locate(source))
            }
            _ => Err(refusal.locate(source)),
        })
    }

    /// `own` is the polymorphism of the reference, under which the program may be ill typed.
    pub(crate) fn compare_with(&self, own: Polymorphism) -> Comparison {
        if self.language == Language::Haskell {
            return self.compare_segmentations();
        }
        let readings = self.readings();
        let own_reading = readings.iter().position(|(kind, _)| *kind == Some(own)).unwrap_or(0);
        // Readings that give the same core term are run once.
        let text = |program: &Arc<Program>| (readings.len() > 1).then(|| program.elaborated.core.text(ONE_LINE));
        let texts = readings.iter().map(|(_, program)| program.as_ref().ok().map(text)).collect_vec();
        let first_alike = |reading: usize| texts.iter().position(|text| *text == texts[reading]).unwrap_or(reading);
        let typed = [own_reading].into_iter().chain(0..readings.len()).find(|&reading| readings[reading].1.is_ok());
        // A user's variant comes after the built-in ones.
        let variants = Recursion::BUILT_IN.map(Variant::BuiltIn).into_iter();
        let variants = variants.chain(self.options.variant_file().cloned().map(Variant::File)).collect_vec();
        let own_variant = variants.iter().position(|variant| *variant == self.variant()).unwrap_or(0);
        let own_run = (first_alike(typed.unwrap_or(0)), own_variant);
        // Without variants, every row is given the program's own run, which is the first.
        let runs = (0..readings.len())
            .map(first_alike)
            .cartesian_product(0..variants.len())
            .filter(|&run| self.language.has_variants() || run == own_run)
            .unique()
            .sorted_by_key(|&run| run != own_run)
            .filter_map(|run| Some((run, &**readings[run.0].1.as_ref().ok()?)))
            .collect_vec();
        let found = self
            .explore_all(&runs.iter().map(|&(run, program)| (program, &variants[run.1], run == own_run)).collect_vec());
        let mut rows = Vec::new();
        for ((reading, (polymorphism, program)), recursion) in
            readings.iter().enumerate().cartesian_product(0..variants.len())
        {
            let run = runs.iter().position(|&(run, _)| run == (first_alike(reading), recursion)).unwrap_or(0);
            let result = program.clone().map(|program| (program, found[run].clone()));
            rows.push(Row { polymorphism: *polymorphism, ..Row::new(variants[recursion].clone(), result) });
        }
        let index = |reading: usize, recursion: usize| reading * variants.len() + recursion;
        let (reference, baseline) = (index(own_reading, own_variant), index(typed.unwrap_or(0), own_variant));
        let other_definitions = self.with_other_definitions(&rows[reference]);
        Comparison { rows, reference, baseline, other_definitions, language: self.language }
    }

    fn with_other_definitions(&self, own: &Row) -> Option<Row> {
        (self.language == Language::Scheme).then_some(())?;
        let other = self.options.internal_definitions.unwrap_or(scheme::dialects_own(&self.source.text)).other();
        let options = self.options.clone().internal_definitions(other);
        let program = Program::load(self.source.clone(), &options, Checking::Runnable).ok()?;
        (program.elaborated.core.text(ONE_LINE) != self.elaborated.core.text(ONE_LINE)).then_some(())?;
        let steps = own.exploration()?.steps.saturating_mul(STEP_FACTOR).max(LEAST_STEPS);
        let found = program.run_within(&own.variant, steps.min(options.limits.for_run().steps));
        let row =
            Row { internal_definitions: Some(other), ..Row::new(own.variant.clone(), Ok((program.into(), found))) };
        (row.differs_from(own) == Some(true)).then_some(row)
    }

    fn compare_segmentations(&self) -> Comparison {
        let options = Options { segmentation: Segmentation::Unsegmented, ..self.options.clone() };
        let (variant, other) = (self.variant(), Program::load(self.source.clone(), &options, Checking::Runnable));
        let runs = [(self, &variant, true)].into_iter().chain(other.iter().map(|other| (other, &variant, false)));
        let mut found = self.explore_all(&runs.collect_vec()).into_iter();
        let mut rows = Vec::<Row>::new();
        for (segmentation, program) in [(Segmentation::Segmented, Ok(self.clone())), (Segmentation::Unsegmented, other)]
        {
            let Some(result) = program.map(|program| Some((program.into(), found.next()?))).transpose() else {
                continue;
            };
            rows.push(Row { segmentation: Some(segmentation), ..Row::new(variant.clone(), result) });
        }
        Comparison { rows, reference: 0, baseline: 0, other_definitions: None, language: self.language }
    }

    /// The program under each kind of polymorphism, or just itself if that means nothing for it.
    fn readings(&self) -> Vec<Reading> {
        if self.language != Language::Ml || self.options.untyped {
            return vec![(None, Ok(self.clone().into()))];
        }
        let load =
            |kind| Program::load(self.source.clone(), &self.options.clone().polymorphism(kind), Checking::Runnable);
        Polymorphism::ALL.into_iter().map(|kind| (Some(kind), load(kind).map(Arc::new))).collect()
    }

    /// Explores each program under its recursion. The flag marks the user's own variant.
    fn explore_all(&self, runs: &[(&Program, &Variant, bool)]) -> Vec<Exploration> {
        let most = self.options.limits.for_run().steps;
        let first = if self.options.has_default_limits() { LEAST_STEPS } else { most };
        let mut found = runs.iter().map(|&(program, recursion, _)| program.run_within(recursion, first)).collect_vec();
        for (index, &(program, recursion, is_own)) in runs.iter().enumerate() {
            let longest = found.iter().filter(|found| found.is_complete()).map(|found| found.steps).max();
            let least = if is_own { LEAST_OWN_STEPS } else { LEAST_STEPS };
            let steps = longest.map_or(most, |longest| longest.saturating_mul(STEP_FACTOR).max(least).min(most));
            if found[index].limit == Some(Limit::Steps(first)) && steps > first && !self.options.is_interrupted() {
                found[index] = program.run_within(recursion, steps);
            }
        }
        found
    }
}
