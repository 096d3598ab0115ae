//! Proving laws, by a game in which the two sides must answer every move of an opponent alike. `notes/proofs.md` has
//! the method.
//!
//! What the opponent can do comes from the rule files (`facts`, `operations`). The rules of the game (`game`) are: each
//! side takes a `turn` on the ordinary engine, M.2 reaches what it should (`shielding`), and the new `position` is made
//! small (`names`, `normalise`). The `search` finds a set of positions that the game never leaves, `check` verifies it,
//! and `table` shows it.

mod attempt;
mod check;
mod facts;
mod game;
mod leaves;
mod names;
mod normalise;
mod operations;
mod position;
mod search;
mod setting;
mod shielding;
mod side_conditions;
mod table;
mod turn;

pub(crate) use attempt::{Attempt, Claim, attempt};
#[cfg(test)]
pub(crate) use side_conditions::{SideCondition, without};
pub(crate) use table::{ShownMove, ShownPosition};
