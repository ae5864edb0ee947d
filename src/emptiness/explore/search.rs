//! Solves the satisfiability game while exploring it. It decides any automaton, with any tracker that
//! applies.
//!
//! Each position starts with one choice. From time to time a *review* solves the game so far, with the
//! unexplored positions counted as won for ◇. The winner's strategy says what to explore next: the unexplored
//! positions that ◇ relies on, or further choices where □ beats the known ones. A position is settled when
//! the strategy reaches neither kind from it. The winner depends on the macrostate alone, so a lost
//! macrostate is shrunk and learned as a clause, and with a deterministic tracker a won one is not played
//! again.
//!
//! The game is the survey's, and the order of exploring is ours. At worst all of the game is built, which is
//! exponential in the automaton. A choice costs one SAT call, and a review one parity game.

use std::collections::VecDeque;

use super::cache::{Cache, Fate};
use super::rounds::{self, Rounds};
use super::settled::{Outcome, Settled};
use super::strategy::strategy;
use crate::determinize::{Method, Tracker};
use crate::emptiness::game::arena::{Arena, Choice};
use crate::emptiness::game::chooser::Encoding;
use crate::emptiness::game::layout::Region;
use crate::emptiness::game::product::{Hyperedge, Position, Product, START};
use crate::emptiness::game::refutation::{Lemma, Refutation};
use crate::game::{Player, Vertex};
use crate::support::{Components, Index, IndexVec, Meter, Result, Rows};
use crate::tree::{DeadEnds, State};
use crate::word::WordState;

/// Between two reviews the search takes at least one step for this many positions of the last one,
/// so that reviews take a bounded share of the time.
const POSITIONS_PER_STEP: usize = 16;
/// An eager search takes up to this many steps for each position of the last review, and any other up to one.
const EAGER_GROWTH: u64 = 4;
/// The credit that an eager step uses up.
const EAGER_STEP_PRICE: u64 = if cfg!(test) { 1 } else { POSITION_WORK };
/// The most steps before the first review. Later limits grow with the game.
const FIRST_STEPS: usize = if cfg!(test) { 2 } else { 32 };
/// With more vertices, a cycle through which □ wins counts as long.
const LONG_CYCLE: usize = if cfg!(test) { 3 } else { 4096 };
/// The meter's charge for each position of a review, and for each step of the tracker.
const POSITION_WORK: u64 = 60;
/// Its charge for each state of the automaton, when the search starts.
const SET_UP_WORK: u64 = 100;

#[derive(Clone, Copy)]
enum Task {
    /// Give the position a choice if it has none that is still good.
    Open(Position),
    /// Give it more choices.
    Widen(Position),
}

#[derive(Clone, Copy, Default)]
struct Notes {
    /// A hyperedge that leads here.
    parent: Option<Hyperedge>,
    /// Whether it has a hyperedge for every good choice that is not dominated.
    saturated: bool,
}

pub(in crate::emptiness) struct Explorer<'a, 'b> {
    /// The position whose winner is wanted.
    root: Position,
    product: Product<'a>,
    cache: Cache<'a>,
    tracker: Tracker,
    method: Method,
    notes: IndexVec<Position, Notes>,
    outcomes: IndexVec<Position, Outcome>,
    /// Orders the losses in time: it ticks at each review, and at each loss between two.
    clock: u32,
    /// The work that the games of reviews took beyond a few passes, less what eager steps have used up.
    credit: u64,
    tasks: VecDeque<Task>,
    /// Tasks at positions that the winner's strategy does not reach from the root. They fill up the steps
    /// between two reviews.
    spare: Vec<Task>,
    /// A buffer for the tracker's oldest runs.
    runs: Vec<WordState>,
    rounds: Option<&'b Rounds<'b>>,
    pub(super) meter: &'b Meter<'b>,
}

#[derive(Clone, Copy)]
pub(in crate::emptiness) struct Options<'a> {
    pub(in crate::emptiness) dead_ends: DeadEnds,
    /// The tracker's construction, which must apply to the automaton. Without one, the best that applies is
    /// taken.
    pub(in crate::emptiness) method: Option<Method>,
    /// Whether a model or an exported game will need the atoms of each choice.
    pub(in crate::emptiness) keeps_atoms: bool,
    pub(in crate::emptiness) keeps_refutation: bool,
    pub(in crate::emptiness) asserts_invariants: bool,
    pub(in crate::emptiness) rounds: Option<&'a Rounds<'a>>,
}

