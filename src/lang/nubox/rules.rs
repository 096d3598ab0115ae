//! The small-step rules: Figure 3, and those of sections 4 and 5.2.

use super::ast::{Form, NodeCount, Term};
use super::check::Checker;
use super::matching::matches;
use super::substitute::fill;
use crate::base::Meter;
use crate::explore::Kind;
use crate::term::Operator;

/// The rules of the calculus, each with what it says.
pub(super) const RULES: [(&str, &str); 10] = [
    ("beta", "(fn x => e) v  -->  e with v for x; a recursive function is unrolled first"),
    ("let", "let val x = v in e end  -->  e with v for x"),
    ("let-box", "let box u = box e1 in e2 end  -->  e2 with e1 for u, and the substitutions on u carried out"),
    ("choose", "choose (nu X : A. e)  -->  e with a fresh name for X"),
    ("instantiate", "(Fn p => e) [C]  -->  e with C for p"),
    ("case-match", "case box e of box P => e1 else e2  -->  e1 with the pieces of e, if e matches P"),
    ("case-else", "case box e of box P => e1 else e2  -->  e2, if e does not match P"),
    ("if", "if true then e1 else e2  -->  e1, and with false e2"),
    ("project", "fst (v1, v2)  -->  v1, and with snd v2"),
    ("operator", "an operator on values gives its result"),
];

/// The steps that end a run.
pub(super) const ENDINGS: [(&str, &str); 3] = [
    ("done", "a value in the empty context ends the run"),
    ("trap", "division by zero or overflow ends the run"),
    ("wrong", "a term that is stuck ends the run"),
];

/// A term, split into what the next step is about and the context around that.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Config {
    pub focus: Term,
    pub context: Term,
}

/// How a run ends, and why.
pub(super) type Halt = (Kind, &'static str);

/// How many of its first parts are evaluated before a term is a redex.
fn strict_parts(form: Form) -> usize {
    match form {
        Form::Binary(Operator::And | Operator::Or) => 1,
        Form::Pair | Form::Apply | Form::Binary(_) => 2,
        Form::First | Form::Second | Form::Not | Form::If | Form::Let | Form::LetBox => 1,
        Form::Choose | Form::Instantiate | Form::Case(_) => 1,
        _ => 0,
    }
}

impl Config {
    pub fn start(term: Term) -> Config {
        Config::refocused(term, Term::leaf(Form::Gap))
    }

    /// The congruence rules. The search goes on from the last redex, so a deep context costs nothing.
    fn refocused(mut focus: Term, mut context: Term) -> Config {
        loop {
            if focus.form == Form::Ascribe {
                focus = focus.parts[0].clone();
            } else if focus.is_value {
                let Form::Frame(gap) = context.form else { return Config { focus, context } };
                (focus, context) = (context.parts[0].with_part(gap, focus), context.parts[1].clone());
            } else if let Some(gap) = focus.parts[..strict_parts(focus.form)].iter().position(|part| !part.is_value) {
                context = Term::new(Form::Frame(gap), [focus.with_part(gap, Term::leaf(Form::Gap)), context]);
                focus = focus.parts[gap].clone();
            } else {
                return Config { focus, context };
            }
        }
    }

    /// The rule that applies, and where it leads. That means nothing if the meter has stopped meanwhile.
    pub fn step(&self, meter: &mut Meter, start: NodeCount) -> Result<(&'static str, Config), Halt> {
        let (rule, reduct) = self.contract(meter, start)?;
        Ok((rule, Config::refocused(reduct, self.context.clone())))
    }

    fn contract(&self, meter: &mut Meter, start: NodeCount) -> Result<(&'static str, Term), Halt> {
        let (redex, parts) = (&self.focus, self.focus.parts.as_slice());
        if redex.is_value {
            return Err((Kind::Done, "it is a value"));
        }
        let head = match (redex.form, parts[0].form) {
            (Form::Apply | Form::Instantiate, Form::Fix) => &fill(&parts[0].parts[0], &parts[..1]),
            _ => &parts[0],
        };
        Ok(match (redex.form, head.form) {
            (Form::Apply, Form::Lambda) => ("beta", fill(&head.parts[1], &parts[1..])),
            (Form::Let, _) => ("let", fill(&parts[1], &parts[..1])),
            (Form::LetBox, Form::Box) => ("let-box", fill(&parts[1], &head.parts)),
            (Form::Instantiate, Form::Abstract) => ("instantiate", fill(&head.parts[0], &parts[1..])),
            (Form::Choose, Form::Nu) => {
                let number = redex.mentions.with(self.context.mentions).unused();
                let name = Term::spelt(Form::Chosen(number), head.spelling(), &head.parts[..1]);
                ("choose", fill(&head.parts[1], &[name]))
            }
            (Form::Case(_), Form::Box) => {
                let is_typed = |term: &Term| {
                    let bytes = start.bytes_since();
                    (term.size < 256 || meter.poll(bytes)) && Checker::metered(meter, bytes).accepts(term)
                };
                match matches(&head.parts[0], &parts[1].parts[0], is_typed) {
                    Some(values) => ("case-match", fill(&parts[2], &values)),
                    None => ("case-else", parts[3].clone()),
                }
            }
            (Form::If, Form::Bool(truth)) => ("if", parts[if truth { 1 } else { 2 }].clone()),
            (Form::First, Form::Pair) => ("project", head.parts[0].clone()),
            (Form::Second, Form::Pair) => ("project", head.parts[1].clone()),
            (Form::Not, Form::Bool(truth)) => ("operator", Term::leaf(Form::Bool(!truth))),
            (Form::Binary(operator @ (Operator::And | Operator::Or)), Form::Bool(truth)) => {
                ("operator", parts[usize::from(truth == (operator == Operator::And))].clone())
            }
            (Form::Binary(operator), left) => ("operator", Term::leaf(operate(operator, left, parts[1].form)?)),
            (Form::Name, _) => return Err((Kind::Wrong, "a name has no value")),
            _ => return Err(WRONG_TYPE),
        })
    }
}

const WRONG_TYPE: Halt = (Kind::Wrong, "a value has the wrong type");

fn operate(operator: Operator, left: Form, right: Form) -> Result<Form, Halt> {
    let (left, right) = match (operator, left, right) {
        (_, Form::Int(left), Form::Int(right)) => (left, right),
        (Operator::Equal | Operator::Unequal, Form::Bool(left), Form::Bool(right)) => (left.into(), right.into()),
        _ => return Err(WRONG_TYPE),
    };
    let number = |result: Option<i64>| result.map(Form::Int).ok_or((Kind::Trap, "the result overflows"));
    match operator {
        Operator::Add => number(left.checked_add(right)),
        Operator::Subtract => number(left.checked_sub(right)),
        Operator::Multiply => number(left.checked_mul(right)),
        Operator::Divide | Operator::Remainder if right == 0 => Err((Kind::Trap, "it divides by zero")),
        Operator::Divide => number(left.checked_div(right)),
        Operator::Remainder => Ok(Form::Int(left.wrapping_rem(right))),
        _ if operator.is_comparison() => Ok(Form::Bool(operator.admits(left.cmp(&right)))),
        _ => Err(WRONG_TYPE),
    }
}
