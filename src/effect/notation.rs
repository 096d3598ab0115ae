//! The notation of one rule:
//!
//! ```text
//! E[handle [.] h][fail] --> E[h]
//! E[spawn child e]      --> E[e] | [child]
//! E[new e]              --> E[ret l]  where fresh l, store(l) := e
//! ```

use crate::base::{Diagnostic, Fault, Ident, Parse, Span, Token};
use crate::syntax::{Expr, Kind, ONE_LINE, Parser, print};

/// A part of a context, as written.
pub(super) enum Item {
    Variable(Ident),
    Frame(Expr),
}

/// A term in a context, whose outermost item is first.
pub(super) struct Thread {
    pub items: Vec<Item>,
    pub term: Expr,
    pub span: Span,
}

pub(super) enum Clause {
    Fresh(Ident),
    /// `pattern = term`, where the term may be a table's entry or a register.
    Match(Expr, Expr),
    Absent(Expr),
    If(Expr),
    Write(Expr, Expr),
    Delete(Expr),
    Output(Expr),
}

pub(super) enum Right {
    Threads(Vec<Thread>),
    Answer(Ident),
}

pub(super) struct WrittenRule {
    pub left: Thread,
    pub right: Right,
    pub clauses: Vec<Clause>,
    pub otherwise: bool,
}

pub(super) fn parse(text: &str, infix: &[String]) -> Result<WrittenRule, Diagnostic> {
    Parser::for_rule(text, infix)?.whole(|parser| {
        let left = thread(parser)?;
        parser.tokens.expect("-->")?;
        let right = match parser.tokens.eat("answer") {
            true => Right::Answer(parser.tokens.lower("the name of an answer")?),
            false => Right::Threads(parser.separated("|", thread)?),
        };
        if matches!(right, Right::Answer(_)) && !parser.tokens.at("where") && !parser.tokens.at("otherwise") {
            let help = "an answer has no value; `where output v` puts one in the outcome".to_owned();
            parser.tokens.expect_end().map_err(|error| error.help(help))?;
        }
        let mut otherwise = parser.tokens.eat("otherwise");
        let clauses = if parser.tokens.eat("where") { parser.separated(",", clause)? } else { Vec::new() };
        otherwise |= parser.tokens.eat("otherwise");
        if parser.tokens.at(":=") || parser.tokens.at("=") {
            return Err(parser
                .tokens
                .expected("the end of the rule")
                .help("is a `,` missing between two clauses?".to_owned()));
        }
        Ok(WrittenRule { left, right, clauses, otherwise })
    })
}

fn thread(parser: &mut Parser) -> Result<Thread, Diagnostic> {
    let (start, mut items) = (parser.tokens.span(), Vec::new());
    loop {
        if let Ok(variable) = parser.tokens.upper("a context") {
            items.push(Item::Variable(variable));
        } else if parser.tokens.eat("[") {
            items.push(Item::Frame(parser.term()?));
            parser.tokens.expect("]")?;
        } else if let Some(Item::Frame(term)) = items.pop() {
            return Ok(Thread { items, term, span: parser.tokens.since(start) });
        } else {
            return Err(parser.tokens.expected("a term in brackets, as in `E[ret v]`"));
        }
    }
}

fn clause(parser: &mut Parser) -> Result<Clause, Diagnostic> {
    let starts_clause = !matches!(parser.tokens.ahead(1), Token::Fixed("=" | ":=" | "::"));
    if starts_clause && parser.tokens.eat("fresh") {
        return parser.tokens.lower("a variable").map(Clause::Fresh);
    }
    let keywords = [
        ("no", Clause::Absent as fn(Expr) -> Clause),
        ("if", Clause::If),
        ("delete", Clause::Delete),
        ("output", Clause::Output),
    ];
    if let Some((_, make)) = keywords.into_iter().find(|(keyword, _)| starts_clause && parser.tokens.eat(keyword)) {
        return parser.term().map(make);
    }
    let left = parser.term()?;
    if parser.tokens.eat(":=") {
        Ok(Clause::Write(left, parser.term()?))
    } else if parser.tokens.eat("=") {
        Ok(Clause::Match(left, parser.term()?))
    } else {
        let help = "the clauses are `fresh x`, `x = table(k)`, `table(k) := e`, `no table(k)`, `delete table(k)`, `if e` and `output e`";
        Err(Fault::Syntax.at(left.span, "this is not a clause").help(help.to_owned()))
    }
}

/// The head and the arguments of an operation, in any notation.
pub(super) fn call(expr: &Expr) -> Option<(&str, Span, Vec<&Expr>)> {
    match (&expr.kind, expr.spine()) {
        (Kind::Infix(name, left, right), _) => Some((&name.text, name.span, vec![left, right])),
        (_, (Expr { kind: Kind::Var(name), span }, arguments)) => Some((name, *span, arguments.iter().collect())),
        _ => None,
    }
}

/// Why a form that is often tried in place of an operation or a frame is none, and what to write.
pub(super) fn unmatchable(expr: &Expr) -> Option<(&'static str, &'static str)> {
    Some(match &expr.kind {
        Kind::Mfix(..) => (
            "`Mfix` belongs to the engine, so a rule can neither match it nor push its frame",
            "`E[_]` matches its frame among others; for a meaning of your own, name an operation of type \
             `(M a -> M a) -> M a` under the key `recursion`",
        ),
        Kind::Do(..) => (
            "`do` belongs to the engine, so a rule can neither match it nor push its frame",
            "`E[_]` matches its frame among others, and `E[do x <- a; b]` may stand on the right",
        ),
        Kind::Wild | Kind::Slot => (
            "a rule must name the operation that it applies to",
            "`_` stands only for an argument, or for the innermost frame as in `E[_][t]`; `F` in `E[frame]F[t]` \
             matches any frames",
        ),
        Kind::Binder(..) => (
            "a binder cannot be taken apart",
            "match its function as a whole, as in `E[callcc f]`, and apply that on the right",
        ),
        _ => return None,
    })
}

/// Whether the right side puts back the context of the left, letter for letter.
pub(super) fn same_context(left: &Thread, right: &Thread) -> bool {
    let spelling = |item: &Item| match item {
        Item::Variable(variable) => variable.text.clone(),
        Item::Frame(frame) => print(frame, ONE_LINE),
    };
    left.items.iter().map(spelling).eq(right.items.iter().map(spelling))
}