impl<'a, 'b> Explorer<'a, 'b> {
    pub(in crate::emptiness) fn new(
        arena: Arena<'a>,
        options: Options<'b>,
        meter: &'b Meter<'b>,
    ) -> Result<Self> {
        let Options { dead_ends, method, keeps_atoms, keeps_refutation, asserts_invariants, rounds } =
            options;
        meter.charge(SET_UP_WORK * arena.automaton.len() as u64)?;
        let outline = arena.tracking.outline(meter.budget)?;
        let method = method.unwrap_or_else(|| arena.tracking.best(&outline));
        let tracker = Tracker::new(method, &outline)?;
        let mut cache =
            Cache::new(&arena, Encoding { dead_ends, traces: true, asserts_invariants }, keeps_atoms);
        cache.chooser.refutation = keeps_refutation.then(Vec::new);
        Ok(Self {
            root: START,
            cache,
            product: Product::new(arena, tracker.initial()),
            tracker,
            method,
            notes: vec![Notes::default()].into(),
            outcomes: vec![Outcome::Open].into(),
            clock: 0,
            credit: 0,
            tasks: VecDeque::new(),
            spare: Vec::new(),
            runs: Vec::new(),
            rounds,
            meter,
        })
    }

    pub(in crate::emptiness) fn method(&self) -> Method {
        self.method
    }

    pub(in crate::emptiness) fn position_count(&self) -> usize {
        self.product.len()
    }

    pub(in crate::emptiness) fn take_refutation(&mut self) -> Option<Refutation> {
        self.cache.chooser.refutation.take()
    }

    /// Explores until the start is settled. Also gives the method that was used.
    pub(in crate::emptiness) fn finish(mut self) -> Result<(Settled<'a>, Method)> {
        self.settle_root(START, u64::MAX)?;
        let refutation = self.take_refutation();
        let Self { product, cache, tracker, outcomes, method, .. } = self;
        let resolver = (!method.is_deterministic()).then_some(tracker);
        Ok((Settled { product, outcomes, fates: cache.into_fates(), resolver, refutation }, method))
    }

    /// The position at which a play for the sorted `states` starts.
    pub(super) fn position_of(&mut self, states: &[State]) -> Position {
        let macrostate = self.product.arena.macrostates.intern(states).0;
        self.cache.catch_up(&self.product.arena);
        let position = self.product.add_position(macrostate, self.tracker.initial());
        if position.index() == self.notes.len() {
            self.notes.push(Notes::default());
            self.outcomes.push(Outcome::Open);
        }
        position
    }

    /// Learns for good that no superset of the lost macrostate at `position` has a model.
    pub(super) fn forbid(&mut self, position: Position) {
        self.cache
            .chooser
            .learn_lost(&self.product.arena.macrostates.members(self.product.parts(position).0));
    }

    /// The winner of `root`, unless it takes much more than `work` to find. A later call goes on from there.
    pub(super) fn settle_root(&mut self, root: Position, work: u64) -> Result<Option<Player>> {
        (self.root, self.tasks, self.notes[root].parent) = (root, [Task::Open(root)].into(), None);
        self.spare.clear();
        self.credit = 0;
        let (mut reviewed, end) = (0, self.meter.work().saturating_add(work));
        while self.winner(root).is_none() && self.meter.work() < end {
            self.explore(reviewed)?;
            reviewed = self.review()?;
        }
        Ok(self.winner(root))
    }

    fn winner(&self, position: Position) -> Option<Player> {
        match self.cache.fate(self.product.parts(position).0) {
            Fate::Lost => Some(Player::Odd),
            Fate::Won(_) => Some(Player::Even),
            Fate::Open => matches!(self.outcomes[position], Outcome::Won(_)).then_some(Player::Even),
        }
    }

    fn is_good(&self, hyperedge: Hyperedge) -> bool {
        self.cache.is_good(&self.product.arena, self.product.origins[hyperedge].choice)
    }

    fn good_hyperedges(&self, position: Position) -> impl Iterator<Item = Hyperedge> {
        self.product.hyperedges(position).filter(|&hyperedge| self.is_good(hyperedge))
    }

