//! The typed view of a term: what its outermost node is, with every field named.
//!
//! Code that takes a term apart matches on `arena.node(term)`, and code that makes one calls `arena.add(node)`:
//!
//! ```text
//! match arena.node(term) {
//!     Node::Do { action, rest } => (action, arena.add(Node::Frame { outer: context, frame: rest })),   // rule A.1
//!     ...
//! }
//! ```

use super::packed::{Shape, Tag};
use super::{Arena, Operator, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Node {
    /// The end of a list of `Link`s or of `Entry`s.
    Nil,
    /// A bound variable, by its de Bruijn index.
    Var(u32),
    Int(i64),
    /// By its bits. Only front ends make one.
    Float(u64),
    /// By the number of its text.
    Str(u32),
    /// A definition, by its number.
    Global(u32),
    /// The pattern `_`.
    Wild,
    /// A pattern variable, by the number of its spelling.
    Bind(u32),
    /// The hole of a frame, `[.]`.
    Slot,
    /// An empty context.
    Bottom,
    /// A name made by a rule's `fresh`.
    Name {
        number: u32,
        sort: u32,
    },
    Variable(Variable),
    Symbol(Symbol),
    Abs(Abs),
    App {
        function: Term,
        argument: Term,
    },
    /// A constructor, with some or all of its arguments.
    Con(Call),
    /// An effect operation or `ret`, with some or all of its arguments.
    Op(Call),
    Binary {
        operator: Operator,
        left: Term,
        right: Term,
    },
    If {
        condition: Term,
        yes: Term,
        no: Term,
    },
    /// `function` is an `Abs`, here and below.
    Let {
        value: Term,
        function: Term,
    },
    /// `arms` is a list of `Abs`.
    Case {
        subject: Term,
        arms: Term,
    },
    Fix {
        function: Term,
    },
    Mfix {
        site: u32,
        function: Term,
    },
    /// `rest` is an `Abs`.
    Do {
        action: Term,
        rest: Term,
    },
    /// `term`, with a mark that simplification reports as it passes: a place in the source, or a probe in a law.
    At {
        mark: u32,
        term: Term,
    },
    /// A term that is not known yet. `scope` lists the values of the variables that it may mention.
    Hole {
        number: u32,
        scope: Term,
    },
    /// A list.
    Link {
        first: Term,
        rest: Term,
    },
    /// A context: `frame`, which [`Arena::frame`] reads, inside the context `outer`.
    Frame {
        outer: Term,
        frame: Term,
    },
    /// What a table holds for one name, and then what later tables hold.
    Entry {
        table: u32,
        value: Term,
        rest: Term,
    },
    /// The end of a name's entries.
    Origin(Origin),
}

/// A recursion variable, made by rule M.1. It is numbered among the names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Variable {
    pub kind: VariableKind,
    pub number: u32,
    /// The `Mfix` that made it.
    pub site: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum VariableKind {
    /// It stands for a computation, until M.2 replaces it.
    Computation,
    /// It stands for a value, until M.2 replaces it.
    Placeholder,
    /// It reads a cell, and is never replaced.
    Cell,
}

/// In a proof, a term about which nothing is known. Simplification stops at it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Symbol {
    pub number: u32,
    pub spelling: u32,
    /// It may stand for another term each time that what holds it is used.
    pub is_local: bool,
}

/// What made a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Rule { sort: u32 },
    Mfix { site: u32 },
}

/// A pattern over a body. As a term it is a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Abs {
    pub pattern: Term,
    /// How many variables the pattern binds.
    pub variables: u32,
    pub body: Term,
}

/// A head with `count` arguments. Unless that is 0, it is `earlier`, which has one argument fewer, applied to `last`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Call {
    pub head: u32,
    pub count: u8,
    pub earlier: Term,
    pub last: Term,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Frame {
    /// `do x <- [.]; e`, as the function `\x. e`.
    Do(Abs),
    Mfix(Variable),
    /// A module's frame: an operation with a `Slot` for one argument.
    Operation(Call),
}

impl Shape {
    #[inline(always)]
    fn abs(self) -> Abs {
        Abs { pattern: self.a, variables: self.data, body: self.b }
    }

    #[inline(always)]
    fn call(self) -> Call {
        Call { head: self.data, count: self.count, earlier: self.a, last: self.b }
    }

