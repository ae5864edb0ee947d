//! Two uses of [`to_word`] that several later steps share.

use super::to_word;
use crate::support::{Budget, Result};
use crate::tree::{self, Time, TreeAutomaton};
use crate::word::{ParityAutomaton, to_parity};

/// The branching-time automaton that says that every path satisfies a linear-time one: a
/// nondeterministic automaton for the negation accepts no path.
pub(crate) fn on_all_paths(automaton: &TreeAutomaton, budget: &Budget) -> Result<TreeAutomaton> {
    let refuter = to_parity(&to_word(&automaton.dual(), budget)?, budget)?;
    Ok(tree::from_word(&refuter, Time::Branching).dual())
}

/// An automaton for the same words that has no universal branching.
pub(crate) fn without_alternation(automaton: ParityAutomaton, budget: &Budget) -> Result<ParityAutomaton> {
    if !automaton.has_universal_branching() {
        return Ok(automaton);
    }
    to_parity(&to_word(&tree::from_word(&automaton, Time::Linear), budget)?, budget)
}
