//! The public views of results. They are types of their own, so that the ones inside the crate stay free to change.

mod failure;
mod stop_reason;
mod trace;

pub use failure::Failure;
pub use stop_reason::StopReason;
pub use trace::{Step, Trace};

/// The columns that a displayed report is filled to, since a library has no terminal to ask.
const WIDTH: usize = 100;
