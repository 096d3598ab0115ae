//! Each side condition of the prover is needed: without it, a false equation is proved.

use std::path::Path;

use itertools::Itertools;
use serde_json::Value;

use super::Law;
use crate::effect::Effects;
use crate::engine::Variant;
use crate::program::Options;
use crate::prover::SideCondition::{self, *};
use crate::prover::without;

/// The name of a trap starts with that of its condition.
const CONDITIONS: [(&str, SideCondition); 26] = [
    ("blind", Blind),
    ("copies", Copies),
    ("forks", Forks),
    ("shared-by-resolution", SharedByResolution),
    ("merge-prints", MergePrints),
    ("merge-copies", MergeCopies),
    ("late-failure", LateFailure),
    ("after-the-end", AfterTheEnd),
    ("force-fails", ForceFails),
    ("force-forks", ForceForks),
    ("force-lazy", ForceLazy),
    ("old-copies", OldCopies),
    ("mixed-copies", MixedCopies),
    ("local-symbols", LocalSymbols),
    ("regions", Regions),
    ("store-race", StoreRace),
    ("frame-race", FrameRace),
    ("shows", Shows),
    ("publish", Publish),
    ("same-borrowed", SameBorrowed),
    ("handlers", Handlers),
    ("both-ways", BothWays),
    ("same-store", SameStore),
    ("same-name", SameName),
    ("split", Split),
    ("equal-stacks", EqualStacks),
];

#[test]
fn no_trap_is_proved_but_each_condition_keeps_one_from_it() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases/equations");
    let traps: Value = serde_yaml::from_str(&std::fs::read_to_string(folder.join("traps.yaml")).unwrap()).unwrap();
    let mut needed = Vec::new();
    for trap in traps["scenarios"].as_array().unwrap() {
        let modules = trap["effects"].as_array().unwrap().iter().map(|module| module.as_str().unwrap());
        let recursion = trap["recursion"].as_str().map(|name| Variant::find(name, &folder).unwrap());
        let options =
            Options { effects: Some(Effects::find(modules, &folder).unwrap()), recursion, ..Options::default() };
        let (name, law) = (trap["name"].as_str().unwrap(), Law::load(trap["law"].as_str().unwrap(), &options).unwrap());
        assert!(!law.try_to_prove(false).is_proved(), "{name}");
        let &(prefix, condition) = CONDITIONS.iter().find(|(prefix, _)| name.starts_with(prefix)).unwrap();
        needed.extend(without(condition, || law.try_to_prove(false).is_proved()).then_some(prefix));
    }
    assert_eq!(CONDITIONS.iter().map(|(prefix, _)| *prefix).filter(|prefix| !needed.contains(prefix)).join(", "), "");
}
