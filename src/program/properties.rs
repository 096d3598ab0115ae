//! Seeded properties of the metalanguage over random well-typed programs.

use std::collections::BTreeSet;
use std::path::Path;

use super::{Options, Program, random};
use crate::base::{Limits, Meter, Parse};
use crate::effect::Calculus;
use crate::engine::{Recursion, Variant};
use crate::explore::{Exploration, Explorer, Goal, Graph, Kind, Stepper, Trace, TraceOptions, Witness, find_witness};
use crate::lang::{Core, Executable};
use crate::syntax::{Lowering, ONE_LINE, Parser, Readback, print};
use crate::term::{Arena, Node, Term};
use crate::types::{Inference, Ty};

fn lower(calculus: &mut Calculus, text: &str, typed: bool) -> Term {
    let expr = Parser::new(text, &calculus.scope.infix).and_then(|parser| parser.whole(Parser::term));
    let expr = expr.unwrap_or_else(|error| panic!("{error:?} in {text}"));
    if typed {
        let expected = calculus.signature.types.computation(Ty::INT);
        Inference::new(&mut calculus.signature)
            .check(&expr, expected)
            .unwrap_or_else(|error| panic!("{error:?} in {text}"));
    }
    Lowering::new(&mut calculus.arena, &calculus.scope).term(&expr).unwrap()
}

/// Random programs, each under one of the variants.
fn programs(seeds: std::ops::Range<u64>) -> impl Iterator<Item = (String, Core, Variant)> {
    let calculus = Options::default().calculus().unwrap();
    seeds.map(move |seed| {
        let (text, mut calculus) = (random::program(seed), calculus.clone());
        let main = lower(&mut calculus, &text, true);
        (
            text,
            Core::new(calculus, main),
            Variant::BuiltIn(Recursion::BUILT_IN[seed as usize % Recursion::BUILT_IN.len()]),
        )
    })
}

fn meter(steps: u64, states: u64) -> Meter {
    Meter::new(Limits { steps, states, time: None, ..Limits::default() }, None)
}

/// With this first turn, stretches start after the first step.
const STRETCHED: u64 = 100;

fn explore(core: &Core, recursion: &Variant, first_turn: u64, reductions: bool) -> Exploration {
    let mut machine = core.machine(recursion);
    if !reductions {
        machine.turn_reductions_off();
    } else if first_turn == STRETCHED {
        machine.least_plain_work = 0;
    }
    Explorer::with_first_turn(first_turn).explore(&mut machine, &mut meter(20_000, 1000))
}

#[test]
fn reductions_change_no_outcome_and_no_run_is_wrong() {
    let (mut compared, mut kinds) = (0, BTreeSet::new());
    for (text, core, recursion) in programs(0..3000) {
        let literal = explore(&core, &recursion, 4096, false);
        // Turns of a few steps suspend and resume threads everywhere.
        for reduced in [4096, 3, STRETCHED].map(|turn| explore(&core, &recursion, turn, true)) {
            kinds.extend(reduced.outcomes.iter().chain(&literal.outcomes).map(|outcome| outcome.kind().to_owned()));
            if reduced.is_complete() && literal.is_complete() {
                assert_eq!(reduced.outcomes, literal.outcomes, "{recursion:?}: {text}");
                compared += 1;
            } else if reduced.is_complete() {
                assert!(
                    literal.outcomes.iter().all(|outcome| reduced.outcomes.contains(outcome)),
                    "{recursion:?}: {text}"
                );
            }
        }
    }
    assert!(compared > 7000, "only {compared} comparisons");
    assert_eq!(Vec::from_iter(kinds), ["diverge", "done", "err", "fail", "trap"]);
}

