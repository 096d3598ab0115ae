//! From the target calculus to the metalanguage, by value and from the left.
//!
//! ```text
//! let rec f = a and g = b in c     becomes     do (f, g) <- Mfix f_g. (do v <- [a]; w <- [b]; ret (v, w)); [c]
//! ```
//!
//! A mention of `f` in `a` or `b` runs `f_g`, and takes a part of the result without forcing it. Under `lazy` that is a
//! placeholder, which like a variable of Figure 6 can be passed and stored, but not applied or looked into.

use std::ops::Range;

use itertools::Itertools;

use super::ast::{self, Definition, Record};
use super::check::Typing;
use super::scope::Scope;
use crate::base::{Ident, Parsed, Refusal, deep};
use crate::lang::Core;
use crate::lang::by_value::{Block, Code, apply, call, lambda, mention, mfix};
use crate::lang::runtime::Runtime;
use crate::syntax::{Expr, Kind};
use crate::term::Operator;
use crate::types::{Form, Former, Ty};

const LIBRARY: &str = include_str!("library.mml");
/// The most variables that one tuple holds. More are held by a tree of tuples.
const WIDTH: usize = 8;
/// The most fields of a resulting record that are shown.
const MAX_SHOWN_FIELDS: usize = 1000;

#[derive(Clone)]
struct Variable {
    core: String,
    /// If the core variable is that of an `Mfix`: which of how many variables this is.
    position: Option<(usize, usize)>,
}

struct Translation<'a> {
    runtime: Runtime,
    scope: Scope<'a, Variable>,
}

/// `typing` serves only to show a resulting record as it is written.
pub(super) fn translate(program: &ast::Expr, typing: Option<&Typing>) -> Result<Core, Refusal> {
    let mut translation = Translation { runtime: Runtime::new(&[], &[], LIBRARY)?, scope: Scope::new() };
    let mut block = Block::default();
    let mut last = translation.code(program, &mut block)?;
    if let Some(typing) = typing.filter(|typing| typing.as_record(typing.type_of(program)).is_some()) {
        let mut pieces = Vec::new();
        translation.show(last, typing.type_of(program), typing, &mut block, &mut pieces);
        let text = pieces.into_iter().rfold(string(""), |rest, piece| call("append", [piece, rest]));
        last = Code::Value(call("Verbatim", [text]));
    }
    Ok(translation.runtime.link(&block.finish(last).into_computation())?)
}

fn string(text: &str) -> Expr {
    Kind::Str(text.to_owned()).into()
}

fn conditional(condition: Expr, yes: Expr, no: Expr) -> Expr {
    Kind::If(condition.into(), yes.into(), no.into()).into()
}

/// The tree of tuples over `range`. With `only`, it is a pattern that binds just that leaf.
fn tree(range: Range<usize>, only: Option<usize>, leaf: &mut impl FnMut(usize) -> Expr) -> Expr {
    if only.is_some_and(|only| !range.contains(&only)) {
        return Kind::Wild.into();
    } else if range.len() == 1 {
        return leaf(range.start);
    }
    let step = range.len().div_ceil(WIDTH);
    let parts = range.clone().step_by(step).map(|start| tree(start..range.end.min(start + step), only, leaf));
    Kind::Tuple(parts.collect()).into()
}

impl<'a> Translation<'a> {
    /// The computation of `expr`, with a `do` of its own.
    fn computation(&mut self, expr: &'a ast::Expr) -> Parsed<Expr> {
        let mut block = Block::default();
        self.code(expr, &mut block).map(|last| block.finish(last).into_computation())
    }

    fn value(&mut self, expr: &'a ast::Expr, block: &mut Block) -> Parsed<Expr> {
        self.code(expr, block).map(|code| block.value(code, &mut self.runtime))
    }

    fn bind(&mut self, name: &'a Ident) -> Expr {
        let core = self.runtime.variable(&name.text);
        self.scope.bind(name, Variable { core: core.clone(), position: None });
        Expr::var(core)
    }

    /// Adds to `block` what `expr` does first, and gives what it does last.
    fn code(&mut self, expr: &'a ast::Expr, block: &mut Block) -> Parsed<Code> {
        let depth = self.scope.depth();
        deep(|| self.code_below(expr, block)).inspect(|_| self.scope.leave(depth))
    }

