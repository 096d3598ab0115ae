//! The segments of Haskell's recursive blocks, and what each block translates to.

use itertools::Itertools;
use serde_json::{Value, json};

use super::style::Stylize;
use crate::base::{Source, Span, counted};
use crate::lang::haskell::{Block, prefix_form};

/// The lines of a statement, moved left so that its first starts in the first column.
fn lines(source: &Source, span: Span) -> Vec<String> {
    let margin = source.position(span.start).1 - 1;
    let moved = |(index, line): (usize, &str)| {
        let blank = line.chars().take_while(|c| c.is_whitespace()).count();
        line.chars().skip(if index == 0 { 0 } else { margin.min(blank) }).collect()
    };
    source.text[span.start..span.end].lines().enumerate().map(moved).collect()
}

fn tuple(variables: &[String]) -> String {
    let names = variables.iter().map(|name| prefix_form(name)).join(", ");
    if variables.len() == 1 { names } else { format!("({names})") }
}

/// The block as a plain `do`.
fn translation(source: &Source, block: &Block) -> Vec<String> {
    let mut all = vec!["do".to_owned()];
    for segment in &block.segments {
        let own = segment.statements.iter().flat_map(|&span| lines(source, span));
        match &segment.knot {
            None => all.extend(own.map(|line| format!("  {line}"))),
            Some(knot) => {
                let tuple = tuple(&knot.variables);
                all.push(format!(
                    "  {tuple} <- mfix $ \\{}{tuple} -> do",
                    if knot.variables.len() == 1 { "" } else { " ~" }
                ));
                all.extend(own.chain([format!("return {tuple}")]).map(|line| format!("    {line}")));
            }
        }
    }
    all
}

pub(crate) fn text(source: &Source, blocks: &[Block]) -> String {
    let block = |block: &Block| {
        let ((line, column), knots) =
            (source.position(block.span.start), block.segments.iter().filter(|it| it.knot.is_some()).count());
        let place = format!("{}:{line}:{column}", source.name);
        let mut text = format!(
            "{}: {}, with {}\n",
            place.bold(),
            if block.is_mdo { "mdo" } else { "rec" },
            counted(knots as u64, "knot")
        );
        for segment in &block.segments {
            let numbered = segment
                .statements
                .iter()
                .flat_map(|&span| lines(source, span).into_iter().zip(source.position(span.start).0..));
            let bar = if segment.knot.is_some() { "|" } else { " " };
            text.extend(
                numbered.map(|(line, number)| format!("{} {} {line}\n", format!("{number:6}").dimmed(), bar.magenta())),
            );
            text.extend(segment.knot.iter().map(|knot| {
                let names = if knot.recursive == 0 {
                    "nothing".to_owned()
                } else {
                    knot.variables[..knot.recursive].join(", ")
                };
                format!("{:7}{}\n", "", format!("+ feeds back {names}").magenta())
            }));
        }
        format!(
            "{text}translates to\n{}",
            translation(source, block).iter().map(|line| format!("    {line}\n")).join("")
        )
    };
    if blocks.is_empty() {
        format!("{} has no `mdo` and no `rec`\n", source.name)
    } else {
        blocks.iter().map(block).join("\n")
    }
}

pub(crate) fn json(source: &Source, blocks: &[Block]) -> Value {
    let block = |block: &Block| {
        let segments = block.segments.iter().map(|segment| {
            let statement =
                |&span: &Span| json!({"line": source.position(span.start).0, "text": lines(source, span).join("\n")});
            let knot = segment
                .knot
                .as_ref()
                .map(|knot| json!({"variables": knot.variables, "recursive": knot.variables[..knot.recursive]}));
            json!({"statements": segment.statements.iter().map(statement).collect::<Value>(), "knot": knot})
        });
        let ((line, column), keyword) = (source.position(block.span.start), if block.is_mdo { "mdo" } else { "rec" });
        json!({"keyword": keyword, "line": line, "column": column, "segments": segments.collect::<Value>(), "translation": translation(source, block).join("\n")})
    };
    json!({"blocks": blocks.iter().map(block).collect::<Value>()})
}
