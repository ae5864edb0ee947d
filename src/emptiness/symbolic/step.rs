//! One round of the satisfiability game, taken backwards on decision diagrams.
//!
//! A set of macrostates has a variable for each successor of a modal state, and a second one that says whether
//! the state is focused. A choice has a variable for each atom and each modal state, and again a second one for
//! the focus. Every set here holds the subsets of its members, so its diagram falls as any variable rises.

use std::cmp::Reverse;

use super::order::{self, Item};
use crate::emptiness::game::invariants::{conjuncts, invariants};
use crate::emptiness::game::selection::Selection;
use crate::support::{Error, ErrorKind, HashMap, Index, IndexVec, Meter, Result};
use crate::tree::{Action, Cluster, Kind, Levels, State};
use crate::word::{Label, Labels, Proposition};

/// An operation cannot be interrupted, so it first gets only a millisecond's steps, and twice as many on each
/// further try. Past the most, the search gives up.
const FIRST_STEPS: usize = if cfg!(test) { 8 } else { 1 << 16 };
const MOST_STEPS: usize = 1 << 21;
/// It also gives up with more nodes, which take about 300 MiB.
const MOST_NODES: usize = 1 << 22;
/// Garbage is collected after so many steps.
const STEPS_PER_COLLECTION: usize = if cfg!(test) { 200 } else { 1 << 19 };
/// A step on a diagram, in the meter's units.
const STEP_WORK: u64 = 4;

/// The four variables of a state. An atom has only `Chosen`.
#[derive(Clone, Copy)]
enum Variable {
    /// The state is in the macrostate.
    Member,
    FocusedMember,
    /// The choice reaches the modal state, or makes the atom true.
    Chosen,
    /// A focused state reaches the modal state without leaving its cluster.
    FocusedChosen,
}

/// The moves of □ with one action.
struct Moves {
    diamonds: Vec<State>,
    boxes: Vec<State>,
    /// Whether there is such a move even without a diamond.
    is_forced: bool,
}

pub(super) struct Step<'a> {
    selection: &'a Selection<'a>,
    levels: &'a Levels,
    places: IndexVec<Item, u32>,
    /// Whether macrostates list each state. They leave out the invariants that lie in no cluster.
    is_listed: IndexVec<State, bool>,
    moves: Vec<Moves>,
    /// The choice satisfies the invariants and the macrostate.
    legal: Label,
    /// The choice satisfies the invariants and the initial state.
    initial: Label,
    /// For each cluster, its listed states, and that the choice satisfies those of them that are focused.
    focuses: HashMap<Cluster, (Vec<State>, Label)>,
    /// The variables of a choice, as a cube.
    choice: Label,
    labels: Labels,
    /// The store with only the diagrams above, from which each collection starts afresh.
    permanent: Labels,
    /// The steps of `labels` that have been charged.
    charged: usize,
    meter: &'a Meter<'a>,
}

impl<'a> Step<'a> {
    pub(super) fn new(selection: &'a Selection, meter: &'a Meter) -> Result<Self> {
        let (automaton, levels) = (selection.automaton, selection.automaton.levels());
        meter.charge(STEP_WORK * automaton.len() as u64)?;
        let (invariant, at_start) =
            (invariants(selection), conjuncts(automaton, [automaton.initial].into_iter()));
        let is_hub = |state| (invariant[state] || at_start[state]) && automaton.kind(state) == Kind::And;
        let modal: Vec<_> = automaton.states().filter(|&state| automaton.kind(state).is_modal()).collect();
        let mut is_listed = IndexVec::filled(false, automaton.len());
        for next in modal.iter().map(|&state| automaton.successors(state)[0]) {
            is_listed[next] = !invariant[next] || levels.cluster[next].is_some();
        }
        let mut step = Self {
            selection,
            levels,
            places: order::places(automaton, is_hub),
            is_listed,
            moves: moves(selection, &modal),
            legal: Label::TRUE,
            initial: Label::TRUE,
            focuses: HashMap::default(),
            choice: Label::TRUE,
            labels: Labels::default(),
            permanent: Labels::default(),
            charged: 0,
            meter,
        };
        step.encode(&invariant)?;
        step.make_permanent()?;
        Ok(step)
    }

