//! From terms to text that the parser reads back.

use std::collections::BTreeMap;
use std::fmt;

use rustc_hash::FxHashMap;

use super::ast::{Form, INFIX, PREFIX, Term};
use crate::base::deep;

/// The most nodes shown of a result or a type.
pub(super) const SHOWN_PARTS: usize = 10_000;

/// Levels above those of the operators. Level 0 is for what reaches as far right as it can.
const APPLICATION: u8 = 6;
const ATOM: u8 = 7;

#[derive(Default)]
struct Printer {
    text: String,
    budget: usize,
    is_annotated: bool,
    in_pattern: bool,
    binders: Vec<String>,
    /// Where in `binders` each spelling is; `None` for a chosen name.
    taken: FxHashMap<String, Vec<Option<usize>>>,
    chosen: BTreeMap<u32, (String, Term)>,
    wildcards: Vec<String>,
    suffix: usize,
}

impl fmt::Debug for Term {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&program(self))
    }
}

/// The term with its annotations, after a declaration of each free name.
pub(super) fn program(term: &Term) -> String {
    let mut printer = Printer { is_annotated: true, ..Printer::default() };
    let body = printer.twice(usize::MAX, |printer| printer.term(term, 0));
    // The type of a name mentions only older names.
    let (mut declarations, mut below) = (Vec::new(), u32::MAX);
    while let Some((number, (spelling, name))) =
        printer.chosen.range(..below).next_back().map(|(n, it)| (*n, it.clone()))
    {
        printer.term(&name.parts[0], 0);
        declarations.push(format!("name {spelling} : {};\n", std::mem::take(&mut printer.text)));
        below = number;
    }
    declarations.into_iter().rev().chain([body]).collect()
}

/// `text` with its lines broken at spaces, which layout allows anywhere.
pub(super) fn filled(text: &str, width: usize) -> String {
    let mut lines: Vec<String> = Vec::new();
    for line in text.lines() {
        for (index, word) in line.split(' ').enumerate() {
            match lines.last_mut().filter(|_| index > 0) {
                Some(last) if last.len() + word.len() < width => last.extend([" ", word]),
                Some(_) => lines.push(format!("  {word}")),
                None => lines.push(word.to_owned()),
            }
        }
    }
    lines.join("\n")
}

pub(super) fn ty(ty: &Term) -> String {
    Printer::default().twice(SHOWN_PARTS, |printer| printer.term(ty, 0))
}

/// A result. Code is shown, and compiled functions are not.
pub(super) fn value(value: &Term) -> String {
    Printer::default().twice(SHOWN_PARTS, |printer| printer.value(value))
}

/// The names that are shown, the term, and the context.
pub(super) fn configuration(term: &Term, context: &Term, size: usize) -> (Vec<String>, String, String) {
    let (mut printer, mut shown) = (Printer::default(), String::new());
    let context = printer.twice(size, |printer| {
        printer.term(term, 0);
        (shown, printer.budget) = (std::mem::take(&mut printer.text), size);
        printer.context(context);
    });
    (printer.chosen.into_values().map(|(spelling, _)| spelling).collect(), shown, context)
}

fn infix(form: Form) -> Option<(&'static str, u8)> {
    INFIX.iter().find(|(.., operator)| form == Form::Binary(*operator)).map(|&(symbol, level, _)| (symbol, level))
}

fn level(term: &Term) -> u8 {
    match term.form {
        Form::Lambda | Form::Fix | Form::Nu | Form::Abstract | Form::If | Form::Case(_) => 0,
        Form::Let | Form::LetBox | Form::Arrow | Form::NuArrow | Form::Forall => 0,
        Form::Product => 1,
        Form::Int(..0) => 4,
        Form::Apply | Form::Instantiate | Form::BoxType => APPLICATION,
        Form::Box | Form::Choose | Form::First | Form::Second | Form::Not => APPLICATION,
        Form::Closure if term.parts.len() > 1 => APPLICATION,
        form => infix(form).map_or(ATOM, |(_, level)| level),
    }
}

