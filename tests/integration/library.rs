//! What the library says beyond a verdict: why work stopped, why a scenario failed, and how a run went.

use std::time::Duration;

use mfix::{Options, Outcome, Program, StopReason};

use crate::common::{Folder, mfix};

const RACE: &str = "Mfix x. spawn x (ret 1)";
const ENDLESS: &str = "def count n = do ret (); count (n + 1)  def main = count 0";

fn program(text: &str, options: Options) -> Program {
    Program::parse(text, &options).unwrap()
}

fn texts(outcomes: &[Outcome]) -> String {
    outcomes.iter().map(Outcome::to_string).collect::<Vec<_>>().join(" | ")
}

#[test]
fn an_exploration_names_the_limit_that_stopped_it() {
    let reason = |text, options| program(text, options).run().stop_reason();
    let moment = Duration::from_millis(20);
    assert_eq!(reason(RACE, Options::default()), None);
    assert_eq!(reason(RACE, Options::default().max_states(1)), Some(StopReason::StateLimit(1)));
    assert_eq!(reason(ENDLESS, Options::default().timeout(moment)), Some(StopReason::TimeLimit(moment)));
}

#[test]
fn a_search_for_a_counterexample_says_that_its_time_ran_out() {
    let time = Duration::from_secs(3);
    let options = Options::default().effects(["state"]).unwrap().tests(1 << 50).timeout(time);
    let refutation = mfix::refute("do x <- a; ret x = a", &options).unwrap();
    assert_eq!(refutation.stop_reason(), Some(StopReason::TimeLimit(time)));
}

#[test]
fn each_way_for_a_scenario_to_fail_is_explained() {
    let scenarios = format!(
        "scenarios:
  - {{name: passes, program: ret 1, expect: [done 1]}}
  - {{name: invalid, program: ret (, expect: [done 1]}}
  - {{name: differs, program: ret 1 or ret 2, expect: [done 1, done 3]}}
  - {{name: endless, program: '{ENDLESS}', expect: [diverge]}}
  - {{name: ill-typed, program: ret (1 + true), expect: [done 2]}}
  - {{name: well-typed, program: ret 1, expect: [ill-typed]}}
  - {{name: law, law: ret 1 = ret 2, expect: unrefuted}}
"
    );
    let folder = Folder::with(&[("all.yaml", &scenarios)]);
    let results = mfix::check(folder.path(), &Options::default().max_steps(5000));
    assert!(results[0].passed() && results[0].failure().is_none());
    assert!(results[1].error().is_some() && results[1].failure().is_none());
    let wanted = [
        (["done 1 | done 3", "done 3", "done 2"], None, "a run to done 2"),
        (["diverge", "diverge", ""], Some(StopReason::StepLimit(5000)), "5,000 steps"),
        (["done 2", "done 2", ""], None, "type error"),
        (["", "", ""], None, "a program of type M Int"),
        (["", "", ""], None, "Counterexample"),
    ];
    assert_eq!(results.len(), 2 + wanted.len());
    for (result, (outcomes, reason, words)) in results[2..].iter().zip(wanted) {
        let failure = result.failure().unwrap_or_else(|| panic!("{result:?}"));
        assert_eq!([failure.expected(), failure.missing(), failure.unexpected()].map(texts), outcomes);
        assert_eq!(failure.stop_reason(), reason);
        assert!(failure.to_string().contains(words) && !failure.to_string().contains('\x1b'), "{failure}");
    }
}

#[test]
fn a_trace_is_the_one_that_the_command_shows() {
    let trace = program(RACE, Options::default()).trace();
    let shown = mfix(&["trace", "-e", RACE]).exits(0).stdout;
    assert_eq!(trace.to_string(), shown.trim_end());
    let lines: Vec<&str> = shown.lines().collect();
    assert!(lines[1].ends_with(trace.start()) && trace.start().contains(RACE));
    let (last, earlier) = trace.steps().split_last().unwrap();
    for (step, line) in earlier.iter().zip(&lines[2..]) {
        assert!(line.contains(&format!("{} @{}", step.rule(), step.thread())), "{line}");
        assert!(line.ends_with(step.configuration().unwrap()), "{line}");
    }
    assert_eq!(last.configuration(), None);
}

#[test]
fn a_trace_reaches_the_outcome_asked_for_or_says_why_not() {
    let text = "def loop = do ret (); loop  def main = ret 1 or fail or loop";
    let (three_ways, endless) =
        (program(text, Options::default()), program(ENDLESS, Options::default().max_steps(500)));
    let found = three_ways.run();
    assert_eq!(texts(found.outcomes()), "done 1 | fail | diverge");
    for outcome in found.outcomes() {
        assert_eq!(three_ways.trace_to_outcome(outcome).unwrap().unwrap().ending(), Ok(outcome));
    }
    let done = &found.outcomes()[0];
    assert!(program("ret 2", Options::default()).trace_to_outcome(done).unwrap().is_none());
    assert_eq!(endless.trace_to_outcome(done).unwrap_err(), StopReason::StepLimit(500));
    assert_eq!(endless.trace().ending(), Err(StopReason::StepLimit(500)));
}
