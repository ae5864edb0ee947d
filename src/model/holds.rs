//! Model checking: decides the acceptance game without building it.
//!
//! Takes any structure, with or without dead ends, and any automaton. One pass down the automaton's
//! components finds the positions that can be reached, and one pass up finds who wins them. Both keep a bit
//! for each position, and handle 64 worlds at once where they can.
//!
//! A component is solved by nested fixpoint iteration, in which each step is an attractor that takes time
//! linear in the component's positions and moves. Without alternation one attractor is enough. If
//! [`ATTRACTORS`] are not, the component is solved as a parity game, with those below it already decided.

use std::collections::VecDeque;
use std::mem;

use super::kripke::Step;
use super::product::{Exploration, Position, Product};
use super::table::{Chunk, Table, WorldSet};
use super::{Kripke, World};
use crate::game::{self, Algorithm, Player};
use crate::support::{Budget, Component, Components, IndexVec, Priority, Result, Rows};
use crate::tree::{Kind, State, TreeAutomaton};

/// Once more moves of a position than this are known to be lost, their number is stored, so that they are not
/// scanned again.
const FEW_MOVES: usize = 8;
/// How many attractors a component may take. That many cost about as much as building and solving its parity
/// game, which does not suffer from cases such as a long chain of cycles.
const ATTRACTORS: usize = 24;

/// Whether all initial worlds satisfy `automaton`, read in branching time.
///
/// On a lasso that is the linear-time reading too. For linear time on other structures, use
/// [`super::check()`].
pub(crate) fn holds(kripke: &Kripke, automaton: &TreeAutomaton, budget: &Budget) -> Result<bool> {
    holds_within(kripke, automaton, ATTRACTORS, budget)
}

pub(super) fn holds_within(
    kripke: &Kripke,
    automaton: &TreeAutomaton,
    attractors: usize,
    budget: &Budget,
) -> Result<bool> {
    let product = Product::new(kripke, automaton);
    let components = automaton.components();
    let mut evaluation = Evaluation::new(&product, budget);
    for &world in &kripke.initial {
        evaluation.reached[automaton.initial].insert(Chunk::of(world));
    }
    for component in components.members.indices().rev() {
        evaluation.reach(component)?;
    }
    let mut exploration = Exploration::new(&product);
    for component in components.members.indices() {
        if !evaluation.iterate(component, attractors)? {
            evaluation.solve_as_game(component, &mut exploration)?;
        }
        for &state in &components.members[component] {
            evaluation.reached[state] = WorldSet::new(kripke.len());
        }
    }
    let state = automaton.initial;
    Ok(kripke.initial.iter().all(|&world| evaluation.winner(Position { state, world }) == Player::Even))
}

/// A queue of the positions whose neighbours are yet to be looked at. The positions of one state and one
/// [`Chunk`] share an entry.
struct Agenda {
    waiting: IndexVec<State, Table<u64>>,
    queue: VecDeque<(State, u32)>,
}

impl Agenda {
    #[inline]
    fn push(&mut self, state: State, chunk: Chunk) {
        if chunk.bits != 0 {
            let bits = self.waiting[state].entry(chunk.index);
            if mem::replace(bits, *bits | chunk.bits) == 0 {
                self.queue.push_back((state, chunk.index));
            }
        }
    }

    #[inline]
    fn pop(&mut self) -> Option<(State, Chunk)> {
        let (state, index) = self.queue.pop_front()?;
        Some((state, Chunk { index, bits: mem::take(self.waiting[state].entry(index)) }))
    }
}

struct Evaluation<'a> {
    product: &'a Product<'a>,
    components: &'a Components<State>,
    /// The lowest priority that each state can have.
    levels: &'a IndexVec<State, Priority>,
    /// The predecessors of each state within its own component.
    predecessors: Rows<State, State>,
    budget: &'a Budget,
    reached: IndexVec<State, WorldSet>,
    /// Where Even wins. Says nothing of literals, or of positions that were not reached.
    won: IndexVec<State, WorldSet>,
    agenda: Agenda,
    /// How many moves of a position are known to be lost for its owner.
    lost_moves: IndexVec<State, Table<u32>>,
    /// The transitions into each world, sorted by label, once they are needed.
    incoming: Option<Rows<World, Step>>,
}

