//! The ranks with which a proof shows that a trace cannot stay in its cluster for ever.

use crate::emptiness::game::refutation::Measure;
use crate::support::{HashMap, IndexVec, Priority};
use crate::tree::{Levels, State, TreeAutomaton};

pub(crate) struct Measures<'a> {
    automaton: &'a TreeAutomaton,
    pub(super) levels: &'a Levels,
    /// For each state of an impure cluster, the highest level of that cluster.
    tops: IndexVec<State, Option<Priority>>,
}

impl<'a> Measures<'a> {
    pub(super) fn new(automaton: &'a TreeAutomaton) -> Self {
        let levels = automaton.levels();
        let mut tops: HashMap<_, _> = levels.impure_clusters().map(|cluster| (Some(cluster), 0)).collect();
        for state in automaton.states() {
            tops.entry(levels.cluster[state]).and_modify(|top| *top = levels.priority[state].max(*top));
        }
        Self {
            automaton,
            tops: levels.cluster.iter().map(|cluster| tops.get(cluster).copied()).collect(),
            levels,
        }
    }

    pub(crate) fn is_in_region(&self, measure: Measure, state: State) -> bool {
        match measure {
            Measure::Steps => self.levels.priority[state] % 2 == 1,
            Measure::Visits(level) => self.tops[state] >= Some(level) && self.levels.priority[state] <= level,
            Measure::Within(cluster, level) => {
                self.levels.cluster[state] == Some(cluster) && self.levels.priority[state] <= level
            }
        }
    }

    /// Whether a step from `state`, which must lie in the region, lowers the rank.
    pub(crate) fn counts(&self, measure: Measure, state: State) -> bool {
        match measure {
            Measure::Steps => self.automaton.kind(state).is_modal(),
            Measure::Visits(level) | Measure::Within(_, level) => self.levels.priority[state] == level,
        }
    }

    /// The same as [`Self::of`], each confined to the cluster of `state`.
    pub(crate) fn within(&self, state: State) -> impl Iterator<Item = Measure> {
        let (cluster, own) = (self.levels.cluster[state], self.levels.priority[state]);
        self.of(state).filter_map(move |measure| {
            Some(Measure::Within(cluster?, if let Measure::Visits(level) = measure { level } else { own }))
        })
    }

    /// The measures whose region holds `state`. A rejecting trace that visits `state` infinitely often makes
    /// one of them fall for ever.
    pub(super) fn of(&self, state: State) -> impl Iterator<Item = Measure> {
        let levels = (self.levels.priority[state] | 1..=self.tops[state].unwrap_or(0)).step_by(2);
        let is_pure = self.levels.cluster[state].is_some() && self.tops[state].is_none();
        levels.map(Measure::Visits).chain(is_pure.then_some(Measure::Steps))
    }
}
