//! The conditions without which the game would prove a false equation. A test drops each in turn, and shows that.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SideCondition {
    /// A module that can see frames is declined.
    Blind,
    /// If a rule copies a context, a call may return many times.
    Copies,
    /// With threads, a turn has at most one step that another thread could see.
    Forks,
    /// What M.2 has just put into a shared variable is shared too.
    SharedByResolution,
    /// Steps of M.2 in a row count as one only if nothing prints,
    MergePrints,
    /// and nothing copies.
    MergeCopies,
    /// If a rule prints, a failure is a step that other threads can see, since they may print just before it.
    LateFailure,
    /// With threads, the game goes on after one of them has failed.
    AfterTheEnd,
    /// Needing the shape of an unknown value is a move, since the value may trap or loop.
    ForceFails,
    /// Other threads may move before the shape is known.
    ForceForks,
    /// Under `lazy`, finding the shape may force a name.
    ForceLazy,
    /// An item under a saved frame keeps the variable of that frame,
    OldCopies,
    /// and may be under some frames but not others.
    MixedCopies,
    /// A symbol belongs to one item,
    LocalSymbols,
    /// and to one side of its frames.
    Regions,
    /// Where frames shield, other threads can see every step on the store,
    StoreRace,
    /// and every read of a frame.
    FrameRace,
    /// If a rule prints, the opponent may force a function or a computation.
    Shows,
    /// A name that is handed over is no longer private.
    Publish,
    /// A borrowed name that is handed over must be the same one on both sides.
    SameBorrowed,
    /// The opponent may perform an operation that looks at a frame of the player's.
    Handlers,
    /// Each branch of the right side needs its match too.
    BothWays,
    /// A position is identical only if its stores are.
    SameStore,
    /// An identical name stays, if it mentions a variable or a private name.
    SameName,
    /// Items that share a variable or a private name stay together.
    Split,
    /// Two equal stacks become one that may be answered many times.
    EqualStacks,
}

#[cfg(not(test))]
#[inline]
pub(super) fn holds(_: SideCondition) -> bool {
    true
}

#[cfg(test)]
thread_local!(static DROPPED: std::cell::Cell<Option<SideCondition>> = const { std::cell::Cell::new(None) });

#[cfg(test)]
pub(super) fn holds(condition: SideCondition) -> bool {
    DROPPED.get() != Some(condition)
}

#[cfg(test)]
pub(crate) fn without<T>(condition: SideCondition, prove: impl FnOnce() -> T) -> T {
    DROPPED.set(Some(condition));
    let result = prove();
    DROPPED.set(None);
    result
}
