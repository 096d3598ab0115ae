//! The library by its Scheme names: the primitives in the metalanguage, the prelude in Scheme, and the names that are refused.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::dialect::Dialect;
use crate::lang::Purpose;

/// The primitives, by number of arguments. `None` is any number, which the library's function takes as a list.
const PRIMITIVES: [(Option<usize>, &str); 5] = [
    (Some(0), "newline %exit %next-random open-output-string eof-object"),
    (
        Some(1),
        "car cdr caar cadr cdar cddr caaar caadr cadar caddr cdaar cdadr cddar cdddr caaaar caaadr caadar caaddr \
         cadaar cadadr caddar cadddr cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar cddddr not null? pair? list? \
         boolean? symbol? string? char? vector? procedure? number? integer? exact? inexact? zero? positive? negative? \
         odd? even? abs length reverse last-pair list-copy display write write-char force call/cc \
         call-with-current-continuation symbol->string string->symbol string-length string->list list->string \
         string-copy char->integer integer->char char-upcase char-downcase char-alphabetic? char-numeric? \
         char-whitespace? char-upper-case? char-lower-case? string-upcase string-downcase vector-length vector->list \
         list->vector promise? %chained %kind %refuse open-input-string get-output-string raise raise-continuable %condition-parts",
    ),
    (
        Some(2),
        "cons set-car! set-cdr! eq? eqv? equal? quotient remainder modulo expt list-tail list-ref memq memv member \
         assq assv assoc filter string-ref vector-ref vector-fill! call-with-values %case-test %function %angle \
         %record? %record-fields %replace-text! %next-char %parameter with-exception-handler %parameterize",
    ),
    (Some(3), "substring vector-set! fold-left fold-right dynamic-wind %put"),
    (
        None,
        "+ - * / = < > <= >= min max gcd lcm list append map for-each apply values error vector make-vector string \
         make-string string-append number->string string->number string=? string<? string>? string<=? string>=? \
         char=? char<? char>? char<=? char>=? %record",
    ),
];

/// Primitives that are values, and no function of the library.
const CONSTANTS: [&str; 3] = ["current-output-port", "current-input-port", "current-error-port"];

/// The library's names that the rule in [`Procedure::function`] does not give.
const RENAMED: [(&str, &str); 13] = [
    ("+", "sum_of"),
    ("-", "difference_of"),
    ("*", "product_of"),
    ("/", "ratio_of"),
    ("not", "is_false"),
    ("append", "append_lists"),
    ("call/cc", "call_cc"),
    ("call-with-current-continuation", "call_cc"),
    ("eq?", "is_eqv"),
    ("memq", "memv"),
    ("assq", "assv"),
    ("%function", "by_name"),
    ("%refuse", "lacking"),
];

/// Functions for the common case of two arguments.
const BINARY: [(&str, &str); 9] = [
    ("+", "add"),
    ("-", "subtract"),
    ("*", "multiply"),
    ("/", "divide"),
    ("=", "equals"),
    ("<", "less"),
    (">", "greater"),
    ("<=", "at_most"),
    (">=", "at_least"),
];

const COMPARISONS: [(&str, &str); 5] = [("<=", "_le"), (">=", "_ge"), ("<", "_lt"), (">", "_gt"), ("=", "_eq")];

/// Beside those whose names end in `!`, the primitives whose calls the source view shows.
const EVENTFUL: &str = "display write write-char newline force call/cc call-with-current-continuation apply map for-each \
                        call-with-values error raise raise-continuable with-exception-handler dynamic-wind";

/// Each reason, and the names that are refused for it.
const UNSUPPORTED: [(&str, &str); 6] = [
    ("macros are written with `syntax-rules`", "syntax-case syntax quasisyntax with-syntax macroexpand"),
    ("there are no complex numbers", "make-rectangular make-polar real-part imag-part magnitude angle"),
    (
        "there are no bytevectors",
        "bytevector make-bytevector bytevector? bytevector-u8-ref bytevector-u8-set! bytevector-length utf8->string \
         string->utf8",
    ),
    (
        "a program is one file, and opens no others",
        "load include open-input-file open-output-file call-with-input-file call-with-output-file with-input-from-file \
         with-output-to-file file-exists? delete-file transcript-on transcript-off",
    ),
    (
        "data cannot be run as code",
        "eval environment interaction-environment scheme-report-environment null-environment the-environment \
         system-global-environment user-initial-environment make-base-namespace",
    ),
    (
        "it is outside the part of Racket that mfix reads",
        "match match-define match-lambda define/contract class thread",
    ),
];

/// Why `name` is refused, if it is a known part of Scheme that is left out.
pub(super) fn unsupported(name: &str) -> Option<&'static str> {
    UNSUPPORTED.iter().find(|(_, names)| names.split(' ').contains(&name)).map(|&(reason, _)| reason)
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Primitive {
    Constant,
    Takes(usize),
    Variadic,
}

/// A value of the library. If it is both a primitive and in the prelude, the prelude adds other numbers of arguments.
#[derive(Clone, Copy)]
pub(super) struct Procedure {
    pub name: &'static str,
    pub primitive: Option<Primitive>,
    /// Its definition in the prelude.
    pub source: Option<&'static str>,
}

