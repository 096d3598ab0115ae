//! Configurations and the computation relation.
//!
//! The engine owns A.0 to A.2, and the rules of recursion in `recursion.rs`. Every other rule comes from an effect
//! module. A step is taken in two parts: `inspect.rs` finds the steps that a thread can take, and `fire.rs` takes one.

mod config;
mod explain;
mod failure;
mod fire;
mod forced_steps;
mod fragment;
mod inspect;
mod machine;
mod matching;
mod narration;
mod recursion;
mod runtime_rules;
mod script;
mod snapshot;
mod step;
mod stepper;
mod stretch;
mod variant;
mod view;
#[cfg(test)]
mod well_formed;

pub(crate) use failure::{Cause, Failure};
pub(crate) use fragment::{Fragment, Store, Successor};
pub(crate) use machine::{Machine, SiteProgress};
pub(crate) use script::{Note, Script, Snapshot};
pub(crate) use step::RuntimeRules;
pub use variant::Recursion;
pub(crate) use variant::{Meaning, Variant};
