//! Preservation and progress (Theorems 12 and 13) on random programs, and runs that are deep or wide.

use std::collections::BTreeMap;

use itertools::Itertools;
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;

use super::ast::{Form, NodeCount, Term};
use super::check::{Checker, Weakening};
use super::parser::parse;
use super::rules::Config;
use super::{elaborate, printer, random};
use crate::base::{Limit, Limits, Meter};
use crate::engine::Variant;
use crate::explore::{Exploration, Kind};
use crate::lang::Checking;

const PROGRAMS: u64 = 1000;

fn programs() -> impl Iterator<Item = (String, Term)> {
    (0..PROGRAMS).map(|seed| {
        let text = random::program(&mut Xoshiro256PlusPlus::seed_from_u64(seed));
        let term = parse(&text).unwrap_or_else(|error| panic!("{text}\n{error:?}")).term;
        (text, term)
    })
}

fn annotated(text: &str) -> Term {
    Checker::default().program(&parse(text).unwrap()).unwrap().1
}

fn plugged(config: &Config) -> Term {
    let (mut term, mut context) = (config.focus.clone(), &config.context);
    while let Form::Frame(gap) = context.form {
        (term, context) = (context.parts[0].with_part(gap, term), &context.parts[1]);
    }
    term
}

/// Whether `body` applies an explicit substitution to the variable with this index.
fn substitutes(body: &Term, index: u32) -> bool {
    (body.form == Form::Closure && body.parts.len() > 1 && body.parts[0].form == Form::Bound(index))
        || body.parts.iter().enumerate().any(|(part, term)| substitutes(term, index + body.form.binds(part)))
}

/// For each feature, how many programs used it as they ran; and the programs that broke a theorem.
#[derive(Default)]
struct Survey {
    used: BTreeMap<&'static str, u64>,
    not_preserved: Vec<String>,
    stuck: Vec<String>,
}

fn survey(weakening: Option<Weakening>) -> Survey {
    let mut survey = Survey::default();
    for (text, term) in programs().filter(|(_, term)| Checker::weakened(weakening).accepts(term)) {
        // A weakened checker lets names out of their scopes, where they cannot be written.
        let term = if weakening.is_none() { annotated(&text) } else { term };
        let (mut config, mut meter) = (Config::start(term.clone()), Meter::new(Limits::default(), None));
        let mut used = std::collections::BTreeSet::from(["accepted"]);
        let ending = loop {
            let (rule, next) = match config.step(&mut meter, NodeCount::now()) {
                Ok(step) => step,
                Err((kind, _)) => break kind,
            };
            let parts = &config.focus.parts;
            used.insert(match rule {
                "let-box" if parts[0].parts[0].is_exposed && substitutes(&parts[1], 0) => "substitution",
                "instantiate" if !parts[1].parts.is_empty() => "instance with names",
                "case-match" if parts[0].parts[0].form == Form::Apply => "higher-order match",
                other => other,
            });
            config = next;
            if !Checker::weakened(weakening).accepts(&term.with_part(0, plugged(&config))) {
                survey.not_preserved.push(format!("{text}\nreaches\n{:?}", plugged(&config)));
            }
        };
        survey.stuck.extend((ending == Kind::Wrong).then_some(text));
        used.into_iter().for_each(|feature| *survey.used.entry(feature).or_default() += 1);
    }
    survey
}

#[test]
fn well_typed_programs_keep_their_types_and_do_not_get_stuck() {
    let Survey { used, not_preserved, stuck } = survey(None);
    assert_eq!(not_preserved.iter().min_by_key(|text| text.len()), None);
    assert_eq!(stuck.first(), None);
    assert!((PROGRAMS / 2..PROGRAMS).contains(&used["accepted"]), "{used:?}");
    for feature in ["choose", "substitution", "instance with names", "higher-order match", "case-match", "case-else"] {
        assert!(used.get(feature).is_some_and(|&count| count >= PROGRAMS / 50), "too few of {feature}: {used:?}");
    }
}

#[test]
fn both_theorems_fail_without_the_check_on_escapes_or_on_supports() {
    for weakening in [Weakening::Escape, Weakening::Support] {
        let Survey { not_preserved, stuck, .. } = survey(Some(weakening));
        assert!(!not_preserved.is_empty() && !stuck.is_empty(), "{weakening:?}");
    }
}

