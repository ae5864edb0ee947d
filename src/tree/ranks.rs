//! Approximates an automaton from below or above by one whose clusters are all pure (see [`super::Levels`]).
//!
//! The *top* of an impure cluster is its states that lie on none of its accepting cycles. An accepting path
//! visits the top only finitely often. In a finite model, such a path alternates a bounded number of times
//! between two kinds of phase: one that must end, and one that may last for ever but avoids the top. The
//! ranks of Kupferman and Vardi (2001) count the phases down. With h ranks a cluster grows h-fold, and loses
//! one level of alternation; so ranking is repeated, up to a limit on the growth.

use std::ops::RangeInclusive;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Atom, Cluster, Copied, Kind, Literal, State, TreeAutomaton};
use crate::support::{HashMap, HashSet, Index, IndexVec};

/// Ranking gives up once the result has this many times the states of the original.
const GROWTH_LIMIT: usize = 64;
/// [`ranked_along_paths`] leaves out the clusters that would need more phases.
const MOST_PATH_PHASES: usize = 3;

/// An automaton with pure clusters that accepts at least as much. It rejects only the paths that end up on
/// states whose lowest priority is odd.
pub(crate) fn relaxed(automaton: &TreeAutomaton) -> TreeAutomaton {
    let levels = automaton.levels();
    automaton.with_priorities(|state| 2 - levels.priority[state] % 2)
}

/// An automaton with pure clusters that accepts at most as much: in each cluster, a path may use only these
/// `ranks`. `None` if that would grow too large.
pub(crate) fn tightened(original: &TreeAutomaton, ranks: RangeInclusive<usize>) -> Option<Copied> {
    let mut result = Copied::of(original);
    while result.automaton.len() <= GROWTH_LIMIT * original.len() {
        let levels = result.automaton.levels();
        let ranking = Ranking { lowest: *ranks.start(), highest: *ranks.end(), vertex: None };
        let rankings: HashMap<_, _> = levels.impure_clusters().map(|cluster| (cluster, ranking)).collect();
        if rankings.is_empty() {
            return Some(result);
        }
        result = result.then(ranked(&result.automaton, &rankings, None));
    }
    None
}

/// An automaton with pure clusters that is satisfiable if the given one is. It enforces the acceptance
/// condition along single paths of a model. In linear time that is the one path. In branching time each world
/// may have one successor in which `on_path` holds, and the ranks start afresh in any other. `None` if no
/// cluster could be ranked.
///
/// On a single path, a fixed number of phases is always enough; see [`rankings_on_a_path`].
pub(super) fn ranked_along_paths(mut result: Copied, on_path: Option<Atom>) -> Option<Copied> {
    let (limit, mut is_ranked) = (GROWTH_LIMIT * result.automaton.len(), false);
    loop {
        let levels = result.automaton.levels();
        let rankings = rankings_on_a_path(&result.automaton);
        if rankings.is_empty() || result.automaton.len() > limit {
            if !levels.clusters_are_pure() {
                result.automaton = relaxed(&result.automaton);
            }
            return is_ranked.then_some(result);
        }
        (result, is_ranked) = (result.then(ranked(&result.automaton, &rankings, on_path)), true);
    }
}

/// A ranking that loses no model on a single path, for each impure cluster that is guarded and needs at most
/// [`MOST_PATH_PHASES`] pairs of phases.
///
/// Take the run on the path as a graph. Its *vertices* are the first states after each modal step that branch
/// inside the cluster or are modal. Kupferman and Vardi's argument removes an infinite path of that graph
/// with each pair of phases, so one pair for each such state is enough. If no conjunction has two successors
/// in the cluster, the run's paths never split, and a single pair is enough.
fn rankings_on_a_path(automaton: &TreeAutomaton) -> HashMap<Cluster, Ranking> {
    let levels = automaton.levels();
    let staying =
        |state| automaton.successors(state).iter().copied().filter(move |&next| levels.stays(state, next));
    let local = automaton.local_components();
    let mut vertices: HashMap<_, HashSet<State>> =
        levels.impure_clusters().map(|cluster| (cluster, HashSet::default())).collect();
    for cluster in
        automaton.states().filter(|&state| local.on_cycle(state)).filter_map(|state| levels.cluster[state])
    {
        vertices.remove(&cluster);
    }
    let mut forking = HashSet::default();
    for state in automaton.states() {
        let Some(known) = levels.cluster[state].and_then(|cluster| vertices.get_mut(&cluster)) else {
            continue;
        };
        if automaton.kind(state) == Kind::And && staying(state).count() > 1 {
            forking.insert(levels.cluster[state]);
        }
        let passes_on = |&state: &State| {
            staying(state).next().filter(|_| !automaton.kind(state).is_modal() && staying(state).count() == 1)
        };
        if automaton.kind(state).is_modal() {
            known.extend(std::iter::successors(staying(state).next(), passes_on).last());
        }
    }
    let rankings = vertices.into_iter().map(|(cluster, vertices)| {
        let phases = if forking.contains(&Some(cluster)) { vertices.len() } else { 1 };
        (
            cluster,
            Ranking {
                lowest: 0,
                highest: 2 * phases,
                vertex: vertices.iter().next().copied().filter(|_| vertices.len() == 1),
            },
        )
    });
    rankings.filter(|(_, ranking)| ranking.highest <= 2 * MOST_PATH_PHASES).collect()
}

/// How one cluster is ranked.
#[derive(Clone, Copy)]
struct Ranking {
    lowest: usize,
    highest: usize,
    /// Set if, on a single path, the cluster has only this vertex. From some world on, the run then either
    /// stays in the cluster and avoids its top, or keeps leaving it. All such clusters wait at the rank
    /// [`UNDECIDED`], and a new atom makes them all decide in the same world. Otherwise a search would try
    /// every order in which they can decide.
    vertex: Option<State>,
}

