//! Haskell's syntax trees. A pattern is an [`Expr`] of a restricted form, since the parser cannot tell the two apart
//! until it meets `<-` or `=`. Trees are shared, so a later pass can build new ones around their parts.

use std::sync::Arc;

use crate::base::{Diagnostic, Ident, Span, deep};

/// The qualifier `Mfix'3.` reaches into the module with that number, whatever is imported. Number 0 is the library's
/// base. Generated code uses it, so that no name of the user's can capture its own.
pub(super) const DIRECT: &str = "Mfix'";

#[derive(Clone, Debug)]
pub(super) struct Expr {
    node: Arc<Node>,
    pub span: Span,
}

#[derive(Debug)]
struct Node(Kind);

#[derive(Debug)]
pub(super) enum Kind {
    /// With its qualifier, if it has one.
    Variable(String),
    /// Also `()`, `(,)`, `[]` and `:`.
    Constructor(String),
    Integer(i64),
    Char(char),
    String(String),
    Wild,
    App(Expr, Vec<Expr>),
    /// Operators and operands in a row, to be grouped once their fixities are known.
    Operators(Vec<Piece>),
    /// A lambda or a `\case`. With no patterns, a multi-way `if`.
    Function(Vec<Clause>),
    Case(Expr, Vec<Clause>),
    If(Expr, Expr, Expr),
    Let(Arc<Bindings>, Expr),
    Do(Vec<Statement>, Expr),
    List(Vec<Expr>),
    Annotated(Expr, Type),
    /// A construction, an update or a pattern.
    Record(Expr, Vec<(Ident, Expr)>),
    As(Ident, Expr),
    Lazy(Expr),
    /// The lazy pattern for the variables that an `mdo` or a `rec` ties.
    Knot(Expr),
    Bang(Expr),
}

#[derive(Clone, Debug)]
pub(super) enum Piece {
    Operand(Expr),
    Operator(Expr),
    Minus(Span),
}

#[derive(Clone, Debug)]
pub(super) struct Clause {
    pub patterns: Vec<Expr>,
    pub body: Body,
}

#[derive(Clone, Debug)]
pub(super) struct Body {
    /// Each result, after its guards.
    pub alternatives: Vec<(Vec<Statement>, Expr)>,
    pub bindings: Option<Arc<Bindings>>,
}

/// A statement, a guard, or a part of a comprehension.
#[derive(Clone, Debug)]
pub(super) enum Statement {
    Bind(Expr, Expr),
    Let(Arc<Bindings>),
    Plain(Expr),
}

