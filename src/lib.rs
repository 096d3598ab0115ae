mod base;
mod syntax;
mod term;
mod types;