const UNDECIDED: usize = 4;

/// A state of a ranked automaton. An even rank is a phase that must end, and an odd one avoids the top. Rank
/// 0 cannot take a modal step along the path, so it must end within the present world.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Ranked {
    /// A state of the original at a rank. Outside ranked clusters the rank is 0.
    Copy(State, usize),
    /// The choice to go on at this even rank or at the one below.
    MayDrop(State, usize),
    /// The choice at an undecided vertex: to take rank 1 or 2, or to stay undecided.
    MayDecide(State),
    /// A vertex at this rank, and the literal that says whether this world is the one that decides.
    Deciding(State, usize),
    /// The choice after a modal state of this rank, between the next two.
    AfterStep(State, usize),
    /// The modal state's successor in a world on the path, with the rank carried on.
    OnPath(State, usize),
    /// A state in a world off the path, with the highest rank again.
    FreshStart(State),
    Literal(Atom, bool),
}

/// Ranks the clusters that have `rankings`. With `on_path`, see [`ranked_along_paths`].
fn ranked(automaton: &TreeAutomaton, rankings: &HashMap<Cluster, Ranking>, on_path: Option<Atom>) -> Copied {
    let levels = automaton.levels();
    let ranking = |state: State| levels.cluster[state].and_then(|cluster| rankings.get(&cluster));
    let is_top = |state: State| levels.depth_in_cluster[state] == 1;
    let fresh = |state| match ranking(state) {
        None => Ranked::Copy(state, 0),
        Some(&Ranking { highest, vertex: None, .. }) => {
            Ranked::Copy(state, highest - usize::from(highest % 2 == 1 && is_top(state)))
        }
        Some(ranking) if ranking.vertex == Some(state) => Ranked::MayDecide(state),
        Some(_) => Ranked::Copy(state, UNDECIDED),
    };
    let step = |state: State, rank: usize, next: State| {
        let Some(ranking) = ranking(state).filter(|_| levels.stays(state, next)) else { return fresh(next) };
        let may_drop = rank > 0 && !is_top(next) && (is_top(state) || automaton.kind(state).is_modal());
        match ranking.vertex {
            _ if rank % 2 == 1 => Ranked::Copy(next, rank - usize::from(is_top(next))),
            Some(_) if rank == UNDECIDED => fresh(next),
            None if may_drop => Ranked::MayDrop(next, rank),
            _ => Ranked::Copy(next, rank),
        }
    };
    // A path that starts afresh infinitely often is accepted, whatever else it meets.
    let above_all = 2 * levels.priority.iter().max().map_or(1, |highest| highest / 2 + 1);
    let mut states = IndexSet::<_, FxBuildHasher>::from_iter([fresh(automaton.initial)]);
    let mut result = automaton.without_states(State(0));
    let (mut origins, mut successors, mut deciding) = (IndexVec::default(), Vec::new(), None);
    while let Some(&ranked) = states.get_index(result.len()) {
        let (kind, priority, origin) = match ranked {
            Ranked::Copy(state, rank) if ranking(state).is_some_and(|ranking| rank < ranking.lowest) => {
                (Kind::Or, 0, state)
            }
            Ranked::Copy(state, rank) => {
                let (kind, is_ranked) = (automaton.kind(state), ranking(state).is_some());
                let priority = if is_ranked && rank % 2 == 0 { 1 } else { levels.priority[state] };
                match (is_ranked && kind.is_modal(), rank, on_path) {
                    (true, _, Some(_)) => successors.push(Ranked::AfterStep(state, rank)),
                    (true, 0, None) => {}
                    _ => successors
                        .extend(automaton.successors(state).iter().map(|&next| step(state, rank, next))),
                }
                (if kind.is_modal() && successors.is_empty() { Kind::Or } else { kind }, priority, state)
            }
            Ranked::MayDrop(state, rank) => {
                successors.extend([Ranked::Copy(state, rank - 1), Ranked::Copy(state, rank)]);
                (Kind::Or, 0, state)
            }
            Ranked::MayDecide(state) => {
                successors.extend([
                    Ranked::Deciding(state, 1),
                    Ranked::Deciding(state, 2),
                    Ranked::Deciding(state, UNDECIDED),
                ]);
                (Kind::Or, 0, state)
            }
            Ranked::Deciding(state, rank) => {
                let atom = *deciding.get_or_insert_with(|| result.add_atom());
                successors.extend([Ranked::Literal(atom, rank != UNDECIDED), Ranked::Copy(state, rank)]);
                (Kind::And, 0, state)
            }
            Ranked::AfterStep(modal, rank) => {
                let next = automaton.successors(modal)[0];
                successors.push(Ranked::FreshStart(next));
                successors.extend((rank > 0).then_some(Ranked::OnPath(modal, rank)));
                (Kind::Or, 0, next)
            }
            Ranked::OnPath(modal, rank) => {
                let next = automaton.successors(modal)[0];
                successors.extend(
                    on_path
                        .map(|atom| Ranked::Literal(atom, true))
                        .into_iter()
                        .chain([step(modal, rank, next)]),
                );
                (Kind::And, 0, next)
            }
            Ranked::FreshStart(state) => {
                successors.extend(
                    on_path.map(|atom| Ranked::Literal(atom, false)).into_iter().chain([fresh(state)]),
                );
                (Kind::And, above_all, state)
            }
            Ranked::Literal(atom, positive) => {
                (Kind::Literal(Literal { atom, positive }), 0, automaton.initial)
            }
        };
        result.push(kind, priority, successors.drain(..).map(|next| State::new(states.insert_full(next).0)));
        origins.push(origin);
    }
    Copied { automaton: result, origins }
}
