//! From `.rec` to the metalanguage, by value and from the left. Types and supports are erased.
//!
//! ```text
//! rec X as x : t. e     becomes     Mfix x. [e]        A box is a computation, and `unbox` runs it.
//! box e                 becomes     do v <- [e]; ret (ret v)
//! Fn X => e             becomes     \_. [e]
//! delay e               becomes     delayed (\cell. Mfix memo. do set cell memo; [e])
//! ```
//!
//! So the paper's frame `memo(x, [.])` is an `Mfix` frame, and forcing a term inside itself is the engine's `err`.

use super::ast::{self, Pattern, Recursive, Unary};
use crate::base::{Ident, Parsed, Refusal, Span, deep};
use crate::engine::Note;
use crate::explore;
use crate::lang::by_value::{
    ASSIGN, Block, ByValue, Code, STRICT, apply, call, case, conditional, lambda, mention, mfix, ret_bool, unit, wild,
};
use crate::lang::notes::{excerpt, listed};
use crate::lang::runtime::Runtime;
use crate::lang::scope::Scope;
use crate::lang::{Core, Purpose, notation};
use crate::syntax::{Expr, Kind};

const LIBRARY: &str = include_str!("library.mml");

/// How a source variable is got from its variable in the core.
#[derive(Clone)]
enum Role {
    Value,
    /// It is bound to the result of this read of a recursive variable.
    Read(Ident),
    /// The only variable of a `rec`.
    Knot,
    /// The variable of a `urec`.
    Thunk,
    /// One of the variables of a `rec` that has several.
    Part {
        index: usize,
        count: usize,
    },
}

struct Translation<'a> {
    runtime: Runtime,
    scope: Scope<'a, (String, Role)>,
    text: &'a str,
    delays: Vec<Span>,
}

/// `text` is the source of `program`.
pub(super) fn translate(program: &ast::Expr, text: &str, purpose: Purpose) -> Result<Core, Refusal> {
    let runtime = Runtime::new(&["state", "continuations"], &[], &[STRICT, ASSIGN, LIBRARY], purpose)?;
    let mut translation = Translation { runtime, scope: Scope::default(), text, delays: Vec::new() };
    let main = translation.computation(program)?;
    Ok(Core { delays: translation.delays, ..translation.runtime.link(&main, notation::haskell, &[])? })
}

impl<'a> ByValue<'a> for Translation<'a> {
    type Source = ast::Expr;

    fn runtime(&mut self) -> &mut Runtime {
        &mut self.runtime
    }

    fn code(&mut self, expr: &'a ast::Expr, block: &mut Block) -> Parsed<Code> {
        let depth = self.scope.depth();
        deep(|| self.code_below(expr, block)).inspect(|_| self.scope.leave(depth))
    }

    /// Under `lazy` a read gives a placeholder, and the `err` comes when that is forced. So it is marked too.
    fn value(&mut self, expr: &'a ast::Expr, block: &mut Block) -> Parsed<Expr> {
        let code = self.code(expr, block)?;
        let value = block.value(code, &mut self.runtime);
        Ok(match self.recursive_read(expr) {
            Some(read) => mention(&read, value),
            None => value,
        })
    }
}

impl<'a> Translation<'a> {
    fn bind(&mut self, variable: &'a Ident, role: Role) -> String {
        let name = self.runtime.variable(&variable.text);
        self.scope.bind(variable, (name.clone(), role));
        name
    }

    fn pattern(&mut self, pattern: &'a Pattern) -> Expr {
        match pattern {
            Pattern::Wild => wild(),
            Pattern::Var(variable) => Expr::var(self.bind(variable, Role::Value)),
            Pattern::Tuple(parts, _) => Kind::Tuple(parts.iter().map(|it| deep(|| self.pattern(it))).collect()).into(),
        }
    }

