//! The ML front end. Each `.out` file in tests/cases/ml is what `ocaml` prints for the program beside it.

use std::fs;

use mfix::{Language, Options, Program, Recursion};
use serde_json::{Value, json};

use crate::common::{Folder, mfix, repository};

const REFERENCE: &str = "let r = ref (fun x -> x) in r := (fun x -> x + 1); if !r true then 1 else 2";

fn ml() -> Options {
    Options::default().language(Language::Ml)
}

#[test]
fn programs_print_what_ocaml_prints() {
    let files = fs::read_dir(repository().join("tests/cases/ml")).unwrap().map(|entry| entry.unwrap().path());
    let programs: Vec<_> = files.filter(|path| path.extension() == Some("ml".as_ref())).collect();
    assert!(programs.len() >= 15);
    for path in programs {
        let found = Program::open(&path, &Options::default()).unwrap().run();
        let [outcome] = found.outcomes() else { panic!("{} gives {found:?}", path.display()) };
        let expected = fs::read_to_string(path.with_extension("out")).unwrap();
        assert_eq!((outcome.value(), outcome.output()), (Some("()"), &*expected), "{}", path.display());
    }
}

#[test]
fn premature_reads_are_as_the_table_says() {
    let folder = repository().join("tests/cases/let-rec");
    for line in fs::read_to_string(folder.join("verdicts.tsv")).unwrap().lines().skip(1) {
        let [name, _, lazy, letrec] = line.split('\t').collect::<Vec<_>>()[..] else { panic!("{line}") };
        for (recursion, premature) in [(Recursion::Lazy, lazy), (Recursion::Letrec, letrec)] {
            let program = Program::open(folder.join(format!("{name}.ml")), &ml().recursion(recursion)).unwrap();
            let expected = if premature == "yes" { "err" } else { "done" };
            assert_eq!(program.run().outcomes()[0].kind(), expected, "{name} under {recursion:?}");
        }
    }
}

#[test]
fn types_are_shown_as_ocaml_shows_them() {
    let text = "let compose f g x = f (g x) let cell = ref [] let pair (a, b) = [Ok (a, (b, ())); Error succ];; 'c'";
    let definitions = json!({
        "compose": "('a -> 'b) -> ('c -> 'a) -> 'c -> 'b",
        "cell": "'_weak1 list ref",
        "pair": "'a * 'b -> ('a * ('b * unit), int -> int) result list",
    });
    let shown = mfix(&["type", "--language", "ml", "--json", "-e", text]).exits(0).json();
    assert_eq!(shown, json!({"type": "char", "definitions": definitions}));
}

#[test]
fn a_refusal_has_a_name_and_a_place() {
    for (text, message, column) in [
        ("let rec (a, b) = (1, 2)", "only define variables", 9),
        ("function Some x | None -> 1", "same variables", 19),
        ("type t = t list", "cyclic", 6),
        ("type t = A of int * int;; A 1", "takes 2 arguments", 27),
        ("type t = { a : int; b : int };; { a = 1 }", "`b` is missing", 35),
        ("1 + \"a\"", "expected `int`, found `string`", 5),
        ("lenght []", "unknown name", 1),
        ("module M : sig val x : int end = struct let x = true end", "has the type `bool`", 34),
        ("module M : sig val x : int end = struct end", "does not define `x`", 34),
        ("module M : sig type t val x : t end = struct type t = int let x = 1 end;; M.x + 1", "found `M.t`", 75),
        ("module M : sig val r : 'a list ref end = struct let r = ref [] end", "its signature says", 42),
        ("let f : 'a. 'a -> 'a = fun x -> x + 1", "less general", 24),
        ("type t = { f : 'a. 'a -> 'a };; { f = succ }", "less general", 39),
    ] {
        let error = Program::parse(text, &ml()).unwrap_err();
        assert!(error.message().contains(message) && error.location().unwrap().2 == column, "{error}");
    }
}

#[test]
fn a_run_needs_only_what_it_uses() {
    let run = |program: &str| mfix(&["run", "--language", "ml", "-e", program]);
    for (definition, message) in [
        ("let f () = object end", "objects"),
        ("let f ~x = x", "labelled"),
        ("let f () = match `A with `A -> 1", "polymorphic variants"),
        ("let f () = Unix.time () +. 1.", "`Unix`"),
        ("let f () = Printf.printf \"%a\"", "`%a`"),
    ] {
        run(&format!("{definition};; 1")).exits(0).complains(&["warning", message]).prints(&["done 1"]);
        run(&format!("{definition};; f ()")).exits(2).prints(&["refused"]);
    }
    run("class c = object end type t = c * Set.Make (Int).t type u = .. type u += A type u += B = A;; 1").exits(0);
    run("let s = \"a\" ^ \"b\" in s == s").exits(2).complains(&["the very same"]);
    mfix(&["type", "--language", "ml", "-e", "ref []"]).exits(0).prints(&["'_weak1 list ref"]);
}

