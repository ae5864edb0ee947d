//! A second search, for automata whose traps hold only rejecting cycles, as in CTL, LTL and PDL.
//!
//! ◇ takes the traps in turn. For each she needs a finite plan that leaves it on every branch, and
//! finds one, or lemmas that show that there is none, by asking for ever longer ones. Where the
//! first search follows long forced paths cheaply, this one finds its way through wide choices,
//! and refutes exponentially many cores at once.

mod frames;
mod owing;

use std::collections::VecDeque;

use frames::{Lemmas, Reply};
use owing::Owing;

use super::chooser::Chooser;
use super::race::Meter;
use super::unfold::Blueprint;
use super::{Answer, is_serial};
use crate::model;
use crate::support::{Error, IndexVec, Interner, Result};
use crate::tree::{Action, Atom, Frames, Levels, State, TreeAutomaton};

index_type!(
    /// A core, in which the states of at most one trap are owed. Node 0 is the start.
    struct Node
);

const START: Node = Node(0);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Edge {
    action: Option<Action>,
    target: Node,
    /// Whether the debt goes on along it. Such edges lead to planned nodes, and form no cycle.
    owing: bool,
}

struct Plan {
    atoms: Vec<Atom>,
    edges: Vec<Edge>,
}

#[derive(Default)]
struct Notes {
    plan: Option<Plan>,
    /// Nodes whose plans have led here. Some may have other plans by now.
    users: Vec<Node>,
}

/// A node that must pay its debt within some steps, and the plan that is being tried for it.
struct Goal {
    node: Node,
    steps: usize,
    plan: Option<Plan>,
}

struct Planner<'a> {
    owing: &'a Owing,
    lemmas: Lemmas<'a>,
    nodes: Interner<Node, State>,
    notes: IndexVec<Node, Notes>,
    /// Nodes just past a breakpoint that may lack a plan.
    open: VecDeque<Node>,
    keeps_atoms: bool,
}

/// Decides any automaton whose traps are pure. Any other it relaxes, so that only the paths that
/// keep away from all accepting cycles are rejected. No model for that means none at all, and a
/// model may happen to do. If it does not, there is no answer.
pub(super) fn attempt(
    automaton: &TreeAutomaton,
    frames: Frames,
    blueprint: Option<Blueprint>,
    meter: &Meter,
) -> Result<Option<Answer>> {
    let levels = Levels::of(automaton);
    if levels.traps_are_pure {
        return search(automaton, frames, blueprint, meter).map(Some);
    }
    let relaxed = automaton.with_priorities(|state| 2 - levels.priority[state] % 2);
    let bare = Blueprint { automaton, serial: is_serial(automaton, frames), always_true: &[] };
    let answer = search(&relaxed, frames, blueprint.or(Some(bare)), meter)?;
    match &answer.model {
        Some(model) if !model::holds(model, automaton, meter.budget)? => Ok(None),
        _ => Ok(Some(Answer { model: answer.model.filter(|_| blueprint.is_some()), ..answer })),
    }
}

fn search(
    automaton: &TreeAutomaton,
    frames: Frames,
    blueprint: Option<Blueprint>,
    meter: &Meter,
) -> Result<Answer> {
    let owing = &Owing::new(automaton);
    let chooser = Chooser::new(&owing.automaton, &Levels::of(&owing.automaton), frames, false);
    let mut planner = Planner {
        owing,
        lemmas: Lemmas::new(chooser, owing, meter),
        nodes: Interner::default(),
        notes: IndexVec::default(),
        open: VecDeque::new(),
        keeps_atoms: blueprint.is_some(),
    };
    planner.node(&[automaton.initial]);
    let satisfiable = planner.run()?;
    let visit = |node: Node, transitions: &mut Vec<_>| {
        let plan = planner.notes[node]
            .plan
            .as_ref()
            .ok_or_else(|| Error::internal("a plan leads to a node without one"))?;
        transitions.extend(plan.edges.iter().map(|edge| (edge.action, edge.target)));
        Ok(&plan.atoms[..])
    };
    let model =
        blueprint.filter(|_| satisfiable).map(|blueprint| blueprint.unfold(START, visit, meter.budget));
    Ok(Answer { satisfiable, model: model.transpose()?, vertices: planner.nodes.len() })
}

