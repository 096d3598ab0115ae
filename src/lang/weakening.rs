//! Lets a test drop one premise of the typing rules, to show that the property tests would notice.
//!
//! Each checker has a type of its own that names its premises.

use std::any::Any;

#[cfg(test)]
thread_local! {
    static DROPPED: std::cell::RefCell<Option<Box<dyn Any>>> = const { std::cell::RefCell::new(None) };
}

/// Runs `test` with one premise dropped.
#[cfg(test)]
pub(super) fn without<T>(premise: impl Any, test: impl FnOnce() -> T) -> T {
    let before = DROPPED.replace(Some(Box::new(premise)));
    let result = test();
    DROPPED.set(before);
    result
}

#[cfg(test)]
pub(super) fn holds<P: Any + PartialEq>(premise: P) -> bool {
    DROPPED.with_borrow(|dropped| dropped.as_deref().and_then(|dropped| dropped.downcast_ref()) != Some(&premise))
}

#[cfg(not(test))]
pub(super) fn holds<P: Any + PartialEq>(_: P) -> bool {
    true
}