impl Procedure {
    /// The name of its primitive in the metalanguage: `char->integer` is `char_to_integer`, and `pair?` is `is_pair`.
    pub fn function(self) -> String {
        if let Some((_, renamed)) = RENAMED.iter().find(|(name, _)| *name == self.name) {
            return (*renamed).to_owned();
        }
        let name = self.name.replace("->", "_to_").replace('-', "_").replace(['!', '%'], "");
        let compared = COMPARISONS.iter().find_map(|(sign, suffix)| Some((name.split_once(sign)?.0, suffix)));
        match (compared, name.strip_suffix('?')) {
            (Some(("", suffix)), _) => format!("numbers{suffix}"),
            (Some((kind, suffix)), _) => format!("{kind}s{suffix}"),
            (None, Some(property)) => format!("is_{property}"),
            (None, None) => name,
        }
    }

    pub fn binary(self) -> Option<&'static str> {
        BINARY.iter().find(|(name, _)| *name == self.name).map(|&(_, function)| function)
    }

    pub fn is_eventful(self) -> bool {
        self.primitive.is_none() || self.name.ends_with('!') || EVENTFUL.split(' ').contains(&self.name)
    }

    /// Whether it does nothing with its arguments but see if they are the same.
    pub fn only_compares(self) -> bool {
        matches!(self.name, "eq?" | "eqv?" | "equal?")
    }
}

/// What a program may do that costs other programs nothing.
#[derive(Clone, Copy, Default)]
pub(super) struct Needs {
    /// An expression can return twice.
    pub continuations: bool,
    /// It has `dynamic-wind`, parameters or handlers.
    pub dynamic: bool,
    pub procedure_identity: bool,
    pub string_identity: bool,
    pub mutable_strings: bool,
}

impl Needs {
    /// For a mention of `procedure`.
    pub fn add(&mut self, procedure: Procedure) {
        match procedure.name {
            "call/cc" | "call-with-current-continuation" => self.continuations = true,
            "dynamic-wind" | "with-exception-handler" | "%parameterize" | "%exit" | "%next-random" => {
                self.dynamic = true
            }
            "%replace-text!" => self.mutable_strings = true,
            _ => {}
        }
    }

    /// For a use of it on arguments that may be strings or procedures.
    pub fn add_use(&mut self, procedure: Procedure) {
        let is_strict = matches!(procedure.name, "eq?" | "eqv?" | "memq" | "memv" | "assq" | "assv");
        self.string_identity |= is_strict;
        self.procedure_identity |= is_strict || matches!(procedure.name, "equal?" | "member" | "assoc");
    }
}

/// The texts of the run-time library, of which the later replace definitions of the earlier.
pub(super) fn library(needs: Needs, purpose: Purpose) -> Vec<&'static str> {
    let parts = [
        (true, include_str!("library/values.mml")),
        (true, include_str!("library/lists.mml")),
        (true, include_str!("library/text.mml")),
        (needs.dynamic, include_str!("library/dynamic.mml")),
        (needs.string_identity, "def string_value s = seq s (do identity <- new (); ret (Fresh identity s))"),
        (needs.mutable_strings, "def string_value s = seq s (do r <- new s; ret (Buffer r))"),
        (purpose == Purpose::Diagnose, "def diagnosing = true"),
    ];
    parts.into_iter().filter(|&(is_needed, _)| is_needed).map(|(_, text)| text).collect()
}

/// The names of the library. A definition of the prelude starts a line, and is read only if a program needs it.
pub(super) struct Prelude {
    procedures: FxHashMap<&'static str, Procedure>,
    macros: FxHashMap<&'static str, &'static str>,
}

impl Prelude {
    pub fn of(dialect: Dialect) -> Prelude {
        let (mut procedures, mut macros) = (FxHashMap::default(), FxHashMap::default());
        let functions = PRIMITIVES.iter().flat_map(|&(arity, names)| {
            names.split(' ').map(move |name| (name, arity.map_or(Primitive::Variadic, Primitive::Takes)))
        });
        for (name, primitive) in functions.chain(CONSTANTS.map(|name| (name, Primitive::Constant))) {
            procedures.insert(name, Procedure { name, primitive: Some(primitive), source: None });
        }
        let texts = [
            include_str!("library/syntax.scm"),
            include_str!("library/standard.scm"),
            include_str!("library/common.scm"),
        ];
        for text in texts.into_iter().chain((dialect == Dialect::Racket).then_some(include_str!("library/racket.scm")))
        {
            let starts = text.match_indices("\n(").map(|(newline, _)| newline + 1).chain([text.len()]);
            for source in starts.tuple_windows().map(|(start, end)| &text[start..end]) {
                let mut words = source.split([' ', '\n', '(', ')']).filter(|word| !word.is_empty());
                match words.next_tuple() {
                    Some(("define-syntax", name)) => _ = macros.insert(name, source),
                    Some((_, name)) => {
                        procedures.entry(name).or_insert(Procedure { name, primitive: None, source: None }).source =
                            Some(source);
                    }
                    None => {}
                }
            }
        }
        procedures.retain(|name, _| !macros.contains_key(name));
        Prelude { procedures, macros }
    }

    pub fn procedure(&self, name: &str) -> Option<Procedure> {
        self.procedures.get(name).copied()
    }

    /// The definition of a macro.
    pub fn syntax(&self, name: &str) -> Option<&'static str> {
        self.macros.get(name).copied()
    }

    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.procedures.keys().chain(self.macros.keys()).copied().sorted()
    }
}
