//! The declared types and constructors, and types as they are written. None depends on an expression, so all are read first.

use rustc_hash::FxHashMap;

use crate::base::{Fault, Parsed, Span, counted, deep};
use crate::lang::ml::ast::{Type, TypeKind};
use crate::lang::ml::tables::{Tables, built_in_type};
use crate::types::{Class, Form, Ty, TypeConstructor, Types};

#[derive(Clone, Copy)]
enum Named {
    TypeConstructor(TypeConstructor),
    /// A scheme: the tuple of the parameters and then what is abbreviated.
    Alias(Ty),
    /// An abbreviation that has not been read yet.
    Pending,
    /// One that is being read.
    Open,
}

pub(super) struct Declared<'a> {
    pub tables: &'a Tables,
    named: Vec<Named>,
    /// The number of each type that is no abbreviation.
    pub numbers: FxHashMap<TypeConstructor, usize>,
    /// For each constructor, a scheme: the tuple of the fields and then the result.
    pub constructors: Vec<Ty>,
}

/// The type variables that an annotation may mention.
#[derive(Default)]
pub(super) struct Variables<'a> {
    /// The innermost last.
    pub named: Vec<(&'a str, Ty)>,
    /// The level at which a new one is made. A declaration has none, since it may mention only its parameters.
    level: Option<u32>,
    /// Those that `'a. t` has bound, whose generality is still to be checked.
    pub quantified: Vec<Ty>,
}

impl<'a> Variables<'a> {
    pub fn open(level: u32) -> Self {
        Variables { level: Some(level), ..Variables::default() }
    }

    pub fn parameters(tables: &'a Tables, number: usize, arguments: &[Ty]) -> Self {
        let names = tables.types[number].parameters.iter().map(|parameter| &*parameter.name);
        Variables { named: names.zip(arguments.iter().copied()).collect(), ..Variables::default() }
    }
}

impl<'a> Declared<'a> {
    pub fn new(tables: &'a Tables, types: &mut Types) -> Parsed<Self> {
        use TypeConstructor as Core;
        let mut declared =
            Declared { tables, named: Vec::new(), numbers: FxHashMap::default(), constructors: Vec::new() };
        for (number, own) in tables.types.iter().enumerate() {
            let core = [Core::INT, Core::BOOL, Core::STRING, Core::TUPLE, Core::LIST].get(number).copied();
            declared.named.push(if own.alias.is_some() || own.link.is_some() {
                Named::Pending
            } else {
                let tycon = core.unwrap_or_else(|| types.declare(&own.name, own.parameters.len(), Class::Any, None));
                declared.numbers.insert(tycon, number);
                Named::TypeConstructor(tycon)
            });
        }
        (0..tables.types.len()).try_for_each(|number| declared.read(types, number).map(drop))?;
        for constructor in &tables.constructors {
            let (owner, declaration) = (constructor.owner, &constructor.declaration);
            let scheme = declared.scheme(types, owner, |declared, types, parameters| {
                let mut variables = Variables::parameters(tables, owner, &parameters);
                let result = declared.apply(types, owner, &parameters, declaration.name.span);
                declaration
                    .fields
                    .iter()
                    .map(|field| declared.written(types, &field.ty, &mut variables))
                    .chain([result])
                    .collect()
            })?;
            declared.constructors.push(scheme);
        }
        Ok(declared)
    }

    /// The tuple of the types that `make` gives from the parameters of a type, quantified over those.
    fn scheme(
        &mut self,
        types: &mut Types,
        number: usize,
        make: impl FnOnce(&mut Self, &mut Types, Vec<Ty>) -> Parsed<Vec<Ty>>,
    ) -> Parsed<Ty> {
        types.level += 1;
        let parameters = self.tables.types[number].parameters.iter().map(|_| types.fresh()).collect();
        let parts = make(self, types, parameters)?;
        types.level -= 1;
        let scheme = types.apply(TypeConstructor::TUPLE, &parts);
        types.generalise(scheme);
        Ok(scheme)
    }

    fn read(&mut self, types: &mut Types, number: usize) -> Parsed<Named> {
        let (tables, own) = (self.tables, &self.tables.types[number]);
        match self.named[number] {
            Named::Open => return Err(Fault::Type.at(own.span, format!("the abbreviation `{}` is cyclic", own.name))),
            Named::Pending => self.named[number] = Named::Open,
            named => return Ok(named),
        }
        let scheme = self.scheme(types, number, |declared, types, mut parts| {
            let body = deep(|| match (own.link, &own.alias) {
                (None, Some(alias)) => {
                    declared.written(types, alias, &mut Variables::parameters(tables, number, &parts))
                }
                (link, _) => declared.apply(types, link.unwrap_or(number), &parts, own.span),
            })?;
            parts.push(body);
            Ok(parts)
        })?;
        self.named[number] = Named::Alias(scheme);
        Ok(self.named[number])
    }

