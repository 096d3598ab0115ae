//! Prints syntax trees in ASCII, with the fewest parentheses that parse back to the same tree.

use pretty::{Arena, DocAllocator, DocBuilder};

use super::parser::Level;
use super::{Expr, Kind, Statement};
use crate::base::{deep, quoted};

/// A width at which nothing is broken across lines.
pub(crate) const ONE_LINE: usize = usize::MAX / 4;
/// Indentation stops growing at this depth, so that the text stays linear in the size of the term.
const MAX_INDENTED_DEPTH: usize = 60;

pub(crate) fn print(expr: &Expr, width: usize) -> String {
    let arena = Arena::new();
    let place = Place { level: Level::Term, before_semicolon: false, depth: 0 };
    Printer { arena: &arena, breaks: width != ONE_LINE }.expr(expr, place).pretty(width).to_string()
}

type Doc<'a> = DocBuilder<'a, Arena<'a>>;

#[derive(Clone, Copy)]
struct Place {
    level: Level,
    /// A `do` here would swallow the statements that follow.
    before_semicolon: bool,
    depth: usize,
}

impl Place {
    /// A part that is followed by something of its parent's.
    fn at(self, level: Level) -> Place {
        Place { level, before_semicolon: false, depth: self.depth + 1 }
    }

    /// The last part of an open-ended form.
    fn last(self) -> Place {
        Place { level: Level::Term, depth: self.depth + 1, ..self }
    }
}

struct Printer<'a> {
    arena: &'a Arena<'a>,
    breaks: bool,
}

fn level(kind: &Kind) -> Level {
    match kind {
        Kind::Int(..0) => Level::Infix,
        Kind::Float(..0.0) => Level::Infix,
        Kind::App(..) => Level::Application,
        Kind::Cons(..) => Level::Cons,
        Kind::Infix(..) => Level::Infix,
        Kind::Binary(operator, ..) => Level::of(*operator).0,
        Kind::Lambda(..) | Kind::Fix(..) | Kind::Mfix(..) | Kind::Binder(..) | Kind::Let(..) => Level::Term,
        Kind::If(..) | Kind::Case(..) | Kind::Do(..) => Level::Term,
        Kind::Annotated(inner, _) | Kind::At(_, inner) => level(&inner.kind),
        _ => Level::Atom,
    }
}

