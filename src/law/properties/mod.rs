//! The prover against two other judges, on seeded equations: what it proves, neither the search nor a random opponent
//! refutes. `EQUATIONS=1500 cargo test --lib law::properties -- --nocapture` runs a large batch.

mod equations;
mod opponent;

use rayon::prelude::*;

use self::opponent::Opponent;
use super::{Law, search};
use crate::engine::Recursion;
use crate::program::Options;

const EFFECTS: [&[&str]; 6] = [
    &["state", "exceptions", "nondeterminism"],
    &["state", "continuations"],
    &["state", "continuations", "exceptions", "output"],
    &["state", "threads"],
    &["state", "threads", "output"],
    &["state", "threads", "continuations"],
];
const VARIANTS: [Recursion; 4] = [Recursion::Mfix, Recursion::Mfix, Recursion::Letrec, Recursion::Lazy];

fn load(text: &str, effects: &[&str], recursion: Recursion) -> Law {
    let options = Options { shrinks: false, ..Options::default().effects(effects).unwrap().recursion(recursion) };
    Law::load(text, &options).unwrap_or_else(|error| panic!("{text}\n{error}"))
}

#[test]
fn what_is_proved_is_not_refuted() {
    let large = std::env::var("EQUATIONS").ok().map(|count| count.parse().unwrap());
    let (count, tests, plays): (u64, u64, u64) = large.map_or((120, 300, 12), |count| (count, 3000, 100));
    let judge = |seed: u64| {
        let (effects, recursion) = (EFFECTS[seed as usize % EFFECTS.len()], VARIANTS[seed as usize / 6 % 4]);
        let mut law = load(&equations::mutated(seed, effects), effects, recursion);
        law.options = law.options.tests(tests).seed(seed);
        let is_proved = law.try_to_prove(false).is_proved();
        let found = search(&law, 1).counterexample.map(|found| found.left().program().to_owned());
        let found = found.or_else(|| Opponent::new(&law).wins(seed * plays..(seed + 1) * plays));
        if is_proved && let Some(program) = &found {
            println!("falsely proved: {} under {effects:?} and {recursion:?}: {program}", law.equation());
        }
        (is_proved, found.is_some())
    };
    let verdicts: Vec<(bool, bool)> = (0..count).into_par_iter().map(judge).collect();
    let proved = verdicts.iter().filter(|(is_proved, _)| *is_proved).count() as u64;
    let refuted = verdicts.iter().filter(|(_, is_refuted)| *is_refuted).count() as u64;
    println!("of {count} equations, {proved} are proved and {refuted} refuted");
    assert!(!verdicts.contains(&(true, true)));
    assert!(proved > count / 4 && refuted > count / 8);
}

#[test]
fn the_opponent_sees_what_frames_shield() {
    for text in [
        "sliding",
        "Mfix x. do y <- a; k y; f x = do y <- a; Mfix x. do k y; f x",
        "do r <- new v; a; get r = do a; ret v",
    ] {
        let law = load(text, EFFECTS[1], Recursion::Mfix);
        assert!(Opponent::new(&law).wins(0..3000).is_some(), "{text}");
    }
}
