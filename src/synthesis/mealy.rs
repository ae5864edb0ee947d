//! From Even's winning strategy to a Mealy machine: for each state and input, one output and one successor.
//!
//! Where the strategy leaves a choice, a state that the machine has already is preferred to a new one,
//! and a false output to a true one. Then states that behave alike are merged.

use super::arena::{Arena, Position};
use crate::game::Solution;
use crate::support::{Budget, HashMap, HashSet, Index, IndexVec, Result};
use crate::word::{
    Acceptance, Coloring, Draft, DraftEdge, Label, Labels, WordAutomaton, WordBuilder, WordState,
};

/// Even must win the start of `arena`.
pub(super) fn machine(arena: &Arena, solution: &Solution, budget: &Budget) -> Result<WordAutomaton> {
    let mut draft = Draft::new(arena.automaton.labels.clone(), Coloring::Priorities);
    draft.labels.budget = Some(budget.clone());
    let mut order = IndexVec::<WordState, WordState>::default();
    let mut numbers = IndexVec::<WordState, _>::filled(None, arena.automaton.len());
    let start = arena.automaton.initial[0][0];
    numbers[start] = Some(order.push(start));
    let (mut source, mut functions) = (WordState(0), HashMap::default());
    while let Some(&state) = order.get(source.index()) {
        budget.check()?;
        let vertex = arena.state_vertices[state].expect("the game reaches it");
        // Each of these answers some move of the environment, so any is safe wherever it is possible.
        let answers: HashSet<_> = (arena.game.successors(vertex).iter())
            .filter_map(|&next| match arena.positions[next] {
                Position::Choice(_) => solution.strategy(next),
                _ => Some(next),
            })
            .collect();
        let mut moves: Vec<_> =
            arena.moves[vertex].iter().filter(|step| answers.contains(&step.vertex)).collect();
        moves.sort_by_key(|step| numbers[step.target].is_none());
        let mut unanswered = Label::TRUE;
        for step in moves {
            let allowed = draft.labels.and(step.label, unanswered)?;
            if allowed == Label::FALSE {
                continue;
            }
            unanswered = draft.labels.and(unanswered, !step.guard)?;
            let label = match functions.get(&allowed) {
                Some(&known) => known,
                None => least_outputs(&mut draft.labels, allowed, arena.outputs)?,
            };
            functions.insert(allowed, label);
            let target = *numbers[step.target].get_or_insert_with(|| order.push(step.target));
            draft.edges.push(DraftEdge { source, target, color: 0, label });
        }
        source.0 += 1;
    }
    draft.states = order.len();
    draft.reduce(budget)?;
    let propositions = arena.automaton.propositions.clone();
    let mut builder = WordBuilder::new(propositions, draft.labels, Acceptance::constant(true));
    builder.add_initial(&draft.initial);
    draft.edges.iter().for_each(|edge| builder.add_edge(edge.source, edge.label, &[edge.target], &[]));
    Ok(builder.finish())
}

/// The part of `relation` that has, for each input, only the lexicographically first of its outputs.
fn least_outputs(labels: &mut Labels, mut relation: Label, outputs: Label) -> Result<Label> {
    let mut rest = outputs;
    while let Some((output, _, later)) = labels.branches(rest) {
        let set = labels.literal(output, true);
        let cleared = labels.and(relation, !set)?;
        if cleared != relation && cleared != Label::FALSE {
            let can_clear = labels.exists(cleared, outputs)?;
            relation = labels.choose(can_clear, cleared, relation)?;
        }
        rest = later;
    }
    Ok(relation)
}
