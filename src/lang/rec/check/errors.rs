//! What the checker says when it refuses a term.

use itertools::Itertools;

use super::{Checker, Premise};
use crate::base::{Diagnostic, Fault, Span, clipped};
use crate::lang::rec::ast::{Expr, TypeConstructor};
use crate::lang::rec::types::{Difference, Printer, Shape, Ty};
use crate::lang::support::Support;

/// A use of a value that needs the support in its type.
#[derive(Clone, Copy)]
pub(super) struct Need {
    pub tycon: TypeConstructor,
    pub premise: Premise,
    pub what: &'static str,
    doing: &'static str,
}

impl Need {
    pub const CALL: Need =
        Need { tycon: TypeConstructor::Arrow, premise: Premise::Call, what: "a function", doing: "calling" };
    pub const UNBOX: Need =
        Need { tycon: TypeConstructor::Box, premise: Premise::Unbox, what: "a box", doing: "unboxing" };
    pub const FORCE: Need =
        Need { tycon: TypeConstructor::Comp, premise: Premise::Force, what: "a delayed term", doing: "forcing" };
}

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

impl Checker<'_> {
    /// The variables that go with `names`, which might be read too early.
    fn at_risk(&self, names: &Support, printer: &mut Printer) -> String {
        let mut each = names.iter().map(|name| match self.recursive.get(name) {
            Some(variable) => format!("the recursive variable `{variable}`"),
            None => format!("a recursive variable that {} stands for", printer.name(name)),
        });
        format!("{} might be read too early", each.join(" and "))
    }

    /// Opening `operand`, of type `ty`, needs names that are `missing` from the support.
    pub(super) fn too_early(&self, span: Span, operand: &Expr, ty: &Ty, need: Need, missing: &Support) -> Diagnostic {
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

    pub(super) fn inequivalent(&self, span: Span, found: &Ty, expected: &Ty, difference: &Difference) -> Diagnostic {
        let mut printer = Printer::default();
        let types = format!("expected {}, found {}", quoted(&mut printer, expected), quoted(&mut printer, found));
        match difference {
            Difference::Name(name) if self.recursive.contains_key(name) => {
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
