//! The rules as the explorer sees them. A state is the number of a stored configuration.

use rustc_hash::FxHashMap;

use super::ast::{NodeCount, Term};
use super::printer;
use super::rules::{Config, ENDINGS, Halt, RULES};
use crate::base::Meter;
use crate::explore::{
    Actor, Cause, Kind, Model, Move, Next, Obstacle, Outcome, RuleView, State, StepKind, Stepper, Successor,
    ThreadView, View, ViewOptions,
};

/// A step that makes more nodes than this is followed by a look at every limit.
const HEAVY_STEP: u64 = 256;

const THREAD: usize = 1;

pub(crate) struct Machine {
    main: Term,
    configs: Vec<Config>,
    numbers: FxHashMap<Config, u32>,
    start: NodeCount,
}

impl Machine {
    pub(super) fn new(main: Term) -> Machine {
        Machine { main, configs: Vec::new(), numbers: FxHashMap::default(), start: NodeCount::now() }
    }

    fn store(&mut self, config: Config) -> State {
        let number = self.numbers.entry(config).or_insert_with_key(|config| {
            self.configs.push(config.clone());
            self.configs.len() as u32 - 1
        });
        vec![*number]
    }

    fn load(&self, state: &[u32]) -> &Config {
        &self.configs[state[0] as usize]
    }

    /// `None` if a limit is met.
    fn step(&self, config: &Config, meter: &mut Meter) -> Option<Result<(&'static str, Config), Halt>> {
        let before = NodeCount::now().made;
        let stepped = config.step(meter, self.start);
        meter.tick(|| self.memory());
        if NodeCount::now().made - before > HEAVY_STEP {
            meter.poll(self.memory());
        }
        meter.stopped.is_none().then_some(stepped)
    }
}

fn outcome(kind: Kind, config: &Config) -> Outcome {
    Outcome { value: (kind == Kind::Done).then(|| printer::value(&config.focus)), kind, output: String::new() }
}

impl Model for Machine {
    fn initial(&mut self, state: &mut State) {
        *state = Stepper::start(self);
    }

    fn actors(&self, _: &[u32], actors: &mut Vec<Actor>) {
        actors.push(Actor { index: 0, effort: 0 });
    }

    /// There is one run (Lemma 14), so no other waits for a turn. Brent's algorithm finds a loop.
    fn advance(&mut self, state: &[u32], _: usize, _: u64, meter: &mut Meter, report: &mut dyn FnMut(Successor<'_>)) {
        let mut config = self.load(state).clone();
        let mut checkpoint = config.clone();
        for steps in 1_u64.. {
            let kind = match self.step(&config, meter) {
                None => return,
                Some(Err((kind, _))) => kind,
                Some(Ok((_, next))) if next == checkpoint => Kind::Diverge,
                Some(Ok((_, next))) => {
                    config = next;
                    if steps.is_power_of_two() {
                        checkpoint = config.clone();
                    }
                    continue;
                }
            };
            return report(Successor::End(outcome(kind, &config)));
        }
    }

    fn output(&self, _: &[u32]) -> String {
        String::new()
    }

    fn bytes(&self) -> usize {
        self.memory()
    }
}

impl Stepper for Machine {
    fn start(&mut self) -> State {
        self.store(Config::start(self.main.clone()))
    }

    fn moves(&mut self, state: &[u32], meter: &mut Meter) -> Vec<Move> {
        let (rule, next) = match self.step(self.load(state), meter) {
            None => return Vec::new(),
            Some(Ok((rule, next))) => (rule.to_owned(), Next::State(self.store(next))),
            Some(Err((kind, _))) => (kind.name().to_owned(), Next::End(outcome(kind, self.load(state)))),
        };
        let kind = match &next {
            Next::State(_) => StepKind::Rule,
            Next::End(outcome) if outcome.kind == Kind::Done => StepKind::Done,
            Next::End(_) => StepKind::Halt,
        };
        vec![Move { thread: THREAD, rule, kind, is_local: true, next, event: None }]
    }

    fn simplification(&mut self, _: &[u32], _: usize) -> Option<(String, State)> {
        None
    }

    fn tidy(&mut self, state: &[u32]) -> State {
        state.to_vec()
    }

    fn identity(&mut self, state: &[u32]) -> State {
        state.to_vec()
    }

    fn view(&mut self, state: &[u32], options: ViewOptions) -> View {
        let Config { focus, context } = self.load(state);
        let (variables, term, context) = printer::configuration(focus, context, options.size);
        let threads = vec![ThreadView { number: THREAD, term, context, variable: None }];
        View { variables, threads, ..View::default() }
    }

    fn printed(&self, _: &[u32]) -> String {
        String::new()
    }

    fn set_eager(&mut self, _: bool) {}

    fn memory(&self) -> usize {
        self.start.bytes_since() + self.configs.capacity() * 3 * size_of::<Config>()
    }

    fn rules(&self) -> Vec<RuleView> {
        let view = |(name, text): (&str, &str), is_declared| RuleView {
            name: name.to_owned(),
            text: text.to_owned(),
            is_declared,
        };
        RULES.map(|rule| view(rule, true)).into_iter().chain(ENDINGS.map(|rule| view(rule, false))).collect()
    }

    fn explain(&mut self, state: &[u32], meter: &mut Meter) -> Vec<Obstacle> {
        let config = self.load(state);
        let Some(Err((Kind::Trap | Kind::Wrong, reason))) = self.step(config, meter) else { return Vec::new() };
        let (_, term, _) = printer::configuration(&config.focus, &config.context, ViewOptions::BRIEF.size);
        vec![Obstacle { thread: THREAD, term, cause: Cause::Stuck(reason.to_owned()) }]
    }
}
