//! The machine that runs one program: its rules, its terms, and the configuration being worked on.

use std::sync::Arc;

use super::Meaning;
use super::config::{self, Config, Mark, Thread};
use super::script::Script;
use super::step::{RuntimeRules, Step};
use crate::base::{Meter, Span};
use crate::effect::Rulebook;
use crate::explore::{Incident, Premature, State};
use crate::term::{Arena, Heap, Hooks, NoHooks, Renaming, Simplifier, Term, Value};

/// How many parts of a value an outcome shows.
const SHOWN_PARTS: usize = 10_000;
const LEAST_PLAIN_WORK: u64 = 1 << 14;

/// The furthest that any run has got with an `Mfix` of the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum SiteProgress {
    Untouched,
    /// M.1
    Entered,
    /// M.2
    Resolved,
}

pub(crate) struct Machine<H = NoHooks> {
    pub simplifier: Simplifier<H>,
    pub(super) rulebook: Arc<Rulebook>,
    pub meaning: Meaning,
    pub(super) program: Term,
    /// Without this, only one thread can ever return to the root.
    pub(super) may_copy_contexts: bool,
    /// Whether the search may merge states and take local steps at once. It changes no outcome.
    pub(super) reductions: bool,
    /// Whether terms are ever moved or freed. If not, the owner resets the arena between runs.
    pub(super) collects: bool,
    pub shown_parts: usize,
    /// For each rule, whether it has been applied.
    pub fired: Vec<bool>,
    /// The uses that have ended a run in `err`, the latest last. Only a machine that collects records them.
    pub premature: Vec<Premature>,
    pub(super) runtime_rules: Option<RuntimeRules>,
    /// Under those: how runs have failed, the latest last.
    pub incidents: Vec<Incident>,
    /// Under those: the thread that was last inspected waits for the result of another's `Mfix`.
    pub(super) is_awaiting_mfix: bool,
    /// With this, single steps are the events of the source.
    pub script: Option<Arc<Script>>,
    /// For each site. It is empty in a machine with holes.
    progress: Vec<SiteProgress>,
    pub(super) config: Config,
    /// A configuration that the present one is compared with, to find a loop.
    pub(super) checkpoint: Config,
    pub(super) renaming: Renaming,
    /// The steps that the inspected thread can take, and the slots of those that are rules.
    pub(super) enabled: Vec<Step>,
    pub(super) slots: Vec<Term>,
    /// The value of `done`, once it has been shown.
    pub(super) shown: Option<String>,
    /// Garbage names are dropped when there are this many names.
    pub(super) tidy_at: usize,
    pub(super) words: State,
    /// For stretches: how much of a turn is taken plainly first, their heap, and the slots of a rule.
    pub least_plain_work: u64,
    pub(super) heap: Heap,
    pub(super) values: Vec<Value>,
}

impl Machine {
    pub fn new(arena: Arena, rulebook: Arc<Rulebook>, meaning: Meaning, program: Term) -> Machine {
        let may_copy_contexts = rulebook.may_copy_contexts(&arena, meaning.operation().into_iter().chain([program]));
        let mut machine = Machine {
            program,
            may_copy_contexts,
            collects: true,
            progress: vec![SiteProgress::Untouched; arena.constants.sites.len()],
            ..Machine::with_holes(arena, rulebook, meaning, NoHooks)
        };
        machine.simplifier.eager = true;
        machine.simplifier.arena.start_collecting();
        machine
    }
}

impl<H: Hooks> Machine<H> {
    /// A machine for many short runs of programs with holes. It never collects: reset its arena between tests.
    pub fn with_holes(mut arena: Arena, rulebook: Arc<Rulebook>, meaning: Meaning, hooks: H) -> Machine<H> {
        arena.seal();
        let mut simplifier = Simplifier::new(arena, hooks);
        simplifier.eager = false;
        Machine {
            simplifier,
            fired: vec![false; rulebook.rules.len()],
            rulebook,
            meaning,
            program: Term::NIL,
            may_copy_contexts: true,
            reductions: true,
            collects: false,
            shown_parts: SHOWN_PARTS,
            premature: Vec::new(),
            runtime_rules: None,
            incidents: Vec::new(),
            is_awaiting_mfix: false,
            script: None,
            progress: Vec::new(),
            config: Config::default(),
            checkpoint: Config::default(),
            renaming: Renaming::default(),
            enabled: Vec::new(),
            slots: Vec::new(),
            shown: None,
            tidy_at: 0,
            words: State::new(),
            least_plain_work: LEAST_PLAIN_WORK,
            heap: Heap::default(),
            values: Vec::new(),
        }
    }

