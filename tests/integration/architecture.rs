//! The imports between the folders of `src/` follow the table in the architecture page, and no files form a circle.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use itertools::Itertools;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use walkdir::WalkDir;

#[test]
fn each_folder_imports_only_from_the_rows_above_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let page = fs::read_to_string(root.join("notes/architecture.md")).unwrap();
    let table = page.split("## ").find(|section| section.starts_with("Layers")).unwrap();
    let layers: Vec<&str> = table.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next()).collect();
    let mut imports = 0;
    for entry in WalkDir::new(root.join("src")).min_depth(2).into_iter().map(Result::unwrap) {
        let path = entry.path().strip_prefix(root.join("src")).unwrap();
        let folder = path.iter().next().unwrap().to_str().unwrap();
        let row = layers.iter().position(|layer| *layer == folder).unwrap_or_else(|| panic!("{folder} has no row"));
        if path.extension().is_none_or(|extension| extension != "rs") {
            continue;
        }
        let text = fs::read_to_string(entry.path()).unwrap();
        // A link in a comment is no import.
        let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
        for rest in code.flat_map(|line| line.split("crate::").skip(1)) {
            let used = rest.split(|c: char| !c.is_alphanumeric()).next().unwrap();
            assert!(layers[..=row].contains(&used), "{} imports `{used}`", path.display());
            imports += 1;
        }
    }
    assert!(imports > 100);
}

#[test]
fn only_the_outer_folders_know_the_terminal() {
    let names = ["anstyle_query", "colored", "ctrlc", "indicatif", "rustyline", "terminal_size", "IsTerminal"];
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut uses = 0;
    for entry in WalkDir::new(&source).into_iter().map(Result::unwrap) {
        let path = entry.path();
        if path.extension().is_none_or(|extension| extension != "rs") {
            continue;
        }
        let text = fs::read_to_string(path).unwrap();
        for name in text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| names.contains(word)) {
            let is_outer = ["terminal", "repl", "cli"].iter().any(|folder| path.starts_with(source.join(folder)));
            assert!(is_outer, "{} uses `{name}`", path.display());
            uses += 1;
        }
    }
    assert!(uses > 0);
}

/// The path of a module or an item, as in `["lang", "ml"]`.
type Segments<'a> = Vec<&'a str>;

/// What one file says of other modules.
#[derive(Default)]
struct Module<'a> {
    file: &'a str,
    /// The path for each name that a `use` brings in.
    imports: BTreeMap<&'a str, Segments<'a>>,
    /// The paths that it depends on. A `pub use` is not among them, unless the file's own code has the name too.
    uses: Vec<Segments<'a>>,
}

fn is_word_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Each name and path in the tree of a `use`: `a::{b, c as d}` gives `b` for `a::b`, and `d` for `a::c`.
fn flatten(tree: &str) -> Vec<(&str, Segments<'_>)> {
    let (mut prefixes, mut found) = (vec![Vec::new()], Vec::new());
    for piece in tree.split_inclusive(['{', '}', ',', ';']) {
        let (own, alias) = piece.split_once(" as ").unwrap_or((piece, ""));
        let words = |text| str::split(text, |c| !is_word_part(c) && c != '*').filter(|word| !word.is_empty());
        let mut path = prefixes.last().unwrap().clone();
        path.extend(words(own).filter(|&word| word != "self"));
        if piece.ends_with('{') {
            prefixes.push(path);
            continue;
        } else if words(own).next().is_some() {
            found.push((words(alias).next().unwrap_or(path[path.len() - 1]), path));
        }
        prefixes.truncate(prefixes.len() - usize::from(piece.ends_with('}')));
    }
    found
}

