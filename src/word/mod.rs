//! Automata on infinite words, whose letters are the valuations of propositions.

mod acceptance;
mod automaton;
mod builder;
mod compartments;
mod cover;
mod labels;
mod parity;
mod reduce;

pub(crate) use acceptance::{Acceptance, Event, Mark, ParityKind, Term};
pub(crate) use automaton::{Automaton, Edge, WordAutomaton, WordState};
pub(crate) use builder::{ParityBuilder, WordBuilder};
pub(crate) use compartments::{Compartment, Compartments, Triple};
pub(crate) use labels::{Cube, Label, Labels, Proposition};
pub(crate) use parity::{ParityAutomaton, ParityEdge};
pub(crate) use reduce::{Coloring, Draft, DraftEdge, Simulation, reduce};
