//! The effects, the library and the data types that a translated program runs with.

use itertools::Itertools;

use crate::base::{Ident, Refusal, Span};
use crate::lang::Purpose;
use crate::lang::by_value::{ASSIGN, STRICT};
use crate::lang::ml::tables::Tables;
use crate::lang::runtime::Runtime;
use crate::syntax::{Data, Type, TypeKind};

/// The run-time system with every constructor declared, and their names in it.
pub(super) fn with_constructors(tables: &Tables, purpose: Purpose) -> Result<(Runtime, Vec<String>), Refusal> {
    let (rules, library) =
        (include_str!("../exceptions.yaml"), [STRICT, ASSIGN, include_str!("../library/runtime.mml")]);
    let mut runtime = Runtime::new(&["state", "continuations", "output"], &[rules], &library, purpose)?;
    runtime.use_byte_strings();
    ["Array", "Lazy", "Generation"].into_iter().for_each(|constructor| runtime.hide_fields(constructor));
    let mut names =
        tables.constructors.iter().map(|constructor| constructor.declaration.name.text.clone()).collect_vec();
    let ident = |text: &str| Ident { text: text.to_owned(), span: Span::default() };
    let is_declared = |number: &usize| *number > Tables::SOME && tables.actual(*number) == *number;
    for (owner, declared) in tables.types.iter().enumerate() {
        // The core orders constructors as they are declared, and OCaml puts those without fields first.
        let has_fields = |&number: &usize| owner != Tables::EXN && !tables.constructor(number).fields.is_empty();
        let family = declared.constructors.iter().copied().filter(is_declared).sorted_by_key(has_fields).collect_vec();
        let (mut constructors, mut shown) = (Vec::new(), Vec::new());
        for &number in &family {
            let mut letters = names[number].chars();
            let name: String = letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
            names[number] = runtime.constructor(if name.starts_with(char::is_uppercase) { &name } else { "Record" });
            let count =
                tables.constructor(number).fields.len() + usize::from(tables.constructors[number].identity.is_some());
            let field = |_| Type { kind: TypeKind::Tuple(Vec::new()), span: Span::default() };
            constructors.push((ident(&names[number]), (0..count).map(field).collect()));
            shown.push(name);
        }
        let Some(&first) = family.first() else { continue };
        let data = Data { span: Span::default(), name: ident("T"), parameters: Vec::new(), constructors };
        runtime.declare(&data, &shown.iter().map(String::as_str).collect_vec())?;
        let fields = tables.constructor(first).fields.iter();
        let labels = fields.map(|field| {
            Some(format!("{}{}", if field.is_mutable { "mutable " } else { "" }, field.label.as_ref()?.text))
        });
        if let Some(labels) = labels.collect::<Option<Vec<_>>>().filter(|labels| !labels.is_empty()) {
            runtime.label(&names[first], labels);
        }
    }
    Ok((runtime, names))
}
