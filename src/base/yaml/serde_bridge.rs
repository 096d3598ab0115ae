//! The only file that knows `serde_yaml`.
//!
//! That crate gives a position only with an error, and the spelling of a scalar only when asked for a string. So
//! a first pass learns the document's shape, a second reads each scalar as a string, and the nodes are located by a
//! pass that refuses each scalar and goes on.

use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::node::{Node, Value};
use crate::base::{Diagnostic, Fault, Span};

/// Aliases may add this much to a document, counting a node as `NODE_COST` bytes beside its text.
const ALIAS_ALLOWANCE: usize = 32 << 20;
const NODE_COST: usize = 32;

pub(super) fn parse(text: &str) -> Result<Node, Diagnostic> {
    let read = || read(text, Some(&read(text, None, None)?), None);
    read().map_err(|error| {
        let offset = offset(text, &error);
        let message = error.to_string();
        let message = message.split(" at line ").next().unwrap_or_default();
        let message = match message.contains("repetition limit") || message.contains(TOO_LARGE) {
            true => TOO_LARGE.to_owned(),
            false => format!("this is not valid YAML: {message}"),
        };
        Fault::Syntax.at(Span::new(offset, offset + 1), message)
    })
}

const TOO_LARGE: &str = "the aliases in this file expand to too much data";

/// Where one node starts, found by a whole pass that fails on reaching it.
pub(super) fn start_of(text: &str, index: usize) -> usize {
    read(text, None, Some(index)).err().map_or(0, |error| offset(text, &error))
}

/// Where each node starts, by its index. An empty list or mapping is left to [`start_of`], because the parser cannot
/// go on after one is refused.
pub(super) fn starts(text: &str, root: &Node) -> Vec<Option<usize>> {
    let mut pass = Locating { text, lines: line_starts(text), starts: Vec::new(), last: (0, 0, 0) };
    // The text has been parsed before, and the locator keeps its own errors.
    let _ = Locator { pass: &mut pass, node: root }.deserialize(serde_yaml::Deserializer::from_str(text));
    pass.starts
}

fn offset(text: &str, error: &serde_yaml::Error) -> usize {
    let Some(location) = error.location() else { return 0 };
    let line_start = line_starts(text).get(location.line() - 1).copied().unwrap_or(text.len());
    after_characters(text, line_start, location.column() - 1)
}

/// The parser also ends a line at Unicode's own line breaks.
fn line_starts(text: &str) -> Vec<usize> {
    let ends = text.match_indices(['\n', '\u{85}', '\u{2028}', '\u{2029}']).map(|(at, end)| at + end.len());
    std::iter::once(0).chain(ends).collect()
}

fn after_characters(text: &str, start: usize, count: usize) -> usize {
    start + text[start..].chars().take(count).map(char::len_utf8).sum::<usize>()
}

fn read(text: &str, shape: Option<&Node>, fail_at: Option<usize>) -> Result<Node, serde_yaml::Error> {
    let mut pass = Pass { next_index: 0, fail_at, allowance: text.len() * NODE_COST + ALIAS_ALLOWANCE };
    Reader { pass: &mut pass, shape }.deserialize(serde_yaml::Deserializer::from_str(text))
}

struct Pass {
    next_index: usize,
    fail_at: Option<usize>,
    allowance: usize,
}

impl Pass {
    fn enter<E: de::Error>(&mut self, bytes: usize) -> Result<usize, E> {
        let index = self.next_index;
        self.next_index += 1;
        self.allowance = self.allowance.checked_sub(NODE_COST + bytes).ok_or_else(|| E::custom(TOO_LARGE))?;
        if self.fail_at == Some(index) { Err(E::custom("found")) } else { Ok(index) }
    }
}

struct Reader<'a> {
    pass: &'a mut Pass,
    shape: Option<&'a Node>,
}

impl<'de> DeserializeSeed<'de> for Reader<'_> {
    type Value = Node;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Node, D::Error> {
        match self.shape.map(|node| &node.value) {
            Some(Value::Text(_)) => deserializer.deserialize_str(self),
            _ => deserializer.deserialize_any(self),
        }
    }
}

macro_rules! scalars_are_text {
    ($($method:ident: $type:ty),*) => {$(
        fn $method<E: de::Error>(self, _: $type) -> Result<Node, E> {
            self.visit_str("")
        }
    )*};
}

