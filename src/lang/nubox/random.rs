//! Random programs, written to have a given type. Now and then one takes a liberty with a name, which the checker
//! has to notice.

use itertools::Itertools;
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;

/// Names, which begin with `X` and have type `int`, and support variables.
type Support = Vec<String>;

#[derive(Clone, PartialEq)]
enum Type {
    Int,
    /// `int -> int`
    Function,
    /// `box{C} int`
    Code(Support),
    /// `forall p. box{p} int -> box{p, C} int`
    Template(Support),
}

#[derive(Clone, Default)]
struct Scope {
    values: Vec<(String, Type)>,
    code: Vec<(String, Support)>,
    atoms: Support,
    /// What the term may depend on.
    support: Support,
}

impl Scope {
    fn with_value(&self, variable: &str, ty: Type) -> Scope {
        Scope { values: [self.values.clone(), vec![(variable.to_owned(), ty)]].concat(), ..self.clone() }
    }

    fn with_atom(&self, atom: &str) -> Scope {
        Scope { atoms: with(&self.atoms, atom), ..self.clone() }
    }

    fn boxed(&self, support: &Support) -> Scope {
        Scope { values: Vec::new(), support: support.clone(), ..self.clone() }
    }
}

fn with(support: &Support, atom: &str) -> Support {
    support.iter().cloned().chain([atom.to_owned()]).sorted().dedup().collect()
}

fn is_name(atom: &str) -> bool {
    atom.starts_with('X')
}

fn written(ty: &Type) -> String {
    match ty {
        Type::Int => "int".to_owned(),
        Type::Function => "int -> int".to_owned(),
        Type::Code(support) => format!("box{{{}}} int", support.join(", ")),
        Type::Template(support) => format!("forall q. box{{q}} int -> box{{{}}} int", with(support, "q").join(", ")),
    }
}

struct Generator<'a> {
    random: &'a mut Xoshiro256PlusPlus,
    made: usize,
}

/// A program and its type.
pub(super) fn program(random: &mut Xoshiro256PlusPlus) -> String {
    let ty = [Type::Int, Type::Int, Type::Code(Vec::new())].choose(random).unwrap().clone();
    let scope = Scope::default().with_atom("X");
    let term = Generator { random, made: 0 }.term(&ty, &scope, 5);
    format!("(choose (nu X : int. {term}) : {})", written(&ty))
}

