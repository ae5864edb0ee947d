//! Rewrites a conjunction of fairness conditions so that they all settle at the same position.
//!
//! `F G p`, `G F p` and their Boolean combinations are prefix-independent (Etessami and Holzmann, 2000). Each
//! is `F` of a *settled* form that stays true once it is true, in which `F G p` has become `G p`. So their
//! conjunction is a single `F`, of the settled forms. With n strong fairness conditions, that gives one
//! waiting state and 2ⁿ others, where waiting for each by itself gives 3ⁿ. A disjunction shares its `F` too.
//!
//! Takes any linear-time automaton, and leaves alone the cycles that are no plain `F` or `G`. Takes linear
//! time.

use super::analysis::is_connective;
use crate::support::{HashSet, IndexVec};
use crate::tree::{Kind, State, TreeAutomaton, TreeBuilder};

#[derive(Clone, Copy, Default)]
struct Facts {
    /// Whether the state is equivalent to `F` of itself.
    eventual: bool,
    /// The settled form: a state that stays true once it is true. It is this state itself if that has the
    /// property, and otherwise one whose `F` is equivalent to `F` of this state.
    settled: Option<State>,
}

/// An equivalent automaton, if there is anything to gather.
pub(super) fn gather(automaton: &TreeAutomaton) -> Option<TreeAutomaton> {
    let components = automaton.components();
    let mut builder = TreeBuilder::default();
    // The first import keeps the numbers of the states.
    builder.import(automaton);
    let mut facts = IndexVec::filled(Facts::default(), automaton.len());
    for component in components.members.indices() {
        let members = &components.members[component];
        if !components.cyclic[component] {
            let (kind, operands) = (automaton.kind(members[0]), automaton.successors(members[0]));
            if !matches!(kind, Kind::Literal(_)) {
                facts[members[0]] = combine(&mut builder, &facts, members[0], kind, operands);
            }
        } else if let Some((kind, operands)) = unary_operator(automaton, members) {
            for &state in members {
                facts[state] = match kind {
                    Kind::Or => {
                        Facts { eventual: true, settled: settled(&mut builder, &facts, kind, &operands) }
                    }
                    _ => Facts {
                        eventual: operands.iter().all(|&operand| facts[operand].eventual),
                        settled: Some(state),
                    },
                };
            }
        }
    }

    // From the top, so that a nest of connectives is taken apart only once.
    let (mut seen, mut open, mut changed) = (HashSet::default(), vec![automaton.initial], false);
    while let Some(state) = open.pop() {
        let kind = automaton.kind(state);
        let plain = |state| {
            matches!(kind, Kind::And | Kind::Or)
                && automaton.kind(state) == kind
                && !components.on_cycle(state)
        };
        if !plain(state) {
            open.extend(automaton.successors(state).iter().filter(|&&next| seen.insert(next)));
            continue;
        }
        let (mut operands, mut nested) = (Vec::new(), automaton.successors(state).to_vec());
        while let Some(next) = nested.pop() {
            match plain(next) && seen.insert(next) {
                true => nested.extend(automaton.successors(next)),
                false => operands.push(next),
            }
        }
        let (fair, mut rest): (Vec<_>, Vec<_>) =
            operands.iter().partition(|&&next| facts[next].eventual && facts[next].settled.is_some());
        if fair.iter().any(|&next| facts[next].settled != Some(next)) && fair.len() > 1 {
            let goal = settled(&mut builder, &facts, kind, &fair).expect("all have settled forms");
            let eventually = builder.reserve(Kind::Or, 1);
            let later = builder.state(Kind::Diamond(None), [eventually]);
            builder.define(eventually, [goal, later]);
            rest.push(eventually);
            builder.define(state, rest);
            changed = true;
        }
        open.extend(operands.into_iter().filter(|&next| seen.insert(next)));
    }
    changed.then(|| builder.finish(automaton.initial, automaton.time))
}

/// The facts of a connective or next-state on no cycle.
fn combine(
    builder: &mut TreeBuilder,
    facts: &IndexVec<State, Facts>,
    state: State,
    kind: Kind,
    operands: &[State],
) -> Facts {
    let is_settled = operands.iter().all(|&operand| facts[operand].settled == Some(operand));
    Facts {
        eventual: operands.iter().all(|&operand| facts[operand].eventual),
        settled: if is_settled { Some(state) } else { settled(builder, facts, kind, operands) },
    }
}

/// The settled forms of `operands`, joined by `kind`.
fn settled(
    builder: &mut TreeBuilder,
    facts: &IndexVec<State, Facts>,
    kind: Kind,
    operands: &[State],
) -> Option<State> {
    match operands.iter().map(|&operand| facts[operand].settled).collect::<Option<Vec<_>>>()? {
        forms if forms.len() == 1 => Some(forms[0]),
        forms => Some(builder.state(kind, forms)),
    }
}

/// Recognises a simple cycle with one next-state as `F` of the disjunction of its exits, which gives `Or`,
/// or as `G` of their conjunction, which gives `And`.
fn unary_operator(automaton: &TreeAutomaton, members: &[State]) -> Option<(Kind, Vec<State>)> {
    let components = automaton.components();
    let highest = members.iter().map(|&state| automaton.priority(state)).max()?;
    let kind = if highest % 2 == 1 { Kind::Or } else { Kind::And };
    let successors = members.iter().flat_map(|&state| automaton.successors(state));
    let exits: Vec<_> = successors
        .clone()
        .copied()
        .filter(|&next| components.of[next] != components.of[members[0]])
        .collect();
    let others: Vec<_> = members.iter().filter(|&&state| !is_connective(automaton, state, kind)).collect();
    let is_simple = successors.count() == exits.len() + members.len();
    (is_simple && matches!(others[..], [&next] if automaton.kind(next).is_modal())).then_some((kind, exits))
}