#[test]
fn safety_judges_what_it_can_read() {
    let safety = |program| mfix(&["safety", "--language", "ml", "--json", "-e", program]).exits(0).json();
    let partly = safety("let rec o = object method m = o end\nlet rec l = 1 :: l");
    assert_eq!(
        (&partly["unread"][0]["line"], &partly["definitions"][0]["checks"]["modes"]),
        (&json!(1), &json!("accepted"))
    );
    for (program, verdict, is_premature) in [
        ("let rec a = [| x |] and x = 1.", "rejected", false),
        ("let rec a = [| x |] and x = 1", "accepted", false),
        ("let rec a = lazy b and b = 1", "rejected", false),
        ("type t = T of t [@@unboxed] let rec x = T x", "rejected", false),
        ("let rec x = let module M = struct let y = x end in M.y + 1", "rejected", true),
        (
            "module type S = sig val x : int end module rec A : S = struct let x = B.x + 1 end and B : S = A",
            "rejected",
            true,
        ),
        (
            "module rec A : sig val x : int val f : unit -> int end = struct let x = 1 let f () = A.x end;; A.f ()",
            "rejected",
            false,
        ),
        ("module rec A : sig val f : int -> int end = struct let f = A.f end;; 1", "accepted", false),
        ("module rec A : sig val f : int -> int end = struct let f = A.f end;; A.f 1", "accepted", true),
        ("module rec A : sig val f : int -> int end = struct let f n = n let _ = A.f 1 end", "accepted", true),
    ] {
        let report = safety(program);
        assert_eq!(
            (&report["checks"]["modes"], &report["premature"]["lazy"]),
            (&json!(verdict), &json!(is_premature)),
            "{program}"
        );
    }
}

#[test]
fn runs_are_told_in_the_terms_of_the_source() {
    let events = [
        "binds r to ref 0",
        "enters the let rec of l",
        "sets r to 2",
        "reads l: <not yet defined>",
        "the right-hand side of l returns",
    ];
    mfix(&["trace", "--language", "ml", "-e", "let r = ref 0 let rec l = (r := 2; 1 :: l)"]).exits(0).prints(&events);
}

#[test]
fn polymorphism_is_only_for_ml() {
    mfix(&["run", "-e", "ret 1", "--polymorphism", "by-name"]).exits(2).complains(&["usage error", "for ML"]);
    mfix(&["run", "--language", "ml", "-e", REFERENCE, "--polymorphism", "by-value"]).exits(0).prints(&["wrong"]);
}

#[test]
fn long_and_deep_programs_run() {
    let chain: String = (1..=3000).map(|n| format!("let rec f{n} x = f{} (x + 1)\n", n - 1)).collect();
    let sum = format!("{}0{}", "(1 + ".repeat(3000), ")".repeat(3000));
    for text in [format!("let f0 x = x {chain};; f3000 0"), sum, format!("0{}", " + 1".repeat(3000))] {
        assert_eq!(Program::parse(&text, &ml()).unwrap().run().outcomes()[0].value(), Some("3000"));
    }
}

#[test]
fn compare_shows_ill_typed_as_a_result() {
    let folder = Folder::with(&[("r.ml", REFERENCE), ("bad.ml", "1 + true")]);
    let run = folder.mfix(&["compare", "r.ml", "--html", "r.html"]).exits(0);
    let table: Vec<&str> = run.stdout.lines().skip(1).take(3).collect();
    for (line, result) in table.iter().zip(["ill-typed", "wrong", "done 1"]) {
        assert!(line.contains("mfix, letrec, lazy, unfold") && line.ends_with(result), "{line}");
    }
    assert_eq!(fs::read_to_string(folder.path().join("r.html")).unwrap().matches("<section class=\"run\"").count(), 3);
    let variants = folder.mfix(&["compare", "r.ml", "--json"]).exits(0).json()["variants"].take();
    assert_eq!((variants.as_array().unwrap().len(), &variants[0]["error"]["kind"]), (12, &json!("type error")));
    assert_eq!((&variants[8]["polymorphism"], &variants[8]["outcomes"][0]["value"]), (&json!("by-name"), &json!("1")));
    folder.mfix(&["compare", "bad.ml"]).exits(2).complains(&["type error", "bad.ml:1:5"]);
}

fn parting(arguments: &[&str], variant: usize) -> Value {
    let table = mfix(&[&["compare", "--json"], arguments].concat()).json();
    table["variants"][variant]["parting"].as_array().unwrap().iter().map(|turn| turn["does"].clone()).collect()
}

#[test]
fn compare_finds_where_runs_part() {
    let text = "let f = (print_string \"a\"; fun x -> x) in f 1; print_string \"b\"; f 2";
    assert_eq!(parting(&["--language", "ml", "-e", text], 10), json!(["ends the run in done 2", "prints \"a\""]));
    let choice = "ret () or (do print 1; Mfix x. do x; print 2)";
    assert_eq!(parting(&["-e", choice], 2), json!(["ends the run in err", "prints \"2\""]));
}

#[test]
fn compare_cuts_a_runaway_short_unless_given_a_limit() {
    let runaway = ["compare", "--language", "ml", "-e", "let rec l = 1 :: l in List.hd l"];
    mfix(&runaway).exits(3).prints(&["? unfold", "limit of 1,000,000 steps"]);
    mfix(&[&runaway[..], &["--max-steps", "1200000"]].concat()).exits(3).prints(&["limit of 1,200,000 steps"]);
}

#[test]
fn no_binding_hides_a_name_of_stdlib() {
    let run = |program| mfix(&["run", "--language", "ml", "-e", program]);
    run("let ref v = v in !(Stdlib.ref 1) + ref 2").exits(0).prints(&["done 3"]);
    run("let succ n = n * 10 in succ (Stdlib.succ 3)").exits(0).prints(&["done 40"]);
    run("type 'a ref = Other;; !(ref 1 : int Stdlib.ref)").exits(0).prints(&["done 1"]);
    run("let own = 1 in Stdlib.own").exits(2);
    // OCaml takes only the library's `ref` for a constructor.
    for (function, verdict) in [("Stdlib.ref", "accepted"), ("ref", "rejected")] {
        let program = format!("type t = Cell of t ref;; let rec a = let ref v = ref v in {function} (Cell a)");
        let report = mfix(&["safety", "--language", "ml", "--json", "-e", &program]).exits(0).json();
        assert_eq!(report["checks"]["modes"], verdict, "{program}");
    }
}
