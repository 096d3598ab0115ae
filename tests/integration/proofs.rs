//! The prover: `prove`, `separate`, `:prove` and `expect: proved`. What it must prove is in tests/cases/equations, and
//! `law/traps.rs` tests its side conditions.

use mfix::Options;
use serde_json::{Value, json};

use crate::common::{COUNTER, Finished, Folder, equations, mfix};

fn prove(law: &str, effects: &str, more: &[&str]) -> Finished {
    mfix(&[&["prove", law, "--effects", effects], more].concat())
}

fn is_proved(law: &str, effects: &str, more: &[&str]) -> bool {
    prove(law, effects, &[&["--tests", "0", "--json"], more].concat()).json()["verdict"] == "proved"
}

#[test]
fn a_proof_is_shown_in_the_users_names_with_what_it_rests_on() {
    prove("Mfix loop. do first <- act; rest loop first = do first <- act; Mfix loop. rest loop first", "state", &[])
        .exits(0)
        .prints(&[
            "is proved",
            "2 positions",
            "both call `act`",
            "call of act",
            "Mfix loop. do first <- [.]; rest loop first",
        ])
        .prints(&["No rule copies a context"]);
    let report = prove("nesting", "continuations", &["--json"]).exits(0).json();
    assert_eq!(
        (&report["verdict"], &report["reason"], &report["counterexample"]),
        (&json!("proved"), &Value::Null, &Value::Null)
    );
    assert_eq!(report["positions"], report["proof"]["positions"].as_array().unwrap().len());
    assert!(report["proof"]["facts"].to_string().contains("`callcc` copies the context"));
}

#[test]
fn a_failed_proof_names_the_play_and_the_fact_to_blame() {
    let blame = "`a` may return twice, because `callcc` copies the context";
    prove("left-shrinking", "continuations", &[]).exits(1).prints(&["is refuted", "Counterexample", "(lost)", blame]);
    let report = prove("left-shrinking", "state,continuations", &["--tests", "0", "--json"]).exits(3).json();
    assert_eq!((&report["verdict"], &report["proof"], &report["positions"]), (&json!("open"), &Value::Null, &json!(0)));
    assert!(report["reason"].as_str().unwrap().contains(blame));
}

#[test]
fn an_open_law_is_called_neither_proved_nor_false() {
    let report = prove("unfolding", "none", &["--tests", "300"]).exits(3).prints(&["unfolding is open", "not proof"]);
    assert!(!report.stdout.contains("refuted") && !report.stdout.contains("is proved"));
}

#[test]
fn no_false_equation_is_proved() {
    for (name, law, options) in equations("false.yaml") {
        assert!(!mfix::prove(&law, &options.tests(0)).unwrap().is_proved(), "{name}");
    }
}

#[test]
fn most_of_the_believed_equations_are_proved_and_none_is_refuted() {
    let judged = equations("believed.yaml")
        .into_iter()
        .map(|(name, law, options)| (name, mfix::prove(&law, &options.tests(2000)).unwrap()));
    let open: Vec<String> = judged
        .inspect(|(name, found)| assert!(found.counterexample().is_none(), "{name}"))
        .filter(|(_, found)| !found.is_proved())
        .map(|(name, _)| name)
        .collect();
    assert_eq!(open, ["count-up-or-down", "flag-reset-then-set", "tickets-stay-valid"]);
}

#[test]
fn the_opponents_names_and_registers_are_modelled_where_nothing_forks_or_copies() {
    for law in [
        "do set r v; get r = do set r v; ret v",
        "do set r a; set r b = set r b",
        "do x <- get r; y <- get r; k x y = do x <- get r; k x x",
    ] {
        assert!(is_proved(law, "state,exceptions", &[]) && !is_proved(law, "state,threads", &[]), "{law}");
    }
    for law in [
        "do set r a; set s b; get r = do set r a; set s b; ret a",
        "do set r v; f; get r = do set r v; f; ret v",
        "do get r; ret 0 = ret 0",
        "do set r 1; ret 0 = do get r; ret 0",
    ] {
        assert!(!is_proved(law, "state", &[]), "{law}");
    }
    assert!(is_proved("do putMVar m v; takeMVar m = do putMVar m v; takeMVar m; ret v", "mvar", &[]));
    assert!(!is_proved("do v <- takeMVar m; putMVar m v = if m == m then ret () else ret ()", "mvar", &[]));
    let cell =
        "name: cell\noperations: {peek: M Int, poke: Int -> M ()}\nregisters: {held: {type: Int, initial: 0}}\nrules:
  peek: E[peek] --> E[ret n] where n = held\n  poke: E[poke n] --> E[ret ()] where held := n";
    let folder = Folder::with(&[("cell.yaml", cell)]);
    for (law, status) in [
        ("do poke n; peek = do poke n; ret n", 0),
        ("do n <- peek; poke n = ret ()", 0),
        ("peek = ret 0", 1),
        ("poke 1 = poke 2", 1),
    ] {
        folder.mfix(&["prove", law, "--effects", "cell.yaml", "--tests", "3000"]).exits(status);
    }
}