impl Printer {
    /// The first pass finds the chosen names, so that in the second no binder is spelt like one.
    fn twice(&mut self, budget: usize, mut print: impl FnMut(&mut Printer)) -> String {
        for _ in 0..2 {
            (self.text, self.budget, self.suffix) = (String::new(), budget, 0);
            print(self);
        }
        std::mem::take(&mut self.text)
    }

    /// A spelling that hides no chosen name, and none of the innermost `visible` binders.
    fn unused(&mut self, wanted: &str, visible: usize) -> String {
        let wanted = if wanted == "_" { "v" } else { wanted };
        let mut spelling = wanted.to_owned();
        let hides = |place: &Option<usize>| place.is_none_or(|place| self.binders.len() - place <= visible);
        while self.taken.get(&spelling).and_then(|places| places.last()).is_some_and(hides) {
            self.suffix += 1;
            spelling = format!("{wanted}{}", self.suffix);
        }
        spelling
    }

    fn under(&mut self, spellings: &[String], print: impl FnOnce(&mut Printer)) {
        for spelling in spellings {
            self.taken.entry(spelling.clone()).or_default().push(Some(self.binders.len()));
            self.binders.push(spelling.clone());
        }
        print(self);
        for spelling in spellings {
            self.binders.pop();
            let places = self.taken.entry(spelling.clone()).or_default();
            places.iter().rposition(Option::is_some).map(|last| places.remove(last));
        }
    }

    /// Writes `layout`, in which `$` is the bound variable and `@PL` is part P at level L.
    fn write(&mut self, term: &Term, layout: &str) {
        let bound = layout.contains('$').then(|| self.unused(term.spelling(), term.free as usize));
        let mut characters = layout.chars();
        while let Some(character) = characters.next() {
            match character {
                '$' => self.text.extend(bound.as_deref()),
                '@' => {
                    let mut digit = || characters.next().and_then(|digit| digit.to_digit(10)).unwrap_or(0);
                    let (part, level) = (digit() as usize, digit() as u8);
                    let bound = if term.form.binds(part) > 0 { bound.as_slice() } else { &[] };
                    self.under(bound, |printer| printer.term(&term.parts[part], level));
                }
                other => self.text.push(other),
            }
        }
    }

    fn spend(&mut self) -> bool {
        let has_budget = self.budget > 0;
        if has_budget {
            self.budget -= 1
        } else {
            self.text.push_str("...")
        }
        has_budget
    }

    fn value(&mut self, value: &Term) {
        match value.form {
            Form::Pair if self.spend() => {
                for (before, part) in ["(", ", "].into_iter().zip(&value.parts) {
                    self.text.push_str(before);
                    deep(|| self.value(part));
                }
                self.text.push(')');
            }
            Form::Pair => {}
            Form::Lambda | Form::Fix | Form::Nu | Form::Abstract => self.text.push_str("<function>"),
            _ => self.term(value, 0),
        }
    }

    /// The innermost frames, plugged into each other.
    fn context(&mut self, mut context: &Term) {
        let (mut plugged, mut size) = (Term::leaf(Form::Gap), 0);
        while let Form::Frame(gap) = context.form
            && size < self.budget
        {
            size += context.parts[0].size as usize;
            (plugged, context) = (context.parts[0].with_part(gap, plugged), &context.parts[1]);
        }
        self.budget = self.budget.saturating_mul(2);
        self.text.push_str(if context.form == Form::Gap { "" } else { "... " });
        self.term(&plugged, 0);
    }

    fn term(&mut self, term: &Term, lowest: u8) {
        let term = if self.is_annotated { term } else { term.unascribed() };
        if term.form == Form::Gap {
            self.text.push_str("[.]");
        } else if self.spend() {
            let is_bracketed = level(term) < lowest;
            self.text.extend(is_bracketed.then_some('('));
            deep(|| self.bare(term));
            self.text.extend(is_bracketed.then_some(')'));
        }
    }

