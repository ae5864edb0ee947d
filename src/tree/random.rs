//! Random tree automata, with shapes that no formula gives: any graph, and any priorities.

use super::{Kind, State, Time, TreeAutomaton, TreeBuilder};
use crate::support::Priority;
use crate::support::random::Rng;

/// A conjunction of a few graphs over the atoms `p` and `q`, some of which must hold everywhere.
pub(crate) fn automaton(random: &mut Rng, time: Time, highest: Priority) -> TreeAutomaton {
    let mut builder = TreeBuilder::default();
    let labelled = time == Time::Branching && random.u8(..3) == 0;
    let mut actions = vec![None];
    if labelled {
        actions.extend(["a", "b"].map(|name| Some(builder.actions.intern(name))));
        actions = random.choose_multiple(actions.clone(), 1 + usize::from(random.clone().bool()) * 2);
    }
    let mut states: Vec<State> = Vec::new();
    for (name, positive) in [("p", true), ("p", false), ("q", true), ("q", false)] {
        states.push(builder.literal(name, positive));
    }
    let mut conjuncts = Vec::new();
    for _ in 0..random.usize(1..4) {
        let draw = |_| {
            let action = actions[random.usize(..actions.len())];
            let kind =
                [Kind::And, Kind::Or, Kind::Or, Kind::Box(action), Kind::Diamond(action)][random.usize(..5)];
            (builder.reserve(kind, random.u32(..=highest)), kind)
        };
        let fresh: Vec<_> = (0..5).map(draw).collect();
        for &(state, kind) in &fresh {
            let count = if kind.is_modal() { 1 } else { [0, 1, 2, 2, 2, 2, 2, 2, 3, 3][random.usize(..10)] };
            let pick = |_| {
                if random.bool() {
                    fresh[random.usize(..fresh.len())].0
                } else {
                    states[random.usize(..states.len())]
                }
            };
            builder.define(state, (0..count).map(pick));
        }
        states.extend(fresh.iter().map(|&(state, _)| state));
        let mut conjunct = fresh[0].0;
        if random.bool() {
            let always = builder.reserve(Kind::And, 0);
            let again = builder.state(Kind::Box(actions[0]), [always]);
            builder.define(always, [conjunct, again]);
            conjunct = always;
        }
        conjuncts.push(conjunct);
    }
    let initial = builder.state(Kind::And, conjuncts);
    builder.finish(initial, time)
}
