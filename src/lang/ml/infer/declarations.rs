//! Reads declarations of types, and types as they are written.

use super::Inference;
use super::declared::{Declared, Named, Signature, Variables, split};
use crate::base::{Fault, Parsed, counted, deep};
use crate::lang::ml::ast::{Constructor, Type, TypeDeclaration, TypeKind};
use crate::lang::ml::scope::{STDLIB, unknown};
use crate::types::{Class, Ty, TypeConstructor};

impl<'a> Inference<'a> {
    /// The types of the fields, and of the result.
    pub(super) fn instantiate_constructor(&mut self, number: usize) -> (Vec<Ty>, Ty) {
        let instance = self.types.instantiate(self.declared.constructors[number].scheme);
        split(&self.types, instance)
    }

    pub(super) fn annotation(&mut self, ty: &'a Type) -> Parsed<Ty> {
        self.written(ty, None)
    }

    /// In a declaration, the only variables are its `parameters`.
    fn written(&mut self, ty: &'a Type, parameters: Option<&Variables<'a>>) -> Parsed<Ty> {
        let mut all = |parts: &mut dyn Iterator<Item = &'a Type>| -> Parsed<Vec<Ty>> {
            parts.map(|part| deep(|| self.written(part, parameters))).collect()
        };
        let unbound = || Fault::Type.at(ty.span, "this type variable is not a parameter of the declaration");
        let (tycon, arguments) = match (&ty.kind, parameters) {
            (TypeKind::Wild, None) => return Ok(self.types.fresh()),
            (TypeKind::Wild, Some(_)) => return Err(unbound()),
            (TypeKind::Var(name), Some(parameters)) => return parameters.get(&**name).copied().ok_or_else(unbound),
            (TypeKind::Var(name), None) => {
                // As in OCaml, only the definition at the top level generalises it.
                let level = std::mem::replace(&mut self.types.level, 1);
                let variable = *self.declared.variables.entry(name).or_insert_with(|| self.types.fresh());
                self.types.level = level;
                return Ok(variable);
            }
            (TypeKind::Function(from, to), _) => (TypeConstructor::FUNCTION, all(&mut [&**from, to].into_iter())?),
            (TypeKind::Tuple(parts), _) => (TypeConstructor::TUPLE, all(&mut parts.iter())?),
            (TypeKind::Named(name, arguments), _) => {
                let arguments = all(&mut arguments.iter())?;
                let count = |arity: usize| {
                    let message = format!("the type `{}` takes {}", name.text, counted(arity as u64, "argument"));
                    if arity == arguments.len() { Ok(()) } else { Err(Fault::Type.at(ty.span, message)) }
                };
                let Declared { named, library, .. } = &self.declared;
                let found =
                    name.text.strip_prefix(STDLIB).map_or_else(|| named.get(&*name.text), |own| library.get(own));
                let scheme = match found.copied() {
                    None => return Err(unknown("type", name, self.declared.named.keys().copied())),
                    Some(Named::TypeConstructor(tycon)) => {
                        return count(self.types.constructor(tycon).arity)
                            .map(|()| self.types.apply(tycon, &arguments));
                    }
                    Some(Named::Open) => {
                        return Err(Fault::Type.at(name.span, format!("the abbreviation `{}` is cyclic", name.text)));
                    }
                    Some(Named::Pending(declaration)) => deep(|| self.declare_alias(declaration))?,
                    Some(Named::Alias(scheme)) => scheme,
                };
                let instance = self.types.instantiate(scheme);
                let (formal, body) = split(&self.types, instance);
                count(formal.len())?;
                formal
                    .into_iter()
                    .zip(arguments)
                    .try_for_each(|(formal, given)| self.require(ty.span, formal, given))?;
                return Ok(body);
            }
        };
        Ok(self.types.apply(tycon, &arguments))
    }

    /// The tuple of the types that `make` gives from the parameters, quantified over those.
    fn scheme(
        &mut self,
        declaration: &'a TypeDeclaration,
        make: impl FnOnce(&mut Self, Vec<Ty>, &Variables<'a>) -> Parsed<Vec<Ty>>,
    ) -> Parsed<Ty> {
        let parts = self.deeper(|inference| {
            let parameters: Vec<Ty> = declaration.parameters.iter().map(|_| inference.types.fresh()).collect();
            let variables = declaration.parameters.iter().map(|name| &*name.text).zip(parameters.clone()).collect();
            make(inference, parameters, &variables)
        })?;
        let scheme = self.types.apply(TypeConstructor::TUPLE, &parts);
        self.types.generalise(scheme);
        Ok(scheme)
    }

    fn declare_alias(&mut self, declaration: &'a TypeDeclaration) -> Parsed<Ty> {
        self.declared.named.insert(&declaration.name.text, Named::Open);
        let scheme = self.scheme(declaration, |inference, mut parts, variables| {
            parts.extend(declaration.alias.as_ref().map(|ty| inference.written(ty, Some(variables))).transpose()?);
            Ok(parts)
        })?;
        self.declared.named.insert(&declaration.name.text, Named::Alias(scheme));
        Ok(scheme)
    }

    pub(super) fn declare_types(&mut self, group: &'a [TypeDeclaration]) -> Parsed<()> {
        for declaration @ TypeDeclaration { name, parameters, alias, .. } in group {
            let named = match alias {
                Some(_) => Named::Pending(declaration),
                None => Named::TypeConstructor(self.types.declare(&name.text, parameters.len(), Class::Any, None)),
            };
            self.declared.named.insert(&name.text, named);
        }
        let mut type_constructors = Vec::new();
        for declaration in group {
            match self.declared.named[&*declaration.name.text] {
                Named::Pending(_) => drop(self.declare_alias(declaration)?),
                Named::TypeConstructor(tycon) => {
                    for constructor in &declaration.constructors {
                        let scheme = self.scheme(declaration, |inference, parameters, variables| {
                            let result = inference.types.apply(tycon, &parameters);
                            inference.signature(constructor, result, variables)
                        })?;
                        self.add_constructor(tycon, scheme);
                    }
                    type_constructors.push(tycon);
                }
                Named::Alias(_) | Named::Open => {}
            }
        }
        self.find_variance(type_constructors);
        Ok(())
    }

    pub(super) fn declare_exception(&mut self, constructor: &'a Constructor) -> Parsed<()> {
        let parts = self.signature(constructor, self.declared.exn, &Variables::default())?;
        let scheme = self.types.apply(TypeConstructor::TUPLE, &parts);
        self.add_constructor(self.declared.exn_tycon, scheme);
        Ok(())
    }

    fn signature(&mut self, constructor: &'a Constructor, result: Ty, variables: &Variables<'a>) -> Parsed<Vec<Ty>> {
        constructor.fields.iter().map(|field| self.written(&field.ty, Some(variables))).chain([Ok(result)]).collect()
    }

    fn add_constructor(&mut self, tycon: TypeConstructor, scheme: Ty) {
        self.declared.families.entry(tycon).or_default().push(self.declared.constructors.len());
        self.declared.constructors.push(Signature { tycon, scheme });
    }

    /// The type of each field of each constructor of a type, and whether the field is mutable.
    pub(super) fn fields_of(&self, tycon: TypeConstructor) -> impl Iterator<Item = (Ty, bool)> {
        self.declared.families.get(&tycon).into_iter().flatten().flat_map(|&number| {
            let (types, _) = split(&self.types, self.declared.constructors[number].scheme);
            types.into_iter().zip(self.constructors.all[number].fields.iter().map(|field| field.is_mutable))
        })
    }
}
