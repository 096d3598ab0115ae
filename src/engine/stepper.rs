//! The machine one computation step at a time, for traces, graphs and the stepper.

use itertools::Itertools;

use super::Machine;
use super::config;
use super::fire::halting_kind;
use super::inspect::Step;
use super::machine::RESOLVED;
use crate::base::{Meter, Span};
use crate::effect::ContextPattern;
use crate::explore::{
    Move, Next, Obstacle, Premature, RuleView, State, StepKind, Stepper, Variable, View, ViewOptions,
};
use crate::term::{Tag, Term};

/// A simplification longer than this becomes a move of its own, so that other threads can still move.
const LONGEST_SIMPLIFICATION: u64 = 20_000_000;

impl Stepper for Machine {
    fn start(&mut self) -> State {
        self.begin(1);
        self.stored()
    }

    fn moves(&mut self, state: &[u32], meter: &mut Meter) -> Vec<Move> {
        let mut threads: Vec<(u32, usize)> = config::threads(state).map(|thread| thread.mark).zip(0..).collect();
        threads.sort_unstable();
        let mut moves = Vec::new();
        for (number, index) in threads {
            let (mut choice, mut choices) = (0, 1);
            while choice < choices && meter.stopped.is_none() {
                self.load(state);
                let inspected = self.prepare(index, meter);
                choices = if inspected.is_some() { self.enabled.len() } else { 0 };
                let ((rule, kind), next) = match self.enabled.get(choice) {
                    _ if inspected.is_none() => {
                        (("simplify".to_owned(), StepKind::Simplification), Next::State(self.stored()))
                    }
                    Some(&step) => (self.describe_step(index, step), self.take(index, step, meter)),
                    None => break,
                };
                meter.tick(|| self.memory_in_use());
                moves.push(Move { thread: number as usize, rule, kind, is_local: inspected == Some(true), next });
                choice += 1;
            }
        }
        meter.start_turn(u64::MAX);
        moves
    }

    fn simplification(&mut self, state: &[u32], thread: usize) -> Option<(String, State)> {
        self.load(state);
        let thread = self.config.threads.iter_mut().find(|other| other.mark as usize == thread)?;
        let (term, rule) = self.simplifier.step(thread.term).or_else(|| {
            // An operation is not a redex until the arguments that must be names are.
            let shape = Some(self.simplifier.arena.shape(thread.term))
                .filter(|shape| shape.tag == Tag::Op && thread.context != Term::REPORT)?;
            let mut arguments = self.simplifier.arena.arguments(thread.term);
            let sorts = self.rulebook.dispatch[shape.data as usize].sorts.iter().rev();
            let (argument, (next, rule)) = arguments
                .iter_mut()
                .zip(sorts)
                .filter(|(_, sort)| sort.is_some())
                .find_map(|(argument, _)| self.simplifier.step(*argument).map(|step| (argument, step)))?;
            *argument = next;
            let arena = &mut self.simplifier.arena;
            let head = arena.leaf(Tag::Op, shape.data);
            Some((arguments.into_iter().fold(head, |call, argument| arena.apply(call, argument)), rule))
        })?;
        thread.term = term;
        Some((rule.to_owned(), self.stored()))
    }

    fn tidy(&mut self, state: &[u32]) -> State {
        self.load(state);
        self.tidy_config();
        self.stored()
    }

    fn identity(&mut self, state: &[u32]) -> State {
        self.load(state);
        self.config.threads.iter_mut().for_each(|thread| thread.mark = 0);
        self.config.sort_threads(&self.simplifier.arena);
        self.tidy_config();
        self.stored()
    }

    fn view(&mut self, state: &[u32], options: ViewOptions) -> View {
        self.load(state);
        self.describe(options, false)
    }

    fn printed(&self, state: &[u32]) -> String {
        self.output_of(state)
    }

    fn set_eager(&mut self, eager: bool) {
        self.simplifier.eager = eager;
    }

    fn memory(&self) -> usize {
        self.memory_in_use()
    }

    fn marked_view(&mut self, state: &[u32], options: ViewOptions) -> View {
        self.load(state);
        self.describe(options, true)
    }

    fn rules(&self) -> Vec<RuleView> {
        self.rule_views()
    }

    fn explain(&mut self, state: &[u32], meter: &mut Meter) -> Vec<Obstacle> {
        let mut obstacles = Vec::new();
        for index in 0..config::threads(state).count() {
            self.load(state);
            if self.prepare(index, meter).is_some() {
                obstacles.extend(self.obstacle(index, meter));
            }
        }
        meter.start_turn(u64::MAX);
        obstacles.sort_by_key(|obstacle| obstacle.thread);
        obstacles
    }

