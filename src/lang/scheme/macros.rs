//! `syntax-rules`, as in R7RS, section 4.3.2. `scope.rs` says how it is hygienic.
//!
//! A pattern variable under ellipses matches a tree of data, one level deep for each. In a template, it takes its
//! place in that tree from the innermost of the ellipses around it:
//!
//! ```text
//! pattern   (_ (a ...) (b ...))      with   a = [1, 2], b = [x, y]
//! template  ((a b ...) ...)          gives  ((1 x y) (2 x y))
//! ```

use bumpalo::Bump;
use rustc_hash::FxHashMap;

use super::datum::{Alias, Datum, Name, Shape};
use super::scope::{Meaning, Scope};
use crate::base::{Fault, Parsed, Span, clipped, deep};

#[derive(Clone, Copy)]
pub(super) struct Macro<'a> {
    /// The level of the scope at which its names are read.
    level: usize,
    is_built_in: bool,
    ellipsis: Option<Name<'a>>,
    literals: &'a [Datum<'a>],
    rules: &'a [Datum<'a>],
}

enum Matched<'a> {
    One(Datum<'a>),
    Many(Vec<Matched<'a>>),
}

/// Each pattern variable, with how many ellipses it is under.
type Bindings<'a> = FxHashMap<Name<'a>, (usize, Matched<'a>)>;

impl<'a> Macro<'a> {
    /// `parts` follow the keyword `syntax-rules` in `whole`.
    pub fn new(whole: &Datum<'a>, parts: &'a [Datum<'a>], level: usize, is_built_in: bool) -> Parsed<Macro<'a>> {
        let ellipsis = parts.first().and_then(Datum::symbol);
        let malformed = |span| Fault::Syntax.at(span, "expected `(syntax-rules (literal ...) (pattern template) ...)`");
        let (literals, rules) = parts[usize::from(ellipsis.is_some())..].split_first().ok_or(malformed(whole.span))?;
        let is_rule =
            |rule: &&Datum<'a>| matches!(rule.list(), Some([Datum { shape: Shape::List([_, ..], _), .. }, _]));
        rules.iter().find(|rule| !is_rule(rule)).map_or(Ok(()), |rule| Err(malformed(rule.span)))?;
        Ok(Macro { level, is_built_in, ellipsis, literals: literals.list().ok_or(malformed(literals.span))?, rules })
    }

    /// What `form` stands for. Each datum that is made takes one from `fuel`.
    pub fn expand(&self, form: &Datum<'a>, scope: &Scope<'a>, arena: &'a Bump, fuel: &mut usize) -> Parsed<Datum<'a>> {
        let Shape::List([keyword, operands @ ..], end) = form.shape else { return Ok(*form) };
        for rule in self.rules {
            let Some([Datum { shape: Shape::List([_, patterns @ ..], rest), .. }, template]) = rule.list() else {
                continue;
            };
            let mut bindings = Bindings::default();
            if self.match_items((patterns, *rest), (operands, end), form.span, scope, &mut bindings) {
                let (aliases, path) = Default::default();
                let mut builder =
                    Builder { of: self, bindings: &bindings, aliases, path, place: form.span, arena, fuel };
                return builder.build(template, true).map(|built| Datum { span: form.span, ..built });
            }
        }
        Err(Fault::Syntax.at(form.span, format!("no rule of the macro `{}` fits this", clipped(keyword.text(), 40))))
    }

    fn is_literal(&self, name: Name<'a>) -> bool {
        self.literals.iter().any(|literal| literal.symbol() == Some(name))
    }

    fn is_ellipsis(&self, datum: &Datum<'a>) -> bool {
        let is_one =
            |name: Name<'a>| self.ellipsis.map_or(name.text == "...", |own| own == name) && !self.is_literal(name);
        datum.symbol().is_some_and(is_one)
    }

    fn matches(&self, pattern: &Datum<'a>, form: Datum<'a>, scope: &Scope<'a>, bindings: &mut Bindings<'a>) -> bool {
        deep(|| match (pattern.shape, form.shape) {
            (Shape::Symbol(literal), _) if self.is_literal(literal) => {
                form.symbol().is_some_and(|name| match (scope.meaning_at(literal, self.level), scope.meaning(name)) {
                    (Meaning::Free { text, .. }, Meaning::Free { text: other, .. }) => text == other,
                    (meaning, other) => meaning == other,
                })
            }
            (Shape::Symbol(name), _) => {
                bindings.extend((name.text != "_").then_some((name, (0, Matched::One(form)))));
                true
            }
            (Shape::List(patterns, rest), Shape::List(items, end)) => {
                self.match_items((patterns, rest), (items, end), form.span, scope, bindings)
            }
            // An atom is a list of no items that ends in it.
            (Shape::List([repeated, ellipsis], Some(rest)), _) if self.is_ellipsis(ellipsis) => {
                self.match_each(repeated, &[], scope, bindings) && self.matches(rest, form, scope, bindings)
            }
            (Shape::Vector(patterns), Shape::Vector(items)) => {
                self.match_items((patterns, None), (items, None), form.span, scope, bindings)
            }
            (Shape::Integer(one), Shape::Integer(other)) => one == other,
            (Shape::Float(one), Shape::Float(other)) => one == other,
            (Shape::Boolean(one), Shape::Boolean(other)) => one == other,
            (Shape::Character(one), Shape::Character(other)) => one == other,
            (Shape::String(one), Shape::String(other)) | (Shape::Exact(one), Shape::Exact(other)) => one == other,
            _ => false,
        })
    }

    fn match_items(
        &self,
        (patterns, rest): (&[Datum<'a>], Option<&Datum<'a>>),
        (items, end): (&'a [Datum<'a>], Option<&'a Datum<'a>>),
        span: Span,
        scope: &Scope<'a>,
        bindings: &mut Bindings<'a>,
    ) -> bool {
        let repeated = patterns.iter().skip(1).position(|pattern| self.is_ellipsis(pattern));
        let (before, after) = repeated.map_or((patterns, &[][..]), |at| (&patterns[..at], &patterns[at + 2..]));
        let Some(spare) = items.len().checked_sub(before.len() + after.len()) else { return false };
        let middle = &items[before.len()..][..spare];
        let mut fixed = before.iter().zip(items).chain(after.iter().zip(&items[before.len() + spare..]));
        if !fixed.all(|(pattern, &item)| self.matches(pattern, item, scope, bindings)) {
            return false;
        } else if let Some(at) = repeated
            && !self.match_each(&patterns[at], middle, scope, bindings)
        {
            return false;
        }
        let left = if repeated.is_some() { &[] } else { middle };
        match (rest, left, end) {
            (None, ..) => left.is_empty() && end.is_none(),
            (Some(rest), [], Some(&end)) => self.matches(rest, end, scope, bindings),
            (Some(rest), ..) => self.matches(rest, Datum { shape: Shape::List(left, end), span }, scope, bindings),
        }
    }

    fn match_each(
        &self,
        pattern: &Datum<'a>,
        items: &[Datum<'a>],
        scope: &Scope<'a>,
        bindings: &mut Bindings<'a>,
    ) -> bool {
        let mut each = Vec::new();
        for &item in items {
            let mut own = Bindings::default();
            if !self.matches(pattern, item, scope, &mut own) {
                return false;
            }
            each.push(own);
        }
        let variables =
            self.names_in(pattern).into_iter().filter(|&(name, _)| name.text != "_" && !self.is_literal(name));
        for (name, depth) in variables {
            let matched = each.iter_mut().filter_map(|own| Some(own.remove(&name)?.1)).collect();
            bindings.insert(name, (depth + 1, Matched::Many(matched)));
        }
        true
    }

    /// Each name in a pattern or a template, with how many ellipses it is under there.
    fn names_in(&self, datum: &Datum<'a>) -> Vec<(Name<'a>, usize)> {
        let (mut pending, mut found) = (vec![(datum, 0)], Vec::new());
        while let Some((datum, depth)) = pending.pop() {
            let (items, end) = match datum.shape {
                Shape::List(items, end) => (items, end),
                Shape::Vector(items) => (items, None),
                _ => (&[][..], None),
            };
            found.extend(datum.symbol().filter(|_| !self.is_ellipsis(datum)).map(|name| (name, depth)));
            pending.extend(end.map(|end| (end, depth)));
            pending.extend(
                items.iter().enumerate().map(|(index, item)| (item, depth + self.ellipses(&items[index + 1..]))),
            );
        }
        found
    }

    /// How many ellipses `items` start with.
    fn ellipses(&self, items: &[Datum<'a>]) -> usize {
        items.iter().take_while(|item| self.is_ellipsis(item)).count()
    }
}

struct Builder<'a, 'b> {
    of: &'b Macro<'a>,
    bindings: &'b Bindings<'a>,
    aliases: FxHashMap<Name<'a>, Name<'a>>,
    /// The round that each of the ellipses around the present template is in.
    path: Vec<usize>,
    /// The use of the macro.
    place: Span,
    arena: &'a Bump,
    fuel: &'b mut usize,
}

impl<'a, 'b> Builder<'a, 'b> {
    /// The part of a match that the innermost `count` ellipses lead to.
    fn select(&self, matched: &'b Matched<'a>, count: usize) -> Option<&'b Matched<'a>> {
        self.path[self.path.len().checked_sub(count)?..].iter().try_fold(matched, |matched, &round| match matched {
            Matched::Many(parts) => parts.get(round),
            Matched::One(_) => None,
        })
    }

    /// Inside `(... template)`, an ellipsis is an ordinary name, and `has_ellipses` is false.
    fn build(&mut self, template: &Datum<'a>, has_ellipses: bool) -> Parsed<Datum<'a>> {
        let span = if self.of.is_built_in { self.place } else { template.span };
        self.spend(1)?;
        let shape = match template.shape {
            Shape::Symbol(name) => {
                match self.bindings.get(&name).map(|(depth, matched)| self.select(matched, *depth)) {
                    Some(Some(&Matched::One(datum))) => return Ok(datum),
                    Some(_) => {
                        return Err(Fault::Syntax.at(span, format!("`{}` needs another `...` after it", name.text)));
                    }
                    None => Shape::Symbol(*self.aliases.entry(name).or_insert_with(|| {
                        let alias = Alias { original: name, level: self.of.level, is_built_in: self.of.is_built_in };
                        Name { text: name.text, alias: Some(self.arena.alloc(alias)) }
                    })),
                }
            }
            Shape::List([first, inner], None) if has_ellipses && self.of.is_ellipsis(first) => {
                return self.build(inner, false);
            }
            Shape::List(items, end) => {
                let items = deep(|| self.build_items(items, has_ellipses))?;
                let end = end.map(|end| self.build(end, has_ellipses)).transpose()?;
                self.spend(end.and_then(|end| end.list()).map_or(0, <[Datum<'_>]>::len))?;
                return Ok(Datum::joined(items, end, span, self.arena));
            }
            Shape::Vector(items) => {
                Shape::Vector(self.arena.alloc_slice_copy(&deep(|| self.build_items(items, has_ellipses))?))
            }
            atom => atom,
        };
        Ok(Datum { shape, span })
    }

    fn spend(&mut self, amount: usize) -> Parsed<()> {
        let endless = || Fault::Syntax.at(self.place, "the expansion of this macro is too large, or never ends");
        self.fuel.checked_sub(amount).map(|left| *self.fuel = left).ok_or_else(endless)
    }

    fn build_items(&mut self, mut items: &[Datum<'a>], has_ellipses: bool) -> Parsed<Vec<Datum<'a>>> {
        let mut built = Vec::new();
        while let [item, rest @ ..] = items {
            let ellipses = if has_ellipses { self.of.ellipses(rest) } else { 0 };
            self.repeat(item, ellipses, has_ellipses, &mut built)?;
            items = &rest[ellipses..];
        }
        Ok(built)
    }

    fn repeat(
        &mut self,
        template: &Datum<'a>,
        ellipses: usize,
        has_ellipses: bool,
        built: &mut Vec<Datum<'a>>,
    ) -> Parsed<()> {
        let Some(inner) = ellipses.checked_sub(1) else {
            return self.build(template, has_ellipses).map(|datum| built.push(datum));
        };
        let length = |(name, below): (Name<'a>, usize)| {
            let (depth, matched) = self.bindings.get(&name)?;
            let Matched::Many(parts) = self.select(matched, depth.checked_sub(below + inner + 1)?)? else {
                return None;
            };
            Some(parts.len())
        };
        let lengths: Vec<usize> = self.of.names_in(template).into_iter().filter_map(length).collect();
        let rounds = match lengths[..] {
            [] => Err("no pattern variable here can be repeated by the `...` that follows"),
            [first, ..] if lengths.iter().all(|&length| length == first) => Ok(first),
            _ => Err("the pattern variables that are repeated together have different lengths"),
        };
        for round in 0..rounds.map_err(|fault| Fault::Syntax.at(self.place, fault))? {
            self.path.push(round);
            self.repeat(template, inner, has_ellipses, built)?;
            self.path.pop();
        }
        Ok(())
    }
}
