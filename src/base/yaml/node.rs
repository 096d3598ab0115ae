//! The tree of a YAML document.

use super::repair;

#[derive(Debug)]
pub(crate) struct Node {
    /// The position in reading order, from which the place in the file is found on demand.
    pub(super) index: usize,
    pub value: Value,
}

#[derive(Debug)]
pub(crate) enum Value {
    Empty,
    Text(String),
    List(Vec<Node>),
    Map(Vec<(Node, Node)>),
}

impl Node {
    pub fn text(&self) -> Option<&str> {
        match &self.value {
            Value::Text(text) => Some(text),
            _ => None,
        }
    }

    /// How many of the keys in it have swallowed some layout.
    pub(super) fn keys_with_layout(&self) -> usize {
        match &self.value {
            Value::Empty | Value::Text(_) => 0,
            Value::List(items) => items.iter().map(Node::keys_with_layout).sum(),
            Value::Map(entries) => {
                entries.iter().map(|(key, value)| key.values_with_layout(&[]) + value.keys_with_layout()).sum()
            }
        }
    }

    /// How many of the values in it seem to have swallowed some layout. Under the keys `prose` any text is right.
    pub fn values_with_layout(&self, prose: &[&str]) -> usize {
        match &self.value {
            Value::Empty => 0,
            Value::Text(text) => usize::from(repair::has_layout(text)),
            Value::List(items) => items.iter().map(|item| item.values_with_layout(&[])).sum(),
            Value::Map(entries) => {
                let code = entries.iter().filter(|(key, _)| key.text().is_none_or(|key| !prose.contains(&key)));
                code.map(|(_, value)| value.values_with_layout(&[])).sum()
            }
        }
    }
}
