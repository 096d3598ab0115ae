//! Lets a test drop one premise of the typing rules, to show that the property tests would notice.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Premise {
    /// (rec): every d_ij is at least 1.
    Recursion,
    /// (rec): uses through another binding count.
    Indirect,
    /// (app): the degrees of the function go down by one.
    Application,
    /// (appvar): the argument has the degree on the arrow.
    PassedVariable,
    /// (struct): the graph is safe.
    SafeStructure,
    /// (sum): the graph is safe.
    SafeSum,
}

#[cfg(test)]
thread_local! {
    pub(crate) static DROPPED: std::cell::Cell<Option<Premise>> = const { std::cell::Cell::new(None) };
}

#[cfg(test)]
pub(crate) fn holds(premise: Premise) -> bool {
    DROPPED.get() != Some(premise)
}

#[cfg(not(test))]
pub(crate) fn holds(_: Premise) -> bool {
    true
}
