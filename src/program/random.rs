//! Random well-typed programs of the metalanguage, for the property tests.

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

#[derive(Clone, Debug, PartialEq)]
enum Type {
    Int,
    Bool,
    Pair(Box<Type>, Box<Type>),
    List(Box<Type>),
    Function(Box<Type>, Box<Type>),
    M(Box<Type>),
    R(Box<Type>),
    K(Box<Type>),
}

struct Generator {
    random: Xoshiro256PlusPlus,
    scope: Vec<(&'static str, Type)>,
}

/// The text of a program of type `M Int`. Variables are drawn from few names, so that they shadow each other.
pub(super) fn program(seed: u64) -> String {
    let mut generator = Generator { random: Xoshiro256PlusPlus::seed_from_u64(seed), scope: Vec::new() };
    generator.computation(&Type::Int, 3 + (seed % 3) as u32)
}

fn m(ty: &Type) -> Type {
    Type::M(Box::new(ty.clone()))
}

impl Generator {
    fn pick(&mut self, count: u32) -> u32 {
        self.random.random_range(0..count)
    }

    fn small_type(&mut self) -> Type {
        let int = || Box::new(Type::Int);
        match self.pick(10) {
            0..=3 => Type::Int,
            4 => Type::Bool,
            5 | 6 => Type::M(int()),
            7 => Type::Pair(int(), Box::new(Type::M(int()))),
            8 => Type::List(int()),
            _ => Type::Function(int(), Box::new(Type::M(int()))),
        }
    }

    /// A variable in scope whose type `view` accepts.
    fn variable(&mut self, view: impl Fn(&Type) -> Option<Type>) -> Option<(&'static str, Type)> {
        let is_visible = |index: usize| self.scope[index + 1..].iter().all(|(name, _)| *name != self.scope[index].0);
        let visible = (0..self.scope.len()).filter(|&index| is_visible(index)).map(|index| &self.scope[index]);
        visible.filter_map(|(name, ty)| Some((*name, view(ty)?))).collect::<Vec<_>>().choose(&mut self.random).cloned()
    }

    fn under(&mut self, bound: Type, ty: &Type, depth: u32) -> (&'static str, String) {
        let name = ["x", "y", "z", "x'", "k", "r"][self.pick(6) as usize];
        self.scope.push((name, bound));
        let body = self.term(ty, depth);
        self.scope.pop();
        (name, body)
    }

    fn term(&mut self, ty: &Type, depth: u32) -> String {
        if let Some((name, _)) = self
            .variable(|other| (other == ty).then(|| ty.clone()))
            .filter(|_| self.pick(depth + 2) < 1 + u32::from(depth == 0))
        {
            return name.to_owned();
        }
        let (next, other) = (depth.saturating_sub(1), self.small_type());
        let text = match (if depth == 0 { 99 } else { self.pick(24) }, ty) {
            (0, _) => {
                format!("if {} then {} else {}", self.term(&Type::Bool, next), self.term(ty, next), self.term(ty, next))
            }
            (1, _) => format!(
                "{} {}",
                self.term(&Type::Function(Box::new(other.clone()), Box::new(ty.clone())), next),
                self.term(&other, next)
            ),
            (2, _) => {
                let (value, (name, body)) = (self.term(&other, next), self.under(other, ty, next));
                format!("let {name} = {value} in {body}")
            }
            (3, _) => format!("snd {}", self.term(&Type::Pair(Box::new(other), Box::new(ty.clone())), next)),
            (4, _) => {
                let (list, (name, body)) =
                    (self.term(&Type::List(Box::new(other.clone())), next), self.under(other, ty, next));
                format!("case {list} of {{ {name} :: _ -> {body} | [] -> {} }}", self.term(ty, next))
            }
            (5..=9, Type::Int) => format!(
                "{} {} {}",
                self.term(ty, next),
                ["+", "-", "*", "/"][self.pick(4) as usize],
                self.term(ty, next)
            ),
            (_, Type::Bool) => {
                format!("{} {} 1", self.term(&Type::Int, next), ["==", "<", ">="][self.pick(3) as usize])
            }
            (_, Type::Pair(first, second)) => format!("{}, {}", self.term(first, next), self.term(second, next)),
            (5..=14, Type::List(item)) => format!("{} :: {}", self.term(item, next), self.term(ty, next)),
            (_, Type::List(_)) => "[]".to_owned(),
            (_, Type::Function(from, to)) => {
                let (name, body) = self.under((**from).clone(), to, next);
                format!("\\{name}. {body}")
            }
            (_, Type::M(value)) => self.computation(value, depth),
            _ => (i64::from(self.pick(4)) - 1).to_string(),
        };
        format!("({text})")
    }

    fn then(&mut self, action: String, bound: Type, value: &Type, depth: u32) -> String {
        let (name, rest) = self.under(bound, &m(value), depth);
        format!("do {name} <- {action}; {rest}")
    }

    fn computation(&mut self, value: &Type, depth: u32) -> String {
        let (ty, next, other) = (m(value), depth.saturating_sub(1), self.small_type());
        let reference = self.variable(|ty| if let Type::R(held) = ty { Some((**held).clone()) } else { None });
        let continuation = self.variable(|ty| if let Type::K(taken) = ty { Some((**taken).clone()) } else { None });
        let binder = |generator: &mut Generator, keyword: &str, bound: Type| {
            let (name, body) = generator.under(bound, &m(value), next);
            format!("{keyword} {name}. {body}")
        };
        match (if depth == 0 { 99 } else { self.pick(28) }, reference, continuation) {
            (0..=3, ..) => binder(self, "Mfix", ty),
            (4, ..) if self.pick(2) == 0 => binder(self, "fix", ty),
            (5..=7, ..) => binder(self, "callcc", Type::K(Box::new(value.clone()))),
            (8..=10, ..) => format!("spawn {} {}", self.term(&m(&other), next), self.term(&ty, next)),
            (11, ..) => format!("{} or {}", self.term(&ty, next), self.term(&ty, next)),
            (12, ..) => format!("handle {} {}", self.term(&ty, next), self.term(&ty, next)),
            (13, ..) if self.pick(2) == 0 => "fail".to_owned(),
            (14, ..) => format!("do print {}; {}", self.term(&Type::Int, 0), self.term(&ty, next)),
            (15..=17, _, Some((name, taken))) => format!("throw {name} {}", self.term(&m(&taken), next)),
            (18..=19, Some((name, held)), _) => {
                format!("do set {name} {}; {}", self.term(&held, next), self.term(&ty, next))
            }
            (20..=21, Some((name, held)), _) => self.then(format!("get {name}"), held, value, next),
            (18..=22, ..) => {
                let action = format!("new {}", self.term(&other, next));
                self.then(action, Type::R(Box::new(other)), value, depth)
            }
            (..=27, ..) => {
                let action = self.term(&m(&other), next);
                self.then(action, other, value, next)
            }
            _ => format!("ret {}", self.term(value, next)),
        }
    }
}
