//! From data to forms: names, macros, and the primitive expressions of R7RS, section 4.1.

use bumpalo::Bump;
use rustc_hash::FxHashMap;

use super::ast::{Clause, Form, Item, Mention, Part, VOID, VariableId};
use super::datum::{Alias, Datum, Name, Shape};
use super::dialect::{Dialect, InternalDefinitions};
use super::macros::Macro;
use super::parser;
use super::procedures::{Needs, Prelude, Procedure, unsupported};
use super::scope::{Meaning, Scope};
use crate::base::{Diagnostic, Fault, Parsed, Span, clipped, deep, did_you_mean};

pub(super) type Expanded<'a> = Parsed<Form<'a>>;

/// The keywords that the expander knows. The prelude defines more.
const KEYWORDS: &str = "quote quasiquote unquote unquote-splicing lambda case-lambda define set! if begin let let* letrec \
                        letrec* do cond case else => and or when unless delay define-syntax let-syntax letrec-syntax \
                        syntax-rules define-record-type import";
/// The most data that the macros of a program may make, and the deepest that their uses may nest.
const FUEL: usize = 4_000_000;
const MOST_NESTED_MACROS: usize = 10_000;
/// Only so many unknown names get a suggestion, since each costs a look at every name in scope.
const MOST_SUGGESTIONS: usize = 20;

pub(super) struct Expander<'a> {
    pub arena: &'a Bump,
    pub dialect: Dialect,
    pub internal_definitions: InternalDefinitions,
    pub scope: Scope<'a>,
    pub prelude: Prelude,
    /// The procedures of the library that have been mentioned, in that order.
    pub used: Vec<Procedure>,
    pub needs: Needs,
    /// What the program's own libraries export, by the text of their names.
    pub libraries: FxHashMap<String, Vec<(&'a str, Name<'a>)>>,
    /// The aliases that make each of those a scope apart, by their text.
    pub library_aliases: Vec<FxHashMap<&'a str, &'a Alias<'a>>>,
    /// It is expanding a definition of the prelude.
    pub is_in_prelude: bool,
    macros: Vec<Macro<'a>>,
    /// The variables and the macros that names of the library have been given.
    imported: FxHashMap<(&'a str, bool), Meaning<'a>>,
    fuel: usize,
    nested_macros: usize,
    suggestions: usize,
}

/// The error for a form that does not have the shape `usage`.
pub(super) fn malformed(datum: &Datum<'_>, usage: &str) -> Diagnostic {
    Fault::Syntax.at(datum.span, format!("expected `{usage}`"))
}

pub(super) fn refused<'a>(span: Span, message: impl Into<String>) -> Form<'a> {
    Form::Refused(Fault::Unsupported.at(span, message).into())
}

fn is_keyword(text: &str) -> bool {
    KEYWORDS.split(' ').any(|keyword| keyword == text)
}

impl<'a> Expander<'a> {
    pub fn new(dialect: Dialect, internal_definitions: InternalDefinitions, arena: &'a Bump) -> Expander<'a> {
        let (scope, used, needs, libraries, macros, imported) = Default::default();
        Expander {
            arena,
            dialect,
            internal_definitions,
            scope,
            prelude: Prelude::of(dialect),
            used,
            needs,
            libraries,
            library_aliases: Vec::new(),
            is_in_prelude: false,
            macros,
            imported,
            fuel: FUEL,
            nested_macros: 0,
            suggestions: 0,
        }
    }

    /// A name that means what the library has under `text`, or if it is bound, nothing else.
    pub fn built_in(&self, text: &'a str, span: Span) -> Datum<'a> {
        let alias = self.arena.alloc(Alias { original: Name { text, alias: None }, level: 0, is_built_in: true });
        Datum { shape: Shape::Symbol(Name { text, alias: Some(alias) }), span }
    }

    /// `(keyword operand ...)`, with the library's meaning of the keyword.
    pub fn form(&self, keyword: &'a str, operands: impl IntoIterator<Item = Datum<'a>>, span: Span) -> Datum<'a> {
        Datum::joined([self.built_in(keyword, span)].into_iter().chain(operands).collect(), None, span, self.arena)
    }

    /// A call of a procedure of the library, whatever the program has done with its name.
    pub fn library_call(&mut self, name: &'a str, operands: Vec<Part<'a>>, span: Span) -> Expanded<'a> {
        Ok(Form::Call(span, self.read(&self.built_in(name, span))?.into(), operands))
    }

