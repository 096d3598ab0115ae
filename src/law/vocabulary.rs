//! What a hole may be filled with. All of it is derived from the law, and from the types that the modules declare.

use itertools::Itertools;

use super::Law;
use super::weights::constant;
use crate::base::{Parse, Span};
use crate::engine::Meaning;
use crate::syntax::{Lowering, Parser};
use crate::term::{Arena, Node, Site, Term};
use crate::types::{Form, Ty, TypeConstructor, Types};

const TRAP: &str = "let [z] = [] in z";
const REPEAT: &str = r"fix times. \n f x. if n <= 0 then x else f (times (n - 1) f x)";
/// The strings start with this many single letters.
pub(super) const LETTERS: i64 = 26;

/// A constructor or an operation.
#[derive(Clone, Debug)]
pub(super) struct Constant {
    pub term: Term,
    pub scheme: Ty,
    pub arity: u8,
    /// The head of its result's type.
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
    /// The arguments that it may run for its own result, and so the places where a law may stand. The likeliest is
    /// first: a computation before a function.
    pub bodies: Vec<u8>,
    /// An argument whose type is a variable that occurs nowhere else, so that it can only be shown.
    pub shown: Option<u8>,
    /// It takes a function, as a binder does.
    pub binds: bool,
    /// It takes a computation whose value it drops.
    pub forks: bool,
}

/// A type that `case` takes apart.
#[derive(Debug)]
pub(super) struct DataType {
    pub head: TypeConstructor,
    /// By their positions among the constants.
    pub constructors: Vec<u16>,
}

#[derive(Debug)]
pub(super) struct Vocabulary {
    pub constants: Vec<Constant>,
    pub data_types: Vec<DataType>,
    /// The sizes of the tuples in the law's types.
    pub tuples: Vec<u8>,
    pub modules: usize,
    /// The modules that every test may use: those whose operations or types the law mentions.
    pub mentioned: u64,
    /// The name types of the law's variables, which the context must provide.
    pub wanted: Vec<TypeConstructor>,
    /// Integers worth repeating: those near 0, and those near the law's own.
    pub integers: Vec<i64>,
    /// The letters, the empty string, and the law's own strings.
    pub strings: Vec<Term>,
    /// `fst` and `snd`, unless the user has taken those names.
    pub projections: Option<[Term; 2]>,
    pub trap: Term,
    /// `repeat n f x` is `f (f (... x))`.
    pub repeat: Term,
    /// The site of every drawn `Mfix`.
    pub site: u32,
    pub is_lazy: bool,
    /// The law computes with data, or has variables or a result that are some.
    pub is_about_data: bool,
    pub is_computation: bool,
    pub scheme: Ty,
}

fn name_type(types: &Types, ty: Ty) -> Option<TypeConstructor> {
    types.head(ty).filter(|_| types.sort(ty).is_some())
}

/// The `t` of `M t`.
fn value_of(types: &Types, ty: Ty) -> Option<Ty> {
    if let Form::Applied(TypeConstructor::COMPUTATION, &[value]) = types.form(ty) {
        Some(types.find(value))
    } else {
        None
    }
}

/// The heads of a type and of its parts, down to some depth.
fn heads(types: &Types, ty: Ty, depth: usize) -> Vec<TypeConstructor> {
    let Form::Applied(head, parts) = types.form(ty) else { return Vec::new() };
    let below = parts.iter().filter(|_| depth > 0).flat_map(|&part| heads(types, part, depth - 1));
    below.chain([head]).unique().collect()
}

fn tuple_sizes(types: &Types, ty: Ty, depth: usize) -> Vec<u8> {
    let Form::Applied(head, parts) = types.form(ty) else { return Vec::new() };
    let below = parts.iter().filter(|_| depth > 0).flat_map(|&part| tuple_sizes(types, part, depth - 1));
    below.chain((head == TypeConstructor::TUPLE && parts.len() > 1).then_some(parts.len() as u8)).unique().collect()
}

