//! Type safety (Corollary 3.8) on random programs, and what the checker says.

use super::ast::Expr;
use super::check::Checker;
use super::parser::parse;
use super::{elaborate, random, translate};
use crate::base::Refusal;
use crate::explore::Outcome;
use crate::lang::Purpose;
use crate::lang::weakening::without;
use crate::lang::{Checking, Language, testing};

fn programs(count: u64) -> impl Iterator<Item = (String, Expr)> {
    (0..count).map(random::program).map(|text| {
        let program = parse(&text).unwrap_or_else(|fault| panic!("{fault:?} in {text}"));
        (text, program)
    })
}

/// How a run by backpatching ends, if it does so soon.
fn outcome(program: &Expr, text: &str) -> Option<Outcome> {
    testing::outcome(&translate::translate(program, text, Purpose::Run).unwrap().into(), Language::Rec, 20_000)
}

fn is_err(program: &Expr, text: &str) -> bool {
    outcome(program, text).is_some_and(|outcome| outcome.kind() == "err")
}

#[test]
fn a_well_typed_program_never_reads_too_early() {
    let (mut recursive, mut refused, mut failing) = (0, 0, 0);
    for (text, program) in programs(2000) {
        if let Err(fault) = Checker::default().program(&program) {
            let is_near_miss = fault.message.contains("too early") || fault.help.unwrap().contains("supports");
            assert!(is_near_miss, "{} in {text}", fault.message);
            refused += 1;
            failing += usize::from(is_err(&program, &text));
        } else if let Some(outcome) = outcome(&program, &text) {
            assert!(["done", "diverge"].contains(&outcome.kind()), "{outcome} from {text}");
            recursive += usize::from(outcome.value().is_some_and(|reads| reads != "0"));
        }
    }
    let counts = format!("{recursive} accepted and read a recursive variable, {refused} refused, {failing} gave err");
    println!("{counts}");
    assert!(recursive > 300 && refused > 300 && failing > 50, "{counts}");
}

#[test]
fn without_any_one_premise_an_accepted_program_reads_too_early() {
    let unshown = random::PREMISES.into_iter().filter(|&premise| {
        let found = programs(2000).position(|(text, program)| {
            Checker::default().program(&program).is_err()
                && without(premise, || Checker::default().program(&program).is_ok())
                && is_err(&program, &text)
        });
        println!("{premise:?}: seed {found:?}");
        found.is_none()
    });
    assert_eq!(unshown.collect::<Vec<_>>(), [], "no program shows that these are needed");
}

fn type_of(text: &str) -> String {
    elaborate(text, Checking::AnyType, Purpose::Run).unwrap().ty.unwrap()
}

/// The message, and the text that it points to.
fn refusal(text: &str) -> (String, &str) {
    let Err(Refusal::Text(fault)) = elaborate(text, Checking::AnyType, Purpose::Run) else {
        panic!("{text} is accepted")
    };
    (fault.message, &text[fault.span.start..fault.span.end])
}

#[test]
fn a_type_reads_back_as_it_is_printed() {
    for ty in [
        "forall X. forall Y. (int -{X, Y}-> bool) -> list int -{X}-> unit",
        "(forall X. box{X} (int * int)) * (forall X. comp{X} (ref (cont int)))",
        "(int * int) * int * (unit -> int)",
    ] {
        assert_eq!(type_of(&format!("fn (x : ref ({ty})) => !x")), format!("ref ({ty}) -> {ty}"));
    }
    assert_eq!(type_of("Fn X => let b = box{X} 1 in Fn X => box{X} b"), "forall X. forall X2. box{X2} (box{X} int)");
}

#[test]
fn an_error_names_the_variable_and_points_to_the_read() {
    for (body, reason, place) in [
        ("1 + unbox x", "unboxing `x` needs the support {X}", "unbox x"),
        ("let f = fn{X} () => 1 in 1 + f ()", "calling `f` needs the support {X}", "f ()"),
        ("force (delay{X} 1)", "forcing this delayed term needs the support {X}", "force (delay{X} 1)"),
        ("(fn (b : box int) => 1) x", "expected `box int`, found `box{X} int`", "x"),
        ("rec X as y : int. (fn{X} () => unbox x) ()", "unboxing `x` needs the support {X}", "unbox x"),
    ] {
        let message = format!("the recursive variable `x` might be read too early: {reason}");
        assert_eq!(refusal(&format!("rec X as x : int. {body}")), (message, place));
    }
}

#[test]
fn large_programs_get_an_answer() {
    assert_eq!(type_of(&format!("{}1{}", "(".repeat(20_000), ")".repeat(20_000))), "int");
    assert_eq!(type_of(&format!("{}1", "1 + ".repeat(20_000))), "int");
    let doubling = format!("let a = 1 in {} a", "let a = (a, a) in ".repeat(80));
    assert_eq!(refusal(&doubling).0, "the type here has more than 10,000 parts");
}
