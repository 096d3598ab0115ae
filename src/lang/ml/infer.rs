//! Hindley-Milner inference. The three kinds of polymorphism differ only in `define`.

mod comparisons;
mod declared;
mod display;
mod expressions;
mod patterns;
mod restriction;
mod sites;
mod variance;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use self::declared::{Declared, Variables};
use self::display::TypeNames;
use self::sites::Site;
use self::variance::Variances;
use super::ast::{Definition, Flavour, Item, Module, ModuleKind, PatternKind, Type};
use super::polymorphism::Polymorphism;
use super::resolve::Program;
use super::tables::Tables;
use super::typing::Typing;
use crate::base::{Fault, Parsed, Span, deep};
use crate::types::{Class, Mismatch, Ty, Types};

struct Inference<'a> {
    types: Types,
    polymorphism: Polymorphism,
    tables: &'a Tables,
    declared: Declared<'a>,
    variances: Variances,
    /// The type variables of the annotations in the present item.
    variables: Variables<'a>,
    /// The type of each variable, by its number.
    schemes: Vec<Option<Ty>>,
    /// What signatures say of their variables.
    specified: FxHashMap<usize, &'a Type>,
    /// The variables that `let name` binds. A mention of one is no value.
    suspended: FxHashSet<usize>,
    /// The uses of comparisons and of polymorphic variables.
    sites: Vec<Site<'a>>,
    /// The type variables whose instances no site shows, because they are used through an annotation or a signature.
    hidden: Vec<Ty>,
    /// The site of each array that is written out, and the type of its items.
    arrays: Vec<(usize, Ty)>,
    /// Some `let rec` defines data.
    has_cycles: bool,
    typing: Typing,
}

pub(super) fn infer(program: &Program, polymorphism: Polymorphism) -> Parsed<Typing> {
    let (mut types, tables) = (Types::new(), &program.tables);
    let declared = Declared::new(tables, &mut types)?;
    let (variables, specified, suspended, sites, hidden, arrays, typing) = Default::default();
    let mut inference = Inference {
        variances: Variances::new(&types, &declared),
        schemes: vec![None; tables.variables.len()],
        has_cycles: false,
        types,
        polymorphism,
        tables,
        declared,
        variables,
        specified,
        suspended,
        sites,
        hidden,
        arrays,
        typing,
    };
    inference.items(&program.library)?;
    let result = inference.items(&program.file.items)?;
    inference.plan_comparisons();
    inference.find_float_arrays();
    let mut names = TypeNames::of_schemes(&inference.types);
    let lets = program.file.items.iter().filter_map(|item| if let Item::Let(it) = item { Some(it) } else { None });
    let shown = lets
        .flat_map(Definition::variables)
        .filter_map(|name| Some((name.text.clone(), names.show(inference.schemes[name.id()]?))));
    let definitions = shown.collect();
    Ok(Typing { ty: Some(names.show(result)), definitions, ..inference.typing })
}

impl<'a> Inference<'a> {
    /// Gives the type of the last. As in OCaml, only a whole item generalises the type variables of its annotations.
    fn items(&mut self, items: &'a [Item]) -> Parsed<Ty> {
        items.iter().try_fold(Ty::UNIT, |_, item| {
            let outer = std::mem::replace(&mut self.variables, Variables::open(self.types.level + 1));
            self.item(item).inspect(|_| self.variables = outer)
        })
    }

    fn item(&mut self, item: &'a Item) -> Parsed<Ty> {
        match item {
            Item::Let(definition) if self.tables.is_unused(definition) => {}
            Item::Let(definition) => self.define(definition)?,
            Item::Expr(expr) => {
                let ty = self.deeper(|inference| inference.infer(expr))?;
                if self.polymorphism == Polymorphism::ValueRestriction && !self.is_value(expr) {
                    self.restrict(ty);
                }
                self.types.generalise(ty);
                return Ok(ty);
            }
            Item::Types { .. } | Item::Exception(..) | Item::ModuleType(..) => {}
            Item::Value(name, ty, _) => {
                self.schemes[name.id()] = Some(self.scheme(ty)?);
                self.specified.insert(name.id(), ty);
            }
            Item::Module(_, module) | Item::Open(module) | Item::Include(module) => self.module(module)?,
            Item::RecursiveModules(group) => {
                self.items(&group.before)?;
                group.bindings.iter().try_for_each(|binding| self.module(&binding.body))?;
                self.items(&group.after)?;
            }
            Item::Implement { view, actual, check } => {
                check.map_or(Ok(()), |span| self.implement(*view, *actual, span))?
            }
            Item::SameType { view, actual, span } => self.same_type(*view, *actual, *span)?,
        }
        Ok(Ty::UNIT)
    }

