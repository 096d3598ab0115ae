//! Bindings: checking one against its signature, and inferring and generalising a group that has none.
//!
//! Either way, each constraint in the type becomes a parameter for its dictionary:
//!
//! ```text
//! both x = (show x, show [x])      has the type     Show a => a -> (String, String)
//! both = \d x. (show d x, show (Show@[] d) x)
//! ```

use itertools::Itertools;

use super::state::{Checked, Checker, Entry, Fresh, Role, Wanted};
use crate::base::Span;
use crate::lang::haskell::ast::{Binding, Bindings, Clause, Expr, Kind, Type};
use crate::lang::haskell::ir::{Condition, Form, Ir, Local, Pattern};
use crate::lang::haskell::mentions::groups;
use crate::term::Term;
use crate::types::Ty;

/// A local or a global, and its value.
pub(super) type Definition = (Ir, Ir);

impl Binding {
    pub fn signature<'a>(&self, among: &'a Bindings) -> Option<&'a Type> {
        if let Binding::Function(name, _) = self { among.signature(&name.text) } else { None }
    }

    fn has_arguments(&self) -> bool {
        matches!(self, Binding::Function(_, clauses) if !clauses[0].patterns.is_empty())
    }

    pub fn role(&self) -> Role {
        if self.has_arguments() { Role::Unmarked } else { Role::Value }
    }

    fn span(&self) -> Span {
        match self {
            Binding::Function(name, _) => name.span,
            Binding::Pattern(pattern, _) => pattern.span,
        }
    }
}

impl Checker {
    /// Brings the bindings of a `let` or a `where` into scope.
    pub fn local_bindings(&mut self, bindings: &Bindings) -> Checked<Vec<Condition>> {
        let bound = bindings.values.iter().flat_map(Binding::bound).collect_vec();
        self.check_distinct(bound.iter().copied())?;
        if let Some((name, _)) =
            bindings.signatures.iter().find(|(name, _)| bound.iter().all(|(own, _)| *own != name.text))
        {
            return self.error(name.span, format!("`{}` has a signature, but no definition", name.text));
        }
        let (mut conditions, mut forced) = (Vec::new(), Vec::new());
        for group in groups(&bindings.values.iter().collect_vec(), |_| false) {
            let (mut definitions, mut signed) = (Vec::new(), Vec::new());
            for &binding in &group.bindings {
                if let (Binding::Function(name, _), Some(written)) = (binding, binding.signature(bindings)) {
                    let (ir, scheme) = (Ir::from(self.program.local(&name.text)), self.scheme(written)?);
                    self.bind(
                        &name.text,
                        Entry { ir: ir.clone(), scheme, fixity: bindings.fixity(&name.text), role: binding.role() },
                    );
                    signed.push((ir, binding, written));
                }
            }
            let unsigned =
                group.bindings.iter().copied().filter(|binding| binding.signature(bindings).is_none()).collect_vec();
            let inner = if signed.is_empty() {
                vec![unsigned]
            } else {
                groups(&unsigned, |_| false).into_iter().map(|it| it.bindings).collect()
            };
            for members in inner {
                let (own, strict) =
                    self.infer_group(&members, bindings, |checker, name| checker.program.local(name).into())?;
                definitions.extend(own);
                forced.extend(strict);
            }
            for (ir, binding, written) in signed {
                definitions.push((ir, self.check_signed(binding, written)?));
            }
            let locals = definitions.into_iter().filter_map(|(ir, value)| {
                if let Form::Local(local) = *ir.form() { Some((local, value)) } else { None }
            });
            match group.is_recursive {
                true => conditions.push(Condition::Recursive(locals.collect())),
                false => conditions.extend(locals.map(|(local, value)| Condition::Match(value, Pattern::Bind(local)))),
            }
        }
        conditions.extend(forced.into_iter().map(|ir| Condition::Match(ir, Pattern::Bang(Pattern::Wild.into()))));
        Ok(conditions)
    }

    /// The right side of a binding.
    pub fn check_binding(&mut self, binding: &Binding, ty: Ty) -> Checked<Ir> {
        match binding {
            Binding::Function(name, clauses) => {
                self.function(clauses, ty, name.span, &format!("function {}", name.text))
            }
            Binding::Pattern(pattern, body) => self.function(
                &[Clause { patterns: Vec::new(), body: body.clone() }],
                ty,
                pattern.span,
                "a pattern's guards",
            ),
        }
    }

    /// The value of a binding, as a function of the dictionaries that its signature assumes.
    pub fn check_signed(&mut self, binding: &Binding, written: &Type) -> Checked<Ir> {
        let (ir, variables) = self.scoped(|checker| {
            let outer = checker.context.type_variables.len();
            let (ty, predicates) = checker.signature(written, Fresh::Rigid)?;
            let variables = checker.context.type_variables[outer..].to_vec();
            // Only an explicit `forall` scopes over the body.
            if !matches!(written, Type::Qualified(explicit, ..) if !explicit.is_empty()) {
                checker.context.type_variables.truncate(outer);
            }
            let dictionaries = checker.assume(&predicates, binding.span())?;
            Ok((checker.solving(|checker| checker.check_binding(binding, ty))?.under(&dictionaries), variables))
        })?;
        let is_outside =
            |variable: Ty| self.context.locals.values().flatten().any(|entry| self.occurs(variable, entry.scheme));
        match variables.into_iter().find(|&(_, variable)| is_outside(variable)) {
            Some((name, _)) => self
                .error(written.span(), format!("this is too general: `{name}` is the type of something from outside")),
            None => Ok(ir),
        }
    }