    fn code_below(&mut self, expr: &'a ast::Expr, block: &mut Block) -> Parsed<Code> {
        use Code::{Computation, Value};
        Ok(match &expr.kind {
            ast::Kind::Var(name) => Value(self.mention(name, block)?),
            ast::Kind::Int(number) => Value(Kind::Int(*number).into()),
            ast::Kind::Bool(truth) => Value(Kind::Bool(*truth).into()),
            ast::Kind::Fun(parameter, _, body) => Value(lambda(self.bind(parameter), self.computation(body)?)),
            ast::Kind::Apply(function, argument) => {
                Computation(apply(self.value(function, block)?, [self.value(argument, block)?]))
            }
            ast::Kind::Binary(operator @ (Operator::And | Operator::Or), left, right) => {
                let (left, right, is_or) =
                    (self.value(left, block)?, self.computation(right)?, *operator == Operator::Or);
                let decided = call("ret", [Kind::Bool(is_or).into()]);
                Computation(if is_or { conditional(left, decided, right) } else { conditional(left, right, decided) })
            }
            ast::Kind::Binary(operator, left, right) => {
                let (left, right) = (self.value(left, block)?, self.value(right, block)?);
                Computation(call("strict", [Kind::Binary(*operator, left.into(), right.into()).into()]))
            }
            ast::Kind::If(condition, yes, no) => {
                Computation(conditional(self.value(condition, block)?, self.computation(yes)?, self.computation(no)?))
            }
            ast::Kind::Let(definitions, body) => {
                definitions.iter().try_for_each(|definition| self.define(definition, block))?;
                self.code(body, block)?
            }
            ast::Kind::Select(record, label) => {
                Computation(call("select", [string(&label.text), self.value(record, block)?]))
            }
            ast::Kind::Annotated(inner, _) => self.code(inner, block)?,
            ast::Kind::Own(Record(fields)) => {
                let field = |field: &'a ast::Binding| {
                    Ok(Kind::Tuple(vec![string(&field.name.text), self.value(&field.value, block)?]).into())
                };
                Value(call("Record", [Kind::List(fields.iter().map(field).collect::<Parsed<_>>()?).into()]))
            }
        })
    }

    fn mention(&mut self, name: &Ident, block: &mut Block) -> Parsed<Expr> {
        let Variable { core, position } = self.scope.find(name)?;
        let Some((index, count)) = position else { return Ok(Expr::var(core)) };
        let mut value = block.value(Code::Computation(mention(name, Expr::var(core))), &mut self.runtime);
        if count > 1 {
            let part = self.runtime.variable("v");
            let pattern = tree(0..count, Some(index), &mut |_| Expr::var(&part));
            value = Kind::Case(value.into(), vec![(pattern, Expr::var(part))]).into();
        }
        Ok(mention(name, value))
    }

    /// Adds a definition to `block`, and brings its variables into scope.
    fn define(&mut self, definition: &'a Definition, block: &mut Block) -> Parsed<()> {
        let Definition { is_recursive, bindings, span } = definition;
        let count = bindings.len();
        let code = if *is_recursive {
            let core = self.runtime.variable(&bindings.iter().take(WIDTH).map(|binding| &binding.name.text).join("_"));
            for (index, binding) in bindings.iter().enumerate() {
                self.scope.bind(&binding.name, Variable { core: core.clone(), position: Some((index, count)) });
            }
            let mut inside = Block::default();
            let values = bindings.iter().map(|binding| self.value(&binding.value, &mut inside));
            let mut values = values.collect::<Parsed<Vec<Expr>>>()?;
            let all = tree(0..count, None, &mut |index| std::mem::replace(&mut values[index], Kind::Wild.into()));
            Code::Computation(mfix(&core, *span, inside.finish(Code::Value(all)).into_computation()))
        } else {
            self.code(&bindings[0].value, block)?
        };
        block.bind(tree(0..count, None, &mut |index| self.bind(&bindings[index].name)), code);
        Ok(())
    }

    /// Adds to `pieces` the strings that show the value of `code`.
    fn show(&mut self, code: Code, ty: Ty, typing: &Typing, block: &mut Block, pieces: &mut Vec<Expr>) {
        let name = self.runtime.variable("v");
        block.bind(Expr::var(&name), code);
        let value = || Expr::var(&name);
        let Some((labels, parts)) = typing.as_record(ty) else {
            return pieces.push(match typing.types.form(ty) {
                Form::Applied(Former::INT, _) => call("decimal", [value()]),
                Form::Applied(Former::BOOL, _) => conditional(value(), string("true"), string("false")),
                _ => call("seq", [value(), string("<function>")]),
            });
        };
        pieces.push(string("{"));
        for (index, (label, &part)) in labels.iter().zip(parts).enumerate() {
            let separator = if index == 0 { "" } else { "; " };
            if pieces.len() > 2 * MAX_SHOWN_FIELDS {
                pieces.push(string(&format!("{separator}...")));
                break;
            }
            pieces.push(string(&format!("{separator}{label} = ")));
            let field = Code::Computation(call("select", [string(label), value()]));
            deep(|| self.show(field, part, typing, block, pieces));
        }
        pieces.push(string("}"));
    }
}
