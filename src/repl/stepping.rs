//! The commands that move along a run.

use itertools::Itertools;

use super::current::Current;
use super::display::Screen;
use super::messages::{Done, describe, no_program, say, usage};
use super::paint;
use super::preferences::applicable;
use super::run::{Run, is_of_family};
use super::state::{Repeat, Repl};
use crate::base::{Error, Fault, Limit, Meter, clipped, counted, did_you_mean};
use crate::explore::{Kind, Move, ViewOptions, Witness};
use crate::lang::Language;
use crate::program::{Program, parse_count};
use crate::report;
use crate::report::style::Stylize;

/// `:step N` shows each configuration up to this many, and beyond it only the last.
const SHOWN_STEPS: usize = 20;
/// In `:continue`, a thread with only local steps gives way after this many.
const LONGEST_TURN: usize = 64;

fn count(argument: &str) -> Result<usize, Error> {
    match if argument.is_empty() { Ok(1) } else { parse_count(argument) } {
        Ok(0) => Err(Fault::Usage.error("the number must be at least 1")),
        Ok(count) => Ok(usize::try_from(count).unwrap_or(usize::MAX)),
        Err(message) => Err(Fault::Usage.error(message)),
    }
}

fn report_limit(limit: Limit) {
    say(format!("{}: {}", "incomplete".yellow().bold(), describe(limit)));
}

/// Takes the next step unless the user must choose it. `only` restricts it to one thread.
fn advance(run: &mut Run, only: Option<usize>, simplifies: bool, meter: &mut Meter) -> Result<bool, Limit> {
    let moves = run.moves(meter)?.iter().map(|step| step.thread).enumerate();
    let moves: Vec<(usize, usize)> = moves.filter(|&(_, thread)| only.is_none_or(|only| only == thread)).collect();
    // Simplification is confluent, so its order is not worth a question.
    if simplifies && moves.iter().any(|&(_, thread)| run.simplify(thread)) {
        return Ok(true);
    }
    match moves[..] {
        [(choice, _)] => run.take(choice, meter).map(|()| true),
        _ => Ok(false),
    }
}

/// Threads take turns, and each takes its first move.
fn in_turn(moves: &[Move], last: usize, step: usize) -> usize {
    let stays =
        moves.iter().position(|next| next.thread == last && next.is_local && !step.is_multiple_of(LONGEST_TURN));
    stays.or_else(|| moves.iter().position(|next| next.thread > last)).unwrap_or(0)
}

