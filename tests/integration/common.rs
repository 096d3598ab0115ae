//! Runs the `mfix` binary in a temporary folder.

use std::fs;
use std::path::Path;

use assert_cmd::Command;
use serde_json::Value;
use tempfile::TempDir;

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// A folder that is removed when it is dropped.
pub struct Folder(TempDir);

/// What a command printed, and its exit status.
#[derive(Debug)]
pub struct Finished {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

/// Runs `mfix` in an empty folder.
pub fn mfix(arguments: &[&str]) -> Finished {
    Folder::empty().mfix(arguments)
}

impl Folder {
    pub fn empty() -> Folder {
        Folder(TempDir::new().unwrap())
    }

    pub fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder::empty();
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    /// `mfix`, to be run here whatever the width of the tester's terminal.
    pub fn command(&self) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_mfix"));
        command.current_dir(self.path()).env_remove("COLUMNS").env_remove("CLICOLOR_FORCE").write_stdin("");
        command
    }

    pub fn mfix(&self, arguments: &[&str]) -> Finished {
        Finished::of(self.command().args(arguments))
    }
}

impl Finished {
    pub fn of(command: &mut Command) -> Finished {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).expect("the output is UTF-8");
        let status = output.status.code().expect("the process was not killed");
        Finished { status, stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Finished {
        assert_eq!(self.status, status, "stdout:\n{}\nstderr:\n{}", self.stdout, self.stderr);
        self
    }

    /// Standard output holds these, in this order.
    #[track_caller]
    pub fn prints(self, parts: &[&str]) -> Finished {
        assert_in_order(&self.stdout, parts);
        self
    }

    /// Standard error holds these, in this order.
    #[track_caller]
    pub fn complains(self, parts: &[&str]) -> Finished {
        assert_in_order(&self.stderr, parts);
        self
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).expect("standard output is one JSON document")
    }
}

#[track_caller]
fn assert_in_order(text: &str, parts: &[&str]) {
    let mut rest = text;
    for part in parts {
        let Some((_, after)) = rest.split_once(part) else { panic!("`{part}` is missing or out of order in:\n{text}") };
        rest = after;
    }
}

/// A small rule file, as a user would write one.
pub const COUNTER: &str = "\
name: counter
operations: {tick: M Int}
registers:
  count: {type: Int, initial: 0}
rules:
  tick: E[tick] --> E[ret n] where n = count, count := n + 1
";

/// The name, the law and the options of each scenario in a file of tests/cases/equations.
pub fn equations(file: &str) -> Vec<(String, String, mfix::Options)> {
    let folder = repository().join("tests/cases/equations");
    let cases: Value = serde_yaml::from_str(&std::fs::read_to_string(folder.join(file)).unwrap()).unwrap();
    let equation = |case: &Value| {
        let text = |value: &Value| value.as_str().unwrap().to_owned();
        let mut options =
            mfix::Options::default().effects(case["effects"].as_array().unwrap().iter().map(text)).unwrap();
        options =
            case["recursion"].as_str().into_iter().fold(options, |options, name| options.recursion_file(name).unwrap());
        options =
            case["load"].as_str().into_iter().fold(options, |options, name| options.load(folder.join(name)).unwrap());
        (text(&case["name"]), text(&case["law"]), options)
    };
    cases["scenarios"].as_array().unwrap().iter().map(equation).collect()
}
