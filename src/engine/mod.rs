//! Configurations and the computation relation.
//!
//! The engine owns A.0 to A.2, M.1, M.2 and err. Every other rule comes from an effect module.

mod config;
mod explain;
mod failure;
mod fire;
mod inspect;
mod machine;
mod matching;
mod recursion;
mod stepper;
mod stretch;
mod view;
#[cfg(test)]
mod well_formed;

pub(crate) use failure::{Cause, Failure};
pub(crate) use machine::{Machine, Reach};
pub use recursion::Recursion;
