//! From syntax trees to core terms. Every name is looked up here, so later passes may trust them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::lexer::CONS;
use super::{Data, Definition, Expr, Kind, Type, TypeKind, haskell};
use crate::base::{Diagnostic, Fault, Ident, Span, counted, deep, did_you_mean};
use crate::term::{Abs, Arena, Head, Node, Notation, Operator, Site, Term};

type Lowered = Result<Term, Diagnostic>;

/// How a trace spells the variable that stands for what a lazy pattern matches.
const LAZY_SUBJECT: &str = "p";

/// A pattern whose variables are in scope.
struct Entered {
    pattern: Term,
    /// How many variables the core's pattern binds.
    count: usize,
    /// The spelling and the value of each variable of a lazy part. Each is a `let` around the body.
    lazy: Vec<(u32, Term)>,
}

/// The names that a term may use without binding them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scope {
    pub constants: FxHashMap<String, Term>,
    pub infix: Vec<String>,
    /// The constants that stand for operators. A call with all its operands becomes the operator itself.
    pub primitives: FxHashMap<String, Operator>,
    /// What to say about a name that exists but is not available.
    pub hints: FxHashMap<String, Hint>,
}

#[derive(Clone, Debug)]
pub(crate) struct Hint {
    pub text: String,
    /// A law cannot have a free variable of this name.
    pub is_reserved: bool,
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
                self.constants.insert(name.text.clone(), arena.declare_constructor(head));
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
            return Ok(self.arena.add(Node::Var((self.bound.len() - 1 - position) as u32)));
        }
        let truth = || [haskell::FALSE, haskell::TRUE].contains(&name).then(|| Term::boolean(name == haskell::TRUE));
        self.scope.constants.get(name).copied().or_else(truth).ok_or_else(|| {
            let known = self.bound.iter().copied().chain(self.scope.constants.keys().map(String::as_str));
            let help = self
                .scope
                .hints
                .get(name)
                .map(|hint| hint.text.clone())
                .or_else(|| did_you_mean(name, known.chain(["Mfix", "fix"])));
            let is_recursive_do = name == "mdo" || name == "rec" || self.bound.contains(&"rec");
            let help = if is_recursive_do { Some(haskell::RECURSIVE_DO.to_owned()) } else { help };
            let what = if name.starts_with(char::is_uppercase) { "constructor" } else { "name" };
            Fault::Type.at(span, format!("unknown {what} `{name}`")).help(help)
        })
    }

    fn is_known(&self, name: &str) -> bool {
        self.positions.get(name).is_some_and(|positions| !positions.is_empty())
            || self.scope.constants.contains_key(name)
    }

    fn primitive(&self, function: &Expr, operands: &[Expr]) -> Option<Operator> {
        let Kind::Var(name) = &function.kind else { return None };
        let operator = *self.scope.primitives.get(name)?;
        let is_hidden = self.positions.get(&**name).is_some_and(|positions| !positions.is_empty());
        (!is_hidden && operands.len() == if operator.is_unary() { 1 } else { 2 }).then_some(operator)
    }

    /// Whether `name` is the spelling of `Mfix` in lower case.
    fn is_mfix(&self, name: &str) -> bool {
        name == haskell::MFIX && !self.is_known(name)
    }

    fn mfix(&mut self, span: Span, (spelling, function): (u32, Term)) -> Term {
        self.arena.constants.sites.push(Site { variable: spelling, span });
        self.arena.add(Node::Mfix { site: self.arena.constants.sites.len() as u32 - 1, function })
    }

    /// `mfix` applied to `function`, or alone as `\f. Mfix x. f x`.
    fn mfix_of(&mut self, span: Span, function: Option<&'a Expr>) -> Lowered {
        function.map(haskell::check_mfix_argument).transpose()?;
        if let Some(Expr { kind: Kind::Lambda(patterns, body), .. }) = function
            && let [variable @ Expr { kind: Kind::Var(_) | Kind::Wild, .. }] = patterns.as_slice()
        {
            return self.recursion(variable, body).map(|function| self.mfix(span.to(variable.span), function));
        }
        // No variable is spelt as nothing, so this binder captures none.
        self.bind("");
        let applied = function.map_or(Ok(self.arena.add(Node::Var(1))), |function| self.term(function));
        self.unbind(1);
        let ([f, x], variable) =
            (["f", "x"].map(|name| self.arena.constants.intern(name)), self.arena.add(Node::Var(0)));
        let body = self.arena.apply(applied?, variable);
        let body = self.arena.lambda(x, body);
        let mfix = self.mfix(span, (x, body));
        Ok(if function.is_some() { mfix } else { self.arena.lambda(f, mfix) })
    }

    /// Refuses `(x : xs)` where `xs` is a term, since a list was surely meant.
    fn check_annotation(&self, term: &Expr, annotation: &Type) -> Result<(), Diagnostic> {
        match &annotation.kind {
            TypeKind::Var(name) if self.is_known(name) && !matches!(&term.kind, Kind::Var(own) if own == name) => {
                let help = format!("{CONS}; if a type variable is meant, give it another name");
                Err(Fault::Syntax.at(annotation.span, format!("`{name}` is a term, but `:` takes a type")).help(help))
            }
            _ => Ok(()),
        }
    }

    pub fn term(&mut self, expr: &'a Expr) -> Lowered {
        deep(|| self.term_below(expr))
    }

    fn term_below(&mut self, expr: &'a Expr) -> Lowered {
        Ok(match &expr.kind {
            Kind::Var(name) if self.is_mfix(name) => self.mfix_of(expr.span, None)?,
            Kind::Var(name) => self.lookup(name, expr.span)?,
            Kind::App(function, arguments) if matches!(&function.kind, Kind::Var(name) if self.is_mfix(name)) => {
                let mfix = self.mfix_of(function.span, arguments.first())?;
                self.applied(mfix, &arguments[1..], Lowering::term)?
            }
            Kind::App(function, operands) => {
                let Some(operator) = self.primitive(function, operands) else { return self.data(expr, Lowering::term) };
                let left = self.term(&operands[0])?;
                let right = operands.get(1).map_or(Ok(Term::UNIT), |right| self.term(right))?;
                self.arena.add(Node::Binary { operator, left, right })
            }
            Kind::Lazy(_) => return Err(Fault::Syntax.at(expr.span, "`~` may only be used in a pattern")),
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
                self.arena.add(Node::Fix { function })
            }
            Kind::Mfix(variable, body) => {
                self.recursion(variable, body).map(|function| self.mfix(expr.span.to(variable.span), function))?
            }
            Kind::Binder(name, variable, body) if self.is_mfix(&name.text) => {
                self.recursion(variable, body).map(|function| self.mfix(expr.span.to(variable.span), function))?
            }
            Kind::At(name, inner) => {
                let (variable, inner) = (self.arena.constants.intern(&name.text), self.term(inner)?);
                self.arena.constants.sites.push(Site { variable, span: name.span });
                self.arena.add(Node::At { mark: self.arena.constants.sites.len() as u32 - 1, term: inner })
            }
            Kind::Binder(name, variable, body) => {
                let operation = self.lookup(&name.text, name.span)?;
                let is_binder = |head: u32| self.arena.constants.head(head).notation == Notation::Binder;
                if !matches!(self.arena.node(operation), Node::Op(call) if is_binder(call.head)) {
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
                self.arena.add(Node::Binary { operator: *operator, left, right })
            }
            Kind::Let(pattern, value, body) => {
                let (value, function) = (self.term(value)?, self.abstraction(pattern, body)?);
                self.arena.add(Node::Let { value, function })
            }
            Kind::If(condition, yes, no) => {
                let (condition, yes, no) = (self.term(condition)?, self.term(yes)?, self.term(no)?);
                self.arena.add(Node::If { condition, yes, no })
            }
            Kind::Case(subject, arms) => {
                let subject = self.term(subject)?;
                let arms = arms
                    .iter()
                    .map(|(pattern, body)| self.abstraction(pattern, body))
                    .collect::<Result<Vec<_>, _>>()?;
                let arms = self.arena.list(arms.into_iter());
                self.arena.add(Node::Case { subject, arms })
            }
            Kind::Do(statements, last) => {
                let mut steps = Vec::new();
                for statement in statements {
                    steps.push((self.term(&statement.action)?, self.enter(&statement.pattern)?));
                }
                let last = self.term(last)?;
                steps.into_iter().rfold(last, |rest, (action, pattern)| {
                    let rest = self.leave(pattern, rest);
                    self.arena.add(Node::Do { action, rest })
                })
            }
            _ => self.data(expr, Lowering::term)?,
        })
    }

    fn applied(&mut self, function: Term, arguments: &'a [Expr], part: fn(&mut Self, &'a Expr) -> Lowered) -> Lowered {
        arguments
            .iter()
            .try_fold(function, |call, argument| part(self, argument).map(|argument| self.arena.apply(call, argument)))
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
                let function = self.term(function)?;
                self.applied(function, arguments, part)?
            }
            Kind::Con(name) => self.lookup(name, expr.span)?,
            Kind::Int(number) => self.arena.integer(*number),
            Kind::Float(float) => self.arena.add(Node::Float(float.to_bits())),
            Kind::Str(text) => self.arena.text(text),
            Kind::Bool(truth) => Term::boolean(*truth),
            Kind::Annotated(inner, annotation) => {
                self.check_annotation(inner, annotation)?;
                part(self, inner)?
            }
            _ => return Err(Fault::Syntax.at(expr.span, "this is not a pattern")),
        })
    }

    /// A pattern's core form. Its variables are `Bind` leaves, and are not brought into scope.
    pub fn pattern(&mut self, pattern: &'a Expr) -> Lowered {
        let (head, arguments) = pattern.spine();
        match &head.kind {
            Kind::Wild if arguments.is_empty() => return Ok(Term::WILD),
            Kind::Var(name) if arguments.is_empty() => return Ok(self.arena.binder(name)),
            // Under a second `~` each variable would need its own copy of the first.
            Kind::Lazy(inner) if inner.binding_parts().iter().any(|part| matches!(part.kind, Kind::Lazy(_))) => {
                return Err(Fault::Syntax.at(head.span, "a lazy pattern cannot hold another"));
            }
            Kind::Lazy(_) if arguments.is_empty() => return Ok(self.arena.binder(LAZY_SUBJECT)),
            Kind::Con(name) => {
                let constructor = self.lookup(name, head.span)?;
                let arity = self.arena.constants.head(self.arena.call(constructor).head).arity;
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

    /// Binds a pattern's variables until `leave`. `\~(a, _). e` becomes `\p. let a = (let (a, _) = p in a) in e`.
    fn enter(&mut self, pattern: &'a Expr) -> Result<Entered, Diagnostic> {
        let mut seen = FxHashSet::default();
        if let Some((name, span)) = pattern.free_variables().into_iter().find(|(name, _)| !seen.insert(*name)) {
            return Err(Fault::Syntax.at(span, format!("`{name}` is bound twice in this pattern")));
        }
        let (term, first, mut lazy_parts) = (self.pattern(pattern)?, self.bound.len(), Vec::new());
        for part in pattern.binding_parts() {
            if let Kind::Lazy(inner) = &part.kind {
                lazy_parts.push((self.bound.len(), &**inner));
            }
            self.bind(if let Kind::Var(name) = &part.kind { name } else { "" });
        }
        let mut entered = Entered { pattern: term, count: self.bound.len() - first, lazy: Vec::new() };
        for (position, part) in lazy_parts {
            for (name, span) in part.free_variables() {
                let subject = self.arena.add(Node::Var((self.bound.len() - 1 - position) as u32));
                let (inner, variable) = (self.enter(part)?, self.lookup(name, span)?);
                let selector = self.leave(inner, variable);
                entered.lazy.push((
                    self.arena.constants.intern(name),
                    self.arena.add(Node::Let { value: subject, function: selector }),
                ));
                self.bind(name);
            }
        }
        Ok(entered)
    }

    fn leave(&mut self, Entered { pattern, count, lazy }: Entered, body: Term) -> Term {
        self.unbind(count + lazy.len());
        let body = lazy.into_iter().rfold(body, |body, (spelling, value)| {
            let function = self.arena.lambda(spelling, body);
            self.arena.add(Node::Let { value, function })
        });
        self.arena.add(Node::Abs(Abs { pattern, variables: count as u32, body }))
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
