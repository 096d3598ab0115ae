//! One pass, from the leaves up, that finds the uses and the size of every expression as OCaml 4.13 does.

use super::modes::{Mode, Phrase, Uses};
use super::summary::{ALWAYS_KNOWN, Size, Summary};
use super::verdicts::Group;
use crate::base::{Parsed, deep};
use crate::lang::ml::ast::{Arm, Definition, Expr, Item, Kind, Literal, Pattern, PatternKind, Program};
use crate::lang::ml::scope::{bind_external, find, unqualified};
use crate::lang::scope::Scope;

#[derive(Clone, Copy)]
enum Meaning {
    Library,
    /// With its `Size::known_from`.
    Own(Option<usize>),
}

pub(super) struct Analysis<'a> {
    text: &'a str,
    scope: Scope<'a, Meaning>,
    groups: Vec<Group>,
}

impl<'a> Analysis<'a> {
    pub fn groups(text: &'a str, library: &'a Program, program: &'a Program) -> Parsed<Vec<Group>> {
        let mut analysis = Analysis { text, scope: Scope::default(), groups: Vec::new() };
        for item in library.items.iter().chain(&program.items) {
            match item {
                Item::Let(definition) => drop(analysis.define(definition)?),
                Item::Expr(expr) => drop(analysis.summary(expr)?),
                Item::External(external) => bind_external(&mut analysis.scope, external, Meaning::Library),
                Item::Types(_) | Item::Exception(_) => {}
            }
        }
        Ok(analysis.groups)
    }

    fn bind(&mut self, pattern: &'a Pattern, known_from: Option<usize>) {
        for variable in pattern.variables() {
            self.scope.bind(variable, Meaning::Own(known_from.map(|from| from.min(self.scope.depth()))));
        }
    }

