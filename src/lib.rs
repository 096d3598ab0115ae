mod base;
mod term;