    /// Infers the types of bindings that depend on each other, and brings them into scope. `declare` makes the local or
    /// the global for a name. It also gives what the bang patterns among them force.
    pub fn infer_group(
        &mut self,
        group: &[&Binding],
        all: &Bindings,
        declare: fn(&mut Checker, &str) -> Ir,
    ) -> Checked<(Vec<Definition>, Vec<Ir>)> {
        let outer = std::mem::take(&mut self.wanted);
        self.types.level += 1;
        let mut members = Vec::new();
        for (binding, (name, span)) in
            group.iter().flat_map(|binding| binding.bound().into_iter().map(move |name| (binding, name)))
        {
            // Inside the group a name has one type, and is given the group's own dictionaries.
            let (ty, slot) = (self.types.fresh(), self.program.slot());
            self.bind(
                name,
                Entry { ir: Form::Slot(slot).into(), scheme: ty, fixity: all.fixity(name), role: binding.role() },
            );
            if let Some(written) = all.signature(name) {
                let (written, _) = self.scoped(|checker| checker.signature(written, Fresh::Flexible))?;
                self.require(span, ty, written)?;
            }
            members.push(Member { name, ir: declare(self, name), ty, slot });
        }
        let (mut definitions, mut forced) = (Vec::new(), Vec::new());
        for binding in group {
            let own = |name: &str| {
                members.iter().find(|member| member.name == name).map(|member| (member.ir.clone(), member.ty))
            };
            match binding {
                Binding::Function(name, _) => {
                    let Some((ir, ty)) = own(&name.text) else { continue };
                    definitions.push((ir, self.check_binding(binding, ty)?));
                }
                Binding::Pattern(written, _) => {
                    let (whole, ty) = (declare(self, "whole"), self.types.fresh());
                    let (value, parts) =
                        (self.check_binding(binding, ty)?, self.parts_of_pattern(written, ty, &whole)?);
                    definitions.push((whole.clone(), value));
                    for (name, part, ty) in parts {
                        let Some((ir, expected)) = own(name) else { continue };
                        self.require(written.span, expected, ty)?;
                        definitions.push((ir, part));
                    }
                    if matches!(written.kind(), Kind::Bang(_)) {
                        let (pattern, failure) = (
                            self.scoped(|checker| checker.bind_pattern(written, ty))?,
                            self.mismatch(written.span, "a binding")?,
                        );
                        forced.push(Ir::from(Term::UNIT).when(vec![Condition::Match(whole, pattern)], failure));
                    }
                }
            }
        }
        self.simplify()?;
        self.types.level -= 1;
        let is_relaxed = self.modules[self.context.module].syntax.has_extension("NoMonomorphismRestriction");
        let is_restricted = group
            .iter()
            .any(|binding| !binding.has_arguments() && (!is_relaxed || matches!(binding, Binding::Pattern(..))));
        let (predicates, dictionaries) = self.generalise(&members, is_restricted)?;
        self.wanted.splice(0..0, outer);
        for Member { name, ir, ty, slot } in members {
            self.program.slots[slot] = Some(ir.clone().applied_to_locals(&dictionaries));
            let scheme = self.qualified(ty, &predicates);
            let entry = self.context.locals.get_mut(name).and_then(|entries| entries.last_mut());
            entry.into_iter().for_each(|entry| (entry.ir, entry.scheme) = (ir.clone(), scheme));
        }
        Ok((definitions.into_iter().map(|(ir, value)| (ir, value.under(&dictionaries))).collect(), forced))
    }

    /// For each variable of a pattern binding: its name, its value in terms of `whole`, and its type.
    fn parts_of_pattern<'a>(&mut self, written: &'a Expr, ty: Ty, whole: &Ir) -> Checked<Vec<(&'a str, Ir, Ty)>> {
        self.scoped(|checker| {
            let (pattern, failure) = (checker.bind_pattern(written, ty)?, checker.mismatch(written.span, "a binding")?);
            let part = |(name, _): (&'a str, Span)| {
                let Entry { ir, scheme, .. } = checker.local(name)?.clone();
                Some((name, ir.when(vec![Condition::Match(whole.clone(), pattern.clone())], failure.clone()), scheme))
            };
            Ok(written.bound().into_iter().filter_map(part).collect())
        })
    }

    /// Quantifies the types of a group, and gives the constraints that go with them, with a variable for each dictionary.
    /// Under the monomorphism restriction, a constrained variable is not quantified.
    fn generalise(&mut self, members: &[Member<'_>], is_restricted: bool) -> Checked<(Vec<Ty>, Vec<Local>)> {
        let variables = |checker: &Checker, wanted: &Wanted| checker.types.variables(wanted.predicate);
        for variable in
            self.wanted.iter().filter(|_| is_restricted).flat_map(|wanted| variables(self, wanted)).collect_vec()
        {
            let outer = self.types.fresh();
            self.require(Span::default(), variable, outer)?;
        }
        members.iter().for_each(|member| self.types.generalise(member.ty));
        let mut quantified: Vec<Wanted> = Vec::new();
        loop {
            let is_quantified =
                |wanted: &Wanted| variables(self, wanted).into_iter().any(|it| self.types.is_polymorphic(it));
            let (more, rest): (Vec<Wanted>, Vec<Wanted>) = self.wanted.iter().partition(|wanted| is_quantified(wanted));
            if more.is_empty() {
                return self.abstract_over(&quantified);
            }
            more.iter().for_each(|wanted| self.types.generalise(wanted.predicate));
            (self.wanted, quantified) = (rest, [quantified, more].concat());
        }
    }
}

struct Member<'a> {
    name: &'a str,
    ir: Ir,
    ty: Ty,
    /// For its uses inside the group.
    slot: usize,
}
