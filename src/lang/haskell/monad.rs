//! The monad of a Haskell file, and laws about it at particular types.
//!
//! A parameter of the monad is `Int`, or else the first of `[Int]`, `Identity` and `Maybe` that its constraints allow.
//! A value is a `[Int]`, which has enough partial and infinite values to tell fixed points apart.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use itertools::Itertools;

use super::ast::{Expr, Type, is_constructor, prefix_form, split_qualifier};
use super::check::{Checked, Checker, Fresh};
use super::ir::Ir;
use super::lexer::tokenize;
use super::library::{self, LACKING};
use super::modules::{BASE, Id, MAIN, Modules};
use super::parser::{parse_equation, parse_type};
use super::segments::Segmentation;
use super::shapes::{Function, Shapes, Specimen};
use super::translate::translate;
use super::unit::{Declared, Space};
use super::{program, runtime};
use crate::base::{Error, Fault, Source, Span};
use crate::lang::{Checking, Executable};
use crate::types::Ty;

const MOST_VARIABLES: usize = 16;
/// The names that the search and the program for GHC use with the library's meanings, or define.
const RESERVED: &str =
    "mfix fix return fmap . >>= undefined seq head tail fst snd + == show putStrLn getArgs Int String IO";
const DEFINED: [&str; 6] = ["main", "left", "right", "observe", "side", "value"];

#[derive(Clone, Debug)]
pub(crate) struct Monad {
    pub source: Source,
    /// As Haskell writes it: `StateT Int Identity`.
    pub name: String,
    /// The name by which a program imports the file.
    pub module: String,
    checker: Checker,
    ty: Ty,
}

/// The search writes its variables as a letter, perhaps with a number.
fn is_available(name: &str) -> bool {
    name.trim_end_matches(|c: char| c.is_ascii_digit()).len() > 1
        && !DEFINED.contains(&name)
        && !RESERVED.split(' ').contains(&name)
}

impl Monad {
    /// `chosen` is the type that the user asked for.
    pub fn load(source: Source, chosen: Option<&str>) -> Result<Monad, Error> {
        let modules =
            Modules::load(&source, Segmentation::default(), None).map_err(|refusal| refusal.locate(&source))?;
        let (mut checker, _) = runtime::start(modules, None)?;
        let ty = match chosen {
            Some(text) => {
                let question = Source::new("<type>", text);
                let written = parse_type(text).map_err(|fault| question.locate(fault))?;
                let module = Arc::make_mut(&mut checker.modules).add_question(question, MAIN);
                checker.in_module(module, |checker| chosen_monad(checker, &written))
            }
            None => only_monad(&mut checker),
        };
        let ty = ty.map_err(|problem| checker.refusal(problem).locate(&source))?;
        let stem = Path::new(&source.name)
            .file_stem()
            .and_then(|stem| stem.to_str())
            .filter(|stem| is_constructor(stem) && stem.chars().all(char::is_alphanumeric));
        let module = checker.modules[MAIN]
            .syntax
            .name
            .as_deref()
            .or(stem)
            .filter(|name| *name != "Main")
            .unwrap_or("Instance")
            .to_owned();
        Ok(Monad { name: checker.show(ty), module, source, checker, ty })
    }

    /// Whether GHC can import the file as it is.
    pub fn has_header(&self) -> bool {
        self.checker.modules[MAIN].name() == self.module
    }

    /// The sides of an equation as text, and the law at particular types. One of the catalogue sees only the library.
    pub fn specimen(&self, equation: &str, is_catalogued: bool) -> Result<([String; 2], Specimen), Error> {
        let (mut checker, question) = (self.checker.clone(), Source::new("<law>", equation));
        let sides = parse_equation(equation).map_err(|fault| question.locate(fault))?;
        let module =
            Arc::make_mut(&mut checker.modules).add_question(question, if is_catalogued { BASE } else { MAIN });
        let specimen = checker.in_module(module, |checker| self.ground_law(checker, &sides));
        let specimen = specimen.map_err(|problem| checker.refusal(problem).locate(&self.source))?;
        // A side's span leaves out brackets around its ends, so the text is cut at the sign between them.
        let sign = sides[0].span.end + equation[sides[0].span.end..].find('=').unwrap_or(0);
        Ok(([&equation[..sign], &equation[sign + 1..]].map(|side| side.split_whitespace().join(" ")), specimen))
    }

