//! Dependency graphs, and the operations of section 3.2.

use std::collections::{BTreeMap, VecDeque};

use itertools::Itertools;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::FxHashMap;

use crate::base::{Diagnostic, Fault, Span};
use crate::lang::lb::ast::Degree;

/// The definition of `to` mentions `from`: at once if the degree is 0, and inside a function if it is 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Edge<'a> {
    pub from: &'a str,
    pub degree: Degree,
    pub to: &'a str,
}

/// Of two edges between the same names only the lesser is kept, since no rule looks at the other.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Graph {
    /// For each name that has predecessors, those and their degrees.
    into: BTreeMap<String, BTreeMap<String, Degree>>,
}

impl<'a> FromIterator<Edge<'a>> for Graph {
    fn from_iter<Edges: IntoIterator<Item = Edge<'a>>>(edges: Edges) -> Graph {
        let mut graph = Graph::default();
        for Edge { from, degree, to } in edges {
            let least = graph.into.entry(to.to_owned()).or_default().entry(from.to_owned()).or_insert(degree);
            *least = degree.min(*least);
        }
        graph
    }
}

impl Graph {
    pub fn edges(&self) -> impl Iterator<Item = Edge<'_>> {
        self.into.keys().flat_map(|to| self.edges_into(to))
    }

    /// In the order of the names that they come from.
    pub fn edges_into<'a>(&'a self, to: &'a str) -> impl Iterator<Item = Edge<'a>> {
        self.into.get(to).into_iter().flatten().map(move |(from, &degree)| Edge { from, degree, to })
    }

    pub(super) fn predecessors<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a str> {
        self.edges_into(name).map(|edge| edge.from)
    }

    pub(super) fn has_edge(&self, from: &str, to: &str) -> bool {
        self.into.get(to).is_some_and(|predecessors| predecessors.contains_key(from))
    }

    pub(super) fn sum(&self, other: &Graph) -> Graph {
        self.edges().chain(other.edges()).collect()
    }

    pub(super) fn rename(&self, old: &str, new: &str) -> Graph {
        let renamed = |name| if name == old { new } else { name };
        self.edges().map(|edge| Edge { from: renamed(edge.from), to: renamed(edge.to), ..edge }).collect()
    }

    pub(super) fn delete(&self, name: &str) -> Graph {
        self.edges().filter(|edge| edge.to != name).collect()
    }

    /// What depended on `name` comes to depend on what `name` does.
    pub(super) fn freeze(&self, name: &str) -> Graph {
        let around = self.edges().filter(|out| out.from == name).flat_map(|out| {
            self.edges_into(name).map(move |edge| Edge { from: edge.from, degree: edge.degree.min(out.degree), ..out })
        });
        self.edges().chain(around).filter(|edge| edge.from != name).collect()
    }

    /// The strongly connected components among `names`, each after those that it depends on.
    pub(super) fn serialize<'a>(&self, names: impl IntoIterator<Item = &'a str>) -> Vec<Vec<&'a str>> {
        let (mut reversed, names) = (DiGraph::<&str, ()>::new(), Vec::from_iter(names));
        let nodes: FxHashMap<&str, _> = names.iter().map(|&name| (name, reversed.add_node(name))).collect();
        reversed
            .extend_with_edges(self.edges().filter_map(|edge| Some((*nodes.get(edge.to)?, *nodes.get(edge.from)?))));
        let clusters = kosaraju_scc(&reversed).into_iter();
        clusters.map(|cluster| cluster.into_iter().sorted().map(|node| reversed[node]).collect()).collect()
    }

    /// Whether a strongly connected component has a cycle.
    pub(super) fn is_recursive(&self, cluster: &[&str]) -> bool {
        cluster.len() > 1 || self.has_edge(cluster[0], cluster[0])
    }

    /// A shortest cycle through the first edge of degree 0 that lies on one, starting with that edge.
    pub fn unsafe_cycle(&self) -> Option<Vec<Edge<'_>>> {
        let clusters = self.serialize(self.into.keys().map(String::as_str)).into_iter().enumerate();
        let cluster: FxHashMap<&str, usize> =
            clusters.flat_map(|(number, names)| names.into_iter().map(move |name| (name, number))).collect();
        let first =
            self.edges().find(|edge| edge.degree == Degree::ZERO && cluster.get(edge.from) == cluster.get(edge.to))?;
        let (mut onward, mut pending) = (FxHashMap::from_iter([(first.from, first)]), VecDeque::from([first.from]));
        while let Some(name) = pending.pop_front() {
            for edge in self.edges_into(name) {
                onward.entry(edge.from).or_insert_with(|| {
                    pending.push_back(edge.from);
                    edge
                });
            }
        }
        Some(std::iter::successors(Some(first), |edge| (edge.to != first.from).then(|| onward[edge.to])).collect())
    }

    /// The paper's `⊢ D`: every cycle has only edges of degree 1. `what` has this graph.
    pub(super) fn check_safety(&self, what: &str, span: Span) -> Result<(), Diagnostic> {
        let Some(cycle) = self.unsafe_cycle() else { return Ok(()) };
        let Edge { from, to, .. } = cycle[0];
        let path = cycle.iter().map(|edge| format!(" -{}-> {}", edge.degree, edge.to)).join("");
        let help = match from == to {
            true => format!("`{to}` is not written as a function, so it needs its own value"),
            false => format!("`{to}` needs the value of `{from}` at once, and `{from}` depends on `{to}`"),
        };
        let help = format!("{help}; a cycle may have only edges of degree 1, which lead into functions");
        Err(Fault::Type.at(span, format!("this {what} has an unsafe cycle: {from}{path}")).help(help))
    }
}
