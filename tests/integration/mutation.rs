//! Seeded mutation tests: any bytes give a result or a diagnostic, in every parser.

use std::fs;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::time::Duration;

use mfix::{Error, Options, Program};
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use walkdir::WalkDir;

use crate::common::{Folder, repository};

/// For each language, its extension and the folder of its seed files.
const LANGUAGES: &[(&str, &str)] = &[
    ("mml", "scenarios/programs"),
    ("scm", "tests/cases/scheme"),
    ("ml", "tests/cases/ml"),
    ("hs", "tests/cases/haskell/programs"),
    ("rec", "scenarios/programs"),
    ("mix", "scenarios/programs"),
    ("lb", "scenarios/programs"),
    ("nubox", "scenarios/programs"),
];

const FRAGMENTS: &str = "( ) [ ] { } {- -} -- --> [.] \" ' \\ \\u{ : , ; . | > # & * ! - _ = λ é \u{a0} \u{2028} \u{feff} \0 \t \r \n \
    Mfix fix do let case E F where fresh 9223372036854775808";

fn files(folder: &str, extension: &str) -> Vec<Vec<u8>> {
    let entries = WalkDir::new(repository().join(folder)).sort_by_file_name().into_iter().map(Result::unwrap);
    let chosen = entries.filter(|entry| entry.path().extension().is_some_and(|end| end == extension));
    chosen.map(|entry| fs::read(entry.path()).unwrap()).collect()
}

fn texts(seeds: &[&str]) -> Vec<Vec<u8>> {
    seeds.iter().map(|seed| seed.as_bytes().to_vec()).collect()
}

fn mutant(seeds: &[Vec<u8>], random: &mut Xoshiro256PlusPlus) -> Vec<u8> {
    let split = |seed: &[u8]| -> Vec<Vec<u8>> {
        seed.chunk_by(|a, b| a.is_ascii_alphanumeric() && b.is_ascii_alphanumeric()).map(<[u8]>::to_vec).collect()
    };
    let fragments: Vec<&str> = FRAGMENTS.split(' ').collect();
    let original = split(seeds.choose(random).unwrap());
    let mut words = original.clone();
    for _ in 0..random.random_range(1..=2) {
        let at = random.random_range(0..words.len());
        match random.random_range(0..12) {
            0 => words.truncate(at + 1),
            1 => words[at] = vec![random.random()],
            2 | 3 => words[at].clear(),
            4..=6 => words.insert(at, fragments.choose(random).unwrap().as_bytes().to_vec()),
            7 => words.insert(at, original.choose(random).unwrap().clone()),
            // A word in place of a word often parses, and so reaches the later passes.
            _ => {
                let is_word = |word: &Vec<u8>| word.first().is_some_and(u8::is_ascii_alphanumeric);
                let names: Vec<&Vec<u8>> = original.iter().filter(|word| is_word(word)).collect();
                if let Some(word) = words[at..].iter_mut().find(|word| is_word(word)) {
                    *word = names.choose(random).unwrap().to_vec();
                }
            }
        }
    }
    words.concat()
}

/// Gives `read` mutants of `seeds` in a file called `name`. `MUTANTS` in the environment overrides `count`.
fn mutate(name: &str, seeds: &[Vec<u8>], count: usize, read: impl Fn(&Path) -> Result<(), Error>) {
    let count = std::env::var("MUTANTS").map_or(count, |count| count.parse().unwrap());
    let (folder, mut random, mut accepted) = (Folder::empty(), Xoshiro256PlusPlus::seed_from_u64(0), 0);
    for _ in 0..count {
        let bytes = mutant(seeds, &mut random);
        folder.write(name, &bytes);
        let attempt =
            || read(&folder.path().join(name)).map_err(|error| assert!(error.to_string().contains(error.kind())));
        let result = catch_unwind(AssertUnwindSafe(attempt));
        let result =
            result.unwrap_or_else(|_| panic!("this {name} caused a panic:\n{}", String::from_utf8_lossy(&bytes)));
        accepted += usize::from(result.is_ok());
    }
    assert!(0 < accepted && accepted < count, "{accepted} of {count} mutants of {name} were accepted");
}

fn small() -> Options {
    Options::default().max_steps(2000).max_states(200).tests(20).timeout(Duration::from_secs(5))
}

fn check(path: &Path) -> Result<(), Error> {
    mfix::check(path, &small()).iter().find_map(|result| result.error().cloned()).map_or(Ok(()), Err)
}

#[test]
fn programs() {
    for (extension, folder) in LANGUAGES {
        for options in [small(), small().untyped()] {
            let run = |path: &Path| Program::open(path, &options).map(|program| drop(program.run()));
            mutate(&format!("program.{extension}"), &files(folder, extension), 300, run);
        }
    }
}

#[test]
fn laws() {
    let seeds = texts(&[
        "Mfix x. do y <- a; f x y = do y <- a; Mfix x. f x y",
        "Mfix x. ret (h x) = fix x. ret (h x)",
        "handle (a or b) (print \"x\") = callcc k. (a : M ())",
    ]);
    mutate("law", &seeds, 200, |path| {
        mfix::refute(&String::from_utf8_lossy(&fs::read(path).unwrap()), &small()).map(drop)
    });
}

#[test]
fn scenario_files() {
    let seeds = texts(&[
        "scenarios:\n  - name: é\n    program: &p |\n      do print \"é\";\n        ret (1, 2)\n    expect:\n      \
         - {outcome: \"done (1, 2)\", output: é}\n  - {name: b, program: *p, effects: [state], expect: [ill-typed]}\n",
        "scenarios:\n- name: a\n  program: \"(\\\\x. ret x)\\n \\u0031\"\n  recursion: lazy\n  expect: [done 1] # c\n\
         - name: b\n  law: 'Mfix x''. a = a'\n  seed: 1\n  expect: unrefuted\n",
    ]);
    mutate("scenarios.yaml", &seeds, 500, check);
}

#[test]
fn outcomes() {
    let seeds = texts(&["done (1, [true, false], \"a\\n\", Node Leaf (Some (-1)))", "done <function>", "err"]);
    mutate("outcome", &seeds, 300, |path| {
        let outcome = serde_json::Value::from(String::from_utf8_lossy(&fs::read(path).unwrap()));
        let file = path.with_extension("yaml");
        fs::write(&file, format!("scenarios: [{{name: a, program: ret 1, effects: none, expect: [{outcome}]}}]"))
            .unwrap();
        check(&file)
    });
}

#[test]
fn rule_files() {
    let programs = [
        "Mfix x. do r <- new x; set r x; get r; ret 1",
        "Mfix x. ret 1 or x",
        "handle (Mfix x. do fail; ret 1) (handle (ret 2) fail)",
        "Mfix x. spawn x (ret 1)",
        "Mfix x. callcc k. do throw k (ret 1); x",
        "do print 1; print \"a\"",
    ];
    mutate("module.yaml", &files("monads", "yaml"), 600, |path| {
        let options = small().effects([path.to_str().unwrap()])?;
        Program::parse("ret 1", &options)?;
        programs.iter().filter_map(|text| Program::parse(text, &options).ok()).for_each(|program| drop(program.run()));
        Ok(())
    });
}
