//! Items and modules, which leave only their definitions; and the knot of a `module rec`.
//!
//! As in OCaml, a safe module starts as stubs, which are mended when its body has run:
//!
//! ```text
//! module rec A : sig val f : t -> u end = struct let f x = e end
//!
//! do cell <- new (\_. raise Undefined_recursive_module);  A.f <- ret (\x. do g <- get cell; g x);
//!    f <- ret (\x. [e]);  set cell f
//! ```
//!
//! The values of any other module are read from cells too. OCaml's check ensures that those are full by then. If it
//! refuses the definition, a read of an empty cell runs the variable of an `Mfix` around the whole.

use itertools::Itertools;

use super::definitions::packed;
use super::{Place, Translation};
use crate::base::{Ident, Parsed, Span, deep};
use crate::engine::Note;
use crate::explore::Role;
use crate::lang::by_value::{Block, ByValue, Code, call, lambda, mfix, unit, wild};
use crate::lang::group;
use crate::lang::ml::ast::{Item, Module, ModuleKind, Name, RecursiveModule, RecursiveModules, Stub};
use crate::lang::notes::listed;
use crate::syntax::{Expr, Kind};

impl<'a> Translation<'a> {
    pub(super) fn define_library(&mut self, items: &'a [Item]) -> Parsed<()> {
        items.iter().try_for_each(|item| match item {
            Item::Let(definition) if !self.tables.is_unused(definition) => self.define_globally(definition),
            Item::Module(_, module) => match &*module.kind {
                ModuleKind::Structure(items) => self.define_library(items),
                _ => Ok(()),
            },
            _ => Ok(()),
        })
    }

