//! The procedures of `library.mml` by their Scheme names, and the names that are refused.

use itertools::Itertools;

use crate::lang::Purpose;

/// By number of arguments. `None` is any number, which the library's function takes as a list.
const NAMES: [(Option<usize>, &str); 5] = [
    (Some(0), "newline"),
    (
        Some(1),
        "car cdr caar cadr cdar cddr caaar caadr cadar caddr cdaar cdadr cddar cdddr caaaar caaadr caadar caaddr \
         cadaar cadadr caddar cadddr cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar cddddr not null? pair? list? \
         boolean? symbol? string? char? vector? procedure? number? integer? rational? real? complex? exact? inexact? \
         zero? positive? negative? odd? even? abs length reverse last-pair list-copy display write write-char force \
         call/cc call-with-current-continuation symbol->string string->symbol string-length string->list \
         list->string string-copy char->integer integer->char char-upcase char-downcase char-alphabetic? \
         char-numeric? char-whitespace? char-upper-case? char-lower-case? vector-length vector->list list->vector",
    ),
    (
        Some(2),
        "cons set-car! set-cdr! eq? eqv? equal? quotient remainder modulo expt list-tail list-ref memq memv member \
         assq assv assoc filter string-ref vector-ref vector-fill! call-with-values",
    ),
    (Some(3), "substring vector-set! fold-left fold-right"),
    (
        None,
        "+ - * / = < > <= >= min max gcd lcm list append map for-each apply values error vector make-vector string \
         make-string string-append number->string string->number string=? string<? string>? string<=? string>=? \
         char=? char<? char>? char<=? char>=?",
    ),
];

/// The library's names that the rule in [`Procedure::function`] does not give.
const RENAMED: [(&str, &str); 14] = [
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
    ("rational?", "is_number"),
    ("real?", "is_number"),
    ("complex?", "is_number"),
];

/// Functions for the common case of two arguments.
const BINARY: [(&str, &str); 8] = [
    ("+", "add"),
    ("-", "subtract"),
    ("*", "multiply"),
    ("=", "equals"),
    ("<", "less"),
    (">", "greater"),
    ("<=", "at_most"),
    (">=", "at_least"),
];

const COMPARISONS: [(&str, &str); 5] = [("<=", "_le"), (">=", "_ge"), ("<", "_lt"), (">", "_gt"), ("=", "_eq")];

/// Each reason, and the names that are refused for it.
const UNSUPPORTED: [(&str, &str); 8] = [
    (
        "there are no macros",
        "define-syntax let-syntax letrec-syntax syntax-rules syntax-case define-macro defmacro define-syntax-rule",
    ),
    ("continuations have no entry and exit handlers", "dynamic-wind"),
    (
        "numbers are integers, and there are no floats or fractions",
        "exact->inexact inexact->exact sqrt exp log sin cos tan asin acos atan floor ceiling round truncate numerator \
         denominator rationalize make-rectangular make-polar real-part imag-part magnitude angle",
    ),
    ("strings cannot be changed", "string-set! string-fill!"),
    (
        "compare the results of `char-downcase` instead",
        "char-ci=? char-ci<? char-ci>? char-ci<=? char-ci>=? string-ci=? string-ci<? string-ci>? string-ci<=? \
         string-ci>=?",
    ),
    (
        "there are no ports and no input",
        "read read-char peek-char char-ready? eof-object? input-port? output-port? current-input-port \
         current-output-port open-input-file open-output-file close-input-port close-output-port call-with-input-file \
         call-with-output-file with-input-from-file with-output-to-file transcript-on transcript-off",
    ),
    (
        "a program is one fixed text",
        "eval load import require library define-library scheme-report-environment null-environment \
         interaction-environment",
    ),
    (
        "it is not part of R5RS",
        "define-record-type define-values let-values let*-values receive case-lambda parameterize make-parameter \
         fluid-let guard raise with-exception-handler cons-stream",
    ),
];

#[derive(Clone, Copy)]
pub(super) struct Procedure {
    pub name: &'static str,
    pub arity: Option<usize>,
}

impl Procedure {
    pub const CONS: Procedure = Procedure { name: "cons", arity: Some(2) };
    pub const MEMV: Procedure = Procedure { name: "memv", arity: Some(2) };
    pub const APPEND: Procedure = Procedure { name: "append", arity: None };
    pub const LIST_TO_VECTOR: Procedure = Procedure { name: "list->vector", arity: Some(1) };

    pub fn all() -> impl Iterator<Item = Procedure> {
        NAMES.iter().flat_map(|&(arity, names)| names.split(' ').map(move |name| Procedure { name, arity }))
    }

    /// Its name in the library: `pair?` is `is_pair`, `list->string` is `list_to_string`, and `<` is `numbers_lt`.
    pub fn function(self) -> String {
        if let Some((_, renamed)) = RENAMED.iter().find(|(name, _)| *name == self.name) {
            return (*renamed).to_owned();
        }
        let name = self.name.replace("->", "_to_").replace('-', "_").replace('!', "");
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

    pub fn captures_continuation(self) -> bool {
        self.function() == "call_cc"
    }

    /// Whether it can tell one procedure from another.
    pub fn compares_identity(self) -> bool {
        ["is_eqv", "is_equal", "memv", "member", "assv", "assoc"].contains(&self.function().as_str())
    }
}

/// Why `name` is refused, if it is a known part of Scheme that is left out.
pub(super) fn unsupported(name: &str) -> Option<&'static str> {
    UNSUPPORTED.iter().find(|(_, names)| names.split(' ').contains(&name)).map(|&(reason, _)| reason)
}

/// The text of the library, with `caar` to `cddddr` each defined by a shorter one.
pub(super) fn library(purpose: Purpose) -> String {
    let paths = Procedure::all().filter_map(|procedure| procedure.name.strip_prefix('c')?.strip_suffix('r'));
    let compositions = paths.filter(|path| path.len() > 1 && path.chars().all(|c| c == 'a' || c == 'd')).map(|path| {
        let (last, earlier) = path.split_at(1);
        format!("def c{path}r p = do q <- c{earlier}r p; c{last}r q")
    });
    [include_str!("library.mml").to_owned(), format!("def diagnosing = {}", purpose == Purpose::Diagnose)]
        .into_iter()
        .chain(compositions)
        .join("\n")
}

#[cfg(test)]
mod tests {
    use super::{Procedure, Purpose};

    #[test]
    fn every_procedure_is_in_the_library() {
        for Procedure { name, .. } in Procedure::all() {
            assert!(super::super::elaborate(&format!("({name} 1 2) {name}"), Purpose::Run).is_ok(), "{name}");
        }
    }
}
