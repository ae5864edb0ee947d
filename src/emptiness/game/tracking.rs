//! The tracking automaton, which accepts the plays in which a least fixpoint is deferred for ever.
//!
//! Such a trace ends up inside one cluster, and every state of a macrostate lies on some trace. So the
//! automaton waits, jumps at any time to a state of the macrostate, and from there follows only the steps
//! that stay in that state's cluster. Its priorities are those of the tree automaton plus one.
//!
//! This is the survey's automaton, cut down to the states of clusters that a modal step enters, and reading
//! one letter for a whole round. Following the traces of a choice walks a cluster once for each tracked
//! state, and again only where a worse priority turns up.

use super::selection::{Direction, Selection};
use crate::determinize::{Method, Outline, Triple};
use crate::support::{Budget, Error, IndexVec, Priority, Result};
use crate::tree::{self, Classification, DeadEnds, Levels, Simplified, State, TreeAutomaton};
use crate::word::WordState;

const WAITING: WordState = WordState(0);
const WAITING_PRIORITY: Priority = 1;

/// The worst path inside one world and one cluster from a state of the macrostate to a modal state.
/// `priority` is the highest on it, and [`badness`] says which is worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Trace {
    source: WordState,
    modal: State,
    priority: Priority,
}

impl Trace {
    /// Whether the sorted `traces` join the same two states by a path that is at least as bad.
    pub(crate) fn is_matched_in(self, traces: &[Self]) -> bool {
        let found =
            traces.binary_search_by_key(&(self.source, self.modal), |other| (other.source, other.modal));
        found.is_ok_and(|index| badness(traces[index].priority) >= badness(self.priority))
    }
}

pub(crate) struct Tracking<'a> {
    automaton: &'a TreeAutomaton,
    levels: &'a Levels,
    /// The states that a modal state of the same cluster leads to. Only these need following.
    tracked: IndexVec<State, Option<WordState>>,
    states: IndexVec<WordState, Option<State>>,
    /// The worst priority on a path to each state. All `None` between calls.
    worst: IndexVec<State, Option<Priority>>,
    visits: Vec<State>,
}

/// Orders the priorities of a tree automaton by how much they help to reject.
fn badness(priority: Priority) -> i64 {
    if priority % 2 == 1 { i64::from(priority) } else { -i64::from(priority) }
}

impl<'a> Tracking<'a> {
    pub(crate) fn new(automaton: &'a TreeAutomaton) -> Self {
        let levels = automaton.levels();
        let mut tracked = IndexVec::filled(None, automaton.len());
        let mut states = IndexVec::from(vec![None]);
        for modal in automaton.states().filter(|&state| automaton.kind(state).is_modal()) {
            let next = automaton.successors(modal)[0];
            if levels.stays(modal, next) {
                tracked[next].get_or_insert_with(|| states.push(Some(next)));
            }
        }
        Self {
            automaton,
            levels,
            tracked,
            states,
            worst: IndexVec::filled(None, automaton.len()),
            visits: Vec::new(),
        }
    }

    /// The state of the tree automaton that `state` follows, unless it is the waiting state.
    pub(crate) fn followed(&self, state: WordState) -> Option<State> {
        self.states[state]
    }

    pub(crate) fn is_tracked(&self, state: State) -> bool {
        self.tracked[state].is_some()
    }

    /// Replaces `traces` with those of a choice at `macrostate`, sorted.
    pub(crate) fn traces(&mut self, macrostate: &[State], selection: &Selection, traces: &mut Vec<Trace>) {
        traces.clear();
        let Self { levels, worst, visits, .. } = self;
        for (&start, source) in macrostate.iter().filter_map(|state| Some((state, self.tracked[*state]?))) {
            worst[start] = Some(levels.priority[start]);
            visits.push(start);
            let mut done = 0;
            while let Some(&state) = visits.get(done) {
                for &next in selection.demands(state).iter().filter(|&&next| levels.stays(state, next)) {
                    let priority = worst[state].max(Some(levels.priority[next]));
                    if priority.map(badness) > worst[next].map(badness) {
                        worst[next] = priority;
                        visits.push(next);
                    }
                }
                done += 1;
            }
            for modal in visits.drain(..) {
                let priority = worst[modal].take().filter(|_| self.automaton.kind(modal).is_modal());
                traces.extend(priority.map(|priority| Trace { source, modal, priority }));
            }
        }
        traces.sort_unstable();
    }

