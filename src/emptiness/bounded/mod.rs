//! Bounded search: looks for a model that is a short lasso, with one SAT call for each length of its stem and
//! cycle (Biere and others, 1999).
//!
//! A large specification often has a tiny model. The other searches build it a world at a time, and redo a
//! whole world for each conflict between two, which takes quadratic time. Here all worlds are in one formula,
//! of the automaton's size times their number, and the SAT solver repairs a conflict locally.
//!
//! It never refutes. It gives up if a state of a cluster lies on a cycle inside one world, if no path is long
//! enough, or at [`MOST_WORLDS`]. It tries only some lengths of the cycle, and misses a lasso on which some
//! cluster is never left by all traces at once, which cannot happen in LTL.

mod unrolling;

use unrolling::Unrolling;

use super::game::unfold::Unfolder;
use super::game::{Finding, Search};
use crate::support::{Meter, Result};
use crate::tree::{Kind, TreeAutomaton};

/// Longer lassos are better found a world at a time.
const MOST_WORLDS: usize = 16;
/// The most states of all worlds together. Each world is a copy of the automaton, so a large one gets fewer.
const MOST_STATES: usize = 4 << 20;

/// `None` if it gives up. A model is built if there is an `unfolder`.
pub(super) fn search(
    automaton: &TreeAutomaton,
    unfolder: Option<Unfolder>,
    meter: &Meter,
) -> Result<Option<Finding>> {
    let (levels, local) = (automaton.levels(), automaton.local_components());
    if automaton.states().any(|state| levels.cluster[state].is_some() && local.on_cycle(state)) {
        return Ok(None);
    }
    // The lasso gets its transitions only if something asks for them, since an action formula such as `!a`
    // could see one that is not needed.
    let needs_steps = unfolder.is_some_and(|unfolder| unfolder.serial)
        || automaton.states().any(|state| automaton.kind(state) == Kind::Diamond(None));
    let mut unrolling = Unrolling::new(automaton);
    for worlds in 1..=MOST_WORLDS.min(MOST_STATES.div_ceil(automaton.len())) {
        for period in periods(worlds) {
            match unrolling.has_lasso(worlds, worlds - period, meter)? {
                None => return Ok(None),
                Some(false) => continue,
                Some(true) => {}
            }
            let visit = |world: usize, transitions: &mut Vec<_>| {
                let next = if world + 1 < worlds { world + 1 } else { worlds - period };
                transitions.extend(needs_steps.then_some((None, next)));
                Ok(unrolling.atoms(world))
            };
            let model = unfolder.map(|unfolder| unfolder.unfold(0, visit, meter.budget)).transpose()?;
            return Ok(Some(Finding {
                satisfiable: true,
                model,
                refutation: None,
                search: Search::Bounded,
                vertices: worlds,
            }));
        }
    }
    Ok(None)
}

/// The lengths of the cycle that are tried for a lasso of so many worlds: 1, 2, and half of the worlds.
fn periods(worlds: usize) -> impl Iterator<Item = usize> {
    (1..=worlds).filter(move |&period| period <= 2 || period == worlds.div_ceil(2))
}
