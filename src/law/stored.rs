//! Stored counterexamples, for what the search cannot reach yet or was given too few tests to.
//!
//! They are the `counterexample` keys of a scenario file, as `--save` writes them. Nothing in one is believed: it is
//! put around the law in hand, whatever law it was saved for, and counts only if the two programs then differ.

use std::sync::OnceLock;

use itertools::Itertools;

use super::counterexample::HOLE;
use super::{Counterexample, Law};
use crate::base::yaml::{Document, Node, Value};
use crate::base::{Error, Fault, Limits, Parse, Source};
use crate::program::StoredCounterexample;
use crate::syntax::Parser;

const SHIPPED: &str = include_str!("../../scenarios/laws/counterexamples.yaml");
/// A law may meet its variables in another order than the one that was saved. Up to this many, all orders are tried.
const MOST_PERMUTED: usize = 3;

/// The value of a scenario's key `counterexample`.
pub(crate) fn read_stored(document: &Document, node: &Node) -> Result<StoredCounterexample, Error> {
    let fields = document.fields(node, "a counterexample", &["instance", "context"])?;
    let term = |(_, term): &(Node, Node)| document.text(term, "a term").map(str::to_owned);
    let (terms, context) = (fields.entries("instance")?.iter().map(term).try_collect()?, fields.require("context")?);
    match document.text(context, "`context`")? {
        text if text.contains(HOLE) => Ok(StoredCounterexample { terms, context: text.to_owned() }),
        _ => Err(document.error(context, format!("a context has `{HOLE}` where the law goes"))),
    }
}

/// The counterexamples in a scenario file.
pub(crate) fn read_stored_file(source: &Source) -> Result<Vec<StoredCounterexample>, Error> {
    let document = Document::parse(source, Fault::Scenario)?;
    let scenarios = document.fields(&document.root, "a scenario file", &["scenarios"])?.require("scenarios")?;
    let entries = document.list(scenarios, "`scenarios`")?.iter().flat_map(|scenario| match &scenario.value {
        Value::Map(entries) => entries.as_slice(),
        _ => &[],
    });
    let stored = entries.filter(|(key, _)| key.text() == Some("counterexample"));
    stored.map(|(_, node)| read_stored(&document, node)).try_collect()
}

/// The first stored counterexample that refutes `law`.
pub(super) fn find(law: &Law) -> Option<Counterexample> {
    static PARSED: OnceLock<Vec<StoredCounterexample>> = OnceLock::new();
    let shipped = PARSED.get_or_init(|| read_stored_file(&Source::new("<stored>", SHIPPED)).unwrap_or_default());
    // They are quick to run, and after Ctrl-C the verdict must still not be one that is known to be false.
    let mut patient = law.clone();
    patient.options.monitor = None;
    let count = law.variables.len();
    let mut fitting = law.options.stored.iter().chain(shipped).filter(|stored| stored.terms.len() == count);
    let found = fitting.find_map(|StoredCounterexample { terms, context }| {
        let mut orders =
            terms.iter().cloned().permutations(count).take(if count <= MOST_PERMUTED { usize::MAX } else { 1 });
        leaves_constants_free(law, context)?;
        orders.find_map(|terms| {
            Counterexample::confirm(&patient, context.clone(), terms, Limits { states: 0, ..Limits::of_steps(0) })
        })
    });
    found.map(|found| Counterexample { is_stored: true, ..found })
}

/// `None` if a binder of the context would capture a definition or an operation that the law mentions.
fn leaves_constants_free(law: &Law, context: &str) -> Option<()> {
    let free = |text: &str| {
        let term = Parser::new(text, &law.calculus.scope.infix).and_then(|parser| parser.whole(Parser::term)).ok()?;
        let is_constant = |name: &&str| law.variables.iter().all(|(variable, _)| variable != name);
        Some(term.free_variables().into_iter().map(|(name, _)| name).filter(is_constant).count())
    };
    let sides = format!("(({}), ({}))", law.sides[0], law.sides[1]);
    let expected = free(context)? + context.matches(HOLE).count() * free(&sides)?;
    (free(&context.replace(HOLE, &sides))? == expected).then_some(())
}
