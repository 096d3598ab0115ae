//! Random programs without `force` or `urec`. Their types always have the right shape, and most of them may slip in
//! the supports of one premise. This file shares no rule with the checker.

use itertools::Itertools;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::premise::Premise::{self, *};

pub(super) const PREMISES: [Premise; 9] =
    [Unbox, Call, RecBody, RecType, Argument, Assigned, Thrown, Branch, Annotation];

/// A set of names, one bit each.
type Names = u32;

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Int,
    Function,
    Pair,
    Box,
    Ref,
    List,
    Cont,
}

#[derive(Clone)]
struct Ty(Form, Names, Vec<Ty>);

const INT: Ty = Ty(Form::Int, 0, Vec::new());

fn written(names: Names) -> String {
    format!("{{{}}}", (0..32).filter(|bit| names >> bit & 1 == 1).map(|bit| format!("X{bit}")).join(", "))
}

impl Ty {
    fn text(&self) -> String {
        let (support, part) = (written(self.1), |index: usize| self.2[index].text());
        match self.0 {
            Form::Int => "int".to_owned(),
            Form::Function => format!("({} -{support}-> {})", part(0), part(1)),
            Form::Pair => format!("({} * {})", part(0), part(1)),
            Form::Box => format!("(box{support} {})", part(0)),
            Form::Ref => format!("(ref {})", part(0)),
            Form::List => format!("(list {})", part(0)),
            Form::Cont => format!("(cont {})", part(0)),
        }
    }

    fn with_supports(&self, change: &mut impl FnMut(Names) -> Names) -> Ty {
        let support = if matches!(self.0, Form::Function | Form::Box) { change(self.1) } else { 0 };
        Ty(self.0, support, self.2.iter().map(|part| part.with_supports(change)).collect())
    }

    fn fits(&self, other: &Ty, known: Names) -> bool {
        (self.0, self.1 | known) == (other.0, other.1 | known)
            && self.2.iter().zip(&other.2).all(|(part, other)| part.fits(other, known | self.1))
    }
}

struct Generator {
    random: Xoshiro256PlusPlus,
    slip: Option<Premise>,
    /// Each with whether a `rec` binds it. The one at index 3 is `v3`.
    variables: Vec<(Ty, bool)>,
    /// How many names are in scope.
    names: u32,
}

/// The program returns how often it read a recursive variable. Its functions share some fuel, so that most runs end.
pub(super) fn program(seed: u64) -> String {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let slip = PREMISES.choose(&mut random).copied().filter(|_| random.random_bool(0.8));
    let mut generator = Generator { random, slip, variables: Vec::new(), names: 0 };
    let ty = Ty(Form::Function, 0, vec![INT, generator.ty(1)]);
    let knot = generator.recursion(&ty, 0, 3);
    let uses = generator.binding(&ty, |generator, _| generator.usage(0, 0, 1).0);
    format!("let reads = ref 0 in let fuel = ref 12 in let v0 = {knot} in {uses}; !reads")
}

impl Generator {
    fn slips(&mut self, premise: Premise) -> bool {
        self.slip == Some(premise) && self.random.random_bool(0.6)
    }

    fn in_scope(&self) -> Names {
        (1 << self.names) - 1
    }

    fn some(&mut self, names: Names) -> Names {
        names & self.random.random::<Names>()
    }

    fn ty(&mut self, depth: u32) -> Ty {
        let support = self.some(self.in_scope());
        match if depth == 0 { 0 } else { self.random.random_range(0..12) } {
            0 => INT,
            1..=5 => Ty(Form::Function, support, vec![INT, self.ty(depth - 1)]),
            6 => Ty(Form::Function, support, vec![self.ty(depth - 1), INT]),
            7 => Ty(Form::Pair, 0, vec![self.ty(depth - 1), self.ty(depth - 1)]),
            8 => Ty(Form::Box, support, vec![self.ty(depth - 1)]),
            9 => Ty(Form::List, 0, vec![self.ty(depth - 1)]),
            _ => Ty(Form::Ref, 0, vec![Ty(Form::Function, support, vec![INT, self.ty(depth - 1)])]),
        }
    }

