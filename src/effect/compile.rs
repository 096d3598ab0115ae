//! From a written rule to a [`Rule`]: checks how its variables are bound and used, and derives its locality.
//!
//! Each variable gets a numbered *slot*, in the order in which it is bound. The left side becomes patterns that fill
//! slots. The clauses become conditions, which are tested before the step, and actions, which are done in it. Every
//! term on the right becomes a *template*, whose free de Bruijn indices are slots. For example
//!
//! ```text
//! E[set l e] --> E[ret l]  where store(l) := e
//!
//! slots        0 = E, 1 = e, 2 = l               arguments are matched from the last
//! conditions   slot 2 simplifies to a name
//! actions      write slot 1 to store(slot 2)
//! conclusion   `ret` of slot 2, in the context of slot 0
//! locality     Shared
//! ```
//!
//! The locality starts as `Local`, and each part of the rule that another thread could notice widens it. Here that is
//! the entry of `store`, whose key is not fresh.

use super::notation::{Clause, Item, Right, Thread, WrittenRule, call, same_context, unmatchable};
use super::rule::{Holds, Table};
use super::{Action, Conclusion, Condition, ContextPattern, Layer, Locality, Pattern, Place, Rule, ThreadTemplate};
use crate::base::{Diagnostic, Fault, Ident, Span, counted, deep, did_you_mean};
use crate::syntax::{Expr, Kind, Lowering, Scope, haskell};
use crate::term::{Arena, Node, RET, Term};

type Compiled<T> = Result<T, Diagnostic>;

/// Variables are found by a linear search, and patterns are matched, copied and dropped by plain recursion.
const MAX_VARIABLES: usize = 500;
const MAX_PATTERN_DEPTH: usize = 500;

struct Slot<'a> {
    name: &'a str,
    span: Span,
    holds: Holds,
    used: bool,
    is_fresh: bool,
    is_forced: bool,
}

pub(super) struct Compiler<'a> {
    arena: &'a mut Arena,
    scope: &'a Scope,
    /// The tables that the module may use, with their numbers.
    tables: &'a [(u32, Table)],
    slots: Vec<Slot<'a>>,
    conditions: Vec<Condition>,
    locality: Locality,
    copies_context: bool,
}

fn error<T>(span: Span, message: impl Into<String>) -> Compiled<T> {
    Err(Fault::Rule.at(span, message))
}

