//! A program's reduction graph, cut down to what a picture can hold.
//!
//! A configuration with one edge in and one edge out need not be drawn: an arrow passes through it.
//!
//! ```text
//! 0 -A.1-> 1 -new-> 2 -A.2-> 3, which branches     is drawn as     0 -A.1, new, A.2-> 3
//! ```
//!
//! Whether a configuration has a second edge in is known only later, so the graph is explored first, while the nodes to
//! draw are counted. The longest start of that search which fits is then drawn.

use petgraph::graph::DiGraph;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Program;
use crate::base::Limit;
use crate::explore::{Graph, Outcome, StepKind, Target, View, ViewOptions};

#[derive(Clone, Copy, Debug)]
pub(crate) struct DrawingOptions {
    /// Draw a run of steps that nothing joins or leaves as one arrow.
    pub collapse: bool,
    /// The most nodes to draw, outcomes included. The start is always drawn.
    pub max_nodes: usize,
    pub view: ViewOptions,
}

#[derive(Clone, Debug)]
pub(crate) enum Vertex {
    Configuration { view: View, is_explored: bool },
    Outcome(Outcome),
}

#[derive(Clone, Debug)]
pub(crate) struct Arrow {
    pub from: usize,
    pub to: usize,
    /// There are none from a deadlock to its outcome.
    pub steps: Vec<ArrowStep>,
    pub is_on_cycle: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct ArrowStep {
    pub rule: String,
    pub kind: StepKind,
    pub thread: usize,
}

/// Why only part of the graph is drawn.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Truncation {
    Nodes(usize),
    Search(Limit),
}

#[derive(Clone, Debug)]
pub(crate) struct DrawnGraph {
    /// The first is the start.
    pub nodes: Vec<Vertex>,
    pub arrows: Vec<Arrow>,
    /// How many configurations it stands for, with those inside its arrows.
    pub states: usize,
    pub truncation: Option<Truncation>,
}

/// Which nodes are drawn if only the first few of a graph have their edges.
struct DrawnNodes {
    collapse: bool,
    explored: usize,
    /// How many edges enter each configuration. The start counts as entered twice, so that it is always drawn.
    entries: Vec<usize>,
    drawn: FxHashSet<usize>,
    outcomes: FxHashSet<Outcome>,
}

impl DrawnNodes {
    fn new(collapse: bool) -> DrawnNodes {
        DrawnNodes {
            collapse,
            explored: 0,
            entries: vec![2],
            drawn: FxHashSet::default(),
            outcomes: FxHashSet::default(),
        }
    }

    /// Takes in the edges of one more configuration.
    fn advance(&mut self, graph: &Graph) {
        let (source, edges) = (self.explored, &graph.nodes[self.explored].edges);
        self.explored += 1;
        if !self.collapse || self.entries[source] > 1 || edges.len() > 1 || edges[0].choice.is_none() {
            self.drawn.insert(source);
        }
        for edge in edges {
            match &edge.target {
                Target::End(outcome) => self.outcomes.extend([outcome.clone()]),
                &Target::Node(next) => {
                    self.entries.resize(self.entries.len().max(next + 1), 0);
                    self.entries[next] += 1;
                    self.drawn.extend((next < self.explored).then_some(next));
                }
            }
        }
    }

    /// The nodes that stay, however much more is explored.
    fn settled(&self) -> usize {
        self.drawn.len() + self.outcomes.len()
    }

    fn size(&self) -> usize {
        self.settled() + self.entries.len() - self.explored
    }

    fn is_drawn(&self, node: usize) -> bool {
        node >= self.explored || self.drawn.contains(&node)
    }
}

impl Program {
    /// The reduction graph, or as much of it as fits, nearest to the start first.
    pub(crate) fn picture(&self, options: DrawingOptions) -> DrawnGraph {
        let (mut stepper, mut meter) = (self.stepper(), self.meter());
        let start = stepper.start();
        let mut graph = Graph::new(&mut *stepper, &start, false);
        // Unexplored nodes may yet vanish into arrows, so a picture that is too large can come to fit again.
        let (mut selection, mut fitting) = (DrawnNodes::new(options.collapse), 0);
        while selection.settled() <= options.max_nodes && graph.expand(&mut *stepper, &mut meter).is_some() {
            selection.advance(&graph);
            fitting = if selection.size() <= options.max_nodes { selection.explored } else { fitting };
        }
        let truncation = match meter.stopped {
            Some(Limit::Interrupt) => Some(Truncation::Search(Limit::Interrupt)),
            _ if fitting < selection.explored => Some(Truncation::Nodes(options.max_nodes)),
            stopped => stopped.filter(|_| !graph.is_complete()).map(Truncation::Search),
        };
        let mut selection = DrawnNodes::new(options.collapse);
        (0..fitting).for_each(|_| selection.advance(&graph));

        let drawn: Vec<usize> = (0..selection.entries.len()).filter(|&node| selection.is_drawn(node)).collect();
        let mut outcomes: Vec<Outcome> = selection.outcomes.iter().cloned().collect();
        outcomes.sort();
        let arrows = arrows(&graph, &selection, &drawn, &outcomes);
        let configurations = drawn.iter().map(|&node| Vertex::Configuration {
            view: stepper.view(&graph.nodes[node].state, options.view),
            is_explored: node < fitting,
        });
        let nodes = configurations.chain(outcomes.into_iter().map(Vertex::Outcome)).collect();
        DrawnGraph { nodes, arrows, states: selection.entries.len(), truncation }
    }
}

/// The arrows between the `drawn` configurations and the `outcomes`, which are sorted and are numbered in that order.
fn arrows(graph: &Graph, selection: &DrawnNodes, drawn: &[usize], outcomes: &[Outcome]) -> Vec<Arrow> {
    let mut arrows = Vec::new();
    for (from, &node) in drawn.iter().enumerate().filter(|&(_, &node)| node < selection.explored) {
        for mut edge in &graph.nodes[node].edges {
            let mut steps = Vec::new();
            let to = loop {
                steps.extend(edge.choice.map(|_| ArrowStep {
                    rule: edge.rule.clone(),
                    kind: edge.kind,
                    thread: edge.thread,
                }));
                match &edge.target {
                    Target::End(outcome) => break drawn.len() + outcomes.partition_point(|other| other < outcome),
                    &Target::Node(next) if selection.is_drawn(next) => {
                        break drawn.partition_point(|&other| other < next);
                    }
                    &Target::Node(next) => edge = &graph.nodes[next].edges[0],
                }
            };
            arrows.push(Arrow { from, to, steps, is_on_cycle: false });
        }
    }
    let links = DiGraph::<(), ()>::from_edges(arrows.iter().map(|arrow| (arrow.from as u32, arrow.to as u32)));
    let components = petgraph::algo::kosaraju_scc(&links).into_iter().enumerate();
    let component: FxHashMap<usize, usize> =
        components.flat_map(|(number, nodes)| nodes.into_iter().map(move |node| (node.index(), number))).collect();
    arrows.iter_mut().for_each(|arrow| arrow.is_on_cycle = component[&arrow.from] == component[&arrow.to]);
    arrows
}
