//! Clauses, guards and patterns as core terms.
//!
//! The core's `case` matches constructors from the left, as Haskell does, but has no guards. So what is to happen if a
//! clause fails is put at each point where it can fail, after a `let` if there are several.
//!
//! ```text
//! f (Just n) | n > 0 = a            let next = b in
//! f _                = b            case x of { Just n -> if n > 0 then a else next | _ -> next }
//! ```

use itertools::Itertools;

use super::ir::{Condition, Form, Guarded, Ir, Local, Pattern};
use super::translate::{Place, Translator};
use crate::base::deep;
use crate::term::{Abs, Node, Operator, Term};

/// What happens on a failure.
#[derive(Clone, Copy)]
enum Next<'a, 'b> {
    Result(&'a Ir),
    /// The core variable at this level.
    Variable(u32),
    Alternatives(&'a [Guarded], &'b Next<'a, 'b>),
}

#[derive(Clone, Copy)]
enum Subject<'a> {
    Variable(u32),
    /// It may be translated only once.
    Term(&'a Ir),
}

/// Makes the term for a success, in the scope of the variables bound on the way.
type Then<'a, 'b> = &'b dyn Fn(&mut Translator<'a>) -> Term;

/// At most how many times the term for a failure is needed.
fn failures(guarded: &Guarded) -> usize {
    let of_condition = |condition: &Condition| match condition {
        Condition::Match(_, pattern)
            if pattern
                .parts(true)
                .iter()
                .all(|part| matches!(part, Pattern::Wild | Pattern::Bind(_) | Pattern::Constructor { .. })) =>
        {
            pattern.tests().min(1)
        }
        Condition::Match(_, pattern) => pattern.tests(),
        Condition::Recursive(_) => 0,
    };
    match guarded {
        Guarded::Result(_) => 0,
        Guarded::When(conditions, inner) => conditions.iter().map(of_condition).sum::<usize>() + failures(inner),
        Guarded::Alternatives(alternatives) => alternatives.last().map_or(1, failures),
    }
}

impl<'a> Translator<'a> {
    pub fn guarded_or(&mut self, guarded: &'a Guarded, failure: &'a Ir) -> Term {
        self.guarded(guarded, Next::Result(failure))
    }

    fn guarded(&mut self, guarded: &'a Guarded, next: Next<'a, '_>) -> Term {
        self.scoped(|inner| match guarded {
            Guarded::Result(result) => inner.term(result, Place::Needed),
            Guarded::When(conditions, body) => inner.conditions(conditions, next, &|inner| inner.guarded(body, next)),
            Guarded::Alternatives(alternatives) => inner.fail(Next::Alternatives(alternatives, &next)),
        })
    }

    fn fail(&mut self, next: Next<'a, '_>) -> Term {
        match next {
            Next::Result(result) => self.term(result, Place::Needed),
            Next::Variable(level) => self.variable(level),
            Next::Alternatives([], outer) => self.fail(*outer),
            Next::Alternatives([first, rest @ ..], outer) if rest.is_empty() || failures(first) <= 1 => {
                self.guarded(first, Next::Alternatives(rest, outer))
            }
            Next::Alternatives([first, rest @ ..], outer) => {
                let value = deep(|| self.fail(Next::Alternatives(rest, outer)));
                let function = self.lambda("next", |inner, level| inner.guarded(first, Next::Variable(level)));
                self.arena.add(Node::Let { value, function })
            }
        }
    }

    fn conditions(&mut self, conditions: &'a [Condition], next: Next<'a, '_>, then: Then<'a, '_>) -> Term {
        let Some((first, rest)) = conditions.split_first() else { return then(self) };
        let then = &|inner: &mut Self| inner.conditions(rest, next, then);
        match first {
            Condition::Recursive(bindings) => self.recursive(bindings, then),
            Condition::Match(subject, pattern) => {
                let subject = if let Form::Local(local) = *subject.form() {
                    Subject::Variable(self.level(local))
                } else {
                    Subject::Term(subject)
                };
                self.matching(subject, pattern, next, then)
            }
        }
    }

    fn bind(&mut self, local: Local, value: Term, then: Then<'a, '_>) -> Term {
        let function = self.lambda_of(local, then);
        self.arena.add(Node::Let { value, function })
    }

