//! The machine one computation step at a time, for traces, graphs and the stepper.

use itertools::Itertools;

use super::Machine;
use super::config::{self, Mark, RESOLVED, Thread};
use super::fire::halting_kind;
use super::script::Script;
use super::step::{RuntimeRules, Step};
use crate::base::{Limits, Meter, Span};
use crate::effect::ContextPattern;
use crate::explore::{
    Incident, Move, Next, Obstacle, Outcome, Premature, Role, RuleView, SourceEvent, State, StepKind, Stepper,
    Variable, View, ViewOptions,
};
use crate::term::{Frame, Node, Origin, Term};

/// A simplification longer than this becomes a move of its own, so that other threads can still move.
const LONGEST_SIMPLIFICATION: u64 = 20_000_000;

impl Stepper for Machine {
    fn start(&mut self) -> State {
        self.begin(Mark::Number(1));
        if let Some(script) = self.script.clone() {
            let meter = &mut Meter::new(Limits::of_steps(LONGEST_SIMPLIFICATION), None);
            self.settle(&script, &mut SourceEvent::new(Role::Other, None, String::new()), meter);
        }
        self.stored()
    }

    fn moves(&mut self, state: &[u32], meter: &mut Meter) -> Vec<Move> {
        let mut threads: Vec<(usize, usize)> = config::threads(state).map(Thread::number).zip(0..).collect();
        threads.sort_unstable();
        let mut moves = Vec::new();
        for (number, index) in threads {
            let (mut choice, mut choices) = (0, 1);
            while choice < choices && meter.stopped.is_none() {
                self.load(state);
                let inspected = self.prepare(index, meter);
                choices = if inspected.is_some() { self.enabled.len() } else { 0 };
                let ((rule, kind), next, event) = match (self.enabled.get(choice), self.script.clone()) {
                    (_, script) if inspected.is_none() => {
                        let event = script.map(|_| SourceEvent::new(Role::Other, None, "computes".to_owned()).into());
                        (("simplify".to_owned(), StepKind::Simplification), Next::State(self.stored()), event)
                    }
                    (Some(&step), None) => (self.describe_step(index, step), self.take(index, step, meter), None),
                    (Some(&step), Some(script)) => {
                        let (mut event, kind) = self.event_of(index, step, &script);
                        let next = self.take_event(index, step, &script, &mut event, meter);
                        ((event.paper_rule.unwrap_or(event.role.name()).to_owned(), kind), next, Some(event.into()))
                    }
                    (None, _) => break,
                };
                meter.tick(|| self.memory_in_use());
                moves.push(Move { thread: number, rule, kind, is_local: inspected == Some(true), next, event });
                choice += 1;
            }
        }
        meter.start_turn(u64::MAX);
        moves
    }

