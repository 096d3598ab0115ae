//! Verifies a proof. It searches for nothing and trusts nothing of the search: it plays every challenge again, by the
//! rules in `game.rs`, and sees that the game stays within the positions of the proof.

use rustc_hash::FxHashSet;

use super::game::{challenges, replies};
use super::position::Position;
use super::search::Certificate;
use super::setting::Setting;
use super::side_conditions::{SideCondition, holds};

pub(super) fn is_valid(setting: &mut Setting<'_>, start: &[Position], certificate: &Certificate) -> bool {
    let known: FxHashSet<&Position> = certificate.positions.iter().map(|(position, _)| position).collect();
    let are_known = |positions: &[Position]| positions.iter().all(|position| known.contains(position));
    let is_closed = |(position, matches): &(Position, Vec<Vec<[usize; 2]>>)| {
        let challenges = challenges(setting, position);
        challenges.len() == matches.len()
            && challenges.into_iter().zip(matches).all(|(challenge, pairs)| {
                let Ok(replies) = replies(setting, position, challenge) else { return false };
                let covers = |side: usize| {
                    let matched: FxHashSet<usize> = pairs.iter().map(|pair| pair[side]).collect();
                    matched == (0..replies.branches[side].len()).collect()
                };
                let stays = |&pair: &[usize; 2]| {
                    replies.cases(setting, pair).is_ok_and(|cases| cases.iter().all(|case| are_known(&case.positions)))
                };
                covers(0) && (covers(1) || !holds(SideCondition::BothWays)) && pairs.iter().all(stays)
            })
    };
    are_known(start) && certificate.positions.iter().all(is_closed)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::{Limits, Meter, Parse};
    use crate::effect::{Calculus, Effects};
    use crate::engine::Meaning;
    use crate::explore::Bottoms;
    use crate::prover::facts::Facts;
    use crate::prover::setting::Strategy;
    use crate::prover::{game, search::search};
    use crate::syntax::{Lowering, Parser};

    #[test]
    fn a_proof_with_any_part_missing_is_refused() {
        let mut calculus = Calculus::new(&Effects::find(["nondeterminism"], "".as_ref()).unwrap(), &[]).unwrap();
        let sides = [r"\a b. Mfix x. do y <- a or b; y x", r"\a b. do y <- b or a; Mfix x. y x"].map(|text| {
            let expr = Parser::new(text, &calculus.scope.infix).unwrap().whole(Parser::term).unwrap();
            Lowering::new(&mut calculus.arena, &calculus.scope).term(&expr).unwrap()
        });
        let (facts, meter) = (Facts::derive(&calculus).unwrap(), Meter::new(Limits::of_steps(100_000), None));
        let mut setting = Setting::new(&calculus, [Meaning::Mfix; 2], Bottoms::Distinct, facts, Strategy::Run, meter);
        let start = game::start(&mut setting, sides, false).unwrap();
        let proof = search(&mut setting, &start).ok().unwrap();
        assert!(is_valid(&mut setting, &start, &proof));
        let changes: [fn(&mut Certificate); 5] = [
            |proof| drop(proof.positions.remove(0)),
            |proof| drop(proof.positions.pop()),
            |proof| proof.positions[0].1.clear(),
            |proof| proof.positions[0].1[0].truncate(1),
            |proof| proof.positions[0].1[0] = vec![[0, 0], [1, 1]],
        ];
        for (index, change) in changes.into_iter().enumerate() {
            let mut broken = proof.clone();
            change(&mut broken);
            assert!(!is_valid(&mut setting, &start, &broken), "change {index}");
        }
    }
}