impl<'a> Module<'a> {
    /// Relies on the layout of rustfmt. Comments and the unit tests at the end of the file do not count.
    fn read(file: &'a str, text: &'a str) -> Module<'a> {
        let (mut module, mut in_code) = (Module { file, ..Module::default() }, Vec::new());
        let mut rest = text.split("#[cfg(test)]\nmod tests {").next().unwrap().trim_start();
        while !rest.is_empty() {
            let is_public = rest.starts_with("pub ") || rest.starts_with("pub(");
            let item = if is_public {
                rest.split_once(if rest.starts_with("pub(") { ") " } else { " " }).unwrap().1
            } else {
                rest
            };
            let end = item.find(if item.starts_with("use ") { ';' } else { '\n' }).map_or(item.len(), |end| end + 1);
            if let Some(tree) = item[..end].strip_prefix("use ") {
                for (name, path) in flatten(tree) {
                    module.uses.extend((!is_public).then(|| path.clone()));
                    module.imports.insert(name, path);
                }
            } else if !item.starts_with("mod ") {
                let code = item[..end].split("//").next().unwrap();
                let paths = code.split(|c| !is_word_part(c) && c != ':').map(|path| path.trim_matches(':'));
                in_code.extend(paths.map(|path| path.split("::").collect::<Segments<'_>>()));
            }
            rest = item[end..].trim_start();
        }
        module.uses.extend(in_code.into_iter().filter(|path| path.len() > 1 || module.imports.contains_key(path[0])));
        module
    }
}

/// The module that defines what `path` means in the module `at`. A path into another crate stays at `at`.
fn owner<'a>(modules: &BTreeMap<Segments<'a>, Module<'a>>, at: &[&'a str], path: &[&'a str]) -> Segments<'a> {
    let Some((&first, rest)) = path.split_first() else { return at.to_vec() };
    let child = [at, &[first]].concat();
    match (first, modules[at].imports.get(first)) {
        ("crate", _) => owner(modules, &[], rest),
        ("super", _) => owner(modules, &at[..at.len() - 1], rest),
        ("self", _) => owner(modules, at, rest),
        _ if modules.contains_key(&child) => owner(modules, &child, rest),
        (_, Some(import)) if import[0] != first => owner(modules, at, &[import, rest].concat()),
        _ => at.to_vec(),
    }
}

/// The sets of files that depend on each other. Each file is its path from `src/` and its text.
fn circles<'a>(files: &[(&'a str, &'a str)]) -> Vec<Vec<&'a str>> {
    let module = |&(file, text): &(&'a str, &'a str)| {
        let path = file.trim_end_matches(".rs").split(['/', '\\']).filter(|part| !["mod", "lib"].contains(part));
        (path.collect(), Module::read(file, text))
    };
    let modules: BTreeMap<Segments<'_>, Module<'_>> = files.iter().map(module).collect();
    let mut graph = DiGraph::<&str, ()>::new();
    let nodes: BTreeMap<_, _> = modules.iter().map(|(path, module)| (path, graph.add_node(module.file))).collect();
    for (at, module) in &modules {
        for path in &module.uses {
            graph.update_edge(nodes[at], nodes[&owner(&modules, at, path)], ());
        }
    }
    let circles = kosaraju_scc(&graph).into_iter().filter(|part| part.len() > 1);
    circles.map(|part| part.into_iter().map(|node| graph[node]).sorted().collect()).collect()
}

#[test]
fn no_files_depend_on_each_other_in_a_circle() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let paths = WalkDir::new(&source).into_iter().map(|entry| entry.unwrap().into_path());
    let read = |path: std::path::PathBuf| {
        let name = path.strip_prefix(&source).unwrap().display().to_string();
        (name, fs::read_to_string(path).unwrap().replace("\r\n", "\n"))
    };
    let texts =
        paths.filter(|path| path.extension().is_some_and(|extension| extension == "rs")).map(read).collect_vec();
    let mut files = texts.iter().map(|(name, text)| (name.as_str(), text.as_str())).collect_vec();
    let found = circles(&files);
    assert!(found.is_empty(), "move what these files share to the one that should own it: {found:#?}");

    // The real files are read well enough for one import upwards to be noticed.
    files.iter_mut().find(|(name, _)| name.ends_with("suggest.rs")).unwrap().1 = "use crate::Program;";
    assert_eq!(circles(&files).len(), 1);
}

#[test]
fn a_circle_is_found_however_it_is_written() {
    let parent = "mod a;\nmod b;\npub(crate) use a::A;\npub(crate) use b::{B, Other as Alias};\n";
    let with = |in_parent: &str, in_b: &str| {
        let parent = format!("{parent}{in_parent}");
        circles(&[("lib.rs", ""), ("x/mod.rs", &parent), ("x/a.rs", "use super::Alias;"), ("x/b.rs", in_b)])
            .concat()
            .join(" ")
    };
    for in_b in
        ["use super::a::A;", "use super::A;", "use crate::{\n    x::{self, A as Z},\n};", "fn f(_: crate::x::A) {}"]
    {
        assert_eq!(with("", in_b), "x/a.rs x/b.rs", "{in_b}");
    }
    for in_parent in ["use b::Part;", "struct Parent(b::Part);", "struct Parent(B);"] {
        assert_eq!(with(in_parent, "use super::Parent;"), "x/b.rs x/mod.rs", "{in_parent}");
    }
    for in_b in ["use super::Parent;", "/// Like [`super::A`].", "#[cfg(test)]\nmod tests {\n    use crate::x::A;\n}"] {
        assert_eq!(with("struct Parent;", in_b), "", "{in_b}");
    }
}
