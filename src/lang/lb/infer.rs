//! Simple types for the core language, which the mixin calculus shares. Nothing is polymorphic.
//!
//! An arrow has a third argument, a variable that stands for its degree. Unifying two arrows makes their degrees one.

use rustc_hash::FxHashMap;

use super::ast::{Binding, Definition, Dialect, Expr, Kind};
use crate::base::{Fault, Ident, Parsed, Span, deep};
use crate::lang::scope::Scope;
use crate::term::Operator;
use crate::types::{Class, Form, Mismatch, Ty, TypeConstructor, Types};

/// The class of the types that a variable may stand for: all but the signatures of mixins.
pub(crate) const CORE: Class = Class::Equality;
/// The class of `int` and `bool`.
const BASE: Class = Class::Order;
/// A type is cut off after about this many bytes.
const MAX_SHOWN: usize = 10_000;

/// The typing rules that differ between the two languages.
pub(crate) trait Rules: Dialect {
    type State: Default;

    fn infer<'a>(&'a self, whole: &'a Expr<Self>, inference: &mut Inference<'a, Self>) -> Parsed<Ty>;

    fn select<'a>(from: Ty, label: &'a Ident, inference: &mut Inference<'a, Self>) -> Parsed<Ty>;

    fn written(ty: &Self::Type, inference: &mut Inference<Self>) -> Parsed<Ty>;

    /// The type of `left + right`, unless that is an addition of numbers.
    fn sum(_operands: [Ty; 2], _whole: &Expr<Self>, _: &mut Inference<Self>) -> Parsed<Option<Ty>> {
        Ok(None)
    }

    /// Checks what may be defined by `let rec`.
    fn recursive(_: &Binding<Self>, _: &Inference<Self>) -> Parsed<()> {
        Ok(())
    }

    fn arrow(_degree: Ty, _: &Self::State) -> String {
        "->".to_owned()
    }

    /// A type of this language's own, as text around its arguments.
    fn layout(tycon: TypeConstructor, parts: &[Ty], types: &Types, state: &Self::State) -> Vec<Piece>;
}

pub(crate) enum Piece {
    Text(String),
    Argument(usize),
}

pub(crate) struct Inference<'a, X: Rules> {
    pub types: Types,
    pub scope: Scope<'a, Ty>,
    pub state: X::State,
    /// Whether a mismatch is an error. Without that, only as much is found as compiling a mixin needs.
    pub is_strict: bool,
    arrow: TypeConstructor,
    found: FxHashMap<*const Expr<X>, Ty>,
}

impl<'a, X: Rules> Inference<'a, X> {
    pub fn new(state: X::State, is_strict: bool) -> Self {
        let mut types = Types::new();
        let arrow = types.declare("->", 3, CORE, None);
        Inference { types, scope: Scope::default(), state, is_strict, arrow, found: FxHashMap::default() }
    }

    /// The type that was inferred for a part of the program.
    pub fn type_of(&self, expr: &Expr<X>) -> Ty {
        self.found[&std::ptr::from_ref(expr)]
    }

    pub fn fresh(&mut self) -> Ty {
        self.types.fresh_in(CORE)
    }

    /// A function type, and the variable for its degree.
    pub fn function(&mut self, parameter: Ty, result: Ty) -> (Ty, Ty) {
        let degree = self.fresh();
        (self.types.apply(self.arrow, &[parameter, result, degree]), degree)
    }

    /// The parameter, result and degree of a function type.
    pub fn as_function(&self, ty: Ty) -> Option<[Ty; 3]> {
        match self.types.form(ty) {
            Form::Applied(tycon, &[parameter, result, degree]) if tycon == self.arrow => {
                Some([parameter, result, self.types.find(degree)])
            }
            _ => None,
        }
    }

