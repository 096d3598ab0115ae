//! A drawn Haskell term, as a core term and as text.

use itertools::Itertools;

use crate::lang::haskell::{Constructor, Function, Shape, Specimen, prefix_form};
use crate::term::{Abs, Arena, Node, Operator, Term};

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Drawn {
    pub form: Form,
    pub ty: usize,
    pub parts: Vec<Drawn>,
}

/// A variable is the number of its binder, so a part keeps its meaning when it is moved.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Form {
    Variable(u32),
    /// A number, or the letter that many after `a`.
    Literal(i64),
    Undefined,
    Lambda(u32),
    Apply,
    Construct(usize),
    Operation(usize),
    /// `head` or `tail` of a list, or `fst` or `snd` of a pair.
    Select(usize),
    /// A subject and an arm for each constructor. Their fields have the numbers from this one on.
    Case(u32),
    Add,
    IfZero,
    Seq,
}

impl Specimen {
    pub(super) fn shape(&self, ty: usize) -> &Shape {
        &self.shapes[ty].1
    }

    pub(super) fn constructors(&self, ty: usize) -> &[Constructor] {
        if let Shape::Data { constructors, .. } = self.shape(ty) { constructors } else { &[] }
    }

    pub(super) fn is_newtype(&self, ty: usize) -> bool {
        matches!(self.shape(ty), Shape::Data { is_newtype: true, .. })
    }

    /// The constructor of a list or a pair, with the names of the functions for its fields.
    pub(super) fn selectors(&self, ty: usize) -> Option<(&Constructor, [&'static str; 2])> {
        self.constructors(ty).last().and_then(|last| match last.function.name.as_str() {
            ":" => Some((last, ["head", "tail"])),
            "(,)" => Some((last, ["fst", "snd"])),
            _ => None,
        })
    }
}

impl Drawn {
    pub fn size(&self) -> usize {
        // Bottom is a poor explanation, where a value will do.
        let own = match self.form {
            Form::Undefined => 25,
            Form::Literal(number) => 10 + number as usize,
            Form::Construct(_) if self.parts.len() == 1 => 9,
            _ => 10,
        };
        own + self.parts.iter().map(Drawn::size).sum::<usize>()
    }

    /// The variables that it binds over one of its parts, with their types.
    pub fn bound_over(&self, part: usize, specimen: &Specimen) -> Vec<(u32, usize)> {
        match (self.form, specimen.shape(self.ty)) {
            (Form::Lambda(number), &Shape::Function(parameter, _)) => vec![(number, parameter)],
            (Form::Case(first), _) if part > 0 => {
                let arms =
                    specimen.constructors(self.parts[0].ty).iter().map(|constructor| &constructor.function.parameters);
                let before: usize = arms.clone().take(part - 1).map(Vec::len).sum();
                (first + before as u32..).zip(arms.skip(part - 1).take(1).flatten().copied()).collect()
            }
            _ => Vec::new(),
        }
    }

    fn mentions(&self, variable: u32) -> bool {
        self.form == Form::Variable(variable) || self.parts.iter().any(|part| part.mentions(variable))
    }

    /// Whether all its free variables are in `scope`.
    pub fn fits(&self, scope: &[(u32, usize)], specimen: &Specimen) -> bool {
        match self.form {
            Form::Variable(number) => scope.contains(&(number, self.ty)),
            _ => self
                .parts
                .iter()
                .enumerate()
                .all(|(index, part)| part.fits(&[scope, &self.bound_over(index, specimen)].concat(), specimen)),
        }
    }

