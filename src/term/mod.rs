//! Core terms: their storage, substitution, simplification, and display as values.

mod arena;
mod collect;
mod constants;
mod matching;
mod node;
mod operator;
mod rename;
mod resolve;
mod show;
mod simplify;
mod substitute;

pub(crate) use arena::Arena;
pub(crate) use constants::{Head, MAX_ARITY, Notation, RET, Site, Sort};
pub(crate) use node::{Shape, Tag, Term};
pub(crate) use operator::Operator;
pub(crate) use rename::Renaming;
pub(crate) use resolve::Resolution;
pub(crate) use simplify::{Holes, NoHoles, Simplifier, Stop, Trap};
