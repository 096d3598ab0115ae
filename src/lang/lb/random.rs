//! Random programs that have simple types, so that only their degrees are in question.

use itertools::Itertools;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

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
pub(super) fn program(seed: u64) -> (String, bool) {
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
