//! Effect modules: reading a rule file, checking it, and compiling its rules for the engine.

mod calculus;
mod compile;
mod coverage;
mod library;
mod link;
mod module;
mod notation;
mod rule;
mod typecheck;

pub(crate) use calculus::{Calculus, Module, Operation};
pub(crate) use library::{Effects, ModuleFile};
pub(crate) use rule::{
    Action, Conclusion, Condition, ContextPattern, Holds, Layer, Locality, Pattern, Place, Rule, Rulebook,
    ThreadTemplate,
};
