//! A step as the author of a translated program would describe it.

use crate::base::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Enter,
    Return,
    Read,
    Call,
    Result,
    Bind,
    Assign,
    Other,
}

impl Role {
    /// Each with its name, and what it stands for.
    pub const ALL: [(Role, &str, &str); 8] = [
        (Role::Enter, "enter", "a recursive definition starts"),
        (Role::Return, "return", "the right-hand side of a recursive definition gives its value"),
        (Role::Read, "read", "a variable that is recursive or assigned is read"),
        (Role::Call, "call", "a function is called"),
        (Role::Result, "result", "a call gives its value to the expression around it"),
        (Role::Bind, "bind", "a variable gets its value"),
        (Role::Assign, "assign", "a variable or a field is assigned"),
        (Role::Other, "other", "anything else that happens"),
    ];

    pub fn name(self) -> &'static str {
        Role::ALL[self as usize].1
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SourceEvent {
    pub role: Role,
    /// The rule of the language's paper that it is, if any.
    pub paper_rule: Option<&'static str>,
    pub place: Option<Span>,
    /// What the program does: `reads n: 1`.
    pub text: String,
    /// The variable that it is about, if any, and the values that the text shows.
    pub subject: String,
    pub values: String,
    /// The rules of the core that it takes, each once.
    pub core_rules: Vec<String>,
    /// The number of the last recursion variable that those resolve.
    pub resolves: Option<usize>,
}

impl SourceEvent {
    pub fn new(role: Role, place: Option<Span>, text: String) -> SourceEvent {
        let (subject, values, core_rules) = Default::default();
        SourceEvent { role, paper_rule: None, place, text, subject, values, core_rules, resolves: None }
    }

    /// Its text, after the paper's rule if it has one.
    pub fn sentence(&self) -> String {
        self.paper_rule.map_or_else(|| self.text.clone(), |rule| format!("({rule}) {}", self.text))
    }
}
