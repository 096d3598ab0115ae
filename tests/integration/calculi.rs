//! What the commands say of `.rec`, `.mix`, `.lb` and `.nubox` programs, beyond their outcomes.

use crate::common::{Finished, mfix};

fn on(language: &str, command: &[&str], text: &str) -> Finished {
    mfix(&[command, &["--language", language, "-e", text]].concat())
}

#[test]
fn a_read_that_comes_too_early_is_named_as_in_the_source() {
    let forced = "let r = ref (delay 0) in r := delay (force (!r)); force (!r)";
    on("rec", &["run"], forced).exits(0).prints(&["err", ":1:38: `!r` is needed before its `delay`, on line 1"]);
    let lazy = on("rec", &["run", "--recursion", "lazy"], &forced.replace("(!r))", "(!r) + 1)")).exits(0);
    assert!(!lazy.prints(&["err", "is needed before its `delay`"]).stdout.contains("memo"));
    on("rec", &["run", "--untyped"], "rec X as x : int. unbox (fst (x,\n  1))")
        .exits(0)
        .prints(&["`fst (x, 1)` is needed before its recursive definition"]);
}

#[test]
fn an_error_says_which_annotation_to_write() {
    for (language, text, annotation) in [
        ("nubox", "fn f => f []", "fn (f : forall p."),
        (
            "nubox",
            "name X : int; val id = Fn p => fn e => e; (id [X] (box X), (id [] (box 1) : box int))",
            "(e : box{p} int) : box{p} int",
        ),
        ("mix", "mix let x = 1  let y = close(x) end", "? mixin M : sig"),
        ("mix", "mix mixin M = mix end  let y = close(M).v end", "? mixin M : sig"),
        ("mix", "mix mixin M = mix end  mixin N = M end \\ M + mix ? mixin M : sig val v : int end end", "? mixin M"),
        ("rec", "Fn X => (box 1 : box{X} int)", "box{X}"),
        ("rec", "callcc[int] k. fst (throw k 1)", "throw[int]"),
    ] {
        on(language, &["type"], text).exits(2).complains(&["type error", annotation]);
    }
}

#[test]
fn an_input_has_the_type_of_its_output_unless_a_use_says_otherwise() {
    on("mix", &["type"], "mix let x = 1  let y = x end").exits(0).prints(&["sig val x : int val y : int where"]);
    let mixin = "mix let x = 1  let y = not x end";
    let signature = on("mix", &["type"], mixin).exits(0).prints(&["? val x : bool frozen val x : int"]).stdout;
    on("mix", &["type"], &format!("({mixin} : {signature})")).exits(0);
}

#[test]
fn a_comparison_says_which_variant_is_the_papers() {
    for language in ["mix", "lb"] {
        on(language, &["compare"], "1").exits(0).prints(&["unfold", "only `lazy` is the paper's semantics"]);
    }
    assert!(on("rec", &["compare", "--json"], "1").exits(0).json()["note"].is_null());
}

#[test]
fn staged_programs_have_no_variants_to_compare() {
    let shown = on("nubox", &["compare"], "1 + 1").exits(0).prints(&["done 2", "play no part"]).stdout;
    assert!(!shown.contains("letrec"), "{shown}");
    let json = on("nubox", &["compare", "--json"], "1 + 1").exits(0).json();
    assert_eq!(json["variants"][3]["outcomes"][0]["value"], "2");
    assert!(json["note"].as_str().unwrap().contains("play no part"));
    on("nubox", &["compare", "--max-steps", "50"], "fun f n = f (n + 1); f 0").exits(3).prints(&["incomplete"]);
}

#[test]
fn a_hole_is_not_written_like_the_empty_support() {
    on("nubox", &["trace"], "(if true then Fn p => 1 else Fn p => 2) []").exits(0).prints(&["[.] []"]);
}

#[test]
fn types_that_double_are_not_written_into_code() {
    let doubled = "val a = (a, a) ".repeat(40);
    let text = format!("case box (let val a = 1 {doubled} in (fn x => 1) a end) of box 1 => 1 else 0");
    on("nubox", &["run"], &text).exits(2).complains(&["more than 1,000,000 parts"]);
}
