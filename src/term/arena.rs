//! Hash-consed storage for terms.
//!
//! Nodes below `floor` are old: they never move and are never freed, so saved states may refer to them. The rest
//! are young, and have a small hash table of their own that stays in the processor's cache. The old ones have a table for
//! each *region* in which their younger child may lie. A search works on recent terms, so it uses few of those at a time.
//!
//! Most nodes are made over a child that has just been made. Such a node cannot exist already, and is found again
//! through that child's `parent`, so it never touches a table. Making `ret (n + 1)` for a new `n` goes
//!
//! ```text
//! n + 1         n has no parent, so this is new: it becomes the parent of n
//! ret (n + 1)   likewise, and it becomes the parent of n + 1
//! n + 1         again: it is the parent of n
//! n + 2         the parent of n is something else, so this is looked up in the young table, and entered there
//! ```

use rustc_hash::FxHashMap;

use super::constants::{Constants, Definition, RET};
use super::packed::Packed;
use super::table::Table;
use super::{Head, Shape, Tag, Term};

/// The integers from 0 below this number have fixed handles, from `FIRST_INTEGER`.
const SMALL_INTEGERS: u32 = 1024;
const FIRST_INTEGER: u32 = Term::REPORT.0 + 1;
pub(super) const YOUNG_BUCKETS: usize = 1024;
/// How many adjacent nodes make a region.
const REGION: u32 = 1 << 13;

#[inline(always)]
pub(super) fn region(shape: Shape) -> usize {
    (shape.younger_child().0 / REGION) as usize
}

#[derive(Clone, Debug)]
pub(crate) struct Arena {
    pub constants: Constants,
    pub(super) nodes: Vec<Packed>,
    pub(super) floor: u32,
    pub(super) young_table: Table,
    /// By region, as far as the last that has an entry.
    pub(super) old_tables: Vec<Table>,
    /// How many entries those have in all.
    pub(super) old_entries: usize,
    /// Old nodes whose reduct has been set, and so may be young.
    pub(super) remembered: Vec<Term>,
    /// The number of nodes at which a collection is due.
    pub(super) collect_at: usize,
    /// One M.2 can multiply the size of a term. It gives up at this many nodes, and its result must not be used.
    pub(super) max_nodes: usize,
    pub(super) forwarding: Vec<u32>,
    pub(super) pending: Vec<Term>,
    /// What a long substitution has done so far, by term and depth.
    pub(super) substituted: FxHashMap<(Term, u32), Term>,
    /// How many nodes the very long substitutions have made in all.
    pub substitution_work: u64,
}

impl Arena {
    pub fn new() -> Arena {
        let mut arena = Arena {
            constants: Constants::builtin(),
            nodes: vec![Packed::leaf(Shape::leaf(Tag::Nil, 0))],
            floor: 1,
            young_table: Table::with_buckets(YOUNG_BUCKETS),
            old_tables: Vec::new(),
            old_entries: 0,
            remembered: Vec::new(),
            collect_at: usize::MAX,
            max_nodes: usize::MAX,
            forwarding: Vec::new(),
            pending: Vec::new(),
            substituted: FxHashMap::default(),
            substitution_work: 0,
        };
        // In the order of the constants of `Term`.
        let constructors = (0..RET).map(|head| (Tag::Con, head));
        let others = [(Tag::Op, RET), (Tag::Wild, 0), (Tag::Slot, 0)];
        for (tag, data) in constructors.chain(others).chain((0..3).map(|bottom| (Tag::Bottom, bottom))) {
            arena.leaf(tag, data);
        }
        for number in 0..SMALL_INTEGERS {
            arena.make(Shape::of_integer(number.into()));
        }
        debug_assert_eq!(arena.nodes.len() as u32, FIRST_INTEGER + SMALL_INTEGERS);
        arena
    }

    #[inline(always)]
    pub(super) fn packed(&self, term: Term) -> &Packed {
        &self.nodes[term.0 as usize]
    }

    #[inline(always)]
    pub(super) fn shape(&self, term: Term) -> Shape {
        self.packed(term).shape
    }

    #[inline(always)]
    pub(super) fn tag(&self, term: Term) -> Tag {
        self.packed(term).shape.tag
    }

    /// One more than the greatest unresolved recursion variable in `term`; 0 if it has none.
    #[inline]
    pub fn unresolved(&self, term: Term) -> u32 {
        self.packed(term).unresolved
    }

    /// A key that orders terms by their content, and looks at names last.
    #[inline]
    pub fn outline(&self, term: Term) -> (u32, u32) {
        let node = self.packed(term);
        (node.outline, node.names)
    }

    /// Lets the nodes take about this much memory.
    pub fn limit_bytes(&mut self, bytes: usize) {
        self.max_nodes = (bytes / (size_of::<Packed>() + 8)).min(u32::MAX as usize / 2);
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        self.nodes.len() > self.max_nodes
    }

    /// How many nodes have been made since the last collection or reset.
    pub fn young_nodes(&self) -> usize {
        self.nodes.len() - self.floor as usize
    }

