//! Haskell's grammar. A declaration that cannot be read is set aside, so that the rest of its file can still be used.

mod declarations;
mod expressions;
mod header;
mod layout;
mod types;

use self::layout::Parser;
use super::ast::{Expr, Module, Type};
use super::lexer::tokenize;
use super::preprocess::preprocess;
use super::segments::{Block, Segmentation};
use crate::base::{Fault, Parsed, Span};

/// Extensions that give ordinary syntax another meaning.
const REFUSED: [&str; 6] =
    ["Strict", "RebindableSyntax", "ApplicativeDo", "MonadComprehensions", "NegativeLiterals", "LexicalNegation"];

/// A module or one expression, and its recursive blocks.
pub(super) fn parse(text: &str, segmentation: Segmentation) -> Parsed<(Module, Vec<Block>)> {
    let (lexemes, extensions) = tokenize(&preprocess(text)?)?;
    if let Some(name) = extensions.iter().find(|name| REFUSED.contains(&name.text.as_str())) {
        return Err(Fault::Unsupported.at(name.span, format!("mfix does not have the extension `{}`", name.text)));
    }
    let mut parser = Parser::new(lexemes, segmentation, true);
    let as_expression = match parser.whole(Parser::expression) {
        Ok(expression) => return Ok((Module { expression: Some(expression), ..Module::default() }, parser.blocks)),
        Err(fault) => fault,
    };
    let mut module = Module { extensions, ..Module::default() };
    let mut parser = Parser::new(parser.lexemes, segmentation, module.has_extension("RecursiveDo"));
    parser.whole(|parser| parser.module(&mut module))?;
    let is_empty = module.name.is_none() && module.imports.is_empty() && module.bindings.values.is_empty();
    match module.bindings.unreadable.first() {
        Some(first) if is_empty && first.fault.span.start <= as_expression.span.start => Err(as_expression),
        _ => Ok((module, parser.blocks)),
    }
}

/// Generated declarations, all of whose parts are put at `span`.
pub(super) fn parse_generated(text: &str, span: Span) -> Parsed<Module> {
    let (mut lexemes, mut module) = (tokenize(text)?.0, Module::default());
    lexemes.iter_mut().for_each(|lexeme| lexeme.span = span);
    Parser::new(lexemes, Segmentation::default(), false).whole(|parser| parser.module(&mut module))?;
    Ok(module)
}

pub(super) fn parse_type(text: &str) -> Parsed<Type> {
    Parser::new(tokenize(text)?.0, Segmentation::default(), false).whole(Parser::ty)
}

/// The sides of `left = right`.
pub(super) fn parse_equation(text: &str) -> Parsed<[Expr; 2]> {
    Parser::new(tokenize(text)?.0, Segmentation::default(), true).whole(|parser| {
        let left = parser.expression()?;
        parser.expect("=")?;
        Ok([left, parser.expression()?])
    })
}
