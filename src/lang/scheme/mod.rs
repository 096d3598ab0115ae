//! Scheme, in the dialects of R5RS, R6RS, R7RS, SICP and Racket.
//!
//! ```text
//! text - lexer, parser - data - expand, bodies, derived, macros - forms - translate, recursion - metalanguage
//! ```

mod ast;
mod bodies;
mod datum;
mod derived;
mod dialect;
mod expand;
mod lexer;
mod libraries;
mod macros;
mod notation;
mod parser;
mod procedures;
mod records;
mod recursion;
mod scope;
mod translate;

use bumpalo::Bump;

use self::dialect::Dialect;
pub use self::dialect::InternalDefinitions;
use self::procedures::Needs;
use super::by_value::call;
use super::runtime::Runtime;
use super::{Elaborated, Purpose};
use crate::base::Refusal;
use crate::engine::RuntimeRules;
use crate::syntax::Kind;

/// What the library refuses, unless the program is given an input.
pub(crate) const CONSOLE_INPUT: &str = "input from the console";
/// In `dynamic.mml`, what raises a failure of the library.
const RAISE_FAILURE: &str = "raise_failure";

/// The meaning of internal definitions in the dialect of `text`.
pub(crate) fn dialects_own(text: &str) -> InternalDefinitions {
    Dialect::of(text).unwrap_or_default().internal_definitions()
}

/// `input` is what the program reads from the console.
pub(crate) fn elaborate(
    text: &str,
    definitions: Option<InternalDefinitions>,
    input: Option<&str>,
    purpose: Purpose,
) -> Result<Elaborated, Refusal> {
    let (arena, dialect) = (Bump::new(), Dialect::of(text)?);
    let data = parser::read(text, dialect.folds_case(), &arena)?;
    let program = bodies::program(data, dialect, definitions.unwrap_or(dialect.internal_definitions()), &arena)?;
    let needs = Needs { dynamic: program.needs.dynamic || input.is_some(), ..program.needs };
    let rules = Vec::from_iter(needs.dynamic.then_some(include_str!("library/dynamic.yaml")));
    let modules = ["state", "continuations", "exceptions", "output"];
    let mut runtime = Runtime::new(&modules, &rules, &procedures::library(needs, purpose), purpose)?;
    let mut main = translate::program(&program, text, &mut runtime);
    if let Some(input) = input {
        main = call("with_console_input", [Kind::Str(input.to_owned()).into(), main]);
    }
    let mut core = runtime.link(&main, notation::written, &[RAISE_FAILURE])?;
    let throw = core.calculus.scope.constants.get(RAISE_FAILURE);
    core.runtime_rules = throw.map(|&throw| RuntimeRules { throw, early_read: None });
    Ok(Elaborated { core: core.into(), ty: None, definitions: Vec::new() })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_name_of_the_library_can_be_used() {
        for (header, dialect) in [("", Dialect::Plain), ("#lang racket\n", Dialect::Racket)] {
            let prelude = procedures::Prelude::of(dialect);
            let names: Vec<&str> = prelude.names().filter(|name| prelude.procedure(name).is_some()).collect();
            let uses: String =
                names.iter().map(|name| format!("{name} ({name}) ({name} 1) ({name} 1 2) ({name} 1 2 3)\n")).collect();
            let elaborated = elaborate(&format!("{header}{uses}"), None, None, Purpose::Run).unwrap();
            assert_eq!(elaborated.core.refusals().iter().map(|refusal| &refusal.message).next(), None);
        }
    }
}
