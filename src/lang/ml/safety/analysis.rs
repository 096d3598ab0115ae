//! One pass, from the leaves up, that finds the uses and the size of every expression as OCaml 4.13 does.

use rustc_hash::FxHashMap;

use super::modes::{Mode, Phrase, UNREADABLE, Uses};
use super::summary::{ALWAYS_KNOWN, Size, Summary};
use super::verdicts::Group;
use crate::base::deep;
use crate::lang::ml::ast::{Arm, Definition, Expr, Item, Kind, Literal, Name, Pattern, PatternKind};
use crate::lang::ml::resolve::Program;
use crate::lang::ml::tables::Tables;
use crate::lang::ml::typing::Typing;

pub(super) struct Analysis<'a> {
    pub text: &'a str,
    tables: &'a Tables,
    typing: &'a Typing,
    /// The `Size::known_from` of the variables whose sizes are known.
    sizes: FxHashMap<usize, usize>,
    pub groups: Vec<Group>,
}

impl<'a> Analysis<'a> {
    pub fn groups(text: &'a str, program: &'a Program, typing: &'a Typing) -> Vec<Group> {
        let mut analysis =
            Analysis { text, tables: &program.tables, typing, sizes: FxHashMap::default(), groups: Vec::new() };
        program.file.items.iter().for_each(|item| drop(analysis.item(item, |_| Uses::default())));
        analysis.groups
    }

    /// The uses in a definition and in what it is the scope of, which `rest` finds.
    pub fn definition(&mut self, definition: &'a Definition, rest: impl FnOnce(&mut Self) -> Uses) -> Uses {
        let bindings = &definition.bindings;
        let sides: Vec<Summary> = bindings.iter().map(|binding| self.summary(&binding.value)).collect();
        if definition.is_recursive {
            self.groups.extend(Group::judge(self.text, definition, &sides));
        }
        for (binding, side) in bindings.iter().zip(&sides) {
            if let (PatternKind::Var(name), Some(from)) = (&binding.pattern.kind, side.size.known_from) {
                self.sizes.insert(name.id(), from.min(name.id()));
            }
        }
        let (mut uses, mut defining) = (rest(self), Uses::default());
        for (binding, side) in bindings.iter().zip(sides) {
            let mode = inspection(&binding.pattern).join(uses.release(binding.pattern.variables()));
            defining = defining.join(side.uses.under(mode));
        }
        if definition.is_recursive {
            // OCaml has each member of a group depend on all the others, so reading one reads whatever any mentions.
            let mode = defining.release(definition.variables()).join(Mode::Return);
            defining = defining.under(mode);
        }
        uses.join(defining)
    }

    /// The uses in some expressions, which are all used at `mode`.
    pub fn at(&mut self, mode: Mode, parts: impl IntoIterator<Item = &'a Expr>) -> Uses {
        parts.into_iter().fold(Uses::default(), |uses, part| uses.join(self.summary(part).uses)).under(mode)
    }

    fn summary(&mut self, expr: &'a Expr) -> Summary {
        deep(|| self.summary_below(expr))
    }

    fn summary_below(&mut self, expr: &'a Expr) -> Summary {
        use Mode::{Delay, Guard, Return};
        let origin = Phrase { what: description(&expr.kind), span: expr.span };
        let (read, typing, tables) = (Mode::Dereference(origin), self.typing, self.tables);
        let stored = |site: usize| if typing.unboxing.contains(&site) { read } else { Guard };
        let chosen = |name: &Name| typing.chosen(tables, name, |_| true).ok();
        let is_unboxed = |name: &Name| chosen(name).is_some_and(|number| tables.constructor(number).is_unboxed);
        let (uses, known_from) = match &expr.kind {
            Kind::Annotated(inner, _) | Kind::WithType(_, inner) => return self.summary(inner),
            Kind::Construct(name, Some(inner)) if is_unboxed(name) => return self.summary(inner),
            Kind::Record(None, fields) if is_unboxed(&fields[0].0) => return self.summary(&fields[0].1),
            Kind::Let(item, body) => return self.let_in(item, body),
            Kind::Sequence(first, rest) => {
                let (first, rest) = (self.at(Guard, [&**first]), self.summary(rest));
                return Summary { uses: first.join(rest.uses), size: rest.size };
            }
            Kind::Var(name) => match (name.root, name.targets.first()) {
                (None, Some(variable)) => (Uses::of(*variable, Return, name.span), self.sizes.get(variable).copied()),
                _ => (part_of_module(name), None),
            },
            Kind::Literal(_) => (Uses::default(), ALWAYS_KNOWN),
            Kind::Format(_) => (Uses::default(), None),
            Kind::Construct(name, argument) => {
                let is_exception = chosen(name).is_none_or(|number| tables.constructors[number].owner == Tables::EXN);
                let own = if is_exception { part_of_module(name) } else { Uses::default() };
                (own.join(self.at(Guard, argument.as_deref())), ALWAYS_KNOWN)
            }
            Kind::Tuple(parts) | Kind::List(parts) => (self.at(Guard, parts), ALWAYS_KNOWN),
            Kind::Array(items, site) => (self.at(stored(*site), items), ALWAYS_KNOWN),
            Kind::Cons(head, tail) => (self.at(Guard, [&**head, tail]), ALWAYS_KNOWN),
            // OCaml makes no thunk for these.
            Kind::Lazy(inner) => {
                let is_immediate = matches!(inner.bare().kind, Kind::Var(_) | Kind::Function(_));
                (self.at(if is_immediate { Return } else { Delay }, [&**inner]), ALWAYS_KNOWN)
            }
            Kind::Record(base, fields) => {
                let base = self.at(read, base.as_deref());
                (base.join(self.at(stored(fields[0].0.site), fields.iter().map(|(_, value)| value))), ALWAYS_KNOWN)
            }
            Kind::Field(inner, _) | Kind::Assert(inner) => (self.at(read, [&**inner]), None),
            Kind::SetField(record, _, value) => (self.at(read, [&**record, value]), ALWAYS_KNOWN),
            Kind::Apply(function, arguments) => match self.contents_of_new_reference(function, arguments) {
                Some(contents) => (self.at(Guard, [contents]), ALWAYS_KNOWN),
                None => (self.at(read, std::iter::once(&**function).chain(arguments)), None),
            },
            Kind::And(left, right) | Kind::Or(left, right) => (self.at(read, [&**left, right]), None),
            Kind::Function(arms) => (self.arms(arms, false).0.under(Delay), ALWAYS_KNOWN),
            Kind::If(condition, yes, no) => {
                let condition = self.at(read, [&**condition]);
                (condition.join(self.at(Return, std::iter::once(&**yes).chain(no.as_deref()))), None)
            }
            Kind::Match(subject, values, exceptions) => {
                let ((returning, matched), (handling, caught)) =
                    (self.arms(values, true), self.arms(exceptions, false));
                let mode = if values.is_empty() { Return } else { matched.join(caught) };
                (self.at(mode, [&**subject]).join(returning).join(handling), None)
            }
            Kind::While(condition, body) => {
                (self.at(read, [&**condition]).join(self.at(Guard, [&**body])), ALWAYS_KNOWN)
            }
            Kind::For { first, last, body, .. } => {
                (self.at(read, [&**first, last]).join(self.at(Guard, [&**body])), ALWAYS_KNOWN)
            }
            Kind::Pack(module, _) => (self.module(module), ALWAYS_KNOWN),
            Kind::Refused { .. } => (Uses::of(UNREADABLE, read, expr.span), None),
        };
        Summary { uses, size: Size { origin, known_from } }
    }