    /// Makes two types equal. `complain` is given both as text.
    pub fn agree(&mut self, pair: [Ty; 2], span: Span, complain: impl FnOnce(&str, &str) -> String) -> Parsed<()> {
        let help = match self.types.unify(pair[0], pair[1]) {
            Err(Mismatch::TooLarge) => return Err(Fault::Type.at(span, "the types here are too large to check")),
            Err(Mismatch::Different) if self.is_strict => None,
            Err(Mismatch::Infinite) if self.is_strict => Some("the type would have to contain itself"),
            Err(Mismatch::NotComparable(_, BASE)) if self.is_strict => Some("only `int` and `bool` can be compared"),
            Err(Mismatch::NotComparable(..)) if self.is_strict => Some("a mixin is not a value of the core language"),
            _ => return Ok(()),
        };
        let mut names = FxHashMap::default();
        let [first, second] = pair.map(|ty| self.shown(ty, &mut names));
        Err(Fault::Type.at(span, complain(&first, &second)).help(help.map(str::to_owned)))
    }

    pub fn expect(&mut self, found: Ty, expected: Ty, span: Span) -> Parsed<()> {
        self.agree([found, expected], span, |found, expected| {
            format!("this has type `{found}`, but `{expected}` is expected")
        })
    }

    fn check(&mut self, expr: &'a Expr<X>, expected: Ty) -> Parsed<()> {
        self.infer(expr).and_then(|found| self.expect(found, expected, expr.span))
    }

    /// Refuses a signature where only a core type may stand.
    pub fn core(&self, ty: Ty, span: Span) -> Parsed<Ty> {
        match self.types.form(ty) {
            Form::Applied(tycon, _) if self.is_strict && self.types.constructor(tycon).class < CORE => {
                let help = "to pass a mixin, make it a deferred component: `? mixin Arg : S`".to_owned();
                Err(Fault::Type.at(span, "a function or an `if` cannot take or give a mixin").help(help))
            }
            _ => Ok(ty),
        }
    }

    pub fn infer(&mut self, expr: &'a Expr<X>) -> Parsed<Ty> {
        let ty = deep(|| self.infer_below(expr))?;
        self.found.insert(expr, ty);
        Ok(ty)
    }

    fn infer_below(&mut self, expr: &'a Expr<X>) -> Parsed<Ty> {
        let depth = self.scope.depth();
        let ty = match &expr.kind {
            Kind::Var(name) => self.scope.find("name", name)?,
            Kind::Int(_) => Ty::INT,
            Kind::Bool(_) => Ty::BOOL,
            Kind::Fun(name, written, body) => {
                let parameter = if let Some(written) = written { X::written(written, self)? } else { self.fresh() };
                self.scope.bind(name, self.core(parameter, name.span)?);
                let result = self.infer(body)?;
                self.function(parameter, self.core(result, body.span)?).0
            }
            Kind::Apply(function, argument) => {
                let found = self.infer(function)?;
                let [parameter, result, _] =
                    self.as_function(found).map_or_else(|| self.applied(found, function), Ok)?;
                self.check(argument, parameter).map(|()| result)?
            }
            Kind::Binary(operator, left, right) => {
                let operands = [self.infer(left)?, self.infer(right)?];
                let sum = if *operator == Operator::Add { X::sum(operands, expr, self)? } else { None };
                sum.map_or_else(|| self.operation(*operator, operands, [left.span, right.span]), Ok)?
            }
            Kind::If(condition, yes, no) => {
                self.check(condition, Ty::BOOL)?;
                let ty = self.infer(yes)?;
                self.check(no, self.core(ty, yes.span)?).map(|()| ty)?
            }
            Kind::Let(definitions, body) => {
                definitions.iter().try_for_each(|definition| self.define(definition))?;
                self.infer(body)?
            }
            Kind::Select(from, label) => X::select(self.infer(from)?, label, self)?,
            Kind::Annotated(inner, written) => {
                let ty = X::written(written, self)?;
                self.check(inner, ty)?;
                if self.is_strict { ty } else { self.type_of(inner) }
            }
            Kind::Own(own) => own.infer(expr, self)?,
        };
        self.scope.leave(depth);
        Ok(ty)
    }

