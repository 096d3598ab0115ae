//! A whole program: a module with a `main`, or one expression.

use itertools::Itertools;

use super::ast::{Expr, prefix_form};
use super::check::{Checked, Checker};
use super::ir::{Form, Ir};
use super::marks::Marks;
use super::modules::{Id, MAIN, Modules};
use super::runtime;
use super::segments::{Block, Segmentation};
use super::translate::translate;
use super::unit::{Space, Unit};
use crate::base::{Diagnostic, Fault, Refusal, Source, Span};
use crate::engine::RuntimeRules;
use crate::lang::{Checking, Core, Elaborated, Purpose};
use crate::term::Term;

/// Checks the whole file, as GHC would. If a part is unsupported, that is only a warning unless `main` needs it.
pub(crate) fn elaborate(
    source: &Source,
    checking: Checking,
    segmentation: Segmentation,
    purpose: Purpose,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Elaborated, Refusal> {
    let modules = Modules::load(source, segmentation, None)?;
    let has_main = modules[MAIN].find(Space::Value, "main").is_some();
    match compile(modules.clone(), checking, true, purpose) {
        Err(Refusal::Text(fault)) if fault.fault == Fault::Unsupported && has_main => {
            let help = "`main` does not need this, so only what it needs has been checked".to_owned();
            compile(modules, checking, false, purpose)
                .inspect(|_| warnings.push(Diagnostic { fault: Fault::Warning, ..fault }.help(help)))
        }
        compiled => compiled,
    }
}

/// The `mdo` blocks of a file and its `do` blocks with a `rec`, in order.
pub(crate) fn blocks(source: &Source) -> Result<Vec<Block>, Diagnostic> {
    let unit = Unit::parse(source.clone(), Segmentation::Segmented, false)?;
    let unreadable =
        unit.syntax.bindings.unreadable.iter().find(|it| it.fault.fault != Fault::Unsupported && it.function.is_some());
    unreadable.map_or(Ok(unit.blocks.into_iter().sorted_by_key(|block| block.span.start).collect()), |it| {
        Err(it.fault.clone())
    })
}

pub(super) fn compile(
    modules: Modules,
    checking: Checking,
    checks_all: bool,
    purpose: Purpose,
) -> Result<Elaborated, Refusal> {
    let (mut checker, mut calculus) = runtime::start(modules, Some(Marks::default()))?;
    checker.program.last_statements = (purpose == Purpose::Narrate).then(Default::default);
    let (roots, ty) = check(&mut checker, checking, checks_all).map_err(|problem| checker.refusal(problem))?;
    let unit = checker.modules.unit(MAIN);
    let entry = |(name, _): (&str, Span)| {
        Some((prefix_form(name), checker.values.get(&Id { module: MAIN, name: name.to_owned() })?.clone()?))
    };
    let entries =
        unit.syntax.bindings.values.iter().flat_map(|binding| binding.bound()).filter_map(entry).collect_vec();
    let definitions = entries.iter().map(|(name, entry)| (name.clone(), checker.show(entry.scheme))).collect_vec();
    let global =
        |ir: &Ir| if let Form::Global(global) = *ir.form() { Some(checker.program.globals[global].term) } else { None };
    let globals = entries.iter().filter_map(|(_, entry)| global(&entry.ir)).collect();
    let ty = ty.unwrap_or_else(|| definitions.iter().map(|(name, ty)| format!("{name} :: {ty}")).join("\n"));
    let terms = translate(&checker.program, &mut checker.arena, &checker.primitives, &roots);
    calculus.arena = checker.arena;
    let runtime_rules = Some(RuntimeRules { throw: terms[1], early_read: Some(terms[2]) });
    let core = Core {
        runtime_rules,
        marks: checker.marks.unwrap_or_default(),
        definitions: globals,
        script: (purpose == Purpose::Narrate).then(|| runtime::script().into()),
        ..Core::new(calculus, terms[0])
    };
    Ok(Elaborated { core: core.into(), ty: Some(ty), definitions })
}

/// The program and the two terms of its `RuntimeRules`, and its type unless it is a module with no `main`.
fn check(checker: &mut Checker, checking: Checking, checks_all: bool) -> Checked<([Ir; 3], Option<String>)> {
    let unit = checker.modules.unit(MAIN);
    if checks_all {
        checker.in_module(MAIN, |checker| checker.need_all(MAIN))?;
    }
    let (action, ty) = match &unit.syntax.expression {
        Some(expression) => expression_action(checker, expression, checking)?,
        None if checking == Checking::AnyType && checker.modules.meanings(MAIN, Space::Value, "main").is_empty() => {
            (Term::UNIT.into(), None)
        }
        None => main_action(checker, &unit)?,
    };
    let ending = Ir::from(Term::RET).applied([Term::UNIT.into()]);
    let main = checker.library_value("thenIO")?.applied([action, ending]);
    let roots = [main, checker.library_value("raise")?, checker.library_value("earlyRead")?];
    checker.finish()?;
    Ok((roots, ty))
}

fn main_action(checker: &mut Checker, unit: &Unit) -> Checked<(Ir, Option<String>)> {
    checker.at_top(MAIN, |checker| {
        if checker.modules.meanings(MAIN, Space::Value, "main").is_empty() {
            let help = "a program is one expression, or a module with a `main`; for a monad, use `mfix laws --monad`"
                .to_owned();
            return Err(checker.problem(Fault::Syntax.at(Span::default(), "there is no `main`").help(help)));
        }
        let mut names = unit.syntax.bindings.values.iter().flat_map(|binding| binding.bound());
        let start = names.find(|(name, _)| *name == "main").map_or(0, |(_, span)| span.start);
        let value = checker.types.fresh();
        let ty = checker.base_type("IO", &[value]);
        Ok((checker.check(&Expr::name("main", Span::new(start, start)), ty)?, Some(checker.show(ty))))
    })
}

/// As in GHCi, an action is run, and any other value is printed.
fn expression_action(checker: &mut Checker, expression: &Expr, checking: Checking) -> Checked<(Ir, Option<String>)> {
    let (ir, ty) = checker.at_top(MAIN, |checker| checker.infer(expression))?;
    let (context, _) = checker.clone().abstract_over(&checker.wanted)?;
    let scheme = checker.qualified(ty, &context);
    let shown = Some(checker.show(scheme));
    if checking == Checking::AnyType {
        // Its constraints are a part of its type, and need no dictionaries.
        checker.default_types().unwrap_or_else(|_| checker.wanted.clear());
        return Ok((ir, shown));
    }
    checker.at_top(MAIN, |checker| {
        let io = checker.base_type("IO", &[]);
        if checker.halves(ty).is_some_and(|[monad, _]| checker.types.unify(monad, io).is_ok()) {
            return Ok((ir, shown));
        }
        let class = checker.base_type("Show", &[ty]);
        Ok((checker.library_value("print")?.applied([checker.want(class, expression.span), ir]), shown))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lang::haskell::ast::{Listed, split_qualifier};
    use crate::lang::haskell::library;

    #[test]
    fn the_whole_library_is_well_typed_and_has_what_it_exports() {
        let source = Source::new("all", library::names().map(|name| format!("import {name} ()\n")).join(""));
        let (mut checker, _) =
            runtime::start(Modules::load(&source, Segmentation::default(), None).unwrap(), None).unwrap();
        let modules = checker.modules.clone();
        for module in (0..modules.count()).filter(|&module| module != MAIN) {
            let checked = checker.in_module(module, |checker| checker.need_all(module)).and_then(|()| checker.finish());
            checked.unwrap_or_else(|problem| panic!("{}", checker.refusal(problem).locate(&source)));
            for listed in modules[module].syntax.exports.iter().flatten() {
                let (space, name) = match listed {
                    Listed::Value(name) => (Space::Value, name),
                    Listed::Type(name, _) => (Space::Type, name),
                    Listed::Module(_) => continue,
                };
                assert!(modules.exported(module, space, split_qualifier(name).1, false).is_some(), "{name}");
            }
        }
    }
}
