//! The `.mix` calculus.

use super::{Checking, Elaborated};
use crate::base::{Fault, Refusal};

pub(crate) fn elaborate(_: &str, _: Checking) -> Result<Elaborated, Refusal> {
    Err(Fault::Usage.error("`.mix` programs cannot be read yet").into())
}
