//! Figure 7. A mixin becomes a record with a field for each output, abstracted over that output's predecessors.
//!
//! ```text
//! mix ? val g : int -> int  let f = fun x -> g x  let u = f 0 end
//! { f = fun g x -> g x; u = fun f -> f 0 }
//! ```
//!
//! An operator is compiled from the shapes of its operands and of its result, and never looks at their code. The
//! variable for a component is the component's own name.

use rustc_hash::FxHashSet;

use super::ast::{self, Mixin};
use super::check::Typing;
use super::graph::Graph;
use super::signature::Shape;
use crate::base::{Ident, Span, deep};
use crate::lang::lb::ast::{Binding, Definition, Expr, Kind, Record};

/// `names` are those written in the program, which the variables for operands must differ from.
pub(super) fn translate(program: &ast::Expr, typing: &Typing, names: &FxHashSet<String>) -> Expr {
    let operands = ["e", "e1", "e2"].map(|stem| {
        let mut spellings = std::iter::once(stem.to_owned()).chain((1..).map(|number| format!("{stem}_{number}")));
        spellings.find(|name| !names.contains(name)).unwrap_or_default()
    });
    Compiler { typing, operands }.expr(program)
}

struct Compiler<'a> {
    typing: &'a Typing<'a>,
    operands: [String; 3],
}

/// Builds code that stands for the source at one place.
#[derive(Clone, Copy)]
struct At(Span);

impl At {
    fn ident(self, name: &str) -> Ident {
        Ident { text: name.to_owned(), span: self.0 }
    }

    fn var(self, name: &str) -> Expr {
        Kind::Var(self.ident(name)).at(self.0)
    }

    fn binding(self, name: &str, value: Expr) -> Binding {
        Binding { name: self.ident(name), value }
    }

    fn definition(self, is_recursive: bool, bindings: Vec<Binding>) -> Definition {
        Definition { is_recursive, bindings, span: self.0 }
    }

    /// `record.label a b ...`
    fn call<'a>(self, record: &str, label: &str, arguments: impl IntoIterator<Item = &'a str>) -> Expr {
        let field = Kind::Select(self.var(record).into(), self.ident(label)).at(self.0);
        arguments
            .into_iter()
            .fold(field, |function, name| Kind::Apply(function.into(), self.var(name).into()).at(self.0))
    }

    /// The field for an output, abstracted over its predecessors.
    fn field(self, name: &str, graph: &Graph, body: Expr) -> Binding {
        let parameters = Vec::from_iter(graph.predecessors(name)).into_iter();
        self.binding(
            name,
            parameters.rfold(body, |body, name| Kind::Fun(self.ident(name), None, body.into()).at(self.0)),
        )
    }

    fn copy(self, record: &str, name: &str) -> Binding {
        self.binding(name, self.call(record, name, []))
    }

    /// Computes a strongly connected component. As in section 4.1, one with no cycle needs only a `let`.
    fn cluster(self, record: &str, names: &[&str], graph: &Graph) -> Definition {
        let bindings = names.iter().map(|name| self.binding(name, self.call(record, name, graph.predecessors(name))));
        self.definition(graph.is_recursive(names), bindings.collect())
    }

    fn record(self, definitions: Vec<Definition>, fields: impl IntoIterator<Item = Binding>) -> Kind {
        Kind::Let(definitions, Kind::Own(Record(fields.into_iter().collect())).at(self.0).into())
    }
}