    /// Runs the tasks and those that they give rise to, for a number of steps that grows with the `reviewed`
    /// positions. If they run out early, spare ones are taken.
    ///
    /// Where a game is harder to solve than to build, following the strategy saves less than the reviews
    /// cost. The search is then *eager*: it widens every position, and goes further before the next review.
    /// Those steps may be wasted, so they get no more work than the hard games took.
    fn explore(&mut self, reviewed: usize) -> Result<()> {
        let affordable = (self.credit / EAGER_STEP_PRICE).min(EAGER_GROWTH * reviewed as u64);
        let is_eager = affordable > reviewed as u64;
        let (least, most) = (reviewed / POSITIONS_PER_STEP, FIRST_STEPS + reviewed.max(affordable as usize));
        if is_eager {
            self.credit -= affordable * EAGER_STEP_PRICE;
            let is_wanted = |notes: Notes| notes.parent.is_some() && !notes.saturated;
            let wanted = self.notes.indices().filter(|&position| is_wanted(self.notes[position]));
            self.tasks.extend(wanted.map(Task::Widen));
        }
        let mut steps = 0;
        while steps < most && self.winner(self.root).is_none() {
            let spare = || self.spare.pop().filter(|_| steps < least);
            let Some(task @ (Task::Open(position) | Task::Widen(position))) =
                self.tasks.pop_front().or_else(spare)
            else {
                break;
            };
            let orphaned = self.notes[position].parent.is_some_and(|parent| !self.is_good(parent));
            if orphaned || self.winner(position).is_some() {
                continue;
            }
            let known = self.good_hyperedges(position).count();
            if known == 0 || matches!(task, Task::Widen(_)) {
                steps += self.grow(position, known)?;
                if is_eager && !self.notes[position].saturated {
                    self.tasks.push_back(Task::Widen(position));
                }
            }
            self.meter.report(self.product.len());
        }
        Ok(())
    }

    /// Gives `position` a first choice, or about doubles the `known` number of its good ones. Returns the
    /// number of steps.
    fn grow(&mut self, position: Position, known: usize) -> Result<usize> {
        let (macrostate, state) = self.product.parts(position);
        self.tracker.oldest_runs(state, &mut self.runs);
        let urgent: Vec<State> =
            self.runs.iter().filter_map(|&run| self.product.arena.tracking.followed(run)).collect();
        let mut taken: Vec<Choice> = self
            .product
            .hyperedges(position)
            .map(|hyperedge| self.product.origins[hyperedge].choice)
            .collect();
        taken.sort_unstable();
        let (cache, arena) = (&mut self.cache, &mut self.product.arena);
        let choices = match known {
            0 => cache.first_choices(arena, macrostate, &urgent, self.meter)?,
            _ => cache.more_choices(arena, macrostate, &urgent, (&taken, known + 1), self.meter)?,
        };
        self.notes[position].saturated = cache.is_complete(macrostate);
        for &choice in &choices {
            self.add_hyperedge(position, choice)?;
        }
        if self.winner(position) == Some(Player::Odd) {
            self.clock += 1;
            self.outcomes[position] = Outcome::Lost(self.clock);
            if let Some(parent) = self.notes[position].parent {
                self.tasks.push_front(Task::Open(self.product.origins[parent].position));
            }
        }
        Ok(choices.len().max(1))
    }

    fn add_hyperedge(&mut self, position: Position, choice: Choice) -> Result<()> {
        let state = self.product.parts(position).1;
        let hyperedge = self.product.add_hyperedge(position, choice, |arena, next, successors| {
            self.tracker.successors(state, &arena.letters[next.letter], successors);
        });
        let targets = &self.product.targets[hyperedge];
        for &(target, _) in targets {
            if target.index() == self.notes.len() {
                self.notes.push(Notes::default());
                self.outcomes.push(Outcome::Open);
            }
            let parent = self.notes[target].parent;
            if target != self.root && parent.is_none_or(|parent| !self.is_good(parent)) {
                self.notes[target].parent = Some(hyperedge);
                self.tasks.push_back(Task::Open(target));
            }
        }
        self.meter.charge(POSITION_WORK * targets.len() as u64)
    }

    /// The open positions that good hyperedges reach from the root, breadth first, and the vertex of each.
    fn region(&mut self) -> (Region, IndexVec<Position, Option<Vertex>>) {
        let mut vertices = IndexVec::filled(None, self.product.len());
        let (mut positions, mut hyperedges) = (IndexVec::default(), Rows::default());
        self.notes.iter_mut().for_each(|notes| notes.parent = None);
        vertices[self.root] = Some(positions.push(self.root));
        while let Some(&position) = positions.get(hyperedges.len()) {
            let vertex = hyperedges.push(self.good_hyperedges(position));
            for &hyperedge in &hyperedges[vertex] {
                for &(target, _) in &self.product.targets[hyperedge] {
                    if vertices[target].is_none() && self.winner(target).is_none() {
                        vertices[target] = Some(positions.push(target));
                        self.notes[target].parent = Some(hyperedge);
                    }
                }
            }
        }
        (Region { positions, hyperedges }, vertices)
    }

