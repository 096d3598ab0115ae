//! The typing rules of Figure 4.

use std::collections::BTreeMap;
use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::{Binding, Expr, Kind, Mixin, Structure, Type, TypeKind};
use super::mentions::{self, Graphs};
use super::signature::{Shape, Shapes, Signature};
use crate::base::{Diagnostic, Fault, Ident, Parsed, Span, deep, did_you_mean, grouped};
use crate::lang::lb::infer::{Inference, Piece, Rules};
use crate::lang::weakening::holds;
use crate::types::{Form, Ty, TypeConstructor, Types};

/// The premises that keep a variable from being read too early. A test may drop one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Premise {
    /// (struct): the graph is safe.
    SafeStructure,
    /// (sum): the graph is safe.
    SafeSum,
}

pub(super) type Typing<'a> = Inference<'a, Mixin>;

/// For each signature that has been copied, its copy.
type Copies = FxHashMap<Ty, Ty>;

/// The most components and edges in all the signatures of a program. The compiled program is about as large.
const MAX_SIZE: usize = 2_000_000;

#[derive(Default)]
pub(super) struct State {
    pub shapes: Shapes,
    graphs: Graphs,
    written: FxHashMap<*const Type, Ty>,
    size: usize,
    /// The input and output types of each component that a structure defines.
    components: Vec<[Ty; 2]>,
    /// Whether the present definition uses a nested mixin whose signature as an input was not written.
    is_assuming: bool,
    /// The names of the mixins whose definitions enclose the present place.
    path: Vec<String>,
    /// Each named mixin, and each structure or sum at which an unsafe cycle first appears.
    pub drawings: Vec<Drawing>,
}

/// A mixin whose graph is worth drawing.
#[derive(Debug)]
pub(crate) struct Drawing {
    /// Such as `F.Res`; `None` for an unsafe mixin that has no name.
    pub name: Option<String>,
    pub span: Span,
    pub shape: Rc<Shape>,
}

/// Unless it `is_strict`, this refuses only what cannot be compiled.
pub(super) fn start<'a>(program: &Expr, is_strict: bool) -> Parsed<Typing<'a>> {
    Ok(Inference::new(State { graphs: mentions::graphs(program)?, ..State::default() }, is_strict))
}

const DECLARE_IT: &str = "a component that is used at a signature other than that of its definition is declared beside \
                          it: `? mixin M : sig ... end`";

fn missing(side: &BTreeMap<String, Ty>, name: &Ident, message: String) -> Diagnostic {
    Fault::Type.at(name.span, message).help(did_you_mean(&name.text, side.keys().map(String::as_str)))
}

fn listed<'a>(names: impl Iterator<Item = &'a String>) -> Option<String> {
    Some(names.map(|name| format!("`{name}`")).join(", ")).filter(|list| !list.is_empty())
}

impl<'a> Typing<'a> {
    pub(super) fn shape(&self, ty: Ty) -> Option<&Rc<Shape>> {
        self.state.shapes.shape(ty, &self.types)
    }

    fn signature(&self, ty: Ty, span: Span) -> Parsed<Signature> {
        self.state.shapes.signature(ty, &self.types).ok_or_else(|| {
            let message = format!("a mixin is expected, but this has {}", self.described(ty));
            Fault::Type.at(span, message).help(self.help_if_unknown(ty))
        })
    }

    fn is_unknown(&self, ty: Ty) -> bool {
        matches!(self.types.form(ty), Form::Variable(_))
    }

    /// A type that is no signature, in words.
    fn described(&self, ty: Ty) -> String {
        if self.is_unknown(ty) { "a core type".to_owned() } else { format!("type `{}`", self.show(ty)) }
    }

    /// What to write where a mixin is needed, and the type found is yet to be inferred.
    fn help_if_unknown(&self, ty: Ty) -> Option<String> {
        let on_a_cycle = "even an unchecked program is compiled from signatures, and a mixin on a cycle has none";
        self.is_unknown(ty).then(|| if self.is_strict { DECLARE_IT } else { on_a_cycle }.to_owned())
    }

    /// The signature that the `rule` of an operator makes of its operand's.
    fn operate(
        &mut self,
        operand: &'a Expr,
        rule: impl FnOnce(&mut Self, Signature) -> Parsed<Signature>,
    ) -> Parsed<Signature> {
        let signature = self.infer(operand).and_then(|ty| self.signature(ty, operand.span))?;
        rule(self, signature).map_err(|error| self.with_declaration_help(error))
    }

    /// An operator may have failed only because the signature of an input was assumed.
    fn with_declaration_help(&self, error: Diagnostic) -> Diagnostic {
        if self.state.is_assuming && error.help.is_none() { error.help(DECLARE_IT.to_owned()) } else { error }
    }

