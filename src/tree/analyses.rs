//! What is read off an automaton's graph. Simplification and every search ask for the same few things, so each
//! is computed when it is first asked for, and kept until the automaton changes.

use std::fmt;
use std::sync::OnceLock;

use super::{Levels, State};
use crate::support::{Components, IndexVec};

#[derive(Default)]
pub(super) struct Analyses {
    pub(super) components: OnceLock<Components<State>>,
    pub(super) local_components: OnceLock<Components<State>>,
    pub(super) levels: OnceLock<Levels>,
    pub(super) propositional: OnceLock<IndexVec<State, bool>>,
}

/// The analyses so far. They are no part of an automaton's value, so all compare as equal. A copy starts
/// without any, because automata are copied to be changed. The outer cell lets each new state drop them all
/// with one check.
#[derive(Default)]
pub(super) struct Kept(pub(super) OnceLock<Box<Analyses>>);

impl Clone for Kept {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl PartialEq for Kept {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Kept {}

impl fmt::Debug for Kept {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("..")
    }
}
