//! Items, and the modules that they make up.

use std::rc::Rc;

use super::scope::{Contents, Entry, Functor, Meaning, Scope, Space};
use super::state::{Resolver, UNKNOWN_OPEN};
use crate::base::{Fault, Parsed, Span, deep};
use crate::lang::ml::ast::{Constructor, Item, Module, ModuleKind, Name, Type, TypeDeclaration, TypeKind};
use crate::lang::ml::tables::{DeclaredConstructor, DeclaredType, Tables};

/// Applications of functors are copies, so a few lines could make more than any machine holds.
const MOST_NAMES: usize = 4_000_000;
/// These give the names of `Stdlib` other meanings, so nothing can be trusted once one is opened.
const REPLACEMENTS: [&str; 8] =
    ["Base", "Core", "Core_kernel", "Batteries", "Containers", "StdLabels", "MoreLabels", "Format"];

impl Resolver {
    pub fn structure(&mut self, items: &mut [Item]) -> Parsed<()> {
        items.iter_mut().try_for_each(|item| self.item(item, true))
    }

    /// Resolves an item, and brings what it defines into scope. `is_member` unless it follows a `let`.
    pub fn item(&mut self, item: &mut Item, is_member: bool) -> Parsed<()> {
        match item {
            Item::Let(definition) if definition.is_library && is_member => {
                definition.is_member_of_library = true;
                let outer = self.library_uses.replace(Vec::new());
                self.definition(definition)?;
                let uses = std::mem::replace(&mut self.library_uses, outer).unwrap_or_default();
                definition.variables().for_each(|name| self.tables.variables[name.id()].uses.clone_from(&uses));
            }
            Item::Let(definition) => self.definition(definition)?,
            Item::Expr(expr) => self.expr(expr)?,
            Item::Types { declarations, is_recursive } => self.types(declarations, *is_recursive)?,
            Item::Exception(constructor, original) => self.exception(constructor, original.as_mut())?,
            Item::Value(name, ty, core) => {
                self.ty(ty)?;
                self.bind_variable(name);
                let results = std::iter::successors(Some(&*ty), |ty| {
                    if let TypeKind::Function(_, result) = &ty.kind { Some(result) } else { None }
                });
                self.tables.variables[name.id()].external = core.clone().map(|core| (core, results.count() - 1));
            }
            Item::Module(name, module) => {
                let contents = self.inside(&name.text, |resolver| resolver.module(module))?;
                self.bind_module(name, contents);
            }
            Item::RecursiveModules(group) => self.recursive_modules(group)?,
            Item::ModuleType(name, signature) => {
                self.declare(signature, &mut Vec::new())?;
                let meaning = Meaning::Signature((signature.clone(), self.scope.clone()).into());
                self.scope.bind(Space::Signature, &name.text, meaning);
            }
            Item::Open(module) => self.open(module, true)?,
            Item::Include(module) => self.open(module, false)?,
            Item::Implement { .. } | Item::SameType { .. } => {}
        }
        Ok(())
    }

    /// Runs `resolve` with the types that it makes named as parts of `module`.
    pub fn inside<T>(&mut self, module: &str, resolve: impl FnOnce(&mut Self) -> T) -> T {
        self.path.push(module.to_owned());
        let result = resolve(self);
        self.path.pop();
        result
    }

    pub fn bind_module(&mut self, name: &mut Name, contents: Contents) {
        name.targets = vec![self.new_variable(&name.text)];
        self.scope.bind(Space::Module, &name.text, Meaning::Module(name.id(), contents));
    }

