//! Rule files: the mistakes that are refused at load, and what `mfix effects` prints.

use serde_json::{Value, json};

use crate::common::{Folder, mfix};

/// The first eight lines of every mistaken file.
const DECLARATIONS: &str = "\
name: mine
types: {K a: key}
tables:
  cells: K a -> a
  segments: K a -> Segment a Int
  contexts: K a -> Context a
registers:
  count: {type: Int, initial: 0}
";

const FUEL: &str = "\
name: fuel
summary: A tank of two units
operations:
  burn: M ()
internal:
  stall: M ()
registers:
  tank: {type: Int, initial: 2}
answers: [empty]
rules:
  burn: E[burn] --> E[ret ()] where n = tank, if n > 0, tank := n - 1
  burn.0: E[burn] --> E[stall] otherwise
  stall: E[stall] --> answer empty
";

const SHIPPED: [&str; 9] =
    ["state", "nondeterminism", "exceptions", "threads", "continuations", "output", "reader", "mvar", "delimited"];

/// Each case is the text after `DECLARATIONS`, the message, and the line of the whole file that it points to.
#[track_caller]
fn assert_refused(cases: &[(&str, &str, usize)]) {
    for (text, message, line) in cases {
        let folder = Folder::with(&[("mine.yaml", &format!("{DECLARATIONS}{text}"))]);
        let refused = folder.mfix(&["effects", "mine.yaml"]);
        assert_eq!((refused.status, refused.stdout.as_str()), (2, ""), "for:\n{text}");
        refused.complains(&[message, &format!("--> mine.yaml:{line}:")]);
    }
}

fn column(items: &Value, key: &str) -> Value {
    items.as_array().unwrap().iter().map(|item| item[key].clone()).collect()
}

#[test]
fn a_name_must_be_declared_and_a_variable_used() {
    assert_refused(&[
        ("operations:\n  op: M Int\nrules:\n  a: E[op] --> E[ret n]\n", "rule error: unbound variable `n`", 12),
        (
            "operations:\n  op: Int -> M ()\nrules:\n  a: E[op n] --> E[ret ()]\n",
            "rule error: the variable `n` is never used",
            12,
        ),
        (
            "operations:\n  op: a -> M a\nrules:\n  a: E[op v] --> E[ret v] where v = count\n",
            "rule error: `v` is already bound in this rule",
            12,
        ),
        (
            "operations:\n  op: M a -> M a\nrules:\n  a: E[op e] --> E[frame [.]][e]\n",
            "rule error: unknown frame `frame`",
            12,
        ),
        (
            "operations:\n  op: K a -> M a\nrules:\n  a: E[op k] --> E[ret v] where v = cell(k)\n",
            "rule error: unknown table `cell`",
            12,
        ),
        (
            "operations:\n  op: K a -> a -> M ()\nrules:\n  a: E[op k v] --> E[ret ()] where cell(k) := v\n",
            "rule error: unknown table `cell`",
            12,
        ),
        ("operations:\n  op: M Int\nrules:\n  a: E[op] --> answer oops\n", "rule error: unknown answer `oops`", 12),
    ]);
}

#[test]
fn a_rule_must_preserve_types() {
    assert_refused(&[
        (
            "operations:\n  op: M Int\nrules:\n  a: E[op] --> E[ret true]\n",
            "type error: this rule does not preserve types: expected `M Int`, found `M Bool`",
            12,
        ),
        (
            "operations:\n  op: a -> M b\nrules:\n  a: E[op v] --> E[ret v]\n",
            "type error: this rule does not preserve types: expected `M b'`, found `M a'`",
            12,
        ),
        (
            "operations:\n  op: a -> M ()\nrules:\n  a: E[op true] --> E[ret ()]\n",
            "type error: this rule does not preserve types: expected `a'`, found `Bool`",
            12,
        ),
        (
            "operations:\n  op: M ()\nrules:\n  a: E[op] --> E[ret ()] | E[ret 1]\n",
            "type error: this rule does not preserve types: expected `M ()`, found `M Int`",
            12,
        ),
    ]);
}

