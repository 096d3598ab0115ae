//! From syntax trees to core terms. Every name is looked up here, so later passes may trust them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Data, Definition, Expr, Kind};
use crate::base::{Diagnostic, Fault, Ident, Span, counted, deep, did_you_mean};
use crate::term::{Arena, Head, Notation, Shape, Site, Tag, Term};

type Lowered = Result<Term, Diagnostic>;

/// The names that a term may use without binding them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scope {
    pub constants: FxHashMap<String, Term>,
    pub infix: Vec<String>,
    /// What to say about a name that exists but is not available.
    pub hints: FxHashMap<String, String>,
}

impl Scope {
    /// Declares constructors. They may shadow earlier ones, but not each other.
    pub fn declare_data(&mut self, arena: &mut Arena, declarations: &[Data]) -> Result<(), Diagnostic> {
        distinct(declarations.iter().map(|data| &data.name), "type")?;
        distinct(declarations.iter().flat_map(|data| &data.constructors).map(|(name, _)| name), "constructor")?;
        for data in declarations {
            let family = arena.constants.heads.len() as u32;
            for (name, fields) in &data.constructors {
                let head =
                    Head { name: name.text.clone(), arity: fields.len() as u8, notation: Notation::Prefix, family };
                self.constants.insert(name.text.clone(), arena.declare(Tag::Con, head));
            }
        }
        Ok(())
    }

    /// Declares and lowers definitions that may all mention each other.
    pub fn define(&mut self, arena: &mut Arena, definitions: &[Definition]) -> Result<(), Diagnostic> {
        distinct(definitions.iter().map(|definition| &definition.name), "name")?;
        let first = arena.constants.definitions.len();
        for Definition { name, .. } in definitions {
            self.constants.insert(name.text.clone(), arena.define(&name.text));
        }
        for (index, definition) in definitions.iter().enumerate() {
            arena.constants.definitions[first + index].body = Lowering::new(arena, self).term(&definition.body)?;
        }
        Ok(())
    }
}

fn distinct<'a>(names: impl Iterator<Item = &'a Ident>, what: &str) -> Result<(), Diagnostic> {
    let mut seen = FxHashSet::default();
    match names.into_iter().find(|name| !seen.insert(&name.text)) {
        Some(name) => Err(Fault::Type.at(name.span, format!("the {what} `{}` is defined twice", name.text))),
        None => Ok(()),
    }
}

pub(crate) struct Lowering<'a> {
    arena: &'a mut Arena,
    scope: &'a Scope,
    bound: Vec<&'a str>,
    /// For each spelling, its positions in `bound`.
    positions: FxHashMap<&'a str, Vec<usize>>,
    /// Whether `[.]` may stand for a term, as it may in a frame.
    pub allows_slot: bool,
}

