//! The meanings of `Mfix x. e`.

/// What `Mfix x. e` means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Recursion {
    /// Moggi and Sabry: when `e` returns `v`, `x` becomes `fix x. ret v` everywhere. Running it sooner is `err`.
    #[default]
    Mfix,
    /// Scheme: `x` reads a cell, which every return from `e` overwrites. Reading it while empty is `err`.
    Letrec,
    /// Haskell and OCaml: `x` returns a placeholder for the value. Only forcing that too soon is `err`.
    Lazy,
    /// `fix x. e`: the effects happen again at each use of `x`.
    Unfold,
}

impl Recursion {
    pub(crate) const ALL: [Recursion; 4] = [Recursion::Mfix, Recursion::Letrec, Recursion::Lazy, Recursion::Unfold];

    /// The name that the command line and scenario files use.
    pub fn name(self) -> &'static str {
        ["mfix", "letrec", "lazy", "unfold"][self as usize]
    }
}
