//! The imports between the folders of `src/` follow the table in the architecture page.

use std::fs;
use std::path::Path;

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
        for rest in fs::read_to_string(entry.path()).unwrap().split("crate::").skip(1) {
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
