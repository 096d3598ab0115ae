//! Haskell, with type classes, lazy evaluation, `mdo` and `rec`. `notes/haskell.md` says how much of it.
//!
//! ```text
//! text - preprocess, lexer, parser, segments - ast - modules, check - ir - translate, matching - core term
//! ```

mod ast;
mod check;
mod ir;
mod lexer;
mod library;
mod marks;
mod matching;
mod mentions;
mod modules;
mod monad;
mod parser;
mod preprocess;
mod program;
mod runtime;
mod segments;
mod shapes;
mod translate;
mod unit;

pub(crate) use ast::prefix_form;
pub(crate) use marks::Marks;
pub(crate) use monad::Monad;
pub(crate) use program::{blocks, elaborate};
pub(crate) use segments::{Block, Segmentation};
pub(crate) use shapes::{Constructor, Function, Shape, Specimen};
