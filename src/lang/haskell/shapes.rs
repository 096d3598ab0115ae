//! A law about one monad, at particular types, as the search for a counterexample needs it.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::ast::prefix_form;
use super::check::{Checked, Checker};
use super::ir::{Form, Ir};
use super::modules::{BASE, Id, MAIN};
use super::unit::Space;
use crate::term::{Arena, Term};
use crate::types::Ty;

/// A type that is nested without end, such as `data T a = T (T [a])`, is cut off after this many.
const MOST_SHAPES: usize = 150;

/// A type is its position in `shapes`.
#[derive(Clone, Debug)]
pub(crate) struct Specimen {
    pub arena: Arena,
    /// Each type as Haskell writes it, and its shape.
    pub shapes: Vec<(String, Shape)>,
    /// `return`, `>>=`, and the file's own functions that give a computation.
    pub operations: Vec<Function>,
    pub variables: Vec<(String, usize)>,
    /// Each side, as a function of the variables.
    pub sides: [Term; 2],
    pub result: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Shape {
    Number,
    Character,
    Function(usize, usize),
    /// A newtype has one constructor, and no trace at run time.
    Data {
        constructors: Vec<Constructor>,
        is_newtype: bool,
    },
    /// `IO`, or a type that is abstract like it.
    Effect,
    /// Nothing is known of it.
    Opaque,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Constructor {
    pub function: Function,
    /// In a pattern. The function differs from it if it has strict fields.
    pub term: Term,
    pub is_exported: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Function {
    /// An operator has no brackets here.
    pub name: String,
    pub term: Term,
    pub parameters: Vec<usize>,
    pub result: usize,
}

#[derive(Default)]
pub(super) struct Shapes {
    pub all: Vec<(String, Shape)>,
    numbers: FxHashMap<String, usize>,
}

impl Checker {
    /// A core term for `ir`, which is given its meaning when the program is translated.
    pub fn named_term(&mut self, name: &str, ir: Ir) -> Term {
        if let Form::Constant(term) = *ir.form() {
            return term;
        }
        let global = self.new_global(name);
        self.program.globals[global].body = Some(ir);
        self.program.globals[global].term
    }
}

impl Shapes {
    /// The number of a type that has no variables.
    pub fn of(&mut self, checker: &mut Checker, ty: Ty) -> Checked<usize> {
        let (name, number) = (checker.show(ty), self.all.len());
        if let Some(&known) = self.numbers.get(&name) {
            return Ok(known);
        }
        self.numbers.insert(name.clone(), number);
        self.all.push((name, Shape::Opaque));
        self.all[number].1 = match (checker.head_id(ty).cloned(), checker.arrow(ty)) {
            _ if number >= MOST_SHAPES => Shape::Opaque,
            (_, Some([from, to])) => Shape::Function(self.of(checker, from)?, self.of(checker, to)?),
            (Some(id), _) if id.is("Int") || id.is("Integer") => Shape::Number,
            (Some(id), _) if id.is("Char") => Shape::Character,
            (Some(id), _) if ["IO", "ST", "IORef", "STRef", "MVar", "Chan"].iter().any(|name| id.is(name)) => {
                Shape::Effect
            }
            (Some(id), _) => self.data(checker, &id, ty, number)?,
            (None, _) => Shape::Opaque,
        };
        Ok(number)
    }

    fn data(&mut self, checker: &mut Checker, id: &Id, ty: Ty, result: usize) -> Checked<Shape> {
        let Some(data) = checker.data_type(id)? else { return Ok(Shape::Opaque) };
        let mut constructors = Vec::new();
        for (index, &(term, scheme)) in data.constructors.iter().enumerate() {
            let (function, context) = checker.instantiate(scheme);
            let (fields, own) = checker.uncurried(function);
            if checker.types.unify(own, ty).is_err()
                || !context.is_empty()
                || !checker.types.variables(function).is_empty()
            {
                return Ok(Shape::Opaque);
            }
            let (name, ir) = (data.constructor_id(index).name, checker.constructor_function(&data, index));
            let parameters = fields.into_iter().map(|field| self.of(checker, field)).try_collect()?;
            let is_exported = id.module == BASE
                || checker
                    .modules
                    .exported(
                        id.module,
                        Space::Value,
                        &name,
                        id.module == MAIN && checker.modules[MAIN].name() == "Main",
                    )
                    .is_some();
            let function = Function { term: checker.named_term(&prefix_form(&name), ir), name, parameters, result };
            constructors.push(Constructor { function, term, is_exported });
        }
        Ok(Shape::Data { constructors, is_newtype: data.syntax.is_newtype })
    }
}
