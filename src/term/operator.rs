//! The built-in operators. One with a single operand is stored with `()` as its right one.

use std::cmp::Ordering;

macro_rules! operators {
    ($($(#[$doc:meta])* $name:ident $symbol:literal $operands:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) enum Operator { $($(#[$doc])* $name,)* }

        const TABLE: &[(Operator, &str, u8)] = &[$((Operator::$name, $symbol, $operands),)*];
    };
}

operators! {
    Or "||" 2,
    And "&&" 2,
    Equal "==" 2,
    Unequal "!=" 2,
    Less "<" 2,
    AtMost "<=" 2,
    Greater ">" 2,
    AtLeast ">=" 2,
    Add "+" 2,
    Subtract "-" 2,
    Multiply "*" 2,
    Divide "/" 2,
    Remainder "%" 2,

    /// The right operand, once the left is a value.
    Seq "seq" 2,
    /// The value of the left operand, which then remembers it, so that call by name becomes call by need. The right is
    /// `()`, or the number of a place in the source that a failure is to be traced to.
    Share "share" 2,
    /// Stops simplification, with the right operand as an exception.
    Abort "abort" 2,
    /// Ends the run, because it needs what mfix lacks. The operand says what.
    Refuse "refuse" 1,

    /// The list of the codes of a string's characters.
    Codes "codes" 1,
    // These five are described in `reflection.rs`.
    FormOf "form_of" 1,
    FieldsOf "fields_of" 1,
    Stamp "stamp" 2,
    StampOf "stamp_of" 1,
    LeafAt "leaf_at" 2,

    // The rest take numbers and strings, and give one, or a truth value. They are in `scalar.rs`.
    Append "append" 2,
    Decimal "decimal" 1,
    /// The string of one code.
    Character "character" 1,
    Length "text_length" 1,
    /// The first so many characters of a string, and the others.
    Take "text_take" 2,
    Skip "text_skip" 2,
    /// The code of the character at an index.
    CodeAt "code_at" 2,
    /// These wrap round at 63 bits, as OCaml's do.
    Add63 "add63" 2,
    Subtract63 "subtract63" 2,
    Multiply63 "multiply63" 2,
    Divide63 "divide63" 2,
    ShiftLeft63 "shift_left63" 2,
    ShiftRight "shift_right" 2,
    BitAnd "bit_and" 2,
    BitOr "bit_or" 2,
    BitXor "bit_xor" 2,
    /// These take any of the numbers of `numbers.rs`.
    Plus "plus" 2,
    Minus "minus" 2,
    Times "times" 2,
    Over "over" 2,
    Quotient "whole_quotient" 2,
    Residue "residue" 2,
    Power "power" 2,
    Angle "angle_of" 2,
    /// -1, 0 or 1; or 2 if an operand is not a number.
    Order "order_of" 2,
    /// A function of one number or character, by its name.
    Function "function" 2,
    /// A number as Scheme writes it in a radix, and the number that a string spells in one, or else `false`.
    Numeral "numeral" 2,
    ReadNumeral "read_numeral" 2,
    /// A number by a directive of `printf`.
    Formatted "formatted" 2,
}

use Operator::*;

impl Operator {
    /// Those of the metalanguage.
    pub const ALL: [Operator; 13] =
        [Or, And, Equal, Unequal, Less, AtMost, Greater, AtLeast, Add, Subtract, Multiply, Divide, Remainder];

    /// Those that only the front ends' run-time libraries have, and call by name.
    pub fn primitives() -> impl Iterator<Item = Operator> {
        TABLE[Operator::ALL.len()..].iter().map(|&(operator, ..)| operator)
    }

    pub fn is_primitive(self) -> bool {
        self > Remainder
    }

    /// The inverse of `operator as u32`.
    #[inline]
    pub(super) fn numbered(number: u32) -> Operator {
        TABLE[number as usize].0
    }

    pub fn symbol(self) -> &'static str {
        TABLE[self as usize].1
    }

    pub fn is_unary(self) -> bool {
        TABLE[self as usize].2 == 1
    }

    /// The operator of the metalanguage that it is shown as, since it differs from that only on overflow.
    pub fn shown_as(self) -> Operator {
        match self {
            Add63 => Add,
            Subtract63 => Subtract,
            Multiply63 => Multiply,
            Divide63 => Divide,
            _ => self,
        }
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