#[test]
fn a_frame_that_is_only_read_is_the_players_own() {
    assert!(is_proved("local n (Mfix x. f x) = Mfix x. local n (f x)", "reader", &[]));
    assert!(!is_proved("local n a = a", "reader", &[]) && !is_proved("local n (local m a) = local n a", "reader", &[]));
}

#[test]
fn a_users_module_variant_and_definitions_are_understood() {
    let swap = "data Pair a = Pair a a\ndef swap p = case p of { Pair a b -> Pair b a }";
    let folder = Folder::with(&[("counter.yaml", COUNTER), ("swap.mml", swap)]);
    folder.mfix(&["prove", "left-shrinking", "--effects", "counter.yaml"]).exits(0);
    folder.mfix(&["prove", "swap (swap p) = p", "--load", "swap.mml"]).exits(0);
    folder.mfix(&["prove", "swap p = p", "--load", "swap.mml"]).exits(1);
    assert!(is_proved("left-shrinking", "state,threads", &["--recursion", "blocking"]));
    assert!(!is_proved("left-shrinking", "continuations", &["--recursion", "blocking"]));
}

#[test]
fn a_module_that_sees_too_much_is_declined() {
    prove("right-unit", &format!("{}/tests/cases/equations/tail.yaml", env!("CARGO_MANIFEST_DIR")), &["--tests", "0"])
        .exits(3)
        .prints(&["`last` can tell how many frames are around it"]);
}

#[test]
fn equal_bottoms_are_equal_to_the_prover_unless_output_tells_them_apart() {
    let law = "do a; Mfix x. x = do a; fix x. x";
    assert!(!is_proved(law, "state", &[]) && is_proved(law, "state", &["--bottoms", "equal"]));
    assert!(!is_proved(law, "output", &["--bottoms", "equal"]));
}

#[test]
fn two_variants_are_separated_or_proved_to_agree() {
    let separate = |effects: &str| mfix(&["separate", "mfix", "letrec", "--effects", effects, "--json"]);
    let agreeing = separate("state,exceptions,threads,output").exits(0).json();
    assert_eq!(
        (&agreeing["proved"], &agreeing["program"], &agreeing["outcomes"]),
        (&json!(true), &Value::Null, &Value::Null)
    );
    let differing = separate("state,continuations").exits(1).json();
    assert_eq!(differing["proved"], false);
    assert_ne!(differing["outcomes"]["mfix"], differing["outcomes"]["letrec"]);
    for variant in ["mfix", "letrec"] {
        let run = mfix(&["run", "-e", differing["program"].as_str().unwrap(), "--recursion", variant, "--json"]);
        assert_eq!(run.exits(0).json()["outcomes"], differing["outcomes"][variant]);
    }
    let folder = Folder::empty();
    folder
        .mfix(&["separate", "blocking", "lazy", "--effects", "none", "--save", "s.yaml"])
        .exits(1)
        .prints(&["blocking and lazy differ", "Runs"]);
    folder.mfix(&["check", "s.yaml"]).exits(0).prints(&["2 passed"]);
    mfix(&["separate", "mfix", "letrc"]).exits(2).complains(&["letrec"]);
}

#[test]
fn a_scenario_that_expects_a_proof_fails_without_one() {
    let scenarios = "scenarios:
  - {name: sure, law: purity, expect: proved}
  - {name: hopeful, law: unfolding, effects: [], tests: 100, expect: proved}";
    let checked = Folder::with(&[("laws.yaml", scenarios)]).mfix(&["check", "laws.yaml"]).exits(1);
    checked.prints(&["ok    sure", "FAIL  hopeful", "expected  proved", "found     open", "1 failed"]);
}

#[test]
fn a_proof_can_be_exported_and_the_users_text_stays_text() {
    let (folder, law) = (Folder::empty(), r#"do print "<b>`$%"; a = do x <- print "<b>`$%"; y <- a; ret y"#);
    let latex = folder.mfix(&["prove", law, "--effects", "output", "--latex", "--html", "proof.html"]).exits(0);
    let latex = latex.prints(&[r"\begin{longtable}", "It rests on", r"\end{document}"]).stdout;
    let page = std::fs::read_to_string(folder.path().join("proof.html")).unwrap();
    assert!(
        page.contains("class=\"game\"")
            && page.contains("&lt;b&gt;`$%")
            && !page.contains("<b>")
            && !latex.contains("$%")
    );
}

#[test]
fn the_library_gives_each_verdict() {
    let options = Options::default().effects(["state"]).unwrap().tests(500);
    let [proved, refuted, open] = ["nesting", "unfolding", "a + 0 = a"].map(|law| mfix::prove(law, &options).unwrap());
    assert!(proved.is_proved() && proved.positions() > 0 && proved.reason().is_none() && proved.search().is_none());
    assert!(!refuted.is_proved() && refuted.counterexample().is_some());
    assert!(!open.is_proved() && open.counterexample().is_none() && open.reason().is_some());
}

#[test]
fn a_term_that_doubles_does_not_hang_the_prover() {
    assert!(!is_proved(r"(fix g. \m. do a; g (Mfix x. do m; Mfix y. m)) b = do a; b", "none", &[]));
    prove(r"(fix g. \m. do a; g (Mfix x. do m; Mfix y. m)) b = fix g. do a; g", "none", &["--tests", "0"]).exits(3);
}
