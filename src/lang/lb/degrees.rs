//! The degrees of Figure 8, for a program that has its simple types.
//!
//! Every rule bounds degrees from above by a monotone function of other degrees, and only (rec) and annotations bound
//! them from below. So there is a greatest solution, and the program is typable just if that one meets the lower bounds.
//! The degree of each arrow starts infinite, and passes over the program lower it until nothing changes:
//!
//! ```text
//! let f = fun x y -> x + y in      x has degree 0 in the body, so 1 in `fun y -> ...`, and f : int -1-> int -0-> int
//! let rec g = f (g 0) in ...       g has degree 0 in the argument, and 1 @ 0 = 0, so (rec) refuses this
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::{Definition, Degree, Expr, Kind, Record};
use super::check::Typing;
use crate::base::{Fault, Parsed, Span, deep};
use crate::lang::weakening::holds;
use crate::types::Ty;

/// The premises that keep a variable from being read too early. A test may drop one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Premise {
    /// (rec): every d_ij is at least 1.
    Recursion,
    /// (rec): uses through another binding count.
    Indirect,
    /// (app): the degrees of the function go down by one.
    Application,
    /// (appvar): the argument has the degree on the arrow.
    PassedVariable,
}

/// The check gives up after this many changes to the degree of a variable in a term.
const MAX_WORK: usize = 300_000_000;

/// The paper's γ: the degree of each free variable, with a mention that is to blame. A missing one is infinite.
type Uses<'a> = FxHashMap<&'a str, (Degree, Span)>;

struct Pass<'a, 't> {
    typing: &'t Typing<'a>,
    arrows: FxHashMap<Ty, Degree>,
    /// The arrows whose degrees are written in the program.
    fixed: FxHashSet<Ty>,
    has_changed: bool,
    work: usize,
}

/// The greatest degree of each arrow.
pub(super) fn solve<'a>(program: &'a Expr, typing: &Typing<'a>) -> Parsed<FxHashMap<Ty, Degree>> {
    let mut arrows = FxHashMap::default();
    for &(variable, degree, span) in &typing.state.written {
        if let Some(other) = arrows.insert(typing.types.find(variable), degree).filter(|&other| other != degree) {
            let message = format!("this arrow has degree {degree}, but must be the same as one of degree {other}");
            return Err(Fault::Type.at(span, message));
        }
    }
    let mut pass = Pass { typing, fixed: arrows.keys().copied().collect(), arrows, has_changed: true, work: 0 };
    while std::mem::take(&mut pass.has_changed) {
        pass.uses(program)?;
    }
    Ok(pass.arrows)
}

/// The paper's ∧.
fn meet<'a>(first: Uses<'a>, second: Uses<'a>) -> Uses<'a> {
    let (mut large, small) = if first.len() < second.len() { (second, first) } else { (first, second) };
    for (name, used) in small {
        large.entry(name).and_modify(|old| *old = if used.0 < old.0 { used } else { *old }).or_insert(used);
    }
    large
}

