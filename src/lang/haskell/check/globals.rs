//! Top-level values, each checked when it is first needed, and the checks of a whole module.

use std::sync::Arc;

use itertools::Itertools;

use super::instances::Written;
use super::state::{Checked, Checker, Entry, Fresh, Instance, Methods, Problem, Role};
use crate::base::{Fault, Span};
use crate::lang::haskell::ast::{Binding, Bindings, ident};
use crate::lang::haskell::ir::{Form, Ir};
use crate::lang::haskell::mentions::groups;
use crate::lang::haskell::modules::{Id, MAIN};
use crate::lang::haskell::unit::{Declared, Space};

impl Checker {
    /// Runs `check` at the top level of a module, whatever is being inferred meanwhile.
    pub fn at_top<T>(&mut self, module: usize, check: impl FnOnce(&mut Checker) -> Checked<T>) -> Checked<T> {
        let level = std::mem::take(&mut self.types.level);
        let result = self.in_module(module, |checker| checker.solving(check));
        self.types.level = level;
        result
    }

    /// A value of the library's base, without its dictionaries.
    pub fn library_value(&mut self, name: &str) -> Checked<Ir> {
        self.value(&Id::base(name)).map(|entry| entry.ir)
    }

    pub fn value(&mut self, id: &Id) -> Checked<Entry> {
        if !self.values.contains_key(id) {
            self.values.insert(id.clone(), None);
            self.at_top(id.module, |checker| checker.declare_value(id))?;
        }
        let message = || format!("`{}` needs a signature, since it mentions itself by a qualified name", id.name);
        self.values[id].clone().ok_or_else(|| self.problem(Fault::Unsupported.at(self.context.parent, message())))
    }

    fn declare_value(&mut self, id: &Id) -> Checked<()> {
        let unit = self.modules.unit(id.module);
        let (all, name) = (&unit.syntax.bindings, id.name.as_str());
        let (ir, scheme, role) = match (unit.find(Space::Value, name), all.signature(name)) {
            (Some(Declared::Unreadable(index)), _) => return Err(self.problem(all.unreadable[index].fault.clone())),
            (Some(Declared::Binding(index)), Some(written)) if matches!(all.values[index], Binding::Function(..)) => {
                let global = self.new_global(name);
                self.unchecked.push((id.clone(), global));
                (Form::Global(global).into(), self.scheme(written)?, all.values[index].role())
            }
            (Some(Declared::Binding(index)), _) => {
                let group = self.group_of(id.module, index).iter().map(|&member| &all.values[member]).collect_vec();
                return self.infer_globals(&group, all);
            }
            (Some(Declared::Field { data }), _) => {
                let owner = Id { module: id.module, name: unit.syntax.data[data].name.text.clone() };
                let start = unit.syntax.data[data].name.span.start;
                let selector = self.data_type(&owner)?.map(|data| data.selector(&ident(name, Span::new(start, start))));
                return self.infer_globals(&selector.iter().collect_vec(), &Bindings::default());
            }
            (Some(Declared::Method { class }), _) => {
                let owner = Id { module: id.module, name: unit.syntax.classes[class].name.text.clone() };
                let Some(class) = self.class(&owner)? else { return Ok(()) };
                let Some((position, _, written)) = self.methods(&class).into_iter().find(|(_, own, _)| own == name)
                else {
                    return Ok(());
                };
                let (head, _) = self.unqualified(class.scheme);
                let (ty, context) = self.method_type(&class, &written, &self.spine(head).1, Fresh::Quantified)?;
                self.used_methods.insert((class.dictionary, position));
                (
                    Form::Select(class.dictionary, position).into(),
                    self.qualified(ty, &[&[head], &context[..]].concat()),
                    Role::Unmarked,
                )
            }
            (_, Some(written)) if unit.is_library => {
                (self.primitive(name, written.span())?, self.scheme(written)?, Role::Unmarked)
            }
            _ => {
                let span = all
                    .signatures
                    .iter()
                    .find(|(own, _)| own.text == name)
                    .map_or(Span::default(), |(own, _)| own.span);
                return self.error(span, format!("`{name}` has a signature, but no definition"));
            }
        };
        let role = if id.module == MAIN { role } else { Role::Unmarked };
        self.values.insert(id.clone(), Some(Entry { ir, scheme, fixity: all.fixity(name), role }));
        Ok(())
    }

    /// A signature with no binding in the library stands for the run-time system's function or operation of that name.
    /// Where Haskell has a function of the same name, the primitive's name ends in a prime.
    fn primitive(&self, name: &str, span: Span) -> Checked<Ir> {
        match self.primitives.get(name.trim_end_matches('\'')) {
            _ if name == "unsafeCoerce" => Ok(Form::Identity.into()),
            Some(&term) => Ok(term.into()),
            None => self.error(span, format!("there is no primitive `{name}`")),
        }
    }

