//! The rules of `Mfix x. e` under each variant. No other part of the engine asks which variant is in use.
//!
//! Moggi and Sabry's rules are
//!
//! ```text
//! M.1   E[Mfix x. e]             -->   E[Mfix x. [.]][e]    with x fresh
//! M.2   E[Mfix x. [.]][ret v]    -->   E[ret v]             with `fix x. ret v` for x everywhere
//! err   E[x]                     -->   err
//! ```
//!
//! and the others change them so:
//!
//! ```text
//! variant    in e, x is           M.2                       err
//! mfix       the variable         x := fix x. ret v         when x is run
//! letrec     a read of a cell     writes v to the cell      when x is run and the cell is empty
//! lazy       ret p                p := fix p. v             when p is forced, which simplification finds
//! unfold     Mfix x. e again      there is no frame         never
//! a file's   what the rules of its operation say
//! ```

use super::config::{CELLS, FAILED};
use super::machine::SiteProgress;
use super::step::Step;
use super::{Machine, Meaning};
use crate::base::Meter;
use crate::term::{Event, Hooks, Node, Origin, Resolution, Stop, Term, Variable, VariableKind};

/// After an M.2 that has looked at this many nodes, the limits are checked at once.
const LONG_RESOLUTION: u32 = 1000;

impl Meaning {
    /// The name and the gist of each rule. The first is that of `Step::Enter`.
    pub(super) fn rules(self) -> &'static [(&'static str, &'static str)] {
        const ENTER: (&str, &str) = ("M.1", "`Mfix` makes a fresh variable, and runs its body under a frame for it");
        match self {
            Meaning::Mfix => &[ENTER, ("M.2", "the body returns v, so x becomes `fix x. ret v` everywhere")],
            Meaning::Lazy => {
                &[ENTER, ("M.2", "the body returns v, so the placeholder x becomes `fix x. v` everywhere")]
            }
            Meaning::Letrec => &[
                ENTER,
                ("M.2", "the body returns v, which is written to the cell of x"),
                ("read", "a recursion variable returns what its cell holds"),
            ],
            Meaning::Unfold => &[("M.0", "`Mfix x. e` becomes e, with the whole `Mfix` for x")],
            Meaning::Operation(_) => &[],
        }
    }

    /// Whether M.2 substitutes, so that a resolved variable no longer occurs.
    pub fn substitutes(self) -> bool {
        matches!(self, Meaning::Mfix | Meaning::Lazy)
    }

    /// The operation that stands for `Mfix`, if the variant is a rule file's.
    pub fn operation(self) -> Option<Term> {
        if let Meaning::Operation(operation) = self { Some(operation) } else { None }
    }
}

impl<H: Hooks> Machine<H> {
    /// M.1 or M.0. Gives the thread's new term and context.
    pub(super) fn enter(&mut self, index: usize, site: u32, body: Term) -> (Term, Term) {
        let (thread, eager) = (self.config.threads[index], self.simplifier.eager);
        let kind = match self.meaning {
            Meaning::Mfix => VariableKind::Computation,
            Meaning::Letrec => VariableKind::Cell,
            Meaning::Lazy => VariableKind::Placeholder,
            Meaning::Unfold | Meaning::Operation(_) => {
                return (self.simplifier.arena.instantiate(body, &[thread.term], eager), thread.context);
            }
        };
        self.record_progress(site, SiteProgress::Entered);
        self.simplifier.hooks.step(Event::Enter(site));
        self.report_escape(thread.term, thread.context);
        let arena = &mut self.simplifier.arena;
        let number = self.config.fresh(arena, Origin::Mfix { site });
        let variable = arena.add(Node::Variable(Variable { kind, number, site }));
        let computation = if kind == VariableKind::Placeholder { arena.ret(variable) } else { variable };
        (arena.instantiate(body, &[computation], eager), arena.push(thread.context, variable))
    }

    /// The step of a thread whose term is a recursion variable: err, unless that has a full cell.
    #[inline]
    pub(super) fn run_variable(&self, term: Term, variable: Variable) -> Result<Step, Stop> {
        let content = match variable.kind {
            VariableKind::Cell => self.config.read(&self.simplifier.arena, CELLS, Some(variable.number)),
            VariableKind::Computation | VariableKind::Placeholder => None,
        };
        content.map(Step::Read).ok_or(Stop::Unresolved(term))
    }

    /// Whether the M.2 of a thread commutes with every step of the others.
    #[inline]
    pub(super) fn resolves_privately(&mut self, index: usize, variable: Variable) -> bool {
        // Tests of laws are too short to gain by this, and the summaries of terms do not record cells.
        let is_worth_asking = self.collects && variable.kind != VariableKind::Cell && self.config.threads.len() > 1;
        is_worth_asking && self.config.is_private(&self.simplifier.arena, variable.number, index)
    }

    /// M.2. Gives the thread's new term and context.
    pub(super) fn resolve(&mut self, index: usize, variable: Variable, value: Term, meter: &mut Meter) -> (Term, Term) {
        self.record_progress(variable.site, SiteProgress::Resolved);
        self.simplifier.hooks.step(Event::Resolve(variable.site));
        let (arena, thread) = (&mut self.simplifier.arena, &mut self.config.threads[index]);
        let (frame, outer) = arena.pop(thread.context).unwrap_or_default();
        // The returned value is taken out, since it is substituted even where an outer copy of this frame shields it.
        let returned = std::mem::take(&mut thread.term);
        thread.context = outer;
        let body = match variable.kind {
            VariableKind::Computation => returned,
            VariableKind::Placeholder => self.config.read(arena, FAILED, Some(variable.number)).unwrap_or(value),
            VariableKind::Cell => {
                self.config.write(arena, CELLS, Some(variable.number), Some(value));
                return (returned, outer);
            }
        };
        if self.collects {
            arena.limit_bytes(meter.memory_limit());
        }
        let mut resolution = Resolution::new(arena, frame, body);
        let touched = self.config.resolve(arena, &mut resolution);
        // Garbage that mentions recursion variables slows every M.2, so it brings the next tidying nearer.
        self.tidy_at = self.tidy_at.saturating_sub(touched / 4);
        let returned = resolution.term(arena, returned);
        if arena.is_full() {
            meter.run_out_of_memory();
        } else if resolution.visits > LONG_RESOLUTION {
            // The short runs of a law's tests have no clock, so there the work counts as steps.
            meter.steps += if self.collects { 0 } else { u64::from(resolution.visits / 8) };
            meter.poll(self.memory_in_use());
        }
        self.report_escape(returned, outer);
        (returned, self.config.threads[index].context)
    }

    /// Tells the law search if a thread's term has a later variable than any in its context.
    #[inline]
    pub(super) fn report_escape(&mut self, term: Term, context: Term) {
        let arena = &self.simplifier.arena;
        if !self.collects && arena.unresolved(term) > arena.unresolved(context) {
            self.simplifier.hooks.step(Event::Escape);
        }
    }
}
