//! YAML documents whose every node can be pointed at. Scalars stay text: `007` and `no` are not converted.

mod lines;
mod node;
mod raw;
mod repair;
mod serde_bridge;
mod write;

use std::sync::OnceLock;

use lines::Lines;
pub(crate) use node::{Node, Value};
pub(crate) use write::write;

use super::{Diagnostic, Error, Fault, Source, Span, did_you_mean};

#[derive(Debug)]
pub(crate) struct Document {
    pub source: Source,
    /// The text that the parser saw.
    plain: String,
    /// Where each node starts in `plain`, by its index, and where each line does. They are found at the first error.
    starts: OnceLock<(Vec<Option<usize>>, Lines)>,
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
        Document::parse_best(source, fault, |_| 0)
    }

    /// Parses `source` as it is, and repairs its blanks only if that fails.
    ///
    /// A no-break space in the layout can leave a file valid but senseless: after `-` it makes a list into text. So
    /// where there is one, `count_errors` says how much of a reading is unusable, and the first with the fewest wins.
    pub fn parse_best(
        source: &Source,
        fault: Fault,
        count_errors: impl Fn(&Document) -> usize,
    ) -> Result<Document, Error> {
        let mut valid = repair::readings(&source.text).filter_map(|plain| Document::of(source, plain, fault).ok());
        let Some(mut best) = valid.next() else { return Document::of(source, repair::plainest(&source.text), fault) };
        if source.text.contains(repair::is_unusual_space) {
            let errors_in = |document: &Document| (document.root.keys_with_layout(), count_errors(document));
            let mut fewest = errors_in(&best);
            while fewest != (0, 0)
                && let Some(other) = valid.next()
            {
                let errors = errors_in(&other);
                if errors < fewest {
                    (best, fewest) = (other, errors);
                }
            }
        }
        Ok(best)
    }

    fn of(source: &Source, plain: String, fault: Fault) -> Result<Document, Error> {
        match raw::check_nesting(&plain).and_then(|()| serde_bridge::parse(&plain)) {
            Ok(root) => Ok(Document { source: source.clone(), plain, starts: OnceLock::new(), root, fault }),
            Err(diagnostic) => Err(Lines::new(source, &plain).locate(source, &plain, raw::explain(&plain, diagnostic))),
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
        let find = || (serde_bridge::starts(&self.plain, &self.root), Lines::new(&self.source, &self.plain));
        let (starts, lines) = self.starts.get_or_init(find);
        let start = starts.get(node.index).copied().flatten();
        let start = start.unwrap_or_else(|| serde_bridge::start_of(&self.plain, node.index));
        diagnostic.span = match node.text() {
            Some(text) => raw::align(&self.plain, start, text, diagnostic.span),
            None => Span::new(start, start + 1),
        };
        if node.text().is_some_and(|text| raw::is_cut_by_comment(&self.plain, start, text)) {
            let help = "in unquoted text YAML reads ` #` as the start of a comment; put the text in single quotes";
            diagnostic.help = Some(help.to_owned());
        }
        lines.locate(&self.source, &self.plain, diagnostic)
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
