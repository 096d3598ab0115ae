//! Type inference with classes, which also turns a program into its untyped form, `ir`.
//!
//! It works on demand. A declaration is checked when something that is being checked mentions it, and a method of an
//! instance when both the instance and the method have been mentioned. So most of the library costs nothing, and a
//! declaration that mfix cannot read does no harm until it is needed.

mod bindings;
mod classes;
mod data;
mod derive;
mod display;
mod expressions;
mod fixity;
mod globals;
mod instances;
mod patterns;
mod solve;
mod state;
mod types;

pub(super) use state::{Checked, Checker, Fresh};
