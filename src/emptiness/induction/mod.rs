//! A second search, for automata whose traps hold only rejecting cycles, as in CTL, LTL and PDL.
//!
//! ◇ takes the traps in turn. For each she needs a finite plan that leaves it on every branch, and
//! finds one, or lemmas that show that there is none, by asking for ever longer ones. Where the
//! first search follows long forced paths cheaply, this one finds its way through wide choices,
//! and refutes exponentially many cores at once.

mod frames;
mod owing;
mod planner;
mod plans;

pub(super) use planner::search;

use super::race::Meter;
use super::unfold::Blueprint;
use super::{Answer, is_serial};
use crate::model;
use crate::support::Result;
use crate::tree::{Frames, Levels, TreeAutomaton};

/// Decides any automaton whose traps are pure. Any other it relaxes, so that only the paths that
/// keep away from all accepting cycles are rejected. No model for that means none at all, and a
/// model may happen to do. If it does not, there is no answer.
pub(super) fn attempt(
    automaton: &TreeAutomaton,
    frames: Frames,
    blueprint: Option<Blueprint>,
    meter: &Meter,
) -> Result<Option<Answer>> {
    let levels = Levels::of(automaton);
    if levels.traps_are_pure {
        return search(automaton, frames, blueprint, meter).map(Some);
    }
    let relaxed = automaton.with_priorities(|state| 2 - levels.priority[state] % 2);
    let bare = Blueprint { automaton, serial: is_serial(automaton, frames), always_true: &[] };
    let answer = search(&relaxed, frames, blueprint.or(Some(bare)), meter)?;
    match &answer.model {
        Some(model) if !model::holds(model, automaton, meter.budget)? => Ok(None),
        _ => Ok(Some(Answer { model: answer.model.filter(|_| blueprint.is_some()), ..answer })),
    }
}
