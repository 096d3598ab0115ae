//! Record types: those of R7RS (section 5.5), those of R6RS without inheritance, and Racket's `struct`.
//!
//! Each becomes plain definitions, over the procedures of the library that start with `%record`.

use super::datum::{Datum, Name, Shape};
use super::expand::{Expander, malformed};
use crate::base::{Fault, Parsed, Span};

struct RecordType<'a> {
    name: Datum<'a>,
    /// Its name, and the fields that it takes if not all.
    constructor: Option<(Datum<'a>, Option<&'a [Datum<'a>]>)>,
    predicate: Option<Datum<'a>>,
    fields: Vec<Field<'a>>,
}

struct Field<'a> {
    name: Datum<'a>,
    accessor: Option<Datum<'a>>,
    modifier: Option<Datum<'a>>,
}

fn unsupported<'a>(span: Span, reason: &'a str) -> Parsed<Vec<Datum<'a>>> {
    Ok(vec![Datum { shape: Shape::Unsupported(reason), span }])
}

impl<'a> Expander<'a> {
    /// A name that is made of these words, for the place of `model`.
    fn compound(&self, words: &[&str], model: &Datum<'a>) -> Datum<'a> {
        let (text, own) = (&*self.arena.alloc_str(&words.concat()), model.symbol().and_then(|name| name.alias));
        let mut library = self
            .library_aliases
            .iter()
            .filter(|aliases| aliases.get(model.text()).zip(own).is_some_and(|(&alias, own)| std::ptr::eq(alias, own)));
        let alias = library.next().and_then(|aliases| aliases.get(text).copied());
        Datum { shape: Shape::Symbol(Name { text, alias }), span: model.span }
    }

    pub fn record_type(&mut self, whole: &Datum<'a>, operands: &'a [Datum<'a>]) -> Parsed<Vec<Datum<'a>>> {
        let is_r6rs = |clause: &Datum<'a>| {
            let head = clause.list().and_then(<[Datum<'_>]>::first).map(Datum::text);
            matches!(head, Some("fields" | "parent" | "protocol" | "sealed" | "opaque" | "nongenerative"))
        };
        let (name, constructor, predicate, fields) = match operands {
            [name, clauses @ ..] if clauses.iter().all(is_r6rs) => return self.r6rs_record_type(whole, name, clauses),
            [name, constructor, predicate, fields @ ..] => (name, constructor, predicate, fields),
            _ => {
                return Err(malformed(
                    whole,
                    "(define-record-type name (constructor field ...) predicate (field accessor) ...)",
                ));
            }
        };
        let constructor = match constructor.shape {
            Shape::List([name, fields @ ..], None) => Some((*name, Some(fields))),
            Shape::Boolean(false) => None,
            _ => Some((*constructor, None)),
        };
        let field = |field: &'a Datum<'a>| match field.list().unwrap_or(std::slice::from_ref(field)) {
            [name, more @ ..] if more.len() <= 2 => {
                Ok(Field { name: *name, accessor: more.first().copied(), modifier: more.get(1).copied() })
            }
            _ => Err(malformed(field, "(field accessor [modifier])")),
        };
        let (predicate, fields) =
            (predicate.symbol().map(|_| *predicate), fields.iter().map(field).collect::<Parsed<_>>()?);
        self.definitions(RecordType { name: *name, constructor, predicate, fields }, whole.span)
    }

    fn r6rs_record_type(
        &mut self,
        whole: &Datum<'a>,
        names: &Datum<'a>,
        clauses: &'a [Datum<'a>],
    ) -> Parsed<Vec<Datum<'a>>> {
        let [name, constructor, predicate] = match names.list() {
            Some(&[name, constructor, predicate]) => [name, constructor, predicate],
            _ => [
                *names,
                self.compound(&["make-", names.name()?.text], names),
                self.compound(&[names.text(), "?"], names),
            ],
        };
        let mut fields = Vec::new();
        for (head, parts) in clauses.iter().filter_map(|clause| clause.list()?.split_first()) {
            if matches!(head.text(), "parent" | "protocol") {
                return unsupported(head.span, "a record type with a parent or a protocol is not supported");
            }
            for field in parts.iter().filter(|_| head.text() == "fields") {
                let (is_mutable, own, given) = match field.list() {
                    Some([kind, own, given @ ..]) => (kind.text() == "mutable", own, given),
                    _ => (false, field, &[][..]),
                };
                let named = |index: usize, end: &str| {
                    given
                        .get(index)
                        .copied()
                        .unwrap_or_else(|| self.compound(&[name.text(), "-", own.text(), end], own))
                };
                fields.push(Field {
                    name: *own,
                    accessor: Some(named(0, "")),
                    modifier: is_mutable.then(|| named(1, "-set!")),
                });
            }
        }
        self.definitions(
            RecordType { name, constructor: Some((constructor, None)), predicate: Some(predicate), fields },
            whole.span,
        )
    }

    pub fn structure(&mut self, whole: &Datum<'a>, keyword: &str, operands: &'a [Datum<'a>]) -> Parsed<Vec<Datum<'a>>> {
        let [
            name @ Datum { shape: Shape::Symbol(_), .. },
            Datum { shape: Shape::List(fields, None), .. },
            options @ ..,
        ] = operands
        else {
            return unsupported(whole.span, "a `struct` with a parent is not supported");
        };
        // A transparent one is printed and compared by its fields, which a record never is.
        if let Some(option) = options.iter().find(|option| option.text() != "#:mutable") {
            return unsupported(option.span, "no option of `struct` but `#:mutable` is supported");
        }
        let field = |field: &'a Datum<'a>| {
            let own = field.list().and_then(<[Datum<'_>]>::first).unwrap_or(field);
            let accessor = self.compound(&[name.text(), "-", own.text()], own);
            Field {
                name: *own,
                accessor: Some(accessor),
                modifier: Some(self.compound(&["set-", accessor.text(), "!"], own)),
            }
        };
        let constructor = if keyword == "struct" { *name } else { self.compound(&["make-", name.text()], name) };
        let (predicate, fields) = (Some(self.compound(&[name.text(), "?"], name)), fields.iter().map(field).collect());
        self.definitions(
            RecordType { name: *name, constructor: Some((constructor, None)), predicate, fields },
            whole.span,
        )
    }

    fn definitions(&self, record: RecordType<'a>, span: Span) -> Parsed<Vec<Datum<'a>>> {
        let RecordType { name, constructor, predicate, fields } = record;
        let [descriptor, object, value] = ["type", "record", "value"].map(|text| self.built_in(text, span));
        let atom = |shape| Datum { shape, span };
        let procedure = |name: Datum<'a>, parameters: &[Datum<'a>], body: Datum<'a>| {
            self.form("define", [Datum::joined([&[name], parameters].concat(), None, span, self.arena), body], span)
        };
        // It is a constant, and so is made once for each place in the program.
        let label =
            Datum::joined(vec![atom(Shape::String(name.text().trim_matches(['<', '>'])))], None, span, self.arena);
        let mut definitions = vec![self.form("define", [descriptor, self.form("quote", [label], span)], span)];
        if let Some((constructor, taken)) = constructor {
            let parameters =
                taken.map_or_else(|| fields.iter().map(|field| field.name).collect(), <[Datum<'_>]>::to_vec);
            if let Some(stray) =
                parameters.iter().find(|it| fields.iter().all(|field| field.name.symbol() != it.symbol()))
            {
                return Err(Fault::Syntax.at(stray.span, "this is not a field of the record type"));
            }
            let given = |field: &Field<'a>| parameters.iter().find(|it| it.symbol() == field.name.symbol()).copied();
            let values = fields.iter().map(|field| given(field).unwrap_or(atom(Shape::Boolean(false))));
            definitions.push(procedure(
                constructor,
                &parameters,
                self.form("%record", [descriptor].into_iter().chain(values), span),
            ));
        }
        definitions.extend(
            predicate.map(|name| procedure(name, &[object], self.form("%record?", [descriptor, object], span))),
        );
        for (field, index) in fields.iter().zip(0..) {
            let place = [self.form("%record-fields", [descriptor, object], span), atom(Shape::Integer(index))];
            let (read, write) = (
                self.form("vector-ref", place, span),
                self.form("vector-set!", place.into_iter().chain([value]), span),
            );
            definitions.extend(field.accessor.map(|name| procedure(name, &[object], read)));
            definitions.extend(field.modifier.map(|name| procedure(name, &[object, value], write)));
        }
        Ok(definitions)
    }
}
