//! A store of types with unification, generalisation by levels, and undo.
//!
//! A type is an index into a list of nodes. Unification overwrites a variable's node with a link to what it stands for,
//! and logs the old node on a *trail*, from which `restore` undoes it.
//!
//! A variable's *level* says how deep in `let`s it was made. When it is unified with a type, the variables of that type
//! sink to its level, since they can now be seen from as far out. So a `let` may quantify just the variables that are
//! still deeper than itself, without a search of the environment. For example
//!
//! ```text
//! \x. let f = \y. (x, y) in ...     x : a at level 1, y : b at level 2     f : forall b. b -> (a, b)
//! \x. let f = \y. x y in ...        a := b -> c sinks b and c to level 1   f : b -> c, with nothing quantified
//! ```
//!
//! A quantified variable has the level `GENERIC`, and `instantiate` copies only the parts of a type that hold one.

use crate::base::deep;

/// The level of a quantified variable.
const GENERIC: u32 = u32::MAX;
/// Inference gives up beyond this many nodes or visits. Only types that grow exponentially come near.
const MAX_NODES: usize = 8_000_000;
const MAX_WORK: u64 = 100_000_000;
/// The most nodes in one instance of a scheme. It stops types whose depth doubles, which are costly in stack.
const MAX_INSTANCE: usize = 400_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Ty(u32);

impl Ty {
    pub const INT: Ty = Ty(0);
    pub const BOOL: Ty = Ty(1);
    pub const STRING: Ty = Ty(2);
    pub const UNIT: Ty = Ty(3);
}

/// A type constructor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct TypeConstructor(u32);

impl TypeConstructor {
    pub const INT: TypeConstructor = TypeConstructor(0);
    pub const BOOL: TypeConstructor = TypeConstructor(1);
    pub const STRING: TypeConstructor = TypeConstructor(2);
    /// With any number of arguments.
    pub const TUPLE: TypeConstructor = TypeConstructor(3);
    pub const LIST: TypeConstructor = TypeConstructor(4);
    pub const FUNCTION: TypeConstructor = TypeConstructor(5);
    pub const COMPUTATION: TypeConstructor = TypeConstructor(6);
}

/// Which comparisons a type allows. Each class includes the ones before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Class {
    Any,
    Equality,
    Order,
}

#[derive(Clone, Debug)]
pub(crate) struct TypeConstructorInfo {
    pub name: String,
    pub arity: usize,
    /// The most that it allows, given arguments that allow as much.
    pub class: Class,
    /// For a type of run-time names, which are compared by identity: their sort.
    pub sort: Option<u32>,
}

#[derive(Clone, Copy, Debug)]
enum Node {
    Variable {
        level: u32,
        class: Class,
    },
    Link(Ty),
    /// No variable below has a level above `level`.
    Applied {
        tycon: TypeConstructor,
        first: u32,
        count: u32,
        level: u32,
    },
}

/// What a type is, so far.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Form<'a> {
    Variable(Class),
    Applied(TypeConstructor, &'a [Ty]),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mismatch {
    Different,
    Infinite,
    /// This type was needed in this class.
    NotComparable(Ty, Class),
    TooLarge,
}

/// A state of the store to return to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Checkpoint {
    nodes: usize,
    arguments: usize,
    trail: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Types {
    type_constructors: Vec<TypeConstructorInfo>,
    nodes: Vec<Node>,
    arguments: Vec<Ty>,
    trail: Vec<(Ty, Node)>,
    /// The traversal that last visited each node, so that shared parts are visited once, and its copy if it made one.
    visited: Vec<(u64, Ty)>,
    traversal: u64,
    work: u64,
    /// How many generalising bindings enclose the term being inferred.
    pub level: u32,
}

impl Types {
    pub fn new() -> Types {
        let (type_constructors, nodes, arguments, trail, visited) = Default::default();
        let mut types = Types { type_constructors, nodes, arguments, trail, visited, traversal: 0, work: 0, level: 0 };
        for name in ["Int", "Bool", "String", "()"] {
            let tycon = types.declare(name, 0, Class::Order, None);
            types.apply(tycon, &[]);
        }
        for (name, arity, class) in [("[]", 1, Class::Order), ("->", 2, Class::Any), ("M", 1, Class::Any)] {
            types.declare(name, arity, class, None);
        }
        types
    }

    pub fn declare(&mut self, name: &str, arity: usize, class: Class, sort: Option<u32>) -> TypeConstructor {
        self.type_constructors.push(TypeConstructorInfo { name: name.to_owned(), arity, class, sort });
        TypeConstructor(self.type_constructors.len() as u32 - 1)
    }

    pub fn constructor(&self, tycon: TypeConstructor) -> &TypeConstructorInfo {
        &self.type_constructors[tycon.0 as usize]
    }

    pub(super) fn set_class(&mut self, tycon: TypeConstructor, class: Class) {
        self.type_constructors[tycon.0 as usize].class = class;
    }

