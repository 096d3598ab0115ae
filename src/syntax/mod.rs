//! The metalanguage as text: parsing, printing, and the passage to and from core terms.
//!
//! Rule files, laws and traces are written in it too, which is why it lies below the effects and the engine.

mod ast;
pub(crate) mod haskell;
mod lexer;
mod lower;
mod parser;
mod printer;
mod readback;

pub(crate) use ast::{Data, Definition, Expr, Kind, Program, Statement, Type, TypeKind};
pub(crate) use lexer::is_plain_name;
pub(crate) use lower::{Hint, Lowering, Scope};
pub(crate) use parser::Parser;
pub(crate) use printer::{ONE_LINE, print};
pub(crate) use readback::Readback;
