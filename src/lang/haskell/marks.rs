//! The marked places of the user's file, and the sentence that explains a failure by them.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::base::{Source, Span, clipped};
use crate::explore::{Incident, Kind};

/// A mention of a variable, a statement, a condition, or what a `case` looks at.
#[derive(Clone, Debug)]
pub(super) struct Mark {
    pub span: Span,
    pub variable: Option<Mention>,
}

#[derive(Clone, Debug)]
pub(super) struct Mention {
    /// The smallest application around it.
    pub parent: Span,
    /// It is a forward reference in an `mdo` or a `rec`.
    pub is_forward: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Marks(pub(super) FxHashMap<u32, Mark>);

impl Marks {
    pub fn explain(&self, incident: &Incident, source: &Source) -> Option<String> {
        let quote = |span: Span| clipped(&source.text[span.start..span.end].split_whitespace().take(40).join(" "), 60);
        let place = |span: Option<Span>| match span.map(|span| source.position(span.start)) {
            Some((line, column)) => format!("{}:{line}:{column}", source.name),
            None => source.name.clone(),
        };
        let marks = incident.places.iter().filter_map(|place| self.0.get(place)).collect_vec();
        let variables = || marks.iter().filter_map(|mark| Some((mark.span, mark.variable.as_ref()?)));
        let variable = variables().find(|(_, mention)| mention.is_forward).or(variables().next());
        let demand = marks.iter().find(|mark| mark.variable.is_none()).map(|mark| mark.span);
        let demand =
            demand.or(variables().next_back().map(|(_, mention)| mention.parent)).filter(|span| span.start < span.end);
        let forced =
            demand.map(|span| format!("; `{}`, on line {}, forced it", quote(span), source.position(span.start).0));
        let name = variable.map(|(span, _)| format!("`{}`", quote(span)));
        let sentence = match &incident.kind {
            Kind::Err => format!("{} is read before its `mfix` has returned", name.unwrap_or("a result".to_owned())),
            Kind::Diverge => format!("{} needs its own value, which is a black hole", name?),
            Kind::Trap => {
                return Some(format!(
                    "{}: a number overflows the 64 bits that mfix has for Int and Integer",
                    place(demand)
                ));
            }
            _ => {
                let message = clipped(incident.message.as_deref().unwrap_or_default().trim_end(), 400)
                    .replace(char::is_control, " ");
                return Some(format!("{}: nothing catches the exception: {message}", place(demand)));
            }
        };
        Some(format!("{}: {sentence}{}", place(variable.map(|(span, _)| span).or(demand)), forced.unwrap_or_default()))
    }
}
