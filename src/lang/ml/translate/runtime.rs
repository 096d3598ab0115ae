//! The effects, the library and the data types that a translated program runs with.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::base::{Ident, Refusal, Span};
use crate::lang::by_value::{ASSIGN, STRICT};
use crate::lang::ml::scope::Constructors;
use crate::lang::runtime::Runtime;
use crate::syntax::{Data, Type, TypeKind};

/// The run-time system with every constructor declared, and their names in it.
pub(super) fn with_constructors(table: &Constructors<'_>) -> Result<(Runtime, Vec<String>), Refusal> {
    let mut names: Vec<String> = table.all.iter().map(|constructor| constructor.name.text.clone()).collect();
    // The library raises exceptions, so the program's own are declared with it, as one type.
    let mut taken: FxHashSet<String> = ["None", "Some", "Verbatim", "Mfix"].map(str::to_owned).into_iter().collect();
    let mut exceptions = table.exceptions.iter().map(|&number| {
        while !taken.insert(names[number].clone()) {
            names[number].push('\'');
        }
        format!("{}{}", names[number], " a".repeat(table.all[number].fields.len()))
    });
    let library =
        format!("{STRICT}{ASSIGN}{}\ndata Exn a = {}", include_str!("../library.mml"), exceptions.join(" | "));
    let rules = include_str!("../exceptions.yaml");
    let mut runtime =
        Runtime::new(&["state", "continuations", "output"], &[rules], &[library.leak()], crate::lang::Purpose::Run)?;
    let ident = |text: &str| Ident { text: text.to_owned(), span: Span::default() };
    for family in table.families.iter().filter(|family| ![Constructors::REF, Constructors::NONE].contains(&family[0])) {
        let (mut constructors, mut shown) = (Vec::new(), Vec::new());
        // The core orders constructors as they are declared, and OCaml puts those without fields first.
        for &number in family.iter().sorted_by_key(|&&number| !table.all[number].fields.is_empty()) {
            let mut letters = names[number].chars();
            let name: String = letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
            names[number] = runtime.constructor(if name.starts_with(char::is_uppercase) { &name } else { "Record" });
            let field = |_| Type { kind: TypeKind::Tuple(Vec::new()), span: Span::default() };
            constructors.push((ident(&names[number]), table.all[number].fields.iter().map(field).collect()));
            shown.push(name);
        }
        let data = Data { span: Span::default(), name: ident("T"), parameters: Vec::new(), constructors };
        runtime.declare(&data, &shown.iter().map(String::as_str).collect_vec())?;
    }
    Ok((runtime, names))
}
