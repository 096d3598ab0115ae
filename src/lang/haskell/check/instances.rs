//! Instances: finding those of a class, and making the dictionary and the methods of one that is used.
//!
//! A dictionary is a constructor with a field for each superclass and method. Only a method that the program mentions is
//! checked. If it uses `area` and not `name`,
//!
//! ```text
//! instance Shape a => Shape (Maybe a) where { area = ...; name = ... }
//! Shape@Maybe = \d. Shape (area@Maybe d) ()
//! ```

use std::sync::Arc;

use itertools::Itertools;

use super::state::{Checked, Checker, Class, Dictionary, Fresh, Instance, Methods, Problem};
use crate::base::Ident;
use crate::lang::haskell::ast::{self, Binding, Bindings, Type, prefix_form, split_qualifier};
use crate::lang::haskell::ir::{Form, Ir, Local};
use crate::lang::haskell::modules::BASE;
use crate::lang::haskell::unit::Space;
use crate::term::Term;
use crate::types::Ty;

/// An `instance`, or one class of a `deriving`.
#[derive(Clone, Copy)]
pub(super) enum Written<'a> {
    Instance(&'a ast::Instance),
    Deriving(&'a ast::Data, &'a Type),
}

impl<'a> Written<'a> {
    pub fn all(module: &'a ast::Module) -> impl Iterator<Item = Written<'a>> {
        let derived =
            module.data.iter().flat_map(|data| data.deriving.iter().map(|class| Written::Deriving(data, class)));
        module.instances.iter().map(Written::Instance).chain(derived)
    }

    pub fn class(self) -> Option<&'a Ident> {
        let (Written::Instance(ast::Instance { head, .. }) | Written::Deriving(_, head)) = self;
        head.head()
    }

    fn type_name(self) -> Option<&'a Ident> {
        match self {
            Written::Instance(instance) => instance.head.spine().1.last()?.head(),
            Written::Deriving(data, _) => Some(&data.name),
        }
    }
}

fn size(ty: &Type) -> usize {
    usize::from(ty.head().is_some()) + ty.spine().1.iter().map(size).sum::<usize>()
}

impl Checker {
    /// The most specific come first, and among those the user's. One whose head makes no sense is left out.
    pub fn instances_of(&mut self, class: &Class) -> Arc<[Arc<Instance>]> {
        if let Some(known) = self.instances.get(&class.id) {
            return known.clone();
        }
        let mut instances = Vec::new();
        for (module, unit) in (0..self.modules.count()).map(|module| (module, self.modules.unit(module))).collect_vec()
        {
            let named = Written::all(&unit.syntax)
                .filter(|it| it.class().is_some_and(|name| split_qualifier(&name.text).1 == class.id.name));
            let read = named.filter_map(|written| self.in_module(module, |checker| checker.instance(written)).ok());
            instances.extend(read.filter(|instance| instance.class.id == class.id).map(Arc::new));
        }
        instances.sort_by_key(|instance| {
            (std::cmp::Reverse(size(&instance.head)), self.modules[instance.module].is_library)
        });
        self.instances.entry(class.id.clone()).or_insert(instances.into()).clone()
    }

    pub(super) fn instance(&mut self, written: Written<'_>) -> Checked<Instance> {
        let (context, head, methods) = match written {
            Written::Deriving(data, class) => self.deriving(data, class)?,
            Written::Instance(ast::Instance { context, head, members: Some(members) }) => {
                (context.clone(), head.clone(), Methods::Written(members.clone()))
            }
            Written::Instance(ast::Instance { context, head, members: None }) => {
                let Some(name) = written.type_name() else {
                    return self.error(head.span(), "only an instance for a declared type can be derived");
                };
                (context.clone(), head.clone(), Methods::Derived(self.resolve(Space::Type, &name.text, name.span)?))
            }
        };
        self.scoped(|checker| {
            let (predicate, predicates) =
                (checker.predicate(&head, Fresh::Quantified)?, checker.predicates(&context, Fresh::Quantified)?);
            let (class, scheme) =
                (checker.class_of(predicate, head.span())?, checker.qualified(predicate, &predicates));
            Ok(Instance { module: checker.context.module, class, context, head, scheme, methods })
        })
    }

