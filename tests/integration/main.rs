//! The integration tests, a module for each topic. They are one binary, so that they are linked once.

mod architecture;
mod calculi;
mod cli;
mod common;
mod docs;
mod exports;
mod files;
mod haskell;
mod laws;
mod library;
mod limits;
mod messages;
mod mixins;
mod ml;
mod ml_soundness;
mod monads;
mod mutation;
mod proofs;
mod release;
mod repl;
mod rule_files;
mod rule_names;
mod safety;
mod scenarios;
mod scheme;
mod variants;
