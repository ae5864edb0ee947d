//! How the cycles of an automaton nest: the fewest priorities that keep the parity of every cycle,
//! and the states on which a rejecting path can stay.

use super::{State, TreeAutomaton};
use crate::support::{HashSet, IndexVec, Priority};
use crate::word::{Compartments, Triple, WordState};

index_type!(
    /// A largest strongly connected set of states whose highest priority is odd.
    /// Every rejecting path ends up inside one.
    pub(crate) struct Trap
);

pub(crate) struct Levels {
    /// The lowest priority that each state can have.
    pub(crate) priority: IndexVec<State, Priority>,
    pub(crate) trap: IndexVec<State, Option<Trap>>,
    /// How many alternating components hold each state, from its trap inward.
    pub(super) depth_in_trap: IndexVec<State, u32>,
    pub(crate) alternation_depth: usize,
}

impl Levels {
    pub(crate) fn of(automaton: &TreeAutomaton) -> Self {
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
        let from_trap = nests.clone().map(|nest| nest.iter().skip_while(|around| around.level % 2 == 0));
        Self {
            priority: nests.clone().map(|nest| nest.last().map_or(0, |innermost| innermost.level)).collect(),
            trap: from_trap.clone().map(|mut nest| nest.next().map(|trap| Trap(trap.number))).collect(),
            depth_in_trap: from_trap.map(|nest| nest.count() as u32).collect(),
            alternation_depth: nests.clone().map(<[_]>::len).max().unwrap_or(0),
        }
    }

    /// Whether every cycle inside a trap is rejecting.
    pub(crate) fn traps_are_pure(&self) -> bool {
        self.depth_in_trap.iter().all(|&depth| depth <= 1)
    }

    /// The modal states that local paths from `start` reach inside its trap, each with every priority
    /// that is the highest on such a path.
    pub(crate) fn modal_states(&self, automaton: &TreeAutomaton, start: State) -> Vec<(State, Priority)> {
        let (mut found, mut seen) = (Vec::new(), HashSet::default());
        let mut open = vec![(start, self.priority[start])];
        while let Some((state, priority)) = open.pop() {
            if automaton.kind(state).is_modal() {
                found.push((state, priority));
                continue;
            }
            let staying = automaton.successors(state).iter().filter(|&&next| self.traps(state, next));
            let steps = staying.map(|&next| (next, priority.max(self.priority[next])));
            open.extend(steps.filter(|&step| seen.insert(step)));
        }
        found
    }

    /// Whether the step from `state` to `next` stays inside a trap.
    #[inline]
    pub(crate) fn traps(&self, state: State, next: State) -> bool {
        self.trap[state].is_some() && self.trap[state] == self.trap[next]
    }
}
