//! The typing rules of Figures 2 and 4 and of section 4. Types and supports that are left out are inferred.

mod annotate;
mod supports;
mod unify;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use self::annotate::Notes;
#[cfg(test)]
pub(super) use self::supports::Weakening;
use self::supports::{Cell, Supports, Transfer};
use self::unify::{BOOL, INT, Shape, Ty, Types, UNIT};
use super::ast::{Form, Program, Term};
use super::printer::SHOWN_PARTS;
use crate::base::{Fault, Meter, Parsed, Span, deep};
use crate::lang::support::{Name, Support};
use crate::lang::typing::Typing;
use crate::term::Operator;

const WRITE_THE_TYPES: &str = "a function was given a support before its whole type was known; write the types of its \
                               parameters and its result, as in `fun f [p] (e : box{p} int) : box{p} int = ...`";
const WRITE_THE_FORALL: &str = "a `forall` is not inferred; write it, as in `fn (f : forall p. box{p} int) => f [X]`";

#[derive(Clone)]
enum Entry {
    /// With the number of boxes around its binder.
    Value(Ty, usize),
    Code(Ty, Cell),
    Name(Ty, Name),
    Support(Name),
}

#[derive(Default)]
pub(super) struct Checker<'a> {
    types: Types,
    supports: Supports,
    context: Vec<(Entry, Term)>,
    boxes: usize,
    in_pattern: bool,
    chosen: FxHashMap<u32, (Ty, Name)>,
    /// The variables of the pattern that was checked last.
    wildcards: Vec<(Ty, Term)>,
    /// The operands of `=` and `<>`.
    compared: Vec<(Ty, Span)>,
    /// The top-level declarations, by address.
    declared: FxHashMap<usize, Ty>,
    /// Shared closed code that has been checked, with its type and support.
    passed: FxHashSet<(usize, Ty, Cell)>,
    /// For a check at run time: the meter, and the memory that the run holds.
    meter: Option<(&'a mut Meter, usize)>,
    visits: u64,
    notes: Notes,
}

impl<'a> Checker<'a> {
    pub fn metered(meter: &'a mut Meter, bytes: usize) -> Checker<'a> {
        Checker { meter: Some((meter, bytes)), ..Checker::default() }
    }

    #[cfg(test)]
    pub fn weakened(weakening: Option<Weakening>) -> Checker<'a> {
        let mut checker = Checker::default();
        checker.supports.weakening = weakening;
        checker
    }

    /// The program's types, and the term to run, whose code has its types written.
    pub fn program(mut self, program: &Program) -> Parsed<(Typing, Term)> {
        let spine = || std::iter::successors(Some(&program.term), |term| term.parts.get(1)).take(program.declarations);
        self.declared = spine().map(|term| (term.address(), UNIT)).collect();
        let ty = self.closed(&program.term)?;
        // Many definitions may share one large type.
        let size = (20 * SHOWN_PARTS / program.declarations.max(20)).max(50);
        let shown = |ty: Ty| self.types.abridge(ty, &self.supports, size);
        let named = spine().filter(|term| term.spelling() != "_");
        let definitions = named.map(|term| (term.spelling().to_owned(), shown(self.declared[&term.address()])));
        let ty = self.types.abridge(ty, &self.supports, SHOWN_PARTS);
        Ok((
            Typing { ty, definitions: definitions.collect() },
            self.notes.annotate(&program.term, &self.types, &self.supports)?,
        ))
    }

    /// Whether a closed term has a type, and empty support.
    pub fn accepts(mut self, term: &Term) -> bool {
        self.closed(term).is_ok()
    }

    fn closed(&mut self, term: &Term) -> Parsed<Ty> {
        let empty = self.supports.outermost();
        let ty = self.infer(term, empty)?;
        self.solve().map_err(|error| match self.types.may_have_assumed_wrongly() {
            true => error.help(WRITE_THE_TYPES.to_owned()),
            false => error,
        })?;
        for &(operand, span) in &self.compared {
            if !matches!(self.types.shape(operand), Shape::Int | Shape::Bool | Shape::Unknown) {
                let [shown] = self.types.show([operand], &self.supports);
                return Err(Fault::Type.at(span, format!("only integers and booleans can be compared, not `{shown}`")));
            }
        }
        Ok(ty)
    }

    /// Finds the supports, once the shapes of all types are known.
    fn solve(&mut self) -> Parsed<()> {
        self.supports.propagate()?;
        if let Some(candidates) = self.supports.candidates() {
            let escapes = self.types.escapes(&self.supports, &|cell| candidates.names(cell));
            self.supports.solve(&candidates.ruled_out(escapes))?;
        }
        let escapes = self.types.escapes(&self.supports, &|cell| self.supports.names(cell).clone());
        escapes.first().map_or(Ok(()), |(name, _)| self.supports.escape(name, None, false))
    }

