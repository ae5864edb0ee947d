//! Reads an alternating automaton back as an LTL formula, [rewrites](super::rewrite) that, and builds the
//! automaton of the result.
//!
//! An automaton is LTL if each of its components with a cycle is one simple cycle through one next-state,
//! with the connectives of an until, a release or their weak and strong variants. Any other is refused.
//! Flattening nested connectives can take quadratic time.

use super::rewrite::{LtlFormula, LtlStore, Node};
use crate::support::IndexVec;
use crate::tree::{Kind, State, TreeAutomaton, TreeBuilder};

/// An equivalent automaton with the same atoms, or `None` if this one is not LTL. At its top, `G` is
/// distributed over conjunction, so that independent requirements can be told apart.
pub(super) fn rewritten(automaton: &TreeAutomaton) -> Option<TreeAutomaton> {
    let (mut formulas, components) = (LtlStore::default(), automaton.components());
    let mut values = IndexVec::filled(formulas.join(true, []), automaton.len());
    for component in components.members.indices() {
        let mut members = components.members[component].to_vec();
        if components.cyclic[component] {
            members = cycle(automaton, &members)?;
            let entry = members.remove(0);
            values[entry] = fixpoint(automaton, entry, &members, &values, &mut formulas)?;
        }
        for &state in members.iter().rev() {
            let operands = automaton.successors(state).iter().map(|&next| values[next]);
            values[state] = match automaton.kind(state) {
                Kind::Literal(literal) => formulas.add(Node::Literal(literal)),
                Kind::Diamond(_) | Kind::Box(_) => formulas.next(values[automaton.successors(state)[0]]),
                kind => formulas.join(kind == Kind::And, operands),
            };
        }
    }
    let (mut conjuncts, never) = (Vec::new(), formulas.join(false, []));
    for conjunct in formulas.operands(true, values[automaton.initial]) {
        match *formulas.node(conjunct) {
            Node::Fixpoint { and: true, greatest: true, guard, now } if guard == never => {
                conjuncts.extend(
                    formulas.operands(true, now).into_iter().map(|part| formulas.plain_always(true, part)),
                );
            }
            _ => conjuncts.push(conjunct),
        }
    }
    let root = formulas.join(true, conjuncts);
    Some(to_automaton(&formulas, root, automaton))
}

/// The `members` of a component in the order of their cycle, which ends in its next-state.
fn cycle(automaton: &TreeAutomaton, members: &[State]) -> Option<Vec<State>> {
    let components = automaton.components();
    let inner = |state: State| {
        automaton
            .successors(state)
            .iter()
            .copied()
            .filter(move |&next| components.of[next] == components.of[state])
    };
    let mut modal = members.iter().copied().filter(|&state| automaton.kind(state).is_modal());
    let (Some(last), None) = (modal.next(), modal.next()) else { return None };
    let around = std::iter::successors(inner(last).next(), |&state| inner(state).next());
    members.iter().all(|&state| inner(state).count() == 1).then(|| around.take(members.len()).collect())
}

/// The formula of `entry`, from which a cycle leads through `others`.
fn fixpoint(
    automaton: &TreeAutomaton,
    entry: State,
    others: &[State],
    values: &IndexVec<State, LtlFormula>,
    formulas: &mut LtlStore,
) -> Option<LtlFormula> {
    let around: Vec<_> = [&[entry], others, &[entry]].concat();
    // Each formula that leaves the cycle, and whether it is an operand of a conjunction.
    let mut exits = Vec::new();
    for step in around.windows(2) {
        let leaving = automaton.successors(step[0]).iter().filter(|&&next| next != step[1]);
        exits.extend(leaving.map(|&next| (automaton.kind(step[0]) == Kind::And, values[next])));
    }
    let greatest = around.iter().map(|&state| automaton.priority(state)).max()? % 2 == 0;
    let and = exits.first().map_or(greatest, |exit| exit.0);
    let (now, guard) = exits.split_at(exits.iter().take_while(|exit| exit.0 == and).count());
    if guard.iter().any(|exit| exit.0 == and) {
        return None;
    }
    let now = formulas.join(and, now.iter().map(|exit| exit.1));
    let guard = formulas.join(!and, guard.iter().map(|exit| exit.1));
    Some(formulas.fixpoint(and, greatest, guard, now))
}

fn to_automaton(formulas: &LtlStore, root: LtlFormula, original: &TreeAutomaton) -> TreeAutomaton {
    let mut builder = TreeBuilder::default();
    builder.atoms = original.atoms.clone();
    let kind = |and| if and { Kind::And } else { Kind::Or };
    let mut states = IndexVec::<LtlFormula, State>::default();
    for node in formulas.nodes() {
        states.push(match *node {
            Node::Literal(literal) => builder.state(Kind::Literal(literal), []),
            Node::Join { and, ref operands } => {
                builder.state(kind(and), operands.iter().map(|&it| states[it]))
            }
            Node::Next(operand) => builder.state(Kind::Diamond(None), [states[operand]]),
            Node::Fixpoint { and, greatest, guard, now } => {
                let fixpoint = builder.reserve(kind(and), u32::from(!greatest));
                let next = builder.state(Kind::Diamond(None), [fixpoint]);
                let is_unguarded = states[guard] == builder.constant(!and);
                let later =
                    if is_unguarded { next } else { builder.state(kind(!and), [states[guard], next]) };
                builder.define(fixpoint, [states[now], later]);
                fixpoint
            }
        });
    }
    builder.finish(states[root], original.time)
}
