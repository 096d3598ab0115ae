//! Recursion variants from rule files, `--bottoms`, and names that newer modules share with users.

use serde_json::{Value, json};

use crate::common::{COUNTER, Finished, Folder, mfix, repository};

/// Scheme's meaning, but with an answer of its own for an early read.
const BACKPATCH: &str = "\
name: backpatch
recursion: fixRef
types: {Knot a: knot}
operations: {fixRef: (M a -> M a) -> M a}
binders: [fixRef]
internal: {deref: Knot a -> M a, tie: Knot a -> M a -> M a}
tables: {knots: Knot a -> a}
answers: [early]
rules:
  fixRef: E[fixRef f] --> E[tie k [.]][f (deref k)] where fresh k
  tie: E[tie k [.]][ret v] --> E[ret v] where knots(k) := v
  deref: E[deref k] --> E[ret v] where v = knots(k)
  early: E[deref _] --> answer early otherwise
";

const RACE: &str = "Mfix x. spawn x (ret 1)";

fn under(rules: &str, arguments: &[&str]) -> Finished {
    Folder::with(&[("mine.yaml", rules)]).mfix(&[arguments, &["--recursion", "mine.yaml"]].concat())
}

#[test]
fn every_command_takes_a_variant_from_a_file() {
    assert_eq!(under(BACKPATCH, &["run", "-e", RACE]).exits(0).stdout, "done 1\nearly\n");
    under(BACKPATCH, &["trace", "-e", RACE, "--to", "early"]).exits(0).prints(&["fixRef @1", "spawn @1", "early @2"]);
    under(BACKPATCH, &["graph", "-e", RACE]).exits(0).prints(&["early"]);
    under(BACKPATCH, &["refute", "right-shrinking", "--effects", "none"])
        .exits(1)
        .prints(&["recursion: backpatch", "early"]);
    under(BACKPATCH, &["laws", "unfolding", "--effects", "output"]).exits(0).prints(&["X", "Recursion: backpatch"]);
    let folder = Folder::with(&[("mine.yaml", BACKPATCH)]);
    let stepped = Finished::of(folder.command().write_stdin(format!(":set recursion mine.yaml\n{RACE}\n:outcomes\n")));
    stepped.exits(0).prints(&["recursion is mine.yaml", "early"]);
}

#[test]
fn a_variant_applies_to_scheme_and_ml() {
    under(BACKPATCH, &["run", "--language", "scm", "-e", "(letrec ((a (+ b 1)) (b 1)) a)"]).exits(0).prints(&["early"]);
    under(BACKPATCH, &["run", "--language", "ml", "-e", "let rec f n = if n = 0 then 1 else 2 * f (n - 1) in f 3"])
        .exits(0)
        .prints(&["done 8"]);
    let reentry = repository().join("scenarios/programs/reentry.scm");
    under(BACKPATCH, &["run", reentry.to_str().unwrap()]).exits(0).prints(&["done (2 2)"]);
}

#[test]
fn compare_gives_it_one_more_row() {
    let compared = under(BACKPATCH, &["compare", "-e", "Mfix x. do x; ret 1", "--max-steps", "1000", "--json"]).json();
    let names: Vec<&Value> = compared["variants"].as_array().unwrap().iter().map(|row| &row["recursion"]).collect();
    assert_eq!(names, ["mfix", "letrec", "lazy", "unfold", "backpatch"]);
    assert_eq!((&compared["reference"], &compared["variants"][1]["differs"]), (&json!("backpatch"), &json!(true)));
}

#[test]
fn a_variant_may_end_in_err() {
    let like_letrec = BACKPATCH.replace("answers: [early]\n", "").replace("answer early", "answer err");
    let compared = under(&like_letrec, &["compare", "-e", RACE, "--max-steps", "1000", "--json"]).json();
    assert_eq!(compared["variants"][1]["differs"], json!(false));
}

#[test]
fn a_saved_counterexample_finds_its_variant_again() {
    let folder = Folder::with(&[("rules/mine.yaml", BACKPATCH), ("found/.keep", "")]);
    folder.mfix(&["refute", "right-shrinking", "--recursion", "rules/mine.yaml", "--save", "found/it.yaml"]).exits(1);
    mfix(&["check", folder.path().join("found").to_str().unwrap()]).exits(0).prints(&["2 passed"]);
}

#[test]
fn a_file_that_is_no_variant_is_refused_at_its_place() {
    for (rules, complaint) in [
        (BACKPATCH.replace("recursion: fixRef\n", ""), ["gives no meaning to `Mfix`", "recursion: OP"]),
        (BACKPATCH.replace("recursion: fixRef", "recursion: fixRf"), ["not an operation", "mine.yaml:2"]),
        (
            BACKPATCH.replace("recursion: fixRef", "recursion: deref"),
            ["but `deref` has `Knot a -> M a`", "mine.yaml:2"],
        ),
        (BACKPATCH.replace("(M a -> M a) -> M a", "(M Int -> M Int) -> M Int"), ["but `fixRef` has", "mine.yaml:2"]),
        (BACKPATCH.replace("f (deref k)", "Mfix x. f (deref k)"), ["cannot use it", "mine.yaml:10"]),
    ] {
        under(&rules, &["run", "-e", "ret 1"]).exits(2).complains(&complaint);
    }
    mfix(&["run", "-e", "ret 1", "--recursion", "letrc"]).exits(2).complains(&["did you mean `letrec`"]);
}

#[test]
fn equal_bottoms_are_one_outcome() {
    let refute = |law, bottoms| mfix(&["refute", law, "--effects", "output", "--tests", "2000", "--bottoms", bottoms]);
    for law in ["Mfix x. x = fix x. x", "ret (1 / 0) = ret (fix n. n + 1)"] {
        refute(law, "distinct").exits(1);
        refute(law, "equal").exits(0).prints(&["bottoms: equal"]);
    }
    refute("do print 1; Mfix x. x = fix x. x", "equal").exits(1);
    refute("ret (fix n. n + 1) = ret 1", "equal").exits(1);
    let scenario = "scenarios: [{name: s, law: Mfix x. x = fix x. x, bottoms: equal, tests: 500, expect: unrefuted}]";
    Folder::with(&[("s.yaml", scenario)]).mfix(&["check", "s.yaml"]).exits(0);
}

#[test]
fn the_names_of_handlers_stay_free_for_other_uses() {
    mfix(&["run", "-e", "data Op = Add  def with x = x  def main = ret (with Add)"]).exits(0).prints(&["done Add"]);
    for effects in [&[][..], &["--effects", "all"], &["--effects", "state"]] {
        let report =
            mfix(&[&["refute", "do x <- perform; ret x = perform", "--tests", "200", "--json"], effects].concat());
        assert_eq!(
            report.exits(0).complains(&["warning", "`handlers`"]).json()["variables"],
            json!({"perform": "M a"})
        );
    }
    mfix(&["refute", "perform o 1 = perform o 2", "--effects", "handlers"]).exits(1).prints(&["newOp"]);
    let folder = Folder::with(&[
        ("operation.yaml", &COUNTER.replace("tick", "perform")),
        ("module.yaml", &COUNTER.replace("tick", "perform").replace("name: counter", "name: handlers")),
        ("handlers", &COUNTER.replace("tick", "perform")),
    ]);
    for effects in ["all,operation.yaml", "module.yaml,all", "handlers"] {
        folder.mfix(&["run", "--effects", effects, "-e", "do perform; perform"]).exits(0).prints(&["done 1"]);
    }
}
