//! Pattern matching. What the core's patterns lack is matched afterwards, against a variable that took its place.
//!
//! ```text
//! match s with C (1 | 2) when g -> a | _ -> b
//! let next = b in case s of { C v -> (let found = (if g then a else next) in case v of {1 -> found | ...}) | _ -> next }
//! ```

use super::definitions::packed;
use super::{Translation, let_in, literal};
use crate::base::{Parsed, Span, deep};
use crate::lang::by_value::{Block, ByValue, Code, apply, call, case, conditional, lambda, tuple, wild};
use crate::lang::ml::ast::{Arm, Literal, Pattern, PatternKind};
use crate::syntax::{Expr, Kind};
use crate::term::Operator;

/// What is left to do with a core variable once the core's pattern has matched.
enum Test<'a> {
    Matches(&'a Pattern),
    /// What this function of the library gives for it must match: the content of a cell, or a lazy value.
    Gives(&'static str, &'a Pattern),
    /// It is an array, or else the list of an array's items.
    Array(&'a [Pattern]),
    Items(&'a [Pattern]),
    /// It is what this core variable holds.
    Is(String),
    Any(&'a [Pattern]),
    Between(Literal, Literal),
}

type Tests<'a> = Vec<(String, Test<'a>)>;

/// Whether a core pattern matches every value of its type.
fn is_total(pattern: &Expr) -> bool {
    match &pattern.kind {
        Kind::Var(_) | Kind::Wild => true,
        Kind::Tuple(parts) => parts.iter().all(|part| deep(|| is_total(part))),
        _ => false,
    }
}

/// `case`, with `otherwise` as a last arm if one could be needed.
fn case_or(subject: Expr, mut arms: Vec<(Expr, Expr)>, otherwise: Option<Expr>) -> Expr {
    if arms.last().is_none_or(|(pattern, _)| !is_total(pattern)) {
        arms.extend(otherwise.map(|otherwise| (wild(), otherwise)));
    }
    case(subject, arms)
}

fn trap() -> Expr {
    Expr::var("no_match")
}

impl<'a> Translation<'a> {
    fn postpone(&mut self, test: Test<'a>, tests: &mut Tests<'a>) -> Expr {
        let name = self.runtime.variable("v");
        tests.push((name.clone(), test));
        Expr::var(name)
    }

    /// As much of `pattern` as the core can match. Its variables must have their names.
    fn core_pattern(&mut self, pattern: &'a Pattern, tests: &mut Tests<'a>) -> Parsed<Expr> {
        let mut part = |translation: &mut Self, part| deep(|| translation.core_pattern(part, tests));
        Ok(match &pattern.kind {
            PatternKind::Wild => wild(),
            PatternKind::Var(variable) => Expr::var(self.core_name(variable.id())),
            PatternKind::Literal(value @ Literal::Float(_)) => {
                self.postpone(Test::Between(value.clone(), value.clone()), tests)
            }
            PatternKind::Literal(value) => literal(value),
            PatternKind::Construct(name, argument) => {
                let number = self.chosen(name, |_| true)?;
                let fields = self.tables.patterns(number, name, argument.as_deref())?;
                let mut fields = fields.into_iter().map(|field| part(self, field)).collect::<Parsed<Vec<_>>>()?;
                fields.extend(self.generation(number).map(|generation| self.postpone(Test::Is(generation), tests)));
                self.construct(number, fields)
            }
            PatternKind::Tuple(parts) => tuple(parts.iter().map(|each| part(self, each)).collect::<Parsed<Vec<_>>>()?),
            PatternKind::List(items) => {
                Kind::List(items.iter().map(|item| part(self, item)).collect::<Parsed<_>>()?).into()
            }
            PatternKind::Cons(head, tail) => Kind::Cons(part(self, head)?.into(), part(self, tail)?.into()).into(),
            PatternKind::Annotated(inner, _) | PatternKind::Refused(_, inner) => part(self, inner)?,
            PatternKind::Array(items) => self.postpone(Test::Array(items), tests),
            PatternKind::Lazy(inner) => self.postpone(Test::Gives("force", inner), tests),
            PatternKind::Record(given) => {
                let (table, mut fields) = (self.tables, Vec::new());
                let number = self.chosen(&given[0].0, |record| table.arrange(record, given, false).is_ok())?;
                for (pattern, field) in
                    table.arrange(number, given, false)?.into_iter().zip(&table.constructor(number).fields)
                {
                    fields.push(match pattern {
                        None => wild(),
                        Some(pattern) if field.is_mutable => self.postpone(Test::Gives("get", pattern), tests),
                        Some(pattern) => deep(|| self.core_pattern(pattern, tests))?,
                    });
                }
                self.construct(number, fields)
            }
            PatternKind::Range(low, high) => {
                self.postpone(Test::Between(Literal::Char(*low), Literal::Char(*high)), tests)
            }
            PatternKind::Or(sides) => self.postpone(Test::Any(sides), tests),
            PatternKind::As(inner, variable) => {
                tests.push((self.core_name(variable.id()), Test::Matches(inner)));
                Expr::var(self.core_name(variable.id()))
            }
        })
    }

    /// Tests what a function of the library gives for `subject`.
    fn test_result(
        &mut self,
        function: &str,
        subject: &str,
        test: Test<'a>,
        success: Expr,
        next: &str,
    ) -> Parsed<Expr> {
        let mut block = Block::default();
        let result = self.named(Code::Computation(call(function, [Expr::var(subject)])), &mut block);
        let rest = self.test(&result, test, success, next)?;
        Ok(block.finish(Code::Computation(rest)).into_computation())
    }

    /// `success` if all the tests pass, and otherwise the variable `next`.
    fn passing(&mut self, tests: Tests<'a>, success: Expr, next: &str) -> Parsed<Expr> {
        tests
            .into_iter()
            .try_rfold(success, |success, (subject, test)| deep(|| self.test(&subject, test, success, next)))
    }

    fn test(&mut self, subject: &str, test: Test<'a>, success: Expr, next: &str) -> Parsed<Expr> {
        Ok(match test {
            Test::Matches(pattern) => {
                let mut tests = Vec::new();
                let arm = (self.core_pattern(pattern, &mut tests)?, self.passing(tests, success, next)?);
                case_or(Expr::var(subject), vec![arm], Some(Expr::var(next)))
            }
            Test::Gives(function, pattern) => {
                self.test_result(function, subject, Test::Matches(pattern), success, next)?
            }
            Test::Array(items) => self.test_result("array_to_list", subject, Test::Items(items), success, next)?,
            Test::Items(items) => {
                let mut tests = Vec::new();
                let list =
                    Kind::List(items.iter().map(|item| self.core_pattern(item, &mut tests)).collect::<Parsed<_>>()?);
                case_or(
                    Expr::var(subject),
                    vec![(list.into(), self.passing(tests, success, next)?)],
                    Some(Expr::var(next)),
                )
            }
            Test::Is(other) => {
                let is_same = Kind::Binary(Operator::Equal, Expr::var(subject).into(), Expr::var(other).into());
                conditional(is_same.into(), success, Expr::var(next))
            }
            Test::Between(low, high) => {
                let [low, high] = [low, high].map(|end| literal(&end));
                conditional(call("is_between", [low, high, Expr::var(subject)]), success, Expr::var(next))
            }
            Test::Any(sides) => {
                let names: Vec<String> =
                    sides[0].variables().into_iter().map(|name| self.core_name(name.id())).collect();
                let found = self.runtime.variable("found");
                let tried = sides.iter().try_rfold(Expr::var(next), |rest, side| {
                    let (other, success) = (self.runtime.variable("next"), apply(Expr::var(&found), [packed(&names)]));
                    self.test(subject, Test::Matches(side), success, &other).map(|tried| let_in(&other, rest, tried))
                })?;
                let_in(&found, lambda(packed(&names), success), tried)
            }
        })
    }

    /// The computation that matches `subject`, a value. With no `failure`, it traps if no arm matches.
    pub(super) fn arms(&mut self, subject: Expr, arms: &'a [Arm], failure: Option<Expr>) -> Parsed<Expr> {
        // A run of core arms ends at each arm that can fail after its pattern has matched, and go on to `next`.
        let (mut runs, mut run) = (Vec::new(), Vec::new());
        for Arm { pattern, guard, body } in arms {
            let mut tests = Vec::new();
            self.bind_variables(pattern);
            let pattern = self.core_pattern(pattern, &mut tests)?;
            if guard.is_none() && tests.is_empty() {
                run.push((pattern, self.computation(body)?));
            } else {
                let (next, mut block) = (self.runtime.variable("next"), Block::default());
                let success = match guard {
                    Some(guard) => {
                        conditional(self.forced(guard, &mut block)?, self.computation(body)?, Expr::var(&next))
                    }
                    None => self.computation(body)?,
                };
                run.push((
                    pattern,
                    self.passing(tests, block.finish(Code::Computation(success)).into_computation(), &next)?,
                ));
                runs.push((std::mem::take(&mut run), next));
            }
        }
        if runs.is_empty() {
            return Ok(case_or(subject, run, failure));
        }
        let name = self.runtime.variable("v");
        let last = if run.is_empty() { failure.unwrap_or_else(trap) } else { case_or(Expr::var(&name), run, failure) };
        let whole = runs.into_iter().rfold(last, |rest, (run, next)| {
            let_in(&next, rest, case_or(Expr::var(&name), run, Some(Expr::var(&next))))
        });
        Ok(let_in(&name, subject, whole))
    }

    pub(super) fn function(&mut self, span: Span, arms: &'a [Arm]) -> Parsed<Expr> {
        let parameter = self.runtime.variable("a");
        let mut body = self.arms(Expr::var(&parameter), arms, self.match_failure(span))?;
        if let Kind::Case(_, arms) = &mut body.kind
            && arms.len() == 1
            && let Some((pattern, body)) = arms.pop()
        {
            return Ok(lambda(pattern, body));
        }
        Ok(lambda(Expr::var(parameter), body))
    }

    /// Runs `code` and matches its value. It gives the names of the variables in the core.
    pub(super) fn destructure(&mut self, pattern: &'a Pattern, code: Code, block: &mut Block) -> Parsed<Vec<String>> {
        let (names, failure, mut tests) = (self.bind_variables(pattern), self.match_failure(pattern.span), Vec::new());
        let core = self.core_pattern(pattern, &mut tests)?;
        if tests.is_empty() && (failure.is_none() || is_total(&core)) {
            block.bind(core, code);
        } else {
            let (subject, next) = (block.value(code, &mut self.runtime), self.runtime.variable("next"));
            let arm = (core, self.passing(tests, call("ret", [packed(&names)]), &next)?);
            let matched = case_or(subject, vec![arm], Some(Expr::var(&next)));
            block.bind(packed(&names), Code::Computation(let_in(&next, failure.unwrap_or_else(trap), matched)));
        }
        Ok(names)
    }
}