#[test]
fn a_frame_is_used_at_its_type() {
    assert_refused(&[
        (
            "operations:\n  op: M a -> M a\ninternal:\n  frame: M Int -> M Int\nrules:\n  \
             a: E[op e] --> E[frame [.]][e]\n  b: E[frame [.]][ret v] --> E[ret v]\n",
            "type error: this rule does not preserve types: expected `M a'`, found `M Int`",
            14,
        ),
        (
            "operations:\n  op: M Int -> M Int\ninternal:\n  frame: Int -> M Int\nrules:\n  \
             a: E[op e] --> E[frame [.]][e]\n  b: E[frame [.]][ret v] --> E[ret v]\n",
            "type error: this rule does not preserve types: expected `Int`, found `M a`",
            14,
        ),
        (
            "operations:\n  op: a -> M a\nrules:\n  a: E[_][op v] --> E[ret v]\n",
            "type error: this rule does not preserve types: expected `M b'`, found `M a'`",
            12,
        ),
        (
            "operations:\n  op: M a -> M a\nrules:\n  \
             a: E[op e] --> E[op [.]][e]\n  b: E[op [.]][ret v] --> E[ret v]\n  c: E[op [.]]F[op e] --> E[e]\n",
            "type error: this rule does not preserve types: expected `M b'`, found `M a'`",
            14,
        ),
    ]);
}

#[test]
fn a_table_or_a_register_is_used_at_its_type() {
    assert_refused(&[
        (
            "operations:\n  op: K a -> M Int\nrules:\n  a: E[op k] --> E[ret v] where v = cells(k)\n",
            "type error: this rule does not preserve types: expected `M Int`, found `M a'`",
            12,
        ),
        (
            "operations:\n  op: K a -> M ()\nrules:\n  a: E[op k] --> E[ret ()] where cells(k) := 1\n",
            "type error: this rule does not preserve types: expected `a'`, found `Int`",
            12,
        ),
        (
            "operations:\n  op: a -> M ()\nrules:\n  a: E[op v] --> E[ret ()] where count := v\n",
            "type error: this rule does not preserve types: expected `Int`, found `a'`",
            12,
        ),
    ]);
}

#[test]
fn a_segment_or_a_context_is_resumed_at_its_type() {
    assert_refused(&[
        (
            "operations:\n  op: K a -> M Int\nrules:\n  a: E[op k] --> E F[ret 1] where F = segments(k)\n",
            "type error: this rule does not preserve types: expected `M a'`, found `M Int`",
            12,
        ),
        (
            "operations:\n  op: K a -> a -> M Bool\nrules:\n  a: E[op k v] --> E F[ret v] where F = segments(k)\n",
            "type error: this rule does not preserve types: expected `M Bool`, found `M Int`",
            12,
        ),
        (
            "operations:\n  op: K a -> M b\nrules:\n  a: E[op k] --> F[ret 1] where F = contexts(k)\n",
            "type error: this rule does not preserve types: expected `M a'`, found `M Int`",
            12,
        ),
        (
            "operations:\n  op: K a -> a -> M b\nrules:\n  a: E[op k v] --> E F[ret v] where F = contexts(k)\n",
            "rule error: `F` is a whole context, so nothing can be outside it",
            12,
        ),
    ]);
}

#[test]
fn a_value_of_any_type_cannot_be_made_or_compared() {
    assert_refused(&[
        (
            "operations:\n  op: M a\nrules:\n  a: E[op] --> E[ret k] where fresh k\n",
            "rule error: a fresh name must be used at a type declared under `types`",
            12,
        ),
        (
            "operations:\n  op: a -> b -> M b\nrules:\n  a: E[op v v] --> E[ret v]\n",
            "rule error: only a name, a number, a truth value or a string can be matched twice",
            12,
        ),
    ]);
}

#[test]
fn every_operation_and_every_frame_needs_a_rule() {
    assert_refused(&[
        (
            "operations:\n  op: M Int\n  other: M ()\nrules:\n  a: E[op] --> E[ret 1]\n",
            "rule error: the operation `other` has no rule",
            11,
        ),
        (
            "operations:\n  op: M a -> M a\nrules:\n  a: E[op e] --> E[op [.]][e]\n",
            "rule error: no rule returns a value to the frame `op`",
            12,
        ),
    ]);
}

