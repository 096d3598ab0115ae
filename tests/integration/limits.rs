//! Huge input gives a result or a clear refusal.

use std::process::{Command, Stdio};

use crate::common::{Finished, Folder, mfix};

/// Deep enough to overflow the stack of a plain recursion.
const DEEP: usize = 30_000;

fn on_file(arguments: &[&str], content: impl AsRef<[u8]>) -> Finished {
    let folder = Folder::empty();
    folder.write("file.yaml", content);
    folder.mfix(&[arguments, &["file.yaml"]].concat())
}

fn nest(open: &str, inside: &str, close: &str, depth: usize) -> String {
    open.repeat(depth) + inside + &close.repeat(depth)
}

#[test]
fn deep_and_long_programs_run() {
    for (program, outcome) in [
        (format!("ret ({})", nest("\\x. ", "x", "", DEEP)), "done <function>"),
        (format!("let x = 0 in {}", nest("let x = x + 1 in ", "ret x", "", DEEP)), "done 30000"),
        (format!("ret {}", nest("(1, ", "1", ")", DEEP)), "..."),
        (format!("ret (\\{}. x)", nest("[", "x", "]", DEEP)), "done <function>"),
        (format!("ret ([] : {})", nest("[", "Int", "]", DEEP)), "done []"),
        (format!("ret ({})", nest("1 + ", "0", "", DEEP)), "done 30000"),
        ("ret (fix ones. 1 :: ones)".to_owned(), "1, ..."),
    ] {
        on_file(&["run"], program).exits(0).prints(&[outcome]);
    }
}

#[test]
fn a_function_of_many_parameters_is_traced_in_full() {
    let program = format!("ret ({})", nest("\\x. ", "x", "", DEEP));
    on_file(&["trace", "--full"], program).exits(0).prints(&["done <function>"]);
}

#[test]
fn a_trace_shortens_a_case_of_many_arms() {
    let arms: String = (0..DEEP).map(|n| format!("| {n} -> {n}")).collect();
    let traced = on_file(&["trace"], format!("ret (\\x. case x of {{ {arms} }})")).exits(0).prints(&["... -> ..."]);
    assert!(traced.stdout.len() < 20_000);
}

#[test]
fn oversized_programs_are_refused() {
    let doubling: String = (0..40).map(|n| format!("def f{} x = f{n} (f{n} x)\n", n + 1)).collect();
    for (program, cause) in [
        (nest("(", "ret 1", ")", 1_000_000), "100,000 levels deep"),
        (format!("ret {}", "9".repeat(100_000)), "too large for 64 bits"),
        (format!("def f0 x = (x, x)\n{doubling}def main = ret (f40 1)"), "too large to infer"),
        ("\u{7f}ELF\0\0\0\u{1}\u{2}".to_owned(), "binary file"),
        (String::new(), "empty"),
    ] {
        let refusal = on_file(&["run"], program).exits(2).complains(&[cause]);
        assert!(refusal.stderr.len() < 2000);
    }
}

#[test]
fn oversized_yaml_is_refused() {
    let doubling: String = (0..60).map(|n| format!("a{}: &a{} [*a{n}, *a{n}]\n", n + 1, n + 1)).collect();
    for (file, cause) in [
        (format!("a0: &a0 x\n{doubling}"), "aliases"),
        (format!("a: &a {}\nb: [{}]", "x".repeat(100_000), "*a, ".repeat(10_000)), "aliases"),
        ("a: &a [*a]".to_owned(), "recursion limit"),
        ("- ".repeat(DEEP), "recursion limit"),
        ("[".repeat(1_000_000), "1000 deep"),
        (String::new(), "`scenarios` is missing"),
    ] {
        on_file(&["check"], file).exits(2).complains(&[cause]);
    }
}

#[test]
fn oversized_rules_are_refused() {
    let clauses: String = (0..DEEP).map(|n| format!(", _x{n} = 1")).collect();
    for (rule, cause) in [
        (format!("E[op [{}_]] --> E[ret 1]", "_, ".repeat(DEEP)), "at most 500 deep"),
        (format!("E[op _] --> E[ret x] where x = 1{clauses}"), "at most 500 variables"),
    ] {
        let file = format!("name: big\noperations:\n  op: '[Int] -> M Int'\nrules:\n  op: {rule}\n");
        on_file(&["run", "-e", "op []", "--effects"], file).exits(2).complains(&[cause]);
    }
}

#[test]
fn a_runaway_names_its_limit_and_keeps_its_outcomes() {
    let program = "ret 1 or (fix f. \\r. do s <- new 0; set r 1; f s; get r) ";
    let program = format!("do r <- new 0; {program} r");
    for (option, value) in [("--max-steps", "10000"), ("--max-memory", "5")] {
        mfix(&["run", "-e", &program, option, value]).exits(3).prints(&["done 1", "incomplete", option]);
    }
}

#[test]
fn a_closed_pipe_is_not_an_error() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_mfix"));
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = command.args(["run", "-e", "ret 1"]).stdout(writer).stderr(Stdio::piped()).output().unwrap();
    assert_eq!((output.status.code(), output.stderr.as_slice()), (Some(0), &b""[..]));
}

#[test]
fn a_long_computation_is_shared_across_collections() {
    let program = "def sum n total = if n == 0 then total else sum (n - 1) (total + n)
        def uses n x = if n == 0 then ret 0 else if x > 0 then uses (n - 1) x else ret 1
        def main = uses 1000 (sum 100000 0)";
    mfix(&["run", "-e", program, "--max-steps", "400000"]).exits(0).prints(&["done 0"]);
}