    fn group_of(&mut self, module: usize, index: usize) -> Arc<[usize]> {
        let all = &self.modules[module].syntax.bindings;
        let by_binding = self.groups.entry(module).or_insert_with(|| {
            let position =
                |binding: &&Binding| match self.modules[module].find(Space::Value, binding.bound().first()?.0) {
                    Some(Declared::Binding(index)) => Some(index),
                    _ => None,
                };
            let mut by_binding: Vec<Arc<[usize]>> = (0..all.values.len()).map(|index| [index].into()).collect();
            for group in groups(&all.values.iter().collect_vec(), |binding| binding.signature(all).is_some()) {
                let members: Arc<[usize]> = group.bindings.iter().filter_map(position).collect();
                members.iter().for_each(|&member| by_binding[member] = members.clone());
            }
            by_binding.into()
        });
        by_binding[index].clone()
    }

    fn infer_globals(&mut self, group: &[&Binding], all: &Bindings) -> Checked<()> {
        let (definitions, _) =
            self.infer_group(group, all, |checker, name| Form::Global(checker.new_global(name)).into())?;
        for (ir, body) in definitions {
            if let Form::Global(global) = *ir.form() {
                self.program.globals[global].body = Some(body);
            }
        }
        for (name, _) in group.iter().flat_map(|binding| binding.bound()) {
            self.values.insert(Id { module: self.context.module, name: name.to_owned() }, self.local(name).cloned());
        }
        Ok(())
    }

    /// Checks all that has been found to be needed, and all that this needs in turn.
    pub fn finish(&mut self) -> Checked<()> {
        loop {
            while let Some((id, global)) = self.unchecked.pop() {
                let unit = self.modules.unit(id.module);
                let all = &unit.syntax.bindings;
                if let (Some(Declared::Binding(index)), Some(written)) =
                    (unit.find(Space::Value, &id.name), all.signature(&id.name))
                {
                    self.program.globals[global].body =
                        Some(self.at_top(id.module, |checker| checker.check_signed(&all.values[index], written))?);
                }
            }
            if self.complete_dictionaries()? {
                continue;
            } else if self.wanted.is_empty() {
                self.build_dictionaries();
                return Ok(());
            }
            self.default_types()?;
        }
    }

    /// Makes every declaration of a module needed, as a compiler would.
    pub fn need_all(&mut self, module: usize) -> Checked<()> {
        let unit = self.modules.unit(module);
        let (syntax, id) = (&unit.syntax, |name: &str| Id { module, name: name.to_owned() });
        let members = syntax
            .instances
            .iter()
            .filter_map(|it| it.members.as_deref())
            .chain(syntax.classes.iter().map(|class| &class.members));
        let faults = members
            .chain([&syntax.bindings])
            .flat_map(|bindings| &bindings.unreadable)
            .map(|unreadable| &unreadable.fault);
        if let Some(fault) = faults.min_by_key(|fault| (fault.fault == Fault::Unsupported, fault.span.start)) {
            return Err(Problem(module, fault.clone()));
        }
        syntax.data.iter().try_for_each(|data| self.data_type(&id(&data.name.text)).map(drop))?;
        let signed = syntax.bindings.signatures.iter().map(|(name, _)| name.text.as_str());
        for name in syntax.bindings.values.iter().flat_map(Binding::bound).map(|(name, _)| name).chain(signed) {
            self.value(&id(name))?;
        }
        self.unchecked.reverse();
        for class in &syntax.classes {
            let Some(class) = self.class(&id(&class.name.text))? else { continue };
            for (position, name, written) in self.methods(&class) {
                self.value(&id(&name))?;
                self.default_method(&class, (position, &name, &written))?;
            }
        }
        Written::all(syntax).try_for_each(|written| self.in_module(module, |checker| checker.need_instance(written)))
    }

    fn need_instance(&mut self, written: Written<'_>) -> Checked<()> {
        let own = match (self.instance(written), written) {
            // A class that mfix lacks or cannot derive matters only if something uses it.
            (Err(Problem(_, fault)), Written::Deriving(..)) if fault.fault == Fault::Unsupported => return Ok(()),
            (own, _) => own?,
        };
        let (instances, methods) = (self.instances_of(&own.class), self.methods(&own.class));
        let is_it =
            |instance: &&Arc<Instance>| (instance.module, instance.head.span()) == (own.module, own.head.span());
        let shown = self.show(self.unqualified(own.scheme).0);
        let is_same = |other: &&Arc<Instance>| self.show(self.unqualified(other.scheme).0) == shown;
        if instances.iter().filter(|other| other.module == own.module).filter(is_same).position(|other| is_it(&other))
            > Some(0)
        {
            return self.error(own.head.span(), format!("there is an instance `{shown}` already"));
        }
        let _dictionary = instances.iter().find(is_it).map(|instance| self.dictionary(instance));
        let Methods::Written(members) = &own.methods else {
            self.used_methods.extend(methods.iter().map(|&(position, ..)| (own.class.dictionary, position)));
            return Ok(());
        };
        for (name, span) in members.values.iter().flat_map(Binding::bound) {
            let Some(&(position, ..)) = methods.iter().find(|(_, own, _)| own == name) else {
                let fault = if self.modules[own.class.id.module].is_library { Fault::Unsupported } else { Fault::Type };
                return Err(self.problem(
                    fault.at(span, format!("the class `{}` has no method `{name}` here", own.class.id.name)),
                ));
            };
            self.used_methods.insert((own.class.dictionary, position));
        }
        Ok(())
    }
}
