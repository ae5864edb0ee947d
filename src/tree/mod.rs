//! Alternating parity tree automata: the one form that every specification takes.

mod automaton;
mod builder;
mod from_word;

pub(crate) use automaton::{Action, Atom, Kind, Literal, State, Time, TreeAutomaton};
pub(crate) use builder::TreeBuilder;
pub(crate) use from_word::from_word;
