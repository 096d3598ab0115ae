//! Runs every example in README.md and notes/, and checks their links.
//!
//! - A `console` block holds commands, each on a line that starts with `$ mfix`. `$ cargo run --release --` means the
//!   same. A command is split into words as a shell would split it, but there is no shell: no pipes, no redirection.
//!   A line that ends in `\` goes on in the next.
//! - The lines after a command are what it prints: standard output, then standard error. Neither is a terminal. A
//!   line `...` matches any run of lines, and `...` inside a line matches any text. Spaces at the end of a line and
//!   blank lines at the end of the output do not count. The exit status must be one of 0 to 3.
//! - A block whose info string has `file=NAME`, as in `yaml file=counter.yaml`, is written to that file for the
//!   later commands on its page.
//! - Each page runs in its own temporary folder, which holds a copy of scenarios/ and monads/.
//! - Other blocks, `sh` among them, are not run.
//! - A relative link must lead to a file, and its `#anchor` to a heading.

use std::fs;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use walkdir::WalkDir;

use crate::common::{Finished, Folder, repository};

struct Page {
    path: PathBuf,
    /// The lines outside fenced blocks, with their numbers.
    prose: Vec<(usize, String)>,
    blocks: Vec<Block>,
}

struct Block {
    info: String,
    lines: Vec<(usize, String)>,
}

impl Page {
    fn read(path: &Path) -> Page {
        let text = fs::read_to_string(path).unwrap();
        let mut page = Page { path: path.to_owned(), prose: Vec::new(), blocks: Vec::new() };
        let mut lines = (1..).zip(text.lines());
        while let Some((number, line)) = lines.next() {
            let opening = line.trim_start();
            if !opening.starts_with("```") {
                page.prose.push((number, line.to_owned()));
                continue;
            }
            let info = opening.trim_start_matches('`');
            let (indent, fence) = (&line[..line.len() - opening.len()], &opening[..opening.len() - info.len()]);
            let inside = lines.by_ref().take_while(|(_, line)| line.trim() != fence);
            let inside = inside.map(|(number, line)| (number, line.strip_prefix(indent).unwrap_or(line).to_owned()));
            page.blocks.push(Block { info: info.to_owned(), lines: inside.collect() });
        }
        page
    }

    fn fault(&self, line: usize, message: &str) -> String {
        format!("{}:{line}: {message}", self.path.strip_prefix(repository()).unwrap().display())
    }

    fn failing_examples(&self) -> Vec<String> {
        let (folder, mut faults) = (Folder::empty(), Vec::new());
        for file in files_under("scenarios").chain(files_under("monads")) {
            folder.write(file.strip_prefix(repository()).unwrap(), fs::read(&file).unwrap());
        }
        for block in &self.blocks {
            if let Some(name) = block.info.split_whitespace().find_map(|word| word.strip_prefix("file=")) {
                folder.write(name, block.lines.iter().map(|(_, line)| format!("{line}\n")).collect::<String>());
            } else if block.info.split_whitespace().next() == Some("console") {
                for example in block.lines.chunk_by(|_, (_, next)| !next.starts_with("$ ")) {
                    let lines: Vec<&str> = example.iter().map(|(_, line)| line.as_str()).collect();
                    faults.extend(run_example(&folder, &lines).err().map(|fault| self.fault(example[0].0, &fault)));
                }
            }
        }
        faults
    }

    fn broken_links(&self) -> Vec<String> {
        let mut faults = Vec::new();
        for (number, line) in &self.prose {
            let outside_code: String = line.split('`').step_by(2).collect();
            let targets = outside_code.split("](").skip(1).filter_map(|rest| rest.split([')', ' ']).next());
            for target in targets.filter(|target| !target.contains(':') && !self.leads_somewhere(target)) {
                faults.push(self.fault(*number, &format!("the link to {target} leads nowhere")));
            }
        }
        faults
    }