    fn add(&mut self, node: Node) -> Ty {
        self.nodes.push(node);
        if self.visited.len() < self.nodes.len() {
            self.visited.push((0, Ty::INT));
        }
        Ty(self.nodes.len() as u32 - 1)
    }

    fn set(&mut self, ty: Ty, node: Node) {
        self.trail.push((ty, std::mem::replace(&mut self.nodes[ty.0 as usize], node)));
    }

    pub fn fresh(&mut self) -> Ty {
        self.fresh_in(Class::Any)
    }

    pub fn fresh_in(&mut self, class: Class) -> Ty {
        self.add(Node::Variable { level: self.level + 1, class })
    }

    /// A quantified variable, for a declared type.
    pub fn generic(&mut self) -> Ty {
        self.add(Node::Variable { level: GENERIC, class: Class::Any })
    }

    pub fn apply(&mut self, tycon: TypeConstructor, arguments: &[Ty]) -> Ty {
        let level = arguments.iter().map(|&argument| self.level_of(argument)).max().unwrap_or(0);
        let (first, count) = (self.arguments.len() as u32, arguments.len() as u32);
        self.arguments.extend_from_slice(arguments);
        self.add(Node::Applied { tycon, first, count, level })
    }

    pub fn function(&mut self, parameter: Ty, result: Ty) -> Ty {
        self.apply(TypeConstructor::FUNCTION, &[parameter, result])
    }

    pub fn computation(&mut self, value: Ty) -> Ty {
        self.apply(TypeConstructor::COMPUTATION, &[value])
    }

    /// `(M a -> M a) -> M a`, for a fresh `a`.
    pub fn recursion_operator(&mut self) -> Ty {
        let value = self.fresh();
        let computation = self.computation(value);
        let body = self.function(computation, computation);
        self.function(body, computation)
    }

    /// The representative of `ty`. Two variables are the same if their representatives are.
    pub fn find(&self, mut ty: Ty) -> Ty {
        while let Node::Link(next) = self.nodes[ty.0 as usize] {
            ty = next;
        }
        ty
    }

    fn level_of(&self, ty: Ty) -> u32 {
        match self.nodes[self.find(ty).0 as usize] {
            Node::Variable { level, .. } | Node::Applied { level, .. } => level,
            Node::Link(_) => 0,
        }
    }