impl<'a> Lowering<'a> {
    pub fn new(arena: &'a mut Arena, scope: &'a Scope) -> Lowering<'a> {
        Lowering { arena, scope, bound: Vec::new(), positions: FxHashMap::default(), allows_slot: false }
    }

    /// Brings a variable into scope, as index 0.
    pub fn bind(&mut self, name: &'a str) {
        self.positions.entry(name).or_default().push(self.bound.len());
        self.bound.push(name);
    }

    fn unbind(&mut self, count: usize) {
        for name in self.bound.split_off(self.bound.len() - count) {
            self.positions.entry(name).or_default().pop();
        }
    }

    fn lookup(&mut self, name: &str, span: Span) -> Lowered {
        if let Some(&position) = self.positions.get(name).and_then(|positions| positions.last()) {
            return Ok(self.arena.leaf(Tag::Var, (self.bound.len() - 1 - position) as u32));
        }
        self.scope.constants.get(name).copied().ok_or_else(|| {
            let known = self.bound.iter().copied().chain(self.scope.constants.keys().map(String::as_str));
            let help = self.scope.hints.get(name).cloned().or_else(|| did_you_mean(name, known.chain(["Mfix", "fix"])));
            let what = if name.starts_with(char::is_uppercase) { "constructor" } else { "name" };
            Fault::Type.at(span, format!("unknown {what} `{name}`")).help(help)
        })
    }

    pub fn term(&mut self, expr: &'a Expr) -> Lowered {
        deep(|| self.term_below(expr))
    }

    fn term_below(&mut self, expr: &'a Expr) -> Lowered {
        Ok(match &expr.kind {
            Kind::Var(name) => self.lookup(name, expr.span)?,
            Kind::Slot if self.allows_slot => Term::SLOT,
            Kind::Slot => {
                return Err(Fault::Syntax.at(expr.span, "a hole may only be an argument of a frame, in a rule"));
            }
            Kind::Wild => return Err(Fault::Syntax.at(expr.span, "`_` may only be used in a pattern")),
            Kind::Lambda(patterns, body) => {
                let patterns = patterns.iter().map(|pattern| self.enter(pattern)).collect::<Result<Vec<_>, _>>()?;
                let body = self.term(body)?;
                patterns.into_iter().rfold(body, |body, pattern| self.leave(pattern, body))
            }
            Kind::Fix(variable, body) => {
                let (_, function) = self.recursion(variable, body)?;
                self.arena.pair(Tag::Fix, Term::NIL, function)
            }
            Kind::Mfix(variable, body) => {
                let (spelling, function) = self.recursion(variable, body)?;
                self.arena.constants.sites.push(Site { variable: spelling, span: expr.span.to(variable.span) });
                self.arena.make(Shape::new(Tag::Mfix, self.arena.constants.sites.len() as u32 - 1, Term::NIL, function))
            }
            Kind::At(name, inner) => {
                let (variable, inner) = (self.arena.constants.intern(&name.text), self.term(inner)?);
                self.arena.constants.sites.push(Site { variable, span: name.span });
                self.arena.make(Shape::new(Tag::At, self.arena.constants.sites.len() as u32 - 1, Term::NIL, inner))
            }
            Kind::Binder(name, variable, body) => {
                let operation = self.lookup(&name.text, name.span)?;
                let shape = self.arena.shape(operation);
                if shape.tag != Tag::Op || self.arena.constants.head(shape.data).notation != Notation::Binder {
                    let message = format!("`{}` does not bind a variable here, so no `.` can follow", name.text);
                    return Err(Fault::Syntax.at(name.span.to(variable.span), message));
                }
                let function = self.abstraction(variable, body)?;
                self.arena.apply(operation, function)
            }
            Kind::Infix(name, left, right) => {
                let parts = [self.term(left)?, self.lookup(&name.text, name.span)?, self.term(right)?];
                let partial = self.arena.apply(parts[1], parts[0]);
                self.arena.apply(partial, parts[2])
            }
            Kind::Binary(operator, left, right) => {
                let (left, right) = (self.term(left)?, self.term(right)?);
                self.arena.binary(*operator, left, right)
            }
            Kind::Let(pattern, value, body) => {
                let (value, function) = (self.term(value)?, self.abstraction(pattern, body)?);
                self.arena.pair(Tag::Let, value, function)
            }
            Kind::If(condition, yes, no) => {
                let (condition, yes, no) = (self.term(condition)?, self.term(yes)?, self.term(no)?);
                let branches = self.arena.pair(Tag::Link, yes, no);
                self.arena.pair(Tag::If, condition, branches)
            }
            Kind::Case(subject, arms) => {
                let subject = self.term(subject)?;
                let arms = arms
                    .iter()
                    .map(|(pattern, body)| self.abstraction(pattern, body))
                    .collect::<Result<Vec<_>, _>>()?;
                let arms = arms.into_iter().rfold(Term::NIL, |rest, arm| self.arena.pair(Tag::Link, arm, rest));
                self.arena.pair(Tag::Case, subject, arms)
            }
            Kind::Do(statements, last) => {
                let mut steps = Vec::new();
                for statement in statements {
                    steps.push((self.term(&statement.action)?, self.enter(&statement.pattern)?));
                }
                let last = self.term(last)?;
                steps.into_iter().rfold(last, |rest, (action, pattern)| {
                    let function = self.leave(pattern, rest);
                    self.arena.pair(Tag::Do, action, function)
                })
            }
            _ => self.data(expr, Lowering::term)?,
        })
    }

    /// The forms that terms and patterns share.
    fn data(&mut self, expr: &'a Expr, part: fn(&mut Self, &'a Expr) -> Lowered) -> Lowered {
        let mut all = |parts: &'a [Expr]| parts.iter().map(|expr| part(self, expr)).collect::<Result<Vec<Term>, _>>();
        Ok(match &expr.kind {
            Kind::Tuple(parts) if parts.is_empty() => Term::UNIT,
            Kind::Tuple(parts) => {
                let parts = all(parts)?;
                self.arena.tuple(&parts)
            }
            Kind::List(items) => {
                all(items)?.into_iter().rfold(Term::EMPTY_LIST, |tail, head| self.arena.cons(head, tail))
            }
            Kind::Cons(head, tail) => {
                let (head, tail) = (part(self, head)?, part(self, tail)?);
                self.arena.cons(head, tail)
            }
            Kind::App(function, arguments) => {
                let mut term = self.term(function)?;
                for argument in arguments {
                    let argument = part(self, argument)?;
                    term = self.arena.apply(term, argument);
                }
                term
            }
            Kind::Con(name) => self.lookup(name, expr.span)?,
            Kind::Int(number) => self.arena.integer(*number),
            Kind::Str(text) => self.arena.text(Tag::Str, text),
            Kind::Bool(truth) => Term::boolean(*truth),
            Kind::Annotated(inner, _) => part(self, inner)?,
            _ => return Err(Fault::Syntax.at(expr.span, "this is not a pattern")),
        })
    }

    /// A pattern's core form. Its variables are `Bind` leaves, and are not brought into scope.
    pub fn pattern(&mut self, pattern: &'a Expr) -> Lowered {
        let (head, arguments) = pattern.spine();
        match &head.kind {
            Kind::Wild if arguments.is_empty() => return Ok(Term::WILD),
            Kind::Var(name) if arguments.is_empty() => return Ok(self.arena.text(Tag::Bind, name)),
            Kind::Con(name) => {
                let constructor = self.lookup(name, head.span)?;
                let arity = self.arena.constants.head(self.arena.shape(constructor).data).arity;
                if usize::from(arity) != arguments.len() {
                    let message = format!(
                        "`{name}` has {}, but this pattern gives it {}",
                        counted(arity.into(), "field"),
                        arguments.len()
                    );
                    return Err(Fault::Type.at(pattern.span, message));
                }
            }
            _ if !arguments.is_empty() => return Err(Fault::Syntax.at(pattern.span, "this is not a pattern")),
            _ => {}
        }
        deep(|| self.data(pattern, Lowering::pattern))
    }

    /// Binds a pattern's variables until `leave`.
    fn enter(&mut self, pattern: &'a Expr) -> Result<(Term, usize), Diagnostic> {
        let (term, first) = (self.pattern(pattern)?, self.bound.len());
        for (name, span) in pattern.free_variables() {
            if self
                .positions
                .get(name)
                .and_then(|positions| positions.last())
                .is_some_and(|&position| position >= first)
            {
                return Err(Fault::Syntax.at(span, format!("`{name}` is bound twice in this pattern")));
            }
            self.bind(name);
        }
        Ok((term, self.bound.len() - first))
    }

    fn leave(&mut self, (pattern, count): (Term, usize), body: Term) -> Term {
        self.unbind(count);
        self.arena.make(Shape::new(Tag::Abs, count as u32, pattern, body))
    }

    fn abstraction(&mut self, pattern: &'a Expr, body: &'a Expr) -> Lowered {
        let (pattern, body) = (self.enter(pattern)?, self.term(body)?);
        Ok(self.leave(pattern, body))
    }

    /// The spelling and the function of a `fix` or an `Mfix`, which always binds one variable, even if it is `_`.
    fn recursion(&mut self, variable: &'a Expr, body: &'a Expr) -> Result<(u32, Term), Diagnostic> {
        let name = if let Kind::Var(name) = &variable.kind { name } else { "_" };
        self.bind(name);
        let (spelling, body) = (self.arena.constants.intern(name), self.term(body)?);
        self.unbind(1);
        Ok((spelling, self.arena.lambda(spelling, body)))
    }
}