    fn code_below(&mut self, expr: &'a ast::Expr, block: &mut Block) -> Parsed<Code> {
        use Code::{Computation, Value};
        Ok(match &expr.kind {
            ast::Kind::Var(variable) => Value(self.variable(variable)?),
            ast::Kind::Int(number) => Value(Kind::Int(*number).into()),
            ast::Kind::Bool(truth) => Value(Kind::Bool(*truth).into()),
            ast::Kind::Tuple(parts) => Value(Kind::Tuple(self.values(parts, block)?).into()),
            ast::Kind::List(items) => Value(Kind::List(self.values(items, block)?).into()),
            ast::Kind::Cons(head, tail) => {
                Value(Kind::Cons(self.value(head, block)?.into(), self.value(tail, block)?.into()).into())
            }
            ast::Kind::Binary(operator, left, right) => {
                let left = self.value(left, block)?;
                self.binary(*operator, left, right, block)?
            }
            ast::Kind::Unary(unary, operand) => self.unary(expr.span, *unary, operand, block)?,
            ast::Kind::Function(_, pattern, _, body) => Value(lambda(self.pattern(pattern), self.computation(body)?)),
            ast::Kind::Call(function, argument) => {
                let (called, argument) = (self.value(function, block)?, self.value(argument, block)?);
                let note = || Note::call(expr.span, &excerpt(self.text, function.span), true).by_rule("25");
                Computation(apply(called, [block.tell_of(&mut self.runtime, argument, note)]))
            }
            ast::Kind::Abstract(_, body) => Value(lambda(wild(), self.computation(body)?)),
            ast::Kind::Instantiate(abstraction, _) => {
                let abstraction = self.value(abstraction, block)?;
                self.tell(block, expr.span, "27", "instantiates a name", Vec::new());
                Computation(apply(abstraction, [unit()]))
            }
            ast::Kind::Boxed(_, inner) => {
                let content = self.value(inner, block)?;
                Value(call("ret", self.tell(block, expr.span, "29", "makes a box that holds ", vec![content])))
            }
            ast::Kind::Delay(_, inner) => {
                let (cell, memo) = (self.runtime.variable("cell"), self.runtime.variable("memo"));
                let mut inside = Block::default();
                inside.run(Computation(call("set", [Expr::var(&cell), Expr::var(&memo)])));
                self.tell(&mut inside, expr.span, "75", "forces the delayed term", Vec::new());
                let last = self.code(inner, &mut inside)?;
                let note = || Note::new(explore::Role::Return, expr.span, "the delayed term returns ").by_rule("76");
                let last = inside.tell_after(&mut self.runtime, last, note);
                self.tell(block, expr.span, "73", "delays a term", Vec::new());
                self.delays.push(expr.span);
                let once = mfix(&memo, expr.span, inside.finish(last).into_computation());
                Computation(call("delayed", [lambda(Expr::var(cell), once)]))
            }
            ast::Kind::Rec(bound, body) => {
                let knot = self.knot(bound);
                self.backpatched(&knot, &listed(bound.iter().map(|one| &*one.variable.text)), expr.span, body)?
            }
            ast::Kind::Urec(variable, _, body) => {
                let knot = self.bind(variable, Role::Thunk);
                self.backpatched(&knot, &variable.text, expr.span, body)?
            }
            ast::Kind::Set(cell, value) => {
                let (words, cell) = (format!("sets {} to ", excerpt(self.text, cell.span)), self.value(cell, block)?);
                let (value, note) = (self.value(value, block)?, Note::new(explore::Role::Assign, expr.span, words));
                Computation(call("assign", [cell, block.tell_of(&mut self.runtime, value, || note.by_rule("59"))]))
            }
            ast::Kind::Callcc(_, continuation, body) => {
                self.tell(
                    block,
                    expr.span,
                    "60",
                    &format!("captures the continuation as {}", continuation.text),
                    Vec::new(),
                );
                let continuation = Expr::var(self.bind(continuation, Role::Value));
                Computation(call("callcc", [lambda(continuation, self.computation(body)?)]))
            }
            ast::Kind::Throw(_, continuation, value) => {
                let words = format!("throws to {} the value ", excerpt(self.text, continuation.span));
                let (continuation, value) = (self.value(continuation, block)?, self.value(value, block)?);
                Computation(call(
                    "throw",
                    [continuation, call("ret", self.tell(block, expr.span, "63", &words, vec![value]))],
                ))
            }
            ast::Kind::Let(pattern, value, body) => {
                let (read, value) = (self.recursive_read(value), self.code(value, block)?);
                let pattern = match (pattern, read) {
                    (Pattern::Var(variable), Some(read)) => Expr::var(self.bind(variable, Role::Read(read))),
                    _ => self.pattern(pattern),
                };
                block.bind(pattern, value);
                self.code(body, block)?
            }
            ast::Kind::Abbreviation(_, _, inner) | ast::Kind::Annotated(inner, _) => self.code(inner, block)?,
            ast::Kind::If(condition, yes, no) => {
                Computation(conditional(self.value(condition, block)?, self.computation(yes)?, self.computation(no)?))
            }
            ast::Kind::Case(arms) => {
                let list = self.value(&arms.list, block)?;
                let empty = (Kind::List(Vec::new()).into(), self.computation(&arms.empty)?);
                let cons = Kind::Cons(self.pattern(&arms.head).into(), self.pattern(&arms.tail).into()).into();
                Computation(case(list, vec![empty, (cons, self.computation(&arms.otherwise)?)]))
            }
        })
    }

    /// Tells of a step that is this rule of the paper's Figures 6, 9 and 12.
    fn tell(
        &mut self,
        block: &mut Block,
        place: Span,
        rule: &'static str,
        words: &str,
        values: Vec<Expr>,
    ) -> Vec<Expr> {
        block.tell(&mut self.runtime, values, || Note::new(explore::Role::Other, place, words).by_rule(rule))
    }

