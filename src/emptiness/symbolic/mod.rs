//! Symbolic search: removes lost macrostates from the set of all, which it keeps as one decision diagram.
//!
//! The other searches learn one clause for each minimal lost set. A conflict that counts, such as k requests
//! on a chain of n links, has about nᵏ of those, and a diagram of about n · k nodes.
//!
//! A macrostate is removed if it has no choice whose moves all stay in the set, or if ◇ cannot lead its states
//! out of some cluster by such choices. The latter is a least fixpoint over macrostates with a *focus*, as in
//! induction. The search takes any guarded automaton whose clusters are pure, and only refutes. It gives up when
//! nothing more can be removed, or when the diagrams grow too large. The proof format cannot express it.

mod order;
mod step;

use step::Step;

use super::game::selection::Selection;
use super::game::{Finding, Search};
use crate::support::{ErrorKind, Meter, Result};
use crate::tree::{DeadEnds, TreeAutomaton};
use crate::word::Label;

/// `None` if it gives up.
pub(super) fn search(
    automaton: &TreeAutomaton,
    dead_ends: DeadEnds,
    meter: &Meter,
) -> Result<Option<Finding>> {
    let (selection, levels) = (&Selection::new(automaton, dead_ends), automaton.levels());
    if !levels.clusters_are_pure() || automaton.states().any(|state| selection.is_unguarded(state)) {
        return Ok(None);
    }
    match Step::new(selection, meter).and_then(|mut step| refute(&mut step)) {
        // Unless the meter objects too, it was the limit on a diagram.
        Err(error) if error.kind() == ErrorKind::Limit => meter.charge(0).map(|()| None),
        result => Ok(result?.map(|vertices| Finding {
            satisfiable: false,
            model: None,
            refutation: None,
            search: Search::Symbolic,
            vertices,
        })),
    }
}

/// If the initial state is lost, the size of the diagram that shows it.
fn refute(step: &mut Step) -> Result<Option<usize>> {
    let (mut alive, mut clusters) = (Label::TRUE, step.clusters());
    loop {
        loop {
            if !step.can_start(alive)? {
                return Ok(Some(step.size(alive)));
            }
            step.collect_garbage([&mut alive])?;
            let staying = step.before(alive, None)?;
            let fewer = step.and(alive, staying)?;
            if std::mem::replace(&mut alive, fewer) == fewer {
                break;
            }
        }
        let mut has_removed = false;
        for &cluster in &clusters {
            let mut leaving = step.without_focus(alive, cluster)?;
            loop {
                step.collect_garbage([&mut alive, &mut leaving])?;
                let sooner = step.before(leaving, Some(cluster))?;
                let more = !step.and(!leaving, !sooner)?;
                if std::mem::replace(&mut leaving, more) == more {
                    break;
                }
            }
            let fulfilled = step.with_full_focus(leaving, cluster)?;
            let fewer = step.and(alive, fulfilled)?;
            has_removed |= std::mem::replace(&mut alive, fewer) != fewer;
        }
        if !has_removed {
            return Ok(None);
        }
        // A loss passes along a whole chain of clusters in one sweep only if that runs the right way.
        clusters.reverse();
    }
}
