//! Runs side by side, each a list of steps with the configuration after each.

use std::ops::Range;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::base::{Limit, Source, clipped, counted};
use crate::explore::{Kind, Outcome, RuleView, SourceEvent, Trace, View};
use crate::report::place::Line;
use crate::report::plain::{markup, uncoloured};
use crate::report::tokens::{changed, is_unresolved, tokens};
use crate::report::{law, trace};

const OUTCOMES_SHOWN: usize = 40;

const CONTROLS: &str = r#"<div class="controls">
<button data-move="Home">Start</button><button data-move="ArrowLeft">Back</button><button data-move="ArrowRight">Step</button><button data-move="End">End</button>
<span class="hint"><kbd>&larr;</kbd> <kbd>&rarr;</kbd> step, <kbd>Home</kbd> <kbd>End</kbd> jump<span class="several">, <kbd>1</kbd>&ndash;<kbd>9</kbd> move one run alone, <kbd>0</kbd> all</span>. "#;
const CORE_LEGEND: &str = r#"<mark>Marked</mark> text has just changed, <code class="pending">?x</code> is unresolved, <code>[.]</code> is the hole of a context, and &#9656; moves next."#;
const SOURCE_LEGEND: &str = "The <mark>marked</mark> expression is the one that takes the step.";

/// One variant of a program, or one side of a law.
#[derive(Debug, Default)]
pub(crate) struct Column {
    pub title: String,
    /// A few words beside the title.
    pub remark: String,
    pub stands_out: bool,
    /// Its own program, where the columns do not share one.
    pub program: Option<String>,
    pub outcomes: Vec<Outcome>,
    /// What the reader must know to trust the rest, such as a limit that was met.
    pub notes: Vec<String>,
    pub trace: Option<Trace>,
}

pub(super) fn side_by_side(columns: &[Column]) -> String {
    let has_source = columns.iter().flat_map(|column| &column.trace).any(|trace| trace.source.is_some());
    let (legend, columns) = (if has_source { SOURCE_LEGEND } else { CORE_LEGEND }, columns.iter().map(column).join(""));
    format!(
        "<div class=\"stepper\">\n{CONTROLS}{legend}</span>\n</div>\n<div class=\"runs\">\n{columns}</div>\n</div>\n"
    )
}

fn column(column: &Column) -> String {
    let class = if column.stands_out { "remark stands-out" } else { "remark" };
    let mut text = format!(
        "<section class=\"run\">\n<header><h3>{} <span class=\"{class}\">{}</span></h3>\n",
        markup(&column.title),
        markup(&column.remark)
    );
    text.extend(column.program.iter().map(|program| format!("<pre class=\"source\">\n{}</pre>\n", markup(program))));
    if !column.outcomes.is_empty() {
        let more = column.outcomes.len().saturating_sub(OUTCOMES_SHOWN);
        let shown = column.outcomes.iter().take(OUTCOMES_SHOWN).map(|found| outcome(found, 300));
        let shown = shown.chain((more > 0).then(|| format!("and {more} more"))).join(" ");
        text += &format!("<p class=\"outcomes\">Outcomes {shown}</p>\n");
    }
    text.extend(column.notes.iter().map(|note| format!("<p class=\"note\">{}</p>\n", markup(note))));
    text += "</header>\n";
    text.extend(column.trace.iter().map(steps));
    text + "</section>\n"
}

fn outcome(outcome: &Outcome, longest: usize) -> String {
    let class = match outcome.kind {
        Kind::Done => "good",
        Kind::Err | Kind::Wrong | Kind::Trap => "bad",
        Kind::Answer(_) => "answer",
        Kind::Diverge | Kind::Deadlock => "endless",
    };
    format!("<code class=\"outcome {class}\">{}</code>", markup(&clipped(&outcome.to_string(), longest)))
}

fn steps(run: &Trace) -> String {
    let (has_threads, labels) = (trace::has_threads(run), trace::labels(run));
    let mut text = "<div class=\"stage\" aria-live=\"polite\"></div>\n<ol class=\"steps\">\n".to_owned();
    let mut before: Option<Vec<Part>> = None;
    for number in 0..=run.steps.len() {
        let step = number.checked_sub(1).map(|index| &run.steps[index]);
        let (rule, remark) = step.map_or(("start", String::new()), |step| {
            let told = step.event.as_ref().map(|event| event.text.clone());
            (
                labels[number - 1].as_str(),
                clipped(&told.unwrap_or_else(|| law::remark(run.before(number - 1), step)), 160),
            )
        });
        let meaning = step.map_or("", |step| RuleView::text_of(&run.rules, &step.rule, step.kind));
        let mut state = String::new();
        let view = step.map_or(Some(&run.start), |step| step.view.as_ref());
        state.extend((!meaning.is_empty()).then(|| format!("<p class=\"meaning\">{}</p>", with_code(meaning))));
        if let Some(source) = &run.source {
            state = in_source(source, step.and_then(|step| step.event.as_deref()), view);
        } else if let Some(view) = view {
            let now = parts(run.marked.get(number).unwrap_or(view), has_threads);
            let next_thread = run.steps.get(number).map(|next| next.thread);
            state += &configuration(&now, before.as_ref().unwrap_or(&now), next_thread);
            before = Some(now);
        }
        if let Some(ending) = run.ending.as_ref().ok().filter(|_| number == run.steps.len()) {
            state += &format!("<p>{}</p>", outcome(ending, usize::MAX));
        }
        let class = if step.is_some_and(|step| step.is_simplification) { "rule minor" } else { "rule" };
        text += &format!(
            "<li><div class=\"line\"><span class=\"number\">{number}</span> <b class=\"{class}\">{}</b> \
             <code class=\"effect\">{}</code></div><div class=\"state\">{state}</div></li>\n",
            markup(rule),
            markup(&remark)
        );
    }
    let ending = match run.ending {
        Err(Limit::Steps(_)) => {
            format!("incomplete: the run goes on after {}", counted(run.steps.len() as u64, "step"))
        }
        _ => uncoloured(|| trace::ending(run)),
    };
    text + &format!("</ol>\n<p class=\"ending\">{}</p>\n", markup(&ending))
}

