//! The declared types and the types of the constants.

use rustc_hash::FxHashMap;

use super::{Class, Form, Former, Ty, Types};
use crate::base::{Diagnostic, Fault, counted, deep, did_you_mean};
use crate::syntax::{Data, Type, TypeKind};

#[derive(Clone, Debug)]
pub(crate) struct Signature {
    pub types: Types,
    pub formers: FxHashMap<String, Former>,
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
        let named = [Former::INT, Former::BOOL, Former::STRING, Former::COMPUTATION];
        let formers = named.into_iter().map(|former| (types.former(former).name.clone(), former)).collect();
        Signature { types, formers, values: FxHashMap::default() }
    }

    /// The meaning of a written type.
    pub fn read(&mut self, written: &Type, variables: &mut TypeVariables) -> Result<Ty, Diagnostic> {
        let (former, parts): (Former, Vec<&Type>) = match &written.kind {
            TypeKind::Var(name) => {
                if let Some(&known) = variables.known.get(name) {
                    return Ok(known);
                }
                let make = variables
                    .make
                    .ok_or_else(|| Fault::Type.at(written.span, format!("unknown type variable `{name}`")))?;
                return Ok(*variables.known.entry(name.clone()).or_insert(make(&mut self.types)));
            }
            TypeKind::Function(from, to) => (Former::FUNCTION, vec![from, to]),
            TypeKind::List(item) => (Former::LIST, vec![item]),
            TypeKind::Tuple(parts) => (Former::TUPLE, parts.iter().collect()),
            TypeKind::Named(name, arguments) => {
                let former = *self.formers.get(name).ok_or_else(|| {
                    let help = did_you_mean(name, self.formers.keys().map(String::as_str));
                    Fault::Type.at(written.span, format!("unknown type `{name}`")).help(help)
                })?;
                let arity = self.types.former(former).arity;
                if arity != arguments.len() {
                    let message = format!(
                        "the type `{name}` takes {}, but has {} here",
                        counted(arity as u64, "argument"),
                        arguments.len()
                    );
                    return Err(Fault::Type.at(written.span, message));
                }
                (former, arguments.iter().collect())
            }
        };
        let parts =
            parts.into_iter().map(|part| deep(|| self.read(part, variables))).collect::<Result<Vec<Ty>, _>>()?;
        Ok(self.types.apply(former, &parts))
    }

    /// Declares data types that may all mention each other.
    pub fn declare_data(&mut self, declarations: &[Data]) -> Result<(), Diagnostic> {
        for Data { name, parameters, .. } in declarations {
            self.formers
                .insert(name.text.clone(), self.types.declare(&name.text, parameters.len(), Class::Order, None));
        }
        // For each former, the data types that have it in a field.
        let mut holders: FxHashMap<Former, Vec<Former>> = FxHashMap::default();
        for data in declarations {
            let former = self.formers[&data.name.text];
            let mut variables = TypeVariables { known: FxHashMap::default(), make: None };
            let parameters: Vec<Ty> = data.parameters.iter().map(|_| self.types.generic()).collect();
            for (name, &parameter) in data.parameters.iter().zip(&parameters) {
                if variables.known.insert(name.text.clone(), parameter).is_some() {
                    return Err(Fault::Type.at(name.span, format!("the type variable `{}` is repeated", name.text)));
                }
            }
            let result = self.types.apply(former, &parameters);
            for (constructor, fields) in &data.constructors {
                let fields =
                    fields.iter().map(|field| self.read(field, &mut variables)).collect::<Result<Vec<Ty>, _>>()?;
                self.compared_formers(&fields)
                    .into_iter()
                    .for_each(|held| holders.entry(held).or_default().push(former));
                let scheme = fields.into_iter().rfold(result, |rest, field| self.types.function(field, rest));
                self.values.insert(constructor.text.clone(), scheme);
            }
        }
        self.limit_comparisons(&holders);
        Ok(())
    }

    /// The formers whose values a comparison of these fields may reach.
    fn compared_formers(&self, fields: &[Ty]) -> Vec<Former> {
        let (mut pending, mut found) = (fields.to_vec(), Vec::new());
        while let Some(ty) = pending.pop() {
            if let Form::Applied(former, arguments) = self.types.form(ty) {
                found.push(former);
                pending.extend(arguments.iter().filter(|_| self.types.former(former).sort.is_none()));
            }
        }
        found
    }

    /// A data type allows only the comparisons that all its fields allow.
    fn limit_comparisons(&mut self, holders: &FxHashMap<Former, Vec<Former>>) {
        let mut pending: Vec<Former> = holders.keys().copied().collect();
        while let Some(held) = pending.pop() {
            let class = self.types.former(held).class;
            for &holder in holders.get(&held).into_iter().flatten() {
                if self.types.former(holder).class > class {
                    self.types.set_class(holder, class);
                    pending.push(holder);
                }
            }
        }
    }
}
