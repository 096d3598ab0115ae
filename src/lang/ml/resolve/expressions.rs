//! The names in expressions and patterns.

use super::scope::{Meaning, Space};
use super::state::Resolver;
use crate::base::{Diagnostic, Fault, Parsed, deep};
use crate::lang::ml::ast::{Arm, Definition, Expr, Kind, Literal, Name, Pattern, PatternKind};
use crate::lang::ml::format::{Format, Target};
use crate::lang::ml::lexer::outside;
use crate::lang::ml::tables::{DeclaredType, Tables};

/// The variables of a pattern, by name. Every side of an or-pattern gets the same ones.
type Bound = rustc_hash::FxHashMap<String, usize>;

fn refused(reason: Diagnostic, is_inert: bool) -> Kind {
    Kind::Refused { reason: reason.into(), is_inert }
}

impl Resolver {
    /// An expression whose own patterns or labels are refused is refused as a whole.
    pub fn expr(&mut self, expr: &mut Expr) -> Parsed<()> {
        let (outer, depth) = (self.unreadable.take(), self.scope.depth());
        let was_in_expression = std::mem::replace(&mut self.is_in_expression, true);
        deep(|| self.parts(expr))?;
        self.scope.leave(depth);
        self.is_in_expression = was_in_expression;
        if let Some(reason) = std::mem::replace(&mut self.unreadable, outer) {
            expr.kind = refused(reason, matches!(expr.kind, Kind::Function(_)));
        }
        Ok(())
    }

