//! Work on the raw text of a YAML file, before and after the parser sees it.

use crate::base::{Diagnostic, Fault, Span};

/// The parser takes time quadratic in the depth of brackets.
const MAX_BRACKET_DEPTH: usize = 1000;
const TAB_WIDTH: usize = 8;

/// YAML's structure needs plain spaces. This puts them in place of tabs and non-breaking spaces in indentation and
/// beside punctuation, and leaves the text between double quotes alone.
pub(super) fn with_plain_spaces(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for line in text.trim_start_matches('\u{feff}').split_inclusive('\n') {
        let body = line.trim_start_matches(is_blank);
        let indent = line[..line.len() - body.len()].chars().fold(0, |column, c| match c {
            '\t' => (column / TAB_WIDTH + 1) * TAB_WIDTH,
            _ => column + 1,
        });
        plain.extend(std::iter::repeat_n(' ', indent));
        let (mut in_quotes, mut rest) = (false, body);
        while let Some(blank) = rest.find(is_blank) {
            let (word, after) = rest.split_at(blank);
            in_quotes ^= (word.matches('"').count() - word.matches("\\\"").count()) % 2 == 1;
            rest = after.trim_start_matches(is_blank);
            let gap = &after[..after.len() - rest.len()];
            let structural = word.ends_with([':', '-', ',', '[', '{', '|', '>', '"'])
                || word.starts_with(['&', '*'])
                || rest.is_empty()
                || rest.starts_with(['#', ']', '}', '\n']);
            plain.push_str(word);
            plain.extend(gap.chars().map(|c| if structural && !in_quotes { ' ' } else { c }));
        }
        plain.push_str(rest);
    }
    plain
}

fn is_blank(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{3000}')
}

pub(super) fn check_nesting(text: &str) -> Result<(), Diagnostic> {
    let mut depth: usize = 0;
    for (offset, byte) in text.bytes().enumerate() {
        match byte {
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > MAX_BRACKET_DEPTH {
            let message = format!("brackets nest more than {MAX_BRACKET_DEPTH} deep in this YAML file");
            return Err(Fault::Syntax.at(Span::new(offset, offset + 1), message));
        }
    }
    Ok(())
}

/// Adds the usual cause to the parser's complaint.
pub(super) fn explain(text: &str, diagnostic: Diagnostic) -> Diagnostic {
    let start = diagnostic.span.start;
    let line = text.get(..start).and_then(|before| before.rsplit('\n').next()).unwrap_or_default();
    let cause = if diagnostic.message.contains("mapping values are not allowed") {
        "unquoted text cannot contain `: `"
    } else if line.contains(": [") && diagnostic.message.contains("did not find expected") {
        "YAML reads a leading `[` as a list, and ends unquoted text in it at a bracket or a comma"
    } else if diagnostic.message.contains("did not find expected ','") {
        "inside `[ ]` or `{ }`, unquoted text cannot contain brackets, braces or `: `"
    } else if diagnostic.message.contains("unknown escape") {
        let help = "in double quotes YAML reads `\\` as an escape; use single quotes, or `|` and lines of their own";
        return diagnostic.help(help.to_owned());
    } else {
        return diagnostic;
    };
    diagnostic.help(format!("{cause}; put the text in quotes, or after `|` on lines of its own"))
}

/// The place in `file` of a span of `scalar`, whose node starts at `start`.
///
/// Every style of scalar keeps its visible characters in order, so it is enough to follow those.
pub(super) fn align(file: &str, start: usize, scalar: &str, span: Span) -> Span {
    let mut body = &file[start.min(file.len())..];
    if body.starts_with('&') {
        body = body.trim_start_matches(|c: char| !c.is_whitespace()).trim_start();
    }
    let escapes = body.starts_with('"');
    if body.starts_with(['|', '>']) {
        body = body.trim_start_matches(|c| c != '\n');
    } else if body.starts_with(['"', '\'']) {
        body = &body[1..];
    }
    let mut cursor = file.len() - body.len();
    let (mut first, mut end) = (None, cursor);
    for (offset, c) in scalar.char_indices().take_while(|&(offset, _)| offset < span.end.max(span.start + 1)) {
        if escapes && matches!(c, '\n' | '\t') && file[cursor..].trim_start().starts_with('\\') {
            let escape = file[cursor..].trim_start();
            cursor = file.len() - escape.len() + escape.chars().take(2).map(char::len_utf8).sum::<usize>();
        } else if let Some(gap) = file[cursor..].find(c).filter(|_| !c.is_whitespace()) {
            if offset >= span.start {
                first.get_or_insert(cursor + gap);
            }
            cursor += gap + c.len_utf8();
            end = cursor;
        }
    }
    Span::new(first.unwrap_or(end), end)
}