    /// The instances of a class that the present module has. One that cannot be read is an error.
    pub fn own_instances(&mut self, class: &str) -> Checked<Vec<Instance>> {
        let unit = self.modules.unit(self.context.module);
        let is_named = |name: &str| split_qualifier(name).1 == class;
        let may_have = |words: &[String]| {
            words.iter().any(|word| is_named(word)) && !["import", "class"].contains(&words[0].as_str())
        };
        let own = Written::all(&unit.syntax)
            .filter(|written| written.class().is_some_and(|name| is_named(&name.text)))
            .collect_vec();
        match unit.syntax.bindings.unreadable.iter().find(|unreadable| may_have(&unreadable.words)) {
            Some(unreadable) if own.is_empty() => Err(self.problem(unreadable.fault.clone())),
            _ => own.into_iter().map(|written| self.instance(written)).collect(),
        }
    }

    /// Why an instance of this class for this type could not be used, if the user wrote one.
    pub fn unreadable_instance(&self, names: [Option<&str>; 2]) -> Option<Problem> {
        let names = [names[0]?, names[1]?];
        (0..self.modules.count()).filter(|&module| !self.modules[module].is_library).find_map(|module| {
            let syntax = &self.modules[module].syntax;
            let has_all = |words: &[String]| {
                ["instance", names[0], names[1]].iter().all(|name| words.iter().any(|word| word == name))
            };
            let unparsed = syntax.bindings.unreadable.iter().find(|unreadable| has_all(&unreadable.words));
            let is_it = |it: &Written<'_>| {
                [it.class(), it.type_name()].map(|name| name.map(|name| split_qualifier(&name.text).1))
                    == names.map(Some)
            };
            let unchecked = || {
                Written::all(syntax)
                    .filter(is_it)
                    .find_map(|it| self.clone().in_module(module, |checker| checker.instance(it)).err())
            };
            unparsed.map(|unreadable| Problem(module, unreadable.fault.clone())).or_else(unchecked)
        })
    }

    /// The dictionary of an instance, as a function of those of its context.
    pub fn dictionary(&mut self, instance: &Arc<Instance>) -> Ir {
        let known =
            self.dictionaries.iter().find(|known| Arc::ptr_eq(&known.instance, instance)).map(|known| known.global);
        let global = known.unwrap_or_else(|| {
            let global = self.new_global(&self.name_at(&instance.class.id.name, instance));
            self.dictionaries.push(Dictionary { instance: instance.clone(), global, superclasses: None });
            global
        });
        Form::Global(global).into()
    }

    /// How a trace shows a method or a dictionary: `fmap@Maybe`.
    fn name_at(&self, name: &str, instance: &Instance) -> String {
        let ty = instance.head.spine().1.last().and_then(Type::head).map_or("a", |ty| split_qualifier(&ty.text).1);
        format!("{}@{}", prefix_form(name), prefix_form(ty))
    }

    /// Runs `check` on the head of an instance, with its context assumed. Gives the variables for that context too.
    fn inside<T>(
        &mut self,
        instance: &Instance,
        check: impl FnOnce(&mut Checker, Ty, &[Local]) -> Checked<T>,
    ) -> Checked<(Vec<Local>, T)> {
        self.at_top(instance.module, |checker| {
            let (head, context) = (
                checker.predicate(&instance.head, Fresh::Rigid)?,
                checker.predicates(&instance.context, Fresh::Rigid)?,
            );
            if !checker.modules[instance.module].syntax.has_extension("ScopedTypeVariables") {
                checker.context.type_variables.clear();
            }
            let dictionaries = checker.assume(&context, instance.head.span())?;
            check(checker, head, &dictionaries).map(|result| (dictionaries, result))
        })
    }

    /// Checks what the dictionaries in use still lack, and says whether there was anything.
    pub fn complete_dictionaries(&mut self) -> Checked<bool> {
        let mut has_progressed = false;
        for index in 0..self.dictionaries.len() {
            let Dictionary { instance, global, superclasses } = self.dictionaries[index].clone();
            let (class, span) = (&instance.class, instance.head.span());
            if superclasses.is_none() {
                let wanted = |checker: &mut Checker, head: Ty, _: &[Local]| {
                    Ok(checker
                        .superclasses(class, head)
                        .into_iter()
                        .map(|superclass| checker.want(superclass, span))
                        .collect())
                };
                (self.dictionaries[index].superclasses, has_progressed) = (Some(self.inside(&instance, wanted)?), true);
            }
            for (position, name, written) in self.methods(class) {
                if self.used_methods.contains(&(class.dictionary, position))
                    && !self.program.methods.contains_key(&(global, position))
                {
                    let method = self.new_global(&self.name_at(&name, &instance));
                    self.program.methods.insert((global, position), method);
                    let check = |checker: &mut Checker, head: Ty, context: &[Local]| {
                        checker.method(&instance, head, context, (position, &name, &written))
                    };
                    let (context, body) = self.inside(&instance, check)?;
                    (self.program.globals[method].body, has_progressed) = (Some(body.under(&context)), true);
                }
            }
        }
        Ok(has_progressed)
    }

    fn method(
        &mut self,
        instance: &Instance,
        head: Ty,
        context: &[Local],
        (position, name, written): (usize, &str, &Type),
    ) -> Checked<Ir> {
        let (class, span) = (&instance.class, instance.head.span());
        let members = match &instance.methods {
            Methods::Wrapped => {
                return Ok(Ir::from(Form::Select(class.dictionary, position)).applied_to_locals(context));
            }
            Methods::Written(members) => members.clone(),
            Methods::Derived(data) => self.derived_methods(class, data, span)?.into(),
        };
        // Derived code names the library's functions plainly, but its faults are the user's.
        let module = if matches!(instance.methods, Methods::Derived(_)) { BASE } else { instance.module };
        let outer = std::mem::replace(&mut self.context.module, module);
        let own = self.solving(|checker| checker.member(class, &members, head, name, written));
        self.context.module = outer;
        match own
            .map_err(|Problem(at, fault)| Problem(if at == module && fault.span == span { outer } else { at }, fault))?
        {
            Some(ir) => Ok(ir),
            None => match self.default_method(class, (position, name, written))? {
                Some(default) => Ok(default.applied([self.want(head, span)])),
                None => {
                    let message = self.string(&format!(
                        "{}: No instance nor default method for class operation {name}",
                        self.modules[outer].place(span)
                    ));
                    Ok(self.library_value("error")?.applied([message]))
                }
            },
        }
    }

    /// The definition of a method among `members`, where the class is applied as in `head`.
    fn member(
        &mut self,
        class: &Class,
        members: &Bindings,
        head: Ty,
        name: &str,
        written: &Type,
    ) -> Checked<Option<Ir>> {
        if let Some(unreadable) =
            members.unreadable.iter().find(|unreadable| unreadable.function.as_deref() == Some(name))
        {
            return Err(self.problem(unreadable.fault.clone()));
        }
        let own = members
            .values
            .iter()
            .filter(|binding| matches!(binding, Binding::Function(own, _) if own.text == name))
            .collect_vec();
        self.check_distinct(own.iter().flat_map(|binding| binding.bound()))?;
        let Some(&binding @ Binding::Function(defined, _)) = own.first() else { return Ok(None) };
        let (ty, context) = self.method_type(class, written, &self.spine(head).1, Fresh::Rigid)?;
        let dictionaries = self.assume(&context, defined.span)?;
        Ok(Some(self.check_binding(binding, ty)?.under(&dictionaries)))
    }

    /// A method's default, as a function of the dictionary.
    pub fn default_method(
        &mut self,
        class: &Class,
        (position, name, written): (usize, &str, &Type),
    ) -> Checked<Option<Ir>> {
        if let Some(&global) = self.defaults.get(&(class.dictionary, position)) {
            return Ok(Some(Form::Global(global).into()));
        }
        let unit = self.modules.unit(class.id.module);
        let syntax = &unit.syntax.classes[class.index];
        let body = self.at_top(class.id.module, |checker| {
            let (head, parameters) =
                (checker.type_of_id(&class.id), checker.bind_type_variables(&syntax.parameters, Fresh::Rigid));
            let head = checker.applied(head, &parameters);
            if !unit.syntax.has_extension("ScopedTypeVariables") {
                checker.context.type_variables.clear();
            }
            let dictionary = checker.assume(&[head], syntax.name.span)?;
            Ok(checker.member(class, &syntax.members, head, name, written)?.map(|body| body.under(&dictionary)))
        })?;
        Ok(body.map(|body| {
            let global = self.new_global(name);
            self.program.globals[global].body = Some(body);
            self.defaults.insert((class.dictionary, position), global);
            Form::Global(global).into()
        }))
    }

    /// Gives each dictionary its fields. That of a method which nothing uses is `()`.
    pub fn build_dictionaries(&mut self) {
        for Dictionary { instance, global, superclasses } in self.dictionaries.clone() {
            let (context, superclasses) = superclasses.unwrap_or_default();
            let method = |(position, ..): (usize, String, Type)| match self.program.methods.get(&(global, position)) {
                Some(&method) => Ir::from(Form::Global(method)).applied_to_locals(&context),
                None => Term::UNIT.into(),
            };
            let fields = superclasses.into_iter().chain(self.methods(&instance.class).into_iter().map(method));
            self.program.globals[global].body =
                Some(Ir::from(instance.class.dictionary).applied(fields).under(&context));
        }
    }
}
