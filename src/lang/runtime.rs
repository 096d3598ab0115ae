//! What a front end's programs run on: effect modules, and a library written in the metalanguage.

use std::path::Path;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Core, Purpose};
use crate::base::{Diagnostic, Error, Ident, Parse, Refusal, Source, Span};
use crate::effect::{Calculus, Effects, ModuleFile};
use crate::engine::{Note, Script, Snapshot};
use crate::syntax::{Data, Definition, Expr, Kind, Lowering, Parser, Program, is_plain_name};
use crate::term::{Head, Node, Notation, Operator, Term};

/// A value that an outcome shows as the given string: `ret (Verbatim "(1 2)")` is `done (1 2)`.
const VERBATIM: &str = "Verbatim";
const NOTE_RULES: &str =
    "{name: notes, operations: {note: 'Int -> a -> M ()'}, rules: {note: 'E[note _ _] --> E[ret ()]'}}";

pub(super) struct Runtime {
    calculus: Calculus,
    pub purpose: Purpose,
    /// The text of each definition of the library. Only those that a program needs are ever read.
    library: FxHashMap<&'static str, &'static str>,
    /// Those that the front end has made.
    made: Vec<Definition>,
    notes: Vec<Note>,
    labels: FxHashMap<u32, Vec<String>>,
    refusals: Vec<Diagnostic>,
    /// The spellings that a variable of the elaborated program may not be given.
    taken: FxHashSet<String>,
    /// For each stem, the last number tried.
    numbers: FxHashMap<String, usize>,
}

