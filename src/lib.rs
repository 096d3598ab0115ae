mod base;
mod effect;
mod syntax;
mod term;
mod types;
