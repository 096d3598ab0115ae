//! Supports: finite sets of names, as in the calculi of Nanevski and of Dreyer, Harper and Crary.

use std::collections::BTreeSet;
use std::fmt;
use std::rc::Rc;

use itertools::Itertools;

/// A name, or a variable that stands for a support. Two that are spelt alike may differ; older ones sort first.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Name {
    number: usize,
    spelling: Rc<str>,
}

impl Name {
    pub fn spelling(&self) -> &str {
        &self.spelling
    }
}

impl fmt::Display for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.spelling)
    }
}

/// A supply of distinct names.
#[derive(Default)]
pub(super) struct Names {
    made: usize,
}

impl Names {
    pub fn fresh(&mut self, spelling: &str) -> Name {
        self.made += 1;
        Name { number: self.made, spelling: spelling.into() }
    }
}

/// The default is the empty support.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Support(BTreeSet<Name>);

impl Support {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn contains(&self, name: &Name) -> bool {
        self.0.contains(name)
    }

    /// Its names, oldest first.
    pub fn iter(&self) -> impl Iterator<Item = &Name> {
        self.0.iter()
    }

    pub fn union(&self, other: &Support) -> Support {
        Support(&self.0 | &other.0)
    }

    pub fn difference(&self, other: &Support) -> Support {
        Support(&self.0 - &other.0)
    }

    pub fn is_subset(&self, other: &Support) -> bool {
        self.0.is_subset(&other.0)
    }

    /// This support, with all of `replacement` in place of `name`.
    pub fn substitute(&self, name: &Name, replacement: &Support) -> Support {
        let mut names = self.0.clone();
        if names.remove(name) {
            names.extend(replacement.iter().cloned());
        }
        Support(names)
    }
}

impl From<Name> for Support {
    fn from(name: Name) -> Support {
        Support(BTreeSet::from([name]))
    }
}

impl FromIterator<Name> for Support {
    fn from_iter<I: IntoIterator<Item = Name>>(names: I) -> Support {
        Support(names.into_iter().collect())
    }
}

/// `X, Y`: the brackets are the language's own.
impl fmt::Display for Support {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}", self.iter().format(", "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_that_are_spelt_alike_stay_apart() {
        let mut names = Names::default();
        let [outer, inner] = ["X", "X"].map(|spelling| Support::from(names.fresh(spelling)));
        assert!(!inner.is_subset(&outer) && inner.is_subset(&outer.union(&inner)));
        assert_eq!(outer.union(&inner).difference(&inner), outer);
        assert!(outer.difference(&outer).is_empty());
    }

    #[test]
    fn a_support_takes_the_place_of_a_name() {
        let mut names = Names::default();
        let [x, y, z] = ["X", "Y", "Z"].map(|spelling| names.fresh(spelling));
        let (xy, xz) = (Support::from_iter([y.clone(), x.clone()]), Support::from_iter([x.clone(), z.clone()]));
        assert_eq!(xy.substitute(&x, &xz).to_string(), "X, Y, Z");
        assert_eq!(xy.substitute(&z, &xz), xy);
        assert!(!xy.substitute(&x, &Support::default()).contains(&x));
        assert_eq!(y.spelling(), "Y");
    }
}
