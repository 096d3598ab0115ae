//! What the checker knows so far.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::{Diagnostic, Fault, Refusal, Span, deep};
use crate::lang::haskell::ast::{self, Bindings, Fixity, Type, prefix_form};
use crate::lang::haskell::ir::{Form, Ir, Local, Program};
use crate::lang::haskell::marks::{Mark, Marks, Mention};
use crate::lang::haskell::modules::{Id, MAIN, Modules};
use crate::lang::haskell::unit::Space;
use crate::term::{Arena, Site, Term};
use crate::types::{self, Ty, TypeConstructor, Types};

/// A fault in the module with this number.
#[derive(Debug)]
pub(in crate::lang::haskell) struct Problem(pub usize, pub Diagnostic);

pub(in crate::lang::haskell) type Checked<T> = Result<T, Problem>;

/// What a type variable that is not in scope becomes.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::lang::haskell) enum Fresh {
    Quantified,
    /// A new type that equals no other.
    Rigid,
    /// One to be inferred.
    Flexible,
    Refused,
}

/// The meaning of a variable.
#[derive(Clone, Debug)]
pub(in crate::lang::haskell) struct Entry {
    pub ir: Ir,
    pub scheme: Ty,
    pub fixity: Fixity,
    pub role: Role,
}

/// Whether a failure can be traced to a mention of a variable.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::lang::haskell) enum Role {
    Unmarked,
    Value,
    /// Fed back by an `mdo` or a `rec`.
    Forward,
}

#[derive(Debug)]
pub(in crate::lang::haskell) struct DataType {
    pub id: Id,
    pub syntax: Arc<ast::Data>,
    /// For each constructor, its core term and its scheme.
    pub constructors: Vec<(Term, Ty)>,
}

#[derive(Debug)]
pub(in crate::lang::haskell) struct Class {
    pub id: Id,
    /// Its position among the classes of its module.
    pub index: usize,
    /// The constructor of its dictionaries, whose fields are the superclasses and then the methods.
    pub dictionary: Term,
    /// The class applied to its parameters, qualified by its superclasses.
    pub scheme: Ty,
}

#[derive(Clone, Debug)]
pub(in crate::lang::haskell) enum Methods {
    Written(Arc<Bindings>),
    /// Made from the constructors of a type.
    Derived(Id),
    /// Those of the type that a newtype wraps, whose dictionary is the whole context.
    Wrapped,
}

#[derive(Clone, Debug)]
pub(in crate::lang::haskell) struct Instance {
    pub module: usize,
    pub class: Arc<Class>,
    pub context: Vec<Type>,
    pub head: Type,
    /// The head, qualified by the context.
    pub scheme: Ty,
    pub methods: Methods,
}

/// An instance that is in use.
#[derive(Clone, Debug)]
pub(in crate::lang::haskell) struct Dictionary {
    pub instance: Arc<Instance>,
    pub global: usize,
    /// The dictionaries of its context, and those of its superclasses in terms of them.
    pub superclasses: Option<(Vec<Local>, Vec<Ir>)>,
}

/// A constraint that must hold, whose dictionary goes into `slot`.
#[derive(Clone, Copy, Debug)]
pub(in crate::lang::haskell) struct Wanted {
    pub predicate: Ty,
    pub slot: usize,
    pub givens: Option<usize>,
    pub module: usize,
    pub span: Span,
    /// How many instances it has taken to get here.
    pub depth: usize,
}

/// A constraint that may be assumed, and the position of the one before it.
#[derive(Clone, Debug)]
pub(in crate::lang::haskell) struct Given {
    pub predicate: Ty,
    pub dictionary: Ir,
    pub outer: Option<usize>,
}

/// What is in scope at a point in a module.
#[derive(Clone, Debug, Default)]
pub(in crate::lang::haskell) struct Context {
    pub module: usize,
    pub locals: FxHashMap<String, Vec<Entry>>,
    pub bound: Vec<String>,
    pub type_variables: Vec<(String, Ty)>,
    pub givens: Option<usize>,
    /// The smallest application around this point.
    pub parent: Span,
    /// The patterns here are those of a knot.
    pub is_in_knot: bool,
}

