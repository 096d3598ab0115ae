//! One program under every recursion variant.

use super::Program;
use crate::engine::Recursion;
use crate::explore::{Exploration, Outcome};

/// The outcomes of a program under each variant.
#[derive(Clone, Debug)]
pub struct Comparison {
    pub(crate) rows: Vec<Row>,
    /// The row of the program's own variant, with which the others are compared.
    pub(crate) reference: usize,
}

/// The outcomes under one variant.
#[derive(Clone, Debug)]
pub struct Row {
    pub(crate) recursion: Recursion,
    pub(crate) exploration: Exploration,
}

impl Row {
    /// The meaning given to `Mfix`.
    pub fn recursion(&self) -> Recursion {
        self.recursion
    }

    /// What was found under it.
    pub fn exploration(&self) -> Option<&Exploration> {
        Some(&self.exploration)
    }

    /// Whether this row is known not to have `outcome`.
    pub(crate) fn lacks(&self, outcome: &Outcome) -> bool {
        self.exploration.is_complete() && self.exploration.outcomes.binary_search(outcome).is_err()
    }

    /// `None` if a search was cut short before it showed a difference.
    pub(crate) fn differs_from(&self, other: &Row) -> Option<bool> {
        let exceeds = |one: &Row, other: &Row| one.exploration.outcomes.iter().any(|outcome| other.lacks(outcome));
        let differs = exceeds(self, other) || exceeds(other, self);
        (differs || (self.exploration.is_complete() && other.exploration.is_complete())).then_some(differs)
    }
}

impl Comparison {
    /// One row for each variant.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.rows.iter().all(|row| row.exploration.is_complete())
    }
}

impl Program {
    /// Runs the program under every recursion variant.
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
        let rows = Recursion::ALL.map(|recursion| Row { recursion, exploration: self.run_under(recursion) });
        Comparison { rows: rows.into(), reference: self.recursion() as usize }
    }
}
