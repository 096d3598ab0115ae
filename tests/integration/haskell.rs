//! Haskell programs. `tests/peers/haskell` checks the expected outputs against GHC.

use std::fs;

use rayon::prelude::*;
use serde_json::{Value, json};

use crate::common::{Finished, Folder, mfix, repository};

fn command(name: &str, program: &str, options: &[&str]) -> Finished {
    Folder::with(&[("P.hs", program)]).mfix(&[&[name, "P.hs"], options].concat())
}

fn case(name: &str) -> String {
    fs::read_to_string(repository().join(format!("tests/cases/haskell/programs/{name}.hs"))).unwrap()
}

/// The kind and the output of each.
fn outcomes(program: &str) -> Vec<String> {
    let report = command("run", program, &["--json"]).exits(0).json();
    let text =
        |outcome: &Value| format!("{} {}", outcome["kind"].as_str().unwrap(), outcome["output"].as_str().unwrap());
    report["outcomes"].as_array().unwrap().iter().map(text).collect()
}

#[test]
fn the_cases_print_what_ghc_prints() {
    let paths =
        fs::read_dir(repository().join("tests/cases/haskell/programs")).unwrap().map(|entry| entry.unwrap().path());
    let programs: Vec<_> = paths.filter(|path| path.extension().is_some_and(|end| end == "hs")).collect();
    assert!(programs.len() > 20);
    programs.par_iter().for_each(|path| {
        let finished = mfix(&["run", "--json", path.to_str().unwrap()]).exits(0);
        let report = finished.json();
        let [outcome] = &report["outcomes"].as_array().unwrap()[..] else { panic!("{path:?}: {report}") };
        assert_eq!(outcome["output"], fs::read_to_string(path.with_extension("out")).unwrap(), "{path:?}");
        let kinds: &[&str] = if path.with_extension("err").exists() { &["err", "diverge"] } else { &["done"] };
        assert!(kinds.contains(&outcome["kind"].as_str().unwrap()) && finished.stderr.is_empty(), "{path:?}");
    });
}

#[test]
fn the_reductions_and_single_steps_change_nothing() {
    for name in ["Exceptions", "ThreadWaits", "IoCaughtStaysFailed", "SegmentMaybeRec"] {
        let run = |options: &[&str]| command("run", &case(name), options).exits(0).json()["outcomes"].clone();
        assert_eq!(run(&["--json"]), run(&["--json", "--no-reductions"]), "{name}");
        assert_eq!(
            run(&["--json"])[0],
            command("trace", &case(name), &["--json"]).exits(0).json()["outcome"],
            "{name}"
        );
    }
}

#[test]
fn a_failure_is_reported_with_its_variable_and_what_forced_it() {
    for (program, parts) in [
        (case("IoTooEarly"), ["err", "P.hs:8:8: `w` is read before", "`w > 80`, on line 8"]),
        (
            case("SegmentIoRec"),
            ["err", "P.hs:6:30: `back` is read before", "`print (length (take 5 front))`, on line 8"],
        ),
        (
            case("SegmentMaybeRec"),
            ["diverge", "P.hs:7:30: `beats` needs its own value", "`guard (beats !! 2 == 3)`, on line 8"],
        ),
        ("x = x + 1\nmain = print x".to_owned(), ["diverge", "P.hs:1:5: `x` needs its own value", "`x + 1`"]),
        (
            "f 0 = 1\nmain = do\n  print (f 2)\n  print 3".to_owned(),
            ["fail", "P.hs:3:3: nothing catches", "P.hs:1: Non-exhaustive patterns in function f"],
        ),
        ("main = print (2 ^ 64)".to_owned(), ["trap", "P.hs", "overflows the 64 bits"]),
    ] {
        ["run", "trace"].into_iter().for_each(|name| drop(command(name, &program, &[]).exits(0).prints(&parts)));
    }
}

#[test]
fn every_interleaving_is_explored_until_main_returns() {
    let run = |body: &str| outcomes(&format!("import Control.Concurrent\nimport System.IO\nmain = do {{ {body} }}"));
    assert_eq!(run("forkIO (putStr \"a\"); putStr \"b\""), ["done ab", "done b", "done ba"]);
    assert_eq!(run("forkIO (error \"only the child\"); forkIO (newEmptyMVar >>= takeMVar); putStr \"b\""), ["done b"]);
    assert_eq!(run("m <- newEmptyMVar; fixIO (\\n -> forkIO (putMVar m $! n + 1) >> takeMVar m)"), ["deadlock "]);
}

#[test]
fn segments_are_shown_and_their_translation_means_the_same() {
    let program = case("SegmentCount");
    command("segments", &program, &[]).exits(0).prints(&[
        "P.hs:22:13: mdo, with 2 knots",
        "24 | b <-",
        "feeds back d",
        "translates to",
    ]);
    let block = &command("segments", &program, &["--json"]).exits(0).json()["blocks"][0];
    assert_eq!(block["segments"][1]["knot"], json!({"variables": ["d", "c"], "recursive": ["d"]}));
    let (before, rest) = program.split_once("mdo\n").unwrap();
    let translated =
        format!("{before}{}\n{}", block["translation"].as_str().unwrap(), &rest[rest.find("whole =").unwrap()..]);
    assert_eq!(outcomes(&translated), outcomes(&program));
}

