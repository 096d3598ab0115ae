//! Looks for a set of positions that the player can keep the game within.
//!
//! A position is lost if, for some challenge, a branch of one side has no match on the other side whose cases all lead
//! to positions that are not lost. What is never found lost is won, so the answer is a greatest fixed point.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::game::{Challenge, challenges, replies};
use super::position::Position;
use super::setting::{Obstacle, Setting};
use super::side_conditions::{SideCondition, holds};

const MOST_POSITIONS: usize = 500;
const MOST_NODES: usize = 1_500_000;

/// A claimed proof: positions, and for each of their challenges, in order, the branches that are matched.
#[derive(Clone, Debug)]
pub(super) struct Certificate {
    pub positions: Vec<(Position, Vec<Vec<[usize; 2]>>)>,
}

/// A play that the player loses. Each step but the last leads to the position of the next.
pub(super) struct LostPlay {
    /// A position, a challenge, and the two branches, unless a side could not finish its turn.
    pub steps: Vec<(Position, Challenge, Option<[usize; 2]>)>,
    pub obstacle: Obstacle,
}

/// A branch of each side, and the positions that they lead to.
type Pairing = ([usize; 2], Result<Vec<usize>, Obstacle>);

/// A challenge, and where each pair of branches leads.
struct Explored {
    challenge: Challenge,
    pairs: Vec<Pairing>,
}

struct Loss {
    challenge: Challenge,
    pair: Option<[usize; 2]>,
    /// A position that was lost before this one, or what went wrong here.
    cause: Result<usize, Obstacle>,
}

#[derive(Default)]
struct Graph {
    positions: Vec<Position>,
    numbers: FxHashMap<Position, usize>,
    /// For the positions that have been explored, which are the first.
    explored: Vec<Vec<Explored>>,
    losses: FxHashMap<usize, Loss>,
}

pub(super) fn search(setting: &mut Setting<'_>, start: &[Position]) -> Result<Certificate, LostPlay> {
    let mut graph = Graph::default();
    let roots = start.iter().map(|position| graph.number(position.clone())).collect_vec();
    while graph.explored.len() < graph.positions.len() {
        let bytes = setting.arena().bytes();
        if graph.positions.len() > MOST_POSITIONS
            || setting.arena().young_nodes() > MOST_NODES
            || !setting.meter.poll(bytes)
        {
            return Err(LostPlay { steps: Vec::new(), obstacle: Obstacle::Limit("the game has too many positions") });
        }
        graph.explore_next(setting);
        while graph.find_loss() {}
        if let Some(&root) = roots.iter().find(|root| graph.losses.contains_key(root)) {
            return Err(graph.lost_play(root));
        }
    }
    Ok(graph.certificate(roots))
}

impl Graph {
    fn number(&mut self, position: Position) -> usize {
        *self.numbers.entry(position).or_insert_with_key(|position| {
            self.positions.push(position.clone());
            self.positions.len() - 1
        })
    }

    fn explore_next(&mut self, setting: &mut Setting<'_>) {
        let (number, mut all) = (self.explored.len(), Vec::new());
        let position = self.positions[number].clone();
        for challenge in challenges(setting, &position) {
            match replies(setting, &position, challenge) {
                Err(obstacle) => {
                    self.losses.entry(number).or_insert(Loss { challenge, pair: None, cause: Err(obstacle) });
                }
                Ok(replies) => {
                    let pairs =
                        (0..replies.branches[0].len()).cartesian_product(0..replies.branches[1].len()).map(|pair| {
                            let cases = replies.cases(setting, pair.into());
                            (
                                pair.into(),
                                cases.map(|cases| {
                                    cases
                                        .into_iter()
                                        .flat_map(|case| case.positions)
                                        .map(|next| self.number(next))
                                        .collect()
                                }),
                            )
                        });
                    all.push(Explored { challenge, pairs: pairs.collect() });
                }
            }
        }
        self.explored.push(all);
    }

    /// Why a pair of branches is no match, if that is known.
    fn cause(&self, next: &Result<Vec<usize>, Obstacle>) -> Option<Result<usize, Obstacle>> {
        match next {
            Ok(next) => next.iter().find(|next| self.losses.contains_key(next)).map(|&lost| Ok(lost)),
            Err(obstacle) => Some(Err(*obstacle)),
        }
    }

    /// For each branch of each side, its pairs.
    fn by_branch(explored: &Explored) -> impl Iterator<Item = Vec<&Pairing>> {
        let sides = 0..if holds(SideCondition::BothWays) { 2 } else { 1 };
        sides.flat_map(move |side| {
            let branches = explored.pairs.iter().map(move |(pair, _)| pair[side]).unique();
            branches.map(move |branch| explored.pairs.iter().filter(|(pair, _)| pair[side] == branch).collect())
        })
    }

    /// Marks further positions as lost, and says whether there were any.
    fn find_loss(&mut self) -> bool {
        let before = self.losses.len();
        let has_obstacle = |explored: &Explored| explored.pairs.iter().any(|(_, next)| next.is_err());
        if before == 0 && !self.explored.last().is_some_and(|all| all.iter().any(has_obstacle)) {
            return false;
        }
        for number in (0..self.explored.len()).rev() {
            let loss =
                self.explored[number].iter().filter(|_| !self.losses.contains_key(&number)).find_map(|explored| {
                    let causes = |pairs: Vec<&([usize; 2], _)>| {
                        pairs
                            .into_iter()
                            .map(|(pair, next)| Some((*pair, self.cause(next)?)))
                            .collect::<Option<Vec<_>>>()
                    };
                    // The pair that gets furthest explains the most.
                    let (pair, cause) = Graph::by_branch(explored)
                        .find_map(causes)?
                        .into_iter()
                        .min_by_key(|(_, cause)| cause.is_err())?;
                    Some(Loss { challenge: explored.challenge, pair: Some(pair), cause })
                });
            self.losses.extend(loss.map(|loss| (number, loss)));
        }
        self.losses.len() > before
    }

    fn lost_play(&self, mut number: usize) -> LostPlay {
        let mut steps = Vec::new();
        loop {
            let Loss { challenge, pair, cause } = self.losses[&number];
            steps.push((self.positions[number].clone(), challenge, pair));
            match cause {
                Ok(next) => number = next,
                Err(obstacle) => return LostPlay { steps, obstacle },
            }
        }
    }

    /// The positions that the first match of each branch leads to.
    fn certificate(&self, mut needed: Vec<usize>) -> Certificate {
        let mut positions = Vec::new();
        while let Some(&number) = needed.get(positions.len()) {
            let mut matches = Vec::new();
            for explored in &self.explored[number] {
                let first = Graph::by_branch(explored)
                    .filter_map(|pairs| pairs.into_iter().find(|(_, next)| self.cause(next).is_none()));
                let chosen = first.unique_by(|(pair, _)| *pair).collect_vec();
                needed = needed
                    .into_iter()
                    .chain(chosen.iter().flat_map(|(_, next)| next.iter().flatten().copied()))
                    .unique()
                    .collect();
                matches.push(chosen.into_iter().map(|(pair, _)| *pair).collect());
            }
            positions.push((self.positions[number].clone(), matches));
        }
        Certificate { positions }
    }
}
