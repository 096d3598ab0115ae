//! The search for counterexamples: `refute`, `laws` and `law:` scenarios. Planted bugs are in tests/cases/planted.

use std::collections::BTreeSet;
use std::fs;

use mfix::{Options, Program};
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::common::{COUNTER, Finished, Folder, equations, mfix, repository};

const COMMUTES: &str = "do a; b = do b; a";

fn refute(law: &str, effects: &str, more: &[&str]) -> Finished {
    mfix(&[&["refute", law, "--effects", effects], more].concat())
}

fn is_refuted(law: &str, effects: &[&str]) -> bool {
    let options = Options::default().effects(effects).unwrap().tests(2000);
    mfix::refute(law, &options).unwrap().counterexample().is_some()
}

#[test]
fn the_report_shows_why_left_shrinking_fails() {
    refute("left-shrinking", "continuations", &[])
        .exits(1)
        .prints(&["left-shrinking is refuted", "for all a : M a, f : M b -> a -> M b", "Counterexample", "a = callcc"])
        .prints(&["in the context", "HOLE", "Outcomes", "left   done", "right  err", "Runs", "Programs", "Found after"])
        .prints(&["makes x', while x is unresolved", "resolves x', but not x", "x is used, but is unresolved"]);
}

#[test]
fn the_runs_are_stacked_on_a_narrow_terminal() {
    let runs = |columns: &str| {
        let arguments = ["refute", "unfolding", "--effects", "nondeterminism"];
        let report = Finished::of(Folder::empty().command().env("COLUMNS", columns).args(arguments)).exits(1).stdout;
        let lines = report.lines().skip_while(|line| !line.starts_with("Runs")).skip(1);
        lines.take_while(|line| !line.is_empty()).map(str::to_owned).collect::<Vec<_>>()
    };
    let (wide, narrow) = (runs("120"), runs("40"));
    assert_eq!(wide[0].split_whitespace().collect::<Vec<_>>(), ["left", "right"]);
    assert!(narrow[0] == "    left" && narrow.iter().any(|line| line == "    right"), "{narrow:#?}");
    assert!(wide.iter().all(|line| line.len() <= 120) && narrow.iter().all(|line| line.len() <= 40), "{narrow:#?}");
    assert!(wide.iter().all(|line| !line.contains("A.")), "{wide:#?}");
}

#[test]
fn the_printed_programs_run_to_the_reported_outcomes() {
    for (law, effects, recursion) in [
        ("right-shrinking", "none", "mfix"),
        ("unfolding", "nondeterminism", "letrec"),
        ("sliding", "state", "lazy"),
        ("do print x; print y = do print y; print x", "output", "unfold"),
    ] {
        let report = refute(law, effects, &["--recursion", recursion, "--seed", "3", "--json"]).exits(1).json();
        assert_eq!((&report["verdict"], &report["seed"]), (&json!("refuted"), &json!(3)));
        assert!(report["tests"].as_u64().unwrap() > report["inconclusive"].as_u64().unwrap());
        let found = &report["counterexample"];
        let names = |map: &Value| map.as_object().unwrap().keys().cloned().collect::<Vec<_>>();
        assert_eq!(names(&found["instance"]), names(&report["variables"]));
        assert!(found["context"].as_str().unwrap().contains("HOLE"));
        assert_ne!(found["left"]["outcomes"], found["right"]["outcomes"]);
        for side in [&found["left"], &found["right"]] {
            let program = side["program"].as_str().unwrap();
            let run = mfix(&["run", "-e", program, "--effects", effects, "--recursion", recursion, "--json"]);
            assert_eq!(run.exits(0).json()["outcomes"], side["outcomes"], "{program}");
        }
    }
}

#[test]
fn the_library_gives_a_small_counterexample_that_runs() {
    let options = Options::default().effects(["state"]).unwrap();
    let result = mfix::refute("x - y = y - x", &options).unwrap();
    let found = result.counterexample().unwrap();
    assert_eq!(found.instance().map(|(_, term)| term).collect::<BTreeSet<_>>(), BTreeSet::from(["0", "1"]));
    for side in [found.left(), found.right()] {
        assert_eq!(Program::parse(side.program(), &options).unwrap().run().outcomes(), side.outcomes());
    }
}

