//! An explorer for value recursion: what a recursive definition means when its right-hand side has effects.
//!
//! Load a [`Program`] under some [`Options`], then [`run`](Program::run) it, [`trace`](Program::trace) one run or
//! [`compare`](Program::compare) the meanings of recursion; [`prove`] or [`refute`] a law; or [`check`] scenario files. Work that
//! is cut short gives a [`StopReason`], and a scenario that fails gives a [`Failure`].
//!
//! ```
//! use mfix::{Options, Program};
//!
//! let program = Program::parse("do n <- ret 1 or ret 2; ret (n * 10)", &Options::default())?;
//! assert_eq!(program.inferred_type(), Some("M Int"));
//! let found = program.run();
//! assert!(found.is_complete());
//! assert_eq!(found.outcomes()[1].value(), Some("20"));
//! # Ok::<(), mfix::Error>(())
//! ```

#![forbid(unsafe_code)]
#![warn(missing_docs)]

/// The examples on the manual's page about the library run as doc tests.
#[cfg(doctest)]
#[doc = include_str!("../notes/library.md")]
struct Manual;

mod api;
mod base;
mod cli;
mod effect;
mod engine;
mod explore;
mod lang;
mod law;
mod program;
mod prover;
mod repl;
mod report;
mod scenario;
mod syntax;
mod term;
mod terminal;
mod types;

pub use api::{Failure, Step, StopReason, Trace};
pub use base::Error;
#[doc(hidden)]
pub use cli::main;
pub use engine::Recursion;
pub use explore::{Bottoms, Exploration, Outcome};
pub use lang::Language;
pub use lang::ml::Polymorphism;
pub use lang::scheme::InternalDefinitions;
pub use law::{Counterexample, Judgement, Refutation, Side, prove, refute};
pub use program::{Comparison, Options, Program, Row};
pub use scenario::{Checked, check};