    fn variables(&mut self, state: &[u32]) -> Vec<Variable> {
        self.load(state);
        let names = self.spellings().into_iter().enumerate();
        let variables = names.filter(|&(number, _)| self.is_variable(number));
        variables.map(|(number, name)| Variable { number, name }).collect()
    }

    fn resolves(&self, state: &[u32], step: &Move) -> Option<usize> {
        let arena = &self.simplifier.arena;
        let thread = config::threads(state)
            .find(|thread| step.kind == StepKind::Resolve && thread.mark as usize == step.thread)?;
        self.variable_of(arena.frames(thread.context).next()?.b)
    }

    fn holders(&self, variable: usize, run: &[&[u32]]) -> Vec<Vec<usize>> {
        let mut known = Default::default();
        let holders = |state: &&[u32]| {
            let holding =
                config::threads(state).filter(|thread| self.holds_frame(thread.context, variable, &mut known));
            holding.map(|thread| thread.mark as usize).sorted().collect()
        };
        run.iter().map(holders).collect()
    }

    fn site(&mut self, state: &[u32], variable: usize) -> Option<Span> {
        self.load(state);
        let (arena, site) = (&self.simplifier.arena, self.origin(*self.config.names.get(variable)?).data);
        // An `Mfix` that only a rule mentions has its span in the rule file.
        let is_in_program = arena.parts([self.program]).iter().any(|part| part.tag == Tag::Mfix && part.data == site);
        is_in_program.then(|| arena.constants.sites[site as usize].span)
    }

    fn premature(&self) -> Option<Premature> {
        self.premature.last().cloned()
    }

    fn saved_frames(&mut self, state: &[u32], variable: usize) -> Vec<String> {
        self.load(state);
        self.entries_with_frame(variable)
    }
}

impl Machine {
    /// Inspects a thread, and says whether its step is local. `None` if it needs more than a turn of simplification.
    fn prepare(&mut self, index: usize, meter: &mut Meter) -> Option<bool> {
        meter.start_turn(LONGEST_SIMPLIFICATION);
        std::iter::from_fn(|| self.breathe(meter).then(|| self.inspect(index, meter).ok())).flatten().next()
    }

    fn stored(&mut self) -> State {
        self.store();
        self.words.clone()
    }

    fn take(&mut self, index: usize, step: Step, meter: &mut Meter) -> Next {
        let last_number = self.config.threads.iter().map(|thread| thread.mark).max().unwrap_or(0);
        if let Step::Resolve = step {
            let arena = &mut self.simplifier.arena;
            let variable = arena.shape(arena.shape(self.config.threads[index].context).b).data;
            self.config.write(arena, RESOLVED, Some(variable), Some(Term::UNIT));
        }
        if let Some(outcome) = self.fire(index, step, meter) {
            return Next::End(outcome);
        }
        let forked = self.config.threads.iter_mut().filter(|thread| thread.mark == 0);
        forked.zip(last_number + 1..).for_each(|(thread, number)| thread.mark = number);
        Next::State(self.stored())
    }

    /// The name of a step in the paper or in its module, and its kind.
    fn describe_step(&self, index: usize, step: Step) -> (String, StepKind) {
        let (name, kind) = match step {
            Step::Finish => ("A.0", StepKind::Administrative),
            Step::Push => ("A.1", StepKind::Administrative),
            Step::Pop => ("A.2", StepKind::Administrative),
            Step::Unfold => ("M.0", StepKind::EnterMfix),
            Step::Enter => ("M.1", StepKind::EnterMfix),
            Step::Resolve => ("M.2", StepKind::Resolve),
            Step::Read(_) => ("read", StepKind::ReadCell),
            Step::Done => ("done", StepKind::Done),
            Step::Halt(stop) => return (halting_kind(stop).name().to_owned(), StepKind::Halt),
            Step::Rule(number, _) => {
                let (rule, arena) = (&self.rulebook.rules[number], &self.simplifier.arena);
                let frame = arena.shape(arena.shape(self.config.threads[index].context).b);
                return match (&rule.context, frame.tag) {
                    (ContextPattern::Other(_), Tag::Abs) => (format!("{}.do", rule.name), StepKind::Rule),
                    (ContextPattern::Other(_), Tag::Op) => {
                        (format!("{}.{}", rule.name, arena.constants.head(frame.data).name), StepKind::Rule)
                    }
                    (ContextPattern::Other(_), _) => (format!("{}.Mfix", rule.name), StepKind::LeaveMfix),
                    _ => (rule.name.clone(), StepKind::Rule),
                };
            }
        };
        (name.to_owned(), kind)
    }
}
