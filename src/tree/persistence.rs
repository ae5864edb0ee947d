//! Goals that stay true once they are true can be awaited together: `FG p & FG q` is `FG (p & q)`.
//!
//! A search would otherwise try every order in which they can come true. The pattern is `μX. goal ∨ □X`,
//! where the goal is a conjunction that includes `□goal` and no box names an action. So it covers `AF AG p`
//! in branching time too. Takes linear time.

use super::{Kind, State, TreeAutomaton};
use crate::support::Index;

/// The goal of `state`, if `state` is `μX. goal ∨ □X` and the goal has `□goal` as a conjunct.
fn persistent_goal(automaton: &TreeAutomaton, state: State) -> Option<State> {
    let components = automaton.components();
    let repeats = |step: State, of: State| {
        automaton.kind(step) == Kind::Box(None) && automaton.successors(step) == [of]
    };
    let &[left, right] = automaton.successors(state) else { return None };
    let (goal, step) = if repeats(right, state) { (left, right) } else { (right, left) };
    let waits = automaton.kind(state) == Kind::Or
        && repeats(step, state)
        && components.members[components.of[state]].len() == 2
        && automaton.priority(state).max(automaton.priority(step)) % 2 == 1;
    (waits
        && automaton.kind(goal) == Kind::And
        && automaton.successors(goal).iter().any(|&step| repeats(step, goal)))
    .then_some(goal)
}

/// An equivalent automaton in which each conjunction awaits its persistent goals as one. `None` if no
/// conjunction has two.
pub(super) fn merge_persistent_goals(automaton: &TreeAutomaton) -> Option<TreeAutomaton> {
    let goal = |&state: &State| persistent_goal(automaton, state);
    let merges = |&state: &State| {
        automaton.kind(state) == Kind::And && automaton.successors(state).iter().filter_map(goal).count() > 1
    };
    let conjunctions: Vec<_> = automaton.states().filter(merges).collect();
    if conjunctions.is_empty() {
        return None;
    }
    // Each conjunction gets three new states: the one that waits, its step, and the joint goal.
    let added = |index: usize| [0, 1, 2].map(|offset| State::new(automaton.len() + 3 * index + offset));
    let mut merged = automaton.without_states(automaton.initial);
    for state in automaton.states() {
        let waiting = conjunctions.binary_search(&state).ok().map(|index| added(index)[0]);
        let others = automaton
            .successors(state)
            .iter()
            .copied()
            .filter(|next| waiting.is_none() || goal(next).is_none());
        merged.push(automaton.kind(state), automaton.priority(state), others.chain(waiting));
    }
    for (index, &conjunction) in conjunctions.iter().enumerate() {
        let [waiting, step, joint] = added(index);
        merged.push(Kind::Or, 1, [joint, step]);
        merged.push(Kind::Box(None), 1, [waiting]);
        merged.push(Kind::And, 0, automaton.successors(conjunction).iter().filter_map(goal));
    }
    Some(merged)
}