    fn unknown(&mut self) -> Ty {
        self.types.unknown(self.supports.now())
    }

    fn infer(&mut self, term: &Term, support: Cell) -> Parsed<Ty> {
        let ty = self.unknown();
        self.check(term, ty, support).map(|()| ty)
    }

    fn agree(&mut self, term: &Term, found: Ty, expected: Ty) -> Parsed<()> {
        if self.types.unify(found, expected, term.span, &mut self.supports) {
            return Ok(());
        }
        // This fills in the supports that are shown; the mismatch of shapes is the error to report.
        self.supports.solve(&FxHashSet::default()).ok();
        let [found, expected] = self.types.show([found, expected], &self.supports);
        Err(Fault::Type.at(term.span, format!("this has type `{found}`, but `{expected}` is expected")))
    }

    /// The two parts of a type that must have been made by `tycon`.
    fn split(&mut self, term: &Term, ty: Ty, tycon: Form, is_expected: bool) -> Parsed<(Ty, Ty)> {
        match *self.types.shape(ty) {
            Shape::Binary(known, left, right) if known == tycon => Ok((left, right)),
            _ => {
                let (left, right) = (self.unknown(), self.unknown());
                let made = self.types.make(Shape::Binary(tycon, left, right));
                if is_expected { self.agree(term, made, ty) } else { self.agree(term, ty, made) }?;
                Ok((left, right))
            }
        }
    }

    fn split_box(&mut self, term: &Term, ty: Ty, is_expected: bool) -> Parsed<(Cell, Ty)> {
        if let Shape::Box(cell, content) = *self.types.shape(ty) {
            return Ok((cell, content));
        }
        let (cell, content) = (self.supports.flexible(), self.unknown());
        let made = self.types.make(Shape::Box(cell, content));
        if is_expected { self.agree(term, made, ty) } else { self.agree(term, ty, made) }?;
        Ok((cell, content))
    }

    /// The name or support variable that a `nu` or an `Fn` binds.
    fn bind(&mut self, binder: &Term) -> Name {
        let name = self.supports.bind(binder);
        self.notes.bound.insert(binder.address(), name.clone());
        name
    }

    /// Notes a type that `term` leaves out, if `term` is in code.
    fn note(&mut self, term: &Term, ty: Ty) {
        if self.boxes > 0 {
            self.notes.types.insert(term.address(), ty);
        }
    }

    fn under<T>(&mut self, binder: &Term, entry: Entry, check: impl FnOnce(&mut Self) -> T) -> T {
        self.context.push((entry, binder.clone()));
        let result = check(self);
        self.context.pop();
        result
    }

    fn body(&mut self, binder: &Term, entry: Entry, expected: Ty, support: Cell) -> Parsed<()> {
        self.under(binder, entry, |checker| checker.check(&binder.parts[binder.parts.len() - 1], expected, support))
    }

    fn entry(&mut self, variable: &Term) -> Entry {
        match variable.form {
            Form::Bound(index) => self.context[self.context.len() - 1 - index as usize].0.clone(),
            Form::Chosen(number) => {
                if !self.chosen.contains_key(&number) {
                    let known = (self.written(&variable.parts[0]), self.supports.global(variable.spelling()));
                    self.notes.declared.insert(known.1.clone(), variable.clone());
                    self.chosen.insert(number, known);
                }
                let (ty, name) = self.chosen[&number].clone();
                Entry::Name(ty, name)
            }
            form => unreachable!("{form:?} is not a variable"),
        }
    }

    fn name(&mut self, variable: &Term) -> (Ty, Name) {
        match self.entry(variable) {
            Entry::Name(ty, name) => (ty, name),
            Entry::Support(name) => (UNIT, name),
            Entry::Value(..) | Entry::Code(..) => unreachable!("the parser checks the sorts of variables"),
        }
    }

    fn support(&mut self, support: &Term) -> Support {
        support.parts.iter().map(|member| self.name(member).1).collect()
    }

    /// The type that an annotation stands for.
    fn written(&mut self, ty: &Term) -> Ty {
        let shape = match ty.form {
            Form::IntType => return INT,
            Form::BoolType => return BOOL,
            Form::UnitType => return UNIT,
            Form::Omitted => return self.unknown(),
            Form::BoxType => {
                let support = self.support(&ty.parts[0]);
                Shape::Box(self.supports.fixed(support), deep(|| self.written(&ty.parts[1])))
            }
            Form::Forall => {
                let variable = self.supports.bind(ty);
                let entry = Entry::Support(variable.clone());
                Shape::Forall(variable, self.under(ty, entry, |checker| deep(|| checker.written(&ty.parts[0]))))
            }
            tycon => deep(|| Shape::Binary(tycon, self.written(&ty.parts[0]), self.written(&ty.parts[1]))),
        };
        self.types.make(shape)
    }

