//! The commands that ask about a program or a law, and leave the position as it is.

use itertools::Itertools;

use super::loading::path_of;
use super::messages::{Done, describe, print_report, say, usage};
use super::paint;
use super::preferences::applicable;
use super::run::Action;
use super::state::Repl;
use crate::base::{ChosenLimits, Error, Fault, Limit, Source, counted};
use crate::explore::{Trace, TraceOptions, TraceStep, View, Witness};
use crate::lang::{Checking, Language};
use crate::law::{Judgement, Law, catalogue, search};
use crate::program::{Options, Program, Row};
use crate::report;
use crate::report::style::Stylize;
use crate::scenario::{self, Draft};
use crate::terminal;

/// A longer trace is shown without its middle.
const LONGEST_TRACE: usize = 200;

/// A run that is merely unfinished ends with `unfinished` of its length, since no setting would make it longer.
fn print_trace(trace: &Trace, unfinished: impl FnOnce(String) -> String) {
    let text = report::trace::text(trace, terminal::width(), LONGEST_TRACE);
    match trace.ending {
        Err(Limit::Steps(_)) => {
            let ending = unfinished(counted(trace.steps.len() as u64, "step"));
            terminal::print(&text.replace(&report::trace::ending(trace), &ending));
        }
        Err(limit) => print_report(text, [limit]),
        Ok(_) => terminal::print(&text),
    }
}

impl Repl {
    /// The program in the argument, or else the current one.
    fn subject(&mut self, argument: &str, checking: Checking) -> Result<Program, Error> {
        if argument.is_empty() { Ok(self.current()?.program.clone()) } else { self.program_of(argument, checking) }
    }

    pub fn outcomes(&mut self, argument: &str) -> Done {
        let found = match argument {
            "" => self.current()?.explore(),
            term => self.program_of(term, Checking::Runnable)?.run(),
        };
        print_report(report::outcomes::list(&found), found.limit);
        terminal::aside(&report::outcomes::summary(&found));
        Ok(())
    }

    pub fn show_type(&mut self, argument: &str) -> Done {
        let program = self.subject(argument, Checking::AnyType)?;
        let unchecked = || Fault::Usage.error("this program is not type checked, so it has no type to show");
        say(program.inferred_type().ok_or_else(unchecked)?);
        Ok(())
    }

    pub fn compare(&mut self, argument: &str) -> Done {
        let comparison = self.subject(argument, Checking::Runnable)?.compare().explained(self.preferences.step_view());
        print_report(report::compare::text(&comparison), comparison.rows().iter().filter_map(Row::limit));
        Ok(())
    }

    pub fn list(&mut self, name: &str) -> Done {
        let text = match self.scope.declarations.iter().find(|declaration| declaration.names().contains(&name)) {
            Some(declaration) => declaration.snippet.text(),
            None if name.is_empty() => &self.current()?.program.source.text,
            None => return Err(usage(format!("`{name}` is not defined here"), "`:defs` lists what is")),
        };
        say(paint::highlighted(text.trim_end()));
        Ok(())
    }

    pub fn effects(&mut self, _: &str) -> Done {
        for module in self.options.calculus()?.modules {
            say(format!("{}  {}", module.name.bold(), module.summary).trim_end());
            let operations = module.operations.into_iter().filter(|operation| !operation.is_internal);
            paint::print_pairs(operations.map(|operation| (operation.name, format!(": {}", operation.written))));
        }
        Ok(())
    }

    pub fn trace(&mut self, argument: &str) -> Done {
        let (view, simplifications) = (self.screen()?.view, self.preferences.simplify);
        let options =
            TraceOptions { simplifications, eager: !simplifications, view, marks: false, ..TraceOptions::default() };
        let current = self.current()?;
        let trace = match argument {
            "" if current.run.steps() > 0 => return self.trace_so_far(),
            "" => current.program.trace_with(options),
            outcome => {
                let goal = current.goal(outcome)?;
                let options = TraceOptions { eager: options.eager || goal.is_divergence(), ..options };
                match current.program.trace_to(&goal, options) {
                    Ok(trace) => trace,
                    Err(Witness::CutShort(limit)) => {
                        say(format!("incomplete: no run to `{goal}` was found ({})", describe(limit)));
                        return Ok(());
                    }
                    Err(_) => return Err(current.unreachable(&goal)),
                }
            }
        };
        print_trace(&trace, |steps| format!("{}: the run goes on after {steps}", "incomplete".yellow().bold()));
        Ok(())
    }

