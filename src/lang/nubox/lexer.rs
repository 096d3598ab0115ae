//! The tokens of `.nubox`, in ASCII and as the paper prints them.

use crate::base::Lexicon;

#[rustfmt::skip]
pub(super) static LEXICON: Lexicon = Lexicon {
    keywords: &[
        "Fn", "andalso", "box", "case", "choose", "div", "else", "end", "false", "fix", "fn", "forall", "fst", "fun",
        "if", "in", "let", "mod", "new", "not", "nu", "of", "orelse", "snd", "then", "true", "val",
    ],
    punctuation: &[
        "-/->", "->", "=>", "<=", ">=", "<>", "&&", "||", "(", ")", "[", "]", "{", "}", "⟨", "⟩", ",", ";", ":", ".",
        "|", "=", "<", ">", "+", "-", "~", "*", "/", "%", "∅",
    ],
    aliases: &[
        ("λ", "fn"), ("\\", "fn"), ("Λ", "Fn"), ("ν", "nu"), ("∀", "forall"), ("□", "box"), ("◻", "box"), ("☐", "box"),
        ("↛", "-/->"), ("⊸", "-/->"), ("→", "->"), ("↦", "->"), ("⇒", "=>"), ("×", "*"), ("−", "-"), ("≤", "<="),
        ("≥", ">="), ("≠", "<>"), ("!=", "<>"), ("==", "="), ("·", "."), ("#1", "fst"), ("#2", "snd"),
        ("\u{2329}", "⟨"), ("\u{232a}", "⟩"), ("\u{3008}", "⟨"), ("\u{3009}", "⟩"),
    ],
    line_comment: Some("--"),
    stray: &[("end", "only one `end` goes with each `let`"), ("in", "only one `in` goes with each `let`")],
    ..Lexicon::ML_STYLE
};
