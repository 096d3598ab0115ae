//! A law: an equation, parsed and typed under a choice of effects.

use std::path::Path;

use itertools::Itertools;

use super::declarations::Declarations;
use crate::base::yaml::Document;
use crate::base::{Diagnostic, Error, Fault, Parse, Refusal, Source, Span, did_you_mean};
use crate::effect::{Calculus, Effects, Module};
use crate::engine::{Meaning, Variant};
use crate::program::Options;
use crate::syntax::{Expr, Lowering, ONE_LINE, Parser, Readback, Scope, haskell, print};
use crate::term::Term;
use crate::types::{Form, Inference, Ty, TypeConstructor, TypeNames};

/// Each is a hole in every test, and a test has room for few.
const MAX_VARIABLES: usize = 16;

/// The named laws, each with its equation.
pub(crate) fn catalogue() -> Result<Vec<(String, String)>, Error> {
    let document = Document::parse(&Source::new("<catalogue>", include_str!("catalogue.yaml")), Fault::Input)?;
    let entry = |(name, equation)| {
        Ok((document.text(name, "a name")?.to_owned(), document.text(equation, "a law")?.to_owned()))
    };
    document.entries(&document.root, "the catalogue")?.iter().map(|(name, equation)| entry((name, equation))).collect()
}

#[derive(Clone, Debug)]
pub(crate) struct Law {
    /// Its name in the catalogue.
    pub name: Option<String>,
    pub sides: [String; 2],
    /// Each free variable and its type.
    pub variables: Vec<(String, String)>,
    /// With the effects settled.
    pub options: Options,
    /// What `Mfix` means in each side, and in the context around it.
    pub variants: [Variant; 2],
    /// If the sides are the same term, and it is the variants that are compared: what the user called those.
    pub compared: Option<[String; 2]>,
    /// Modules that every test may use, because a counterexample is thought to need them.
    pub suspects: Vec<String>,
    pub calculus: Calculus,
    pub(super) declarations: Declarations,
    pub warnings: Vec<Error>,
    /// Each side as a function of the free variables.
    pub functions: [Term; 2],
    /// A tuple of the type of the sides and the types of the variables.
    pub(super) scheme: Ty,
    pub(super) is_computation: bool,
}

impl Law {
    /// `text` is a name from the catalogue or an equation.
    pub fn load(text: &str, options: &Options) -> Result<Law, Error> {
        Law::try_load(text, options).map_err(|refusal| Law::locate(refusal, text))
    }

    /// The claim that two variants give `Mfix` the same meaning.
    pub fn of_variants(requests: [String; 2], options: &Options) -> Result<Law, Error> {
        let [left, right] = [Variant::find(&requests[0], Path::new(""))?, Variant::find(&requests[1], Path::new(""))?];
        let options = Options { recursion: Some(left.clone()), load: None, ..options.clone() };
        let mut law = Law::load("Mfix x. f x = Mfix x. f x", &options)?;
        law.calculus.add_variants(right.file().as_slice())?;
        law.warnings = std::mem::take(&mut law.calculus.warnings);
        Ok(Law { variants: [left, right], compared: Some(requests), ..law })
    }

    pub(super) fn locate(refusal: Refusal, text: &str) -> Error {
        refusal.locate(&Source::new("<law>", text))
    }

    pub fn try_load(text: &str, options: &Options) -> Result<Law, Refusal> {
        let named = catalogue().map_err(Refusal::Other)?;
        if let Some((name, equation)) = named.iter().find(|(name, _)| name == text.trim()) {
            // Its variables stay variables, whatever the user has defined.
            let law = Law::of_equation(equation, &Options { load: None, ..options.clone() })
                .map_err(|refusal| Refusal::Other(refusal.locate(&Source::new(name, equation))))?;
            return Ok(Law { name: Some(name.clone()), ..law });
        } else if !text.contains('=') {
            let names = || named.iter().map(|(name, _)| name.as_str());
            let help = did_you_mean(text.trim(), names())
                .unwrap_or_else(|| format!("give an equation `term = term`, or one of {}", names().join(", ")));
            return Err(Refusal::Text(
                Fault::Usage.at(Span::new(0, text.len()), "this is neither a known law nor an equation").help(help),
            ));
        }
        Law::of_equation(text, options)
    }

    fn of_equation(text: &str, options: &Options) -> Result<Law, Refusal> {
        let mut options = options.clone();
        let mut calculus = options.calculus()?;
        let (sides, mut warnings) = parse(text, &calculus)?;
        let loaded = options.load.clone();
        let read = loaded.as_ref().map(|source| Declarations::read(source, &calculus.scope.infix, text));
        let (declarations, program) = read.transpose()?.unwrap_or_default();
        let in_law: Vec<&str> = sides.iter().flat_map(Expr::free_variables).map(|(name, _)| name).collect();
        let in_declarations: Vec<&str> = declarations.words().collect();
        let mentions = |names: &[&str], module: &Module| {
            let mut operations = module.operations.iter().filter(|it| !it.is_internal && declarations.lacks(&it.name));
            operations.any(|operation| names.contains(&operation.name.as_str()))
        };
        let is_kept = |module: &&Module| match options.effects {
            _ if mentions(&in_declarations, module) => true,
            // A module that was not asked for by name gives way to a variable.
            _ if module.file.is_implied => options.effects.is_some() && !mentions(&in_law, module),
            Some(_) => true,
            None => Effects::paper_names().contains(module.name.as_str()) || mentions(&in_law, module),
        };
        if options.effects.is_none() || !calculus.effects().iter().all(|module| is_kept(&module)) {
            let files = calculus.effects().iter().filter(is_kept).map(|module| module.file.clone()).collect();
            options.effects = Some(Effects { files });
            calculus = options.calculus()?;
        }
        if let Some(source) = loaded {
            calculus.declare(&program, true).map_err(|diagnostic| source.locate(diagnostic))?;
            calculus.warnings.extend(source.locate_first(program.warnings));
        }
        let mut law = Law::elaborate(&sides, options, calculus, declarations, &mut warnings)?;
        law.warnings.extend(Source::new("<law>", text).locate_first(warnings));
        Ok(law)
    }

