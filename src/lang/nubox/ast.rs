//! One shared tree for terms, types, supports, patterns and contexts, so that substitution is written once.
//!
//! Every binder counts in one space of de Bruijn indices. Equality ignores spellings and places.

use std::cell::Cell;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::Arc;

use rustc_hash::{FxHashSet, FxHasher};

use crate::base::Span;
use crate::term::Operator;

/// The comments give the parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Form {
    Bound(u32),
    /// Its type. A name of the paper's Σ, which is thus kept in the term, and loses what is no longer mentioned.
    Chosen(u32),
    /// A bound or chosen name, used as a term.
    Name,
    /// `<X -> e, ...> u`: the variable, then each name and its term.
    Closure,
    Int(i64),
    Bool(bool),
    Unit,
    Pair,
    First,
    Second,
    Not,
    Binary(Operator),
    If,
    /// A type, and the body.
    Lambda,
    /// A `Lambda` or `Abstract` that may call itself.
    Fix,
    Apply,
    Let,
    Box,
    LetBox,
    /// A type, and the body.
    Nu,
    Choose,
    /// `Fn p => e`
    Abstract,
    /// A term, and a support.
    Instantiate,
    /// The subject, a boxed pattern with this many variables, and two branches.
    Case(u32),
    /// A pattern variable: its type, its support, and its arguments.
    Wildcard,
    /// A term, and its type.
    Ascribe,

    /// Names and support variables, sorted.
    Support,
    /// A type that was left out.
    Omitted,
    IntType,
    BoolType,
    UnitType,
    Product,
    Arrow,
    NuArrow,
    /// A support, and a type.
    BoxType,
    Forall,

    /// A term with a `Gap` as this part, and the context around it. The empty context is a `Gap`.
    Frame(usize),
    Gap,
    /// Stands for its spelling, in a type that is to be shown.
    Word,
}

impl Form {
    /// How many variables it binds in a part.
    pub fn binds(self, part: usize) -> u32 {
        match (self, part) {
            (Form::Lambda | Form::Nu | Form::Let | Form::LetBox, 1) => 1,
            (Form::Fix | Form::Abstract | Form::Forall, _) => 1,
            (Form::Case(variables), 2) => variables,
            _ => 0,
        }
    }
}

pub(super) type Spelling = Option<Arc<str>>;

/// The chosen names in a term: exactly for the first 64, and by a bound for the rest.
#[derive(Clone, Copy, Default)]
pub(super) struct Mentions {
    low: u64,
    above: u32,
}

impl Mentions {
    pub fn with(self, other: Mentions) -> Mentions {
        Mentions { low: self.low | other.low, above: self.above.max(other.above) }
    }

    /// Numbers are used again, so that a loop that chooses names comes back to the same configuration.
    pub fn unused(self) -> u32 {
        if self.low == u64::MAX { self.above } else { self.low.trailing_ones() }
    }
}

pub(super) struct Node {
    pub form: Form,
    pub parts: Vec<Term>,
    spelling: Spelling,
    pub span: Span,
    hash: u64,
    /// One more than the greatest free index.
    pub free: u32,
    /// Its size as a tree, saturated.
    pub size: u32,
    pub mentions: Mentions,
    /// It has a name or a closure outside every box, so an explicit substitution may change it.
    pub is_exposed: bool,
    pub is_value: bool,
}

#[derive(Clone)]
pub(super) struct Term(Arc<Node>);

/// A count of the nodes that this thread has made and dropped, for the limits.
#[derive(Clone, Copy)]
pub(super) struct NodeCount {
    pub made: u64,
    dropped: u64,
}

thread_local! {
    static NODE_COUNT: Cell<NodeCount> = const { Cell::new(NodeCount { made: 0, dropped: 0 }) };
}

impl NodeCount {
    pub fn now() -> NodeCount {
        NODE_COUNT.get()
    }

    /// About how much more memory nodes take than they did then.
    pub fn bytes_since(self) -> usize {
        let now = NodeCount::now();
        let live = now.made.wrapping_sub(self.made).saturating_sub(now.dropped.wrapping_sub(self.dropped));
        (live as usize).saturating_mul(size_of::<Node>() + 64)
    }
}

impl Term {
    pub fn new(form: Form, parts: impl Into<Vec<Term>>) -> Term {
        Term::written(form, parts.into(), None, Span::default())
    }

    pub fn leaf(form: Form) -> Term {
        Term::new(form, [])
    }

    pub fn spelt(form: Form, spelling: &str, parts: impl Into<Vec<Term>>) -> Term {
        Term::written(form, parts.into(), Some(spelling.into()), Span::default())
    }

