//! The main loop of induction. It plans from breakpoint to breakpoint, until each node that the start reaches
//! has a plan, or the start is lost.

use std::borrow::Cow;
use std::cmp::Reverse;

use super::covers::Covers;
use super::focus::Focusing;
use super::frames::{Frames, Reply};
use super::plans::{Draft, Edge, Node, Plans, START};
use crate::emptiness::game::chooser::{Chooser, Encoding};
use crate::emptiness::game::refutation::Lemma;
use crate::emptiness::game::unfold::Unfolder;
use crate::emptiness::game::{Finding, Search};
use crate::support::{IndexVec, Meter, Result};
use crate::tree::{DeadEnds, State, TreeAutomaton};

/// A node whose focus must end within some steps, and the plan that is being tried for it.
struct Goal {
    node: Node,
    steps: usize,
    draft: Option<Draft>,
}

struct Planner<'a> {
    focusing: &'a Focusing,
    frames: Frames<'a>,
    plans: Plans,
    covers: Covers,
    on_cycle: IndexVec<State, bool>,
    keeps_atoms: bool,
}

/// The clusters of `automaton` must be pure.
pub(in crate::emptiness) fn search(
    automaton: &TreeAutomaton,
    dead_ends: DeadEnds,
    unfolder: Option<Unfolder>,
    keeps_refutation: bool,
    meter: &Meter,
) -> Result<Finding> {
    let focusing = &Focusing::new(automaton);
    let mut planner = Planner::new(focusing, dead_ends, true, meter);
    planner.keeps_atoms = unfolder.is_some();
    planner.frames.chooser.refutation = keeps_refutation.then(Vec::new);
    let satisfiable = planner.run(meter)?;
    let plans = &planner.plans;
    let visit = |node: Node, transitions: &mut Vec<_>| {
        transitions.extend(plans.edges(node).iter().map(|edge| (edge.action, edge.target)));
        Ok(plans.atoms(node).to_vec())
    };
    let model = unfolder.filter(|_| satisfiable).map(|unfolder| unfolder.unfold(START, visit, meter.budget));
    Ok(Finding {
        satisfiable,
        model: model.transpose()?,
        refutation: planner.frames.chooser.refutation.take().filter(|_| !satisfiable),
        search: Search::Induction,
        vertices: plans.macrostates.len(),
    })
}

/// If `automaton` is unsatisfiable, the sets of states that were found lost on the way, in order. Each is
/// lost by itself, without the states that hold in every world. The clusters must be pure.
pub(in crate::emptiness) fn lost_sets(
    automaton: &TreeAutomaton,
    dead_ends: DeadEnds,
    meter: &Meter,
) -> Result<Option<Vec<Box<[State]>>>> {
    let focusing = &Focusing::new(automaton);
    let mut planner = Planner::new(focusing, dead_ends, false, meter);
    planner.frames.chooser.refutation = Some(Vec::new());
    let satisfiable = planner.run(meter)?;
    let lost = |lemma| if let Lemma::Lost { states, .. } = lemma { Some(states) } else { None };
    let refutation = planner.frames.chooser.refutation.filter(|_| !satisfiable);
    Ok(refutation.map(|lemmas| lemmas.into_iter().filter_map(lost).collect()))
}

impl<'a> Planner<'a> {
    fn new(
        focusing: &'a Focusing,
        dead_ends: DeadEnds,
        asserts_invariants: bool,
        meter: &'a Meter<'a>,
    ) -> Self {
        let automaton = &focusing.automaton;
        let chooser = Chooser::new(automaton, Encoding { dead_ends, traces: false, asserts_invariants });
        let components = automaton.components();
        let mut plans = Plans::default();
        plans.node(&[automaton.initial]);
        Self {
            focusing,
            frames: Frames::new(chooser, focusing, meter),
            plans,
            covers: Covers::default(),
            on_cycle: automaton.states().map(|state| components.on_cycle(state)).collect(),
            keeps_atoms: false,
        }
    }

    fn run(&mut self, meter: &Meter) -> Result<bool> {
        // Withdrawn plans leave unreachable nodes in the work list, so we rebuild it from the start node.
        // That costs one step for each reachable node; to amortise it, we plan that many nodes in between.
        while let Some(reached) = self.plans.reopen() {
            for _ in 0..reached {
                let Some(node) = self.plans.next_open() else { break };
                if !self.plan(node)? && node == START {
                    return Ok(false);
                }
                self.plans.macrostates.require_room()?;
                meter.report(self.plans.macrostates.len());
            }
        }
        Ok(true)
    }