#[derive(Clone, Debug)]
pub(super) enum Binding {
    Function(Ident, Vec<Clause>),
    Pattern(Expr, Body),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Bindings {
    pub values: Vec<Binding>,
    pub signatures: Vec<(Ident, Type)>,
    pub fixities: Vec<(String, Fixity)>,
    pub unreadable: Vec<Unreadable>,
}

/// A declaration that could not be parsed. That is an error only if it is needed.
#[derive(Clone, Debug)]
pub(super) struct Unreadable {
    pub fault: Diagnostic,
    /// The function that it seems to be a part of.
    pub function: Option<String>,
    /// If it starts with a keyword: that, and every name in it.
    pub words: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Associativity {
    Left,
    Right,
    Neither,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Fixity(pub Associativity, pub u8);

#[derive(Clone, Debug)]
pub(super) enum Type {
    Variable(Ident),
    /// Also `->`, `[]`, `()` and `(,)`. A class is applied like a type.
    Constructor(Ident),
    App(Arc<Type>, Vec<Type>),
    /// `forall variables. context => type`, either of the first two being empty if it is not written.
    Qualified(Vec<Ident>, Vec<Type>, Arc<Type>),
}

#[derive(Debug)]
pub(super) struct Data {
    pub name: Ident,
    pub parameters: Vec<Ident>,
    pub is_newtype: bool,
    pub constructors: Vec<Constructor>,
    pub deriving: Vec<Type>,
}

#[derive(Debug)]
pub(super) struct Constructor {
    pub name: Ident,
    /// The types that it hides, and what it knows of them.
    pub existentials: Vec<Ident>,
    pub context: Vec<Type>,
    pub fields: Vec<Field>,
    pub is_infix: bool,
}

#[derive(Debug)]
pub(super) struct Field {
    pub label: Option<Ident>,
    pub is_strict: bool,
    pub ty: Type,
}

#[derive(Debug)]
pub(super) struct Synonym {
    pub name: Ident,
    pub parameters: Vec<Ident>,
    pub body: Type,
}

#[derive(Debug)]
pub(super) struct Class {
    pub name: Ident,
    pub parameters: Vec<Ident>,
    pub superclasses: Vec<Type>,
    /// Which parameters determine which, by position.
    pub dependencies: Vec<[Vec<usize>; 2]>,
    /// The methods' signatures, and their defaults.
    pub members: Bindings,
}

#[derive(Debug)]
pub(super) struct Instance {
    pub context: Vec<Type>,
    pub head: Type,
    /// `None` for `deriving instance`.
    pub members: Option<Arc<Bindings>>,
}

/// A name in an import or export list.
#[derive(Clone, Debug)]
pub(super) enum Listed {
    Value(String),
    /// A type or a class, and its constructors, fields or methods. `None` is `(..)`.
    Type(String, Option<Vec<String>>),
    Module(String),
}

#[derive(Clone, Debug)]
pub(super) struct Import {
    pub module: Ident,
    /// The qualifier of its names.
    pub alias: String,
    pub is_qualified: bool,
    pub is_hiding: bool,
    pub list: Option<Vec<Listed>>,
}

#[derive(Debug, Default)]
pub(super) struct Module {
    pub name: Option<String>,
    pub extensions: Vec<Ident>,
    pub exports: Option<Vec<Listed>>,
    pub imports: Vec<Import>,
    pub bindings: Bindings,
    pub data: Vec<Arc<Data>>,
    pub synonyms: Vec<Synonym>,
    pub classes: Vec<Class>,
    pub instances: Vec<Instance>,
    /// The whole text, if that is one expression.
    pub expression: Option<Expr>,
}

impl Drop for Node {
    fn drop(&mut self) {
        deep(|| drop(std::mem::replace(&mut self.0, Kind::Wild)));
    }
}

pub(super) fn ident(text: impl Into<String>, span: Span) -> Ident {
    Ident { text: text.into(), span }
}

/// `Data.List.sort` as `Data.List` and `sort`.
pub(super) fn split_qualifier(name: &str) -> (Option<&str>, &str) {
    let mut start = 0;
    while name[start..].starts_with(char::is_uppercase) {
        let word = name[start..].find(|c: char| !c.is_alphanumeric() && c != '_' && c != '\'');
        match word.map(|length| start + length) {
            Some(end) if name[end..].starts_with('.') && end + 1 < name.len() => start = end + 1,
            _ => break,
        }
    }
    (start.checked_sub(1).map(|end| &name[..end]), &name[start..])
}

pub(super) fn is_constructor(name: &str) -> bool {
    split_qualifier(name).1.starts_with(|c: char| c.is_uppercase() || ":([".contains(c))
}

/// A name as it is written before its arguments: an operator goes in brackets.
pub(crate) fn prefix_form(name: &str) -> String {
    let is_word = split_qualifier(name).1.starts_with(|c: char| c.is_alphabetic() || "_([".contains(c));
    if is_word { name.to_owned() } else { format!("({name})") }
}

/// The constructor of tuples with this many parts.
pub(super) fn tuple_name(parts: usize) -> String {
    format!("({})", ",".repeat(parts.saturating_sub(1)))
}

impl Expr {
    pub fn new(kind: Kind, span: Span) -> Expr {
        Expr { node: Arc::new(Node(kind)), span }
    }

    pub fn kind(&self) -> &Kind {
        &self.node.0
    }

    /// A variable or a constructor.
    pub fn name(name: impl Into<String>, span: Span) -> Expr {
        let name = name.into();
        Expr::new(if is_constructor(&name) { Kind::Constructor(name) } else { Kind::Variable(name) }, span)
    }

    /// A function of the library, applied to `arguments`.
    pub fn library(name: &str, arguments: Vec<Expr>, span: Span) -> Expr {
        Expr::name(format!("{DIRECT}0.{name}"), span).applied(arguments, span)
    }

    pub fn applied(self, arguments: Vec<Expr>, span: Span) -> Expr {
        if arguments.is_empty() { self } else { Expr::new(Kind::App(self, arguments), span) }
    }

    /// One part alone is no tuple.
    pub fn tuple(mut parts: Vec<Expr>, span: Span) -> Expr {
        if parts.len() == 1 { parts.remove(0) } else { Expr::name(tuple_name(parts.len()), span).applied(parts, span) }
    }

    pub fn lambda(patterns: Vec<Expr>, body: Expr, span: Span) -> Expr {
        Expr::new(Kind::Function(vec![Clause::plain(patterns, body)]), span)
    }

    /// The function and all its arguments.
    pub fn spine(&self) -> (&Expr, Vec<&Expr>) {
        let (mut head, mut arguments) = (self, Vec::new());
        while let Kind::App(function, own) = head.kind() {
            arguments.extend(own.iter().rev());
            head = function;
        }
        arguments.reverse();
        (head, arguments)
    }
}

impl Clause {
    pub fn plain(patterns: Vec<Expr>, result: Expr) -> Clause {
        Clause { patterns, body: Body { alternatives: vec![(Vec::new(), result)], bindings: None } }
    }
}

impl Bindings {
    pub fn signature(&self, name: &str) -> Option<&Type> {
        self.signatures.iter().find(|(own, _)| own.text == name).map(|(_, ty)| ty)
    }

    pub fn fixity(&self, name: &str) -> Fixity {
        self.fixities.iter().find(|(own, _)| own == name).map_or(Fixity::USUAL, |(_, fixity)| *fixity)
    }
}

impl Fixity {
    pub const USUAL: Fixity = Fixity(Associativity::Left, 9);
}

impl Type {
    pub fn applied(self, arguments: Vec<Type>) -> Type {
        match self {
            _ if arguments.is_empty() => self,
            Type::App(head, earlier) => Type::App(head, earlier.into_iter().chain(arguments).collect()),
            head => Type::App(head.into(), arguments),
        }
    }

    pub fn spine(&self) -> (&Type, &[Type]) {
        if let Type::App(head, arguments) = self { (head, arguments) } else { (self, &[]) }
    }

    /// The constructor or the class at its head.
    pub fn head(&self) -> Option<&Ident> {
        if let Type::Constructor(name) = self.spine().0 { Some(name) } else { None }
    }

    pub fn span(&self) -> Span {
        match self {
            Type::Variable(name) | Type::Constructor(name) => name.span,
            Type::App(head, _) | Type::Qualified(_, _, head) => head.span(),
        }
    }

    /// Each occurrence of a variable, with the number of arguments that it has there.
    pub fn variables(&self) -> Vec<(&str, usize)> {
        match self.spine() {
            (Type::Qualified(_, context, body), _) => {
                context.iter().chain([&**body]).flat_map(Type::variables).collect()
            }
            (head, arguments) => {
                let own =
                    if let Type::Variable(name) = head { Some((name.text.as_str(), arguments.len())) } else { None };
                own.into_iter().chain(deep(|| arguments.iter().flat_map(Type::variables).collect::<Vec<_>>())).collect()
            }
        }
    }
}

impl Module {
    pub fn has_extension(&self, name: &str) -> bool {
        self.extensions.iter().any(|extension| extension.text == name)
    }
}