impl<'a> Pass<'a, '_> {
    fn map(&mut self, mut uses: Uses<'a>, change: impl Fn(Degree) -> Degree) -> Uses<'a> {
        self.work += uses.len();
        uses.retain(|_, (degree, _)| {
            *degree = change(*degree);
            *degree != Degree::Infinite
        });
        uses
    }

    /// The variable on the arrow of a function, and its degree so far.
    fn arrow(&self, function: &Expr) -> (Option<Ty>, Degree) {
        let variable = self.typing.as_function(self.typing.type_of(function)).map(|[.., degree]| degree);
        (variable, variable.and_then(|variable| self.arrows.get(&variable).copied()).unwrap_or(Degree::Infinite))
    }

    /// The uses of `expr` when its value is used at `degree`.
    fn used_at(&mut self, degree: Degree, expr: &'a Expr) -> Parsed<Uses<'a>> {
        self.uses(expr).map(|uses| self.map(uses, |inner| degree.after(inner)))
    }

    fn uses(&mut self, expr: &'a Expr) -> Parsed<Uses<'a>> {
        self.work += 4;
        let uses = deep(|| self.uses_below(expr))?;
        if self.work > MAX_WORK {
            return Err(Fault::Type.at(expr.span, "the degrees here take too long to find"));
        }
        Ok(uses)
    }

    fn uses_below(&mut self, expr: &'a Expr) -> Parsed<Uses<'a>> {
        let only = |name: &'a str, degree, span| Uses::from_iter([(name, (degree, span))]);
        Ok(match &expr.kind {
            Kind::Var(name) => only(&name.text, Degree::ZERO, name.span),
            Kind::Int(_) | Kind::Bool(_) => Uses::default(),
            Kind::Fun(parameter, _, body) => {
                let mut uses = self.uses(body)?;
                if let (Some((degree, span)), (Some(variable), promised)) =
                    (uses.remove(&*parameter.text), self.arrow(expr))
                    && degree < promised
                {
                    if self.fixed.contains(&variable) {
                        let name = &parameter.text;
                        let message =
                            format!("`{name}` is used at degree {degree}, but its function's type says {promised}");
                        return Err(Fault::Type.at(span, message));
                    }
                    self.arrows.insert(variable, degree);
                    self.has_changed = true;
                }
                self.map(uses, |degree| degree.shifted(1))
            }
            Kind::Apply(function, argument) => {
                let (called, (_, degree)) = (self.uses(function)?, self.arrow(function));
                let called = self.map(called, |degree| degree.shifted(-i64::from(holds(Premise::Application))));
                let passed = match &argument.bare().kind {
                    // (appvar) never gives less than (app) does.
                    Kind::Var(_) if degree == Degree::Infinite || !holds(Premise::PassedVariable) => Uses::default(),
                    Kind::Var(name) => only(&name.text, degree, name.span),
                    _ => self.used_at(degree, argument)?,
                };
                meet(called, passed)
            }
            // An operator is a constant whose arrows have degree 0.
            Kind::Binary(_, left, right) => meet(self.used_at(Degree::ZERO, left)?, self.used_at(Degree::ZERO, right)?),
            Kind::If(condition, yes, no) => {
                meet(self.used_at(Degree::ZERO, condition)?, meet(self.uses(yes)?, self.uses(no)?))
            }
            Kind::Let(definitions, body) => {
                let values =
                    definitions.iter().map(|definition| self.values(definition)).collect::<Parsed<Vec<_>>>()?;
                let body = self.uses(body)?;
                definitions
                    .iter()
                    .zip(values)
                    .rfold(body, |body, (definition, values)| self.bind(definition, values, body))
            }
            Kind::Select(inner, _) | Kind::Annotated(inner, _) => self.uses(inner)?,
            Kind::Own(Record(fields)) => fields
                .iter()
                .try_fold(Uses::default(), |uses, field| self.uses(&field.value).map(|more| meet(uses, more)))?,
        })
    }

    /// For each right-hand side, its uses of outer variables, and which variables of its own `let rec` it uses.
    fn values(&mut self, definition: &'a Definition) -> Parsed<Vec<(Uses<'a>, Vec<usize>)>> {
        let recursive = definition.bindings.iter().filter(|_| definition.is_recursive);
        let numbers: FxHashMap<&str, usize> = recursive.map(|binding| &*binding.name.text).zip(0..).collect();
        let mut values = Vec::new();
        for binding in &definition.bindings {
            let mut uses = self.uses(&binding.value)?;
            let own: Vec<_> = uses.extract_if(|name, _| numbers.contains_key(name)).collect();
            let early = own.iter().filter(|(_, (degree, _))| *degree == Degree::ZERO && holds(Premise::Recursion));
            if let Some((name, (_, span))) = early.min_by_key(|(_, (_, span))| span.start) {
                let defined = &binding.name.text;
                let message = format!(
                    "`{name}` may be needed before it has a value: it has degree 0 in the definition of `{defined}`"
                );
                let help = "each variable of a `let rec` must have degree 1 or more in every right-hand side";
                return Err(Fault::Type.at(*span, message).help(help.to_owned()));
            }
            values.push((uses, own.iter().map(|(name, _)| numbers[name]).collect()));
        }
        Ok(values)
    }

    /// The conclusions of (let) and (rec). Every d_ij is at least 1, so a chain d_i @ d_ij @ ... of finite degrees is
    /// d_i. With the triangular inequality, each right-hand side is thus used at the least d_i that can reach it.
    fn bind(&mut self, definition: &Definition, values: Vec<(Uses<'a>, Vec<usize>)>, mut body: Uses<'a>) -> Uses<'a> {
        let degree = |name: &str| body.remove(name).map_or(Degree::Infinite, |(degree, _)| degree);
        let names = definition.bindings.iter().map(|binding| &*binding.name.text);
        let mut pending: Vec<(Degree, usize)> = names.map(degree).zip(0..).collect();
        pending.sort_by_key(|&entry| std::cmp::Reverse(entry));
        let mut values: Vec<_> = values.into_iter().map(Some).collect();
        while let Some((degree, number)) = pending.pop() {
            if let Some((uses, reached)) = values[number].take() {
                body = meet(body, self.map(uses, |inner| degree.after(inner)));
                pending.extend(reached.into_iter().filter(|_| holds(Premise::Indirect)).map(|next| (degree, next)));
            }
        }
        body
    }
}