    fn elaborate(
        sides: &[Expr; 2],
        options: Options,
        mut calculus: Calculus,
        declarations: Declarations,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Law, Diagnostic> {
        let scope = &calculus.scope;
        let free = sides.iter().flat_map(Expr::free_variables).filter(|(name, _)| {
            !scope.constants.contains_key(*name)
                && !scope.hints.get(*name).is_some_and(|hint| hint.is_reserved)
                && *name != haskell::MFIX
        });
        let free: Vec<(&str, Span)> = free.unique_by(|(name, _)| *name).collect();
        if let Some((_, span)) = free.get(MAX_VARIABLES) {
            return Err(Fault::Usage.at(*span, format!("a law may have at most {MAX_VARIABLES} free variables")));
        }
        warnings.extend(free.iter().filter_map(|&(name, span)| misspelling(name, span, scope, &declarations)));
        let (mut functions, mut texts) = ([Term::NIL; 2], [String::new(), String::new()]);
        for (index, side) in sides.iter().enumerate() {
            let mut lowering = Lowering::new(&mut calculus.arena, scope);
            free.iter().for_each(|(name, _)| lowering.bind(name));
            let (body, arena) = (lowering.term(side)?, &mut calculus.arena);
            functions[index] = free.iter().rfold(body, |body, (name, _)| {
                let spelling = arena.constants.intern(name);
                arena.lambda(spelling, body)
            });
            let named: Vec<Term> = free.iter().rev().map(|(name, _)| arena.define(name)).collect();
            let shown = arena.instantiate(body, &named, false);
            texts[index] = print(&Readback::program(arena, shown), ONE_LINE);
        }
        let mut inference = Inference::new(&mut calculus.signature);
        inference.types().level += 1;
        let parts: Vec<Ty> = (0..=free.len()).map(|_| inference.types().fresh()).collect();
        free.iter().zip(&parts[1..]).for_each(|((name, _), &ty)| inference.bind(name, ty));
        sides.iter().try_for_each(|side| inference.check(side, parts[0]))?;
        let types = &mut calculus.signature.types;
        types.level -= 1;
        let scheme = types.apply(TypeConstructor::TUPLE, &parts);
        types.generalise(scheme);
        let mut names = TypeNames::new(types);
        let variables =
            free.iter().zip(&parts[1..]).map(|((name, _), &ty)| ((*name).to_owned(), names.show(ty))).collect();
        let is_computation = matches!(types.form(parts[0]), Form::Applied(TypeConstructor::COMPUTATION, _));
        let warnings = std::mem::take(&mut calculus.warnings);
        let variants = [(); 2].map(|()| options.recursion.clone().unwrap_or_default());
        Ok(Law {
            name: None,
            sides: texts,
            variables,
            variants,
            compared: None,
            suspects: Vec::new(),
            declarations,
            options,
            calculus,
            warnings,
            functions,
            scheme,
            is_computation,
        })
    }

    pub fn meanings(&self) -> [Meaning; 2] {
        self.variants.each_ref().map(|variant| variant.meaning(&self.calculus))
    }

    /// One side, with terms for its variables.
    pub(super) fn instantiate(&self, side: usize, instance: &[(String, String)]) -> String {
        match instance {
            [(_, function)] if self.compared.is_some() && function.starts_with('\\') => {
                format!("(Mfix {})", &function[1..])
            }
            _ => format!(
                "({}{})",
                instance.iter().map(|(name, term)| format!("let {name} = {term} in ")).join(""),
                self.sides[side]
            ),
        }
    }

    /// `left` and `right`, or the variants that are compared.
    pub fn side_names(&self) -> [&str; 2] {
        self.compared.as_ref().map_or(["left", "right"], |names| names.each_ref().map(String::as_str))
    }

    pub fn equation(&self) -> String {
        self.sides.join(" = ")
    }

    /// The name, or else the equation.
    pub fn title(&self) -> String {
        self.name.clone().unwrap_or_else(|| self.equation())
    }

    pub fn effect_names(&self) -> Vec<&str> {
        self.calculus.effects().iter().map(|module| module.name.as_str()).collect()
    }
}

/// A free variable stands for every term, so a misspelt operation makes quite another law.
fn misspelling(name: &str, span: Span, scope: &Scope, declarations: &Declarations) -> Option<Diagnostic> {
    let known = scope
        .constants
        .keys()
        .chain(scope.hints.keys())
        .chain(&declarations.others)
        .map(String::as_str)
        .chain(["Mfix", "fix"]);
    let near = || did_you_mean(name, known.filter(|known| !known.starts_with(char::is_uppercase) || *known == "Mfix"));
    let help = scope.hints.get(name).map(|hint| hint.text.clone()).or_else(near);
    let message = format!("`{name}` is not defined, so it stands for every term of its type");
    help.filter(|_| name.chars().filter(|c| c.is_alphabetic()).count() > 2)
        .map(|help| Fault::Warning.at(span, message).help(help))
}

/// The two sides, and the parser's warnings.
fn parse(text: &str, calculus: &Calculus) -> Result<([Expr; 2], Vec<Diagnostic>), Diagnostic> {
    Parser::new(text, &calculus.scope.infix)?.whole(|parser| {
        let left = parser.term()?;
        parser.tokens.expect("=")?;
        Ok(([left, parser.term()?], std::mem::take(&mut parser.warnings)))
    })
}
