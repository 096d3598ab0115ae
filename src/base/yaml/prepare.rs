//! Work on the raw text of a YAML file, before and after the parser sees it.

use crate::base::{Diagnostic, Fault, Span};

/// The parser takes time quadratic in the depth of brackets.
const MAX_BRACKET_DEPTH: usize = 1000;

/// YAML's structure needs plain spaces. This puts them in place of tabs and non-breaking spaces in indentation and
/// beside punctuation, and leaves alone those inside a value. Only indentation changes its number of characters.
pub(super) fn with_plain_spaces(text: &str, tab_width: usize) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut block: Option<Block> = None;
    for line in text.trim_start_matches('\u{feff}').split_inclusive('\n') {
        let (indent, body) = indentation(line, 0, usize::MAX, tab_width);
        let is_empty = matches!(body, "" | "\n");
        block = block.filter(|block| is_empty || indent >= block.indent.unwrap_or(block.parent + 1));
        if let Some(block) = &mut block {
            block.indent = block.indent.or((!is_empty).then_some(indent));
            let (indent, content) = indentation(line, 0, block.indent.unwrap_or(usize::MAX), tab_width);
            plain.extend(std::iter::repeat_n(' ', indent));
            plain.push_str(content);
        } else {
            let start = plain.len();
            plain.extend(std::iter::repeat_n(' ', indent));
            // What follows the `-` of an item is indentation too.
            let mut body = body;
            while let Some(item) = body.strip_prefix('-').filter(|item| item.starts_with(is_blank)) {
                plain.push('-');
                let column = plain.len() - start;
                let (next, rest) = indentation(item, column, usize::MAX, tab_width);
                plain.extend(std::iter::repeat_n(' ', next - column));
                body = rest;
            }
            push_with_plain_gaps(&mut plain, body);
            block = Block::opened_by(&plain[start..]);
        }
    }
    plain
}

/// A scalar on lines of its own, after `|` or `>`.
struct Block {
    /// The indentation of its key or its `-`.
    parent: usize,
    /// The indentation of its text, once that is known.
    indent: Option<usize>,
}

impl Block {
    fn opened_by(line: &str) -> Option<Block> {
        let line = line.split(" #").next()?.trim_end();
        let (before, header) = line.rsplit_once(' ')?;
        let indicators = header.strip_prefix(['|', '>'])?.trim_matches(['+', '-']);
        let extra = if indicators.is_empty() { None } else { Some(usize::from(indicators.parse::<u8>().ok()?)) };
        let mut words = before.split(' ').rev().filter(|word| !word.is_empty() && !word.starts_with(['&', '!']));
        let parent = match words.next()? {
            "-" => before.rfind("- ").max(before.strip_suffix('-').map(str::len))?,
            key if key.ends_with(':') => line.len() - line.trim_start_matches([' ', '-']).len(),
            _ => return None,
        };
        (!line.trim_start().starts_with('#')).then(|| Block { parent, indent: extra.map(|extra| parent + extra) })
    }
}

/// Reads blanks from `column` and no further than column `most`. Gives the column reached and the rest of the line.
fn indentation(mut rest: &str, mut column: usize, most: usize, tab_width: usize) -> (usize, &str) {
    while let Some(c) = rest.chars().next().filter(|&c| is_blank(c) && column < most) {
        column = if c == '\t' { (column / tab_width + 1) * tab_width } else { column + 1 };
        rest = &rest[c.len_utf8()..];
    }
    (column, rest)
}

fn push_with_plain_gaps(plain: &mut String, mut rest: &str) {
    let (mut in_double, mut in_single, mut in_flow) = (false, false, false);
    // Whether the next word starts a key or a value, and whether this line's key has ended.
    let (mut at_start, mut after_key) = (true, false);
    while let Some(blank) = rest.find(is_blank) {
        let (word, after) = rest.split_at(blank);
        rest = after.trim_start_matches(is_blank);
        in_flow |= at_start && word.starts_with(['[', '{']);
        if in_single || (at_start && word.trim_start_matches(['[', '{']).starts_with('\'')) {
            in_single ^= word.matches('\'').count() % 2 == 1;
        } else {
            in_double ^= word.replace("\\\\", "").replace("\\\"", "").matches('"').count() % 2 == 1;
        }
        let in_quotes = in_double || in_single;
        let ends_key = !in_quotes && word.ends_with(':') && (in_flow || !after_key);
        let ends_item = word.ends_with([',', '[', '{']) && (in_flow || !after_key || word.ends_with("\","));
        let is_prefix = at_start && word.starts_with(['&', '!']);
        (at_start, after_key) = (!in_quotes && (ends_key || ends_item || is_prefix), after_key || ends_key);
        let is_structural = at_start
            || rest.is_empty()
            || rest.starts_with(['#', '\n'])
            || (in_flow && rest.starts_with([']', '}', ',']));
        plain.push_str(word);
        plain.extend(
            after[..after.len() - rest.len()].chars().map(|c| if is_structural && !in_quotes { ' ' } else { c }),
        );
    }
    plain.push_str(rest);
}

/// Where the character at `offset` in the result of [`with_plain_spaces`] is in its argument.
pub(super) fn original_offset(original: &str, plain: &str, offset: usize) -> usize {
    let Some((before, after)) = plain.split_at_checked(offset) else { return original.len() };
    let line_start: usize = original.split_inclusive('\n').take(before.matches('\n').count()).map(str::len).sum();
    let line = original[line_start..].split('\n').next().unwrap_or_default();
    let following = after.chars().take_while(|&c| c != '\n').count();
    line_start + line.len() - line.chars().rev().take(following).map(char::len_utf8).sum::<usize>()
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