/// An event, its line with the expression marked, and the output so far.
fn in_source(source: &Source, event: Option<&SourceEvent>, view: Option<&View>) -> String {
    let sentence = event.map(|event| format!("<p class=\"meaning\">{}</p>", markup(&event.sentence())));
    let line = event.and_then(|event| event.place).map(|place| {
        let Line { number, before, marked, after } = Line::of(source, place);
        let [before, marked, after] = [before, marked, after].map(markup);
        format!("<dt>line {number}</dt><dd>{}<mark>{marked}</mark>{after}</dd>", before.trim_start())
    });
    let output = view.map(|view| &view.output).filter(|output| !output.is_empty());
    let output = output.map(|output| format!("<dt>output</dt><dd>{}</dd>", markup(&trace::recent_output(output))));
    format!("{}<dl>{}</dl>", sentence.unwrap_or_default(), line.into_iter().chain(output).join(""))
}

/// Words in which backticks stand round code.
fn with_code(text: &str) -> String {
    let piece = |(index, piece)| if index % 2 == 1 { format!("<code>{}</code>", markup(piece)) } else { markup(piece) };
    // In a user's rule, a backtick can only be inside a string.
    if text.contains('"') { markup(text) } else { text.split('`').enumerate().map(piece).join("") }
}

/// One line of a configuration.
struct Part {
    name: String,
    /// Tells apart the lines of one table.
    key: String,
    text: String,
    /// The thread whose term this is.
    thread: Option<usize>,
}

fn parts(view: &View, has_threads: bool) -> Vec<Part> {
    let part = |name: &str, text: String| Part { name: name.to_owned(), key: String::new(), text, thread: None };
    let mut parts = vec![part("X", format!("{{{}}}", view.marked_variables().join(", ")))];
    parts.extend((!view.unresolved.is_empty()).then(|| part("unresolved", view.unresolved.join(", "))));
    for table in &view.tables {
        parts.extend((table.omitted > 0).then(|| part(&table.name, format!("... {} more", table.omitted))));
        parts.extend(table.entries.iter().map(|(key, value)| {
            let text = if key.is_empty() { value.clone() } else { format!("{key} = {value}") };
            Part { key: key.clone(), ..part(&table.name, text) }
        }));
    }
    parts.extend((!view.output.is_empty()).then(|| part("output", trace::recent_output(&view.output))));
    for thread in &view.threads {
        let number = if has_threads { format!(" {}", thread.number) } else { String::new() };
        parts.push(Part { thread: Some(thread.number), ..part(&format!("term{number}"), thread.term.clone()) });
        parts.push(part(&format!("context{number}"), thread.context.clone()));
    }
    parts.extend(view.result.iter().map(|result| part("result", result.clone())));
    parts
}

fn configuration(parts: &[Part], before: &[Part], next_thread: Option<usize>) -> String {
    let before: FxHashMap<_, _> = before.iter().map(|old| ((&old.name, &old.key), old.text.as_str())).collect();
    let value = |part: &Part| {
        let old = before.get(&(&part.name, &part.key)).copied().unwrap_or_default();
        format!("<dd>{}</dd>", with_marks(&part.text, old))
    };
    let row = |lines: &[Part]| {
        let class = match lines[0].thread {
            thread @ Some(_) if thread == next_thread => " class=\"next\"",
            None if lines[0].name == "unresolved" => " class=\"unresolved\"",
            _ => "",
        };
        format!("<dt{class}>{}</dt>{}", markup(&lines[0].name), lines.iter().map(value).join(""))
    };
    format!("<dl>{}</dl>", parts.chunk_by(|one, next| one.name == next.name).map(row).join(""))
}

/// `new`, with its unresolved variables and what has changed since `old` picked out.
fn with_marks(new: &str, old: &str) -> String {
    let (new, old) = (tokens(new).collect_vec(), tokens(old).collect_vec());
    let token = |token: &&str| match is_unresolved(token) {
        true => format!("<span class=\"pending\">{}</span>", markup(token)),
        false => markup(token),
    };
    let Range { start, end } = changed(&new, &old);
    let [head, change, tail] = [&new[..start], &new[start..end], &new[end..]].map(|it| it.iter().map(token).join(""));
    if change.is_empty() { head + &tail } else { format!("{head}<mark>{change}</mark>{tail}") }
}
