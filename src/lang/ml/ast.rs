//! The syntax tree of ML. An infix operator is the application of a variable, except `::`.
//!
//! The parser leaves the numbers in it at 0, and `resolve` fills them in. They index the [`Tables`](super::tables::Tables).

use super::format::Format;
use crate::base::{Diagnostic, Fault, Ident, Span, deep};

#[derive(Debug)]
pub(crate) struct File {
    pub items: Vec<Item>,
    /// It has a handler, or names an exception that would otherwise be a trap.
    pub observes_traps: bool,
    /// Some `let name x` was read as Leroy's binding, though OCaml would read a function called `name`.
    pub has_let_name: bool,
    /// Every `let rec` and `module rec`.
    pub recursions: Vec<Span>,
}

/// A name where it is bound or used, perhaps after modules, as in `A.B.x`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Name {
    pub modules: Vec<Ident>,
    pub text: String,
    pub span: Span,
    /// Different for each occurrence, even of one text in two applications of a functor.
    pub site: usize,
    /// What it may mean, the latest first. Only a constructor or a label can have several, and a refused name has none.
    pub targets: Vec<usize>,
    /// The variable of the outermost module that it is found in.
    pub root: Option<usize>,
    pub refusal: Option<Box<Diagnostic>>,
}

impl Name {
    pub fn new(text: &str, span: Span) -> Name {
        Name { text: text.to_owned(), span, ..Name::default() }
    }

    pub fn id(&self) -> usize {
        self.targets[0]
    }

    /// Whether it may be valid OCaml that mfix lacks.
    pub fn is_unsupported(&self) -> bool {
        self.refusal.as_ref().is_some_and(|reason| reason.fault != Fault::Type)
    }

    /// As it is written.
    pub fn whole(&self) -> String {
        self.modules.iter().map(|module| format!("{}.", module.text)).chain([self.text.clone()]).collect()
    }
}

/// A part of a structure or of a signature.
#[derive(Clone, Debug)]
pub(crate) enum Item {
    Let(Definition),
    Expr(Expr),
    /// Types that may mention each other, unless they are `nonrec`. Each name gets the number of its type.
    Types {
        declarations: Vec<TypeDeclaration>,
        is_recursive: bool,
    },
    /// With the exception that it is another name for. Its own name gets the number of its constructor.
    Exception(Constructor, Option<Name>),
    /// `val`, or in the library `external`, with the definition or the operator of the metalanguage that it is.
    Value(Name, Type, Option<String>),
    Module(Name, Module),
    RecursiveModules(RecursiveModules),
    ModuleType(Name, Signature),
    Open(Module),
    Include(Module),
    /// `resolve` adds this: the variable of a signature gets the value of another, whose type may need a check.
    Implement {
        view: usize,
        actual: usize,
        check: Option<Span>,
    },
    /// And this: a type of a signature must be the same as another.
    SameType {
        view: usize,
        actual: usize,
        span: Span,
    },
}

/// `let ... and ...`, without its body.
#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub flavour: Flavour,
    pub is_recursive: bool,
    pub is_library: bool,
    /// It is also an item of a structure, and not local to an expression.
    pub is_member_of_library: bool,
    /// In a recursive definition each pattern is a variable.
    pub bindings: Vec<Binding>,
    /// From `let` to the end of the last right-hand side.
    pub span: Span,
}

