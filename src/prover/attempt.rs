//! One attempt at a proof: each strategy in turn, and if none wins, the fact about the effects that is to blame.

use std::sync::Arc;
use std::time::Duration;

use itertools::Itertools;

use super::check;
use super::facts::Facts;
use super::game::{self, Challenge};
use super::position::Kind;
use super::search::{Certificate, LostPlay, search};
use super::setting::{Obstacle, Setting, Strategy};
use super::table::{self, ShownPosition};
use crate::base::{Limit, Limits, Meter, Monitor};
use crate::effect::Calculus;
use crate::engine::Meaning;
use crate::explore::Bottoms;
use crate::term::Term;

/// The steps of simplification in one game.
const STEPS: u64 = 600_000;

/// That two terms are equal for all values of their variables.
pub(crate) struct Claim<'a> {
    pub calculus: &'a Calculus,
    /// Each side, as a function of the variables.
    pub functions: [Term; 2],
    pub variables: Vec<&'a str>,
    pub is_computation: bool,
    /// What `Mfix` means on each side.
    pub meanings: [Meaning; 2],
    pub bottoms: Bottoms,
    pub time: Option<Duration>,
    pub monitor: Option<Arc<Monitor>>,
}

/// A proof that has been checked, or why there is none.
#[derive(Clone, Debug, Default)]
pub(crate) struct Attempt {
    /// `None` if the claim is proved.
    pub obstacle: Option<String>,
    /// The proof, or else the play that the player lost.
    pub positions: Vec<ShownPosition>,
    /// What the proof rests on, or else what let the opponent win.
    pub facts: Vec<String>,
    /// The modules that let it win.
    pub suspects: Vec<String>,
}

impl Attempt {
    pub fn is_proved(&self) -> bool {
        self.obstacle.is_none()
    }
}

/// With `explains`, a failed attempt plays the game again without each fact, to find the one to blame.
pub(crate) fn attempt(claim: &Claim<'_>, explains: bool) -> Attempt {
    let facts = match Facts::derive(claim.calculus) {
        Ok(facts) => facts,
        Err(obstacle) => return Attempt { obstacle: Some(obstacle), ..Attempt::default() },
    };
    let (mut setting, play) = match claim.play(facts) {
        (mut setting, Ok(certificate)) => {
            return Attempt {
                positions: table::proof(&mut setting, &certificate),
                facts: grounds(&setting),
                ..Attempt::default()
            };
        }
        (setting, Err(play)) => (setting, play),
    };
    let (positions, obstacle) = table::lost_play(&mut setting, &play);
    let obstacle = match setting.meter.stopped {
        Some(limit @ (Limit::Interrupt | Limit::Time(_))) => format!("the prover ended early: {}", limit.describe()),
        _ => obstacle,
    };
    let mut attempt = Attempt { obstacle: Some(obstacle), positions, ..Attempt::default() };
    let suspicions = [
        (
            facts.copies,
            Facts { copies: None, ..facts },
            format!("{}, because `OP` copies the context", reentry(&mut setting, &play)),
        ),
        (
            facts.forks,
            Facts { forks: None, ..facts },
            "another thread may move between two steps, because `OP` starts one".to_owned(),
        ),
        (
            facts.prints,
            Facts { prints: None, ..facts },
            "the context can force any value, and see how far a failed run got, because `OP` has output".to_owned(),
        ),
    ];
    for (rule, weaker, sentence) in suspicions {
        if let Some(rule) =
            rule.filter(|_| explains && !matches!(play.obstacle, Obstacle::Limit(_)) && claim.play(weaker).1.is_ok())
        {
            let (before, after) = sentence.rsplit_once("OP").unwrap_or_default();
            attempt.facts.push(format!("{before}{}{after}", operation(claim.calculus, rule)));
            attempt.suspects.extend(
                claim
                    .calculus
                    .modules
                    .iter()
                    .find(|module| module.rules.contains(&rule))
                    .map(|module| module.name.clone()),
            );
        }
    }
    attempt
}