#[test]
fn an_unrefuted_law_says_how_hard_it_was_tried() {
    let report = refute("purity", "state", &["--tests", "500", "--json"]).exits(0).json();
    assert_eq!((&report["verdict"], &report["tests"]), (&json!("unrefuted"), &json!(500)));
    assert_eq!((&report["counterexample"], &report["never_fired"]), (&Value::Null, &json!([])));
    let effort = format!("500 tests with seed 0, {} inconclusive", report["inconclusive"]);
    refute("purity", "state", &["--tests", "500"]).exits(0).prints(&["unrefuted", &effort, "not proof", "fired: none"]);
}

#[test]
fn an_operation_of_weight_zero_is_reported_as_never_fired() {
    let folder = Folder::with(&[("used.yaml", COUNTER), ("unused.yaml", &format!("{COUNTER}weights: {{tick: 0}}"))]);
    for (file, line) in [("used.yaml", "never fired: none."), ("unused.yaml", "never fired: tick.")] {
        folder.mfix(&["refute", "right-unit", "--effects", file, "--tests", "300"]).exits(0).prints(&[line]);
    }
}

#[test]
fn runs_that_are_cut_short_neither_refute_nor_pass() {
    let law = r"(fix f. \n. f (n + 1)) 0 = ret 1";
    let refused = refute(law, "none", &["--tests", "300"]).exits(2).complains(&["could not be tested"]);
    assert_eq!(refused.stdout, "");
    mfix(&["laws", law, "--effects", "none", "--tests", "300"]).exits(3).prints(&["? untested"]);
    refute("purity", "none", &["--tests", "0"]).exits(2);
}

#[test]
fn a_test_that_never_needs_an_endless_part_is_no_evidence() {
    let endless = r"(fix f. \n. f (n + 1)) 0";
    for law in ["@ = 1", "ret (@) = ret 1", r"\x. (x, @) = \x. (x, 1)"] {
        refute(&law.replace('@', endless), "none", &["--tests", "1000"]).exits(2).complains(&["could not be tested"]);
    }
    let in_branch = format!("if b then {endless} else 1 = if b then 2 else 1");
    refute(&in_branch, "none", &["--tests", "1000"]).exits(0).prints(&["Every test that ran `fix f` was cut short"]);
}

#[test]
fn a_long_run_is_given_the_steps_that_it_needs() {
    let count_down = |from: u32| format!(r"(fix f. \n. if n == 0 then 1 else f (n - 1)) {from} = 2");
    refute(&count_down(1000), "none", &["--tests", "3000"]).exits(1);
    refute(&count_down(20_000), "none", &["--tests", "20", "--max-steps", "1e9"]).exits(1);
    refute(&count_down(1000), "none", &["--tests", "3000", "--max-steps", "400"]).exits(2);
}

#[test]
fn a_difference_far_into_a_value_is_seen() {
    let zeros = "0, ".repeat(40);
    assert!(is_refuted(&format!("[{zeros}1] = [{zeros}2]"), &["none"]));
}

#[test]
fn a_timeout_ends_a_test_that_is_under_way() {
    let options = ["--tests", "5", "--max-steps", "1e15", "--timeout", "0.2"];
    refute(r"(fix f. \n. f (n + 1)) 0 = 1", "none", &options).exits(2).complains(&["could not be tested"]);
}

#[test]
fn a_scenario_whose_search_is_cut_short_fails() {
    let scenario = "scenarios: [{name: hasty, law: purity, tests: 1e12, timeout: 0.3, expect: unrefuted}]";
    let checked = Folder::with(&[("s.yaml", scenario)]).mfix(&["check", "s.yaml"]);
    assert_ne!(checked.status, 0);
    assert!(checked.stdout.contains("a search that was cut short") || checked.stderr.contains("could not be tested"));
}

#[test]
fn a_misspelt_name_is_not_silently_a_variable() {
    let report = refute(r"mfix (\x -> a) = a", "state", &["--tests", "300", "--json"]).exits(0);
    assert_eq!((&report.json()["variables"], report.stderr.as_str()), (&json!({"a": "M a"}), ""));
    refute("retrun a = ret a", "none", &[]).exits(1).complains(&["warning", "`retrun`", "did you mean `return`?"]);
}

#[test]
fn the_table_names_a_rule_that_never_fired() {
    let folder = Folder::with(&[("unused.yaml", &format!("{COUNTER}weights: {{tick: 0}}"))]);
    let table = folder.mfix(&["laws", "unfolding", "--effects", "unused.yaml", "--tests", "300"]);
    table.exits(0).prints(&["Rules that never fired under counter: tick."]);
}

