//! Colour and emphasis in text. Nothing here looks at a terminal: styles are off until `terminal` turns them on.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use itertools::Itertools;

static IS_ENABLED: AtomicBool = AtomicBool::new(false);

pub(crate) fn is_enabled() -> bool {
    IS_ENABLED.load(Relaxed)
}

pub(crate) fn set_enabled(is_enabled: bool) {
    IS_ENABLED.store(is_enabled, Relaxed);
}

/// Text with the codes of its ANSI styles. A width in a format pads the text, and does not count the codes.
#[derive(Clone, Debug)]
pub(crate) struct Styled {
    text: String,
    codes: Vec<u8>,
}

macro_rules! styles {
    ($($name:ident: $code:literal),*) => {$(
        fn $name(self) -> Styled {
            let mut styled = self.normal();
            styled.codes.push($code);
            styled
        }
    )*};
}

pub(crate) trait Stylize: Sized {
    fn normal(self) -> Styled;

    styles!(bold: 1, dimmed: 2, underline: 4, red: 31, green: 32, yellow: 33, blue: 34, magenta: 35, cyan: 36);
}

impl Stylize for &str {
    fn normal(self) -> Styled {
        Styled { text: self.to_owned(), codes: Vec::new() }
    }
}

impl Stylize for Styled {
    fn normal(self) -> Styled {
        self
    }
}

impl fmt::Display for Styled {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.codes.is_empty() || !is_enabled() {
            return formatter.pad(&self.text);
        }
        write!(formatter, "\x1b[{}m", self.codes.iter().sorted().format(";"))?;
        formatter.pad(&self.text)?;
        formatter.write_str("\x1b[0m")
    }
}
