//! How a program becomes the current one: typed, loaded from a file, or taken from a counterexample.

use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::current::Current;
use super::joined_source::JoinedSource;
use super::messages::{Done, print_report, say, usage};
use super::scope::{Declaration, MAIN, Snippet, Text};
use super::state::Repl;
use super::{examples, paint};
use crate::base::{Diagnostic, Error, Fault, Source, counted, did_you_mean};
use crate::effect::Effects;
use crate::lang::{Checking, Language};
use crate::program::{Options, Program};
use crate::report;
use crate::report::style::Stylize;
use crate::terminal;

/// A path as it is typed: perhaps in quotes, with escaped spaces, or from `~`.
pub(super) fn path_of(argument: &str) -> PathBuf {
    let unquoted = ['"', '\''].iter().find_map(|&quote| argument.strip_prefix(quote)?.strip_suffix(quote));
    let escape = (!cfg!(windows)).then_some('\\');
    let text = unquoted.map_or_else(|| rustyline::completion::unescape(argument, escape), Into::into);
    let in_home = text.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest)));
    in_home.unwrap_or_else(|| PathBuf::from(&*text))
}

fn read(path: &Path) -> Result<Source, Error> {
    let name = path.display().to_string();
    if let Some(example) = examples::find(&name).filter(|_| !path.is_file()) {
        return Ok(example.source());
    }
    Source::open(path).map_err(|error| match path.exists() {
        true => error,
        false => error.help(did_you_mean(&name, examples::all().iter().map(|example| example.stem()))),
    })
}

impl Repl {
    pub fn typed_source(&mut self, text: &str) -> Source {
        self.inputs += 1;
        Source::new(format!("<input {}>", self.inputs), text)
    }

    /// Takes text that is not a command.
    pub fn enter(&mut self, text: &str) -> Done {
        let source = self.typed_source(text);
        if self.language() != Language::Mml {
            let current = self.whole_program(&source, &self.options)?;
            // Such a name is more likely a command without its colon than a program.
            let is_first = |refusal: &&Diagnostic| refusal.span.start == 0 && refusal.fault == Fault::Type;
            if let Some(refusal) = current.program.elaborated.core.refusals().iter().find(is_first) {
                return Err(source.locate(refusal.clone()));
            }
            self.make_current(current);
            return Ok(());
        }
        match Text::read(&source, &self.options, false)? {
            Text::Blank => Ok(()),
            Text::Term(term) => self.term_program(term).map(|current| self.make_current(current)),
            Text::Declarations(declarations) => self.declare(&declarations),
        }
    }

    /// The program that a command's argument stands for.
    pub fn program_of(&mut self, argument: &str, checking: Checking) -> Result<Program, Error> {
        let source = self.typed_source(argument);
        if self.language() == Language::Mml
            && let Text::Term(term) = Text::read(&source, &self.options, false)?
        {
            return match checking {
                Checking::Runnable => self.term_program(term).map(|current| current.program),
                _ => self.scope.program(&term, false).load(&self.options, checking),
            };
        }
        JoinedSource::of(&source).load(&self.options, checking)
    }

    fn whole_program(&self, source: &Source, options: &Options) -> Result<Current, Error> {
        let text = JoinedSource::of(source);
        Ok(Current::new(text.load(options, Checking::Runnable)?, text))
    }

    /// A term that is well typed but not a computation is returned.
    fn term_program(&self, term: Snippet) -> Result<Current, Error> {
        let (plain, checked) = (self.scope.program(&term, false), Options { untyped: false, ..self.options.clone() });
        let is_value =
            plain.load(&checked, Checking::Runnable).is_err() && plain.load(&checked, Checking::AnyType).is_ok();
        let text = if is_value { self.scope.program(&term, true) } else { plain };
        Ok(Current { typed: Some(term), ..Current::new(text.load(&self.options, Checking::Runnable)?, text) })
    }

    /// Makes a program current, and shows its outcomes.
    pub fn make_current(&mut self, mut current: Current) {
        current.use_view(self.preferences.step_view());
        let is_first = self.current.is_none();
        self.repeat = None;
        let found = self.current.insert(current).explore();
        print_report(report::outcomes::list(&found), found.limit);
        if is_first {
            terminal::aside(":step walks through it, :goto OUTCOME walks to an outcome, and :why explains");
        }
    }

    fn declare(&mut self, new: &[Declaration]) -> Done {
        let mut scope = self.scope.clone();
        let replaced = scope.add(new);
        let checked = scope.program_with(new).load(&self.options, Checking::AnyType)?;
        self.scope = scope;
        new.iter().for_each(|declaration| say(signature(declaration, &checked)));
        let older = &self.scope.declarations[..self.scope.declarations.len() - new.len()];
        for user in older.iter().filter(|user| replaced.iter().any(|old| user.uses(old))) {
            let alone = self.scope.program_with(std::slice::from_ref(user));
            if let Err(error) = alone.load(&self.options, Checking::AnyType) {
                say(format!("{} `{}` must be defined again: {}", "note:".yellow(), user.name, error.message()));
            }
        }
        if let Some(main) = new.iter().find(|declaration| declaration.name == MAIN) {
            let text = self.scope.program_with(std::slice::from_ref(main));
            self.make_current(Current::new(text.load(&self.options, Checking::Runnable)?, text));
        }
        Ok(())
    }

