//! A smaller automaton that has a model exactly if the given one has.
//!
//! A pass removes constants and *pure* atoms, those that occur with only one sign. It also skips connectives
//! with one successor, flattens nested ones, shares equal states and gives each state its lowest priority.
//! Besides the games of [`constants`], a pass takes about linear time. A model of the result is a model of
//! the original once the pure atoms are set; see [`Simplified::always_true`].

use smallvec::SmallVec;

use super::constants::constants;
use super::persistence::merge_persistent_goals;
use super::{Atom, DeadEnds, Kind, Levels, Literal, State, Time, TreeAutomaton, TreeBuilder};
use crate::support::{Budget, IndexVec, Priority, Result};

pub(crate) struct Simplified {
    /// Its atoms and actions keep their numbers. In linear time each modal state is a box.
    pub(crate) automaton: TreeAutomaton,
    /// Make these true in every world of a model, and it is a model of the original.
    pub(crate) always_true: Vec<Atom>,
}

/// Most states have few successors.
type Few = SmallVec<[State; 8]>;

/// Passes go on while each removes at least one state in this many, which keeps their total cost linear.
const WORTHWHILE_SHARE: usize = 16;

pub(crate) fn simplify(original: &TreeAutomaton, dead_ends: DeadEnds, budget: &Budget) -> Result<Simplified> {
    let mut always_true = Vec::new();
    let mut automaton = pass(original, dead_ends, &mut always_true, budget)?;
    let mut before = original.len();
    while automaton.len() + before.div_ceil(WORTHWHILE_SHARE) <= before {
        before = automaton.len();
        automaton = pass(&automaton, dead_ends, &mut always_true, budget)?;
    }
    if let Some(merged) = merge_persistent_goals(&automaton) {
        automaton = pass(&merged, dead_ends, &mut always_true, budget)?;
    }
    Ok(Simplified { automaton, always_true })
}

fn pass(
    automaton: &TreeAutomaton,
    dead_ends: DeadEnds,
    always_true: &mut Vec<Atom>,
    budget: &Budget,
) -> Result<TreeAutomaton> {
    let mut occurs = IndexVec::<Atom, [bool; 2]>::filled([false; 2], automaton.atoms.len());
    for state in automaton.states() {
        if let Kind::Literal(Literal { atom, positive }) = automaton.kind(state) {
            occurs[atom][usize::from(positive)] = true;
        }
    }
    always_true.extend(occurs.indices().filter(|&atom| occurs[atom] == [false, true]));
    let pure = |literal: Literal| (occurs[literal.atom] != [true, true]).then_some(true);
    let values = constants(automaton, dead_ends, pure, budget)?;
    Ok(Rewriting::new(automaton, values).build())
}

struct Rewriting<'a> {
    automaton: &'a TreeAutomaton,
    levels: &'a Levels,
    values: IndexVec<State, Option<bool>>,
    /// The state that stands in for each one: itself, unless it is a connective with one successor.
    proxy: IndexVec<State, State>,
    /// How many edges of the rewritten automaton lead to each state. The initial state counts one more.
    uses: IndexVec<State, u32>,
}

impl<'a> Rewriting<'a> {
    fn new(automaton: &'a TreeAutomaton, values: IndexVec<State, Option<bool>>) -> Self {
        let mut this = Self {
            automaton,
            levels: automaton.levels(),
            values,
            proxy: automaton.states().collect(),
            uses: IndexVec::default(),
        };
        this.proxy = automaton.states().map(|state| this.only_successor(state).unwrap_or(state)).collect();
        // No chain of proxies is a cycle: its states would be constant.
        let mut chain = Vec::new();
        for mut state in automaton.states() {
            while this.proxy[state] != state {
                chain.push(state);
                state = this.proxy[state];
            }
            chain.drain(..).for_each(|link| this.proxy[link] = state);
        }
        let mut uses = IndexVec::<State, u32>::filled(0, automaton.len());
        let mut open = vec![this.proxy[automaton.initial]];
        while let Some(state) = open.pop() {
            uses[state] += 1;
            if uses[state] == 1 {
                open.extend(this.successors(state));
            }
        }
        Self { uses, ..this }
    }

    /// The proxies of the successors. A constant under a connective that is not constant itself is neutral,
    /// and is left out.
    fn successors(&self, state: State) -> impl DoubleEndedIterator<Item = State> {
        let all = if self.values[state].is_some() { &[] } else { self.automaton.successors(state) };
        let modal = self.automaton.kind(state).is_modal();
        all.iter().filter(move |&&next| modal || self.values[next].is_none()).map(|&next| self.proxy[next])
    }

    fn only_successor(&self, state: State) -> Option<State> {
        let mut successors = self.successors(state);
        let first = successors.next().filter(|_| !self.automaton.kind(state).is_modal())?;
        (successors.all(|next| next == first) && self.priority(state) <= self.priority(first))
            .then_some(first)
    }

    fn priority(&self, state: State) -> Priority {
        self.levels.priority[state]
    }

    /// The successors of `state`, with each absorbed one replaced by its own successors.
    fn flattened(&self, state: State, absorbed: &IndexVec<State, bool>) -> Few {
        let (mut open, mut leaves) = (self.successors(state).rev().collect::<Few>(), Few::new());
        while let Some(next) = open.pop() {
            match absorbed[next] {
                true => open.extend(self.successors(next).rev()),
                false => leaves.push(next),
            }
        }
        leaves
    }

    /// The connectives that dissolve into their only user, which is of the same kind and has no lower
    /// priority.
    fn absorbed(&self) -> IndexVec<State, bool> {
        let mut absorbed = IndexVec::filled(false, self.automaton.len());
        for state in self.automaton.states().filter(|&state| self.uses[state] > 0) {
            let kind = self.automaton.kind(state);
            for next in self.successors(state).filter(|_| !kind.is_modal()) {
                absorbed[next] = self.uses[next] == 1
                    && self.automaton.kind(next) == kind
                    && self.priority(next) <= self.priority(state);
            }
        }
        absorbed
    }

    fn build(&self) -> TreeAutomaton {
        let Self { automaton, values, .. } = self;
        let mut builder = TreeBuilder::over(automaton);
        let kind = |state| match automaton.kind(state) {
            Kind::Diamond(_) if automaton.time == Time::Linear => Kind::Box(None),
            kind => kind,
        };
        let absorbed = self.absorbed();
        let mut image = IndexVec::<State, State>::filled(State(0), automaton.len());
        let images = |state, image: &IndexVec<State, State>| {
            let mut successors = self.flattened(state, &absorbed);
            successors.iter_mut().for_each(|next| *next = image[*next]);
            successors.sort_unstable();
            successors.dedup();
            successors
        };
        let components = automaton.components();
        for component in components.members.indices() {
            let members = components.members[component].iter().copied();
            let members = members.filter(|&state| self.uses[state] > 0 && !absorbed[state]);
            for state in members.clone() {
                image[state] = match values[state] {
                    Some(value) => builder.constant(value),
                    None if components.cyclic[component] => {
                        builder.reserve(kind(state), self.priority(state))
                    }
                    None => builder.state(kind(state), images(state, &image)),
                };
            }
            for state in members.filter(|&state| components.cyclic[component] && values[state].is_none()) {
                builder.define(image[state], images(state, &image));
                builder.share(image[state]);
            }
        }
        builder.finish(image[self.proxy[automaton.initial]], automaton.time)
    }
}
