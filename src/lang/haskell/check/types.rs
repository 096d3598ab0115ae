//! Making types and taking them apart. `Either a b` is two applications, and so is the constraint `MonadState s m`.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::state::{Checked, Checker, Fresh, Problem};
use crate::base::{Fault, Ident, Span, counted, deep};
use crate::lang::haskell::ast::Type;
use crate::lang::haskell::modules::Id;
use crate::lang::haskell::unit::{Declared, Space};
use crate::types::{Class, Form, Mismatch, Ty};

const MOST_SYNONYM_DEPTH: usize = 100;

impl Checker {
    pub fn type_of_id(&mut self, id: &Id) -> Ty {
        if let Some(&known) = self.named.get(id) {
            return known;
        }
        let ty = self.rigid(&id.name);
        self.identities.extend(self.types.head(ty).map(|head| (head, id.clone())));
        self.named.insert(id.clone(), ty);
        ty
    }

    pub fn rigid(&mut self, name: &str) -> Ty {
        let constructor = self.types.declare(name, 0, Class::Any, None);
        self.types.apply(constructor, &[])
    }

    pub fn applied(&mut self, head: Ty, arguments: &[Ty]) -> Ty {
        arguments.iter().fold(head, |head, &argument| self.types.apply(self.application, &[head, argument]))
    }

    /// A type or a class of the library's base.
    pub fn base_type(&mut self, name: &str, arguments: &[Ty]) -> Ty {
        let head = self.type_of_id(&Id::base(name));
        self.applied(head, arguments)
    }

    pub fn function_type(&mut self, parameters: &[Ty], result: Ty) -> Ty {
        parameters.iter().rfold(result, |result, &parameter| self.base_type("->", &[parameter, result]))
    }

    pub fn qualified(&mut self, ty: Ty, predicates: &[Ty]) -> Ty {
        if predicates.is_empty() { ty } else { self.types.apply(self.qualification, &[&[ty], predicates].concat()) }
    }

    pub fn unqualified(&self, scheme: Ty) -> (Ty, Vec<Ty>) {
        match self.types.form(scheme) {
            Form::Applied(head, [ty, predicates @ ..]) if head == self.qualification => (*ty, predicates.to_vec()),
            _ => (scheme, Vec::new()),
        }
    }

    pub fn instantiate(&mut self, scheme: Ty) -> (Ty, Vec<Ty>) {
        let instance = self.types.instantiate(scheme);
        self.unqualified(instance)
    }

    pub fn halves(&self, ty: Ty) -> Option<[Ty; 2]> {
        if let Form::Applied(head, &[function, argument]) = self.types.form(ty)
            && head == self.application
        {
            Some([function, argument])
        } else {
            None
        }
    }

    pub fn spine(&self, mut ty: Ty) -> (Ty, Vec<Ty>) {
        let mut arguments = Vec::new();
        while let Some([function, argument]) = self.halves(ty) {
            arguments.insert(0, argument);
            ty = function;
        }
        (self.types.find(ty), arguments)
    }

    /// The declared type or class at the head of `ty`.
    pub fn head_id(&self, ty: Ty) -> Option<&Id> {
        self.identities.get(&self.types.head(self.spine(ty).0)?)
    }

    /// The parameter and the result of a function type.
    pub fn arrow(&self, ty: Ty) -> Option<[Ty; 2]> {
        self.spine(ty).1.try_into().ok().filter(|_| self.head_id(ty).is_some_and(|id| id.is("->")))
    }

    pub fn uncurried(&self, mut ty: Ty) -> (Vec<Ty>, Ty) {
        let mut parameters = Vec::new();
        while let Some([parameter, result]) = self.arrow(ty) {
            parameters.push(parameter);
            ty = result;
        }
        (parameters, ty)
    }

    /// Whether `part`, a variable or a constructor, occurs in `ty`.
    pub fn occurs(&self, part: Ty, ty: Ty) -> bool {
        let (mut pending, mut seen) = (vec![ty], FxHashSet::default());
        while let Some(ty) = pending.pop().map(|ty| self.types.find(ty)) {
            if let (true, Form::Applied(_, parts)) = (seen.insert(ty), self.types.form(ty)) {
                pending.extend(parts);
            }
        }
        seen.contains(&self.types.find(part))
    }

    /// Whether `variable` takes an argument somewhere in a small type.
    pub fn is_applied_in(&self, variable: Ty, ty: Ty) -> bool {
        let is_in = |[function, argument]: [Ty; 2]| {
            self.types.find(function) == variable
                || [function, argument].iter().any(|&half| self.is_applied_in(variable, half))
        };
        self.halves(ty).is_some_and(is_in)
    }

    /// Makes `found`, the type of what is at `span`, equal to `expected`.
    pub fn require(&mut self, span: Span, expected: Ty, found: Ty) -> Checked<()> {
        let before = self.types.checkpoint();
        let Err(mismatch) = self.types.unify(expected, found) else { return Ok(()) };
        if mismatch == Mismatch::TooLarge {
            return self.error(span, "the types here grow too large");
        }
        self.types.restore(before);
        let [expected, found] = self.show_together([expected, found]);
        let why = if mismatch == Mismatch::Infinite { ", and only an infinite type is both" } else { "" };
        self.error(span, format!("expected `{expected}`, found `{found}`{why}"))
    }

