//! The laws for a Haskell monad. `tests/peers/haskell` gives the counterexamples to GHC.

use std::fs;

use itertools::Itertools;
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::common::{Finished, Folder, mfix, repository};

fn path(file: &str) -> String {
    repository().join("tests/cases/haskell/monads").join(file).display().to_string()
}

fn refute(law: &str, file: &str, options: &[&str]) -> Finished {
    mfix(&[&["refute", law, "--monad", &path(file), "--tests", "3000"], options].concat())
}

#[test]
fn every_known_verdict_holds() {
    let table = fs::read_to_string(path("verdicts.tsv")).unwrap();
    let rows = table
        .lines()
        .skip(1)
        .filter_map(|line| line.split('\t').collect_tuple())
        .map(|(file, law, verdict)| (file, (law, verdict)));
    rows.into_group_map().par_iter().for_each(|(file, laws)| {
        let report = mfix(&["laws", "--monad", &path(file), "--tests", "6000", "--json"]).exits(0).json();
        for (law, verdict) in laws {
            let cell = report["cells"].as_array().unwrap().iter().find(|cell| cell["law"] == *law).unwrap();
            assert_eq!(cell["verdict"], verdict.replace("holds", "unrefuted"), "{file} {law}");
        }
    });
}

#[test]
fn a_counterexample_shows_both_values_and_comes_with_a_program() {
    let parts = [
        "purity is refuted (monad: State Int; bottoms: equal)",
        "left   State (\\0 -> ⊥)",
        "module Main",
        "import StateTooStrict (State (State))",
    ];
    refute("purity", "StateTooStrict.hs", &[]).exits(1).prints(&parts);
    let report = refute("sliding", "Option.hs", &["--json"]).exits(1).json();
    let (found, folder) = (&report["counterexample"], Folder::empty());
    assert_eq!(
        (&report["optional"], &found["source"], &found["left"]["value"]),
        (&json!(true), &json!("search"), &json!("⊥"))
    );
    folder.write("Option.hs", fs::read(path("Option.hs")).unwrap());
    let kinds = ["left", "right"].map(|side| {
        folder.write(
            "Main.hs",
            found["haskell"].as_str().unwrap().replace("getArgs\n", &format!("return [\"{side}\"]\n")),
        );
        folder.mfix(&["run", "Main.hs", "--json"]).exits(0).json()["outcomes"][0]["kind"].clone()
    });
    assert_eq!(kinds, ["diverge", "done"]);
}

#[test]
fn a_pair_of_bottoms_is_mentioned_but_not_counted() {
    refute("right-unit", "Writer.hs", &[]).exits(0).prints(&[
        "unrefuted",
        "not counted",
        "Writer (⊥, ⊥)",
        "Writer ⊥",
        "not proof",
    ]);
    assert_eq!(refute("right-unit", "Option.hs", &["--json"]).json()["lifted"], Value::Null);
    let table = mfix(&["laws", "--monad", &path("LazyState.hs"), "--tests", "500"]).exits(0);
    table.prints(&["strong-sliding   unrefuted (optional)", "not counted", "Maybe, lists and IO break it"]);
}

#[test]
fn an_equation_may_use_the_files_operations() {
    refute("put s >> get = put s >> return s", "StrictState.hs", &[]).exits(0);
    refute("put s >> get = get", "StrictState.hs", &[])
        .exits(1)
        .prints(&["s :: Int", "import StrictState (State (State), put, get)"]);
    refute("put 'a' = get", "StrictState.hs", &[]).exits(2).complains(&["type error", "<law>:1:"]);
    refute("purty", "Option.hs", &[]).exits(2).complains(&["did you mean `purity`?"]);
}

#[test]
fn bottoms_may_be_told_apart() {
    let law = "mfix return = return undefined";
    refute(law, "Option.hs", &[]).exits(0);
    refute(law, "Option.hs", &["--bottoms", "distinct"]).exits(1).prints(&["Some <<loop>>", "Some ⊥"]);
}

const LIBRARY: &str = r#"{-# LANGUAGE CPP, TypeFamilies #-}
#include "missing.h"
module Control.Monad.Trans.Identity (LogT (..), module Data.Unknown) where
import Control.Monad
import Control.Monad.Fix
import Data.Unknown (Strange (..), (<+>))

newtype LogT w m a = LogT (m (a, w)) deriving (Strange)
MACRO(LogT)
type family F a
instance Strange w => Show (LogT w m a) where show = strange 0.5
ratio :: LogT w m Double
ratio = undefined <+> 1.0
instance (Monoid w, Monad m) => Functor (LogT w m) where { fmap = liftM }
instance (Monoid w, Monad m) => Applicative (LogT w m) where
  pure a = LogT (return (a, mempty))
  (<*>) = ap
  a <* b = unknown @Int a b
instance (Monoid w, Monad m) => Monad (LogT w m) where
#if MIN_VERSION_base(4,8,0) && defined(__GLASGOW_HASKELL__)
  LogT m >>= k = LogT $ do { ~(a, w) <- m; let { LogT n = k a }; ~(b, v) <- n; return (b, w <> v) }
#else
  this is not Haskell
#endif
instance (Monoid w, MonadFix m) => MonadFix (LogT w m) where
  mfix f = LogT (mfix (\ ~(a, _) -> let LogT m = f a in m))
"#;

#[test]
fn only_what_the_instance_needs_must_be_readable() {
    let several = format!("{LIBRARY}newtype Other a = Other [a] deriving (Functor, Applicative, Monad, MonadFix)\n");
    let folder =
        Folder::with(&[("Log.hs", LIBRARY), ("Needs.hs", &LIBRARY.replace("w <> v", "w <+> v")), ("Two.hs", &several)]);
    let run =
        |law: &str, options: &[&str]| folder.mfix(&[&["refute", law, "--tests", "500", "--monad"], options].concat());
    run("sliding", &["Log.hs"]).exits(0).prints(&["monad: LogT [Int] Identity"]);
    run("sliding", &["Log.hs", "--type", "LogT String Maybe"])
        .exits(1)
        .prints(&["import Control.Monad.Trans.Identity (LogT (LogT))"]);
    run("purity", &["Needs.hs"]).exits(2).complains(&["`<+>` of Data.Unknown", "Needs.hs:21:"]);
    run("purity", &["Two.hs"]).exits(2).complains(&["several instances", "--type", "`Other`"]);
    run("purity", &["Two.hs", "--type", "Other"]).exits(0);
    run("purity", &["Log.hs", "--type", "LogT Int Maybe"]).exits(2).complains(&["no instance `Monoid Int`", "<type>"]);
    run("purity", &["Log.hs", "--type", "LogT String IO"]).exits(2).complains(&["unsupported", "IO"]);
}

#[test]
fn scenarios_may_be_about_a_monad() {
    let scenario = |law: &str, expect: &str| {
        format!("  - {{name: {law}, law: {law}, monad: M.hs, type: Option, tests: 500, expect: {expect}}}\n")
    };
    let scenarios =
        [scenario("purity", "unrefuted"), scenario("sliding", "unrefuted"), scenario("nesting", "proved")].concat();
    let folder = Folder::with(&[
        ("s.yaml", &format!("scenarios:\n{scenarios}")),
        ("M.hs", &fs::read_to_string(path("Option.hs")).unwrap()),
    ]);
    let checked = folder.mfix(&["check", "s.yaml"]).exits(2).complains(&["never proved"]);
    checked.prints(&["ok    purity", "FAIL  sliding", "found     refuted", "ERROR nesting"]);
}
