//! Plans from breakpoint to breakpoint, until the plans close up or the start is lost.

use std::borrow::Cow;

use super::frames::{Lemmas, Reply};
use super::owing::Owing;
use super::plans::{Draft, Edge, Node, Plans, START};
use crate::emptiness::Answer;
use crate::emptiness::chooser::Chooser;
use crate::emptiness::race::Meter;
use crate::emptiness::unfold::Blueprint;
use crate::support::Result;
use crate::tree::{Frames, Levels, State, TreeAutomaton};

/// A node that must pay its debt within some steps, and the plan that is being tried for it.
struct Goal {
    node: Node,
    steps: usize,
    draft: Option<Draft>,
}

struct Planner<'a> {
    owing: &'a Owing,
    lemmas: Lemmas<'a>,
    plans: Plans,
    keeps_atoms: bool,
}

/// The traps of `automaton` must be pure.
pub(in crate::emptiness) fn search(
    automaton: &TreeAutomaton,
    frames: Frames,
    blueprint: Option<Blueprint>,
    meter: &Meter,
) -> Result<Answer> {
    let owing = &Owing::new(automaton);
    let chooser = Chooser::new(&owing.automaton, &Levels::of(&owing.automaton), frames, false);
    let lemmas = Lemmas::new(chooser, owing, meter);
    let mut planner = Planner { owing, lemmas, plans: Plans::default(), keeps_atoms: blueprint.is_some() };
    planner.plans.node(&[automaton.initial]);
    let satisfiable = planner.run(meter)?;
    let plans = &planner.plans;
    let visit = |node: Node, transitions: &mut Vec<_>| {
        transitions.extend(plans.edges(node).iter().map(|edge| (edge.action, edge.target)));
        Ok(plans.atoms(node).to_vec())
    };
    let model =
        blueprint.filter(|_| satisfiable).map(|blueprint| blueprint.unfold(START, visit, meter.budget));
    Ok(Answer { satisfiable, model: model.transpose()?, vertices: plans.cores.len() })
}

impl Planner<'_> {
    fn run(&mut self, meter: &Meter) -> Result<bool> {
        // Looking over all plans sheds the work that withdrawn ones left, and is done once for that much work.
        while let Some(reached) = self.plans.reopen() {
            for _ in 0..reached {
                let Some(node) = self.plans.next_open() else { break };
                if !self.plan(node)? && node == START {
                    return Ok(false);
                }
                self.plans.cores.require_room()?;
                meter.report(self.plans.cores.len());
            }
        }
        Ok(true)
    }

    /// Plans for `root` up to the next breakpoint on every branch. False if it is lost.
    fn plan(&mut self, root: Node) -> Result<bool> {
        let start = self.plans.cores.members(root);
        loop {
            let horizon = self.lemmas.fewest_steps(&start);
            let mut goals = vec![Goal { node: root, steps: horizon, draft: None }];
            while let Some(Goal { node, steps, draft }) = goals.pop() {
                if self.plans.is_planned(node) {
                    continue;
                }
                if let Some(draft) = draft {
                    self.pursue(node, steps, draft, &mut goals);
                    continue;
                }
                let core = if node == root {
                    Cow::Borrowed(&start)
                } else {
                    Cow::Owned(self.plans.cores.members(node))
                };
                match self.lemmas.ask(&core, steps, &self.urgent(&core))? {
                    Reply::Choice => goals.push(Goal { node, steps, draft: Some(self.draft(&core)) }),
                    Reply::Lost(culprits) if culprits == *core && self.owing.focus(&core).is_none() => {
                        // Only a root is without a debt.
                        self.lemmas.chooser.hint_lost(&core);
                        self.plans.abandon(node);
                        return Ok(false);
                    }
                    refusal => {
                        if self.lemmas.learn(refusal, steps, horizon)? {
                            self.plans.abandon(node);
                            if node == root {
                                return Ok(false);
                            }
                        }
                        goals.last_mut().into_iter().for_each(|parent| parent.draft = None);
                    }
                }
            }
            match self.owing.focus(&start) {
                Some(trap) if !self.plans.is_planned(root) => self.lemmas.advance(trap, horizon)?,
                _ => return Ok(true),
            }
        }
    }

    /// Adopts `draft` if all that it counts on is planned, and else sets the next goal for it.
    /// If it leads to a lost node, the hint against that has lapsed, and is learned for good.
    fn pursue(&mut self, node: Node, steps: usize, draft: Draft, goals: &mut Vec<Goal>) {
        if let Some(edge) = draft.edges.iter().find(|edge| self.plans.is_lost(edge.target)) {
            self.lemmas.record(Reply::Lost(self.plans.cores.members(edge.target)), steps);
            return goals.push(Goal { node, steps, draft: None });
        }
        match draft.edges.iter().find(|edge| edge.owing && !self.plans.is_planned(edge.target)) {
            None => self.plans.adopt(node, draft),
            Some(&Edge { target, .. }) => {
                goals.push(Goal { node, steps, draft: Some(draft) });
                goals.push(Goal { node: target, steps: steps - 1, draft: None });
            }
        }
    }

    /// The states of `core` that lie in traps, in the order of their turns.
    fn urgent(&self, core: &[State]) -> Vec<State> {
        let owing = self.owing;
        let mut urgent: Vec<_> = core.iter().copied().filter(|&state| owing.trap(state).is_some()).collect();
        urgent.sort_by_key(|&state| (!owing.is_owed(state), owing.turn(state, owing.focus(core))));
        urgent
    }

    /// The plan that the chooser's last choice for `core` amounts to.
    fn draft(&mut self, core: &[State]) -> Draft {
        let focus = self.owing.focus(core);
        let chooser = &mut self.lemmas.chooser;
        self.owing.tidy(&mut chooser.selection.modal);
        let (mut edges, mut core) = (Vec::new(), Vec::with_capacity(chooser.selection.modal.len()));
        for direction in chooser.selection.directions() {
            core.clear();
            core.extend(chooser.selection.next_core(direction).filter(|&state| chooser.is_needed(state)));
            self.owing.tidy(&mut core);
            let owing = self.owing.focus(&core).is_some();
            if !owing {
                self.owing.refocus(&mut core, focus);
            }
            edges.push(Edge { action: direction.action, target: self.plans.node(&core), owing });
        }
        edges.sort_unstable();
        edges.dedup();
        Draft { atoms: if self.keeps_atoms { chooser.atoms() } else { Vec::new() }, edges }
    }
}
