//! Runs side by side, each a list of steps with the configuration after each.

use itertools::Itertools;

use crate::base::{Limit, clipped, counted};
use crate::explore::{Kind, Outcome, Trace, View};
use crate::report::plain::{markup, uncoloured};
use crate::report::{law, trace};

const OUTCOMES_SHOWN: usize = 40;

const CONTROLS: &str = r#"<div class="controls">
<button data-move="Home">Start</button><button data-move="ArrowLeft">Back</button><button data-move="ArrowRight">Step</button><button data-move="End">End</button>
<span class="hint"><kbd>&larr;</kbd> <kbd>&rarr;</kbd> step, <kbd>Home</kbd> <kbd>End</kbd> jump<span class="several">, <kbd>1</kbd>&ndash;<kbd>9</kbd> move one run alone, <kbd>0</kbd> all</span>. <mark>Marked</mark> text has just changed, and &#9656; moves next.</span>
</div>
"#;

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
    let columns = columns.iter().map(column).join("");
    format!("<div class=\"stepper\">\n{CONTROLS}<div class=\"runs\">\n{columns}</div>\n</div>\n")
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
    let mut before = parts(&run.start, has_threads);
    for number in 0..=run.steps.len() {
        let step = number.checked_sub(1).map(|index| &run.steps[index]);
        let (rule, remark) = step.map_or(("start", String::new()), |step| {
            (labels[number - 1].as_str(), clipped(&law::remark(run.before(number - 1), step), 160))
        });
        let mut state = String::new();
        if let Some(view) = step.map_or(Some(&run.start), |step| step.view.as_ref()) {
            let now = parts(view, has_threads);
            state = configuration(&now, &before, run.steps.get(number).map(|next| next.thread));
            before = now;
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

/// One line of a configuration.
struct Part {
    name: String,
    text: String,
    /// The thread whose term this is.
    thread: Option<usize>,
}

fn parts(view: &View, has_threads: bool) -> Vec<Part> {
    let part = |name: &str, text: String| Part { name: name.to_owned(), text, thread: None };
    let mut parts = vec![part("X", format!("{{{}}}", view.variables.join(", ")))];
    parts.extend((!view.unresolved.is_empty()).then(|| part("unresolved", view.unresolved.join(", "))));
    parts.extend(view.tables.iter().map(|table| part(&table.name, trace::table(table))));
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
    let row = |part: &Part| {
        let old = before.iter().find(|old| old.name == part.name).map_or("", |old| &old.text);
        let class = match part.thread {
            Some(_) if part.thread == next_thread => " class=\"next\"",
            None if part.name == "unresolved" => " class=\"unresolved\"",
            _ => "",
        };
        format!("<dt{class}>{}</dt><dd>{}</dd>", markup(&part.name), with_change_marked(&part.text, old))
    };
    format!("<dl>{}</dl>", parts.iter().map(row).join(""))
}

/// `new`, with a mark on the words between the beginning and the end that it shares with `old`.
fn with_change_marked(new: &str, old: &str) -> String {
    let (new, old) = (words(new), words(old));
    let start = new.iter().zip(&old).take_while(|(new, old)| new == old).count();
    let shared = new[start..].iter().rev().zip(old[start..].iter().rev()).take_while(|(new, old)| new == old).count();
    let end = new.len() - shared;
    let [head, change, tail] = [&new[..start], &new[start..end], &new[end..]].map(|words| markup(&words.concat()));
    if change.is_empty() { head + &tail } else { format!("{head}<mark>{change}</mark>{tail}") }
}

/// Each name or number, and each other character.
fn words(text: &str) -> Vec<&str> {
    let is_inside = |(_, c): (usize, char)| c.is_alphanumeric() || matches!(c, '_' | '\'');
    let breaks = text.char_indices().tuple_windows().filter(|&(one, next)| !(is_inside(one) && is_inside(next)));
    let places = std::iter::once(0).chain(breaks.map(|(_, (place, _))| place)).chain([text.len()]);
    places.tuple_windows().map(|(start, end)| &text[start..end]).collect()
}
