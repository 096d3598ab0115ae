//! Laws against sets of effects.

use rayon::prelude::*;

use super::{Counterexample, Judgement, Law, search};
use crate::base::{Error, Fault, Limits, Refusal};
use crate::effect::Effects;
use crate::program::Options;

/// Unless the user says otherwise, the cells that are not proved share this many tests, within these bounds for each.
const TESTS: u64 = 800_000;
const TESTS_OF_A_CELL: (u64, u64) = (20_000, 250_000);

#[derive(Clone, Debug)]
pub(crate) struct Cell {
    pub law: Law,
    pub judgement: Judgement,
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
        let proved = loaded.into_par_iter().map(|row| {
            let cell =
                |law: Law| Cell { judgement: Judgement { attempt: Some(law.try_to_prove(true)), search: None }, law };
            let title = row.iter().flatten().next().map(Law::title).unwrap_or_default();
            (title, row.into_par_iter().map(|law| law.map(cell)).collect())
        });
        let mut rows: Vec<(String, Vec<Option<Cell>>)> = proved.collect();
        let open: Vec<&mut Cell> =
            rows.iter_mut().flat_map(|(_, cells)| cells).flatten().filter(|cell| !cell.judgement.is_proved()).collect();
        let tests = (TESTS / open.len().max(1) as u64).clamp(TESTS_OF_A_CELL.0, TESTS_OF_A_CELL.1);
        let threads = if open.len() < 8 { rayon::current_num_threads() } else { 1 };
        open.into_par_iter().with_max_len(1).for_each(|Cell { law, judgement }| {
            law.options.tests.get_or_insert(tests);
            law.suspects = judgement.attempt.iter().flat_map(|attempt| attempt.suspects.clone()).collect();
            judgement.search = Some(search(law, threads));
        });
        rows.iter_mut().for_each(|(_, cells)| inherit(&columns, cells));
        Ok(LawTable { rows, options, columns })
    }

    pub fn cells(&self) -> impl Iterator<Item = &Cell> {
        self.rows.iter().flat_map(|(_, cells)| cells.iter().flatten())
    }
}

/// The law under each column in which it is well typed, which must be at least one.
fn load_row(text: &str, settings: &[Options]) -> Result<Vec<Option<Law>>, Error> {
    let load = |options: &Options| match Law::try_load(text, options) {
        Err(Refusal::Text(diagnostic)) if diagnostic.fault == Fault::Type => Ok(None),
        // The declarations that the law uses may need an effect too.
        Err(Refusal::Other(error)) if error.fault() == Fault::Type => Ok(None),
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
        let known: Vec<Counterexample> =
            narrower.filter_map(|narrower| cells[narrower].as_ref()?.judgement.counterexample().cloned()).collect();
        if let Some(Cell { law, judgement: Judgement { search: Some(search), .. } }) = &mut cells[wider] {
            let again = |found: Counterexample| {
                let terms = found.instance.into_iter().map(|(_, term)| term).collect();
                let again =
                    Counterexample::confirm(law, found.context, terms, Limits { states: 0, ..Limits::of_steps(0) })?;
                Some(Counterexample { is_stored: found.is_stored, ..again })
            };
            search.counterexample = search.counterexample.take().or_else(|| known.into_iter().find_map(again));
        }
    }
}