    /// One binding is a `fix`. Several are the items of a list that is one.
    fn recursive(&mut self, bindings: &'a [(Local, Ir)], then: Then<'a, '_>) -> Term {
        if let [(local, value)] = bindings {
            let function = self.lambda_of(*local, |inner| inner.term(value, Place::Needed));
            let fix = self.arena.add(Node::Fix { function });
            return self.bind(*local, fix, then);
        }
        let values = &|inner: &mut Self| {
            let values = bindings.iter().map(|(_, value)| inner.term(value, Place::Needed)).collect_vec();
            values.into_iter().rfold(Term::EMPTY_LIST, |rest, value| inner.arena.cons(value, rest))
        };
        let function = self.lambda("group", |inner, level| inner.items(level, bindings, 0, values));
        let value = self.arena.add(Node::Fix { function });
        let function = self.lambda("group", |inner, level| inner.items(level, bindings, 0, then));
        self.arena.add(Node::Let { value, function })
    }

    /// Binds the items of the list at `level`, from `index` on.
    fn items(&mut self, level: u32, bindings: &'a [(Local, Ir)], index: usize, then: Then<'a, '_>) -> Term {
        let Some(&(local, _)) = bindings.get(index) else { return then(self) };
        let (list, binder) = (self.variable(level), self.arena.binder(self.spelling(local)));
        let pattern = (0..index).fold(self.arena.cons(binder, Term::WILD), |rest, _| self.arena.cons(Term::WILD, rest));
        let item = self.selection(list, pattern);
        self.bind(local, item, &|inner| inner.items(level, bindings, index + 1, then))
    }

    fn subject(&mut self, subject: Subject<'a>) -> Term {
        match subject {
            Subject::Variable(level) => self.variable(level),
            Subject::Term(ir) => self.term(ir, Place::Argument),
        }
    }

    /// A number that is the core's own, and so can be a core pattern.
    fn native(&self, pattern: &'a Pattern) -> Option<Term> {
        let Pattern::Number { literal, equal } = pattern else { return None };
        self.constant(equal).and(self.constant(literal)).filter(|&term| matches!(self.arena.node(term), Node::Int(_)))
    }

    fn matching(&mut self, subject: Subject<'a>, pattern: &'a Pattern, next: Next<'a, '_>, then: Then<'a, '_>) -> Term {
        self.scoped(|own| match (pattern, subject) {
            (Pattern::Wild, _) => then(own),
            (&Pattern::Constructor { term: truth @ (Term::TRUE | Term::FALSE), .. }, _) => {
                let (condition, yes, no) = (own.subject(subject), then(own), own.fail(next));
                own.arena.add(if truth == Term::TRUE {
                    Node::If { condition, yes, no }
                } else {
                    Node::If { condition, yes: no, no: yes }
                })
            }
            _ if matches!(pattern, Pattern::Constructor { .. }) || own.native(pattern).is_some() => {
                own.case(subject, pattern, next, then)
            }
            (_, Subject::Term(_)) => {
                let (value, spelling) =
                    (own.subject(subject), pattern.variables().first().map_or("a", |&local| own.spelling(local)));
                let function =
                    own.lambda(spelling, |inner, level| inner.matching(Subject::Variable(level), pattern, next, then));
                own.arena.add(Node::Let { value, function })
            }
            (&(Pattern::Bind(local) | Pattern::As(local, _)), Subject::Variable(level)) => {
                own.alias(local, level);
                if let Pattern::As(_, inner) = pattern { own.matching(subject, inner, next, then) } else { then(own) }
            }
            (Pattern::Bang(inner), _) => {
                let (left, right) = (own.subject(subject), own.matching(subject, inner, next, then));
                own.arena.add(Node::Binary { operator: Operator::Seq, left, right })
            }
            (Pattern::Lazy(inner, _), _) if matches!(**inner, Pattern::Bind(_)) => {
                own.matching(subject, inner, next, then)
            }
            (Pattern::Lazy(inner, failure), _) => own.lazily(subject, inner, &inner.variables(), failure, then),
            (Pattern::Number { literal, equal }, _) => {
                let (equal, operands) =
                    (own.term(equal, Place::Needed), [own.subject(subject), own.term(literal, Place::Argument)]);
                let (condition, yes, no) = (own.arena.apply_all(equal, operands), then(own), own.fail(next));
                own.arena.add(Node::If { condition, yes, no })
            }
            (Pattern::Constructor { .. }, _) => own.case(subject, pattern, next, then),
        })
    }

