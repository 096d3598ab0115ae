//! Matching code against a higher-order pattern: Figure 5.

use super::ast::{Form, Term};
use super::substitute::abstracted;
use crate::base::deep;

/// The value of each pattern variable, if the code matches. `is_typed` checks a closed term.
pub(super) fn matches(code: &Term, pattern: &Term, mut is_typed: impl FnMut(&Term) -> bool) -> Option<Vec<Term>> {
    let mut matcher = Matcher::default();
    let fits = matcher.fits(code, pattern) && matcher.conditions.iter().chain(&matcher.values).all(&mut is_typed);
    fits.then_some(matcher.values)
}

#[derive(Default)]
struct Matcher {
    /// The `fn`s of the pattern that have been entered.
    binders: Vec<Term>,
    /// Each is well typed just if its piece of code has the type and support that the pattern asks for.
    values: Vec<Term>,
    /// Each is well typed just if two annotations agree.
    conditions: Vec<Term>,
}

impl Matcher {
    fn fits(&mut self, code: &Term, pattern: &Term) -> bool {
        if pattern.form == Form::Wildcard {
            return self.function(code, pattern).map(|value| self.values.push(value)).is_some();
        }
        let code = code.unascribed();
        deep(|| match pattern.form {
            form if form != code.form => false,
            Form::Name => code.parts[0].form == pattern.parts[0].form,
            Form::Lambda => {
                if code.parts[0] != pattern.parts[0] {
                    let ty = Term::new(Form::Arrow, [pattern.parts[0].clone(), Term::leaf(Form::UnitType)]);
                    self.conditions.push(Term::new(Form::Ascribe, [code.with_part(1, Term::leaf(Form::Unit)), ty]));
                }
                self.binders.push(pattern.clone());
                let fits = self.fits(&code.parts[1], &pattern.parts[1]);
                self.binders.pop();
                fits
            }
            _ => code.parts.iter().zip(&pattern.parts).all(|(code, pattern)| self.fits(code, pattern)),
        })
    }

    /// `Fn p => fn (y1 : box{p} A1) ... => let box x1 = y1 ... in (box e : box{p, D} A) end`
    fn function(&self, code: &Term, wildcard: &Term) -> Option<Term> {
        let (ty, support, arguments) = (&wildcard.parts[0], &wildcard.parts[1], &wildcard.parts[2..]);
        let count = arguments.len() as u32;
        let bound = |index: u32| Term::leaf(Form::Bound(index));
        let box_type =
            |members: Vec<Term>, ty: &Term| Term::new(Form::BoxType, [Term::new(Form::Support, members), ty.clone()]);
        let binder = |argument: &Term| &self.binders[self.binders.len() - argument.free as usize];
        let boxed = Term::new(Form::Box, [abstracted(code, arguments)?]);
        let mut body = Term::new(Form::Ascribe, [boxed, box_type(vec![bound(2 * count), support.clone()], ty)]);
        for argument in arguments.iter().rev() {
            body = Term::spelt(Form::LetBox, binder(argument).spelling(), [bound(count - 1), body]);
        }
        for (position, argument) in arguments.iter().enumerate().rev() {
            let ty = box_type(vec![bound(position as u32)], &binder(argument).parts[0]);
            body = Term::spelt(Form::Lambda, "y", [ty, body]);
        }
        Some(Term::spelt(Form::Abstract, "q", [body]))
    }
}
