//! Reads a scenario file, and each scenario in it.

use std::path::Path;

use crate::base::yaml::{Document, Fields, Node, Value};
use crate::base::{Error, Fault, Refusal, Source, did_you_mean};
use crate::effect::Effects;
use crate::engine::Variant;
use crate::explore::{Bottoms, Outcome};
use crate::lang::ml::Polymorphism;
use crate::lang::scheme::InternalDefinitions;
use crate::lang::{Checking, Language};
use crate::law::{Law, read_stored};
use crate::program::{Options, Program, parse_choice, parse_count, parse_seconds};

const KEYS: [&str; 26] = [
    "name",
    "note",
    "program",
    "file",
    "law",
    "load",
    "monad",
    "type",
    "counterexample",
    "seed",
    "tests",
    "expect",
    "language",
    "effects",
    "recursion",
    "bottoms",
    "polymorphism",
    "internal-definitions",
    "untyped",
    "timeout",
    "max-steps",
    "max-states",
    "max-memory",
    "max_steps",
    "max_states",
    "max_memory",
];

pub(super) struct Scenario<'a> {
    pub options: Options,
    pub source: Source,
    /// Where the program is written, if it is in the scenario file itself.
    pub inline: Option<&'a Node>,
    pub expect: &'a Node,
    /// The text is a law, and not a program.
    pub is_law: bool,
    /// The Haskell file whose monad the law is about, and which of its monads.
    pub monad: Option<(Source, Option<&'a str>)>,
}

/// Reads a file as it is, unless more of its scenarios can be run once its blanks are repaired.
pub(super) fn open(path: &Path, defaults: &Options) -> Result<Document, Error> {
    let folder = path.parent().unwrap_or(Path::new(""));
    Document::parse_best(&Source::open(path)?, Fault::Scenario, |document| {
        let is_broken = |item: &&Node| !scenario(document, item, folder, defaults).is_ok_and(|it| it.loads(document));
        items(document).map_or(usize::MAX, |items| items.iter().filter(is_broken).count())
    })
}

impl Scenario<'_> {
    /// Whether its text and what it expects both make sense.
    fn loads(&self, document: &Document) -> bool {
        if self.is_law {
            return expected_verdict(document, self.expect).is_ok()
                && (self.monad.is_some() || Law::try_load(&self.source.text, &self.options).is_ok());
        }
        match Program::try_load(&self.source, &self.options, Checking::Runnable) {
            Ok(program) => expected(document, self.expect, Some(&program.answers())).is_ok(),
            Err(Refusal::Text(diagnostic)) if diagnostic.fault == Fault::Type => {
                matches!(expected(document, self.expect, None), Ok(None))
            }
            Err(_) => false,
        }
    }
}

/// Whether a file in a folder of scenarios is a rule file, to be passed over. A file with any sign of a scenario is
/// not, so that a stray key cannot keep it from being checked.
pub(super) fn is_rule_file(root: &Node) -> bool {
    let Value::Map(entries) = &root.value else { return false };
    let is_scenario = |node: &Node| ["program", "file", "law", "expect"].iter().any(|key| peek(node, key).is_some());
    let holds_scenarios = |(key, value): &(Node, Node)| {
        key.text().is_some_and(|key| key == "scenarios" || did_you_mean(key, ["scenarios"]).is_some())
            || matches!(&value.value, Value::List(items) if items.iter().any(is_scenario))
    };
    let has_rules =
        peek(root, "rules").is_some_and(|rules| matches!(rules.value, Value::Map(_)) || peek(root, "name").is_some());
    has_rules && !is_scenario(root) && !entries.iter().any(holds_scenarios)
}

/// The items of a file's `scenarios` list.
pub(super) fn items(document: &Document) -> Result<&[Node], Error> {
    let node = document.fields(&document.root, "a scenario file", &["scenarios"])?.require("scenarios")?;
    match document.list(node, "`scenarios`")? {
        [] => Err(document.error(node, "there are no scenarios in this file")),
        items => Ok(items),
    }
}

/// The text under `key`, read without checking anything else.
pub(super) fn peek<'a>(node: &'a Node, key: &str) -> Option<&'a Node> {
    let Value::Map(entries) = &node.value else { return None };
    entries.iter().find(|(name, _)| name.text() == Some(key)).map(|(_, value)| value)
}

