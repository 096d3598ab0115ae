//! The configuration in the paper's notation.

use rustc_hash::FxHashMap;

use super::Machine;
use super::config::{CELLS, RESOLVED, Returned};
use super::step::Step;
use crate::base::{Limits, Meter};
use crate::explore::{TableView, ThreadView, UNRESOLVED_MARK, View, ViewOptions};
use crate::syntax::{ONE_LINE, Readback, print};
use crate::term::{Node, Origin, Stop, Term};

/// A thread that needs more simplification than this is shown as it is.
const SHOWN_SIMPLIFICATION: u64 = 100_000;
/// More threads, entries or variables than this are shown only in a whole view.
const BRIEF_COUNT: usize = 12;

impl Machine {
    /// How each name is spelt: `x`, `x'`, `x''` for recursion variables, and `l1`, `l2` for the others.
    pub(super) fn spellings(&self) -> Vec<String> {
        let arena = &self.simplifier.arena;
        let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
        let spell = |name: usize| {
            let is_variable = self.is_variable(name);
            let stem = match self.config.origin(arena, name) {
                Origin::Mfix { site } => Some(arena.constants.text(arena.constants.sites[site as usize].variable))
                    .filter(|&name| name != "_")
                    .unwrap_or("x"),
                Origin::Rule { sort } => &arena.constants.sorts[sort as usize].prefix,
            };
            let count = *counts.entry(stem).and_modify(|count| *count += 1).or_insert(1);
            match count {
                1..=3 if is_variable => format!("{stem}{}", "'".repeat(count - 1)),
                _ if is_variable => format!("{stem}'{}", count - 1),
                _ => format!("{stem}{count}"),
            }
        };
        (0..self.config.names.len()).map(spell).collect()
    }

    pub(super) fn is_variable(&self, name: usize) -> bool {
        matches!(self.config.origin(&self.simplifier.arena, name), Origin::Mfix { .. })
    }

    /// As `spellings`, with a mark on each variable that is unresolved wherever it still occurs. M.2 replaces the
    /// occurrences that it resolves, except under `letrec`, where it fills a cell.
    pub(super) fn marked_spellings(&self) -> Vec<String> {
        let is_filled = |name: usize| self.config.read(&self.simplifier.arena, CELLS, Some(name as u32)).is_some();
        let mark = |(name, spelling)| match self.is_variable(name) && !is_filled(name) {
            true => format!("{UNRESOLVED_MARK}{spelling}"),
            false => spelling,
        };
        self.spellings().into_iter().enumerate().map(mark).collect()
    }

    pub(super) fn spell(&self, term: Term, spellings: &[String], size: usize) -> String {
        let style = |name: Term| spellings[self.simplifier.arena.name_number(name) as usize].clone();
        print(&Readback::term(&self.simplifier.arena, term, &style, size), ONE_LINE)
    }

    /// Simplifies each thread if asked to, and gives by thread number the variable that its next step is about.
    fn look_ahead(&mut self, simplified: bool) -> FxHashMap<usize, Term> {
        let mut variables = FxHashMap::default();
        for index in 0..self.config.threads.len().min(BRIEF_COUNT * BRIEF_COUNT) {
            let before = self.config.threads[index];
            let mut meter = Meter::new(Limits::of_steps(SHOWN_SIMPLIFICATION), None);
            let is_ready =
                self.inspect(index, &mut meter).is_ok() && !matches!(self.enabled[..], [Step::Halt(Stop::Loop)]);
            match self.enabled[..] {
                [Step::Resolve(variable, _)] => {
                    variables.insert(before.number(), self.simplifier.arena.add(Node::Variable(variable)))
                }
                [Step::Halt(Stop::Unresolved(variable))] => variables.insert(before.number(), variable),
                _ => None,
            };
            if !is_ready || !simplified {
                self.config.threads[index] = before;
            }
        }
        variables
    }

