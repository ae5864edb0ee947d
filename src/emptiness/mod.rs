//! Has a tree automaton a model? The satisfiability game, whole or solved while it is explored.
//!
//! Player ◇ picks a choice for a core of states, player □ picks a successor, and a tracker watches
//! for a least fixpoint that is deferred for ever. docs/engine.md tells the whole story.

mod alphabet;
mod arena;
mod catalogue;
mod chooser;
mod enumerate;
mod induction;
mod invariants;
mod product;
mod race;
mod search;
mod selection;
mod senders;
mod sets;
mod solver;
#[cfg(test)]
mod tests;
mod tracking;
mod unfold;
mod whole;

pub(crate) use alphabet::tracking_automaton;
pub(crate) use tracking::{Methods, methods};
pub(crate) use whole::{TrackerSource, WholeGame};

use arena::Arena;
use race::Meter;
use tracking::Tracking;
use unfold::Blueprint;

use crate::determinize::Method;
use crate::model::Kripke;
use crate::support::{Budget, Error, Result};
pub(crate) use crate::tree::Frames;
use crate::tree::{self, Time, TreeAutomaton};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Options {
    pub(crate) frames: Frames,
    /// The tracker's construction. Without one, a second search that needs none may join in.
    pub(crate) method: Option<Method>,
    /// Whether to build a model if there is one.
    pub(crate) model: bool,
}

pub(crate) struct Decision {
    pub(crate) satisfiable: bool,
    /// Neither minimised nor checked.
    pub(crate) model: Option<Kripke>,
    pub(crate) method: Method,
    /// The number of ◇'s vertices that were built.
    pub(crate) vertices: usize,
}

/// What one search found.
struct Answer {
    satisfiable: bool,
    model: Option<Kripke>,
    vertices: usize,
}

pub(crate) fn decide(original: &TreeAutomaton, options: &Options, budget: &Budget) -> Result<Decision> {
    let frames = options.frames;
    if let Some(method) = options.method {
        let tracking = Tracking::new(original);
        tracking
            .admits(method, &tracking.outline(budget)?)
            .map_err(|reason| does_not_apply(method, &reason))?;
    }
    let tree::Simplified { automaton, always_true } = &tree::simplify(original, frames, budget)?;
    let blueprint =
        options.model.then(|| Blueprint { automaton, serial: is_serial(automaton, frames), always_true });
    let arena = Arena::new(automaton);
    let outline = arena.tracking.outline(budget)?;
    let method = options.method.unwrap_or_else(|| arena.tracking.best(&outline));
    // Without traps the two searches would take the same steps, and the second needs no reviews.
    let has_traps = arena.tracking.levels.trap.iter().any(Option::is_some);
    let search = |meter: &Meter| search::search(arena, frames, (method, &outline), blueprint, meter);
    let induction = |meter: &Meter| induction::attempt(automaton, frames, blueprint, meter);
    let Answer { satisfiable, model, vertices } = match options.method {
        None if !has_traps => induction::search(automaton, frames, blueprint, &Meter::new(budget))?,
        None => race::race(search, induction, options.model, budget)?,
        Some(_) => search(&Meter::new(budget))?,
    };
    Ok(Decision { satisfiable, model, method, vertices })
}

/// Whether every world must have a successor.
fn is_serial(automaton: &TreeAutomaton, frames: Frames) -> bool {
    frames == Frames::Serial || automaton.time == Time::Linear
}

fn does_not_apply(method: Method, reason: &str) -> Error {
    Error::input(format!("the method {} does not apply: {reason}", method.name()))
}
