//! Whether a type may give out values of a parameter's type, or take them in.

use rustc_hash::FxHashSet;

use super::declared::Declared;
use crate::types::{Form, Ty, TypeConstructor, Types};

/// Each parameter, by its type and position, with `true` if it is in a positive place and `false` if in a negative one.
#[derive(Default)]
pub(super) struct Variances(FxHashSet<(TypeConstructor, usize, bool)>);

impl Variances {
    pub fn new(types: &Types, declared: &Declared<'_>) -> Variances {
        let mut found = Variances::default();
        for (&tycon, &number) in &declared.numbers {
            let own = &declared.tables.types[number];
            let is_container = tycon == TypeConstructor::LIST || tycon == declared.built_in("lazy_t");
            for (index, parameter) in own.parameters.iter().enumerate().filter(|_| own.constructors.is_empty()) {
                found.0.extend([(tycon, index, true), (tycon, index, parameter.is_covariant || is_container)]);
            }
        }
        loop {
            let before = found.0.len();
            (0..declared.constructors.len()).for_each(|number| found.add(types, declared, number));
            if found.0.len() == before {
                return found;
            }
        }
    }

    fn add(&mut self, types: &Types, declared: &Declared<'_>, constructor: usize) {
        let Form::Applied(owner, parameters) = types.form(declared.result(types, constructor)) else { return };
        let fields = declared.fields(types, constructor);
        let mut pending: Vec<(Ty, bool)> =
            fields.flat_map(|(ty, is_mutable)| [(ty, true), (ty, !is_mutable)]).collect();
        let mut seen = FxHashSet::default();
        while let Some((ty, is_positive)) = pending.pop() {
            match types.form(ty) {
                _ if !types.is_polymorphic(ty) || !seen.insert((types.find(ty), is_positive)) => {}
                Form::Variable(_) => {
                    let index = parameters.iter().position(|&parameter| types.find(parameter) == types.find(ty));
                    self.0.extend(index.map(|index| (owner, index, is_positive)));
                }
                Form::Applied(tycon, arguments) => {
                    for (index, &argument) in arguments.iter().enumerate() {
                        let signs = [true, false].into_iter().filter(|&sign| self.has(tycon, index, sign));
                        pending.extend(signs.map(|sign| (argument, sign == is_positive)));
                    }
                }
            }
        }
    }

    pub fn has(&self, tycon: TypeConstructor, index: usize, is_positive: bool) -> bool {
        match tycon {
            TypeConstructor::FUNCTION => is_positive == (index == 1),
            TypeConstructor::TUPLE => is_positive,
            _ => self.0.contains(&(tycon, index, is_positive)),
        }
    }
}