    fn backpatched(&mut self, knot: &str, names: &str, span: Span, body: &'a ast::Expr) -> Parsed<Code> {
        let mut inside = Block::default();
        let note = || Note::new(explore::Role::Enter, span, format!("enters the rec of {names}")).by_rule("32");
        inside.tell(&mut self.runtime, Vec::new(), note);
        let last = self.code(body, &mut inside)?;
        let note = || Note::new(explore::Role::Return, body.span, format!("backpatches {names} with ")).by_rule("33");
        let last = inside.tell_after(&mut self.runtime, last, note);
        Ok(Code::Computation(mfix(knot, span, inside.finish(last).into_computation())))
    }

    /// The variable and the place of the read, if `expr` is `unbox x` for a `rec` or `x ()` for a `urec`.
    fn recursive_read(&self, mut expr: &ast::Expr) -> Option<Ident> {
        while let ast::Kind::Annotated(inner, _) = &expr.kind {
            expr = inner;
        }
        let (ast::Kind::Unary(Unary::Unbox, operand) | ast::Kind::Call(operand, _)) = &expr.kind else { return None };
        let variable = operand.variable()?;
        let is_recursive = matches!(self.scope.get(&variable.text)?.1, Role::Knot | Role::Thunk);
        is_recursive.then(|| Ident { text: variable.text.clone(), span: expr.span })
    }

    /// Binds the variables of a `rec`, and gives the one recursion variable that serves them all.
    fn knot(&mut self, bound: &'a [Recursive]) -> String {
        if let [only] = bound {
            return self.bind(&only.variable, Role::Knot);
        }
        let spellings: Vec<&str> = bound.iter().take(4).map(|one| one.variable.text.as_str()).collect();
        let knot = self.runtime.variable(&spellings.join("_"));
        for (index, one) in bound.iter().enumerate() {
            self.scope.bind(&one.variable, (knot.clone(), Role::Part { index, count: bound.len() }));
        }
        knot
    }

    fn variable(&mut self, variable: &Ident) -> Parsed<Expr> {
        let (name, role) = self.scope.find("variable", variable)?;
        Ok(match role {
            Role::Value | Role::Knot => Expr::var(name),
            Role::Read(read) => mention(&read, Expr::var(name)),
            Role::Thunk => lambda(wild(), mention(variable, Expr::var(name))),
            Role::Part { index, count } => {
                let (mut block, part) = (Block::default(), self.runtime.variable(&variable.text));
                let whole = block.value(Code::Computation(mention(variable, Expr::var(name))), &mut self.runtime);
                let parts = (0..count).map(|at| if at == index { Expr::var(&part) } else { wild() }).collect();
                // The projection is left undone, so that under `lazy` only a use of the part forces the tuple.
                let projection = case(whole, vec![(Kind::Tuple(parts).into(), Expr::var(part))]);
                block.finish(Code::Value(mention(variable, projection))).into_computation()
            }
        })
    }

    /// What an `err` at `span` calls the operand that is read there: its variable, or else its own text.
    fn named(&self, operand: &ast::Expr, span: Span) -> Ident {
        let written = || excerpt(self.text, operand.span);
        Ident { text: operand.variable().map_or_else(written, |variable| variable.text.clone()), span }
    }

    fn unary(&mut self, span: Span, unary: Unary, operand: &'a ast::Expr, block: &mut Block) -> Parsed<Code> {
        let value = self.value(operand, block)?;
        let code = Code::Computation(match unary {
            Unary::First => call("first", [value]),
            Unary::Second => call("second", [value]),
            Unary::Not => conditional(value, ret_bool(false), ret_bool(true)),
            Unary::Unbox => mention(&self.named(operand, span), value),
            Unary::Force => {
                mention(&self.named(operand, span), block.value(Code::Computation(value), &mut self.runtime))
            }
            Unary::Ref => call("new", [value]),
            Unary::Get => call("get", [value]),
        });
        let (text, read) = (self.text, || Note::read(span, &excerpt(self.text, operand.span)));
        Ok(match unary {
            Unary::First | Unary::Second => {
                block.tell_after(&mut self.runtime, code, || Note::result(span, text).by_rule("22"))
            }
            Unary::Ref => block.tell_after(&mut self.runtime, code, || Note::result(span, text).by_rule("54")),
            Unary::Force => block.tell_after(&mut self.runtime, code, || Note::result(span, text)),
            Unary::Unbox => block.tell_after(&mut self.runtime, code, || read().by_rule("31")),
            Unary::Get => block.tell_after(&mut self.runtime, code, || read().by_rule("56")),
            Unary::Not => code,
        })
    }
}