    /// Plans for `root` up to the next breakpoint on every branch. False if it is lost.
    fn plan(&mut self, root: Node) -> Result<bool> {
        let start = self.plans.macrostates.members(root);
        loop {
            let horizon = self.frames.fewest_steps(&start);
            let mut goals = vec![Goal { node: root, steps: horizon, draft: None }];
            while let Some(Goal { node, steps, draft }) = goals.pop() {
                if self.plans.is_planned(node) {
                    continue;
                }
                if let Some(draft) = draft {
                    self.pursue(node, steps, draft, &mut goals);
                    continue;
                }
                let macrostate = if node == root {
                    Cow::Borrowed(&start)
                } else {
                    Cow::Owned(self.plans.macrostates.members(node))
                };
                let focus = self.focusing.focus(&macrostate);
                if let Some(cover) =
                    self.covers.find(node, &macrostate, focus, |other| self.plans.is_planned(other))
                {
                    self.plans.share(node, cover);
                    continue;
                }
                match self.frames.ask(&macrostate, steps, &self.urgent(&macrostate))? {
                    Reply::Choice => goals.push(Goal { node, steps, draft: Some(self.draft(&macrostate)) }),
                    Reply::Lost(culprits) if culprits == *macrostate && focus.is_none() => {
                        // Only a root can lack a focus, so it is the root that is lost. It did not shrink, so
                        // a hint will do.
                        self.frames.chooser.hint_lost(&macrostate);
                        self.plans.abandon(node);
                        return Ok(false);
                    }
                    refusal => {
                        if self.frames.learn(refusal, steps, horizon)? {
                            self.plans.abandon(node);
                            if node == root {
                                return Ok(false);
                            }
                        }
                        goals.last_mut().into_iter().for_each(|parent| parent.draft = None);
                    }
                }
            }
            match self.focusing.focus(&start) {
                Some(cluster) if !self.plans.is_planned(root) => self.frames.advance(cluster, horizon)?,
                _ => return Ok(true),
            }
        }
    }

    /// Adopts `draft` if each target that keeps the focus is planned, and otherwise makes one of those the
    /// next goal. A draft can lead to a lost node only if the hint against that node has been dropped; we
    /// then learn the loss for good and ask again.
    fn pursue(&mut self, node: Node, steps: usize, draft: Draft, goals: &mut Vec<Goal>) {
        if let Some(edge) = draft.edges.iter().find(|edge| self.plans.is_lost(edge.target)) {
            self.frames.record(Reply::Lost(self.plans.macrostates.members(edge.target)), steps);
            return goals.push(Goal { node, steps, draft: None });
        }
        match draft.edges.iter().find(|edge| edge.keeps_focus && !self.plans.is_planned(edge.target)) {
            None => self.plans.adopt(node, draft),
            Some(&Edge { target, .. }) => {
                goals.push(Goal { node, steps, draft: Some(draft) });
                goals.push(Goal { node: target, steps: steps - 1, draft: None });
            }
        }
    }

    /// The states of `macrostate` that lie in clusters, in the order of their turns.
    fn urgent(&self, macrostate: &[State]) -> Vec<State> {
        let focusing = self.focusing;
        let mut urgent: Vec<_> =
            macrostate.iter().copied().filter(|&state| focusing.cluster(state).is_some()).collect();
        urgent.sort_by_key(|&state| {
            (!focusing.is_focused(state), focusing.turn(state, focusing.focus(macrostate)))
        });
        urgent
    }

    /// The plan that the chooser's last choice for `macrostate` amounts to.
    fn draft(&mut self, macrostate: &[State]) -> Draft {
        let focus = self.focusing.focus(macrostate);
        let chooser = &mut self.frames.chooser;
        self.focusing.tidy(&mut chooser.selection.modal);
        let (mut edges, mut macrostate) = (Vec::new(), Vec::with_capacity(chooser.selection.modal.len()));
        for direction in chooser.selection.directions() {
            macrostate.clear();
            macrostate.extend(
                chooser.selection.next_macrostate(direction).filter(|&state| chooser.is_needed(state)),
            );
            self.focusing.tidy(&mut macrostate);
            let keeps_focus = self.focusing.focus(&macrostate).is_some();
            if !keeps_focus {
                self.focusing.refocus(&mut macrostate, focus);
            }
            let target = self.plans.node(&macrostate);
            let recurs = direction.diamond.is_some_and(|diamond| self.on_cycle[diamond]);
            edges.push(((recurs, macrostate.len()), Edge { action: direction.action, target, keeps_focus }));
        }
        // A path that the specification asks for is the likeliest to end in a conflict, so it comes first.
        // Then comes the largest macrostate, which may cover the others.
        edges.sort_unstable_by_key(|&(urgency, edge)| (Reverse(urgency), edge));
        edges.dedup();
        let edges = edges.into_iter().map(|(_, edge)| edge).collect();
        Draft { atoms: if self.keeps_atoms { chooser.atoms() } else { Vec::new() }, edges }
    }
}
