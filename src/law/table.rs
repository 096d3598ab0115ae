//! Laws against sets of effects.

use rayon::prelude::*;

use super::{Law, Refutation, search};
use crate::base::{Error, Fault, Limits, Refusal};
use crate::effect::Effects;
use crate::program::Options;

/// Unless the user says otherwise, a cell gets this many tests.
const TESTS: u64 = 250_000;
/// A table of more cells than this would then take minutes, so most of its cells get `BRIEF_TESTS`. The exception is a
/// lone module that copies contexts, because returning twice through a frame gives the rarest counterexamples.
const LARGE_TABLE: usize = 30;
const BRIEF_TESTS: u64 = 40_000;

#[derive(Clone, Debug)]
pub(crate) struct Cell {
    pub law: Law,
    pub result: Refutation,
}

#[derive(Clone, Debug)]
pub(crate) struct LawTable {
    pub options: Options,
    /// The names of the modules of each column.
    pub columns: Vec<Vec<String>>,
    /// Each law's title, and its cells. There is none where the law mentions an operation that the column lacks.
    pub rows: Vec<(String, Vec<Option<Cell>>)>,
}

impl LawTable {
    pub fn build(laws: &[String], columns: &[Effects], options: &Options) -> Result<LawTable, Error> {
        let options = options.clone();
        let settings: Vec<Options> =
            columns.iter().map(|effects| Options { effects: Some(effects.clone()), ..options.clone() }).collect();
        let names =
            |options: &Options| Ok(options.calculus()?.effects().iter().map(|module| module.name.clone()).collect());
        let columns = settings.iter().map(names).collect::<Result<Vec<Vec<String>>, Error>>()?;
        let loaded =
            laws.iter().map(|law| load_row(law, &settings)).collect::<Result<Vec<Vec<Option<Law>>>, Error>>()?;
        let cells = laws.len() * columns.len();
        let threads = if cells < 8 { rayon::current_num_threads() } else { 1 };
        let cell = |law: Option<Law>| {
            let mut law = law?;
            let is_subtle =
                law.calculus.effects().len() == 1 && law.calculus.rulebook.rules.iter().any(|rule| rule.copies_context);
            law.options.tests.get_or_insert(if cells > LARGE_TABLE && !is_subtle { BRIEF_TESTS } else { TESTS });
            Some(Cell { result: search(&law, threads), law })
        };
        let rows = loaded.into_par_iter().with_max_len(1).map(|row| {
            let title = row.iter().flatten().next().map(Law::title).unwrap_or_default();
            let mut cells: Vec<Option<Cell>> = row.into_par_iter().with_max_len(1).map(cell).collect();
            inherit(&columns, &mut cells);
            (title, cells)
        });
        Ok(LawTable { rows: rows.collect(), options, columns })
    }

    pub fn cells(&self) -> impl Iterator<Item = &Cell> {
        self.rows.iter().flat_map(|(_, cells)| cells.iter().flatten())
    }
}

/// The law under each column in which it is well typed, which must be at least one.
fn load_row(text: &str, settings: &[Options]) -> Result<Vec<Option<Law>>, Error> {
    let load = |options: &Options| match Law::try_load(text, options) {
        Err(Refusal::Text(diagnostic)) if diagnostic.fault == Fault::Type => Ok(None),
        loaded => loaded.map(Some).map_err(|refusal| Law::locate(refusal, text)),
    };
    let row = settings.iter().map(load).collect::<Result<Vec<Option<Law>>, Error>>()?;
    match settings.last() {
        Some(options) if row.iter().all(Option::is_none) => Law::load(text, options).map(|_| row),
        _ => Ok(row),
    }
}

/// A counterexample under some effects is one under any more, since a module adds rules only for what it declares.
/// It is run again all the same, because a module that requires another may add rules for that one's operations.
fn inherit(columns: &[Vec<String>], cells: &mut [Option<Cell>]) {
    for wider in 0..cells.len() {
        let narrower =
            (0..cells.len()).filter(|&narrower| columns[narrower].iter().all(|module| columns[wider].contains(module)));
        let known: Vec<_> =
            narrower.filter_map(|narrower| cells[narrower].as_ref()?.result.counterexample.clone()).collect();
        if let Some(Cell { law, result }) = cells[wider].as_mut().filter(|cell| cell.result.counterexample.is_none()) {
            result.counterexample = known.into_iter().find_map(|found| {
                super::Counterexample::confirm(
                    law,
                    found.context,
                    found.instance.into_iter().map(|(_, term)| term).collect(),
                    Limits::of_steps(0),
                )
            });
        }
    }
}
