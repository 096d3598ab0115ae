//! Hindley-Milner inference. The three kinds of polymorphism differ only in `define`.

mod comparisons;
mod declarations;
mod declared;
mod display;
mod restriction;
mod sites;

use rustc_hash::{FxHashMap, FxHashSet};

use self::declared::Declared;
use self::display::TypeNames;
use self::sites::{Need, Site};
use super::ast::{Arm, Definition, Expr, Flavour, Item, Kind, Literal, Pattern, PatternKind, Program};
use super::format::Conversion;
use super::polymorphism::Polymorphism;
use super::scope::{Constructors, bind_external, find};
use super::typing::Typing;
use crate::base::{Fault, Ident, Parsed, Span, deep};
use crate::lang::scope::Scope;
use crate::types::{Form, Mismatch, Ty, TypeConstructor, Types};

#[derive(Clone, Copy)]
struct Variable {
    scheme: Ty,
    /// It was bound by `let name`, so a mention of it is no value.
    is_suspended: bool,
    /// For a comparison of the library, what it asks of its first type variable.
    need: Option<Need>,
}

struct Inference<'a> {
    types: Types,
    polymorphism: Polymorphism,
    constructors: &'a Constructors<'a>,
    declared: Declared<'a>,
    scope: Scope<'a, Variable>,
    /// The places where a variable of a `let name` is mentioned.
    suspended: FxHashSet<usize>,
    /// The uses of comparisons and of polymorphic variables.
    sites: Vec<Site<'a>>,
    typing: Typing,
}

type Bound<'a> = Vec<(&'a Ident, Ty)>;

pub(super) fn infer<'a>(
    library: &'a Program,
    program: &'a Program,
    constructors: &'a Constructors<'a>,
    polymorphism: Polymorphism,
) -> Parsed<Typing> {
    let mut types = Types::new();
    let declared = Declared::new(&mut types);
    let (scope, (suspended, sites, typing)) = (Scope::default(), Default::default());
    let mut inference = Inference { types, polymorphism, constructors, declared, scope, suspended, sites, typing };
    let (mut defined, mut result) = (Vec::new(), Ty::UNIT);
    for item in &library.items {
        inference.item(item, &mut defined)?;
    }
    inference.declared.close_library();
    for item in &program.items {
        result = inference.item(item, &mut defined)?;
    }
    inference.types.generalise(result);
    let comparisons = inference.plan_comparisons()?;
    let mut names = TypeNames::of_schemes(&inference.types);
    let definitions = defined.into_iter().map(|(name, ty)| (name.text.clone(), names.show(ty))).collect();
    Ok(Typing { ty: Some(names.show(result)), definitions, comparisons, ..inference.typing })
}

impl<'a> Inference<'a> {
    fn item(&mut self, item: &'a Item, defined: &mut Bound<'a>) -> Parsed<Ty> {
        self.declared.variables.clear();
        match item {
            Item::Let(definition) => defined.extend(self.define(definition)?),
            Item::Expr(expr) => return self.deeper(|inference| inference.infer(expr)),
            Item::Types(types) => self.declare_types(types)?,
            Item::Exception(constructor) => self.declare_exception(constructor)?,
            Item::External(external) => {
                let scheme = self.deeper(|inference| inference.annotation(&external.ty))?;
                self.types.generalise(scheme);
                let need = Need::of(&external.core);
                bind_external(&mut self.scope, external, Variable { scheme, is_suspended: false, need });
            }
        }
        Ok(Ty::UNIT)
    }

    fn deeper<T>(&mut self, infer: impl FnOnce(&mut Self) -> T) -> T {
        self.types.level += 1;
        let result = infer(self);
        self.types.level -= 1;
        result
    }

