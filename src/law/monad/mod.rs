//! The laws of `MonadFix`, for an instance in a Haskell file.
//!
//! Terms for a law's variables are drawn at random (`draw`), and the two sides are compared as partial values
//! (`observe`). A difference is made small (`search`), written as a program for GHC, and run again from that text
//! (`witness`).

mod catalogue;
mod draw;
mod observe;
mod search;
mod terms;
mod witness;

pub(crate) use catalogue::{MonadLaw, NAMED};
pub(crate) use search::{Finding, TESTS, TESTS_IN_TABLE, test_law};
pub(crate) use witness::Witness;