    /// Makes `found`, the type of something that is applied, a function type.
    fn applied(&mut self, found: Ty, function: &Expr<X>) -> Parsed<[Ty; 3]> {
        let (parameter, result) = (self.fresh(), self.fresh());
        let (arrow, degree) = self.function(parameter, result);
        self.agree([found, arrow], function.span, |found, _| format!("this is applied, but has type `{found}`"))?;
        Ok([parameter, result, degree])
    }

    fn operation(&mut self, operator: Operator, operands: [Ty; 2], spans: [Span; 2]) -> Parsed<Ty> {
        let (operand, result) = match operator {
            Operator::And | Operator::Or => (Ty::BOOL, Ty::BOOL),
            Operator::Equal | Operator::Unequal => (self.types.fresh_in(BASE), Ty::BOOL),
            Operator::Less | Operator::AtMost | Operator::Greater | Operator::AtLeast => (Ty::INT, Ty::BOOL),
            _ => (Ty::INT, Ty::INT),
        };
        operands.into_iter().zip(spans).try_for_each(|(found, span)| self.expect(found, operand, span))?;
        Ok(result)
    }

    fn define(&mut self, definition: &'a Definition<X>) -> Parsed<()> {
        if definition.is_recursive {
            definition.bindings.iter().try_for_each(|binding| X::recursive(binding, self))?;
        }
        self.bind_all(&Vec::from_iter(&definition.bindings), definition.is_recursive)
    }

    /// Infers the types of bindings, and brings them into scope.
    pub fn bind_all(&mut self, bindings: &[&'a Binding<X>], is_recursive: bool) -> Parsed<()> {
        for Binding { name, value } in bindings {
            let ty = if is_recursive { self.fresh() } else { self.infer(value)? };
            self.scope.bind(name, ty);
        }
        for Binding { name, value } in bindings.iter().filter(|_| is_recursive) {
            self.check(value, self.scope.find("name", name)?)?;
        }
        Ok(())
    }

    /// The type of each top-level definition.
    pub fn definitions(&self, program: &Expr<X>) -> Vec<(String, String)> {
        let Kind::Let(definitions, _) = &program.kind else { return Vec::new() };
        let bindings = definitions.iter().flat_map(|definition| &definition.bindings);
        bindings.map(|binding| (binding.name.text.clone(), self.show(self.type_of(&binding.value)))).collect()
    }

    pub fn show(&self, ty: Ty) -> String {
        self.shown(ty, &mut FxHashMap::default())
    }

    fn shown(&self, ty: Ty, names: &mut FxHashMap<Ty, usize>) -> String {
        let mut text = String::new();
        if self.write(ty, names, &mut text).is_none() {
            text += "...";
        }
        text
    }

    /// `None` if the type was cut off.
    fn write(&self, ty: Ty, names: &mut FxHashMap<Ty, usize>, text: &mut String) -> Option<()> {
        (text.len() < MAX_SHOWN).then_some(())?;
        if let Some([parameter, result, degree]) = self.as_function(ty) {
            let (open, close) = if self.as_function(parameter).is_some() { ("(", ")") } else { ("", "") };
            *text += open;
            deep(|| self.write(parameter, names, text))?;
            *text += &format!("{close} {} ", X::arrow(degree, &self.state));
            return deep(|| self.write(result, names, text));
        }
        match self.types.form(ty) {
            Form::Applied(TypeConstructor::INT, _) => *text += "int",
            Form::Applied(TypeConstructor::BOOL, _) => *text += "bool",
            Form::Applied(tycon, arguments) => {
                for piece in X::layout(tycon, arguments, &self.types, &self.state) {
                    match piece {
                        Piece::Text(part) => *text += &part,
                        Piece::Argument(index) => deep(|| self.write(arguments[index], names, text))?,
                    }
                }
            }
            Form::Variable(_) => {
                let next = names.len();
                let number = *names.entry(self.types.find(ty)).or_insert(next);
                text.extend(['\'', char::from(b'a' + (number % 26) as u8)]);
                text.extend((number >= 26).then(|| (number / 26).to_string()));
            }
        }
        Some(())
    }
}
