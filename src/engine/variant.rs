//! How a meaning of `Mfix x. e` is named and chosen. `recursion.rs` has the rules of each.

use std::path::Path;

use itertools::Itertools;

use crate::base::{Error, Fault, clipped, did_you_mean};
use crate::effect::{Calculus, ModuleFile};
use crate::term::Term;

/// What `Mfix x. e` means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Recursion {
    /// Moggi and Sabry: when `e` returns `v`, `x` becomes `fix x. ret v` everywhere. Running it sooner is `err`.
    #[default]
    Mfix,
    /// Scheme: `x` reads a cell, which every return from `e` overwrites. Reading it while empty is `err`.
    Letrec,
    /// Like GHC's `fixIO`, and OCaml: `x` returns a placeholder for the value. Only forcing that too soon is `err`.
    Lazy,
    /// `fix x. e`: the effects happen again at each use of `x`.
    Unfold,
    /// What a rule file says. It is chosen by `Options::recursion_file`.
    Custom,
}

impl Recursion {
    pub(crate) const BUILT_IN: [Recursion; 4] =
        [Recursion::Mfix, Recursion::Letrec, Recursion::Lazy, Recursion::Unfold];

    /// The name that the command line and scenario files use. `Custom` is `custom`, and they use its file's path.
    pub fn name(self) -> &'static str {
        ["mfix", "letrec", "lazy", "unfold", "custom"][self as usize]
    }
}

/// A meaning as the user chose it.
#[derive(Clone, Debug)]
pub(crate) enum Variant {
    BuiltIn(Recursion),
    /// A rule file with the key `recursion`.
    File(ModuleFile),
}

/// A meaning as the machine needs it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    Mfix,
    Letrec,
    Lazy,
    Unfold,
    /// `Mfix x. e` is this operation of a module, applied to `\x. e`.
    Operation(Term),
}

impl Default for Variant {
    fn default() -> Variant {
        Variant::BuiltIn(Recursion::default())
    }
}

impl PartialEq for Variant {
    fn eq(&self, other: &Variant) -> bool {
        self.request() == other.request()
    }
}

impl Variant {
    /// The variants that need no path.
    pub fn known_names() -> impl Iterator<Item = &'static str> {
        Recursion::BUILT_IN.into_iter().map(Recursion::name).chain(ModuleFile::shipped_variants())
    }

    /// The variant of this name, or else the rule file at this path from `folder`.
    pub fn find(request: &str, folder: &Path) -> Result<Variant, Error> {
        if let Some(recursion) = Recursion::BUILT_IN.into_iter().find(|recursion| recursion.name() == request) {
            return Ok(Variant::BuiltIn(recursion));
        } else if !Variant::known_names().contains(request) && !ModuleFile::is_path(request, folder) {
            let message = format!("`{}` is not one of {}", clipped(request, 40), Variant::known_names().join(", "));
            let help = did_you_mean(request, Variant::known_names());
            return Err(Fault::Usage
                .error(message)
                .help(help.unwrap_or("a variant of your own is a rule file's path".to_owned())));
        }
        let file = ModuleFile::find(request, folder)?;
        file.check_is_variant().map(|()| Variant::File(file))
    }

    pub fn file(&self) -> Option<&ModuleFile> {
        if let Variant::File(file) = self { Some(file) } else { None }
    }

    pub fn recursion(&self) -> Recursion {
        if let Variant::BuiltIn(recursion) = self { *recursion } else { Recursion::Custom }
    }

    /// How to ask for it again.
    pub fn request(&self) -> &str {
        self.file().map_or(self.recursion().name(), |file| &file.request)
    }

    /// What reports call it. A file that has the name of a built-in variant goes by its path.
    pub fn name(&self) -> &str {
        let is_free = |name: &&str| Recursion::BUILT_IN.iter().all(|recursion| recursion.name() != *name);
        self.file().and_then(ModuleFile::name).filter(is_free).unwrap_or(self.request())
    }

    /// `calculus` must have loaded the variant's file.
    pub fn meaning(&self, calculus: &Calculus) -> Meaning {
        let module = calculus.modules.iter().find(|module| self.file().is_some_and(|file| module.file.is(file)));
        debug_assert_eq!(module.is_some(), self.file().is_some());
        match (module.and_then(|module| module.recursion), self.recursion()) {
            (Some(operation), _) => Meaning::Operation(operation),
            (None, Recursion::Mfix | Recursion::Custom) => Meaning::Mfix,
            (None, Recursion::Letrec) => Meaning::Letrec,
            (None, Recursion::Lazy) => Meaning::Lazy,
            (None, Recursion::Unfold) => Meaning::Unfold,
        }
    }
}