    fn simplification(&mut self, state: &[u32], thread: usize) -> Option<(String, State)> {
        self.load(state);
        let thread = self.config.threads.iter_mut().find(|other| other.number() == thread)?;
        let (term, rule) = self.simplifier.step(thread.term).or_else(|| {
            // An operation is not a redex until the arguments that must be names are.
            let (Node::Op(call), false) = (self.simplifier.arena.node(thread.term), thread.context == Term::REPORT)
            else {
                return None;
            };
            let mut arguments = self.simplifier.arena.arguments(thread.term);
            let sorts = self.rulebook.dispatch[call.head as usize].sorts.iter().rev();
            let (argument, (next, rule)) = arguments
                .iter_mut()
                .zip(sorts)
                .filter(|(_, sort)| sort.is_some())
                .find_map(|(argument, _)| self.simplifier.step(*argument).map(|step| (argument, step)))?;
            *argument = next;
            let head = self.simplifier.arena.head_of(thread.term);
            Some((self.simplifier.arena.apply_all(head, arguments), rule))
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
        self.config.threads.iter_mut().for_each(|thread| thread.mark = Mark::None);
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
        self.script.iter().flat_map(|script| script.rule_views()).chain(self.rule_views()).collect()
    }

    fn explain(&mut self, state: &[u32], meter: &mut Meter) -> Vec<Obstacle> {
        let mut obstacles = Vec::new();
        for index in 0..config::thread_count(state) {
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
        if let Some(event) = &step.event {
            return event.resolves;
        }
        let arena = &self.simplifier.arena;
        let thread =
            config::threads(state).find(|thread| step.kind == StepKind::Resolve && thread.number() == step.thread)?;
        self.variable_of(arena.pop(thread.context)?.0)
    }

    fn holders(&self, variable: usize, run: &[&[u32]]) -> Vec<Vec<usize>> {
        let mut known = Default::default();
        let holders = |state: &&[u32]| {
            let holding =
                config::threads(state).filter(|thread| self.holds_frame(thread.context, variable, &mut known));
            holding.map(Thread::number).sorted().collect()
        };
        run.iter().map(holders).collect()
    }

    fn site(&mut self, state: &[u32], variable: usize) -> Option<Span> {
        self.load(state);
        let arena = &self.simplifier.arena;
        self.config.names.get(variable)?;
        let Origin::Mfix { site } = self.config.origin(arena, variable) else { return None };
        // An `Mfix` that only a rule mentions has its span in the rule file, and one of the run-time system in that.
        let is_in_program = self.runtime_rules.is_none_or(|rules| rules.early_read.is_none())
            && arena
                .parts([self.program])
                .into_iter()
                .any(|part| matches!(arena.node(part), Node::Mfix { site: own, .. } if own == site));
        is_in_program.then(|| arena.constants.sites[site as usize].span)
    }

    fn premature(&self) -> Option<Premature> {
        self.premature.last().cloned()
    }

    fn incidents(&self) -> &[Incident] {
        &self.incidents
    }

    fn saved_frames(&mut self, state: &[u32], variable: usize) -> Vec<String> {
        self.load(state);
        self.entries_with_frame(variable)
    }
}

impl Machine {
    /// Inspects a thread, and says whether its step is local. `None` if it needs more than a turn of simplification.
    pub(super) fn prepare(&mut self, index: usize, meter: &mut Meter) -> Option<bool> {
        meter.start_turn(LONGEST_SIMPLIFICATION);
        std::iter::from_fn(|| self.may_go_on(meter).then(|| self.inspect(index, meter).ok())).flatten().next()
    }

    fn stored(&mut self) -> State {
        self.store();
        self.words.clone()
    }

    fn take(&mut self, index: usize, step: Step, meter: &mut Meter) -> Next {
        self.take_in_place(index, step, meter).map_or_else(|| Next::State(self.stored()), Next::End)
    }

    /// The step of an event, and the silent ones after it.
    fn take_event(
        &mut self,
        index: usize,
        step: Step,
        script: &Script,
        event: &mut SourceEvent,
        meter: &mut Meter,
    ) -> Next {
        // It is part of a stored state, so no collection moves it.
        let output = self.config.output;
        if let Some(outcome) = self.take_in_place(index, step, meter) {
            return Next::End(outcome);
        }
        self.settle(script, event, meter);
        self.tell_output(output, event);
        Next::State(self.stored())
    }

    /// Gives the outcome if the step ends the run.
    pub(super) fn take_in_place(&mut self, index: usize, step: Step, meter: &mut Meter) -> Option<Outcome> {
        let last_number = self.config.threads.iter().map(|thread| thread.number() as u32).max().unwrap_or(0);
        if let Step::Resolve(variable, _) = step {
            self.config.write(&mut self.simplifier.arena, RESOLVED, Some(variable.number), Some(Term::UNIT));
        }
        let outcome = self.fire(index, step, meter);
        let forked = self.config.threads.iter_mut().filter(|thread| thread.mark == Mark::None);
        forked.zip(last_number + 1..).for_each(|(thread, number)| thread.mark = Mark::Number(number));
        outcome
    }

    /// The name of a step in the paper or in its module, and its kind.
    pub(super) fn describe_step(&self, index: usize, step: Step) -> (String, StepKind) {
        let (name, kind) = match step {
            Step::Finish(_) => ("A.0", StepKind::Administrative),
            Step::Push { .. } => ("A.1", StepKind::Administrative),
            Step::Pop(_) => ("A.2", StepKind::Administrative),
            Step::Enter { .. } => (self.meaning.rules()[0].0, StepKind::EnterMfix),
            Step::Resolve(..) => ("M.2", StepKind::Resolve),
            Step::Read(_) => ("read", StepKind::ReadCell),
            Step::Throw { variable: Some(_), .. } => (RuntimeRules::EARLY_READ, StepKind::Rule),
            Step::Throw { .. } => (RuntimeRules::ABORT, StepKind::Rule),
            Step::Done => ("done", StepKind::Done),
            Step::Halt(stop) => return (halting_kind(stop).name().to_owned(), StepKind::Halt),
            Step::Rule { number, .. } => {
                let (rule, arena) = (&self.rulebook.rules[number as usize], &self.simplifier.arena);
                let left = arena.top_frame(self.config.threads[index].context);
                let (frame, kind) = match left.filter(|_| matches!(rule.context, ContextPattern::Other(_))) {
                    None => return (rule.name.clone(), StepKind::Rule),
                    Some(Frame::Do(_)) => ("do", StepKind::Rule),
                    Some(Frame::Operation(call)) => (arena.constants.head(call.head).name.as_str(), StepKind::Rule),
                    Some(Frame::Mfix(_)) => ("Mfix", StepKind::LeaveMfix),
                };
                return (format!("{}.{frame}", rule.name), kind);
            }
        };
        (name.to_owned(), kind)
    }
}
