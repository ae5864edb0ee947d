//! The automaton with a second, *focused*, copy of each cluster.
//!
//! A focused state demands what its original demands, and stays focused while it stays in the cluster. A
//! macrostate with no focused state has passed a breakpoint, as in Miyano and Hayashi's construction. So
//! the focus is a set of states like any other, and one SAT encoding speaks of both.

use crate::support::{Index, IndexVec};
use crate::tree::{Cluster, State, TreeAutomaton};

pub(super) struct Focusing {
    pub(super) automaton: TreeAutomaton,
    /// The cluster of each original state.
    clusters: IndexVec<State, Option<Cluster>>,
    /// The focused copy of each original state of a cluster, and the original of each copy.
    twins: IndexVec<State, Option<State>>,
}

impl Focusing {
    pub(super) fn new(original: &TreeAutomaton) -> Self {
        let levels = original.levels();
        let clustered = original.states().filter(|&state| levels.cluster[state].is_some());
        let mut twins = IndexVec::filled(None, original.len());
        for state in clustered.clone() {
            twins[state] = Some(twins.push(Some(state)));
        }
        let mut automaton = original.clone();
        for state in clustered {
            let copy = |&next: &State| twins[next].filter(|_| levels.stays(state, next)).unwrap_or(next);
            automaton.push(
                original.kind(state),
                original.priority(state),
                original.successors(state).iter().map(copy),
            );
        }
        Self { automaton, clusters: levels.cluster.clone(), twins }
    }

    /// Focused states come after all others.
    #[inline]
    pub(super) fn is_focused(&self, state: State) -> bool {
        state.index() >= self.clusters.len()
    }

    pub(super) fn original(&self, state: State) -> State {
        self.twins[state].filter(|_| self.is_focused(state)).unwrap_or(state)
    }

    pub(super) fn focused(&self, state: State) -> Option<State> {
        self.twins[state].filter(|_| !self.is_focused(state))
    }

    pub(super) fn cluster(&self, state: State) -> Option<Cluster> {
        self.clusters[self.original(state)]
    }

    /// The one cluster that a sorted macrostate is focused on.
    pub(super) fn focus(&self, macrostate: &[State]) -> Option<Cluster> {
        macrostate.last().filter(|&&state| self.is_focused(state)).and_then(|&state| self.cluster(state))
    }

    /// Sorts `states`, and drops each original whose focused copy is there too.
    pub(super) fn tidy(&self, states: &mut Vec<State>) {
        states.sort_unstable();
        states.dedup();
        if self.focus(states).is_none() {
            return;
        }
        let focused = states.split_off(states.partition_point(|&state| !self.is_focused(state)));
        states.retain(|&state| self.focused(state).is_none_or(|copy| focused.binary_search(&copy).is_err()));
        states.extend(focused);
    }

    /// A key that sorts the clusters in cyclic order, starting after `last`. `None` for a state in no
    /// cluster.
    pub(super) fn turn(&self, state: State, last: Option<Cluster>) -> Option<(bool, Cluster)> {
        self.cluster(state).map(|cluster| (Some(cluster) <= last, cluster))
    }

    /// After a breakpoint for `last`, focuses `macrostate` on the next cluster in turn that it touches.
    pub(super) fn refocus(&self, macrostate: &mut [State], last: Option<Cluster>) {
        let Some((_, next)) = macrostate.iter().filter_map(|&state| self.turn(state, last)).min() else {
            return;
        };
        for state in macrostate.iter_mut().filter(|state| self.clusters[**state] == Some(next)) {
            *state = self.focused(*state).expect("it lies in a cluster");
        }
        macrostate.sort_unstable();
    }
}