    fn bind(&mut self, bound: &[(&'a Ident, Ty)], is_suspended: bool) {
        bound.iter().for_each(|&(name, scheme)| self.scope.bind(name, Variable { scheme, is_suspended, need: None }));
    }

    /// Checks a definition, and brings its variables into scope.
    fn define(&mut self, definition: &'a Definition) -> Parsed<Bound<'a>> {
        let Definition { flavour, is_recursive, bindings, .. } = definition;
        let depth = self.scope.depth();
        let typed = self.deeper(|inference| {
            let mut typed = Vec::new();
            for binding in bindings {
                let (ty, mut bound) = (inference.types.fresh(), Vec::new());
                inference.pattern(&binding.pattern, ty, &mut bound)?;
                if *is_recursive {
                    inference.bind(&bound, false);
                }
                typed.push((ty, bound));
            }
            bindings.iter().zip(&typed).try_for_each(|(binding, (ty, _))| inference.check(&binding.value, *ty))?;
            Parsed::Ok(typed)
        })?;
        self.scope.leave(depth);
        for (binding, &(ty, _)) in bindings.iter().zip(&typed) {
            match (flavour, self.polymorphism) {
                (Flavour::Val, _) => self.keep_monomorphic(ty),
                (Flavour::Plain, Polymorphism::ValueRestriction) if !self.is_value(&binding.value) => self.restrict(ty),
                _ => {}
            }
        }
        for (binding, (_, bound)) in bindings.iter().zip(&typed) {
            bound.iter().for_each(|&(_, ty)| self.types.generalise(ty));
            if self.polymorphism == Polymorphism::ByName && bound.iter().any(|&(_, ty)| self.types.is_polymorphic(ty)) {
                self.typing.by_name.insert(binding.pattern.span.start);
            }
            self.bind(bound, *flavour == Flavour::Name);
        }
        Ok(typed.into_iter().flat_map(|(_, bound)| bound).collect())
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

    /// Requires `expected` to be made by `tycon`, and gives its arguments.
    fn parts(&mut self, span: Span, expected: Ty, tycon: TypeConstructor, count: usize) -> Parsed<Vec<Ty>> {
        match self.types.form(expected) {
            Form::Applied(found, parts) if found == tycon && parts.len() == count => Ok(parts.to_vec()),
            _ => {
                let parts: Vec<Ty> = (0..count).map(|_| self.types.fresh()).collect();
                let found = self.types.apply(tycon, &parts);
                self.require(span, expected, found).map(|()| parts)
            }
        }
    }

    /// Picks the constructor or record that `name` means, by the type that is expected if that is known. It gives
    /// the constructor and the types of its fields.
    fn choose(&mut self, span: Span, name: &Ident, expected: Ty, fits: impl Fn(usize) -> bool) -> Parsed<Chosen> {
        let number = self.constructors.find(name, |number| match self.types.form(expected) {
            Form::Applied(tycon, _) => self.declared.constructors[number].tycon == tycon,
            Form::Variable(_) => fits(number),
        })?;
        self.typing.choices.insert(name.span.start, number);
        let (fields, result) = self.instantiate_constructor(number);
        self.require(span, expected, result).map(|()| (number, fields))
    }

    /// `choose` for a record with these labels, and if `is_whole` no others.
    fn choose_record<T>(&mut self, span: Span, given: &[(Ident, T)], is_whole: bool, expected: Ty) -> Parsed<Chosen> {
        let constructors = self.constructors;
        self.choose(span, &given[0].0, expected, |record| constructors.arrange(record, given, is_whole).is_ok())
    }

    fn literal(&self, literal: &Literal) -> Ty {
        match literal {
            Literal::Int(_) => Ty::INT,
            Literal::Str(_) => Ty::STRING,
            Literal::Char(_) => self.declared.char,
            Literal::Bool(_) => Ty::BOOL,
        }
    }

    fn pattern(&mut self, pattern: &'a Pattern, expected: Ty, bound: &mut Bound<'a>) -> Parsed<()> {
        let span = pattern.span;
        let parts: Vec<(&Pattern, Ty)> = match &pattern.kind {
            PatternKind::Wild => vec![],
            PatternKind::Var(name) => {
                bound.push((name, expected));
                vec![]
            }
            PatternKind::Literal(literal) => return self.require(span, expected, self.literal(literal)),
            PatternKind::Range(..) => return self.require(span, expected, self.declared.char),
            PatternKind::Construct(name, argument) => {
                let (number, fields) = self.choose(span, name, expected, |_| true)?;
                self.constructors.patterns(number, name, argument.as_deref())?.into_iter().zip(fields).collect()
            }
            PatternKind::Tuple(parts) => {
                parts.iter().zip(self.parts(span, expected, TypeConstructor::TUPLE, parts.len())?).collect()
            }
            PatternKind::List(items) => {
                let item = self.parts(span, expected, TypeConstructor::LIST, 1)?[0];
                items.iter().map(|pattern| (pattern, item)).collect()
            }
            PatternKind::Cons(head, tail) => {
                vec![(head, self.parts(span, expected, TypeConstructor::LIST, 1)?[0]), (tail, expected)]
            }
            PatternKind::Record(given) => {
                let (record, fields) = self.choose_record(span, given, false, expected)?;
                let arranged = self.constructors.arrange(record, given, false)?;
                arranged.into_iter().zip(fields).filter_map(|(pattern, ty)| Some((pattern?, ty))).collect()
            }
            PatternKind::Or(sides) => {
                let mut common: FxHashMap<&str, Ty> = FxHashMap::default();
                for (index, side) in sides.iter().enumerate() {
                    let mut own = Vec::new();
                    deep(|| self.pattern(side, expected, &mut own))?;
                    for &(name, ty) in &own {
                        self.require(name.span, *common.entry(&name.text).or_insert(ty), ty)?;
                    }
                    bound.extend(own.into_iter().filter(|_| index == 0));
                }
                vec![]
            }
            PatternKind::As(inner, name) => {
                bound.push((name, expected));
                vec![(inner, expected)]
            }
            PatternKind::Annotated(inner, ty) => {
                let ty = self.annotation(ty)?;
                self.require(span, expected, ty)?;
                vec![(inner, ty)]
            }
        };
        parts.into_iter().try_for_each(|(part, ty)| deep(|| self.pattern(part, ty, bound)))
    }

    /// Runs `inside` with the variables of a pattern in scope.
    fn under(&mut self, pattern: &'a Pattern, ty: Ty, inside: impl FnOnce(&mut Self) -> Parsed<()>) -> Parsed<()> {
        let (depth, mut bound) = (self.scope.depth(), Vec::new());
        self.pattern(pattern, ty, &mut bound)?;
        self.bind(&bound, false);
        inside(self).map(|()| self.scope.leave(depth))
    }

    fn arms(&mut self, arms: &'a [Arm], subject: Ty, result: Ty) -> Parsed<()> {
        arms.iter().try_for_each(|Arm { pattern, guard, body }| {
            self.under(pattern, subject, |inference| {
                guard.iter().try_for_each(|guard| inference.check(guard, Ty::BOOL))?;
                inference.check(body, result)
            })
        })
    }

    fn infer(&mut self, expr: &'a Expr) -> Parsed<Ty> {
        let ty = self.types.fresh();
        self.check(expr, ty).map(|()| ty)
    }

    fn check(&mut self, expr: &'a Expr, expected: Ty) -> Parsed<()> {
        let found = deep(|| self.check_below(expr, expected))?;
        self.require(expr.span, expected, found)
    }

    fn check_all(&mut self, parts: impl IntoIterator<Item = (&'a Expr, Ty)>) -> Parsed<()> {
        parts.into_iter().try_for_each(|(part, ty)| self.check(part, ty))
    }

    /// The type of `expr`. What is `expected` is passed inwards where it can be, so that an error is found near its cause.
    fn check_below(&mut self, expr: &'a Expr, expected: Ty) -> Parsed<Ty> {
        let span = expr.span;
        match &expr.kind {
            Kind::Literal(literal) => return Ok(self.literal(literal)),
            Kind::Var(name) => return self.mention(name, &[]),
            Kind::Construct(name, argument) => {
                let (number, fields) = self.choose(span, name, expected, |_| true)?;
                self.check_all(
                    self.constructors.arguments(number, name, argument.as_deref())?.into_iter().zip(fields),
                )?;
            }
            Kind::Tuple(parts) => {
                let types = self.parts(span, expected, TypeConstructor::TUPLE, parts.len())?;
                self.check_all(parts.iter().zip(types))?;
            }
            Kind::List(items) => {
                let ty = self.parts(span, expected, TypeConstructor::LIST, 1)?[0];
                self.check_all(items.iter().map(|item| (item, ty)))?;
            }
            Kind::Cons(head, tail) => {
                let item = self.parts(span, expected, TypeConstructor::LIST, 1)?[0];
                self.check_all([(&**head, item), (tail, expected)])?;
            }
            Kind::Record(base, given) => self.record(span, base.as_deref(), given, expected)?,
            Kind::Field(record, label) => {
                let ty = self.infer(record)?;
                let (number, fields) = self.choose(record.span, label, ty, |_| true)?;
                return Ok(fields[self.constructors.position(number, label)?]);
            }
            Kind::SetField(record, label, value) => {
                let ty = self.infer(record)?;
                let (number, fields) = self.choose(record.span, label, ty, |_| true)?;
                return self
                    .check(value, fields[self.constructors.mutable_position(number, label)?])
                    .map(|()| Ty::UNIT);
            }
            Kind::Apply(function, arguments) => return self.application(function, arguments),
            Kind::Function(arms) => {
                let parts = self.parts(span, expected, TypeConstructor::FUNCTION, 2)?;
                self.arms(arms, parts[0], parts[1])?;
            }
            Kind::Let(definition, body) => {
                let depth = self.scope.depth();
                self.define(definition)?;
                self.check(body, expected)?;
                self.scope.leave(depth);
            }
            Kind::If(condition, yes, Some(no)) => {
                self.check_all([(&**condition, Ty::BOOL), (yes, expected), (no, expected)])?;
            }
            Kind::If(condition, yes, None) => {
                return self.check_all([(&**condition, Ty::BOOL), (yes, Ty::UNIT)]).map(|()| Ty::UNIT);
            }
            Kind::And(left, right) | Kind::Or(left, right) => {
                return self.check_all([(&**left, Ty::BOOL), (right, Ty::BOOL)]).map(|()| Ty::BOOL);
            }
            Kind::Match(subject, values, exceptions) => {
                let ty = if values.is_empty() { expected } else { self.types.fresh() };
                self.check(subject, ty)?;
                self.arms(values, ty, expected)?;
                self.arms(exceptions, self.declared.exn, expected)?;
            }
            // OCaml only warns if a statement is not of type `unit`.
            Kind::Sequence(first, rest) => self.infer(first).and_then(|_| self.check(rest, expected))?,
            Kind::While(condition, body) => {
                return self.check(condition, Ty::BOOL).and_then(|()| self.infer(body)).map(|_| Ty::UNIT);
            }
            Kind::For { counter, first, last, body, .. } => {
                self.check_all([(&**first, Ty::INT), (last, Ty::INT)])?;
                return self.under(counter, Ty::INT, |inference| inference.infer(body).map(drop)).map(|()| Ty::UNIT);
            }
            Kind::Assert(claim) if matches!(claim.kind, Kind::Literal(Literal::Bool(false))) => {}
            Kind::Assert(claim) => return self.check(claim, Ty::BOOL).map(|()| Ty::UNIT),
            Kind::Annotated(inner, ty) => {
                let ty = self.annotation(ty)?;
                return self.check(inner, ty).map(|()| ty);
            }
            Kind::Format(format) => {
                let result = if format.prints { Ty::UNIT } else { Ty::STRING };
                return Ok(format.conversions().rfold(result, |result, conversion| {
                    let parameter = match conversion {
                        Conversion::Int => Ty::INT,
                        Conversion::Str => Ty::STRING,
                        Conversion::Bool => Ty::BOOL,
                        Conversion::Char => self.declared.char,
                    };
                    self.types.function(parameter, result)
                }));
            }
        }
        Ok(expected)
    }

    fn record(&mut self, span: Span, base: Option<&'a Expr>, given: &'a [(Ident, Expr)], expected: Ty) -> Parsed<()> {
        let old = base.map(|base| self.infer(base)).transpose()?;
        let (number, kept) = self.choose_record(span, given, base.is_none(), old.unwrap_or(expected))?;
        // The fields that are given anew may change the parameters of the type.
        let (fields, result) = self.instantiate_constructor(number);
        self.require(span, expected, result)?;
        let arranged = self.constructors.arrange(number, given, base.is_none())?;
        arranged.into_iter().zip(fields).zip(kept).try_for_each(|((value, ty), kept)| match value {
            Some(value) => self.check(value, ty),
            None => self.require(span, ty, kept),
        })
    }

    fn mention(&mut self, name: &'a Ident, arguments: &[Expr]) -> Parsed<Ty> {
        let Variable { scheme, is_suspended, need } = find(&self.scope, name)?;
        let instance = self.types.instantiate(scheme);
        if is_suspended {
            self.suspended.insert(name.span.start);
        }
        if self.types.is_polymorphic(scheme) && !need.is_some_and(|need| need.is_trivial(arguments)) {
            self.sites.push(Site { name, scheme, instance, need });
        }
        Ok(instance)
    }

    fn application(&mut self, function: &'a Expr, arguments: &'a [Expr]) -> Parsed<Ty> {
        let whole = match &function.kind {
            Kind::Var(name) => self.mention(name, arguments)?,
            _ => self.infer(function)?,
        };
        arguments.iter().enumerate().try_fold(whole, |ty, (index, argument)| {
            let parts = self.parts(function.span, ty, TypeConstructor::FUNCTION, 2).map_err(|error| {
                if self.types.is_too_large() {
                    return error;
                }
                let fault = if index == 0 { "is not a function" } else { "is given too many arguments" };
                let message = format!("this {fault}: its type is `{}`", TypeNames::new(&self.types).show(whole));
                Fault::Type.at(function.span, message).help("is a `;` or a `;;` missing?".to_owned())
            })?;
            self.check(argument, parts[0]).map(|()| parts[1])
        })
    }
}

/// A constructor, and the types of its fields.
type Chosen = (usize, Vec<Ty>);
