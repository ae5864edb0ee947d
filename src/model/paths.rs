//! Model checking in either time: a linear-time specification must hold on all paths.

use std::borrow::Cow;

use super::{AcceptanceGame, Kripke, holds};
use crate::game::{self, Algorithm};
use crate::linear;
use crate::support::{Budget, Error, Result};
use crate::tree::{Time, TreeAutomaton};

/// The outcome of [`check`].
pub(crate) struct Checked {
    pub(crate) holds: bool,
    /// Why it fails, if it does and that was asked for.
    pub(crate) evidence: Option<Kripke>,
}

/// Whether all initial worlds satisfy `automaton`. In linear time a reachable dead end is an error.
pub(crate) fn check(
    kripke: &Kripke,
    automaton: &TreeAutomaton,
    with_evidence: bool,
    budget: &Budget,
) -> Result<Checked> {
    let branching = branching_form(kripke, automaton, budget)?;
    let holds = holds(kripke, &branching, budget)?;
    if holds || !with_evidence {
        return Ok(Checked { holds, evidence: None });
    }
    let acceptance = AcceptanceGame::explore(kripke, branching, automaton.time, budget)?;
    let evidence = acceptance.evidence(&game::solve(acceptance.game(), Algorithm::Auto, budget)?);
    if evidence.is_none() {
        return Err(Error::internal("the model fails, yet Even wins its acceptance game"));
    }
    Ok(Checked { holds, evidence })
}

/// An automaton that, read in branching time on `kripke`, says what `automaton` says.
pub(super) fn branching_form<'a>(
    kripke: &Kripke,
    automaton: &'a TreeAutomaton,
    budget: &Budget,
) -> Result<Cow<'a, TreeAutomaton>> {
    if automaton.time == Time::Branching {
        return Ok(Cow::Borrowed(automaton));
    }
    if let Some(world) = kripke.dead_end() {
        let name = kripke.name(world);
        return Err(Error::input(format!("the world `{name}` is a dead end, but paths must be infinite")));
    }
    let branches = |world| kripke.steps[world].windows(2).any(|pair| pair[0].world != pair[1].world);
    if !kripke.reachable().into_iter().any(branches) {
        return Ok(Cow::Borrowed(automaton));
    }
    linear::on_all_paths(automaton, budget).map(Cow::Owned)
}
