//! Refuting laws: a random search for terms and a context that tell the two sides of an equation apart.

mod counterexample;
mod draw;
mod equation;
mod partial_test;
mod plan;
mod probes;
mod render;
mod search;
mod shrink;
mod table;
mod tester;
mod vocabulary;
mod weights;

pub use counterexample::{Counterexample, Side};
pub(crate) use equation::{Law, catalogue};
pub(crate) use search::search;
pub use search::{Refutation, refute};
pub(crate) use table::{Cell, LawTable};
