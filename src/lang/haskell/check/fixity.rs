//! Groups a row of operators by their fixities, as in section 10.6 of the Haskell 2010 report.

use std::iter::Peekable;

use super::state::{Checked, Checker};
use crate::base::deep;
use crate::lang::haskell::ast::{Associativity, Expr, Fixity, Kind, Piece};
use crate::lang::haskell::unit::Space;

const MINUS: Fixity = Fixity(Associativity::Left, 6);

type Pieces<'a> = Peekable<std::slice::Iter<'a, Piece>>;

impl Checker {
    /// In a pattern, a negated literal is one literal.
    pub fn grouped(&self, pieces: &[Piece], is_pattern: bool) -> Checked<Expr> {
        self.group_after(None, &mut pieces.iter().peekable(), is_pattern)
    }

    fn fixity(&self, operator: &Expr) -> Checked<Fixity> {
        match operator.kind() {
            Kind::Constructor(name) if name == ":" => Ok(Fixity(Associativity::Right, 5)),
            Kind::Variable(name) | Kind::Constructor(name) => match self.local(name) {
                Some(entry) => Ok(entry.fixity),
                None => self
                    .resolve(Space::Value, name, operator.span)
                    .map(|id| self.modules[id.module].syntax.bindings.fixity(&id.name)),
            },
            _ => Ok(Fixity::USUAL),
        }
    }

    /// The right operand of an operator with the fixity `before`.
    fn group_after(&self, before: Option<Fixity>, pieces: &mut Pieces<'_>, is_pattern: bool) -> Checked<Expr> {
        let mut left = match pieces.next() {
            Some(&Piece::Minus(span)) if before.is_some_and(|Fixity(_, level)| level >= MINUS.1) => {
                return self.error(span, "this negation needs brackets, since the operator before it binds as tightly");
            }
            Some(&Piece::Minus(span)) => {
                let operand = self.group_after(Some(MINUS), pieces, is_pattern)?;
                let span = span.to(operand.span);
                match *operand.kind() {
                    Kind::Integer(number) if is_pattern => Expr::new(Kind::Integer(-number), span),
                    _ => Expr::library("negate", vec![operand], span),
                }
            }
            Some(Piece::Operand(operand) | Piece::Operator(operand)) => operand.clone(),
            None => return self.error(self.context.parent, "an operand is missing"),
        };
        while let Some(Piece::Operator(operator)) = pieces.peek() {
            let own @ Fixity(side, level) = self.fixity(operator)?;
            match before {
                Some(Fixity(other, same)) if same == level && (other != side || side == Associativity::Neither) => {
                    return self.error(
                        operator.span,
                        "this operator and the one before it have the same precedence, so they need brackets",
                    );
                }
                Some(Fixity(_, other)) if other > level || (other == level && side == Associativity::Left) => break,
                _ => pieces.next(),
            };
            let right = deep(|| self.group_after(Some(own), pieces, is_pattern))?;
            let span = left.span.to(right.span);
            let is_application =
                matches!(operator.kind(), Kind::Variable(name) if !is_pattern && self.is_library_name(name, "$"));
            left = if is_application {
                left.applied(vec![right], span)
            } else {
                operator.clone().applied(vec![left, right], span)
            };
        }
        Ok(left)
    }
}
