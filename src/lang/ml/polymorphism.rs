//! The three ways to type and run a `let`.

/// Which `let`s of an ML program are generalised, and when their right-hand sides are run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Polymorphism {
    /// OCaml's rule: every `let` is run once, and is generalised only as far as that is safe.
    #[default]
    ValueRestriction,
    /// Every `let` is run once and generalised. This is unsound, so a run may end in `wrong`.
    ByValue,
    /// Leroy's rule: every `let` is generalised, and one whose type is polymorphic is run again at each use.
    ByName,
}

impl Polymorphism {
    pub(crate) const ALL: [Polymorphism; 3] =
        [Polymorphism::ValueRestriction, Polymorphism::ByValue, Polymorphism::ByName];

    /// The name that the command line and scenario files use.
    pub fn name(self) -> &'static str {
        ["value-restriction", "by-value", "by-name"][self as usize]
    }
}
