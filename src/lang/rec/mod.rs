//! The `.rec` calculus.

use super::{Checking, Elaborated};
use crate::base::{Fault, Refusal};

pub(crate) fn elaborate(_: &str, _: Checking) -> Result<Elaborated, Refusal> {
    Err(Fault::Usage.error("`.rec` programs cannot be read yet").into())
}