    pub fn apply(&mut self, types: &mut Types, number: usize, arguments: &[Ty], span: Span) -> Parsed<Ty> {
        let own = &self.tables.types[number];
        if own.parameters.len() != arguments.len() {
            let takes = counted(own.parameters.len() as u64, "argument");
            return Err(Fault::Type.at(span, format!("the type `{}` takes {takes}", own.name)));
        }
        let Named::Alias(scheme) = self.read(types, number)? else {
            return Ok(types.apply(self.tycon(number), arguments));
        };
        let instance = types.instantiate(scheme);
        let (formal, body) = split(types, instance);
        let is_fit = formal.into_iter().zip(arguments).all(|(formal, &given)| types.unify(formal, given).is_ok());
        if is_fit && !types.is_too_large() { Ok(body) } else { Err(Fault::Type.at(span, "this type grows too large")) }
    }

    /// That of a type that is no abbreviation.
    pub fn tycon(&self, number: usize) -> TypeConstructor {
        if let Named::TypeConstructor(tycon) = self.named[number] { tycon } else { TypeConstructor::TUPLE }
    }

    pub fn built_in(&self, name: &str) -> TypeConstructor {
        self.tycon(built_in_type(name))
    }

    pub fn written(&mut self, types: &mut Types, ty: &'a Type, variables: &mut Variables<'a>) -> Parsed<Ty> {
        let mut all = |parts: &mut dyn Iterator<Item = &'a Type>| -> Parsed<Vec<Ty>> {
            parts.map(|part| deep(|| self.written(types, part, variables))).collect()
        };
        let unbound = || Fault::Type.at(ty.span, "this type variable is not a parameter of the declaration");
        match &ty.kind {
            TypeKind::Function(from, to) => {
                all(&mut [&**from, to].into_iter()).map(|parts| types.function(parts[0], parts[1]))
            }
            TypeKind::Tuple(parts) => all(&mut parts.iter()).map(|parts| types.apply(TypeConstructor::TUPLE, &parts)),
            TypeKind::Named(name, arguments) => {
                let arguments = all(&mut arguments.iter())?;
                self.apply(types, name.id(), &arguments, ty.span)
            }
            TypeKind::Unknown => Ok(types.fresh()),
            TypeKind::Wild => variables.level.map(|_| types.fresh()).ok_or_else(unbound),
            TypeKind::Var(name) => {
                if let Some(&(_, variable)) = variables.named.iter().rfind(|(own, _)| own == name) {
                    return Ok(variable);
                }
                let level = std::mem::replace(&mut types.level, variables.level.ok_or_else(unbound)?);
                variables.named.insert(0, (name, types.fresh()));
                types.level = level;
                Ok(variables.named[0].1)
            }
            TypeKind::Poly(names, body) => {
                for name in names {
                    let variable = types.fresh();
                    variables.named.push((name, variable));
                    variables.quantified.push(variable);
                }
                self.written(types, body, variables)
                    .inspect(|_| variables.named.truncate(variables.named.len() - names.len()))
            }
        }
    }

    pub fn constructors_of(&self, tycon: TypeConstructor) -> &'a [usize] {
        self.numbers.get(&tycon).map_or(&[], |&number| &self.tables.types[number].constructors)
    }

    /// The type of each field of a constructor, and whether the field is mutable.
    pub fn fields(&self, types: &Types, number: usize) -> impl Iterator<Item = (Ty, bool)> + use<'a> {
        let fields = &self.tables.constructor(number).fields;
        split(types, self.constructors[number]).0.into_iter().zip(fields.iter().map(|field| field.is_mutable))
    }

    /// The type that a constructor makes.
    pub fn result(&self, types: &Types, number: usize) -> Ty {
        split(types, self.constructors[number]).1
    }
}

/// The parts of a tuple but the last, and the last.
pub(super) fn split(types: &Types, tuple: Ty) -> (Vec<Ty>, Ty) {
    match types.form(tuple) {
        Form::Applied(_, [earlier @ .., last]) => (earlier.to_vec(), *last),
        _ => (Vec::new(), tuple),
    }
}
