//! An opponent that plays at random, as a program on the ordinary engine. `opponent.mml` follows the moves that are
//! drawn here. It has `Mfix` frames of its own and jumps in and out of them, which the search is slow to try. It starts
//! no threads.

use std::ops::Range;

use itertools::Itertools;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::base::{Limits, Meter};
use crate::effect::Calculus;
use crate::lang::{Checking, mml};
use crate::law::Law;
use crate::program::Options;

pub(super) struct Opponent<'a> {
    law: &'a Law,
    calculus: Calculus,
}

impl Opponent<'_> {
    pub fn new(law: &Law) -> Opponent<'_> {
        let own = ["state", "continuations", "exceptions", "nondeterminism", "output", "threads"];
        Opponent { law, calculus: Options::default().effects(own).unwrap().calculus().unwrap() }
    }

    /// The moves of the first of these plays in which the sides differ.
    pub fn wins(&self, seeds: Range<u64>) -> Option<String> {
        // Its record of a play is output, which would tell it more about threads than the law's effects can.
        let mut plays = seeds.filter(|_| !self.law.equation().contains("spawn")).map(|seed| self.moves(seed));
        plays.find(|moves| {
            let outcomes = |side: usize| {
                let text = include_str!("opponent.mml").replace("MOVES", moves).replace("SIDE", &self.law.sides[side]);
                let program = mml::elaborate(&text, self.calculus.clone(), Checking::Untyped, &mut Vec::new()).unwrap();
                let mut meter = Meter::new(Limits { time: None, states: 2000, ..Limits::of_steps(100_000) }, None);
                let found = program.core.explore(&self.law.variants[side], true, &mut meter).0;
                assert!(found.outcomes.iter().all(|outcome| outcome.kind() != "wrong"), "{text}");
                found.is_complete().then_some(found.outcomes)
            };
            outcomes(0).zip(outcomes(1)).is_some_and(|(left, right)| left != right)
        })
    }

    /// Only such moves as the law's effects allow.
    fn moves(&self, seed: u64) -> String {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let has = |module: &str| self.law.effect_names().contains(&module);
        let mut moves = vec!["Recurse".to_owned(); random.random_range(0..3)];
        moves.extend((has("continuations") && random.random()).then(|| "Save".to_owned()));
        moves.push("Start 0 0".to_owned());
        for _ in 0..random.random_range(2..14) {
            let [name, other] = [(); 2].map(|()| random.random_range(0..5));
            moves.push(match random.random_range(0..24) {
                0..8 if has("continuations") => format!("Jump {} {name}", random.random_range(0..3)),
                8 if has("continuations") => "Save".to_owned(),
                9 if has("exceptions") => "Fail".to_owned(),
                10 => "Recurse".to_owned(),
                11 => format!("Start {name} {other}"),
                12..14 => format!("Run {name}"),
                14..16 => "Probe".to_owned(),
                _ => format!("Return {name}"),
            });
        }
        moves.iter().join(", ")
    }
}