    fn charge(&mut self, size: usize, span: Span) -> Parsed<()> {
        self.state.size += size;
        if self.state.size > MAX_SIZE {
            let most = grouped(MAX_SIZE as u64);
            return Err(
                Fault::Type.at(span, format!("the signatures up to here have over {most} components and edges"))
            );
        }
        Ok(())
    }

    fn mixin(&mut self, signature: Signature, span: Span) -> Parsed<Ty> {
        self.charge(signature.inputs.len() + signature.outputs.len() + signature.graph.edges().count(), span)?;
        Ok(self.state.shapes.ty(signature, &mut self.types))
    }

    /// (struct). A component's uses have the type of its input, and its definition that of its output. The components
    /// are typed in the order of their dependencies, so that a nested mixin is known before its uses.
    fn structure(&mut self, structure: &'a Structure, span: Span) -> Parsed<Signature> {
        let graph = self.state.graphs.remove(&std::ptr::from_ref(structure)).unwrap_or_default();
        let deferred = || structure.deferred.iter().map(|(name, _)| name.text.clone());
        let defined: BTreeMap<&str, &Binding> = structure.defined.iter().map(|each| (&*each.name.text, each)).collect();
        if let Err(fault) = graph.check_safety("structure", span) {
            let outputs: Vec<String> = defined.keys().map(|&name| name.to_owned()).collect();
            let inputs = deferred().chain(outputs.iter().cloned()).sorted().dedup().collect();
            self.unsafe_mixin(Shape { inputs, outputs, graph: graph.clone() }.into(), fault, Premise::SafeStructure)?;
        }
        let mut signature = Signature::default();
        for (name, written) in &structure.deferred {
            let ty = Mixin::written(written, self)?;
            self.scope.bind(name, ty);
            signature.inputs.insert(name.text.clone(), ty);
        }
        let mentioned: FxHashSet<&str> = graph.edges().map(|edge| edge.from).collect();
        // The nested mixins that are assumed to be used with the names and edges of their definitions.
        let mut assumed = FxHashSet::<&str>::default();
        for cluster in graph.serialize(structure.defined.iter().map(|binding| &*binding.name.text)) {
            let bindings = Vec::from_iter(cluster.iter().map(|name| defined[name]));
            // Only functions may lie on a cycle, so these have core types.
            for Binding { name, .. } in bindings.iter().filter(|_| graph.is_recursive(&cluster)) {
                let input = *signature.inputs.entry(name.text.clone()).or_insert_with(|| self.fresh());
                self.scope.bind(name, input);
            }
            for Binding { name, value } in bindings {
                let outer = self.state.is_assuming;
                self.state.is_assuming |= graph.predecessors(&name.text).any(|from| assumed.contains(from));
                let output = self.infer(value)?;
                self.state.is_assuming = outer;
                let input = match signature.inputs.get(&name.text) {
                    Some(&input) => input,
                    None if mentioned.contains(&*name.text) => {
                        assumed.extend(self.shape(output).map(|_| &*name.text));
                        self.alike(output, name.span, &mut Copies::default())?
                    }
                    None => self.types.fresh(),
                };
                self.scope.bind(name, input);
                self.state.components.push([input, output]);
                signature.inputs.insert(name.text.clone(), input);
                signature.outputs.insert(name.text.clone(), output);
            }
        }
        Ok(Signature { graph, ..signature })
    }

    /// The type at which a component is used, if it is defined at `output`. The operators need the names and edges of
    /// a signature at once, so those are taken from the definition. The rest is left to inference.
    fn alike(&mut self, output: Ty, span: Span, copies: &mut Copies) -> Parsed<Ty> {
        let output = self.types.find(output);
        if let Some(&copy) = copies.get(&output) {
            return Ok(copy);
        }
        let Some(mut signature) = self.state.shapes.signature(output, &self.types) else { return Ok(self.fresh()) };
        signature.inputs.values_mut().for_each(|ty| *ty = self.types.fresh());
        for ty in signature.outputs.values_mut() {
            *ty = deep(|| self.alike(*ty, span, copies))?;
        }
        self.mixin(signature, span).inspect(|&copy| copies.extend([(output, copy)]))
    }

    /// The type of a program. Where nothing tells a component's input from its output, they are given one type.
    pub(super) fn program(&mut self, program: &'a Expr, is_run: bool) -> Parsed<Ty> {
        let ty = self.infer(program)?;
        for [input, output] in std::mem::take(&mut self.state.components) {
            let checkpoint = self.types.checkpoint();
            if self.types.unify(input, output).is_err() {
                self.types.restore(checkpoint);
            }
        }
        // Figure 4 asks this only of a mixin that is frozen or closed. Nothing can override a component of the result,
        // so to run one that could never be closed is a mistake.
        let Signature { inputs, outputs, .. } = self.state.shapes.signature(ty, &self.types).unwrap_or_default();
        for (name, &input) in inputs.iter().filter(|_| is_run) {
            outputs.get(name).map(|&output| self.connect(name, [input, output], program.span)).transpose()?;
        }
        Ok(ty)
    }

