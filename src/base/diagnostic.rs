//! Source text, and errors that point into it.

use std::fmt;
use std::io::Read;
use std::ops::Range;
use std::path::Path;

use annotate_snippets::renderer::DEFAULT_TERM_WIDTH;
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::decode::decode;

const MAX_FILE_BYTES: u64 = 64 << 20;
const MAX_WARNINGS: usize = 10;
/// How much of a long line is quoted on each side of a fault, in bytes.
const EXCERPT_MARGIN: usize = 200;

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Span {
        Span { start, end }
    }

    pub fn to(self, last: Span) -> Span {
        Span::new(self.start, last.end)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    Syntax,
    /// An unknown name or a mismatch of types.
    Type,
    /// It may be valid in its language, but needs something that mfix lacks.
    Unsupported,
    Rule,
    Scenario,
    Input,
    Usage,
    /// The input is accepted, but is unlikely to mean what its author meant.
    Warning,
}

impl Fault {
    fn name(self) -> &'static str {
        match self {
            Fault::Syntax => "syntax error",
            Fault::Type => "type error",
            Fault::Unsupported => "unsupported",
            Fault::Rule => "rule error",
            Fault::Scenario => "scenario error",
            Fault::Input => "input error",
            Fault::Usage => "usage error",
            Fault::Warning => "warning",
        }
    }

    pub fn at(self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic { fault: self, span, message: message.into(), help: None, is_unfinished: false }
    }

    /// An error with no place in a file.
    pub fn error(self, message: impl Into<String>) -> Error {
        Error { fault: self, message: message.into(), help: None, place: None }
    }
}

/// A fault at a span, before it is known which file the text came from.
#[derive(Clone, Debug)]
pub(crate) struct Diagnostic {
    pub fault: Fault,
    pub span: Span,
    pub message: String,
    pub help: Option<String>,
    /// The text ended too soon, so more of it could mend the fault.
    pub is_unfinished: bool,
}

impl Diagnostic {
    pub fn help(mut self, help: impl Into<Option<String>>) -> Diagnostic {
        self.help = help.into();
        self
    }

    /// With the first warning as its help, since what was misread is the likely cause.
    pub fn explained_by(self, warnings: &[Diagnostic]) -> Diagnostic {
        let told =
            |warning: &Diagnostic| format!("{}; {}", warning.message, warning.help.as_deref().unwrap_or_default());
        let help = warnings.first().map(told).or_else(|| self.help.clone());
        self.help(help)
    }

    pub fn unfinished(self, is_unfinished: bool) -> Diagnostic {
        Diagnostic { is_unfinished, ..self }
    }
}

/// Why a text did not load.
#[derive(Debug)]
pub(crate) enum Refusal {
    /// The fault is in the text.
    Text(Diagnostic),
    /// The fault is elsewhere, such as in an effect module.
    Other(Error),
}

impl Refusal {
    pub fn locate(self, source: &Source) -> Error {
        match self {
            Refusal::Text(diagnostic) => source.locate(diagnostic),
            Refusal::Other(error) => error,
        }
    }
}

impl From<Diagnostic> for Refusal {
    fn from(diagnostic: Diagnostic) -> Refusal {
        Refusal::Text(diagnostic)
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Refusal {
        Refusal::Other(error)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub name: String,
    pub text: String,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Source {
        Source { name: name.into(), text: text.into() }
    }

    pub fn open(path: &Path) -> Result<Source, Error> {
        let name = path.display().to_string();
        match std::fs::File::open(path) {
            Ok(file) => Source::read(&name, file),
            Err(cause) => Err(unreadable(&name, cause)),
        }
    }

    pub fn read(name: &str, reader: impl Read) -> Result<Source, Error> {
        let mut bytes = Vec::new();
        reader.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes).map_err(|cause| unreadable(name, cause))?;
        if bytes.len() as u64 > MAX_FILE_BYTES {
            return Err(unreadable(name, format_args!("it is larger than {} MB", MAX_FILE_BYTES >> 20)));
        }
        decode(&bytes).map(|text| Source::new(name, text)).map_err(|cause| unreadable(name, cause))
    }

    /// The line and column of a byte offset, both from 1.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let before = &self.text[..self.boundary(offset)];
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        (before.matches('\n').count() + 1, before[line_start..].chars().count() + 1)
    }

    fn boundary(&self, offset: usize) -> usize {
        (0..=offset.min(self.text.len())).rfind(|&index| self.text.is_char_boundary(index)).unwrap_or(0)
    }

