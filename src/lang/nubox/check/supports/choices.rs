//! Which ways of making the choices between a name and a support variable lead to no solution.
//!
//! If `g : forall p. box{?} int` and `g [X]` has type `box{X} int`, then `?` holds `p` or `X`. Should `g [X, Y]` have
//! that type too, `p` is ruled out, since it would bring `Y` with it.
//!
//! Every constraint has one premise: a membership implies another, or one of two, or is refused. These are dual Horn
//! clauses, so no search is needed. What is refused is followed backwards, and the memberships that are left can all
//! hold together. So a term is refused only if it has no derivation, which a match at run time relies on.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Cell, Demand, Membership, Supports};
use crate::lang::support::{Name, Support};

/// The memberships that some way of making the choices would add.
#[derive(Default)]
pub(in crate::lang::nubox::check) struct Candidates {
    names: FxHashMap<Cell, Vec<Name>>,
    /// For each membership, those that imply it, each with the other that would do in its place.
    implied_by: FxHashMap<Membership, Vec<(Membership, Option<Membership>)>>,
    refused: Vec<Membership>,
}

impl Supports {
    /// `None` if there is nothing to choose. All that is forced must have been propagated.
    pub(in crate::lang::nubox::check) fn candidates(&self) -> Option<Candidates> {
        let ways = self.choices.iter().flat_map(|it| [&it.name, &it.variable].map(|name| (name.clone(), it.general)));
        let (mut pending, mut seen, mut found) = (Vec::from_iter(ways), FxHashSet::default(), Candidates::default());
        while let Some(premise) = pending.pop() {
            let (name, contents) = (&premise.0, &self.cells[premise.1]);
            if contents.names.contains(name) || !seen.insert(premise.clone()) {
                continue;
            } else if contents.is_fixed || self.is_younger(name, contents.made) {
                found.refused.push(premise);
                continue;
            }
            found.names.entry(premise.1).or_default().push(name.clone());
            for (transfer, to, _) in &contents.flows {
                let mut imply = |name: &Name, other: Option<&Name>| {
                    let (conclusion, other) = ((name.clone(), *to), other.map(|other| (other.clone(), *to)));
                    found.implied_by.entry(conclusion.clone()).or_default().push((premise.clone(), other));
                    pending.push(conclusion);
                };
                match transfer.demand(name) {
                    Demand::Nothing => {}
                    Demand::Itself => imply(name, None),
                    Demand::All(names) => names.iter().for_each(|name| imply(name, None)),
                    Demand::ItselfOr { variable, .. } => {
                        imply(name, Some(variable));
                        imply(variable, Some(name));
                    }
                    Demand::Impossible => found.refused.push(premise.clone()),
                }
            }
        }
        (!self.choices.is_empty()).then_some(found)
    }
}

impl Candidates {
    pub fn names(&self, cell: Cell) -> Support {
        self.names.get(&cell).into_iter().flatten().cloned().collect()
    }

    /// The memberships that are in no solution. `escapes` are those that would take a name out of its scope.
    pub fn ruled_out(self, escapes: Vec<Membership>) -> FxHashSet<Membership> {
        let (mut pending, mut ruled_out) = ([self.refused, escapes].concat(), FxHashSet::default());
        while let Some(membership) = pending.pop() {
            if ruled_out.insert(membership.clone()) {
                let premises = self.implied_by.get(&membership).into_iter().flatten();
                let lost = premises.filter(|(_, other)| other.as_ref().is_none_or(|other| ruled_out.contains(other)));
                pending.extend(lost.map(|(premise, _)| premise.clone()));
            }
        }
        ruled_out
    }
}