    /// The judgment `e : A [C]`.
    fn check(&mut self, term: &Term, expected: Ty, support: Cell) -> Parsed<()> {
        self.visits += 1;
        if let Some((meter, bytes)) = &mut self.meter
            && self.visits.is_multiple_of(4096)
            && !meter.poll(*bytes + self.types.bytes() + self.supports.bytes())
        {
            return Err(Fault::Type.at(term.span, "a limit was met"));
        }
        let may_recur = self.meter.is_some() && !self.in_pattern && term.free == 0 && term.is_worth_remembering();
        if may_recur && !self.passed.insert((term.address(), expected, support)) {
            return Ok(());
        }
        deep(|| self.rule(term, expected, support))
    }

    fn rule(&mut self, term: &Term, expected: Ty, support: Cell) -> Parsed<()> {
        let parts = term.parts.as_slice();
        let found = match term.form {
            Form::Int(_) => INT,
            Form::Bool(_) => BOOL,
            Form::Unit => UNIT,
            Form::Bound(index) => self.variable(term, index)?,
            Form::Name => {
                let (ty, name) = self.name(&parts[0]);
                self.supports.require(name, support, term.span);
                ty
            }
            Form::Closure => self.closure(term, support)?,
            Form::Not => self.check(&parts[0], BOOL, support).map(|()| BOOL)?,
            Form::Binary(operator) => self.binary(operator, parts, support)?,
            Form::First | Form::Second => {
                let pair = self.infer(&parts[0], support)?;
                let (first, second) = self.split(&parts[0], pair, Form::Product, false)?;
                if term.form == Form::First { first } else { second }
            }
            Form::Apply => {
                let function = self.infer(&parts[0], support)?;
                let (domain, range) = self.split(&parts[0], function, Form::Arrow, false)?;
                self.check(&parts[1], domain, support).map(|()| range)?
            }
            Form::Instantiate => {
                let general = self.infer(&parts[0], support)?;
                let Shape::Forall(variable, body) = self.types.shape(general).clone() else {
                    let [shown] = self.types.show([general], &self.supports);
                    let message =
                        format!("this is given a support, but its type `{shown}` is not known to be a `forall`");
                    let help = matches!(self.types.shape(general), Shape::Unknown).then(|| WRITE_THE_FORALL.to_owned());
                    return Err(Fault::Type.at(parts[0].span, message).help(help));
                };
                let argument = self.support(&parts[1]);
                self.types.instantiate(body, &variable, &argument, term.span, &mut self.supports)
            }
            Form::Wildcard => self.wildcard(term, support)?,
            _ => return self.rule_inwards(term, expected, support),
        };
        self.agree(term, found, expected)
    }

    /// The rules that hand what is known of the expected type on to the parts.
    fn rule_inwards(&mut self, term: &Term, expected: Ty, support: Cell) -> Parsed<()> {
        let parts = term.parts.as_slice();
        match term.form {
            Form::Pair => {
                let (first, second) = self.split(term, expected, Form::Product, true)?;
                self.check(&parts[0], first, support)?;
                self.check(&parts[1], second, support)
            }
            Form::If => {
                self.check(&parts[0], BOOL, support)?;
                parts[1..].iter().try_for_each(|branch| self.check(branch, expected, support))
            }
            Form::Ascribe => {
                let ty = self.written(&parts[1]);
                self.agree(term, ty, expected)?;
                self.check(&parts[0], ty, support)
            }
            Form::Lambda | Form::Nu => {
                let tycon = if term.form == Form::Nu { Form::NuArrow } else { Form::Arrow };
                let (domain, range) = self.split(term, expected, tycon, true)?;
                let ty = self.written(&parts[0]);
                self.agree(&parts[0], ty, domain)?;
                if parts[0].form == Form::Omitted {
                    self.note(term, ty);
                }
                // `range` and `support` are older than the name, and so cannot come to mention it.
                let entry = match term.form {
                    Form::Nu => Entry::Name(ty, self.bind(term)),
                    _ => Entry::Value(ty, self.boxes),
                };
                self.body(term, entry, range, support)
            }
            Form::Fix => {
                self.note(term, expected);
                self.body(term, Entry::Value(expected, self.boxes), expected, support)
            }
            Form::Let => {
                let ty = self.infer(&parts[0], support)?;
                self.declared.entry(term.address()).and_modify(|known| *known = ty);
                self.body(term, Entry::Value(ty, self.boxes), expected, support)
            }
            Form::Box => {
                let (cell, content) = self.split_box(term, expected, true)?;
                self.boxes += 1;
                let checked = self.check(&parts[0], content, cell);
                self.boxes -= 1;
                checked
            }
            Form::LetBox => {
                let code = self.infer(&parts[0], support)?;
                let (cell, content) = self.split_box(&parts[0], code, false)?;
                self.body(term, Entry::Code(content, cell), expected, support)
            }
            Form::Choose => {
                let name = self.unknown();
                let ty = self.types.make(Shape::Binary(Form::NuArrow, name, expected));
                self.check(&parts[0], ty, support)
            }
            Form::Abstract => {
                let variable = self.bind(term);
                let body = if let Shape::Forall(other, body) = self.types.shape(expected).clone() {
                    self.types.instantiate(body, &other, &variable.clone().into(), term.span, &mut self.supports)
                } else {
                    let body = self.unknown();
                    let ty = self.types.make(Shape::Forall(variable.clone(), body));
                    self.agree(term, ty, expected).map(|()| body)?
                };
                self.body(term, Entry::Support(variable), body, support)
            }
            Form::Case(_) => self.case(parts, expected, support),
            form => unreachable!("{form:?} is not a term"),
        }
    }

