//! From core terms back to syntax trees, for printing.
//!
//! Variables keep the user's spellings. Substitution can put a name under a binder of the same spelling; a first
//! pass finds those binders, and a second gives them primes.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Expr, Kind, Statement};
use crate::base::{Ident, Span, deep};
use crate::term::{Arena, Call, Frame, Node, Notation, Operator, Term};

/// How a name made at run time is spelt.
pub(crate) type NameStyle<'a> = &'a dyn Fn(Term) -> String;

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
        Readback::term(arena, term, &|name| format!("name{}", arena.name_number(name)), usize::MAX)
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
        if self.arena.children(term).is_some_and(|[_, last]| last != Term::NIL) && self.exhausted() {
            return Expr::var("...");
        }
        self.budget = self.budget.saturating_sub(1);
        self.depth += 1;
        let expr = deep(|| self.expr_below(term));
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
        let (abs, outer) = (self.arena.abs(function), self.bound.len());
        let parts = (Box::new(self.pattern(abs.pattern)), self.boxed(abs.body));
        self.unbind_to(outer);
        parts
    }

    fn expr_below(&mut self, term: Term) -> Expr {
        let (arena, constants) = (self.arena, &self.arena.constants);
        Expr::from(match arena.node(term) {
            Node::Var(index) => {
                let position = self.bound.len() - 1 - index as usize;
                Kind::Var(self.mention(&self.bound[position].0.clone(), position + 1))
            }
            Node::Int(number) => Kind::Int(number),
            Node::Float(bits) => Kind::Float(f64::from_bits(bits)),
            Node::Str(text) => Kind::Str(constants.readable(constants.text(text)).into_owned()),
            Node::Global(definition) => Kind::Var(self.mention(&constants.definitions[definition as usize].name, 0)),
            Node::Wild => Kind::Wild,
            Node::Bind(spelling) => return self.bind(constants.text(spelling)),
            Node::Name { .. } | Node::Variable(_) | Node::Symbol(_) => Kind::Var(self.mention(&(self.style)(term), 0)),
            Node::Abs(_) => self.lambda(term),
            Node::App { function, argument } => {
                let (mut function, argument) = (self.expr(function), self.expr(argument));
                if let Kind::App(_, arguments) = &mut function.kind {
                    arguments.push(argument);
                    return function;
                }
                Kind::App(Box::new(function), vec![argument])
            }
            Node::Con(call) | Node::Op(call) => return self.call(term, call, None),
            Node::At { term, .. } => return self.expr(term),
            Node::Binary { operator: Operator::Share, left, .. } => return self.expr(left),
            Node::Binary { operator, left, right } if operator.shown_as().is_primitive() => {
                let operands = [left, right].into_iter().take(if operator.is_unary() { 1 } else { 2 });
                Kind::App(
                    Box::new(Expr::var(self.mention(operator.symbol(), 0))),
                    operands.map(|operand| self.expr(operand)).collect(),
                )
            }
            Node::Binary { operator, left, right } => {
                Kind::Binary(operator.shown_as(), self.boxed(left), self.boxed(right))
            }
            Node::If { condition, yes, no } => Kind::If(self.boxed(condition), self.boxed(yes), self.boxed(no)),
            Node::Let { value, function } => {
                let (value, (pattern, body)) = (self.boxed(value), self.abstraction(function));
                Kind::Let(pattern, value, body)
            }
            Node::Case { subject, arms } => Kind::Case(self.boxed(subject), self.arms(arms)),
            Node::Fix { function } => {
                let (variable, body) = self.abstraction(function);
                Kind::Fix(variable, body)
            }
            Node::Mfix { function, .. } => {
                let (variable, body) = self.abstraction(function);
                Kind::Mfix(variable, body)
            }
            Node::Do { action, rest } => {
                let action = self.expr(action);
                self.statements(action, rest)
            }
            Node::Frame { .. } => return self.context(term),
            Node::Slot | Node::Bottom => Kind::Slot,
            Node::Nil | Node::Origin(_) | Node::Hole { .. } | Node::Link { .. } | Node::Entry { .. } => {
                Kind::Var("?".to_owned())
            }
        })
    }

    fn arms(&mut self, list: Term) -> Vec<(Expr, Expr)> {
        let mut arms = Vec::new();
        for arm in self.arena.items(list) {
            if self.budget == 0 || arms.len() >= self.max_depth {
                arms.push((Expr::var("..."), Expr::var("...")));
                break;
            }
            let (pattern, body) = self.abstraction(arm);
            arms.push((*pattern, *body));
        }
        arms
    }

    /// Nested functions as one with several parameters.
    fn lambda(&mut self, mut function: Term) -> Kind {
        let (outer, depth, mut patterns) = (self.bound.len(), self.depth, Vec::new());
        let body = loop {
            let abs = self.arena.abs(function);
            patterns.push(self.pattern(abs.pattern));
            if !matches!(self.arena.node(abs.body), Node::Abs(_)) || self.exhausted() {
                break self.boxed(abs.body);
            }
            (function, self.budget, self.depth) = (abs.body, self.budget - 1, self.depth + 1);
        };
        self.depth = depth;
        self.unbind_to(outer);
        Kind::Lambda(patterns, body)
    }

    fn statements(&mut self, mut action: Expr, mut function: Term) -> Kind {
        let (outer, mut statements) = (self.bound.len(), Vec::new());
        let last = loop {
            let abs = self.arena.abs(function);
            statements.push(Statement { pattern: self.pattern(abs.pattern), action });
            let body = if let Node::At { term, .. } = self.arena.node(abs.body) { term } else { abs.body };
            (action, function) = match self.arena.node(body) {
                Node::Do { .. } if self.budget == 0 || statements.len() >= self.max_depth => {
                    break Box::new(Expr::var("..."));
                }
                Node::Do { action, rest } => (self.expr(action), rest),
                _ => break self.boxed(abs.body),
            };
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
            inside = match self.arena.frame(frame) {
                Frame::Do(_) => self.statements(inside, frame).into(),
                Frame::Operation(call) => self.call(frame, call, Some(inside)),
                Frame::Mfix(_) => Kind::Mfix(self.boxed(frame), Box::new(inside)).into(),
            };
        }
        inside
    }

    /// A constructor or an operation with its arguments. `inside` fills the hole of a frame.
    fn call(&mut self, term: Term, call: Call, mut inside: Option<Expr>) -> Expr {
        let head = self.arena.constants.head(call.head);
        match term {
            Term::TRUE | Term::FALSE => return Kind::Bool(term == Term::TRUE).into(),
            Term::UNIT => return Kind::Tuple(Vec::new()).into(),
            Term::EMPTY_LIST => return Kind::List(Vec::new()).into(),
            _ if self.arena.uncons(term).is_some() => return self.list(term),
            _ => {}
        }
        let name = self.mention(&head.name, 0);
        let ident = Ident { text: name.clone(), span: Span::default() };
        if head.notation == Notation::Binder
            && let Node::Abs(function) = self.arena.node(call.last)
            && matches!(self.arena.node(function.pattern), Node::Wild | Node::Bind(_))
        {
            let (variable, body) = self.abstraction(call.last);
            return Kind::Binder(ident, variable, body).into();
        }
        let terms = self.arena.arguments(term);
        let argument =
            |argument: Term| inside.take_if(|_| argument == Term::SLOT).unwrap_or_else(|| self.expr(argument));
        let mut arguments: Vec<Expr> = terms.into_iter().map(argument).collect();
        let name =
            Expr::from(if matches!(self.arena.node(term), Node::Con(_)) { Kind::Con(name) } else { Kind::Var(name) });
        Expr::from(match (head.notation, arguments.len()) {
            (Notation::Tuple, _) => Kind::Tuple(arguments),
            (Notation::Infix, 2) => Kind::Infix(ident, Box::new(arguments.remove(0)), Box::new(arguments.remove(0))),
            (_, 0) => return name,
            _ => Kind::App(Box::new(name), arguments),
        })
    }

    fn list(&mut self, mut rest: Term) -> Expr {
        let mut items = Vec::new();
        while let Some((head, tail)) = self.arena.uncons(rest) {
            if self.budget == 0 || items.len() >= self.max_depth {
                items.push(Expr::var("..."));
                return Kind::List(items).into();
            }
            items.push(self.expr(head));
            rest = tail;
        }
        if rest == Term::EMPTY_LIST {
            return Kind::List(items).into();
        }
        let tail = self.expr(rest);
        items.into_iter().rfold(tail, |tail, head| Kind::Cons(Box::new(head), Box::new(tail)).into())
    }
}
