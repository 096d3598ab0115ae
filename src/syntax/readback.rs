//! From core terms back to syntax trees, for printing.
//!
//! Variables keep the user's spellings. Substitution can put a name under a binder of the same spelling; a first
//! pass finds those binders, and a second gives them primes.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Expr, Kind, Statement};
use crate::base::{Ident, Span, deep};
use crate::term::{Arena, Notation, Operator, Shape, Tag, Term};

/// How a name made at run time is spelt.
pub(crate) type NameStyle<'a> = &'a dyn Fn(Shape) -> String;

pub(crate) struct Readback<'a> {
    arena: &'a Arena,
    style: NameStyle<'a>,
    /// Parts nested more deeply than this are shown as `...`.
    max_depth: usize,
    /// How many more nodes may be shown.
    budget: usize,
    depth: usize,
    /// The spelling and the serial number of each variable in scope.
    bound: Vec<(String, usize)>,
    /// For each spelling, its positions in `bound`.
    positions: FxHashMap<String, Vec<usize>>,
    binders: usize,
    capturing: FxHashSet<usize>,
    spellings: FxHashSet<String>,
}

impl<'a> Readback<'a> {
    /// The whole of a closed term that has no run-time names.
    pub fn program(arena: &Arena, term: Term) -> Expr {
        Readback::term(arena, term, &|shape| format!("name{}", shape.data), usize::MAX)
    }

    /// A term or a context. Past about `budget` nodes the deepest parts become `...`.
    pub fn term(arena: &'a Arena, term: Term, style: NameStyle<'a>, budget: usize) -> Expr {
        let (bound, positions, capturing, spellings) = Default::default();
        let mut readback = Readback {
            arena,
            style,
            max_depth: usize::MAX,
            budget,
            depth: 0,
            bound,
            positions,
            binders: 0,
            capturing,
            spellings,
        };
        loop {
            let captures = readback.capturing.len();
            (readback.budget, readback.binders) = (budget, 0);
            let expr = readback.expr(term);
            if readback.budget == 0 && readback.max_depth > 3 {
                readback.max_depth = readback.max_depth.min(budget.isqrt() * 4) * 3 / 4;
                readback.capturing.clear();
            } else if readback.capturing.len() == captures {
                return expr;
            }
        }
    }

    /// Notes a use of `spelling` that must reach past every binder at or above `position`.
    fn mention(&mut self, spelling: &str, position: usize) -> String {
        let nearer = self.positions.get(spelling).into_iter().flatten().rev().take_while(|&&other| other >= position);
        self.capturing.extend(nearer.map(|&other| self.bound[other].1));
        self.spellings.insert(spelling.to_owned());
        spelling.to_owned()
    }

    fn bind(&mut self, spelling: &str) -> Expr {
        let mut spelling = spelling.to_owned();
        while self.capturing.contains(&self.binders) && self.spellings.contains(&spelling) {
            spelling.push('\'');
        }
        self.spellings.insert(spelling.clone());
        self.positions.entry(spelling.clone()).or_default().push(self.bound.len());
        self.bound.push((spelling.clone(), self.binders));
        self.binders += 1;
        Expr::var(spelling)
    }

    fn unbind_to(&mut self, length: usize) {
        for (spelling, _) in self.bound.split_off(length) {
            self.positions.entry(spelling).or_default().pop();
        }
    }

    fn boxed(&mut self, term: Term) -> Box<Expr> {
        Box::new(self.expr(term))
    }

    fn expr(&mut self, term: Term) -> Expr {
        let shape = self.arena.shape(term);
        if !shape.tag.is_leaf() && shape.b != Term::NIL && self.exhausted() {
            return Expr::var("...");
        }
        self.budget = self.budget.saturating_sub(1);
        self.depth += 1;
        let expr = deep(|| self.expr_below(term, shape));
        self.depth -= 1;
        expr
    }

    fn exhausted(&self) -> bool {
        self.budget == 0 || self.depth >= self.max_depth
    }

    /// Patterns are never elided, because the body needs their variables.
    fn pattern(&mut self, pattern: Term) -> Expr {
        let limits = (self.budget, self.max_depth);
        (self.budget, self.max_depth) = (usize::MAX, usize::MAX);
        let expr = self.expr(pattern);
        (self.budget, self.max_depth) = limits;
        expr
    }

