//! A user's rule may have the name of one of the engine's, and is still shown as what it is.

use std::fs;

use crate::common::{Finished, Folder};

const CLASHING: &str = "\
name: clashing
operations: {tick: M Int, skip: M Int, rest: M Int}
registers:
  count: {type: Int, initial: 0}
rules:
  M.2: E[tick] --> E[ret n] where n = count, count := n + 1
  done: E[skip] --> E[ret 7]
  read: E[rest] --> E[ret 8]
";

fn folder() -> Folder {
    Folder::with(&[("clashing.yaml", CLASHING)])
}

#[test]
fn the_stepper_gives_each_step_the_text_of_its_own_rule() {
    let input = "Mfix x. do tick; rest; skip\n:step 2\n:why\n:step 20\n";
    let arguments = ["repl", "--effects", "clashing.yaml", "--recursion", "letrec"];
    let run = Finished::of(folder().command().args(arguments).write_stdin(input)).exits(0);
    run.prints(&[
        "can take:\n  M.2  E[tick] -->",
        "step 3  M.2  E[tick] -->",
        "read  E[rest] -->",
        "done  E[skip] -->",
        "M.2  the body has returned",
        "done  every thread has finished",
    ]);
}

#[test]
fn a_page_gives_each_step_the_text_of_its_own_rule() {
    let folder = folder();
    folder.mfix(&["trace", "-e", "tick", "--effects", "clashing.yaml", "--html", "run.html"]).exits(0);
    let page = fs::read_to_string(folder.path().join("run.html")).unwrap();
    assert!(page.contains("E[tick]") && page.contains("every thread has finished"));
    assert!(!page.contains("the body returns"));
}

#[test]
fn only_the_step_that_shows_the_result_has_no_thread() {
    for command in ["trace", "graph"] {
        let run = folder().mfix(&[command, "-e", "spawn skip (ret 1)", "--effects", "threads,clashing.yaml"]).exits(0);
        assert!(run.stdout.contains("done @2") && !run.stdout.contains("done @1"), "{}", run.stdout);
    }
}

#[test]
fn only_the_rules_of_recursion_stand_out_in_a_counterexample() {
    let arguments = ["refute", "Mfix x. tick = do tick; tick", "--effects", "clashing.yaml"];
    let run = Finished::of(folder().command().args(arguments).env("CLICOLOR_FORCE", "1").env_remove("NO_COLOR"));
    let (standing_out, ordinary) = ("\x1b[1;35mM.2", "\x1b[36mM.2");
    assert_eq!(run.stdout.matches(standing_out).count(), 1, "{}", run.stdout);
    assert!(run.stdout.contains(ordinary), "{}", run.stdout);
}
