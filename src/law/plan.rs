//! A test as a tree of choices, free of types, so that it can be changed and replayed.

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

use super::vocabulary::Vocabulary;
use crate::term::{Abs, Arena, Node, Operator, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Eliminator {
    /// Application to a further child.
    Apply,
    First,
    Second,
}

/// Up to three eliminators, innermost first.
pub(super) type Path = [Option<Eliminator>; 3];

/// One node of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Choice {
    /// The variable of a binder, under eliminators.
    Variable(u32, Path),
    Lambda,
    Tuple(u8),
    Int(i64),
    Str(i64),
    /// By position in the vocabulary.
    Constant(u16),
    Ret,
    Do,
    Mfix,
    Fix,
    If,
    /// Whether an integer is this one.
    Is(i64),
    Let,
    /// The place of the law. Its children are the terms for the free variables.
    Law,
}

impl Choice {
    /// The child that is under this node's binder.
    pub fn bound_child(self) -> Option<usize> {
        match self {
            Choice::Lambda | Choice::Mfix | Choice::Fix => Some(0),
            Choice::Do | Choice::Let => Some(1),
            _ => None,
        }
    }

    /// The core term of a node other than `Law`. `head` is the variable for `Variable`, or a binder's pattern.
    pub fn assemble(self, arena: &mut Arena, vocabulary: &Vocabulary, head: Term, children: &[Term]) -> Term {
        let function = self.bound_child().map_or(Term::NIL, |child| {
            arena.add(Node::Abs(Abs { pattern: head, variables: 1, body: children[child] }))
        });
        match self {
            Choice::Variable(_, path) => {
                let mut arguments = children.iter();
                path.into_iter().flatten().fold(head, |term, eliminator| match eliminator {
                    Eliminator::Apply => arena.apply(term, arguments.next().copied().unwrap_or_default()),
                    _ => arena.apply(vocabulary.projections[usize::from(eliminator == Eliminator::Second)], term),
                })
            }
            Choice::Tuple(_) => arena.tuple(children),
            Choice::Int(number) => arena.integer(number),
            Choice::Str(number) => arena.text(&char::from(b'a' + number.rem_euclid(26) as u8).to_string()),
            Choice::Constant(index) => children
                .iter()
                .fold(vocabulary.constants[usize::from(index)].term, |call, &child| arena.apply(call, child)),
            Choice::Ret => arena.ret(children[0]),
            Choice::Do => arena.add(Node::Do { action: children[0], rest: function }),
            Choice::Let => arena.add(Node::Let { value: children[0], function }),
            // The site is the first: the tester makes sure that there is one.
            Choice::Mfix => arena.add(Node::Mfix { site: 0, function }),
            Choice::Fix => arena.add(Node::Fix { function }),
            Choice::If => arena.add(Node::If { condition: children[0], yes: children[1], no: children[2] }),
            Choice::Is(number) => {
                let number = arena.integer(number);
                arena.add(Node::Binary { operator: Operator::Equal, left: children[0], right: number })
            }
            Choice::Lambda | Choice::Law => function,
        }
    }
}

/// A choice, with what identifies it across changes to the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Decision {
    pub choice: Choice,
    /// The name by which variables refer to this node's binder.
    pub binder: u32,
    /// In the context, the child that leads to the law.
    pub toward_law: Option<u8>,
}

/// A term whose unknown parts are drawn anew when the test is replayed.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Tree {
    pub decision: Option<Decision>,
    pub children: Vec<Tree>,
}

/// A context, and a term for each free variable.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Plan {
    /// The context is first.
    pub trees: Vec<Tree>,
}

impl Tree {
    pub fn count(&self) -> usize {
        1 + self.children.iter().map(Tree::count).sum::<usize>()
    }

    pub fn each_decision(&mut self, visit: &mut impl FnMut(&mut Decision)) {
        self.decision.iter_mut().for_each(&mut *visit);
        self.children.iter_mut().for_each(|child| child.each_decision(visit));
    }

    /// A node drawn uniformly from some trees, which must not be none.
    pub fn any<'a>(trees: &'a mut [Tree], random: &mut Xoshiro256PlusPlus) -> &'a mut Tree {
        let position = random.random_range(0..trees.iter().map(Tree::count).sum::<usize>() as u32);
        Tree::at(trees, position as usize)
    }

    fn at(trees: &mut [Tree], position: usize) -> &mut Tree {
        match trees[0].count() {
            _ if position == 0 => &mut trees[0],
            count if position < count => Tree::at(&mut trees[0].children, position - 1),
            count => Tree::at(&mut trees[1..], position - count),
        }
    }
}
