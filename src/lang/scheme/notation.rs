//! Values as Scheme writes them, for the source view. `library/values.mml` says how they are represented.

use itertools::Itertools;

use crate::base::quoted;
use crate::engine::Snapshot::{self, Cell, Data, Float, Int, Text};
use crate::term::write_float;

pub(super) fn written(value: &Snapshot) -> String {
    match value {
        Data(name, fields) => match (name.as_str(), &fields[..]) {
            ("Num", [Text(text)]) | ("Sym", [Text(text)]) => text.clone(),
            ("Num" | "Str" | "Fresh" | "Buffer", [.., inner]) => written(inner),
            ("Char", [Int(code)]) => format!("#\\{}", char::from_u32(*code as u32).unwrap_or_default().escape_debug()),
            ("True", _) => "#t".to_owned(),
            ("False", _) => "#f".to_owned(),
            ("Null", _) => "()".to_owned(),
            ("Pair", _) => list(value),
            ("Vector", [_, _, cells]) => format!("#({})", elements(cells).join(" ")),
            ("Builtin", [Text(name), _]) => format!("#<procedure:{name}>"),
            ("Proc" | "Closure", _) => "#<procedure>".to_owned(),
            _ => format!("#<{}>", name.to_lowercase()),
        },
        Int(number) => number.to_string(),
        Float(float) => write_float(*float),
        Text(text) => quoted(text),
        Cell(content) => written(content),
        Snapshot::Undefined => "#<not yet defined>".to_owned(),
        _ => "...".to_owned(),
    }
}

fn list(mut rest: &Snapshot) -> String {
    let mut items = Vec::new();
    loop {
        let Data(name, fields) = rest else { break items.extend([".".to_owned(), written(rest)]) };
        match (name.as_str(), &fields[..]) {
            ("Null", _) => break,
            ("Pair", [Cell(content)]) => {
                let Data(_, halves) = &**content else { break items.push("...".to_owned()) };
                items.push(written(&halves[0]));
                rest = &halves[1];
            }
            ("Pair", _) => break items.push("...".to_owned()),
            _ => break items.extend([".".to_owned(), written(rest)]),
        }
    }
    format!("({})", items.join(" ").replace(". ...", "..."))
}

fn elements(cells: &Snapshot) -> Vec<String> {
    match cells {
        Data(_, parts) => parts.iter().flat_map(elements).dedup_by(|one, next| one == "..." && next == "...").collect(),
        _ => vec![written(cells)],
    }
}
