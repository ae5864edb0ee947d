//! Alternating parity tree automata: the one form that every specification takes.

mod automaton;
mod builder;

pub(crate) use automaton::{Action, Atom, Kind, Literal, State, Time, TreeAutomaton};
pub(crate) use builder::TreeBuilder;
