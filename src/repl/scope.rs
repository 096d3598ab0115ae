//! The declarations of the metalanguage that typed terms may use.
//!
//! They are kept as text. A typed term becomes a whole program: the declarations that it needs, then `def main`.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::joined_source::JoinedSource;
use crate::base::{Error, Parse, Source, Span, Token};
use crate::program::Options;
use crate::syntax::Parser;

pub(super) const MAIN: &str = "main";

/// A declaration or a term, where it was written.
#[derive(Clone)]
pub(super) struct Snippet {
    source: Rc<Source>,
    span: Span,
    /// Each name in it, bound or not.
    words: Vec<(String, Span)>,
}

#[derive(Clone)]
pub(super) struct Declaration {
    /// A definition starts in lower case and a type with a capital, so the two never clash.
    pub name: String,
    pub constructors: Vec<String>,
    pub snippet: Snippet,
    pub is_from_file: bool,
}

pub(super) enum Text {
    /// Nothing but comments.
    Blank,
    Term(Snippet),
    Declarations(Vec<Declaration>),
}

#[derive(Clone, Default)]
pub(super) struct Scope {
    pub declarations: Vec<Declaration>,
}

impl Text {
    pub fn read(source: &Source, options: &Options, is_from_file: bool) -> Result<Text, Error> {
        let infix = options.calculus()?.scope.infix;
        let parser = || Parser::new(&source.text, &infix).map_err(|diagnostic| source.locate(diagnostic));
        let (shared, mut tokens, mut snippets) = (Rc::new(source.clone()), parser()?.tokens, Vec::<Snippet>::new());
        while *tokens.peek() != Token::End {
            let span = tokens.span();
            if snippets.is_empty() || tokens.at("def") || tokens.at("data") {
                snippets.push(Snippet { source: shared.clone(), span, words: Vec::new() });
            }
            if let Some(snippet) = snippets.last_mut() {
                snippet.span = snippet.span.to(span);
                if let Token::Lower(word) | Token::Upper(word) = tokens.peek() {
                    snippet.words.push((word.clone(), span));
                }
            }
            tokens.advance();
        }
        if snippets.is_empty() {
            return Ok(Text::Blank);
        }
        let program = parser()?.whole(Parser::program).map_err(|diagnostic| source.locate(diagnostic))?;
        if program.term.is_some() {
            return Ok(Text::Term(snippets.remove(0)));
        }
        let declaration = |snippet: Snippet| {
            let (name, span) = snippet.words.first()?.clone();
            let data = program.data.iter().filter(|data| data.name.span == span);
            let constructors = data.flat_map(|data| &data.constructors).map(|(name, _)| name.text.clone()).collect();
            Some(Declaration { name, constructors, snippet, is_from_file })
        };
        Ok(Text::Declarations(snippets.into_iter().filter_map(declaration).collect()))
    }
}

impl Snippet {
    pub fn text(&self) -> &str {
        &self.source.text[self.span.start..self.span.end]
    }

    fn mentions(&self, name: &str) -> bool {
        self.words.iter().any(|(word, _)| word == name)
    }

    /// Copies it, with `primes` after each `main`.
    fn copy_to(&self, whole: &mut JoinedSource, primes: &str) {
        let mut start = self.span.start;
        for (_, span) in self.words.iter().filter(|(word, _)| word == MAIN) {
            whole.copy(&self.source, Span::new(std::mem::replace(&mut start, span.end), span.end));
            whole.add_generated(primes);
        }
        whole.copy(&self.source, Span::new(start, self.span.end));
    }
}

impl Declaration {
    pub fn names(&self) -> impl Iterator<Item = &str> {
        std::iter::once(&self.name).chain(&self.constructors).map(String::as_str)
    }

    pub fn is_data(&self) -> bool {
        !self.constructors.is_empty()
    }

    pub fn uses(&self, other: &Declaration) -> bool {
        other.names().any(|name| self.snippet.mentions(name))
    }

    fn replaces(&self, other: &Declaration) -> bool {
        self.name == other.name || self.constructors.iter().any(|name| other.constructors.contains(name))
    }
}

impl Scope {
    /// Adds declarations, and gives those that they replace.
    pub fn add(&mut self, new: &[Declaration]) -> Vec<Declaration> {
        let replaced = self.declarations.extract_if(.., |old| new.iter().any(|new| new.replaces(old))).collect();
        self.declarations.extend_from_slice(new);
        replaced
    }

    /// The declarations that `roots` may need. Leaving out the others keeps a broken one from spoiling every term.
    fn needed<'a>(&'a self, mut roots: Vec<&'a Snippet>) -> Vec<&'a Snippet> {
        let mut declaring: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
        for (index, declaration) in self.declarations.iter().enumerate() {
            declaration.names().for_each(|name| declaring.entry(name).or_default().push(index));
        }
        let mut needed = std::collections::BTreeSet::new();
        while let Some(snippet) = roots.pop() {
            for index in snippet.words.iter().filter_map(|(word, _)| declaring.remove(word.as_str())).flatten() {
                roots.extend(needed.insert(index).then_some(&self.declarations[index].snippet));
            }
        }
        needed.into_iter().map(|index| &self.declarations[index].snippet).collect()
    }

    /// Every declaration, as one file, if there is any.
    pub fn text(&self) -> Option<Source> {
        let text: String = self.declarations.iter().flat_map(|known| [known.snippet.text(), "\n"]).collect();
        (!text.is_empty()).then(|| Source::new("<scope>", text))
    }

    /// The program that runs `term`, or that returns it.
    pub fn program(&self, term: &Snippet, returns: bool) -> JoinedSource {
        let needed = self.needed(vec![term]);
        let primes = primes_for_main(needed.iter().copied().chain([term]));
        let primes = if self.declarations.iter().any(|known| known.name == MAIN) { primes.as_str() } else { "" };
        let mut whole = declarations(&term.source.name, &needed, primes);
        whole.add_generated(if needed.is_empty() { "" } else { "def main = " });
        whole.add_generated(if returns { "ret (" } else { "" });
        term.copy_to(&mut whole, primes);
        whole.add_generated(if returns { ")" } else { "" });
        whole
    }

    /// A program that has these declarations of the scope, and what they need.
    pub fn program_with(&self, wanted: &[Declaration]) -> JoinedSource {
        let needed = self.needed(wanted.iter().map(|declaration| &declaration.snippet).collect());
        let mut whole = declarations("<scope>", &needed, "");
        let has_main = needed.iter().any(|snippet| snippet.words.first().is_some_and(|(name, _)| name == MAIN));
        whole.add_generated(if has_main { "" } else { "def main = ()" });
        whole
    }
}

/// What makes a new name of `main`, so that a term can use the scope's `main` while it is the `main` itself.
fn primes_for_main<'a>(snippets: impl Iterator<Item = &'a Snippet>) -> String {
    let words = snippets.flat_map(|snippet| &snippet.words);
    let taken: FxHashSet<&str> = words.filter_map(|(word, _)| word.strip_prefix(MAIN)).collect();
    (1..).map(|count| "'".repeat(count)).find(|primes| !taken.contains(primes.as_str())).unwrap_or_default()
}

fn declarations(name: &str, snippets: &[&Snippet], primes: &str) -> JoinedSource {
    let mut whole = JoinedSource::new(name);
    for snippet in snippets {
        snippet.copy_to(&mut whole, primes);
        whole.add_generated("\n");
    }
    whole
}
