//! Type safety (Theorem 1) on random programs, and agreement with the reduction rules.

use super::degrees::Premise;
use super::random::program;
use super::reduction::{Halt, Term, evaluate};
use super::{check, degrees, parser, printer};
use crate::lang::Language;
use crate::lang::testing::{self, is_stuck};
use crate::lang::weakening::without;

const PROGRAMS: u64 = 2000;

fn is_accepted(text: &str) -> bool {
    let program = parser::parse(text).unwrap();
    let typing = check::simple_types(&program).unwrap_or_else(|error| panic!("{error:?} in {text}"));
    degrees::solve(&program, &typing).is_ok()
}

/// The outcome under the default variant, unless a limit was met.
fn outcome(text: &str) -> Option<String> {
    let core = super::unchecked(&parser::parse(text).unwrap(), &|_| None, crate::lang::Purpose::Run).unwrap();
    testing::outcome(&core.into(), Language::Lb, 5000).as_ref().map(ToString::to_string)
}

/// Theorem 1.
#[test]
fn a_well_typed_program_never_gets_stuck() {
    let (mut recursive, mut stuck, mut harmless) = (0, 0, 0);
    for (text, is_recursive) in (0..PROGRAMS).map(program) {
        let (is_accepted, outcome) = (is_accepted(&text), outcome(&text));
        assert!(!(is_accepted && is_stuck(&outcome)), "{text}");
        let is_done = outcome.as_ref().is_some_and(|outcome| outcome.starts_with("done"));
        recursive += u64::from(is_accepted && is_recursive && is_done);
        stuck += u64::from(is_stuck(&outcome));
        harmless += u64::from(!is_accepted && is_done);
    }
    let counts = format!("{recursive} accepted, recursive and done; {stuck} stuck; {harmless} refused but done");
    println!("{counts}");
    assert!(recursive > PROGRAMS / 20 && stuck > PROGRAMS / 10 && harmless > PROGRAMS / 40, "{counts}");
}

#[test]
fn without_any_one_premise_some_accepted_program_gets_stuck() {
    for premise in [Premise::Recursion, Premise::Indirect, Premise::Application, Premise::PassedVariable] {
        let mut programs = (0..PROGRAMS).map(program);
        let is_shown = without(premise, || programs.any(|(text, _)| is_accepted(&text) && is_stuck(&outcome(&text))));
        assert!(is_shown, "{premise:?}");
    }
}

#[test]
fn the_default_variant_agrees_with_the_reduction_rules() {
    let mut compared = 0;
    for (text, _) in (0..PROGRAMS / 2).map(program) {
        let expected = match evaluate(&parser::parse(&text).unwrap()) {
            Ok(Term::Int(number)) => format!("done {number}"),
            Ok(_) => panic!("this gave no integer: {text}"),
            Err(Halt::Stuck) => "err".to_owned(),
            Err(Halt::OutOfFuel) => continue,
        };
        assert_eq!(outcome(&text), Some(expected), "{text}");
        compared += 1;
    }
    assert!(compared > PROGRAMS / 4, "only {compared} were compared");
}

#[test]
fn printing_keeps_the_meaning() {
    for (text, _) in (0..200).map(program) {
        let printed = printer::print(&parser::parse(&text).unwrap(), 60);
        assert_eq!((is_accepted(&printed), outcome(&printed)), (is_accepted(&text), outcome(&text)), "{printed}");
    }
}
