//! The types and constructors that have been declared so far.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::lang::ml::ast::TypeDeclaration;
use crate::types::{Class, Form, Ty, TypeConstructor, Types};

#[derive(Clone, Copy)]
pub(super) enum Named<'a> {
    TypeConstructor(TypeConstructor),
    /// A scheme: the tuple of the parameters and then what is abbreviated.
    Alias(Ty),
    /// An abbreviation of the group being declared, which has not been read yet.
    Pending(&'a TypeDeclaration),
    /// An abbreviation that is being read.
    Open,
}

pub(super) struct Signature {
    pub tycon: TypeConstructor,
    /// A scheme: the tuple of the fields and then the result.
    pub scheme: Ty,
}

pub(super) struct Declared<'a> {
    pub named: FxHashMap<&'a str, Named<'a>>,
    /// What was named before the program's own declarations.
    pub library: FxHashMap<&'a str, Named<'a>>,
    /// The type variables of the annotations in the present item.
    pub variables: Variables<'a>,
    /// By their numbers.
    pub constructors: Vec<Signature>,
    pub families: FxHashMap<TypeConstructor, Vec<usize>>,
    /// The types that may consume or store a value of a parameter's type.
    pub invariant: FxHashSet<TypeConstructor>,
    pub char: Ty,
    pub exn: Ty,
    pub exn_tycon: TypeConstructor,
    pub cont: TypeConstructor,
}

pub(super) type Variables<'a> = FxHashMap<&'a str, Ty>;

impl Declared<'_> {
    pub fn new(types: &mut Types) -> Self {
        let [char, exn, cont] =
            [("char", 0), ("exn", 0), ("cont", 1)].map(|(name, arity)| types.declare(name, arity, Class::Any, None));
        let named = [
            ("int", TypeConstructor::INT),
            ("bool", TypeConstructor::BOOL),
            ("string", TypeConstructor::STRING),
            ("unit", TypeConstructor::TUPLE),
            ("list", TypeConstructor::LIST),
            ("char", char),
            ("exn", exn),
            ("cont", cont),
        ];
        Declared {
            named: named.into_iter().map(|(name, tycon)| (name, Named::TypeConstructor(tycon))).collect(),
            library: FxHashMap::default(),
            variables: FxHashMap::default(),
            constructors: Vec::new(),
            families: FxHashMap::default(),
            invariant: FxHashSet::from_iter([cont]),
            char: types.apply(char, &[]),
            exn: types.apply(exn, &[]),
            exn_tycon: exn,
            cont,
        }
    }

    pub fn close_library(&mut self) {
        self.library = self.named.clone();
    }
}

/// The parts of a tuple but the last, and the last.
pub(super) fn split(types: &Types, tuple: Ty) -> (Vec<Ty>, Ty) {
    match types.form(tuple) {
        Form::Applied(_, [earlier @ .., last]) => (earlier.to_vec(), *last),
        _ => (Vec::new(), tuple),
    }
}
