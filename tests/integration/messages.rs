//! What is said about a mistake in a program or a rule file, and about a run that fails.

use serde_json::{Value, json};

use crate::common::{COUNTER, Folder, mfix, repository};

const TAGGED: &str = "\
name: tagged
types: {Tag e: tag}
operations:
  newTag: M (Tag e)
  raise: Tag e -> e -> M a
  catch: Tag e -> M a -> (e -> M a) -> M a
answers: [uncaught]
rules:
  newTag: E[newTag] --> E[ret t] where fresh t
  catch: E[catch t e h] --> E[catch t [.] h][e]
  catch.ret: E[catch _ [.] _][ret v] --> E[ret v]
  catch.exn: E[catch t [.] h][raise t v] --> E[h v]
  unwind: E[_][raise t v] --> E[raise t v]
  top: '[raise _ _] --> answer uncaught'
";

#[test]
fn a_failing_scheme_or_ml_run_says_where_and_why() {
    for (language, program, outcome, remark) in [
        ("scm", "(define (f x)\n  (car x))\n(f 5)", "wrong", ":2:3: `(car x)` goes wrong: expected a pair, found 5"),
        (
            "scm",
            "(map (lambda (x) (+ x 1)) '(1 . 2))",
            "wrong",
            ":1:1: `(map (lambda (x) (+ x 1)) '(1 . 2))` goes wrong: expected a list, found 2",
        ),
        (
            "scm",
            "(+ 1 ((lambda (x) x)))",
            "wrong",
            ":1:6: `((lambda (x) x))` goes wrong: the procedure is given the wrong number",
        ),
        ("scm", "(+ 1 (quotient 1 0))", "trap", ":1:6: `(quotient 1 0)` divides by zero"),
        ("scm", "(list (error \"too big:\" '(4) \"s\"))", "fail", "raises the error: too big: (4) \"s\""),
        (
            "ml",
            "let f l = List.hd l\nlet x = f [1] + f []",
            "fail",
            ":1:11: `List.hd l` raises Failure \"hd\", which nothing catches",
        ),
        (
            "ml",
            "exception E of int\nlet x = try raise (E 3) with Not_found -> 0",
            "fail",
            ":2:13: `raise (E 3)` raises E 3",
        ),
        ("ml", "let x = (try raise Exit with _ -> 1) + raise Exit", "fail", ":1:40: `raise Exit` raises Exit"),
        ("ml", "let n = 0\nlet x = 2 + 1 / n", "trap", ":2:13: `1 / n` raises Division_by_zero"),
        ("ml", "let x = match 1 with 0 -> 0", "trap", ":1:9: `match 1 with 0 -> 0` raises Match_failure"),
    ] {
        for command in ["run", "trace"] {
            mfix(&[command, "--language", language, "-e", program]).exits(0).prints(&[outcome, remark]);
        }
    }
}

#[test]
fn haskell_that_has_no_meaning_here_gets_a_hint() {
    for (program, hint) in [
        (r"Mfix (\xs -> return (1:xs))", "a list is built with `::`"),
        ("def ones = (1 : ones) def main = ret ones", "`ones` is a term"),
        ("case [1] of { (x:xs) -> ret xs }", "a list is built with `::`"),
        ("ret (1:2:[])", "a list is built with `::`"),
        ("mdo x <- ret 1; ret x", "there is no `mdo` or `rec`"),
        ("do rec x <- ret 1; ret x", "there is no `mdo` or `rec`"),
        ("let rec f n = n in ret (f 1)", "there is no `mdo` or `rec`"),
        (r"mfix (\ ~(a, b) -> ret (1, a))", "is a computation, not its value"),
        (r"Mfix $ \(a, b) -> ret (1, a)", "is a computation, not its value"),
    ] {
        mfix(&["run", "-e", program]).exits(2).complains(&[hint]);
    }
    mfix(&["run", "-e", "case [1] of { (x:rest) -> ret x }"])
        .exits(0)
        .complains(&["warning", "`rest` is read as a type"]);
    assert_eq!(mfix(&["run", "-e", r"ret ((\a. (a : a)) (1 : b))"]).exits(0).prints(&["done 1"]).stderr, "");
}

#[test]
fn a_rule_that_hides_the_default_for_a_frame_is_pointed_out() {
    let mended = format!("{TAGGED}  catch.other: E[catch _ [.] _][raise t v] --> E[raise t v] otherwise\n");
    let folder = Folder::with(&[("tagged.yaml", TAGGED), ("mended.yaml", &mended)]);
    let program = "do s <- newTag; t <- newTag; catch s (catch t (raise s 1) ret) ret";
    let run = |command, file| folder.mfix(&[command, "--effects", file, "-e", program]).exits(0);
    run("run", "tagged.yaml").prints(&["deadlock"]).complains(&["warning", "`E[_]`", "tagged.yaml:12", "`otherwise`"]);
    run("trace", "tagged.yaml").prints(&["unwind: `E[_]` does not take a `catch` frame"]);
    assert_eq!(run("run", "mended.yaml").prints(&["done 1"]).stderr, "");
}

#[test]
fn a_left_side_that_names_no_operation_says_what_to_write() {
    for (left, message) in [
        ("E[Mfix x. e]", "`Mfix` belongs to the engine"),
        ("E[Mfix x. [.]][tick]", "`Mfix` belongs to the engine"),
        ("E[do x <- a; b]", "`do` belongs to the engine"),
        ("F[_]", "must name the operation"),
        ("E[_]F[tick]", "must name the operation"),
    ] {
        let folder = Folder::with(&[("rules.yaml", &format!("{COUNTER}  other: {left} --> E[ret 0]\n"))]);
        folder.mfix(&["effects", "rules.yaml"]).exits(2).complains(&[message, "help"]);
    }
}

#[test]
fn a_variable_whose_frame_is_only_saved_is_still_unresolved() {
    let program = repository().join("scenarios/programs/left-shrinking.mml");
    let trace = mfix(&["trace", program.to_str().unwrap(), "--json"]).exits(0).json();
    let unresolved = |step: usize| trace["steps"][step - 1]["configuration"]["unresolved"].clone();
    assert_eq!([8, 10, 13].map(unresolved), [json!(["x"]), json!(["x", "x'"]), json!(["x'"])]);
}

#[test]
fn the_name_of_a_rule_does_not_change_where_runs_part() {
    let parting = |name: &str| -> Value {
        let folder = Folder::with(&[("rules.yaml", &COUNTER.replace("  tick: E", &format!("  {name}: E")))]);
        let program = "do m <- Mfix x. (do n <- tick; ret (do x; ret n)); m; tick";
        let compared = folder.mfix(&["compare", "--effects", "rules.yaml", "-e", program, "--json"]).json();
        compared["variants"][3]["parting"].as_array().unwrap().iter().map(|turn| turn["step"].clone()).collect()
    };
    for name in ["read", "A.1", "M.2", "simplify"] {
        assert_eq!(parting(name), parting("fetch"), "{name}");
    }
}
