//! The tests that are worth building on: for each thing that a run has been seen to do, the smallest that did it.
//!
//! Such a *feature* is a short sequence of probes and steps, with roughly how often a run went through it, or how near
//! the operands of a comparison came. For `a < b && b < c`, a test in which `a < b` holds reaches the second probe,
//! so it is kept, and a change to it need only make `b < c` hold as well.

use std::hash::BuildHasher;
use std::rc::Rc;

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rustc_hash::FxBuildHasher;

use super::partial_test::PartialTest;
use super::plan::Plan;
use super::record::Entry;
use crate::term::Event;

/// Features are told apart by a hash below this.
const FEATURES: usize = 1 << 14;
/// The rarest of this many features is the one that is built on.
const CONTESTANTS: usize = 2;
/// About what a small test costs.
const USUAL_WORK: u64 = 400;
/// How many of a comparison's operands a kept test remembers.
const OPERANDS: usize = 16;

pub(super) struct Kept {
    pub plan: Plan,
    /// The multiple of the usual steps that it needed.
    pub multiple: u64,
    /// Integers that its runs compared.
    pub operands: Vec<i64>,
}

#[derive(Clone, Default)]
struct Feature {
    /// How many tests have had it.
    tests: u32,
    /// The smallest of them, and its number of nodes.
    best: Option<(Rc<Kept>, u32)>,
}

pub(super) struct Corpus {
    features: Vec<Feature>,
    seen: Vec<u16>,
    /// Those that sum up how the recursions of a whole test went. They are few, and get half of the attention.
    summaries: Vec<u16>,
    /// For each hash, how often the present run has had it; and which those are.
    counts: Vec<u16>,
    present: Vec<u16>,
    found: Vec<u16>,
}

fn slot(value: impl std::hash::Hash) -> u16 {
    (FxBuildHasher.hash_one(value) as usize % FEATURES) as u16
}

impl Corpus {
    pub fn new() -> Corpus {
        let (seen, summaries, present, found) = Default::default();
        Corpus {
            features: vec![Feature::default(); FEATURES],
            seen,
            summaries,
            counts: vec![0; FEATURES],
            present,
            found,
        }
    }

    /// Fills `found` with the features of the test that has just run.
    fn find_features(&mut self, test: &PartialTest) {
        self.found.clear();
        // How often each side has entered and resolved the law's own `Mfix`, and has used it or taken a rule with a
        // variable that had escaped. Laws of recursion fail where these are unusual.
        let mut knots = [[0_u8; 5]; 2];
        for (side, entries) in test.record.entries.iter().enumerate() {
            let mut recent = [0_u32; 3];
            for entry in entries {
                let code = match *entry {
                    Entry::Comparison(left, right) => {
                        self.found.push(slot((
                            recent[2],
                            left.cmp(&right),
                            left.abs_diff(right).checked_ilog2().map(|bits| bits.min(12)),
                        )));
                        continue;
                    }
                    Entry::Step(Event::Escape) => {
                        let (count, most) = if recent[2] % 4 == 1 { (4, 1) } else { (2 + recent[2] as usize % 2, 2) };
                        knots[side][count] = (knots[side][count] + 1).min(most);
                        continue;
                    }
                    Entry::Probe(mark) => 4 * mark + 4,
                    Entry::Step(Event::Rule(rule)) => 4 * rule + 1,
                    Entry::Step(Event::Enter(site)) => 4 * site + 2,
                    Entry::Step(Event::Resolve(site)) => 4 * site + 3,
                };
                if code % 4 >= 2 && code / 4 != test.vocabulary.site {
                    let count = &mut knots[side][code as usize % 2];
                    *count = 4.min(*count + 1);
                }
                // The context's own steps count only beside something of the law.
                if code % 4 == 1 && recent[2] % 4 == 1 {
                    recent[2] = code;
                    continue;
                }
                recent = [recent[1], recent[2], code];
                let sequence = slot((side, recent));
                self.present.extend((self.counts[usize::from(sequence)] == 0).then_some(sequence));
                self.counts[usize::from(sequence)] += 1;
            }
        }
        for sequence in self.present.drain(..) {
            let count = std::mem::take(&mut self.counts[usize::from(sequence)]);
            self.found.push(slot((sequence, if count < 4 { u32::from(count) } else { 2 + count.ilog2() })));
        }
        self.found.push(slot(knots));
    }

    /// Takes note of the test that has just run to its end.
    pub fn add(&mut self, test: &PartialTest, multiple: u64) {
        self.find_features(test);
        let mut kept = None;
        for &found in &self.found {
            let feature = &mut self.features[usize::from(found)];
            feature.tests += 1;
            if feature.best.is_none() {
                self.seen.push(found);
                self.summaries.extend((Some(&found) == self.found.last()).then_some(found));
            }
            if feature.best.as_ref().is_none_or(|&(_, nodes)| test.nodes < nodes) {
                let operands =
                    || (0..2).flat_map(|side| test.record.comparisons(side).take(OPERANDS)).flat_map(<[i64; 2]>::from);
                let kept = kept.get_or_insert_with(|| {
                    Rc::new(Kept { plan: test.plan(), multiple, operands: operands().collect() })
                });
                feature.best = Some((kept.clone(), test.nodes));
            }
        }
    }

    /// A rare feature, and its test.
    pub fn choose(&self, random: &mut Xoshiro256PlusPlus) -> Option<(u16, Rc<Kept>)> {
        let pool = if self.summaries.len() > 2 && random.random() { &self.summaries } else { &self.seen };
        let contestants = (0..CONTESTANTS).filter_map(|_| pool.choose(random).copied());
        let rarest = contestants.min_by_key(|&found| self.features[usize::from(found)].tests)?;
        self.features[usize::from(rarest)].best.as_ref().map(|(kept, _)| (rarest, kept.clone()))
    }

    /// Building on a feature makes it less rare, and the more so the more that costs.
    pub fn charge(&mut self, feature: u16, work: u64) {
        self.features[usize::from(feature)].tests += work.div_ceil(USUAL_WORK).min(1 << 16) as u32;
    }
}
