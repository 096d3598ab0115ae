//! What the analysis finds out about one expression.

use super::modes::{Phrase, Uses};

/// Whether the size of a value is known before it is computed.
#[derive(Clone, Copy)]
pub(super) struct Size {
    /// The expression that gives the value.
    pub origin: Phrase,
    /// If the size is known, the number of the outermost variable that shows it.
    pub known_from: Option<usize>,
}

/// That of a size that rests on no variable.
pub(super) const ALWAYS_KNOWN: Option<usize> = Some(usize::MAX);

impl Size {
    /// OCaml follows only the `let`s inside the right-hand side, whose variables come after `last`.
    pub fn is_static(&self, last: usize) -> bool {
        self.known_from.is_some_and(|from| from > last)
    }
}

pub(super) struct Summary {
    pub uses: Uses,
    pub size: Size,
}
