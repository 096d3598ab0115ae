//! Finds the integer at which a comparison in a run turns, by Newton's method on the difference of its operands.
//!
//! ```text
//! a * a == 1369       a = 1: -1368    a = 2: -1365    so the slope is 3, and the next try is 457
//!                     then 230, 118, 65, 43, 37: the operands are equal
//! ```
//!
//! Every try is a test like any other, so nothing is done with the solution.

use super::plan::Plan;

const MOST_ROUNDS: usize = 24;

/// Changes the integer at `position` in `plan`. `difference` runs a plan, and gives the left operand of the comparison
/// less the right, or `None` if the run does not get there.
pub(super) fn solve(
    mut plan: Plan,
    position: usize,
    mut difference: impl FnMut(&mut Plan) -> Option<i128>,
) -> Option<()> {
    let mut guess = *plan.integers().get(position)?;
    let mut at = |value: i64| {
        plan.set_integer(position, value);
        difference(&mut plan)
    };
    for _ in 0..MOST_ROUNDS {
        let (here, next) = (at(guess)?, at(guess.checked_add(1)?)?);
        // A quotient is flat in places, so the slope is taken over a longer way where the next integer shows none.
        let (rise, run) = if next == here { (at(guess.checked_add(1024)?)? - here, 1024) } else { (next - here, 1) };
        let step = here.checked_mul(run)?.checked_div(rise)?;
        if step == 0 {
            return at(guess.checked_sub(1)?).map(drop);
        }
        guess = i64::try_from(i128::from(guess) - step).ok()?;
    }
    None
}