    pub(super) fn item(&mut self, item: &'a Item, block: &mut Block) -> Parsed<()> {
        match item {
            Item::Let(definition) if !self.tables.is_unused(definition) => self.define(definition, block)?,
            Item::Expr(expr) => self.code(expr, block).map(|code| block.run(code))?,
            Item::Exception(constructor, None) => {
                if let Some(variable) =
                    constructor.name.targets.first().and_then(|&number| self.tables.constructors[number].identity)
                {
                    block.bind(Expr::var(self.bind_variable(variable)), Code::Computation(Expr::var("new_generation")));
                }
            }
            Item::Module(_, module) | Item::Open(module) | Item::Include(module) => self.module(module, block)?,
            Item::RecursiveModules(group) => self.recursive_modules(group, block)?,
            &Item::Implement { view, actual, .. } if self.tables.variables[view].is_needed => {
                if let Some(Place::Recursive { .. } | Place::Awaited { .. }) = self.places[actual] {
                    let code = self.value_of(actual, block);
                    block.bind(Expr::var(self.bind_variable(view)), code);
                } else {
                    let library = self.library_function(actual).map(|(core, arity)| Place::Library(core, arity));
                    self.places[view] = library.or_else(|| self.places[actual].clone());
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn value_of(&mut self, variable: usize, block: &mut Block) -> Code {
        let name =
            Name { targets: vec![variable], ..Name::new(&self.tables.variables[variable].name, Span::default()) };
        self.mention(&name, block)
    }

    pub(super) fn module(&mut self, module: &'a Module, block: &mut Block) -> Parsed<()> {
        self.body(module, block)?;
        self.implied(module).iter().try_for_each(|item| deep(|| self.item(item, block)))
    }

    /// Those of a functor or a signature only declare.
    fn implied(&self, module: &'a Module) -> &'a [Item] {
        if matches!(*module.kind, ModuleKind::Functor(..) | ModuleKind::Specified(_)) { &[] } else { &module.implied }
    }

    fn body(&mut self, module: &'a Module, block: &mut Block) -> Parsed<()> {
        deep(|| match &*module.kind {
            ModuleKind::Structure(items) => items.iter().try_for_each(|item| self.item(item, block)),
            ModuleKind::Unpack(value, _) => self.code(value, block).map(|code| block.run(code)),
            _ => module.parts().into_iter().try_for_each(|part| self.module(part, block)),
        })
    }

    fn recursive_modules(&mut self, group: &'a RecursiveModules, block: &mut Block) -> Parsed<()> {
        let RecursiveModules { bindings, span, .. } = group;
        let (mut inside, names) = (Block::default(), listed(bindings.iter().map(|binding| &*binding.name.text)));
        inside.tell(&mut self.runtime, Vec::new(), || {
            Note::new(Role::Enter, *span, format!("enters the module rec of {names}"))
        });
        let awaited = bindings
            .iter()
            .filter(|binding| binding.obstacle.is_some())
            .flat_map(|binding| &binding.values)
            .collect_vec();
        // The last member of the knot is all that the modules bind.
        let idents = vec![Ident { text: "modules".to_owned(), span: *span }; awaited.len() + 1];
        let (knot, members) = group::new(&idents.iter().collect_vec(), &mut self.runtime);
        let (mut members, mut cells) = (members.into_iter(), rustc_hash::FxHashMap::default());
        for binding in bindings {
            for &(variable, stub) in &binding.values {
                let (cell, stub) = (self.runtime.variable("cell"), stub.filter(|_| binding.obstacle.is_none()));
                let first = stub.map_or_else(|| Kind::Con("None".to_owned()).into(), |_| self.undefined(binding));
                inside.bind(Expr::var(&cell), Code::Computation(call("new", [first])));
                if let Some(stub) = stub {
                    let code = call(
                        if matches!(stub, Stub::Lazy) { "lazy_stub" } else { "function_stub" },
                        [Expr::var(&cell)],
                    );
                    inside.bind(Expr::var(self.bind_variable(variable)), Code::Computation(code));
                } else if let Some(member) = members.next() {
                    self.places[variable] = Some(Place::Awaited { member, cell: cell.clone() });
                }
                cells.insert(variable, (cell, stub));
            }
        }
        for binding in group.order.iter().map(|&index| &bindings[index]) {
            self.body(&binding.body, &mut inside)?;
            for item in self.implied(&binding.body) {
                match item {
                    Item::Implement { view, actual, .. } if cells.contains_key(view) => {
                        let (code, (cell, stub)) = (self.value_of(*actual, &mut inside), &cells[view]);
                        let value = inside.value(code, &mut self.runtime);
                        let (store, content) = match stub {
                            Some(Stub::Function) => ("mend", value),
                            Some(Stub::Lazy) => ("assign", lambda(wild(), call("force", [value]))),
                            None => ("assign", call("Some", [value])),
                        };
                        inside.run(Code::Computation(call(store, [Expr::var(cell), content])));
                    }
                    _ => self.item(item, &mut inside)?,
                }
            }
            let words = format!("finishes the module {}", binding.name.text);
            inside.tell(&mut self.runtime, Vec::new(), || Note::new(Role::Bind, binding.name.span, words));
        }
        let bound = inside.bound();
        let mut values = Vec::new();
        for (variable, _) in &awaited {
            values.push(
                inside.value(Code::Computation(call("awaited", [Expr::var(&cells[variable].0)])), &mut self.runtime),
            );
        }
        let result = group::packed(values.into_iter().chain([packed(&bound)]));
        let pattern = group::packed(awaited.iter().map(|_| wild()).chain([packed(&bound)]));
        block.bind(
            pattern,
            Code::Computation(mfix(&knot, *span, inside.finish(Code::Value(result)).into_computation())),
        );
        group.after.iter().try_for_each(|item| self.item(item, block))
    }

    /// What a stub does until it is mended. It enters an `Mfix` at the module's name, by which `safety` knows.
    fn undefined(&mut self, binding: &RecursiveModule) -> Expr {
        let mut block = Block::default();
        let (Name { text, span, .. }, marker) = (&binding.name, self.runtime.variable("stub"));
        block.tell(&mut self.runtime, Vec::new(), || {
            Note::new(Role::Other, *span, format!("reaches a stub, since the module {text} is not yet defined"))
        });
        block.run(Code::Computation(mfix(&marker, *span, call("ret", [unit()]))));
        let raising = call("raise", [call("Undefined_recursive_module", [self.place(binding.body.span)])]);
        lambda(wild(), block.finish(Code::Computation(raising)).into_computation())
    }
}
