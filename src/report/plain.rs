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