impl Definition {
    pub fn variables(&self) -> impl Iterator<Item = &Name> {
        self.bindings.iter().flat_map(|binding| binding.pattern.variables())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flavour {
    Plain,
    /// `let name`: generalised, and run at each use.
    Name,
    /// `let val`: run once, and not generalised.
    Val,
}

#[derive(Clone, Debug)]
pub(crate) struct Binding {
    pub pattern: Pattern,
    /// With the parameters as functions.
    pub value: Expr,
}

impl Binding {
    pub fn is_function(&self) -> bool {
        matches!(self.value.bare().kind, Kind::Function(_))
    }
}

/// Each character of a string stands for a byte.
#[derive(Clone, Debug)]
pub(crate) enum Literal {
    Int(i64),
    /// With the name of its type, such as `int64`.
    Boxed(i64, &'static str),
    Float(f64),
    Str(String),
    Char(char),
    Bool(bool),
}

#[derive(Debug)]
pub(crate) struct Expr {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    Literal(Literal),
    Var(Box<Name>),
    Construct(Box<Name>, Option<Box<Expr>>),
    /// With no parts, `()`.
    Tuple(Vec<Expr>),
    List(Vec<Expr>),
    Cons(Box<Expr>, Box<Expr>),
    /// With its site.
    Array(Vec<Expr>, usize),
    Lazy(Box<Expr>),
    /// The record before `with`, if any, and the fields.
    Record(Option<Box<Expr>>, Vec<(Name, Expr)>),
    Field(Box<Expr>, Box<Name>),
    SetField(Box<Expr>, Box<Name>, Box<Expr>),
    Apply(Box<Expr>, Vec<Expr>),
    Function(Vec<Arm>),
    /// A definition, an exception, a module or an `open`, and where it holds.
    Let(Box<Item>, Box<Expr>),
    If(Box<Expr>, Box<Expr>, Option<Box<Expr>>),
    /// `resolve` makes these two of the library's operators, and `Format` of `printf` and its like.
    And(Box<Expr>, Box<Expr>),
    Or(Box<Expr>, Box<Expr>),
    Format(Format),
    /// The subject, the arms for its value, and those for its exceptions. A `try` has none for its value.
    Match(Box<Expr>, Vec<Arm>, Vec<Arm>),
    Sequence(Box<Expr>, Box<Expr>),
    While(Box<Expr>, Box<Expr>),
    For {
        counter: Box<Pattern>,
        first: Box<Expr>,
        last: Box<Expr>,
        is_upward: bool,
        body: Box<Expr>,
    },
    Assert(Box<Expr>),
    Annotated(Box<Expr>, Box<Type>),
    /// `fun (type a) -> e`
    WithType(Box<Name>, Box<Expr>),
    /// `(module M)`, which `safety` can judge, though no run can use its value.
    Pack(Box<Module>, Box<Diagnostic>),
    /// What mfix lacks. A run is refused when it gets here; or if that could have no effect, when it uses the value.
    Refused {
        reason: Box<Diagnostic>,
        is_inert: bool,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct Arm {
    pub pattern: Pattern,
    pub guard: Option<Expr>,
    pub body: Expr,
}

#[derive(Debug)]
pub(crate) struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum PatternKind {
    Wild,
    Var(Box<Name>),
    Literal(Literal),
    Range(char, char),
    Construct(Box<Name>, Option<Box<Pattern>>),
    Tuple(Vec<Pattern>),
    List(Vec<Pattern>),
    Cons(Box<Pattern>, Box<Pattern>),
    Array(Vec<Pattern>),
    Lazy(Box<Pattern>),
    Record(Vec<(Name, Pattern)>),
    Or(Vec<Pattern>),
    As(Box<Pattern>, Box<Name>),
    Annotated(Box<Pattern>, Box<Type>),
    /// With the part that binds variables. `resolve` refuses the expression that it is in.
    Refused(Box<Diagnostic>, Box<Pattern>),
}

impl Pattern {
    /// The patterns directly inside it.
    pub fn parts(&self) -> Vec<&Pattern> {
        use PatternKind::*;
        match &self.kind {
            Wild | Var(_) | Literal(_) | Range(..) => Vec::new(),
            Construct(_, argument) => argument.as_deref().into_iter().collect(),
            Tuple(parts) | List(parts) | Array(parts) | Or(parts) => parts.iter().collect(),
            Cons(head, tail) => vec![head, tail],
            Record(fields) => fields.iter().map(|(_, field)| field).collect(),
            Lazy(inner) | As(inner, _) | Annotated(inner, _) | Refused(_, inner) => vec![inner],
        }
    }

    /// The variables that it binds, from the left. Every side of an or-pattern binds the same ones.
    pub fn variables(&self) -> Vec<&Name> {
        let (mut pending, mut found) = (vec![self], Vec::new());
        while let Some(pattern) = pending.pop() {
            if let PatternKind::Var(name) | PatternKind::As(_, name) = &pattern.kind {
                found.push(&**name);
            }
            let count = if let PatternKind::Or(_) = pattern.kind { 1 } else { usize::MAX };
            pending.extend(pattern.parts().into_iter().take(count).rev());
        }
        found
    }

    /// The pattern inside any annotations.
    pub fn bare(&self) -> &Pattern {
        let mut pattern = self;
        while let PatternKind::Annotated(inner, _) = &pattern.kind {
            pattern = inner;
        }
        pattern
    }
}

impl Expr {
    /// The expression inside any annotations.
    pub fn bare(&self) -> &Expr {
        let mut expr = self;
        while let Kind::Annotated(inner, _) | Kind::WithType(_, inner) = &expr.kind {
            expr = inner;
        }
        expr
    }

    /// Whether it is a constant, a variable, a function, or data made of those. With `is_closed`, only constants count.
    pub fn is_inert(&self, is_closed: bool) -> bool {
        let all = |parts: &[Expr]| parts.iter().all(|part| part.is_inert(is_closed));
        deep(|| match &self.bare().kind {
            Kind::Literal(_) => true,
            Kind::Var(_) | Kind::Function(_) | Kind::Refused { is_inert: true, .. } => !is_closed,
            Kind::Construct(_, argument) => argument.iter().all(|argument| argument.is_inert(is_closed)),
            Kind::Tuple(parts) | Kind::List(parts) => all(parts),
            Kind::Cons(head, tail) => head.is_inert(is_closed) && tail.is_inert(is_closed),
            _ => false,
        })
    }
}

#[derive(Debug)]
pub(crate) struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum TypeKind {
    Wild,
    /// One that mfix lacks. No run can use a value of it, so it may be taken for any type.
    Unknown,
    Var(String),
    Named(Box<Name>, Vec<Type>),
    Function(Box<Type>, Box<Type>),
    Tuple(Vec<Type>),
    /// `'a 'b. t`
    Poly(Vec<String>, Box<Type>),
}

impl Type {
    pub fn parts_mut(&mut self) -> Vec<&mut Type> {
        match &mut self.kind {
            TypeKind::Wild | TypeKind::Unknown | TypeKind::Var(_) => Vec::new(),
            TypeKind::Named(_, parts) | TypeKind::Tuple(parts) => parts.iter_mut().collect(),
            TypeKind::Function(from, to) => vec![from, to],
            TypeKind::Poly(_, inner) => vec![inner],
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct TypeDeclaration {
    pub name: Name,
    pub parameters: Vec<Parameter>,
    /// What it is equal to.
    pub alias: Option<Type>,
    /// A record has one, whose fields have labels.
    pub constructors: Vec<Constructor>,
}

#[derive(Clone, Debug)]
pub(crate) struct Parameter {
    pub name: String,
    /// Whether it is marked `+`, which counts if the type is abstract.
    pub is_covariant: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Constructor {
    /// For a record, the name of its type.
    pub name: Name,
    pub fields: Vec<Field>,
    pub is_unboxed: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Field {
    pub label: Option<Ident>,
    pub is_mutable: bool,
    pub ty: Type,
}

#[derive(Clone, Debug)]
pub(crate) struct Module {
    pub kind: Box<ModuleKind>,
    pub span: Span,
    /// What `resolve` adds: what matches a signature, and for an application a copy of the functor's body.
    pub implied: Vec<Item>,
}

impl Module {
    pub fn new(kind: ModuleKind, span: Span) -> Module {
        Module { kind: kind.into(), span, implied: Vec::new() }
    }

    /// The modules that run before its `implied` items.
    pub fn parts(&self) -> Vec<&Module> {
        match &*self.kind {
            ModuleKind::Apply(function, argument) => [function].into_iter().chain(argument).collect(),
            ModuleKind::Constraint { inner, .. } => vec![inner],
            _ => Vec::new(),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum ModuleKind {
    Path(Name),
    Structure(Vec<Item>),
    /// A generative one has no parameter.
    Functor(Option<(Name, Signature)>, Module),
    Apply(Module, Option<Module>),
    /// `copies` if the signature has other values than the module, so that OCaml makes a new block for it.
    Constraint {
        inner: Module,
        signature: Signature,
        copies: bool,
    },
    /// In a signature, any module that matches this one.
    Specified(Signature),
    /// `(val e)`, which is refused like `Kind::Pack`.
    Unpack(Expr, Diagnostic),
}

#[derive(Clone, Debug)]
pub(crate) enum Signature {
    Path(Name),
    Items(Vec<Item>),
    With(Box<Signature>, Vec<Constraint>),
    /// That of a functor, or `module type of`. Any module is taken to match it, and keeps its own.
    Unchecked(Span),
}

/// After `with`. If it is a substitution, the name leaves the signature.
#[derive(Clone, Debug)]
pub(crate) enum Constraint {
    Type { declaration: TypeDeclaration, is_substitution: bool },
    Module(Name, Name),
}

#[derive(Clone, Debug)]
pub(crate) struct RecursiveModules {
    pub bindings: Vec<RecursiveModule>,
    pub span: Span,
    /// What `resolve` adds before the bodies and after them.
    pub before: Vec<Item>,
    pub after: Vec<Item>,
    /// The order in which the bodies run.
    pub order: Vec<usize>,
    /// Some modules without stubs that need each other.
    pub cycle: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct RecursiveModule {
    pub name: Name,
    pub signature: Signature,
    pub body: Module,
    /// The variables by which the bodies know its values.
    pub values: Vec<(usize, Option<Stub>)>,
    /// A part of its signature for which OCaml has no stub, in words.
    pub obstacle: Option<(String, Span)>,
}

/// What stands for a value of a recursive module until that is defined.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Stub {
    Function,
    Lazy,
}

/// A tree may be too deep for the stack.
macro_rules! deep_tree {
    ($($tree:ident $leaf:expr),*) => {$(
        impl Clone for $tree {
            fn clone(&self) -> $tree {
                $tree { kind: deep(|| self.kind.clone()), span: self.span }
            }
        }

        impl Drop for $tree {
            fn drop(&mut self) {
                deep(|| drop(std::mem::replace(&mut self.kind, $leaf)));
            }
        }
    )*};
}

deep_tree!(Expr Kind::Tuple(Vec::new()), Pattern PatternKind::Wild, Type TypeKind::Wild);
