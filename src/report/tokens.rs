//! The tokens of a printed term, in any of the languages, and which of them a step changed.

use std::ops::Range;

use crate::explore::UNRESOLVED_MARK;

pub(crate) const HOLE: &str = "[.]";

pub(crate) fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\'')
}

/// Names, strings, holes and single other characters, which together are all of `text`.
pub(crate) fn tokens(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let first = text.chars().next()?;
        let rest = &text[first.len_utf8()..];
        let length = if first == '"' {
            let mut is_escaped = false;
            let closes = |c: char| {
                !std::mem::take(&mut is_escaped)
                    && (c == '"' || {
                        is_escaped = c == '\\';
                        false
                    })
            };
            rest.find(closes).map_or(rest.len(), |end| end + 1)
        } else if is_name_part(first) || first == UNRESOLVED_MARK {
            rest.find(|c| !is_name_part(c)).unwrap_or(rest.len())
        } else {
            [HOLE, "..."].iter().find(|whole| text.starts_with(**whole)).map_or(0, |whole| whole.len() - 1)
        };
        let token;
        (token, text) = text.split_at(first.len_utf8() + length);
        Some(token)
    })
}

pub(crate) fn is_unresolved(token: &str) -> bool {
    token.len() > 1 && token.starts_with(UNRESOLVED_MARK)
}

/// The tokens of `new` between the start and the end that it shares with `old`, widened to whole pairs of brackets.
pub(crate) fn changed(new: &[&str], old: &[&str]) -> Range<usize> {
    let mut start = new.iter().zip(old).take_while(|(new, old)| new == old).count();
    let shared = new[start..].iter().rev().zip(old[start..].iter().rev()).take_while(|(new, old)| new == old).count();
    let mut end = new.len() - shared;
    let depths = depths(new);
    let lowest = depths[start..=end].iter().copied().min().unwrap_or_default();
    // From `(1), (3)` to `(1), (2), (3)`, the insertion `2), (` is better seen as `(2), `.
    let is_insertion = start + shared == old.len();
    while is_insertion && start > 0 && depths[start] > lowest && new[start - 1] == new[end - 1] {
        (start, end) = (start - 1, end - 1);
    }
    start = (0..=start).rfind(|&index| depths[index] <= lowest).unwrap_or(0);
    end = (end..=new.len()).find(|&index| depths[index] <= lowest).unwrap_or(new.len());
    start += new[start..end].iter().take_while(|&&token| token == " ").count();
    start..end - new[start..end].iter().rev().take_while(|&&token| token == " ").count()
}

/// How many brackets are open before each token, and after the last.
fn depths(tokens: &[&str]) -> Vec<isize> {
    let after = tokens.iter().scan(0, |depth, token| {
        *depth += isize::from(matches!(*token, "(" | "[" | "{")) - isize::from(matches!(*token, ")" | "]" | "}"));
        Some(*depth)
    });
    std::iter::once(0).chain(after).collect()
}

#[cfg(test)]
mod tests {
    use super::{changed, tokens};

    #[test]
    fn a_change_holds_whole_pairs_of_brackets() {
        for (old, new, change) in [
            ("f (a, 1) b", "f (a, 2) b", "2"),
            ("f (a, 1) b c", "f (a, 2) d c", "(a, 2) d"),
            ("f a (1, b) c", "f d (2, b) c", "d (2, b)"),
            ("[(1), (3)]", "[(1), (2), (3)]", "(2),"),
            ("g [.] h", "g (f [.]) h", "(f [.])"),
            (r#"f (")", 1)"#, r#"f ("(", 1)"#, r#""(""#),
            ("f (a b)", "f (a)", ""),
        ] {
            let (old, new) = (Vec::from_iter(tokens(old)), Vec::from_iter(tokens(new)));
            assert_eq!(new[changed(&new, &old)].concat(), change);
        }
    }
}
