//! `case`, and its patterns, which are read as terms with pattern variables in them.

use super::super::ast::{Form, Term};
use super::super::substitute::weakened;
use super::{Parser, Pattern, Sort, is_ident};
use crate::base::{Fault, Ident, Parse, Parsed, Span, deep};

impl Parser {
    /// Several branches abbreviate nested `case`s on one value.
    pub(super) fn case(&mut self, start: Span) -> Parsed<Term> {
        if self.pattern.is_some() {
            return Err(Fault::Syntax.at(start, "a pattern cannot match a `case`"));
        }
        let subject = self.enclosed(false, Parser::term)?;
        self.tokens.expect("of")?;
        self.tokens.eat("|");
        let mut branches = self.enclosed(false, |parser| parser.separated("|", Parser::branch))?;
        self.tokens.expect("else")?;
        let mut rest = self.term()?;
        if branches.len() == 1 || matches!(subject.form, Form::Bound(_)) {
            while let Some((form, pattern, body)) = branches.pop() {
                rest = self.since(start, form, [subject.clone(), pattern, body, rest]);
            }
            return Ok(rest);
        }
        let value = Term::written(Form::Bound(0), Vec::new(), None, subject.span);
        rest = weakened(&rest, 0);
        while let Some((form, pattern, body)) = branches.pop() {
            rest =
                self.since(start, form, [value.clone(), weakened(&pattern, 0), weakened(&body, form.binds(2)), rest]);
        }
        Ok(self.binder(start, Form::Let, &Ident { text: "code".to_owned(), span: start }, [subject, rest]))
    }

    fn branch(&mut self) -> Parsed<(Form, Term, Term)> {
        let (start, depth) = (self.tokens.span(), self.scope.depth());
        self.tokens.expect("box")?;
        self.pattern = Some(Pattern { depth, variables: Vec::new() });
        let pattern = self.term()?;
        let variables = self.pattern.take().map(|pattern| pattern.variables).unwrap_or_default();
        validate(&pattern)?;
        let pattern = self.since(start, Form::Box, [pattern]);
        self.tokens.expect("=>")?;
        variables.iter().for_each(|variable| self.scope.bind(&variable.text, Sort::Value));
        let body = self.term()?;
        self.scope.leave(depth);
        Ok((Form::Case(variables.len() as u32), pattern, body))
    }

    fn is_local(&self, variable: &Term) -> bool {
        let locals = self.pattern.as_ref().map_or(0, |pattern| self.scope.depth() - pattern.depth);
        matches!(variable.form, Form::Bound(index) if (index as usize) < locals)
    }

    /// A pattern mentions names and its own variables, and nothing else.
    pub(super) fn allow_in_pattern(&self, ident: &Ident) -> Parsed<()> {
        let is_known = |(term, sort): (Term, Sort)| sort == Sort::Name || self.is_local(&term);
        if self.pattern.is_none() || self.scope.find(ident).is_some_and(is_known) {
            return Ok(());
        }
        let message = format!("`{}` is neither a name nor bound in this pattern", ident.text);
        let help = format!("a pattern variable has a type and a support, as in `({} : int[X])`", ident.text);
        Err(Fault::Syntax.at(ident.span, message).help(help))
    }

    /// At `w x y :` or `(w x y) :`.
    pub(super) fn at_wildcard(&self) -> bool {
        if self.pattern.is_none() {
            return false;
        }
        let first = usize::from(self.tokens.at("("));
        let end = (first..).find(|&distance| !is_ident(self.tokens.ahead(distance))).unwrap_or(first);
        end > first && (first == 0 || self.is_ahead(end, ")")) && self.is_ahead(end + first, ":")
    }

    pub(super) fn wildcard(&mut self, start: Span) -> Parsed<Term> {
        let is_bracketed = self.tokens.eat("(");
        let variable = self.ident("a pattern variable")?;
        let mut arguments: Vec<Term> = Vec::new();
        while is_ident(self.tokens.peek()) {
            let ident = self.ident("a variable")?;
            let is_new = |term: &Term| self.is_local(term) && arguments.iter().all(|other| other.form != term.form);
            let Some((argument, _)) = self.scope.find(&ident).filter(|(term, _)| is_new(term)) else {
                let message = "the arguments of a pattern variable must be distinct variables that the pattern binds";
                return Err(Fault::Syntax.at(ident.span, message));
            };
            arguments.push(argument);
        }
        if is_bracketed {
            self.tokens.expect(")")?;
        }
        let ty = self.annotation()?;
        let help = "a pattern variable has a support, which may be empty: `(w : int[])`".to_owned();
        self.tokens.expect("[").map_err(|error| error.help(help))?;
        let parts = [vec![ty, self.support("]")?], arguments].concat();
        let wildcard = self.binder(start, Form::Wildcard, &variable, parts);
        if let Some(Pattern { variables, .. }) = &mut self.pattern {
            if variable.text != "_" && variables.iter().any(|other| other.text == variable.text) {
                return Err(Fault::Syntax.at(variable.span, format!("`{}` is bound twice here", variable.text)));
            }
            variables.push(variable);
        }
        Ok(wildcard)
    }
}

fn validate(pattern: &Term) -> Parsed<()> {
    let refuse = |message: &str| Err(Fault::Syntax.at(pattern.span, message));
    match pattern.form {
        Form::Wildcard | Form::Name | Form::Bound(_) | Form::Int(_) | Form::Bool(_) | Form::Unit => Ok(()),
        Form::Lambda if pattern.parts[0].form == Form::Omitted => refuse("in a pattern, a parameter needs its type"),
        Form::Lambda => deep(|| validate(&pattern.parts[1])),
        Form::Apply | Form::Binary(_) | Form::Pair | Form::First | Form::Second | Form::Not | Form::If => {
            deep(|| pattern.parts.iter().try_for_each(validate))
        }
        _ => refuse("a pattern can match only names, constants, `fn`, application, operators, pairs and `if`"),
    }
}
