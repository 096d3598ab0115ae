//! The command line, as a user or a script meets it.

use serde_json::{Value, json};

use crate::common::{COUNTER, Finished, Folder, mfix};

const RACE: &str = "Mfix x. spawn x (ret 1)";
/// One branch ends, and the other counts for ever.
const ENDLESS: &str = r"ret 1 or (fix f. \n. f (n + 1)) 0";
/// Under `unfold`, the body runs a second time and returns 1.
const TAIL: &str = "data S = S Int (M S)
def main = do r <- new 0; S _ t <- Mfix x. (do n <- get r; set r (n + 1); ret (S n x)); S n _ <- t; ret n";

const GOOD: &str = "scenarios:\n  - {name: one, program: ret 1, expect: [done 1]}\n";
const MISTAKEN: &str =
    "scenarios:\n  - name: race\n    program: Mfix x. spawn x (ret 1)\n    expect: [done 1, done 2]\n";

fn outcome(kind: &str, value: Option<&str>) -> Value {
    json!({"kind": kind, "value": value, "output": ""})
}

fn column(items: &Value, key: &str) -> Value {
    items.as_array().unwrap().iter().map(|item| item[key].clone()).collect()
}

#[test]
fn run_lists_every_outcome_and_exits_0_whatever_they_are() {
    for extra in [&[][..], &["--no-reductions"]] {
        let run = mfix(&[&["run", "-e", RACE], extra].concat()).exits(0);
        assert_eq!((run.stdout.as_str(), run.stderr.as_str()), ("done 1\nerr\n", ""));
    }
    assert_eq!(mfix(&["run", "-e", "do print 1; fail"]).exits(0).stdout, "fail, output \"1\"\n");
    assert_eq!(mfix(&["run", "-e", r#"print "a\nb\n""#]).exits(0).stdout, "done (), output:\n  | a\n  | b\n");
}

#[test]
fn run_as_json() {
    let found = mfix(&["run", "-e", RACE, "--json"]).exits(0).json();
    assert_eq!((&found["complete"], &found["limit"]), (&json!(true), &Value::Null));
    assert_eq!(found["outcomes"], json!([outcome("done", Some("1")), outcome("err", None)]));
    assert!(found["states"].as_u64().unwrap() > 0);
}

#[test]
fn a_program_comes_from_a_file_or_standard_input() {
    let folder = Folder::with(&[("two.mml", "\u{feff}def main =\r\n  ret 2\r\n")]);
    assert_eq!(folder.mfix(&["run", "two.mml"]).exits(0).stdout, "done 2\n");
    assert_eq!(Finished::of(folder.command().args(["run", "-"]).write_stdin("ret 3")).exits(0).stdout, "done 3\n");
    Finished::of(folder.command().args(["run", "-"]).write_stdin("ret y")).exits(2).complains(&["<stdin>:1:5"]);
}

#[test]
fn options_choose_the_semantics() {
    assert_eq!(mfix(&["run", "-e", RACE, "--recursion", "lazy"]).exits(0).stdout, "done 1\n");
    assert_eq!(mfix(&["run", "-e", "ret (1 + true)", "--untyped"]).exits(0).stdout, "wrong\n");
    mfix(&["run", "-e", "new 1 or fail", "--effects", "state,nondeterminism,exceptions"]).exits(0);
    mfix(&["run", "-e", RACE, "--effects", "none"]).exits(2).complains(&["`spawn` is an operation of `threads`"]);
}

#[test]
fn a_limit_exits_3_and_keeps_what_was_found() {
    mfix(&["run", "-e", ENDLESS, "--max-steps", "1e5"]).exits(3).prints(&["done 1\n", "incomplete", "--max-steps"]);
    let run = mfix(&["run", "-e", ENDLESS, "--max-steps", "1e5", "--json"]).exits(3).complains(&["incomplete"]);
    let found = run.json();
    assert_eq!((&found["complete"], &found["limit"]), (&json!(false), &json!("max-steps")));
    assert_eq!(found["outcomes"], json!([outcome("done", Some("1"))]));
}

#[test]
fn each_limit_is_named() {
    let any_number = r"(fix f. \n. ret n or f (n + 1)) 0";
    for (limit, amount) in [("max-states", "20"), ("timeout", "0.05"), ("max-memory", "1")] {
        let run = mfix(&["run", "-e", any_number, &format!("--{limit}"), amount, "--json"]).exits(3);
        assert_eq!(run.json()["limit"], limit);
    }
}

#[test]
fn trace_names_the_rules_and_shows_the_configurations() {
    mfix(&["trace", "-e", "Mfix x. fail"]).exits(0).prints(&["M.1", "({x} | fail, Mfix x. [.])", "F.Mfix", "F.0"]);
    mfix(&["trace", "-e", "do r <- new 1; get r"]).exits(0).prints(&["A.1", "{l1: 1}", "A.2", "A.0", "done 1"]);
}

#[test]
fn trace_shows_simplification_on_request() {
    let program = r"(\x. ret x) 1";
    assert!(!mfix(&["trace", "-e", program]).exits(0).stdout.contains("beta"));
    mfix(&["trace", "-e", program, "--simplify"]).exits(0).prints(&["beta", "A.0"]);
}

#[test]
fn trace_finds_a_shortest_run_to_an_outcome() {
    mfix(&["trace", "-e", RACE, "--to", "done 1"]).exits(0).prints(&["M.1", "spawn", "M.2", "done 1"]);
    let trace = mfix(&["trace", "-e", RACE, "--to", "err", "--json"]).exits(0).json();
    assert_eq!(column(&trace["steps"], "rule"), json!(["M.1", "spawn", "err"]));
    assert_eq!(column(&trace["steps"], "thread"), json!([1, 1, 2]));
    assert_eq!(trace["steps"][0]["configuration"]["unresolved"], json!(["x"]));
    assert_eq!((&trace["outcome"], &trace["shortest"]), (&outcome("err", None), &json!(true)));
}

#[test]
fn trace_says_when_there_is_no_such_run() {
    mfix(&["trace", "-e", "ret 1", "--to", "err"]).exits(2).complains(&["no run", "`done 1`"]);
    mfix(&["trace", "-e", "ret 1", "--to", "eror"]).exits(2).complains(&["not an outcome"]);
    mfix(&["trace", "-e", ENDLESS, "--to", "err", "--max-steps", "1000"]).exits(3).complains(&["incomplete"]);
}

#[test]
fn type_takes_any_term() {
    assert_eq!(mfix(&["type", "-e", r"\f. Mfix x. f x"]).exits(0).stdout, "(M a -> M a) -> M a\n");
    let types = mfix(&["type", "-e", "def id x = x def main = new (id 1)", "--json"]).exits(0).json();
    assert_eq!(types, json!({"type": "M (R Int)", "definitions": {"id": "a -> a", "main": "M (R Int)"}}));
}

#[test]
fn compare_marks_the_variants_that_differ() {
    let rows = ["\n  mfix", "done 0", "\n  letrec", "done 0", "\n  lazy", "done 0", "\n* unfold", "done 1"];
    mfix(&["compare", "-e", TAIL]).exits(0).prints(&rows);
    let table = mfix(&["compare", "-e", TAIL, "--json"]).exits(0).json();
    assert_eq!(column(&table["variants"], "recursion"), json!(["mfix", "letrec", "lazy", "unfold"]));
    assert_eq!(column(&table["variants"], "differs"), json!([false, false, false, true]));
    assert_eq!(table["variants"][3]["outcomes"], json!([outcome("done", Some("1"))]));
}

#[test]
fn compare_does_not_judge_an_incomplete_row() {
    mfix(&["compare", "-e", "Mfix x. do x; ret 1", "--max-steps", "10000"]).exits(3).prints(&[
        "* lazy",
        "? unfold",
        "incomplete",
    ]);
}

#[test]
fn an_error_shows_its_place_and_a_near_name() {
    let folder = Folder::with(&[("typo.mml", "do count <- new 0;\n   get cuont\n")]);
    for command in ["run", "trace", "type", "compare"] {
        let parts = ["type error", "typo.mml:2:8", "2 |    get cuont\n  |        ^^^^^\n", "did you mean `count`?"];
        assert_eq!(folder.mfix(&[command, "typo.mml"]).exits(2).complains(&parts).stdout, "");
    }
    mfix(&["run", "-e", "ret (λx. x +)"]).exits(2).complains(&["syntax error", ":1:13", "^"]);
    mfix(&["run", "-e", "ret (1 + true)"]).exits(2).complains(&["type error", "`Int`", "`Bool`", ":1:10"]);
}

#[test]
fn bad_usage_exits_2() {
    let cases: [(&[&str], &str); 8] = [
        (&["run"], "required"),
        (&["run", "a.mml", "-e", "ret 1"], "cannot be used with"),
        (&["run", "missing.mml"], "missing.mml"),
        (&["run", "-e", ""], "empty"),
        (&["run", "-e", "ret 1", "--recursion", "eager"], "letrec"),
        (&["run", "-e", "ret 1", "--effects", "stat"], "did you mean `state`?"),
        (&["run", "-e", "ret 1", "--max-steps", "many"], "not a whole number"),
        (&["check", "missing.yaml"], "missing.yaml"),
    ];
    for (arguments, complaint) in cases {
        mfix(arguments).exits(2).complains(&[complaint]);
    }
}

#[test]
fn a_pipe_gets_no_colour() {
    let folder = Folder::with(&[("good.yaml", GOOD), ("mistaken.yaml", MISTAKEN)]);
    let commands: [&[&str]; 5] =
        [&["run", "-e", RACE], &["trace", "-e", RACE], &["compare", "-e", TAIL], &["check", "."], &["run", "-e", "("]];
    for arguments in commands {
        let Finished { stdout, stderr, .. } = folder.mfix(arguments);
        let text = stdout + &stderr;
        assert!(!text.is_empty() && !text.contains('\x1b'), "{arguments:?} printed {text:?}");
    }
}

#[test]
fn check_prints_a_line_a_scenario_and_a_summary() {
    let run = Folder::with(&[("good.yaml", GOOD)]).mfix(&["check", "good.yaml"]).exits(0);
    assert_eq!(run.stdout, "good.yaml\n  ok    one\n1 passed, 0 failed\n");
}

#[test]
fn a_failure_shows_expected_against_found_and_a_trace() {
    Folder::with(&[("mistaken.yaml", MISTAKEN)]).mfix(&["check", "mistaken.yaml"]).exits(1).prints(&[
        "FAIL  race",
        "expected    done 1 | done 2",
        "found       done 1 | err",
        "missing     done 2",
        "unexpected  err",
        "a run to err",
        "M.1",
        "spawn",
        "err after 3 steps",
        "0 passed, 1 failed",
    ]);
}

#[test]
fn an_incomplete_search_or_the_wrong_output_never_passes() {
    let file = format!(
        "scenarios:
  - {{name: endless, program: '{ENDLESS}', max-steps: 1e5, expect: [done 1]}}
  - {{name: prints, program: print 1, expect: [done ()]}}
  - {{name: typed, program: ret 1, expect: [ill-typed]}}"
    );
    let parts = ["FAIL  endless", "incomplete", "FAIL  prints", "FAIL  typed", "M Int", "0 passed, 3 failed"];
    Folder::with(&[("a.yaml", &file)]).mfix(&["check", "a.yaml"]).exits(1).prints(&parts);
}

#[test]
fn one_bad_file_or_scenario_does_not_stop_the_others() {
    let misspelt =
        "scenarios:\n  - {name: a, programme: ret 1, expect: [done 1]}\n  - {name: b, program: fail, expect: fail}";
    let folder = Folder::with(&[("1.yaml", "scenarios: ["), ("2.yaml", misspelt), ("deeper/3.yaml", GOOD)]);
    folder
        .mfix(&["check", "."])
        .exits(2)
        .prints(&["ERROR", "ERROR a", "ok    b", "ok    one", "2 passed, 0 failed, 2 could not be run"])
        .complains(&["1.yaml", "2.yaml:2:15", "did you mean `program`?"]);
}

#[test]
fn check_as_json() {
    let folder = Folder::with(&[("1.yaml", GOOD), ("2.yaml", MISTAKEN), ("3.yaml", "scenario: []")]);
    let report = folder.mfix(&["check", ".", "--json"]).exits(2).json();
    assert_eq!(json!([report["passed"], report["failed"], report["errors"]]), json!([1, 1, 1]));
    let scenarios = &report["scenarios"];
    assert_eq!(column(scenarios, "status"), json!(["passed", "failed", "error"]));
    assert_eq!(scenarios[1]["found"], json!([outcome("done", Some("1")), outcome("err", None)]));
    assert_eq!(scenarios[1]["trace"]["outcome"], outcome("err", None));
    assert_eq!(scenarios[2]["error"]["line"], 1);
}

#[test]
fn a_filter_picks_scenarios_by_name() {
    let folder = Folder::with(&[("good.yaml", GOOD), ("mistaken.yaml", MISTAKEN)]);
    folder.mfix(&["check", ".", "--filter", "on"]).exits(0).prints(&["1 passed, 0 failed"]);
    folder.mfix(&["check", ".", "--filter", "rac"]).exits(1).prints(&["0 passed, 1 failed"]);
    folder.mfix(&["check", ".", "--filter", "neither"]).exits(2).complains(&["no scenario has `neither`"]);
}

#[test]
fn a_users_rule_file_combines_with_the_shipped_ones() {
    let folder = Folder::with(&[("counter.yaml", COUNTER)]);
    let run = folder.mfix(&["run", "--effects", "counter.yaml,threads", "-e", "Mfix x. spawn tick tick"]).exits(0);
    assert_eq!(run.stdout, "done 0\ndone 1\n");
}

#[test]
fn a_scenario_names_files_from_its_own_folder() {
    let scenario = "scenarios:\n  - {name: ticks, file: ticks.mml, effects: [counter.yaml], expect: [done 1]}";
    let files = [("in/counter.yaml", COUNTER), ("in/ticks.mml", "do tick; tick"), ("in/ticks.yaml", scenario)];
    Folder::with(&files).mfix(&["check", "in"]).exits(0).prints(&["1 passed, 0 failed"]);
}

#[test]
fn a_fault_in_a_rule_file_shows_its_line() {
    for (right, complaint) in [("ret m", "unbound variable `m`"), ("ret true", "does not preserve types")] {
        Folder::with(&[("counter.yaml", &COUNTER.replace("ret n", right))])
            .mfix(&["run", "--effects", "counter.yaml", "-e", "tick"])
            .exits(2)
            .complains(&[complaint, "counter.yaml:6:", "^"]);
    }
}

#[test]
fn a_loop_that_spawns_finished_threads_diverges() {
    mfix(&["run", "-e", "fix l. spawn l (ret 1)", "--max-steps", "100000"]).exits(0).prints(&["diverge"]);
}

#[test]
fn a_trace_with_simplification_reaches_a_loop_whose_argument_is_rebuilt() {
    let program = r"(fix l. \n. do ret 1; l (n+0)) 0";
    let trace = mfix(&["trace", "-s", "--to", "diverge", "-e", program, "--json"]).exits(0).json();
    assert_eq!(trace["outcome"], outcome("diverge", None));
}

#[test]
fn err_points_back_to_the_source_variable() {
    let program = "let k = 1\nlet rec f n = n + k\nand g = f 1";
    let read = "<argument>:3:9: `f` is needed before its recursive definition, on line 2, has finished";
    for recursion in ["lazy", "letrec", "mfix"] {
        mfix(&["run", "--language", "ml", "--recursion", recursion, "-e", program]).exits(0).prints(&["err", read]);
    }
    let made = "<argument>:2:1: the definition for which M.1 makes f_g";
    mfix(&["trace", "--view", "core", "--language", "ml", "-e", program]).exits(0).prints(&[made, read]);
    mfix(&["trace", "--language", "ml", "-e", "let rec x = x + 1"])
        .exits(0)
        .prints(&["<argument>:1:13: `x` is needed"]);
    let read = "<argument>:2:16: `n` is needed";
    mfix(&["run", "--language", "scm", "-e", "(newline)\n(letrec ((n (+ n 1))) n)"]).exits(0).prints(&[read]);
}

#[test]
fn err_points_to_the_mention_whose_placeholder_is_forced() {
    for (language, program, column) in [
        ("ml", "let rec x = x + 1", 13),
        ("ml", "let rec y = 2 and x = y * 0 + 1", 23),
        ("lb", "let rec x = x + 1", 13),
        ("scm", "(letrec ((x (+ x 1))) x)", 16),
        ("rec", "rec X as x : int. unbox x + 1", 19),
        ("rec", "rec X as x : int. let y = unbox x in y + 1", 27),
        ("rec", "rec X as x : int, Y as y : int. (unbox y + 1, 2)", 40),
        ("rec", "urec x : int. x () + 1", 15),
    ] {
        let read = format!("<argument>:1:{column}: `");
        let run = mfix(&["run", "--untyped", "--language", language, "--recursion", "lazy", "-e", program]);
        run.exits(0).prints(&["err", &read, "is needed"]);
    }
}

#[test]
fn core_shows_the_elaborated_term() {
    mfix(&["run", "--core", "--language", "ml", "-e", "let rec f n = f n in 1"]).exits(0).prints(&["Mfix f."]);
    mfix(&["trace", "--core", "--json", "-e", "return  1"]).exits(0).prints(&[r#""core": "ret 1""#]);
}

#[test]
fn an_outcome_can_be_given_as_it_is_printed() {
    let program = r#"do print "a\n"; ret 1 or do print 2; ret 1"#;
    mfix(&["trace", "-e", program, "--to", r#"done 1, output "a\n2""#]).exits(0).prints(&["or.2"]);
    mfix(&["trace", "-e", program, "--to", r#"done 1, output "b""#]).exits(2);
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("printed.yaml");
    std::fs::write(&file, "scenarios:\n  - name: a\n    program: print 1\n    expect: done (), output \"1\"\n")
        .unwrap();
    mfix(&["check", file.to_str().unwrap(), "--polymorphism", "by-name"]).exits(0).prints(&["1 passed"]);
}
