//! From the target calculus to the metalanguage, by value and from the left.
//!
//! ```text
//! let rec f = a and g = b in c     becomes     do (f, g) <- Mfix f_g. (do v <- [a]; w <- [b]; ret (v, w)); [c]
//! ```
//!
//! A mention of `f` in `a` or `b` runs `f_g`, and takes a part of the result without forcing it. Under `lazy` that is a
//! placeholder, which like a variable of Figure 6 can be passed and stored, but not applied or looked into.

use super::ast::{self, Definition, Record};
use super::check::Typing;
use crate::base::{Ident, Parsed, Refusal, deep};
use crate::engine::{Note, Snapshot};
use crate::explore::Role;
use crate::lang::by_value::{Block, ByValue, Code, STRICT, apply, call, conditional, lambda, mfix};
use crate::lang::group::{self, Member, packed};
use crate::lang::notes::listed;
use crate::lang::runtime::Runtime;
use crate::lang::scope::Scope;
use crate::lang::{Core, Purpose, notation};
use crate::syntax::{Expr, Kind};
use crate::types::{Form, Ty, TypeConstructor};

const LIBRARY: &str = include_str!("library.mml");
/// The most fields of a resulting record that are shown.
const MAX_SHOWN_FIELDS: usize = 1000;

#[derive(Clone)]
enum Variable {
    /// With its name in the core.
    Value(String),
    /// Its `let rec` is being defined.
    Recursive(Member),
}

struct Translation<'a> {
    runtime: Runtime,
    scope: Scope<'a, Variable>,
}

/// The text, if any, to show in place of the field of the result that these labels lead to.
pub(super) type Caption<'a> = &'a dyn Fn(&[&str]) -> Option<String>;

/// A resulting record on its way to text.
struct Display<'a> {
    typing: &'a Typing<'a>,
    caption: Caption<'a>,
    /// The labels that lead to the present field.
    path: Vec<&'a str>,
    /// The strings that show the record so far.
    pieces: Vec<Expr>,
}

/// `typing` and `caption` serve only to show a resulting record as it is written.
pub(super) fn translate(
    program: &ast::Expr,
    typing: Option<&Typing>,
    caption: Caption,
    purpose: Purpose,
) -> Result<Core, Refusal> {
    let runtime = Runtime::new(&[], &[], &[STRICT, LIBRARY], purpose)?;
    let mut translation = Translation { runtime, scope: Scope::default() };
    let mut block = Block::default();
    let mut last = translation.code(program, &mut block)?;
    if let Some(typing) = typing.filter(|typing| typing.as_record(typing.type_of(program)).is_some()) {
        let mut display = Display { typing, caption, path: Vec::new(), pieces: Vec::new() };
        translation.show(last, typing.type_of(program), &mut block, &mut display);
        let text = display.pieces.into_iter().rfold(string(""), |rest, piece| call("append", [piece, rest]));
        last = Code::Value(call("Verbatim", [text]));
    }
    translation.runtime.link(&block.finish(last).into_computation(), written, &[])
}

/// A value for the source view. A record is a list of labels and values.
fn written(value: &Snapshot) -> String {
    let field = |field: &Snapshot| match field {
        Snapshot::Data(_, pair) => match &pair[..] {
            [Snapshot::Text(label), value] => format!("{label} = {}", written(value)),
            _ => "...".to_owned(),
        },
        _ => "...".to_owned(),
    };
    match value {
        Snapshot::Data(_, fields) if fields.len() == 1 => {
            let (fields, rest) = notation::items(&fields[0]);
            format!("{{{}}}", fields.into_iter().chain(rest).map(field).collect::<Vec<_>>().join("; "))
        }
        _ => notation::ml(value),
    }
}

/// What to call the function of an application.
fn callee(mut function: &ast::Expr) -> String {
    loop {
        match &function.bare().kind {
            ast::Kind::Var(name) | ast::Kind::Select(_, name) => return name.text.clone(),
            ast::Kind::Apply(inner, _) => function = inner,
            _ => return "a function".to_owned(),
        }
    }
}

fn string(text: &str) -> Expr {
    Kind::Str(text.to_owned()).into()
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
}

impl<'a> Translation<'a> {
    fn bind(&mut self, name: &'a Ident) -> Expr {
        let core = self.runtime.variable(&name.text);
        self.scope.bind(name, Variable::Value(core.clone()));
        Expr::var(core)
    }