impl<'a> Compiler<'a> {
    pub fn new(arena: &'a mut Arena, scope: &'a Scope, tables: &'a [(u32, Table)]) -> Compiler<'a> {
        Compiler {
            arena,
            scope,
            tables,
            slots: Vec::new(),
            conditions: Vec::new(),
            locality: Locality::Local,
            copies_context: false,
        }
    }

    /// The sorts of fresh names are left as 0, for the type checker to find.
    pub fn rule(mut self, name: &str, text: &str, written: &'a WrittenRule) -> Compiled<Rule> {
        let outer = match written.left.items.first() {
            Some(Item::Variable(outer)) => outer.text.as_str(),
            _ => "",
        };
        self.add_slot(outer, written.left.span, Holds::Context)?;
        let (operation, arguments) = self.call_pattern(&written.left.term, false)?;
        let mut context = self.context_pattern(&written.left)?;
        if operation == RET && !matches!(context, ContextPattern::Top(_)) {
            return error(
                written.left.span,
                "a rule for `ret` must name the frame that it returns to; the engine has the others",
            );
        }
        let actions = self.clauses(&written.clauses)?;
        let mut whole = None;
        let conclusion = match &written.right {
            Right::Answer(answer) => Conclusion::Answer(answer.text.clone()),
            Right::Threads(threads) => {
                let kept = matches!(context, ContextPattern::Innermost(..)) && same_context(&written.left, &threads[0]);
                whole = kept.then(|| self.add_slot("", written.left.span, Holds::Context)).transpose()?;
                let compile = |(index, thread)| self.thread(thread, index == 0, whole);
                Conclusion::Threads(threads.iter().enumerate().map(compile).collect::<Compiled<_>>()?)
            }
        };
        if let ContextPattern::Innermost(_, segment) = &mut context {
            segment.take_if(|&mut slot| !self.slots[slot].used);
        }
        let is_unused = |slot: &&Slot<'_>| !slot.used && slot.holds == Holds::Term && !slot.name.starts_with('_');
        if let Some(slot) = self.slots.iter().find(is_unused) {
            let help = "write `_`, or start its name with `_`, if that is meant".to_owned();
            return Err(Fault::Rule.at(slot.span, format!("the variable `{}` is never used", slot.name)).help(help));
        }
        match &conclusion {
            Conclusion::Answer(_) => self.widen(Locality::Shared),
            Conclusion::Threads(threads) if threads.len() > 1 || threads[0].base != Some(Rule::OUTER) => {
                self.widen(Locality::LocalOutsideMfix)
            }
            Conclusion::Threads(_) => {}
        }
        let (name, text) = (name.to_owned(), text.trim().to_owned());
        let Compiler { conditions, locality, copies_context, .. } = self;
        let (otherwise, slots) = (written.otherwise, self.slots.len());
        Ok(Rule {
            name,
            text,
            operation,
            arguments,
            context,
            conditions,
            actions,
            conclusion,
            otherwise,
            whole,
            slots,
            locality,
            copies_context,
        })
    }

    fn widen(&mut self, locality: Locality) {
        self.locality = self.locality.max(locality);
    }

    fn find(&self, name: &str) -> Option<usize> {
        self.slots.iter().position(|slot| slot.name == name)
    }

    fn add_slot(&mut self, name: &'a str, span: Span, holds: Holds) -> Compiled<usize> {
        if self.slots.len() > MAX_VARIABLES {
            return error(span, format!("a rule may have at most {MAX_VARIABLES} variables"));
        } else if !name.is_empty() && self.find(name).is_some() {
            return error(span, format!("`{name}` is already bound in this rule"));
        } else if self.tables.iter().any(|(_, table)| table.name == name) {
            return error(span, format!("`{name}` is a table or a register, so it cannot be a variable"));
        } else if self
            .scope
            .constants
            .get(name)
            .is_some_and(|&constant| matches!(self.arena.node(constant), Node::Op(_)))
        {
            return error(span, format!("`{name}` is an operation; a rule cannot match it as an argument"));
        }
        self.slots.push(Slot { name, span, holds, used: false, is_fresh: false, is_forced: false });
        Ok(self.slots.len() - 1)
    }

    /// The head of a fully applied operation, and its arguments. A frame has one hole among them.
    fn operation<'e>(&self, expr: &'e Expr, is_frame: bool) -> Compiled<(u32, Vec<&'e Expr>)> {
        let what = if is_frame { "frame" } else { "operation" };
        let Some((name, span, arguments)) = call(expr) else {
            if let Some((message, help)) = unmatchable(expr) {
                return Err(Fault::Rule.at(expr.span, message).help(help.to_owned()));
            }
            let example = if is_frame { "an operation with `[.]` for one argument" } else { "applied to variables" };
            return error(expr.span, format!("expected {} {what}: {example}", if is_frame { "a" } else { "an" }));
        };
        let head = self.scope.constants.get(name).and_then(|&term| match self.arena.node(term) {
            Node::Op(call) if !(is_frame && call.head == RET) => Some(call.head),
            _ => None,
        });
        let Some(head) = head else {
            let help = did_you_mean(name, self.scope.constants.keys().map(String::as_str));
            let help = help.unwrap_or_else(|| {
                "declare it under `operations`, or under `internal` if only rules use it".to_owned()
            });
            return Err(Fault::Rule.at(span, format!("unknown {what} `{name}`")).help(help));
        };
        let arity = self.arena.constants.head(head).arity;
        if usize::from(arity) != arguments.len() {
            return error(
                expr.span,
                format!("`{name}` takes {}, but has {} here", counted(arity.into(), "argument"), arguments.len()),
            );
        }
        match arguments.iter().filter(|argument| matches!(argument.kind, Kind::Slot)).count() {
            holes if holes == usize::from(is_frame) => Ok((head, arguments)),
            _ if is_frame => error(expr.span, "a frame has `[.]` for exactly one of its arguments"),
            _ => error(expr.span, "this is a frame; the term in its hole must follow, in brackets"),
        }
    }

