//! Satisfiability, model checking and synthesis for the modal μ-calculus and its fragments.

#[macro_use]
mod support;

mod model;
mod game;
mod tree;

pub use support::{Budget, Error, ErrorKind, Result};
