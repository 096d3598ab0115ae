//! The dependency graph of each structure, from which components mention which.

use rustc_hash::FxHashMap;

use super::ast::{Expr, Kind, Mixin, Structure};
use super::graph::{Edge, Graph};
use crate::base::{Parsed, deep};
use crate::lang::lb::ast::Degree;
use crate::lang::scope::Scope;

pub(super) type Graphs = FxHashMap<*const Structure, Graph>;

/// A structure that encloses the present place.
struct Open<'a> {
    /// The component whose definition this is, and the degree of the edges into it.
    current: (&'a str, Degree),
    edges: Vec<Edge<'a>>,
}

struct Walk<'a> {
    /// For a component, the position of its structure in `open`.
    scope: Scope<'a, Option<usize>>,
    open: Vec<Open<'a>>,
    graphs: Graphs,
}

pub(super) fn graphs(program: &Expr) -> Parsed<Graphs> {
    let mut walk = Walk { scope: Scope::default(), open: Vec::new(), graphs: Graphs::default() };
    walk.visit([program]).map(|()| walk.graphs)
}

impl<'a> Walk<'a> {
    fn visit(&mut self, parts: impl IntoIterator<Item = &'a Expr>) -> Parsed<()> {
        let depth = self.scope.depth();
        parts.into_iter().try_for_each(|part| deep(|| self.visit_below(part)).map(|()| self.scope.leave(depth)))
    }

    fn visit_below(&mut self, expr: &'a Expr) -> Parsed<()> {
        match &expr.kind {
            Kind::Int(_) | Kind::Bool(_) => Ok(()),
            Kind::Var(name) => {
                if let Some(position) = self.scope.find("name", name)? {
                    let Open { current: (to, degree), edges } = &mut self.open[position];
                    edges.push(Edge { from: &name.text, degree: *degree, to });
                }
                Ok(())
            }
            Kind::Fun(parameter, _, body) => {
                self.scope.bind(parameter, None);
                self.visit([&**body])
            }
            Kind::Apply(left, right) | Kind::Binary(_, left, right) => self.visit([&**left, right]),
            Kind::If(condition, yes, no) => self.visit([&**condition, yes, no]),
            Kind::Let(definitions, body) => {
                for definition in definitions {
                    let values = definition.bindings.iter().map(|binding| &binding.value);
                    self.visit(values.clone().filter(|_| !definition.is_recursive))?;
                    definition.bindings.iter().for_each(|binding| self.scope.bind(&binding.name, None));
                    self.visit(values.filter(|_| definition.is_recursive))?;
                }
                self.visit([&**body])
            }
            Kind::Select(inner, _)
            | Kind::Annotated(inner, _)
            | Kind::Own(
                Mixin::Delete(inner, _)
                | Mixin::Freeze(inner, _)
                | Mixin::Rename(inner, ..)
                | Mixin::Close(inner)
                | Mixin::Named(_, inner),
            ) => self.visit([&**inner]),
            Kind::Own(Mixin::Structure(structure)) => self.structure(structure),
        }
    }

    fn structure(&mut self, structure: &'a Structure) -> Parsed<()> {
        let (position, deferred) = (self.open.len(), structure.deferred.iter().map(|(name, _)| name));
        for name in deferred.chain(structure.defined.iter().map(|binding| &binding.name)) {
            self.scope.bind(name, Some(position));
        }
        let mut edges = Vec::new();
        for binding in &structure.defined {
            // The paper's ν.
            let degree = if binding.value.is_function() { Degree::ONE } else { Degree::ZERO };
            self.open.push(Open { current: (&binding.name.text, degree), edges: Vec::new() });
            self.visit([&binding.value])?;
            edges.extend(self.open.pop().into_iter().flat_map(|open| open.edges));
        }
        self.graphs.insert(structure, edges.into_iter().collect());
        Ok(())
    }
}
