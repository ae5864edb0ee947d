//! What the cycles of an alternating automaton look like, and so what has to be watched.

use crate::determinize::{Outline, Triple};
use crate::support::{Budget, Component, Components, HashSet, IndexVec, Result};
use crate::tree::{Kind, State, TreeAutomaton};
use crate::word::{Compartments, WordState};

/// The state of the automaton of bad traces that has not picked a trace yet.
pub(super) const WAITING: WordState = WordState(0);

/// The state of the automaton of bad traces that follows `state`.
pub(super) fn tracked(state: State) -> WordState {
    WordState(state.0 + 1)
}

pub(super) fn untracked(state: WordState) -> State {
    State(state.0 - 1)
}

pub(super) struct Shape<'a> {
    pub(super) automaton: &'a TreeAutomaton,
    pub(super) components: Components<State>,
    /// The components of the steps that stay at one position.
    pub(super) local: Components<State>,
    /// Whether a component has a rejecting cycle.
    defers: IndexVec<Component, bool>,
    /// If the automaton is very weak, the number of its rejecting loops.
    pub(super) eventualities: Option<u32>,
    /// If it is, the number of the loop that each state starts.
    pub(super) eventuality: IndexVec<State, Option<u32>>,
}

impl<'a> Shape<'a> {
    pub(super) fn of(automaton: &'a TreeAutomaton) -> Self {
        let edges = automaton.states().flat_map(|state| {
            let (source, priority) = (tracked(state), automaton.priority(state));
            automaton.successors(state).iter().map(move |&next| Triple {
                source,
                target: tracked(next),
                priority,
            })
        });
        let compartments = Compartments::new(automaton.len() + 1, &edges.collect::<Vec<_>>());
        let components = automaton.components();
        let local =
            Components::new(automaton.len(), |state| local_successors(automaton, state).iter().copied());
        let mut defers = IndexVec::filled(false, components.members.len());
        let mut eventuality = IndexVec::filled(None, automaton.len());
        let (mut very_weak, mut count) = (true, 0);
        // Outermost first, the order in which a run tends to meet them.
        for component in defers.indices().rev() {
            let members = &components.members[component];
            let levels = || {
                members
                    .iter()
                    .flat_map(|&state| compartments.around(tracked(state)))
                    .map(|around| around.level)
            };
            defers[component] = levels().any(|level| level % 2 == 1);
            if !defers[component] {
                continue;
            }
            let mut entries = (members.iter().filter(|&&state| automaton.kind(state).is_modal()))
                .map(|&modal| automaton.successors(modal)[0]);
            let Some(entry) = entries.next() else { continue };
            very_weak &= entries.all(|other| other == entry)
                && levels().all(|level| level == 1)
                && !local.on_cycle(entry);
            eventuality[entry] = Some(count);
            count += 1;
        }
        if !very_weak {
            eventuality.fill(None);
        }
        Self { automaton, components, local, defers, eventualities: very_weak.then_some(count), eventuality }
    }

    /// Whether `state` lies in a component with a rejecting cycle.
    pub(super) fn can_defer(&self, state: State) -> bool {
        self.defers[self.components.of[state]]
    }

    /// Whether the tracker follows the traces through `state`.
    pub(super) fn is_tracked(&self, state: State) -> bool {
        self.eventualities.is_none() && self.can_defer(state)
    }

    /// The conjuncts of `state`, in ascending order. With conjunctions taken apart, `G F p` and
    /// `G F p & F p` are the same set.
    pub(super) fn obligations(&self, state: State) -> Vec<State> {
        let (mut found, mut seen, mut open) = (Vec::new(), HashSet::default(), vec![state]);
        while let Some(state) = open.pop() {
            if !is_connective(self.automaton, state, Kind::And) || self.can_defer(state) {
                found.push(state);
            } else {
                open.extend(self.automaton.successors(state).iter().filter(|&&next| seen.insert(next)));
            }
        }
        found.sort_unstable();
        found.dedup();
        found
    }

    /// The automaton of bad traces. Its transitions lead from an obligation to one of the next position,
    /// with one more than the highest priority on the way.
    pub(super) fn outline(&self, budget: &Budget) -> Result<Outline> {
        let automaton = self.automaton;
        let mut transitions = vec![Triple { source: WAITING, target: WAITING, priority: 1 }];
        let modal = automaton.states().filter(|&state| automaton.kind(state).is_modal());
        let mut sources: Vec<_> = (modal.flat_map(|state| self.obligations(automaton.successors(state)[0])))
            .filter(|&state| self.can_defer(state))
            .collect();
        sources.sort_unstable();
        sources.dedup();
        for source in sources {
            transitions.push(Triple { source: WAITING, target: tracked(source), priority: 1 });
            let (mut seen, mut open) = (HashSet::default(), vec![(source, 0)]);
            while let Some((state, highest)) = open.pop() {
                budget.check()?;
                let priority = automaton.priority(state).max(highest);
                for &next in automaton.successors(state) {
                    if self.components.of[next] != self.components.of[source] {
                        continue;
                    }
                    if automaton.kind(state).is_modal() {
                        transitions.push(Triple {
                            source: tracked(source),
                            target: tracked(next),
                            priority: priority + 1,
                        });
                    } else if seen.insert((next, priority)) {
                        open.push((next, priority));
                    }
                }
            }
        }
        Ok(Outline {
            states: automaton.len() + 1,
            initial: vec![WAITING],
            transitions,
            limit_deterministic: false,
        })
    }
}

pub(super) fn local_successors(automaton: &TreeAutomaton, state: State) -> &[State] {
    if automaton.kind(state).is_modal() { &[] } else { automaton.successors(state) }
}

/// Whether `state` is of this `kind`, or a connective with one successor, which is of both.
pub(super) fn is_connective(automaton: &TreeAutomaton, state: State, kind: Kind) -> bool {
    automaton.kind(state) == kind || local_successors(automaton, state).len() == 1
}