#[test]
fn stretches_change_no_outcome_of_a_scheme_or_ml_program() {
    let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    let paths = ["scheme", "ml", "let-rec"].into_iter().flat_map(|folder| cases.join(folder).read_dir().unwrap());
    let mut compared = 0;
    for path in paths
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|end| end == "scm" || end == "ml"))
    {
        let program = Program::open(&path, &Options::default()).unwrap();
        let Executable::Core(core) = &program.elaborated.core else { unreachable!() };
        for recursion in [Recursion::Letrec, Recursion::Lazy] {
            let [plain, stretched] = [u64::MAX / 2, 0].map(|least_plain_work| {
                let mut machine = core.machine(&Variant::BuiltIn(recursion));
                machine.least_plain_work = least_plain_work;
                Explorer::with_first_turn(STRETCHED).explore(&mut machine, &mut meter(500_000, 1000))
            });
            if plain.is_complete() {
                assert_eq!(stretched.outcomes, plain.outcomes, "{path:?} under {recursion:?}");
                // A stretch counts no simplification steps, which shows that one was taken.
                compared += usize::from(stretched.steps < plain.steps);
            }
        }
    }
    assert!(compared > 150, "only {compared} comparisons");
}

/// The number of configurations checked, or why one is ill formed.
fn check_reachable(calculus: &Calculus, core: &Core, recursion: &Variant) -> Result<usize, String> {
    let (mut machine, mut meter) = (core.machine(recursion), meter(5000, 60));
    let start = machine.start();
    let mut graph = Graph::new(&mut machine, &start, false);
    while graph.expand(&mut machine, &mut meter).is_some() {}
    for node in &graph.nodes {
        machine.check_well_formed(&node.state, calculus, Ty::INT).map_err(|error| error.message)?;
    }
    Ok(graph.nodes.len())
}

#[test]
fn every_reachable_configuration_is_well_formed() {
    let calculus = Options::default().calculus().unwrap();
    let check = |(text, core, recursion)| {
        check_reachable(&calculus, &core, &recursion).unwrap_or_else(|why| panic!("{why}: {text}"))
    };
    assert!(programs(10_000..11_000).map(check).sum::<usize>() > 10_000);
}

#[test]
fn ill_formed_configurations_are_noticed() {
    for text in ["ret true", "do r <- new 1; set r true; ret 1", "callcc k. throw k (ret ())", "Mfix x. ret (x + 1)"] {
        let mut calculus = Options::default().calculus().unwrap();
        let main = lower(&mut calculus, text, false);
        assert!(check_reachable(&calculus, &Core::new(calculus.clone(), main), &Variant::default()).is_err(), "{text}");
    }
}

#[test]
fn every_outcome_has_a_trace() {
    let mut traced = 0;
    for (text, core, recursion) in programs(20_000..20_500) {
        let found = explore(&core, &recursion, 4096, true);
        for outcome in found.outcomes.iter().filter(|_| found.is_complete() && found.states < 30) {
            let mut machine = core.machine(&recursion);
            let start = machine.start();
            let choices =
                match find_witness(&mut machine, &start, &Goal::exactly(outcome.clone()), &mut meter(200_000, 5000)) {
                    Witness::Found { choices, .. } => choices,
                    Witness::CutShort(_) if outcome.kind == Kind::Diverge => continue,
                    other => panic!("{other:?} for {outcome} under {recursion:?}: {text}"),
                };
            let options = TraceOptions {
                simplifications: traced % 2 == 0,
                eager: traced % 2 == 1 || outcome.kind == Kind::Diverge,
                ..TraceOptions::default()
            };
            let trace =
                Trace::record(&mut core.machine(&recursion), Some(&choices), options, &mut meter(200_000, 5000));
            assert_eq!(trace.ending.as_ref(), Ok(outcome), "{recursion:?}: {text}");
            traced += 1;
        }
    }
    assert!(traced > 400);
}

/// Equality but for the places of `Mfix` in the source, and with `names` but for the spelling of variables.
fn same(arena: &mut Arena, left: Term, right: Term, names: bool) -> bool {
    match (arena.node(left), arena.node(right)) {
        (Node::Bind(_), Node::Bind(_)) => left == right || !names,
        (Node::Mfix { function, .. }, Node::Mfix { function: other, .. }) => same(arena, function, other, names),
        _ => match arena.children(left).zip(arena.children(right)) {
            Some((these, those)) => {
                arena.with_children(left, those) == right
                    && these.into_iter().zip(those).all(|(a, b)| same(arena, a, b, names))
            }
            None => left == right,
        },
    }
}

