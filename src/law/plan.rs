//! A test as a tree of choices, free of types, so that it can be changed and replayed.
//!
//! ```text
//! \x. do v <- x 1; ?      is      Lambda#1(Do#2(Variable(#1, [Apply])(Int 1), ?))
//! ```
//!
//! A variable names its binder by a number, so a subtree keeps its meaning when it is moved.

use std::ops::Range;

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

use super::vocabulary::Vocabulary;
use crate::term::{Abs, Arena, Node, Operator, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Eliminator {
    /// Application to a further child.
    Apply,
    /// Part `index` of a tuple of `parts`.
    Project { index: u8, parts: u8 },
}

/// Up to four eliminators, innermost first.
pub(super) type Path = [Option<Eliminator>; 4];

/// One node of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Choice {
    /// The variable of a binder, under eliminators.
    Variable(u32, Path),
    Lambda,
    Tuple(u8),
    Int(i64),
    /// By position in the vocabulary, as are the next two.
    Str(u16),
    Constant(u16),
    /// A subject, and an arm for each constructor of its type.
    Case(u16),
    /// `let (_, _) = a in b`, for a tuple of this many parts. It needs the tuple, but none of the parts.
    ForceTuple(u8),
    Binary(Operator),
    Ret,
    Do,
    Mfix,
    Fix,
    If,
    Let,
    Loop,
    Trap,
    /// A count, a body under a binder, and what the variable is in the innermost copy of the body.
    Repeat,
    /// The place of the law. Its children are the terms for the free variables.
    Law,
}

impl Choice {
    /// The variables that this node binds over a child, as offsets from the number of its first.
    pub fn bound_over(self, child: usize, vocabulary: &Vocabulary) -> Range<u32> {
        match (self, child) {
            (Choice::Lambda | Choice::Mfix | Choice::Fix, 0) | (Choice::Do | Choice::Let | Choice::Repeat, 1) => 0..1,
            (Choice::Case(data), 1..) => {
                let constructors = &vocabulary.data_types[usize::from(data)].constructors;
                let fields = |arms: usize| {
                    constructors.iter().take(arms).map(|&it| u32::from(vocabulary.constant(it).arity)).sum()
                };
                fields(child - 1)..fields(child)
            }
            _ => 0..0,
        }
    }

    /// How many variables it binds in all.
    pub fn binders(self, vocabulary: &Vocabulary) -> u32 {
        match self {
            Choice::Case(data) => {
                self.bound_over(vocabulary.data_types[usize::from(data)].constructors.len(), vocabulary).end
            }
            _ => self.bound_over(0, vocabulary).end + self.bound_over(1, vocabulary).end,
        }
    }

    /// The core term of a node other than `Law`. `head` gives the variable of a `Variable`, or the pattern for each
    /// variable that the node binds.
    pub fn assemble(
        self,
        arena: &mut Arena,
        vocabulary: &Vocabulary,
        head: impl Fn(u32) -> Term,
        children: &[Term],
    ) -> Term {
        let over = |arena: &mut Arena, child: usize| {
            arena.add(Node::Abs(Abs { pattern: head(0), variables: 1, body: children[child] }))
        };
        let node = match self {
            Choice::Variable(_, path) => {
                let mut arguments = children.iter();
                return path.into_iter().flatten().fold(head(0), |term, eliminator| match eliminator {
                    Eliminator::Apply => arena.apply(term, arguments.next().copied().unwrap_or_default()),
                    Eliminator::Project { index, parts } => {
                        let function = projection(arena, vocabulary, index, parts);
                        arena.apply(function, term)
                    }
                });
            }
            Choice::Lambda | Choice::Law => return over(arena, 0),
            Choice::Tuple(_) => return arena.tuple(children),
            Choice::Str(index) => return vocabulary.strings[usize::from(index)],
            Choice::Constant(index) => {
                return arena.apply_all(vocabulary.constant(index).term, children.iter().copied());
            }
            Choice::Ret => return arena.ret(children[0]),
            Choice::Loop => return arena.endless(),
            Choice::Trap => return vocabulary.trap,
            Choice::Repeat => {
                let body = over(arena, 1);
                return arena.apply_all(vocabulary.repeat, [children[0], body, children[2]]);
            }
            Choice::Case(data) => {
                let arm = |(&constructor, child): (&u16, usize)| {
                    let fields = self.bound_over(child, vocabulary);
                    let pattern = arena.apply_all(vocabulary.constant(constructor).term, fields.clone().map(&head));
                    arena.add(Node::Abs(Abs { pattern, variables: fields.len() as u32, body: children[child] }))
                };
                let arms: Vec<Term> =
                    vocabulary.data_types[usize::from(data)].constructors.iter().zip(1..).map(arm).collect();
                Node::Case { subject: children[0], arms: arena.list(arms.into_iter()) }
            }
            Choice::ForceTuple(parts) => {
                let pattern = arena.tuple(&vec![Term::WILD; parts.into()]);
                let function = arena.add(Node::Abs(Abs { pattern, variables: 0, body: children[1] }));
                Node::Let { value: children[0], function }
            }
            Choice::Int(number) => Node::Int(number),
            Choice::Binary(operator) => Node::Binary { operator, left: children[0], right: children[1] },
            Choice::Do => Node::Do { action: children[0], rest: over(arena, 1) },
            Choice::Let => Node::Let { value: children[0], function: over(arena, 1) },
            Choice::Mfix => Node::Mfix { site: vocabulary.site, function: over(arena, 0) },
            Choice::Fix => Node::Fix { function: over(arena, 0) },
            Choice::If => Node::If { condition: children[0], yes: children[1], no: children[2] },
        };
        arena.add(node)
    }
}