    /// What a transformer means. Its names are read at `level`.
    pub fn transformer(&mut self, datum: &Datum<'a>, level: usize, is_built_in: bool) -> Parsed<Meaning<'a>> {
        let datum = self.head_expanded(*datum)?;
        Ok(match (datum.list(), datum.symbol()) {
            (Some([head, parts @ ..]), _) if self.scope.keyword(head) == Some("syntax-rules") => {
                self.macros.push(Macro::new(&datum, parts, level, is_built_in)?);
                Meaning::Macro(self.macros.len() - 1)
            }
            (_, Some(name)) => self.scope.meaning_at(name, level),
            _ => Meaning::Unsupported,
        })
    }

    /// As the scope says, but with what the library has for a free name. Its macros are read when first used.
    fn meaning(&mut self, name: Name<'a>) -> Parsed<Meaning<'a>> {
        let free @ Meaning::Free { text, is_own } = self.scope.meaning(name) else {
            return Ok(self.scope.meaning(name));
        };
        let is_own = is_own || self.is_in_prelude;
        if let Some(&known) = self.imported.get(&(text, is_own)) {
            return Ok(known);
        }
        let meaning = match (self.prelude.procedure(text), self.prelude.syntax(text)) {
            (Some(procedure), _) => {
                let variable = self.scope.hidden(text);
                self.scope.variables[variable].is_hidden = is_own;
                self.give_library_value(variable, procedure);
                Meaning::Variable(variable)
            }
            (_, Some(source)) => {
                let whole = parser::read(source, false, self.arena)?[0];
                let Some([_, _, Datum { shape: Shape::List([_, parts @ ..], _), .. }]) = whole.list() else {
                    return Ok(free);
                };
                self.macros.push(Macro::new(&whole, parts, 0, true)?);
                Meaning::Macro(self.macros.len() - 1)
            }
            _ => free,
        };
        self.imported.insert((text, is_own), meaning);
        Ok(meaning)
    }

    pub fn give_library_value(&mut self, variable: VariableId, procedure: Procedure) {
        self.scope.variables[variable].library = Some(procedure);
        self.needs.add(procedure);
        self.used.push(procedure);
    }

    /// One expansion of `datum`, if it is the use of a macro.
    fn expanded_once(&mut self, datum: &Datum<'a>) -> Parsed<Option<Datum<'a>>> {
        let Shape::List([Datum { shape: Shape::Symbol(head), .. }, ..], _) = datum.shape else { return Ok(None) };
        // A procedure of the library is not looked up yet, since the program may turn out to define its own.
        if matches!(self.scope.meaning(*head), Meaning::Free { text, .. } if self.prelude.syntax(text).is_none()) {
            return Ok(None);
        }
        let Meaning::Macro(number) = self.meaning(*head)? else { return Ok(None) };
        self.macros[number].expand(datum, &self.scope, self.arena, &mut self.fuel).map(Some)
    }

    pub fn head_expanded(&mut self, mut datum: Datum<'a>) -> Parsed<Datum<'a>> {
        while let Some(expansion) = self.expanded_once(&datum)? {
            datum = expansion;
        }
        Ok(datum)
    }

    /// The variable that a name means; or inside, why a run that reaches it is refused.
    pub fn mention(&mut self, datum: &Datum<'a>) -> Parsed<Result<Mention, Diagnostic>> {
        let (name, span, shown) = (datum.name()?, datum.span, clipped(datum.text(), 40));
        let is_syntax = || Fault::Syntax.at(span, format!("`{shown}` is syntax, and cannot be used here"));
        Ok(Err(match self.meaning(name)? {
            Meaning::Variable(variable) => {
                self.scope.mention(variable);
                return Ok(Ok(Mention { variable, span }));
            }
            Meaning::Macro(_) => return Err(is_syntax()),
            Meaning::Free { text, .. } if is_keyword(text) => return Err(is_syntax()),
            Meaning::Unsupported => {
                let help = "macros are written with `syntax-rules`".to_owned();
                Fault::Unsupported.at(span, format!("the macro `{shown}` is not supported")).help(help)
            }
            Meaning::Free { text, .. } => match unsupported(text) {
                Some(reason) => {
                    Fault::Unsupported.at(span, format!("`{text}` is not supported")).help(reason.to_owned())
                }
                None => Fault::Type.at(span, format!("unknown name `{shown}`")).help(self.suggestion(text)),
            },
        }))
    }

    fn suggestion(&mut self, text: &str) -> Option<String> {
        self.suggestions += 1;
        (self.suggestions <= MOST_SUGGESTIONS).then_some(())?;
        let mut known = Vec::from_iter(self.scope.spellings());
        self.known_names().for_each(|name| known.push(name));
        did_you_mean(text, known)
    }

    /// The names of the library that are meant for programs.
    pub fn known_names(&self) -> impl Iterator<Item = &'static str> {
        self.prelude.names().filter(|name| !name.starts_with('%')).chain(KEYWORDS.split(' '))
    }

    fn read(&mut self, datum: &Datum<'a>) -> Expanded<'a> {
        Ok(self.mention(datum)?.map_or_else(|reason| Form::Refused(reason.into()), Form::Read))
    }

    pub fn expression(&mut self, datum: &Datum<'a>) -> Expanded<'a> {
        if let Some(expansion) = self.expanded_once(datum)? {
            self.nested_macros += 1;
            if self.nested_macros > MOST_NESTED_MACROS {
                return Err(Fault::Syntax.at(datum.span, "the expansion of this macro is too deep, or never ends"));
            }
            return deep(|| self.expression(&expansion)).inspect(|_| self.nested_macros -= 1);
        }
        match datum.shape {
            Shape::Symbol(_) => {
                let form = self.read(datum)?;
                if let Form::Read(Mention { variable, .. }) = form {
                    self.scope.variables[variable].escapes = true;
                    self.scope.variables[variable].library.into_iter().for_each(|it| self.needs.add_use(it));
                }
                Ok(form)
            }
            Shape::List(_, Some(_)) => Err(Fault::Syntax.at(datum.span, "an expression cannot have a dot")),
            Shape::List([], None) => {
                Err(Fault::Syntax.at(datum.span, "`()` is not an expression: the empty list is `'()`"))
            }
            Shape::List([head, operands @ ..], None) => {
                let level = self.scope.level();
                deep(|| self.combination(datum, head, operands)).inspect(|_| self.scope.leave(level))
            }
            _ => Ok(quoted(*datum)),
        }
    }

    pub fn parts(&mut self, data: impl IntoIterator<Item = &'a Datum<'a>>) -> Parsed<Vec<Part<'a>>> {
        data.into_iter().map(|datum| self.expression(datum).map(Part::from)).collect()
    }

    /// The names that a form binds stay in scope until `expression` returns.
    fn combination(&mut self, whole: &Datum<'a>, head: &Datum<'a>, operands: &'a [Datum<'a>]) -> Expanded<'a> {
        let usage = match (self.scope.keyword(head).unwrap_or_default(), operands) {
            ("quote", [datum]) => return Ok(quoted(*datum)),
            ("quote", _) => "(quote datum)",
            ("quasiquote", [datum]) => return self.template(datum, 1),
            ("quasiquote", _) => "(quasiquote datum)",
            ("lambda", [parameters, body @ ..]) => {
                return Ok(Form::Lambda(vec![self.clause(whole, parameters, body)?]));
            }
            ("lambda", _) => "(lambda (name ...) body)",
            ("case-lambda", clauses) => {
                let clause = |clause: &Datum<'a>| match clause.list() {
                    Some([parameters, body @ ..]) => self.clause(clause, parameters, body),
                    _ => Err(malformed(clause, "((name ...) body)")),
                };
                return clauses.iter().map(clause).collect::<Parsed<_>>().map(Form::Lambda);
            }
            ("set!", [target, value]) => {
                let value = self.expression(value)?;
                return Ok(match self.mention(target)? {
                    Ok(mention) => {
                        self.scope.variables[mention.variable].is_assigned = true;
                        Form::Assign(Mention { span: whole.span, ..mention }, value.into())
                    }
                    Err(reason) => Form::Refused(reason.into()),
                });
            }
            ("set!", _) => "(set! name expression)",
            ("if", [test, yes, no @ ..]) if no.len() <= 1 => {
                return Ok(Form::branch(self.expression(test)?, self.expression(yes)?, self.sequence(no)?));
            }
            ("if", _) => "(if test expression [expression])",
            ("begin", [_, ..]) => return self.sequence(operands),
            ("begin", _) => "(begin expression ...)",
            ("delay", [body]) => return Ok(Form::Delay(self.expression(body)?.into())),
            ("delay", _) => "(delay expression)",
            ("when", [test, body @ ..]) if !body.is_empty() => {
                return Ok(Form::branch(self.expression(test)?, self.consequent(whole, body)?, VOID));
            }
            ("when", _) => "(when test expression ...)",
            ("unless", [test, body @ ..]) if !body.is_empty() => {
                return Ok(Form::branch(self.expression(test)?, VOID, self.consequent(whole, body)?));
            }
            ("unless", _) => "(unless test expression ...)",
            ("let", [label, bindings, body @ ..]) if label.symbol().is_some() => {
                return self.named_let(whole, label, bindings, body);
            }
            ("let", [bindings, body @ ..]) => return self.parallel_let(whole, bindings, body),
            ("let*", [bindings, body @ ..]) => return self.sequential_let(whole, bindings, body),
            (keyword @ ("letrec" | "letrec*"), [bindings, body @ ..]) => {
                return self.letrec(whole, keyword == "letrec*" || self.dialect == Dialect::Racket, bindings, body);
            }
            (keyword @ ("let-syntax" | "letrec-syntax"), [bindings, body @ ..]) => {
                return self.let_syntax(whole, keyword == "letrec-syntax", bindings, body);
            }
            (keyword @ ("let" | "let*" | "letrec" | "letrec*" | "let-syntax" | "letrec-syntax"), _) => {
                &format!("({keyword} ((name expression) ...) body)")
            }
            ("do", [bindings, exit, body @ ..]) => return self.iteration(whole, bindings, exit, body),
            ("do", _) => "(do ((name start step) ...) (test expression ...) expression ...)",
            ("cond", clauses) => return self.cond(clauses),
            ("case", [key, clauses @ ..]) => return self.case(key, clauses),
            ("case", _) => "(case expression clause ...)",
            ("and", _) => return self.and(operands),
            ("or", _) => return self.or(operands),
            (keyword @ ("define" | "define-syntax" | "define-record-type"), _) => {
                let message = format!("a `{keyword}` belongs at the top level or directly in a body");
                return Err(Fault::Syntax.at(whole.span, message));
            }
            ("syntax-error", [Datum { shape: Shape::String(message), .. }, ..]) => {
                return Err(Fault::Syntax.at(whole.span, *message));
            }
            _ => return self.call(whole.span, head, operands),
        };
        Err(malformed(whole, usage))
    }

    fn call(&mut self, span: Span, head: &Datum<'a>, operands: &'a [Datum<'a>]) -> Expanded<'a> {
        let operator = if head.symbol().is_some() { self.read(head)? } else { self.expression(head)? };
        // It may be syntax, so its operands need not be expressions.
        if let Form::Refused(_) = operator {
            return Ok(operator);
        }
        let operands = self.parts(operands)?;
        let is_atom = |operand: &Part<'a>| match *operand.0 {
            Form::Quote(datum) => !matches!(datum.shape, Shape::String(_)),
            _ => false,
        };
        if let Form::Read(Mention { variable, .. }) = operator
            && let Some(procedure) = self.scope.variables[variable].library
            && !(procedure.only_compares() && operands.iter().any(is_atom))
        {
            self.needs.add_use(procedure);
        }
        Ok(Form::Call(span, operator.into(), operands))
    }

    pub fn clause(
        &mut self,
        whole: &Datum<'a>,
        parameters: &'a Datum<'a>,
        body: &'a [Datum<'a>],
    ) -> Parsed<Clause<'a>> {
        let (names, rest) =
            if let Shape::List(names, rest) = parameters.shape { (names, rest) } else { (&[][..], Some(parameters)) };
        let is_optional = |name: &&Datum<'a>| match name.shape {
            Shape::List(..) => self.dialect == Dialect::Racket,
            shape => matches!(shape, Shape::Unsupported(_)) || name.text().starts_with("#:"),
        };
        if let Some(name) = names.iter().find(is_optional) {
            let body = refused(name.span, "optional and keyword parameters are not supported").into();
            return Ok(Clause { parameters: Vec::new(), rest: Some(self.scope.hidden("arguments")), body });
        }
        self.clause_over(whole, names, rest, body)
    }

    pub fn clause_over(
        &mut self,
        whole: &Datum<'a>,
        names: impl IntoIterator<Item = &'a Datum<'a>>,
        rest: Option<&'a Datum<'a>>,
        body: &'a [Datum<'a>],
    ) -> Parsed<Clause<'a>> {
        let level = self.scope.level();
        let mut parameters = self.scope.enter_with(names.into_iter().chain(rest))?;
        let rest = rest.and_then(|_| parameters.pop());
        let body = self.body(whole, body)?.into();
        self.scope.leave(level);
        Ok(Clause { parameters, rest, body })
    }

    /// `form`, which has just been expanded, as an item.
    pub fn item(&mut self, defines: Option<VariableId>, form: Form<'a>, span: Span) -> Item<'a> {
        Item { defines, form: form.into(), span, end: self.scope.tick() }
    }

    /// Expressions in order. With none, the value is unspecified.
    pub fn sequence(&mut self, data: &'a [Datum<'a>]) -> Expanded<'a> {
        if let [only] = data {
            return self.expression(only);
        }
        let item = |datum: &Datum<'a>| self.expression(datum).map(|form| self.item(None, form, datum.span));
        data.iter().map(item).collect::<Parsed<_>>().map(Form::Body)
    }

    /// What a test guards, which in Racket may have definitions.
    pub fn consequent(&mut self, whole: &Datum<'a>, data: &'a [Datum<'a>]) -> Expanded<'a> {
        if self.dialect == Dialect::Racket && !data.is_empty() { self.body(whole, data) } else { self.sequence(data) }
    }
}

pub(super) fn quoted(datum: Datum<'_>) -> Form<'_> {
    let mut pending = vec![&datum];
    while let Some(part) = pending.pop() {
        match part.shape {
            Shape::Unsupported(reason) => return refused(part.span, reason),
            Shape::List(items, end) => pending.extend(items.iter().chain(end)),
            Shape::Vector(items) => pending.extend(items),
            _ => {}
        }
    }
    Form::Quote(datum)
}