/// `g` is used at a few instances. Its support can be inferred just if one of the sixteen can be written.
#[test]
fn a_support_is_inferred_whenever_one_exists() {
    let subsets = |members: &[&str]| members.iter().powerset().map(|set| set.iter().join(", ")).collect_vec();
    let (arguments, supports) = (subsets(&["X", "Y"]), subsets(&["X", "Y", "p", "q"]));
    let mut typable = 0;
    for seed in 0..PROGRAMS {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut any = || arguments.choose(&mut random).unwrap();
        let uses = (0..2 + seed % 2).map(|_| format!("val a = (g [{}] [{}] : box{{{}}} int)", any(), any(), any()));
        let uses = uses.collect::<String>();
        let accepts = |code: &str| {
            let text = format!("name X : int name Y : int; let val g = Fn p => Fn q => {code} {uses} in 0 end");
            Checker::default().accepts(&parse(&text).unwrap().term)
        };
        let exists = supports.iter().any(|support| accepts(&format!("(box 1 : box{{{support}}} int)")));
        assert_eq!(accepts("box 1"), exists, "{uses}");
        typable += u64::from(exists);
    }
    assert!((PROGRAMS / 10..PROGRAMS * 9 / 10).contains(&typable), "{typable}");
}

/// Figure 5: code matches a pattern variable of its own type and support.
#[test]
fn well_typed_code_matches_a_pattern_variable() {
    for (text, term) in programs().filter(|(_, term)| Checker::default().accepts(term)) {
        let text = format!("case box {text} of box (w : {}[]) => true else false", printer::ty(&term.parts[1]));
        assert_eq!(run(&text, Limits::default()).outcomes()[0].value(), Some("true"), "{text}");
    }
}

#[test]
fn a_printed_program_is_read_back_as_itself() {
    for (text, term) in programs() {
        assert_eq!(parse(&printer::program(&term)).unwrap().term, term, "{text}");
    }
}

fn run(text: &str, limits: Limits) -> Exploration {
    let program = elaborate(text, Checking::Runnable).unwrap().core;
    program.explore(&Variant::default(), true, &mut Meter::new(limits, None)).0
}

#[test]
fn deep_programs_need_no_stack() {
    let deep = 30_000;
    let sum = format!("let box u = box (0{}) in u end", " + 1".repeat(deep));
    let lets = format!("let val x = 0 in {}x", "let val x = x + 1 in ".repeat(deep));
    let pairs = format!("fst ({deep}, {}0{})", "(0, ".repeat(deep), ")".repeat(deep));
    for text in [sum, lets, pairs] {
        assert_eq!(run(&text, Limits::default()).outcomes()[0].value(), Some("30000"));
    }
}

#[test]
fn an_endless_run_meets_its_limits() {
    let text = "fun f n = 1 + f (n + 1); f 0";
    assert_eq!(run(text, Limits { steps: 1000, ..Limits::default() }).limit, Some(Limit::Steps(1000)));
    assert_eq!(run(text, Limits { megabytes: 5, ..Limits::default() }).limit, Some(Limit::Memory(5)));
    let squares = "name X : int; fun f e = let box u = e in f (box (<X -> u> u)) end; f (box (X + X))";
    assert_eq!(run(squares, Limits { megabytes: 5, ..Limits::default() }).limit, Some(Limit::Memory(5)));
}

#[test]
fn a_name_that_would_escape_is_named() {
    for text in
        ["choose (nu Leak : int. box (Leak + 1))", "nu Leak : int. Leak", "(new Leak : int in box Leak : box int)"]
    {
        let Err(error) = Checker::default().program(&parse(text).unwrap()) else { panic!("{text} is accepted") };
        assert!(error.message.contains("the name `Leak` would escape"), "{}", error.message);
    }
}

#[test]
fn types_are_inferred_and_shown() {
    for (text, ty) in [
        (
            "nu X : int. nu Y : int. box (let box u = box X box v = box Y in <X -> 1> u end)",
            "int -/-> int -/-> box int",
        ),
        ("name X : int; name Y : int; (1, box (Y * X))", "int * box{X, Y} int"),
        ("fun f [p] (e : box{p} int) = let box u = e in box (u < 1) end", "forall p. box{p} int -> box{p} bool"),
        ("fn e => let box u = e in u end", "box 'a -> 'a"),
    ] {
        assert_eq!(elaborate(text, Checking::AnyType).unwrap().ty.as_deref(), Some(ty));
    }
}