impl Repl {
    /// The current run, ready to be moved and shown.
    pub fn screen(&mut self) -> Result<Screen<'_>, Error> {
        let Current { program, run, .. } = self.current.as_mut().ok_or_else(no_program)?;
        run.set_eager(!self.preferences.simplify);
        let view = ViewOptions { simplified: !self.preferences.simplify, size: self.preferences.size };
        Ok(Screen { run, program, view })
    }

    /// Whether a list of moves has been shown, so that a number picks one.
    pub fn awaits_choice(&self) -> bool {
        self.current.as_ref().and_then(|current| current.run.known_moves()).is_some_and(|moves| moves.len() > 1)
    }

    pub fn repeat_last(&mut self) -> Done {
        match self.repeat {
            Some(Repeat::Step(count)) => self.step_by(count, None),
            Some(Repeat::Thread(thread)) => self.step_by(1, Some(thread)),
            Some(Repeat::Back(count)) => self.back_by(count),
            Some(Repeat::Continue) => self.proceed(""),
            None => Ok(()),
        }
    }

    pub fn step(&mut self, argument: &str) -> Done {
        let count = count(argument)?;
        self.step_by(count, None)?;
        self.repeat = Some(Repeat::Step(count));
        Ok(())
    }

    fn step_by(&mut self, count: usize, only: Option<usize>) -> Done {
        let mut screen = self.screen()?;
        let (from, simplifies, mut meter) = (screen.run.steps(), !screen.view.simplified, screen.program.meter());
        let moves = screen.run.moves(&mut meter).unwrap_or_default();
        let only = only.filter(|&only| moves.iter().any(|step| step.thread == only));
        let mut stopped = None;
        for _ in 0..count {
            match advance(screen.run, only, simplifies, &mut meter) {
                Ok(true) => continue,
                other => stopped = other.err(),
            }
            break;
        }
        match screen.run.steps() - from {
            0 if screen.run.ending().is_some() => {
                screen.print_next();
                say("The run is over: `:back` undoes a step, and `:restart` all of them.");
            }
            0 if from == 0 => screen.print_here(),
            0 => screen.print_next(),
            1..=SHOWN_STEPS => {
                (from + usize::from(from > 0)..screen.run.steps()).for_each(|step| screen.print_position(step));
                screen.print_here();
            }
            _ => screen.print_steps_since(from),
        }
        stopped.into_iter().for_each(report_limit);
        Ok(())
    }

    pub fn pick(&mut self, argument: &str) -> Done {
        let mut screen = self.screen()?;
        let mut meter = screen.program.meter();
        let moves = match screen.run.moves(&mut meter) {
            Ok([]) => return Err(usage("nothing can move", "`:back` undoes a step")),
            Ok(moves) => moves,
            Err(limit) => {
                report_limit(limit);
                return Ok(());
            }
        };
        let number = argument.parse::<usize>().ok().filter(|number| (1..=moves.len()).contains(number));
        let choice = number.ok_or_else(|| {
            usage(format!("pick a move from 1 to {}", moves.len()), "`:show` lists them; to run a number, type `ret 7`")
        })? - 1;
        let thread = moves[choice].thread;
        screen.run.take(choice, &mut meter).unwrap_or_else(report_limit);
        screen.print_here();
        self.repeat = Some(Repeat::Thread(thread));
        Ok(())
    }

    pub fn back(&mut self, argument: &str) -> Done {
        self.back_by(count(argument)?)
    }

    fn back_by(&mut self, count: usize) -> Done {
        let mut screen = self.screen()?;
        if screen.run.steps() == 0 {
            say("This is the start of the run.");
            return Ok(());
        }
        screen.run.return_to(screen.run.steps().saturating_sub(count));
        screen.print_here();
        self.repeat = Some(Repeat::Back(count));
        Ok(())
    }

    pub fn restart(&mut self, _: &str) -> Done {
        let current = self.current()?;
        current.run = Run::new(&current.program);
        self.repeat = Some(Repeat::Step(1));
        self.show("")
    }

    pub fn show(&mut self, argument: &str) -> Done {
        let mut screen = self.screen()?;
        match argument {
            "" => {}
            "all" => screen.view.size = ViewOptions::WHOLE.size,
            _ => return Err(usage(format!("`:show` does not take `{}`", clipped(argument, 40)), "try `:show all`")),
        }
        screen.print_in_full();
        Ok(())
    }

    /// `:continue`
    pub fn proceed(&mut self, _: &str) -> Done {
        let (breakpoints, length) = (self.breakpoints.clone(), self.preferences.run_length);
        let mut screen = self.screen()?;
        let (from, mut meter, run) = (screen.run.steps(), screen.program.meter(), &mut *screen.run);
        let reason = loop {
            let (last, step) = (run.here().thread, run.steps() + 1);
            let (choice, thread) = match run.moves(&mut meter) {
                Ok([]) => break None,
                Ok(_) if step - from > length => {
                    let steps = counted(length as u64, "step");
                    break Some(format!(
                        "{}: the run goes on after {steps}; `:continue` takes more",
                        "paused".yellow()
                    ));
                }
                Ok(moves) => (in_turn(moves, last, step), moves[in_turn(moves, last, step)].thread),
                Err(limit) => break Some(format!("{}: {}", "incomplete".yellow().bold(), describe(limit))),
            };
            if screen.view.simplified || !run.simplify(thread) {
                run.take(choice, &mut meter).unwrap_or_else(report_limit);
            }
            if let Some(name) = breakpoints.iter().find(|name| run.here().takes(name)) {
                break Some(format!("stopped at the breakpoint {}", name.bold()));
            } else if run.here().repeats.is_some_and(|earlier| earlier >= from) {
                break Some(format!("{}: this run loops", report::outcomes::brief(&run.outcome(Kind::Diverge))));
            }
        };
        let choices = run.positions[from + 1..].iter().filter(|position| position.alternatives > 1).count();
        screen.print_steps_since(from);
        reason.into_iter().for_each(say);
        if choices > 0 {
            let choices = counted(choices as u64, "choice");
            say(format!("This run made {choices} for you; `:goto OUTCOME` aims for an outcome.").dimmed());
        }
        self.repeat = Some(Repeat::Continue);
        Ok(())
    }

    pub fn goto(&mut self, argument: &str) -> Done {
        if argument.is_empty() {
            return Err(usage("`:goto` needs an outcome", "try `:goto err` or `:goto done 1`"));
        }
        let current = self.current()?;
        let (goal, mut meter) = (current.goal(argument)?, current.program.meter());
        let Current { run, program, .. } = &mut *current;
        let here = run.steps();
        let search = |from| (from, run.search(program, from, &goal, &mut meter));
        let starts = [here, 0].into_iter().dedup().filter(|&from| run.positions[from].end.is_none());
        let (from, choices, is_shortest) = match starts.map(search).find(|(_, way)| !matches!(way, Witness::Impossible))
        {
            Some((from, Witness::Found { choices, is_shortest })) => (from, choices, is_shortest),
            Some((_, Witness::CutShort(limit))) => {
                report_limit(limit);
                say(format!("No run to `{goal}` was found so far, and the position is as it was."));
                return Ok(());
            }
            _ => return Err(current.unreachable(&goal)),
        };
        if from != here {
            say(format!("No run goes on from step {here} to `{goal}`, so this one starts again."));
        }
        run.return_to(from);
        run.set_eager(true);
        let mut meter = program.meter();
        let taken = choices.into_iter().try_for_each(|choice| run.take(choice, &mut meter));
        self.screen()?.print_steps_since(from);
        taken.unwrap_or_else(report_limit);
        if !is_shortest {
            say("There may be a shorter way.".dimmed());
        }
        self.repeat = None;
        Ok(())
    }

    pub fn add_breakpoints(&mut self, argument: &str) -> Done {
        let rules = self.current.as_ref().map_or(&[][..], |current| &current.run.rules);
        let names = || rules.iter().map(|rule| rule.name.as_str());
        let is_known = |name: &str| names().any(|rule| is_of_family(rule, name) || is_instance(name, rule));
        if let Some(name) = argument.split_whitespace().find(|name| !rules.is_empty() && !is_known(name)) {
            let help = did_you_mean(name, names()).unwrap_or("`:rules` lists them".to_owned());
            return Err(usage(format!("there is no rule `{}`", clipped(name, 40)), help));
        }
        let added = argument.split_whitespace().map(str::to_owned);
        self.breakpoints = self.breakpoints.drain(..).chain(added).unique().collect();
        self.list_breakpoints();
        Ok(())
    }

    pub fn remove_breakpoints(&mut self, argument: &str) -> Done {
        let names: Vec<String> = argument.split_whitespace().map(str::to_owned).collect();
        if let Some(name) = names.iter().find(|name| !self.breakpoints.contains(name)) {
            return Err(usage(format!("`{}` is not a breakpoint", clipped(name, 40)), "`:break` lists them"));
        }
        self.breakpoints.retain(|name| !names.is_empty() && !names.contains(name));
        self.list_breakpoints();
        Ok(())
    }

    fn list_breakpoints(&self) {
        match self.breakpoints.as_slice() {
            [] => say("there are no breakpoints"),
            names => say(format!("`:continue` stops after {}", names.join(", "))),
        }
    }

    pub fn rules(&mut self, family: &str) -> Done {
        let rules = match &self.current {
            Some(current) => current.run.rules.clone(),
            // The rules of the metalanguage depend on the settings alone, so any program will do.
            None if self.language() == Language::Mml => {
                Program::parse("ret ()", &applicable(&self.options))?.stepper().rules()
            }
            None => return Err(no_program()),
        };
        let wanted = rules.iter().filter(|rule| family.is_empty() || is_of_family(&rule.name, family)).collect_vec();
        if wanted.is_empty() {
            return Err(usage(format!("no rule `{}` is described", clipped(family, 40)), "`:rules` lists them"));
        }
        let alike = wanted.chunk_by(|one, other| one.text == other.text);
        paint::print_pairs(alike.map(|rules| (rules.iter().map(|rule| &rule.name).join(" "), rules[0].text.clone())));
        Ok(())
    }
}

/// Whether `name` is `rule` with the name of a frame after it, as in `F.do`.
fn is_instance(name: &str, rule: &str) -> bool {
    let frame = name.strip_prefix(rule).and_then(|rest| rest.strip_prefix('.'));
    frame.is_some_and(|frame| frame.starts_with(char::is_alphabetic))
}