impl Generator<'_> {
    fn fresh(&mut self, stem: &str) -> String {
        self.made += 1;
        format!("{stem}{}", self.made)
    }

    fn takes_liberty(&mut self) -> bool {
        self.random.random_ratio(1, 30)
    }

    fn subset(&mut self, atoms: &Support) -> Support {
        atoms.iter().filter(|_| self.random.random_ratio(2, 3)).cloned().collect()
    }

    fn annotation(&mut self, ty: &Type) -> String {
        let is_needed = matches!(ty, Type::Template(_));
        if is_needed || self.random.random() { format!(" : {}", written(ty)) } else { String::new() }
    }

    fn term(&mut self, ty: &Type, scope: &Scope, depth: u32) -> String {
        let Some(less) = depth.checked_sub(1) else { return self.introduction(ty, scope, 0) };
        match self.random.random_range(0..12) {
            0 => {
                let name = self.fresh("X");
                format!("(choose (nu {name} : int. {}))", self.term(ty, &scope.with_atom(&name), less))
            }
            1..=3 => {
                let (variable, support) = (self.fresh("u"), self.subset(&scope.atoms));
                let code = self.term(&Type::Code(support.clone()), scope, less);
                let mut inner = scope.clone();
                inner.code.push((variable.clone(), support));
                format!("(let box {variable} = {code} in {} end)", self.term(ty, &inner, less))
            }
            4 | 5 => {
                let support = self.subset(&scope.atoms);
                let domains = [Type::Int, Type::Function, Type::Code(support.clone()), Type::Template(support)];
                let (variable, domain) = (self.fresh("x"), domains.choose(self.random).unwrap());
                let body = self.term(ty, &scope.with_value(&variable, domain.clone()), less);
                format!("((fn ({variable}{}) => {body}) {})", self.annotation(domain), self.term(domain, scope, less))
            }
            6 | 7 => self.case(ty, scope, less),
            8 => {
                let [test, yes, no] = [&Type::Int, ty, ty].map(|ty| self.term(ty, scope, less / 2));
                format!("(if {test} < 2 then {yes} else fst ({no}, true))")
            }
            _ => self.introduction(ty, scope, less),
        }
    }

    fn case(&mut self, ty: &Type, scope: &Scope, depth: u32) -> String {
        let support = self.subset(&scope.atoms);
        let (piece, variable) = (self.subset(&support), self.fresh("w"));
        let (inside, part, all) = (scope.boxed(&support), piece.join(", "), support.join(", "));
        let (pattern, code, bound) = if self.random.random() {
            let [function, argument] = [Type::Function, Type::Int].map(|ty| self.introduction(&ty, &inside, depth / 2));
            let pattern = format!("(fn y : int => ({variable} y : int[{part}])) (_ : int[{all}])");
            (pattern, format!("box ({function} {argument})"), (Type::Template(piece), variable))
        } else {
            let name = support.iter().find(|atom| is_name(atom)).cloned().unwrap_or_else(|| "1".to_owned());
            let left = if self.random.random() { name.clone() } else { format!("(_ : int[{all}])") };
            let code = match self.random.random() {
                true => format!("box ({name} + {})", self.term(&Type::Int, &inside, depth / 2)),
                false => self.term(&Type::Code(support.clone()), scope, depth),
            };
            (format!("{left} + ({variable} : int[{part}])"), code, (Type::Code(piece), format!("({variable} [])")))
        };
        let (yes, no) = (self.term(ty, &scope.with_value(&bound.1, bound.0), depth), self.term(ty, scope, depth / 2));
        format!("(case ({code} : box{{{all}}} int) of box ({pattern}) => {yes} else {no})")
    }

    fn introduction(&mut self, ty: &Type, scope: &Scope, depth: u32) -> String {
        let fitting = scope.values.iter().filter(|(_, known)| known == ty).collect_vec();
        if let Some((variable, _)) = fitting.choose(self.random).filter(|_| self.random.random_ratio(1, 3)) {
            return variable.clone();
        }
        match ty {
            Type::Int => self.integer(scope, depth),
            Type::Function => {
                let variable = self.fresh("x");
                let body = self.term(&Type::Int, &scope.with_value(&variable, Type::Int), depth);
                format!("(fn ({variable}{}) => {body})", self.annotation(&Type::Int))
            }
            Type::Code(support) => {
                let template = scope.values.iter().rev().find_map(|(variable, ty)| match ty {
                    Type::Template(own) if own.iter().all(|atom| support.contains(atom)) => Some(variable),
                    _ => None,
                });
                match template.filter(|_| depth > 0 || self.random.random()) {
                    Some(template) => {
                        format!("({template} [{}] {})", support.join(", "), self.term(ty, scope, depth / 2))
                    }
                    None => format!("(box {})", self.term(&Type::Int, &scope.boxed(support), depth)),
                }
            }
            Type::Template(support) => {
                let (atom, variable, code) = (self.fresh("p"), self.fresh("x"), self.fresh("u"));
                let mut inner = scope.with_atom(&atom);
                inner.code.push((code.clone(), vec![atom.clone()]));
                let body = self.term(&Type::Code(with(support, &atom)), &inner, depth);
                format!(
                    "(Fn {atom} => fn ({variable} : box{{{atom}}} int) => let box {code} = {variable} in {body} end)"
                )
            }
        }
    }

    fn integer(&mut self, scope: &Scope, depth: u32) -> String {
        let less = depth.saturating_sub(1);
        match self.random.random_range(0..6) {
            0 | 1 if depth > 0 => {
                format!("({} + {})", self.term(&Type::Int, scope, less), self.term(&Type::Int, scope, less))
            }
            2 if depth > 0 => {
                format!("({} {})", self.term(&Type::Function, scope, less), self.term(&Type::Int, scope, less))
            }
            0..=4 if !scope.code.is_empty() => self.closure(scope, less),
            _ => {
                let atoms = if self.takes_liberty() { &scope.atoms } else { &scope.support };
                let name =
                    atoms.iter().filter(|atom| is_name(atom)).collect_vec().choose(self.random).copied().cloned();
                name.unwrap_or_else(|| self.random.random_range(0..4).to_string())
            }
        }
    }

    fn closure(&mut self, scope: &Scope, depth: u32) -> String {
        let (variable, support) = scope.code.choose(self.random).unwrap();
        if support.iter().any(|atom| !is_name(atom) && !scope.support.contains(atom)) && !self.takes_liberty() {
            return "1".to_owned();
        }
        let inner = if depth == 0 { &Scope { code: Vec::new(), ..scope.clone() } } else { scope };
        let mut entries = Vec::new();
        for name in support.iter().filter(|atom| is_name(atom)) {
            if !(if scope.support.contains(name) { self.random.random() } else { self.takes_liberty() }) {
                entries.push(format!("{name} -> {}", self.term(&Type::Int, inner, depth / 2)));
            }
        }
        format!("(<{}> {variable})", entries.join(", "))
    }
}
