//! The built-in binary operators.

use std::cmp::Ordering;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operator {
    Or,
    And,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    /// The right operand, once the left is a value.
    Seq,
    Append,
    /// An integer in decimal, a list of a string's characters' codes, and the string of one code. These three are
    /// written with `()` as their right operand.
    Decimal,
    Codes,
    Character,
    /// The value of the left operand, which then remembers it, so that call by name becomes call by need. The right is
    /// `()`, or the number of a place in the source that a failure is to be traced to.
    Share,
    /// Stops simplification, with the right operand as an exception.
    Abort,
}

use Operator::*;

impl Operator {
    pub const ALL: [Operator; 13] =
        [Or, And, Equal, Unequal, Less, AtMost, Greater, AtLeast, Add, Subtract, Multiply, Divide, Remainder];

    /// Those that the front ends' run-time libraries call by name.
    pub const PRIMITIVES: [Operator; 7] = [Seq, Append, Decimal, Codes, Character, Share, Abort];

    /// The inverse of `operator as u32`.
    #[inline]
    pub(super) fn numbered(number: u32) -> Operator {
        let index = number as usize;
        Operator::ALL.get(index).copied().unwrap_or_else(|| Operator::PRIMITIVES[index - Operator::ALL.len()])
    }

    pub fn symbol(self) -> &'static str {
        [
            "||",
            "&&",
            "==",
            "!=",
            "<",
            "<=",
            ">",
            ">=",
            "+",
            "-",
            "*",
            "/",
            "%",
            "seq",
            "append",
            "decimal",
            "codes",
            "character",
            "share",
            "abort",
        ][self as usize]
    }

    pub fn is_unary(self) -> bool {
        matches!(self, Decimal | Codes | Character)
    }

    pub fn is_comparison(self) -> bool {
        matches!(self, Equal | Unequal | Less | AtMost | Greater | AtLeast)
    }

    /// Whether a comparison is true of operands in this order.
    #[inline]
    pub fn admits(self, order: Ordering) -> bool {
        match self {
            Equal => order.is_eq(),
            Unequal => order.is_ne(),
            Less => order.is_lt(),
            AtMost => order.is_le(),
            Greater => order.is_gt(),
            _ => order.is_ge(),
        }
    }
}