    fn call_pattern(&mut self, expr: &'a Expr, is_frame: bool) -> Compiled<(u32, Vec<Pattern>)> {
        let (head, arguments) = self.operation(expr, is_frame)?;
        // Matching goes from the last argument to the first, so a repeated variable is bound at its last place.
        let patterns = arguments.into_iter().rev().map(|argument| match argument.kind {
            Kind::Slot => Ok(Pattern::Exactly(Term::SLOT)),
            _ => self.pattern(argument, true),
        });
        Ok((head, patterns.collect::<Compiled<_>>()?))
    }

    fn pattern(&mut self, expr: &'a Expr, may_repeat: bool) -> Compiled<Pattern> {
        if let Kind::Var(name) = &expr.kind
            && let Some(slot) = self.find(name).filter(|_| may_repeat)
        {
            self.slots[slot].used = true;
            return Ok(Pattern::Same(slot));
        }
        if let Some(lazy) = expr.binding_parts().into_iter().find(|part| matches!(part.kind, Kind::Lazy(_))) {
            return error(
                lazy.span,
                "a rule's pattern cannot be lazy; bind a variable, and take it apart on the right",
            );
        }
        let core = Lowering::new(self.arena, self.scope).pattern(expr)?;
        for (name, span) in expr.free_variables() {
            self.add_slot(name, span, Holds::Term)?;
        }
        let too_deep =
            || Fault::Rule.at(expr.span, format!("a rule's pattern may nest at most {MAX_PATTERN_DEPTH} deep"));
        self.convert(core, MAX_PATTERN_DEPTH).ok_or_else(too_deep)
    }

    fn convert(&self, pattern: Term, depth: usize) -> Option<Pattern> {
        Some(match self.arena.node(pattern) {
            Node::Wild => Pattern::Any,
            Node::Bind(spelling) => self.find(self.arena.constants.text(spelling)).map_or(Pattern::Any, Pattern::Bind),
            Node::Con(call) => {
                let parts = self.arena.arguments_reversed(pattern);
                Pattern::Call(
                    call.head,
                    parts.map(|part| deep(|| self.convert(part, depth.checked_sub(1)?))).collect::<Option<_>>()?,
                )
            }
            _ => Pattern::Exactly(pattern),
        })
    }

    fn context_pattern(&mut self, left: &'a Thread) -> Compiled<ContextPattern> {
        let mut frame = |frame| self.call_pattern(frame, true).map(|(head, arguments)| Pattern::Call(head, arguments));
        let pattern = match left.items.as_slice() {
            [] => ContextPattern::Empty,
            [Item::Variable(_)] => ContextPattern::Any,
            [Item::Variable(_), Item::Frame(Expr { kind: Kind::Wild, .. })] => ContextPattern::Other(Vec::new()),
            [Item::Variable(_), Item::Frame(top)] => ContextPattern::Top(frame(top)?),
            [Item::Variable(_), Item::Frame(sought), Item::Variable(Ident { text, span })] => {
                ContextPattern::Innermost(frame(sought)?, Some(self.add_slot(text, *span, Holds::Segment)?))
            }
            _ => return error(left.span, "a left side is `[t]`, `E[t]`, `E[frame][t]`, `E[_][t]` or `E[frame]F[t]`"),
        };
        if matches!(pattern, ContextPattern::Other(_) | ContextPattern::Innermost(..)) {
            self.widen(Locality::LocalOutsideMfix);
        }
        Ok(pattern)
    }

