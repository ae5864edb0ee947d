//! Determinization and history-determinization of word automata: one file per construction.
//!
//! Each construction is a lazy successor function over an abstract letter, the set of transitions that the
//! letter enables. A [`Tracker`] runs any of them. The satisfiability game feeds it the traces of a round.

mod buchi;
mod circle;
mod construction;
mod focus;
mod forest;
mod henzinger_piterman;
mod method;
mod miyano_hayashi;
mod parity;
mod permutation;
mod safra;
mod tracker;

pub(crate) use crate::word::Triple;
pub use method::Method;
pub(crate) use method::Outline;
pub(crate) use tracker::{Memory, Tracker, TrackerState};
