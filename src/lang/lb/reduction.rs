//! Figure 6 by substitution, as a reference for the translation.

use std::rc::Rc;

use super::ast::{Expr, Kind, Record};
use crate::base::deep;
use crate::term::Operator;

type Name = Rc<str>;

#[derive(Clone)]
pub(super) enum Term {
    Var(Name),
    Int(i64),
    Fun(Name, Rc<Term>),
    Apply(Rc<Term>, Rc<Term>),
    Add(Rc<Term>, Rc<Term>),
    Record(Vec<(Name, Term)>),
    Select(Rc<Term>, Name),
    Rec(Vec<(Name, Term)>, Rc<Term>),
}

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Halt {
    Stuck,
    OutOfFuel,
}

/// Evaluates a program whose only operator is `+`.
pub(super) fn evaluate(program: &Expr) -> Result<Term, Halt> {
    Reducer { fuel: 5000 }.value(&term(program))
}

fn term(expr: &Expr) -> Term {
    let part = |expr: &Expr| Rc::new(term(expr));
    let named = |bindings: &[super::ast::Binding]| {
        bindings.iter().map(|binding| (Name::from(&*binding.name.text), term(&binding.value))).collect::<Vec<_>>()
    };
    match &expr.kind {
        Kind::Var(name) => Term::Var(name.text.as_str().into()),
        Kind::Int(number) => Term::Int(*number),
        Kind::Fun(name, _, body) => Term::Fun(name.text.as_str().into(), part(body)),
        Kind::Apply(function, argument) => Term::Apply(part(function), part(argument)),
        Kind::Binary(Operator::Add, left, right) => Term::Add(part(left), part(right)),
        Kind::Select(record, label) => Term::Select(part(record), label.text.as_str().into()),
        Kind::Own(Record(fields)) => Term::Record(named(fields)),
        Kind::Let(definitions, body) => definitions.iter().rfold(term(body), |body, definition| {
            let mut bindings = named(&definition.bindings);
            if definition.is_recursive {
                return Term::Rec(bindings, body.into());
            }
            // (bind) is (beta).
            let (name, value) = bindings.remove(0);
            Term::Apply(Term::Fun(name, body.into()).into(), value.into())
        }),
        _ => unreachable!("the generator makes no other form"),
    }
}

struct Reducer {
    fuel: usize,
}

impl Reducer {
    fn spend(&mut self) -> Result<(), Halt> {
        self.fuel.checked_sub(1).map(|fuel| self.fuel = fuel).ok_or(Halt::OutOfFuel)
    }

    /// Nothing is captured: a `let rec` is given new names on entry, and only those are ever free.
    fn substitute(&mut self, term: &Term, by: &[(Name, Term)]) -> Result<Term, Halt> {
        self.spend()?;
        let binds = |name: &Name| match term {
            Term::Fun(bound, _) => bound == name,
            Term::Rec(bindings, _) => bindings.iter().any(|(bound, _)| bound == name),
            _ => false,
        };
        let by: Vec<(Name, Term)> = by.iter().filter(|(name, _)| !binds(name)).cloned().collect();
        let mut part = |term: &Term| deep(|| self.substitute(term, &by));
        let mut parts = |named: &[(Name, Term)]| -> Result<Vec<_>, Halt> {
            named.iter().map(|(name, term)| Ok((name.clone(), part(term)?))).collect()
        };
        Ok(match term {
            Term::Var(name) => by.iter().find(|(other, _)| other == name).map_or(term, |(_, new)| new).clone(),
            Term::Int(_) => term.clone(),
            Term::Record(fields) => Term::Record(parts(fields)?),
            Term::Rec(bindings, body) => Term::Rec(parts(bindings)?, part(body)?.into()),
            Term::Fun(name, body) => Term::Fun(name.clone(), part(body)?.into()),
            Term::Apply(function, argument) => Term::Apply(part(function)?.into(), part(argument)?.into()),
            Term::Add(left, right) => Term::Add(part(left)?.into(), part(right)?.into()),
            Term::Select(record, label) => Term::Select(part(record)?.into(), label.clone()),
        })
    }

    fn value(&mut self, term: &Term) -> Result<Term, Halt> {
        self.spend()?;
        deep(|| match term {
            Term::Var(_) | Term::Int(_) | Term::Fun(..) => Ok(term.clone()),
            Term::Apply(function, argument) => match (self.value(function)?, self.value(argument)?) {
                (Term::Fun(name, body), argument) => {
                    self.substitute(&body, &[(name, argument)]).and_then(|body| self.value(&body))
                }
                _ => Err(Halt::Stuck),
            },
            Term::Add(left, right) => match (self.value(left)?, self.value(right)?) {
                (Term::Int(left), Term::Int(right)) => Ok(Term::Int(left + right)),
                _ => Err(Halt::Stuck),
            },
            Term::Record(fields) => {
                let fields = fields.iter().map(|(label, field)| Ok((label.clone(), self.value(field)?)));
                fields.collect::<Result<_, _>>().map(Term::Record)
            }
            Term::Select(record, label) => match self.value(record)? {
                Term::Record(fields) => fields.into_iter().find(|field| field.0 == *label).map(|field| field.1),
                _ => None,
            }
            .ok_or(Halt::Stuck),
            Term::Rec(bindings, body) => self.mutrec(bindings, body),
        })
    }

    fn mutrec(&mut self, bindings: &[(Name, Term)], body: &Term) -> Result<Term, Halt> {
        let new: Vec<Name> = (0..bindings.len()).map(|index| format!("{}#{index}", self.fuel).into()).collect();
        let renaming: Vec<_> =
            bindings.iter().zip(&new).map(|(old, new)| (old.0.clone(), Term::Var(new.clone()))).collect();
        let mut values = Vec::new();
        for (name, (_, right)) in new.iter().zip(bindings) {
            values.push((name.clone(), self.substitute(right, &renaming).and_then(|right| self.value(&right))?));
        }
        let unfolded = |(old, new): (&(Name, Term), &(Name, Term))| {
            (old.0.clone(), Term::Rec(values.clone(), new.1.clone().into()))
        };
        let unfolded: Vec<_> = bindings.iter().zip(&values).map(unfolded).collect();
        self.substitute(body, &unfolded).and_then(|body| self.value(&body))
    }
}