    /// `scope` has the variables around it, innermost last.
    pub fn term(&self, arena: &mut Arena, specimen: &Specimen, scope: &mut Vec<u32>) -> Term {
        let mut part = |index: usize| {
            let depth = scope.len();
            scope.extend(self.bound_over(index, specimen).into_iter().map(|(number, _)| number));
            let term = self.parts[index].term(arena, specimen, scope);
            scope.truncate(depth);
            term
        };
        let parts = (0..self.parts.len()).map(&mut part).collect_vec();
        let binder = arena.add(Node::Bind(0));
        let arm = |arena: &mut Arena, pattern: Term, variables: usize, body: Term| {
            arena.add(Node::Abs(Abs { pattern, variables: variables as u32, body }))
        };
        let binary = |operator: Operator, left: Term, right: Term| Node::Binary { operator, left, right };
        let undefined = arena.add(binary(Operator::Abort, Term::UNIT, Term::UNIT));
        let node = match self.form {
            Form::Variable(number) => Node::Var(scope.iter().rev().position(|&own| own == number).unwrap_or(0) as u32),
            Form::Literal(number) => {
                Node::Int(number + if *specimen.shape(self.ty) == Shape::Character { 97 } else { 0 })
            }
            Form::Undefined => return undefined,
            Form::Lambda(_) => return arm(arena, binder, 1, parts[0]),
            Form::Apply => return arena.apply(parts[0], parts[1]),
            Form::Construct(_) if specimen.is_newtype(self.ty) => return parts[0],
            Form::Construct(index) => {
                return arena.apply_all(specimen.constructors(self.ty)[index].function.term, parts);
            }
            Form::Operation(index) => return arena.apply_all(specimen.operations[index].term, parts),
            Form::Select(field) => {
                let constructor =
                    specimen.selectors(self.parts[0].ty).map_or(Term::CONS, |(constructor, _)| constructor.term);
                let (pattern, variable) =
                    (arena.apply_all(constructor, [binder; 2]), arena.add(Node::Var(1 - field as u32)));
                let arms = [arm(arena, pattern, 2, variable), arm(arena, Term::WILD, 0, undefined)];
                Node::Case { subject: parts[0], arms: arena.list(arms.into_iter()) }
            }
            Form::Case(_) => {
                let of_constructor = |(constructor, &body): (&Constructor, &Term)| {
                    let count = constructor.function.parameters.len();
                    let pattern = if specimen.is_newtype(self.parts[0].ty) {
                        binder
                    } else {
                        arena.apply_all(constructor.term, vec![binder; count])
                    };
                    arm(arena, pattern, count, body)
                };
                let arms =
                    specimen.constructors(self.parts[0].ty).iter().zip(&parts[1..]).map(of_constructor).collect_vec();
                Node::Case { subject: parts[0], arms: arena.list(arms.into_iter()) }
            }
            Form::Add => binary(Operator::Add, parts[0], parts[1]),
            Form::Seq => binary(Operator::Seq, parts[0], parts[1]),
            Form::IfZero => {
                let zero = arena.integer(0);
                Node::If { condition: arena.add(binary(Operator::Equal, parts[0], zero)), yes: parts[1], no: parts[2] }
            }
        };
        arena.add(node)
    }

    pub fn text(&self, specimen: &Specimen) -> Text {
        self.text_in(specimen, &[])
    }

