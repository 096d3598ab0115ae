//! Completion and highlighting for the line editor.

use std::borrow::Cow;

use itertools::Itertools;
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

use super::commands::{self, Argument, is_command};
use super::settings::SETTINGS;
use super::state::Repl;
use super::{examples, paint};
use crate::lang::Language;
use crate::law::catalogue;
use crate::report::style::{self, Stylize};
use crate::report::tokens::is_name_part;

/// The words that can be completed at one prompt.
#[derive(Default)]
pub(super) struct Completions {
    names: Vec<String>,
    rules: Vec<String>,
    outcomes: Vec<String>,
    variables: Vec<String>,
}

impl Completions {
    pub fn of(repl: &mut Repl) -> Completions {
        let mut words = Completions::default();
        if repl.language() == Language::Mml {
            words.names = repl.names();
        }
        if let Some(current) = &mut repl.current {
            let state = current.run.here().state.clone();
            let outcomes = current.outcomes.iter().flat_map(|found| &found.outcomes).take(100);
            words.outcomes = outcomes.map(|outcome| outcome.headline()).filter(|text| text.len() < 60).collect();
            words.rules = current.run.rules.iter().map(|rule| rule.name.clone()).collect();
            words.variables = current.run.stepper.variables(&state).into_iter().map(|it| it.name).collect();
        }
        words
    }

    /// Where the word at the end of `line` starts, and what it may become.
    fn candidates(&self, line: &str) -> (usize, Vec<Pair>) {
        let after = |is_part: fn(char) -> bool| line.trim_end_matches(is_part).len();
        let (name_start, word_start) = (after(is_name_part), after(|c| !c.is_whitespace() && c != ','));
        let commands = || commands::all().map(|command| command.name.to_owned()).collect_vec();
        if !is_command(line) {
            return matching(line, name_start, self.names.clone());
        }
        let (name, argument) = commands::split(line);
        if !line.trim_start().contains(char::is_whitespace) {
            return with_space(matching(line, line.len() - name.len(), commands()));
        }
        let (argument, paths) =
            (argument.trim_start(), || FilenameCompleter::new().complete_path(line, line.len()).ok());
        let with_paths = |(start, mut pairs): (usize, Vec<Pair>)| match paths() {
            Some((from, paths)) if from == start => {
                pairs.extend(paths);
                (start, pairs)
            }
            Some(paths) if pairs.is_empty() => paths,
            _ => (start, pairs),
        };
        let word = |words: Vec<String>| matching(line, word_start, words);
        match commands::find(name).map_or(Argument::Nothing, |command| command.argument) {
            Argument::Nothing | Argument::Count | Argument::Choice => word(Vec::new()),
            Argument::All => word(vec!["all".to_owned()]),
            Argument::Rules => word(self.rules.clone()),
            Argument::Variable => word(self.variables.clone()),
            Argument::Command => word(commands()),
            Argument::Outcome | Argument::AnyOutcome => {
                matching(line, line.len() - argument.len(), self.outcomes.clone())
            }
            Argument::Term | Argument::Name => matching(line, name_start, self.names.clone()),
            Argument::Law => word(catalogue().into_iter().flatten().map(|(name, _)| name).collect()),
            Argument::Path => with_paths(word(Vec::new())),
            Argument::Program => with_paths(word(examples::all().into_iter().map(|example| example.name).collect())),
            Argument::Setting => match argument.split_once(char::is_whitespace) {
                None => with_space(word(SETTINGS.iter().map(|setting| setting.name.to_owned()).collect())),
                Some((name, _)) => {
                    let values = SETTINGS.iter().filter(|setting| setting.name == name).flat_map(|it| (it.values)());
                    let values = word(values.map(str::to_owned).collect());
                    let is_path = values.1.is_empty() && word_start < line.len();
                    let files = is_path.then(|| {
                        FilenameCompleter::new().complete_path(&line[word_start..], line.len() - word_start).ok()
                    });
                    files.flatten().map_or(values, |(start, files)| (word_start + start, files))
                }
            },
        }
    }
}

fn matching(line: &str, start: usize, words: Vec<String>) -> (usize, Vec<Pair>) {
    let words = words.into_iter().filter(|word| word.starts_with(&line[start..])).sorted().dedup();
    (start, words.map(|word| Pair { display: word.clone(), replacement: word }).collect())
}

/// Ends each word with a space, so that the next Tab completes what follows it.
fn with_space((start, mut pairs): (usize, Vec<Pair>)) -> (usize, Vec<Pair>) {
    pairs.iter_mut().for_each(|pair| pair.replacement.push(' '));
    (start, pairs)
}

impl Completer for Completions {
    type Candidate = Pair;

    fn complete(&self, line: &str, position: usize, _: &Context<'_>) -> rustyline::Result<(usize, Vec<Pair>)> {
        Ok(self.candidates(&line[..position]))
    }
}

impl Highlighter for Completions {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        if !is_command(line) {
            return paint::highlighted(line).into();
        }
        let (name, argument) = commands::split(line);
        let start = &line[..line.len() - argument.len()];
        match commands::find(name).map(|command| command.argument) {
            Ok(Argument::Term | Argument::Law) => format!("{}{}", start.cyan(), paint::highlighted(argument)).into(),
            Err(_) if !matches!(name, "{" | "}") => format!("{}{argument}", start.red()).into(),
            _ => format!("{}{argument}", start.cyan()).into(),
        }
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        prompt.bold().to_string().into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        kind != CmdKind::MoveCursor && style::is_enabled()
    }
}

impl Hinter for Completions {
    type Hint = String;
}

impl Validator for Completions {}

impl Helper for Completions {}
