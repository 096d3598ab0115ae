//! A subset of R5RS Scheme.

use super::Elaborated;
use crate::base::{Fault, Refusal};

pub(crate) fn elaborate(_: &str) -> Result<Elaborated, Refusal> {
    Err(Fault::Usage.error("Scheme programs cannot be read yet").into())
}
