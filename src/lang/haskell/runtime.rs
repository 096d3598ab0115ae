//! The effects and the primitives that a Haskell program runs on.

use super::check::Checker;
use super::marks::Marks;
use super::modules::Modules;
use crate::base::Error;
use crate::effect::Calculus;
use crate::engine::Script;
use crate::explore::Role;
use crate::lang::runtime::Runtime;
use crate::lang::{Purpose, notation};
use crate::term::Arena;

/// What the source view says of the rules of `io.yaml` and of the engine.
const EVENTS: &[(&str, Role, &str)] = &[
    ("M.1", Role::Enter, "enters an mfix"),
    ("M.2", Role::Return, "the body of the mfix returns {}"),
    ("early-read", Role::Read, "needs the result of an mfix that has not returned, and so throws an exception"),
    ("abort", Role::Other, "throws an exception from pure code"),
    ("newIORef", Role::Other, "makes a reference that holds {}"),
    ("readIORef", Role::Read, "reads a reference: {}"),
    ("writeIORef", Role::Assign, "sets a reference to {}"),
    ("swapIORef", Role::Assign, "modifies a reference"),
    ("fork", Role::Other, "forks a thread"),
    ("newMVar", Role::Other, "makes an MVar"),
    ("takeMVar", Role::Read, "takes from an MVar: {}"),
    ("putMVar", Role::Assign, "puts into an MVar: {}"),
    ("readMVar", Role::Read, "reads an MVar: {}"),
    ("tryRead.1", Role::Read, "reads an MVar: {}"),
    ("tryRead.2", Role::Read, "finds an MVar empty"),
    ("tryTake.1", Role::Read, "takes from an MVar: {}"),
    ("tryTake.2", Role::Read, "finds an MVar empty"),
    ("tryPut.1", Role::Assign, "puts into an MVar: {}"),
    ("tryPut.2", Role::Read, "finds an MVar full"),
    ("catch.throw", Role::Other, "catches an exception"),
    ("throw.out", Role::Other, "has no handler for the exception"),
    ("uncaught", Role::Other, "ends with that exception"),
    ("err", Role::Other, "ends with that exception"),
    ("write", Role::Other, "writes"),
    ("setBuffering", Role::Other, "sets the buffering"),
];

pub(super) fn script() -> Script {
    let (notes, labels) = Default::default();
    Script { operation: None, notes, rules: EVENTS, notation: notation::haskell, labels, is_lazy: true }
}

/// A checker for `modules`, and the calculus whose arena it has taken.
pub(super) fn start(modules: Modules, marks: Option<Marks>) -> Result<(Checker, Calculus), Error> {
    let mut calculus =
        Runtime::new(&["mvar"], &[include_str!("io.yaml")], &[include_str!("library.mml")], Purpose::Run)?
            .into_calculus()?;
    let arena = std::mem::replace(&mut calculus.arena, Arena::new());
    Ok((Checker::new(modules, arena, calculus.scope.constants.clone(), marks), calculus))
}