    fn code_below(&mut self, expr: &'a ast::Expr, block: &mut Block) -> Parsed<Code> {
        use Code::{Computation, Value};
        Ok(match &expr.kind {
            ast::Kind::Var(name) => Value(match self.scope.find("name", name)? {
                Variable::Value(core) => Expr::var(core),
                Variable::Recursive(member) => member.read(name, block, &mut self.runtime),
            }),
            ast::Kind::Int(number) => Value(Kind::Int(*number).into()),
            ast::Kind::Bool(truth) => Value(Kind::Bool(*truth).into()),
            ast::Kind::Fun(parameter, _, body) => Value(lambda(self.bind(parameter), self.computation(body)?)),
            ast::Kind::Apply(function, argument) => {
                let (called, argument) = (self.value(function, block)?, self.value(argument, block)?);
                let note = || Note::call(expr.span, &callee(function), true).by_rule("beta");
                Computation(apply(called, [block.tell_of(&mut self.runtime, argument, note)]))
            }
            ast::Kind::Binary(operator, left, right) => {
                let left = self.value(left, block)?;
                self.binary(*operator, left, right, block)?
            }
            ast::Kind::If(condition, yes, no) => {
                Computation(conditional(self.value(condition, block)?, self.computation(yes)?, self.computation(no)?))
            }
            ast::Kind::Let(definitions, body) => {
                definitions.iter().try_for_each(|definition| self.define(definition, block))?;
                self.code(body, block)?
            }
            ast::Kind::Select(record, label) => {
                let field = Computation(call("select", [string(&label.text), self.value(record, block)?]));
                let note = || Note::new(Role::Result, expr.span, format!("selects {}: ", label.text)).by_rule("select");
                block.tell_after(&mut self.runtime, field, note)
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

    /// Adds a definition to `block`, and brings its variables into scope.
    fn define(&mut self, definition: &'a Definition, block: &mut Block) -> Parsed<()> {
        let Definition { is_recursive, bindings, span } = definition;
        let variables = Vec::from_iter(bindings.iter().map(|binding| &binding.name));
        let code = if *is_recursive {
            let (knot, members) = group::new(&variables, &mut self.runtime);
            for (variable, member) in variables.iter().zip(members) {
                self.scope.bind(variable, Variable::Recursive(member));
            }
            let mut inside = Block::default();
            let names = || listed(variables.iter().map(|variable| &*variable.text));
            let note = || Note::new(Role::Enter, *span, format!("enters the let rec of {}", names()));
            inside.tell(&mut self.runtime, Vec::new(), note);
            let values = self.values(bindings.iter().map(|binding| &binding.value), &mut inside)?;
            let note = || Note::new(Role::Return, *span, format!("ties {} to ", names())).by_rule("mutrec");
            let all = packed(inside.tell(&mut self.runtime, values, note));
            Code::Computation(mfix(&knot, *span, inside.finish(Code::Value(all)).into_computation()))
        } else {
            let (code, name) = (self.code(&bindings[0].value, block)?, variables[0]);
            let note = || Note::new(Role::Bind, name.span, format!("binds {} to ", name.text)).by_rule("bind");
            block.tell_after(&mut self.runtime, code, note)
        };
        block.bind(packed(variables.into_iter().map(|variable| self.bind(variable))), code);
        Ok(())
    }

    /// Adds to `display` the strings that show the value of `code`.
    fn show(&mut self, code: Code, ty: Ty, block: &mut Block, display: &mut Display) {
        let (name, typing) = (self.runtime.variable("v"), display.typing);
        block.bind(Expr::var(&name), code);
        let value = || Expr::var(&name);
        let Some((labels, parts)) = typing.as_record(ty) else {
            return display.pieces.push(match typing.types.form(ty) {
                Form::Applied(TypeConstructor::INT, _) => call("decimal", [value()]),
                Form::Applied(TypeConstructor::BOOL, _) => conditional(value(), string("true"), string("false")),
                _ => call("seq", [value(), string("<function>")]),
            });
        };
        display.pieces.push(string("{"));
        for (index, (label, &part)) in labels.iter().zip(parts).enumerate() {
            let separator = if index == 0 { "" } else { "; " };
            if display.pieces.len() > 2 * MAX_SHOWN_FIELDS {
                display.pieces.push(string(&format!("{separator}...")));
                break;
            }
            display.pieces.push(string(&format!("{separator}{label} = ")));
            display.path.push(label);
            if let Some(caption) = (display.caption)(&display.path) {
                display.pieces.push(string(&caption));
            } else {
                let field = Code::Computation(call("select", [string(label), value()]));
                deep(|| self.show(field, part, block, display));
            }
            display.path.pop();
        }
        display.pieces.push(string("}"));
    }
}