#[test]
fn a_bad_law_is_refused_with_its_place() {
    mfix(&["refute", "ret 1 = ret true"]).exits(2).complains(&["type error", "<law>:1:9"]);
    mfix(&["refute", "ret 1 = "]).exits(2).complains(&["syntax error", "<law>:1:"]);
    mfix(&["refute", "left-shrinkin"]).exits(2).complains(&["neither a known law", "did you mean `left-shrinking`"]);
    refute("get r = get r", "none", &[]).exits(2).complains(&["unknown name `get`", "`state`"]);
}

#[test]
fn the_default_effects_are_the_papers_and_those_mentioned() {
    let effects = |law| mfix(&["refute", law, "--tests", "50", "--json"]).exits(0).json()["effects"].clone();
    assert_eq!(effects("purity"), json!(["state", "nondeterminism", "exceptions", "threads", "continuations"]));
    assert_eq!(effects("print x = print x")[5], "output");
}

#[test]
fn a_saved_counterexample_checks_and_is_not_overwritten_silently() {
    let folder = Folder::with(&[("taken.yaml", "mine")]);
    let save = |more: &[&str]| folder.mfix(&[&["refute", COMMUTES, "--save", "taken.yaml"], more].concat());
    save(&[]).exits(2).complains(&["exists already", "--force"]);
    assert_eq!(fs::read_to_string(folder.path().join("taken.yaml")).unwrap(), "mine");
    save(&["--force"]).exits(1).complains(&["saved to taken.yaml"]);
    folder.mfix(&["check", "taken.yaml"]).exits(0).prints(&["-left", "-right", "2 passed"]);
    folder.mfix(&["refute", "purity", "--tests", "50", "--save", "none.yaml"]).exits(0).complains(&["not written"]);
    assert!(!folder.path().join("none.yaml").exists());
}

#[test]
fn a_users_module_is_searched_and_found_again_from_the_saved_file() {
    let folder = Folder::with(&[("rules/counter.yaml", COUNTER), ("found/.keep", "")]);
    // The law does not mention `tick`, so the search must draw it from the module.
    let arguments = ["refute", "do a; a = a", "--effects", "rules/counter.yaml", "--save", "found/twice.yaml"];
    folder.mfix(&arguments).exits(1).prints(&["a = tick"]);
    mfix(&["check", folder.path().join("found/twice.yaml").to_str().unwrap()]).exits(0).prints(&["2 passed"]);
    folder.mfix(&["refute", "do tick; tick = tick", "--effects", "rules/counter.yaml"]).exits(1);
}

#[test]
fn equations_over_references_get_references_from_the_context() {
    let get_after_set = "do set r v; get r = do set r v; ret v";
    assert!(!is_refuted(get_after_set, &["state"]));
    assert!(is_refuted(get_after_set, &["state", "threads"]));
    // Only if r and s are the same cell.
    assert!(is_refuted("do x <- get r; set s v; ret x = do set s v; get r", &["state"]));
}

#[test]
fn an_equation_need_not_be_between_computations() {
    for law in ["x + 0 = x", "fst (x, y) = x"] {
        assert!(!is_refuted(law, &["state"]), "{law}");
    }
    for law in
        ["x + y = y + x", "(fst p, snd p) = p", "x == 42 = false", r"\x y. x = \x y. y", "x :: y :: z = y :: x :: z"]
    {
        assert!(is_refuted(law, &["state"]), "{law}");
    }
}

#[test]
fn printing_does_not_tell_equal_computations_apart() {
    assert!(!is_refuted("constant", &["output"]) && !is_refuted("right-unit", &["output"]));
    assert!(is_refuted("do a; a = a", &["output"]));
}

#[test]
fn the_result_does_not_depend_on_the_threads() {
    let search = ["refute", "do set r v; get r = do set r v; ret v", "--effects", "state,threads"];
    let table = ["laws", "nesting", "unfolding", "--effects", "threads", "--effects", "nondeterminism"];
    for command in [&search[..], &table] {
        let on = |jobs| mfix(&[command, &["--seed", "9", "--tests", "1500", "--json", "-j", jobs]].concat()).json();
        let alone = on("1");
        assert_eq!((&on("2"), &on("5")), (&alone, &alone));
    }
}

