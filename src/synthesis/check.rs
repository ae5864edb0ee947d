//! Checks a Mealy machine against a specification as the user gave it, with no game.
//!
//! The machine must answer every input in one way, and its product with the specification's complement
//! must have no accepting cycle. A deterministic specification is complemented by negating its own
//! condition; any other through its dual alternating automaton.

use crate::linear;
use crate::support::{Budget, Index, IndexVec, Interner, Result};
use crate::tree::{self, Time};
use crate::word::{Arc, Coverage, CycleSearch, Label, WordAutomaton, WordState, to_parity};

/// What is wrong with `machine`, which has the propositions of `specification`.
pub(super) fn fault(
    machine: &WordAutomaton,
    specification: &WordAutomaton,
    deterministic: bool,
    budget: &Budget,
) -> Result<Option<&'static str>> {
    if !answers_each_input_once(machine, budget)? {
        return Ok(Some("does not answer each input in exactly one way"));
    }
    let complement = match deterministic {
        true => specification.complement(budget)?,
        false => linear::to_word(
            &tree::from_word(&to_parity(specification, budget)?, Time::Linear).dual(),
            budget,
        )?,
    };
    Ok(share_a_word(machine, &complement, budget)?.then_some("violates the specification"))
}

fn answers_each_input_once(machine: &WordAutomaton, budget: &Budget) -> Result<bool> {
    let mut labels = machine.labels.clone();
    let outputs = labels.cube(machine.controllable.iter().flatten().map(|&output| (output, true)));
    for state in machine.states() {
        budget.check()?;
        let guards: Result<Vec<_>> =
            machine.edges(state).map(|edge| labels.exists(edge.label, outputs)).collect();
        if labels.coverage(&mut guards?)? != (Coverage { disjoint: true, complete: true }) {
            return Ok(false);
        }
    }
    Ok(machine.initial.len() == 1 && !machine.has_universal_branching())
}

/// Whether `monitor`, which has no universal branching, accepts a word that `machine` produces.
fn share_a_word(machine: &WordAutomaton, monitor: &WordAutomaton, budget: &Budget) -> Result<bool> {
    let mut labels = monitor.labels.clone();
    let copies =
        labels.import(&machine.labels, machine.edge_labels(), |labels, same| labels.literal(same, true))?;
    let mut pairs = Interner::<WordState, WordState>::default();
    for start in &monitor.initial {
        pairs.intern(&[machine.initial[0][0], start[0]]);
    }
    let (mut arcs, mut source) = (IndexVec::default(), WordState(0));
    while source.index() < pairs.len() {
        let (state, watching) = (pairs[source][0], pairs[source][1]);
        for step in machine.edges(state) {
            budget.check()?;
            let letters = copies[&step.label];
            for edge in monitor.edges(watching) {
                if labels.and(letters, edge.label)? != Label::FALSE {
                    let target = pairs.intern(&[step.targets[0], edge.targets[0]]).0;
                    arcs.push(Arc { source, target, marks: edge.marks });
                }
            }
        }
        source.0 += 1;
    }
    let found = CycleSearch::new(&arcs, pairs.len()).any_cycle(
        arcs.indices().collect(),
        &monitor.acceptance,
        budget,
    )?;
    Ok(found.is_some())
}