/// The declarations of a library, each of which starts a line with its keyword.
fn declarations(text: &'static str) -> impl Iterator<Item = &'static str> {
    let lines = [0].into_iter().chain(text.match_indices('\n').map(|(newline, _)| newline + 1));
    let starts = lines.filter(|&start| text[start..].starts_with("def ") || text[start..].starts_with("data "));
    starts.chain([text.len()]).tuple_windows().map(|(start, end)| &text[start..end])
}

fn parse(text: &str) -> Result<Program, Error> {
    let parsed = Parser::new(text, &[]).and_then(|parser| parser.whole(Parser::program));
    parsed.map_err(|diagnostic| Source::new("<library>", text).locate(diagnostic))
}

impl Runtime {
    /// `shipped` are modules by name, and `own` the texts of further rule files. In the `library`, a definition replaces
    /// any earlier one of its name. It is not type checked, and may use `Verbatim` and the primitive operators.
    pub fn new(shipped: &[&str], own: &[&str], library: &[&'static str], purpose: Purpose) -> Result<Runtime, Error> {
        let mut effects = Effects::find(shipped, Path::new(""))?;
        for (index, text) in own.iter().chain((purpose == Purpose::Narrate).then_some(&NOTE_RULES)).enumerate() {
            effects.add(ModuleFile::parse(&format!("<runtime {index}>"), &Source::new("<runtime>", *text), true)?);
        }
        let mut calculus = Calculus::new(&effects, &[])?;
        let Calculus { arena, scope, .. } = &mut calculus;
        let family = arena.constants.heads.len() as u32;
        let verbatim = arena.declare_constructor(Head {
            name: VERBATIM.to_owned(),
            arity: 1,
            notation: Notation::Verbatim,
            family,
        });
        scope.constants.insert(VERBATIM.to_owned(), verbatim);
        for operator in Operator::primitives() {
            let names = if operator.is_unary() { &["a"][..] } else { &["a", "b"] };
            let left = arena.add(Node::Var(names.len() as u32 - 1));
            let right = if operator.is_unary() { Term::UNIT } else { arena.add(Node::Var(0)) };
            let body = names.iter().rfold(arena.add(Node::Binary { operator, left, right }), |body, name| {
                let spelling = arena.constants.intern(name);
                arena.lambda(spelling, body)
            });
            let definition = arena.define(operator.symbol());
            arena.constants.definitions.last_mut().into_iter().for_each(|definition| definition.body = body);
            scope.constants.insert(operator.symbol().to_owned(), definition);
            scope.primitives.insert(operator.symbol().to_owned(), operator);
        }
        let mut definitions = FxHashMap::default();
        for text in library.iter().flat_map(|text| declarations(text)) {
            match text.strip_prefix("def ").and_then(|rest| rest.split_once(' ')) {
                Some((name, _)) => _ = definitions.insert(name, text),
                None => scope
                    .declare_data(arena, &parse(text)?.data)
                    .map_err(|it| Source::new("<library>", text).locate(it))?,
            }
        }
        let names = definitions.keys().chain(&["or"]).map(|&name| name.to_owned());
        let taken = calculus.scope.constants.keys().cloned().chain(names).collect();
        let (made, notes, labels, refusals, numbers) = Default::default();
        Ok(Runtime { calculus, purpose, library: definitions, made, notes, labels, refusals, taken, numbers })
    }

    /// Makes each character of a string stand for a byte, of text in UTF-8.
    pub fn use_byte_strings(&mut self) {
        self.calculus.arena.constants.has_byte_strings = true;
    }

    /// Adds a definition to the library, under a name that `variable` gave.
    pub fn define(&mut self, name: &str, body: Expr) {
        let span = Span::default();
        self.made.push(Definition { name: Ident { text: name.to_owned(), span }, body, span });
    }

    /// A term that ends the run in `refused` when it is needed, for this reason.
    pub fn refusal(&mut self, reason: Diagnostic) -> Expr {
        self.refusals.push(reason);
        let number = Kind::Int(self.refusals.len() as i64 - 1).into();
        Kind::App(Expr::var(Operator::Refuse.symbol()).into(), vec![number]).into()
    }

    /// The computation that tells of an event, with these values.
    pub fn note(&mut self, note: Note, values: Vec<Expr>) -> Expr {
        self.notes.push(note);
        let number = Kind::Int(self.notes.len() as i64 - 1).into();
        Kind::App(Expr::var("note").into(), vec![number, Kind::List(values).into()]).into()
    }

    /// A name that nothing else has, as near to `wish` as the metalanguage allows. So no variable captures another.
    pub fn variable(&mut self, wish: &str) -> String {
        let mut stem: String = wish.chars().map(|c| if c.is_alphanumeric() || c == '\'' { c } else { '_' }).collect();
        if !is_plain_name(&stem) {
            stem = if is_plain_name(&format!("{stem}_")) { format!("{stem}_") } else { format!("_{stem}_") };
        }
        self.unique(stem)
    }

    /// A name for a constructor that nothing else has. `wish` starts with a capital.
    pub fn constructor(&mut self, wish: &str) -> String {
        self.unique(wish.to_owned())
    }

    fn unique(&mut self, stem: String) -> String {
        let mut name = stem.clone();
        while !self.taken.insert(name.clone()) {
            name = format!("{stem}{}", self.numbers.entry(stem.clone()).and_modify(|number| *number += 1).or_insert(2));
        }
        name
    }

    /// Declares constructors under the names in `data`, which outcomes show as `shown` says.
    pub fn declare(&mut self, data: &Data, shown: &[&str]) -> Result<(), Diagnostic> {
        let Calculus { arena, scope, .. } = &mut self.calculus;
        let first = arena.constants.heads.len();
        scope.declare_data(arena, std::slice::from_ref(data))?;
        arena.constants.heads[first..]
            .iter_mut()
            .zip(shown)
            .for_each(|(head, name)| (*name).clone_into(&mut head.name));
        Ok(())
    }

    fn head(&self, constructor: &str) -> u32 {
        self.calculus.arena.call(self.calculus.scope.constants[constructor]).head
    }

    /// Makes the source view show a constructor as a record.
    pub fn label(&mut self, constructor: &str, labels: Vec<String>) {
        self.labels.insert(self.head(constructor), labels);
    }

    /// Makes outcomes show only the name of a constructor.
    pub fn hide_fields(&mut self, constructor: &str) {
        let head = self.head(constructor);
        self.calculus.arena.constants.heads[head as usize].notation = Notation::Opaque;
    }

    /// Reads the definitions that were made, those of the library that are `wanted`, and all that these need.
    fn load(&mut self, mut wanted: Vec<String>) -> Result<(), Error> {
        let (mut definitions, mut scanned) = (std::mem::take(&mut self.made), 0);
        loop {
            for definition in &definitions[scanned..] {
                wanted.extend(definition.body.free_variables().into_iter().map(|(name, _)| name.to_owned()));
            }
            scanned = definitions.len();
            for text in wanted.drain(..).filter_map(|name| self.library.remove(&*name)) {
                definitions.append(&mut parse(text)?.definitions);
            }
            if definitions.len() == scanned {
                let Calculus { arena, scope, .. } = &mut self.calculus;
                return scope.define(arena, &definitions).map_err(|it| Source::new("<library>", "").locate(it));
            }
        }
    }

    /// With the whole library, for a front end that makes core terms itself.
    pub fn into_calculus(mut self) -> Result<Calculus, Error> {
        self.load(self.library.keys().sorted().map(|&name| name.to_owned()).collect())?;
        Ok(self.calculus)
    }

    /// `notation` writes a value for the source view. The definitions that the engine calls are `also_wanted`.
    pub fn link(
        mut self,
        main: &Expr,
        notation: fn(&Snapshot) -> String,
        also_wanted: &[&str],
    ) -> Result<Core, Refusal> {
        let mentioned = main.free_variables().into_iter().map(|(name, _)| name);
        self.load(mentioned.chain(also_wanted.iter().copied()).unique().map(str::to_owned).collect())?;
        let main = Lowering::new(&mut self.calculus.arena, &self.calculus.scope).term(main)?;
        let operation = (self.purpose == Purpose::Narrate).then(|| self.head("note"));
        let Runtime { calculus, notes, labels, refusals, .. } = self;
        let script =
            operation.map(|_| Script { operation, notes, rules: &[], notation, labels, is_lazy: false }.into());
        Ok(Core { script, refusals, ..Core::new(calculus, main) })
    }
}
