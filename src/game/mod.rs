//! Parity games, their solvers, and a verifier that shares no code with them.

mod buchi;
mod cells;
mod fpj;
mod graph;
mod improvement;
mod preprocess;
mod quasipoly;
#[cfg(test)]
pub(crate) mod random;
mod schedule;
mod solution;
mod solve;
mod subgame;
mod tangle;
#[cfg(test)]
mod tests;
mod verify;
mod zielonka;

pub use graph::Player;
pub(crate) use graph::{Game, GameBuilder, Vertex};
pub(crate) use solution::Solution;
pub(crate) use solve::{Algorithm, solve, solve_and_count};
pub(crate) use verify::verify;