impl<'a> Printer<'a> {
    fn text(&self, text: impl Into<String>) -> Doc<'a> {
        self.arena.text(text.into())
    }

    /// A space, or a new line if the enclosing group does not fit.
    fn gap(&self, place: Place) -> Doc<'a> {
        if self.breaks && place.depth < MAX_INDENTED_DEPTH { self.arena.line() } else { self.arena.space() }
    }

    /// Lays `doc` out on one line if it fits, and otherwise under its own first column.
    fn block(&self, doc: Doc<'a>, place: Place) -> Doc<'a> {
        if self.breaks && place.depth < MAX_INDENTED_DEPTH { doc.group().align() } else { doc }
    }

    /// `head body`, with the body indented on the next line if it does not fit.
    fn hang(&self, head: Doc<'a>, body: Doc<'a>, place: Place) -> Doc<'a> {
        let doc = head + (self.gap(place) + body).nest(2);
        if self.breaks && place.depth < MAX_INDENTED_DEPTH { doc.group() } else { doc }
    }

    fn all(&self, parts: &[Expr], place: Place, separator: Doc<'a>) -> Doc<'a> {
        self.arena.intersperse(parts.iter().map(|part| self.expr(part, place)), separator)
    }

    fn expr(&self, expr: &Expr, place: Place) -> Doc<'a> {
        if level(&expr.kind) < place.level || (place.before_semicolon && matches!(expr.kind, Kind::Do(..))) {
            self.expr(expr, place.at(Level::Term)).parens()
        } else {
            deep(|| self.bare(expr, place))
        }
    }

    fn bare(&self, expr: &Expr, place: Place) -> Doc<'a> {
        let inner = |part: &Expr| self.expr(part, place.at(Level::Term));
        let binder = |keyword: &str, variable: &Expr, body: &Expr| {
            self.hang(self.text(keyword) + " " + inner(variable) + ".", self.expr(body, place.last()), place)
        };
        let operator = |left: &Expr, symbol: &str, right: &Expr, levels: (Level, Level)| {
            let right = self.text(symbol) + " " + self.expr(right, place.at(levels.1));
            self.hang(self.expr(left, place.at(levels.0)), right, place)
        };
        let items = |parts: &[Expr]| {
            self.block(self.all(parts, place.at(Level::Term), self.text(",") + self.gap(place)), place)
        };
        match &expr.kind {
            Kind::Var(name) | Kind::Con(name) => self.text(name),
            Kind::Int(number) => self.text(number.to_string()),
            Kind::Float(float) => self.text(format!("{float:?}")),
            Kind::Str(text) => self.text(quoted(text)),
            Kind::Bool(truth) => self.text(truth.to_string()),
            Kind::Wild => self.text("_"),
            Kind::Slot => self.text("[.]"),
            Kind::Tuple(parts) => items(parts).parens(),
            Kind::List(parts) => items(parts).brackets(),
            Kind::Cons(head, tail) => operator(head, "::", tail, (Level::Sum, Level::Cons)),
            Kind::Infix(name, left, right) => operator(left, &name.text, right, (Level::Or, Level::Infix)),
            Kind::Binary(symbol, left, right) => {
                let (_, left_level, right_level) = Level::of(*symbol);
                operator(left, symbol.symbol(), right, (left_level, right_level))
            }
            Kind::App(function, arguments) => {
                let arguments = self.all(arguments, place.at(Level::Atom), self.gap(place));
                self.hang(self.expr(function, place.at(Level::Application)), arguments, place)
            }
            Kind::Lambda(patterns, body) => {
                let head = self.text("\\") + self.all(patterns, place.at(Level::Atom), self.text(" ")) + ".";
                self.hang(head, self.expr(body, place.last()), place)
            }
            Kind::Fix(variable, body) => binder("fix", variable, body),
            Kind::Mfix(variable, body) => binder("Mfix", variable, body),
            Kind::Binder(name, variable, body) => binder(&name.text, variable, body),
            Kind::Let(pattern, value, body) => {
                let binding = self.hang(
                    self.text("let ") + self.expr(pattern, place.at(Level::Cons)) + " =",
                    inner(value),
                    place,
                );
                self.block(binding + " in" + self.gap(place) + self.expr(body, place.last()), place)
            }
            Kind::If(condition, yes, no) => {
                let first = self.hang(self.text("if ") + inner(condition) + " then", inner(yes), place);
                self.block(
                    first + self.gap(place) + self.hang(self.text("else"), self.expr(no, place.last()), place),
                    place,
                )
            }
            Kind::Case(subject, arms) => {
                let arm = |(pattern, body): &(Expr, Expr)| {
                    self.hang(self.expr(pattern, place.at(Level::Cons)) + " ->", inner(body), place)
                };
                let arms = self.arena.intersperse(arms.iter().map(arm), self.gap(place) + "| ");
                self.hang(self.text("case ") + inner(subject) + " of {", arms + " }", place)
            }
            Kind::Do(statements, last) => {
                let statements =
                    statements.iter().map(|statement| self.statement(statement, place) + ";" + self.gap(place));
                self.text("do ") + self.block(self.arena.concat(statements) + inner(last), place)
            }
            Kind::Lazy(pattern) => self.text("~") + self.expr(pattern, place.at(Level::Atom)),
            Kind::Annotated(term, _) | Kind::At(_, term) => self.expr(term, place),
        }
    }

    fn statement(&self, Statement { pattern, action }: &Statement, place: Place) -> Doc<'a> {
        let action = self.expr(action, Place { before_semicolon: true, ..place.last() });
        match pattern.kind {
            Kind::Wild => action,
            _ => self.expr(pattern, place.at(Level::Cons)) + " <- " + action,
        }
    }
}
