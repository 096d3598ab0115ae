mod base;
mod effect;
mod engine;
mod explore;
mod syntax;
mod term;
mod types;