#[test]
fn the_table_as_text_markdown_and_json() {
    let table = |more: &[&str]| {
        let columns = ["--effects", "none", "--effects", "nondeterminism", "--tests", "300"];
        mfix(&[&["laws", "unfolding", "a or b = b or a"], &columns[..], more].concat()).exits(0)
    };
    let text = table(&[]).prints(&["none", "nondeterminism", "unfolding        .  X", "b or a  -  =", "not proved"]);
    assert_eq!(text.stderr, "", "progress is only for a terminal");
    table(&["--markdown"]).prints(&[
        "| law | none | nondeterminism |\n| --- | --- | --- |\n",
        "| unfolding | open | **refuted** |\n| a or b = b or a | n/a | proved |\n",
    ]);
    let document = table(&["--json"]).json();
    assert_eq!(document["effects"], json!([[], ["nondeterminism"]]));
    let verdicts: Vec<&Value> = document["cells"].as_array().unwrap().iter().map(|cell| &cell["verdict"]).collect();
    assert_eq!(verdicts, ["unrefuted", "refuted", "unrefuted"]);
    let proved: Vec<&Value> = document["cells"].as_array().unwrap().iter().map(|cell| &cell["proved"]).collect();
    assert_eq!(proved, [false, false, true]);
}

#[test]
fn a_law_scenario_fails_on_the_other_verdict() {
    let scenarios = "scenarios:
  - {name: hopeful, law: do a; b = do b; a, expect: unrefuted}
  - {name: doubtful, law: purity, tests: 100, seed: 4, expect: refuted}";
    let checked = Folder::with(&[("laws.yaml", scenarios)]).mfix(&["check", "laws.yaml"]).exits(1);
    checked.prints(&["FAIL  hopeful", "Counterexample", "FAIL  doubtful", "100 tests with seed 4", "2 failed"]);
}

#[test]
fn the_notes_list_the_catalogue() {
    let notes = fs::read_to_string(repository().join("notes/laws.md")).unwrap();
    for (name, equation) in mfix(&["laws", "--list", "--json"]).exits(0).json().as_object().unwrap() {
        assert!(notes.contains(&format!("| `{name}` | `{}` |", equation.as_str().unwrap())), "{name}");
    }
}

#[test]
fn the_table_in_the_notes_is_the_table_in_the_scenarios() {
    let read = |file: &str| fs::read_to_string(repository().join(file)).unwrap();
    let notes = read("notes/laws.md");
    let table = notes.lines().skip_while(|line| *line != "$ mfix laws").skip(1).take_while(|line| !line.is_empty());
    let (headings, rows): (Vec<&str>, Vec<&str>) = table.partition(|line| line.starts_with(' '));
    let mut in_notes = BTreeSet::new();
    for (law, symbols) in rows.iter().filter_map(|row| row.split_once(' ')) {
        for (heading, symbol) in headings.iter().zip(symbols.split_whitespace()) {
            let verdict = match symbol {
                "=" => "proved",
                "." => "unrefuted",
                _ => "refuted",
            };
            in_notes.insert(format!("{law} {} {verdict}", heading.trim_start_matches([' ', '|'])));
        }
    }
    let scenarios: Value = serde_yaml::from_str(&read("scenarios/laws/table.yaml")).unwrap();
    let cell = |scenario: &Value| {
        let text = |key: &str| scenario[key].as_str().unwrap().to_owned();
        let effects: Vec<String> = serde_json::from_value(scenario["effects"].clone()).unwrap();
        let effects = if effects.is_empty() { "none".to_owned() } else { effects.join("+") };
        format!("{} {effects} {}", text("law"), text("expect"))
    };
    assert_eq!(in_notes, scenarios["scenarios"].as_array().unwrap().iter().map(cell).collect());
}

#[test]
fn the_false_equations_that_need_few_tests_are_found_by_search() {
    // The benchmark gives these their 20 seconds.
    let slow = [
        "sliding",
        "nesting-threads-c",
        "left-shrinking",
        "depth-",
        "step-",
        "recursion-variable",
        "choice-",
        "four-",
        "handler-",
        "loop-",
        "thirty-",
    ];
    let quick =
        equations("false.yaml").into_iter().filter(|(name, ..)| !slow.iter().any(|start| name.starts_with(start)));
    quick.collect::<Vec<_>>().into_par_iter().for_each(|(name, law, options)| {
        let result = mfix::refute(&law, &options.tests(20_000)).unwrap();
        assert!(result.counterexample().is_some_and(|found| !found.is_stored()), "{name}");
    });
}