    fn abstraction(&mut self, function: Term) -> (Box<Expr>, Box<Expr>) {
        let (shape, outer) = (self.arena.shape(function), self.bound.len());
        let parts = (Box::new(self.pattern(shape.a)), self.boxed(shape.b));
        self.unbind_to(outer);
        parts
    }

    fn expr_below(&mut self, term: Term, shape: Shape) -> Expr {
        let (arena, constants) = (self.arena, &self.arena.constants);
        Expr::from(match shape.tag {
            Tag::Var => {
                let position = self.bound.len() - 1 - shape.data as usize;
                Kind::Var(self.mention(&self.bound[position].0.clone(), position + 1))
            }
            Tag::Int => Kind::Int(shape.integer()),
            Tag::Str => Kind::Str(constants.text(shape.data).to_owned()),
            Tag::Global => Kind::Var(self.mention(&constants.definitions[shape.data as usize].name, 0)),
            Tag::Wild => Kind::Wild,
            Tag::Bind => return self.bind(constants.text(shape.data)),
            Tag::Name | Tag::Cell | Tag::Rec | Tag::Placeholder => Kind::Var(self.mention(&(self.style)(shape), 0)),
            Tag::Abs => self.lambda(term),
            Tag::App => {
                let mut function = self.expr(shape.a);
                let argument = self.expr(shape.b);
                if let Kind::App(_, arguments) = &mut function.kind {
                    arguments.push(argument);
                    return function;
                }
                Kind::App(Box::new(function), vec![argument])
            }
            Tag::Con | Tag::Op => return self.call(term, shape, None),
            Tag::At => return self.expr(shape.b),
            Tag::Binary if Operator::PRIMITIVES.contains(&Operator::of(shape)) => {
                let operator = Operator::of(shape);
                let operands = [shape.a, shape.b].into_iter().take(if operator.is_unary() { 1 } else { 2 });
                Kind::App(
                    Box::new(Expr::var(self.mention(operator.symbol(), 0))),
                    operands.map(|operand| self.expr(operand)).collect(),
                )
            }
            Tag::Binary => Kind::Binary(Operator::of(shape), self.boxed(shape.a), self.boxed(shape.b)),
            Tag::If => {
                Kind::If(self.boxed(shape.a), self.boxed(arena.shape(shape.b).a), self.boxed(arena.shape(shape.b).b))
            }
            Tag::Let => {
                let (value, (pattern, body)) = (self.boxed(shape.a), self.abstraction(shape.b));
                Kind::Let(pattern, value, body)
            }
            Tag::Case => {
                let subject = self.boxed(shape.a);
                let mut arms = Vec::new();
                for arm in arena.items(shape.b) {
                    if self.budget == 0 || arms.len() >= self.max_depth {
                        arms.push((Expr::var("..."), Expr::var("...")));
                        break;
                    }
                    let (pattern, body) = self.abstraction(arm);
                    arms.push((*pattern, *body));
                }
                Kind::Case(subject, arms)
            }
            Tag::Fix | Tag::Mfix => {
                let (variable, body) = self.abstraction(shape.b);
                if shape.tag == Tag::Fix { Kind::Fix(variable, body) } else { Kind::Mfix(variable, body) }
            }
            Tag::Do => {
                let action = self.expr(shape.a);
                self.statements(action, shape.b)
            }
            Tag::Frame => return self.context(term),
            Tag::Slot | Tag::Bottom => Kind::Slot,
            Tag::Nil | Tag::Origin | Tag::Hole | Tag::Link | Tag::Entry => Kind::Var("?".to_owned()),
        })
    }

    /// Nested functions as one with several parameters.
    fn lambda(&mut self, mut function: Term) -> Kind {
        let (outer, depth, mut patterns) = (self.bound.len(), self.depth, Vec::new());
        let body = loop {
            let shape = self.arena.shape(function);
            patterns.push(self.pattern(shape.a));
            if self.arena.tag(shape.b) != Tag::Abs || self.exhausted() {
                break self.boxed(shape.b);
            }
            (function, self.budget, self.depth) = (shape.b, self.budget - 1, self.depth + 1);
        };
        self.depth = depth;
        self.unbind_to(outer);
        Kind::Lambda(patterns, body)
    }

