//! Other readings of a YAML file that cannot be read as it is.
//!
//! YAML's layout needs plain spaces, but editors indent with tabs, and text from a web page has no-break spaces. Inside
//! a value the same characters are data, and a line alone does not always show which is meant. So the text as it is
//! comes first, and the repairs follow from the least to the most that they change.

use itertools::Itertools;

/// With tabs for indentation, `- ` is as wide as one tab only if a tab is two columns.
const TAB_WIDTHS: [usize; 2] = [8, 2];
/// The indentation in the header of a block is one digit.
const MAX_STATED_INDENT: usize = 9;

/// Which blanks become plain spaces.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Extent {
    Indentation,
    /// Also those beside punctuation.
    Layout,
}

/// The texts to give the parser, best first. Each has the lines of `text`.
pub(super) fn readings(text: &str) -> impl Iterator<Item = String> {
    let text = text.trim_start_matches('\u{feff}');
    let repairs = std::iter::once_with(move || {
        // Where even the indentation has no-break spaces, those beside punctuation are layout too.
        let is_pasted = text.lines().any(|line| line.trim_start_matches([' ', '\t']).starts_with(is_unusual_space));
        let extents = if is_pasted { &[Extent::Layout][..] } else { &[Extent::Indentation, Extent::Layout] };
        let stated = with_stated_indentation(text);
        let repairs = itertools::iproduct!([stated.clone(), text.to_owned()], TAB_WIDTHS, extents);
        std::iter::once(stated).chain(repairs.map(|(text, width, &extent)| with_plain_spaces(&text, width, extent)))
    });
    let is_repairable = text.contains(|c| c != ' ' && is_blank(c));
    std::iter::once(text.to_owned()).chain(is_repairable.then_some(repairs).into_iter().flatten().flatten()).unique()
}

/// The reading whose syntax error is worth showing, since blanks are not its cause.
pub(super) fn plainest(text: &str) -> String {
    with_plain_spaces(text.trim_start_matches('\u{feff}'), TAB_WIDTHS[0], Extent::Layout)
}

/// The same document, with `|2` for `|` where the text of a block starts with a tab. That is valid YAML, but the parser
/// takes the tab for indentation unless the header says where the indentation ends.
fn with_stated_indentation(text: &str) -> String {
    let spaces = |line: &str| line.len() - line.trim_start_matches(' ').len();
    let is_empty = |line: &str| matches!(&line[spaces(line)..], "" | "\n");
    let (mut stated, mut lines, mut previous) = (String::new(), text.split_inclusive('\n').peekable(), "");
    while let Some(line) = lines.next() {
        // A header may stand alone on the line after its key.
        let key = if line.trim_start().starts_with(['|', '>']) { without_comment(previous) } else { "" };
        previous = if without_comment(line).is_empty() { previous } else { line };
        let Some(block) = Block::opened_by(&format!("{key}{line}").replace('\t', " ")) else {
            stated.push_str(line);
            continue;
        };
        let first = lines.clone().find(|line| !is_empty(line)).unwrap_or_default();
        let indent = block.indent.unwrap_or(spaces(first).max(block.parent + 1));
        let (header, comment) = line.split_at(without_comment(line).len());
        let mut excess = 0;
        stated.push_str(header);
        if block.indent.is_none() && spaces(first) == indent && first[indent..].starts_with('\t') {
            excess = (indent - block.parent).saturating_sub(MAX_STATED_INDENT);
            stated.push_str(&(indent - block.parent - excess).to_string());
        }
        stated.push_str(comment);
        while let Some(line) = lines.next_if(|line| is_empty(line) || spaces(line) >= indent) {
            stated.push_str(&line[excess.min(spaces(line))..]);
        }
    }
    stated
}

fn without_comment(line: &str) -> &str {
    let starts_comment = |&(at, _): &(usize, &str)| at == 0 || line[..at].ends_with([' ', '\t']);
    line[..line.match_indices('#').find(starts_comment).map_or(line.len(), |(at, _)| at)].trim_end()
}

/// Puts plain spaces in place of the blanks that look like layout. Only indentation changes its number of characters.
fn with_plain_spaces(text: &str, tab_width: usize, extent: Extent) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut block: Option<Block> = None;
    for line in text.split_inclusive('\n') {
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
            match extent {
                Extent::Indentation => plain.push_str(body),
                Extent::Layout => push_with_plain_gaps(&mut plain, body),
            }
            block = Block::opened_by(&plain[start..].replace('\t', " "));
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
        let line = without_comment(line);
        let (before, header) = line.rsplit_once(' ')?;
        let indicators = header.strip_prefix(['|', '>'])?.trim_matches(['+', '-']);
        let extra = if indicators.is_empty() { None } else { Some(usize::from(indicators.parse::<u8>().ok()?)) };
        let mut words = before.split(' ').rev().filter(|word| !word.is_empty() && !word.starts_with(['&', '!']));
        let parent = match words.next()? {
            "-" => before.rfind("- ").max(before.strip_suffix('-').map(str::len))?,
            key if key.ends_with(':') => line.len() - line.trim_start_matches([' ', '-']).len(),
            _ => return None,
        };
        Some(Block { parent, indent: extra.map(|extra| parent + extra) })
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

fn is_blank(c: char) -> bool {
    matches!(c, ' ' | '\t') || is_unusual_space(c)
}

/// A space that YAML does not count as one.
pub(super) fn is_unusual_space(c: char) -> bool {
    matches!(c, '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{3000}')
}

/// Whether a scalar has an unusual space where YAML's layout has a plain one: at an end, after `-` or a key, or before
/// a comment. Such a scalar may have swallowed some of the structure around it.
pub(super) fn has_layout(scalar: &str) -> bool {
    let mut outside_literals = scalar.split('"').next().into_iter().chain(scalar.rsplit('"').next());
    let is_layout = |text: &str| {
        let mut neighbours = text.chars().tuple_windows();
        neighbours.any(|(one, next)| (one == ':' && is_unusual_space(next)) || (is_unusual_space(one) && next == '#'))
    };
    scalar.strip_prefix('-').unwrap_or(scalar).starts_with(is_unusual_space)
        || scalar.ends_with(is_unusual_space)
        || outside_literals.any(is_layout)
}