    fn unsafe_mixin(&mut self, shape: Rc<Shape>, fault: Diagnostic, premise: Premise) -> Parsed<()> {
        self.state.drawings.push(Drawing { name: None, span: fault.span, shape });
        if self.is_strict && holds(premise) { Err(fault) } else { Ok(()) }
    }

    /// (sum).
    fn add(&mut self, mut left: Signature, right: Signature, span: Span) -> Parsed<Ty> {
        if let Some(both) = listed(right.outputs.keys().filter(|name| left.outputs.contains_key(*name))) {
            let help = "to override a component, delete it first: `(A \\ x) + B`".to_owned();
            return Err(Fault::Type.at(span, format!("both sides of this sum define {both}")).help(help));
        }
        for (name, ty) in right.inputs {
            let other = *left.inputs.entry(name.clone()).or_insert(ty);
            self.agree([other, ty], span, |left, right| {
                format!("`{name}` has type `{left}` on the left of this sum, but `{right}` on the right")
            })
            .map_err(|error| {
                match self.shape(other).map(Rc::as_ptr) == self.shape(ty).map(Rc::as_ptr) {
                    true => error,
                    false => error.help(DECLARE_IT.to_owned()),
                }
            })?;
        }
        left.outputs.extend(right.outputs);
        let graph = left.graph.sum(&right.graph);
        let is_new = || left.graph.unsafe_cycle().is_none() && right.graph.unsafe_cycle().is_none();
        let fault = graph.check_safety("sum", span).err().filter(|_| is_new());
        let ty = self.mixin(Signature { graph, ..left }, span)?;
        if let Some((fault, shape)) = fault.zip(self.shape(ty).cloned()) {
            self.unsafe_mixin(shape, fault, Premise::SafeSum)?;
        }
        Ok(ty)
    }

    /// Makes the type at which a component is used that of its definition.
    fn connect(&mut self, name: &str, types: [Ty; 2], span: Span) -> Parsed<()> {
        self.agree(types, span, |input, output| {
            format!("`{name}` is used at type `{input}`, but defined at `{output}`")
        })
    }

    /// (freeze).
    fn freeze(&mut self, mut signature: Signature, name: &Ident) -> Parsed<Signature> {
        let (text, graph) = (&name.text, &signature.graph);
        let Some(&output) = signature.outputs.get(text) else {
            return Err(missing(
                &signature.outputs,
                name,
                format!("this mixin does not define `{text}`, so cannot freeze it"),
            ));
        };
        let Some(input) = signature.inputs.remove(text) else {
            return Err(Fault::Type.at(name.span, format!("`{text}` is frozen already")));
        };
        self.connect(text, [input, output], name.span)?;
        self.charge(
            graph.edges_into(text).count() * graph.edges().filter(|edge| edge.from == text).count(),
            name.span,
        )?;
        Ok(Signature { graph: graph.freeze(text), ..signature })
    }

    /// (close).
    fn close(&mut self, Signature { inputs, outputs, .. }: Signature, span: Span) -> Parsed<Signature> {
        if let Some(deferred) = listed(inputs.keys().filter(|name| !outputs.contains_key(*name))) {
            return Err(Fault::Type.at(span, format!("this mixin cannot be closed: nothing defines {deferred}")));
        }
        inputs.iter().try_for_each(|(name, &input)| self.connect(name, [input, outputs[name]], span))?;
        Ok(Signature { outputs, ..Signature::default() })
    }

    fn named(&mut self, name: &Ident, value: &'a Expr) -> Parsed<Ty> {
        self.state.path.push(name.text.clone());
        let ty = self.infer(value);
        // The innermost few names are enough to tell mixins apart.
        let State { path, drawings, .. } = &mut self.state;
        let name = Some(path[path.len().saturating_sub(8)..].join("."));
        path.pop();
        if let Some(drawing) = drawings.last_mut().filter(|drawing| drawing.span == value.span) {
            drawing.name = name;
        } else if let Some(shape) = ty.as_ref().ok().and_then(|&ty| self.shape(ty)).cloned() {
            self.state.drawings.push(Drawing { name, span: value.span, shape });
        } else {
            self.signature(ty.clone()?, value.span)?;
        }
        ty
    }
}

/// (delete).
fn delete(mut signature: Signature, name: &Ident) -> Parsed<Signature> {
    if signature.outputs.remove(&name.text).is_none() {
        let message = format!("this mixin does not define `{}`, so cannot delete it", name.text);
        return Err(missing(&signature.outputs, name, message));
    }
    Ok(Signature { graph: signature.graph.delete(&name.text), ..signature })
}

