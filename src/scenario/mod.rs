//! Scenario files: programs and laws with their expected results.

mod check;
mod read;
mod write;

pub use check::{Checked, check};
pub(crate) use check::{Failure, Mismatch, Verdict, check_each};
pub(crate) use write::{Draft, check_vacant, save};
