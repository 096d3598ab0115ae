//! The reduction graph, one computation step an edge, built breadth first.

use super::states::States;
use super::{Kind, Next, Outcome, State, StepKind, Stepper};
use crate::base::Meter;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Target {
    Node(usize),
    End(Outcome),
}

#[derive(Clone, Debug)]
pub(crate) struct Edge {
    /// The position of the move among its state's moves; `None` for the edge from a deadlock to its outcome.
    pub choice: Option<usize>,
    pub thread: usize,
    pub rule: String,
    pub kind: StepKind,
    pub target: Target,
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub state: State,
    /// The node and the edge by which a shortest path comes here.
    pub parent: Option<(usize, usize)>,
    pub edges: Vec<Edge>,
}

#[derive(Debug)]
pub(crate) struct Graph {
    pub nodes: Vec<Node>,
    /// The nodes from here on have not been given their edges.
    pub expanded: usize,
    identities: States,
    /// Follow only a local move, where there is one. That keeps every outcome but not the shortest paths.
    reduced: bool,
    bytes: usize,
}

impl Graph {
    pub fn new(stepper: &mut dyn Stepper, start: &[u32], reduced: bool) -> Graph {
        let mut graph = Graph { nodes: Vec::new(), expanded: 0, identities: States::default(), reduced, bytes: 0 };
        graph.add(stepper, start, None);
        graph
    }

    fn add(&mut self, stepper: &mut dyn Stepper, state: &[u32], parent: Option<(usize, usize)>) -> usize {
        let (node, is_new) = self.identities.insert(&stepper.identity(state));
        if is_new {
            self.bytes += size_of::<Node>() + state.len() * 8;
            self.nodes.push(Node { state: stepper.tidy(state), parent, edges: Vec::new() });
        }
        node as usize
    }

    pub fn is_complete(&self) -> bool {
        self.expanded == self.nodes.len()
    }

    /// Gives the next node its edges and returns it; `None` when there is none left or a limit is met.
    pub fn expand(&mut self, stepper: &mut dyn Stepper, meter: &mut Meter) -> Option<usize> {
        let (source, known) = (self.expanded, self.nodes.len());
        let moves = stepper.moves(&self.nodes.get(source)?.state, meter);
        meter.search_bytes = self.bytes;
        meter.poll(stepper.memory());
        if meter.stopped.is_some() {
            return None;
        }
        // A local move that leads back to a known state could put the other threads off for ever.
        let only =
            moves.iter().position(|step| self.reduced && step.is_local).filter(|&index| match &moves[index].next {
                Next::State(state) => self.add(stepper, state, Some((source, 0))) >= known,
                Next::End(_) => false,
            });
        let mut edges = Vec::new();
        for (choice, step) in
            moves.into_iter().enumerate().filter(|&(choice, _)| only.is_none_or(|only| only == choice))
        {
            let target = match step.next {
                Next::State(state) => Target::Node(self.add(stepper, &state, Some((source, edges.len())))),
                Next::End(outcome) => Target::End(outcome),
            };
            edges.push(Edge { choice: Some(choice), thread: step.thread, rule: step.rule, kind: step.kind, target });
        }
        if edges.is_empty() {
            let outcome =
                Outcome { kind: Kind::Deadlock, value: None, output: stepper.printed(&self.nodes[source].state) };
            edges.push(Edge {
                choice: None,
                thread: 0,
                rule: String::new(),
                kind: StepKind::Halt,
                target: Target::End(outcome),
            });
        }
        self.bytes += edges.len() * (size_of::<Edge>() + 32);
        self.nodes[source].edges = edges;
        self.expanded += 1;
        (known..self.nodes.len()).for_each(|_| meter.add_state());
        Some(source)
    }

    /// The choices along a shortest path from the start to `node`.
    pub fn path_to(&self, node: usize) -> Vec<usize> {
        let parents = std::iter::successors(self.nodes[node].parent, |&(parent, _)| self.nodes[parent].parent);
        let mut choices: Vec<usize> =
            parents.filter_map(|(parent, edge)| self.nodes[parent].edges[edge].choice).collect();
        choices.reverse();
        choices
    }

    fn successors(&self, node: usize) -> impl Iterator<Item = (&Edge, usize)> {
        self.nodes[node]
            .edges
            .iter()
            .filter_map(|edge| if let Target::Node(next) = edge.target { Some((edge, next)) } else { None })
    }

    /// The nodes that lie on a cycle, nearest to the start first.
    pub fn nodes_on_cycles(&self) -> Vec<usize> {
        let edges = (0..self.nodes.len())
            .flat_map(|node| self.successors(node).map(move |(_, next)| (node as u32, next as u32)));
        let parts = petgraph::algo::kosaraju_scc(&petgraph::graph::DiGraph::<(), ()>::from_edges(edges));
        let loops = |node: usize| self.successors(node).any(|(_, next)| next == node);
        let cyclic = parts.into_iter().filter(|part| part.len() > 1 || loops(part[0].index()));
        let mut nodes: Vec<usize> = cyclic.flatten().map(|node| node.index()).collect();
        nodes.sort_unstable();
        nodes
    }

    /// The nodes along a shortest way from `start` back to itself, without the first.
    pub fn cycle_from(&self, start: usize) -> Vec<usize> {
        let mut parents = rustc_hash::FxHashMap::default();
        let mut queue = std::collections::VecDeque::from([start]);
        while let Some(node) = queue.pop_front().filter(|_| !parents.contains_key(&start)) {
            for (_, next) in self.successors(node) {
                parents.entry(next).or_insert_with(|| {
                    queue.push_back(next);
                    node
                });
            }
        }
        let mut cycle: Vec<usize> =
            std::iter::successors(Some(start), |node| parents.get(node).copied().filter(|&parent| parent != start))
                .collect();
        cycle.reverse();
        cycle
    }

    pub fn identity(&self, node: usize) -> &[u32] {
        self.identities.get(node as u32)
    }
}
