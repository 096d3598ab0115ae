//! The uses in items and modules. Only the text counts, and not the copies that applications of functors make.

use super::analysis::{Analysis, part_of_module};
use super::modes::{Mode, Phrase, Uses};
use super::verdicts::Group;
use crate::base::deep;
use crate::lang::ml::ast::{Item, Module, ModuleKind};

impl<'a> Analysis<'a> {
    /// The uses in an item and in what it is the scope of, which `rest` finds.
    pub(super) fn item(&mut self, item: &'a Item, rest: impl FnOnce(&mut Self) -> Uses) -> Uses {
        let own = match item {
            Item::Let(definition) => return self.definition(definition, rest),
            Item::Module(name, module) => {
                let (own, mut uses) = (self.module(module), rest(self));
                return own.under(uses.release([name])).join(uses);
            }
            Item::RecursiveModules(group) => {
                self.groups.push(Group::of_modules(group));
                let (mut own, mut uses) = (
                    group.bindings.iter().fold(Uses::default(), |all, it| all.join(self.module(&it.body))),
                    rest(self),
                );
                let names = || group.bindings.iter().map(|binding| &binding.name);
                let mode = own.release(names()).join(uses.release(names()));
                return own.under(mode).join(uses);
            }
            Item::Expr(expr) => self.at(Mode::Guard, [expr]),
            Item::Open(module) | Item::Include(module) => self.module(module),
            Item::Exception(_, Some(original)) => part_of_module(original),
            _ => Uses::default(),
        };
        own.join(rest(self))
    }

    fn structure(&mut self, items: &'a [Item]) -> Uses {
        items
            .split_first()
            .map_or_else(Uses::default, |(first, rest)| deep(|| self.item(first, |analysis| analysis.structure(rest))))
    }

    pub(super) fn module(&mut self, module: &'a Module) -> Uses {
        let read = Mode::Dereference(Phrase { what: "the module", span: module.span });
        deep(|| match &*module.kind {
            ModuleKind::Path(name) if name.modules.is_empty() => {
                name.root.map_or_else(Uses::default, |it| Uses::of(it, Mode::Return, name.span))
            }
            ModuleKind::Path(name) => part_of_module(name),
            ModuleKind::Structure(items) => self.structure(items),
            ModuleKind::Functor(_, body) => self.module(body).under(Mode::Delay),
            ModuleKind::Constraint { inner, copies: false, .. } => self.module(inner),
            ModuleKind::Unpack(value, _) => self.at(Mode::Return, [value]),
            _ => module.parts().into_iter().fold(Uses::default(), |all, part| all.join(self.module(part))).under(read),
        })
    }
}
