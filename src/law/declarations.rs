//! The user's own types and functions, for a law that mentions them.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::base::{Error, Fault, Parse, Source, Span};
use crate::syntax::{Parser, Program};

/// The declarations of a file that a law needs. The others may use effects that are not in play.
#[derive(Clone, Debug, Default)]
pub(super) struct Declarations {
    /// The text of each.
    texts: Vec<String>,
    /// The names that they define.
    names: Vec<String>,
    /// The definitions that were left out, which a misspelt name may be near.
    pub others: Vec<String>,
}

/// Too many do no harm, so those in strings are among them. Those in comments are not.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let code = text
        .lines()
        .map(|line| line.split_once("--").filter(|(code, _)| !code.contains('"')).map_or(line, |(code, _)| code));
    code.flat_map(|line| line.split(|c: char| !(c.is_alphanumeric() || c == '_' || c == '\'')))
}

impl Declarations {
    /// Those of `source` that `law` mentions, or that one of them does in turn.
    pub fn read(source: &Source, infix: &[String], law: &str) -> Result<(Declarations, Program), Error> {
        let parsed = Parser::new(&source.text, infix).and_then(|parser| parser.whole(Parser::program));
        let mut program = parsed.map_err(|diagnostic| source.locate(diagnostic))?;
        if let Some(term) = &program.term {
            let help = "a law can use a file's `data` and `def`s".to_owned();
            return Err(source.locate(Fault::Usage.at(term.span, "this is a term, not declarations").help(help)));
        }
        let data = program.data.iter().map(|data| {
            (data.span, data.constructors.iter().map(|(name, _)| &name.text).chain([&data.name.text]).collect_vec())
        });
        let mut waiting = data.chain(program.definitions.iter().map(|it| (it.span, vec![&it.name.text]))).collect_vec();
        let (mut mentioned, mut needed): (FxHashSet<&str>, Vec<Span>) = (words(law).collect(), Vec::new());
        let (mut names, text) = (Vec::new(), |span: Span| &source.text[span.start..span.end]);
        loop {
            let (found, rest): (Vec<_>, Vec<_>) =
                waiting.into_iter().partition(|(_, names)| names.iter().any(|name| mentioned.contains(name.as_str())));
            waiting = rest;
            if found.is_empty() {
                break;
            }
            for (span, own) in found {
                mentioned.extend(words(text(span)));
                names.extend(own.into_iter().cloned());
                needed.push(span);
            }
        }
        let others = waiting.into_iter().flat_map(|(_, names)| names).cloned().collect();
        needed.sort_unstable_by_key(|span| span.start);
        let is_needed = |span: Span| needed.binary_search_by_key(&span.start, |other| other.start).is_ok();
        program.data.retain(|data| is_needed(data.span));
        program.definitions.retain(|definition| is_needed(definition.span));
        if let Some(main) = program.definitions.iter().find(|definition| definition.name.text == "main") {
            let help =
                "a counterexample is a program with a `main` of its own, so give this one another name".to_owned();
            return Err(source.locate(Fault::Usage.at(main.name.span, "a law cannot use `main`").help(help)));
        }
        Ok((Declarations { texts: needed.iter().map(|&span| text(span).to_owned()).collect(), names, others }, program))
    }

    pub fn lacks(&self, name: &str) -> bool {
        self.names.iter().all(|own| own != name)
    }

    /// Every word in them, so every operation and type that they mention.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.texts.iter().flat_map(|text| words(text))
    }

    /// The program whose `main` is `term`.
    pub fn program(&self, term: &str) -> String {
        if self.texts.is_empty() { term.to_owned() } else { format!("{}\ndef main = {term}", self.texts.join("\n")) }
    }
}
