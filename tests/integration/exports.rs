//! Graphs, pages, LaTeX, JUnit and completions, checked without outside tools. tests/browser/ uses the tools.

use std::fs;

use serde_json::{Value, json};

use crate::common::{Finished, Folder, mfix};

const RACE: &str = "Mfix x. spawn x (ret 1)";
/// A string literal that would break out of any format that took it for markup.
const AWKWARD: &str = r#""</script> \"q\" \\N &lt; ]]>""#;

fn graph(program: &str, options: &[&str]) -> Finished {
    mfix(&[&["graph", "--json", "-e", program], options].concat())
}

fn items<'a>(document: &'a Value, key: &str) -> &'a [Value] {
    document[key].as_array().unwrap()
}

fn steps(graph: &Value) -> usize {
    items(graph, "edges").iter().map(|edge| items(edge, "steps").len()).sum()
}

fn read(folder: &Folder, name: &str) -> String {
    fs::read_to_string(folder.path().join(name)).unwrap()
}

fn page(arguments: &[&str], status: i32) -> String {
    let folder = Folder::empty();
    folder.mfix(&[arguments, &["--html", "page.html"]].concat()).exits(status).complains(&["wrote page.html"]);
    read(&folder, "page.html")
}

#[test]
fn a_graph_names_rules_and_threads_and_colours_outcomes() {
    let drawn = mfix(&["graph", "-e", RACE]).exits(0).prints(&["digraph", "M.1 @1, spawn @1", "err @2"]).stdout;
    let fill = |outcome: &str| {
        let line = drawn.lines().find(|line| line.contains(&format!("label=\"{outcome}\\n\""))).unwrap();
        line.split("fillcolor=").nth(1).unwrap()
    };
    assert_ne!(fill("done 1"), fill("err"));
}

#[test]
fn a_graph_has_a_key_to_the_colours_that_it_uses() {
    let drawn = mfix(&["graph", "-e", RACE]).exits(0).stdout;
    let legend = drawn.split_once("label=<").unwrap().1.split_once("</table>").unwrap().0;
    let mut fills = drawn.split("fillcolor=").skip(1).map(|rest| rest.split(',').next().unwrap());
    assert!(fills.all(|fill| legend.contains(fill)), "{legend}");
    assert!(legend.contains("start") && legend.contains("goes wrong") && !legend.contains("never ends"));
}

#[test]
fn a_page_marks_and_explains_as_the_stepper_does() {
    let shadowing = "Mfix x. do a <- new 1; b <- new 2; ret (\\x. x, 2)";
    for options in [&[][..], &["--simplify"]] {
        let page = page(&[&["trace", "-e", shadowing], options].concat(), 0);
        for part in [r#"Mfix <span class="pending">?x</span>."#, r"(\x. x, 2)", "makes a fresh variable", "E[new"] {
            assert!(page.contains(part), "{part}");
        }
        assert!(page.contains("<dd>l1 = 1</dd><dd><mark>l2 = 2</mark></dd>"));
    }
}

#[test]
fn collapsing_keeps_every_step_and_every_outcome() {
    for program in [RACE, "do a <- ret 1 or ret 2; print a; fail or ret a", "spawn (print 1) (print 2)", "ret (1 / 0)"]
    {
        let (short, long) = (graph(program, &[]).exits(0).json(), graph(program, &["--expand"]).exits(0).json());
        assert_eq!((steps(&short), &short["states"]), (items(&long, "edges").len(), &long["states"]), "{program}");
        assert!(items(&short, "nodes").len() < items(&long, "nodes").len(), "{program}");
        let ends = items(&short, "nodes").iter().map(|node| node["outcome"].clone()).filter(|end| !end.is_null());
        assert_eq!(ends.collect::<Value>(), mfix(&["run", "--json", "-e", program]).json()["outcomes"], "{program}");
    }
}

#[test]
fn equal_configurations_merge_and_cycles_are_marked() {
    let merged = graph("ret 1 or ret 1", &[]).exits(0).json();
    assert_eq!(items(&merged, "edges").iter().filter(|edge| edge["from"] == 0 && edge["to"] == 1).count(), 2);
    assert!(items(&merged, "edges").iter().all(|edge| edge["cycle"] == false));
    for program in ["fix f. do ret 1; f", "do print 1; fix f. ret 1 or (do ret 2; f)"] {
        let looping = graph(program, &[]).exits(0).json();
        assert_eq!(items(&looping, "edges").iter().filter(|edge| edge["cycle"] == true).count(), 1, "{program}");
        mfix(&["graph", "-e", program]).prints(&["diverge", "cycle"]);
    }
}

