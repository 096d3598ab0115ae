//! What the static checks say of each `let rec`, beside what its runs do.

use rustc_hash::FxHashMap;

use super::Program;
use crate::base::{Error, Span};
use crate::engine::{Recursion, SiteProgress, Variant};
use crate::explore::{Exploration, Explorer, Kind, Premature};
use crate::lang::ml::safety::{self, Check, Group, Recursions};
use crate::lang::{Checking, Core, Executable};

/// What a run shows of one definition.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Finding<'a> {
    TooEarly(&'a Premature),
    /// A stub of this recursive module was called.
    Stub(&'a (String, Span)),
    /// Its right-hand sides returned, and nothing read it too early.
    Finished,
    /// It was entered and never returned, and nothing read it too early.
    Unfinished,
    NeverEntered,
    /// By a limit, or by something that mfix lacks.
    CutShort,
}

impl Finding<'_> {
    /// `None` if the run does not tell.
    pub fn is_premature(self) -> Option<bool> {
        match self {
            Finding::TooEarly(_) | Finding::Stub(_) => Some(true),
            Finding::Finished | Finding::Unfinished => Some(false),
            Finding::NeverEntered | Finding::CutShort => None,
        }
    }
}

/// The program's run under one variant. Definitions go by the offset at which they start.
pub(crate) struct Observation {
    pub recursion: Recursion,
    pub exploration: Exploration,
    reads: FxHashMap<usize, Premature>,
    reached: FxHashMap<usize, SiteProgress>,
    /// The recursive modules whose stubs were called, by the places of their names.
    stubs: Vec<Span>,
}

impl Observation {
    fn has(&self, kind: &Kind) -> bool {
        self.exploration.outcomes.iter().any(|outcome| outcome.kind == *kind)
    }

    /// Whether anything is read too early; `None` if a limit left that open.
    pub fn is_premature(&self) -> Option<bool> {
        let is_found = self.has(&Kind::Err) || !self.stubs.is_empty();
        (is_found || self.is_whole()).then_some(is_found)
    }

    fn is_whole(&self) -> bool {
        self.exploration.is_complete() && !self.has(&Kind::refused())
    }

    pub fn finding<'a>(&'a self, group: &'a Group) -> Finding<'a> {
        if let Some(stub) = group.stubs.iter().find(|(_, span)| self.stubs.contains(span)) {
            return Finding::Stub(stub);
        }
        match (self.reads.get(&group.span.start), self.reached.get(&group.span.start)) {
            (Some(read), _) => Finding::TooEarly(read),
            _ if !self.is_whole() => Finding::CutShort,
            (None, Some(SiteProgress::Resolved)) => Finding::Finished,
            (None, Some(SiteProgress::Entered)) => Finding::Unfinished,
            (None, _) => Finding::NeverEntered,
        }
    }

    /// A run that diverges vouches for nothing: under `lazy`, that is how a use of `let rec x = x` shows.
    pub fn shows_safe(&self, group: &Group) -> bool {
        matches!(self.finding(group), Finding::Finished) && !self.has(&Kind::Diverge)
    }
}

pub(crate) struct Safety {
    pub groups: Vec<Group>,
    /// The definitions that could not be judged.
    pub unread: Vec<Span>,
    pub observations: [Observation; 2],
}

impl Safety {
    pub fn accepts_all(&self, check: Check) -> bool {
        self.groups.iter().all(|group| group.verdicts[check as usize].offence.is_none())
    }

    pub fn is_complete(&self) -> bool {
        self.observations.iter().all(|observation| observation.exploration.is_complete())
    }
}

impl Program {
    /// The program must be in ML.
    pub(crate) fn safety(&self) -> Result<Safety, Error> {
        let checking = if self.elaborated.ty.is_some() { Checking::Runnable } else { Checking::Untyped };
        let found = safety::check(&self.source.text, checking, self.options.polymorphism.unwrap_or_default());
        let Recursions { groups, unread } = found.map_err(|fault| self.source.locate(fault))?;
        let Executable::Core(core) = &self.elaborated.core else { unreachable!("ML is put into the core") };
        let observations = [Recursion::Lazy, Recursion::Letrec].map(|recursion| self.observe(core, recursion, &groups));
        Ok(Safety { groups, unread, observations })
    }

    fn observe(&self, core: &Core, recursion: Recursion, groups: &[Group]) -> Observation {
        let mut machine = core.machine(&Variant::BuiltIn(recursion));
        let exploration = Explorer::default().explore(&mut machine, &mut self.meter());
        // The run-time library has definitions too, whose spans are in another text.
        let ends: FxHashMap<usize, usize> = groups.iter().map(|group| (group.span.start, group.span.end)).collect();
        let own = machine.reached().filter(|(span, _)| ends.get(&span.start) == Some(&span.end));
        let reached = own.map(|(span, reach)| (span.start, reach)).collect();
        let modules = groups.iter().flat_map(|group| &group.stubs).map(|&(_, span)| span);
        let stubs = modules
            .filter(|&module| {
                machine.reached().any(|(span, progress)| span == module && progress > SiteProgress::Untouched)
            })
            .collect();
        let reads = machine.premature.into_iter().map(|read| (read.definition.start, read)).collect();
        Observation { recursion, exploration, reads, reached, stubs }
    }
}
