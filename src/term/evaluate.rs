//! Simplification under environments, by need. It gives what `simplify.rs` does, or else `None`.
//!
//! `None` leaves the term to the simplifier: a trap, a type error, an unresolved variable, or more work than the fuel
//! allows. So this has no stack of its own and no search for loops, and long pure work still gains by hash-consing.

use super::environment::{Closed, Environment, Heap, Slot, Value};
use super::{Arena, Node, Operator, RET, Shape, Tag, Term, Variable, reflection, scalar};

/// What a simplified computation does next.
pub(crate) enum Computation {
    Do {
        action: Value,
        rest: Value,
    },
    Return(Value),
    /// With all its arguments.
    Operation {
        head: u32,
    },
    /// `Mfix x. ret v`. Nothing can read `x` early, so under every variant it does what `fixed`, `fix x. ret v`, does.
    Knot {
        site: u32,
        fixed: Value,
    },
    Variable(Variable),
}

#[inline(always)]
fn of_term(shape: Shape, term: Term) -> Value {
    if shape.tag == Tag::Int { Value::Int(shape.integer()) } else { Value::closed(term) }
}

/// The node that a simplified value starts with, if it has one.
#[inline(always)]
fn outermost(arena: &Arena, value: Value) -> Option<(Term, Shape, Environment)> {
    let (term, environment) = match value {
        Value::Term(closed) => (closed.term(), Environment::EMPTY),
        Value::Closure(open) => open.parts(),
        Value::Call(call) => {
            let (head, _, count) = call.parts();
            return Some((head, Shape { count, ..arena.shape(head) }, Environment::EMPTY));
        }
        _ => return None,
    };
    Some((term, arena.shape(term), environment))
}

#[inline(always)]
fn arithmetic(operator: Operator, left: Value, right: Value) -> Option<Value> {
    let (left, right) = match (left, right) {
        (Value::Int(left), Value::Int(right)) => (left, right),
        (Value::Name(left), Value::Name(right)) if operator == Operator::Equal => {
            return Some(Value::closed(Term::boolean(left == right)));
        }
        _ => return None,
    };
    match operator.is_comparison() {
        true => Some(Value::closed(Term::boolean(operator.admits(left.cmp(&right))))),
        false => scalar::on_integers(operator, left, right).map(Value::Int),
    }
}

impl Heap {
    /// `term` as an argument. What is cheap is done now, so that a counter stays a number.
    #[inline(always)]
    fn delay(&mut self, arena: &Arena, term: Term, environment: Environment) -> Value {
        let node = arena.packed(term);
        match node.shape.tag {
            Tag::Var => self.share(self.slot_of(environment, node.shape.data)),
            _ if node.loose == 0 => of_term(node.shape, term),
            Tag::Abs | Tag::Do | Tag::Mfix => Value::closure(term, environment),
            Tag::Con | Tag::Op | Tag::Binary if self.fuel > 0 => self.prepare(arena, term, environment),
            _ => Value::delayed(term, environment),
        }
    }

    /// A rule's template, whose free variables are the `slots`.
    #[inline]
    pub fn instance(&mut self, arena: &Arena, template: Term, slots: &[Value]) -> Value {
        if let Shape { tag: Tag::Var, data: index, .. } = arena.shape(template) {
            return slots[index as usize];
        }
        let mentioned = &slots[..arena.packed(template).loose as usize];
        let environment = mentioned.iter().rfold(Environment::EMPTY, |outer, &value| self.bind(value, outer));
        self.delay(arena, template, environment)
    }

    /// A constructor or an operation with one argument.
    #[inline(always)]
    pub fn applied(&mut self, head: Term, argument: Value) -> Value {
        Value::call(head, self.bind(argument, Environment::EMPTY).0, 1)
    }