    fn template(&mut self, expr: &Expr, is_frame: bool, is_condition: bool) -> Compiled<Term> {
        for (name, span) in expr.free_variables() {
            match self.find(name) {
                Some(slot) if is_condition && self.slots[slot].is_fresh => return error(span, FRESH_IN_CONDITION),
                Some(slot) => self.slots[slot].used = true,
                None if self.scope.constants.contains_key(name) => {}
                None if self.tables.iter().any(|(_, table)| table.name == name) => {
                    return error(span, format!("read `{name}` in a clause of its own, as in `where v = {name}`"));
                }
                None if name == haskell::MFIX => {}
                None => {
                    let known =
                        self.slots.iter().map(|slot| slot.name).chain(self.scope.constants.keys().map(String::as_str));
                    let known = known.chain(self.tables.iter().map(|(_, table)| table.name.as_str()));
                    return Err(Fault::Rule
                        .at(span, format!("unbound variable `{name}`"))
                        .help(did_you_mean(name, known)));
                }
            }
        }
        let mut lowering = Lowering::new(self.arena, self.scope);
        lowering.allows_slot = is_frame;
        self.slots.iter().rev().for_each(|slot| lowering.bind(slot.name));
        lowering.term(expr)
    }

    fn context_variable(&mut self, name: &str, span: Span) -> Compiled<usize> {
        let Some(slot) = self.find(name) else { return error(span, format!("unbound context `{name}`")) };
        self.slots[slot].used = true;
        Ok(slot)
    }

    fn place(&mut self, expr: &Expr, may_be_fresh: bool) -> Compiled<(Place, Holds)> {
        let Some((name, span, keys)) = call(expr) else {
            return error(expr.span, "expected `table(name)` or a register");
        };
        let Some((table, Table { holds, initial, .. })) = self.tables.iter().find(|(_, table)| table.name == name)
        else {
            let help = did_you_mean(name, self.tables.iter().map(|(_, table)| table.name.as_str()));
            return Err(Fault::Rule.at(span, format!("unknown table `{name}`")).help(help));
        };
        let key = match (initial, keys.as_slice()) {
            (Some(_), []) => None,
            (Some(_), _) => return error(expr.span, format!("`{name}` is a register, and has no key")),
            (None, [Expr { kind: Kind::Var(key), span }]) => match self.find(key) {
                Some(slot) if self.slots[slot].is_fresh && !may_be_fresh => return error(*span, FRESH_IN_CONDITION),
                Some(slot) => Some(slot),
                None => return error(*span, format!("unbound variable `{key}`")),
            },
            (None, _) => return error(expr.span, format!("the table `{name}` takes one variable as its key")),
        };
        let is_private = key.is_some_and(|slot| self.slots[slot].is_fresh);
        self.widen(if is_private { Locality::LocalOutsideMfix } else { Locality::Shared });
        if let Some(slot) = key {
            self.slots[slot].used = true;
            if !is_private && !std::mem::replace(&mut self.slots[slot].is_forced, true) {
                self.conditions.push(Condition::Name(slot));
            }
        }
        Ok((Place { table: *table, key }, *holds))
    }

    /// Whether `expr` is meant as a table's entry or a register, and not as a term.
    fn is_place(&self, expr: &Expr) -> bool {
        call(expr).is_some_and(|(name, _, keys)| {
            let is_unknown = self.find(name).is_none() && !self.scope.constants.contains_key(name);
            self.tables.iter().any(|(_, table)| table.name == name) || (is_unknown && keys.len() == 1)
        })
    }