impl Compiler<'_> {
    fn shape(&self, expr: &ast::Expr) -> Option<&Shape> {
        self.typing.shape(self.typing.type_of(expr)).map(|shape| &**shape)
    }

    /// `let variable = operand`, and the operand's shape.
    fn operand(&self, variable: &str, operand: &ast::Expr) -> (Definition, &Shape) {
        let at = At(operand.span);
        let shape = self.shape(operand).expect("the checker gives every operand a signature");
        (at.definition(false, vec![at.binding(variable, self.expr(operand))]), shape)
    }

    fn expr(&self, expr: &ast::Expr) -> Expr {
        deep(|| self.kind(expr)).at(expr.span)
    }

    fn kind(&self, expr: &ast::Expr) -> Kind {
        let (at, part) = (At(expr.span), |part: &ast::Expr| Box::new(self.expr(part)));
        match &expr.kind {
            Kind::Var(name) => Kind::Var(name.clone()),
            Kind::Int(number) => Kind::Int(*number),
            Kind::Bool(truth) => Kind::Bool(*truth),
            Kind::Fun(parameter, _, body) => Kind::Fun(parameter.clone(), None, part(body)),
            Kind::Apply(function, argument) => Kind::Apply(part(function), part(argument)),
            Kind::Binary(_, left, right) if self.shape(expr).is_some() => {
                let [_, e1, e2] = &self.operands;
                let ((first, left), (second, right)) = (self.operand(e1, left), self.operand(e2, right));
                let fields = left.outputs.iter().map(|name| at.copy(e1, name));
                at.record(vec![first, second], fields.chain(right.outputs.iter().map(|name| at.copy(e2, name))))
            }
            Kind::Binary(operator, left, right) => Kind::Binary(*operator, part(left), part(right)),
            Kind::If(condition, yes, no) => Kind::If(part(condition), part(yes), part(no)),
            Kind::Let(definitions, body) => {
                let binding =
                    |binding: &ast::Binding| Binding { name: binding.name.clone(), value: self.expr(&binding.value) };
                let definitions = definitions.iter().map(|definition| {
                    At(definition.span)
                        .definition(definition.is_recursive, definition.bindings.iter().map(binding).collect())
                });
                Kind::Let(definitions.collect(), part(body))
            }
            Kind::Select(mixin, label) => Kind::Select(part(mixin), label.clone()),
            Kind::Annotated(inner, _) => deep(|| self.kind(inner)),
            Kind::Own(mixin) => {
                self.mixin(mixin, self.shape(expr).expect("the checker gives every mixin a signature"), at)
            }
        }
    }

    fn mixin(&self, mixin: &Mixin, Shape { outputs, graph, .. }: &Shape, at: At) -> Kind {
        let (e, outputs) = (&self.operands[0], outputs.iter().map(String::as_str));
        match mixin {
            Mixin::Named(_, value) => deep(|| self.kind(value)),
            Mixin::Structure(structure) => {
                let field = |ast::Binding { name, value }: &_| At(name.span).field(&name.text, graph, self.expr(value));
                Kind::Own(Record(structure.defined.iter().map(field).collect()))
            }
            Mixin::Delete(operand, _) => {
                at.record(vec![self.operand(e, operand).0], outputs.map(|name| at.copy(e, name)))
            }
            Mixin::Rename(operand, old, new) => {
                let (definition, before) = self.operand(e, operand);
                let renamed = |name| if name == old.text { &*new.text } else { name };
                let fields = before.outputs.iter().map(|name| {
                    at.field(renamed(&**name), graph, at.call(e, name, before.graph.predecessors(name).map(renamed)))
                });
                at.record(vec![definition], fields)
            }
            Mixin::Freeze(operand, frozen) => {
                let (definition, Shape { graph: before, .. }) = self.operand(e, operand);
                let fields = outputs.map(|name| {
                    if !before.has_edge(&frozen.text, name) {
                        return at.copy(e, name);
                    }
                    let body = at.call(e, name, before.predecessors(name)).into();
                    at.field(name, graph, Kind::Let(vec![at.cluster(e, &[&frozen.text], before)], body).at(at.0))
                });
                at.record(vec![definition], fields)
            }
            Mixin::Close(operand) => {
                let (definition, Shape { graph: before, .. }) = self.operand(e, operand);
                let clusters = before.serialize(outputs.clone()).into_iter().map(|names| at.cluster(e, &names, before));
                let definitions = std::iter::once(definition).chain(clusters).collect();
                at.record(definitions, outputs.map(|name| at.binding(name, at.var(name))))
            }
        }
    }
}
