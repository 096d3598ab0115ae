//! What the analysis finds out about one expression.

use super::modes::{Phrase, Uses};

/// Whether the size of a value is known before it is computed.
#[derive(Clone, Copy)]
pub(super) struct Size {
    /// The expression that gives the value.
    pub origin: Phrase,
    /// If the size is known, the depth in the scope of the outermost `let` that shows it.
    pub known_from: Option<usize>,
}

/// The depth of a size that rests on no variable.
pub(super) const ALWAYS_KNOWN: Option<usize> = Some(usize::MAX);

impl Size {
    /// OCaml follows only the `let`s inside the right-hand side, which starts at this depth.
    pub fn is_static(&self, depth: usize) -> bool {
        self.known_from.is_some_and(|from| from >= depth)
    }
}

pub(super) struct Summary<'a> {
    pub uses: Uses<'a>,
    pub size: Size,
}