    fn leads_somewhere(&self, target: &str) -> bool {
        let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
        let path = if file.is_empty() { self.path.clone() } else { self.path.parent().unwrap().join(file) };
        let is_heading = |(_, line): &(usize, String)| line.starts_with('#') && anchor_of(line) == anchor;
        path.exists() && (anchor.is_empty() || !is_markdown(&path) || Page::read(&path).prose.iter().any(is_heading))
    }
}

fn anchor_of(heading: &str) -> String {
    let title = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    title.chars().filter(|&c| c.is_alphanumeric() || c == '-' || c == '_').collect()
}

fn is_markdown(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "md")
}

fn files_under(name: &str) -> impl Iterator<Item = PathBuf> {
    let entries = WalkDir::new(repository().join(name)).sort_by_file_name().into_iter().map(Result::unwrap);
    entries.filter(|entry| entry.file_type().is_file()).map(walkdir::DirEntry::into_path)
}

fn pages() -> Vec<Page> {
    let paths =
        ["README.md", "notes"].into_iter().filter(|name| repository().join(name).exists()).flat_map(files_under);
    paths.filter(|path| is_markdown(path)).map(|path| Page::read(&path)).collect()
}

/// `lines` are a command and what it should print.
fn run_example(folder: &Folder, lines: &[&str]) -> Result<(), String> {
    let length = 1 + lines.iter().take_while(|line| line.ends_with('\\')).count();
    let (command, expected) = lines.split_at(length.min(lines.len()));
    let command = command.join("\n");
    let words = shlex::split(&command).ok_or("the command's quotes are not closed")?;
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    let (["$", "mfix", arguments @ ..] | ["$", "cargo", "run", "--release", "--", arguments @ ..]) = &words[..] else {
        return Err("a console block holds only `$ mfix` commands; put others in an sh block".to_owned());
    };
    let Finished { status, stdout, stderr } = folder.mfix(arguments);
    let (expected, found) = (expected.join("\n"), stdout + &stderr);
    if (0..=3).contains(&status) && output_matches(&expected, &found) {
        return Ok(());
    }
    Err(format!("{command}\n--- expected\n{expected}\n--- found, with exit status {status}\n{found}"))
}

fn output_matches(expected: &str, found: &str) -> bool {
    let found: Vec<&str> = found.trim_end().lines().map(str::trim_end).collect();
    // Whether the patterns so far can match the first so many lines.
    let mut reached = vec![false; found.len() + 1];
    reached[0] = true;
    for pattern in expected.trim_end().lines().map(str::trim_end) {
        let next = |count: usize| match pattern.trim_start() {
            "..." => reached[..=count].contains(&true),
            _ => count > 0 && reached[count - 1] && line_matches(pattern, found[count - 1]),
        };
        reached = (0..=found.len()).map(next).collect();
    }
    reached[found.len()]
}

fn line_matches(pattern: &str, line: &str) -> bool {
    let Some((start, rest)) = pattern.split_once("...") else { return pattern == line };
    let (middle, end) = rest.rsplit_once("...").unwrap_or(("", rest));
    let between = line.strip_prefix(start).and_then(|line| line.strip_suffix(end));
    between.and_then(|text| middle.split("...").try_fold(text, |text, part| Some(text.split_once(part)?.1))).is_some()
}

#[test]
fn every_example_prints_what_its_page_says() {
    let faults: Vec<String> = pages().par_iter().flat_map(Page::failing_examples).collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n\n"));
}

#[test]
fn every_relative_link_resolves() {
    let faults: Vec<String> = pages().iter().flat_map(Page::broken_links).collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn dots_match_gaps_and_nothing_else_does() {
    for (expected, found) in [("", ""), ("...", ""), ("a\n...\nd", "a\nb\nc\nd\n"), ("a...c...e", "abcde")] {
        assert!(output_matches(expected, found), "{expected:?} should match {found:?}");
    }
    for (expected, found) in [("", "a"), ("a", "a\nb"), ("...\na", "a\nb"), ("a...a", "a"), ("a...", "a\nb")] {
        assert!(!output_matches(expected, found), "{expected:?} should not match {found:?}");
    }
}