    fn module(&mut self, module: &'a Module) -> Parsed<()> {
        deep(|| match &*module.kind {
            ModuleKind::Functor(_, body) => self.items(&module.implied).and_then(|_| self.module(body)),
            ModuleKind::Unpack(value, _) => self.infer(value).map(drop),
            ModuleKind::Structure(items) => self.items(items).and_then(|_| self.items(&module.implied)).map(drop),
            _ => module
                .parts()
                .into_iter()
                .try_for_each(|part| self.module(part))
                .and_then(|()| self.items(&module.implied).map(drop)),
        })
    }

    fn implement(&mut self, view: usize, actual: usize, span: Span) -> Parsed<()> {
        let (Some(&specified), Some(scheme)) = (self.specified.get(&view), self.schemes[actual]) else { return Ok(()) };
        let (wanted, found) = self
            .deeper(|inference| Parsed::Ok((inference.annotation(specified)?, inference.types.instantiate(scheme))))?;
        let mut names = TypeNames::new(&self.types);
        let shown = [found, wanted].map(|ty| names.show(ty));
        self.sites.push(Site { name: None, scheme, instance: found, need: None });
        let quantified = self.variables.named.iter().map(|&(_, variable)| variable).collect();
        self.require(span, wanted, found).and_then(|()| self.require_general(span, quantified)).map_err(|_| {
            let (name, [found, wanted]) = (&self.tables.variables[view].name, shown);
            Fault::Type
                .at(span, format!("this module's `{name}` has the type `{found}`, but its signature says `{wanted}`"))
        })
    }

    fn same_type(&mut self, view: usize, actual: usize, span: Span) -> Parsed<()> {
        let tables = self.tables;
        let rigid = |index| {
            let tycon = self.types.declare(&format!("'a{index}"), 0, Class::Any, None);
            self.types.apply(tycon, &[])
        };
        let arguments = (1..=tables.types[view].parameters.len()).map(rigid).collect_vec();
        let wanted = self.declared.apply(&mut self.types, view, &arguments, span)?;
        let found = self.declared.apply(&mut self.types, actual, &arguments, span)?;
        self.require(span, wanted, found)?;
        for &own in &tables.types[view].constructors {
            let [(own, result), (other, _)] = [own, tables.constructors[own].same_as.unwrap_or(own)]
                .map(|number| self.instantiate_constructor(number));
            own.into_iter()
                .zip(other)
                .chain([(result, wanted)])
                .try_for_each(|(own, other)| self.require(span, own, other))?;
        }
        Ok(())
    }

    fn deeper<T>(&mut self, infer: impl FnOnce(&mut Self) -> T) -> T {
        self.types.level += 1;
        let result = infer(self);
        self.types.level -= 1;
        result
    }

    fn annotation(&mut self, ty: &'a Type) -> Parsed<Ty> {
        self.declared.written(&mut self.types, ty, &mut self.variables)
    }

    fn scheme(&mut self, ty: &'a Type) -> Parsed<Ty> {
        self.deeper(|inference| inference.annotation(ty)).inspect(|&scheme| self.types.generalise(scheme))
    }

    /// The types of the fields, and of the result.
    fn instantiate_constructor(&mut self, number: usize) -> (Vec<Ty>, Ty) {
        let instance = self.types.instantiate(self.declared.constructors[number]);
        declared::split(&self.types, instance)
    }