    /// `ref e` is a constructor to OCaml, which also reads `ref @@ e` and `e |> ref` as that.
    fn contents_of_new_reference(&self, function: &'a Expr, arguments: &'a [Expr]) -> Option<&'a Expr> {
        let is = |expr: &Expr, primitive: &str| self.tables.primitive(expr) == Some(primitive);
        match arguments {
            [contents] if is(function, "new") => Some(contents),
            [left, contents] if is(function, "fun_apply") && is(left, "new") => Some(contents),
            [contents, right] if is(function, "pipe") && is(right, "new") => Some(contents),
            _ => None,
        }
    }

    /// The uses in the arms, and the mode at which they use the subject. Only if `inspects` do their patterns read it.
    fn arms(&mut self, arms: &'a [Arm], inspects: bool) -> (Uses, Mode) {
        let (mut all, mut subject) = (Uses::default(), Mode::Guard);
        for Arm { pattern, guard, body } in arms {
            let mut uses = self.summary(body).uses;
            if let Some(guard) = guard {
                uses = uses.join(self.at(Mode::Dereference(Phrase { what: "the guard", span: guard.span }), [guard]));
            }
            let own = if inspects { inspection(pattern) } else { Mode::Guard };
            subject = subject.join(own).join(uses.release(pattern.variables()));
            all = all.join(uses);
        }
        (all, subject)
    }

    fn let_in(&mut self, item: &'a Item, body: &'a Expr) -> Summary {
        let mut size = Size { origin: Phrase { what: "the expression", span: body.span }, known_from: None };
        let uses = self.item(item, |analysis| {
            let summary = analysis.summary(body);
            size = summary.size;
            summary.uses
        });
        if let Item::Let(Definition { bindings, is_recursive: false, .. }) = item
            && let [only] = bindings.as_slice()
            && has_constructor(&only.pattern)
        {
            // OCaml checks such a `let` as a `match`.
            size = Size { origin: Phrase { what: "a match against", span: only.pattern.span }, known_from: None };
        }
        Summary { uses, size }
    }
}

/// To take a part of a module is to read the module.
pub(super) fn part_of_module(name: &Name) -> Uses {
    let read = Mode::Dereference(Phrase { what: "the path", span: name.span });
    name.root.map_or_else(Uses::default, |module| Uses::of(module, read, name.span))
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
    match &pattern.kind {
        PatternKind::Construct(..)
        | PatternKind::List(_)
        | PatternKind::Cons(..)
        | PatternKind::Literal(Literal::Bool(_)) => true,
        PatternKind::Tuple(parts) if parts.is_empty() => true,
        _ => deep(|| pattern.parts().into_iter().any(has_constructor)),
    }
}

fn description(kind: &Kind) -> &'static str {
    match kind {
        Kind::Var(_) => "the variable",
        Kind::Apply(..) | Kind::Format(_) | Kind::And(..) | Kind::Or(..) => "the application",
        Kind::Record(..) => "the record",
        Kind::Array(..) => "the array, whose items may be floats,",
        Kind::Field(..) => "the field access",
        Kind::SetField(..) => "the assignment",
        Kind::If(..) => "the conditional",
        Kind::While(..) | Kind::For { .. } => "the loop",
        _ => "the expression",
    }
}