    /// Summarises the right-hand sides, judges them if they are recursive, and brings the variables into scope.
    fn define(&mut self, definition: &'a Definition) -> Parsed<Vec<Summary<'a>>> {
        let (bindings, depth) = (&definition.bindings, self.scope.depth());
        if definition.is_recursive {
            bindings.iter().for_each(|binding| self.bind(&binding.pattern, None));
        }
        let sides = bindings.iter().map(|binding| self.summary(&binding.value)).collect::<Parsed<Vec<_>>>()?;
        if definition.is_recursive {
            self.groups.push(Group::judge(self.text, definition, &sides, self.scope.depth()));
        }
        self.scope.leave(depth);
        for (binding, side) in bindings.iter().zip(&sides) {
            let is_variable = matches!(binding.pattern.kind, PatternKind::Var(_));
            self.bind(&binding.pattern, side.size.known_from.filter(|_| is_variable));
        }
        Ok(sides)
    }

    /// The uses in some expressions, which are all used at `mode`.
    fn at(&mut self, mode: Mode, parts: impl IntoIterator<Item = &'a Expr>) -> Parsed<Uses<'a>> {
        let mut uses = Uses::default();
        for part in parts {
            uses = uses.join(self.summary(part)?.uses);
        }
        Ok(uses.under(mode))
    }

    fn summary(&mut self, expr: &'a Expr) -> Parsed<Summary<'a>> {
        deep(|| self.summary_below(expr))
    }

    fn summary_below(&mut self, expr: &'a Expr) -> Parsed<Summary<'a>> {
        use Mode::{Delay, Guard, Return};
        let origin = Phrase { what: description(&expr.kind), span: expr.span };
        let read = Mode::Dereference(origin);
        let (uses, known_from) = match &expr.kind {
            Kind::Annotated(inner, _) => return self.summary(inner),
            Kind::Let(definition, body) => return self.let_in(definition, body),
            Kind::Sequence(first, rest) => {
                let (first, rest) = (self.at(Guard, [&**first])?, self.summary(rest)?);
                return Ok(Summary { uses: first.join(rest.uses), size: rest.size });
            }
            Kind::Var(name) => match find(&self.scope, name)? {
                Meaning::Library => (Uses::default(), None),
                Meaning::Own(known_from) => (Uses::of(name), known_from),
            },
            Kind::Literal(_) => (Uses::default(), ALWAYS_KNOWN),
            Kind::Format(_) => (Uses::default(), None),
            Kind::Construct(_, argument) => (self.at(Guard, argument.as_deref())?, ALWAYS_KNOWN),
            Kind::Tuple(parts) | Kind::List(parts) => (self.at(Guard, parts)?, ALWAYS_KNOWN),
            Kind::Cons(head, tail) => (self.at(Guard, [&**head, tail])?, ALWAYS_KNOWN),
            Kind::Record(base, fields) => {
                let base = self.at(read, base.as_deref())?;
                (base.join(self.at(Guard, fields.iter().map(|(_, value)| value))?), ALWAYS_KNOWN)
            }
            Kind::Field(inner, _) | Kind::Assert(inner) => (self.at(read, [&**inner])?, None),
            Kind::SetField(record, _, value) => (self.at(read, [&**record, value])?, ALWAYS_KNOWN),
            Kind::Apply(function, arguments) => match self.contents_of_new_reference(function, arguments) {
                Some(contents) => (self.at(Guard, [contents])?, ALWAYS_KNOWN),
                None => (self.at(read, std::iter::once(&**function).chain(arguments))?, None),
            },
            Kind::And(left, right) | Kind::Or(left, right) => (self.at(read, [&**left, right])?, None),
            Kind::Function(arms) => (self.arms(arms, false)?.0.under(Delay), ALWAYS_KNOWN),
            Kind::If(condition, yes, no) => {
                let condition = self.at(read, [&**condition])?;
                (condition.join(self.at(Return, std::iter::once(&**yes).chain(no.as_deref()))?), None)
            }
            Kind::Match(subject, values, exceptions) => {
                let ((returning, matched), (handling, caught)) =
                    (self.arms(values, true)?, self.arms(exceptions, false)?);
                let mode = if values.is_empty() { Return } else { matched.join(caught) };
                (self.at(mode, [&**subject])?.join(returning).join(handling), None)
            }
            Kind::While(condition, body) => {
                (self.at(read, [&**condition])?.join(self.at(Guard, [&**body])?), ALWAYS_KNOWN)
            }
            Kind::For { counter, first, last, body, .. } => {
                let (bounds, depth) = (self.at(read, [&**first, last])?, self.scope.depth());
                self.bind(counter, None);
                let mut body = self.at(Guard, [&**body])?;
                self.scope.leave(depth);
                release(counter, &mut body);
                (bounds.join(body), ALWAYS_KNOWN)
            }
        };
        Ok(Summary { uses, size: Size { origin, known_from } })
    }

    /// `ref e` is a constructor to OCaml, which also reads `ref @@ e` and `e |> ref` as that.
    fn contents_of_new_reference(&self, function: &'a Expr, arguments: &'a [Expr]) -> Option<&'a Expr> {
        let is = |expr: &Expr, primitive: &str| match &expr.bare().kind {
            Kind::Var(name) if unqualified(name) == primitive => {
                matches!(find(&self.scope, name), Ok(Meaning::Library))
            }
            _ => false,
        };
        match arguments {
            [contents] if is(function, "ref") => Some(contents),
            [left, contents] if is(function, "@@") && is(left, "ref") => Some(contents),
            [contents, right] if is(function, "|>") && is(right, "ref") => Some(contents),
            _ => None,
        }
    }

    /// The uses in the arms, and the mode at which they use the subject. Only if `inspects` do their patterns read it.
    fn arms(&mut self, arms: &'a [Arm], inspects: bool) -> Parsed<(Uses<'a>, Mode)> {
        let (mut all, mut subject, depth) = (Uses::default(), Mode::Guard, self.scope.depth());
        for Arm { pattern, guard, body } in arms {
            self.bind(pattern, None);
            let mut uses = self.summary(body)?.uses;
            if let Some(guard) = guard {
                uses = uses.join(self.at(Mode::Dereference(Phrase { what: "the guard", span: guard.span }), [guard])?);
            }
            self.scope.leave(depth);
            let own = if inspects { inspection(pattern) } else { Mode::Guard };
            subject = subject.join(own).join(release(pattern, &mut uses));
            all = all.join(uses);
        }
        Ok((all, subject))
    }

    fn let_in(&mut self, definition: &'a Definition, body: &'a Expr) -> Parsed<Summary<'a>> {
        let (bindings, depth) = (&definition.bindings, self.scope.depth());
        let sides = self.define(definition)?;
        let Summary { mut uses, mut size } = self.summary(body)?;
        self.scope.leave(depth);
        let mut defining = Uses::default();
        for (binding, side) in bindings.iter().zip(sides) {
            let mode = inspection(&binding.pattern).join(release(&binding.pattern, &mut uses));
            defining = defining.join(side.uses.under(mode));
        }
        if definition.is_recursive {
            // OCaml has each member of a group depend on all the others, so reading one reads whatever any mentions.
            let modes = bindings.iter().map(|binding| release(&binding.pattern, &mut defining));
            let mode = modes.fold(Mode::Return, Mode::join);
            defining = defining.under(mode);
        } else if let [only] = bindings.as_slice()
            && has_constructor(&only.pattern)
        {
            // OCaml checks such a `let` as a `match`.
            let origin = Phrase { what: "a match against", span: only.pattern.span };
            size = Size { origin, known_from: None };
        }
        Ok(Summary { uses: uses.join(defining), size })
    }
}

/// Takes the variables of a pattern out of `uses`, and gives the mode at which they use the value that they name.
/// That value is computed even if they are never used.
fn release(pattern: &Pattern, uses: &mut Uses) -> Mode {
    pattern.variables().into_iter().filter_map(|variable| uses.remove(variable)).fold(Mode::Guard, Mode::join)
}

/// The mode at which the pattern itself uses a value.
fn inspection(pattern: &Pattern) -> Mode {
    fn looks_inside(pattern: &Pattern) -> bool {
        deep(|| match &pattern.kind {
            PatternKind::Wild | PatternKind::Var(_) => false,
            PatternKind::As(inner, _) | PatternKind::Annotated(inner, _) => looks_inside(inner),
            PatternKind::Or(sides) => sides.iter().any(looks_inside),
            _ => true,
        })
    }
    if looks_inside(pattern) {
        Mode::Dereference(Phrase { what: "the pattern", span: pattern.span })
    } else {
        Mode::Guard
    }
}

/// To OCaml, `()`, `true`, `false`, `[]` and `::` are constructors too.
fn has_constructor(pattern: &Pattern) -> bool {
    deep(|| match &pattern.kind {
        PatternKind::Construct(..) | PatternKind::List(_) | PatternKind::Cons(..) => true,
        PatternKind::Literal(literal) => matches!(literal, Literal::Bool(_)),
        PatternKind::Wild | PatternKind::Var(_) | PatternKind::Range(..) => false,
        PatternKind::Tuple(parts) => parts.is_empty() || parts.iter().any(has_constructor),
        PatternKind::Or(sides) => sides.iter().any(has_constructor),
        PatternKind::Record(fields) => fields.iter().any(|(_, field)| has_constructor(field)),
        PatternKind::As(inner, _) | PatternKind::Annotated(inner, _) => has_constructor(inner),
    })
}

fn description(kind: &Kind) -> &'static str {
    match kind {
        Kind::Var(_) => "the variable",
        Kind::Apply(..) | Kind::Format(_) | Kind::And(..) | Kind::Or(..) => "the application",
        Kind::Record(..) => "the record",
        Kind::Field(..) => "the field access",
        Kind::SetField(..) => "the assignment",
        Kind::If(..) => "the conditional",
        Kind::While(..) | Kind::For { .. } => "the loop",
        _ => "the expression",
    }
}
