//! The value restriction, as OCaml relaxes it: the type of a value is generalised, and so is a variable that occurs
//! only in covariant positions of any other type.

use rustc_hash::FxHashSet;

use super::Inference;
use crate::lang::ml::ast::{Expr, Flavour, Kind};
use crate::types::{Form, Ty, TypeConstructor};

impl Inference<'_> {
    /// Whether the value of `expr` cannot hold a reference or a continuation that `expr` itself made.
    pub(super) fn is_value(&self, expr: &Expr) -> bool {
        let mut pending = vec![expr];
        while let Some(expr) = pending.pop() {
            match &expr.kind {
                Kind::Literal(_) | Kind::Function(_) | Kind::Format(_) => {}
                Kind::Var(name) if !self.suspended.contains(&name.span.start) => {}
                Kind::Construct(_, argument) => pending.extend(argument.as_deref()),
                Kind::Tuple(parts) | Kind::List(parts) => pending.extend(parts),
                Kind::Cons(head, tail) => pending.extend([&**head, tail]),
                Kind::Record(base, given) => {
                    let record = self.constructors.all[self.typing.choices[&given[0].0.span.start]];
                    if record.fields.iter().any(|field| field.is_mutable) {
                        return false;
                    }
                    pending.extend(given.iter().map(|(_, value)| value).chain(base.as_deref()));
                }
                Kind::Let(definition, body) => {
                    let run_now = definition.bindings.iter().filter(|_| definition.flavour != Flavour::Name);
                    pending.extend(run_now.map(|binding| &binding.value).chain([&**body]));
                }
                Kind::If(_, yes, no) => pending.extend(no.as_deref().into_iter().chain([&**yes])),
                Kind::Match(subject, arms, exceptions) if exceptions.is_empty() => {
                    pending.extend(arms.iter().flat_map(|arm| arm.guard.iter().chain([&arm.body])).chain([&**subject]));
                }
                Kind::Sequence(_, inner) | Kind::Annotated(inner, _) | Kind::Field(inner, _) | Kind::Assert(inner) => {
                    pending.push(inner);
                }
                _ => return false,
            }
        }
        true
    }

    /// Moves the variables of `ty` out to the present level, where this `let` will not generalise them.
    pub(super) fn keep_monomorphic(&mut self, ty: Ty) {
        let outer = self.types.fresh();
        // It can only fail for size, which the next requirement reports.
        let _ = self.types.unify(outer, ty);
    }

    pub(super) fn restrict(&mut self, ty: Ty) {
        self.not_covariant(ty).into_iter().for_each(|part| self.keep_monomorphic(part));
    }

    /// The outermost parts of `ty` that are not in covariant positions.
    fn not_covariant(&self, ty: Ty) -> Vec<Ty> {
        let (mut pending, mut seen, mut found) = (vec![ty], FxHashSet::default(), Vec::new());
        while let Some(ty) = pending.pop() {
            match self.types.form(ty) {
                _ if !seen.insert(self.types.find(ty)) => {}
                Form::Variable(_) => {}
                Form::Applied(TypeConstructor::FUNCTION, &[parameter, result]) => {
                    found.push(parameter);
                    pending.push(result);
                }
                Form::Applied(tycon, arguments) if self.declared.invariant.contains(&tycon) => found.extend(arguments),
                Form::Applied(_, arguments) => pending.extend(arguments),
            }
        }
        found
    }

    /// Decides which types of a new group are invariant. The rest are covariant in all their parameters.
    pub(super) fn find_variance(&mut self, mut type_constructors: Vec<TypeConstructor>) {
        loop {
            let is_invariant = |tycon: &mut TypeConstructor| {
                !self.declared.families.contains_key(tycon)
                    || self.fields_of(*tycon).any(|(ty, is_mutable)| {
                        let parts = if is_mutable { vec![ty] } else { self.not_covariant(ty) };
                        parts.into_iter().any(|part| self.types.is_polymorphic(part))
                    })
            };
            let found: Vec<TypeConstructor> = type_constructors.extract_if(.., is_invariant).collect();
            if found.is_empty() {
                return;
            }
            self.declared.invariant.extend(found);
        }
    }
}
