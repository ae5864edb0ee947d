//! Satisfiability, model checking and synthesis for the modal μ-calculus and its fragments.

#[macro_use]
mod support;

mod backend;
mod determinize;
mod emptiness;
mod format;
mod game;
mod linear;
mod logic;
mod model;
mod synthesis;
mod tree;
mod word;

pub use support::{Budget, Error, ErrorKind, Result};
