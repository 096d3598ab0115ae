//! The format strings of `Printf`.

#[derive(Clone, Debug)]
pub(crate) struct Format {
    pub pieces: Vec<Piece>,
    pub target: Target,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Target {
    Output,
    Error,
    /// The channel that is its first argument.
    Channel,
    String,
}

#[derive(Clone, Debug)]
pub(crate) enum Piece {
    Text(String),
    /// What stands between the `%` and the letter, and the letter.
    Argument(String, char),
}

impl Target {
    /// That of the `external` with this name.
    pub fn of(external: &str) -> Option<Target> {
        let all = [
            ("printf", Target::Output),
            ("eprintf", Target::Error),
            ("fprintf", Target::Channel),
            ("sprintf", Target::String),
        ];
        all.into_iter().find(|(name, _)| *name == external).map(|(_, target)| target)
    }
}

impl Format {
    /// Fails with the directive that is not understood.
    pub fn parse(mut text: &str, target: Target) -> Result<Format, String> {
        let mut pieces = Vec::new();
        while let Some((before, rest)) = text.split_once('%') {
            pieces.push(Piece::Text(before.to_owned()));
            let (flags, letters) =
                rest.split_at(rest.find(|c: char| !"-+ #.".contains(c) && !c.is_ascii_digit()).unwrap_or(rest.len()));
            let is_small = flags.split(|c: char| !c.is_ascii_digit()).all(|digits| digits.len() <= 4)
                && flags.matches('.').count() <= 1;
            let is_width = flags.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit());
            pieces.push(match letters.chars().next() {
                Some(letter)
                    if is_small && ("diuxXofeEgG".contains(letter) || (is_width && "sScCbBF".contains(letter))) =>
                {
                    Piece::Argument(flags.to_owned(), letter)
                }
                Some('%') => Piece::Text("%".to_owned()),
                Some('!') => Piece::Text(String::new()),
                letter => return Err(format!("%{flags}{}", String::from_iter(letter))),
            });
            text = &letters[1..];
        }
        pieces.push(Piece::Text(text.to_owned()));
        pieces.retain(|piece| !matches!(piece, Piece::Text(text) if text.is_empty()));
        Ok(Format { pieces, target })
    }

    /// The names of the types of its arguments.
    pub fn parameters(&self) -> Vec<&'static str> {
        let ty = |piece: &Piece| match piece {
            Piece::Text(_) => None,
            Piece::Argument(_, 's' | 'S') => Some("string"),
            Piece::Argument(_, 'c' | 'C') => Some("char"),
            Piece::Argument(_, 'b' | 'B') => Some("bool"),
            Piece::Argument(_, 'f' | 'F' | 'e' | 'E' | 'g' | 'G') => Some("float"),
            Piece::Argument(..) => Some("int"),
        };
        (self.target == Target::Channel)
            .then_some("out_channel")
            .into_iter()
            .chain(self.pieces.iter().filter_map(ty))
            .collect()
    }
}
