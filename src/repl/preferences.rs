//! The values that `:set` changes, beside the options of a program.

use crate::explore::ViewOptions;
use crate::lang::Language;
use crate::program::{Options, StepView};

/// The settings that only the stepper has.
#[derive(Clone)]
pub(super) struct Preferences {
    pub simplify: bool,
    pub view: StepView,
    pub size: usize,
    pub run_length: usize,
}

impl Default for Preferences {
    fn default() -> Preferences {
        Preferences { simplify: false, view: StepView::default(), size: ViewOptions::BRIEF.size, run_length: 10_000 }
    }
}

impl Preferences {
    /// Simplification steps are those of the core.
    pub fn step_view(&self) -> StepView {
        if self.simplify { StepView::Core } else { self.view }
    }
}

/// The options without those that their language would refuse. A setting outlives a change of language.
pub(super) fn applicable(options: &Options) -> Options {
    let polymorphism = options.polymorphism.filter(|_| options.language == Some(Language::Ml));
    Options { polymorphism, ..options.clone() }
}
