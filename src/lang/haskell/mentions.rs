//! Which variables a piece of syntax binds and which it mentions, and the order that this puts on bindings.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::ast::{Binding, Bindings, Body, Clause, Expr, Kind, Piece, Statement};
use crate::base::{Span, deep};

type Names<'a> = Vec<(&'a str, Span)>;

impl Expr {
    /// The parts of a form that binds nothing.
    fn parts(&self) -> Vec<&Expr> {
        match self.kind() {
            Kind::App(function, arguments) => std::iter::once(function).chain(arguments).collect(),
            Kind::Operators(pieces) => pieces.iter().filter_map(Piece::expression).collect(),
            Kind::If(condition, yes, no) => vec![condition, yes, no],
            Kind::List(items) => items.iter().collect(),
            Kind::Record(record, fields) => {
                std::iter::once(record).chain(fields.iter().map(|(_, value)| value)).collect()
            }
            Kind::Annotated(inner, _)
            | Kind::As(_, inner)
            | Kind::Lazy(inner)
            | Kind::Knot(inner)
            | Kind::Bang(inner) => vec![inner],
            _ => Vec::new(),
        }
    }

    /// What it binds as a pattern, from the left.
    pub fn bound(&self) -> Names<'_> {
        let (mut pending, mut names) = (vec![self], Vec::new());
        while let Some(part) = pending.pop() {
            match part.kind() {
                Kind::Variable(name) => names.push((name.as_str(), part.span)),
                Kind::As(name, _) => names.push((&name.text, name.span)),
                _ => {}
            }
            pending.extend(part.parts().into_iter().rev());
        }
        names
    }

    /// Each occurrence of a free variable, from the left.
    pub fn mentions(&self) -> Names<'_> {
        Mentions::of(|mentions| mentions.expression(self))
    }
}

impl Piece {
    fn expression(&self) -> Option<&Expr> {
        if let Piece::Operand(part) | Piece::Operator(part) = self { Some(part) } else { None }
    }
}

impl Binding {
    pub fn bound(&self) -> Names<'_> {
        match self {
            Binding::Function(name, _) => vec![(&name.text, name.span)],
            Binding::Pattern(pattern, _) => pattern.bound(),
        }
    }

    pub fn mentions(&self) -> Names<'_> {
        Mentions::of(|mentions| mentions.binding(self))
    }
}

impl Statement {
    pub fn bound(&self) -> Names<'_> {
        match self {
            Statement::Bind(pattern, _) => pattern.bound(),
            Statement::Let(bindings) => bindings.values.iter().flat_map(Binding::bound).collect(),
            Statement::Plain(_) => Vec::new(),
        }
    }

    /// Those of a `let` include its own variables.
    pub fn mentions(&self) -> Names<'_> {
        match self {
            Statement::Bind(_, action) | Statement::Plain(action) => action.mentions(),
            Statement::Let(bindings) => bindings.values.iter().flat_map(Binding::mentions).collect(),
        }
    }
}

#[derive(Default)]
struct Mentions<'a> {
    bound: Vec<&'a str>,
    counts: FxHashMap<&'a str, usize>,
    found: Names<'a>,
}

impl<'a> Mentions<'a> {
    fn of(visit: impl FnOnce(&mut Mentions<'a>)) -> Names<'a> {
        let mut mentions = Mentions::default();
        visit(&mut mentions);
        mentions.found
    }

    fn bind(&mut self, names: Names<'a>) {
        for (name, _) in names {
            self.bound.push(name);
            *self.counts.entry(name).or_default() += 1;
        }
    }

    fn scoped(&mut self, visit: impl FnOnce(&mut Self)) {
        let depth = self.bound.len();
        deep(|| visit(self));
        self.bound.drain(depth..).for_each(|name| *self.counts.entry(name).or_default() -= 1);
    }

    fn expression(&mut self, expr: &'a Expr) {
        self.scoped(|inner| match expr.kind() {
            Kind::Variable(name) if inner.counts.get(name.as_str()).is_none_or(|&count| count == 0) => {
                inner.found.push((name, expr.span))
            }
            Kind::Function(clauses) => inner.clauses(clauses),
            Kind::Case(subject, clauses) => {
                inner.expression(subject);
                inner.clauses(clauses);
            }
            Kind::Let(bindings, body) => {
                inner.bindings(bindings);
                inner.expression(body);
            }
            Kind::Do(statements, last) => inner.statements(statements, last),
            _ => expr.parts().into_iter().for_each(|part| inner.expression(part)),
        });
    }

    fn statements(&mut self, statements: &'a [Statement], last: &'a Expr) {
        for statement in statements {
            match statement {
                Statement::Let(bindings) => self.bindings(bindings),
                Statement::Bind(_, action) | Statement::Plain(action) => {
                    self.expression(action);
                    self.bind(statement.bound());
                }
            }
        }
        self.expression(last);
    }

    fn clauses(&mut self, clauses: &'a [Clause]) {
        clauses.iter().for_each(|clause| self.body(&clause.patterns, &clause.body));
    }

    fn body(&mut self, patterns: &'a [Expr], body: &'a Body) {
        self.scoped(|inner| {
            patterns.iter().for_each(|pattern| inner.bind(pattern.bound()));
            body.bindings.iter().for_each(|bindings| inner.bindings(bindings));
            body.alternatives
                .iter()
                .for_each(|(guards, result)| inner.scoped(|inner| inner.statements(guards, result)));
        });
    }

    fn bindings(&mut self, bindings: &'a Bindings) {
        bindings.values.iter().for_each(|binding| self.bind(binding.bound()));
        bindings.values.iter().for_each(|binding| self.binding(binding));
    }

    fn binding(&mut self, binding: &'a Binding) {
        match binding {
            Binding::Function(_, clauses) => self.clauses(clauses),
            Binding::Pattern(_, body) => self.body(&[], body),
        }
    }
}

/// Bindings that all depend on each other.
pub(super) struct Group<'a> {
    pub bindings: Vec<&'a Binding>,
    pub is_recursive: bool,
}

/// The groups among `bindings`, each after those that it mentions. A mention of one that `is_ignored` does not count.
pub(super) fn groups<'a>(bindings: &[&'a Binding], is_ignored: impl Fn(&Binding) -> bool) -> Vec<Group<'a>> {
    let mut graph = DiGraph::<(), ()>::new();
    let nodes: Vec<NodeIndex> = bindings.iter().map(|_| graph.add_node(())).collect();
    let counted = bindings.iter().zip(&nodes).filter(|(binding, _)| !is_ignored(binding));
    let owners: FxHashMap<&str, NodeIndex> =
        counted.flat_map(|(binding, &node)| binding.bound().into_iter().map(move |(name, _)| (name, node))).collect();
    for (binding, &node) in bindings.iter().zip(&nodes) {
        graph.extend_with_edges(binding.mentions().iter().filter_map(|(name, _)| Some((node, *owners.get(name)?))));
    }
    let group = |mut members: Vec<NodeIndex>| {
        members.sort_unstable();
        let is_recursive = members.len() > 1 || graph.contains_edge(members[0], members[0]);
        Group { bindings: members.iter().map(|node| bindings[node.index()]).collect(), is_recursive }
    };
    kosaraju_scc(&graph).into_iter().map(group).collect()
}