    /// Binds each of `variables` to a match of its own.
    fn lazily(
        &mut self,
        subject: Subject<'a>,
        pattern: &'a Pattern,
        variables: &[Local],
        failure: &'a Ir,
        then: Then<'a, '_>,
    ) -> Term {
        let Some((&local, rest)) = variables.split_first() else { return then(self) };
        let value = self.matching(subject, pattern, Next::Result(failure), &|inner| {
            let variable = inner.variable(inner.level(local));
            inner.shared(variable)
        });
        self.bind(local, value, &|inner| inner.lazily(subject, pattern, rest, failure, then))
    }

    /// As much of `pattern` as the core can match at once. A part that it cannot is bound to a variable and left for
    /// later, and so is all to the right of that, since the order of forcing shows when a value is bottom.
    fn core_pattern(&mut self, pattern: &'a Pattern, later: &mut Vec<&'a Pattern>, has_test: &mut bool) -> Term {
        let is_in_order = later.iter().all(|part| matches!(part, Pattern::Bind(_) | Pattern::Lazy(..)));
        match (pattern, self.native(pattern)) {
            (Pattern::Wild, _) => Term::WILD,
            (_, Some(number)) if is_in_order => {
                *has_test = true;
                number
            }
            (Pattern::Constructor { term, family, fields }, _) if is_in_order => {
                *has_test |= *family != Some(1);
                let fields =
                    fields.iter().map(|field| deep(|| self.core_pattern(field, later, has_test))).collect_vec();
                self.arena.apply_all(*term, fields)
            }
            _ => {
                later.push(pattern);
                self.arena.binder(pattern.variables().first().map_or("a", |&local| self.spelling(local)))
            }
        }
    }

    fn in_turn(&mut self, level: u32, patterns: &[&'a Pattern], next: Next<'a, '_>, then: Then<'a, '_>) -> Term {
        let Some((first, rest)) = patterns.split_first() else { return then(self) };
        self.matching(Subject::Variable(level), first, next, &|inner| inner.in_turn(level + 1, rest, next, then))
    }

    fn case(&mut self, subject: Subject<'a>, whole: &'a Pattern, next: Next<'a, '_>, then: Then<'a, '_>) -> Term {
        let (subject, mut later, mut has_test) = (self.subject(subject), Vec::new(), false);
        let (pattern, level) = (self.core_pattern(whole, &mut later, &mut has_test), self.depth);
        let body = self.scoped(|inner| {
            inner.depth += later.len() as u32;
            inner.in_turn(level, &later, next, then)
        });
        let mut arms = vec![self.arena.add(Node::Abs(Abs { pattern, variables: later.len() as u32, body }))];
        if has_test {
            let body = self.fail(next);
            match self.arena.node(body) {
                Node::Case { subject: same, arms: more } if same == subject => arms.extend(self.arena.items(more)),
                _ => arms.push(self.arena.add(Node::Abs(Abs { pattern: Term::WILD, variables: 0, body }))),
            }
        }
        // Once every constructor has an arm that takes all its values, the arm for a failure only clutters a trace.
        let patterns = || arms.iter().map(|&arm| self.arena.abs(arm).pattern);
        let is_variable = |part: Term| matches!(self.arena.node(part), Node::Wild | Node::Bind(_));
        let total = patterns().filter(|&it| {
            matches!(self.arena.node(it), Node::Con(_)) && self.arena.arguments_reversed(it).all(is_variable)
        });
        if matches!(*whole, Pattern::Constructor { family: Some(family), .. } if total.map(|it| self.arena.call(it).head).unique().count() == family)
        {
            arms.retain(|&arm| self.arena.abs(arm).pattern != Term::WILD);
        }
        let arms = self.arena.list(arms.into_iter());
        self.arena.add(Node::Case { subject, arms })
    }
}
