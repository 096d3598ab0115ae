//! The way back from the text that the parser saw to the file as it was saved. The two have the same lines.

use crate::base::{Diagnostic, Error, Source, Span};

/// Where each line starts, so that placing an error does not take longer in a longer file.
#[derive(Debug)]
pub(super) struct Lines {
    saved: Vec<usize>,
    plain: Vec<usize>,
}

impl Lines {
    pub fn new(source: &Source, plain: &str) -> Lines {
        let starts = |text: &str| std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        Lines { saved: starts(&source.text), plain: starts(plain) }
    }

    /// Places in `source` a diagnostic about `plain`.
    pub fn locate(&self, source: &Source, plain: &str, mut diagnostic: Diagnostic) -> Error {
        let Span { start, end } = diagnostic.span;
        let saved = |offset| self.saved_offset(&source.text, plain, offset).unwrap_or(source.text.len());
        diagnostic.span = Span::new(saved(start), saved(if plain.is_char_boundary(end) { end } else { start }));
        source.locate_by(diagnostic, |offset| self.saved.partition_point(|&start| start <= offset))
    }

    fn saved_offset(&self, saved: &str, plain: &str, offset: usize) -> Option<usize> {
        let number = self.plain.partition_point(|&start| start <= offset) - 1;
        let line_start = *self.saved.get(number)?;
        let line = saved[line_start..].split('\n').next()?;
        let (before, after) = (plain.get(self.plain[number]..offset)?, plain[offset..].split('\n').next()?);
        // A repair changes the length of a line in its indentation, or at its end in the header of a block. So a place
        // counts from the start of its line if that is unchanged, and otherwise from the end.
        if line.strip_prefix(before).is_some_and(|rest| rest.chars().next() == after.chars().next()) {
            return Some(line_start + before.len());
        }
        Some(
            line_start + line.len() - line.chars().rev().take(after.chars().count()).map(char::len_utf8).sum::<usize>(),
        )
    }
}