    fn trace_so_far(&mut self) -> Done {
        let screen = self.screen()?;
        let (run, steps) = (screen.run, screen.view);
        let (length, ending) = (run.steps(), run.ending());
        let mut view = |step: usize| match step <= LONGEST_TRACE || step + LONGEST_TRACE >= length {
            true => run.stepper.view(&run.positions[step].state, steps),
            false => View::default(),
        };
        let start = view(0);
        let steps = run.positions.iter().enumerate().skip(1).map(|(step, position)| TraceStep {
            rule: position.rule.clone(),
            thread: position.thread,
            kind: position.kind,
            is_simplification: position.action == Action::Simplify,
            alternatives: position.alternatives,
            view: position.end.is_none().then(|| view(step)),
            event: position.event.clone(),
        });
        let ending = ending.ok_or(Limit::Steps(length as u64));
        let source = screen.program.is_narrated().then(|| screen.program.source.clone());
        let trace = Trace { steps: steps.collect(), source, ..Trace::new(start, ending) };
        print_trace(&trace, |steps| format!("{steps} so far"));
        Ok(())
    }

    pub fn prove(&mut self, argument: &str) -> Done {
        self.judge("prove", argument, |law| Ok(Judgement::reach(law)))
    }

    pub fn refute(&mut self, argument: &str) -> Done {
        self.judge("refute", argument, |law| {
            search(law, rayon::current_num_threads()).meaningful().map(Judgement::of_search)
        })
    }

    fn judge(&mut self, command: &str, argument: &str, judge: fn(&Law) -> Result<Judgement, Error>) -> Done {
        if argument.is_empty() {
            paint::print_pairs(catalogue()?);
            say(format!("`:{command}` takes one of these names, or an equation `term = term`."));
            return Ok(());
        }
        // The limits of a run would be far too generous for each of a million tests.
        let limits = ChosenLimits { time: self.options.limits.time, ..ChosenLimits::default() };
        let options = Options {
            language: Some(Language::Mml),
            limits,
            load: self.scope.text().map(Into::into),
            ..self.options.clone()
        };
        let options = applicable(&options);
        let law = Law::load(argument, &options)?;
        law.warnings.iter().for_each(terminal::complain);
        let result = judge(&law)?;
        print_report(
            report::law::text(&law, &result, terminal::width()),
            result.search().and_then(|search| search.stopped),
        );
        self.sides = None;
        if let Some(found) = result.counterexample() {
            let options = Options { effects: law.options.effects.clone(), ..options };
            let load = |name: &str, text: &str| Program::load(Source::new(name, text), &options, Checking::Runnable);
            self.sides = Some([load("<left>", found.left().program())?, load("<right>", found.right().program())?]);
            say("`:left` and `:right` each make one side the current program.");
        }
        Ok(())
    }

    pub fn save(&mut self, argument: &str, may_replace: bool) -> Done {
        let current = self.current()?;
        if argument.is_empty() {
            return Err(usage("`:save` needs a file", "try `:save example.yaml`"));
        }
        let path = path_of(argument);
        if !may_replace {
            scenario::check_vacant(&path, "replace it with `:save!`")?;
        }
        let found = current.explore();
        if !found.is_complete() {
            let message = "the search for outcomes is incomplete, so the scenario could never pass";
            return Err(usage(message, "`:outcomes` shows which limit it meets"));
        }
        let draft = Draft {
            name: path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
            note: "Saved from the stepper.".to_owned(),
            program: &current.program.source.text,
            options: current.program.options.clone().language(current.program.language),
            counterexample: None,
            outcomes: &found.outcomes,
        };
        scenario::save(&path, &[draft], may_replace)?;
        say(format!("saved to {} with {}", path.display(), counted(found.outcomes.len() as u64, "outcome")));
        Ok(())
    }
}