    /// Each site's place in the source, and how far the runs have got with it.
    pub fn reached(&self) -> impl Iterator<Item = (Span, SiteProgress)> {
        self.simplifier.arena.constants.sites.iter().map(|site| site.span).zip(self.progress.iter().copied())
    }

    pub(super) fn record_progress(&mut self, site: u32, progress: SiteProgress) {
        if let Some(furthest) = self.progress.get_mut(site as usize) {
            *furthest = progress.max(*furthest);
        }
    }

    pub fn set_program(&mut self, program: Term) {
        self.program = program;
    }

    /// Makes the search visit every interleaving and keep every name, as the paper's rules literally do.
    pub fn turn_reductions_off(&mut self) {
        (self.reductions, self.simplifier.eager) = (false, false);
    }

    pub(super) fn memory_in_use(&self) -> usize {
        self.simplifier.bytes() + self.config.bytes() + self.renaming.bytes()
    }

    pub(super) fn begin(&mut self, mark: Mark) {
        self.config.clear();
        self.config.threads.push(Thread { term: self.program, context: Term::ROOT, mark });
        for (table, number) in self.rulebook.tables.iter().zip(0..).filter(|(table, _)| table.initial.is_some()) {
            self.config.write(&mut self.simplifier.arena, number, None, table.initial);
        }
    }

    pub(super) fn load(&mut self, state: &[u32]) {
        self.config.load(&self.simplifier.arena, state);
        self.checkpoint.clear();
        self.simplifier.forced.clear();
        self.simplifier.last_mention = None;
        self.schedule_tidying(0);
    }

    /// Writes the configuration to `words`. It must be loaded again before it is used.
    pub(super) fn store(&mut self) {
        self.config.store(&mut self.simplifier.arena, &mut self.words, |arena, config| {
            if self.collects {
                arena.collect(true, |visit| config.each_root(visit));
            }
        });
    }

    pub(super) fn tidy_config(&mut self) {
        self.config.tidy(&mut self.simplifier.arena, &mut self.renaming);
        self.schedule_tidying(self.renaming.visits as usize);
    }

    /// Waits long enough that the next tidying costs a constant for each name made.
    fn schedule_tidying(&mut self, cost: usize) {
        self.tidy_at = 4 * self.config.names.len() + cost.max(self.config.threads.len()).max(128);
    }

    /// Collects garbage if that is due, and says whether the turn may go on.
    #[inline]
    pub(super) fn may_go_on(&mut self, meter: &mut Meter) -> bool {
        if self.simplifier.arena.collection_due() {
            self.collect_garbage(meter);
        }
        meter.may_continue()
    }

    #[cold]
    fn collect_garbage(&mut self, meter: &mut Meter) {
        if meter.poll(self.memory_in_use()) {
            let Simplifier { arena, forced, .. } = &mut self.simplifier;
            arena.collect(false, |visit| {
                self.config.each_root(visit);
                self.checkpoint.each_root(visit);
                forced.iter_mut().for_each(visit);
            });
        }
    }

    pub(super) fn output_text(&self, output: Term) -> String {
        let arena = &self.simplifier.arena;
        let mut pieces: Vec<&str> = arena.items(output).filter_map(|piece| arena.string(piece)).collect();
        pieces.reverse();
        arena.constants.readable(&pieces.concat()).into_owned()
    }

    pub(super) fn output_of(&self, state: &[u32]) -> String {
        self.output_text(config::output(state))
    }
}