/// Files are named relative to `folder`. A scenario's own settings override `defaults`.
pub(super) fn scenario<'a>(
    document: &'a Document,
    node: &'a Node,
    folder: &Path,
    defaults: &Options,
) -> Result<Scenario<'a>, Error> {
    let fields = document.fields(node, "a scenario", &KEYS)?;
    document.text(fields.require("name")?, "`name`")?;
    if let Some(note) = fields.get("note").filter(|note| !matches!(note.value, Value::Empty)) {
        document.text(note, "`note`")?;
    }
    let (mut options, expect) = (options(document, &fields, folder, defaults)?, fields.require("expect")?);
    let source = match (fields.get("program"), fields.get("law"), fields.get("file")) {
        (Some(program), None, None) => Source::new("<scenario>", document.text(program, "`program`")?),
        (None, Some(law), None) => Source::new("<scenario>", document.text(law, "`law`")?),
        (None, None, Some(file)) => {
            Source::open(&folder.join(document.text(file, "`file`")?)).map_err(|error| document.adopt(file, error))?
        }
        _ => return Err(document.error(node, "a scenario has exactly one of `program`, `file` and `law`")),
    };
    // The defaults are for a whole folder, so they give way to what a scenario's own file says.
    if fields.get("language").is_none() && fields.get("file").is_some() {
        options.language = None;
    }
    if fields.get("polymorphism").is_none()
        && options.language.unwrap_or_else(|| Language::of_file(&source.name)) != Language::Ml
    {
        options.polymorphism = None;
    }
    let is_law = fields.get("law").is_some();
    let (what, misplaced): (&str, &[&str]) = match (is_law, fields.get("monad")) {
        (false, _) => ("program", &["seed", "tests", "bottoms", "load", "monad", "type"]),
        (true, None) => ("law with no `monad`", &["type"]),
        (true, Some(_)) => ("law about a Haskell monad", &["effects", "recursion", "load"]),
    };
    let for_programs = ["language", "polymorphism", "internal-definitions", "untyped"]
        .iter()
        .filter(|_| is_law)
        .map(|key| (key, "law"));
    let mut misplaced = for_programs.chain(misplaced.iter().map(|key| (key, what)));
    if let Some((key, what, node)) = misplaced.find_map(|(key, what)| Some((key, what, fields.get(key)?))) {
        return Err(document.error(node, format!("`{key}` has no meaning for a {what}")));
    }
    let open = |node: &Node| {
        Source::open(&folder.join(document.text(node, "`monad`")?)).map_err(|error| document.adopt(node, error))
    };
    let ty = fields.get("type").map(|node| document.text(node, "`type`")).transpose()?;
    let monad = fields.get("monad").map(open).transpose()?.map(|source| (source, ty));
    if monad.is_some() && fields.get("bottoms").is_none() {
        options.bottoms = Bottoms::Equal;
    }
    Ok(Scenario { options, source, inline: fields.get("program").or(fields.get("law")), expect, is_law, monad })
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum ExpectedVerdict {
    Proved,
    Refuted,
    Unrefuted,
}

pub(super) fn expected_verdict(document: &Document, expect: &Node) -> Result<ExpectedVerdict, Error> {
    use ExpectedVerdict::*;
    let node = if let [only] = one_or_many(expect) { only } else { expect };
    let name = |verdict: ExpectedVerdict| ["proved", "refuted", "unrefuted"][verdict as usize];
    document.parsed(node, "the `expect` of a law", |text| parse_choice(text, &[Refuted, Unrefuted, Proved], name))
}

