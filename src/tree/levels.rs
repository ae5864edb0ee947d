//! How the cycles of an automaton nest: the fewest priorities that keep the parity of every cycle, and the
//! states on which a rejecting path can stay.
//!
//! This is [`Compartments`] on the automaton's graph, and takes O(edges · priorities) time. A *cluster* is an
//! outermost odd compartment. It is *pure* if every cycle inside it rejects. A state on no cycle gets
//! priority 0.

use super::{State, TreeAutomaton};
use crate::support::{HashSet, IndexVec, Priority};
use crate::word::{Compartments, Triple, WordState};

index_type!(
    /// A largest strongly connected set of states whose highest priority is odd.
    /// Every rejecting path ends up inside one.
    pub(crate) struct Cluster
);

pub(crate) struct Levels {
    /// The lowest priority that each state can have.
    pub(crate) priority: IndexVec<State, Priority>,
    pub(crate) cluster: IndexVec<State, Option<Cluster>>,
    /// How many compartments hold each state, counted from its cluster inward. It is 0 outside clusters.
    pub(super) depth_in_cluster: IndexVec<State, u32>,
    pub(crate) alternation_depth: usize,
}

impl Levels {
    pub(super) fn of(automaton: &TreeAutomaton) -> Self {
        let edges = automaton.states().flat_map(|state| {
            let (source, priority) = (WordState(state.0), automaton.priority(state));
            automaton.successors(state).iter().map(move |next| Triple {
                source,
                target: WordState(next.0),
                priority,
            })
        });
        let compartments = Compartments::new(automaton.len(), &edges.collect::<Vec<_>>());
        let nests = compartments.states().map(|state| compartments.around(state));
        let from_cluster = nests.clone().map(|nest| nest.iter().skip_while(|around| around.level % 2 == 0));
        Self {
            priority: nests.clone().map(|nest| nest.last().map_or(0, |innermost| innermost.level)).collect(),
            cluster: from_cluster
                .clone()
                .map(|mut nest| nest.next().map(|cluster| Cluster(cluster.number)))
                .collect(),
            depth_in_cluster: from_cluster.map(|nest| nest.count() as u32).collect(),
            alternation_depth: nests.clone().map(<[_]>::len).max().unwrap_or(0),
        }
    }

    /// Whether every cycle inside a cluster is rejecting.
    pub(crate) fn clusters_are_pure(&self) -> bool {
        self.depth_in_cluster.iter().all(|&depth| depth <= 1)
    }

    /// The clusters that hold an accepting cycle, some more than once.
    pub(crate) fn impure_clusters(&self) -> impl Iterator<Item = Cluster> {
        self.cluster
            .indices()
            .filter(|&state| self.depth_in_cluster[state] > 1)
            .filter_map(|state| self.cluster[state])
    }

    /// The modal states that paths from `start` reach within one world and inside its cluster. Each is paired
    /// with the highest priority on such a path, and is listed for each value that this takes.
    pub(crate) fn modal_states(&self, automaton: &TreeAutomaton, start: State) -> Vec<(State, Priority)> {
        let (mut found, mut seen) = (Vec::new(), HashSet::default());
        let mut open = vec![(start, self.priority[start])];
        while let Some((state, priority)) = open.pop() {
            if automaton.kind(state).is_modal() {
                found.push((state, priority));
                continue;
            }
            let staying = automaton.successors(state).iter().filter(|&&next| self.stays(state, next));
            let steps = staying.map(|&next| (next, priority.max(self.priority[next])));
            open.extend(steps.filter(|&step| seen.insert(step)));
        }
        found
    }

    /// Whether the step from `state` to `next` stays inside a cluster.
    #[inline]
    pub(crate) fn stays(&self, state: State, next: State) -> bool {
        self.cluster[state].is_some() && self.cluster[state] == self.cluster[next]
    }
}