    pub fn written(form: Form, mut parts: Vec<Term>, spelling: Spelling, span: Span) -> Term {
        if form == Form::Support {
            parts = members(&parts);
        }
        let mut hasher = FxHasher::default();
        form.hash(&mut hasher);
        let (mut free, mut size, mut mentions) = (0, 1_u32, Mentions::default());
        match form {
            Form::Bound(index) => free = index + 1,
            Form::Chosen(number) => mentions = Mentions { low: 1_u64.unbounded_shl(number), above: number + 1 },
            _ => {}
        }
        for (index, part) in parts.iter().enumerate() {
            hasher.write_u64(part.hash);
            free = free.max(part.free.saturating_sub(form.binds(index)));
            size = size.saturating_add(part.size);
            mentions = mentions.with(part.mentions);
        }
        let is_exposed = matches!(form, Form::Name | Form::Closure)
            || (form != Form::Box && parts.iter().any(|part| part.is_exposed));
        let is_value = match form {
            Form::Int(_) | Form::Bool(_) | Form::Unit | Form::Box => true,
            Form::Lambda | Form::Fix | Form::Nu | Form::Abstract => true,
            Form::Pair => parts.iter().all(|part| part.is_value),
            _ => false,
        };
        let count = NODE_COUNT.get();
        NODE_COUNT.set(NodeCount { made: count.made + 1, ..count });
        let hash = hasher.finish();
        Term(Arc::new(Node { form, parts, spelling, span, hash, free, size, mentions, is_exposed, is_value }))
    }

    pub fn with_parts(&self, parts: Vec<Term>) -> Term {
        Term::written(self.form, parts, self.spelling.clone(), self.span)
    }

    pub fn with_part(&self, index: usize, part: Term) -> Term {
        let mut parts = self.parts.clone();
        parts[index] = part;
        self.with_parts(parts)
    }

    /// How the source spelt the variable or name that it binds or is.
    pub fn spelling(&self) -> &str {
        self.spelling.as_deref().unwrap_or("_")
    }

    pub fn unascribed(&self) -> &Term {
        let mut term = self;
        while term.form == Form::Ascribe {
            term = &term.parts[0];
        }
        term
    }

    pub fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    /// Code that is spliced in twice is shared, so a traversal that did not remember it could be exponential.
    pub fn is_worth_remembering(&self) -> bool {
        self.size > 32 && Arc::strong_count(&self.0) > 1
    }
}

/// The parts of a support, some of which have themselves become supports.
fn members(parts: &[Term]) -> Vec<Term> {
    let spread = |part: &Term| if part.form == Form::Support { part.parts.clone() } else { vec![part.clone()] };
    let mut members: Vec<Term> = parts.iter().flat_map(spread).collect();
    members.sort_by_key(|member| match member.form {
        Form::Chosen(number) => (0, number),
        Form::Bound(index) => (1, u32::MAX - index),
        _ => (2, 0),
    });
    members.dedup_by(|one, other| one.form == other.form && one.form != Form::Word);
    members
}

impl Deref for Term {
    type Target = Node;

    fn deref(&self) -> &Node {
        &self.0
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        if self.hash != other.hash {
            return false;
        }
        let (mut pending, mut seen) = (vec![(self, other)], FxHashSet::default());
        while let Some((one, other)) = pending.pop() {
            if one.hash != other.hash || one.form != other.form || one.parts.len() != other.parts.len() {
                return false;
            }
            let pair = (one.address(), other.address());
            if pair.0 != pair.1 && (!one.is_worth_remembering() || seen.insert(pair)) {
                pending.extend(one.parts.iter().zip(&other.parts));
            }
        }
        true
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.hash);
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        let count = NODE_COUNT.get();
        NODE_COUNT.set(NodeCount { dropped: count.dropped + 1, ..count });
        while let Some(Term(part)) = self.parts.pop() {
            if let Some(mut orphan) = Arc::into_inner(part) {
                self.parts.append(&mut orphan.parts);
            }
        }
    }
}

pub(super) struct Program {
    pub term: Term,
    /// How many of the outermost `let`s are top-level declarations.
    pub declarations: usize,
}

/// Each operator, with its level; a higher one binds tighter.
pub(super) const INFIX: [(&str, u8, Operator); 13] = [
    ("||", 1, Operator::Or),
    ("&&", 2, Operator::And),
    ("=", 3, Operator::Equal),
    ("<>", 3, Operator::Unequal),
    ("<", 3, Operator::Less),
    ("<=", 3, Operator::AtMost),
    (">", 3, Operator::Greater),
    (">=", 3, Operator::AtLeast),
    ("+", 4, Operator::Add),
    ("-", 4, Operator::Subtract),
    ("*", 5, Operator::Multiply),
    ("/", 5, Operator::Divide),
    ("%", 5, Operator::Remainder),
];

pub(super) const PREFIX: [(&str, Form); 5] =
    [("box", Form::Box), ("choose", Form::Choose), ("fst", Form::First), ("snd", Form::Second), ("not", Form::Not)];
