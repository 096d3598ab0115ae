//! The effects and the primitives that a Haskell program runs on.

use super::check::Checker;
use super::marks::Marks;
use super::modules::Modules;
use crate::base::Error;
use crate::effect::Calculus;
use crate::lang::runtime::Runtime;
use crate::term::Arena;

/// A checker for `modules`, and the calculus whose arena it has taken.
pub(super) fn start(modules: Modules, marks: Option<Marks>) -> Result<(Checker, Calculus), Error> {
    let mut calculus =
        Runtime::new(&["mvar"], &[include_str!("io.yaml")], include_str!("library.mml"))?.into_calculus();
    let arena = std::mem::replace(&mut calculus.arena, Arena::new());
    Ok((Checker::new(modules, arena, calculus.scope.constants.clone(), marks), calculus))
}
