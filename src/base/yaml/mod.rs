//! YAML documents whose every node can be pointed at. Scalars stay text: `007` and `no` are not converted.

mod prepare;
mod serde_bridge;

pub(crate) use serde_bridge::write;

use super::{Diagnostic, Error, Fault, Source, Span, did_you_mean};

#[derive(Debug)]
pub(crate) struct Node {
    /// The position in reading order, from which the place in the file is found on demand.
    index: usize,
    pub value: Value,
}

#[derive(Debug)]
pub(crate) enum Value {
    Empty,
    Text(String),
    List(Vec<Node>),
    Map(Vec<(Node, Node)>),
}

#[derive(Debug)]
pub(crate) struct Document {
    pub source: Source,
    /// The text that the parser saw.
    plain: String,
    pub root: Node,
    fault: Fault,
}

/// The entries of a mapping whose keys are all known.
pub(crate) struct Fields<'a> {
    document: &'a Document,
    node: &'a Node,
    entries: &'a [(Node, Node)],
}

impl Document {
    /// Parses `source`. Later errors about its shape are of the kind `fault`.
    pub fn parse(source: &Source, fault: Fault) -> Result<Document, Error> {
        let parse = |tab_width| Document::with_tab_width(source, fault, tab_width);
        // With tabs for indentation, `- ` is as wide as one tab only if a tab is two columns.
        parse(8).or_else(|error| if source.text.contains('\t') { parse(2).map_err(|_| error) } else { Err(error) })
    }

    fn with_tab_width(source: &Source, fault: Fault, tab_width: usize) -> Result<Document, Error> {
        let plain = prepare::with_plain_spaces(&source.text, tab_width);
        match prepare::check_nesting(&plain).and_then(|()| serde_bridge::parse(&plain)) {
            Ok(root) => Ok(Document { source: source.clone(), plain, root, fault }),
            Err(diagnostic) => Err(locate(source, &plain, prepare::explain(&plain, diagnostic))),
        }
    }

    pub fn error(&self, node: &Node, message: impl Into<String>) -> Error {
        let length = node.text().map_or(1, |text| text.trim_end().len());
        self.within(node, self.fault.at(Span::new(0, length), message))
    }

    /// Places at `node` an error that it caused, unless that has a place of its own.
    pub fn adopt(&self, node: &Node, error: Error) -> Error {
        if error.location().is_some() {
            error
        } else {
            self.error(node, error.message()).help(error.advice().map(str::to_owned))
        }
    }

    /// Places a diagnostic about the text of a scalar in the file.
    pub fn within(&self, node: &Node, mut diagnostic: Diagnostic) -> Error {
        let start = serde_bridge::offset_of(&self.plain, node.index);
        diagnostic.span = match node.text() {
            Some(text) => prepare::align(&self.plain, start, text, diagnostic.span),
            None => Span::new(start, start + 1),
        };
        if node.text().is_some_and(|text| prepare::is_cut_by_comment(&self.plain, start, text)) {
            let help = "in unquoted text YAML reads ` #` as the start of a comment; put the text in single quotes";
            diagnostic.help = Some(help.to_owned());
        }
        locate(&self.source, &self.plain, diagnostic)
    }