/// `fst`, `snd`, or a function like `\(_, part, _). part`.
fn projection(arena: &mut Arena, vocabulary: &Vocabulary, index: u8, parts: u8) -> Term {
    if let Some(named) = vocabulary.projections.filter(|_| parts == 2) {
        return named[usize::from(index)];
    }
    let patterns: Vec<Term> =
        (0..parts).map(|part| if part == index { arena.binder("part") } else { Term::WILD }).collect();
    let (pattern, body) = (arena.tuple(&patterns), arena.add(Node::Var(0)));
    arena.add(Node::Abs(Abs { pattern, variables: 1, body }))
}

/// A choice, with what identifies it across changes to the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Decision {
    pub choice: Choice,
    /// The number of the first variable that this node binds.
    pub binder: u32,
    /// In the context, the child that leads to the law.
    pub toward_law: Option<u8>,
}

impl Decision {
    pub fn leads_to_law(self) -> bool {
        self.toward_law.is_some() || self.choice == Choice::Law
    }
}

/// A term whose unknown parts are drawn anew when the test is replayed. An unknown node over a child wraps that.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Tree {
    pub decision: Option<Decision>,
    pub children: Vec<Tree>,
    /// Whether it was a computation when the test last ran.
    pub is_computation: bool,
}

/// A context, and a term for each free variable.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Plan {
    /// The context is first.
    pub trees: Vec<Tree>,
}

impl Plan {
    pub fn each_decision(&mut self, visit: &mut impl FnMut(&mut Decision)) {
        self.trees.iter_mut().for_each(|tree| tree.each_decision(visit));
    }

    /// Its integer literals, from the left.
    pub fn integers(&mut self) -> Vec<i64> {
        let mut integers = Vec::new();
        self.each_decision(&mut |decision| {
            integers.extend(if let Choice::Int(number) = decision.choice { Some(number) } else { None })
        });
        integers
    }

    pub fn set_integer(&mut self, position: usize, value: i64) {
        let mut seen = 0;
        self.each_decision(&mut |decision| {
            if let Choice::Int(number) = &mut decision.choice {
                *number = if seen == position { value } else { *number };
                seen += 1;
            }
        });
    }
}

impl Tree {
    /// A node that binds nothing.
    pub fn of(choice: Choice, children: Vec<Tree>) -> Tree {
        Tree { decision: Some(Decision { choice, binder: 0, toward_law: None }), children, is_computation: false }
    }

    pub fn choice(&self) -> Option<Choice> {
        self.decision.map(|decision| decision.choice)
    }

    pub fn count(&self) -> usize {
        1 + self.children.iter().map(Tree::count).sum::<usize>()
    }

    fn each_decision(&mut self, visit: &mut impl FnMut(&mut Decision)) {
        self.decision.iter_mut().for_each(&mut *visit);
        self.children.iter_mut().for_each(|child| child.each_decision(visit));
    }

    /// A node drawn uniformly from some trees, which must not be none.
    pub fn any<'a>(trees: &'a mut [Tree], random: &mut Xoshiro256PlusPlus) -> &'a mut Tree {
        let position = Tree::any_position(trees, random);
        Tree::at(trees, position)
    }

    /// As `any`, but a computation if one is found in a few tries.
    pub fn any_computation<'a>(trees: &'a mut [Tree], random: &mut Xoshiro256PlusPlus) -> &'a mut Tree {
        let mut position = 0;
        for _ in 0..4 {
            position = Tree::any_position(trees, random);
            if Tree::at(trees, position).is_computation {
                break;
            }
        }
        Tree::at(trees, position)
    }

    fn any_position(trees: &[Tree], random: &mut Xoshiro256PlusPlus) -> usize {
        random.random_range(0..trees.iter().map(Tree::count).sum::<usize>() as u32) as usize
    }

    /// The node at a position, counted in prefix order.
    pub fn at(trees: &mut [Tree], position: usize) -> &mut Tree {
        match trees[0].count() {
            _ if position == 0 => &mut trees[0],
            count if position < count => Tree::at(&mut trees[0].children, position - 1),
            count => Tree::at(&mut trees[1..], position - count),
        }
    }
}
