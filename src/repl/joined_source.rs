//! A text put together from several sources, which remembers where each piece came from.
//!
//! With `def one = ret 1` entered earlier, the input `do one; oen` is loaded as both texts with a generated
//! `def main = ` between them. The error at `oen` is then shown in the line that was typed, not in the joined text.

use std::rc::Rc;

use super::preferences::applicable;
use crate::base::{Diagnostic, Error, Refusal, Source, Span};
use crate::lang::Checking;
use crate::program::{Options, Program};

#[derive(Clone)]
struct Piece {
    /// Where it starts in the whole.
    start: usize,
    source: Rc<Source>,
    span: Span,
}

#[derive(Clone)]
pub(super) struct JoinedSource {
    whole: Source,
    pieces: Vec<Piece>,
}

impl JoinedSource {
    pub fn new(name: &str) -> JoinedSource {
        JoinedSource { whole: Source::new(name, ""), pieces: Vec::new() }
    }

    pub fn of(source: &Source) -> JoinedSource {
        JoinedSource { whole: source.clone(), pieces: Vec::new() }
    }

    pub fn copy(&mut self, source: &Rc<Source>, span: Span) {
        self.pieces.push(Piece { start: self.whole.text.len(), source: source.clone(), span });
        self.whole.text += &source.text[span.start..span.end];
    }

    /// Adds text that the user did not write.
    pub fn add_generated(&mut self, text: &str) {
        self.whole.text += text;
    }

    /// Where a span of the whole was written. Generated text counts as the piece after it, or else the end of the last.
    pub fn origin(&self, span: Span) -> (&Source, Span) {
        let reaches = |piece: &&Piece| span.start < piece.start + (piece.span.end - piece.span.start);
        let Some(piece) = self.pieces.iter().find(reaches).or(self.pieces.last()) else { return (&self.whole, span) };
        let back = |offset: usize| (piece.span.start + offset.saturating_sub(piece.start)).min(piece.span.end);
        (&piece.source, Span::new(back(span.start), back(span.end)))
    }

    pub fn load(&self, options: &Options, checking: Checking) -> Result<Program, Error> {
        Program::try_load(&self.whole, &applicable(options), checking).map_err(|refusal| match refusal {
            Refusal::Text(diagnostic) => {
                let (source, span) = self.origin(diagnostic.span);
                source.locate(Diagnostic { span, ..diagnostic })
            }
            Refusal::Other(error) => error,
        })
    }
}