    pub fn text<'a>(&self, node: &'a Node, what: &str) -> Result<&'a str, Error> {
        let wrong = |found: &str| self.error(node, format!("{what} must be text, but this is {found}"));
        let quote = "put it in quotes, or after `|` on lines of its own";
        match &node.value {
            Value::Text(text) => Ok(text),
            Value::Empty => Err(wrong("empty")),
            Value::List(_) => Err(wrong("a list").help(format!("YAML reads a leading `[` as a list; {quote}"))),
            Value::Map(_) => Err(wrong("a mapping").help(format!("YAML reads `: ` and `{{` as a mapping; {quote}"))),
        }
    }

    pub fn list<'a>(&self, node: &'a Node, what: &str) -> Result<&'a [Node], Error> {
        match &node.value {
            Value::List(items) => Ok(items),
            Value::Empty => Ok(&[]),
            _ => Err(self.error(node, format!("{what} must be a list"))),
        }
    }

    /// The entries of a mapping, whose keys are text and are not repeated.
    pub fn entries<'a>(&self, node: &'a Node, what: &str) -> Result<&'a [(Node, Node)], Error> {
        let entries = match &node.value {
            Value::Map(entries) => entries.as_slice(),
            Value::Empty => &[],
            _ => return Err(self.error(node, format!("{what} must be a mapping, with lines like `key: value`"))),
        };
        let mut seen = rustc_hash::FxHashSet::default();
        for (key, _) in entries {
            let name = self.text(key, "a key")?;
            if !seen.insert(name) {
                return Err(self.error(key, format!("the key `{name}` is repeated")));
            }
        }
        Ok(entries)
    }

    pub fn fields<'a>(&'a self, node: &'a Node, what: &str, known: &[&str]) -> Result<Fields<'a>, Error> {
        let entries = self.entries(node, what)?;
        for (key, value) in entries {
            let name = key.text().unwrap_or_default();
            if !known.contains(&name) {
                let split = matches!(value.value, Value::Empty)
                    .then(|| "inside `{ }` YAML splits unquoted text at each comma; put the text in quotes".to_owned());
                let colon = name
                    .contains(['"', '('])
                    .then(|| "unquoted text cannot contain `: `; put the text in single quotes".to_owned());
                let help = did_you_mean(name, known.iter().copied()).or(split).or(colon);
                let help = help.unwrap_or_else(|| format!("the keys are {}", known.join(", ")));
                return Err(self.error(key, format!("unknown key `{name}` in {what}")).help(help));
            }
        }
        Ok(Fields { document: self, node, entries })
    }

    /// A scalar converted by `parse`, whose complaint is placed at the scalar.
    pub fn parsed<T>(
        &self,
        node: &Node,
        what: &str,
        parse: impl FnOnce(&str) -> Result<T, String>,
    ) -> Result<T, Error> {
        parse(self.text(node, what)?.trim()).map_err(|message| self.error(node, message))
    }
}

/// Places in the file as it was saved a diagnostic about the text that the parser saw.
fn locate(source: &Source, plain: &str, mut diagnostic: Diagnostic) -> Error {
    let Span { start, end } = diagnostic.span;
    let original = |offset| prepare::original_offset(&source.text, plain, offset);
    diagnostic.span = Span::new(original(start), original(if plain.is_char_boundary(end) { end } else { start }));
    source.locate(diagnostic)
}

impl Node {
    pub fn text(&self) -> Option<&str> {
        match &self.value {
            Value::Text(text) => Some(text),
            _ => None,
        }
    }
}

impl<'a> Fields<'a> {
    pub fn get(&self, key: &str) -> Option<&'a Node> {
        self.entries.iter().find(|(name, _)| name.text() == Some(key)).map(|(_, value)| value)
    }

    pub fn require(&self, key: &str) -> Result<&'a Node, Error> {
        self.get(key).ok_or_else(|| self.document.error(self.node, format!("the key `{key}` is missing")))
    }

    /// The items of an optional list.
    pub fn list(&self, key: &str) -> Result<&'a [Node], Error> {
        self.get(key).map_or(Ok(&[]), |node| self.document.list(node, &format!("`{key}`")))
    }

    /// The entries of an optional mapping.
    pub fn entries(&self, key: &str) -> Result<&'a [(Node, Node)], Error> {
        self.get(key).map_or(Ok(&[]), |node| self.document.entries(node, &format!("`{key}`")))
    }

    pub fn parsed<T>(&self, key: &str, parse: impl FnOnce(&str) -> Result<T, String>) -> Result<Option<T>, Error> {
        self.get(key).map(|node| self.document.parsed(node, &format!("`{key}`"), parse)).transpose()
    }
}
