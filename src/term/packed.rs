//! How a node is stored. Nothing outside this folder sees this: it matches on a [`Node`](super::Node).
//!
//! Terms, patterns, contexts and table entries are all binary trees of these nodes, so substitution, renaming and
//! garbage collection are each written once. Bound variables are de Bruijn indices. For example
//!
//! ```text
//! do y <- get r; ret y     is     Do(Op get(Op get, r), Abs(Bind y, Op ret(Op ret, Var 0)))
//! ```

use super::operator::Operator;

/// A term in an [`Arena`](super::Arena). Equal terms have equal handles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Term(pub(super) u32);

impl Term {
    /// No term: a missing child, or the end of a list.
    pub const NIL: Term = Term(0);
    pub const FALSE: Term = Term(1);
    pub const TRUE: Term = Term(2);
    pub const UNIT: Term = Term(3);
    pub const EMPTY_LIST: Term = Term(4);
    pub const CONS: Term = Term(5);
    pub const RET: Term = Term(6);
    pub const WILD: Term = Term(7);
    pub const SLOT: Term = Term(8);
    /// The empty context of a spawned thread, and the outer end of a captured segment.
    pub const EMPTY: Term = Term(9);
    /// The empty context of the program itself, whose first value is the result.
    pub const ROOT: Term = Term(10);
    /// The context in which the result is shown, once every thread has finished.
    pub const REPORT: Term = Term(11);

    pub fn boolean(truth: bool) -> Term {
        if truth { Term::TRUE } else { Term::FALSE }
    }

    /// The handle as a word of a stored state.
    pub fn to_word(self) -> u32 {
        self.0
    }

    pub fn from_word(word: u32) -> Term {
        Term(word)
    }
}

/// What a node is. The tags before `Abs` are leaves, which keep numbers where the others keep children.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Tag {
    Nil,
    /// `data` is the de Bruijn index.
    Var,
    /// `a` and `b` are the two halves.
    Int,
    /// As `Int`, for its bits.
    Float,
    /// `data` is the text.
    Str,
    /// `data` is the definition.
    Global,
    /// The pattern `_`.
    Wild,
    /// A pattern variable; `data` is its spelling.
    Bind,
    /// The hole of a frame.
    Slot,
    /// An empty context.
    Bottom,
    /// The end of a name's list of entries; `data` is the name's sort or site, and its detail is 1 for a site.
    Origin,
    /// An unknown term; `data` is its number, its detail its spelling, and `b` is 1 if it is local.
    Symbol,
    /// A name made by a rule; `data` is its number and its detail its sort.
    Name,
    /// A recursion variable that reads a cell; `data` is its number and its detail its site.
    Cell,
    /// A recursion variable that stands for a computation; as `Cell`.
    Rec,
    /// A recursion variable that stands for a value; as `Cell`.
    Placeholder,
    /// A pattern `a` over a body `b`; `data` counts the variables. As a term it is a function.
    Abs,
    App,
    /// Constructor `data` with `count` arguments: `b` is the last, and `a` the constructor with the others. With none,
    /// `b` may be a stamp.
    Con,
    /// An effect operation or `ret`; as `Con`.
    Op,
    /// Operator `data` on `a` and `b`.
    Binary,
    /// The condition `a`, and a `Link` of the branches.
    If,
    /// `a` bound by the `Abs` `b`.
    Let,
    /// `a` matched against a list of `Abs`.
    Case,
    /// `b` is an `Abs`.
    Fix,
    /// `b` is an `Abs`, and `data` the site.
    Mfix,
    /// The computation `a`, then the `Abs` `b`.
    Do,
    /// The term `b`, which stands for the mention of a source variable at the site `data`.
    At,
    /// Unknown term `data`, under the values `b` of the variables that it may mention.
    Hole,
    /// A pair; a list is an item `a` and the rest `b`.
    Link,
    /// The context `a` around the frame `b`: an `Abs` for `do`, a variable for `Mfix`, or an `Op` with a `Slot`.
    Frame,
    /// The value `b` in table `data`, then the entries `a`.
    Entry,
}

impl Tag {
    #[inline]
    pub fn is_leaf(self) -> bool {
        self < Tag::Abs
    }

    /// Whether a term with this tag is in weak head normal form.
    #[inline]
    pub fn is_value(self) -> bool {
        use Tag::*;
        matches!(self, Int | Float | Str | Slot | Name | Cell | Rec | Abs | Con | Op | Mfix | Do)
    }

    #[inline]
    pub fn is_name(self) -> bool {
        matches!(self, Tag::Name | Tag::Cell | Tag::Rec | Tag::Placeholder)
    }
}

/// The part of a node that identifies it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Shape {
    pub tag: Tag,
    pub count: u8,
    pub data: u32,
    pub a: Term,
    pub b: Term,
}

impl Shape {
    #[inline]
    pub fn new(tag: Tag, data: u32, a: Term, b: Term) -> Shape {
        Shape { tag, count: 0, data, a, b }
    }

    #[inline]
    pub fn leaf(tag: Tag, data: u32) -> Shape {
        Shape::new(tag, data, Term::NIL, Term::NIL)
    }