    fn prepare(&mut self, arena: &Arena, term: Term, environment: Environment) -> Value {
        self.fuel -= 1;
        let mut shape = arena.shape(term);
        if shape.tag == Tag::Binary {
            let (left, right) = (self.delay(arena, shape.a, environment), self.delay(arena, shape.b, environment));
            return arithmetic(Operator::numbered(shape.data), left, right)
                .unwrap_or(Value::delayed(term, environment));
        }
        if shape.count == 1 {
            let argument = self.delay(arena, shape.b, environment);
            return self.applied(shape.a, argument);
        }
        if shape.count == 2 {
            let before = arena.shape(shape.a);
            let (first, second) = (self.delay(arena, before.b, environment), self.delay(arena, shape.b, environment));
            let slot = self.bind(first, Environment::EMPTY).0;
            self.bind(second, Environment::EMPTY);
            return Value::call(before.a, slot, 2);
        }
        let (count, first, mut head) = (shape.count, self.slots.len(), term);
        self.slots.resize(first + usize::from(count), Slot { value: Value::closed(Term::NIL), link: 0 });
        while shape.count > 0 {
            self.slots[first + usize::from(shape.count) - 1].value = self.delay(arena, shape.b, environment);
            (head, shape) = (shape.a, arena.shape(shape.a));
        }
        Value::call(head, first as u32, count)
    }

    #[inline(always)]
    pub fn force(&mut self, arena: &mut Arena, value: Value) -> Option<Value> {
        match value {
            Value::Term(closed) => match arena.shape(closed.term()) {
                shape if shape.tag.is_value() => Some(of_term(shape, closed.term())),
                _ => self.evaluate(arena, closed.term(), Environment::EMPTY),
            },
            Value::Delayed(open) => self.evaluate(arena, open.parts().0, open.parts().1),
            Value::Shared(slot) => self.force_slot(arena, slot as u32),
            _ => Some(value),
        }
    }

    #[inline(always)]
    fn force_slot(&mut self, arena: &mut Arena, slot: u32) -> Option<Value> {
        match self.slots[slot as usize].value {
            value @ (Value::Int(_) | Value::Closure(_) | Value::Call(_) | Value::Name(_)) => Some(value),
            Value::Term(closed) if arena.tag(closed.term()).is_value() => {
                Some(of_term(arena.shape(closed.term()), closed.term()))
            }
            value => self.update(arena, slot, value),
        }
    }

    fn update(&mut self, arena: &mut Arena, slot: u32, value: Value) -> Option<Value> {
        self.fuel = self.fuel.checked_sub(1)?;
        self.force(arena, value).inspect(|&result| self.slots[slot as usize].value = result)
    }

    /// `evaluate`, without a call in the commonest cases.
    #[inline(always)]
    fn operand(&mut self, arena: &mut Arena, term: Term, environment: Environment) -> Option<Value> {
        let shape = arena.shape(term);
        match shape.tag {
            Tag::Var => self.force_slot(arena, self.slot_of(environment, shape.data)),
            Tag::Int => Some(of_term(shape, term)),
            _ => self.evaluate(arena, term, environment),
        }
    }

    fn evaluate(&mut self, arena: &mut Arena, mut term: Term, mut environment: Environment) -> Option<Value> {
        loop {
            self.fuel = self.fuel.checked_sub(1)?;
            let (shape, is_closed) = (arena.shape(term), arena.packed(term).loose == 0);
            if is_closed && let Some(value) = arena.known_value(term, true) {
                return Some(of_term(arena.shape(value), value));
            }
            (term, environment) = match shape.tag {
                Tag::Var => return self.force_slot(arena, self.slot_of(environment, shape.data)),
                Tag::Abs | Tag::Do | Tag::Mfix => return Some(Value::closure(term, environment)),
                Tag::Con | Tag::Op if shape.count == 1 => {
                    let argument = self.delay(arena, shape.b, environment);
                    return Some(self.applied(shape.a, argument));
                }
                Tag::Con | Tag::Op if self.fuel > 0 => return Some(self.prepare(arena, term, environment)),
                Tag::Global => (arena.constants.definitions[shape.data as usize].body, Environment::EMPTY),
                Tag::At => (shape.b, environment),
                Tag::Fix => (arena.shape(shape.b).b, self.bind(Value::delayed(term, environment), environment)),
                Tag::App => {
                    let function = self.partial_application(arena, shape.a, environment)?;
                    let argument = self.delay(arena, shape.b, environment);
                    self.enter(arena, function, argument)?
                }
                Tag::Let => {
                    let value = self.delay(arena, shape.a, environment);
                    self.enter(arena, Value::closure(shape.b, environment), value)?
                }
                Tag::Case => self.choose(arena, shape, environment)?,
                Tag::If => match self.operand(arena, shape.a, environment)? {
                    Value::Term(Closed::TRUE) => (arena.shape(shape.b).a, environment),
                    Value::Term(Closed::FALSE) => (arena.shape(shape.b).b, environment),
                    _ => return None,
                },
                Tag::Binary => match (Operator::numbered(shape.data), self.operand(arena, shape.a, environment)?) {
                    (Operator::Seq, _)
                    | (Operator::And, Value::Term(Closed::TRUE))
                    | (Operator::Or, Value::Term(Closed::FALSE)) => (shape.b, environment),
                    (Operator::And, left @ Value::Term(Closed::FALSE))
                    | (Operator::Or, left @ Value::Term(Closed::TRUE)) => return Some(left),
                    (Operator::FormOf, Value::Int(_)) => return Some(Value::Int(reflection::INTEGER)),
                    (Operator::And | Operator::Or | Operator::Share | Operator::Abort, _) => return None,
                    (operator, left) => {
                        let right = self.operand(arena, shape.b, environment)?;
                        if let Some(result) = arithmetic(operator, left, right) {
                            return Some(result);
                        }
                        let (left, right) = (self.read_back(arena, left), self.read_back(arena, right));
                        (arena.operate(operator, left, right).ok()?, Environment::EMPTY)
                    }
                },
                _ => return None,
            };
        }
    }

