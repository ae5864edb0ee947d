//! What is read off an automaton's graph. Simplification and every search ask for the same few things, so each
//! is computed when it is first asked for, and kept until the automaton changes.

use std::fmt;
use std::sync::OnceLock;

use super::{Levels, State, TreeAutomaton};
use crate::support::{Components, IndexVec};

#[derive(Default)]
pub(super) struct Analyses {
    components: OnceLock<Components<State>>,
    local_components: OnceLock<Components<State>>,
    levels: OnceLock<Levels>,
    propositional: OnceLock<IndexVec<State, bool>>,
}

impl TreeAutomaton {
    pub(crate) fn components(&self) -> &Components<State> {
        let find = || Components::new(self.len(), |state| self.successors(state).iter().copied());
        self.analyses().components.get_or_init(find)
    }

    /// The components of the graph of the steps that stay in one world.
    pub(crate) fn local_components(&self) -> &Components<State> {
        let local = |state| if self.kind(state).is_modal() { &[] } else { self.successors(state) };
        let find = || Components::new(self.len(), |state| local(state).iter().copied());
        self.analyses().local_components.get_or_init(find)
    }

    pub(crate) fn levels(&self) -> &Levels {
        self.analyses().levels.get_or_init(|| Levels::of(self))
    }

    /// For each state, whether it is a propositional formula: it reaches no modal state and no cycle.
    pub(crate) fn propositional(&self) -> &IndexVec<State, bool> {
        self.analyses().propositional.get_or_init(|| {
            let mut result = IndexVec::filled(false, self.len());
            for &state in self.components().members.items() {
                result[state] =
                    !self.kind(state).is_modal() && self.successors(state).iter().all(|&next| result[next]);
            }
            result
        })
    }
}

/// The analyses so far. They are no part of an automaton's value, so all compare as equal. A copy starts
/// without any, because automata are copied to be changed.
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