impl<'a> Evaluation<'a> {
    fn new(product: &'a Product, budget: &'a Budget) -> Self {
        let (worlds, states) = (product.kripke.len(), product.automaton.len());
        let nowhere = IndexVec::filled(WorldSet::new(worlds), states);
        let waiting = IndexVec::filled(Table::new(Chunk::count(worlds)), states);
        let (automaton, components) = (product.automaton, product.automaton.components());
        let edges = automaton
            .states()
            .flat_map(|state| automaton.successors(state).iter().map(move |&next| (next, state)));
        Self {
            product,
            components,
            levels: &automaton.levels().priority,
            predecessors: Rows::grouped(
                states,
                edges.filter(|&(next, state)| components.of[next] == components.of[state]),
            ),
            budget,
            reached: nowhere.clone(),
            won: nowhere,
            agenda: Agenda { waiting, queue: VecDeque::new() },
            lost_moves: IndexVec::filled(Table::new(worlds), states),
            incoming: None,
        }
    }

    /// Frees what only the work on `component` needed.
    fn tidy(&mut self, component: Component) {
        for &state in &self.components.members[component] {
            self.agenda.waiting[state] = Table::new(Chunk::count(self.product.kripke.len()));
            self.lost_moves[state] = Table::new(self.product.kripke.len());
        }
    }

    /// Marks the positions that the reached ones of `component` lead to. It does not go on from a connective
    /// that one of its literals already decides.
    fn reach(&mut self, component: Component) -> Result<()> {
        let (product, automaton) = (self.product, self.product.automaton);
        for &state in &self.components.members[component] {
            self.reached[state].chunks().into_iter().for_each(|chunk| self.agenda.push(state, chunk));
        }
        while let Some((state, mut chunk)) = self.agenda.pop() {
            self.budget.check()?;
            let is_modal = automaton.kind(state).is_modal();
            let successors = automaton.successors(state);
            for &next in successors {
                if let (Kind::Literal(literal), false) = (automaton.kind(next), is_modal) {
                    let bits = product.satisfying(literal, chunk.index);
                    chunk = chunk.masked(if product.owner(state) == Player::Even { !bits } else { bits });
                }
            }
            for &next in successors.iter().filter(|&&next| !matches!(automaton.kind(next), Kind::Literal(_)))
            {
                let mut visit = |chunk| {
                    let new = self.reached[next].insert(chunk);
                    if self.components.of[next] == component {
                        self.agenda.push(next, new);
                    }
                };
                if is_modal {
                    let steps =
                        chunk.worlds().flat_map(|world| product.covered(state, &product.kripke.steps[world]));
                    steps.for_each(|step| visit(Chunk::of(step.world)));
                } else {
                    visit(chunk);
                }
            }
        }
        self.tidy(component);
        Ok(())
    }

    /// The worlds of chunk `index` in which `player` wins `state`, as far as is known.
    #[inline]
    fn winning(&self, player: Player, state: State, index: u32) -> u64 {
        let bits = match self.product.automaton.kind(state) {
            Kind::Literal(literal) => self.product.satisfying(literal, index),
            _ => self.won[state].bits(index),
        };
        if player == Player::Even { bits } else { !bits }
    }

    #[inline]
    fn winner(&self, position: Position) -> Player {
        let chunk = Chunk::of(position.world);
        if self.winning(Player::Even, position.state, chunk.index) & chunk.bits != 0 {
            Player::Even
        } else {
            Player::Odd
        }
    }

    /// The worlds of `chunk` in which `player` wins `state`, by what is known of the next positions.
    fn winning_in_one_move(&self, player: Player, state: State, chunk: Chunk) -> Chunk {
        let (product, owner) = (self.product, self.product.owner(state));
        let successors = product.automaton.successors(state);
        let for_owner = if product.automaton.kind(state).is_modal() {
            let can_win = |&world: &World| {
                product.moves(Position { state, world }, 0).any(|next| self.winner(next) == owner)
            };
            chunk.worlds().filter(can_win).fold(0, |bits, world| bits | Chunk::of(world).bits)
        } else {
            successors.iter().fold(0, |bits, &next| bits | self.winning(owner, next, chunk.index))
        };
        chunk.masked(if player == owner { for_owner } else { !for_owner })
    }