#[test]
fn printing_then_parsing_is_the_identity() {
    let shipped = Options::default().calculus().unwrap();
    let odd = [
        r#"\(a, [b, _]) (c :: d) "q\"\n\u{1b}" (-3) () true. a - (b - -1) :: (c :: d) :: []"#,
        "do (do ret 1; ret 2); if true then ret 1 else (do ret 1; ret 2); (fail or fail) or fail",
        "(true || false) && (1 < 2) == (2 < 1) || -9223372036854775808 % 2 * (3 / 4) != 0",
        r"\ret. \fst. fix _. callcc (\(k, j). callcc _. ret fst)",
    ];
    for text in (30_000..32_000).map(random::program).chain(odd.map(str::to_owned)) {
        let mut calculus = shipped.clone();
        let term = lower(&mut calculus, &text, false);
        for width in [ONE_LINE, 30] {
            let printed = print(&Readback::program(&calculus.arena, term), width);
            let again = lower(&mut calculus, &printed, false);
            assert!(same(&mut calculus.arena, term, again, true), "{text}\nprinted as\n{printed}");
        }
    }
}

#[test]
fn printing_renames_a_binder_only_to_avoid_capture() {
    let mut calculus = Options::default().calculus().unwrap();
    let function = lower(&mut calculus, r"\f. \fst fst' snd. f (fst fst')", false);
    let body = calculus.arena.abs(function).body;
    let term = calculus.arena.instantiate(body, &[calculus.scope.constants["fst"]], false);
    let printed = print(&Readback::program(&calculus.arena, term), ONE_LINE);
    assert_eq!(printed, r"\fst'' fst' snd. fst (fst'' fst')");
    let again = lower(&mut calculus, &printed, false);
    assert!(same(&mut calculus.arena, term, again, false));
}

/// Long runs collect garbage and renumber names many times over, which small random programs never do.
#[test]
fn long_runs_keep_their_outcomes() {
    let workloads = [
        (include_str!("../../tests/bench/workloads/knots.mml"), 3000, 9000..=9000),
        (include_str!("../../tests/bench/workloads/deep-recursion.mml"), 40_000, 80_000..=80_000),
        (include_str!("../../tests/bench/workloads/nested-mfix.mml"), 10_000, 10_000..=10_000),
        (include_str!("../../tests/bench/workloads/live-store.mml"), 10_000, 20_000..=20_000),
        (include_str!("../../tests/bench/workloads/choice.mml"), 60, 0..=60),
        (include_str!("../../tests/bench/workloads/race.mml"), 4, 0..=8),
    ];
    for (text, size, values) in workloads {
        let sized = text
            .lines()
            .map(|line| if line.starts_with("def size") { format!("def size = {size}") } else { line.to_owned() });
        let program = super::Program::parse(&sized.collect::<Vec<_>>().join("\n"), &Options::default()).unwrap();
        for recursion in [Recursion::Mfix, Recursion::Letrec, Recursion::Lazy] {
            let found = program.run_under(&Variant::BuiltIn(recursion));
            assert!(found.is_complete());
            let expected: Vec<String> = values.clone().map(|value| format!("done {value}")).collect();
            assert_eq!(
                found.outcomes.iter().map(ToString::to_string).collect::<Vec<_>>(),
                expected,
                "{recursion:?}: {text}"
            );
        }
    }
}

#[test]
fn knots_that_no_other_thread_can_see_are_not_interleaved() {
    let text = "def tie n = if n == 0 then ret 0 else do Mfix x. ret (do x; ret 1); tie (n - 1)
                def main = spawn (tie 100) (spawn (tie 100) (tie 100))";
    let found = super::Program::parse(text, &Options::default()).unwrap().run();
    assert!(found.is_complete() && found.states < 10, "{} states", found.states);
}
