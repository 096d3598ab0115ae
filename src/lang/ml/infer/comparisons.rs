//! How each comparison is to be made.
//!
//! The core language compares data as OCaml does, but it compares references by identity and functions not at all. So
//! where the type has either, the comparison is spelled out from the type. Inside a polymorphic function the type is
//! not known; such a function is refused at the types where the core's comparison would be the wrong one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Inference;
use super::declared::split;
use super::display::TypeNames;
use super::sites::{Need, Site};
use crate::base::{Fault, Ident, Parsed, deep};
use crate::lang::ml::scope::Constructors;
use crate::lang::ml::typing::{Comparisons, Family, Order};
use crate::types::{Form, Ty, TypeConstructor};

/// The most parts in the orders of one program. Only types that grow exponentially come near.
const MAX_PARTS: usize = 1_000_000;

#[derive(Default)]
struct Worklist {
    type_constructors: Vec<TypeConstructor>,
    parts: usize,
}

impl Inference<'_> {
    pub(super) fn plan_comparisons(&self) -> Parsed<Comparisons> {
        let (mut plan, mut worklist) = (Comparisons::default(), Worklist::default());
        // What is asked of type variables, and so of all their instances.
        let mut asked: Vec<(Ty, Need)> = Vec::new();
        for &Site { name, scheme, instance, need } in &self.sites {
            let Some(need) = need else { continue };
            let ty = self.instances(scheme, instance)[0].1;
            if need == Need::Identity {
                match self.mutable_record(ty) {
                    Some(record) => drop(plan.records.insert(name.span.start, record)),
                    None => self.admit(name, ty, need, &mut asked)?,
                }
                continue;
            }
            asked.extend(self.types.variables(ty).into_iter().map(|variable| (variable, Need::Order)));
            if !self.is_plain(ty, &[]) {
                plan.orders.insert(name.span.start, self.order(ty, &[], &mut worklist));
                while let Some(tycon) = worklist.type_constructors.pop() {
                    let first = self.declared.families[&tycon][0];
                    plan.families.entry(first).or_insert_with(|| self.family(tycon, &mut worklist));
                }
            }
            if worklist.parts > MAX_PARTS {
                return Err(Fault::Type.at(name.span, "the type that is compared here is too large"));
            }
        }
        if !asked.is_empty() {
            self.admit_instances(asked)?;
        }
        Ok(plan)
    }

    fn admit_instances(&self, mut asked: Vec<(Ty, Need)>) -> Parsed<()> {
        let mut uses: FxHashMap<Ty, Vec<(&Ident, Ty)>> = FxHashMap::default();
        for site in self.sites.iter().filter(|site| site.need.is_none()) {
            for (variable, ty) in self.instances(site.scheme, site.instance) {
                uses.entry(variable).or_default().push((site.name, ty));
            }
        }
        let mut seen = FxHashSet::default();
        while let Some((variable, need)) = asked.pop() {
            if seen.insert((variable, need)) {
                let mut uses = uses.get(&variable).into_iter().flatten();
                uses.try_for_each(|&(name, ty)| self.admit(name, ty, need, &mut asked))?;
            }
        }
        Ok(())
    }

    /// Refuses `ty` unless the core's own comparison is the one that is needed.
    fn admit(&self, name: &Ident, ty: Ty, need: Need, asked: &mut Vec<(Ty, Need)>) -> Parsed<()> {
        let (fault, help) = match (need, self.types.form(ty)) {
            (Need::Identity, Form::Applied(tycon, _)) => {
                let is_scalar = match tycon {
                    TypeConstructor::STRING | TypeConstructor::LIST | TypeConstructor::FUNCTION => false,
                    TypeConstructor::TUPLE => matches!(self.types.form(ty), Form::Applied(_, [])),
                    _ => self.fields_of(tycon).next().is_none(),
                };
                if is_scalar || self.mutable_record(ty) == Some(Constructors::REF) {
                    return Ok(());
                }
                ("physical equality", "`==` takes references, mutable records and constants; `=` compares contents")
            }
            _ if self.is_plain(ty, &[]) => {
                asked.extend(self.types.variables(ty).into_iter().map(|variable| (variable, need)));
                return Ok(());
            }
            _ => ("a polymorphic comparison", "annotate the function that compares with the type that it is used at"),
        };
        let shown = TypeNames::new(&self.types).show(ty);
        let message =
            format!("`{}` needs {fault} at `{shown}`, which is outside the subset of ML that mfix reads", name.text);
        Err(Fault::Syntax.at(name.span, message).help(help.to_owned()))
    }

    fn mutable_record(&self, ty: Ty) -> Option<usize> {
        let Form::Applied(tycon, _) = self.types.form(ty) else { return None };
        self.fields_of(tycon).any(|(_, is_mutable)| is_mutable).then(|| self.declared.families[&tycon][0])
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

    /// Whether a value of the type can hold no function, no mutable field and none of the `parameters`.
    fn is_plain(&self, ty: Ty, parameters: &[Ty]) -> bool {
        let (mut pending, mut seen, mut opened) = (vec![ty], FxHashSet::default(), FxHashSet::default());
        while let Some(ty) = pending.pop().map(|ty| self.types.find(ty)) {
            match self.types.form(ty) {
                _ if !seen.insert(ty) => {}
                Form::Variable(_) if parameters.contains(&ty) => return false,
                Form::Variable(_) => {}
                Form::Applied(tycon, _) if tycon == TypeConstructor::FUNCTION || tycon == self.declared.cont => {
                    return false;
                }
                Form::Applied(tycon, arguments) => {
                    pending.extend(arguments);
                    for (field, is_mutable) in opened.insert(tycon).then(|| self.fields_of(tycon)).into_iter().flatten()
                    {
                        if is_mutable {
                            return false;
                        }
                        pending.push(field);
                    }
                }
            }
        }
        true
    }

    fn order(&self, ty: Ty, parameters: &[Ty], worklist: &mut Worklist) -> Order {
        worklist.parts += 1;
        if worklist.parts > MAX_PARTS || self.is_plain(ty, parameters) {
            return Order::Plain;
        }
        let mut order = |&part: &Ty| deep(|| self.order(part, parameters, worklist));
        match self.types.form(ty) {
            Form::Variable(_) => {
                parameters.iter().position(|&other| other == self.types.find(ty)).map_or(Order::Plain, Order::Parameter)
            }
            Form::Applied(TypeConstructor::TUPLE, parts) => Order::Tuple(parts.iter().map(order).collect()),
            Form::Applied(TypeConstructor::LIST, [item]) => Order::List(order(item).into()),
            Form::Applied(tycon, arguments) => self.declared.families.get(&tycon).map_or(Order::Opaque, |family| {
                worklist.type_constructors.push(tycon);
                let arguments = arguments.iter().map(|&part| deep(|| self.order(part, parameters, worklist)));
                Order::Family(family[0], arguments.collect())
            }),
        }
    }

    fn family(&self, tycon: TypeConstructor, worklist: &mut Worklist) -> Family {
        let constructors = self.declared.families[&tycon].iter().map(|&number| {
            let (fields, result) = split(&self.types, self.declared.constructors[number].scheme);
            let parameters = self.types.variables(result);
            (number, fields.into_iter().map(|field| self.order(field, &parameters, worklist)).collect())
        });
        Family { arity: self.types.constructor(tycon).arity, constructors: constructors.collect() }
    }
}