    /// Solves `component`, and returns false if that takes more than `attractors` attractors.
    ///
    /// The positions of each level start as won by the player whom that level favours. Once the lower levels
    /// are solved, the opponent takes the positions on this level that they can win. If there are any, the
    /// lower levels are reset and solved again.
    fn iterate(&mut self, component: Component, attractors: usize) -> Result<bool> {
        let members = &self.components.members[component];
        let levels = members.iter().map(|&state| self.levels[state]);
        let (lowest, highest) = (levels.clone().min().unwrap_or(0), levels.max().unwrap_or(0));
        let (mut level, mut fresh_below) = (lowest, Some(highest + 1));
        for _ in 0..attractors {
            if let Some(bound) = fresh_below.take() {
                for &state in members.iter().filter(|&&state| self.levels[state] < bound) {
                    self.won[state] = match Player::favoured_by(self.levels[state]) {
                        Player::Even => self.reached[state].clone(),
                        Player::Odd => WorldSet::new(self.product.kripke.len()),
                    };
                }
            }
            if self.take_attractor(component, level)? && level > lowest {
                (level, fresh_below) = (lowest, Some(level));
            } else if level == highest {
                return Ok(true);
            } else {
                level += 1;
            }
        }
        Ok(false)
    }

    /// Gives the player whom `level` does not favour the positions on that level which they win in one move,
    /// and their attractor among the positions on and below it. Returns whether there were any.
    fn take_attractor(&mut self, component: Component, level: Priority) -> Result<bool> {
        let (product, player) = (self.product, Player::favoured_by(level).opponent());
        for &state in &self.components.members[component] {
            for chunk in if self.levels[state] == level { self.reached[state].chunks() } else { Vec::new() } {
                self.budget.check()?;
                let open = chunk.masked(!self.winning(player, state, chunk.index));
                self.take(state, self.winning_in_one_move(player, state, open));
            }
        }
        let has_taken = !self.agenda.queue.is_empty();
        let (before, mut incoming) = (mem::take(&mut self.predecessors), self.incoming.take());
        while let Some((taken, chunk)) = self.agenda.pop() {
            self.budget.check()?;
            for &state in &before[taken] {
                if self.levels[state] > level {
                    continue;
                }
                if !product.automaton.kind(state).is_modal() {
                    self.attract(player, state, chunk);
                    continue;
                }
                let incoming = incoming.get_or_insert_with(|| product.kripke.reversed());
                for step in chunk.worlds().flat_map(|world| product.covered(state, &incoming[world])) {
                    self.attract(player, state, Chunk::of(step.world));
                }
            }
        }
        (self.predecessors, self.incoming) = (before, incoming);
        self.tidy(component);
        Ok(has_taken)
    }

    /// Each of these positions has a move that `player` wins. Gives the player those that they own, and those
    /// whose moves they now all win.
    #[inline]
    fn attract(&mut self, player: Player, state: State, chunk: Chunk) {
        let mut chunk =
            chunk.masked(self.reached[state].bits(chunk.index) & !self.winning(player, state, chunk.index));
        if self.product.owner(state) != player {
            for world in chunk.worlds() {
                let mut lost = self.lost_moves[state].get(world.0) as usize;
                let mut moves = self.product.moves(Position { state, world }, lost);
                let Some(more) = moves.position(|next| self.winner(next) != player) else { continue };
                chunk = chunk.masked(!Chunk::of(world).bits);
                lost += more;
                if lost > FEW_MOVES {
                    *self.lost_moves[state].entry(world.0) = lost as u32;
                }
            }
        }
        self.take(state, chunk);
    }

    #[inline]
    fn take(&mut self, state: State, chunk: Chunk) {
        if chunk.bits != 0 {
            self.won[state].toggle(chunk);
            if self.components.on_cycle(state) {
                self.agenda.push(state, chunk);
            }
        }
    }

    fn solve_as_game(&mut self, component: Component, exploration: &mut Exploration) -> Result<()> {
        let mut entry = None;
        for &state in &self.components.members[component] {
            self.won[state] = WorldSet::new(self.product.kripke.len());
            for world in self.reached[state].worlds() {
                entry = Some(exploration.vertex(Position { state, world }));
            }
        }
        let Some(entry) = entry else { return Ok(()) };
        let known = |next: Position| (self.components.of[next.state] != component).then(|| self.winner(next));
        let explored = exploration.explore(self.product, &[entry], known, self.budget)?;
        let solution = game::solve(&explored.game, Algorithm::Auto, self.budget)?;
        let won = explored.game.vertices().filter(|&vertex| solution.winner(vertex) == Player::Even);
        for position in won.filter_map(|vertex| explored.position(vertex)) {
            self.won[position.state].insert(Chunk::of(position.world));
        }
        Ok(())
    }
}
