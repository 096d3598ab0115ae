//! Variables that get their values from one computation, as those of a `let rec ... and ...` do from one `Mfix`.
//!
//! ```text
//! let rec f = a and g = b     becomes     (f, g) <- Mfix f_g. do v <- [a]; w <- [b]; ret (v, w)
//! f, inside a or b            becomes     do v <- f_g; ... case v of { (part, _) -> part } ...
//! ```
//!
//! Under `lazy` the tuple may be a placeholder, so a part is taken only when it is forced.

use std::ops::Range;

use itertools::Itertools;

use super::by_value::{Block, Code, case, mention, tuple, wild};
use super::runtime::Runtime;
use crate::base::Ident;
use crate::syntax::Expr;

/// The most variables that one tuple holds. More are held by a tree of tuples.
const WIDTH: usize = 8;

/// The tree of tuples over `range`. With `only`, it is a pattern that binds just that leaf.
fn tree(range: Range<usize>, only: Option<usize>, leaf: &mut impl FnMut(usize) -> Expr) -> Expr {
    if only.is_some_and(|only| !range.contains(&only)) {
        return wild();
    } else if range.len() == 1 {
        return leaf(range.start);
    }
    let step = range.len().div_ceil(WIDTH).max(1);
    tuple(range.clone().step_by(step).map(|start| tree(start..range.end.min(start + step), only, leaf)))
}

/// A part for each variable of a group, as one value or one pattern.
pub(super) fn packed(parts: impl IntoIterator<Item = Expr>) -> Expr {
    let mut parts = Vec::from_iter(parts);
    tree(0..parts.len(), None, &mut |index| std::mem::replace(&mut parts[index], wild()))
}

/// A new core variable for the computation of `variables`, and how each is got from it.
pub(super) fn new(variables: &[&Ident], runtime: &mut Runtime) -> (String, Vec<Member>) {
    let group = runtime.variable(&variables.iter().take(WIDTH).map(|variable| &variable.text).join("_"));
    let count = variables.len();
    let members = (0..count).map(|index| Member { group: group.clone(), index, count }).collect();
    (group, members)
}

/// One variable of a group.
#[derive(Clone)]
pub(super) struct Member {
    /// The core variable whose run gives the [`packed`] values.
    pub group: String,
    index: usize,
    count: usize,
}

impl Member {
    /// Runs the group's computation again.
    pub fn rerun(&self, block: &mut Block, runtime: &mut Runtime) -> Code {
        let run = Expr::var(&self.group);
        if self.count == 1 { Code::Computation(run) } else { Code::Value(self.part(run, block, runtime)) }
    }

    /// Reads the variable of an `Mfix`. An `err` points to `name`, whether the read gives it or a use of the value.
    pub fn read(&self, name: &Ident, block: &mut Block, runtime: &mut Runtime) -> Expr {
        mention(name, self.part(mention(name, Expr::var(&self.group)), block, runtime))
    }

    fn part(&self, run: Expr, block: &mut Block, runtime: &mut Runtime) -> Expr {
        let whole = block.value(Code::Computation(run), runtime);
        if self.count == 1 {
            return whole;
        }
        let part = runtime.variable("v");
        case(whole, vec![(tree(0..self.count, Some(self.index), &mut |_| Expr::var(&part)), Expr::var(&part))])
    }
}
