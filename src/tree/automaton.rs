//! The automaton as a graph of literals, connectives and modalities.

use super::analyses::{Analyses, Kept};
use super::{Action, Atom, Kind, Levels, State};
use crate::support::{Components, HashSet, IndexVec, Names, Priority, Rows};

/// The structures over which an automaton is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Time {
    Branching,
    /// Each world has one successor, so diamond and box both mean "next" and name no action.
    Linear,
}

/// Whether worlds may lack successors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum DeadEnds {
    #[default]
    Forbidden,
    Allowed,
}

/// Invariant: a literal has no successor and a modal state exactly one.
///
/// A path is accepting if the highest priority that it meets infinitely often is even.
/// Cycles need not pass through a modal state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TreeAutomaton {
    pub(crate) atoms: Names<Atom>,
    pub(crate) actions: Names<Action>,
    pub(crate) time: Time,
    pub(crate) initial: State,
    kinds: IndexVec<State, Kind>,
    priorities: IndexVec<State, Priority>,
    successors: Rows<State, State>,
    analyses: Kept,
}

/// An automaton that is derived from another, with the state of the original that each of its states copies.
/// A state that copies none has the original's initial state as its origin.
pub(crate) struct Copied {
    pub(crate) automaton: TreeAutomaton,
    pub(crate) origins: IndexVec<State, State>,
}

impl Copied {
    /// The automaton as a copy of itself.
    pub(super) fn of(automaton: &TreeAutomaton) -> Self {
        Self { automaton: automaton.clone(), origins: automaton.states().collect() }
    }

    /// Composes two derivations: `further` is derived from this automaton, and gets its origins in the
    /// original.
    pub(crate) fn then(&self, further: Self) -> Self {
        Self { origins: further.origins.iter().map(|&state| self.origins[state]).collect(), ..further }
    }
}

impl TreeAutomaton {
    /// An automaton to `push` states into.
    pub(super) fn empty(atoms: Names<Atom>, actions: Names<Action>, time: Time, initial: State) -> Self {
        let (kinds, priorities, successors, analyses) = Default::default();
        Self { atoms, actions, time, initial, kinds, priorities, successors, analyses }
    }

    /// One with the same atoms, actions and time, to `push` states into.
    pub(crate) fn without_states(&self, initial: State) -> Self {
        Self::empty(self.atoms.clone(), self.actions.clone(), self.time, initial)
    }

    /// Adds an atom that no state mentions yet.
    pub(super) fn add_atom(&mut self) -> Atom {
        let mut name = String::from("#");
        while self.atoms.find(&name).is_some() {
            name.push('#');
        }
        self.atoms.intern(&name)
    }

    pub(crate) fn len(&self) -> usize {
        self.kinds.len()
    }

    pub(crate) fn states(&self) -> impl DoubleEndedIterator<Item = State> + Clone + use<> {
        self.kinds.indices()
    }

    #[inline]
    pub(crate) fn kind(&self, state: State) -> Kind {
        self.kinds[state]
    }

    #[inline]
    pub(crate) fn priority(&self, state: State) -> Priority {
        self.priorities[state]
    }

    #[inline]
    pub(crate) fn successors(&self, state: State) -> &[State] {
        &self.successors[state]
    }

    /// Whether `state` demands all its successors in the same world: it is an `and`, or an `or` with one
    /// successor.
    pub(crate) fn is_conjunction(&self, state: State) -> bool {
        self.kind(state) == Kind::And || (self.kind(state) == Kind::Or && self.successors(state).len() == 1)
    }

    /// Whether every world of a model must have a successor.
    pub(crate) fn is_serial(&self, dead_ends: DeadEnds) -> bool {
        dead_ends == DeadEnds::Forbidden || self.time == Time::Linear
    }

    /// Adds a state. Its successors may be states that are added later.
    pub(crate) fn push(
        &mut self,
        kind: Kind,
        priority: Priority,
        successors: impl IntoIterator<Item = State>,
    ) -> State {
        self.analyses.0.take();
        self.kinds.push(kind);
        self.priorities.push(priority);
        self.successors.push(successors)
    }

    pub(crate) fn components(&self) -> &Components<State> {
        let find = || Components::new(self.len(), |state| self.successors(state).iter().copied());
        self.analyses().components.get_or_init(find)
    }

    /// The components of the graph of the steps that stay in one world.
    pub(crate) fn local_components(&self) -> &Components<State> {
        let local = |state| if self.kind(state).is_modal() { &[] } else { self.successors(state) };
        let find = || Components::new(self.len(), |state| local(state).iter().copied());
        self.analyses().local_components.get_or_init(find)
    }

    pub(crate) fn levels(&self) -> &Levels {
        self.analyses().levels.get_or_init(|| Levels::of(&self.priorities, &self.successors))
    }

    /// For each state, whether it is a propositional formula: it reaches no modal state and no cycle.
    pub(crate) fn propositional(&self) -> &IndexVec<State, bool> {
        self.analyses().propositional.get_or_init(|| {
            let mut result = IndexVec::filled(false, self.len());
            for &state in self.components().members.items() {
                result[state] =
                    !self.kind(state).is_modal() && self.successors(state).iter().all(|&next| result[next]);
            }
            result
        })
    }

    /// The modal states that paths from `start` reach within one world and inside its cluster. Each is paired
    /// with the highest priority on such a path, and is listed for each value that this takes.
    pub(crate) fn modal_states(&self, start: State) -> Vec<(State, Priority)> {
        let levels = self.levels();
        let (mut found, mut seen) = (Vec::new(), HashSet::default());
        let mut open = vec![(start, levels.priority[start])];
        while let Some((state, priority)) = open.pop() {
            if self.kind(state).is_modal() {
                found.push((state, priority));
                continue;
            }
            let staying = self.successors(state).iter().filter(|&&next| levels.stays(state, next));
            let steps = staying.map(|&next| (next, priority.max(levels.priority[next])));
            open.extend(steps.filter(|&step| seen.insert(step)));
        }
        found
    }

    fn analyses(&self) -> &Analyses {
        self.analyses.0.get_or_init(Box::default)
    }

    /// The same graph with other priorities.
    pub(super) fn with_priorities(&self, priority: impl Fn(State) -> Priority) -> Self {
        Self { priorities: self.states().map(priority).collect(), ..self.clone() }
    }

    /// The automaton of the complement, on the same states.
    pub(crate) fn dual(&self) -> Self {
        Self {
            kinds: self.kinds.iter().map(|kind| kind.dual()).collect(),
            priorities: self.priorities.iter().map(|priority| priority + 1).collect(),
            ..self.clone()
        }
    }
}
