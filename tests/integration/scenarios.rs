//! Every scenario file in the repository passes.

use std::fs;
use std::path::{Path, PathBuf};

use mfix::Options;
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::common::{Folder, repository};

/// The tests for a law that is expected to stand. `mfix check tests/cases/laws.yaml` gives each a million.
const FEW_TESTS: u64 = 2000;

fn all_pass(path: &Path) {
    let results = mfix::check(path, &Options::default());
    assert!(!results.is_empty(), "{} has no scenarios", path.display());
    let failures: Vec<String> = results
        .iter()
        .filter(|result| !result.passed())
        .map(|result| {
            let cause = result.error().map(ToString::to_string).or(result.failure().map(|failure| failure.to_string()));
            let cause = cause.unwrap_or_default();
            format!("{}: {}\n{cause}", result.file().display(), result.name().unwrap_or("the whole file"))
        })
        .collect();
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}

fn law_cases() -> PathBuf {
    repository().join("tests/cases/laws.yaml")
}

#[test]
fn the_shipped_scenarios_pass() {
    all_pass(&repository().join("scenarios"));
}

#[test]
fn the_test_cases_pass() {
    let entries = fs::read_dir(repository().join("tests/cases")).unwrap().map(|entry| entry.unwrap().path());
    // The programs of `let-rec` and `haskell` have their results beside them, which safety.rs, haskell.rs and monads.rs
    // read. To search for all the `equations` would take minutes, so laws.rs and proofs.rs choose among them.
    let read_elsewhere = ["let-rec", "haskell", "equations"];
    entries
        .filter(|path| *path != law_cases() && !read_elsewhere.iter().any(|folder| path.ends_with(folder)))
        .for_each(|path| all_pass(&path));
    for file in ["provable.yaml", "witnesses.yaml"] {
        all_pass(&repository().join("tests/cases/equations").join(file));
    }
}

/// Each row goes in a file of its own, so that the rows run side by side: shrinking uses one thread.
#[test]
fn the_law_cases_pass() {
    let cases: Value = serde_yaml::from_str(&fs::read_to_string(law_cases()).unwrap()).unwrap();
    let folder = Folder::empty();
    cases["scenarios"].as_array().unwrap().par_iter().for_each(|row| {
        let mut row = row.clone();
        if row["expect"] == "unrefuted" {
            row["tests"] = json!(FEW_TESTS);
        }
        let file = format!("{}.yaml", row["name"].as_str().unwrap());
        folder.write(&file, serde_yaml::to_string(&json!({"scenarios": [row]})).unwrap());
        all_pass(&folder.path().join(file));
    });
}
