//! What each name means. Afterwards nothing else needs a scope, or knows what a module is for.
//!
//! Modules are resolved here, before types, and leave nothing at run time. A path becomes the number of the variable
//! that it leads to. The application of a functor is a copy of its body, resolved with the argument for the parameter.
//! A signature makes new variables and types, a *view*, and items that tie them to those of the module:
//!
//! ```text
//! module M : sig type t val x : t end = struct type t = int let x = 1 end
//!
//! type t#1 = int    let x#1 = 1
//! type t#2 = t#1    val x#2 : t#2    x#1 implements x#2, which checks its type
//! type t#3          val x#3 : t#3    x#1 implements x#3, which is M.x, with an abstract type
//! ```

mod expressions;
mod library;
mod modules;
mod recursive;
mod scope;
mod signatures;
mod state;

#[cfg(test)]
pub(super) use self::library::values as library_values;
use self::state::Resolver;
use super::ast::{File, Item};
use super::tables::Tables;
use crate::base::Parsed;

pub(super) struct Program {
    /// The parts of the library that it mentions.
    pub library: Vec<Item>,
    pub file: File,
    pub tables: Tables,
}

pub(super) fn resolve(mut file: File) -> Parsed<Program> {
    let mut resolver = Resolver::default();
    resolver.load_stdlib()?;
    resolver.structure(&mut file.items)?;
    let Resolver { mut tables, library, mut needed, .. } = resolver;
    while let Some(variable) = needed.pop() {
        if !std::mem::replace(&mut tables.variables[variable].is_needed, true) {
            needed.extend(&tables.variables[variable].uses);
        }
    }
    Ok(Program { library, file, tables })
}
