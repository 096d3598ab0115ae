//! Every scenario file in the repository passes.

use std::path::Path;

use mfix::Options;

fn all_pass(folder: &str) {
    let results = mfix::check(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder), &Options::default());
    assert!(!results.is_empty(), "{folder} has no scenarios");
    let failures: Vec<String> = results
        .iter()
        .filter(|result| !result.passed())
        .map(|result| {
            let cause = result.error().map(|error| format!("\n{error}")).unwrap_or_default();
            format!("{}: {}{cause}", result.file().display(), result.name().unwrap_or("the whole file"))
        })
        .collect();
    assert!(failures.is_empty(), "`mfix check {folder}` says why these fail:\n{}", failures.join("\n"));
}

#[test]
fn the_shipped_scenarios_pass() {
    all_pass("scenarios");
}

#[test]
fn the_test_cases_pass() {
    all_pass("tests/cases");
}
