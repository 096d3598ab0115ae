//! Seeded properties over random programs that have simple types, so that only their degrees are in question.

use itertools::Itertools;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::reduction::{Halt, Term, evaluate};
use super::weakening::{DROPPED, Premise};
use super::{check, degrees, parser, printer};
use crate::base::{Limits, Meter};
use crate::explore::Explorer;
use crate::lang::Language;

const PROGRAMS: u64 = 2000;

#[derive(Clone, PartialEq)]
enum Type {
    Int,
    Function(Box<Type>, Box<Type>),
    /// With the fields `a`, of this type, and `b`, an integer.
    Record(Box<Type>),
}

struct Generator {
    random: Xoshiro256PlusPlus,
    /// The type of each variable in scope, and whether its own `let rec` is being defined.
    scope: Vec<(Type, bool)>,
    is_recursive: bool,
    /// How many more variables may be mentioned. Their arguments mention others, which might never end.
    mentions: u32,
}

/// A program of type `int`, and whether some right-hand side mentions a variable of its own `let rec`.
fn program(seed: u64) -> (String, bool) {
    let random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut generator = Generator { random, scope: Vec::new(), is_recursive: false, mentions: 30 };
    (generator.recursion(&Type::Int, 2 + seed as u32 % 2), generator.is_recursive)
}

impl Generator {
    fn ty(&mut self, depth: u32) -> Type {
        match self.random.random_range(0..6) {
            _ if depth == 0 => Type::Int,
            0 => Type::Int,
            1 => Type::Record(self.ty(depth - 1).into()),
            _ => Type::Function(self.ty(depth - 1).into(), self.ty(depth - 1).into()),
        }
    }

    /// A new variable, and a term in its scope.
    fn under(&mut self, bound: &Type, ty: &Type, size: u32) -> (usize, String) {
        self.scope.push((bound.clone(), false));
        let body = self.term(ty, size);
        self.scope.pop();
        (self.scope.len(), body)
    }

    fn recursion(&mut self, ty: &Type, size: u32) -> String {
        let first = self.scope.len();
        let types: Vec<Type> = (0..self.random.random_range(1..=2)).map(|_| self.ty(1 + size % 2)).collect();
        self.scope.extend(types.iter().map(|ty| (ty.clone(), true)));
        let bindings = types.iter().zip(first..).map(|(ty, n)| format!("x{n} = {}", self.term(ty, size))).join(" and ");
        self.scope[first..].iter_mut().for_each(|variable| variable.1 = false);
        let body = self.elimination(ty, size, first).unwrap_or_else(|| self.term(ty, size));
        self.scope.truncate(first);
        format!("(let rec {bindings} in {body})")
    }

    /// A `let rec` whose body reaches its second function only through the first.
    fn relay(&mut self, size: u32) -> String {
        let (first, second) = (self.scope.len(), self.scope.len() + 1);
        let function = Type::Function(Type::Int.into(), Type::Int.into());
        self.scope.extend([(function.clone(), true), (function, true)]);
        let (parameter, body) = self.under(&Type::Int, &Type::Int, size);
        self.scope.truncate(first);
        format!("(let rec x{first} n = x{second} n and x{second} x{parameter} = {body} in x{first} 1)")
    }

    /// A variable numbered `first` or more, applied and selected from until it has type `goal`.
    fn elimination(&mut self, goal: &Type, size: u32, first: usize) -> Option<String> {
        self.mentions = self.mentions.checked_sub(1)?;
        let leads = |mut ty: &Type| loop {
            match ty {
                _ if ty == goal => return true,
                Type::Function(_, next) | Type::Record(next) => ty = next,
                Type::Int => return false,
            }
        };
        let fitting: Vec<usize> = (first..self.scope.len()).filter(|&n| leads(&self.scope[n].0)).collect();
        let &number = fitting.choose(&mut self.random)?;
        let (mut text, (mut ty, is_recursive)) = (format!("x{number}"), self.scope[number].clone());
        self.is_recursive |= is_recursive;
        while ty != *goal {
            (text, ty) = match ty {
                Type::Function(from, to) => (format!("({text} {})", self.term(&from, size.saturating_sub(1))), *to),
                Type::Record(field) => (format!("{text}.a"), *field),
                Type::Int => return None,
            };
        }
        Some(text)
    }

    fn term(&mut self, ty: &Type, size: u32) -> String {
        let (less, other) = (size.saturating_sub(1), self.ty(1));
        let choice = if size == 0 { self.random.random_range(4..8) } else { self.random.random_range(0..12) };
        match (choice, ty) {
            (0 | 1, _) => {
                let function = Type::Function(other.clone().into(), ty.clone().into());
                return format!("({} {})", self.term(&function, less), self.term(&other, less));
            }
            (2, _) => {
                let (value, (number, body)) = (self.term(&other, less), self.under(&other, ty, less));
                return format!("(let x{number} = {value} in {body})");
            }
            (3, _) => return self.recursion(ty, less),
            (8 | 9, Type::Int) => return self.relay(less),
            (4, _) | (5 | 6, Type::Int) if size > 0 || self.random.random_bool(0.7) => {
                if let Some(text) = self.elimination(ty, size, 0) {
                    return text;
                }
            }
            _ => {}
        }
        match ty {
            Type::Int if choice > 9 => format!("({} + {})", self.term(ty, less), self.term(ty, less)),
            Type::Int => self.random.random_range(0..10).to_string(),
            Type::Function(from, to) => {
                let (number, body) = self.under(from, to, size);
                format!("(fun x{number} -> {body})")
            }
            Type::Record(field) => format!("{{a = {}; b = {}}}", self.term(field, less), self.term(&Type::Int, 0)),
        }
    }
}

fn is_accepted(text: &str) -> bool {
    let program = parser::parse(text).unwrap();
    let typing = check::simple_types(&program).unwrap_or_else(|error| panic!("{error:?} in {text}"));
    degrees::solve(&program, &typing).is_ok()
}

/// The outcome under the default variant, unless a limit was met.
fn outcome(text: &str) -> Option<String> {
    let core = super::unchecked(&parser::parse(text).unwrap()).unwrap();
    let mut meter = Meter::new(Limits { steps: 5000, time: None, ..Limits::default() }, None);
    let found = Explorer::default().explore(&mut core.machine(Language::Lb.default_recursion()), &mut meter);
    found.outcomes.first().map(ToString::to_string)
}

fn is_stuck(outcome: &Option<String>) -> bool {
    matches!(outcome.as_deref(), Some("err" | "wrong"))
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
        DROPPED.set(Some(premise));
        let mut programs = (0..PROGRAMS).map(program);
        assert!(programs.any(|(text, _)| is_accepted(&text) && is_stuck(&outcome(&text))), "{premise:?}");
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