    fn open(&mut self, module: &mut Module, is_open: bool) -> Parsed<()> {
        // To open a module is not yet to use it.
        let mentioned = self.mentioned_modules.len();
        let contents = self.module(module)?;
        let path = if let ModuleKind::Path(path) = &*module.kind { Some(path) } else { None };
        self.mentioned_modules.truncate(if is_open && path.is_some() { mentioned } else { usize::MAX });
        let opened = is_open.then_some(path.and_then(|path| path.root));
        match contents {
            Contents::Structure(inside) => {
                for (space, text, entry) in &inside.entries {
                    self.scope.add(*space, text, Entry { opened, ..entry.clone() });
                }
                if self.is_of_library(&inside) {
                    self.scope.add(
                        Space::Module,
                        UNKNOWN_OPEN,
                        Entry { meaning: Meaning::Numbered(0), opened: Some(None) },
                    );
                }
            }
            Contents::Unknown(reason) if path.is_some_and(|path| REPLACEMENTS.contains(&&*path.text)) => {
                return Err((*reason).clone());
            }
            Contents::Unknown(reason) => {
                self.scope.add(Space::Module, UNKNOWN_OPEN, Entry { meaning: Meaning::Refused(reason), opened })
            }
            Contents::Functor(_) => return Err(Fault::Type.at(module.span, "this is a functor, and not a structure")),
        }
        Ok(())
    }

    fn types(&mut self, declarations: &mut [TypeDeclaration], is_recursive: bool) -> Parsed<()> {
        let bind = |resolver: &mut Resolver, declarations: &[TypeDeclaration]| {
            for TypeDeclaration { name, .. } in declarations {
                let meaning = name
                    .refusal
                    .as_deref()
                    .map_or(Meaning::Numbered(name.id()), |reason| Meaning::Refused(reason.clone().into()));
                resolver.scope.bind(Space::Type, &name.text, meaning);
            }
        };
        for TypeDeclaration { name, parameters, .. } in &mut *declarations {
            self.new_type(name, DeclaredType { parameters: parameters.clone(), ..DeclaredType::default() });
        }
        bind(self, if is_recursive { declarations } else { &[] });
        for TypeDeclaration { name, alias, constructors, .. } in &mut *declarations {
            alias.iter_mut().try_for_each(|alias| self.ty(alias))?;
            self.tables.types[name.id()].alias = alias.clone().filter(|_| name.refusal.is_none());
            constructors.iter_mut().try_for_each(|constructor| self.add_constructor(constructor, name.id()))?;
            if let Some(Type { kind: TypeKind::Named(original, _), .. }) = alias {
                self.share_constructors(name.id(), original.id());
            }
        }
        bind(self, if is_recursive { &[] } else { declarations });
        Ok(())
    }

    fn add_constructor(&mut self, constructor: &mut Constructor, owner: usize) -> Parsed<()> {
        let meaning = match &constructor.name.refusal {
            Some(reason) => Meaning::Refused((**reason).clone().into()),
            None => {
                constructor.fields.iter_mut().try_for_each(|field| self.ty(&mut field.ty))?;
                constructor.name.targets = vec![self.tables.constructors.len()];
                self.tables.types[owner].constructors.push(constructor.name.id());
                self.tables.constructors.push(DeclaredConstructor {
                    declaration: constructor.clone(),
                    owner,
                    same_as: None,
                    identity: None,
                });
                Meaning::Numbered(constructor.name.id())
            }
        };
        let labels: Vec<&str> =
            constructor.fields.iter().flat_map(|field| &field.label).map(|label| &*label.text).collect();
        for text in if labels.is_empty() { vec![&*constructor.name.text] } else { labels } {
            self.scope.bind(Space::Constructor, text, meaning.clone());
        }
        Ok(())
    }

    fn exception(&mut self, constructor: &mut Constructor, original: Option<&mut Name>) -> Parsed<()> {
        if let Some(original) = original {
            let meaning = self.look_up(Space::Constructor, original)?.remove(0);
            self.scope.bind(Space::Constructor, &constructor.name.text, meaning);
            return Ok(());
        }
        self.add_constructor(constructor, Tables::EXN)?;
        if let Some(&number) = constructor.name.targets.first().filter(|_| self.is_in_expression) {
            self.tables.constructors[number].identity = Some(self.new_variable(&constructor.name.text));
        }
        Ok(())
    }

