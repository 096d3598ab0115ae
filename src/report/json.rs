//! Every result as JSON. Scripts depend on these keys: add to them, and never change one.

use serde_json::{Map, Value, json};

use crate::base::{Error, Limit, Source};
use crate::explore::{Exploration, Outcome, Trace, TraceStep, View};
use crate::law::monad::{Finding, Witness};
use crate::law::{Counterexample, Judgement, Law, LawTable, Refutation, Side};
use crate::program::{Comparison, DifferingStep, DrawnGraph, Options, Program, Row, Truncation, Vertex};
use crate::prover::Attempt;
use crate::scenario::{Checked, Failure, Verdict};

pub(crate) fn outcome(outcome: &Outcome) -> Value {
    json!({"kind": outcome.kind(), "value": outcome.value(), "output": outcome.output()})
}

pub(crate) fn outcomes(outcomes: &[Outcome]) -> Value {
    outcomes.iter().map(outcome).collect()
}

fn limit(limit: Option<Limit>) -> Value {
    json!(limit.map(|limit| limit.option().unwrap_or("interrupt")))
}

/// The keys of two objects together.
fn merged(mut first: Value, second: Value) -> Value {
    if let (Value::Object(first), Value::Object(second)) = (&mut first, second) {
        first.extend(second);
    }
    first
}

pub(crate) fn exploration(found: &Exploration) -> Value {
    json!({
        "complete": found.is_complete(),
        "states": found.states,
        "steps": found.steps,
        "limit": limit(found.limit),
        "outcomes": outcomes(&found.outcomes),
        "remarks": found.remarks,
    })
}

pub(crate) fn types(program: &Program) -> Value {
    let definitions: Map<String, Value> =
        program.elaborated.definitions.iter().map(|(name, ty)| (name.clone(), json!(ty))).collect();
    json!({"type": program.inferred_type(), "definitions": definitions})
}

fn view(view: &View) -> Value {
    let entries = |entries: &[(String, String)]| {
        entries.iter().map(|(key, value)| (key.clone(), json!(value))).collect::<Value>()
    };
    let threads = view
        .threads
        .iter()
        .map(|thread| json!({"thread": thread.number, "term": thread.term, "context": thread.context}));
    json!({
        "variables": view.variables,
        "unresolved": view.unresolved,
        "tables": view.tables.iter().map(|table| (table.name.clone(), entries(&table.entries))).collect::<Value>(),
        "threads": threads.collect::<Value>(),
        "result": view.result,
        "output": view.output,
    })
}

/// `told` is a run to the same outcome in the source view, if the program has one.
pub(crate) fn trace_with_events(run: &Trace, told: Option<&Trace>) -> Value {
    let event = |(step, source): (&TraceStep, &Source)| {
        let event = step.event.as_ref()?;
        let (line, column) = event.place.map(|place| source.position(place.start)).unzip();
        let (role, rule) = (event.role.name(), event.paper_rule);
        Some(
            json!({"event": role, "text": event.text, "rule": rule, "thread": step.thread, "line": line, "column": column}),
        )
    };
    let events = told.and_then(|told| {
        Some(told.steps.iter().zip(std::iter::repeat(told.source.as_ref()?)).filter_map(event).collect::<Value>())
    });
    merged(trace(run), json!({"events": events}))
}

pub(crate) fn trace(trace: &Trace) -> Value {
    let steps = trace.steps.iter().map(|step| {
        let configuration = step.view.as_ref().map(view);
        json!({"rule": step.rule, "thread": step.thread, "simplification": step.is_simplification, "configuration": configuration})
    });
    json!({
        "complete": trace.ending.is_ok(),
        "limit": limit(trace.ending.as_ref().err().copied()),
        "start": view(&trace.start),
        "steps": steps.collect::<Value>(),
        "outcome": trace.ending.as_ref().ok().map(outcome),
        "shortest": trace.is_shortest,
        "repeats": trace.repeats,
        "remarks": trace.remarks,
    })
}

/// In place of a trace, when the search for one found none.
pub(crate) fn no_trace(stopped: Option<Limit>) -> Value {
    json!({"complete": stopped.is_none(), "limit": limit(stopped), "start": null, "steps": [], "outcome": null, "shortest": null, "repeats": null, "remarks": [], "events": null})
}

pub(crate) fn graph(drawn: &DrawnGraph) -> Value {
    let nodes = drawn.nodes.iter().enumerate().map(|(id, node)| match node {
        Vertex::Configuration { view: shown, is_explored } => {
            json!({"id": id, "configuration": view(shown), "outcome": null, "explored": is_explored})
        }
        Vertex::Outcome(end) => json!({"id": id, "configuration": null, "outcome": outcome(end), "explored": true}),
    });
    let edges = drawn.arrows.iter().map(|arrow| {
        let steps: Value = arrow.steps.iter().map(|step| json!({"rule": step.rule, "thread": step.thread})).collect();
        json!({"from": arrow.from, "to": arrow.to, "steps": steps, "cycle": arrow.is_on_cycle})
    });
    let truncation = drawn.truncation.map(|truncation| match truncation {
        Truncation::Nodes(_) => json!("max-nodes"),
        Truncation::Search(stopped) => limit(Some(stopped)),
    });
    json!({
        "complete": truncation.is_none(),
        "limit": truncation,
        "states": drawn.states,
        "nodes": nodes.collect::<Value>(),
        "edges": edges.collect::<Value>(),
    })
}