/// (rename), which does not ask that the old name be there.
fn rename(mut signature: Signature, old: &Ident, new: &Ident) -> Parsed<Signature> {
    for side in [&mut signature.inputs, &mut signature.outputs] {
        if side.contains_key(&new.text) {
            let help = "`[x <- y]` renames `x` to `y`".to_owned();
            return Err(Fault::Type
                .at(new.span, format!("this mixin has a component `{}` already", new.text))
                .help(help));
        } else if let Some(ty) = side.remove(&old.text) {
            side.insert(new.text.clone(), ty);
        }
    }
    Ok(Signature { graph: signature.graph.rename(&old.text, &new.text), ..signature })
}

impl Rules for Mixin {
    type State = State;

    fn infer<'a>(&'a self, whole: &'a Expr, typing: &mut Typing<'a>) -> Parsed<Ty> {
        let signature = match self {
            Mixin::Named(name, value) => return typing.named(name, value),
            Mixin::Structure(structure) => typing.structure(structure, whole.span)?,
            Mixin::Delete(operand, name) => typing.operate(operand, |_, inner| delete(inner, name))?,
            Mixin::Rename(operand, old, new) => typing.operate(operand, |_, inner| rename(inner, old, new))?,
            Mixin::Freeze(operand, name) => typing.operate(operand, |typing, inner| typing.freeze(inner, name))?,
            Mixin::Close(operand) => typing.operate(operand, |typing, inner| typing.close(inner, whole.span))?,
        };
        typing.mixin(signature, whole.span)
    }

    /// (select).
    fn select<'a>(from: Ty, label: &'a Ident, typing: &mut Typing<'a>) -> Parsed<Ty> {
        let text = &label.text;
        let Some(shape) = typing.shape(from) else {
            let message = format!("`{text}` is selected from a value of {}, not a mixin", typing.described(from));
            return Err(Fault::Type.at(label.span, message).help(typing.help_if_unknown(from)));
        };
        if !shape.inputs.is_empty() {
            let message = format!("`{text}` is selected from a mixin that is not closed");
            return Err(Fault::Type.at(label.span, message).help(format!("write `close(...).{text}`")));
        }
        match (shape.outputs.binary_search(text), typing.types.form(from)) {
            (Ok(index), Form::Applied(_, parts)) => Ok(parts[index]),
            _ => {
                let help = did_you_mean(text, shape.outputs.iter().map(String::as_str));
                let error = Fault::Type.at(label.span, format!("this mixin does not define `{text}`")).help(help);
                Err(typing.with_declaration_help(error))
            }
        }
    }

    fn written(written: &Rc<Type>, typing: &mut Typing) -> Parsed<Ty> {
        if let Some(&ty) = typing.state.written.get(&Rc::as_ptr(written)) {
            return Ok(ty);
        }
        let mut part = |part| deep(|| Mixin::written(part, typing));
        let ty = match &written.kind {
            TypeKind::Int => Ty::INT,
            TypeKind::Bool => Ty::BOOL,
            TypeKind::Arrow(parameter, result) => {
                let (parameter, result) = (part(parameter)?, part(result)?);
                typing.function(typing.core(parameter, written.span)?, typing.core(result, written.span)?).0
            }
            TypeKind::Signature { inputs, outputs, graph } => {
                let [inputs, outputs] = [inputs, outputs].map(|side| {
                    side.iter().map(|(name, ty)| Ok((name.text.clone(), part(ty)?))).collect::<Parsed<_>>()
                });
                typing.mixin(Signature { inputs: inputs?, outputs: outputs?, graph: graph.clone() }, written.span)?
            }
        };
        typing.state.written.insert(Rc::as_ptr(written), ty);
        Ok(ty)
    }

    fn sum(operands: [Ty; 2], whole: &Expr, typing: &mut Typing) -> Parsed<Option<Ty>> {
        match &whole.kind {
            Kind::Binary(_, left, right) if operands.iter().any(|&ty| typing.shape(ty).is_some()) => {
                let (left, right) =
                    (typing.signature(operands[0], left.span)?, typing.signature(operands[1], right.span)?);
                typing.add(left, right, whole.span).map(Some)
            }
            _ => Ok(None),
        }
    }

    fn recursive(binding: &Binding, typing: &Typing) -> Parsed<()> {
        if typing.is_strict && !binding.value.is_function() {
            let message = "outside a structure, `let rec` defines only functions";
            return Err(Fault::Type.at(binding.value.span, message));
        }
        Ok(())
    }

    fn layout(tycon: TypeConstructor, parts: &[Ty], types: &Types, state: &State) -> Vec<Piece> {
        state.shapes.layout(tycon, parts, types)
    }
}