    fn define(&mut self, definition: &'a Definition) -> Parsed<()> {
        let Definition { flavour, is_recursive, bindings, .. } = definition;
        self.has_cycles |= *is_recursive && !bindings.iter().all(|binding| binding.is_function());
        let typed = self.deeper(|inference| {
            let mut typed = Vec::new();
            for binding in bindings {
                let ty = inference.types.fresh();
                inference.pattern(&binding.pattern, ty)?;
                let quantified = std::mem::take(&mut inference.variables.quantified);
                if let (PatternKind::Annotated(_, written), [name], false) =
                    (&binding.pattern.kind, &*binding.pattern.variables(), quantified.is_empty())
                {
                    // Such a variable is polymorphic in its own definition.
                    inference.schemes[name.id()] = Some(inference.scheme(written)?);
                    inference.variables.quantified.clear();
                }
                typed.push((ty, quantified));
            }
            bindings.iter().zip(&typed).try_for_each(|(binding, (ty, _))| inference.check(&binding.value, *ty))?;
            Parsed::Ok(typed)
        })?;
        for (binding, &(ty, _)) in bindings.iter().zip(&typed) {
            match (flavour, self.polymorphism) {
                (Flavour::Val, _) => self.keep_monomorphic(ty),
                (Flavour::Plain, Polymorphism::ValueRestriction) if !self.is_value(&binding.value) => self.restrict(ty),
                _ => {}
            }
        }
        for (binding, (ty, quantified)) in bindings.iter().zip(typed) {
            let variables = binding.pattern.variables().into_iter().map(|name| name.id()).collect_vec();
            if let ([only], false) = (&*variables, quantified.is_empty()) {
                self.schemes[*only] = Some(ty);
            }
            if self.generalise_variables(&variables)
                && self.polymorphism == Polymorphism::ByName
                && !definition.is_library
            {
                self.typing.by_name.extend(&variables);
            }
            self.require_general(binding.value.span, quantified)?;
            self.suspended.extend(variables.into_iter().filter(|_| *flavour == Flavour::Name));
        }
        Ok(())
    }

    /// Tells whether any is then polymorphic.
    fn generalise_variables(&mut self, variables: &[usize]) -> bool {
        let schemes = || variables.iter().filter_map(|&variable| self.schemes[variable]);
        schemes().for_each(|ty| self.types.generalise(ty));
        schemes().any(|ty| self.types.is_polymorphic(ty))
    }

    /// Requires type variables that were made one level deeper to be still different variables, and quantifies them.
    fn require_general(&mut self, span: Span, quantified: Vec<Ty>) -> Parsed<()> {
        let quantified = quantified.into_iter().map(|variable| self.types.find(variable)).collect_vec();
        quantified.iter().for_each(|&variable| self.types.generalise(variable));
        let is_general = |&variable: &Ty| self.types.head(variable).is_none() && self.types.is_polymorphic(variable);
        if !quantified.iter().all(is_general) || !quantified.iter().all_unique() {
            return Err(Fault::Type.at(span, "this is less general than its annotation says"));
        }
        self.hidden.extend(quantified);
        Ok(())
    }

    fn require(&mut self, span: Span, expected: Ty, found: Ty) -> Parsed<()> {
        let before = self.types.checkpoint();
        let mismatch = match self.types.unify(expected, found) {
            _ if self.types.is_too_large() => {
                let message = "the types here grow too large to infer; --untyped runs the program without them";
                return Err(Fault::Type.at(span, message));
            }
            Ok(()) => return Ok(()),
            Err(mismatch) => mismatch,
        };
        if mismatch != Mismatch::Infinite {
            self.types.restore(before);
        }
        let mut names = TypeNames::new(&self.types);
        let (wanted, shown) = (names.show(expected), names.show(found));
        let help = match (mismatch, self.types.form(found)) {
            (Mismatch::Infinite, _) => Some("a type can contain itself only through a variant or a record"),
            _ if wanted == shown => Some("these are two types with the same name"),
            _ => None,
        };
        Err(Fault::Type.at(span, format!("expected `{wanted}`, found `{shown}`")).help(help.map(str::to_owned)))
    }
}
