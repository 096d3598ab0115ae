//! A value as an outcome shows it. Showing forces data, so it can trap, loop or meet an unresolved variable.

use std::fmt::Write;

use super::{Hooks, Notation, Simplifier, Stop, Tag, Term};
use crate::base::{Meter, quoted};

enum Piece {
    Text(&'static str),
    Value(Term),
    /// A value that follows a constructor, and so may need parentheses.
    Argument(Term),
    /// A string, without quotes.
    Verbatim(Term),
    /// The rest of a list, after at least one item.
    Tail(Term),
}

impl<H: Hooks> Simplifier<H> {
    /// Shows the first `limit` parts of `term`, and `...` for the rest. A list and each of its items is one part.
    pub fn show(&mut self, term: Term, mut limit: usize, meter: &mut Meter) -> Result<String, Stop> {
        let mut text = String::new();
        let (mut pieces, mut next) = (Vec::new(), Some(Piece::Value(term)));
        while let Some(piece) = next {
            match piece {
                Piece::Text(fixed) => text.push_str(fixed),
                Piece::Verbatim(string) => {
                    let value = self.force(string, meter)?;
                    text.push_str(self.arena.string(value).ok_or(Stop::Wrong)?);
                }
                Piece::Tail(Term::EMPTY_LIST) => {}
                Piece::Tail(_) if limit == 0 => text.push_str(", ..."),
                Piece::Tail(rest) => {
                    let value = self.force(rest, meter)?;
                    if let Some((head, tail)) = self.arena.uncons(value) {
                        pieces.extend([Piece::Tail(tail), Piece::Value(head), Piece::Text(", ")]);
                    } else if value != Term::EMPTY_LIST {
                        return Err(Stop::Wrong);
                    }
                }
                Piece::Value(_) | Piece::Argument(_) if limit == 0 => text.push_str("..."),
                Piece::Value(part) | Piece::Argument(part) => {
                    limit -= 1;
                    let value = self.force(part, meter)?;
                    self.show_head(value, matches!(piece, Piece::Argument(_)), &mut text, &mut pieces);
                }
            }
            next = pieces.pop();
        }
        Ok(text)
    }

    fn show_head(&self, value: Term, is_argument: bool, text: &mut String, pieces: &mut Vec<Piece>) {
        let (arena, shape) = (&self.arena, self.arena.shape(value));
        // Writing to a `String` cannot fail.
        let _ = match shape.tag {
            Tag::Int if is_argument && shape.integer() < 0 => write!(text, "({})", shape.integer()),
            Tag::Int => write!(text, "{}", shape.integer()),
            Tag::Float if is_argument && shape.float() < 0.0 => write!(text, "({:?})", shape.float()),
            Tag::Float => write!(text, "{:?}", shape.float()),
            Tag::Str => text.write_str(&quoted(&arena.constants.readable(arena.constants.text(shape.data)))),
            Tag::Name => write!(text, "<{}>", arena.constants.sorts[shape.detail() as usize].noun),
            _ if shape.tag == Tag::Abs || arena.lacks_arguments(shape) => text.write_str("<function>"),
            Tag::Con if arena.uncons(value).is_some() => {
                pieces.extend([Piece::Text("]"), Piece::Tail(shape.b), Piece::Value(arena.shape(shape.a).b)]);
                text.write_str("[")
            }
            Tag::Con if arena.constants.head(shape.data).notation == Notation::Verbatim => {
                pieces.push(Piece::Verbatim(shape.b));
                Ok(())
            }
            Tag::Con if arena.constants.head(shape.data).notation == Notation::Opaque => {
                write!(text, "<{}>", arena.constants.head(shape.data).name.to_lowercase())
            }
            Tag::Con if arena.constants.head(shape.data).notation == Notation::Tuple => {
                pieces.push(Piece::Text(")"));
                pieces.extend(arena.arguments_reversed(value).flat_map(|part| [Piece::Value(part), Piece::Text(", ")]));
                pieces.pop();
                text.write_str("(")
            }
            Tag::Con => {
                if is_argument && shape.count > 0 {
                    text.push('(');
                    pieces.push(Piece::Text(")"));
                }
                pieces
                    .extend(arena.arguments_reversed(value).flat_map(|part| [Piece::Argument(part), Piece::Text(" ")]));
                text.write_str(&arena.constants.head(shape.data).name)
            }
            _ => text.write_str("<computation>"),
        };
    }
}