impl Constant {
    fn new(types: &Types, term: Term, scheme: Ty, module: u64, weight: Option<u32>) -> Constant {
        let (parameters, result) = types.uncurried(scheme);
        let value = value_of(types, result);
        let gives = |parameter: Ty| value_of(types, types.uncurried(parameter).1);
        let is_body = |parameter: Ty| {
            gives(parameter).zip(value).is_some_and(|(given, value)| given == value || types.head(given).is_some())
        };
        let mut bodies: Vec<u8> =
            (0..parameters.len() as u8).filter(|&index| is_body(parameters[usize::from(index)])).collect();
        bodies.sort_by_key(|&index| value_of(types, parameters[usize::from(index)]).is_none());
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
            () if value.is_none() => constant::CONSTRUCTOR,
            () if needs.is_some() => constant::TAKES_NAME,
            () if never_returns => constant::NEVER_RETURNS,
            () if binds => constant::TAKES_FUNCTION,
            () => constant::OTHER,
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
    /// `arena` and `types` are copies of the law's, to which the vocabulary adds its own.
    pub fn new(law: &Law, arena: &mut Arena, types: &mut Types) -> Vocabulary {
        let calculus = &law.calculus;
        let mut constants = constructors(law, types);
        let data_types = data_types(&constants);
        let parts = if let Form::Applied(_, parts) = types.form(law.scheme) { parts } else { &[] };
        let is_name = |head: &TypeConstructor| types.constructor(*head).sort.is_some();
        let wanted: Vec<TypeConstructor> = parts.iter().skip(1).filter_map(|&ty| name_type(types, ty)).collect();
        let law_heads: Vec<TypeConstructor> = parts.iter().flat_map(|&ty| heads(types, ty, 6)).collect();
        let tuples = parts.iter().flat_map(|&ty| tuple_sizes(types, ty, 6)).unique().collect();
        let (used, mut mentioned) = (calculus.arena.mentioned_operations(law.functions), 0);
        for (index, module) in calculus.effects().iter().enumerate() {
            // A definition of the user's may hide an operation, which a counterexample then could not name.
            let visible =
                module.operations.iter().filter(|it| calculus.scope.constants.get(&it.name) == Some(&it.term));
            for operation in visible {
                let constant =
                    Constant::new(types, operation.term, operation.scheme, 1 << (index % 63), operation.weight);
                if used.contains(&calculus.arena.call(operation.term).head)
                    || constant.provides.is_some_and(|head| law_heads.contains(&head))
                    || law.suspects.contains(&module.name)
                {
                    mentioned |= constant.module;
                }
                constants.push(constant);
            }
        }
        let nodes: Vec<Node> = arena.parts(law.functions).into_iter().map(|part| arena.node(part)).collect();
        let plumbing = [TypeConstructor::FUNCTION, TypeConstructor::COMPUTATION, TypeConstructor::TUPLE];
        let is_about_data = law_heads.iter().any(|head| !plumbing.contains(head) && !is_name(head))
            || nodes
                .iter()
                .any(|node| matches!(node, Node::Binary { .. } | Node::If { .. } | Node::Case { .. } | Node::Int(_)));
        let variable = arena.constants.intern("x");
        arena.constants.sites.push(Site { variable, span: Span::default() });
        let projection = |name: &str| law.declarations.lacks(name).then(|| calculus.scope.constants[name]);
        let mut closed = |text: &str| {
            let parsed = Parser::new(text, &[]).and_then(|parser| parser.whole(Parser::term));
            parsed.and_then(|expr| Lowering::new(arena, &Default::default()).term(&expr)).unwrap_or_default()
        };
        Vocabulary {
            trap: closed(TRAP),
            repeat: closed(REPEAT),
            constants,
            data_types,
            tuples,
            modules: calculus.effects().len().min(63),
            mentioned,
            wanted,
            integers: integers(&nodes),
            strings: strings(arena, &nodes),
            projections: projection("fst").zip(projection("snd")).map(Into::into),
            site: arena.constants.sites.len() as u32 - 1,
            is_lazy: law.meanings().contains(&Meaning::Lazy),
            is_about_data,
            is_computation: law.is_computation,
            scheme: law.scheme,
        }
    }

    pub fn constant(&self, index: u16) -> &Constant {
        &self.constants[usize::from(index)]
    }
}

fn constructors(law: &Law, types: &mut Types) -> Vec<Constant> {
    let (calculus, item) = (&law.calculus, types.generic());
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
    let all = declared.map(|(name, &term)| (term, calculus.signature.values[name])).chain(builtin);
    all.sorted_by_key(|&(term, _)| term)
        .map(|(term, scheme)| Constant::new(types, term, scheme, u64::MAX, None))
        .collect()
}

fn data_types(constructors: &[Constant]) -> Vec<DataType> {
    let heads = constructors.iter().map(|constructor| constructor.makes).unique();
    let of_type =
        |head| (0..constructors.len() as u16).filter(|&index| constructors[usize::from(index)].makes == head).collect();
    // `if` takes a truth value apart, and a projection a tuple.
    let taken_apart = heads.filter(|head| ![TypeConstructor::BOOL, TypeConstructor::TUPLE].contains(head));
    taken_apart.map(|head| DataType { head, constructors: of_type(head) }).collect()
}

fn integers(nodes: &[Node]) -> Vec<i64> {
    let literals = nodes.iter().filter_map(|node| if let Node::Int(number) = *node { Some(number) } else { None });
    let near = |number: i64| [-1, 0, 0, 1, 1, 2].map(|offset| number.saturating_add(offset));
    literals.chain([0]).flat_map(near).sorted().collect()
}

fn strings(arena: &mut Arena, nodes: &[Node]) -> Vec<Term> {
    let mut strings: Vec<Term> = ('a'..='z').map(|letter| arena.text(&letter.to_string())).collect();
    strings.push(arena.text(""));
    strings.extend(nodes.iter().filter(|node| matches!(node, Node::Str(_))).take(1000).map(|&node| arena.add(node)));
    strings
}
