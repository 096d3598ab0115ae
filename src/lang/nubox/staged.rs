//! A loaded program of this calculus.

use super::ast::Term;
use super::machine::Machine;
use super::printer;

/// A closed term, ready to run.
#[derive(Clone, Debug)]
pub(crate) struct Staged {
    pub(super) written: Term,
    /// With the types that were inferred for its code, which a match looks at.
    pub(super) annotated: Term,
}

impl Staged {
    /// The term with its annotations, and without abbreviations.
    pub fn text(&self, width: usize) -> String {
        printer::filled(&printer::program(&self.written), width)
    }

    pub fn machine(&self) -> Machine {
        Machine::new(self.annotated.clone())
    }
}