    fn encode(&mut self, invariant: &IndexVec<State, bool>) -> Result<()> {
        let (automaton, cluster) = (self.selection.automaton, &self.levels.cluster);
        // What each state asks of the choice: as any state, and as a focused one.
        let mut asks = IndexVec::<State, [Label; 2]>::filled([Label::TRUE; 2], automaton.len());
        let mut choice = Vec::new();
        for &state in automaton.local_components().members.items() {
            for focused in [false, true].into_iter().take(1 + usize::from(cluster[state].is_some())) {
                let successors = automaton.successors(state);
                asks[state][usize::from(focused)] = match automaton.kind(state) {
                    Kind::Literal(literal) => {
                        let atom = self.proposition(automaton.len() + literal.atom.index(), Variable::Chosen);
                        choice.push((atom, true));
                        self.labels.literal(atom, literal.positive)
                    }
                    Kind::Box(_) if !self.is_listed[successors[0]] => Label::TRUE,
                    Kind::Diamond(_) | Kind::Box(_) => {
                        let variable = if focused { Variable::FocusedChosen } else { Variable::Chosen };
                        choice.push((self.proposition(state.index(), variable), true));
                        self.variable(state, variable)
                    }
                    kind => {
                        let stays = |next| usize::from(focused && cluster[next] == cluster[state]);
                        let parts =
                            successors.iter().map(|&next| asks[next][stays(next)].signed(kind == Kind::And));
                        self.all(parts.collect())?.signed(kind == Kind::And)
                    }
                };
            }
        }
        self.choice = self.labels.conjunction(&mut choice);
        let always = self.all(
            automaton.states().filter(|&state| invariant[state]).map(|state| asks[state][0]).collect(),
        )?;
        self.initial = self.and(always, asks[automaton.initial][0])?;
        let mut demands = vec![always];
        for state in automaton.states() {
            if !self.is_listed[state] {
                continue;
            }
            let member = self.variable(state, Variable::Member);
            demands.push(!self.and(member, !asks[state][0])?);
            if let Some(cluster) = cluster[state] {
                let focused = self.variable(state, Variable::FocusedMember);
                let (mut states, others) = self.focuses.remove(&cluster).unwrap_or((Vec::new(), Label::TRUE));
                let own = !self.and(focused, !asks[state][1])?;
                let all = self.and(others, own)?;
                states.push(state);
                self.focuses.insert(cluster, (states, all));
            }
        }
        self.legal = self.all(demands)?;
        Ok(())
    }

    /// Moves the encoding to a store without the intermediate results.
    fn make_permanent(&mut self) -> Result<()> {
        let focuses = self.focuses.values_mut().map(|focus| &mut focus.1);
        let roots = focuses.chain([&mut self.legal, &mut self.initial, &mut self.choice]);
        copy(roots.collect(), &self.labels, &mut self.permanent)?;
        (self.labels, self.charged) = (self.permanent.clone(), 0);
        Ok(())
    }

    fn proposition(&self, item: usize, variable: Variable) -> Proposition {
        Proposition(4 * self.places[Item::new(item)] + variable as u32)
    }

    fn variable(&mut self, state: State, variable: Variable) -> Label {
        let proposition = self.proposition(state.index(), variable);
        self.labels.literal(proposition, true)
    }

    /// Runs one operation, and charges for it.
    fn operate(&mut self, operation: impl Fn(&mut Labels) -> Result<Label>) -> Result<Label> {
        let mut limit = FIRST_STEPS;
        loop {
            self.labels.step_limit = Some(self.labels.steps() + limit);
            let result = operation(&mut self.labels);
            let steps = self.labels.steps() - std::mem::replace(&mut self.charged, self.labels.steps());
            self.meter.charge(STEP_WORK * (1 + steps as u64))?;
            if self.labels.node_count() > MOST_NODES {
                return Err(Error::new(ErrorKind::Limit, "the decision diagrams are too large"));
            } else if result.is_ok() || limit >= MOST_STEPS {
                return result;
            }
            limit *= 2;
        }
    }

