//! The infix operators on integers and booleans, as the small calculi write them. All associate to the left.

use crate::base::Tokens;
use crate::term::Operator;

/// The level of `::`, in a language that has lists. A higher level binds tighter.
pub(super) const CONS: u8 = 4;
pub(super) const TIGHTEST: u8 = 6;

const OPERATORS: [(&str, Operator, u8); 13] = [
    ("||", Operator::Or, 1),
    ("&&", Operator::And, 2),
    ("=", Operator::Equal, 3),
    ("<>", Operator::Unequal, 3),
    ("<", Operator::Less, 3),
    ("<=", Operator::AtMost, 3),
    (">", Operator::Greater, 3),
    (">=", Operator::AtLeast, 3),
    ("+", Operator::Add, 5),
    ("-", Operator::Subtract, 5),
    ("*", Operator::Multiply, TIGHTEST),
    ("/", Operator::Divide, TIGHTEST),
    ("%", Operator::Remainder, TIGHTEST),
];

/// The spelling of an operator, and its level.
pub(super) fn notation(operator: Operator) -> (&'static str, u8) {
    OPERATORS.iter().find(|row| row.1 == operator).map_or((operator.symbol(), 1), |row| (row.0, row.2))
}

/// The operator that is next, and its level. `synonyms` are the language's further spellings.
pub(super) fn next(tokens: &Tokens, synonyms: &[(&str, Operator)]) -> Option<(Operator, u8)> {
    let mut spellings = OPERATORS.iter().map(|row| (row.0, row.1)).chain(synonyms.iter().copied());
    spellings.find(|(spelling, _)| tokens.at(spelling)).map(|(_, operator)| (operator, notation(operator).1))
}