    fn bare(&mut self, term: &Term) {
        let layout = match term.form {
            Form::Bound(index) => return self.text.push_str(&self.binders[self.binders.len() - 1 - index as usize]),
            Form::Chosen(number) => return self.name(number, term),
            Form::Word => return self.text.push_str(term.spelling()),
            Form::Closure => return self.closure(term),
            Form::Case(_) => return self.case(term),
            Form::Wildcard => return self.wildcard(term),
            Form::Support => return self.members(&term.parts),
            Form::Int(number) => &number.to_string(),
            Form::Bool(truth) => &truth.to_string(),
            Form::Name => "@00",
            Form::Unit => "()",
            Form::Pair => "(@00, @10)",
            Form::If => "if @00 then @10 else @20",
            Form::Lambda if (self.is_annotated || self.in_pattern) && term.parts[0].form != Form::Omitted => {
                "fn ($ : @00) => @10"
            }
            Form::Lambda => "fn $ => @10",
            Form::Fix => "fix $ => @00",
            Form::Apply => "@06 @17",
            Form::Let => "let val $ = @00 in @10 end",
            Form::LetBox => "let box $ = @00 in @10 end",
            Form::Nu => "nu $ : @00. @10",
            Form::Abstract => "Fn $ => @00",
            Form::Instantiate => "@06 [@10]",
            Form::Ascribe => "(@00 : @10)",
            Form::IntType => "int",
            Form::BoolType => "bool",
            Form::UnitType => "unit",
            Form::Product => "@02 * @12",
            Form::Arrow => "@01 -> @10",
            Form::NuArrow => "@01 -/-> @10",
            Form::BoxType if term.parts[0].parts.is_empty() => "box @17",
            Form::BoxType => "box{@00} @17",
            Form::Forall => "forall $. @00",
            form => &match (infix(form), PREFIX.iter().find(|(_, known)| *known == form)) {
                (Some((symbol, level)), _) => format!("@0{level} {symbol} @1{}", level + 1),
                (_, Some((word, _))) => format!("{word} @07"),
                _ => "_".to_owned(),
            },
        };
        self.write(term, layout);
    }

    fn name(&mut self, number: u32, name: &Term) {
        if !self.chosen.contains_key(&number) {
            let spelling = self.unused(name.spelling(), 0);
            self.taken.entry(spelling.clone()).or_default().push(None);
            self.chosen.insert(number, (spelling, name.clone()));
        }
        self.text.push_str(&self.chosen[&number].0);
    }

    fn members(&mut self, members: &[Term]) {
        for (index, member) in members.iter().enumerate() {
            self.text.push_str(if index > 0 { ", " } else { "" });
            self.bare(member);
        }
    }

    fn closure(&mut self, closure: &Term) {
        for (index, entry) in closure.parts[1..].chunks(2).enumerate() {
            self.text.push_str(if index > 0 { ", " } else { "<" });
            self.bare(&entry[0]);
            self.text.push_str(" -> ");
            // A comparison is bracketed, since `>` would end the substitution.
            self.term(&entry[1], 4);
        }
        self.text.push_str(if closure.parts.len() > 1 { "> " } else { "" });
        self.bare(&closure.parts[0]);
    }

    fn case(&mut self, case: &Term) {
        self.write(case, "case @00 of ");
        self.in_pattern = true;
        self.write(case, "@10 => ");
        self.in_pattern = false;
        let variables = std::mem::take(&mut self.wildcards);
        self.under(&variables, |printer| printer.term(&case.parts[2], 0));
        self.write(case, " else @30");
    }

    fn wildcard(&mut self, wildcard: &Term) {
        let mut spelling = self.unused(wildcard.spelling(), usize::MAX);
        while self.wildcards.contains(&spelling) {
            spelling = self.unused(&(spelling + "'"), usize::MAX);
        }
        self.text.extend(["(", &spelling]);
        self.wildcards.push(spelling);
        for argument in &wildcard.parts[2..] {
            self.text.push(' ');
            self.bare(argument);
        }
        self.write(wildcard, " : @07[@10])");
    }
}