    #[inline(always)]
    fn variable(self) -> Variable {
        let kind = match self.tag {
            Tag::Cell => VariableKind::Cell,
            Tag::Placeholder => VariableKind::Placeholder,
            _ => VariableKind::Computation,
        };
        Variable { kind, number: self.data, site: self.detail() }
    }

    fn of_call(tag: Tag, Call { head, count, earlier, last }: Call) -> Shape {
        Shape { tag, count, data: head, a: earlier, b: last }
    }
}

impl Arena {
    #[inline(always)]
    pub fn node(&self, term: Term) -> Node {
        let shape @ Shape { data, a, b, .. } = self.shape(term);
        match shape.tag {
            Tag::Nil => Node::Nil,
            Tag::Var => Node::Var(data),
            Tag::Int => Node::Int(shape.integer()),
            Tag::Float => Node::Float(shape.float().to_bits()),
            Tag::Str => Node::Str(data),
            Tag::Global => Node::Global(data),
            Tag::Wild => Node::Wild,
            Tag::Bind => Node::Bind(data),
            Tag::Slot => Node::Slot,
            Tag::Bottom => Node::Bottom,
            Tag::Origin if shape.detail() == 0 => Node::Origin(Origin::Rule { sort: data }),
            Tag::Origin => Node::Origin(Origin::Mfix { site: data }),
            Tag::Name => Node::Name { number: data, sort: shape.detail() },
            Tag::Cell | Tag::Rec | Tag::Placeholder => Node::Variable(shape.variable()),
            Tag::Symbol => Node::Symbol(Symbol { number: data, spelling: shape.detail(), is_local: b != Term::NIL }),
            Tag::Abs => Node::Abs(shape.abs()),
            Tag::App => Node::App { function: a, argument: b },
            Tag::Con => Node::Con(shape.call()),
            Tag::Op => Node::Op(shape.call()),
            Tag::Binary => Node::Binary { operator: Operator::numbered(data), left: a, right: b },
            Tag::If => Node::If { condition: a, yes: self.shape(b).a, no: self.shape(b).b },
            Tag::Let => Node::Let { value: a, function: b },
            Tag::Case => Node::Case { subject: a, arms: b },
            Tag::Fix => Node::Fix { function: b },
            Tag::Mfix => Node::Mfix { site: data, function: b },
            Tag::Do => Node::Do { action: a, rest: b },
            Tag::At => Node::At { mark: data, term: b },
            Tag::Hole => Node::Hole { number: data, scope: b },
            Tag::Link => Node::Link { first: a, rest: b },
            Tag::Frame => Node::Frame { outer: a, frame: b },
            Tag::Entry => Node::Entry { table: data, value: b, rest: a },
        }
    }

    /// The term whose outermost node is `node`.
    #[inline(always)]
    pub fn add(&mut self, node: Node) -> Term {
        let shape = match node {
            Node::Nil => return Term::NIL,
            Node::Wild => return Term::WILD,
            Node::Slot => return Term::SLOT,
            Node::Bottom => return Term::EMPTY,
            Node::Int(number) => return self.integer(number),
            Node::App { function, argument } => return self.apply(function, argument),
            Node::Var(index) => Shape::leaf(Tag::Var, index),
            Node::Float(bits) => Shape::of_float(f64::from_bits(bits)),
            Node::Str(text) => Shape::leaf(Tag::Str, text),
            Node::Global(definition) => Shape::leaf(Tag::Global, definition),
            Node::Bind(spelling) => Shape::leaf(Tag::Bind, spelling),
            Node::Origin(Origin::Rule { sort }) => Shape::detailed_leaf(Tag::Origin, sort, 0),
            Node::Origin(Origin::Mfix { site }) => Shape::detailed_leaf(Tag::Origin, site, 1),
            Node::Name { number, sort } => Shape::detailed_leaf(Tag::Name, number, sort),
            Node::Variable(Variable { kind, number, site }) => {
                let tag = match kind {
                    VariableKind::Computation => Tag::Rec,
                    VariableKind::Placeholder => Tag::Placeholder,
                    VariableKind::Cell => Tag::Cell,
                };
                Shape::detailed_leaf(tag, number, site)
            }
            Node::Symbol(Symbol { number, spelling, is_local }) => {
                Shape::new(Tag::Symbol, number, Term(spelling), Term(is_local.into()))
            }
            Node::Abs(Abs { pattern, variables, body }) => Shape::new(Tag::Abs, variables, pattern, body),
            Node::Con(call) => Shape::of_call(Tag::Con, call),
            Node::Op(call) => Shape::of_call(Tag::Op, call),
            Node::Binary { operator, left, right } => Shape::new(Tag::Binary, operator as u32, left, right),
            Node::If { condition, yes, no } => Shape::new(Tag::If, 0, condition, self.pair(Tag::Link, yes, no)),
            Node::Let { value, function } => Shape::new(Tag::Let, 0, value, function),
            Node::Case { subject, arms } => Shape::new(Tag::Case, 0, subject, arms),
            Node::Fix { function } => Shape::new(Tag::Fix, 0, Term::NIL, function),
            Node::Mfix { site, function } => Shape::new(Tag::Mfix, site, Term::NIL, function),
            Node::Do { action, rest } => Shape::new(Tag::Do, 0, action, rest),
            Node::At { mark, term } => Shape::new(Tag::At, mark, Term::NIL, term),
            Node::Hole { number, scope } => Shape::new(Tag::Hole, number, Term::NIL, scope),
            Node::Link { first, rest } => Shape::new(Tag::Link, 0, first, rest),
            Node::Frame { outer, frame } => Shape::new(Tag::Frame, 0, outer, frame),
            Node::Entry { table, value, rest } => Shape::new(Tag::Entry, table, rest, value),
        };
        self.make(shape)
    }

