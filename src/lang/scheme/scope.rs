//! Which variable each name means, and how each variable is used.

use rustc_hash::FxHashSet;

use super::ast::{Datum, Mention, Variable, VariableId};
use super::procedures::{Procedure, unsupported};
use crate::base::{Diagnostic, Fault, Parsed, Span, clipped, did_you_mean};
use crate::lang::scope;

const KEYWORDS: &str = "quote quasiquote unquote unquote-splicing lambda define set! if begin let let* \
                        letrec letrec* do cond case else => and or when unless delay";

#[derive(Default)]
pub(super) struct Scope<'a> {
    pub variables: Vec<Variable<'a>>,
    /// The top-level variables whose first definition is still to come.
    pub awaited: FxHashSet<VariableId>,
    names: scope::Scope<'a, VariableId>,
}

impl<'a> Scope<'a> {
    pub fn lookup(&self, name: &str) -> Option<VariableId> {
        self.names.get(name)
    }

    /// The name that `datum` is, unless a variable has taken it.
    pub fn keyword(&self, datum: &'a Datum) -> Option<&'a str> {
        datum.symbol().filter(|name| self.lookup(name).is_none())
    }

    /// A variable that no name means.
    pub fn hidden(&mut self, name: &'a str) -> VariableId {
        self.variables.push(Variable { name, ..Variable::default() });
        self.variables.len() - 1
    }

    /// Brings distinct names into scope, until `leave`.
    pub fn bind(&mut self, names: impl IntoIterator<Item = &'a Datum>) -> Parsed<Vec<VariableId>> {
        let first = self.variables.len();
        let bind = |datum: &'a Datum| {
            let name = name(datum)?;
            if self.lookup(name).is_some_and(|variable| variable >= first) {
                return Err(Fault::Syntax.at(datum.span, format!("`{}` is bound twice here", clipped(name, 40))));
            }
            let variable = self.hidden(name);
            self.names.bind_spelling(name, variable);
            Ok(variable)
        };
        names.into_iter().map(bind).collect()
    }

    pub fn depth(&self) -> usize {
        self.names.depth()
    }

    pub fn leave(&mut self, depth: usize) {
        self.names.leave(depth);
    }

    pub fn mention(&mut self, datum: &'a Datum) -> Parsed<Mention> {
        let (name, span) = (name(datum)?, datum.span);
        let in_library = || Procedure::all().find(|procedure| procedure.name == name);
        let id = match self.lookup(name) {
            Some(id) => id,
            None => {
                let procedure = in_library().ok_or_else(|| self.unknown(name, span))?;
                let id = self.hidden(name);
                self.variables[id].library = Some(procedure);
                self.names.bind_outermost(name, id);
                id
            }
        };
        let variable = &mut self.variables[id];
        if variable.mentions.is_none() && self.awaited.contains(&id) {
            // Until the program's own definition runs, the name means the library's procedure.
            variable.library = in_library();
        }
        let (first, last) = variable.mentions.unwrap_or((span.start, span.start));
        variable.mentions = Some((first.min(span.start), last.max(span.start)));
        Ok(Mention { variable: id, span })
    }

    fn unknown(&self, name: &str, span: Span) -> Diagnostic {
        if let Some(reason) = unsupported(name) {
            return Fault::Syntax.at(span, format!("`{name}` is not supported")).help(reason.to_owned());
        }
        if KEYWORDS.split(' ').any(|keyword| keyword == name) {
            return Fault::Syntax.at(span, format!("`{name}` is syntax, and cannot be used here"));
        }
        let mut known = Vec::from_iter(self.names.spellings());
        known.extend(Procedure::all().map(|procedure| procedure.name));
        known.extend(KEYWORDS.split(' '));
        Fault::Type.at(span, format!("unknown name `{}`", clipped(name, 40))).help(did_you_mean(name, known))
    }
}

pub(super) fn name(datum: &Datum) -> Parsed<&str> {
    datum.symbol().ok_or_else(|| Fault::Syntax.at(datum.span, "expected a name"))
}
