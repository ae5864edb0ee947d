//! The fragments that an automaton belongs to.
//!
//! They are read off the graph, in the time of [`TreeAutomaton::levels`]. The survey's syntactic conditions are not
//! used, since they admit formulas whose automata do not have the property that the fragment should give.

use super::{Kind, State, TreeAutomaton};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Classification {
    /// 0 without cycles, and 1 if accepting and rejecting cycles never meet.
    pub(crate) alternation_depth: usize,
    /// Alternation-free.
    pub(crate) weak: bool,
    /// Aconjunctive: no conjunction has two successors that stay on its rejecting cycles.
    pub(crate) limit_deterministic: bool,
    /// Weak, and each rejecting component is a single cycle. CTL is.
    pub(crate) limit_linear: bool,
    /// Every cycle passes through a modal state.
    pub(crate) guarded: bool,
}

impl Classification {
    pub(crate) fn of(automaton: &TreeAutomaton) -> Self {
        let levels = automaton.levels();
        let forks = |&state: &State| {
            let mut staying = automaton.successors(state).iter().filter(|&&next| levels.stays(state, next));
            staying.next().is_some_and(|first| staying.any(|other| other != first))
        };
        let mut forks = automaton.states().filter(forks).peekable();
        let alternation_depth = levels.alternation_depth;
        Self {
            alternation_depth,
            weak: alternation_depth <= 1,
            limit_linear: alternation_depth <= 1 && forks.peek().is_none(),
            limit_deterministic: forks.all(|state| automaton.kind(state) != Kind::And),
            guarded: !automaton.local_components().cyclic.contains(&true),
        }
    }
}
