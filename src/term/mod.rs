//! Core terms: their storage, substitution, simplification, and display as values.

mod arena;
mod arithmetic;
mod collect;
mod constants;
mod hooks;
mod matching;
mod node;
mod numbers;
mod numerals;
mod opaque;
mod operator;
mod packed;
mod reflection;
mod rename;
mod resolve;
mod scalar;
mod show;
mod simplify;
mod stop;
mod substitute;
mod waiting;

pub(crate) use arena::Arena;
pub(crate) use constants::{Head, MAX_ARITY, Notation, RET, Site, Sort};
pub(crate) use hooks::{Event, Hooks, NoHooks};
pub(crate) use node::{Abs, Call, Frame, Node, Origin, Symbol, Variable, VariableKind};
pub(crate) use numerals::write_float;
pub(crate) use opaque::{Demand, Opaque};
pub(crate) use operator::Operator;
pub(crate) use packed::Term;
use packed::{Shape, Tag};
pub(crate) use rename::Renaming;
pub(crate) use resolve::Resolution;
pub(crate) use scalar::Scalar;
pub(crate) use simplify::Simplifier;
pub(crate) use stop::{Stop, Trap};