    /// What `body` makes of the name of a new variable.
    fn binding(&mut self, ty: &Ty, body: impl FnOnce(&mut Self, String) -> String) -> String {
        self.variables.push((ty.clone(), false));
        let text = body(self, format!("v{}", self.variables.len() - 1));
        self.variables.pop();
        text
    }

    /// A term where `premise` asks for `ty`. After a slip it needs more names than `ty` admits.
    fn checked(&mut self, premise: Premise, ty: &Ty, known: Names, depth: u32) -> String {
        let extra = if self.slips(premise) { self.in_scope() } else { 0 };
        self.term(&ty.with_supports(&mut |names| names | extra), known, depth)
    }

    fn term(&mut self, ty: &Ty, known: Names, depth: u32) -> String {
        let Some(below) = depth.checked_sub(1) else { return self.introduction(ty, known, 0) };
        // A slip needs its construct to occur.
        let choice = match self.slip.filter(|_| self.random.random_bool(0.2)) {
            Some(RecType) => 7,
            Some(Branch) => 9,
            Some(Thrown | Annotation) => 10,
            Some(Argument) => 11,
            _ => self.random.random_range(0..16),
        };
        let text = match choice {
            0..=3 => {
                let bound = self.ty(2);
                let value = self.term(&bound, known, below);
                self.binding(&bound, |generator, variable| {
                    let (usage, _) = generator.usage(generator.variables.len() - 1, known, below.min(2));
                    format!("let {variable} = {value} in {usage}; {}", generator.term(ty, known, below))
                })
            }
            4..=6 if !self.variables.is_empty() => {
                let index = self.random.random_range(0..self.variables.len());
                let (usage, found) = self.usage(index, known, below);
                self.binding(&found, |it, variable| {
                    format!("let {variable} = {usage} in {}", it.term(ty, known, below))
                })
            }
            7 | 8 => self.recursion(ty, known, below),
            9 => {
                let (yes, no) = (self.term(ty, known, below), self.checked(Branch, ty, known, below));
                format!("if {} < 2 then {yes} else {no}", self.term(&INT, known, 0))
            }
            10 => self.binding(&Ty(Form::Cont, 0, vec![ty.clone()]), |generator, k| {
                let throws = generator.random.random_bool(0.5);
                let body = generator.checked(if throws { Thrown } else { Annotation }, ty, known, below);
                format!(
                    "callcc[{}] {k}. {}{body}",
                    ty.text(),
                    if throws { format!("throw {k} ") } else { String::new() }
                )
            }),
            11 if self.names > 0 => self.separately(ty, known, below),
            _ => return self.introduction(ty, known, depth),
        };
        if choice < 7 {
            return format!("({text})");
        }
        // Using the result at once is what turns a slip into an early read.
        self.binding(ty, |generator, variable| {
            let (usage, _) = generator.usage(generator.variables.len() - 1, known, 0);
            format!("(let {variable} = {text} in {usage}; {variable})")
        })
    }

    /// A function that abstracts over a name in scope, applied to that name and an argument.
    fn separately(&mut self, ty: &Ty, known: Names, depth: u32) -> String {
        let (old, number, from) = (1 << self.random.random_range(0..self.names), self.names, self.ty(2));
        let mut rename = |names: Names| if names & old == 0 { names } else { names & !old | 1 << number };
        let (parameter, result) = (from.with_supports(&mut rename), ty.with_supports(&mut rename));
        self.names += 1;
        let function = self.binding(&parameter, |generator, variable| {
            let (usage, _) = generator.usage(generator.variables.len() - 1, known, 0);
            format!("fn ({variable} : {}) => {usage}; {}", parameter.text(), generator.term(&result, known, depth))
        });
        self.names -= 1;
        format!("(Fn X{number} => {function}) {} {}", written(old), self.checked(Argument, &from, known, depth))
    }