#[test]
fn the_cap_on_nodes_is_kept_and_reported() {
    let whole = items(&graph(RACE, &[]).json(), "nodes").len();
    graph(RACE, &["--max-nodes", &whole.to_string()]).exits(0);
    for cap in 1..whole {
        let cut = graph(RACE, &["--max-nodes", &cap.to_string()]).exits(3).complains(&["--max-nodes"]).json();
        assert_eq!((&cut["complete"], &cut["limit"]), (&json!(false), &json!("max-nodes")));
        assert!(items(&cut, "nodes").len() <= cap);
        assert!(items(&cut, "nodes").iter().any(|node| node["explored"] == false));
    }
    mfix(&["graph", "-e", RACE, "--max-nodes", "3"]).exits(3).prints(&["incomplete", "3 nodes", "dashed"]);
    graph(RACE, &["--max-nodes", "0"]).exits(2);
}

#[test]
fn an_endless_straight_run_ends_at_a_limit() {
    let endless = r"(fix f. \n. do ret n; f (n + 1)) 0";
    let cut = graph(endless, &["--max-states", "500"]).exits(3).complains(&["--max-states"]).json();
    assert_eq!(items(&cut, "nodes").len(), 2);
    assert_eq!(graph(endless, &["--expand"]).exits(3).json()["limit"], "max-nodes");
}

#[test]
fn only_images_need_graphviz() {
    let folder = Folder::empty();
    let draw = |name| Finished::of(folder.command().env("PATH", folder.path()).args(["graph", "-e", RACE, "-o", name]));
    assert_eq!(draw("g.dot").exits(0).stdout, "");
    assert_eq!(read(&folder, "g.dot"), draw("-").stdout);
    draw("g.svg").exits(2).complains(&["needs Graphviz", "FILE.dot"]);
    assert!(!folder.path().join("g.svg").exists());
    draw("g.jpeg").exits(2).complains(&[".dot, .svg, .png or .pdf"]);
}

