//! The table of a program's outcomes under each variant, and where the variants part.

use itertools::Itertools;

use super::outcomes;
use super::style::Stylize;
use crate::base::{Error, clipped, grouped, quoted};
use crate::engine::Recursion;
use crate::explore::{Role, SourceEvent};
use crate::lang::ml::Polymorphism;
use crate::program::{Comparison, DifferingStep, Event, FirstDifference, MOST_SILENT_STEPS, Row};

pub(crate) fn text(comparison: &Comparison) -> String {
    let body = if comparison.has_variants() { table(comparison) } else { only(&comparison.rows[comparison.reference]) };
    body + &comparison.note().map(|note| format!("{note}\n")).unwrap_or_default()
}

/// The outcomes of a program that has no variants.
fn only(row: &Row) -> String {
    let incomplete = row.limit().map(|limit| format!("{}: {}\n", "incomplete".yellow(), limit.describe()));
    format!("{}\n{}", outcomes::set(row.outcomes()), incomplete.unwrap_or_default())
}

fn table(comparison: &Comparison) -> String {
    let (reference, blocks) = (&comparison.rows[comparison.reference], comparison.blocks());
    let headings: &[&str] = match (reference.polymorphism, reference.segmentation) {
        (Some(_), _) => &["recursion", "polymorphism", "steps"],
        (_, Some(_)) => &["mdo"],
        _ => &["recursion"],
    };
    let cells = blocks.iter().map(|block| cells(block)).collect_vec();
    let width = |column: usize| cells.iter().map(|row| row[column].len()).fold(headings[column].len(), usize::max);
    let pad = |column: usize, cell: &str| format!("{cell:0$}", width(column));
    let heading = headings.iter().enumerate().map(|(column, heading)| pad(column, heading)).join("  ");
    let mut text = format!("  {}\n", format!("{heading}  outcomes").dimmed());
    for (block, cells) in blocks.iter().zip(&cells) {
        let row = block[0][0];
        let mark = match row.differs_from(reference) {
            Some(true) => "*".yellow().bold(),
            None if !matches!(block.concat()[..], [only] if std::ptr::eq(only, reference)) => "?".yellow(),
            _ => " ".normal(),
        };
        let cells = (0..headings.len()).map(|column| pad(column, &cells[column])).collect_vec();
        let (names, steps) = cells.split_at(cells.len().min(2));
        let steps = steps.iter().map(|steps| format!("  {steps}")).join("");
        let found = row
            .result
            .as_ref()
            .map_or_else(|error| refusal(error).red().to_string(), |_| outcomes::set(row.outcomes()));
        text += &format!("{mark} {}{steps}  {found}\n", names.join("  ").bold());
        let indent = heading.len() + 4;
        let remarks =
            row.exploration().filter(|_| row.segmentation.is_some()).into_iter().flat_map(|found| &found.remarks);
        text.extend(remarks.map(|remark| format!("{:indent$}{}\n", "", remark.dimmed())));
        text.extend(
            row.limit().map(|limit| format!("{:indent$}{}: {}\n", "", "incomplete".yellow(), limit.describe())),
        );
    }
    let differing = blocks.iter().filter(|block| block[0][0].differs_from(reference) == Some(true)).collect_vec();
    text += &match (differing.is_empty(), comparison.is_complete()) {
        (true, true) => "all variants agree\n".to_owned(),
        (true, false) => "no difference was found, but not every search was complete\n".to_owned(),
        _ if reference.polymorphism.is_some() => format!("* differs from {}\n", reference.label()),
        _ => format!(
            "* differs from {}: {}\n",
            reference.label(),
            differing.iter().map(|block| block[0][0].label()).join(", ")
        ),
    };
    text + &blocks.iter().filter_map(|block| explanation(comparison, comparison.representative(block))).join("")
}

/// The meanings of recursion in a block, its kinds of polymorphism, and the steps of each.
pub(crate) fn cells(block: &[Vec<&Row>]) -> [String; 3] {
    let once_if_equal = |items: Vec<String>, between: &str| match items.iter().all_equal() {
        true => items[0].clone(),
        false => items.join(between),
    };
    let steps = |row: &&Row| row.exploration().map_or("-".to_owned(), |found| grouped(found.steps));
    [
        block[0].iter().map(|row| row.name()).join(", "),
        block.iter().filter_map(|group| group[0].polymorphism).map(|kind| kind.name()).join(", "),
        once_if_equal(
            block.iter().map(|group| once_if_equal(group.iter().map(steps).collect(), ", ")).collect(),
            " / ",
        ),
    ]
}

