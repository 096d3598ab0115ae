//! The format strings of `Printf`.

#[derive(Debug)]
pub(crate) struct Format {
    pub pieces: Vec<Piece>,
    /// It prints its text, and does not return it.
    pub prints: bool,
}

#[derive(Debug)]
pub(crate) enum Piece {
    Text(String),
    Argument { conversion: Conversion, width: u16, padding: Padding },
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Conversion {
    Int,
    Str,
    Bool,
    Char,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Padding {
    Before,
    After,
    Zeros,
}

impl Format {
    /// Fails with the directive that is not understood.
    pub fn parse(mut text: &str, prints: bool) -> Result<Format, String> {
        let mut pieces = Vec::new();
        while let Some((before, rest)) = text.split_once('%') {
            pieces.push(Piece::Text(before.to_owned()));
            let (flags, letters) = rest.split_at(rest.find(|c| !matches!(c, '-' | '0'..='9')).unwrap_or(rest.len()));
            let unknown = || format!("%{flags}{}", letters.chars().take(1).collect::<String>());
            let argument = |conversion| {
                let (padding, digits) = match (flags.strip_prefix('-'), conversion) {
                    (Some(digits), _) => (Padding::After, digits),
                    (None, Conversion::Int) if flags.starts_with('0') => (Padding::Zeros, flags),
                    _ => (Padding::Before, flags),
                };
                let width = if digits.is_empty() { 0 } else { digits.parse().map_err(|_| unknown())? };
                Ok::<_, String>(Piece::Argument { conversion, width, padding })
            };
            pieces.push(match letters.chars().next() {
                Some('d' | 'i') => argument(Conversion::Int)?,
                Some('s') => argument(Conversion::Str)?,
                Some('b' | 'B') => argument(Conversion::Bool)?,
                Some('c') if flags.is_empty() => argument(Conversion::Char)?,
                Some('%') => Piece::Text("%".to_owned()),
                Some('!') => Piece::Text(String::new()),
                _ => return Err(unknown()),
            });
            text = &letters[1..];
        }
        pieces.push(Piece::Text(text.to_owned()));
        pieces.retain(|piece| !matches!(piece, Piece::Text(text) if text.is_empty()));
        Ok(Format { pieces, prints })
    }

    pub fn conversions(&self) -> impl DoubleEndedIterator<Item = Conversion> {
        self.pieces.iter().filter_map(|piece| match piece {
            Piece::Text(_) => None,
            Piece::Argument { conversion, .. } => Some(*conversion),
        })
    }
}
