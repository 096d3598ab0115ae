//! How much an expression needs of each free variable, after Reynaud, Scherer and Yallop, "A practical mode system for
//! recursive definitions" (POPL 2021).
//!
//! ```text
//! fun () -> x + 1           Delay         x is not needed yet
//! 1 :: x                    Guard         its address is enough
//! let y = x in y            Return        it is the result
//! g (fun () -> x)           Dereference   g may call its argument
//! ```

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use crate::base::Span;
use crate::lang::ml::ast::Name;

/// A piece of the source, and what to call it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Phrase {
    pub what: &'static str,
    pub span: Span,
}

/// From the least demanding. The paper's Ignore is the mode of a variable that has no use.
#[derive(Clone, Copy, Debug)]
pub(super) enum Mode {
    Delay,
    Guard,
    Return,
    /// With what reads the value.
    Dereference(Phrase),
}

impl Mode {
    pub fn rank(self) -> usize {
        match self {
            Mode::Delay => 0,
            Mode::Guard => 1,
            Mode::Return => 2,
            Mode::Dereference(_) => 3,
        }
    }

    pub fn name(self) -> &'static str {
        ["Delay", "Guard", "Return", "Dereference"][self.rank()]
    }

    /// The more demanding of the two.
    pub fn join(self, other: Mode) -> Mode {
        if other.rank() > self.rank() { other } else { self }
    }

    /// The mode of a use at `inner`, in an expression that is itself used at `self`.
    fn around(self, inner: Mode) -> Mode {
        match (self, inner) {
            // The nearer reader explains more.
            (Mode::Dereference(_), Mode::Dereference(_)) => inner,
            (Mode::Dereference(_) | Mode::Delay, _) | (Mode::Guard, Mode::Return) => self,
            (Mode::Guard | Mode::Return, _) => inner,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Use {
    pub mode: Mode,
    pub mention: Span,
}

impl Use {
    /// The more demanding use is the greater, and of two like ones the earlier.
    pub fn rank(&self) -> impl Ord + use<> {
        (self.mode.rank(), Reverse(self.mention.start))
    }
}

/// The most demanding use of each variable, by its number.
#[derive(Default)]
pub(super) struct Uses(FxHashMap<usize, Use>);

/// Stands for any variable that something unreadable may mention.
pub(super) const UNREADABLE: usize = usize::MAX;

impl Uses {
    pub fn of(variable: usize, mode: Mode, mention: Span) -> Uses {
        Uses(FxHashMap::from_iter([(variable, Use { mode, mention })]))
    }

    pub fn get(&self, variable: usize) -> Option<Use> {
        self.0.get(&variable).copied()
    }

    /// Takes out some variables, at their binder, and gives the mode at which they use the value that they name. That
    /// value is computed even if they are never used.
    pub fn release<'a>(&mut self, variables: impl IntoIterator<Item = &'a Name>) -> Mode {
        variables
            .into_iter()
            .filter_map(|name| self.0.remove(&name.id()))
            .map(|found| found.mode)
            .fold(Mode::Guard, Mode::join)
    }

    pub fn under(mut self, outer: Mode) -> Uses {
        if !matches!(outer, Mode::Return) {
            self.0.values_mut().for_each(|found| found.mode = outer.around(found.mode));
        }
        self
    }

    pub fn join(self, other: Uses) -> Uses {
        let (mut larger, smaller) = if self.0.len() < other.0.len() { (other, self) } else { (self, other) };
        for (name, found) in smaller.0 {
            let kept = larger.0.entry(name).or_insert(found);
            *kept = std::cmp::max_by_key(*kept, found, Use::rank);
        }
        larger
    }
}
