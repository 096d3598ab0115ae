//! The machine one computation step at a time, for traces, graphs and the stepper.

use super::Machine;
use super::config;
use super::fire::halting_kind;
use super::inspect::Step;
use crate::base::Meter;
use crate::effect::ContextPattern;
use crate::explore::{Move, Next, State, Stepper, View, ViewOptions};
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
                meter.start_turn(LONGEST_SIMPLIFICATION);
                let inspected = std::iter::from_fn(|| self.breathe(meter).then(|| self.inspect(index, meter).ok()))
                    .flatten()
                    .next();
                choices = if inspected.is_some() { self.enabled.len() } else { 0 };
                let (rule, next) = match self.enabled.get(choice) {
                    _ if inspected.is_none() => ("simplify".to_owned(), Next::State(self.stored())),
                    Some(&step) => (self.rule_name(index, step), self.take(index, step, meter)),
                    None => break,
                };
                meter.tick(|| self.memory_in_use());
                moves.push(Move { thread: number as usize, rule, is_local: inspected == Some(true), next });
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
        self.describe(options)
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
}

impl Machine {
    fn stored(&mut self) -> State {
        self.store();
        self.words.clone()
    }

    fn take(&mut self, index: usize, step: Step, meter: &mut Meter) -> Next {
        let last_number = self.config.threads.iter().map(|thread| thread.mark).max().unwrap_or(0);
        if let Some(outcome) = self.fire(index, step, meter) {
            return Next::End(outcome);
        }
        let forked = self.config.threads.iter_mut().filter(|thread| thread.mark == 0);
        forked.zip(last_number + 1..).for_each(|(thread, number)| thread.mark = number);
        Next::State(self.stored())
    }

    /// The name of a step in the paper, or in its module.
    pub(super) fn rule_name(&self, index: usize, step: Step) -> String {
        let name = match step {
            Step::Finish => "A.0",
            Step::Push => "A.1",
            Step::Pop => "A.2",
            Step::Unfold => "M.0",
            Step::Enter => "M.1",
            Step::Resolve => "M.2",
            Step::Read(_) => "read",
            Step::Done => "done",
            Step::Halt(stop) => return halting_kind(stop).name().to_owned(),
            Step::Rule(number, _) => {
                let (rule, arena) = (&self.rulebook.rules[number], &self.simplifier.arena);
                let frame = arena.shape(arena.shape(self.config.threads[index].context).b);
                return match (&rule.context, frame.tag) {
                    (ContextPattern::Other(_), Tag::Abs) => format!("{}.do", rule.name),
                    (ContextPattern::Other(_), Tag::Op) => {
                        format!("{}.{}", rule.name, arena.constants.head(frame.data).name)
                    }
                    (ContextPattern::Other(_), _) => format!("{}.Mfix", rule.name),
                    _ => rule.name.clone(),
                };
            }
        };
        name.to_owned()
    }
}