    fn all<'a>(&mut self, parts: impl IntoIterator<Item = &'a mut Expr>) -> Parsed<()> {
        parts.into_iter().try_for_each(|part| self.expr(part))
    }

    fn parts(&mut self, expr: &mut Expr) -> Parsed<()> {
        match &mut expr.kind {
            Kind::Literal(_) | Kind::Format(_) | Kind::Refused { .. } => Ok(()),
            Kind::Var(name) => {
                self.variable(name)?;
                if self.tables.external(name).and_then(Target::of).is_some() {
                    let reason = Fault::Unsupported
                        .at(name.span, format!("`{}` must be followed by a literal format", name.whole()));
                    expr.kind = refused(reason, true);
                }
                Ok(())
            }
            Kind::Construct(name, argument) => {
                // `safety` can still judge a constructor of a module that is unknown.
                let outer = self.unreadable.clone();
                self.constructor(name)?;
                self.unreadable = if name.root.is_some() { outer } else { self.unreadable.take() };
                self.all(argument.as_deref_mut())
            }
            Kind::Tuple(parts) | Kind::List(parts) => self.all(parts),
            Kind::Array(parts, site) => {
                *site = self.new_site();
                self.all(parts)
            }
            Kind::Cons(first, second) | Kind::And(first, second) | Kind::Or(first, second) => {
                self.all([&mut **first, second])
            }
            Kind::Sequence(first, second) | Kind::While(first, second) => self.all([&mut **first, second]),
            Kind::Lazy(inner) | Kind::Assert(inner) => self.expr(inner),
            Kind::Record(base, fields) => {
                self.labels(fields)?;
                self.all(base.as_deref_mut().into_iter().chain(fields.iter_mut().map(|(_, value)| value)))
            }
            Kind::Field(record, label) => self.constructor(label).and_then(|()| self.expr(record)),
            Kind::SetField(record, label, value) => {
                self.constructor(label).and_then(|()| self.all([&mut **record, value]))
            }
            Kind::Apply(..) => self.application(expr),
            Kind::Function(arms) => self.arms(arms),
            Kind::Let(item, body) => self.item(item, false).and_then(|()| self.expr(body)),
            Kind::If(condition, yes, no) => self.all([&mut **condition, yes].into_iter().chain(no.as_deref_mut())),
            Kind::Match(subject, values, exceptions) => {
                self.expr(subject).and_then(|()| self.arms(values)).and_then(|()| self.arms(exceptions))
            }
            Kind::For { counter, first, last, body, .. } => {
                self.all([&mut **first, last]).and_then(|()| self.bind_pattern(counter)).and_then(|()| self.expr(body))
            }
            Kind::Annotated(inner, ty) => self.ty(ty).and_then(|()| self.expr(inner)),
            Kind::WithType(name, body) => {
                self.new_type(name, DeclaredType { is_local: true, ..DeclaredType::default() });
                self.scope.bind(Space::Type, &name.text, Meaning::Numbered(name.id()));
                self.expr(body)
            }
            Kind::Pack(module, _) => self.module(module).map(drop),
        }
    }

    fn variable(&mut self, name: &mut Name) -> Parsed<()> {
        self.find(Space::Value, name)?;
        self.library_uses.as_mut().unwrap_or(&mut self.needed).extend(&name.targets);
        self.mentioned_modules.extend(name.root);
        Ok(())
    }

    /// A constructor or a label.
    fn constructor(&mut self, name: &mut Name) -> Parsed<()> {
        self.find(Space::Constructor, name)?;
        let is_exception =
            name.targets.first().is_some_and(|&number| self.tables.constructors[number].owner == Tables::EXN);
        self.mentioned_modules.extend(name.root.filter(|_| is_exception));
        let reason = name.refusal.as_deref().filter(|reason| reason.fault != Fault::Type);
        self.unreadable = self.unreadable.take().or(reason.cloned());
        Ok(())
    }

    /// The modules before one label hold for all.
    fn labels<T>(&mut self, fields: &mut [(Name, T)]) -> Parsed<()> {
        let modules = fields.iter().map(|(label, _)| &label.modules).find(|modules| !modules.is_empty()).cloned();
        for (label, _) in fields {
            label.modules = modules.clone().unwrap_or_default();
            self.constructor(label)?;
        }
        Ok(())
    }

    /// Some functions of the library are syntax when they are applied: they skip an operand, or take a format.
    fn application(&mut self, expr: &mut Expr) -> Parsed<()> {
        let Kind::Apply(function, arguments) = &mut expr.kind else { return Ok(()) };
        let external = match &mut function.kind {
            Kind::Var(name) => {
                self.variable(name).map(|()| self.tables.external(name).unwrap_or_default().to_owned())?
            }
            _ => self.expr(function).map(|()| String::new())?,
        };
        self.all(&mut *arguments)?;
        if let Some(target) = Target::of(&external) {
            let position = usize::from(target == Target::Channel);
            let Some(Expr { kind: Kind::Literal(Literal::Str(text)), span }) = arguments.get(position) else {
                return self.expr(function);
            };
            function.kind = Format::parse(text, target).map_or_else(
                |directive| {
                    let help =
                        "the directives are %d %i %u %x %X %o %f %e %g %F %s %S %c %C %b %B %% and %!".to_owned();
                    refused(outside(*span, "other directives", &directive).help(help), false)
                },
                Kind::Format,
            );
            arguments.remove(position);
        } else if let ("&&" | "||", 2) = (&*external, arguments.len()) {
            let (left, right) = (arguments.remove(0).into(), arguments.remove(0).into());
            expr.kind = if external == "&&" { Kind::And(left, right) } else { Kind::Or(left, right) };
        }
        Ok(())
    }

    fn arms(&mut self, arms: &mut [Arm]) -> Parsed<()> {
        for Arm { pattern, guard, body } in arms {
            let depth = self.scope.depth();
            self.bind_pattern(pattern)?;
            self.all(guard.iter_mut().chain([body]))?;
            self.scope.leave(depth);
        }
        Ok(())
    }

    fn bind_pattern(&mut self, pattern: &mut Pattern) -> Parsed<()> {
        self.pattern(pattern, &mut Bound::default())?;
        pattern
            .variables()
            .into_iter()
            .for_each(|name| self.scope.bind(Space::Value, &name.text, Meaning::Numbered(name.id())));
        Ok(())
    }

    fn pattern(&mut self, pattern: &mut Pattern, bound: &mut Bound) -> Parsed<()> {
        let mut number = |resolver: &mut Resolver, name: &mut Name| {
            name.targets = vec![*bound.entry(name.text.clone()).or_insert_with(|| resolver.new_variable(&name.text))];
        };
        let parts: Vec<&mut Pattern> = match &mut pattern.kind {
            PatternKind::Wild | PatternKind::Literal(_) | PatternKind::Range(..) => vec![],
            PatternKind::Var(name) => {
                number(self, name);
                vec![]
            }
            PatternKind::As(inner, name) => {
                number(self, name);
                vec![inner]
            }
            PatternKind::Construct(name, argument) => {
                self.constructor(name).map(|()| argument.as_deref_mut().into_iter().collect())?
            }
            PatternKind::Tuple(parts)
            | PatternKind::List(parts)
            | PatternKind::Array(parts)
            | PatternKind::Or(parts) => parts.iter_mut().collect(),
            PatternKind::Cons(head, tail) => vec![head, tail],
            PatternKind::Lazy(inner) => vec![inner],
            PatternKind::Record(fields) => {
                self.labels(fields).map(|()| fields.iter_mut().map(|(_, field)| field).collect())?
            }
            PatternKind::Annotated(inner, ty) => self.ty(ty).map(|()| vec![&mut **inner])?,
            PatternKind::Refused(reason, inner) => {
                self.unreadable.get_or_insert_with(|| (**reason).clone());
                vec![inner]
            }
        };
        parts.into_iter().try_for_each(|part| deep(|| self.pattern(part, bound)))
    }

    pub fn definition(&mut self, definition: &mut Definition) -> Parsed<()> {
        let (outer, mut meanings) = (self.unreadable.take(), Vec::new());
        for binding in &mut definition.bindings {
            self.pattern(&mut binding.pattern, &mut Bound::default())?;
            let reason = self.unreadable.take();
            let meaning = |name: &Name| {
                reason.clone().map_or(Meaning::Numbered(name.id()), |reason| Meaning::Refused(reason.into()))
            };
            meanings.extend(binding.pattern.variables().into_iter().map(|name| (name.text.clone(), meaning(name))));
            if let Some(reason) = reason {
                (binding.pattern.kind, binding.value.kind) =
                    (PatternKind::Wild, refused(reason, binding.value.is_inert(false)));
            }
        }
        self.unreadable = outer;
        let (before, after) = meanings.split_at(if definition.is_recursive { meanings.len() } else { 0 });
        before.iter().for_each(|(text, meaning)| self.scope.bind(Space::Value, text, meaning.clone()));
        self.all(definition.bindings.iter_mut().map(|binding| &mut binding.value))?;
        after.iter().for_each(|(text, meaning)| self.scope.bind(Space::Value, text, meaning.clone()));
        Ok(())
    }
}