impl Planner<'_> {
    fn run(&mut self) -> Result<bool> {
        loop {
            let reached = self.reopen();
            if self.open.is_empty() {
                return Ok(true);
            }
            for _ in 0..reached {
                let Some(node) = self.open.pop_front() else { break };
                if self.is_wanted(node) && !self.plan(node)? && node == START {
                    return Ok(false);
                }
            }
        }
    }

    /// Opens just the nodes without a plan that the plans reach. Returns how many nodes they reach.
    fn reopen(&mut self) -> usize {
        let mut seen = IndexVec::<Node, bool>::filled(false, self.notes.len());
        seen[START] = true;
        let (mut reached, mut done) = (vec![START], 0);
        self.open.clear();
        while let Some(&node) = reached.get(done) {
            match &self.notes[node].plan {
                None => self.open.push_back(node),
                Some(plan) => {
                    let targets = plan.edges.iter().map(|edge| edge.target);
                    reached.extend(targets.filter(|&target| !std::mem::replace(&mut seen[target], true)));
                }
            }
            done += 1;
        }
        reached.len() + self.notes.len() / 64
    }

    fn edges_between(&self, user: Node, target: Node) -> impl Iterator<Item = &Edge> {
        self.notes[user].plan.iter().flat_map(|plan| &plan.edges).filter(move |edge| edge.target == target)
    }

    fn is_wanted(&self, node: Node) -> bool {
        let Notes { plan, users } = &self.notes[node];
        plan.is_none()
            && (node == START || users.iter().any(|&user| self.edges_between(user, node).next().is_some()))
    }

    fn node(&mut self, core: &[State]) -> Node {
        let (node, is_new) = self.nodes.intern(core);
        if is_new {
            self.notes.push(Notes::default());
        }
        node
    }

    /// Plans for `root` up to the next breakpoint on every branch. False if it is lost.
    fn plan(&mut self, root: Node) -> Result<bool> {
        loop {
            let horizon = self.lemmas.fewest_steps(&self.nodes[root]);
            let mut goals = vec![Goal { node: root, steps: horizon, plan: None }];
            while let Some(Goal { node, steps, plan }) = goals.pop() {
                if self.notes[node].plan.is_some() {
                    continue;
                }
                let plan = match plan {
                    Some(plan) => plan,
                    None => match self.lemmas.ask(&self.nodes[node], steps, &self.urgent(node))? {
                        Reply::Choice => self.read_plan(node),
                        refusal => {
                            if self.lemmas.learn(refusal, steps, horizon)? {
                                self.abandon(node);
                                if node == root {
                                    return Ok(false);
                                }
                            }
                            goals.last_mut().into_iter().for_each(|parent| parent.plan = None);
                            continue;
                        }
                    },
                };
                match plan.edges.iter().find(|edge| edge.owing && self.notes[edge.target].plan.is_none()) {
                    None => self.adopt(node, plan),
                    Some(&Edge { target, .. }) => goals.extend([
                        Goal { node, steps, plan: Some(plan) },
                        Goal { node: target, steps: steps - 1, plan: None },
                    ]),
                }
            }
            match self.owing.focus(&self.nodes[root]) {
                Some(trap) if self.notes[root].plan.is_none() => self.lemmas.advance(trap, horizon)?,
                _ => return Ok(true),
            }
        }
    }

    /// The states of `node` that lie in traps, in the order of their turns.
    fn urgent(&self, node: Node) -> Vec<State> {
        let (owing, core) = (self.owing, &self.nodes[node]);
        let mut urgent: Vec<_> = core.iter().copied().filter(|&state| owing.trap(state).is_some()).collect();
        urgent.sort_by_key(|&state| (!owing.is_owed(state), owing.turn(state, owing.focus(core))));
        urgent
    }

    /// The plan that the chooser's last choice for `node` amounts to.
    fn read_plan(&mut self, node: Node) -> Plan {
        let focus = self.owing.focus(&self.nodes[node]);
        self.owing.tidy(&mut self.lemmas.chooser.selection.modal);
        let mut edges = Vec::new();
        for direction in self.lemmas.chooser.selection.directions() {
            let chooser = &self.lemmas.chooser;
            let mut core: Vec<_> =
                chooser.selection.next_core(direction).filter(|&state| chooser.is_needed(state)).collect();
            self.owing.tidy(&mut core);
            let owing = self.owing.focus(&core).is_some();
            if !owing {
                self.owing.refocus(&mut core, focus);
            }
            edges.push(Edge { action: direction.action, target: self.node(&core), owing });
        }
        edges.sort_unstable();
        edges.dedup();
        Plan { atoms: if self.keeps_atoms { self.lemmas.chooser.atoms() } else { Vec::new() }, edges }
    }

    fn adopt(&mut self, node: Node, plan: Plan) {
        for edge in &plan.edges {
            self.notes[edge.target].users.push(node);
            if self.notes[edge.target].plan.is_none() {
                self.open.push_back(edge.target);
            }
        }
        self.notes[node].plan = Some(plan);
    }

    /// Withdraws the plans that lead to a lost node, and those that count on them to pay a debt.
    fn abandon(&mut self, lost: Node) {
        let mut withdrawn = vec![lost];
        while let Some(node) = withdrawn.pop() {
            for user in self.notes[node].users.clone() {
                if self.edges_between(user, node).any(|edge| edge.owing || node == lost) {
                    self.notes[user].plan = None;
                    self.open.push_front(user);
                    withdrawn.push(user);
                }
            }
        }
    }
}