    pub(super) fn and(&mut self, one: Label, other: Label) -> Result<Label> {
        self.operate(|labels| labels.and(one, other))
    }

    /// Conjoins from the last variable upwards, so that each operand meets only the top of the result so far.
    fn all(&mut self, mut operands: Vec<Label>) -> Result<Label> {
        operands.sort_by_key(|&label| Reverse(self.labels.branches(label).map(|node| node.0)));
        operands.into_iter().try_fold(Label::TRUE, |all, label| self.and(all, label))
    }

    /// The clusters that a macrostate can have a state of, in the order of their variables.
    pub(super) fn clusters(&self) -> Vec<Cluster> {
        let mut clusters: Vec<_> = self.focuses.keys().copied().collect();
        clusters.sort_by_key(|cluster| self.places[Item(self.focuses[cluster].0[0].0)]);
        clusters
    }

    pub(super) fn size(&self, set: Label) -> usize {
        self.labels.bottom_up([set]).len()
    }

    /// Whether the initial state has a choice whose moves all lead into `set`.
    pub(super) fn can_start(&mut self, set: Label) -> Result<bool> {
        let choices = self.leading_into(set, None)?;
        Ok(self.and(self.initial, choices)? != Label::FALSE)
    }

    /// The macrostates that have a choice whose moves all lead into `set`. With a cluster, both sets have a focus
    /// in that one.
    pub(super) fn before(&mut self, set: Label, focus: Option<Cluster>) -> Result<Label> {
        let choices = self.leading_into(set, focus)?;
        let legal = self.and(self.legal, focus.map_or(Label::TRUE, |cluster| self.focuses[&cluster].1))?;
        let (pairs, choice) = (self.and(legal, choices)?, self.choice);
        self.operate(|labels| labels.exists(pairs, choice))
    }

    /// The choices whose moves all lead into `set`.
    fn leading_into(&mut self, set: Label, focus: Option<Cluster>) -> Result<Label> {
        let automaton = self.selection.automaton;
        let is_focused = |state: State| focus.is_some() && self.levels.cluster[state] == focus;
        let mut all = Label::TRUE;
        for index in 0..self.moves.len() {
            // First in terms of what the boxes send, which `senders` then replaces.
            let mut safe = if self.moves[index].is_forced { set } else { Label::TRUE };
            for diamond in self.moves[index].diamonds.clone() {
                let (next, mut with) = (automaton.successors(diamond)[0], set);
                let kinds = [
                    (Variable::Chosen, Variable::Member),
                    (Variable::FocusedChosen, Variable::FocusedMember),
                ];
                for (chosen, member) in kinds.into_iter().take(1 + usize::from(is_focused(diamond))) {
                    let (chosen, member) = (self.variable(diamond, chosen), self.variable(next, member));
                    let has_member = self.and(with, member)?;
                    with = self.operate(|labels| labels.exists(has_member, member))?;
                    let unsafe_move = self.and(chosen, !with)?;
                    safe = self.and(safe, !unsafe_move)?;
                }
            }
            let mut senders = HashMap::<Proposition, Label>::default();
            for state in self.moves[index].boxes.clone() {
                let next = automaton.successors(state)[0].index();
                let sent = [
                    (Variable::Chosen, Variable::Member),
                    (Variable::FocusedChosen, Variable::Member),
                    (Variable::FocusedChosen, Variable::FocusedMember),
                ];
                for (chosen, member) in sent.into_iter().take(if is_focused(state) { 3 } else { 1 }) {
                    let (chosen, member) = (self.variable(state, chosen), self.proposition(next, member));
                    let others = senders.get(&member).copied().unwrap_or(Label::FALSE);
                    senders.insert(member, !self.and(!others, !chosen)?);
                }
            }
            let is_member = |proposition: Proposition| proposition.0 % 4 < Variable::Chosen as u32;
            let sent = |it| is_member(it).then(|| senders.get(&it).copied().unwrap_or(Label::FALSE));
            let safe = self.substitute(safe, sent)?;
            all = self.and(all, safe)?;
        }
        Ok(all)
    }

