//! What the type checker makes of a program: untyped terms in which a class's dictionary is an ordinary argument.
//!
//! ```text
//! twice m = m >> m       becomes       twice = \d m -> select(>>) d m m
//! ```
//!
//! Which dictionary a use needs is known only once inference has gone further, so a use gets a *slot* that is filled
//! later.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::base::deep;
use crate::term::{Arena, Term};

/// A variable, by its position in [`Program::locals`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Local(pub usize);

#[derive(Clone, Debug)]
pub(super) struct Ir(Arc<Owned>);

#[derive(Debug)]
struct Owned(Form);

#[derive(Debug)]
pub(super) enum Form {
    Local(Local),
    /// By its position in [`Program::globals`].
    Global(usize),
    /// A closed core term: a literal, a constructor or a primitive.
    Constant(Term),
    /// The constructor of a newtype, which has no trace at run time.
    Identity,
    /// The function that gives one field of a dictionary with this constructor.
    Select(Term, usize),
    Slot(usize),
    App(Ir, Vec<Ir>),
    Lambda(Local, Ir),
    /// The second is the value if the first fails.
    Match(Guarded, Ir),
    /// A place in the user's file, by its number.
    Marked(u32, Ir),
}

/// A result that may fail to match, so that the next alternative is tried. Clauses and guards are both this.
#[derive(Debug)]
pub(super) enum Guarded {
    Result(Ir),
    When(Vec<Condition>, Box<Guarded>),
    Alternatives(Vec<Guarded>),
}

#[derive(Debug)]
pub(super) enum Condition {
    Match(Ir, Pattern),
    Recursive(Vec<(Local, Ir)>),
}

#[derive(Clone, Debug)]
pub(super) enum Pattern {
    Wild,
    Bind(Local),
    /// A constructor, or a character. `family` is how many the type has, if that is few.
    Constructor {
        term: Term,
        family: Option<usize>,
        fields: Arc<[Pattern]>,
    },
    /// The value is `equal` to `literal`.
    Number {
        literal: Ir,
        equal: Ir,
    },
    As(Local, Arc<Pattern>),
    /// With the value of its variables if it does not match.
    Lazy(Arc<Pattern>, Ir),
    Bang(Arc<Pattern>),
}

#[derive(Clone, Debug)]
pub(super) struct Global {
    pub term: Term,
    pub body: Option<Ir>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Program {
    pub globals: Vec<Global>,
    /// The spelling of each.
    pub locals: Vec<String>,
    pub slots: Vec<Option<Ir>>,
    /// For the global of an instance's dictionary and a position in it, the global of that method.
    pub methods: FxHashMap<(usize, usize), usize>,
    /// Only for the source view: the mark of the last statement of each block, by that of the statement before it.
    pub last_statements: Option<FxHashMap<u32, u32>>,
}

impl Drop for Owned {
    fn drop(&mut self) {
        deep(|| drop(std::mem::replace(&mut self.0, Form::Identity)));
    }
}

impl From<Form> for Ir {
    fn from(form: Form) -> Ir {
        Ir(Arc::new(Owned(form)))
    }
}

impl From<Local> for Ir {
    fn from(local: Local) -> Ir {
        Form::Local(local).into()
    }
}

impl From<Term> for Ir {
    fn from(term: Term) -> Ir {
        Form::Constant(term).into()
    }
}

impl Ir {
    pub fn form(&self) -> &Form {
        &self.0.0
    }

    pub fn applied(self, arguments: impl IntoIterator<Item = Ir>) -> Ir {
        let arguments = Vec::from_iter(arguments);
        if arguments.is_empty() { self } else { Form::App(self, arguments).into() }
    }

    pub fn applied_to_locals(self, locals: &[Local]) -> Ir {
        self.applied(locals.iter().map(|&local| local.into()))
    }

    pub fn under(self, parameters: &[Local]) -> Ir {
        parameters.iter().rfold(self, |body, &parameter| Form::Lambda(parameter, body).into())
    }

    /// This if `conditions` hold, and otherwise `failure`.
    pub fn when(self, conditions: Vec<Condition>, failure: Ir) -> Ir {
        Form::Match(Guarded::When(conditions, Guarded::Result(self).into()), failure).into()
    }

    /// This, after conditions that cannot fail.
    pub fn after(self, conditions: Vec<Condition>) -> Ir {
        self.when(conditions, Term::UNIT.into())
    }
}

impl Pattern {
    pub fn truth() -> Pattern {
        Pattern::Constructor { term: Term::TRUE, family: Some(2), fields: [].into() }
    }

    /// It and the patterns inside it, from the left. With `forced`, not those under a `~`.
    pub fn parts(&self, forced: bool) -> Vec<&Pattern> {
        let (mut pending, mut parts) = (vec![self], Vec::new());
        while let Some(part) = pending.pop() {
            parts.push(part);
            match part {
                Pattern::Constructor { fields, .. } => pending.extend(fields.iter().rev()),
                Pattern::Lazy(..) if forced => {}
                Pattern::As(_, inner) | Pattern::Bang(inner) | Pattern::Lazy(inner, _) => pending.push(inner),
                _ => {}
            }
        }
        parts
    }

    /// How many of its parts could find another value than they want.
    pub fn tests(&self) -> usize {
        let is_test = |part: &&Pattern| {
            matches!(part, Pattern::Number { .. } | Pattern::Constructor { family: None | Some(2..), .. })
        };
        self.parts(true).into_iter().filter(is_test).count()
    }

    pub fn variables(&self) -> Vec<Local> {
        let variable =
            |part: &Pattern| if let Pattern::Bind(local) | Pattern::As(local, _) = *part { Some(local) } else { None };
        self.parts(false).into_iter().filter_map(variable).collect()
    }
}

impl Program {
    pub fn local(&mut self, spelling: &str) -> Local {
        self.locals.push(spelling.to_owned());
        Local(self.locals.len() - 1)
    }

    pub fn global(&mut self, arena: &mut Arena, name: &str) -> usize {
        self.globals.push(Global { term: arena.define(name), body: None });
        self.globals.len() - 1
    }

    pub fn slot(&mut self) -> usize {
        self.slots.push(None);
        self.slots.len() - 1
    }
}