    fn variable(&mut self, term: &Term, index: u32) -> Parsed<Ty> {
        match &self.context[self.context.len() - 1 - index as usize] {
            (Entry::Value(ty, boxes), _) if *boxes == self.boxes => Ok(*ty),
            (_, binder) => {
                let message = format!("`{}` is bound outside this box, so the code cannot use it", binder.spelling());
                let help = "code may use names, variables bound by `let box`, and its own variables".to_owned();
                Err(Fault::Type.at(term.span, message).help(help))
            }
        }
    }

    /// `<Θ> u`, with the judgment `Θ : [C] => [D]`.
    fn closure(&mut self, term: &Term, support: Cell) -> Parsed<Ty> {
        let Entry::Code(ty, cell) = self.entry(&term.parts[0]) else { unreachable!("the parser checks the sort") };
        let mut domain = Vec::new();
        for (name, meaning) in term.parts[1..].iter().tuples() {
            let (ty, name) = self.name(name);
            self.check(meaning, ty, support)?;
            domain.push(name);
        }
        self.supports.flow(cell, Transfer::Except(Support::from_iter(domain)), support, term.span);
        Ok(ty)
    }

    fn binary(&mut self, operator: Operator, operands: &[Term], support: Cell) -> Parsed<Ty> {
        let operand = match operator {
            Operator::And | Operator::Or => BOOL,
            Operator::Equal | Operator::Unequal => {
                let operand = self.unknown();
                self.compared.push((operand, operands[0].span));
                operand
            }
            _ => INT,
        };
        operands.iter().try_for_each(|part| self.check(part, operand, support))?;
        Ok(if operator.is_comparison() { BOOL } else { operand })
    }

    /// Figure 4 gives the other patterns the rules of the terms that they look like.
    fn case(&mut self, parts: &[Term], expected: Ty, support: Cell) -> Parsed<()> {
        let subject = self.infer(&parts[0], support)?;
        self.split_box(&parts[0], subject, false)?;
        self.notes.has_case = true;
        self.in_pattern = true;
        self.check(&parts[1], subject, support)?;
        self.in_pattern = false;
        let outer = self.context.len();
        self.context.extend(self.wildcards.drain(..).map(|(ty, wildcard)| (Entry::Value(ty, self.boxes), wildcard)));
        self.check(&parts[2], expected, support)?;
        self.context.truncate(outer);
        self.check(&parts[3], expected, support)
    }

    /// `(w x1 ... xn) : A[D]` makes `w : forall p. box{p} A1 -> ... -> box{p} An -> box{p, D} A`.
    fn wildcard(&mut self, term: &Term, support: Cell) -> Parsed<Ty> {
        let (ty, names) = (self.written(&term.parts[0]), self.support(&term.parts[1]));
        names.iter().for_each(|name| self.supports.require(name.clone(), support, term.span));
        let variable = self.supports.bind(&Term::spelt(Form::Forall, "q", []));
        let own = Support::from(variable.clone());
        let mut function = self.types.make(Shape::Box(self.supports.fixed(names.union(&own)), ty));
        for argument in term.parts[2..].iter().rev() {
            let argument = self.infer(argument, support)?;
            let code = self.types.make(Shape::Box(self.supports.fixed(own.clone()), argument));
            function = self.types.make(Shape::Binary(Form::Arrow, code, function));
        }
        self.wildcards.push((self.types.make(Shape::Forall(variable, function)), term.clone()));
        Ok(ty)
    }
}
