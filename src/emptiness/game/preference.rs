//! The order in which a SAT solver should try the successors of an `or`. It is a heuristic of ours: it
//! decides which model is found and how soon, but no verdict. It takes a few passes over the automaton.

use crate::support::{IndexVec, Rows};
use crate::tree::{Kind, State, TreeAutomaton};

/// The successors of each state. Those of an `or` that leave its cluster come first, so that a least fixpoint
/// is fulfilled if it can be. Among equals the propositional ones come first, and then the cheaper ones.
///
/// The exception is a successor that enters a greatest fixpoint, which constrains all later worlds. It comes
/// after the successors that stay in the cluster, if one of those can still leave it within this world.
pub(crate) fn preferred_successors(automaton: &TreeAutomaton) -> Rows<State, State> {
    let (levels, propositional, components) =
        (automaton.levels(), automaton.propositional(), automaton.components());
    let (costs, mut rows) = (costs(automaton), Rows::default());
    let can_leave = can_leave(automaton);
    for state in automaton.states() {
        rows.push(automaton.successors(state).iter().copied());
        if automaton.kind(state) == Kind::Or {
            let has_way_out = rows[state].iter().any(|&next| levels.stays(state, next) && can_leave[next]);
            let binds = |next| has_way_out && levels.cluster[next].is_none() && components.on_cycle(next);
            rows[state].sort_by_key(|&next| {
                (binds(next), levels.stays(state, next), !propositional[next], costs[next])
            });
        }
    }
    rows
}

/// For each state of a cluster, whether some choice takes no modal step inside the cluster from it.
fn can_leave(automaton: &TreeAutomaton) -> IndexVec<State, bool> {
    let levels = automaton.levels();
    let mut result = IndexVec::filled(false, automaton.len());
    for &state in automaton.local_components().members.items() {
        let mut leaving =
            automaton.successors(state).iter().map(|&next| !levels.stays(state, next) || result[next]);
        result[state] = match automaton.kind(state) {
            Kind::And => leaving.all(|leaves| leaves),
            Kind::Or => leaving.any(|leaves| leaves),
            _ => false,
        };
    }
    result
}

/// A rough estimate of how much satisfying each state constrains the model.
fn costs(automaton: &TreeAutomaton) -> IndexVec<State, u32> {
    const ON_A_CYCLE: u32 = 32;
    let mut costs = IndexVec::filled(ON_A_CYCLE, automaton.len());
    for &state in automaton.components().members.items() {
        let below = automaton.successors(state).iter().map(|&next| costs[next]);
        costs[state] = match automaton.kind(state) {
            Kind::Literal(literal) => 1 + u32::from(literal.positive),
            Kind::And => below.fold(0, u32::saturating_add),
            Kind::Or => below.min().unwrap_or(u32::MAX),
            Kind::Box(_) => 16 + below.sum::<u32>() / 2,
            Kind::Diamond(_) => 24 + below.sum::<u32>() / 2,
        };
    }
    costs
}