    pub fn definitions(&mut self, _: &str) -> Done {
        if self.scope.declarations.is_empty() {
            say("nothing is defined yet");
            return Ok(());
        }
        let check = |wanted| self.scope.program_with(wanted).load(&self.options, Checking::AnyType);
        let together = check(&self.scope.declarations).ok();
        for alone in self.scope.declarations.chunks(1) {
            let line = match &together {
                Some(checked) => Ok(signature(&alone[0], checked)),
                None => check(alone).map(|checked| signature(&alone[0], &checked)),
            };
            say(line.unwrap_or_else(|error| format!("{} does not check: {}", alone[0].name, error.message())));
        }
        Ok(())
    }

    pub fn load(&mut self, argument: &str) -> Done {
        if argument.is_empty() {
            return Err(usage("`:load` needs a file or the name of an example", "`:examples` lists the examples"));
        }
        self.open(&path_of(argument), None)
    }

    /// Loads a file as `language`, or else as its extension says, or else as the language of typed text.
    pub fn open(&mut self, path: &Path, language: Option<Language>) -> Done {
        let source = read(path)?;
        let language = language.or(examples::language_of(&source.name)).unwrap_or(self.language());
        self.file = Some((path.to_owned(), language));
        self.load_source(&source, language)?.into_iter().for_each(|current| self.make_current(current));
        Ok(())
    }

    /// Puts a file's declarations in place of the last file's, and gives its program if it has one.
    fn load_source(&mut self, source: &Source, language: Language) -> Result<Option<Current>, Error> {
        let options = self.options.clone().language(language);
        let declarations = match (language == Language::Mml).then(|| Text::read(source, &options, true)).transpose()? {
            Some(Text::Declarations(declarations)) => declarations,
            _ => Vec::new(),
        };
        let mut scope = self.scope.clone();
        scope.declarations.retain(|old| !old.is_from_file || language != Language::Mml);
        scope.add(&declarations);
        let current = match declarations.is_empty() || declarations.iter().any(|known| known.name == MAIN) {
            true => Some(self.whole_program(source, &options)?),
            false => scope.program_with(&declarations).load(&options, Checking::AnyType).map(|_| None)?,
        };
        let names = match declarations.len() {
            0 => String::new(),
            1..=20 => format!(": {}", declarations.iter().map(|declaration| &declaration.name).join(", ")),
            count => format!(": {}", counted(count as u64, "declaration")),
        };
        say(format!("loaded {}{names}", source.name));
        if language != self.language() {
            say(format!("typed text is now read as {}", language.name()));
        }
        (self.scope, self.options) = (scope, options);
        Ok(current)
    }

    /// Reads the file and the user's rule files again, then runs the last typed term or else the file's program.
    pub fn reload(&mut self, _: &str) -> Done {
        let rule_files = self.options.effects.as_ref().filter(|all| all.files.iter().any(|file| !file.is_shipped));
        if let Some(effects) = rule_files {
            self.options.effects = Some(Effects::find(effects.files.iter().map(|file| &file.request), Path::new(""))?);
        } else if self.file.is_none() {
            return Err(usage("no file has been loaded", "use `:load FILE`"));
        }
        let loaded = match self.file.clone() {
            Some((path, language)) => self.load_source(&read(&path)?, language)?,
            None => self.current.as_ref().map(|current| current.under(&self.options)).transpose()?,
        };
        let typed = self.current.as_ref().and_then(|current| current.typed.clone());
        let current = match typed.filter(|_| self.language() == Language::Mml) {
            Some(term) => {
                say(term.text().dimmed());
                Some(self.term_program(term)?)
            }
            None => loaded,
        };
        current.into_iter().for_each(|current| self.make_current(current));
        Ok(())
    }

    pub fn examples(&mut self, _: &str) -> Done {
        let all = examples::all();
        for group in all.chunk_by(|one, other| one.language == other.language) {
            say(group[0].language.name().bold());
            paint::print_pairs(group.iter().map(|example| (example.name.clone(), example.summary().to_owned())));
        }
        say("`:load NAME` loads one, and `:list` shows its text.");
        Ok(())
    }

    /// Makes the left (0) or the right (1) side of the last counterexample current.
    pub fn side(&mut self, side: usize) -> Done {
        let sides = self.sides.as_ref();
        let sides = sides.ok_or_else(|| usage("there is no counterexample yet", "try `:refute left-shrinking`"))?;
        let mut program = sides[side].clone();
        program.options.limits = self.options.limits;
        say(paint::highlighted(&program.source.text));
        let text = JoinedSource::of(&program.source);
        self.make_current(Current::new(program, text));
        Ok(())
    }
}

/// A declaration in a line: a definition with its type, or a data type as it was written.
fn signature(declaration: &Declaration, checked: &Program) -> String {
    match checked.elaborated.definitions.iter().find(|(name, _)| *name == declaration.name) {
        Some((name, ty)) => format!("{} : {ty}", name.bold()),
        None if declaration.is_data() => declaration.snippet.text().to_owned(),
        None => format!("{} is defined", declaration.name.bold()),
    }
}
