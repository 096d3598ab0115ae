//! The dependency graphs of mixins in Graphviz's DOT language, one box for each.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::dot::{STYLE, label};
use crate::base::{Source, clipped};
use crate::lang::mix::Drawing;

const UNSAFE: &str = r##", color="#cf222e", fontcolor="#cf222e", penwidth=2.5"##;
const MAX_NAME: usize = 80;

fn quoted(text: &str) -> String {
    label(&[clipped(text, MAX_NAME)], "")
}

pub(crate) fn graph(drawings: &[Drawing], source: &Source) -> String {
    let legend = "0: needed at once; 1: needed inside a function; dashed: deferred; blue: frozen";
    let boxes = drawings.iter().enumerate().map(|(number, drawing)| cluster(number, drawing, source)).join("");
    format!("digraph dependencies {{\n{STYLE}  label={};\n  labelloc=b;\n{boxes}}}\n", quoted(legend))
}

fn cluster(number: usize, Drawing { name, span, shape }: &Drawing, source: &Source) -> String {
    let cycle: FxHashSet<_> = shape.graph.unsafe_cycle().into_iter().flatten().collect();
    let mut title = vec![name.as_ref().map_or_else(
        || format!("the mixin on line {}", source.position(span.start).0),
        |name| clipped(name, MAX_NAME),
    )];
    title.extend((!cycle.is_empty()).then(|| "unsafe cycle".to_owned()));
    let title = label(&title, "\\n");
    let mut text =
        format!("  subgraph cluster_{number} {{\n    label={title};\n    labelloc=t;\n    color=\"#8c959f\";\n");
    let mut nodes = FxHashMap::default();
    for name in shape.inputs.iter().merge(&shape.outputs).dedup() {
        let style = match (shape.inputs.binary_search(name), shape.outputs.binary_search(name)) {
            (_, Err(_)) => r#", style="rounded,dashed""#,
            (Err(_), _) => r##", fillcolor="#ddf4ff""##,
            _ => "",
        };
        let node = format!("m{number}_{}", nodes.len());
        text += &format!("    {node} [label={}{style}];\n", quoted(name));
        nodes.insert(name.as_str(), node);
    }
    if nodes.is_empty() {
        // Graphviz leaves out a box with nothing in it.
        text += &format!("    m{number} [label=\"no components\", shape=plaintext, style=\"\"];\n");
    }
    for edge in shape.graph.edges() {
        let style = if cycle.contains(&edge) { UNSAFE } else { "" };
        text += &format!("    {} -> {} [label=\" {} \"{style}];\n", nodes[edge.from], nodes[edge.to], edge.degree);
    }
    text + "  }\n"
}
