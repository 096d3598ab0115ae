//! `mdo` and `rec`, translated to `do` and `mfix` as GHC does (Erkök and Launchbury, *A recursive do for Haskell*).
//!
//! A `rec` is one knot. An `mdo` is cut into the smallest *segments* that no forward reference crosses:
//!
//! ```text
//! mdo a <- p          do a <- p
//!     b <- q c           (c, b) <- mfix (\ ~(c, b) -> do b <- q c
//!     c <- r b                                           c <- r b
//!     s a b                                              return (c, b))
//!                        s a b
//! ```
//!
//! The tuple has the variables that the knot feeds back, and then the others that are used after it.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::{Expr, Kind, Statement};
use crate::base::{Fault, Parsed, Span};
use crate::term::MAX_ARITY;

/// Whether an `mdo` is cut into segments, or is one knot like a `rec`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Segmentation {
    #[default]
    Segmented,
    Unsegmented,
}

impl Segmentation {
    pub fn name(self) -> &'static str {
        ["segmented", "unsegmented"][self as usize]
    }
}

/// An `mdo`, or a `do` with a `rec` in it.
#[derive(Clone, Debug)]
pub(crate) struct Block {
    pub span: Span,
    pub is_mdo: bool,
    pub segments: Vec<Segment>,
}

#[derive(Clone, Debug)]
pub(crate) struct Segment {
    pub statements: Vec<Span>,
    /// `None` for a statement that needs no `mfix`.
    pub knot: Option<Knot>,
}

#[derive(Clone, Debug)]
pub(crate) struct Knot {
    pub variables: Vec<String>,
    /// How many of those are fed back.
    pub recursive: usize,
}

/// A statement, or the statements of a `rec`.
pub(super) struct Item {
    pub statements: Vec<(Statement, Span)>,
    pub is_rec: bool,
}

impl Item {
    fn bound(&self) -> impl Iterator<Item = (&str, Span)> {
        self.statements.iter().flat_map(|(statement, _)| statement.bound())
    }

    fn mentions(&self) -> FxHashSet<&str> {
        self.statements.iter().flat_map(|(statement, _)| statement.mentions()).map(|(name, _)| name).collect()
    }

    fn check_distinct(&self) -> Parsed<()> {
        let repeated = self.bound().duplicates_by(|(name, _)| *name).next();
        repeated.map_or(Ok(()), |(name, span)| {
            let message =
                format!("`{name}` is bound twice in one recursive block, where each name is in scope throughout");
            Err(Fault::Type.at(span, message))
        })
    }
}

/// The statements of a plain `do`, and the segments. `last` is the expression that ends the block.
pub(super) fn translate(
    items: Vec<Item>,
    last: &Expr,
    mdo: Option<Segmentation>,
) -> Parsed<(Vec<Statement>, Vec<Segment>)> {
    let items = match mdo {
        None => items,
        Some(segmentation) => {
            let whole = Item { statements: items.into_iter().flat_map(|item| item.statements).collect(), is_rec: true };
            whole.check_distinct()?;
            if segmentation == Segmentation::Segmented { cut(whole) } else { vec![whole] }
        }
    };
    let mut used_later: FxHashSet<&str> = last.mentions().into_iter().map(|(name, _)| name).collect();
    let (mut statements, mut segments) = (Vec::new(), Vec::new());
    for item in items.iter().rev().filter(|item| !item.statements.is_empty()) {
        let mentions = item.mentions();
        let knot = item.is_rec.then(|| {
            let fed_back =
                if mdo == Some(Segmentation::Segmented) { forward_references(item) } else { mentions.clone() };
            let among = |names: &FxHashSet<&str>| {
                item.bound().map(|(name, _)| name).filter(|name| names.contains(name)).collect_vec()
            };
            let variables =
                among(&fed_back).into_iter().chain(among(&used_later)).unique().map(str::to_owned).collect();
            Knot { variables, recursive: among(&fed_back).len() }
        });
        statements.push(knot.as_ref().map_or_else(|| Ok(item.statements[0].0.clone()), |knot| tie(item, knot))?);
        segments.push(Segment { statements: item.statements.iter().map(|(_, span)| *span).collect(), knot });
        // The action of a plain `<-` is outside the scope of its pattern.
        let sees_own = item.is_rec || matches!(item.statements[0].0, Statement::Let(_));
        used_later.extend(&mentions);
        for (name, _) in item.bound().filter(|(name, _)| sees_own || !mentions.contains(name)) {
            used_later.remove(name);
        }
    }
    statements.reverse();
    segments.reverse();
    Ok((statements, segments))
}

/// Each mention of a variable that is not bound yet: the statements that mention and bind it, and its name. A `let` is
/// recursive by itself.
fn forward(item: &Item) -> Vec<(usize, usize, &str)> {
    let numbered = || item.statements.iter().map(|(statement, _)| statement).enumerate();
    let binders: FxHashMap<&str, usize> = numbered()
        .flat_map(|(index, statement)| statement.bound().into_iter().map(move |(name, _)| (name, index)))
        .collect();
    let references = numbered().flat_map(|(index, statement)| {
        let first = index + usize::from(matches!(statement, Statement::Let(_)));
        let mentions =
            statement.mentions().into_iter().filter_map(|(name, _)| Some((index, *binders.get(name)?, name)));
        mentions.filter(|&(_, binder, _)| binder >= first).collect_vec()
    });
    references.collect()
}

fn forward_references(item: &Item) -> FxHashSet<&str> {
    forward(item).into_iter().map(|(_, _, name)| name).collect()
}

fn cut(whole: Item) -> Vec<Item> {
    let reaches = forward(&whole).into_iter().map(|(from, to, _)| (from, to)).into_grouping_map().max();
    let (mut items, mut end) = (Vec::<Item>::new(), None);
    for (index, statement) in whole.statements.into_iter().enumerate() {
        let reach = reaches.get(&index).copied();
        match items.last_mut().filter(|_| end >= Some(index)) {
            Some(open) => open.statements.push(statement),
            None => items.push(Item { statements: vec![statement], is_rec: reach.is_some() }),
        }
        end = end.max(reach);
    }
    items
}

fn tie(item: &Item, knot: &Knot) -> Parsed<Statement> {
    item.check_distinct()?;
    let span = item.statements[0].1;
    if knot.variables.len() > MAX_ARITY {
        return Err(Fault::Unsupported.at(span, format!("mfix cannot tie more than {MAX_ARITY} variables in one knot")));
    }
    // An empty span marks what the user did not write.
    let nowhere = Span::new(span.start, span.start);
    let tuple = Expr::tuple(knot.variables.iter().map(|name| Expr::name(name, nowhere)).collect(), nowhere);
    let statements = item.statements.iter().map(|(statement, _)| statement.clone()).collect();
    let body = Expr::new(Kind::Do(statements, Expr::library("return", vec![tuple.clone()], nowhere)), nowhere);
    let function = Expr::lambda(vec![Expr::new(Kind::Knot(tuple.clone()), nowhere)], body, nowhere);
    Ok(Statement::Bind(tuple, Expr::library("mfix", vec![function], nowhere)))
}