    pub(super) fn describe(&mut self, options: ViewOptions, marks: bool) -> View {
        let awaited = self.look_ahead(options.simplified);
        let (config, arena, spellings) = (&self.config, &self.simplifier.arena, self.spellings());
        let marked = marks.then(|| self.marked_spellings());
        let show = |term: Term| self.spell(term, marked.as_ref().unwrap_or(&spellings), options.size);
        let name = |&variable: &Term| self.spell(variable, &spellings, options.size);
        let most = if options.size > ViewOptions::BRIEF.size { options.size } else { BRIEF_COUNT };
        let mut tables = Vec::new();
        let declared = self.rulebook.tables.iter().zip(0..).map(|(table, number)| (table.name.as_str(), number));
        for (name, table) in declared.chain([("cells", CELLS)]) {
            let keys = std::iter::once(None).chain((0..config.names.len() as u32).map(Some));
            let present: Vec<(Option<u32>, Term)> =
                keys.filter_map(|key| Some((key, config.read(arena, table, key)?))).collect();
            let omitted = present.len().saturating_sub(most);
            let entry = |&(key, value): &(Option<u32>, Term)| {
                (key.map_or(String::new(), |key| spellings[key as usize].clone()), show(value))
            };
            if !present.is_empty() {
                tables.push(TableView {
                    name: name.to_owned(),
                    entries: present[omitted..].iter().map(entry).collect(),
                    omitted,
                });
            }
        }
        let mut running: Vec<_> = config.threads.iter().filter(|thread| thread.context != Term::REPORT).collect();
        running.sort_by_key(|thread| thread.mark);
        let threads = running.into_iter().map(|thread| ThreadView {
            number: thread.number(),
            term: show(thread.term),
            context: show(thread.context),
            variable: awaited.get(&thread.number()).map(name),
        });
        let result =
            if config.result == Returned::BeingShown { Some(config.threads[0].term) } else { config.result.value() };
        let variables: Vec<u32> =
            (0..config.names.len() as u32).filter(|&name| self.is_variable(name as usize)).collect();
        let hidden = variables.len().saturating_sub(most);
        let spelt = |names: &[u32]| names.iter().map(|&name| spellings[name as usize].clone()).collect::<Vec<String>>();
        View {
            variables: (hidden > 0).then(|| "...".to_owned()).into_iter().chain(spelt(&variables[hidden..])).collect(),
            unresolved: spelt(&self.unresolved_variables(&variables)),
            tables,
            threads: threads.collect(),
            result: result.map(show),
            variable: awaited.values().next().filter(|_| config.threads[0].context == Term::REPORT).map(name),
            output: self.output_text(config.output),
        }
    }

    /// Those of `variables` that were never resolved, that a thread waits to resolve again, or that still occur free.
    fn unresolved_variables(&self, variables: &[u32]) -> Vec<u32> {
        let (config, arena) = (&self.config, &self.simplifier.arena);
        if !self.meaning.substitutes() {
            return variables.iter().copied().filter(|&name| config.read(arena, CELLS, Some(name)).is_none()).collect();
        }
        let threads = config.threads.iter().flat_map(|thread| [thread.term, thread.context]);
        let mut pending: Vec<Term> = threads.chain([config.registers]).chain(config.result.value()).collect();
        let is_context =
            |&entries: &Term| matches!(arena.node(entries), Node::Entry { value, .. } if arena.pop(value).is_some());
        pending.extend(config.names.iter().filter(|entries| !is_context(entries)));
        let (mut seen, mut found) = (rustc_hash::FxHashSet::default(), Vec::new());
        while let Some(term) = pending.pop() {
            match arena.children(term) {
                _ if arena.unresolved(term) == 0 || !seen.insert(term) => {}
                Some(children) => pending.extend(children),
                None => found.push(arena.name_number(term)),
            }
        }
        found.extend(variables.iter().filter(|&&name| config.read(arena, RESOLVED, Some(name)).is_none()));
        found.sort_unstable();
        found.dedup();
        found
    }
}
