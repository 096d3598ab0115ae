//! What a hole may be filled with, and how often. All of it is derived from the types that the modules declare.

use super::Law;
use crate::engine::Meaning;
use crate::term::{Arena, Node, Term};
use crate::types::{Form, Ty, TypeConstructor, Types};

/// A constructor or an operation.
#[derive(Clone, Debug)]
pub(super) struct Constant {
    pub term: Term,
    pub scheme: Ty,
    pub arity: u8,
    /// The type constructor of its result.
    pub makes: TypeConstructor,
    /// One bit, for its module; all bits for a constructor.
    pub module: u64,
    pub weight: u32,
    /// The type of a name that it takes, without which it can do nothing.
    pub needs: Option<TypeConstructor>,
    /// The type of a name that it returns, or gives to a function.
    pub provides: Option<TypeConstructor>,
    /// Its result has a type that no argument mentions, so it cannot return.
    pub never_returns: bool,
    /// The arguments that it may run for its own result, and so the places where a law may stand.
    pub bodies: Vec<u8>,
    /// An argument whose type is a variable that occurs nowhere else, so that it can only be shown.
    pub shown: Option<u8>,
    /// It takes a function, as a binder does.
    pub binds: bool,
    /// It takes a computation whose value it drops.
    pub forks: bool,
}

#[derive(Debug)]
pub(super) struct Vocabulary {
    pub constants: Vec<Constant>,
    pub modules: usize,
    /// The modules whose operations or types the law mentions. Every test may use them.
    pub mentioned: u64,
    /// The name types of the law's variables, which the context must provide.
    pub wanted: Vec<TypeConstructor>,
    /// Integers worth repeating: 0, 1, -1 and those near the law's own.
    pub integers: Vec<i64>,
    pub projections: [Term; 2],
    /// Only a conditional forces a value, and only under `lazy` does forcing matter to recursion.
    pub conditional_weight: u32,
    pub is_computation: bool,
    pub scheme: Ty,
}

fn name_type(types: &Types, ty: Ty) -> Option<TypeConstructor> {
    types.head(ty).filter(|&tycon| types.constructor(tycon).sort.is_some())
}

/// The `t` of `M t`.
fn value_of(types: &Types, ty: Ty) -> Option<Ty> {
    if let Form::Applied(TypeConstructor::COMPUTATION, &[value]) = types.form(ty) {
        Some(types.find(value))
    } else {
        None
    }
}

impl Constant {
    fn new(types: &Types, term: Term, scheme: Ty, module: u64, weight: Option<u32>) -> Constant {
        let (parameters, result) = types.uncurried(scheme);
        let value = value_of(types, result);
        let gives = |parameter: Ty| value_of(types, types.uncurried(parameter).1);
        let is_body = |parameter: Ty| {
            gives(parameter).zip(value).is_some_and(|(given, value)| given == value || types.head(given).is_some())
        };
        let bodies: Vec<u8> =
            (0..parameters.len() as u8).filter(|&index| is_body(parameters[usize::from(index)])).collect();
        let functions = || parameters.iter().flat_map(|&parameter| types.uncurried(parameter).0);
        let needs = parameters.iter().find_map(|&parameter| name_type(types, parameter));
        let provides = value
            .into_iter()
            .chain(functions())
            .find_map(|ty| name_type(types, ty))
            .filter(|&provided| Some(provided) != needs);
        let is_free = |value: Ty| {
            types.head(value).is_none()
                && parameters.iter().all(|&parameter| !types.variables(parameter).contains(&value))
        };
        let (never_returns, binds) = (value.is_some_and(is_free), functions().next().is_some());
        let occurrences = |variable: Ty| {
            parameters.iter().chain([&result]).filter(|&&ty| types.variables(ty).contains(&variable)).count()
        };
        let shown = parameters
            .iter()
            .position(|&parameter| types.head(parameter).is_none() && occurrences(types.find(parameter)) == 1);
        let derived = match () {
            () if value.is_none() => 30,
            () if needs.is_some() => 135,
            () if never_returns => 45,
            () if binds => 120,
            () => 80,
        };
        Constant {
            term,
            scheme,
            arity: parameters.len() as u8,
            makes: types.head(result).unwrap_or(TypeConstructor::COMPUTATION),
            module,
            weight: weight.unwrap_or(derived),
            needs,
            provides,
            never_returns,
            shown: shown.map(|position| position as u8),
            forks: parameters.iter().filter(|&&parameter| gives(parameter).is_some()).count() > bodies.len(),
            bodies,
            binds,
        }
    }
}

impl Vocabulary {
    pub fn new(law: &Law, types: &mut Types) -> Vocabulary {
        let calculus = &law.calculus;
        let item = types.generic();
        let list = types.apply(TypeConstructor::LIST, &[item]);
        let prepend = types.function(list, list);
        let builtin = [
            (Term::FALSE, Ty::BOOL),
            (Term::TRUE, Ty::BOOL),
            (Term::UNIT, Ty::UNIT),
            (Term::EMPTY_LIST, list),
            (Term::CONS, types.function(item, prepend)),
        ];
        let declared =
            calculus.scope.constants.iter().filter(|(_, term)| matches!(calculus.arena.node(**term), Node::Con(_)));
        let mut constructors: Vec<(Term, Ty)> =
            declared.map(|(name, &term)| (term, calculus.signature.values[name])).chain(builtin).collect();
        constructors.sort_unstable_by_key(|&(term, _)| term);
        let mut constants: Vec<Constant> =
            constructors.into_iter().map(|(term, scheme)| Constant::new(types, term, scheme, u64::MAX, None)).collect();
        let parts = if let Form::Applied(_, parts) = types.form(law.scheme) { parts } else { &[] };
        let wanted: Vec<TypeConstructor> = parts.iter().skip(1).filter_map(|&ty| name_type(types, ty)).collect();
        let (used, mut mentioned) = (calculus.arena.mentioned_operations(law.functions), 0);
        for (index, module) in calculus.effects().iter().enumerate() {
            for operation in module.operations.iter().filter(|operation| !operation.is_internal) {
                let constant =
                    Constant::new(types, operation.term, operation.scheme, 1 << (index % 63), operation.weight);
                if used.contains(&calculus.arena.call(operation.term).head)
                    || constant.provides.is_some_and(|tycon| wanted.contains(&tycon))
                {
                    mentioned |= constant.module;
                }
                constants.push(constant);
            }
        }
        Vocabulary {
            constants,
            modules: calculus.effects().len().min(63),
            mentioned,
            wanted,
            integers: integers(&calculus.arena, law.functions),
            projections: ["fst", "snd"].map(|name| calculus.scope.constants[name]),
            conditional_weight: if law.meaning() == Meaning::Lazy { 40 } else { 2 },
            is_computation: law.is_computation,
            scheme: law.scheme,
        }
    }
}

fn integers(arena: &Arena, roots: [Term; 2]) -> Vec<i64> {
    let literals = arena
        .parts(roots)
        .into_iter()
        .filter_map(|part| if let Node::Int(number) = arena.node(part) { Some(number) } else { None });
    let mut integers: Vec<i64> = literals
        .chain([0])
        .flat_map(|number| [number.saturating_sub(1), number, number, number.saturating_add(1)])
        .collect();
    integers.sort_unstable();
    integers
}