#[derive(Clone, Debug)]
pub(in crate::lang::haskell) struct Checker {
    pub modules: Arc<Modules>,
    pub arena: Arena,
    pub primitives: Arc<FxHashMap<String, Term>>,
    pub program: Program,
    /// `None` if no places are to be marked.
    pub marks: Option<Marks>,
    pub types: Types,
    /// Applies a type to one argument, so that a variable can stand for `Maybe` in `Maybe a`.
    pub application: TypeConstructor,
    /// A type, and then the constraints on it.
    pub qualification: TypeConstructor,
    /// Types and classes. A constructor that has no identity is a rigid variable.
    pub named: FxHashMap<Id, Ty>,
    pub identities: FxHashMap<TypeConstructor, Id>,
    pub data: FxHashMap<Id, Arc<DataType>>,
    pub classes: FxHashMap<Id, Arc<Class>>,
    pub instances: FxHashMap<Id, Arc<[Arc<Instance>]>>,
    pub dictionaries: Vec<Dictionary>,
    /// By the dictionary's constructor and a position in it: the methods in use, and the globals of their defaults.
    pub used_methods: FxHashSet<(Term, usize)>,
    pub defaults: FxHashMap<(Term, usize), usize>,
    /// The top-level values in use; `None` while the type of one is being inferred.
    pub values: FxHashMap<Id, Option<Entry>>,
    /// For each module, the positions of the bindings whose types must be inferred with each one's.
    pub groups: FxHashMap<usize, Arc<[Arc<[usize]>]>>,
    /// Functions with signatures, whose bodies are still to be checked.
    pub unchecked: Vec<(Id, usize)>,
    pub wanted: Vec<Wanted>,
    pub givens: Vec<Given>,
    pub context: Context,
    pub synonym_depth: usize,
}

impl Checker {
    pub fn new(modules: Modules, arena: Arena, primitives: FxHashMap<String, Term>, marks: Option<Marks>) -> Checker {
        let mut types = Types::new();
        let [application, qualification] = ["", "=>"].map(|name| types.declare(name, 2, types::Class::Any, None));
        let (named, identities, data, classes, instances, dictionaries, used_methods, defaults) = Default::default();
        let (program, values, groups, unchecked, wanted, givens, context, synonym_depth) = Default::default();
        let (modules, primitives) = (modules.into(), primitives.into());
        #[rustfmt::skip]
        let checker = Checker {
            modules, arena, primitives, program, marks, types, application, qualification, named, identities, data,
            classes, instances, dictionaries, used_methods, defaults, values, groups, unchecked, wanted, givens, context,
            synonym_depth,
        };
        checker
    }

    pub fn problem(&self, fault: Diagnostic) -> Problem {
        Problem(self.context.module, fault)
    }

    pub fn error<T>(&self, span: Span, message: impl Into<String>) -> Checked<T> {
        Err(self.problem(Fault::Type.at(span, message)))
    }

    pub fn refusal(&self, Problem(module, fault): Problem) -> Refusal {
        self.modules.refusal(module, fault)
    }

    pub fn resolve(&self, space: Space, name: &str, span: Span) -> Checked<Id> {
        if name.starts_with(['(', '[']) || name == ":" || name == "->" {
            return Ok(Id::base(name));
        }
        let locals = self.context.bound.iter().map(String::as_str).filter(|_| space == Space::Value);
        self.modules.resolve(self.context.module, space, name, span, locals).map_err(|fault| self.problem(fault))
    }

    /// Whether `name` means the library's `own` here.
    pub fn is_library_name(&self, name: &str, own: &str) -> bool {
        name.ends_with(own)
            && self.local(name).is_none()
            && self.modules.meanings(self.context.module, Space::Value, name) == [Id::base(own)]
    }

    pub fn local(&self, name: &str) -> Option<&Entry> {
        self.context.locals.get(name)?.last()
    }

    pub fn bind(&mut self, name: &str, entry: Entry) {
        self.context.locals.entry(name.to_owned()).or_default().push(entry);
        self.context.bound.push(name.to_owned());
    }

    /// Runs `check`, and then forgets the variables and the constraints that it brought into scope.
    pub fn scoped<T>(&mut self, check: impl FnOnce(&mut Checker) -> T) -> T {
        let Context { ref bound, ref type_variables, givens, parent, .. } = self.context;
        let (bound, type_variables) = (bound.len(), type_variables.len());
        let result = deep(|| check(self));
        for name in self.context.bound.split_off(bound) {
            self.context.locals.entry(name).or_default().pop();
        }
        self.context.type_variables.truncate(type_variables);
        (self.context.givens, self.context.parent) = (givens, parent);
        result
    }

    /// Runs `check` with only the top level of a module in scope.
    pub fn in_module<T>(&mut self, module: usize, check: impl FnOnce(&mut Checker) -> T) -> T {
        let outer = std::mem::replace(&mut self.context, Context { module, ..Context::default() });
        let result = deep(|| check(self));
        self.context = outer;
        result
    }

    pub fn new_global(&mut self, name: &str) -> usize {
        self.program.global(&mut self.arena, &prefix_form(name))
    }

    /// `ir`, marked as the text at `span` if the user wrote that. `role` is that of a variable.
    pub fn marked(&mut self, ir: Ir, span: Span, role: Option<Role>) -> Ir {
        let is_written = self.context.module == MAIN && span.start < span.end && role != Some(Role::Unmarked);
        let Some(marks) = self.marks.as_mut().filter(|_| is_written) else { return ir };
        let (number, variable) = (self.arena.constants.sites.len() as u32, self.arena.constants.intern(""));
        self.arena.constants.sites.push(Site { variable, span });
        let variable = role.map(|role| Mention { parent: self.context.parent, is_forward: role == Role::Forward });
        marks.0.insert(number, Mark { span, variable });
        Form::Marked(number, ir).into()
    }
}
