//! Every choice at a macrostate that no other dominates, by plain backtracking.
//!
//! This is the plain path: it shares nothing with the SAT solver, and so can test it. The choices
//! come out sorted, so the letters that a given tracker reads depend on the automaton alone.
//!
//! It takes any automaton, unguarded ones too. The time for a macrostate can be exponential in the number of
//! `or` states that it reaches, even if few choices remain.

use super::arena::{Arena, Choice, Macrostate};
use super::selection::Selection;
use super::sets::is_subset;
use super::tracking::Trace;
use crate::support::{Budget, Index, IndexVec, Result, Rows};
use crate::tree::{Atom, DeadEnds, Kind, Literal, State, TreeAutomaton};

/// The whole arena, and the choices at each of its macrostates.
pub(super) type Expanded<'a> = (Arena<'a>, Rows<Macrostate, Choice>);

pub(super) fn whole_arena<'a>(
    arena: Arena<'a>,
    dead_ends: DeadEnds,
    budget: &Budget,
) -> Result<Expanded<'a>> {
    let mut enumerator = Enumerator::new(arena.automaton, dead_ends);
    expand(arena, budget, |arena, macrostate| enumerator.choices(arena, macrostate, budget))
}

/// Lets `add_choices` fill in each macrostate, those that it adds included.
pub(super) fn expand<'a>(
    mut arena: Arena<'a>,
    budget: &Budget,
    mut add_choices: impl FnMut(&mut Arena, Macrostate) -> Result<Vec<Choice>>,
) -> Result<Expanded<'a>> {
    let mut choices = Rows::default();
    while choices.len() < arena.macrostates.len() {
        arena.macrostates.require_room()?;
        budget.report(arena.macrostates.len());
        choices.push(add_choices(&mut arena, Macrostate::new(choices.len()))?);
    }
    Ok((arena, choices))
}

struct Enumerator<'a> {
    selection: Selection<'a>,
    propositional: &'a IndexVec<State, bool>,
    /// The reached states, in the order in which they were reached.
    trail: Vec<State>,
    reached: IndexVec<State, bool>,
    /// Whether each `or` has been decided. Until then, `selection` has it as its own successor.
    decided: IndexVec<State, bool>,
    /// All states, successors first but for cycles.
    order: &'a [State],
    /// How many reached literals make each atom false, and how many true.
    demands: IndexVec<Atom, [u32; 2]>,
}

/// An `or` state, the successors that it has yet to try, and the length of the trail before them.
struct Decision {
    state: State,
    untried: Vec<State>,
    trail: usize,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    modal: Vec<State>,
    traces: Vec<Trace>,
    atoms: Vec<Atom>,
}

impl Candidate {
    /// Fewer modal states alone are not enough: fulfilling `AF p` and deferring it can lead to one
    /// macrostate.
    fn dominates(&self, other: &Self) -> bool {
        is_subset(&self.modal, &other.modal)
            && self.traces.iter().all(|trace| trace.is_matched_in(&other.traces))
    }
}

impl<'a> Enumerator<'a> {
    fn new(automaton: &'a TreeAutomaton, dead_ends: DeadEnds) -> Self {
        Self {
            selection: Selection::new(automaton, dead_ends),
            propositional: automaton.propositional(),
            order: automaton.local_components().members.items(),
            trail: Vec::new(),
            reached: IndexVec::filled(false, automaton.len()),
            decided: IndexVec::filled(false, automaton.len()),
            demands: IndexVec::filled([0; 2], automaton.atoms.len()),
        }
    }

