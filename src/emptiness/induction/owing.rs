//! The automaton with a second, *owed*, copy of each trap.
//!
//! An owed state demands what its original demands, and stays owed while it stays in the trap.
//! A core with no owed state has passed a breakpoint. So debts are states like any other, and one
//! SAT encoding speaks of cores and debts alike.

use crate::support::{Index, IndexVec};
use crate::tree::{Levels, State, Trap, TreeAutomaton};

pub(super) struct Owing {
    pub(super) automaton: TreeAutomaton,
    /// The trap of each original state.
    traps: IndexVec<State, Option<Trap>>,
    /// The owed copy of each original state of a trap, and the original of each copy.
    twins: IndexVec<State, Option<State>>,
}

impl Owing {
    pub(super) fn new(original: &TreeAutomaton) -> Self {
        let levels = Levels::of(original);
        let trapped = original.states().filter(|&state| levels.trap[state].is_some());
        let mut twins = IndexVec::filled(None, original.len());
        for state in trapped.clone() {
            twins[state] = Some(twins.push(Some(state)));
        }
        let mut automaton = original.clone();
        for state in trapped {
            let copy = |&next: &State| twins[next].filter(|_| levels.traps(state, next)).unwrap_or(next);
            automaton.push(
                original.kind(state),
                original.priority(state),
                original.successors(state).iter().map(copy),
            );
        }
        Self { automaton, traps: levels.trap, twins }
    }

    /// Owed states come after all others.
    #[inline]
    pub(super) fn is_owed(&self, state: State) -> bool {
        state.index() >= self.traps.len()
    }

    pub(super) fn original(&self, state: State) -> State {
        self.twins[state].filter(|_| self.is_owed(state)).unwrap_or(state)
    }

    pub(super) fn owed(&self, state: State) -> Option<State> {
        self.twins[state].filter(|_| !self.is_owed(state))
    }

    pub(super) fn trap(&self, state: State) -> Option<Trap> {
        self.traps[self.original(state)]
    }

    /// The one trap that a sorted core is in debt to.
    pub(super) fn focus(&self, core: &[State]) -> Option<Trap> {
        core.last().filter(|&&state| self.is_owed(state)).and_then(|&state| self.trap(state))
    }

    /// Sorts `states`, and drops each original whose owed copy is there too.
    pub(super) fn tidy(&self, states: &mut Vec<State>) {
        states.sort_unstable();
        states.dedup();
        if self.focus(states).is_none() {
            return;
        }
        let owed = states.split_off(states.partition_point(|&state| !self.is_owed(state)));
        states.retain(|&state| self.owed(state).is_none_or(|copy| owed.binary_search(&copy).is_err()));
        states.extend(owed);
    }

    /// Where the trap of `state` stands in the round that starts after `last`.
    pub(super) fn turn(&self, state: State, last: Option<Trap>) -> Option<(bool, Trap)> {
        self.trap(state).map(|trap| (Some(trap) <= last, trap))
    }

    /// After a breakpoint for `last`, puts `core` in debt to the next trap in turn that it touches.
    pub(super) fn refocus(&self, core: &mut [State], last: Option<Trap>) {
        let Some((_, next)) = core.iter().filter_map(|&state| self.turn(state, last)).min() else { return };
        for state in core.iter_mut().filter(|state| self.traps[**state] == Some(next)) {
            *state = self.owed(*state).expect("it lies in a trap");
        }
        core.sort_unstable();
    }
}
