//! The Scheme front end. `tests/peers/scheme` checks the expected outputs against Racket.

use std::fs;

use serde_json::Value;

use crate::common::{Finished, Folder, mfix, repository};

fn run(program: &str, options: &[&str]) -> Finished {
    Folder::with(&[("program.scm", program)]).mfix(&[&["run", "program.scm"], options].concat())
}

fn only_outcome(finished: Finished) -> Value {
    let json = finished.exits(0).json();
    assert_eq!(json["outcomes"].as_array().unwrap().len(), 1, "{json}");
    json["outcomes"][0].clone()
}

fn value(program: &str) -> Value {
    only_outcome(run(program, &["--json"]))["value"].clone()
}

#[test]
fn the_cases_print_what_scheme_prints() {
    let paths = fs::read_dir(repository().join("tests/cases/scheme")).unwrap().map(|entry| entry.unwrap().path());
    let programs: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|end| end == "scm" || end == "rkt" || end == "sls")).collect();
    assert!(!programs.is_empty());
    for path in programs {
        let outcome = only_outcome(mfix(&["run", "--json", path.to_str().unwrap()]));
        assert_eq!(outcome["output"], fs::read_to_string(path.with_extension("out")).unwrap(), "{path:?}");
        assert_eq!(outcome["kind"], if path.with_extension("err").exists() { "err" } else { "done" }, "{path:?}");
    }
}

#[test]
fn bad_programs_are_refused_with_their_place() {
    for (program, message, place) in [
        ("(list (+ 1 2)", "never closed", ":1:1"),
        ("(list 1))", "unexpected `)`", ":1:9"),
        ("(lambda (x x) x)", "`x` is bound twice", ":1:12"),
        ("(let ((x)) x)", "expected `(name expression)`", ":1:7"),
        ("(let () (define x 1))", "must end with an expression", ":1:1"),
        ("(if 1 (define x 1))", "`define` belongs", ":1:7"),
        ("(cond (else 1) (2))", "`else` must come last", ":1:7"),
        ("(map if '())", "`if` is syntax", ":1:6"),
    ] {
        run(program, &[]).exits(2).complains(&[message, place]);
    }
}

#[test]
fn an_unknown_name_is_a_warning_until_a_run_reaches_it() {
    let warning = ["warning", "unknown name `lenght`", ":1:14", "did you mean `length`?"];
    run("(define (f) (lenght '())) 1", &[]).exits(0).complains(&warning).prints(&["done 1"]);
    for program in ["(define (f) (lenght '())) (f)", "(set! y 1)", "(+ 1+2i 1)"] {
        run(program, &[]).exits(2).prints(&["refused"]);
    }
}

#[test]
fn internal_definitions_follow_the_dialect_or_the_option() {
    let body = "(define (f) (define a 1) (define b (+ a 1)) b) (display (f))";
    let kind = |header: &str, options: &[&str]| {
        only_outcome(run(&format!("{header}\n{body}"), &[&["--json"], options].concat()))["kind"].clone()
    };
    assert_eq!([kind("", &[]), kind("#lang racket", &[]), kind("#lang r5rs", &[])], ["done", "done", "err"]);
    assert_eq!(kind("", &["--internal-definitions", "letrec"]), "err");
}

#[test]
fn runs_are_told_in_the_terms_of_the_source() {
    let path = repository().join("scenarios/programs/reentry.scm");
    let file = path.to_str().unwrap();
    let told = ["enters the letrec of n", "the initialiser of n returns 2, for the second time"];
    mfix(&["trace", file]).exits(0).prints(&told);
    assert!(!mfix(&["trace", "--view", "core", file]).exits(0).stdout.contains(told[0]));
    mfix(&["compare", file]).prints(&["line 9", "gives 2 under letrec", "1 under mfix"]);
}

#[test]
fn tail_calls_leave_the_configuration_as_it_was() {
    for program in [
        "(let loop () (loop))",
        "(do () (#f))",
        "(define (f) (cond (#f 1) (else (and 1 (or #f (when 1 (case 1 ((1) (f))))))))) (f)",
        "(define (f . none) (apply f none)) (f)",
        "(define (f) (cond (1 => (lambda (x) (let* ((y x)) (f)))))) (f)",
        "(define (f k) (call/cc f)) (f 0)",
    ] {
        assert_eq!(only_outcome(run(program, &["--json", "--max-steps", "1e7"]))["kind"], "diverge", "{program}");
    }
}

#[test]
fn a_cyclic_result_is_cut_short() {
    for setter in ["set-car!", "set-cdr!"] {
        assert!(value(&format!("(define p (list 1)) ({setter} p p) p")).as_str().unwrap().ends_with("..."));
    }
}

#[test]
fn large_programs_run() {
    let each = |text: fn(usize) -> String| (0..2000).map(text).collect::<String>();
    let (procedures, calls) = (each(|n| format!("(define (f{n}) '({n}))")), each(|n| format!("(car (f{n}))")));
    assert_eq!(value(&format!("{procedures} (+ {calls})")), "1999000");
    assert_eq!(value(&each(|n| format!("(define (f{n}) v{n}) (define v{n} (+ {n} 1)) (f{n})"))), "2000");
    assert_eq!(value(&format!("{}0{}", "(+ 1 ".repeat(20_000), ")".repeat(20_000))), "20000");
    assert_eq!(value(&format!("(or {} 1)", "#f ".repeat(20_000))), "1");
    assert_eq!(value(&format!("(pair? '{}{})", "(".repeat(20_000), ")".repeat(20_000))), "#t");
}

#[test]
fn every_index_of_every_small_vector_finds_its_cell() {
    let program = "(define (upto n) (do ((i (- n 1) (- i 1)) (made '() (cons i made))) ((< i 0) made)))
        (define (indexes? n) (let ((v (list->vector (upto n)))) (equal? (map (lambda (i) (vector-ref v i)) (upto n)) (upto n))))
        (length (filter indexes? (upto 70)))";
    assert_eq!(value(program), "70");
}