    fn recursion(&mut self, ty: &Ty, known: Names, depth: u32) -> String {
        let (outer_names, outer_variables, outer) = (self.names, self.variables.len(), self.in_scope());
        let declared =
            if ty.0 == Form::Pair && self.random.random_bool(0.5) { &ty.2 } else { std::slice::from_ref(ty) };
        let mut binders = declared.iter().map(|ty| {
            self.variables.push((Ty(Form::Box, 1 << self.names, vec![ty.clone()]), true));
            self.names += 1;
            format!("X{} as v{} : {}", self.names - 1, self.variables.len() - 1, ty.text())
        });
        let (binders, own) = (binders.join(", "), self.in_scope() & !outer);
        let known = if self.slips(RecBody) { known | own } else { known };
        let actual = ty.with_supports(&mut |names| names | self.some(own) | self.some(own));
        let body = self.checked(RecType, &actual, known, depth);
        self.names = outer_names;
        self.variables.truncate(outer_variables);
        format!("rec {binders}. {body}")
    }

    /// A variable of the type, or a term of its form.
    fn introduction(&mut self, ty: &Ty, known: Names, depth: u32) -> String {
        let fitting = self.variables.iter().positions(|(own, _)| own.fits(ty, known)).collect_vec();
        if let Some(index) = fitting.choose(&mut self.random).filter(|_| self.random.random_bool(0.4)) {
            return format!("v{index}");
        }
        let below = depth.saturating_sub(1);
        match ty.0 {
            Form::Int | Form::Cont => self.random.random_range(0..4).to_string(),
            Form::Function => self.binding(&ty.2[0], |generator, variable| {
                let (inside, spent) = (known | ty.1, "!fuel < 1 || (fuel := !fuel - 1; false)");
                let usage = generator.recursive_usage(inside, depth);
                let (head, result) = (written(ty.1), generator.term(&ty.2[1], inside, below));
                format!(
                    "(fn{head} ({variable} : {}) => if {spent} then () else ({usage}; ()); {result})",
                    ty.2[0].text()
                )
            }),
            Form::Pair => format!("({}, {})", self.term(&ty.2[0], known, below), self.term(&ty.2[1], known, below)),
            Form::Box => format!("(box{} {})", written(ty.1), self.term(&ty.2[0], known, below)),
            Form::Ref => format!("(ref {})", self.term(&ty.2[0], known, below)),
            Form::List => format!("[{}]", self.term(&ty.2[0], known, below)),
        }
    }

    /// A use of a recursive variable that the support allows, if there is one.
    fn recursive_usage(&mut self, known: Names, depth: u32) -> String {
        let readable = self.variables.iter().positions(|(ty, is_recursive)| *is_recursive && ty.1 & !known == 0);
        match readable.collect_vec().choose(&mut self.random) {
            Some(&index) if depth > 0 => self.usage(index, known, 0).0,
            Some(index) => format!("reads := !reads + 1; unbox v{index}"),
            None => "()".to_owned(),
        }
    }

    /// Takes a variable apart, as far as the support allows or a slip dares.
    fn usage(&mut self, index: usize, known: Names, depth: u32) -> (String, Ty) {
        let (mut text, (mut ty, mut is_recursive)) = (format!("v{index}"), self.variables[index].clone());
        while self.random.random_bool(0.9) {
            let (is_allowed, mut part) = (ty.1 & !known == 0, 0);
            text = match ty.0 {
                Form::Function if is_allowed || self.slips(Call) => {
                    part = 1;
                    format!("({text} {})", self.checked(Argument, &ty.2[0], known, depth))
                }
                Form::Box if is_allowed || self.slips(Unbox) => {
                    format!("({}unbox {text})", if is_recursive { "reads := !reads + 1; " } else { "" })
                }
                Form::Pair => {
                    part = self.random.random_range(0..2);
                    format!("({} {text})", ["fst", "snd"][part])
                }
                Form::Ref if self.random.random_bool(0.6) => {
                    format!("(let r = {text} in r := {}; !r)", self.checked(Assigned, &ty.2[0], known, depth))
                }
                Form::Ref => format!("(get {text})"),
                Form::List => format!("(case {text} of h :: _ => h | [] => {})", self.term(&ty.2[0], known, 0)),
                Form::Cont => {
                    return (format!("(throw[int] {text} {})", self.checked(Thrown, &ty.2[0], known, depth)), INT);
                }
                _ => break,
            };
            (ty, is_recursive) = (ty.2[part].clone(), false);
        }
        (text, ty)
    }
}