/// `comparison` is explained in the core view, and `told` is the same in the source view, if the program has one.
pub(crate) fn comparison(comparison: &Comparison, told: Option<&Comparison>) -> Value {
    let (reference, baseline) = (&comparison.rows[comparison.reference], &comparison.rows[comparison.baseline]);
    let polymorphism = |row: &Row| row.polymorphism.map(|kind| kind.name());
    let differing = |row: &Row, differing: &DifferingStep| json!({"recursion": row.recursion_name(), "polymorphism": polymorphism(row), "step": differing.step, "does": super::compare::describe_step(differing)});
    let parting = |row: &Row| {
        row.first_difference.as_ref().map(|steps| [differing(baseline, &steps.0[0]), differing(row, &steps.0[1])])
    };
    let row = |row: &Row, told: Option<&Row>| {
        let variant = json!({"recursion": row.recursion_name(), "polymorphism": polymorphism(row), "mdo": row.segmentation.map(|it| it.name()), "differs": row.differs_from(reference)});
        let reason = told.and_then(|told| super::compare::reason([baseline, told], told.first_difference.as_ref()?));
        let remarks = json!({
            "error": row.result.as_ref().err().map(error),
            "parting": parting(row),
            "source_parting": told.and_then(parting),
            "reason": reason.map(|reason| reason.replace("\n  ", " ")),
        });
        merged(merged(variant, exploration(row.exploration().unwrap_or(&Exploration::empty()))), remarks)
    };
    let rows = comparison.rows.iter().enumerate().map(|(index, own)| row(own, told.map(|told| &told.rows[index])));
    let other_definitions = comparison.other_definitions.as_ref().map(|own| {
        let meaning = json!({"internal_definitions": own.internal_definitions.map(|meaning| meaning.name())});
        merged(meaning, row(own, told.and_then(|told| told.other_definitions.as_ref())))
    });
    json!({
        "complete": comparison.is_complete(),
        "reference": reference.recursion_name(),
        "reference_polymorphism": polymorphism(reference),
        "variants": rows.collect::<Value>(),
        "other_definitions": other_definitions,
        "note": comparison.note(),
    })
}

fn pairs(pairs: &[(String, String)]) -> Map<String, Value> {
    pairs.iter().map(|(name, text)| (name.clone(), json!(text))).collect()
}

/// What the search did, whether or not there was one.
fn search(law: &Law, result: Option<&Refutation>) -> Value {
    json!({
        "seed": law.options.seed,
        "tests": result.map_or(0, Refutation::tests),
        "inconclusive": result.map_or(0, Refutation::inconclusive),
        "never_fired": result.map_or(&[][..], |result| &result.unfired),
        "limit": limit(result.and_then(|result| result.stopped)),
    })
}

/// The verdict is that of the search alone.
pub(crate) fn refutation(law: &Law, judgement: &Judgement) -> Value {
    let side = |side: &Side| json!({"program": side.program, "outcomes": outcomes(&side.outcomes)});
    let counterexample = judgement.counterexample().map(|found| {
        json!({
            "instance": pairs(&found.instance),
            "context": found.context,
            "left": side(found.left()),
            "right": side(found.right()),
            "source": source(found),
        })
    });
    let statement = json!({
        "law": law.title(),
        "equation": law.equation(),
        "variables": pairs(&law.variables),
        "effects": law.effect_names(),
        "recursion": law.variants[0].name(),
        "bottoms": law.options.bottoms.name(),
        "verdict": if judgement.is_untested() { "untested" } else { judgement.search().map_or("unrefuted", Refutation::verdict) },
    });
    merged(merged(statement, search(law, judgement.search())), json!({"counterexample": counterexample}))
}

/// The proof, or else the play that the prover lost.
fn attempt(judgement: &Judgement) -> Value {
    let game = |attempt: &Attempt| {
        let positions = attempt.positions.iter().zip(1..).map(|(position, number)| {
            let items =
                position.rows.iter().map(|[label, left, right]| json!({"item": label, "left": left, "right": right}));
            let moves = position
                .moves
                .iter()
                .map(|shown| json!({"opponent": shown.opponent, "player": shown.player, "next": shown.next}));
            json!({"number": number, "items": items.collect::<Value>(), "moves": moves.collect::<Value>()})
        });
        json!({"positions": positions.collect::<Value>(), "facts": attempt.facts})
    };
    let shown = |is_proof: bool| judgement.attempt.as_ref().filter(|attempt| attempt.is_proved() == is_proof).map(game);
    json!({"reason": judgement.reason(), "positions": judgement.positions(), "proof": shown(true), "play": shown(false)})
}

pub(crate) fn judgement(law: &Law, judgement: &Judgement) -> Value {
    merged(merged(refutation(law, judgement), json!({"verdict": judgement.verdict()})), attempt(judgement))
}

