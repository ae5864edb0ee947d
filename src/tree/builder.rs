//! Builds tree automata, sharing equal states as it goes.

use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::hash_table::{Entry, HashTable};
use rustc_hash::FxBuildHasher;

use super::{Action, Atom, Kind, Literal, State, Time, TreeAutomaton};
use crate::support::{Index, IndexVec, Names, Priority};

#[derive(Default)]
pub(crate) struct TreeBuilder {
    pub(crate) atoms: Names<Atom>,
    pub(crate) actions: Names<Action>,
    states: States,
    shared: HashTable<State>,
}

/// The successors of all states lie in one array, which spares a large automaton millions of allocations.
#[derive(Default)]
struct States {
    entries: IndexVec<State, (Kind, Priority, Range<usize>)>,
    successors: Vec<State>,
}

impl States {
    fn store(&mut self, successors: impl IntoIterator<Item = State>) -> Range<usize> {
        let start = self.successors.len();
        self.successors.extend(successors);
        start..self.successors.len()
    }

    /// What equal states have in common.
    fn key(&self, state: State) -> (Kind, &[State]) {
        let (kind, _, successors) = &self.entries[state];
        (*kind, &self.successors[successors.clone()])
    }

    fn entry_in<'a>(&self, table: &'a mut HashTable<State>, key: (Kind, &[State])) -> Entry<'a, State> {
        let hash = |&state: &State| FxBuildHasher.hash_one(self.key(state));
        table.entry(FxBuildHasher.hash_one(key), |&state| self.key(state) == key, hash)
    }
}

impl TreeBuilder {
    /// A builder in which the atoms and actions of `automaton` keep their numbers.
    pub(super) fn over(automaton: &TreeAutomaton) -> Self {
        Self { atoms: automaton.atoms.clone(), actions: automaton.actions.clone(), ..Self::default() }
    }

    /// A state of priority 0, shared with any equal one that this method made.
    pub(crate) fn state(&mut self, kind: Kind, successors: impl IntoIterator<Item = State>) -> State {
        let Self { states, shared, .. } = self;
        let successors = states.store(successors);
        let key = (kind, &states.successors[successors.clone()]);
        match states.entry_in(shared, key) {
            Entry::Occupied(known) => {
                states.successors.truncate(successors.start);
                *known.get()
            }
            Entry::Vacant(place) => *place.insert(states.entries.push((kind, 0, successors))).get(),
        }
    }

    pub(crate) fn constant(&mut self, value: bool) -> State {
        self.state(if value { Kind::And } else { Kind::Or }, [])
    }

    pub(crate) fn literal(&mut self, name: &str, positive: bool) -> State {
        let atom = self.atoms.intern(name);
        self.state(Kind::Literal(Literal { atom, positive }), [])
    }

    /// A new state that is not shared, whose successors `define` gives later. This is how cycles are made.
    pub(crate) fn reserve(&mut self, kind: Kind, priority: Priority) -> State {
        self.states.entries.push((kind, priority, 0..0))
    }

    pub(crate) fn define(&mut self, state: State, successors: impl IntoIterator<Item = State>) {
        self.states.entries[state].2 = self.states.store(successors);
    }

    /// Lets [`Self::state`] return this reserved and defined state in place of an equal new one. Its priority
    /// may not be 0, which is harmless only to users outside its cycles, so call this once those cycles are
    /// complete.
    pub(crate) fn share(&mut self, state: State) {
        self.states.entry_in(&mut self.shared, self.states.key(state)).or_insert(state);
    }

    /// Copies `automaton` in, matching atoms and actions by name. Returns its initial state.
    pub(crate) fn import(&mut self, automaton: &TreeAutomaton) -> State {
        let atoms: IndexVec<Atom, Atom> =
            automaton.atoms.iter().map(|(_, name)| self.atoms.intern(name)).collect();
        let actions: IndexVec<Action, Action> =
            automaton.actions.iter().map(|(_, name)| self.actions.intern(name)).collect();
        let offset = self.states.entries.len();
        let copy = |state: State| State::new(offset + state.index());
        for state in automaton.states() {
            let kind = match automaton.kind(state) {
                Kind::Literal(literal) => Kind::Literal(Literal { atom: atoms[literal.atom], ..literal }),
                Kind::Diamond(action) => Kind::Diamond(action.map(|action| actions[action])),
                Kind::Box(action) => Kind::Box(action.map(|action| actions[action])),
                connective => connective,
            };
            let successors = self.states.store(automaton.successors(state).iter().copied().map(copy));
            self.states.entries.push((kind, automaton.priority(state), successors));
        }
        copy(automaton.initial)
    }

    /// The states that `initial` reaches, numbered in breadth-first order.
    pub(crate) fn finish(self, initial: State, time: Time) -> TreeAutomaton {
        let mut number = IndexVec::<State, Option<State>>::filled(None, self.states.entries.len());
        let mut order = IndexVec::<State, State>::default();
        let initial = *number[initial].insert(order.push(initial));
        let mut automaton = TreeAutomaton::empty(self.atoms, self.actions, time, initial);
        while let Some(&state) = order.get(automaton.len()) {
            let (kind, successors) = self.states.key(state);
            debug_assert!(!kind.is_modal() || successors.len() == 1);
            let numbered =
                successors.iter().map(|&next| *number[next].get_or_insert_with(|| order.push(next)));
            automaton.push(kind, self.states.entries[state].1, numbered);
        }
        automaton
    }
}