    /// A term that is known to be an `Abs`.
    #[inline]
    pub fn abs(&self, function: Term) -> Abs {
        debug_assert_eq!(self.tag(function), Tag::Abs);
        self.shape(function).abs()
    }

    /// A term that is known to be a `Con` or an `Op`.
    #[inline]
    pub fn call(&self, term: Term) -> Call {
        debug_assert!(matches!(self.tag(term), Tag::Con | Tag::Op));
        self.shape(term).call()
    }

    /// The number of a term that is known to be a `Name` or a `Variable`.
    #[inline]
    pub fn name_number(&self, name: Term) -> u32 {
        debug_assert!(self.tag(name).is_name());
        self.shape(name).data
    }

    #[inline]
    pub fn string(&self, term: Term) -> Option<&str> {
        (self.tag(term) == Tag::Str).then(|| self.constants.text(self.shape(term).data))
    }

    /// Whether `term` is in weak head normal form.
    #[inline]
    pub fn is_value(&self, term: Term) -> bool {
        self.tag(term).is_value()
    }

    /// The `frame` of a [`Node::Frame`].
    #[inline(always)]
    pub fn frame(&self, frame: Term) -> Frame {
        let shape = self.shape(frame);
        match shape.tag {
            Tag::Abs => Frame::Do(shape.abs()),
            Tag::Op => Frame::Operation(shape.call()),
            _ => Frame::Mfix(shape.variable()),
        }
    }

    /// The innermost frame of a context, and the context outside it; `None` if the context is empty.
    #[inline(always)]
    pub fn pop(&self, context: Term) -> Option<(Term, Term)> {
        let shape = self.shape(context);
        (shape.tag == Tag::Frame).then_some((shape.b, shape.a))
    }

    #[inline]
    pub fn push(&mut self, outer: Term, frame: Term) -> Term {
        self.pair(Tag::Frame, outer, frame)
    }

    /// What kind of frame is innermost.
    #[inline(always)]
    pub fn top_frame(&self, context: Term) -> Option<Frame> {
        self.pop(context).map(|(frame, _)| self.frame(frame))
    }

    /// The frames of a context, innermost first.
    pub fn frames(&self, context: Term) -> impl Iterator<Item = Term> {
        std::iter::successors(self.pop(context), |&(_, outer)| self.pop(outer)).map(|(frame, _)| frame)
    }

    /// The two subtrees of a node, for a traversal that treats all nodes alike. One or both may be `NIL`.
    #[inline]
    pub fn children(&self, term: Term) -> Option<[Term; 2]> {
        let shape = self.shape(term);
        (!shape.tag.is_leaf()).then_some([shape.a, shape.b])
    }

    /// The node of `term` over other `children`.
    pub fn with_children(&mut self, term: Term, [a, b]: [Term; 2]) -> Term {
        let shape = self.shape(term);
        debug_assert!(!shape.tag.is_leaf());
        if shape.tag == Tag::App { self.apply(a, b) } else { self.make(shape.with(a, b)) }
    }
}