#[test]
fn a_slip_of_spelling_or_syntax_is_shown() {
    assert_refused(&[
        (
            "operatoins:\n  op: M Int\nrules:\n  a: E[op] --> E[ret 1]\n",
            "rule error: unknown key `operatoins` in a rule file",
            9,
        ),
        ("operations:\n  op: M Int\nrules:\n  a: E[op] -> E[ret 1]\n", "syntax error: expected `-->`, found `->`", 12),
        (
            "operations:\n  op: [Int] -> M ()\nrules:\n  a: E[op _] --> E[ret ()]\n",
            "syntax error: this is not valid YAML",
            10,
        ),
    ]);
}

#[test]
fn a_name_clashes_only_with_a_module_in_use() {
    let text = "name: mine\noperations:\n  get: M Int\nrules:\n  get: E[get] --> E[ret 1]\n";
    let folder = Folder::with(&[("mine.yaml", text)]);
    let clash = ["rule error: `get` clashes with a name in the module `state`", "--> mine.yaml:3:3"];
    folder.mfix(&["effects", "mine.yaml"]).exits(0);
    folder.mfix(&["effects", "state", "mine.yaml"]).exits(2).complains(&clash);
    folder.mfix(&["run", "--effects", "state,mine.yaml", "-e", "ret 1"]).exits(2).complains(&clash);
}

#[test]
fn effects_lists_the_shipped_modules() {
    let listed = mfix(&["effects"]).exits(0).prints(&["state", "References to mutable cells (new, get, set)"]);
    let names: Vec<_> = listed.stdout.lines().filter_map(|line| line.split_whitespace().next()).collect();
    let all = [SHIPPED.as_slice(), &["handlers"]].concat();
    assert_eq!(names, all);
    assert_eq!(column(&mfix(&["effects", "--json"]).exits(0).json()["modules"], "name"), json!(all));
}

#[test]
fn effects_prints_a_shipped_module() {
    mfix(&["effects", "state"]).exits(0).prints(&[
        "state: References to mutable cells",
        "Operations",
        "get : R a -> M a",
        "Tables and registers",
        "store : R a -> a",
        "Rules",
        "get  E[get l]   --> E[ret e] where e = store(l)",
    ]);
}

#[test]
fn effects_prints_a_file() {
    let printed = Folder::with(&[("fuel.yaml", FUEL)]).mfix(&["effects", "fuel.yaml"]).exits(0);
    printed.prints(&["fuel: A tank of two units", "Operations", "burn", "tank : Int", "Answers", "empty", "Rules"]);
}

#[test]
fn effects_as_json() {
    let document = Folder::with(&[("fuel.yaml", FUEL)]).mfix(&["effects", "fuel.yaml", "--json"]).exits(0).json();
    let fuel = json!({
        "name": "fuel",
        "summary": "A tank of two units",
        "operations": [
            {"name": "burn", "type": "M ()", "internal": false},
            {"name": "stall", "type": "M ()", "internal": true},
        ],
        "tables": [{"name": "tank", "type": "Int"}],
        "answers": ["empty"],
        "rules": [
            {"name": "burn", "rule": "E[burn] --> E[ret ()] where n = tank, if n > 0, tank := n - 1"},
            {"name": "burn.0", "rule": "E[burn] --> E[stall] otherwise"},
            {"name": "stall", "rule": "E[stall] --> answer empty"},
        ],
    });
    assert_eq!(document, json!({"modules": [fuel]}));
}

#[test]
fn effects_refuses_a_module_that_does_not_exist() {
    mfix(&["effects", "stat"]).exits(2).complains(&["unknown effect module `stat`", "did you mean `state`?"]);
    mfix(&["effects", "absent.yaml"]).exits(2).complains(&["cannot read absent.yaml"]);
}

#[test]
fn a_frame_is_known_by_its_operation_and_its_hole() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("holes.yaml");
    let rules = "rules:\n  push: E[w a b] --> E[w a [.]][b]\n  pop: E[w [.] _][ret v] --> E[ret v]\n";
    std::fs::write(&path, format!("name: holes\noperations:\n  w: M Int -> M Bool -> M Int\n{rules}")).unwrap();
    let error = mfix::Options::default()
        .effects([path.to_str().unwrap()])
        .and_then(|options| mfix::Program::parse("ret 1", &options))
        .unwrap_err();
    assert_eq!(error.message(), "no rule returns a value to the frame `w`");
    assert_eq!(error.location().unwrap().1, 5);
}