    /// The parameter and the result of `ty`, which is made a function type if it can be.
    pub fn as_function(&mut self, ty: Ty) -> Option<[Ty; 2]> {
        self.arrow(ty).or_else(|| {
            let parts = [self.types.fresh(), self.types.fresh()];
            let function = self.base_type("->", &parts);
            self.types.unify(ty, function).ok().map(|()| parts)
        })
    }

    pub fn bind_type_variables(&mut self, names: &[Ident], fresh: Fresh) -> Vec<Ty> {
        let mut bind = |name: &Ident| {
            let ty = match fresh {
                Fresh::Rigid => self.rigid(&name.text),
                Fresh::Flexible => self.types.fresh(),
                Fresh::Quantified | Fresh::Refused => self.types.generic(),
            };
            self.context.type_variables.push((name.text.clone(), ty));
            ty
        };
        names.iter().map(&mut bind).collect()
    }

    /// A type with its context. Its variables stay in scope.
    pub fn signature(&mut self, written: &Type, fresh: Fresh) -> Checked<(Ty, Vec<Ty>)> {
        let Type::Qualified(variables, context, body) = written else {
            return Ok((self.convert(written, fresh)?, Vec::new()));
        };
        self.bind_type_variables(variables, fresh);
        Ok((self.convert(body, fresh)?, self.predicates(context, fresh)?))
    }

    pub fn scheme(&mut self, written: &Type) -> Checked<Ty> {
        let (ty, predicates) = self.scoped(|checker| checker.signature(written, Fresh::Quantified))?;
        Ok(self.qualified(ty, &predicates))
    }

    pub fn predicates(&mut self, context: &[Type], fresh: Fresh) -> Checked<Vec<Ty>> {
        context.iter().map(|predicate| self.predicate(predicate, fresh)).collect()
    }

    pub fn predicate(&mut self, written: &Type, fresh: Fresh) -> Checked<Ty> {
        let Some(name) = written.head() else { return self.error(written.span(), "expected a class") };
        let (id, arguments) = (self.resolve(Space::Type, &name.text, name.span)?, written.spine().1);
        let Some(Declared::Class(index)) = self.modules.declared(Space::Type, &id) else {
            return self.error(name.span, format!("`{}` is not a class", name.text));
        };
        let count = self.modules[id.module].syntax.classes[index].parameters.len();
        if arguments.len() != count {
            return self.error(name.span, format!("the class `{}` takes {}", name.text, counted(count as u64, "type")));
        }
        let (class, arguments) = (self.type_of_id(&id), self.convert_all(arguments, fresh)?);
        Ok(self.applied(class, &arguments))
    }

    fn convert_all(&mut self, written: &[Type], fresh: Fresh) -> Checked<Vec<Ty>> {
        deep(|| written.iter().map(|ty| self.convert(ty, fresh)).collect())
    }

    pub fn convert(&mut self, written: &Type, fresh: Fresh) -> Checked<Ty> {
        let (head, arguments) = written.spine();
        let arguments = self.convert_all(arguments, fresh)?;
        let head = match head {
            Type::Constructor(name) => return self.convert_named(name, &arguments),
            Type::Variable(name) => match self.context.type_variables.iter().rfind(|(own, _)| *own == name.text) {
                Some(&(_, ty)) => ty,
                None if fresh == Fresh::Refused => {
                    return self.error(name.span, format!("unknown type variable `{}`", name.text));
                }
                None => self.bind_type_variables(std::slice::from_ref(name), fresh)[0],
            },
            _ => return Err(self.problem(Fault::Unsupported.at(head.span(), "mfix does not have higher-rank types"))),
        };
        Ok(self.applied(head, &arguments))
    }

    fn convert_named(&mut self, name: &Ident, arguments: &[Ty]) -> Checked<Ty> {
        let id = self.resolve(Space::Type, &name.text, name.span)?;
        let unit = self.modules.unit(id.module);
        let takes = |count: usize| {
            format!("`{}` takes {}, but has {} here", name.text, counted(count as u64, "type"), arguments.len())
        };
        let synonym = match unit.find(Space::Type, &id.name) {
            Some(Declared::Synonym(index)) => &unit.syntax.synonyms[index],
            Some(Declared::Class(_)) => {
                return self.error(name.span, format!("`{}` is a class, not a type", name.text));
            }
            Some(Declared::Unreadable(index)) => {
                return Err(Problem(id.module, unit.syntax.bindings.unreadable[index].fault.clone()));
            }
            Some(Declared::Data(index)) if arguments.len() > unit.syntax.data[index].parameters.len() => {
                return self.error(name.span, takes(unit.syntax.data[index].parameters.len()));
            }
            _ => {
                let head = self.type_of_id(&id);
                return Ok(self.applied(head, arguments));
            }
        };
        let Some((own, further)) = arguments.split_at_checked(synonym.parameters.len()) else {
            return self.error(name.span, takes(synonym.parameters.len()));
        };
        if self.synonym_depth == MOST_SYNONYM_DEPTH || self.types.is_too_large() {
            return self
                .error(name.span, format!("the synonym `{}` expands without end, or to too large a type", name.text));
        }
        self.synonym_depth += 1;
        let body = self.in_module(id.module, |checker| {
            checker.context.type_variables =
                synonym.parameters.iter().map(|name| name.text.clone()).zip(own.iter().copied()).collect_vec();
            checker.convert(&synonym.body, Fresh::Refused)
        });
        self.synonym_depth -= 1;
        Ok(self.applied(body?, further))
    }
}
