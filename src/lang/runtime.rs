//! What a front end's programs run on: effect modules, and a library written in the metalanguage.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::Core;
use crate::base::{Diagnostic, Error, Parse, Source};
use crate::effect::{Calculus, Effects, ModuleFile};
use crate::syntax::{Data, Expr, Lowering, Parser, is_plain_name};
use crate::term::{Head, Node, Notation, Operator, Term};

/// A value that an outcome shows as the given string: `ret (Verbatim "(1 2)")` is `done (1 2)`.
const VERBATIM: &str = "Verbatim";

pub(super) struct Runtime {
    calculus: Calculus,
    /// The spellings that a variable of the elaborated program may not be given.
    taken: FxHashSet<String>,
    /// For each stem, the last number tried.
    numbers: rustc_hash::FxHashMap<String, usize>,
}

impl Runtime {
    /// `shipped` are modules by name, and `own` the texts of further rule files. The library is not type checked. It
    /// may use `Verbatim`, and the primitives `seq`, `append`, `decimal`, `codes`, `character` and `abort`.
    pub fn new(shipped: &[&str], own: &[&str], library: &str) -> Result<Runtime, Error> {
        let mut effects = Effects::find(shipped, Path::new(""))?;
        for (index, text) in own.iter().enumerate() {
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
        for operator in Operator::PRIMITIVES {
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
        }
        let declarations = Parser::new(library, &calculus.scope.infix).and_then(|parser| parser.whole(Parser::program));
        let declared = declarations.and_then(|declarations| calculus.declare(&declarations, false));
        declared.map_err(|diagnostic| Source::new("<library>", library).locate(diagnostic))?;
        let taken = calculus.scope.constants.keys().cloned().chain(["or".to_owned()]).collect();
        Ok(Runtime { calculus, taken, numbers: Default::default() })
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

    /// For a front end that makes core terms itself.
    pub fn into_calculus(self) -> Calculus {
        self.calculus
    }

    pub fn link(mut self, main: &Expr) -> Result<Core, Diagnostic> {
        let main = Lowering::new(&mut self.calculus.arena, &self.calculus.scope).term(main)?;
        Ok(Core::new(self.calculus, main))
    }
}