    /// A leaf with a second number, which `detail` gives back.
    #[inline]
    pub fn detailed_leaf(tag: Tag, data: u32, detail: u32) -> Shape {
        Shape::new(tag, data, Term(detail), Term::NIL)
    }

    #[inline]
    pub fn detail(self) -> u32 {
        debug_assert!(self.tag.is_leaf());
        self.a.0
    }

    #[inline]
    pub fn of_integer(number: i64) -> Shape {
        Shape::new(Tag::Int, 0, Term((number >> 32) as u32), Term(number as u32))
    }

    pub fn of_float(float: f64) -> Shape {
        Shape { tag: Tag::Float, ..Shape::of_integer(float.to_bits() as i64) }
    }

    #[inline]
    pub fn with(self, a: Term, b: Term) -> Shape {
        Shape { a, b, ..self }
    }

    /// The value of an `Int`.
    #[inline]
    pub fn integer(self) -> i64 {
        debug_assert_eq!(self.tag, Tag::Int);
        (u64::from(self.a.0) << 32 | u64::from(self.b.0)) as i64
    }

    /// The value of a `Float`.
    pub fn float(self) -> f64 {
        f64::from_bits(Shape { tag: Tag::Int, ..self }.integer() as u64)
    }

    #[inline]
    pub fn has_operator(self, operator: Operator) -> bool {
        self.tag == Tag::Binary && self.data == operator as u32
    }

    /// The child that was made later; `NIL` for a leaf.
    #[inline]
    pub(super) fn younger_child(self) -> Term {
        if self.tag.is_leaf() { Term::NIL } else { self.a.max(self.b) }
    }

    #[inline]
    pub(super) fn is(self, other: Shape) -> bool {
        self.a == other.a && self.b == other.b && self.data == other.data && self.tag == other.tag
    }

    /// Nodes made one after another mostly differ in a number that counts up: the younger child, a name or an
    /// integer. Adding that last keeps their buckets together in memory.
    #[inline]
    pub(super) fn hash(self) -> usize {
        let (counter, rest, data) = match self.tag {
            Tag::Int => (self.b.0, self.a.0, 0),
            tag if tag.is_leaf() => (self.data, self.a.0, 0),
            _ if self.a > self.b => (self.a.0, self.b.0, self.data << 1),
            _ => (self.b.0, self.a.0, self.data << 1 | 1),
        };
        let label = u64::from(data) << 8 | self.tag as u64;
        let page = u64::from(rest) << 32 | u64::from(counter >> 10);
        let product = u128::from(label ^ 0x243f_6a88_85a3_08d3) * u128::from(page ^ 0x9e37_79b9_7f4a_7c15);
        (((product >> 64) as u64 ^ product as u64) as usize).wrapping_add(counter as usize & 1023)
    }
}

/// A shape with summaries of the whole term below it, so that traversals can skip what they would not change.
#[derive(Clone, Copy, Debug)]
pub(super) struct Packed {
    pub shape: Shape,
    /// One more than the greatest free de Bruijn index.
    pub loose: u32,
    /// One more than the greatest `Rec` or `Placeholder`.
    pub unresolved: u32,
    /// One more than the greatest name of any kind.
    pub names: u32,
    /// The names first occur in increasing order with no gap, provided that all below this number came before.
    pub assumed: u32,
    /// A hash that renaming does not change.
    pub outline: u32,
    /// A term that this one simplifies to, or `NIL`.
    pub reduct: Term,
    /// The first node made with this one as its younger child, or `NIL`. That node is in no hash table.
    pub parent: Term,
    /// The next node in the same hash bucket.
    pub next: Term,
}

impl Packed {
    #[inline]
    pub fn leaf(shape: Shape) -> Packed {
        let successor = |applies: bool| if applies { shape.data + 1 } else { 0 };
        let is_name = shape.tag.is_name();
        Packed {
            shape,
            loose: successor(shape.tag == Tag::Var),
            unresolved: successor(matches!(shape.tag, Tag::Rec | Tag::Placeholder)),
            names: successor(is_name),
            assumed: if is_name { shape.data } else { 0 },
            outline: outline(
                shape.tag,
                if is_name || shape.tag == Tag::Symbol { 0 } else { shape.data },
                shape.a.0,
                shape.b.0,
            ),
            reduct: Term::NIL,
            parent: Term::NIL,
            next: Term::NIL,
        }
    }

    #[inline]
    pub fn branch(shape: Shape, a: &Packed, b: &Packed) -> Packed {
        let bound = if shape.tag == Tag::Abs { shape.data } else { 0 };
        Packed {
            shape,
            loose: a.loose.max(b.loose.saturating_sub(bound)),
            unresolved: a.unresolved.max(b.unresolved),
            names: a.names.max(b.names),
            assumed: if b.assumed > a.names { b.assumed } else { a.assumed },
            outline: outline(shape.tag, shape.data, a.outline, b.outline),
            reduct: Term::NIL,
            parent: Term::NIL,
            next: Term::NIL,
        }
    }
}

#[inline]
fn outline(tag: Tag, data: u32, a: u32, b: u32) -> u32 {
    let mixed = (a.wrapping_mul(0x85eb_ca6b) ^ b).wrapping_add(data << 5 | tag as u32);
    mixed.wrapping_mul(0x9e37_79b1).rotate_left(15)
}
