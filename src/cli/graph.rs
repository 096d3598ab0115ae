//! The `graph` command.

use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use clap::Args;

use super::arguments::ProgramArguments;
use super::status::Status;
use super::{dependencies, export, programs};
use crate::base::{Error, Fault, clipped};
use crate::explore::ViewOptions;
use crate::lang::Checking;
use crate::program::{DrawingOptions, parse_count};
use crate::report::{dot, json};
use crate::terminal;

/// An endless straight run never meets the cap on nodes, so this ends it.
const DEFAULT_STATES: u64 = 100_000;
/// Nodes are read at a glance, so their terms are shorter than those of a trace.
const GLANCE: ViewOptions = ViewOptions { size: 40, ..ViewOptions::BRIEF };

#[derive(Debug, Args)]
pub(super) struct GraphArguments {
    /// Write a .dot file, or through Graphviz an .svg, .png or .pdf [default: DOT on standard output]
    #[arg(long, short = 'o', value_name = "FILE")]
    output: Option<PathBuf>,
    /// Draw every configuration, rather than a straight run as one arrow
    #[arg(long)]
    expand: bool,
    /// Draw at most this many nodes
    #[arg(long, value_name = "N", default_value = "200", value_parser = parse_cap)]
    max_nodes: usize,
    /// Show large terms and tables whole
    #[arg(long)]
    full: bool,
    /// Draw the dependency graph of each named mixin in a .mix program instead
    #[arg(long, conflicts_with_all = ["expand", "max_nodes", "full", "json"])]
    dependencies: bool,
    #[command(flatten)]
    pub program: ProgramArguments,
}

fn parse_cap(text: &str) -> Result<usize, String> {
    match parse_count(text)? {
        0 => Err("a graph has at least one node".to_owned()),
        count => Ok(usize::try_from(count).unwrap_or(usize::MAX)),
    }
}

pub(super) fn graph(arguments: &GraphArguments) -> Result<Status, Error> {
    let settings = &arguments.program.settings;
    let output = arguments.output.as_deref().filter(|path| *path != Path::new("-"));
    let format = output.map(image_format).transpose()?.flatten();
    export::check(output, arguments.program.input.file.as_slice())?;
    let write = |graph: String| match &format {
        Some(format) => render(&graph, format).and_then(|image| export::write(output, || image)),
        None => export::write(output, || graph),
    };
    if arguments.dependencies {
        return dependencies::draw(&arguments.program, |graph| {
            if output.is_none() {
                terminal::print(&graph);
            }
            write(graph)
        });
    }
    let mut program = programs::load(&arguments.program, Checking::Runnable)?;
    program.options.limits.states.get_or_insert(DEFAULT_STATES);
    let view = if arguments.full { ViewOptions::WHOLE } else { GLANCE };
    let options = DrawingOptions { collapse: !arguments.expand, max_nodes: arguments.max_nodes, view };
    let drawn = terminal::watched(|| program.picture(options));
    if settings.json {
        terminal::print_json(&json::graph(&drawn));
    } else if output.is_none() {
        terminal::print(&dot::graph(&drawn));
    }
    drawn.truncation.inspect(|&truncation| terminal::note(&format!("incomplete: {}", dot::describe(truncation))));
    output.map(|_| write(dot::graph(&drawn))).transpose()?;
    Ok(Status::of_search(drawn.truncation.is_none()))
}

/// The format to ask of Graphviz; `None` for DOT itself.
fn image_format(path: &Path) -> Result<Option<String>, Error> {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    match extension.as_str() {
        "dot" | "gv" => Ok(None),
        "svg" | "png" | "pdf" => Ok(Some(extension)),
        _ => Err(Fault::Usage
            .error(format!("the name {} does not say which format to write", path.display()))
            .help("end it in .dot, .svg, .png or .pdf".to_owned())),
    }
}

fn render(graph: &str, format: &str) -> Result<Vec<u8>, Error> {
    let cannot_run = |cause: std::io::Error| match cause.kind() {
        ErrorKind::NotFound => Fault::Usage
            .error(format!("writing .{format} needs Graphviz, and its `dot` command is not on the PATH"))
            .help("install Graphviz (the package is usually `graphviz`), or write DOT with `-o FILE.dot`".to_owned()),
        _ => Fault::Input.error(format!("cannot run Graphviz's `dot`: {cause}")),
    };
    let mut command = Command::new("dot");
    command.arg(format!("-T{format}")).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().map_err(cannot_run)?;
    let input = child.stdin.take();
    let finished = std::thread::scope(|scope| {
        // If `dot` stops reading, its exit status says why.
        scope.spawn(move || input.map(|mut input| input.write_all(graph.as_bytes())));
        child.wait_with_output().map_err(cannot_run)
    })?;
    let complaint = clipped(String::from_utf8_lossy(&finished.stderr).trim(), 500);
    if !finished.status.success() {
        return Err(Fault::Input
            .error(format!("Graphviz's `dot` failed ({}) {complaint}", finished.status).trim_end())
            .help("draw less with --max-nodes, or write DOT with `-o FILE.dot`".to_owned()));
    } else if !complaint.is_empty() {
        terminal::note(&complaint);
    }
    Ok(finished.stdout)
}
