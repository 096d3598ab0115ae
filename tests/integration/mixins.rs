//! `compile`, `graph --dependencies`, and what the other commands say of `.mix` and `.lb` programs.

use crate::common::{Finished, Folder, mfix, repository};

const UNSAFE: &str = "mixin A = mix ? val y : int  let f n = n + y  let z = 1 end\n\
                      mixin B = mix ? val f : int -> int  let x = f 0  let y = x * 2  let w = y end\n\
                      let main = close(A + B).x";

fn on(language: &str, command: &[&str], text: &str) -> Finished {
    mfix(&[command, &["--language", language, "-e", text]].concat())
}

fn example() -> String {
    repository().join("scenarios/programs/overriding.mix").display().to_string()
}

#[test]
fn the_compiled_program_is_accepted_as_printed() {
    let folder = Folder::with(&[("out.lb", &mfix(&["compile", &example()]).exits(0).stdout)]);
    folder.mfix(&["run", "out.lb"]).exits(0).prints(&["done {early = true; late = false}"]);
    folder.mfix(&["type", "out.lb"]).exits(0).prints(&["{early : bool; late : bool}"]);
}

#[test]
fn an_operator_is_compiled_from_signatures_alone() {
    let last_part = |body: &str| {
        let text = format!("mixin A = mix let x = {body}  let y = x end\nlet main = close(A ! x)");
        mfix(&["compile", "-e", &text]).exits(0).stdout.split_once("let main").unwrap().1.to_owned()
    };
    assert_eq!(last_part("1"), last_part("2 * 3"));
}

#[test]
fn an_unsafe_sum_is_refused_with_its_cycle() {
    for command in ["compile", "run"] {
        on("mix", &[command], UNSAFE).exits(2).complains(&["type error", "f -0-> x -0-> y -1-> f", ":3:17"]);
    }
    on("mix", &["run", "--untyped"], UNSAFE).exits(0).prints(&["err"]);
    let compiled = on("mix", &["compile", "--untyped"], UNSAFE).exits(0).stdout;
    on("lb", &["type"], &compiled).exits(2).complains(&["may be needed before it has a value"]);
}

#[test]
fn the_two_commands_take_only_mixins() {
    let folder = Folder::with(&[("a.mml", "ret 1")]);
    folder.mfix(&["compile", "a.mml"]).exits(2).complains(&["usage error", "mml"]);
    folder.mfix(&["graph", "a.mml", "--dependencies"]).exits(2).complains(&["usage error", "mml"]);
}

#[test]
fn each_named_mixin_is_drawn() {
    let drawn = mfix(&["graph", &example(), "--dependencies"]).exits(0);
    let drawn =
        drawn.prints(&["\"Even", "\"odd\", style=\"rounded,dashed\"", "m0_1 -> m0_0 [label=\" 1 \"]", "\"Early"]);
    assert!(!drawn.stdout.contains("unsafe"));
    on("mix", &["graph", "--dependencies"], "mixin F = mix mixin Res = mix end end")
        .exits(0)
        .prints(&["\"F.Res", "\"F"]);
}

#[test]
fn an_unsafe_cycle_is_drawn_before_it_is_refused() {
    let folder = Folder::with(&[("bad.mix", UNSAFE)]);
    folder.mfix(&["graph", "bad.mix", "--dependencies", "-o", "bad.dot"]).exits(2).complains(&["unsafe cycle"]);
    let dot = std::fs::read_to_string(folder.path().join("bad.dot")).unwrap();
    assert!(dot.contains(r"the mixin on line 3\nunsafe cycle"), "{dot}");
    assert_eq!(dot.matches("penwidth").count(), 3, "{dot}");
    let named = on("mix", &["graph", "--dependencies"], "mixin Bad = mix let x = x end").exits(2);
    assert_eq!(named.prints(&[r"Bad\nunsafe cycle"]).stdout.matches("subgraph").count(), 1);
}

#[test]
fn a_printed_signature_can_be_written() {
    let mixin = "mix ? val a : int  let f n = a + n  let b = f 1  mixin M = mix let c = true end end ! b";
    let signature = on("mix", &["type"], mixin).exits(0).stdout;
    assert_eq!(
        signature,
        "sig mixin M : sig val c : bool end ? val a : int frozen val b : int val f : int -> int \
         where f -0-> b, a -1-> f end\n"
    );
    on("mix", &["type"], &format!("({mixin} : {signature})")).exits(0).prints(&[&signature]);
}

#[test]
fn the_greatest_degrees_are_inferred() {
    on("lb", &["type"], "fun x y z -> x + 1").exits(0).prints(&["int -2-> 'a -inf-> 'b -inf-> int"]);
}

#[test]
fn refused_programs_run_as_the_reduction_rules_say() {
    for (text, outcome) in [
        ("let rec x = (fun y z -> z y) x in x", "done <function>"),
        ("let rec x = (fun x -> x + 1) x in x", "err"),
        ("let rec x = 1 and y = x + 1 in y", "err"),
        ("let rec x = 1 and y = x in y + 1", "done 2"),
        ("let rec r = {a = 1; b = r} in r.b.b.a", "done 1"),
        ("let rec r = {a = 1; b = r.a} in 0", "err"),
        ("let rec x = (fun f -> f) (fun u -> if u then 1 else x true) in x false", "done 1"),
        ("{a = 1}.b", "wrong"),
        ("(1).b", "wrong"),
        ("1 2", "wrong"),
    ] {
        assert_eq!(on("lb", &["run", "--untyped"], text).exits(0).stdout.lines().next(), Some(outcome), "{text}");
    }
}

#[test]
fn deep_programs_do_not_overflow_the_stack() {
    let nested = format!("{}1{}", "close(mix let x = ".repeat(3000), " end).x".repeat(3000));
    let folder = Folder::with(&[("deep.mix", &nested), ("long.lb", &vec!["1"; 20_000].join(" + "))]);
    folder.write("deep.lb", folder.mfix(&["compile", "deep.mix"]).exits(0).stdout);
    for file in ["deep.lb", "long.lb"] {
        folder.mfix(&["type", file]).exits(0).prints(&["int"]);
    }
}
