//! A reduction graph in Graphviz's DOT language.

use itertools::Itertools;

use super::plain::{markup, visible};
use super::trace;
use crate::base::{clipped, counted};
use crate::explore::{Kind, View};
use crate::program::{Arrow, ArrowStep, DrawnGraph, Truncation, Vertex};

const NODE_COLUMNS: usize = 52;
const ARROW_COLUMNS: usize = 22;
/// An arrow with more steps than this names only its first and last few.
const STEPS_NAMED: usize = 12;
/// Graphviz refuses a quoted string of more than 16 KB, so a label of more lines than this is a sum of strings.
const LINES_PER_STRING: usize = 32;
const CYCLE: &str = "#b45309";

pub(super) const STYLE: &str = r##"  graph [bgcolor="white", pad=0.2, nodesep=0.35, ranksep=0.3, fontname="Helvetica", fontsize=11, labelloc=t];
  node [shape=box, style="rounded,filled", color="#8c959f", fillcolor="#f6f8fa", fontcolor="#1f2328", fontname="Courier", fontsize=11, margin="0.14,0.07", height=0.3];
  edge [color="#57606a", fontcolor="#0550ae", fontname="Helvetica", fontsize=10, arrowsize=0.7];
"##;

/// Why the picture is not the whole graph, and what to do about it.
pub(crate) fn describe(truncation: Truncation) -> String {
    match truncation {
        Truncation::Nodes(most) => {
            format!("stopped at the limit of {}; raise it with --max-nodes", counted(most as u64, "node"))
        }
        Truncation::Search(limit) => limit.describe(),
    }
}

