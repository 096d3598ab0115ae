//! The core of OCaml, with Leroy's polymorphism by name.

use super::{Checking, Elaborated};
use crate::base::{Fault, Refusal};

pub(crate) fn elaborate(_: &str, _: Checking) -> Result<Elaborated, Refusal> {
    Err(Fault::Usage.error("ML programs cannot be read yet").into())
}
