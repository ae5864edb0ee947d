//! The cycles of an alternating automaton, which determine how the translation checks acceptance.
//!
//! A *trace* is a path through the automaton's states along a run, and is *bad* if it rejects. The *automaton
//! of bad traces* is a nondeterministic word automaton that guesses one: it waits, picks an obligation, and
//! follows it from position to position, with priorities raised by one.

use crate::determinize::{Outline, Triple};
use crate::support::{Budget, Components, HashSet, Result};
use crate::tree::{Kind, Levels, State, TreeAutomaton};
use crate::word::WordState;

/// The state of the automaton of bad traces that has not picked a trace yet.
pub(super) const WAITING: WordState = WordState(0);

/// The state of the automaton of bad traces that follows `state`.
pub(super) fn tracked(state: State) -> WordState {
    WordState(state.0 + 1)
}

pub(super) fn untracked(state: WordState) -> State {
    State(state.0 - 1)
}

/// The transition on which the automaton of bad traces starts to follow `state`.
pub(super) fn jump(state: State) -> Triple {
    Triple { source: WAITING, target: tracked(state), priority: 1 }
}

pub(super) struct CycleAnalysis<'a> {
    pub(super) automaton: &'a TreeAutomaton,
    pub(super) levels: &'a Levels,
    /// The components of the steps that stay at one position.
    pub(super) local: &'a Components<State>,
    /// The states that a next-state of the same cluster leads to, in ascending order. A rejecting path
    /// passes one of them at every position from some point on.
    pub(super) entries: Vec<State>,
    /// The result of [`Levels::clusters_are_pure`], which is too slow to call for each state.
    pub(super) pure: bool,
    /// Whether each cluster is a loop on one entry, and every path that stays in it is rejecting.
    pub(super) very_weak: bool,
}

impl<'a> CycleAnalysis<'a> {
    pub(super) fn of(automaton: &'a TreeAutomaton) -> Self {
        let levels = automaton.levels();
        let local = automaton.local_components();
        let mut entries: Vec<_> = (automaton.states().filter(|&state| automaton.kind(state).is_modal()))
            .filter_map(|modal| {
                Some(automaton.successors(modal)[0]).filter(|&next| levels.stays(modal, next))
            })
            .collect();
        entries.sort_unstable();
        entries.dedup();
        let mut entered = HashSet::default();
        let pure = levels.clusters_are_pure();
        let very_weak = pure
            && entries.iter().all(|&entry| entered.insert(levels.cluster[entry]) && !local.on_cycle(entry));
        Self { automaton, levels, local, entries, pure, very_weak }
    }

    /// The position of `state` among the entries.
    pub(super) fn entry(&self, state: State) -> Option<u32> {
        self.entries.binary_search(&state).ok().map(|position| position as u32)
    }

    /// The conjuncts of `state`, in ascending order. With conjunctions taken apart, `G F p` and
    /// `G F p & F p` are the same set.
    pub(super) fn obligations(&self, state: State) -> Vec<State> {
        let (mut found, mut seen, mut open) = (Vec::new(), HashSet::default(), vec![state]);
        while let Some(state) = open.pop() {
            if !is_connective(self.automaton, state, Kind::And) || self.levels.cluster[state].is_some() {
                found.push(state);
            } else {
                open.extend(self.automaton.successors(state).iter().filter(|&&next| seen.insert(next)));
            }
        }
        found.sort_unstable();
        found.dedup();
        found
    }

    /// The automaton of bad traces, which waits and then follows the steps from entry to entry.
    pub(super) fn outline(&self, budget: &Budget) -> Result<Outline> {
        let mut transitions = vec![Triple { source: WAITING, target: WAITING, priority: 1 }];
        for &entry in &self.entries {
            budget.check()?;
            transitions.push(jump(entry));
            transitions.extend(self.automaton.modal_states(entry).into_iter().map(|(modal, highest)| {
                let target = tracked(self.automaton.successors(modal)[0]);
                Triple { source: tracked(entry), target, priority: highest + 1 }
            }));
        }
        Ok(Outline {
            states: self.automaton.len() + 1,
            initial: vec![WAITING],
            transitions,
            limit_deterministic: false,
        })
    }
}

pub(super) fn local_successors(automaton: &TreeAutomaton, state: State) -> &[State] {
    if automaton.kind(state).is_modal() { &[] } else { automaton.successors(state) }
}

/// Whether `state` is of this `kind`, or a connective with one successor, which is of both.
pub(super) fn is_connective(automaton: &TreeAutomaton, state: State, kind: Kind) -> bool {
    automaton.kind(state) == kind || local_successors(automaton, state).len() == 1
}
