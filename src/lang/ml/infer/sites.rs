//! The mentions of polymorphic variables, which inference records so that comparisons can be planned afterwards.

use crate::lang::ml::ast::{Expr, Kind, Name};
use crate::types::Ty;

/// What a comparison of the library asks of the type that it is used at.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Need {
    /// `=`, `<` and the like.
    Operator,
    /// `compare`, which does not look inside a value that is on both sides.
    Order,
    /// `==` and `!=`.
    Identity,
}

impl Need {
    pub fn of(core: &str) -> Option<Need> {
        match core {
            "==" | "!=" | "<" | "<=" | ">" | ">=" => Some(Need::Operator),
            "is_same" | "is_other" => Some(Need::Identity),
            "order_plain" => Some(Need::Order),
            _ => None,
        }
    }

    /// A comparison with `[]` or `None` looks no further than the outermost constructor.
    pub fn is_trivial(self, operands: &[Expr]) -> bool {
        self != Need::Order
            && operands.iter().any(|operand| match &operand.bare().kind {
                Kind::List(items) => items.is_empty(),
                Kind::Construct(_, argument) => argument.is_none(),
                _ => false,
            })
    }
}

/// A mention of a variable, with its type scheme and the instance used there.
pub(super) struct Site<'a> {
    pub name: Option<&'a Name>,
    pub scheme: Ty,
    pub instance: Ty,
    pub need: Option<Need>,
}
