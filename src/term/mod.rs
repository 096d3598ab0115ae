//! Core terms: their storage, substitution, simplification, and display as values.

mod arena;
mod arithmetic;
mod collect;
mod constants;
mod matching;
mod node;
mod operator;
mod packed;
mod rename;
mod resolve;
mod show;
mod simplify;
mod stop;
mod substitute;

pub(crate) use arena::Arena;
pub(crate) use constants::{Head, MAX_ARITY, Notation, RET, Site, Sort};
pub(crate) use node::{Abs, Call, Frame, Node, Origin, Variable, VariableKind};
pub(crate) use operator::Operator;
pub(crate) use packed::Term;
use packed::{Shape, Tag};
pub(crate) use rename::Renaming;
pub(crate) use resolve::Resolution;
pub(crate) use simplify::{Hooks, NoHooks, Simplifier};
pub(crate) use stop::{Stop, Trap};