#[test]
fn text_stays_text_in_dot_and_latex() {
    let program = format!("ret {AWKWARD}");
    mfix(&["graph", "-e", &program]).exits(0).prints(&[r#"done \"</script> \\\"q\\\" \\\\N &amp;lt; ]]>\""#]);
    let latex = mfix(&["trace", "--latex", "-e", r#"ret "\\end{document} $#%_^~& λ中""#]).exits(0).stdout;
    assert!(latex.is_ascii() && latex.starts_with(r"\documentclass"));
    assert_eq!(latex.matches(r"\end{document}").count(), 1);
    let joined = latex.replace("%\n{}", "").replace("%\n", "").replace(r"\mfixbreak{}", "");
    let specials = r"\symbol{36}\symbol{35}\symbol{37}\symbol{95}\symbol{94}\symbol{126}\symbol{38} $\lambda$";
    assert!(joined.contains(&format!(r"{specials}\symbol{{92}}u\symbol{{123}}4e2d\symbol{{125}}")), "{joined}");
}

#[test]
fn text_stays_text_in_every_page() {
    let (program, law) = (format!("ret {AWKWARD}"), format!("do print {AWKWARD}; ret 1 = ret 1"));
    for page in [
        page(&["trace", "-e", &program], 0),
        page(&["compare", "-e", &program], 0),
        page(&["refute", &law], 1),
        page(&["laws", &law, "--effects", "output"], 0),
    ] {
        assert!(page.contains(r"&quot;&lt;/script&gt; \&quot;q\&quot; \\N &amp;lt; ]]&gt;&quot;"));
        assert_eq!(page.matches("</script>").count(), 1);
        assert!(["://", "src=", "url(", "@import"].iter().all(|link| !page.contains(link)));
    }
}

#[test]
fn each_variant_is_shown_running_to_the_outcome_that_tells_it_apart() {
    let page = page(&["compare", "-e", "ret 0 or Mfix x. do x; ret 1", "--max-steps", "5000"], 3);
    let endings: Vec<&str> =
        page.split("class=\"ending\">").skip(1).filter_map(|rest| rest.split(" after").next()).collect();
    assert_eq!(endings, ["err", "err", "done 1", "done 0"]);
    assert!(page.contains("differs from mfix") && page.contains("incomplete: stopped at the limit of 5,000 steps"));
}

#[test]
fn an_unrefuted_law_gets_a_page_that_claims_no_proof() {
    assert!(page(&["refute", "left-unit", "--tests", "200"], 0).contains("evidence, not proof"));
}

#[test]
fn a_report_replaces_no_source_and_needs_a_place() {
    let scenarios = "scenarios:\n  - {name: one, program: ret 1, expect: [done 1]}\n";
    let folder = Folder::with(&[("a.yaml", scenarios), ("b.yaml", scenarios), ("p.txt", "ret 1")]);
    folder.mfix(&["check", "--junit", "a.yaml", "b.yaml"]).exits(2).complains(&["would replace a.yaml"]);
    folder.mfix(&["trace", "p.txt", "--html", "./p.txt"]).exits(2).complains(&["would replace"]);
    assert_eq!((read(&folder, "a.yaml"), read(&folder, "p.txt")), (scenarios.to_owned(), "ret 1".to_owned()));
    assert_eq!(folder.mfix(&["laws", "--html", "no/page.html"]).exits(2).complains(&["no folder no"]).stdout, "");
    folder.mfix(&["compare", "p.txt", "--html", "."]).exits(2).complains(&["is a folder"]);
}

#[test]
fn junit_tells_passes_failures_and_errors_apart() {
    let name = "<a> & \"b\"\n\u{1}";
    let scenarios = json!({"scenarios": [
        {"name": name, "program": "ret 1", "expect": ["done 1"]},
        {"name": "wrong", "program": format!("ret {AWKWARD}"), "expect": ["err"]},
    ]});
    let folder = Folder::with(&[("a&b.yaml", &scenarios.to_string()), ("broken.yaml", "scenarios: [")]);
    folder.mfix(&["check", ".", "--junit", "out.xml"]).exits(2).prints(&["1 passed, 1 failed"]);
    let text = read(&folder, "out.xml");
    let document = roxmltree::Document::parse(&text).unwrap();
    let all = |tag: &'static str| document.descendants().filter(|node| node.has_tag_name(tag)).collect::<Vec<_>>();
    let totals = ["tests", "failures", "errors"].map(|key| document.root_element().attribute(key).unwrap());
    assert_eq!((totals, all("testsuite").len(), all("error").len()), (["3", "1", "1"], 2, 1));
    assert_eq!(all("testcase")[0].attribute("name"), Some("<a> & \"b\"\n\\u{1}"));
    assert_eq!(all("failure")[0].attribute("message").unwrap(), format!("expected err; found done {AWKWARD}"));
    assert!(all("failure")[0].text().unwrap().contains(&format!("a run to done {AWKWARD}")));
}

#[test]
fn forced_colour_reaches_results_but_no_export() {
    let folder = Folder::with(&[("s.yaml", "scenarios: [{name: a, program: ret 1, expect: err}]")]);
    let run = |arguments: &[&str], force: &str, forbid: &str| {
        Finished::of(folder.command().env("CLICOLOR_FORCE", force).env("NO_COLOR", forbid).args(arguments))
    };
    run(&["run", "-e", RACE], "1", "").prints(&["\x1b[31merr\x1b[0m"]);
    run(&["run", "-e", "("], "1", "").complains(&["\x1b["]);
    for (force, forbid) in [("1", "1"), ("0", ""), ("", "")] {
        assert_eq!(run(&["run", "-e", RACE], force, forbid).stdout, "done 1\nerr\n");
    }
    let early = "Mfix x. do x; ret 1";
    for arguments in [
        &["compare", "-e", early, "--json", "--html", "out"][..],
        &["trace", "-e", RACE, "--max-steps", "2", "--latex", "--html", "out"],
        &["refute", "a = do a; a", "--json", "--html", "out"],
        &["check", "s.yaml", "--json", "--junit", "out"],
        &["graph", "-e", RACE],
    ] {
        let text = run(arguments, "1", "").stdout + &read(&folder, "out");
        assert!(["\x1b", "u001b", "{1b}"].iter().all(|escape| !text.contains(escape)), "{arguments:?}");
    }
}

#[test]
fn completions_know_the_commands_and_their_options() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        mfix(&["completions", shell]).exits(0).prints(&["graph"]).prints(&["max-nodes"]);
    }
    mfix(&["completions", "dos"]).exits(2).complains(&["bash"]);
}