    /// Replaces `letter` with that of the round in which □ goes in `direction`, to `next_macrostate`.
    pub(crate) fn letter(
        &self,
        traces: &[Trace],
        (selection, direction): (&Selection, Direction),
        next_macrostate: &[State],
        letter: &mut Vec<Triple>,
    ) {
        letter.clear();
        letter.extend(jumps(next_macrostate.iter().filter_map(|&state| self.tracked[state])));
        letter.extend(
            traces
                .iter()
                .filter(|trace| selection.follows(trace.modal, direction))
                .map(|&trace| self.triple(trace)),
        );
        letter.sort_unstable_by_key(|triple| (triple.source, triple.target, -badness(triple.priority - 1)));
        letter.dedup_by_key(|triple| (triple.source, triple.target));
    }

    fn triple(&self, Trace { source, modal, priority }: Trace) -> Triple {
        let target =
            self.tracked[self.automaton.successors(modal)[0]].expect("a cluster is strongly connected");
        Triple { source, target, priority: priority + 1 }
    }

    /// Every transition that any choice may give rise to.
    pub(crate) fn outline(&self, budget: &Budget) -> Result<Outline> {
        let automaton = self.automaton;
        let mut transitions: Vec<_> = jumps(self.states.indices().skip(1)).collect();
        for (source, start) in self.states.indices().filter_map(|source| Some((source, self.states[source]?)))
        {
            budget.check()?;
            let reached = automaton.modal_states(start).into_iter();
            transitions
                .extend(reached.map(|(modal, priority)| self.triple(Trace { source, modal, priority })));
        }
        transitions.sort_unstable();
        transitions.dedup();
        let limit_deterministic = Classification::of(automaton).limit_deterministic;
        Ok(Outline { states: self.states.len(), initial: vec![WAITING], transitions, limit_deterministic })
    }
}

/// The transitions of the waiting state: to itself, and to each of `targets`.
fn jumps(targets: impl Iterator<Item = WordState>) -> impl Iterator<Item = Triple> {
    std::iter::once(WAITING).chain(targets).map(|target| Triple {
        source: WAITING,
        target,
        priority: WAITING_PRIORITY,
    })
}

/// Which constructions can make the tracker of an automaton.
#[derive(Clone, Debug)]
pub(crate) struct Methods {
    /// The one that `auto` picks.
    pub(crate) best: Method,
    /// The number of states of the tracking automaton.
    pub(crate) tracked_states: usize,
    /// For each method, the reason why it does not apply, if it does not.
    pub(crate) verdicts: Vec<(Method, Result<(), String>)>,
}

pub(crate) fn methods(automaton: &TreeAutomaton, budget: &Budget) -> Result<Methods> {
    let tracking = Tracking::new(automaton);
    let outline = tracking.outline(budget)?;
    let verdicts = Method::ALL.iter().map(|&method| (method, tracking.admits(method, &outline))).collect();
    Ok(Methods { best: tracking.best(&outline), tracked_states: outline.states, verdicts })
}

/// Simplifies `original` for the user who asked for `method`. Whether that applies is judged before
/// simplifying, so that it does not depend on how much we can simplify.
pub(crate) fn simplify_for(
    method: Option<Method>,
    original: &TreeAutomaton,
    dead_ends: DeadEnds,
    budget: &Budget,
) -> Result<Simplified> {
    if let Some(method) = method {
        let tracking = Tracking::new(original);
        tracking.require(method, &tracking.outline(budget)?)?;
    }
    tree::simplify(original, dead_ends, budget)
}

impl Tracking<'_> {
    /// Why `method` does not apply, if it does not. The co-Büchi methods are refused outside the
    /// alternation-free fragment, even if the tracking automaton happens to be co-Büchi.
    pub(crate) fn admits(&self, method: Method, outline: &Outline) -> Result<(), String> {
        let depth = self.levels.alternation_depth;
        if depth > 1 && matches!(method, Method::Circle | Method::MiyanoHayashi | Method::Focus) {
            return Err(format!(
                "the specification is not alternation-free: its alternation depth is {depth}"
            ));
        }
        method.applies(outline)
    }

    /// The same, as an error for the user who asked for `method`.
    pub(crate) fn require(&self, method: Method, outline: &Outline) -> Result<()> {
        let refusal = |reason| Error::input(format!("the method {} does not apply: {reason}", method.name()));
        self.admits(method, outline).map_err(refusal)
    }

    pub(crate) fn best(&self, outline: &Outline) -> Method {
        Some(Method::best(outline))
            .filter(|&method| self.admits(method, outline).is_ok())
            .unwrap_or(Method::Safra)
    }
}