fn options(document: &Document, fields: &Fields<'_>, folder: &Path, defaults: &Options) -> Result<Options, Error> {
    let mut options = defaults.clone();
    options.language =
        fields.parsed("language", |text| parse_choice(text, &Language::ALL, Language::name))?.or(options.language);
    if let Some(node) = fields.get("recursion") {
        let variant = Variant::find(document.text(node, "`recursion`")?, folder);
        options.recursion = Some(variant.map_err(|error| document.adopt(node, error))?);
    }
    options.bottoms =
        fields.parsed("bottoms", |text| parse_choice(text, &Bottoms::ALL, Bottoms::name))?.unwrap_or(options.bottoms);
    let polymorphism = |text: &str| parse_choice(text, &Polymorphism::ALL, Polymorphism::name);
    options.polymorphism = fields.parsed("polymorphism", polymorphism)?.or(options.polymorphism);
    let meaning = |text: &str| parse_choice(text, &InternalDefinitions::ALL, InternalDefinitions::name);
    options.internal_definitions = fields.parsed("internal-definitions", meaning)?.or(options.internal_definitions);
    let truth =
        |text: &str| parse_choice(&text.to_lowercase(), &[true, false], |truth| if truth { "true" } else { "false" });
    options.untyped = fields.parsed("untyped", truth)?.unwrap_or(options.untyped);
    options.seed = fields.parsed("seed", parse_count)?.unwrap_or(options.seed);
    options.tests = fields.parsed("tests", parse_count)?.or(options.tests);
    options = fields.parsed("timeout", parse_seconds)?.into_iter().fold(options, Options::timeout);
    let limits = &mut options.limits;
    for (key, limit) in
        [("max-steps", &mut limits.steps), ("max-states", &mut limits.states), ("max-memory", &mut limits.megabytes)]
    {
        let other = key.replace('-', "_");
        if let Some((_, repeated)) = fields.get(key).zip(fields.get(&other)) {
            return Err(document.error(repeated, format!("the key `{key}` is repeated, as `{other}`")));
        }
        *limit = fields.parsed(key, parse_count)?.or(fields.parsed(&other, parse_count)?).or(*limit);
    }
    if let Some(node) = fields.get("load") {
        options =
            options.load(folder.join(document.text(node, "`load`")?)).map_err(|error| document.adopt(node, error))?;
    }
    options.stored.extend(fields.get("counterexample").map(|node| read_stored(document, node)).transpose()?);
    if let Some(node) = fields.get("effects") {
        options.effects = Some(effects(document, node, folder)?);
    }
    Ok(options)
}

fn effects(document: &Document, node: &Node, folder: &Path) -> Result<Effects, Error> {
    let mut effects = Effects::default();
    for item in one_or_many(node) {
        let found = Effects::find(document.text(item, "an effect module")?.split(','), folder);
        found.map_err(|error| document.adopt(item, error))?.files.into_iter().for_each(|file| effects.add(file));
    }
    Ok(effects)
}

fn one_or_many(node: &Node) -> &[Node] {
    if let Value::List(items) = &node.value { items } else { std::slice::from_ref(node) }
}

pub(super) const ILL_TYPED: &str = "ill-typed";

/// The outcomes that a scenario expects; `None` for `ill-typed`. `answers` are the kinds that its effects add, if
/// they are known.
pub(super) fn expected(
    document: &Document,
    expect: &Node,
    answers: Option<&[String]>,
) -> Result<Option<Vec<Outcome>>, Error> {
    let items = match one_or_many(expect) {
        [] => return Err(document.error(expect, "every program has an outcome, so `expect` cannot be empty")),
        [only] if only.text().map(str::trim) == Some(ILL_TYPED) => return Ok(None),
        items => items,
    };
    let mut outcomes = Vec::new();
    for item in items {
        let (node, output) = match &item.value {
            Value::Map(_) => {
                let fields = document.fields(item, "an outcome", &["outcome", "output"]).map_err(|error| {
                    let is_split = peek(item, "outcome").and_then(Node::text).is_some_and(is_unbalanced);
                    if is_split { error.help(SPLIT.to_owned()) } else { error }
                })?;
                let output = fields.get("output").map(|output| document.text(output, "`output`")).transpose()?;
                (fields.require("outcome")?, output.unwrap_or_default())
            }
            _ => (item, ""),
        };
        let text = document.text(node, "an outcome")?;
        if is_unbalanced(text) {
            let error = document.error(node, format!("the outcome `{text}` is not whole"));
            return Err(if error.advice().is_some() { error } else { error.help(SPLIT.to_owned()) });
        } else if text.trim() == ILL_TYPED {
            return Err(
                document.error(node, "`ill-typed` cannot be expected beside outcomes, since such a program is not run")
            );
        }
        let outcome = Outcome::parse(text, answers.unwrap_or(&[text.trim().to_owned()]))
            .map_err(|message| document.error(node, message))?;
        if !output.is_empty() && !outcome.output.is_empty() {
            return Err(document.error(node, "the output is given twice"));
        }
        outcomes.push(Outcome { output: outcome.output.clone() + output, ..outcome });
    }
    Ok(Some(outcomes))
}

const SPLIT: &str =
    "inside `[ ]` or `{ }` YAML splits unquoted text at each comma; quote the outcome, as in \"done (1, 2)\"";

/// Whether brackets or quotes are left open.
fn is_unbalanced(text: &str) -> bool {
    let (mut depth, mut in_string, mut escaped) = (0_i64, false, false);
    for c in text.chars() {
        match c {
            '"' if !escaped => in_string = !in_string,
            '(' | '[' if !in_string => depth += 1,
            ')' | ']' if !in_string => depth -= 1,
            _ => {}
        }
        escaped = c == '\\' && !escaped;
    }
    depth != 0 || in_string
}
