//! Prints a program so that it parses back. Annotations are left out, since inference finds a typing if there is one.

use pretty::{Arena, DocAllocator, DocBuilder};

use super::ast::{Binding, Definition, Expr, Kind, Record};
use super::grammar::notation;
use crate::base::deep;
use crate::lang::operators;

type Doc<'a> = DocBuilder<'a, Arena<'a>>;

/// How tightly a form binds. The operators lie between the first two.
const OPEN: u8 = 0;
const APPLICATION: u8 = operators::TIGHTEST + 1;
const ATOM: u8 = APPLICATION + 1;
/// Indentation stops growing at this depth, so that the text stays linear in the size of the program.
const MAX_INDENTED_DEPTH: usize = 40;

pub(crate) fn print(program: &Expr, width: usize) -> String {
    let arena = Arena::new();
    let printer = Printer { arena: &arena, depth: 0 };
    let Kind::Let(definitions, result) = &program.kind else {
        return format!("{}\n", printer.expr(program, OPEN).pretty(width));
    };
    let mut parts: Vec<Doc> = definitions.iter().map(|definition| printer.definition(definition)).collect();
    if definitions.is_empty() {
        parts.push(printer.expr(result, OPEN));
    } else if !matches!(&result.kind, Kind::Var(name) if name.text == "main") {
        parts.push(arena.text("in ").append(printer.expr(result, OPEN)));
    }
    parts.into_iter().map(|part| part.pretty(width).to_string() + "\n").collect()
}

#[derive(Clone, Copy)]
struct Printer<'a> {
    arena: &'a Arena<'a>,
    depth: usize,
}

impl<'a> Printer<'a> {
    fn indent(self, doc: Doc<'a>) -> Doc<'a> {
        doc.nest(if self.depth < MAX_INDENTED_DEPTH { 2 } else { 0 })
    }

    /// `head`, and then `body` on the same line or indented on the next.
    fn hang(self, head: Doc<'a>, body: Doc<'a>) -> Doc<'a> {
        head.append(self.indent(self.arena.line().append(body))).group()
    }

    fn binding(self, keyword: &str, Binding { name, value }: &Binding) -> Doc<'a> {
        self.hang(self.arena.text(format!("{keyword}{} =", name.text)), self.expr(value, OPEN))
    }

    fn definition(self, definition: &Definition) -> Doc<'a> {
        let first = if definition.is_recursive { "let rec " } else { "let " };
        let keywords = std::iter::once(first).chain(std::iter::repeat("and "));
        let bindings = keywords.zip(&definition.bindings).map(|(keyword, binding)| self.binding(keyword, binding));
        self.arena.intersperse(bindings, self.arena.line()).group()
    }

    fn expr(self, expr: &Expr, least: u8) -> Doc<'a> {
        let (level, doc) = deep(|| Printer { depth: self.depth + 1, ..self }.form(expr));
        if level < least { doc.parens() } else { doc }
    }

    fn form(self, expr: &Expr) -> (u8, Doc<'a>) {
        let arena = self.arena;
        match &expr.kind {
            Kind::Var(name) => (ATOM, arena.text(name.text.clone())),
            Kind::Int(number) => (if *number < 0 { OPEN } else { ATOM }, arena.as_string(number)),
            Kind::Bool(truth) => (ATOM, arena.as_string(truth)),
            Kind::Fun(..) => {
                let (mut head, mut body) = ("fun ".to_owned(), expr);
                while let Kind::Fun(parameter, _, inner) = &body.kind {
                    head.extend([&parameter.text, " "]);
                    body = inner;
                }
                (OPEN, self.hang(arena.text(head + "->"), self.expr(body, OPEN)))
            }
            Kind::Apply(function, argument) => {
                (APPLICATION, self.hang(self.expr(function, APPLICATION), self.expr(argument, ATOM)))
            }
            Kind::Binary(operator, left, right) => {
                let (symbol, level) = notation(*operator);
                (level, self.hang(self.expr(left, level).append(" ").append(symbol), self.expr(right, level + 1)))
            }
            Kind::If(condition, yes, no) => {
                let parts = [("if ", condition), ("then ", yes), ("else ", no)]
                    .map(|(keyword, part)| arena.text(keyword).append(self.indent(self.expr(part, OPEN))));
                (OPEN, arena.intersperse(parts, arena.line()).group())
            }
            Kind::Let(definitions, body) => {
                let lines = definitions.iter().map(|definition| self.definition(definition).append(" in"));
                (OPEN, arena.intersperse(lines.chain([self.expr(body, OPEN)]), arena.line()).group())
            }
            Kind::Select(record, label) => (ATOM, self.expr(record, ATOM).append(format!(".{}", label.text))),
            Kind::Annotated(..) => self.form(expr.bare()),
            Kind::Own(Record(fields)) if fields.is_empty() => (ATOM, arena.text("{}")),
            Kind::Own(Record(fields)) => {
                let fields = fields.iter().map(|field| self.binding("", field));
                let fields = arena.intersperse(fields, arena.text(";").append(arena.line()));
                (ATOM, self.indent(fields).enclose("{ ", " }").group())
            }
        }
    }
}