    /// Solves the game so far, settles what it can, and sets new tasks. Returns the game's size.
    fn review(&mut self) -> Result<usize> {
        if self.winner(self.root).is_some() {
            return Ok(0);
        }
        let (region, vertices) = self.region();
        let Region { positions, hyperedges } = &region;
        self.clock += 1;
        self.meter.charge(POSITION_WORK * (positions.len() + hyperedges.items().len()) as u64)?;
        let game = region.game(&self.product, |_, position| vertices[position], Player::Even);
        drop(vertices);
        let (solution, work) = rounds::solve(&game, self.rounds, self.meter)?;
        self.meter.charge(work)?;
        self.credit += work;
        // The moves that remain when each winner keeps to their strategy.
        let played = |vertex| {
            let successors = game.successors(vertex);
            let fixed =
                solution.strategy(vertex).and_then(|next| successors.iter().find(|&&other| other == next));
            fixed.map_or(successors, std::slice::from_ref).iter().copied()
        };
        let task = |vertex: Vertex, notes: &IndexVec<Position, Notes>| {
            let &position = positions.get(vertex.index())?;
            match solution.winner(vertex) {
                Player::Even => hyperedges[vertex].is_empty().then_some(Task::Open(position)),
                Player::Odd => (!notes[position].saturated).then_some(Task::Widen(position)),
            }
        };

        // Bottom up, a component of that graph is settled if it has no task and reaches none.
        let components = Components::new(game.len(), played);
        let mut unsettled = IndexVec::filled(false, components.members.len());
        for component in components.members.indices() {
            let members = &components.members[component];
            unsettled[component] = members.iter().any(|&vertex| {
                task(vertex, &self.notes).is_some()
                    || played(vertex).any(|next| unsettled[components.of[next]])
            });
            if !unsettled[component]
                && components.cyclic[component]
                && solution.winner(members[0]) == Player::Odd
            {
                let (explored, solved) = ((&self.product, &mut self.tracker), (&region, &game, &solution));
                if members.iter().any(|vertex| vertex.index() < positions.len()) {
                    self.cache.chooser.record(|| Lemma::Cycles(strategy(explored, solved, members).into()));
                }
            }
            for &vertex in
                members.iter().filter(|vertex| !unsettled[component] && vertex.index() < positions.len())
            {
                self.settle(
                    positions[vertex],
                    region.winning_hyperedge(&game, &solution, vertex),
                    members.len() > LONG_CYCLE,
                )?;
            }
        }

        // Components are numbered in the order in which a depth-first search from the start completes them.
        // So the start reaches exactly those up to its own.
        let reached = components.of[game.start()];
        let tasks = components
            .members
            .items()
            .iter()
            .filter_map(|&vertex| Some((vertex, task(vertex, &self.notes)?)));
        let (mut needed, spare): (Vec<_>, Vec<_>) =
            tasks.partition(|&(vertex, _)| components.of[vertex] <= reached);
        if solution.winner(game.start()) == Player::Even {
            needed.sort_unstable_by_key(|&(vertex, _)| vertex);
        }
        self.tasks = needed.into_iter().map(|(_, task)| task).collect();
        self.spare = spare.into_iter().rev().map(|(_, task)| task).collect();
        Ok(positions.len())
    }

    /// Records that ◇ wins `position` by a hyperedge, or that she loses it.
    fn settle(
        &mut self,
        position: Position,
        winning: Option<Hyperedge>,
        is_on_long_cycle: bool,
    ) -> Result<()> {
        let macrostate = self.product.parts(position).0;
        self.outcomes[position] = winning.map_or(Outcome::Lost(self.clock), Outcome::Won);
        match winning {
            Some(hyperedge) if self.method.is_deterministic() => self.cache.win(macrostate, hyperedge),
            Some(_) => {}
            None => self.cache.lose(&self.product.arena, macrostate, is_on_long_cycle, self.meter)?,
        }
        Ok(())
    }
}
