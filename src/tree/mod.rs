//! Alternating parity tree automata: the one form that every specification takes.

mod analyses;
mod automaton;
mod builder;
mod classification;
mod constants;
mod duplicates;
mod from_word;
mod levels;
mod persistence;
#[cfg(test)]
pub(crate) mod random;
mod ranks;
mod rules;
mod simplify;
mod spines;
mod state;
#[cfg(test)]
mod tests;

pub(crate) use automaton::{Copied, DeadEnds, Time, TreeAutomaton};
pub(crate) use builder::TreeBuilder;
pub(crate) use classification::Classification;
pub(crate) use duplicates::merge_duplicates;
pub(crate) use from_word::from_word;
pub(crate) use levels::{Cluster, Levels};
pub(crate) use ranks::{relaxed, tightened};
pub(crate) use rules::separate_rules;
pub(crate) use simplify::{Simplified, simplify};
pub(crate) use spines::relaxed_off_spines;
pub(crate) use state::{Action, Atom, Kind, Literal, State};
