//! The promises to users. tests/release/1 holds the files of the first release, which must never be edited.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

use mfix::{Options, Program};
use serde_json::Value;

use crate::common::{Finished, Folder, repository};

/// The scenarios whose expected results were wrong: three false laws, and two numbers that Scheme can compute.
const CORRECTED: [&str; 5] =
    ["inexact-division", "overflow", "sliding-continuations", "sliding-delimited", "sliding-state-continuations"];

fn release() -> PathBuf {
    repository().join("tests/release/1")
}

fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(release().join(folder)).unwrap().map(|entry| entry.unwrap().path());
    let found: Vec<_> = paths.filter(|path| path.extension() == Some(extension.as_ref())).collect();
    assert!(!found.is_empty(), "{folder}");
    found
}

fn mfix(arguments: &[&str]) -> Finished {
    Finished::of(Folder::empty().command().current_dir(release()).args(arguments))
}

#[test]
fn its_scenarios_pass() {
    // laws.yaml searches for many minutes.
    let cases = files("tests/cases", "yaml").into_iter().filter(|path| !path.ends_with("laws.yaml"));
    let paths = cases.chain(["scenarios", "tests/cases/scheme"].map(|folder| release().join(folder)));
    let failed = paths.flat_map(|path| mfix::check(path, &Options::default())).filter(|checked| !checked.passed());
    let names: BTreeSet<_> = failed.map(|checked| checked.name().unwrap_or("a whole file").to_owned()).collect();
    assert_eq!(Vec::from_iter(names), CORRECTED);
}

#[test]
fn its_rule_files_load() {
    for path in files("monads", "yaml") {
        mfix(&["run", "--effects", path.to_str().unwrap(), "-e", "ret 1"]).exits(0).prints(&["done 1"]);
    }
}

#[test]
fn its_programs_print_what_they_did() {
    for path in files("tests/cases/scheme", "scm").into_iter().chain(files("tests/cases/ml", "ml")) {
        let found = Program::open(&path, &Options::default()).unwrap().run();
        let outputs: Vec<_> = found.outcomes().iter().map(|outcome| outcome.output()).collect();
        assert_eq!(outputs, [fs::read_to_string(path.with_extension("out")).unwrap()], "{path:?}");
    }
}

/// Whether some way through the arrays of `value` has these keys in turn.
fn has(value: &Value, keys: &[&str]) -> bool {
    match (value, keys) {
        (_, []) => true,
        (Value::Array(items), _) => items.iter().any(|item| has(item, keys)),
        (_, [first, rest @ ..]) => value.get(first).is_some_and(|inner| has(inner, rest)),
    }
}

#[test]
fn its_json_keys_and_exit_statuses_stay() {
    let commands: Vec<Value> = serde_json::from_slice(&fs::read(release().join("json-keys.json")).unwrap()).unwrap();
    for command in commands {
        let words = command["arguments"].as_array().unwrap().iter().map(|word| word.as_str().unwrap());
        let arguments: Vec<_> = words.chain(["--json"]).collect();
        let document = mfix(&arguments).exits(command["status"].as_i64().unwrap() as i32).json();
        for path in command["keys"].as_str().unwrap().split(' ') {
            assert!(has(&document, &Vec::from_iter(path.split('/').skip(1))), "{arguments:?} lacks {path}");
        }
    }
}
