//! The supports in a derivation: inclusions between them, and a solution with no name that nothing asks for.
//!
//! A support can hold only the names that were in scope when it was made, which is the side condition of `nu`.

mod choices;

use rustc_hash::{FxHashMap, FxHashSet};

use super::super::ast::{Form, Term};
use crate::base::{Diagnostic, Fault, Parsed, Span};
use crate::lang::support::{Name, Names, Support};

/// A support, which may not be known yet.
pub(super) type Cell = usize;

/// How many names and support variables have been bound so far.
pub(super) type Time = usize;

/// That a name is in a support.
pub(super) type Membership = (Name, Cell);

/// What becomes of a name on its way from one support to another.
#[derive(Clone)]
pub(super) enum Transfer {
    Except(Support),
    /// Into the instance that has this support for the variable.
    Instance(Name, Support),
    /// From such an instance back.
    General(Name, Support),
}

/// What a name in one support asks of the support at the other end of a transfer.
enum Demand<'a> {
    Nothing,
    Itself,
    All(&'a Support),
    /// The name itself, or the variable for which an argument with that name was given.
    ItselfOr {
        variable: &'a Name,
        argument: &'a Support,
    },
    /// No instance has the variable unless its argument does.
    Impossible,
}

impl Transfer {
    fn demand(&self, name: &Name) -> Demand<'_> {
        match self {
            Transfer::Except(domain) if domain.contains(name) => Demand::Nothing,
            Transfer::Instance(variable, argument) if variable == name => Demand::All(argument),
            Transfer::General(variable, argument) if argument.contains(name) => Demand::ItselfOr { variable, argument },
            Transfer::General(variable, _) if variable == name => Demand::Impossible,
            _ => Demand::Itself,
        }
    }
}

/// A check to leave out, so that the property tests can be seen to notice.
#[cfg(test)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Weakening {
    Escape,
    Support,
}

struct Contents {
    names: Support,
    is_fixed: bool,
    made: Time,
    flows: Vec<(Transfer, Cell, Span)>,
}

#[derive(Default)]
pub(super) struct Supports {
    supply: Names,
    binders: FxHashMap<Name, (Time, Term)>,
    cells: Vec<Contents>,
    pending: Vec<(Name, Cell, Span)>,
    /// A name in an instance, which either the variable or the name itself in the general support would explain.
    choices: Vec<Choice>,
    #[cfg(test)]
    pub weakening: Option<Weakening>,
}

struct Choice {
    name: Name,
    instance: Cell,
    general: Cell,
    variable: Name,
    argument: Support,
    span: Span,
}

/// The support of the whole program.
const OUTERMOST: Cell = 0;

impl Supports {
    pub fn now(&self) -> Time {
        self.binders.len()
    }

    pub fn bytes(&self) -> usize {
        self.cells.len() * 4 * size_of::<Contents>() + self.pending.len() * size_of::<(Name, Cell, Span)>()
    }

    /// A name that is in scope everywhere.
    pub fn global(&mut self, spelling: &str) -> Name {
        self.supply.fresh(spelling)
    }

    pub fn bind(&mut self, binder: &Term) -> Name {
        let name = self.supply.fresh(binder.spelling());
        self.binders.insert(name.clone(), (self.now(), binder.clone()));
        name
    }

    pub fn bound_at(&self, name: &Name) -> Option<Time> {
        self.binders.get(name).map(|(time, _)| *time)
    }

    /// To be made before any other.
    pub fn outermost(&mut self) -> Cell {
        self.fixed(Support::default())
    }

    pub fn fixed(&mut self, names: Support) -> Cell {
        self.cells.push(Contents { names, is_fixed: true, made: self.now(), flows: Vec::new() });
        self.cells.len() - 1
    }

    pub fn flexible(&mut self) -> Cell {
        let cell = self.fixed(Support::default());
        self.cells[cell].is_fixed = false;
        cell
    }

    pub fn names(&self, cell: Cell) -> &Support {
        &self.cells[cell].names
    }

    pub fn require(&mut self, name: Name, cell: Cell, span: Span) {
        self.pending.push((name, cell, span));
    }

    pub fn flow(&mut self, from: Cell, transfer: Transfer, to: Cell, span: Span) {
        self.cells[from].names.clone().iter().for_each(|name| self.pass(name, from, &transfer, to, span));
        if !self.cells[from].is_fixed {
            self.cells[from].flows.push((transfer, to, span));
        }
    }

    pub fn equate(&mut self, one: Cell, other: Cell, span: Span) {
        self.flow(one, Transfer::Except(Support::default()), other, span);
        self.flow(other, Transfer::Except(Support::default()), one, span);
    }

