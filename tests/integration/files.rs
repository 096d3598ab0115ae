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
        ("\\ta\\n", "|\n      \ta"),
        ("\\n\\ta\\nb", "|- # note\n\n                    \ta\n                    b"),
        ("\\ta\\nb c\\n", "\n      >\n      \ta\n      b\n      c"),
        ("\u{a0}a\\n", "|\n      \u{a0}a"),
        ("\u{a0}a\u{a0}", "\u{a0}a\u{a0}"),
        ("a\u{a0}#1", "a\u{a0}#1"),
        ("-\u{a0}[a]", "-\u{a0}[a]"),
        ("a b,\\t#c", "\"a\n      b,\t#c\""),
        ("a b,\\t#c", "'a\n      b,\t#c'\n\t# The parser refuses this tab."),
        ("a\\n\\tb:\u{a0}c\\t\\n", "|\n      a\n      \tb:\u{a0}c\t"),
    ] {
        check(&format!("program: print \"{printed}\"\n  expect:\n  - outcome: done ()\n    output: {output}")).exits(0);
    }
}

#[test]
fn valid_yaml_is_read_as_it_is() {
    check("program: print \"a\\n\"\n  expect:\n  - outcome: done ()\n    output: |\n      \ta").exits(1);
    let scheme = "{name: item\u{a0}#1, language: scm, program: (if\u{a0}#t 1 2), expect: done 1}";
    let folder = Folder::with(&[("s.yaml", &format!("scenarios: [{scheme}]"))]);
    folder.mfix(&["check", "s.yaml"]).exits(0).prints(&["item\u{a0}#1"]);
    folder.write("r.yaml", format!("summary: item\u{a0}#1\n{RULES}"));
    folder.mfix(&["effects", "r.yaml"]).exits(0).prints(&["item\u{a0}#1"]);
}

#[test]
fn valid_yaml_that_makes_no_sense_is_repaired() {
    for scenario in [
        "program: ret 1\n  expect:\n  -\u{a0}done 1",
        "program: ret 1\n  expect: \u{a0}[done 1]",
        "program: ret 1\u{a0}# one\n  expect: done 1",
        "program: \u{a0}\"ret 1\"\n  expect: done 1",
        "program: ret 1\n\u{a0}\u{a0}expect: done 1",
        "law: left-unit\n  tests: 100\u{a0}# few\n  expect: unrefuted",
    ] {
        check(scenario).exits(0);
    }
    for operations in ["toss:\u{a0}M Int", "toss: M Int\u{a0}# a side", "toss: \u{a0}'M Int'"] {
        let folder = Folder::with(&[("r.yaml", &RULES.replace("toss: M Int", operations))]);
        folder.mfix(&["run", "--effects", "r.yaml", "-e", "toss"]).exits(0).prints(&["done 1\ndone 2\n"]);
    }
}

#[test]
fn what_is_saved_reads_back() {
    for text in [r"\u{a0}a", r"a\u{a0}#1", r"\ta\n", r"\u{a0}a\n b\n\n", r"a\u{85}b", r"a\r\n", "~", &"[".repeat(1200)]
    {
        let (folder, law) = (Folder::empty(), format!("print \"{text}\" = print \"z\""));
        folder.mfix(&["refute", &law, "--effects", "output", "--save", "s.yaml"]).exits(1);
        folder.mfix(&["check", "s.yaml"]).exits(0).prints(&["2 passed"]);
    }
}

#[test]
fn a_stray_key_does_not_hide_a_scenario_file() {
    let folder = Folder::with(&[("good.yaml", SCENARIOS), ("coin.yaml", RULES)]);
    folder.mfix(&["check", "."]).exits(0);
    for text in [
        format!("rules: x\n{SCENARIOS}"),
        format!("{RULES}{SCENARIOS}"),
        format!("{RULES}{}", SCENARIOS.replace("scenarios", "tests")),
        format!("{RULES}Scenario:\n"),
        "name: one\nprogram: ret 1\nexpect: err\nrules: x\n".to_owned(),
        "rules: x\n".to_owned(),
    ] {
        folder.write("stray.yaml", text);
        folder.mfix(&["check", "."]).exits(2).prints(&["1 passed"]).complains(&["unknown key", "stray.yaml:"]);
    }
}

#[test]
fn each_of_thousands_of_errors_has_its_place() {
    let three = "- {name: é, oops: 1}\n- name: a\n  program: ret 1\n- {name: é, program: ret 1, expect: [[err]]}\n";
    let folder = Folder::with(&[("s.yaml", &format!("scenarios:\n{}- {{}}\n", three.repeat(3000)))]);
    // Parsing the file again for each error takes many minutes.
    let run = Finished::of(folder.command().timeout(std::time::Duration::from_secs(60)).args(["check", "s.yaml"]));
    run.exits(2).complains(&[":2:13\n", ":3:3\n", ":5:38\n", ":11998:13\n", ":11999:3\n", ":12001:38\n", ":12002:3\n"]);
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
        "program: |\n    \tdo print \"é\";\n    \toops",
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