impl<'de> Visitor<'de> for Reader<'_> {
    type Value = Node;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("text, a list or a mapping (text that starts with `!` needs quotes)")
    }

    scalars_are_text!(visit_bool: bool, visit_i64: i64, visit_u64: u64, visit_i128: i128, visit_u128: u128, visit_f64: f64);

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Node, E> {
        Ok(Node { index: self.pass.enter(text.len())?, value: Value::Text(text.to_owned()) })
    }

    fn visit_unit<E: de::Error>(self) -> Result<Node, E> {
        Ok(Node { index: self.pass.enter(0)?, value: Value::Empty })
    }

    fn visit_none<E: de::Error>(self) -> Result<Node, E> {
        self.visit_unit()
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Node, A::Error> {
        let index = self.pass.enter(0)?;
        let shapes = match self.shape.map(|node| &node.value) {
            Some(Value::List(shapes)) => shapes.as_slice(),
            _ => &[],
        };
        let mut items = Vec::new();
        while let Some(item) = access.next_element_seed(Reader { pass: self.pass, shape: shapes.get(items.len()) })? {
            items.push(item);
        }
        Ok(Node { index, value: Value::List(items) })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Node, A::Error> {
        let index = self.pass.enter(0)?;
        let shapes = match self.shape.map(|node| &node.value) {
            Some(Value::Map(shapes)) => shapes.as_slice(),
            _ => &[],
        };
        let mut entries = Vec::new();
        loop {
            let (key_shape, shape) = shapes.get(entries.len()).map(|(key, value)| (key, value)).unzip();
            let Some(key) = access.next_key_seed(Reader { pass: self.pass, shape: key_shape })? else {
                return Ok(Node { index, value: Value::Map(entries) });
            };
            entries.push((key, access.next_value_seed(Reader { pass: self.pass, shape })?));
        }
    }
}

struct Locating<'a> {
    text: &'a str,
    lines: Vec<usize>,
    starts: Vec<Option<usize>>,
    /// The line, column and offset last found, so that a long line is not counted again for each scalar on it.
    last: (usize, usize, usize),
}

impl Locating<'_> {
    /// The offset that an error names. Inside a pass its type is hidden, and only its text has the position.
    fn offset(&mut self, error: &str) -> Option<usize> {
        let (line, column) = error.rsplit_once(" at line ")?.1.split_once(" column ")?;
        let (line, column) =
            (line.parse::<usize>().ok()?.checked_sub(1)?, column.parse::<usize>().ok()?.checked_sub(1)?);
        let offset = match self.last {
            (same, before, offset) if same == line && before <= column => {
                after_characters(self.text, offset, column - before)
            }
            _ => after_characters(self.text, *self.lines.get(line)?, column),
        };
        self.last = (line, column, offset);
        Some(offset)
    }
}

struct Locator<'a, 'text> {
    pass: &'a mut Locating<'text>,
    node: &'a Node,
}

impl<'de> DeserializeSeed<'de> for Locator<'_, '_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        let Locator { pass, node } = self;
        pass.starts.push(None);
        let visited = deserializer.deserialize_any(Locator { pass, node });
        let openers: &[char] = match node.value {
            Value::List(_) => &['[', '-'],
            Value::Map(_) => &['{'],
            Value::Empty | Value::Text(_) => {
                pass.starts[node.index] = visited.err().and_then(|error| pass.offset(&error.to_string()));
                return Ok(());
            }
        };
        // A collection starts at its first part, or at the bracket or dash before that.
        pass.starts[node.index] = pass
            .starts
            .get(node.index + 1)
            .copied()
            .flatten()
            .map(|first| pass.text[..first].trim_end().strip_suffix(openers).map_or(first, str::len));
        visited
    }
}

impl<'de> Visitor<'de> for Locator<'_, '_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a list or a mapping")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<(), A::Error> {
        let Value::List(items) = &self.node.value else { return Ok(()) };
        items.iter().try_for_each(|node| access.next_element_seed(Locator { pass: self.pass, node }).map(drop))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<(), A::Error> {
        let Value::Map(entries) = &self.node.value else { return Ok(()) };
        entries.iter().try_for_each(|(key, value)| {
            access.next_key_seed(Locator { pass: self.pass, node: key })?;
            access.next_value_seed(Locator { pass: self.pass, node: value })
        })
    }
}

/// A document as YAML text.
pub(super) fn write(document: &serde_json::Value) -> Result<String, String> {
    serde_yaml::to_string(document).map_err(|error| error.to_string())
}
