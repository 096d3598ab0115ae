//! Files as people save them, and errors inside YAML.

use crate::common::{Finished, Folder};

const PROGRAM: &str = "-- café\ndef main =\n  do print \"é\";\n  ret (1, 2)\n";
const SCENARIOS: &str = "scenarios:\n  - name: café\n    program: |\n      do print \"é\";\n        ret (1, 2)\n    \
    effects: [state, output]\n    expect:\n      - {outcome: \"done (1, 2)\", output: é}\n";
const RULES: &str = "# café\nname: coin\noperations:\n  toss: M Int\nrules:\n  heads: E[toss] --> E[ret 1]\n  \
    tails: >\n    E[toss] -->\n    E[ret 2]\n";

fn savings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    vec![
        text.into(),
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        encoding_rs::WINDOWS_1252.encode(text).0.into_owned(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', " \u{a0}\n").into(),
        text.replace("  ", "\t").into(),
        text.replace("  ", "\t").replace("\t- ", "\t-\t").into(),
        text.replace(' ', "\u{a0}").into(),
    ]
}

#[test]
fn every_way_of_saving_gives_the_same_result() {
    let folder = Folder::empty();
    for ((program, scenarios), rules) in savings(PROGRAM).into_iter().zip(savings(SCENARIOS)).zip(savings(RULES)) {
        folder.write("p.mml", program);
        folder.write("s.yaml", scenarios);
        folder.write("r.yaml", rules);
        folder.mfix(&["run", "p.mml"]).exits(0).prints(&["done (1, 2), output \"é\""]);
        folder.mfix(&["check", "s.yaml"]).exits(0).prints(&["café", "1 passed"]);
        folder.mfix(&["run", "--effects", "r.yaml", "-e", "toss"]).exits(0).prints(&["done 1\ndone 2\n"]);
    }
}

fn check(scenario: &str) -> Finished {
    Folder::with(&[("s.yaml", &format!("scenarios:\n- name: é\n  {scenario}\n"))]).mfix(&["check", "s.yaml"])
}

#[test]
fn blanks_inside_a_value_are_data() {
    for (printed, output) in [
        ("a,\u{a0}b:\u{a0}c", "a,\u{a0}b:\u{a0}c"),
        ("a,\u{a0}b", "'a,\u{a0}b'"),
        ("a-\u{a0}b", "\"a-\u{a0}b\""),
        ("a\\n\\tb:\u{a0}c\\t\\n", "|\n      a\n      \tb:\u{a0}c\t"),
    ] {
        check(&format!("program: print \"{printed}\"\n  expect:\n  - outcome: done ()\n    output: {output}")).exits(0);
    }
}

#[test]
fn a_note_may_be_left_empty() {
    check("note:\n  program: ret 1\n  expect: done 1").exits(0);
}

#[test]
fn ligatures_from_a_pdf_are_letters() {
    crate::common::mfix(&["run", "-e", "Mﬁx x. ﬁx y. ret 1"]).exits(0).prints(&["done 1"]);
}

#[test]
fn an_error_in_any_style_of_scalar_has_its_place_in_the_file() {
    for entry in [
        "program: do print \"éé\"; oops",
        "program: do print \"é\";\n    oops",
        "program: 'do x'''' <- print \"é\"; oops'",
        r#"program: "do print \"\u00e9\x41\";\n\t(\\x. x)
    (\\y. oops) \"é\"""#,
        "program: | # oh\n    do print \"é\";\n\n      oops",
        "program: >-\n    do print \"é\";\n    oops",
        "program: |\n\tdo print \"é\";\n\t\toops",
        "program:\u{a0}ret\u{a0}oops",
        "program: &p !!str ret oops",
        "note: &p ret oops\n  program: *p",
    ] {
        let (row, line) = entry.lines().enumerate().find(|(_, line)| line.contains("oops")).unwrap();
        let column = line[..line.find("oops").unwrap()].chars().count() + if row == 0 { 3 } else { 1 };
        check(&format!("{entry}\n  expect: [done 1]")).prints(&["`oops`", &format!("s.yaml:{}:{column}\n", row + 3)]);
    }
    check("law: ret \"é\" = ret )\n  expect: refuted").exits(2).complains(&["syntax error", "s.yaml:3:22\n"]);
    let folder = Folder::with(&[("r.yaml", &RULES.replace("ret 2", "ret oops"))]);
    folder.mfix(&["run", "--effects", "r.yaml", "-e", "toss"]).exits(2).complains(&["`oops`", "r.yaml:9:11\n"]);
}

#[test]
fn the_traps_of_yaml_are_named() {
    for (scenario, cause) in [
        ("program: ret (1, 2)\n  expect: [done (1, 2)]", "at each comma"),
        ("program: ret (1, 2)\n  expect: [{outcome: done (1, 2), output: a}]", "at each comma"),
        ("program: ret (1 : Int)\n  expect: [done 1]", "cannot contain `: `"),
        ("program: ret 1\n  expect:\n  - done \"a: b\"", "cannot contain `: `"),
        ("program: print \"a #b\"\n  expect: [done ()]", "start of a comment"),
        ("program: ret 1\n  expect: done \"a #b\"", "start of a comment"),
        ("program: ret 1\n```", "Markdown"),
        ("program: ret 1\n  expcet: [done 1]", "did you mean `expect`?"),
        ("program: ret 1\n  program: ret 2\n  expect: [done 1]", "`program` is repeated"),
    ] {
        check(scenario).exits(2).complains(&[cause]).complains(&["s.yaml:"]);
    }
}
