//! Scenario files: programs and laws with their expected results.

mod check;
mod read;

pub use check::{Checked, check};
pub(crate) use check::{Failure, Mismatch, Verdict, check_each};
