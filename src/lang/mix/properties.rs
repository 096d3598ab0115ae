//! Soundness of the compilation (Theorem 2) on random programs.

use itertools::Itertools;

use super::ast::Kind;
use super::check::{self, Premise, Typing};
use super::random::program;
use super::{elaborate, parser, target};
use crate::lang::Purpose;
use crate::lang::weakening::without;
use crate::lang::{Checking, Elaborated, Language, lb, testing};
use crate::types::Ty;

const PROGRAMS: u64 = 600;

/// Figure 10.
fn translated(ty: Ty, typing: &Typing) -> String {
    if let Some([parameter, result, _]) = typing.as_function(ty) {
        return format!("({} -0-> {})", translated(parameter, typing), translated(result, typing));
    }
    let Some(signature) = typing.state.shapes.signature(ty, &typing.types) else { return "int".to_owned() };
    let mut fields = signature.outputs.iter().map(|(name, &ty)| {
        let edges = Vec::from_iter(signature.graph.edges_into(name));
        let ty = edges.iter().rev().zip(0..).fold(translated(ty, typing), |result, (edge, later)| {
            format!("{} -{}-> {result}", translated(signature.inputs[edge.from], typing), edge.degree.shifted(later))
        });
        format!("{name} : {ty}")
    });
    format!("{{{}}}", fields.join("; "))
}

/// The compiled text of an accepted program, and then each definition again, at the translation of its type.
fn annotated_target(text: &str) -> Option<String> {
    let (compiled, source) = (target(text, Checking::Runnable, 80).ok()?, parser::parse(text).unwrap());
    let mut typing = check::start(&source, true).unwrap();
    typing.program(&source, false).unwrap();
    let Kind::Let(definitions, _) = &source.kind else { unreachable!() };
    let claims = definitions.iter().flat_map(|definition| &definition.bindings).map(|binding| {
        format!("let {0} : {1} = {0}\n", binding.name.text, translated(typing.type_of(&binding.value), &typing))
    });
    Some(compiled + &claims.collect::<String>())
}

fn outcome(program: &Elaborated) -> Option<String> {
    testing::outcome(&program.core, Language::Mix, 100_000).as_ref().map(ToString::to_string)
}

/// Theorem 2, and with Theorem 1 that the program does not get stuck.
#[test]
fn a_well_typed_program_compiles_to_a_well_typed_one() {
    let (mut recursive, mut refused, mut stuck) = (0, 0, 0);
    for text in (0..PROGRAMS).map(program) {
        // A nested mixin that lies on a cycle has no signature, so even an unchecked program may not compile.
        let ran = elaborate(&text, Checking::Untyped, Purpose::Run).ok().and_then(|program| outcome(&program));
        let is_stuck = testing::is_stuck(&ran);
        let Some(compiled) = annotated_target(&text) else {
            let message = target(&text, Checking::Runnable, 80).unwrap_err().message;
            assert!(message.contains("unsafe cycle"), "{message} in {text}");
            (refused, stuck) = (refused + 1, stuck + u64::from(is_stuck));
            continue;
        };
        let checked = lb::elaborate(&compiled, Checking::Runnable, Purpose::Run);
        let checked = checked.unwrap_or_else(|error| panic!("{error:?} in\n{text}\n{compiled}"));
        assert!(!is_stuck, "{text}");
        assert_eq!(outcome(&checked), ran, "{text}");
        recursive += u64::from(compiled.contains("let rec") && ran.is_some_and(|ran| ran.starts_with("done")));
    }
    let counts = format!("{recursive} accepted, recursive and done; {refused} refused, of which {stuck} stuck");
    println!("{counts}");
    assert!(recursive > PROGRAMS / 5 && refused > PROGRAMS / 5 && stuck > PROGRAMS / 10, "{counts}");
}

#[test]
fn without_either_safety_check_some_accepted_program_compiles_to_an_ill_typed_one() {
    for premise in [Premise::SafeStructure, Premise::SafeSum] {
        let mut compiled = (0..PROGRAMS).filter_map(|seed| target(&program(seed), Checking::Runnable, 80).ok());
        let is_shown =
            without(premise, || compiled.any(|text| lb::elaborate(&text, Checking::Runnable, Purpose::Run).is_err()));
        assert!(is_shown, "{premise:?}");
    }
}
