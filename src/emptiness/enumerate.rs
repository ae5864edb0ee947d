//! Every choice at a core that no other dominates, by plain backtracking.
//!
//! This is the plain path: it shares nothing with the SAT solver, and so can test it. Its order of
//! choices is part of the format of exported games, which `lift` rebuilds.

use super::arena::{Arena, Choice, Core, is_subset};
use super::selection::Selection;
use super::tracking::Trace;
use crate::support::{Budget, IndexVec, Result};
use crate::tree::{Atom, Frames, Kind, Literal, State, TreeAutomaton};

pub(super) struct Enumerator<'a> {
    selection: Selection<'a>,
    propositional: IndexVec<State, bool>,
    /// The reached states, in the order in which they were reached.
    trail: Vec<State>,
    reached: IndexVec<State, bool>,
    decided: IndexVec<State, bool>,
    /// How many reached literals make each atom false, and how many true.
    demands: IndexVec<Atom, [u32; 2]>,
}

/// An `or` state, the successors that it has yet to try, and the length of the trail before them.
struct Decision {
    state: State,
    untried: Vec<State>,
    trail: usize,
}

struct Candidate {
    modal: Vec<State>,
    traces: Vec<Trace>,
    atoms: Vec<Atom>,
}

impl Candidate {
    /// Fewer modal states alone are not enough: fulfilling `AF p` and deferring it can lead to one core.
    fn dominates(&self, other: &Self) -> bool {
        is_subset(&self.modal, &other.modal) && is_subset(&self.traces, &other.traces)
    }
}

impl<'a> Enumerator<'a> {
    pub(super) fn new(automaton: &'a TreeAutomaton, frames: Frames) -> Self {
        Self {
            selection: Selection::new(automaton, frames),
            propositional: automaton.propositional(),
            trail: Vec::new(),
            reached: IndexVec::filled(false, automaton.len()),
            decided: IndexVec::filled(false, automaton.len()),
            demands: IndexVec::filled([0; 2], automaton.atoms.len()),
        }
    }

    /// Adds the choices at `core` to the arena.
    pub(super) fn choices(&mut self, arena: &mut Arena, core: Core, budget: &Budget) -> Result<Vec<Choice>> {
        let mut best: Vec<Candidate> = Vec::new();
        let mut decisions: Vec<Decision> = Vec::new();
        let mut consistent = self.reach(&arena.cores[core]);
        loop {
            budget.check()?;
            if consistent && let Some(decision) = self.most_constrained() {
                self.decided[decision.state] = true;
                decisions.push(decision);
            } else if consistent {
                if let Some(candidate) = self.candidate(arena, core)
                    && !best.iter().any(|known| known.dominates(&candidate))
                {
                    best.retain(|known| !candidate.dominates(known));
                    best.push(candidate);
                }
                // Another way to satisfy what speaks of this world alone gives the same moves.
                let last = decisions
                    .iter_mut()
                    .rev()
                    .take_while(|decision| self.propositional[decision.state] || decision.untried.is_empty());
                last.for_each(|decision| decision.untried.clear());
            }
            while let Some(spent) = decisions.pop_if(|decision| decision.untried.is_empty()) {
                self.decided[spent.state] = false;
            }
            self.retreat(decisions.last().map_or(0, |decision| decision.trail));
            let Some((state, Some(next))) = decisions.last_mut().map(|last| (last.state, last.untried.pop()))
            else {
                break;
            };
            self.selection.chosen[state] = next;
            consistent = self.reach(&[next]);
        }
        let add = |candidate: Candidate| {
            self.selection.modal = candidate.modal;
            arena.add_choice(&self.selection, &candidate.traces, &candidate.atoms, |_| true)
        };
        Ok(best.into_iter().map(add).collect())
    }

    /// Reaches `states` and what follows from them without a decision. False if they contradict.
    fn reach(&mut self, states: &[State]) -> bool {
        let automaton = self.selection.automaton;
        let mut open = states.to_vec();
        while let Some(state) = open.pop() {
            if self.is_refuted(state) {
                return false;
            }
            if !std::mem::replace(&mut self.reached[state], true) {
                self.trail.push(state);
                match automaton.kind(state) {
                    Kind::Literal(Literal { atom, positive }) => {
                        self.demands[atom][usize::from(positive)] += 1
                    }
                    Kind::And => open.extend(automaton.successors(state)),
                    _ => {}
                }
            }
        }
        true
    }

    fn is_refuted(&self, state: State) -> bool {
        matches!(self.selection.automaton.kind(state),
            Kind::Literal(Literal { atom, positive }) if self.demands[atom][usize::from(!positive)] > 0)
    }

    fn retreat(&mut self, length: usize) {
        for state in self.trail.drain(length..) {
            self.reached[state] = false;
            if let Kind::Literal(Literal { atom, positive }) = self.selection.automaton.kind(state) {
                self.demands[atom][usize::from(positive)] -= 1;
            }
        }
    }

    /// The next `or` to decide: one that leaves no choice, else one that bears on the moves.
    fn most_constrained(&self) -> Option<Decision> {
        let automaton = self.selection.automaton;
        let options = |state: State| {
            let all = automaton.successors(state);
            let free = all.iter().find(|&&next| self.reached[next] && self.propositional[next]);
            free.map_or(all, std::slice::from_ref).iter().copied().filter(|&next| !self.is_refuted(next))
        };
        let open = self
            .trail
            .iter()
            .copied()
            .filter(|&state| automaton.kind(state) == Kind::Or && !self.decided[state]);
        let state = open.min_by_key(|&state| {
            let count = options(state).count();
            (count > 1, count > 1 && self.propositional[state], count)
        })?;
        Some(Decision { state, untried: options(state).rev().collect(), trail: self.trail.len() })
    }

    fn candidate(&self, arena: &mut Arena, core: Core) -> Option<Candidate> {
        if self.selection.rejecting_cycle(&self.trail).is_some() {
            return None;
        }
        let automaton = self.selection.automaton;
        let mut modal: Vec<_> =
            self.trail.iter().copied().filter(|&state| automaton.kind(state).is_modal()).collect();
        modal.sort_unstable();
        let mut traces = Vec::new();
        arena.tracking.traces(&arena.cores[core], &self.selection, &mut traces);
        let atoms = self.demands.indices().filter(|&atom| self.demands[atom][1] > 0).collect();
        Some(Candidate { modal, traces, atoms })
    }
}
