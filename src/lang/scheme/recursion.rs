//! Recursive bindings as `Mfix`.
//!
//! An `Mfix` returns its variables' values paired with its own recursion variable, and every read runs that variable,
//! in the body too. So the recursion variant decides what is seen after an initialiser returns twice:
//!
//! ```text
//! (letrec ((x e)) (f x))     do (_, x) <- Mfix x. (do v <- e; ret (v, x));  r <- x;  call f [fst r]
//! ```
//!
//! Definitions get their values one at a time. So each has an `Mfix` of its own, which starts at the first item that
//! mentions it, and passes out whatever else was bound inside:
//!
//! ```text
//! (define (f) y)             do (_, (y, f)) <- Mfix y. do (_, f) <- Mfix f. ret (Proc ..., f);
//! (define y e)                                            v <- e;
//!                                                         ret (v, (y, f))
//! ```

use std::ops::Range;

use itertools::Itertools;

use super::ast::{Form, Item, Mention, Time, VariableId};
use super::translate::{Place, Slot, Translator, constant};
use crate::base::{Ident, Span, deep};
use crate::engine::Note;
use crate::explore::Role;
use crate::lang::by_value::{Block, Code, call, mention, mfix, wild};
use crate::lang::notes::listed;
use crate::syntax::{Expr, Kind};

/// The most variables that are written as one tuple, and the most definitions that are built in one `do`.
const FEW: usize = 8;

/// An expression, a definition, or adjacent inert definitions, between which nothing can happen.
struct Step<'b> {
    items: &'b [Item<'b>],
    /// Its recursion variable, if it needs one.
    knot: Option<String>,
    /// The first of the steps that run inside its `Mfix`, or its own index.
    first_inside: usize,
}

/// A name that a step binds, and the time of the last mention that needs it.
type Export = (String, Time);

fn pair(first: Expr, second: Expr) -> Expr {
    Kind::Tuple(vec![first, second]).into()
}

fn bundle(mut parts: Vec<Expr>) -> Expr {
    match parts.len() {
        1 => parts.remove(0),
        ..=FEW => Kind::Tuple(parts).into(),
        _ => Kind::List(parts).into(),
    }
}

fn tree(mut values: Vec<Expr>) -> Expr {
    if values.len() == 1 {
        return values.remove(0);
    }
    let right = values.split_off(values.len() / 2);
    pair(tree(values), tree(right))
}

/// The pattern that binds `name` to one leaf of a [`tree`].
fn leaf(name: &str, index: usize, count: usize) -> Expr {
    match count / 2 {
        0 => Expr::var(name),
        half if index < half => pair(leaf(name, index, half), wild()),
        half => pair(wild(), leaf(name, index - half, count - half)),
    }
}