    pub fn module(&mut self, module: &mut Module) -> Parsed<Contents> {
        let (span, implied, depth) = (module.span, &mut module.implied, self.scope.depth());
        if self.sites + self.tables.variables.len() + self.tables.types.len() > MOST_NAMES {
            return Err(Fault::Syntax.at(span, "the functors of this program make too many copies"));
        }
        deep(|| match &mut *module.kind {
            ModuleKind::Path(name) => self.module_path(name).inspect(|_| self.mentioned_modules.extend(name.root)),
            ModuleKind::Structure(items) => self.structure(items).map(|()| self.scope.leave_structure(depth)),
            ModuleKind::Functor(parameter, body) => {
                let functor = Functor { parameter: parameter.clone(), body: body.clone(), scope: self.scope.clone() };
                // The body is checked once as it stands, though only its copies run.
                if let Some((name, signature)) = parameter {
                    let view = self.inside(&name.text, |resolver| resolver.declare(signature, implied))?;
                    self.bind_module(name, view);
                }
                self.module(body)?;
                self.scope.leave(depth);
                Ok(Contents::Functor(functor.into()))
            }
            ModuleKind::Apply(function, argument) => {
                let (function, argument) =
                    (self.module(function)?, argument.as_mut().map(|argument| self.module(argument)).transpose()?);
                match function {
                    Contents::Functor(functor) => self.apply(&functor, argument, span, implied),
                    Contents::Structure(_) => {
                        Err(Fault::Type.at(span, "this applies a structure, which is no functor"))
                    }
                    unknown => Ok(unknown),
                }
            }
            ModuleKind::Constraint { inner, signature, copies } => {
                let actual = self.module(inner)?;
                let checked = self.declare(signature, implied)?;
                self.implement(&checked, &actual, Some(span), implied)?;
                let sealed = self.declare(signature, implied)?;
                *copies = values(&sealed) != values(&actual);
                self.implement(&sealed, &actual, None, implied)
            }
            ModuleKind::Specified(signature) => self.declare(signature, implied),
            ModuleKind::Unpack(value, reason) => self.expr(value).map(|()| Contents::Unknown(reason.clone().into())),
        })
    }

    pub fn module_path(&mut self, name: &mut Name) -> Parsed<Contents> {
        match self.look_up(Space::Module, name)?.remove(0) {
            Meaning::Module(_, contents) => Ok(contents),
            Meaning::Refused(reason) if reason.fault != Fault::Type => Ok(Contents::Unknown(reason)),
            _ => Err(Fault::Type.at(name.span, format!("unknown module `{}`", name.whole()))),
        }
    }

    fn apply(
        &mut self,
        functor: &Rc<Functor>,
        argument: Option<Contents>,
        span: Span,
        implied: &mut Vec<Item>,
    ) -> Parsed<Contents> {
        let (outer, first_type) = (std::mem::replace(&mut self.scope, functor.scope.clone()), self.made_types.len());
        match (functor.parameter.clone(), &argument) {
            (Some((mut name, signature)), Some(actual)) => {
                let view = self.declare(&signature, implied)?;
                let view = self.implement(&view, actual, Some(span), implied)?;
                self.bind_module(&mut name, view);
            }
            (None, None) => {}
            _ => return Err(Fault::Type.at(span, "a functor takes `()` just if it is declared with `()`")),
        }
        let mut body = functor.body.clone();
        let result = self.module(&mut body)?;
        self.scope = outer;
        if let (Contents::Structure(inside), true) = (&result, body.span == Span::default()) {
            self.library_instances.push(inside.clone());
        }
        implied.push(Item::Include(body));
        if let Some(Contents::Structure(argument)) = argument {
            self.share_types(functor, argument, self.made_types[first_type..].to_vec());
        }
        Ok(result)
    }

    /// As in OCaml, two applications of a functor to the same module give the same types.
    fn share_types(&mut self, functor: &Rc<Functor>, argument: Rc<Scope>, made: Vec<usize>) {
        let earlier =
            self.applications.iter().find(|(own, given, _)| Rc::ptr_eq(own, functor) && Rc::ptr_eq(given, &argument));
        let Some((.., originals)) = earlier else { return self.applications.push((functor.clone(), argument, made)) };
        for (copy, original) in made.into_iter().zip(originals.clone()) {
            if !self.tables.types[copy].is_local {
                self.tables.types[copy].link = Some(original);
                self.share_constructors(copy, original);
            }
        }
    }
}

fn values(contents: &Contents) -> Vec<&str> {
    let Contents::Structure(inside) = contents else { return Vec::new() };
    [Space::Value, Space::Module].into_iter().flat_map(|space| inside.spellings(space)).collect()
}
