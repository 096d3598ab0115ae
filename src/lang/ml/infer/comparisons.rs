//! How each comparison is to be made.
//!
//! The core language compares plain data as OCaml does, and fast. But it compares references by identity, functions
//! not at all, and gives data no identity. So the library's own comparison is used wherever the type may need it.
//! Inside a polymorphic function that depends on the types at which the function is used:
//!
//! ```text
//! let same a b = a = b  ;;  same 1 2                  the core's
//! let same a b = a = b  ;;  same (ref 1) (ref 2)      the library's
//! ```

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Inference;
use super::sites::{Need, Site};
use crate::lang::ml::tables::{BUILT_IN_TYPES, Tables};
use crate::lang::ml::typing::{Comparison, Identity};
use crate::types::{Form, Ty, TypeConstructor};

/// What may be true of a value of some type.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Trait {
    /// It holds what the core would compare wrongly.
    Special,
    HoldsFunction,
    /// It is a function, or data with fields, which has no identity unless it is stamped.
    Block,
    /// It is a string or a float, which never has one.
    Unboxed,
}

type Traits = FxHashSet<(Ty, Trait)>;

impl Inference<'_> {
    pub(super) fn plan_comparisons(&mut self) {
        let compared = self.sites.iter().filter_map(|site| Some((site, site.name?, site.need?))).collect_vec();
        let of_variables = if compared.is_empty() { Traits::default() } else { self.traits_of_variables() };
        let (mut comparisons, mut identity) = (FxHashMap::default(), Identity::None);
        for (&Site { scheme, instance, .. }, name, need) in compared {
            let ty = self.instances(scheme, instance)[0].1;
            let (own, variables) = self.traits(ty);
            let has = |it: Trait| {
                own.contains(&it) || variables.iter().any(|&variable| of_variables.contains(&(variable, it)))
            };
            let is_outermost = |it: Trait| own.contains(&it) || of_variables.contains(&(self.types.find(ty), it));
            let (comparison, needed) = match (need, self.mutable_record(ty)) {
                (Need::Identity, Some(record)) => (Comparison::Record(record), Identity::None),
                (Need::Identity, _) if is_outermost(Trait::Block) => (Comparison::Generic, Identity::All),
                (Need::Identity, _) if is_outermost(Trait::Unboxed) => (Comparison::Generic, Identity::None),
                (Need::Order, _) if has(Trait::HoldsFunction) => (Comparison::Generic, Identity::All),
                (Need::Order, _) if self.has_cycles && has(Trait::Block) => (Comparison::Generic, Identity::Cycles),
                (Need::Operator, _) if self.is_float(ty) => continue,
                (Need::Operator | Need::Order, _) if has(Trait::Special) => (Comparison::Generic, Identity::None),
                _ => continue,
            };
            comparisons.insert(name.site, comparison);
            identity = identity.max(needed);
        }
        (self.typing.comparisons, self.typing.identity) = (comparisons, identity);
    }

    /// A quantified variable has the traits of every type that it stands for.
    fn traits_of_variables(&self) -> Traits {
        let unknown = [Trait::Special, Trait::Block, Trait::Unboxed];
        let mut pending = self.hidden.iter().copied().cartesian_product(unknown).collect_vec();
        let (mut flows, mut known) = (FxHashMap::<Ty, Vec<Ty>>::default(), FxHashMap::default());
        for site in self.sites.iter().filter(|site| site.need.is_none()) {
            for (variable, ty) in self.instances(site.scheme, site.instance) {
                let (own, variables) = known.entry(self.types.find(ty)).or_insert_with(|| self.traits(ty));
                pending.extend(own.iter().map(|&it| (variable, it)));
                variables.iter().for_each(|&source| flows.entry(source).or_default().push(variable));
            }
        }
        let mut found = Traits::default();
        while let Some((variable, it)) = pending.pop() {
            if found.insert((variable, it)) {
                pending.extend(flows.get(&variable).into_iter().flatten().map(|&other| (other, it)));
            }
        }
        found
    }

    /// What a type shows by itself, and its variables.
    fn traits(&self, whole: Ty) -> (FxHashSet<Trait>, Vec<Ty>) {
        let (mut pending, mut seen, mut opened) = (vec![whole], FxHashSet::default(), FxHashSet::default());
        let mut found = FxHashSet::from_iter(self.outermost_trait(whole));
        while let Some(ty) = pending.pop().map(|ty| self.types.find(ty)) {
            let (Form::Applied(tycon, arguments), true) = (self.types.form(ty), seen.insert(ty)) else { continue };
            pending.extend(arguments);
            let constructors = self.declared.constructors_of(tycon);
            let is_plain = ["int", "bool", "string", "unit", "list", "char"]
                .iter()
                .any(|name| self.declared.built_in(name) == tycon);
            found.extend((constructors.is_empty() && !is_plain).then_some(Trait::Special));
            found.extend(
                (tycon == TypeConstructor::FUNCTION || tycon == self.declared.built_in("lazy_t"))
                    .then_some(Trait::HoldsFunction),
            );
            for &number in if opened.insert(tycon) { constructors } else { &[] } {
                for (field, is_mutable) in self.declared.fields(&self.types, number) {
                    found.extend(is_mutable.then_some(Trait::Special));
                    pending.push(field);
                }
            }
        }
        (found, self.types.variables(whole))
    }

    fn outermost_trait(&self, ty: Ty) -> Option<Trait> {
        let Form::Applied(tycon, arguments) = self.types.form(ty) else { return None };
        let constructors = self.declared.constructors_of(tycon);
        let is_block = match tycon {
            _ if tycon == TypeConstructor::STRING || self.is_float(ty) => return Some(Trait::Unboxed),
            TypeConstructor::TUPLE | TypeConstructor::LIST | TypeConstructor::FUNCTION => !arguments.is_empty(),
            _ if constructors.is_empty() => {
                self.declared.numbers.get(&tycon).is_none_or(|&number| number >= BUILT_IN_TYPES.len())
            }
            _ => constructors
                .iter()
                .any(|&number| number != Tables::REF && !self.tables.constructor(number).fields.is_empty()),
        };
        is_block.then_some(Trait::Block)
    }

    pub(super) fn is_float(&self, ty: Ty) -> bool {
        self.types.head(ty) == Some(self.declared.built_in("float"))
    }

    /// Those whose items are floats, or of a type that might be `float`.
    pub(super) fn find_float_arrays(&mut self) {
        let is_abstract = |tycon| {
            let number = self.declared.numbers.get(&tycon);
            number.is_some_and(|&number| number >= BUILT_IN_TYPES.len())
                && self.declared.constructors_of(tycon).is_empty()
        };
        let found = self
            .arrays
            .iter()
            .filter(|&&(_, item)| self.is_float(item) || self.types.head(item).is_none_or(is_abstract));
        let sites = found.map(|&(site, _)| site).collect_vec();
        self.typing.unboxing.extend(sites);
    }

    fn mutable_record(&self, ty: Ty) -> Option<usize> {
        let record = *self.declared.constructors_of(self.types.head(ty)?).first()?;
        (record != Tables::REF && self.tables.constructor(record).fields.iter().any(|field| field.is_mutable))
            .then_some(record)
    }

    /// Each quantified variable of `scheme`, from the left, with what stands for it in `instance`.
    fn instances(&self, scheme: Ty, instance: Ty) -> Vec<(Ty, Ty)> {
        let (mut pending, mut seen, mut found) = (vec![(scheme, instance)], FxHashSet::default(), Vec::new());
        while let Some((scheme, instance)) = pending.pop() {
            match (self.types.form(scheme), self.types.form(instance)) {
                _ if !self.types.is_polymorphic(scheme) || !seen.insert(self.types.find(scheme)) => {}
                (Form::Applied(_, general), Form::Applied(_, special)) => {
                    pending.extend(general.iter().copied().zip(special.iter().copied()).rev());
                }
                _ => found.push((self.types.find(scheme), instance)),
            }
        }
        found
    }
}