    pub fn form(&self, ty: Ty) -> Form<'_> {
        match self.nodes[self.find(ty).0 as usize] {
            Node::Applied { tycon, first, count, .. } => {
                Form::Applied(tycon, &self.arguments[first as usize..][..count as usize])
            }
            Node::Variable { class, .. } => Form::Variable(class),
            Node::Link(_) => Form::Variable(Class::Any),
        }
    }

    /// The type constructor of `ty`; `None` while it is a variable.
    pub fn head(&self, ty: Ty) -> Option<TypeConstructor> {
        if let Form::Applied(tycon, _) = self.form(ty) { Some(tycon) } else { None }
    }

    /// The sort of `ty`, if it is a type of names.
    pub fn sort(&self, ty: Ty) -> Option<u32> {
        self.constructor(self.head(ty)?).sort
    }

    /// The parameters of a curried function type, and its final result.
    pub fn uncurried(&self, mut ty: Ty) -> (Vec<Ty>, Ty) {
        let mut parameters = Vec::new();
        while let Form::Applied(TypeConstructor::FUNCTION, &[parameter, result]) = self.form(ty) {
            parameters.push(parameter);
            ty = result;
        }
        (parameters, ty)
    }

    /// The variables of a small type, from the left.
    pub fn variables(&self, ty: Ty) -> Vec<Ty> {
        let (mut pending, mut seen, mut found) = (vec![ty], rustc_hash::FxHashSet::default(), Vec::new());
        while let Some(ty) = pending.pop().map(|ty| self.find(ty)) {
            match self.form(ty) {
                _ if !seen.insert(ty) => {}
                Form::Variable(_) => found.push(ty),
                Form::Applied(_, arguments) => pending.extend(arguments.iter().rev()),
            }
        }
        found
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { nodes: self.nodes.len(), arguments: self.arguments.len(), trail: self.trail.len() }
    }

    pub fn restore(&mut self, checkpoint: Checkpoint) {
        for (ty, node) in self.trail.drain(checkpoint.trail..).rev() {
            self.nodes[ty.0 as usize] = node;
        }
        self.nodes.truncate(checkpoint.nodes);
        self.arguments.truncate(checkpoint.arguments);
        self.work = 0;
    }

    pub fn is_too_large(&self) -> bool {
        self.nodes.len() > MAX_NODES || self.work > MAX_WORK
    }

    /// Makes two types equal. On failure they may be partly unified; `restore` undoes that.
    pub fn unify(&mut self, left: Ty, right: Ty) -> Result<(), Mismatch> {
        let (left, right) = (self.find(left), self.find(right));
        self.work += 1;
        match (self.nodes[left.0 as usize], self.nodes[right.0 as usize]) {
            _ if left == right => Ok(()),
            _ if self.is_too_large() => Err(Mismatch::TooLarge),
            // The younger variable links to the older, which keeps chains short.
            (Node::Variable { .. }, Node::Variable { level, class }) if right.0 > left.0 => {
                self.bind(right, level, class, left)
            }
            (Node::Variable { level, class }, _) => self.bind(left, level, class, right),
            (_, Node::Variable { level, class }) => self.bind(right, level, class, left),
            (
                Node::Applied { tycon, first, count, .. },
                Node::Applied { tycon: other, first: second, count: length, .. },
            ) if tycon == other && count == length => {
                for index in 0..count {
                    let parts = (self.arguments[(first + index) as usize], self.arguments[(second + index) as usize]);
                    deep(|| self.unify(parts.0, parts.1))?;
                }
                if count > 0 {
                    let (older, younger) = if left.0 < right.0 { (left, right) } else { (right, left) };
                    self.set(younger, Node::Link(older));
                }
                Ok(())
            }
            _ => Err(Mismatch::Different),
        }
    }

    fn bind(&mut self, variable: Ty, level: u32, class: Class, ty: Ty) -> Result<(), Mismatch> {
        self.traversal += 1;
        self.occurs_check(ty, variable, level, Class::Any)?;
        if class != Class::Any {
            self.traversal += 1;
            self.occurs_check(ty, variable, level, class)?;
        }
        self.set(variable, Node::Link(ty));
        Ok(())
    }

    /// The occurs check, which also passes the variable's level and class on to `ty`.
    fn occurs_check(&mut self, ty: Ty, variable: Ty, bound: u32, needed: Class) -> Result<(), Mismatch> {
        let ty = self.find(ty);
        self.work += 1;
        if std::mem::replace(&mut self.visited[ty.0 as usize].0, self.traversal) == self.traversal {
            return Ok(());
        }
        match self.nodes[ty.0 as usize] {
            _ if ty == variable => return Err(Mismatch::Infinite),
            Node::Variable { level, class } if level > bound || class < needed => {
                self.set(ty, Node::Variable { level: level.min(bound), class: class.max(needed) });
            }
            Node::Applied { tycon, .. } if self.constructor(tycon).class < needed => {
                return Err(Mismatch::NotComparable(ty, needed));
            }
            Node::Applied { tycon, .. } if needed != Class::Any && self.constructor(tycon).sort.is_some() => {}
            Node::Applied { tycon, first, count, level } if level >= bound || needed != Class::Any => {
                let mut highest = 0;
                for index in first..first + count {
                    let argument = self.arguments[index as usize];
                    deep(|| self.occurs_check(argument, variable, bound, needed))?;
                    highest = highest.max(self.level_of(argument));
                }
                if highest != level {
                    self.set(ty, Node::Applied { tycon, first, count, level: highest });
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Quantifies the variables that were made under a deeper level than the present one and have not escaped.
    pub fn generalise(&mut self, ty: Ty) {
        let ty = self.find(ty);
        match self.nodes[ty.0 as usize] {
            _ if !(self.level + 2..GENERIC).contains(&self.level_of(ty)) => {}
            Node::Variable { class, .. } => self.set(ty, Node::Variable { level: GENERIC, class }),
            Node::Applied { tycon, first, count, .. } => {
                let mut level = 0;
                for index in first..first + count {
                    let argument = self.arguments[index as usize];
                    deep(|| self.generalise(argument));
                    level = level.max(self.level_of(argument));
                }
                self.set(ty, Node::Applied { tycon, first, count, level });
            }
            Node::Link(_) => {}
        }
    }

    /// Whether `ty` has a quantified variable.
    pub fn is_polymorphic(&self, ty: Ty) -> bool {
        self.level_of(ty) == GENERIC
    }

    /// `scheme` with fresh variables for its quantified ones.
    pub fn instantiate(&mut self, scheme: Ty) -> Ty {
        self.traversal += 1;
        let before = self.nodes.len();
        let instance = self.copy(scheme);
        if self.nodes.len() - before > MAX_INSTANCE {
            self.work += MAX_WORK + 1;
        }
        instance
    }

    fn copy(&mut self, ty: Ty) -> Ty {
        let ty = self.find(ty);
        if !self.is_polymorphic(ty) || self.is_too_large() {
            return ty;
        }
        if let (traversal, copy) = self.visited[ty.0 as usize]
            && traversal == self.traversal
        {
            return copy;
        }
        let copy = match self.form(ty) {
            Form::Variable(class) => self.fresh_in(class),
            Form::Applied(tycon, &[only]) => {
                let only = deep(|| self.copy(only));
                self.apply(tycon, &[only])
            }
            Form::Applied(tycon, &[first, second]) => {
                let parts = deep(|| [self.copy(first), self.copy(second)]);
                self.apply(tycon, &parts)
            }
            Form::Applied(tycon, arguments) => {
                let mut arguments = arguments.to_vec();
                arguments.iter_mut().for_each(|argument| *argument = deep(|| self.copy(*argument)));
                self.apply(tycon, &arguments)
            }
        };
        self.visited[ty.0 as usize] = (self.traversal, copy);
        copy
    }
}