    fn text_in(&self, specimen: &Specimen, names: &[(u32, String)]) -> Text {
        // A part, and a pattern for each variable that is bound over it.
        let under = |index: usize| {
            let mut names = names.to_vec();
            let mut name = |(number, _): (u32, usize)| match self.parts[index].mentions(number) {
                true => {
                    let count = names.len();
                    names.push((
                        number,
                        ["x", "y", "z", "u", "v", "w"].get(count).map_or(format!("x{count}"), |&name| name.to_owned()),
                    ));
                    Text::atom(&names[count].1)
                }
                false => Text::atom("_"),
            };
            let patterns = self.bound_over(index, specimen).into_iter().map(&mut name).collect_vec();
            (patterns, self.parts[index].text_in(specimen, &names))
        };
        let (patterns, parts): (Vec<Vec<Text>>, Vec<Text>) = (0..self.parts.len()).map(under).unzip();
        let call = |function: &Function| Text::call(&function.name, &parts);
        match self.form {
            Form::Variable(number) => {
                Text::atom(names.iter().rfind(|(own, _)| *own == number).map_or("_", |(_, name)| name))
            }
            Form::Literal(number) if *specimen.shape(self.ty) == Shape::Character => {
                Text::atom(&format!("'{}'", (b'a' + number as u8) as char))
            }
            Form::Literal(number) => Text::atom(&number.to_string()),
            Form::Undefined => Text::atom("undefined"),
            Form::Lambda(_) => Text::lambda(&patterns[0][0], &parts[0]),
            Form::Apply => {
                Text(format!("{} {}", parts[0].at(Level::Application), parts[1].at(Level::Atom)), Level::Application)
            }
            Form::Construct(index) => call(&specimen.constructors(self.ty)[index].function),
            Form::Operation(index) => call(&specimen.operations[index]),
            Form::Select(field) => {
                Text::call(specimen.selectors(self.parts[0].ty).map_or("", |(_, names)| names[field]), &parts)
            }
            Form::Case(_) => {
                let arms = specimen.constructors(self.parts[0].ty).iter().zip(patterns.iter().zip(&parts).skip(1));
                let mut arms = arms.map(|(constructor, (fields, body))| {
                    format!("{} -> {}", Text::call(&constructor.function.name, fields).0, body.0)
                });
                Text(format!("case {} of {{ {} }}", parts[0].0, arms.join("; ")), Level::Open)
            }
            Form::Add => Text::call("+", &parts),
            Form::Seq => Text(
                format!("{} `seq` {}", parts[0].at(Level::Application), parts[1].at(Level::Application)),
                Level::Open,
            ),
            Form::IfZero => Text(
                format!("if {} == 0 then {} else {}", parts[0].at(Level::Application), parts[1].0, parts[2].0),
                Level::Open,
            ),
        }
    }
}

/// How tightly a text holds together.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) enum Level {
    Open,
    /// `a : b`
    Cons,
    Application,
    Atom,
}

/// A term, a pattern or a value in Haskell's notation.
#[derive(Clone, Debug)]
pub(super) struct Text(pub String, pub Level);

impl Text {
    pub fn atom(text: &str) -> Text {
        Text(text.to_owned(), Level::Atom)
    }

    pub fn at(&self, level: Level) -> String {
        if self.1 < level { format!("({})", self.0) } else { self.0.clone() }
    }

    pub fn lambda(pattern: &Text, body: &Text) -> Text {
        match body.0.strip_prefix('\\') {
            Some(inner) => Text(format!("\\{} {inner}", pattern.at(Level::Atom)), Level::Open),
            None => Text(format!("\\{} -> {}", pattern.at(Level::Atom), body.0), Level::Open),
        }
    }

    pub fn call(name: &str, parts: &[Text]) -> Text {
        match (name, parts) {
            (":", [head, tail]) if tail.0 == "[]" => Text::atom(&format!("[{}]", head.0)),
            (":", [head, Text(tail, Level::Atom)]) if tail.starts_with('[') => {
                Text::atom(&format!("[{}, {}", head.0, &tail[1..]))
            }
            (":", [head, tail]) => {
                Text(format!("{} : {}", head.at(Level::Application), tail.at(Level::Cons)), Level::Cons)
            }
            (">>=", [action, rest]) if rest.0.starts_with('\\') => {
                Text(format!("{} >>= {}", action.at(Level::Application), rest.0), Level::Open)
            }
            (_, [_, ..]) if name.starts_with("(,") => {
                Text::atom(&format!("({})", parts.iter().map(|part| &part.0).join(", ")))
            }
            (_, [left, right]) if prefix_form(name) != name => {
                Text(format!("{} {name} {}", left.at(Level::Application), right.at(Level::Application)), Level::Open)
            }
            (_, []) => Text::atom(&prefix_form(name)),
            _ => Text(
                format!("{} {}", prefix_form(name), parts.iter().map(|part| part.at(Level::Atom)).join(" ")),
                Level::Application,
            ),
        }
    }
}