    fn ground_law(&self, checker: &mut Checker, sides: &[Expr; 2]) -> Checked<Specimen> {
        let is_free =
            |&(name, _): &(&str, Span)| checker.modules.meanings(checker.context.module, Space::Value, name).is_empty();
        let free = sides.iter().flat_map(Expr::mentions).filter(is_free).unique_by(|(name, _)| *name).collect_vec();
        if let Some(&(_, span)) = free.get(MOST_VARIABLES) {
            return checker.error(span, format!("a law may have at most {MOST_VARIABLES} free variables"));
        } else if let Some(&(name, span)) =
            free.iter().find(|(name, _)| prefix_form(name) != *name || name.contains('.') || DEFINED.contains(name))
        {
            return checker.error(span, format!("`{name}` is not defined, and cannot be a variable of a law"));
        }
        let (types, result) = (free.iter().map(|_| checker.types.fresh()).collect_vec(), checker.types.fresh());
        let (whole, patterns) = (
            checker.function_type(&types, result),
            free.iter().map(|&(name, span)| Expr::name(name, span)).collect_vec(),
        );
        let roots: Vec<Ir> = sides
            .iter()
            .map(|side| checker.check(&Expr::lambda(patterns.clone(), side.clone(), side.span), whole))
            .try_collect()?;
        // The sides are computations of the monad, unless they say otherwise.
        let value = checker.types.fresh();
        let (computation, before) = (checker.applied(self.ty, &[value]), checker.types.checkpoint());
        checker.types.unify(result, computation).unwrap_or_else(|_| checker.types.restore(before));
        let values = plain_types(checker)[1];
        ground(checker, whole, Some(self.ty), values)?;
        checker.finish()?;
        let mut shapes = Shapes::default();
        let (result, types): (_, Vec<usize>) =
            (shapes.of(checker, result)?, types.into_iter().map(|ty| shapes.of(checker, ty)).try_collect()?);
        let operations = self.operations(checker, &mut shapes, values)?;
        let terms = translate(&checker.program, &mut checker.arena, &checker.primitives, &roots);
        let variables = free.iter().map(|(name, _)| (*name).to_owned()).zip(types).collect();
        Ok(Specimen {
            arena: checker.arena.clone(),
            shapes: shapes.all,
            operations,
            variables,
            sides: [terms[0], terms[1]],
            result,
        })
    }

    /// One that cannot be checked is left out, since the law does not need it.
    fn operations(&self, checker: &mut Checker, shapes: &mut Shapes, values: Ty) -> Checked<Vec<Function>> {
        let unit = checker.modules.unit(MAIN);
        let own = unit.syntax.bindings.values.iter().flat_map(|binding| binding.bound()).map(|(name, _)| name);
        let own = own.filter(|name| {
            is_available(name) && checker.modules.exported(MAIN, Space::Value, name, !self.has_header()).is_some()
        });
        let mut found = Vec::new();
        for id in own.map(|name| Id { module: MAIN, name: name.to_owned() }).collect_vec() {
            let mut trial = checker.clone();
            if let Ok(Some(operation)) = self.operation(&mut trial, &id, None, values) {
                *checker = trial;
                found.push((id.name, operation));
            }
        }
        let computation = checker.applied(self.ty, &[values]);
        let results = found
            .iter()
            .map(|(_, (_, ty))| checker.uncurried(*ty).1)
            .chain([computation])
            .unique_by(|&ty| checker.show(ty));
        for (name, first) in results.map(|result| (">>=", result)).chain([("return", values)]).collect_vec() {
            found.extend(
                self.operation(checker, &Id::base(name), Some(first), values)?
                    .map(|operation| (name.to_owned(), operation)),
            );
        }
        let function = |(name, (ir, ty)): (String, (Ir, Ty))| {
            let (parameters, result) = checker.uncurried(ty);
            let parameters = parameters.into_iter().map(|ty| shapes.of(checker, ty)).try_collect()?;
            Ok(Function { term: checker.named_term(&name, ir), name, parameters, result: shapes.of(checker, result)? })
        };
        found.into_iter().map(function).collect()
    }

