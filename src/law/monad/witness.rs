//! A counterexample as a program for GHC. It counts only if that program, run from its text, tells the sides apart.

use itertools::Itertools;

use super::observe::{Difference, argument_text};
use super::terms::{Drawn, Level, Text};
use crate::base::{Limits, Meter};
use crate::explore::{Bottoms, Kind, Outcome};
use crate::lang::Language;
use crate::lang::haskell::{Monad, Shape, Specimen};

const MOST_STEPS: u64 = 5_000_000;
const MAIN: &str = "main = do\n  [side] <- getArgs\n  putStrLn (observe (if side == \"left\" then left else right))\n";

/// Terms for the variables of a law, and the two values that they give.
#[derive(Clone, Debug)]
pub(crate) struct Witness {
    pub instance: Vec<(String, String)>,
    /// As in `Just (1 : ⊥)`.
    pub values: [String; 2],
    pub program: Option<Program>,
}

#[derive(Clone, Debug)]
pub(crate) struct Program {
    /// A module `Main` that takes the argument `left` or `right`.
    pub text: String,
    pub outcomes: [Outcome; 2],
    /// It uses a constructor that the file does not export.
    pub needs_export: bool,
}

/// A function that goes to the part where the sides differ, and names what is there.
fn observe(specimen: &Specimen, Difference(path, ty): &Difference, arguments: &[Drawn]) -> String {
    let pattern = |ty: usize, constructor: usize, named: Option<(usize, &str)>| {
        let function = &specimen.constructors(ty)[constructor].function;
        let field =
            |position: usize| Text::atom(named.filter(|(own, _)| *own == position).map_or("_", |(_, name)| name));
        Text::call(&function.name, &(0..function.parameters.len()).map(field).collect_vec()).0
    };
    let (mut value, mut guards) = ("value".to_owned(), Vec::new());
    for &(ty, constructor, field) in path {
        value = match *specimen.shape(ty) {
            Shape::Function(parameter, _) => {
                format!("{value} {}", argument_text(specimen, arguments, parameter).at(Level::Atom))
            }
            _ => {
                let name = format!("v{}", guards.len() + 1);
                guards.push(format!("{} <- {value}", pattern(ty, constructor, Some((field, &name)))));
                name
            }
        };
    }
    let arms = (0..specimen.constructors(*ty).len())
        .map(|index| format!("{0} -> {0:?}", pattern(*ty, index, None)))
        .join("; ");
    let result = match specimen.shape(*ty) {
        Shape::Number | Shape::Character => format!("show ({value})"),
        Shape::Data { .. } => format!("case {value} of {{ {arms} }}"),
        _ => format!("{value} `seq` \"a function\""),
    };
    let guards = if guards.is_empty() { String::new() } else { format!("\n  | {}\n ", guards.join("\n  , ")) };
    format!("observe :: {} -> String\nobserve value{guards} = {result}\n", specimen.shapes[specimen.result].0)
}

impl Program {
    pub(super) fn confirm(
        monad: &Monad,
        specimen: &Specimen,
        sides: &[String; 2],
        (instance, arguments): (&[Drawn], &[Drawn]),
        difference: &Difference,
        bottoms: Bottoms,
    ) -> Option<Program> {
        let terms = specimen
            .variables
            .iter()
            .zip(instance)
            .map(|((name, ty), term)| (name.as_str(), *ty, term.text(specimen).0));
        let sides = ["left", "right"].into_iter().zip(sides).map(|(name, side)| (name, specimen.result, side.clone()));
        let mut definitions = terms
            .chain(sides)
            .map(|(name, ty, term)| format!("{name} :: {}\n{name} = {term}\n", specimen.shapes[ty].0));
        let body = format!("{}\n{}\nmain :: IO ()\n", definitions.join("\n"), observe(specimen, difference, arguments));
        let variables = specimen.variables.iter().map(|(name, _)| name.as_str()).collect_vec();
        let text = monad.main_module(&(body + MAIN), &variables);
        let run = |side: &str| {
            let program = monad.program(&text.replace(MAIN, &format!("main = putStrLn (observe {side})\n")))?;
            let found = program
                .explore(
                    &Language::Haskell.default_recursion(),
                    true,
                    &mut Meter::new(Limits::of_steps(MOST_STEPS), None),
                )
                .0;
            found
                .outcomes
                .first()
                .cloned()
                .filter(|outcome| found.is_complete() && !matches!(outcome.kind, Kind::Wrong | Kind::Trap))
        };
        let outcomes = [run("left")?, run("right")?];
        let is_seen = outcomes[0] != outcomes[1]
            && (bottoms == Bottoms::Distinct || outcomes.iter().any(|outcome| outcome.kind == Kind::Done));
        let needs_export = difference
            .0
            .iter()
            .map(|&(ty, ..)| ty)
            .chain([difference.1])
            .flat_map(|ty| specimen.constructors(ty))
            .any(|it| !it.is_exported);
        is_seen.then_some(Program { text, outcomes, needs_export })
    }
}