    fn statements(&mut self, mut action: Expr, mut function: Term) -> Kind {
        let (outer, mut statements) = (self.bound.len(), Vec::new());
        let last = loop {
            let shape = self.arena.shape(function);
            statements.push(Statement { pattern: self.pattern(shape.a), action });
            let rest = self.arena.shape(shape.b);
            if rest.tag != Tag::Do || self.budget == 0 || statements.len() >= self.max_depth {
                break if rest.tag == Tag::Do { Box::new(Expr::var("...")) } else { self.boxed(shape.b) };
            }
            (action, function) = (self.expr(rest.a), rest.b);
        };
        self.unbind_to(outer);
        Kind::Do(statements, last)
    }

    /// A context as a term with a hole. Only the innermost frames of a deep one are shown.
    fn context(&mut self, context: Term) -> Expr {
        let mut inside = Expr::from(Kind::Slot);
        for (shown, frame) in self.arena.frames(context).enumerate() {
            if self.budget == 0 || shown >= self.max_depth {
                return Kind::App(Box::new(Expr::var("...")), vec![inside]).into();
            }
            self.budget -= 1;
            let shape = self.arena.shape(frame.b);
            inside = match shape.tag {
                Tag::Abs => self.statements(inside, frame.b).into(),
                Tag::Op => self.call(frame.b, shape, Some(inside)),
                _ => Kind::Mfix(self.boxed(frame.b), Box::new(inside)).into(),
            };
        }
        inside
    }

    /// A constructor or an operation with its arguments. `inside` fills the hole of a frame.
    fn call(&mut self, term: Term, shape: Shape, mut inside: Option<Expr>) -> Expr {
        let head = self.arena.constants.head(shape.data);
        match term {
            Term::TRUE | Term::FALSE => return Kind::Bool(term == Term::TRUE).into(),
            Term::UNIT => return Kind::Tuple(Vec::new()).into(),
            Term::EMPTY_LIST => return Kind::List(Vec::new()).into(),
            _ if self.arena.is_cons(shape) => return self.list(term),
            _ => {}
        }
        let name = self.mention(&head.name, 0);
        let ident = Ident { text: name.clone(), span: Span::default() };
        let function = self.arena.shape(shape.b);
        if head.notation == Notation::Binder
            && function.tag == Tag::Abs
            && matches!(self.arena.tag(function.a), Tag::Wild | Tag::Bind)
        {
            let (variable, body) = self.abstraction(shape.b);
            return Kind::Binder(ident, variable, body).into();
        }
        let terms = self.arena.arguments(term);
        let argument =
            |argument: Term| inside.take_if(|_| argument == Term::SLOT).unwrap_or_else(|| self.expr(argument));
        let mut arguments: Vec<Expr> = terms.into_iter().map(argument).collect();
        let name = Expr::from(if shape.tag == Tag::Con { Kind::Con(name) } else { Kind::Var(name) });
        Expr::from(match (head.notation, arguments.len()) {
            (Notation::Tuple, _) => Kind::Tuple(arguments),
            (Notation::Infix, 2) => Kind::Infix(ident, Box::new(arguments.remove(0)), Box::new(arguments.remove(0))),
            (_, 0) => return name,
            _ => Kind::App(Box::new(name), arguments),
        })
    }

    fn list(&mut self, mut rest: Term) -> Expr {
        let mut items = Vec::new();
        while self.arena.is_cons(self.arena.shape(rest)) {
            if self.budget == 0 || items.len() >= self.max_depth {
                items.push(Expr::var("..."));
                return Kind::List(items).into();
            }
            let cell = self.arena.shape(rest);
            items.push(self.expr(self.arena.shape(cell.a).b));
            rest = cell.b;
        }
        if rest == Term::EMPTY_LIST {
            return Kind::List(items).into();
        }
        let tail = self.expr(rest);
        items.into_iter().rfold(tail, |tail, head| Kind::Cons(Box::new(head), Box::new(tail)).into())
    }
}