    /// A value at a particular type, if its result is a computation. `first` is the type of its first parameter.
    fn operation(&self, checker: &mut Checker, id: &Id, first: Option<Ty>, values: Ty) -> Checked<Option<(Ir, Ty)>> {
        let entry = checker.value(id)?;
        let (ir, ty) = checker.used(entry.ir, entry.scheme, Span::default());
        let (parameters, result) = checker.uncurried(ty);
        let monad = checker.halves(result).map(|[monad, _]| monad);
        let mut pairs = monad.map(|monad| (monad, self.ty)).into_iter().chain(parameters.first().copied().zip(first));
        if monad.is_none() || !pairs.all(|(own, wanted)| checker.types.unify(own, wanted).is_ok()) {
            return Ok(None);
        }
        ground(checker, ty, None, values).and_then(|()| checker.finish()).map(|()| Some((ir, ty)))
    }

    /// A module `Main` with the imports that `body` needs.
    pub fn main_module(&self, body: &str, variables: &[&str]) -> String {
        let (modules, lexemes) =
            (&self.checker.modules, tokenize(body).map(|(lexemes, _)| lexemes).unwrap_or_default());
        let words = lexemes
            .iter()
            .filter_map(|lexeme| lexeme.token.text())
            .filter(|word| !DEFINED.contains(word) && !variables.contains(word));
        let (mut imports, mut hidden) = (BTreeMap::<&str, Vec<String>>::new(), Vec::new());
        for (word, space) in words
            .filter(|word| split_qualifier(word).0.is_none())
            .unique()
            .cartesian_product([Space::Type, Space::Value])
        {
            let scopes = if RESERVED.split(' ').contains(&word) { [BASE; 2] } else { [MAIN, BASE] };
            let Some(id) = scopes.iter().find_map(|&scope| modules.meanings(scope, space, word).pop()) else {
                continue;
            };
            let parent = modules[id.module].parent(word).filter(|_| space == Space::Value && is_constructor(word));
            let home = match id.module {
                BASE => {
                    library::exporter(parent.unwrap_or(word)).or(modules[BASE].parent(word).and_then(library::exporter))
                }
                MAIN => Some(self.module.as_str()).filter(|_| is_available(word) || is_constructor(word)),
                other => Some(modules[other].name()),
            };
            let Some(home) = home.filter(|home| *home != "Prelude") else { continue };
            imports
                .entry(home)
                .or_default()
                .push(parent.map_or(prefix_form(word), |parent| format!("{parent} ({})", prefix_form(word))));
            let is_in_prelude = |name: &str| {
                library::exporter(modules[BASE].parent(name).filter(|_| is_constructor(name)).unwrap_or(name))
                    == Some("Prelude")
            };
            let is_method = matches!(modules[BASE].find(Space::Value, word), Some(Declared::Method { .. }));
            hidden.extend(
                (id.module != BASE && (is_in_prelude(word) || is_method || LACKING.split(' ').contains(&word)))
                    .then(|| prefix_form(word)),
            );
        }
        let is_implied =
            |name: &String, all: &[String]| all.iter().any(|other| other.starts_with(&format!("{name} (")));
        let lines = imports.iter().map(|(home, all)| {
            format!("import {home} ({})\n", all.iter().filter(|name| !is_implied(name, all)).join(", "))
        });
        let hiding =
            (!hidden.is_empty()).then(|| format!("import Prelude hiding ({})\n", hidden.iter().unique().join(", ")));
        format!("module Main (main) where\n\n{}\n{body}", lines.chain(hiding).join(""))
    }

