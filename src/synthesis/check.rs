//! Checks a Mealy machine against a specification as the user gave it, with no game.
//!
//! The machine must answer every input in one way, and its product with the specification's complement
//! must have no accepting cycle. A deterministic specification is complemented by negating its own
//! condition; any other through its dual alternating automaton.

use crate::linear;
use crate::support::{Budget, Index, IndexVec, Interner, Result};
use crate::tree::{self, Time};
use crate::word::{Arc, ArcIndex, Coverage, CycleSearch, Label, WordAutomaton, WordState, to_parity};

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
    let violates = if deterministic {
        let product = Product::of(machine, specification, budget)?;
        product.gets_stuck
            || CycleSearch::new(&product.arcs, product.states)
                .has_cycle(specification.acceptance.negated(), budget)?
    } else {
        let dual = tree::from_word(&to_parity(specification, budget)?, Time::Linear).dual();
        let complement = linear::to_word(&dual, budget)?;
        let product = Product::of(machine, &complement, budget)?;
        CycleSearch::new(&product.arcs, product.states).has_cycle(complement.acceptance.clone(), budget)?
    };
    Ok(violates.then_some("violates the specification"))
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

/// The runs of a monitor without universal branching on the machine's words.
struct Product<'a> {
    states: usize,
    arcs: IndexVec<ArcIndex, Arc<'a>>,
    /// Whether some run finds no edge.
    gets_stuck: bool,
}

impl<'a> Product<'a> {
    fn of(machine: &WordAutomaton, monitor: &'a WordAutomaton, budget: &Budget) -> Result<Self> {
        let mut labels = monitor.labels.clone();
        let copies = labels
            .import(&machine.labels, machine.edge_labels(), |labels, same| labels.literal(same, true))?;
        let mut pairs = Interner::<WordState, WordState>::default();
        for start in &monitor.initial {
            pairs.intern(&[machine.initial[0][0], start[0]]);
        }
        let mut product =
            Self { states: 0, arcs: IndexVec::default(), gets_stuck: monitor.initial.is_empty() };
        while product.states < pairs.len() {
            let source = WordState::new(product.states);
            let (state, watching) = (pairs[source][0], pairs[source][1]);
            for step in machine.edges(state) {
                budget.check()?;
                let letters = copies[&step.label];
                let mut followed = Vec::new();
                for edge in monitor.edges(watching) {
                    let common = labels.and(letters, edge.label)?;
                    if common != Label::FALSE {
                        let target = pairs.intern(&[step.targets[0], edge.targets[0]]).0;
                        product.arcs.push(Arc { source, target, marks: edge.marks });
                        followed.push(common);
                    }
                }
                product.gets_stuck |= labels.or_all(&mut followed)? != letters;
            }
            product.states += 1;
        }
        Ok(product)
    }
}
