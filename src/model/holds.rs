//! Decides the acceptance game without building it.
//!
//! One pass down the automaton's components finds the positions that can be reached, and one pass up
//! finds who wins them. Both keep a bit for a position and handle 64 worlds at once where they can.
//! A component whose cycles all have one winner takes time linear in its positions and moves. Only a
//! component that alternates becomes a parity game, with the components below it already decided.

use std::collections::VecDeque;
use std::mem;

use super::kripke::Step;
use super::product::{Exploration, Position, Product};
use super::table::{Table, Word, WorldSet};
use super::{Kripke, World};
use crate::game::{self, Algorithm, Player};
use crate::support::{Budget, Component, Components, Index, IndexVec, Result, Rows};
use crate::tree::{Kind, State, TreeAutomaton};

/// A position with more moves than this remembers how many of them it has seen lost.
const FEW_MOVES: usize = 8;

/// Whether all initial worlds satisfy `automaton`, read in branching time.
///
/// On a lasso that is the linear-time reading too. [`super::check`] takes linear time to any structure.
pub(crate) fn holds(kripke: &Kripke, automaton: &TreeAutomaton, budget: &Budget) -> Result<bool> {
    let product = Product::new(kripke, automaton);
    let components = automaton.components();
    let mut evaluation = Evaluation::new(&product, &components, budget);
    for &world in &kripke.initial {
        evaluation.reached[automaton.initial].insert(Word::of(world));
    }
    for component in components.members.indices().rev() {
        evaluation.reach(component)?;
    }
    let cycles = Cycles::new(automaton, &components);
    let mut exploration = Exploration::new(&product);
    for component in components.members.indices() {
        match cycles.winner(component) {
            Some(winner) => evaluation.solve_weak(component, winner, &cycles.predecessors)?,
            None => evaluation.solve_alternating(component, &mut exploration)?,
        }
        for &state in &components.members[component] {
            evaluation.reached[state] = WorldSet::new(kripke.len());
        }
    }
    let state = automaton.initial;
    Ok(kripke.initial.iter().all(|&world| evaluation.winner(Position { state, world }) == Player::Even))
}

/// What the automaton's cycles look like.
struct Cycles {
    /// Only those in the same component.
    predecessors: Rows<State, State>,
    /// Whom the highest priority favours, and whether it is sure that no cycle favours the other.
    verdicts: IndexVec<Component, (Player, bool)>,
}

impl Cycles {
    /// A cycle favours the other player only if it avoids all priorities above that player's best.
    fn new(automaton: &TreeAutomaton, components: &Components<State>) -> Self {
        let inner = |state: State| {
            let successors = automaton.successors(state).iter().copied();
            successors.filter(move |&next| components.of[next] == components.of[state])
        };
        let (mut verdicts, mut ceilings) = (IndexVec::default(), IndexVec::<Component, _>::default());
        for component in components.members.indices() {
            let priorities = components.members[component].iter().map(|&state| automaton.priority(state));
            let winner = Player::favoured_by(priorities.clone().max().unwrap_or(0));
            verdicts.push((winner, true));
            ceilings.push(priorities.filter(|&priority| Player::favoured_by(priority) != winner).max());
        }
        let is_low = |state: State| Some(automaton.priority(state)) <= ceilings[components.of[state]];
        let low = Components::new(automaton.len(), |state| inner(state).filter(|&next| is_low(next)));
        for state in automaton.states().filter(|&state| low.on_cycle(state)) {
            verdicts[components.of[state]].1 = false;
        }
        let edges = automaton.states().flat_map(|state| inner(state).map(move |next| (next, state)));
        Self { predecessors: Rows::grouped(automaton.len(), edges), verdicts }
    }

    /// Who wins every play that stays in `component`, if one player does.
    fn winner(&self, component: Component) -> Option<Player> {
        let (winner, is_weak) = self.verdicts[component];
        is_weak.then_some(winner)
    }
}

/// Positions whose neighbours are yet to be looked at. Those of one word wait, and leave, together.
struct Agenda {
    waiting: IndexVec<State, Table<u64>>,
    queue: VecDeque<(State, u32)>,
}

impl Agenda {
    #[inline]
    fn push(&mut self, state: State, word: Word) {
        if word.bits != 0 {
            let bits = self.waiting[state].entry(word.index);
            if mem::replace(bits, *bits | word.bits) == 0 {
                self.queue.push_back((state, word.index));
            }
        }
    }

    #[inline]
    fn pop(&mut self) -> Option<(State, Word)> {
        let (state, index) = self.queue.pop_front()?;
        Some((state, Word { index, bits: mem::take(self.waiting[state].entry(index)) }))
    }
}

