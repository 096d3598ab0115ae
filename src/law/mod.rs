//! Laws, and what can be learnt of them: `judgement` asks the prover, and the rest is a random search for terms and a
//! context that tell the two sides of an equation apart.
//!
//! A test is drawn a node at a time, as the runs need it (`partial_test`, `draw`), and both sides are run on it
//! (`tester`). A `batch` of tests keeps those that reach something new (`corpus`), and builds on them (`mutate`,
//! `solve`, `expose`). A difference is run again from its text (`counterexample`), and made small (`shrink`).

mod batch;
mod corpus;
mod counterexample;
mod declarations;
mod draw;
mod equation;
mod expose;
mod judgement;
pub(crate) mod monad;
mod mutate;
mod partial_test;
mod plan;
mod probes;
#[cfg(test)]
mod properties;
mod record;
mod render;
mod search;
mod shrink;
mod solve;
mod stored;
mod table;
mod tester;
#[cfg(test)]
mod traps;
mod typing;
mod vocabulary;
mod weights;

pub use counterexample::{Counterexample, Side};
pub(crate) use equation::{Law, catalogue};
pub use judgement::{Judgement, prove};
pub(crate) use search::search;
pub use search::{Refutation, refute};
pub(crate) use stored::{read_stored, read_stored_file};
pub(crate) use table::{Cell, LawTable};
