//! Text for the exports and the library, which must hold nothing that only a terminal understands.

use super::style;

/// Runs one of the text reports with its colours off.
pub(crate) fn uncoloured<T>(report: impl FnOnce() -> T) -> T {
    let was_coloured = style::is_enabled();
    style::set_enabled(false);
    let text = report();
    style::set_enabled(was_coloured);
    text
}

/// `text` with `\u{..}` for each character that cannot be seen, or that XML does not allow.
pub(super) fn visible(text: &str) -> String {
    let mut shown = String::new();
    for c in text.replace("\r\n", "\n").chars() {
        match c {
            '\n' | '\t' => shown.push(c),
            _ if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') => shown.extend(c.escape_unicode()),
            _ => shown.push(c),
        }
    }
    shown
}

/// `text` as the content of an HTML or XML element, or as an attribute between double quotes.
pub(super) fn markup(text: &str) -> String {
    html_escape::encode_double_quoted_attribute(&visible(text)).into_owned()
}

/// Lines of at most `width` columns where the words allow, each after `margin` and all but the first after `hanging` too.
pub(crate) fn wrapped(text: &str, margin: &str, hanging: &str, width: usize) -> String {
    let room = width.saturating_sub(margin.len() + hanging.len());
    let joined = |line: String, word: String| {
        if line.chars().count() + word.chars().count() < room {
            Ok(format!("{line} {word}"))
        } else {
            Err((line, word))
        }
    };
    let mut lines = itertools::Itertools::coalesce(text.split(' ').map(str::to_owned), joined);
    format!("{margin}{}\n", itertools::Itertools::join(&mut lines, &format!("\n{margin}{hanging}")))
}

/// The pieces of a sentence, each with whether it stood between backticks. One inside a string of a term is no mark.
pub(crate) fn quotations(sentence: &str) -> Vec<(&str, bool)> {
    let (mut is_term, mut is_string, mut is_escaped) = (false, false, false);
    let pieces = sentence.split(move |c: char| {
        is_string ^= is_term && c == '"' && !is_escaped;
        is_escaped = c == '\\' && is_string && !is_escaped;
        is_term ^= c == '`' && !is_string;
        c == '`' && !is_string
    });
    pieces.zip([false, true].into_iter().cycle()).collect()
}
