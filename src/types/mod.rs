//! Types: unification, the declared names, and Hindley-Milner inference for the metalanguage.

mod display;
mod infer;
mod signature;
mod unify;

pub(crate) use display::TypeNames;
pub(crate) use infer::Inference;
pub(crate) use signature::{Signature, TypeVariables};
pub(crate) use unify::{Checkpoint, Class, Form, Mismatch, Ty, TypeConstructor, Types};
