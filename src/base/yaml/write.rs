//! YAML text that reads back as what was written.

use itertools::Itertools;
use serde_json::Value as Json;

use super::{Document, Node, Value, serde_bridge};
use crate::base::{Fault, Source};

/// In the usual block style, unless that would lose a character or meet a limit of the reader.
pub(crate) fn write(document: &Json) -> String {
    let reads_back = |text: &String| {
        let source = Source::read("", text.as_bytes()).ok();
        let read = source.and_then(|source| Document::of(&source, source.text.clone(), Fault::Input).ok());
        read.is_some_and(|read| is_same(&read.root, document))
    };
    serde_bridge::write(document).ok().filter(reads_back).unwrap_or_else(|| escaped(document) + "\n")
}

fn is_same(node: &Node, value: &Json) -> bool {
    match (&node.value, value) {
        (Value::List(nodes), Json::Array(items)) => {
            nodes.len() == items.len() && nodes.iter().zip(items).all(|(node, item)| is_same(node, item))
        }
        (Value::Map(nodes), Json::Object(entries)) => {
            let mut pairs = nodes.iter().zip(entries);
            nodes.len() == entries.len()
                && pairs.all(|((key, node), (name, value))| key.text() == Some(name) && is_same(node, value))
        }
        (Value::Text(text), Json::String(string)) => text == string,
        (Value::Text(_), Json::Bool(_) | Json::Number(_)) | (Value::Empty, Json::Null) => true,
        _ => false,
    }
}

/// In flow style and in ASCII. Brackets in strings are escaped too, since the reader counts them as nesting.
fn escaped(value: &Json) -> String {
    let string = |text: &str| {
        let spelling = |c: char| match c {
            '"' | '\\' | '\n' | '\t' => c.escape_default().to_string(),
            ' '..='~' if !"[]{}".contains(c) => c.to_string(),
            ..='\u{ffff}' => format!("\\u{:04x}", u32::from(c)),
            _ => format!("\\U{:08x}", u32::from(c)),
        };
        format!("\"{}\"", text.chars().map(spelling).join(""))
    };
    match value {
        Json::String(text) => string(text),
        Json::Array(items) => format!("[{}]", items.iter().map(escaped).join(", ")),
        Json::Object(entries) => {
            let mut entries = entries.iter().map(|(key, value)| format!("{}: {}", string(key), escaped(value)));
            format!("{{{}}}", entries.join(",\n  "))
        }
        Json::Null | Json::Bool(_) | Json::Number(_) => value.to_string(),
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;
    use serde_json::json;

    use super::{Document, Fault, Source, write};

    #[test]
    fn any_text_reads_back() {
        let pieces = "a \t\n\r\0#:-'\"\\|~\u{1a}\u{7f}\u{85}\u{a0}\u{2028}\u{feff}\u{1f600}".chars();
        let short = (0..=3).flat_map(|length| vec![pieces.clone(); length].into_iter().multi_cartesian_product());
        for text in short.map(String::from_iter).chain(["[".repeat(2000)]) {
            let written = write(&json!({"key": text}));
            let read = Document::parse(&Source::read("", written.as_bytes()).unwrap(), Fault::Input).unwrap();
            let value = read.fields(&read.root, "", &["key"]).unwrap().require("key").unwrap();
            assert_eq!(value.text(), Some(text.as_str()), "{written:?}");
        }
    }
}
