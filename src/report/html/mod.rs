//! Self-contained web pages. All text is escaped into the markup: the script is fixed, and only moves a cursor.

mod laws;
mod runs;

pub(crate) use laws::{judgement, law_table};
pub(crate) use runs::Column;

use super::plain::markup;
use crate::explore::Trace;
use crate::program::Program;

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");

fn page(title: &str, body: &str) -> String {
    let (title, version) = (markup(title), env!("CARGO_PKG_VERSION"));
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>
{STYLE}</style>
</head>
<body>
<main>
{body}</main>
<footer>Made by mfix {version}</footer>
<script>
{SCRIPT}</script>
</body>
</html>
"#
    )
}

/// A page about one program. A long program starts folded, so that the runs are in sight.
fn program_page(title: &str, program: &Program, columns: &[Column]) -> String {
    let source = &program.source;
    // The page is for sharing, so it leaves out the folders of its author's machine.
    let file = std::path::Path::new(&source.name).file_name().unwrap_or_default().display();
    let title = if source.name.starts_with('<') { title.to_owned() } else { format!("{title}: {file}") };
    let open = if source.text.lines().count() <= 8 && source.text.len() <= 800 { " open" } else { "" };
    let ty = program.inferred_type().map(|ty| format!(", of type <code>{}</code>", markup(ty))).unwrap_or_default();
    let body = format!(
        "<h1>{}</h1>\n<details{open}><summary>The program{ty}</summary><pre class=\"source\">\n{}</pre></details>\n{}",
        markup(&title),
        markup(source.text.trim_end()),
        runs::side_by_side(columns)
    );
    page(&title, &body)
}

pub(crate) fn trace(program: &Program, trace: &Trace) -> String {
    let title = format!("recursion: {}", program.variant().name());
    program_page("One run", program, &[Column { title, trace: Some(trace.clone()), ..Column::default() }])
}

pub(crate) fn comparison(program: &Program, columns: &[Column]) -> String {
    program_page("Variants compared", program, columns)
}