pub(crate) fn graph(drawn: &DrawnGraph) -> String {
    let is_threaded = |node: &Vertex| matches!(node, Vertex::Configuration { view, .. } if view.threads.iter().any(|thread| thread.number > 1));
    let has_threads = drawn.nodes.iter().any(is_threaded)
        || drawn.arrows.iter().flat_map(|arrow| &arrow.steps).any(|step| step.thread > 1);
    let mut text = format!("digraph mfix {{\n{STYLE}");
    text += &format!("  label={};\n", legend(drawn));
    for (number, node) in drawn.nodes.iter().enumerate() {
        let attributes = match node {
            Vertex::Configuration { view, is_explored } => {
                let start = if number == 0 { r##", penwidth=2, color="#1f2328""## } else { "" };
                let open = if *is_explored { "" } else { r#", style="rounded,dashed""# };
                format!("label={}{start}{open}", label(&configuration(view, has_threads), "\\l"))
            }
            Vertex::Outcome(outcome) => {
                let (line, fill) = colours(&outcome.kind);
                let name = label(&wrapped(&outcome.to_string(), NODE_COLUMNS), "\\n");
                format!(r#"label={name}, color="{line}", fillcolor="{fill}", penwidth=2, fontname="Courier-Bold""#)
            }
        };
        text += &format!("  n{number} [{attributes}];\n");
    }
    for arrow in &drawn.arrows {
        let cycle = if arrow.is_on_cycle { format!(r#", color="{CYCLE}", penwidth=2"#) } else { String::new() };
        let name = label(&rules(arrow, has_threads), "\\l");
        text += &format!("  n{} -> n{} [label={name}{cycle}];\n", arrow.from, arrow.to);
    }
    text + "}\n"
}

/// The graph's caption: whether it is whole, and a key to just those looks that it has.
fn legend(drawn: &DrawnGraph) -> String {
    let outcomes = drawn.nodes.iter().filter_map(|node| match node {
        Vertex::Outcome(outcome) => Some(&outcome.kind),
        Vertex::Configuration { .. } => None,
    });
    let swatch = |(line, fill): (&str, &str), border: u8, words: &str| {
        format!(r#"<td border="{border}" color="{line}" bgcolor="{fill}">{words}</td>"#)
    };
    let mut swatches =
        vec![swatch(("#1f2328", "#f6f8fa"), 2, "start"), swatch(("#8c959f", "#f6f8fa"), 1, "(term, context)")];
    swatches.extend(outcomes.map(|kind| swatch(colours(kind), 2, meaning(kind))).unique());
    let mut lines = vec!["arrows name their rules; @2 is thread 2; [.] is the hole of a context".to_owned()];
    if let Some(truncation) = drawn.truncation {
        lines.push(format!("<b>incomplete: {}</b>", markup(&describe(truncation))));
        lines.push("dashed nodes were not explored".to_owned());
    }
    if drawn.arrows.iter().any(|arrow| arrow.is_on_cycle) {
        lines.push(format!(r#"<font color="{CYCLE}">diverge: the thick orange arrows lie on a cycle</font>"#));
    }
    let rows = lines.iter().map(|line| format!("\n    <tr><td colspan=\"{}\">{line}</td></tr>", swatches.len()));
    format!("<<table border=\"0\" cellspacing=\"4\">\n    <tr>{}</tr>{}</table>>", swatches.concat(), rows.format(""))
}

/// What the colour of an outcome says.
fn meaning(kind: &Kind) -> &'static str {
    match kind {
        Kind::Done => "finishes",
        Kind::Err | Kind::Wrong | Kind::Trap => "goes wrong",
        Kind::Answer(_) => "an effect's answer",
        Kind::Diverge | Kind::Deadlock => "never ends",
    }
}

/// An outcome's border and fill.
fn colours(kind: &Kind) -> (&'static str, &'static str) {
    match kind {
        Kind::Done => ("#1a7f37", "#dafbe1"),
        Kind::Err | Kind::Wrong | Kind::Trap => ("#cf222e", "#ffebe9"),
        Kind::Answer(_) => ("#8250df", "#fbefff"),
        Kind::Diverge | Kind::Deadlock => (CYCLE, "#fff1d6"),
    }
}

fn configuration(view: &View, has_threads: bool) -> Vec<String> {
    let mut parts = Vec::new();
    parts.extend((!view.unresolved.is_empty()).then(|| format!("unresolved: {}", view.unresolved.join(", "))));
    let tables = view.tables.iter().filter(|table| !table.entries.is_empty());
    parts.extend(tables.map(|table| format!("{}: {}", table.name, trace::table(table))));
    parts.extend((!view.output.is_empty()).then(|| format!("output: {}", trace::recent_output(&view.output))));
    for thread in &view.threads {
        let number = if has_threads { format!("{}: ", thread.number) } else { String::new() };
        parts.push(format!("{number}({}, {})", thread.term, thread.context));
    }
    parts.extend(view.result.iter().map(|result| format!("result: {result}")));
    parts.iter().flat_map(|part| wrapped(part, NODE_COLUMNS)).collect()
}

/// The lines that name an arrow's steps.
fn rules(arrow: &Arrow, has_threads: bool) -> Vec<String> {
    let name = |step: &ArrowStep| clipped(&trace::label(&step.rule, step.kind, step.thread, has_threads), 60);
    let names: Vec<String> = match arrow.steps.len() {
        0 => vec!["blocked".to_owned()],
        1..=STEPS_NAMED => arrow.steps.iter().map(name).collect(),
        count => {
            let gap = format!("... {} ...", counted(count as u64 - 8, "step"));
            arrow.steps[..4].iter().map(name).chain([gap]).chain(arrow.steps[count - 4..].iter().map(name)).collect()
        }
    };
    let fill = |line: String, next: String| match line.len() + next.len() < ARROW_COLUMNS {
        true => Ok(format!("{line}, {next}")),
        false => Err((line + ",", next)),
    };
    // The spaces keep the text off the arrow.
    names.into_iter().coalesce(fill).map(|line| format!("  {line} ")).collect()
}

/// `text` broken at spaces, or else anywhere, with its later lines indented.
fn wrapped(text: &str, columns: usize) -> Vec<String> {
    let text = visible(text).replace(['\n', '\t'], " ");
    let (mut lines, mut rest, mut indent) = (Vec::new(), text.as_str(), "");
    while let Some((most, _)) = rest.char_indices().nth(columns - indent.len()) {
        let end = rest[..most].rfind(' ').filter(|&space| space > most / 2).map_or(most, |space| space + 1);
        lines.push(format!("{indent}{}", &rest[..end]));
        (rest, indent) = (&rest[end..], "   ");
    }
    lines.push(format!("{indent}{rest}"));
    lines
}

/// A quoted label, with `ending` after each line. Graphviz reads entities such as `&lt;` even in plain labels.
pub(super) fn label(lines: &[String], ending: &str) -> String {
    let escaped =
        |line: &String| visible(line).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;") + ending;
    let strings = lines.chunks(LINES_PER_STRING).map(|lines| lines.iter().map(escaped).join(""));
    format!("\"{}\"", strings.format("\" + \""))
}
