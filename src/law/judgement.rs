//! Settling a law: a proof if the prover finds one, and otherwise a search for a counterexample.

use super::{Counterexample, Law, Refutation, search};
use crate::base::Error;
use crate::program::Options;
use crate::prover::{Attempt, Claim, attempt};

/// What is known of a law. It is proved, refuted, or else *open*, which says nothing either way.
#[derive(Clone, Debug)]
pub struct Judgement {
    /// `None` if the prover was not asked.
    pub(crate) attempt: Option<Attempt>,
    /// `None` if the law was proved, or no tests were wanted.
    pub(crate) search: Option<Refutation>,
}

/// Tries to prove a law, which is a name from the catalogue or an equation `term = term`. If that fails, it searches
/// as [`refute`](crate::refute) does, unless [`Options::tests`] is 0.
///
/// ```
/// let with_state = mfix::Options::default().effects(["state", "exceptions"])?;
/// assert!(mfix::prove("left-shrinking", &with_state)?.is_proved());
///
/// let found = mfix::prove("do a; b = do b; a", &with_state)?;
/// assert!(found.counterexample().is_some());
/// # Ok::<(), mfix::Error>(())
/// ```
pub fn prove(law: &str, options: &Options) -> Result<Judgement, Error> {
    Ok(Judgement::reach(&Law::load(law, options)?))
}

impl Law {
    /// With `explains`, a failure says which fact about the effects is to blame.
    pub fn try_to_prove(&self, explains: bool) -> Attempt {
        let claim = Claim {
            calculus: &self.calculus,
            functions: self.functions,
            variables: self.variables.iter().map(|(name, _)| name.as_str()).collect(),
            is_computation: self.is_computation,
            meanings: self.meanings(),
            bottoms: self.options.bottoms,
            time: self.options.limits.time,
            monitor: self.options.monitor.clone(),
        };
        attempt(&claim, explains)
    }
}

impl Judgement {
    pub(crate) fn reach(law: &Law) -> Judgement {
        let attempt = law.try_to_prove(true);
        let is_searched = !attempt.is_proved() && law.options.tests != Some(0);
        let steered = || Law { suspects: attempt.suspects.clone(), ..law.clone() };
        Judgement {
            search: is_searched.then(|| search(&steered(), rayon::current_num_threads())),
            attempt: Some(attempt),
        }
    }

    pub(crate) fn of_search(search: Refutation) -> Judgement {
        Judgement { attempt: None, search: Some(search) }
    }

    /// Whether a proof was found, and has been checked.
    pub fn is_proved(&self) -> bool {
        self.attempt.as_ref().is_some_and(Attempt::is_proved)
    }

    /// The counterexample, if the law was refuted.
    pub fn counterexample(&self) -> Option<&Counterexample> {
        self.search.as_ref()?.counterexample()
    }

    /// Why there is no proof, as a sentence.
    pub fn reason(&self) -> Option<String> {
        let attempt = self.attempt.as_ref()?;
        Some([attempt.obstacle.clone()?].iter().chain(&attempt.facts).cloned().collect::<Vec<String>>().join("; "))
    }

    /// The number of positions in the proof. It is 0 without one, and if the two sides are identical.
    pub fn positions(&self) -> usize {
        self.attempt.as_ref().filter(|attempt| attempt.is_proved()).map_or(0, |attempt| attempt.positions.len())
    }

    /// The search for a counterexample, if there was one.
    pub fn search(&self) -> Option<&Refutation> {
        self.search.as_ref()
    }

    /// So little could be tested that to call the law unrefuted would mislead.
    pub(crate) fn is_untested(&self) -> bool {
        self.search.as_ref().is_some_and(Refutation::is_vacuous)
    }

    pub(crate) fn verdict(&self) -> &'static str {
        match (&self.attempt, self.counterexample()) {
            (_, Some(_)) => "refuted",
            (Some(attempt), None) if attempt.is_proved() => "proved",
            (Some(_), None) => "open",
            (None, None) if self.is_untested() => "untested",
            (None, None) => "unrefuted",
        }
    }
}