    fn clauses(&mut self, clauses: &'a [Clause]) -> Compiled<Vec<Action>> {
        let (mut actions, mut shows) = (Vec::new(), Vec::new());
        for clause in clauses {
            match clause {
                Clause::Fresh(Ident { text, span }) => {
                    let slot = self.add_slot(text, *span, Holds::Term)?;
                    self.slots[slot].is_fresh = true;
                    actions.push(Action::Fresh { slot, sort: 0 });
                }
                Clause::Match(pattern, source) if self.is_place(source) => {
                    let (place, holds) = self.place(source, false)?;
                    let pattern = match (holds, &pattern.kind) {
                        (Holds::Term, _) | (_, Kind::Wild) => self.pattern(pattern, false)?,
                        (_, Kind::Con(name)) => Pattern::Bind(self.add_slot(name, pattern.span, holds)?),
                        _ => {
                            return error(
                                pattern.span,
                                "this table holds contexts, whose variables start with a capital",
                            );
                        }
                    };
                    self.conditions.push(Condition::Lookup(place, pattern));
                }
                Clause::Match(pattern, source) => {
                    let condition =
                        Condition::Match(self.template(source, false, true)?, self.pattern(pattern, false)?);
                    self.conditions.push(condition);
                }
                Clause::If(test) => {
                    let condition = Condition::Match(self.template(test, false, true)?, Pattern::Exactly(Term::TRUE));
                    self.conditions.push(condition);
                }
                Clause::Absent(target) | Clause::Delete(target) => match self.place(target, false)?.0 {
                    Place { key: None, .. } => return error(target.span, "a register always has a value"),
                    place if matches!(clause, Clause::Absent(_)) => self.conditions.push(Condition::Absent(place)),
                    place => actions.push(Action::Delete(place)),
                },
                Clause::Write(target, value) => {
                    let (place, holds) = self.place(target, true)?;
                    actions.push(Action::Write(place, self.stored(value, holds)?));
                }
                Clause::Output(value) => {
                    let (template, slot) =
                        (self.template(value, false, true)?, self.add_slot("", value.span, Holds::Term)?);
                    self.slots[slot].used = true;
                    self.widen(Locality::Shared);
                    shows.push(Condition::Show(template, slot));
                    actions.push(Action::Output(slot));
                }
            }
        }
        // Showing a value may trap, so it waits until the rule is known to apply.
        self.conditions.extend(shows);
        Ok(actions)
    }

    fn stored(&mut self, value: &Expr, holds: Holds) -> Compiled<Term> {
        if holds == Holds::Term {
            return self.template(value, false, false);
        }
        let slot =
            if let Kind::Con(name) = &value.kind { Some(self.context_variable(name, value.span)?) } else { None };
        let Some(slot) = slot.filter(|&slot| self.slots[slot].holds == holds) else {
            let wanted = if holds == Holds::Context {
                "a whole context, such as `E`"
            } else {
                "a segment, such as `F` in `E[frame]F[t]`"
            };
            return error(value.span, format!("this table holds {wanted}"));
        };
        self.copies_context = true;
        Ok(self.arena.add(Node::Var(slot as u32)))
    }

    fn thread(&mut self, thread: &Thread, is_first: bool, whole: Option<usize>) -> Compiled<ThreadTemplate> {
        // After `[t]` the thread stays on the empty context that it had.
        let mut base = (is_first && self.slots[Rule::OUTER].name.is_empty()).then_some(Rule::OUTER);
        let mut layers = Vec::new();
        let kept = whole.filter(|_| is_first);
        for (index, item) in thread.items.iter().enumerate() {
            match item {
                Item::Frame(frame) => {
                    self.operation(frame, true)?;
                    layers.push(Layer::Frame(self.template(frame, true, false)?));
                }
                Item::Variable(_) if kept.is_some() => {}
                Item::Variable(Ident { text, span }) => {
                    let slot = self.context_variable(text, *span)?;
                    self.copies_context |= !is_first;
                    match self.slots[slot].holds {
                        Holds::Segment => layers.push(Layer::Segment(slot)),
                        _ if index == 0 => base = Some(slot),
                        _ => return error(*span, format!("`{text}` is a whole context, so nothing can be outside it")),
                    }
                }
            }
        }
        if layers.iter().any(|layer| matches!(layer, Layer::Segment(_))) {
            self.widen(Locality::LocalOutsideMfix);
        }
        let term = self.template(&thread.term, false, false)?;
        Ok(if kept.is_some() {
            ThreadTemplate { base: kept, layers: Vec::new(), term }
        } else {
            ThreadTemplate { base, layers, term }
        })
    }
}

const FRESH_IN_CONDITION: &str = "a fresh name does not exist until the rule has been found to apply";