#[test]
fn a_law_may_use_the_definitions_of_a_file() {
    let tree = fs::read_to_string(repository().join("tests/cases/equations/tree.mml")).unwrap();
    let scenario = "scenarios: [{name: own, law: mirror t = t, load: tree.mml, expect: refuted}]";
    let folder = Folder::with(&[
        ("tree.mml", &format!("{tree}def main = ret Leaf")),
        ("bad.mml", "def f = 1 + true"),
        ("s.yaml", scenario),
    ]);
    let refute = |law: &str, file: &str| folder.mfix(&["refute", law, "--load", file, "--tests", "500", "--json"]);
    let report = refute("mirror t = t", "tree.mml").exits(1).json();
    assert_eq!(report["variables"], json!({"t": "T"}));
    let side = &report["counterexample"]["left"];
    assert_eq!(
        mfix(&["run", "-e", side["program"].as_str().unwrap(), "--json"]).exits(0).json()["outcomes"],
        side["outcomes"]
    );
    refute("mirror (mirror t) = t", "tree.mml").exits(0);
    refute("f = 1", "bad.mml").exits(2).complains(&["type error", "bad.mml:1:"]);
    refute("main = ret Leaf", "tree.mml").exits(2).complains(&["cannot use `main`"]);
    folder.mfix(&["check", "s.yaml"]).exits(0);
}

#[test]
fn a_stored_counterexample_is_tried_last_and_says_so() {
    refute("sliding", "continuations", &["--tests", "200"])
        .exits(1)
        .prints(&["Counterexample (stored)", "found none in 200 tests"]);
    let source = |law: &str, tests: &str| {
        refute(law, "state,continuations", &["--tests", tests, "--json"]).exits(1).json()["counterexample"]["source"]
            .clone()
    };
    assert_eq!([source("sliding", "200"), source("right-shrinking", "5000")], ["stored", "search"]);
    // It is run again, so it does not refute the law where that holds.
    refute("sliding", "continuations", &["--recursion", "letrec", "--tests", "200"]).exits(0);
}

#[test]
fn a_saved_counterexample_can_be_stored() {
    let (folder, law) = (Folder::empty(), "a * a == 1369 = a * a < 0");
    folder.mfix(&["refute", law, "--effects", "none", "--save", "root.yaml"]).exits(1);
    folder.mfix(&["refute", law, "--effects", "none", "--tests", "2"]).exits(0);
    folder
        .mfix(&["refute", law, "--effects", "none", "--tests", "2", "--stored", "root.yaml"])
        .exits(1)
        .prints(&["stored", "37"]);
    folder.write("bad.yaml", "scenarios: [{counterexample: {instance: {a: '1'}, context: ret 1}}]");
    folder.mfix(&["refute", law, "--stored", "bad.yaml"]).exits(2).complains(&["HOLE", "bad.yaml:1:"]);
}

/// So whatever the seed and the number of tests, no such cell is called unrefuted.
#[test]
fn every_cell_that_is_not_proved_has_a_stored_counterexample_or_is_listed_here() {
    let open = |variant: &str| {
        let table = mfix(&["laws", "--recursion", variant, "--tests", "0", "--json"]).json();
        let cells = table["cells"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|cell| cell["proved"] == false && cell["verdict"] != "refuted");
        cells.map(|cell| format!("{} {}", cell["law"].as_str().unwrap(), cell["effects"])).collect::<Vec<_>>()
    };
    let unfolding = ["unfolding []", r#"unfolding ["exceptions"]"#, r#"unfolding ["threads"]"#];
    assert_eq!([open("mfix"), open("letrec")], [unfolding; 2]);
    assert_eq!(open("lazy"), [unfolding[0], unfolding[2]]);
}

#[test]
fn the_default_table_fits_a_hundred_columns() {
    let long = "Mfix x. do y <- a; z <- b; w <- c; f x y z w = do y <- a; z <- b; w <- c; Mfix x. f x y z w";
    let table = mfix(&["laws", long, "sliding", "unfolding", "--tests", "30"]).prints(&[
        "threads+output",
        "= proved",
        "S refuted (stored)",
        ". open",
    ]);
    assert!(table.stdout.lines().all(|line| line.chars().count() <= 100), "{}", table.stdout);
}