fn defined<'b>(items: &'b [Item<'_>]) -> impl Iterator<Item = VariableId> + 'b {
    items.iter().filter_map(|item| item.defines)
}

/// From the first of some definitions to the last. A macro may have put them in any order.
fn whole(definitions: &[Item<'_>]) -> Span {
    let (first, last) = (definitions[0].span, definitions[definitions.len() - 1].span);
    Span::new(first.start, last.end.max(first.end))
}

impl Translator<'_> {
    /// The result of the recursion variable is not forced here, so that under `lazy` a read is not yet a use.
    pub fn read_slot(&mut self, slot: &Slot, at: Mention, block: &mut Block) -> Expr {
        let name = Ident { text: self.variables[at.variable].name.to_owned(), span: at.span };
        let result = self.runtime.variable("r");
        block.bind(Expr::var(&result), Code::Computation(mention(&name, Expr::var(&slot.knot))));
        let value = if slot.count == 1 {
            call("fst", [Expr::var(result)])
        } else {
            let pattern = pair(leaf("it", slot.index, slot.count), wild());
            Kind::Let(pattern.into(), Expr::var(result).into(), Expr::var("it").into()).into()
        };
        mention(&name, value)
    }

    /// `kind` is what the source view calls it, if it shows it.
    pub fn letrec(&mut self, kind: Option<&str>, definitions: &[Item<'_>], block: &mut Block) {
        if let [Item { defines: Some(variable), form, .. }] = definitions
            && let Form::Lambda(clauses) = &*form.0
            && self.is_in_prelude
        {
            // The library's loops mean the same under every variant.
            let name = self.name(*variable);
            let procedure = Kind::Fix(Expr::var(&name).into(), call("Proc", [self.function(clauses)]).into());
            return block.bind(Expr::var(name), Code::Value(procedure.into()));
        }
        let (knot, mut inner) = (self.knot(definitions), Block::default());
        self.announce(kind, definitions, &mut inner);
        self.tie(&knot, definitions, inner, &[], None, block);
        self.conclude(kind.is_some(), definitions, block);
    }

    fn shown_names(&self, definitions: &[Item<'_>]) -> Option<String> {
        let shown = defined(definitions).filter(|&variable| self.is_shown(variable));
        Some(listed(shown.map(|variable| self.variables[variable].name))).filter(|names| !names.is_empty())
    }

    /// Tells that an `Mfix` starts, unless nothing can happen in it.
    fn announce(&mut self, kind: Option<&str>, definitions: &[Item<'_>], inner: &mut Block) {
        let names = self.shown_names(definitions).filter(|_| !definitions.iter().all(|item| self.is_fixed(item)));
        if let Some((kind, names)) = kind.zip(names) {
            inner.tell(self.runtime, Vec::new(), || {
                Note::new(Role::Enter, whole(definitions), format!("enters {kind} {names}"))
            });
        }
    }

    /// Tells of the definitions that `announce` does not.
    fn conclude(&mut self, is_shown: bool, definitions: &[Item<'_>], block: &mut Block) {
        let names =
            self.shown_names(definitions).filter(|_| is_shown && definitions.iter().all(|item| self.is_fixed(item)));
        if let Some(names) = names {
            block.tell(self.runtime, Vec::new(), || {
                Note::new(Role::Bind, definitions[0].span, format!("defines {names}"))
            });
        }
    }

    pub fn body(&mut self, items: &[Item<'_>], block: &mut Block) -> Code {
        self.items(items, None, block)
    }

    /// With continuations, the forms run as `load` runs them: see `begin_form` in the library.
    pub fn top_level(&mut self, items: &[Item<'_>], is_loaded: bool, block: &mut Block) -> Code {
        let running = items.iter().filter(|item| !item.form.0.is_inert()).count();
        let progress =
            (is_loaded && self.needs.continuations && running > 1).then(|| self.runtime.variable("progress"));
        if let Some(progress) = &progress {
            block.bind(Expr::var(progress), Code::Computation(Expr::var("begin_program")));
        }
        self.items(items, progress.as_deref(), block)
    }

    fn items(&mut self, items: &[Item<'_>], progress: Option<&str>, block: &mut Block) -> Code {
        let last = items.last().filter(|last| last.defines.is_none());
        let steps = self.plan(&items[..items.len() - usize::from(last.is_some())], progress.is_some());
        self.steps(&steps, 0..steps.len(), progress, block);
        last.map_or_else(|| Code::Value(constant("Void")), |last| self.expression(last, progress, block))
    }

    fn expression(&mut self, item: &Item<'_>, progress: Option<&str>, block: &mut Block) -> Code {
        let Some(progress) = progress else { return self.code(&item.form, block) };
        let place = Kind::Int(item.end as i64).into();
        Code::Computation(call("top_form", [Expr::var(progress), place, self.computation(&item.form)]))
    }

    /// Makes the recursion variable for some definitions.
    fn knot(&mut self, definitions: &[Item<'_>]) -> String {
        let stem = defined(definitions).take(3).map(|variable| self.variables[variable].name).join("_");
        let (knot, count) = (self.runtime.variable(&stem), definitions.len());
        for (index, variable) in defined(definitions).enumerate() {
            self.procedures[variable] = self.is_procedure(&definitions[index]);
            self.places[variable] = Place::Recursive(Slot { knot: knot.clone(), index, count });
        }
        knot
    }

    fn is_fixed(&self, item: &Item<'_>) -> bool {
        item.form.0.is_inert() && item.defines.is_some_and(|variable| !self.variables[variable].is_assigned)
    }

    fn is_procedure(&self, item: &Item<'_>) -> bool {
        self.is_fixed(item) && matches!(*item.form.0, Form::Lambda(..))
    }

    /// Decides which definitions need an `Mfix`, and where each starts.
    fn plan<'b>(&mut self, items: &'b [Item<'b>], is_loaded: bool) -> Vec<Step<'b>> {
        let groups: Vec<&[Item<'_>]> = items.chunk_by(|a, b| self.is_fixed(a) && self.is_fixed(b)).collect();
        let mut steps: Vec<Step<'b>> = Vec::new();
        // The first step that may return twice and go on to this one. A variable must keep its place when it does.
        let mut reentry = None;
        for (index, &items) in groups.iter().enumerate() {
            if self.needs.continuations && !items[0].form.0.is_inert() {
                reentry.get_or_insert(index);
            }
            let first_mention = defined(items).filter_map(|id| Some(self.variables[id].mentions?.0)).min();
            let mentioned = first_mention
                .map(|time| groups.partition_point(|group| group[group.len() - 1].end <= time))
                .filter(|&step| step <= index);
            let reentered = reentry.filter(|_| items[0].defines.is_some() && !self.is_fixed(&items[0]));
            let own = (items.len() > FEW || items.iter().any(|item| self.is_procedure(item))).then_some(index);
            let start = [mentioned, reentered, own].into_iter().flatten().min();
            // Frames nest, so an `Mfix` that starts inside an earlier one must take in all of it.
            let mut first_inside = index;
            while start.is_some_and(|start| start < first_inside) {
                first_inside = steps[first_inside - 1].first_inside;
            }
            steps.push(Step { items, knot: start.map(|_| self.knot(items)), first_inside });
            reentry.take_if(|_| is_loaded);
        }
        steps
    }

    fn steps(
        &mut self,
        steps: &[Step<'_>],
        range: Range<usize>,
        progress: Option<&str>,
        block: &mut Block,
    ) -> Vec<Export> {
        let before = |end: usize| (end > range.start).then(|| end - 1);
        let outermost = std::iter::successors(before(range.end), |&index| before(steps[index].first_inside));
        let variables = self.variables;
        let last_mention = |variable: VariableId| variables[variable].mentions.map_or(0, |(_, last)| last);
        let mut exports = Vec::new();
        for index in outermost.collect_vec().into_iter().rev() {
            let Step { items, knot, first_inside } = &steps[index];
            let own_progress = progress.filter(|_| !items[0].form.0.is_inert());
            if let Some(knot) = knot {
                let mut inner = Block::default();
                let mut passed = deep(|| self.steps(steps, *first_inside..index, progress, &mut inner));
                let end = items[items.len() - 1].end;
                passed.retain(|&(_, last)| last >= end);
                self.announce(Some("the definition of"), items, &mut inner);
                self.tie(knot, items, inner, &passed, own_progress, block);
                self.conclude(true, items, block);
                exports.append(&mut passed);
                exports.push((knot.clone(), defined(items).map(last_mention).max().unwrap_or(0)));
                continue;
            }
            for item in *items {
                if let Some(variable) = item.defines {
                    let code = self.plain_initialiser(variable, item, block);
                    exports.push((self.bind(variable, code, block), last_mention(variable)));
                } else {
                    let code = self.expression(item, own_progress, block);
                    block.run(code);
                }
            }
        }
        exports
    }

    /// Adds to `block` an `Mfix` that runs `inner` and then the initialisers, and binds `knot` and `passed` after it.
    fn tie(
        &mut self,
        knot: &str,
        definitions: &[Item<'_>],
        mut inner: Block,
        passed: &[Export],
        progress: Option<&str>,
        block: &mut Block,
    ) {
        let span = whole(definitions);
        let result = |values: Expr, end_form: Option<Expr>| {
            let names = [knot].into_iter().chain(passed.iter().map(|(name, _)| name.as_str()));
            pair(values, bundle(names.map(Expr::var).chain(end_form).collect()))
        };
        let loading = progress.map(|progress| {
            let (after, end_form) = (self.runtime.variable("after"), self.runtime.variable("end_form"));
            let abandoned = result(constant("Void"), Some(call("ret", [constant("Void")])));
            let skip = call("throw", [Expr::var(&after), call("ret", [abandoned])]);
            let begin = call("begin_form", [Expr::var(progress), Kind::Int(definitions[0].end as i64).into(), skip]);
            inner.bind(Expr::var(&end_form), Code::Computation(begin));
            (after, end_form)
        });
        let end_form = || loading.as_ref().map(|(_, end_form)| Expr::var(end_form));
        let values = self.initialise(definitions, &mut inner);
        let mut term = mfix(knot, span, inner.finish(Code::Value(result(values, end_form()))).into_computation());
        if let Some((after, _)) = &loading {
            term = Kind::Binder(Ident { text: "callcc".to_owned(), span }, Expr::var(after).into(), term.into()).into();
        }
        block.bind(result(wild(), end_form()), Code::Computation(term));
        end_form().into_iter().for_each(|end_form| block.run(Code::Computation(end_form)));
    }

    /// Runs the initialisers, and gives the [`tree`] of their values.
    fn initialise(&mut self, definitions: &[Item<'_>], block: &mut Block) -> Expr {
        // Binding a result copies the statements up to its use, so one long `do` would take quadratic time.
        if definitions.len() > FEW && definitions.iter().all(|item| self.is_fixed(item)) {
            let (left, right) = definitions.split_at(definitions.len() / 2);
            let [left, right] = [left, right].map(|half| {
                let mut inner = Block::default();
                let values = self.initialise(half, &mut inner);
                block.value(inner.finish(Code::Value(values)), self.runtime)
            });
            return pair(left, right);
        }
        let mut values = Vec::new();
        for (item, variable) in definitions.iter().zip(defined(definitions)) {
            let mut code = self.initialiser(variable, &item.form, block);
            if self.is_shown(variable) && !self.is_fixed(item) {
                let words = format!("the initialiser of {} returns ", self.variables[variable].name);
                code = block.tell_after(self.runtime, code, || Note::new(Role::Return, item.span, words));
            }
            values.push((variable, block.value(code, self.runtime)));
        }
        // The cells come last, so that a second return of any initialiser resets them all.
        let contents = values.into_iter().map(|(variable, value)| match self.variables[variable].is_assigned {
            true => block.value(Code::Computation(call("new", [value])), self.runtime),
            false => value,
        });
        tree(contents.collect())
    }
}