    pub fn bytes(&self) -> usize {
        // An entry is two words, and has about four buckets.
        let tables = 6 * (self.old_entries + self.young_table.entries().len()) + self.forwarding.capacity();
        self.nodes.len() * size_of::<Packed>() + tables * size_of::<Term>() + self.constants.text_bytes
    }

    #[inline(always)]
    pub(super) fn make(&mut self, shape: Shape) -> Term {
        let child = shape.younger_child();
        debug_assert!(
            (child.0 as usize) < self.nodes.len(),
            "a term was kept across a collection without being a root"
        );
        let parent = self.packed(child).parent;
        if parent == Term::NIL && child.0 >= self.floor {
            let (node, term) =
                (Packed::branch(shape, self.packed(shape.a), self.packed(shape.b)), Term(self.nodes.len() as u32));
            self.nodes[child.0 as usize].parent = term;
            self.nodes.push(node);
            term
        } else if parent != Term::NIL && self.shape(parent).is(shape) {
            parent
        } else {
            self.make_by_table(shape.tag, shape.count, shape.data, shape.a, shape.b)
        }
    }

    /// Takes the shape in parts, so that they are passed in registers.
    fn make_by_table(&mut self, tag: Tag, count: u8, data: u32, a: Term, b: Term) -> Term {
        let shape = Shape { tag, count, data, a, b };
        let hash = shape.hash();
        if let Some(young) = self.young_table.find(&self.nodes, shape, hash) {
            return young;
        }
        // An old node has no young child.
        if shape.younger_child().0 < self.floor
            && let Some(old) = self.old_tables.get(region(shape)).and_then(|table| table.find(&self.nodes, shape, hash))
        {
            return old;
        }
        let node =
            if tag.is_leaf() { Packed::leaf(shape) } else { Packed::branch(shape, self.packed(a), self.packed(b)) };
        let term = Term(self.nodes.len() as u32);
        self.nodes.push(node);
        self.young_table.insert(&mut self.nodes, term, hash);
        term
    }

    /// The furthest that `term` is known to simplify. Work that was paused several times leaves a chain of reducts,
    /// and a loop may leave a circle of them.
    #[inline]
    pub(super) fn latest_reduct(&self, mut term: Term) -> Term {
        let (mut checkpoint, mut links) = (term, 0_u32);
        loop {
            let reduct = self.packed(term).reduct;
            if reduct == Term::NIL || reduct == checkpoint {
                return term;
            }
            (term, links) = (reduct, links + 1);
            checkpoint = if links.is_power_of_two() { term } else { checkpoint };
        }
    }

    /// `term` if it is a value, or with `sharing` the value that it is known to simplify to.
    #[inline]
    pub(super) fn known_value(&self, term: Term, sharing: bool) -> Option<Term> {
        let node = self.packed(term);
        if node.shape.tag.is_value() {
            return Some(term);
        }
        (sharing && self.tag(node.reduct).is_value()).then_some(node.reduct)
    }

    #[inline]
    pub(super) fn set_reduct(&mut self, term: Term, reduct: Term) {
        debug_assert!(!self.tag(term).is_value() || term == reduct, "a value simplifies no further");
        if term != reduct {
            self.nodes[term.0 as usize].reduct = reduct;
            if term.0 < self.floor {
                self.remembered.push(term);
            }
        }
    }

    pub(super) fn leaf(&mut self, tag: Tag, data: u32) -> Term {
        self.make(Shape::leaf(tag, data))
    }

    #[inline]
    pub(super) fn pair(&mut self, tag: Tag, a: Term, b: Term) -> Term {
        self.make(Shape::new(tag, 0, a, b))
    }

    #[inline]
    pub fn integer(&mut self, number: i64) -> Term {
        match u32::try_from(number) {
            Ok(small) if small < SMALL_INTEGERS => Term(FIRST_INTEGER + small),
            _ => self.make(Shape::of_integer(number)),
        }
    }

    /// A string literal.
    pub fn text(&mut self, text: &str) -> Term {
        let number = self.constants.intern(text);
        self.leaf(Tag::Str, number)
    }

    /// A pattern variable.
    pub fn binder(&mut self, spelling: &str) -> Term {
        let number = self.constants.intern(spelling);
        self.leaf(Tag::Bind, number)
    }

    /// A function of one variable, whose spelling is the text numbered `variable`.
    pub fn lambda(&mut self, variable: u32, body: Term) -> Term {
        let pattern = self.leaf(Tag::Bind, variable);
        self.make(Shape::new(Tag::Abs, 1, pattern, body))
    }

    /// `function argument`. A constructor or an operation takes the argument in, and is still a value.
    #[inline]
    pub fn apply(&mut self, function: Term, argument: Term) -> Term {
        let head = self.shape(function);
        if self.lacks_arguments(head) {
            self.make(Shape { count: head.count + 1, ..head.with(function, argument) })
        } else {
            self.pair(Tag::App, function, argument)
        }
    }

    /// Whether `term` is a constructor or an operation with too few arguments.
    #[inline]
    pub fn awaits_argument(&self, term: Term) -> bool {
        self.lacks_arguments(self.shape(term))
    }

