//! Leroy's Proposition 1, on random programs: one that is well typed by name, or under the value restriction, never
//! goes wrong.
//!
//! The generator follows the naive typing rules. It knows how to make and how to use a value of each type, and nothing
//! about which combinations are dangerous.

use mfix::{Language, Options, Polymorphism, Program};
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

const PROGRAMS: u64 = 200;

#[derive(Clone, PartialEq)]
enum Type {
    Int,
    Bool,
    Variable(usize),
    List(Box<Type>),
    Ref(Box<Type>),
    Cont(Box<Type>),
    Function(Box<Type>, Box<Type>),
    Pair(Box<Type>, Box<Type>),
}

impl Type {
    fn with(&self, variable: usize, other: &Type) -> Type {
        let part = |part: &Type| Box::new(part.with(variable, other));
        match self {
            Type::Variable(own) if *own == variable => other.clone(),
            Type::Int | Type::Bool | Type::Variable(_) => self.clone(),
            Type::List(item) => Type::List(part(item)),
            Type::Ref(content) => Type::Ref(part(content)),
            Type::Cont(awaited) => Type::Cont(part(awaited)),
            Type::Function(from, to) => Type::Function(part(from), part(to)),
            Type::Pair(left, right) => Type::Pair(part(left), part(right)),
        }
    }
}

struct Generator {
    random: Xoshiro256PlusPlus,
    /// Variable `n` is called `xn`. Its type is quantified over `Type::Variable(n)`.
    scope: Vec<Type>,
}

impl Generator {
    /// A type that has a value whatever `leaf` is.
    fn ty(&mut self, leaf: &Type, depth: u32) -> Type {
        match self.random.random_range(0..if depth == 0 { 2 } else { 6 }) {
            0 => Type::List(leaf.clone().into()),
            1 => Type::Function(leaf.clone().into(), leaf.clone().into()),
            2 | 3 => Type::Ref(self.ty(leaf, depth - 1).into()),
            4 => Type::Pair(self.ty(leaf, depth - 1).into(), self.ty(leaf, depth - 1).into()),
            _ => Type::Function(self.ty(leaf, depth - 1).into(), self.ty(leaf, depth - 1).into()),
        }
    }

    /// Each variable in scope, at a random instance of its type.
    fn instances(&mut self) -> Vec<(String, Type)> {
        let ground = [Type::Int, Type::Bool].choose(&mut self.random).unwrap();
        self.scope.iter().enumerate().map(|(number, ty)| (format!("x{number}"), ty.with(number, ground))).collect()
    }

    fn under(&mut self, ty: Type, body: impl FnOnce(&mut Generator, &str) -> String) -> String {
        self.scope.push(ty);
        let text = body(self, &format!("x{}", self.scope.len() - 1));
        self.scope.pop();
        text
    }

    fn binding(&mut self, depth: u32, body: impl FnOnce(&mut Generator) -> String) -> String {
        let keyword = *["let", "let", "let", "let", "let rec", "let name"].choose(&mut self.random).unwrap();
        let ty = self.ty(&Type::Variable(self.scope.len()), 2);
        // The right-hand side takes up the variable's number, so that its own type variables are others.
        let value =
            self.under(Type::Cont(Type::Variable(usize::MAX).into()), |generator, _| generator.make(&ty, depth));
        self.under(ty, |generator, name| format!("({keyword} {name} = {value} in {})", body(generator)))
    }

