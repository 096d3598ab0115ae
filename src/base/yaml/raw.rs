//! What the parser does not tell, read off the raw text: the depth of brackets, causes of errors, and places in scalars.

use crate::base::{Diagnostic, Fault, Span};

/// The parser takes time quadratic in the depth of brackets.
const MAX_BRACKET_DEPTH: usize = 1000;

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
    } else if text.get(start..).is_some_and(|rest| rest.starts_with("```")) {
        return diagnostic.help("remove the ``` lines that came from Markdown".to_owned());
    } else if diagnostic.message.contains("unknown escape") {
        let help = "in double quotes YAML reads `\\` as an escape; use single quotes, or `|` and lines of their own";
        return diagnostic.help(help.to_owned());
    } else {
        return diagnostic;
    };
    diagnostic.help(format!("{cause}; put the text in quotes, or after `|` on lines of its own"))
}

/// The text from the start of the node at `start`, past its anchor and its tag.
fn past_properties(file: &str, start: usize) -> &str {
    let mut body = file.get(start..).unwrap_or_default();
    while body.starts_with(['&', '!']) {
        body = body.trim_start_matches(|c: char| !c.is_whitespace()).trim_start();
    }
    body
}

/// Whether the scalar at `start` is unquoted, and a `#` ended it inside a string literal.
pub(super) fn is_cut_by_comment(file: &str, start: usize, scalar: &str) -> bool {
    let end = align(file, start, scalar, Span::new(0, scalar.len())).end;
    let after = file[end..].split('\n').next().unwrap_or_default().trim_start();
    let quotes = scalar.replace("\\\\", "").replace("\\\"", "").matches('"').count();
    !past_properties(file, start).starts_with(['|', '>', '"', '\'']) && after.starts_with('#') && quotes % 2 == 1
}

/// The place in `file` of a span of `scalar`, whose node starts at `start`.
///
/// Every style of scalar keeps its visible characters in order, so it is enough to count those.
pub(super) fn align(file: &str, start: usize, scalar: &str, span: Span) -> Span {
    let body = past_properties(file, start);
    let quote = body.chars().next().filter(|c| matches!(c, '"' | '\''));
    let body = match quote {
        Some(_) => &body[1..],
        None if body.starts_with(['|', '>']) => body.trim_start_matches(|c| c != '\n'),
        None => body,
    };
    let mut cursor = file.len() - body.len();
    let (mut first, mut end) = (None, cursor);
    let within = scalar.char_indices().take_while(|&(offset, _)| offset < span.end.max(span.start + 1));
    for (offset, _) in within.filter(|(_, c)| !c.is_whitespace()) {
        while let Some((is_visible, length)) = spelling(&file[cursor..], quote) {
            cursor += length;
            if is_visible {
                first = first.or((offset >= span.start).then_some(cursor - length));
                end = cursor;
                break;
            }
        }
    }
    Span::new(first.unwrap_or(end), end)
}

/// Whether the character or the escape that starts `text` stands for something visible, and its length.
fn spelling(text: &str, quote: Option<char>) -> Option<(bool, usize)> {
    let mut chars = text.chars();
    Some(match (quote, chars.next()?, chars.next()) {
        (Some('\''), '\'', Some('\'')) => (true, 2),
        (Some('"'), '\\', Some(kind @ ('x' | 'u' | 'U'))) => {
            let digits =
                text.get(2..[('x', 4), ('u', 6)].iter().find(|(c, _)| *c == kind).map_or(10, |(_, end)| *end))?;
            (!char::from_u32(u32::from_str_radix(digits, 16).ok()?)?.is_whitespace(), 2 + digits.len())
        }
        (Some('"'), '\\', Some(c)) => (!c.is_whitespace() && !"ntrvfN_LP".contains(c), 1 + c.len_utf8()),
        (_, c, _) => (!c.is_whitespace(), c.len_utf8()),
    })
}