    /// The first argument of a call with two is taken here, without the cost of a call of `evaluate`.
    #[inline(always)]
    fn partial_application(&mut self, arena: &mut Arena, term: Term, environment: Environment) -> Option<Value> {
        let shape = arena.shape(term);
        if shape.tag != Tag::App {
            return self.function(arena, term, environment);
        }
        let (function, argument) =
            (self.function(arena, shape.a, environment)?, self.delay(arena, shape.b, environment));
        let (body, inner) = self.enter(arena, function, argument)?;
        if arena.tag(body) == Tag::Abs { Some(Value::closure(body, inner)) } else { self.evaluate(arena, body, inner) }
    }

    /// `operand` for the head of an application, which is most often a definition.
    #[inline(always)]
    fn function(&mut self, arena: &mut Arena, term: Term, environment: Environment) -> Option<Value> {
        let shape = arena.shape(term);
        match shape.tag {
            Tag::Global => self.force(arena, Value::closed(arena.constants.definitions[shape.data as usize].body)),
            _ => self.operand(arena, term, environment),
        }
    }

    /// The body of a simplified function, under its argument.
    #[inline(always)]
    pub fn enter(&mut self, arena: &mut Arena, function: Value, argument: Value) -> Option<(Term, Environment)> {
        let (_, function, mut environment) = outermost(arena, function)?;
        (function.tag == Tag::Abs && self.matches(arena, function.a, argument, &mut environment)?)
            .then_some((function.b, environment))
    }

    /// The body of the first arm of a `case` that matches.
    #[inline(always)]
    fn choose(&mut self, arena: &mut Arena, case: Shape, environment: Environment) -> Option<(Term, Environment)> {
        let mut arms = arena.shape(case.b);
        let subject = match arena.tag(arena.shape(arms.a).a) {
            Tag::Bind | Tag::Wild | Tag::Nil => self.delay(arena, case.a, environment),
            _ => self.operand(arena, case.a, environment)?,
        };
        // The commonest case: the first arm is the subject's constructor, over one variable.
        let (first_arm, pattern) = (arena.shape(arms.a), arena.shape(arena.shape(arms.a).a));
        if let (Tag::Con, 1, Value::Call(call)) = (pattern.tag, pattern.count, subject)
            && let (head, slot, 1) = call.parts()
            && head == pattern.a
            && arena.tag(pattern.b) == Tag::Bind
        {
            return Some((first_arm.b, self.bind(self.share(slot), environment)));
        }
        while arms.tag == Tag::Link {
            let (arm, mut inner) = (arena.shape(arms.a), environment);
            if self.matches(arena, arm.a, subject, &mut inner)? {
                return Some((arm.b, inner));
            }
            arms = arena.shape(arms.b);
        }
        None
    }

    #[inline(always)]
    fn matches(
        &mut self,
        arena: &mut Arena,
        pattern: Term,
        value: Value,
        environment: &mut Environment,
    ) -> Option<bool> {
        match self.matches_at_once(arena, pattern, value, environment) {
            true => Some(true),
            false => self.matches_inside(arena, pattern, value, environment),
        }
    }

    /// Matches a pattern that is a variable or `_`, and says whether it was one.
    #[inline(always)]
    fn matches_at_once(&mut self, arena: &Arena, pattern: Term, value: Value, environment: &mut Environment) -> bool {
        match arena.tag(pattern) {
            Tag::Wild => {}
            Tag::Bind => *environment = self.bind(value, *environment),
            _ => return false,
        }
        true
    }

