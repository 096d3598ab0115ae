//! Patterns, clauses and guards.

use itertools::Itertools;

use super::state::{Checked, Checker, Entry, Fresh, Role};
use crate::base::{Span, counted, deep};
use crate::lang::haskell::ast::{Body, Clause, Expr, Fixity, Kind, Statement};
use crate::lang::haskell::ir::{Condition, Form, Guarded, Ir, Local, Pattern};
use crate::types::Ty;

impl Checker {
    pub fn check_distinct<'a>(&self, names: impl IntoIterator<Item = (&'a str, Span)>) -> Checked<()> {
        let repeated = names.into_iter().duplicates_by(|(name, _)| *name).next();
        repeated.map_or(Ok(()), |(name, span)| self.error(span, format!("`{name}` is bound twice")))
    }

    /// The value of a match that fails. `what` says of what.
    pub fn mismatch(&mut self, span: Span, what: &str) -> Checked<Ir> {
        let message = format!("{}: Non-exhaustive patterns in {what}", self.modules[self.context.module].place(span));
        let (function, message) = (self.library_value("noMatch")?, self.string(&message));
        Ok(function.applied([message]))
    }

    fn bind_variable(&mut self, name: &str, ty: Ty) -> Local {
        let (local, role) =
            (self.program.local(name), if self.context.is_in_knot { Role::Forward } else { Role::Value });
        self.bind(name, Entry { ir: local.into(), scheme: ty, fixity: Fixity::USUAL, role });
        local
    }

    /// Checks a whole pattern, and brings its variables into scope.
    pub fn bind_pattern(&mut self, pattern: &Expr, ty: Ty) -> Checked<Pattern> {
        self.check_distinct(pattern.bound())?;
        self.pattern(pattern, ty)
    }

    fn pattern(&mut self, pattern: &Expr, ty: Ty) -> Checked<Pattern> {
        let span = pattern.span;
        let mut inner = |inner: &Expr| deep(|| self.pattern(inner, ty));
        Ok(match pattern.kind() {
            Kind::Wild => Pattern::Wild,
            Kind::Variable(name) => Pattern::Bind(self.bind_variable(name, ty)),
            Kind::As(name, own) => {
                let own = inner(own)?;
                Pattern::As(self.bind_variable(&name.text, ty), own.into())
            }
            Kind::Bang(own) => Pattern::Bang(inner(own)?.into()),
            Kind::Lazy(own) => Pattern::Lazy(inner(own)?.into(), self.mismatch(span, "a lazy pattern")?),
            Kind::Knot(own) => {
                self.context.is_in_knot = true;
                let lazy = self.pattern(&Expr::new(Kind::Lazy(own.clone()), span), ty);
                self.context.is_in_knot = false;
                lazy?
            }
            Kind::Integer(_) => {
                let truth = self.base_type("Bool", &[]);
                let (literal, comparison) = (self.check(pattern, ty)?, self.function_type(&[ty, ty], truth));
                Pattern::Number { literal, equal: self.check(&Expr::library("==", Vec::new(), span), comparison)? }
            }
            &Kind::Char(c) => {
                self.check(pattern, ty)?;
                Pattern::Constructor { term: self.arena.integer(u32::from(c).into()), family: None, fields: [].into() }
            }
            Kind::String(text) => {
                self.check(pattern, ty)?;
                self.pattern(
                    &Expr::new(Kind::List(text.chars().map(|c| Expr::new(Kind::Char(c), span)).collect()), span),
                    ty,
                )?
            }
            Kind::List(items) => inner(&items.iter().rfold(Expr::name("[]", span), |rest, item| {
                Expr::name(":", span).applied(vec![item.clone(), rest], span)
            }))?,
            Kind::Operators(pieces) => self.pattern(&self.grouped(pieces, true)?, ty)?,
            Kind::Annotated(own, written) => {
                let written = self.convert(written, Fresh::Flexible)?;
                self.require(span, ty, written)?;
                self.pattern(own, ty)?
            }
            Kind::Record(record, fields) => {
                let Kind::Constructor(name) = record.kind() else { return self.error(span, "this is not a pattern") };
                let positional = self.positional(record, name, fields, &Expr::new(Kind::Wild, span))?;
                self.pattern(&positional, ty)?
            }
            _ => return deep(|| self.constructor_pattern(pattern, ty)),
        })
    }

    fn constructor_pattern(&mut self, pattern: &Expr, ty: Ty) -> Checked<Pattern> {
        let (head, arguments) = pattern.spine();
        let Kind::Constructor(name) = head.kind() else { return self.error(pattern.span, "this is not a pattern") };
        let (data, index) = self.constructor(name, head.span)?;
        let ((term, scheme), syntax) = (data.constructors[index], &data.syntax.constructors[index]);
        if arguments.len() != syntax.fields.len() {
            let fields = counted(syntax.fields.len() as u64, "field");
            return self
                .error(pattern.span, format!("`{name}` has {fields}, but this pattern gives it {}", arguments.len()));
        }
        let (function, context) = self.instantiate(scheme);
        let (fields, result) = self.uncurried(function);
        let hidden =
            self.types.variables(function).into_iter().filter(|&variable| !self.occurs(variable, result)).collect_vec();
        for (variable, name) in hidden.into_iter().zip(&syntax.existentials) {
            let rigid = self.rigid(&name.text);
            self.require(pattern.span, variable, rigid)?;
        }
        self.require(pattern.span, ty, result)?;
        let mut parts = self.assume(&context, pattern.span)?.into_iter().map(Pattern::Bind).collect_vec();
        for (argument, field) in arguments.into_iter().zip(fields) {
            parts.push(self.pattern(argument, field)?);
        }
        Ok(match data.syntax.is_newtype {
            true => parts.remove(0),
            false => Pattern::Constructor { term, family: Some(data.constructors.len()), fields: parts.into() },
        })
    }

    /// A function of as many arguments as each clause has patterns. `what` names it if no clause matches.
    pub fn function(&mut self, clauses: &[Clause], mut ty: Ty, span: Span, what: &str) -> Checked<Ir> {
        // A plain `x = e` is just `e`, so that the translation can see through an alias.
        if let [Clause { patterns, body: Body { alternatives, bindings: None } }] = clauses
            && let ([], [(guards, result)]) = (&patterns[..], &alternatives[..])
            && guards.is_empty()
        {
            return self.check(result, ty);
        }
        let (count, whole) = (clauses.first().map_or(1, |clause| clause.patterns.len()), ty);
        if let Some(other) = clauses.iter().find(|clause| clause.patterns.len() != count) {
            return self.error(
                other.patterns.first().map_or(span, |pattern| pattern.span),
                "this clause has another number of patterns than the first",
            );
        }
        let (mut parameters, mut types) = (Vec::new(), Vec::new());
        for position in 0..count {
            let Some([parameter, result]) = self.as_function(ty) else {
                return self.error(
                    span,
                    format!(
                        "this takes {}, but should have the type `{}`",
                        counted(count as u64, "argument"),
                        self.show(whole)
                    ),
                );
            };
            let name = clauses.iter().find_map(|clause| {
                if let Kind::Variable(name) = clause.patterns[position].kind() { Some(name.as_str()) } else { None }
            });
            parameters.push(self.program.local(name.unwrap_or("a")));
            types.push(parameter);
            ty = result;
        }
        let clause = |clause: &Clause| {
            self.scoped(|checker| {
                checker.check_distinct(clause.patterns.iter().flat_map(Expr::bound))?;
                let mut conditions = Vec::new();
                for ((pattern, &ty), &parameter) in clause.patterns.iter().zip(&types).zip(&parameters) {
                    conditions.push(Condition::Match(parameter.into(), checker.pattern(pattern, ty)?));
                }
                Ok(Guarded::When(conditions, checker.body(&clause.body, ty)?.into()))
            })
        };
        let alternatives = clauses.iter().map(clause).collect::<Checked<_>>()?;
        Ok(Ir::from(Form::Match(Guarded::Alternatives(alternatives), self.mismatch(span, what)?)).under(&parameters))
    }

    fn body(&mut self, body: &Body, ty: Ty) -> Checked<Guarded> {
        let bindings = body.bindings.as_ref().map_or(Ok(Vec::new()), |bindings| self.local_bindings(bindings))?;
        let alternative = |(guards, result): &(Vec<Statement>, Expr)| {
            self.scoped(|checker| {
                let conditions: Vec<Vec<Condition>> = guards.iter().map(|guard| checker.guard(guard)).try_collect()?;
                Ok(Guarded::When(
                    conditions.into_iter().flatten().collect(),
                    Guarded::Result(checker.check(result, ty)?).into(),
                ))
            })
        };
        let alternatives = body.alternatives.iter().map(alternative).collect::<Checked<_>>()?;
        Ok(Guarded::When(bindings, Guarded::Alternatives(alternatives).into()))
    }

    pub fn guard(&mut self, guard: &Statement) -> Checked<Vec<Condition>> {
        Ok(match guard {
            Statement::Let(bindings) => self.local_bindings(bindings)?,
            Statement::Plain(test) if matches!(test.kind(), Kind::Variable(name) if self.is_library_name(name, "otherwise")) => {
                Vec::new()
            }
            Statement::Plain(test) => {
                let truth = self.base_type("Bool", &[]);
                vec![Condition::Match(self.check_marked(test, truth)?, Pattern::truth())]
            }
            Statement::Bind(pattern, subject) => {
                let ty = self.types.fresh();
                vec![Condition::Match(self.check_marked(subject, ty)?, self.bind_pattern(pattern, ty)?)]
            }
        })
    }
}
