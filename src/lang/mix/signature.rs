//! Signatures as types of the shared unifier. Two unify if they have the same shape and their components' types do.

use std::collections::BTreeMap;
use std::rc::Rc;

use itertools::{EitherOrBoth, Itertools};
use rustc_hash::FxHashMap;

use super::graph::Graph;
use crate::lang::lb::infer::Piece;
use crate::types::{Class, Form, Ty, TypeConstructor, Types};

/// The paper's `{I; O; D}`.
#[derive(Default)]
pub(super) struct Signature {
    pub inputs: BTreeMap<String, Ty>,
    pub outputs: BTreeMap<String, Ty>,
    pub graph: Graph,
}

/// A signature without its types. The names are sorted.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Shape {
    pub inputs: Vec<String>,
    pub outputs: Vec<String>,
    pub graph: Graph,
}

/// One type type constructor for each shape. Its arguments are the types of the inputs, and then of the outputs.
#[derive(Default)]
pub(super) struct Shapes {
    type_constructors: FxHashMap<Rc<Shape>, TypeConstructor>,
    shapes: FxHashMap<TypeConstructor, Rc<Shape>>,
}

impl Shapes {
    pub fn ty(&mut self, Signature { inputs, outputs, graph }: Signature, types: &mut Types) -> Ty {
        let parts: Vec<Ty> = inputs.values().chain(outputs.values()).copied().collect();
        let shape = Shape { inputs: inputs.into_keys().collect(), outputs: outputs.into_keys().collect(), graph };
        let tycon = *self.type_constructors.entry(shape.into()).or_insert_with_key(|shape| {
            let tycon = types.declare("signature", parts.len(), Class::Any, None);
            self.shapes.insert(tycon, shape.clone());
            tycon
        });
        types.apply(tycon, &parts)
    }

    pub fn shape(&self, ty: Ty, types: &Types) -> Option<&Rc<Shape>> {
        let Form::Applied(tycon, _) = types.form(ty) else { return None };
        self.shapes.get(&tycon)
    }

    pub fn signature(&self, ty: Ty, types: &Types) -> Option<Signature> {
        let (Form::Applied(_, parts), shape) = (types.form(ty), self.shape(ty, types)?) else { return None };
        let (inputs, outputs) = parts.split_at(shape.inputs.len());
        let named = |names: &[String], parts: &[Ty]| names.iter().cloned().zip(parts.iter().copied()).collect();
        let (inputs, outputs) = (named(&shape.inputs, inputs), named(&shape.outputs, outputs));
        Some(Signature { inputs, outputs, graph: shape.graph.clone() })
    }

    /// The inputs that an output needs before it can be computed. `path` leads to it from a mixin of type `ty`.
    pub fn needs(&self, mut ty: Ty, path: &[&str], types: &Types) -> Option<Vec<&str>> {
        let (last, outer) = path.split_last()?;
        for label in outer {
            let (Form::Applied(_, parts), shape) = (types.form(ty), self.shape(ty, types)?) else { return None };
            ty = parts[shape.inputs.len() + shape.outputs.binary_search_by(|name| name.as_str().cmp(label)).ok()?];
        }
        let shape = self.shape(ty, types)?;
        let output = shape.outputs.iter().find(|name| name == last)?;
        Some(shape.graph.predecessors(output).collect())
    }

    /// A signature as it is written.
    pub fn layout(&self, tycon: TypeConstructor, parts: &[Ty], types: &Types) -> Vec<Piece> {
        let Shape { inputs, outputs, graph } = &*self.shapes[&tycon];
        let mut pieces = vec![Piece::Text("sig".to_owned())];
        let mut declare = |prefix: &str, (name, index): (&String, usize)| {
            let keyword = if self.shape(parts[index], types).is_some() { "mixin" } else { "val" };
            pieces.extend([Piece::Text(format!(" {prefix}{keyword} {name} : ")), Piece::Argument(index)]);
        };
        for sides in inputs.iter().zip(0..).merge_join_by(outputs.iter().zip(inputs.len()..), |a, b| a.0.cmp(b.0)) {
            match sides {
                EitherOrBoth::Both(input, output) if self.is_same([parts[input.1], parts[output.1]], types) => {
                    declare("", input);
                }
                sides => {
                    let (input, output) = sides.left_and_right();
                    input.into_iter().for_each(|input| declare("? ", input));
                    output.into_iter().for_each(|output| declare("frozen ", output));
                }
            }
        }
        let edges = graph.edges().map(|edge| format!("{} -{}-> {}", edge.from, edge.degree, edge.to)).join(", ");
        pieces.push(Piece::Text(if edges.is_empty() { " end".to_owned() } else { format!(" where {edges} end") }));
        pieces
    }

    /// Whether two types have been unified. If not, they are written apart, which means the same when they are equal.
    fn is_same(&self, pair: [Ty; 2], types: &Types) -> bool {
        types.find(pair[0]) == types.find(pair[1])
    }
}