    /// The last field is matched in the loop, so a list pattern needs no recursion.
    fn matches_inside(
        &mut self,
        arena: &mut Arena,
        mut pattern: Term,
        mut value: Value,
        environment: &mut Environment,
    ) -> Option<bool> {
        self.fuel = self.fuel.checked_sub(1)?;
        loop {
            let (expected, forced) = (arena.shape(pattern), self.force(arena, value)?);
            let found = match forced {
                Value::Int(number) => return (expected.tag == Tag::Int).then(|| expected.integer() == number),
                Value::Term(text) if expected.tag == Tag::Str => {
                    return (arena.tag(text.term()) == Tag::Str).then_some(text.term() == pattern);
                }
                _ => outermost(arena, forced)?.1,
            };
            (expected.tag == Tag::Con && found.tag == Tag::Con).then_some(())?;
            if expected.data != found.data {
                let (wanted, head) = (arena.constants.head(expected.data), arena.constants.head(found.data));
                return (wanted.family == head.family && head.arity == found.count).then_some(false);
            }
            (expected.count == found.count).then_some(())?;
            if expected.count == 0 {
                return Some(true);
            }
            let ((earlier, last), before) = (self.split(arena, forced), arena.shape(expected.a));
            let so_far = match before.count {
                0 => true,
                1 => self.matches(arena, before.b, self.split(arena, earlier).1, environment)?,
                _ => self.matches_fields(arena, before, earlier, environment)?,
            };
            (pattern, value) = (expected.b, last);
            if !so_far || self.matches_at_once(arena, pattern, value, environment) {
                return Some(so_far);
            }
        }
    }

    /// From the left. `call` has as many arguments as the pattern, and at least two.
    #[inline]
    fn matches_fields(
        &mut self,
        arena: &mut Arena,
        pattern: Shape,
        call: Value,
        environment: &mut Environment,
    ) -> Option<bool> {
        let ((earlier, last), before) = (self.split(arena, call), arena.shape(pattern.a));
        let so_far = match before.count {
            1 => self.matches(arena, before.b, self.split(arena, earlier).1, environment),
            _ => self.matches_fields(arena, before, earlier, environment),
        };
        Some(so_far? && self.matches(arena, pattern.b, last, environment)?)
    }

    /// A simplified constructor or operation without its last argument, and that argument.
    #[inline(always)]
    pub fn split(&self, arena: &Arena, call: Value) -> (Value, Value) {
        match call {
            Value::Call(call) => {
                let (head, first, count) = call.parts();
                (Value::call(head, first, count - 1), self.share(first + u32::from(count) - 1))
            }
            Value::Term(call) => (Value::closed(arena.shape(call.term()).a), Value::closed(arena.shape(call.term()).b)),
            _ => (call, call),
        }
    }

    /// The sort of a simplified value, if it is a name.
    #[inline]
    pub fn sort(&self, arena: &Arena, value: Value) -> Option<u32> {
        match value {
            Value::Name(name) => Some(name.sort()),
            Value::Term(name) => {
                Some(arena.shape(name.term())).filter(|shape| shape.tag == Tag::Name).map(Shape::detail)
            }
            _ => None,
        }
    }

    #[inline(always)]
    pub fn computation(&mut self, arena: &mut Arena, simplified: Value) -> Option<Computation> {
        let (term, shape, environment) = outermost(arena, simplified)?;
        Some(match shape.tag {
            Tag::Do => Computation::Do {
                action: Value::delayed(shape.a, environment),
                rest: Value::closure(shape.b, environment),
            },
            Tag::Op if shape.data == RET && shape.count == 1 => Computation::Return(self.split(arena, simplified).1),
            Tag::Op if !arena.lacks_arguments(shape) => Computation::Operation { head: shape.data },
            Tag::Mfix
                if matches!(arena.shape(arena.shape(shape.b).b), Shape { tag: Tag::Op, data: RET, count: 1, .. }) =>
            {
                Computation::Knot {
                    site: shape.data,
                    fixed: Value::delayed(arena.pair(Tag::Fix, Term::NIL, shape.b), environment),
                }
            }
            _ => {
                let Node::Variable(variable) = arena.node(term) else { return None };
                Computation::Variable(variable)
            }
        })
    }
}