struct Evaluation<'a> {
    product: &'a Product<'a>,
    components: &'a Components<State>,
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
    fn new(product: &'a Product, components: &'a Components<State>, budget: &'a Budget) -> Self {
        let (worlds, states) = (product.kripke.len(), product.automaton.len());
        let nowhere = IndexVec::filled(WorldSet::new(worlds), states);
        let waiting = IndexVec::filled(Table::new(Word::count(worlds)), states);
        Self {
            product,
            components,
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
            self.agenda.waiting[state] = Table::new(Word::count(self.product.kripke.len()));
            self.lost_moves[state] = Table::new(self.product.kripke.len());
        }
    }

    /// Follows the moves from the reached positions of `component`, unless a literal ends the matter.
    fn reach(&mut self, component: Component) -> Result<()> {
        let (product, automaton) = (self.product, self.product.automaton);
        for &state in &self.components.members[component] {
            self.reached[state].words().into_iter().for_each(|word| self.agenda.push(state, word));
        }
        while let Some((state, mut word)) = self.agenda.pop() {
            self.budget.check()?;
            let is_modal = automaton.kind(state).is_modal();
            let successors = automaton.successors(state);
            for &next in successors {
                if let (Kind::Literal(literal), false) = (automaton.kind(next), is_modal) {
                    let bits = product.satisfying(literal, word.index);
                    word = word.masked(if product.owner(state) == Player::Even { !bits } else { bits });
                }
            }
            for &next in successors.iter().filter(|&&next| !matches!(automaton.kind(next), Kind::Literal(_)))
            {
                let mut visit = |word| {
                    let new = self.reached[next].insert(word);
                    if self.components.of[next] == component {
                        self.agenda.push(next, new);
                    }
                };
                if is_modal {
                    let steps =
                        word.worlds().flat_map(|world| product.covered(state, &product.kripke.steps[world]));
                    steps.for_each(|step| visit(Word::of(step.world)));
                } else {
                    visit(word);
                }
            }
        }
        self.tidy(component);
        Ok(())
    }

    /// The worlds of a word in which `player` wins `state`, as far as is known.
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
        let word = Word::of(position.world);
        if self.winning(Player::Even, position.state, word.index) & word.bits != 0 {
            Player::Even
        } else {
            Player::Odd
        }
    }

    /// The worlds of `word` in which `player` wins `state`, by what is known of the next positions.
    fn winning_in_one_move(&self, player: Player, state: State, word: Word) -> Word {
        let (product, owner) = (self.product, self.product.owner(state));
        let successors = product.automaton.successors(state);
        let for_owner = if product.automaton.kind(state).is_modal() {
            let can_win = |&world: &World| {
                product.moves(Position { state, world }, 0).any(|next| self.winner(next) == owner)
            };
            word.worlds().filter(can_win).fold(0, |bits, world| bits | Word::of(world).bits)
        } else {
            successors.iter().fold(0, |bits, &next| bits | self.winning(owner, next, word.index))
        };
        word.masked(if player == owner { for_owner } else { !for_owner })
    }

    /// Gives all to `stayer`, who wins by staying in the component, and then takes the other's attractor.
    fn solve_weak(
        &mut self,
        component: Component,
        stayer: Player,
        before: &Rows<State, State>,
    ) -> Result<()> {
        let (members, leaver) = (&self.components.members[component], stayer.opponent());
        if stayer == Player::Even {
            members.iter().for_each(|&state| self.won[state] = self.reached[state].clone());
        }
        for &state in members {
            for word in self.reached[state].words() {
                self.budget.check()?;
                self.take(state, self.winning_in_one_move(leaver, state, word));
            }
        }
        while let Some((taken, word)) = self.agenda.pop() {
            self.budget.check()?;
            for &state in &before[taken] {
                if !self.product.automaton.kind(state).is_modal() {
                    self.attract(leaver, state, word);
                    continue;
                }
                let incoming = self.incoming.take().unwrap_or_else(|| self.product.kripke.reversed());
                for step in word.worlds().flat_map(|world| self.product.covered(state, &incoming[world])) {
                    self.attract(leaver, state, Word::of(step.world));
                }
                self.incoming = Some(incoming);
            }
        }
        self.tidy(component);
        Ok(())
    }

    /// Takes what `player` now wins among some positions, each of which has a move that the player wins.
    #[inline]
    fn attract(&mut self, player: Player, state: State, word: Word) {
        let mut word =
            word.masked(self.reached[state].bits(word.index) & !self.winning(player, state, word.index));
        if self.product.owner(state) != player {
            for world in word.worlds() {
                let mut lost = self.lost_moves[state].get(world.0) as usize;
                let mut moves = self.product.moves(Position { state, world }, lost);
                let Some(more) = moves.position(|next| self.winner(next) != player) else { continue };
                word = word.masked(!Word::of(world).bits);
                lost += more;
                if lost > FEW_MOVES {
                    *self.lost_moves[state].entry(world.0) = lost as u32;
                }
            }
        }
        self.take(state, word);
    }

    #[inline]
    fn take(&mut self, state: State, word: Word) {
        if word.bits != 0 {
            self.won[state].toggle(word);
            if self.components.on_cycle(state) {
                self.agenda.push(state, word);
            }
        }
    }

    fn solve_alternating(&mut self, component: Component, exploration: &mut Exploration) -> Result<()> {
        let mut entry = None;
        for &state in &self.components.members[component] {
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
            self.won[position.state].insert(Word::of(position.world));
        }
        Ok(())
    }
}