    /// `cell` with `argument` in place of `variable`.
    pub fn instance(&mut self, cell: Cell, variable: &Name, argument: &Support, span: Span) -> Cell {
        if self.cells[cell].is_fixed {
            return self.fixed(self.names(cell).substitute(variable, argument));
        } else if self.is_younger(variable, self.cells[cell].made) {
            return cell;
        }
        let instance = self.flexible();
        self.flow(cell, Transfer::Instance(variable.clone(), argument.clone()), instance, span);
        self.flow(instance, Transfer::General(variable.clone(), argument.clone()), cell, span);
        instance
    }

    fn pass(&mut self, name: &Name, from: Cell, transfer: &Transfer, to: Cell, span: Span) {
        match transfer.demand(name) {
            Demand::Nothing => {}
            Demand::Itself => self.require(name.clone(), to, span),
            Demand::All(names) => self.pending.extend(names.iter().map(|name| (name.clone(), to, span))),
            Demand::ItselfOr { variable, argument } => {
                let (name, variable, argument) = (name.clone(), variable.clone(), argument.clone());
                self.choices.push(Choice { name, instance: from, general: to, variable, argument, span });
            }
            // The outermost support is empty, so this is reported as an escape.
            Demand::Impossible => self.require(name.clone(), OUTERMOST, span),
        }
    }

    /// Adds the names that every solution has, and leaves the choices open.
    pub fn propagate(&mut self) -> Parsed<()> {
        while !self.pending.is_empty() {
            for (name, cell, span) in std::mem::take(&mut self.pending) {
                self.add(name, cell, span)?;
            }
        }
        Ok(())
    }

    /// Makes each choice so as to avoid what is `ruled_out`. Where both ways are open it takes the variable, which
    /// gives the more general type, unless that would add names to the instance.
    pub fn solve(&mut self, ruled_out: &FxHashSet<Membership>) -> Parsed<()> {
        loop {
            self.propagate()?;
            let Some(Choice { name, instance, general, variable, argument, span }) = self.choices.pop() else {
                return Ok(());
            };
            if !self.names(general).contains(&name) && !self.names(general).contains(&variable) {
                let ways = if argument.is_subset(self.names(instance)) { [variable, name] } else { [name, variable] };
                let open = ways.iter().find(|&way| !ruled_out.contains(&(way.clone(), general)));
                self.require(open.unwrap_or(&ways[0]).clone(), general, span);
            }
        }
    }

    fn add(&mut self, name: Name, cell: Cell, span: Span) -> Parsed<()> {
        let Contents { names, is_fixed, made, .. } = &self.cells[cell];
        if names.contains(&name) {
            return Ok(());
        } else if self.is_younger(&name, *made) {
            return self.escape(&name, Some(span), cell == OUTERMOST);
        } else if *is_fixed {
            #[cfg(test)]
            if self.weakening == Some(Weakening::Support) && cell != OUTERMOST {
                return Ok(());
            }
            return Err(unsupported(&name, names, cell, span));
        }
        self.cells[cell].names = names.union(&name.clone().into());
        let flows = std::mem::take(&mut self.cells[cell].flows);
        flows.iter().for_each(|(transfer, to, span)| self.pass(&name, cell, transfer, *to, *span));
        self.cells[cell].flows = flows;
        Ok(())
    }

    pub fn is_younger(&self, name: &Name, time: Time) -> bool {
        self.bound_at(name).is_some_and(|bound| bound >= time)
    }

    /// The error for a bound name that is needed outside its scope.
    pub fn escape(&self, name: &Name, span: Option<Span>, is_evaluated: bool) -> Parsed<()> {
        #[cfg(test)]
        if self.weakening == Some(Weakening::Escape) {
            return Ok(());
        }
        let binder = &self.binders[name].1;
        let (noun, help) = match binder.form {
            Form::Nu => ("name", format!("give it a meaning first, as in `let box u = ... in <{name} -> ...> u end`")),
            _ => ("support variable", "code with that support cannot be run; a type may need to be written".to_owned()),
        };
        let how = if is_evaluated { "it is needed here, and has no value" } else { "the result depends on it" };
        let message = format!("the {noun} `{name}` would escape its scope: {how}");
        Err(Fault::Type.at(span.unwrap_or(binder.span), message).help(help))
    }
}

fn unsupported(name: &Name, allowed: &Support, cell: Cell, span: Span) -> Diagnostic {
    let message = match cell {
        OUTERMOST => format!("this depends on `{name}`, which has no value here"),
        _ => format!("the supports do not agree here: `{name}` is not in `{{{allowed}}}`"),
    };
    Fault::Type.at(span, message)
}