    #[inline]
    pub(super) fn lacks_arguments(&self, shape: Shape) -> bool {
        matches!(shape.tag, Tag::Con | Tag::Op) && shape.count < self.constants.head(shape.data).arity
    }

    #[inline]
    pub fn ret(&mut self, value: Term) -> Term {
        self.make(Shape { tag: Tag::Op, count: 1, data: RET, a: Term::RET, b: value })
    }

    pub fn cons(&mut self, head: Term, tail: Term) -> Term {
        let partial = self.apply(Term::CONS, head);
        self.apply(partial, tail)
    }

    /// The head and the tail of `head :: tail`.
    pub fn uncons(&self, term: Term) -> Option<(Term, Term)> {
        let cell = Some(self.shape(term)).filter(|cell| cell.tag == Tag::Con && cell.count == 2)?;
        (cell.data == self.shape(Term::CONS).data).then(|| (self.shape(cell.a).b, cell.b))
    }

    /// A tuple of two to `MAX_ARITY` parts.
    pub fn tuple(&mut self, parts: &[Term]) -> Term {
        let head = self.constants.tuple(parts.len() as u8);
        let constructor = self.leaf(Tag::Con, head);
        parts.iter().fold(constructor, |partial, &part| self.apply(partial, part))
    }

    pub fn declare_constructor(&mut self, head: Head) -> Term {
        self.declare(Tag::Con, head)
    }

    pub fn declare_operation(&mut self, head: Head) -> Term {
        self.declare(Tag::Op, head)
    }

    /// The constructors of a family, with no arguments.
    pub fn constructors(&mut self, family: u32) -> Vec<Term> {
        let heads: Vec<u32> =
            (0..self.constants.heads.len() as u32).filter(|&head| self.constants.head(head).family == family).collect();
        heads.into_iter().map(|head| self.leaf(Tag::Con, head)).collect()
    }

    /// The constructor or the operation of `call`, with no arguments.
    pub fn head_of(&mut self, call: Term) -> Term {
        self.leaf(self.tag(call), self.shape(call).data)
    }

    pub fn apply_all(&mut self, function: Term, arguments: impl IntoIterator<Item = Term>) -> Term {
        arguments.into_iter().fold(function, |call, argument| self.apply(call, argument))
    }

    fn declare(&mut self, tag: Tag, head: Head) -> Term {
        self.constants.heads.push(head);
        self.leaf(tag, self.constants.heads.len() as u32 - 1)
    }

    /// A new definition, whose body is still to be set.
    pub fn define(&mut self, name: &str) -> Term {
        self.constants.definitions.push(Definition { name: name.to_owned(), body: Term::NIL });
        self.leaf(Tag::Global, self.constants.definitions.len() as u32 - 1)
    }

    /// The arguments of a constructor or an operation, last first.
    pub fn arguments_reversed(&self, term: Term) -> impl Iterator<Item = Term> {
        let spine = std::iter::successors(Some(self.shape(term)), |shape| Some(self.shape(shape.a)));
        spine.take_while(|shape| shape.count > 0).map(|shape| shape.b)
    }

    pub fn arguments(&self, term: Term) -> Vec<Term> {
        let mut arguments: Vec<Term> = self.arguments_reversed(term).collect();
        arguments.reverse();
        arguments
    }

    /// A list of `Link`s.
    pub fn list(&mut self, items: impl DoubleEndedIterator<Item = Term>) -> Term {
        items.rfold(Term::NIL, |rest, first| self.pair(Tag::Link, first, rest))
    }

    /// The items of a list of `Link`s.
    pub fn items(&self, list: Term) -> impl Iterator<Item = Term> {
        let links = std::iter::successors(Some(self.shape(list)), |link| Some(self.shape(link.b)));
        links.take_while(|link| link.tag == Tag::Link).map(|link| link.a)
    }

    /// Every distinct node of `roots`, and of the definitions that they use.
    pub fn parts(&self, roots: impl IntoIterator<Item = Term>) -> Vec<Term> {
        let mut seen = vec![false; self.nodes.len()];
        let (mut pending, mut parts) = (Vec::from_iter(roots), Vec::new());
        while let Some(term) = pending.pop() {
            let shape = self.shape(term);
            if std::mem::replace(&mut seen[term.0 as usize], true) {
                continue;
            }
            match shape.tag {
                Tag::Global => pending.push(self.constants.definitions[shape.data as usize].body),
                tag if !tag.is_leaf() => pending.extend([shape.a, shape.b]),
                _ => {}
            }
            parts.push(term);
        }
        parts
    }

    /// The operations among the `parts` of `roots`.
    pub fn mentioned_operations(&self, roots: impl IntoIterator<Item = Term>) -> Vec<u32> {
        self.parts(roots)
            .into_iter()
            .map(|part| self.shape(part))
            .filter(|shape| shape.tag == Tag::Op && shape.count == 0)
            .map(|shape| shape.data)
            .collect()
    }

    /// `fix x. x`
    pub fn endless(&mut self) -> Term {
        let (name, body) = (self.constants.intern("x"), self.leaf(Tag::Var, 0));
        let function = self.lambda(name, body);
        self.pair(Tag::Fix, Term::NIL, function)
    }
}
