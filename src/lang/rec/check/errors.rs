//! What the checker says when it refuses a term.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::base::{Diagnostic, Fault, Span, clipped};
use crate::lang::rec::ast::{Expr, TypeConstructor};
use crate::lang::rec::premise::Need;
use crate::lang::rec::types::{Difference, Printer, Shape, Ty};
use crate::lang::support::{Name, Support};

fn quoted(printer: &mut Printer, ty: &Ty) -> String {
    format!("`{}`", clipped(&printer.ty(ty), 400))
}

const UNBOX_IT: &str = "a box, such as the variable of a `rec`, is read with `unbox`";

/// `what` was expected of `expr`.
pub(super) fn mismatch(expr: &Expr, what: &str, found: &Ty) -> Diagnostic {
    let help = match found.shape() {
        Shape::Formed(TypeConstructor::Box, ..) => Some(UNBOX_IT),
        Shape::Forall(..) => Some("an abstraction over a name is first given a support, as in `f {X}` or `f {}`"),
        Shape::Formed(..) => None,
    };
    let message = format!("expected {what}, found {}", quoted(&mut Printer::default(), found));
    Fault::Type.at(expr.span, message).help(help.map(str::to_owned))
}

pub(super) fn unannotated(span: Span, example: &str) -> Diagnostic {
    Fault::Type.at(span, "the type of this term cannot be told here").help(format!("write it, as in `{example}`"))
}

/// The variable that goes with each name of a `rec`, so that an error can speak of the variable.
#[derive(Default)]
pub(super) struct RecursiveVariables<'a>(FxHashMap<Name, &'a str>);

impl<'a> RecursiveVariables<'a> {
    pub fn insert(&mut self, name: Name, variable: &'a str) {
        self.0.insert(name, variable);
    }

    /// The variables that go with `names`, which might be read too early.
    fn at_risk(&self, names: &Support, printer: &mut Printer) -> String {
        let mut each = names.iter().map(|name| match self.0.get(name) {
            Some(variable) => format!("the recursive variable `{variable}`"),
            None => format!("a recursive variable that {} stands for", printer.name(name)),
        });
        format!("{} might be read too early", each.join(" and "))
    }

    /// Opening `operand`, of type `ty`, needs names that are `missing` from the support.
    pub fn too_early(&self, span: Span, operand: &Expr, ty: &Ty, need: Need, missing: &Support) -> Diagnostic {
        let mut printer = Printer::default();
        let (risk, names) = (self.at_risk(missing, &mut printer), printer.support(missing));
        let subject = match operand.variable() {
            Some(variable) => format!("`{}`", variable.text),
            None => need.what.replacen("a ", "this ", 1),
        };
        let help = format!(
            "{subject} has type {}, so it can be used only where {names} is in the support, as under `fn{names}`",
            quoted(&mut printer, ty)
        );
        Fault::Type.at(span, format!("{risk}: {} {subject} needs the support {names}", need.doing)).help(help)
    }

    pub fn inequivalent(&self, span: Span, found: &Ty, expected: &Ty, difference: &Difference) -> Diagnostic {
        let mut printer = Printer::default();
        let types = format!("expected {}, found {}", quoted(&mut printer, expected), quoted(&mut printer, found));
        match difference {
            Difference::Name(name) if self.0.contains_key(name) => {
                let risk = self.at_risk(&name.clone().into(), &mut printer);
                let name = printer.name(name);
                let help = format!(
                    "the types differ in {name}, which is ignored only in its support, as under `fn{{{name}}}`"
                );
                Fault::Type.at(span, format!("{risk}: {types}")).help(help)
            }
            Difference::Name(name) => {
                let name = printer.name(name);
                let help = format!(
                    "the types differ in their supports, which are not inferred: write `fn{{{name}}}`, `box{{{name}}}` \
                     or `delay{{{name}}}`"
                );
                Fault::Type.at(span, types).help(help)
            }
            Difference::Shape => {
                let is_boxed =
                    found.made_by(TypeConstructor::Box).is_some() && expected.made_by(TypeConstructor::Box).is_none();
                Fault::Type.at(span, types).help(is_boxed.then(|| UNBOX_IT.to_owned()))
            }
        }
    }
}