fn refusal(error: &Error) -> &'static str {
    if error.kind() == "type error" { "ill-typed" } else { "refused" }
}

/// Why a row has no run, or where its run parts from the baseline's.
pub(crate) fn explanation(comparison: &Comparison, row: &Row) -> Option<String> {
    let baseline = &comparison.rows[comparison.baseline];
    if let Err(error) = &row.result {
        let place =
            error.location().map(|(_, line, column)| format!(" at line {line}, column {column}")).unwrap_or_default();
        let kind = row.polymorphism.map_or(row.name(), |kind| kind.name());
        return Some(format!("{} under {kind}{place}: {}\n", refusal(error), clipped(error.message(), 300)));
    }
    row.differs_from(baseline).filter(|&differs| differs)?;
    let labels = [baseline.label(), row.label()];
    let Some(difference) = &row.first_difference else {
        return Some(format!("where {} parts from {} was not found within the limits\n", labels[1], labels[0]));
    };
    let width = labels[0].len().max(labels[1].len());
    let lines = labels
        .iter()
        .zip(&difference.0)
        .map(|(label, differing)| format!("  {label:width$}  step {}: {}\n", differing.step, describe_step(differing)));
    let reason = reason([baseline, row], difference).map(|reason| format!("  {reason}\n"));
    Some(format!("{} first parts from {} here:\n{}", labels[1], labels[0], lines.chain(reason).collect::<String>()))
}

/// Why two runs part, where their events show it.
pub(crate) fn reason(rows: [&Row; 2], FirstDifference(steps): &FirstDifference) -> Option<String> {
    let events = steps
        .each_ref()
        .map(|step| if let Event::Source(event, line) = &step.event { Some((&**event, *line)) } else { None });
    let (labels, variants) = (rows.map(Row::label), rows.map(Row::recursion));
    let is_early =
        |event: &SourceEvent| event.role == Role::Read && event.values.is_empty() && !event.subject.is_empty();
    let early = events.iter().flatten().find(|(event, _)| is_early(event)).map(|(event, _)| &event.subject);
    if rows[1].internal_definitions.is_some() {
        return Some("as `letrec`, the definitions of a body get their values together, so none can use another's; as `letrec*` they get them in order".to_owned());
    } else if rows[0].polymorphism != rows[1].polymorphism
        && rows.iter().any(|row| row.polymorphism == Some(Polymorphism::ByName))
    {
        return Some("by name, a polymorphic definition is run at each use, and not where it stands".to_owned());
    } else if variants.contains(&Recursion::Unfold) && variants[0] != variants[1] && events.iter().any(Option::is_some)
    {
        return Some("under unfold, each read of a recursive variable runs its whole definition again".to_owned());
    } else if let Some(name) = early.filter(|_| variants.contains(&Recursion::Lazy)) {
        return Some(format!(
            "`{name}` is read before its definition has finished; lazy allows that until the value is used"
        ));
    }
    let [(first, line), (second, _)] = [events[0]?, events[1]?];
    let (name, line) = (&first.subject, line?);
    (first.role == Role::Read && first.place == second.place && early.is_none()).then_some(())?;
    let fact = format!(
        "the read of `{name}` on line {line} gives {} under {} and {} under {}",
        first.values, labels[0], second.values, labels[1]
    );
    let other = variants.into_iter().find(|&variant| matches!(variant, Recursion::Mfix | Recursion::Lazy));
    let Some(other) = other.filter(|_| variants.contains(&Recursion::Letrec)) else { return Some(fact) };
    Some(format!(
        "{fact},\n  because a definition has returned more than once. letrec has one location for its variable, which each\n  \
         return overwrites; {} substitutes the first value, for good, in all that had been made by then",
        other.name()
    ))
}

/// What a variant does where it parts from another.
pub(crate) fn describe_step(differing: &DifferingStep) -> String {
    let thread = differing.thread.map(|thread| format!("thread {thread} ")).unwrap_or_default();
    match &differing.event {
        Event::Rule { printed, .. } if !printed.is_empty() => {
            format!("{thread}prints {}", quoted(&clipped(printed, 60)))
        }
        Event::Rule { rule, term, .. } => format!("{thread}takes {rule} on `{}`", clipped(term, 80)),
        Event::Source(event, Some(line)) => format!("{thread}{} (line {line})", event.sentence()),
        Event::Source(event, None) => format!("{thread}{}", event.sentence()),
        Event::End(outcome) => format!("{thread}ends the run in {}", clipped(&outcome.headline(), 80)),
        Event::Blocked => "is blocked".to_owned(),
        Event::Silent => format!("begins at least {} steps with no effect", grouped(MOST_SILENT_STEPS as u64)),
    }
}