fn source(found: &Counterexample) -> &'static str {
    if found.is_stored { "stored" } else { "search" }
}

pub(crate) fn separation(law: &Law, judgement: &Judgement) -> Value {
    let by_variant = |found: &Counterexample| {
        let sides = law.side_names().into_iter().zip(&found.sides);
        sides.map(|(name, side)| (name.to_owned(), outcomes(&side.outcomes))).collect::<Map<String, Value>>()
    };
    let found = judgement.counterexample();
    let verdict = json!({
        "program": found.map(|found| found.left().program()),
        "outcomes": found.map(by_variant),
        "proved": judgement.is_proved(),
        "source": found.map(source),
        "effects": law.effect_names(),
    });
    merged(merged(verdict, search(law, judgement.search())), attempt(judgement))
}

pub(crate) fn law_table(table: &LawTable) -> Value {
    json!({
        "recursion": table.options.recursion.clone().unwrap_or_default().name(),
        "seed": table.options.seed,
        "tests": table.options.tests,
        "laws": table.rows.iter().map(|(title, _)| title.as_str()).collect::<Value>(),
        "effects": table.columns,
        "cells": table.cells().map(|cell| merged(refutation(&cell.law, &cell.judgement), json!({"proved": cell.judgement.is_proved()}))).collect::<Value>(),
    })
}

/// With the keys of `refutation`. A side's one outcome is that of the program for GHC.
pub(crate) fn monad_law(found: &Finding) -> Value {
    let witness = |witness: &Witness| {
        let bindings =
            witness.instance.iter().map(|(name, term)| format!("let {{ {name} = {term} }} in ")).collect::<String>();
        let side = |side: usize| {
            let outcomes: Value = witness.program.iter().map(|program| outcome(&program.outcomes[side])).collect();
            json!({"program": format!("{bindings}{}", found.sides[side]), "outcomes": outcomes, "value": witness.values[side]})
        };
        let haskell = witness.program.as_ref().map(|program| &program.text);
        json!({"instance": pairs(&witness.instance), "context": "HOLE", "left": side(0), "right": side(1), "source": "search", "haskell": haskell})
    };
    json!({
        "law": found.title(),
        "equation": found.law.statement(&found.sides).join(" "),
        "variables": pairs(&found.variables),
        "effects": [],
        "recursion": "mfix",
        "monad": found.monad,
        "optional": found.law.is_optional,
        "bottoms": found.bottoms.name(),
        "verdict": found.verdict(),
        "proved": false,
        "seed": found.seed,
        "tests": found.tests,
        "inconclusive": found.inconclusive,
        "never_fired": [],
        "limit": limit(found.stopped),
        "counterexample": found.counterexample.as_ref().map(witness),
        "lifted": found.lifted.as_ref().map(witness),
    })
}

pub(crate) fn monad_table(findings: &[Finding], options: &Options) -> Value {
    json!({
        "recursion": "mfix",
        "monad": findings.first().map(|found| &found.monad),
        "seed": options.seed,
        "tests": options.tests,
        "laws": findings.iter().map(Finding::title).collect::<Value>(),
        "effects": [[]],
        "cells": findings.iter().map(monad_law).collect::<Value>(),
    })
}

fn error(error: &Error) -> Value {
    let place = error.location();
    let (file, line, column) = (place.map(|place| place.0), place.map(|place| place.1), place.map(|place| place.2));
    json!({"kind": error.kind(), "message": error.message(), "help": error.advice(), "file": file, "line": line, "column": column})
}

pub(crate) fn checked(results: &[Checked]) -> Value {
    let scenarios = results.iter().map(|result| {
        let (status, details) = match &result.verdict {
            Verdict::Passed => ("passed", json!({})),
            Verdict::Invalid(cause) => ("error", json!({"error": error(cause)})),
            Verdict::Failed(cause) => ("failed", failure(cause)),
        };
        merged(json!({"file": result.file.display().to_string(), "name": result.name, "status": status}), details)
    });
    let (passed, failed, errors) = super::check::tally(results);
    json!({"passed": passed, "failed": failed, "errors": errors, "scenarios": scenarios.collect::<Value>()})
}

fn failure(failure: &Failure) -> Value {
    match failure {
        Failure::Law(law, found) if found.attempt.is_some() => {
            json!({"found": found.verdict(), "search": judgement(law, found)})
        }
        Failure::Law(law, found) => {
            json!({"found": found.search().map(Refutation::verdict), "search": refutation(law, found)})
        }
        Failure::MonadLaw(found) => json!({"found": found.verdict(), "search": monad_law(found)}),
        Failure::WellTyped(ty) => json!({"expected": "ill-typed", "found": "well-typed", "type": ty}),
        Failure::IllTyped(expected, cause) => {
            json!({"expected": outcomes(expected), "found": "ill-typed", "error": error(cause)})
        }
        Failure::Outcomes(mismatch) => json!({
            "expected": outcomes(&mismatch.expected),
            "found": outcomes(&mismatch.found.outcomes),
            "complete": mismatch.found.is_complete(),
            "trace": mismatch.trace.as_ref().map(trace),
        }),
    }
}