    /// The first few of some warnings, each with its place.
    pub fn locate_first(&self, warnings: Vec<Diagnostic>) -> impl Iterator<Item = Error> {
        warnings.into_iter().take(MAX_WARNINGS).map(|warning| self.locate(warning))
    }

    pub fn locate(&self, diagnostic: Diagnostic) -> Error {
        self.locate_by(diagnostic, |offset| self.position(offset).0)
    }

    /// For a caller with many errors, which has a faster way to the line of an offset than counting from the start.
    pub(super) fn locate_by(&self, diagnostic: Diagnostic, line_of: impl FnOnce(usize) -> usize) -> Error {
        let start = self.boundary(diagnostic.span.start.min(self.text.trim_end().len()));
        let line_start = self.text[..start].rfind('\n').map_or(0, |newline| newline + 1);
        let (line, column) = (line_of(start), self.text[line_start..start].chars().count() + 1);
        let line_end = self.text[start..].find('\n').map_or(self.text.len(), |newline| start + newline);
        let from = self.boundary(start.saturating_sub(EXCERPT_MARGIN)).max(line_start);
        let to = self.boundary(start + EXCERPT_MARGIN).min(line_end);
        let end = self.boundary(diagnostic.span.end).clamp(start, to);
        let excerpt = self.text[from..to].to_owned();
        let place = Place { file: self.name.clone(), line, column, excerpt, marked: start - from..end - from };
        let Diagnostic { fault, message, help, .. } = diagnostic;
        Error { fault, message, help, place: Some(Box::new(place)) }
    }
}

fn unreadable(name: &str, cause: impl fmt::Display) -> Error {
    Fault::Input.error(format!("cannot read {name}: {cause}"))
}

#[derive(Clone, Debug)]
struct Place {
    file: String,
    line: usize,
    column: usize,
    excerpt: String,
    marked: Range<usize>,
}

/// Bad input. It displays as the command line shows it: with its place, the source line and a caret.
#[derive(Clone, Debug)]
pub struct Error {
    fault: Fault,
    message: String,
    help: Option<String>,
    place: Option<Box<Place>>,
}

impl Error {
    /// What sort of error this is, such as `"syntax error"` or `"type error"`.
    pub fn kind(&self) -> &str {
        self.fault.name()
    }

    /// What is wrong, without the place.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The file, line and column, where the error has a place. Both numbers count from 1.
    pub fn location(&self) -> Option<(&str, usize, usize)> {
        self.place.as_ref().map(|place| (place.file.as_str(), place.line, place.column))
    }

    pub(crate) fn help(mut self, help: impl Into<Option<String>>) -> Error {
        self.help = help.into();
        self
    }

    pub(crate) fn fault(&self) -> Fault {
        self.fault
    }

    pub(crate) fn into_warning(self) -> Error {
        Error { fault: Fault::Warning, ..self }
    }

    pub(crate) fn advice(&self) -> Option<&str> {
        self.help.as_deref()
    }

    pub(crate) fn render(&self, colour: bool) -> String {
        self.render_within(None, colour)
    }

    /// The source line is cut to the terminal's `columns`, because the carets would slip if it wrapped.
    pub(crate) fn render_within(&self, columns: Option<usize>, colour: bool) -> String {
        let level = if self.fault == Fault::Warning { Level::WARNING } else { Level::ERROR };
        let title = level.with_name(self.kind()).primary_title(super::clipped(&self.message, 2000));
        let mut group = Group::with_title(title);
        if let Some(place) = &self.place {
            let snippet = Snippet::source(&place.excerpt).line_start(place.line).path(&place.file);
            group = group.element(snippet.annotation(AnnotationKind::Primary.span(place.marked.clone())));
        }
        if let Some(help) = &self.help {
            group = group.element(Level::HELP.message(help));
        }
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        let text = renderer.term_width(columns.unwrap_or(DEFAULT_TERM_WIDTH)).render(&[group]);
        let Some(place) = &self.place else {
            // With no source line, the gutter between the message and the help has nothing to frame.
            let mut lines: Vec<&str> = text.lines().collect();
            if self.help.is_some() && lines.len() == 3 {
                lines.remove(1);
            }
            return lines.join("\n");
        };
        // The renderer counts columns from the start of the excerpt, which on a long line is not the line's.
        let in_excerpt = place.excerpt[..place.marked.start].chars().count() + 1;
        text.replacen(&format!(":{}:{in_excerpt}\n", place.line), &format!(":{}:{}\n", place.line, place.column), 1)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.render(false))
    }
}

impl std::error::Error for Error {}