#[test]
fn compare_sets_segmented_against_unsegmented() {
    let parts = [
        "  segmented    done ()",
        "* unsegmented  err",
        "`back` is read before",
        "first parts",
        "needs the result of an mfix",
    ];
    command("compare", &case("SegmentIoMdo"), &[]).exits(0).prints(&parts);
    let rows = command("compare", &case("Assembler"), &["--json"]).exits(0).json()["variants"].clone();
    assert_eq!((&rows[1]["mdo"], &rows[1]["differs"]), (&json!("unsegmented"), &json!(false)));
    // A `let` inside a knot has one type outside it.
    let polymorphic = "main = mdo\n  let same x = x\n  print (same 'a', same True)";
    command("compare", polymorphic, &[]).exits(0).prints(&["* unsegmented  ill-typed"]);
}

#[test]
fn types_are_inferred_with_their_constraints() {
    let report = command("type", "f x y = x + y < 3\ng m = m >>= print\nn = 5\nmain = print (f n n)", &["--json"])
        .exits(0)
        .json();
    let definitions = json!({"f": "(Num a, Ord a) => a -> a -> Bool", "g": "Show a => IO a -> IO ()", "n": "Integer", "main": "IO ()"});
    assert_eq!(report, json!({"type": "IO ()", "definitions": definitions}));
    mfix(&["type", "--language", "hs", "-e", "mfix"]).exits(0).prints(&["MonadFix m => (a -> m a) -> m a"]);
    mfix(&["run", "--language", "hs", "-e", "take 2 <$> mdo { xs <- Just (1 : xs); return xs }"])
        .exits(0)
        .prints(&["Just [1,1]"]);
    command("run", "twice x = x + x\nmain = print (twice 2)", &["--core"])
        .exits(0)
        .prints(&["def twice = ", "def main = "]);
}

#[test]
fn bad_programs_are_refused_with_their_place() {
    for (program, message, place) in [
        ("main = print (1 + True)", "no instance `Num Bool`", ":1:17"),
        ("main = print ('a' : True)", "expected `String`, found `Bool`", ":1:21"),
        ("f :: a -> a\nf x = x + 1\nmain = print 1", "this needs `Num a`", ":2:9"),
        ("f x = let { g :: a; g = x } in g\nmain = print 1", "too general", ":1:18"),
        ("main = print []", "ambiguous", ":1:8"),
        ("main = when True (print 1)", "import it from Control.Monad", ":1:8"),
        ("main = print (1 == 2 == 3)", "need brackets", ":1:22"),
        ("main = mdo\n  x <- return 1\n  x <- return 2\n  print x", "`x` is bound twice", ":3:3"),
        ("f 1 = 1\nmain = print 1\nf 2 = 2", "`f` is defined twice", ":3:1"),
        ("data T = T deriving Eq\ninstance Eq T\nmain = print 1", "an instance `Eq T` already", ":1:21"),
        ("unused = (\nmain = print 1", "syntax error", ":2:1"),
        ("main = do\n  x <- getLine", "the last statement", ":2:3"),
        ("#if 1\nmain = print 1", "has no `#endif`", ":1:1"),
        ("f = 1", "there is no `main`", ":1:1"),
        ("main = print 1.5", "no floating-point numbers", ":1:14"),
        ("main = print (read \"1\" + 1)", "does not have `read`", ":1:15"),
        ("import qualified Data.Map as M\nmain = print M.empty", "Data.Map, which mfix does not have", ":2:14"),
        ("data T where\n  A :: T\nmain = A `seq` print 1", "does not have GADTs", ":3:8"),
        ("f :: (forall a. a -> a) -> Int\nf g = g 1\nmain = print (f id)", "higher-rank types", ":1:"),
        ("{-# LANGUAGE Strict #-}\nmain = print 1", "the extension `Strict`", ":1:1"),
    ] {
        command("run", program, &[]).exits(2).complains(&[message]).complains(&[place]);
    }
}

#[test]
fn what_main_does_not_need_may_be_unsupported() {
    let program = "import Data.Map\nhalf = 0.5\ntype family F a\nmain = print 1";
    command("run", program, &[]).exits(0).prints(&["done ()"]).complains(&[
        "warning",
        "P.hs:2:8",
        "does not need this",
    ]);
}

#[test]
fn a_module_beside_the_program_can_be_imported() {
    let library = "module Shapes.Square (Square (..), area) where\ndata Square = Square Int\narea (Square n) = n * hidden n\nhidden n = n";
    let folder = Folder::with(&[("Shapes/Square.hs", library)]);
    let run = |main: &str| {
        folder.write("Main.hs", format!("import qualified Shapes.Square as S\nmain = {main}"));
        folder.mfix(&["run", "Main.hs"])
    };
    run("print (S.area (S.Square 3))").exits(0).prints(&["| 9"]);
    run("print (S.hidden 3)").exits(2).complains(&["unknown name `S.hidden`"]);
}

#[test]
fn the_stepper_and_the_graph_work() {
    let folder = Folder::with(&[("P.hs", &case("IoTooEarly")), ("T.hs", &case("ThreadWaits"))]);
    let session = Finished::of(folder.command().write_stdin(":load P.hs\n:goto err\n:why\ntake 2 [1 ..]\n"));
    session.exits(0).prints(&["has no handler", "The run ended in err", "`w` is read before", "[1,2]"]);
    folder.mfix(&["graph", "T.hs"]).exits(0).prints(&["digraph", "M.2"]);
}
