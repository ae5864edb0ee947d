//! How the cycles of an automaton nest: the fewest priorities that keep the parity of every cycle, and the
//! states on which a rejecting path can stay.
//!
//! This is [`Compartments`] on the automaton's graph, and takes O(edges · priorities) time. A *cluster* is an
//! outermost odd compartment. It is *pure* if every cycle inside it rejects. A state on no cycle gets
//! priority 0.

use super::State;
use crate::support::{IndexVec, Priority, Rows};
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
    pub(super) fn of(priorities: &IndexVec<State, Priority>, successors: &Rows<State, State>) -> Self {
        let edges = successors.indices().flat_map(|state| {
            let (source, priority) = (WordState(state.0), priorities[state]);
            successors[state].iter().map(move |next| Triple { source, target: WordState(next.0), priority })
        });
        let compartments = Compartments::new(successors.len(), &edges.collect::<Vec<_>>());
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

    /// Whether the step from `state` to `next` stays inside a cluster.
    #[inline]
    pub(crate) fn stays(&self, state: State, next: State) -> bool {
        self.cluster[state].is_some() && self.cluster[state] == self.cluster[next]
    }
}