    /// Adds the choices at `macrostate` to the arena.
    fn choices(&mut self, arena: &mut Arena, macrostate: Macrostate, budget: &Budget) -> Result<Vec<Choice>> {
        let mut best: Vec<Candidate> = Vec::new();
        let mut decisions: Vec<Decision> = Vec::new();
        let macrostate = &arena.macrostates.members(macrostate);
        let mut consistent = self.reach(macrostate);
        loop {
            budget.check()?;
            // Further decisions only add to a candidate, so one that is dominated stays so.
            let candidate = consistent.then(|| self.candidate(arena, macrostate));
            if let Some(candidate) =
                candidate.filter(|candidate| !best.iter().any(|known| known.dominates(candidate)))
            {
                if let Some(decision) = self.most_constrained() {
                    self.decided[decision.state] = true;
                    decisions.push(decision);
                } else if self.selection.rejecting_cycle(&self.trail).is_none() {
                    best.retain(|known| !candidate.dominates(known));
                    best.push(candidate);
                }
            }
            while let Some(Decision { state, .. }) = decisions.pop_if(|decision| decision.untried.is_empty())
            {
                (self.decided[state], self.selection.chosen[state]) = (false, state);
            }
            self.retreat(decisions.last().map_or(0, |decision| decision.trail));
            let Some((state, Some(next))) = decisions.last_mut().map(|last| (last.state, last.untried.pop()))
            else {
                break;
            };
            self.selection.chosen[state] = next;
            consistent = self.reach(&[next]);
        }
        best.sort_unstable();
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
            if matches!(automaton.kind(state), Kind::Literal(literal) if self.value(literal) == Some(false)) {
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

    fn value(&self, Literal { atom, positive }: Literal) -> Option<bool> {
        let demands = self.demands[atom];
        (demands != [0, 0]).then_some(demands[usize::from(positive)] > 0)
    }

    /// The truth of each state that the reached literals settle.
    fn values(&self) -> IndexVec<State, Option<bool>> {
        let automaton = self.selection.automaton;
        let mut values = IndexVec::filled(None, automaton.len());
        for &state in self.order {
            let mut below = automaton.successors(state).iter().map(|&next| values[next]);
            values[state] = match automaton.kind(state) {
                Kind::Literal(literal) => self.value(literal),
                Kind::Diamond(_) | Kind::Box(_) => None,
                // On a cycle inside the world, a state could be found true by way of itself, so it gets no
                // value.
                _ if self.selection.is_unguarded(state) => None,
                kind if below.clone().any(|value| value == Some(kind == Kind::Or)) => Some(kind == Kind::Or),
                kind => below.all(|value| value.is_some()).then_some(kind == Kind::And),
            };
        }
        values
    }

    fn retreat(&mut self, length: usize) {
        for state in self.trail.drain(length..) {
            self.reached[state] = false;
            if let Kind::Literal(Literal { atom, positive }) = self.selection.automaton.kind(state) {
                self.demands[atom][usize::from(positive)] -= 1;
            }
        }
    }

    /// The next `or` to decide: first those with at most one option, then those that reach a modal state, and
    /// among equals the one with the fewest options. If a successor is true already, it is the only option.
    fn most_constrained(&self) -> Option<Decision> {
        let (automaton, values) = (self.selection.automaton, self.values());
        let options = |state: State| {
            let all = automaton.successors(state);
            let free = all.iter().find(|&&next| values[next] == Some(true));
            free.map_or(all, std::slice::from_ref).iter().copied().filter(|&next| values[next] != Some(false))
        };
        let is_open = |&state: &State| automaton.kind(state) == Kind::Or && !self.decided[state];
        let state = self.trail.iter().copied().filter(is_open).min_by_key(|&state| {
            let count = options(state).count();
            (count > 1, count > 1 && self.propositional[state], count)
        })?;
        // Options are tried from the end. Propositional ones go there, since they tend to dominate the
        // others.
        let mut untried: Vec<_> = options(state).rev().collect();
        untried.sort_by_key(|&next| self.propositional[next]);
        Some(Decision { state, untried, trail: self.trail.len() })
    }

    /// What has been decided so far.
    fn candidate(&self, arena: &mut Arena, macrostate: &[State]) -> Candidate {
        let automaton = self.selection.automaton;
        let mut modal: Vec<_> =
            self.trail.iter().copied().filter(|&state| automaton.kind(state).is_modal()).collect();
        modal.sort_unstable();
        let mut traces = Vec::new();
        arena.tracking.traces(macrostate, &self.selection, &mut traces);
        let atoms = self.demands.indices().filter(|&atom| self.demands[atom][1] > 0).collect();
        Candidate { modal, traces, atoms }
    }
}