    /// A module that imports the file, through the ordinary front end.
    pub fn program(&self, text: &str) -> Option<Executable> {
        let modules =
            Modules::load(&Source::new("Main.hs", text), Segmentation::default(), Some((&self.module, &self.source)));
        program::compile(modules.ok()?, Checking::Runnable, true, crate::lang::Purpose::Run)
            .ok()
            .map(|program| program.core)
    }
}

/// `Int`, `[Int]`, `Identity` and `Maybe`. The last two are the file's own, if it has such.
fn plain_types(checker: &mut Checker) -> [Ty; 4] {
    let int = checker.base_type("Int", &[]);
    let [identity, maybe] = ["Identity", "Maybe"].map(|name| {
        let own = checker.modules.meanings(MAIN, Space::Type, name).pop();
        checker.type_of_id(&own.unwrap_or(Id::base(name)))
    });
    [int, checker.base_type("[]", &[int]), identity, maybe]
}

/// Chooses a type for each variable of `ty` and of the constraints: `monad` or `usual` where those will do.
fn ground(checker: &mut Checker, ty: Ty, monad: Option<Ty>, usual: Ty) -> Checked<()> {
    checker.simplify()?;
    let open = |checker: &Checker| {
        [ty].into_iter()
            .chain(checker.wanted.iter().map(|it| it.predicate))
            .find_map(|ty| checker.types.variables(ty).first().copied())
    };
    while let Some(variable) = open(checker) {
        let [int, list, identity, maybe] = plain_types(checker);
        let higher = monad.into_iter().chain([identity, maybe]);
        let plain = [usual, int, list].into_iter().filter(|_| !checker.is_applied_in(variable, ty));
        let trials = plain.chain(higher).map(|candidate| {
            let mut trial = checker.clone();
            trial.require(Span::default(), variable, candidate).and_then(|()| trial.simplify()).map(|()| trial)
        });
        *checker =
            trials.find_or_first(Result::is_ok).unwrap_or_else(|| checker.error(Span::default(), "no type will do"))?;
    }
    Ok(())
}

/// Requires `MonadFix ty`, and gives its parameters particular types.
fn as_monad(checker: &mut Checker, ty: Ty, span: Span) -> Checked<Ty> {
    let (class, int) = (checker.base_type("MonadFix", &[ty]), checker.base_type("Int", &[]));
    checker.want(class, span);
    ground(checker, ty, None, int).map(|()| ty)
}

fn chosen_monad(checker: &mut Checker, written: &Type) -> Checked<Ty> {
    let ty = checker.convert(written, Fresh::Flexible)?;
    let data = checker.head_id(ty).cloned().map(|id| checker.data_type(&id)).transpose()?.flatten();
    let missing = data.map_or(0, |data| data.syntax.parameters.len().saturating_sub(checker.spine(ty).1.len() + 1));
    let arguments = (0..missing).map(|_| checker.types.fresh()).collect_vec();
    let ty = checker.applied(ty, &arguments);
    as_monad(checker, ty, written.span())
}

fn only_monad(checker: &mut Checker) -> Checked<Ty> {
    checker.in_module(MAIN, |checker| {
        let instances = checker.own_instances("MonadFix")?;
        let monads = instances.iter().filter_map(|instance| {
            let (head, _) = checker.instantiate(instance.scheme);
            Some((checker.halves(head)?[1], instance.head.span()))
        });
        let fault = match monads.collect_vec()[..] {
            [(ty, span)] => return as_monad(checker, ty, span),
            [] => Fault::Usage
                .at(Span::default(), "this file has no instance of `MonadFix`")
                .help("name a monad that it imports with --type".to_owned()),
            ref several => {
                let help = format!(
                    "choose one with --type: {}",
                    several.iter().map(|&(ty, _)| format!("`{}`", checker.show(ty))).join(", ")
                );
                Fault::Usage.at(several[1].1, "this file has several instances of `MonadFix`").help(help)
            }
        };
        Err(checker.problem(fault))
    })
}
