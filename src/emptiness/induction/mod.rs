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
use crate::tree::{self, Frames, Levels, TreeAutomaton};

/// The tightest of the automata that stand in for one with impure traps allows this many phases.
const MOST_PHASES: u32 = 3;

/// Decides any automaton whose traps are pure. For any other it tries stand-ins, and may find no answer.
pub(super) fn attempt(
    automaton: &TreeAutomaton,
    frames: Frames,
    blueprint: Option<Blueprint>,
    meter: &Meter,
) -> Result<Option<Answer>> {
    if Levels::of(automaton).traps_are_pure() {
        return search(automaton, frames, blueprint, meter).map(Some);
    }
    // A model of the relaxed automaton may happen to be one of the real one.
    let bare = Blueprint { automaton, serial: is_serial(automaton, frames), always_true: &[] };
    let answer = search(&tree::relaxed(automaton), frames, blueprint.or(Some(bare)), meter)?;
    if answer.model.as_ref().map_or(Ok(true), |model| model::holds(model, automaton, meter.budget))? {
        return Ok(Some(Answer { model: answer.model.filter(|_| blueprint.is_some()), ..answer }));
    }
    for tightened in (1..=MOST_PHASES).map_while(|phases| tree::tightened(automaton, phases)) {
        let answer = search(&tightened, frames, blueprint, meter)?;
        if answer.satisfiable {
            return Ok(Some(answer));
        }
    }
    Ok(None)
}
