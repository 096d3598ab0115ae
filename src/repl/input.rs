//! Lines from a terminal or a pipe, put together into entries.

use std::collections::VecDeque;
use std::io::{BufRead, IsTerminal, stdin, stdout};
use std::path::PathBuf;

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};

use super::commands::is_command;
use super::editor::Completions;
use super::messages::usage;
use super::preferences::applicable;
use super::state::Repl;
use crate::base::{Error, Fault, Refusal, Source};
use crate::lang::Checking;
use crate::program::Program;
use crate::terminal;

const HISTORY_LENGTH: usize = 2000;

enum Line {
    Text(String),
    /// Ctrl-C: the entry so far is dropped.
    Cancelled,
    /// The entry so far is dropped, with this complaint.
    Unreadable(Error),
    End,
}

pub(super) struct Input {
    /// `None` over a pipe.
    editor: Option<Editor<Completions, FileHistory>>,
    history: Option<PathBuf>,
    /// Lines that have been read but not used.
    pending: VecDeque<String>,
}

fn history_path() -> Option<PathBuf> {
    let state = std::env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
    let folder = state.or_else(|| Some(std::env::home_dir()?.join(".local/state")))?.join("mfix");
    let mut builder = std::fs::DirBuilder::new();
    // The XDG specification asks that a folder be made private.
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(&folder).ok().map(|()| folder.join("history"))
}

fn read_piped() -> Line {
    let mut bytes = Vec::new();
    if !matches!(stdin().lock().read_until(b'\n', &mut bytes), Ok(1..)) {
        return Line::End;
    }
    match String::from_utf8(bytes) {
        Ok(line) => Line::Text(line.trim_start_matches('\u{feff}').trim_end_matches(['\n', '\r']).to_owned()),
        Err(_) => Line::Unreadable(Fault::Input.error("this line is not UTF-8")),
    }
}

impl Input {
    pub fn open() -> Input {
        let editor = || {
            let config = Config::builder().completion_type(CompletionType::List).max_history_size(HISTORY_LENGTH);
            Editor::with_config(config.ok()?.build()).ok()
        };
        let mut editor = (stdin().is_terminal() && stdout().is_terminal()).then(editor).flatten();
        let history = editor.as_ref().and_then(|_| history_path());
        if let Some((editor, path)) = editor.as_mut().zip(history.as_ref()) {
            // The first time there is none, and the stepper works as well without.
            let _ = editor.load_history(path);
        }
        Input { editor, history, pending: VecDeque::new() }
    }

    pub fn is_interactive(&self) -> bool {
        self.editor.is_some()
    }

    fn line(&mut self, prompt: &str) -> Line {
        if let Some(line) = self.pending.pop_front() {
            return Line::Text(line);
        }
        let Some(editor) = &mut self.editor else { return read_piped() };
        match editor.readline(prompt) {
            // Pasted lines are one text, unless there are commands among them.
            Ok(text) if text.contains('\n') && text.lines().any(is_command) => {
                self.pending.extend(text.lines().map(str::to_owned));
                self.line(prompt)
            }
            Ok(text) => Line::Text(text),
            Err(ReadlineError::Interrupted | ReadlineError::Signal(_)) => Line::Cancelled,
            Err(ReadlineError::Io(cause)) if cause.kind() == std::io::ErrorKind::InvalidData => Line::Cancelled,
            Err(_) => Line::End,
        }
    }

    /// The next command, text or empty line. `None` at the end of the input.
    pub fn next(&mut self, repl: &mut Repl) -> Option<Result<String, Error>> {
        if let Some(editor) = &mut self.editor {
            editor.set_helper(Some(Completions::of(repl)));
        }
        let prompt = repl.prompt();
        let more = format!("{:>1$}", "| ", prompt.len());
        loop {
            let entry = match self.line(&prompt) {
                Line::Text(line) if line.trim() == ":{" => self.block(&more),
                Line::Text(line) if line.trim().is_empty() || is_command(&line) => Line::Text(line),
                Line::Text(line) => self.finish(line, &more, repl),
                other => other,
            };
            match entry {
                Line::Text(entry) => {
                    self.remember(&entry);
                    return Some(Ok(entry));
                }
                Line::Unreadable(error) => return Some(Err(error)),
                Line::Cancelled => {}
                Line::End => return None,
            }
        }
    }

    /// The lines up to `:}`.
    fn block(&mut self, prompt: &str) -> Line {
        let mut lines = Vec::new();
        loop {
            match self.line(prompt) {
                Line::Text(line) if line.trim() == ":}" => {
                    let text = lines.join("\n");
                    return if text.trim().is_empty() { Line::Cancelled } else { Line::Text(text) };
                }
                Line::Text(line) => lines.push(line),
                Line::End => {
                    return Line::Unreadable(usage("the input ended inside `:{`", "close it with a line `:}`"));
                }
                dropped => return dropped,
            }
        }
    }

    /// Reads on while `text` is unfinished. An empty line or a command gives it up, so that its error is shown.
    fn finish(&mut self, mut text: String, prompt: &str, repl: &Repl) -> Line {
        while repl.is_unfinished(&text) {
            match self.line(prompt) {
                Line::Text(line) if is_command(&line) => self.pending.push_front(line),
                Line::Text(line) if !line.trim().is_empty() => {
                    text = format!("{text}\n{line}");
                    continue;
                }
                Line::Text(_) | Line::End => {}
                dropped => return dropped,
            }
            break;
        }
        Line::Text(text)
    }

    /// Saves each entry at once, so that none is lost however the process ends.
    fn remember(&mut self, entry: &str) {
        if let Some(editor) = &mut self.editor
            && !entry.trim().is_empty()
            && editor.add_history_entry(entry).unwrap_or(false)
            && let Some(path) = &self.history
            && let Err(cause) = editor.append_history(path)
        {
            terminal::note(&format!("the history cannot be saved in {}: {cause}", path.display()));
            self.history = None;
        }
    }
}

impl Repl {
    /// With the number of the step, once there has been one.
    fn prompt(&self) -> String {
        match self.current.as_ref().map_or(0, |current| current.run.steps()) {
            0 => "mfix> ".to_owned(),
            step => format!("mfix {step}> "),
        }
    }

    /// Whether the text has a syntax error at its end, so that more lines could mend it.
    fn is_unfinished(&self, text: &str) -> bool {
        let options = applicable(&self.options).language(self.language());
        let Err(Refusal::Text(fault)) = Program::try_load(&Source::new("", text), &options, Checking::Untyped) else {
            return false;
        };
        fault.fault == Fault::Syntax && (fault.is_unfinished || fault.span.start >= text.trim_end().len())
    }
}