    fn make(&mut self, ty: &Type, depth: u32) -> String {
        let fitting: Vec<String> =
            self.instances().into_iter().filter(|(_, own)| own == ty).map(|(name, _)| name).collect();
        let inner = depth.saturating_sub(1);
        match (self.random.random_range(0..16), ty) {
            (0..8, _) | (_, Type::Variable(_)) if !fitting.is_empty() => {
                fitting.choose(&mut self.random).unwrap().clone()
            }
            (8, _) if depth > 0 => format!("({}; {})", self.statement(inner), self.make(ty, inner)),
            (9, _) if depth > 0 => self.binding(inner, |generator| generator.make(ty, inner)),
            (10 | 11, _) if depth > 0 => self.under(Type::Cont(ty.clone().into()), |generator, name| {
                format!("(callcc (fun {name} -> {}))", generator.make(ty, depth - 1))
            }),
            (_, Type::Int) => self.random.random_range(0..9).to_string(),
            (_, Type::Bool) => self.random.random_bool(0.5).to_string(),
            (_, Type::List(item)) if matches!(**item, Type::Variable(_)) => "[]".to_owned(),
            (_, Type::List(item)) => format!("[{}]", self.make(item, inner)),
            (_, Type::Ref(content)) => format!("(ref {})", self.make(content, inner)),
            (_, Type::Pair(left, right)) => format!("({}, {})", self.make(left, inner), self.make(right, inner)),
            (_, Type::Function(from, to)) => {
                self.under((**from).clone(), |generator, name| format!("(fun {name} -> {})", generator.make(to, depth)))
            }
            (_, Type::Variable(_) | Type::Cont(_)) => "(raise Exit)".to_owned(),
        }
    }

    /// A statement that does with `term` what its type allows.
    fn consume(&mut self, term: &str, ty: &Type, depth: u32) -> String {
        match (ty, self.random.random_bool(0.5)) {
            (Type::Int, _) => format!("print_int {term}"),
            (Type::Bool, _) => format!("(if {term} then ())"),
            (Type::Variable(_), _) => format!("ignore {term}"),
            (Type::List(item), _) => self.under((**item).clone(), |generator, name| {
                format!("(match {term} with [] -> () | {name} :: _ -> {})", generator.consume(name, item, depth))
            }),
            (Type::Ref(content), true) => format!("({term} := {})", self.make(content, depth)),
            (Type::Ref(content), false) => self.consume(&format!("(!{term})"), content, depth),
            (Type::Cont(awaited), _) if **awaited == Type::Variable(usize::MAX) => "()".to_owned(),
            (Type::Cont(awaited), _) => format!("throw {term} {}", self.make(awaited, depth)),
            (Type::Function(from, to), _) => {
                let call = format!("({term} {})", self.make(from, depth));
                self.consume(&call, to, depth)
            }
            (Type::Pair(left, _), true) => self.consume(&format!("(fst {term})"), left, depth),
            (Type::Pair(_, right), false) => self.consume(&format!("(snd {term})"), right, depth),
        }
    }

    fn statement(&mut self, depth: u32) -> String {
        let chosen = self.instances().choose(&mut self.random).cloned();
        chosen.map_or("()".to_owned(), |(name, ty)| self.consume(&name, &ty, depth))
    }

    fn program(&mut self, bindings: u32) -> String {
        match bindings {
            0 => (0..self.random.random_range(2..8)).map(|_| self.statement(1)).collect::<Vec<_>>().join("; "),
            _ => self.binding(3, |generator| generator.program(bindings - 1)),
        }
    }
}

/// How many of the programs are well typed, and those that go wrong.
fn survey(polymorphism: Polymorphism) -> (usize, Vec<String>) {
    let options = Options::default().language(Language::Ml).polymorphism(polymorphism).max_steps(3000);
    let typed: Vec<Option<String>> = (0..PROGRAMS)
        .into_par_iter()
        .filter_map(|seed| {
            let mut generator = Generator { random: Xoshiro256PlusPlus::seed_from_u64(seed), scope: Vec::new() };
            let text = generator.program(1 + seed as u32 % 2);
            let program =
                Program::parse(&text, &options).inspect_err(|error| assert_eq!(error.kind(), "type error", "{error}"));
            Some(program.ok()?.run().outcomes().iter().any(|outcome| outcome.kind() == "wrong").then_some(text))
        })
        .collect();
    (typed.len(), typed.into_iter().flatten().collect())
}

#[test]
fn well_typed_programs_do_not_go_wrong() {
    for polymorphism in [Polymorphism::ByName, Polymorphism::ValueRestriction] {
        let (typed, wrong) = survey(polymorphism);
        assert!(typed > 70, "only {typed} programs are well typed under {polymorphism:?}");
        assert_eq!(wrong.first(), None, "under {polymorphism:?}");
    }
}

#[test]
fn the_same_programs_can_go_wrong_by_value() {
    let (typed, wrong) = survey(Polymorphism::ByValue);
    assert!(!wrong.is_empty(), "none of {typed} programs goes wrong");
}
