//! A counterexample, checked again from its text by the ordinary front end and explorer.

use std::time::Duration;

use super::Law;
use crate::base::{ChosenLimits, Limits, Parse, Source};
use crate::explore::{Goal, Outcome, Trace, TraceOptions};
use crate::lang::{Checking, Language, mml};
use crate::program::{Options, Program};
use crate::syntax::{ONE_LINE, Parser, print};

/// What stands for the law in the text of a context.
pub(super) const HOLE: &str = "HOLE";

/// Terms for the free variables of a law, and a context in which its two sides then differ.
#[derive(Clone, Debug)]
pub struct Counterexample {
    pub(crate) instance: Vec<(String, String)>,
    pub(crate) context: String,
    pub(crate) sides: [Side; 2],
    pub(crate) is_stored: bool,
}

/// One side of a counterexample: a closed, well-typed program and all its outcomes.
#[derive(Clone, Debug)]
pub struct Side {
    pub(crate) program: String,
    pub(crate) outcomes: Vec<Outcome>,
    /// A shortest run to an outcome that the other side lacks, if this side has one.
    pub(crate) trace: Option<Trace>,
}

impl Side {
    /// The text of the program.
    pub fn program(&self) -> &str {
        &self.program
    }

    /// Every outcome of the program.
    pub fn outcomes(&self) -> &[Outcome] {
        &self.outcomes
    }
}

impl Counterexample {
    /// Each free variable and its term, which may mention variables that the context binds.
    pub fn instance(&self) -> impl Iterator<Item = (&str, &str)> {
        self.instance.iter().map(|(variable, term)| (variable.as_str(), term.as_str()))
    }

    /// A term with `HOLE` where the sides of the law go.
    pub fn context(&self) -> &str {
        &self.context
    }

    /// Whether it was not found by this search, but taken from the stored counterexamples and run again.
    pub fn is_stored(&self) -> bool {
        self.is_stored
    }

    /// The context around the left side.
    pub fn left(&self) -> &Side {
        &self.sides[0]
    }

    /// The context around the right side.
    pub fn right(&self) -> &Side {
        &self.sides[1]
    }

    /// `None` unless both programs parse, type, finish, and differ. `needed` are the limits under which they did.
    pub(super) fn confirm(law: &Law, context: String, terms: Vec<String>, needed: Limits) -> Option<Counterexample> {
        let instance: Vec<(String, String)> = law.variables.iter().map(|(name, _)| name.clone()).zip(terms).collect();
        // No clock unless the user set one, so that the verdict is the same on any machine.
        let limits = ChosenLimits {
            steps: Some(needed.steps.saturating_mul(2).max(500_000)),
            states: Some(needed.states.saturating_mul(2).max(20_000)),
            time: law.options.limits.time.map(|time| time.max(Duration::from_secs(1))).or(Some(Duration::MAX)),
            megabytes: None,
        };
        let run = |side: usize| {
            let program = program(law, side, &context.replace(HOLE, &law.instantiate(side, &instance)), limits)?;
            Some(program.run()).filter(|found| found.is_complete()).map(|found| (program, found.outcomes))
        };
        let (left, right, bottoms) = (run(0)?, run(1)?, law.options.bottoms);
        let side = |(program, outcomes): &(Program, Vec<Outcome>), others: &[Outcome]| {
            let telling = outcomes.iter().find(|outcome| !bottoms.is_among(outcome, others)).or(outcomes.first());
            let trace = telling
                .and_then(|outcome| program.trace_to(&Goal::exactly(outcome.clone()), TraceOptions::default()).ok());
            Side { program: program.source.text.clone(), outcomes: outcomes.clone(), trace }
        };
        (!bottoms.agree(&left.1, &right.1)).then(|| Counterexample {
            sides: [side(&left, &right.1), side(&right, &left.1)],
            instance,
            context,
            is_stored: false,
        })
    }
}

/// The whole program around `term`, without needless brackets, under the variant of one side.
fn program(law: &Law, side: usize, term: &str, limits: ChosenLimits) -> Option<Program> {
    let tidied = Parser::new(term, &law.calculus.scope.infix).and_then(|parser| parser.whole(Parser::term)).ok()?;
    let source = Source::new("<program>", law.declarations.program(&print(&tidied, ONE_LINE)));
    let elaborated = mml::elaborate(&source.text, law.calculus.clone(), Checking::Runnable, &mut Vec::new()).ok()?;
    let options = Options { recursion: Some(law.variants[side].clone()), limits, ..law.options.clone() };
    Some(Program { source, options, language: Language::Mml, elaborated, warnings: Vec::new(), narrated: None })
}