    /// The members of `set` with an empty focus in `cluster`.
    pub(super) fn without_focus(&mut self, set: Label, cluster: Cluster) -> Result<Label> {
        let states = self.focuses[&cluster].0.iter();
        let mut unfocused: Vec<_> =
            states.map(|state| (self.proposition(state.index(), Variable::FocusedMember), false)).collect();
        let unfocused = self.labels.conjunction(&mut unfocused);
        self.and(set, unfocused)
    }

    /// The macrostates that are in `set` when all their states of `cluster` are focused.
    pub(super) fn with_full_focus(&mut self, set: Label, cluster: Cluster) -> Result<Label> {
        let mut members = HashMap::default();
        for state in self.focuses[&cluster].0.clone() {
            members.insert(
                self.proposition(state.index(), Variable::FocusedMember),
                self.variable(state, Variable::Member),
            );
        }
        self.substitute(set, |proposition| members.get(&proposition).copied())
    }

    /// `set` with each variable replaced by its `value`, if it has one. The diagram must fall as variables rise.
    fn substitute(&mut self, set: Label, value: impl Fn(Proposition) -> Option<Label>) -> Result<Label> {
        let nodes = self.labels.bottom_up([set]);
        self.operate(|labels| {
            let mut copies = HashMap::from_iter([(Label::FALSE, Label::FALSE), (Label::TRUE, Label::TRUE)]);
            for &label in &nodes {
                let (proposition, low, high) = labels.branches(label).expect("constants are left out");
                let condition = value(proposition).unwrap_or_else(|| labels.literal(proposition, true));
                let if_false = labels.and(!condition, copies[&low])?;
                copies.insert(label, labels.or(if_false, copies[&high])?);
            }
            Ok(copies[&set])
        })
    }

    /// When that is due, moves `roots` to a fresh store. All other results become invalid then.
    pub(super) fn collect_garbage<const N: usize>(&mut self, roots: [&mut Label; N]) -> Result<()> {
        if self.labels.steps() > STEPS_PER_COLLECTION {
            let old = std::mem::replace(&mut self.labels, self.permanent.clone());
            copy(roots.into(), &old, &mut self.labels)?;
            self.charged = 0;
        }
        Ok(())
    }
}

/// Replaces each of `roots`, a diagram in `from`, by its copy in `to`.
fn copy(roots: Vec<&mut Label>, from: &Labels, to: &mut Labels) -> Result<()> {
    let copies =
        to.import(from, roots.iter().map(|root| **root), |labels, same| labels.literal(same, true))?;
    roots.into_iter().for_each(|root| *root = copies[root]);
    Ok(())
}

/// The moves of □, grouped by their action. A diamond without an action can take a transition without one, which
/// only the boxes without one cover.
fn moves(selection: &Selection, modal: &[State]) -> Vec<Moves> {
    let action_of =
        |&state: &State| if let Kind::Diamond(action) = selection.role(state) { Some(action) } else { None };
    let mut actions: Vec<Option<Action>> =
        modal.iter().filter_map(action_of).chain(selection.is_serial().then_some(None)).collect();
    actions.sort_unstable();
    actions.dedup();
    let with_role = |roles: &[Kind]| {
        modal.iter().copied().filter(|&state| roles.contains(&selection.role(state))).collect()
    };
    let group = |action: Option<Action>| Moves {
        diamonds: with_role(&[Kind::Diamond(action)]),
        boxes: with_role(&[Kind::Box(None), Kind::Box(action)]),
        is_forced: action.is_none() && selection.is_serial(),
    };
    actions.into_iter().map(group).collect()
}
