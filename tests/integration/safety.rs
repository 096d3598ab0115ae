//! `mfix safety`: the static checks of `let rec`, beside the runs.

use std::fs;

use serde_json::{Value, json};

use crate::common::{Finished, Folder, mfix, repository};

fn case(name: &str) -> String {
    fs::read_to_string(repository().join("tests/cases/let-rec").join(name)).unwrap()
}

fn safety(program: &str) -> Value {
    Finished::of(Folder::empty().command().args(["safety", "-", "--json"]).write_stdin(program)).exits(0).json()
}

/// The value of `key` in each definition.
fn each(report: &Value, key: &str) -> Value {
    report["definitions"].as_array().unwrap().iter().map(|definition| definition[key].clone()).collect()
}

#[test]
fn the_table_of_verdicts_holds() {
    let table = case("verdicts.tsv");
    assert_eq!(table.lines().count(), 12);
    for row in table.lines().skip(1) {
        let [name, ocaml, lazy, letrec] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("bad row: {row}") };
        let report = safety(&case(&format!("{name}.ml")));
        let checks = json!({"functions-only": "rejected", "modes": ocaml});
        let premature = json!({"lazy": lazy == "yes", "letrec": letrec == "yes"});
        assert_eq!((&report["checks"], &report["premature"]), (&checks, &premature), "{name}");
        assert_eq!(
            (each(&report, "checks"), each(&report, "premature")),
            (json!([checks]), json!([premature])),
            "{name}"
        );
    }
}

/// Each row has OCaml's verdict on a definition, which it rejects if it rejects one nested in it.
#[test]
fn modes_agrees_with_ocaml() {
    let (prelude, table) = (case("generated/prelude.ml"), case("generated/verdicts.tsv") + &case("corners.tsv"));
    let rows: Vec<_> = table.lines().map(|row| row.split_once('\t').unwrap()).collect();
    let phrases: Vec<_> = rows.iter().map(|(_, text)| format!("let _ = fun () -> {text} in ()")).collect();
    let report = safety(&format!("{prelude}{}", phrases.join("\n")));
    for ((verdict, text), line) in rows.into_iter().zip(prelude.lines().count() + 1..) {
        let groups: Vec<_> = report["definitions"].as_array().unwrap().iter().filter(|it| it["line"] == line).collect();
        assert_eq!(groups.len(), text.matches("let rec").count(), "{text}");
        assert_eq!(groups.iter().all(|group| group["checks"]["modes"] == "accepted"), verdict == "accepted", "{text}");
    }
}

#[test]
fn functions_pass_both_checks() {
    let report = safety("let rec f n = g n and g : int -> int = function 0 -> 0 | n -> f (n - 1) in f 3");
    assert_eq!(report["checks"], json!({"functions-only": "accepted", "modes": "accepted"}));
    assert_eq!((each(&report, "names"), each(&report, "remarks")), (json!([["f", "g"]]), json!([[]])));
}

#[test]
fn a_refusal_gives_its_reason_and_place() {
    for (program, parts) in [
        ("let rec x = let y = x in y + 1", ["1:21: `x` may be read by the application `y + 1`", "Dereference"]),
        ("let rec x = match x with [] -> [] | _ -> []", ["1:19: `x` may be read by the pattern `[]`", "Dereference"]),
        ("let rec x = 1 and y = x", ["1:23: `x` may itself be the value of `y`", "Return"]),
        ("let rec x = if true then 1 :: x else []", ["1:31: `x` is mentioned (Guard)", "the conditional"]),
    ] {
        mfix(&["safety", "-e", program]).exits(0).prints(&["modes", "rejected"]).prints(&parts);
    }
}

#[test]
fn a_safe_definition_that_is_refused_is_pointed_out() {
    let remark = "functions-only and modes refuse a definition that is safe in this run under lazy and letrec";
    Folder::with(&[("wrap.ml", &case("wrapped-closure.ml"))]).mfix(&["safety", "wrap.ml"]).exits(0).prints(&[remark]);
    for program in ["let rec x = x in x + 1", "let rec x = (raise Exit; x + 1)", "let f () = let rec x = x + 1 in x"] {
        assert_eq!(each(&safety(program), "remarks"), json!([[]]), "{program}");
    }
}

#[test]
fn an_early_read_is_charged_to_its_own_definition() {
    let report = safety("let rec f n = n\nlet rec a =\n let rec b = a + 1 in b\nlet rec c = 1 :: c");
    assert_eq!(each(&report, "line"), json!([1, 2, 3, 4]));
    let both = |answer: Option<bool>| json!({"lazy": answer, "letrec": answer});
    assert_eq!(each(&report, "premature"), json!([Some(false), Some(true), Some(false), None].map(both)));
    assert_eq!(report["definitions"][1]["findings"]["lazy"]["line"], 3);
}

#[test]
fn a_run_that_is_cut_short_says_nothing() {
    let program = "let rec xs = 1 :: xs let rec up n = up (n + 1) let () = up 0";
    let report = mfix(&["safety", "-e", program, "--max-steps", "10000", "--json"]).exits(3).json();
    assert_eq!(report["premature"], json!({"lazy": null, "letrec": true}));
    assert_eq!(each(&report, "premature"), json!([{"lazy": null, "letrec": true}, {"lazy": null, "letrec": null}]));
}

#[test]
fn bad_input_is_refused() {
    mfix(&["safety", "-e", "let rec x = 1 + true"]).exits(2).complains(&["type error"]);
    mfix(&["safety", "-e", "1", "--recursion", "mfix"]).exits(2).complains(&["--recursion"]);
    Folder::with(&[("a.scm", "1")]).mfix(&["safety", "a.scm"]).exits(2).complains(&["checks ML programs"]);
}
