//! A run or a proof as a LaTeX document, which needs only pdflatex and its standard packages.

use itertools::Itertools;

use super::plain::{quotations, uncoloured};
use super::{law, proof, trace};
use crate::base::clipped;
use crate::explore::Trace;
use crate::law::{Judgement, Law};
use crate::prover::Attempt;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage{amsmath}
\addtolength{\textwidth}{4cm}\addtolength{\oddsidemargin}{-2cm}
\addtolength{\textheight}{3cm}\addtolength{\topmargin}{-1.5cm}

% To use this in another document, copy these definitions and the body below.
\newcommand{\mfixterm}[1]{{\ttfamily\frenchspacing #1}}
\newcommand{\mfixbreak}{\penalty500\relax}
";
const TRACE: &str = r"\newcommand{\mfixstep}[2]{\item[{{\scriptsize #1}\hfill$\xrightarrow{\text{\mfixterm{#2}}}$}]}
\newenvironment{mfixtrace}
  {\begin{list}{}{\setlength{\leftmargin}{6.5em}\setlength{\labelwidth}{5.75em}\setlength{\labelsep}{0.75em}%
     \setlength{\itemsep}{0.8ex}\setlength{\parsep}{0pt}\renewcommand{\makelabel}[1]{##1}}\small\raggedright}
  {\end{list}}

\begin{document}
\begin{mfixtrace}
";

/// A configuration longer than this has a line for each part.
const COLUMNS: usize = 80;
/// A line may break after this many characters without a space.
const LONGEST_WORD: usize = 16;
/// TeX holds a whole line of input, and a whole paragraph, in memory of a fixed size.
const LONGEST_LINE: usize = 100;
const LONGEST_PARAGRAPH: usize = 20_000;

const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi mathit{o} pi rho \
                     varsigma sigma tau upsilon phi chi psi omega";

pub(crate) fn trace(run: &Trace) -> String {
    let (legend, configurations) = trace::configurations(run);
    let mut bodies = configurations.iter().map(|(variables, parts)| {
        let is_long = parts.iter().chain([variables]).map(|part| part.len() + 2).sum::<usize>() > COLUMNS;
        let comma = if is_long { ",\\newline\n  " } else { ",\\enskip\n  " };
        format!("$(${} $\\mid$\n  {}$)$", term(variables), parts.iter().map(|part| term(part)).join(comma))
    });
    let mut text = format!("{PREAMBLE}{TRACE}\\item[]{}\n\\item[{{\\scriptsize 0}}]", term(&legend));
    text.extend(bodies.next());
    for (number, label) in (1..).zip(trace::labels(run)) {
        let outcome = || run.ending.as_ref().ok().map(|outcome| term(&outcome.to_string()));
        let body = bodies.next().or_else(outcome).unwrap_or_default();
        text += &format!("\n\\mfixstep{{{number}}}{{{}}}\n  {body}", escaped(&clipped(&label, 60)));
    }
    let ending = term(&uncoloured(|| trace::ending(run)));
    format!("{text}\n\\item[]{ending}\n\\end{{mfixtrace}}\n\\end{{document}}\n")
}

/// A law with its verdict, and the proof or the counterexample.
pub(crate) fn judgement(found: &Law, judgement: &Judgement) -> String {
    let (subject, verdict) = law::headline(found, judgement.verdict());
    let lines = |lines: Vec<String>| {
        format!("\\begin{{flushleft}}\n{}\n\\end{{flushleft}}\n", lines.iter().map(|line| term(line)).join("\\\\\n"))
    };
    let mut text = format!("{PREAMBLE}\\usepackage{{longtable}}\n\n\\begin{{document}}\n");
    text += &format!("\\section*{{{}}}\n{}\n", term(&format!("{subject} {verdict}")), term(&law::setting(found)));
    text.extend(found.compared.is_none().then(|| lines(law::statement(found))));
    if let Some(counterexample) = judgement.counterexample() {
        let sides = found.side_names().into_iter().zip(&counterexample.sides);
        let sides = sides.flat_map(|(name, side)| {
            [format!("{name}: {}", side.program()), format!("=> {}", side.outcomes().iter().join(" | "))]
        });
        let origin = if counterexample.is_stored() { " (stored)" } else { "" };
        text += &format!("\\subsection*{{Counterexample{origin}}}\n{}", lines(sides.collect()));
    }
    text.extend(judgement.attempt.as_ref().map(game));
    text + "\\end{document}\n"
}

fn game(attempt: &Attempt) -> String {
    let mut text = String::new();
    if attempt.is_proved() || !attempt.positions.is_empty() {
        text += &format!("\\subsection*{{{}}}\n", proof::title(attempt));
    }
    if !attempt.positions.is_empty() {
        text += "{\\small\\begin{longtable}{rp{2.2cm}p{5.9cm}p{5.9cm}}\n& item & left & right\\\\\n";
        for (position, number) in attempt.positions.iter().zip(1..) {
            text += &format!("\\hline {number}");
            for row in &position.rows {
                text += &format!(
                    "{}\\tabularnewline\n",
                    row.iter().map(|cell| format!("\n& \\raggedright {}", term(cell))).join("")
                );
            }
            for shown in &position.moves {
                let line =
                    prose(&format!("{}: {} ({})", shown.opponent, shown.player, proof::destination(attempt, shown)));
                text += &format!(
                    "& \\multicolumn{{3}}{{p{{14.8cm}}}}{{\\raggedright $\\triangleright$ {line}}}\\tabularnewline\n"
                );
            }
        }
        text += "\\hline\n\\end{longtable}}\n";
    }
    let (heading, sentences) = proof::remarks(attempt);
    let items = sentences.iter().map(|sentence| format!("\\item {}\n", prose(sentence))).join("");
    text + &format!("\\subsection*{{{heading}}}\n\\begin{{itemize}}\\raggedright\n{items}\\end{{itemize}}\n")
}

/// A sentence in which terms are between backticks. A user's name may stand outside them, and needs the same font.
fn prose(sentence: &str) -> String {
    let word = |word: &str| {
        if word.chars().all(|c| c.is_ascii_alphanumeric() || ".,:;()-".contains(c)) {
            word.to_owned()
        } else {
            term(word)
        }
    };
    let pieces = quotations(sentence).into_iter();
    pieces.map(|(piece, is_term)| if is_term { term(piece) } else { piece.split(' ').map(word).join(" ") }).join("")
}

fn term(text: &str) -> String {
    format!("\\mfixterm{{{}}}", escaped(text))
}

/// `text` for a typewriter font, in ASCII or accented Latin letters. What the base fonts lack is shown as `\u{..}`.
fn escaped(text: &str) -> String {
    let (mut source, mut word, mut line_start, mut paragraph_start) = (String::new(), 0, 0, 0);
    for c in text.chars() {
        match c {
            ' ' if word > 0 => source.push(' '),
            ' ' => source += "\\ ",
            _ if word > 0 && word % LONGEST_WORD == 0 => source += &format!("\\mfixbreak{{}}{}", glyph(c)),
            _ => source += &glyph(c),
        }
        // A character that is spelt out takes the room of a short word.
        word = match c {
            ' ' => 0,
            _ if c.is_ascii_graphic() => word + 1,
            _ => (word + 1).next_multiple_of(LONGEST_WORD / 2),
        };
        if source.len() - paragraph_start > LONGEST_PARAGRAPH {
            source += "\\par";
            (paragraph_start, word) = (source.len(), 0);
        } else if source.len() - line_start <= LONGEST_LINE {
            continue;
        }
        // TeX skips the spaces that start a line, so the group keeps one that may come next.
        source += if word == 0 { "%\n" } else { "%\n{}" };
        line_start = source.len();
    }
    source
}

fn glyph(c: char) -> String {
    let greek = || GREEK.split_whitespace().nth((c as usize).checked_sub('α' as usize)?);
    match c {
        '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' | '`' => format!("\\symbol{{{}}}", c as u32),
        '!'..='}' => c.to_string(),
        'À'..='ÿ' if !"ÐðÞþ×÷".contains(c) => c.to_string(),
        '→' => "$\\rightarrow$".to_owned(),
        '←' => "$\\leftarrow$".to_owned(),
        _ => greek().map_or_else(|| c.escape_unicode().map(glyph).collect(), |name| format!("$\\{name}$")),
    }
}
