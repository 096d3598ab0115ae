//! A program's reduction graph, cut down to what a picture can hold.

use petgraph::graph::DiGraph;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Program;
use crate::base::Limit;
use crate::explore::{Graph, Outcome, Target, View, ViewOptions};

#[derive(Clone, Copy, Debug)]
pub(crate) struct PictureOptions {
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
    /// Each rule and its thread. There is none from a deadlock to its outcome.
    pub steps: Vec<(String, usize)>,
    pub is_on_cycle: bool,
}

/// Why a picture is not the whole graph.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Cut {
    Nodes(usize),
    Search(Limit),
}

#[derive(Clone, Debug)]
pub(crate) struct Picture {
    /// The first is the start.
    pub nodes: Vec<Vertex>,
    pub arrows: Vec<Arrow>,
    /// How many configurations it stands for, with those inside its arrows.
    pub states: usize,
    pub cut: Option<Cut>,
}

/// Which nodes are drawn if only the first few of a graph have their edges.
struct Census {
    collapse: bool,
    explored: usize,
    /// How many edges enter each configuration. The start counts as entered twice, so that it is always drawn.
    entries: Vec<usize>,
    drawn: FxHashSet<usize>,
    outcomes: FxHashSet<Outcome>,
}

impl Census {
    fn new(collapse: bool) -> Census {
        Census { collapse, explored: 0, entries: vec![2], drawn: FxHashSet::default(), outcomes: FxHashSet::default() }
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
    pub(crate) fn picture(&self, options: PictureOptions) -> Picture {
        let (mut stepper, mut meter) = (self.stepper(), self.meter());
        let start = stepper.start();
        let mut graph = Graph::new(&mut *stepper, &start, false);
        // Unexplored nodes may yet vanish into arrows, so a picture that is too large can come to fit again.
        let (mut census, mut fitting) = (Census::new(options.collapse), 0);
        while census.settled() <= options.max_nodes && graph.expand(&mut *stepper, &mut meter).is_some() {
            census.advance(&graph);
            fitting = if census.size() <= options.max_nodes { census.explored } else { fitting };
        }
        let cut = match meter.stopped {
            Some(Limit::Interrupt) => Some(Cut::Search(Limit::Interrupt)),
            _ if fitting < census.explored => Some(Cut::Nodes(options.max_nodes)),
            stopped => stopped.filter(|_| !graph.is_complete()).map(Cut::Search),
        };
        let mut census = Census::new(options.collapse);
        (0..fitting).for_each(|_| census.advance(&graph));

        let drawn: Vec<usize> = (0..census.entries.len()).filter(|&node| census.is_drawn(node)).collect();
        let mut outcomes: Vec<Outcome> = census.outcomes.iter().cloned().collect();
        outcomes.sort();
        let arrows = arrows(&graph, &census, &drawn, &outcomes);
        let configurations = drawn.iter().map(|&node| Vertex::Configuration {
            view: stepper.view(&graph.nodes[node].state, options.view),
            is_explored: node < fitting,
        });
        let nodes = configurations.chain(outcomes.into_iter().map(Vertex::Outcome)).collect();
        Picture { nodes, arrows, states: census.entries.len(), cut }
    }
}

/// The arrows between the `drawn` configurations and the `outcomes`, which are sorted and are numbered in that order.
fn arrows(graph: &Graph, census: &Census, drawn: &[usize], outcomes: &[Outcome]) -> Vec<Arrow> {
    let mut arrows = Vec::new();
    for (from, &node) in drawn.iter().enumerate().filter(|&(_, &node)| node < census.explored) {
        for mut edge in &graph.nodes[node].edges {
            let mut steps = Vec::new();
            let to = loop {
                steps.extend(edge.choice.map(|_| (edge.rule.clone(), edge.thread)));
                match &edge.target {
                    Target::End(outcome) => break drawn.len() + outcomes.partition_point(|other| other < outcome),
                    &Target::Node(next) if census.is_drawn(next) => break drawn.partition_point(|&other| other < next),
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