impl<'a> Claim<'a> {
    /// The first game that is won, or else the first that was played.
    fn play(&self, facts: Facts) -> (Setting<'a>, Result<Certificate, LostPlay>) {
        let first = self.play_by(facts, Strategy::Run);
        let Err(LostPlay { obstacle, .. }) = first.1 else { return first };
        let mentions_operations =
            self.calculus.arena.mentioned_operations(self.functions).into_iter().any(|head| head != crate::term::RET);
        let has_operations = mentions_operations || self.meanings.iter().any(|meaning| meaning.operation().is_some());
        let others =
            [Strategy::Call].into_iter().chain(matches!(obstacle, Obstacle::Limit(_)).then_some(Strategy::Forget));
        let is_stopped = matches!(first.0.meter.stopped, Some(Limit::Interrupt | Limit::Time(_)));
        let mut games = others.filter(|_| has_operations && !is_stopped).map(|strategy| self.play_by(facts, strategy));
        games.find(|(_, result)| result.is_ok()).unwrap_or(first)
    }

    fn play_by(&self, facts: Facts, strategy: Strategy) -> (Setting<'a>, Result<Certificate, LostPlay>) {
        let meter = || Meter::new(Limits { time: self.time, ..Limits::of_steps(STEPS) }, self.monitor.clone());
        let mut setting = Setting::new(self.calculus, self.meanings, self.bottoms, facts, strategy, meter());
        let lost = |obstacle: Obstacle| LostPlay { steps: Vec::new(), obstacle };
        let sides = self.sides(&mut setting);
        let result = game::start(&mut setting, sides, self.is_computation).map_err(lost).and_then(|start| {
            let certificate = search(&mut setting, &start)?;
            setting.meter = meter();
            let is_valid = check::is_valid(&mut setting, &start, &certificate);
            is_valid.then_some(certificate).ok_or(lost(Obstacle::Unsupported("the checker did not accept the proof")))
        });
        // Showing the result plays its moves once more.
        if !matches!(setting.meter.stopped, Some(Limit::Interrupt | Limit::Time(_))) {
            setting.meter = Meter::new(Limits::of_steps(STEPS), None);
        }
        (setting, result)
    }

    /// The two sides, with a symbol for each variable.
    fn sides(&self, setting: &mut Setting<'_>) -> [Term; 2] {
        let symbols = self.variables.iter().rev().map(|name| {
            let spelling = setting.arena().constants.intern(name);
            setting.symbol(spelling, true)
        });
        let symbols = symbols.collect_vec();
        let arena = setting.arena();
        self.functions.map(|function| {
            let body = symbols.iter().fold(function, |function, _| arena.abs(function).body);
            arena.instantiate(body, &symbols, false)
        })
    }
}

fn operation(calculus: &Calculus, rule: usize) -> &str {
    &calculus.arena.constants.head(calculus.rulebook.rules[rule].operation).name
}

/// What a copied context let the opponent do in a play: the call that it answered most often returns again.
fn reentry(setting: &mut Setting<'_>, play: &LostPlay) -> String {
    let answered = play.steps.iter().filter_map(|(position, challenge, _)| match *challenge {
        Challenge::Answer(index) => {
            if let Kind::Stack { callee } = position.items[index].kind {
                Some(callee)
            } else {
                None
            }
        }
        _ => None,
    });
    let answered = answered.collect_vec();
    match answered.iter().rev().max_by_key(|&callee| answered.iter().filter(|other| *other == callee).count()) {
        Some(&callee) => format!("`{}` may return twice", setting.arena().constants.text(callee)),
        None => "a frame may have copies that M.2 does not reach".to_owned(),
    }
}

/// The facts about the effects under which a game was played.
fn grounds(setting: &Setting<'_>) -> Vec<String> {
    let name = |rule: usize| operation(setting.calculus, rule);
    let Facts { copies, forks, prints } = setting.facts;
    let shields = if setting.shields() { ", and a saved frame `Mfix x` shields `x`" } else { "" };
    vec![
        "no rule can tell how many frames are around it".to_owned(),
        copies.map_or("no rule copies a context, so a call returns at most once".to_owned(), |rule| {
            format!("`{}` copies the context, so a call may return many times{shields}", name(rule))
        }),
        forks.map_or("no rule starts a thread, so nothing happens during a turn".to_owned(), |rule| {
            format!("`{}` starts a thread, so a turn has at most one step that others can see", name(rule))
        }),
        prints.map_or("no rule has output".to_owned(), |rule| {
            format!("`{}` has output, so the context may force any value", name(rule))
        }),
    ]
}
