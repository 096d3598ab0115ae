//! The declared types and the types of the constants.

use rustc_hash::FxHashMap;

use super::{Class, Form, Ty, TypeConstructor, Types};
use crate::base::{Diagnostic, Fault, counted, deep, did_you_mean};
use crate::syntax::{Data, Type, TypeKind};

#[derive(Clone, Debug)]
pub(crate) struct Signature {
    pub types: Types,
    pub type_constructors: FxHashMap<String, TypeConstructor>,
    /// The type scheme of each constructor, operation and definition.
    pub values: FxHashMap<String, Ty>,
}

/// The type variables of a written type, and how to make one that is met for the first time.
pub(crate) struct TypeVariables {
    known: FxHashMap<String, Ty>,
    make: Option<fn(&mut Types) -> Ty>,
}

impl TypeVariables {
    pub fn quantified() -> TypeVariables {
        TypeVariables { known: FxHashMap::default(), make: Some(Types::generic) }
    }

    pub fn unknown() -> TypeVariables {
        TypeVariables { known: FxHashMap::default(), make: Some(Types::fresh) }
    }

    /// Allows no further variables.
    pub fn close(&mut self) {
        self.make = None;
    }
}

impl Signature {
    pub fn new() -> Signature {
        let types = Types::new();
        let named =
            [TypeConstructor::INT, TypeConstructor::BOOL, TypeConstructor::STRING, TypeConstructor::COMPUTATION];
        let type_constructors = named.into_iter().map(|tycon| (types.constructor(tycon).name.clone(), tycon)).collect();
        Signature { types, type_constructors, values: FxHashMap::default() }
    }

    /// The meaning of a written type.
    pub fn read(&mut self, written: &Type, variables: &mut TypeVariables) -> Result<Ty, Diagnostic> {
        let (tycon, parts): (TypeConstructor, Vec<&Type>) = match &written.kind {
            TypeKind::Var(name) => {
                if let Some(&known) = variables.known.get(name) {
                    return Ok(known);
                }
                let make = variables
                    .make
                    .ok_or_else(|| Fault::Type.at(written.span, format!("unknown type variable `{name}`")))?;
                return Ok(*variables.known.entry(name.clone()).or_insert(make(&mut self.types)));
            }
            TypeKind::Function(from, to) => (TypeConstructor::FUNCTION, vec![from, to]),
            TypeKind::List(item) => (TypeConstructor::LIST, vec![item]),
            TypeKind::Tuple(parts) => (TypeConstructor::TUPLE, parts.iter().collect()),
            TypeKind::Named(name, arguments) => {
                let tycon = *self.type_constructors.get(name).ok_or_else(|| {
                    let help = did_you_mean(name, self.type_constructors.keys().map(String::as_str));
                    Fault::Type.at(written.span, format!("unknown type `{name}`")).help(help)
                })?;
                let arity = self.types.constructor(tycon).arity;
                if arity != arguments.len() {
                    let message = format!(
                        "the type `{name}` takes {}, but has {} here",
                        counted(arity as u64, "argument"),
                        arguments.len()
                    );
                    return Err(Fault::Type.at(written.span, message));
                }
                (tycon, arguments.iter().collect())
            }
        };
        let parts =
            parts.into_iter().map(|part| deep(|| self.read(part, variables))).collect::<Result<Vec<Ty>, _>>()?;
        Ok(self.types.apply(tycon, &parts))
    }

    /// Declares data types that may all mention each other.
    pub fn declare_data(&mut self, declarations: &[Data]) -> Result<(), Diagnostic> {
        for Data { name, parameters, .. } in declarations {
            self.type_constructors
                .insert(name.text.clone(), self.types.declare(&name.text, parameters.len(), Class::Order, None));
        }
        // For each type constructor, the data types that have it in a field.
        let mut holders: FxHashMap<TypeConstructor, Vec<TypeConstructor>> = FxHashMap::default();
        for data in declarations {
            let tycon = self.type_constructors[&data.name.text];
            let mut variables = TypeVariables { known: FxHashMap::default(), make: None };
            let parameters: Vec<Ty> = data.parameters.iter().map(|_| self.types.generic()).collect();
            for (name, &parameter) in data.parameters.iter().zip(&parameters) {
                if variables.known.insert(name.text.clone(), parameter).is_some() {
                    return Err(Fault::Type.at(name.span, format!("the type variable `{}` is repeated", name.text)));
                }
            }
            let result = self.types.apply(tycon, &parameters);
            for (constructor, fields) in &data.constructors {
                let fields =
                    fields.iter().map(|field| self.read(field, &mut variables)).collect::<Result<Vec<Ty>, _>>()?;
                self.compared_constructors(&fields)
                    .into_iter()
                    .for_each(|held| holders.entry(held).or_default().push(tycon));
                let scheme = fields.into_iter().rfold(result, |rest, field| self.types.function(field, rest));
                self.values.insert(constructor.text.clone(), scheme);
            }
        }
        self.limit_comparisons(&holders);
        Ok(())
    }

    /// The type constructors whose values a comparison of these fields may reach.
    fn compared_constructors(&self, fields: &[Ty]) -> Vec<TypeConstructor> {
        let (mut pending, mut found) = (fields.to_vec(), Vec::new());
        while let Some(ty) = pending.pop() {
            if let Form::Applied(tycon, arguments) = self.types.form(ty) {
                found.push(tycon);
                pending.extend(arguments.iter().filter(|_| self.types.constructor(tycon).sort.is_none()));
            }
        }
        found
    }

    /// A data type allows only the comparisons that all its fields allow.
    fn limit_comparisons(&mut self, holders: &FxHashMap<TypeConstructor, Vec<TypeConstructor>>) {
        let mut pending: Vec<TypeConstructor> = holders.keys().copied().collect();
        while let Some(held) = pending.pop() {
            let class = self.types.constructor(held).class;
            for &holder in holders.get(&held).into_iter().flatten() {
                if self.types.constructor(holder).class > class {
                    self.types.set_class(holder, class);
                    pending.push(holder);
                }
            }
        }
    }
}
