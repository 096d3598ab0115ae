//! The tokens of `.rec`, in ASCII and as the paper prints them.

use crate::base::Lexicon;

#[rustfmt::skip]
pub(super) static LEXICON: Lexicon = Lexicon {
    keywords: &[
        "_", "Fn", "and", "as", "box", "callcc", "case", "delay", "else", "false", "fn", "forall", "force", "fst",
        "get", "if", "in", "let", "not", "of", "rec", "ref", "set", "snd", "then", "throw", "true", "type", "unbox",
        "urec",
    ],
    punctuation: &[
        "->", "=>", "::", ":=", "<=", ">=", "<>", "&&", "||", "(", ")", "[", "]", "{", "}", ",", ";", ":", ".", "|",
        "=", "<", ">", "+", "-", "*", "/", "%", "!", "∅", "∪", "^",
    ],
    aliases: &[
        ("λ", "fn"), ("\\", "fn"), ("Λ", "Fn"), ("∀", "forall"), ("▷", "as"), ("⊳", "as"), ("▹", "as"), ("|>", "as"),
        ("−→", "->"), ("→", "->"), ("⟶", "->"), ("⇒", "=>"), ("×", "*"), ("−", "-"), ("≤", "<="), ("≥", ">="),
        ("≠", "<>"), ("!=", "<>"), ("==", "="), ("π1", "fst"), ("π₁", "fst"), ("π2", "snd"), ("π₂", "snd"),
        ("⟨", "("), ("⟩", ")"), ("\u{2329}", "("), ("\u{232a}", ")"), ("\u{3008}", "("), ("\u{3009}", ")"),
    ],
    line_comment: Some("--"),
    stray: &[("in", "only one `let` goes with each `in`")],
    ..Lexicon::ML_STYLE
};
