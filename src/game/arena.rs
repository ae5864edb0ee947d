//! What the solvers share: a game from which vertices are claimed and given back, and attractors in it.
//!
//! The open (unclaimed) vertices are the current subgame. Claimed ones lie on a trail in the order of
//! their claims, so a region is a stretch of the trail and doubles as the queue of its own attractor.
//! Regions are attractors, so no open vertex has an edge to a vertex that its owner has claimed.

use std::cmp::Reverse;
use std::ops::Range;

use super::cells::Cells;
use super::solution::NO_MOVE;
use super::{Game, Player, Solution, Vertex};
use crate::support::{Budget, IndexVec, Result, Rows};

/// An attractor handles this many vertices at a time, in stages, so that their cache misses overlap.
const BATCH: usize = 64;

/// The vertices, highest priority first.
pub(super) fn by_priority(game: &Game) -> Vec<Vertex> {
    let highest = game.highest_priority();
    if highest as usize <= 2 * game.len() {
        let ranked = game.vertices().map(|vertex| (Vertex(highest - game.priority(vertex)), vertex));
        return Rows::grouped(highest as usize + 1, ranked).into_items();
    }
    let mut keys: Vec<_> = game.vertices().map(|vertex| (Reverse(game.priority(vertex)), vertex)).collect();
    keys.sort_unstable();
    keys.into_iter().map(|(_, vertex)| vertex).collect()
}

pub(super) struct Arena<'a> {
    pub(super) game: &'a Game,
    pub(super) budget: &'a Budget,
    predecessors: Rows<Vertex, Vertex>,
    pub(super) cells: Cells,
    pub(super) moves: IndexVec<Vertex, Vertex>,
    pub(super) trail: Vec<Vertex>,
    /// Room for the edges into a batch.
    edges: Vec<(Vertex, Vertex)>,
    /// Roughly how many vertices and edges have been visited: a clock that is the same on every run.
    pub(super) work: u64,
}

impl<'a> Arena<'a> {
    pub(super) fn new(game: &'a Game, budget: &'a Budget) -> Self {
        Self {
            game,
            budget,
            predecessors: game.predecessors(),
            cells: Cells::new(game),
            moves: IndexVec::filled(NO_MOVE, game.len()),
            trail: Vec::with_capacity(game.len()),
            edges: Vec::new(),
            work: 0,
        }
    }

    #[inline]
    pub(super) fn is_open(&self, vertex: Vertex) -> bool {
        self.cells.is_open(vertex)
    }

    pub(super) fn is_full(&self) -> bool {
        self.trail.len() == self.game.len()
    }

    /// Advances `cursor` in `order` to the highest open vertex, and tells whom that favours.
    pub(super) fn top(&mut self, order: &[Vertex], cursor: &mut usize) -> Option<Player> {
        let skipped = order[*cursor..].iter().position(|&vertex| self.is_open(vertex))?;
        *cursor += skipped;
        self.work += skipped as u64 / 4;
        Some(Player::favoured_by(self.game.priority(order[*cursor])))
    }

    /// Claims the *heads*: the open vertices above the highest one that favours the opponent.
    /// Returns their stretch of the trail.
    pub(super) fn claim_heads(
        &mut self,
        player: Player,
        order: &[Vertex],
        cursor: &mut usize,
    ) -> Range<usize> {
        let (start, first) = (self.trail.len(), *cursor);
        while let Some(&vertex) = order.get(*cursor) {
            if self.is_open(vertex) {
                if Player::favoured_by(self.game.priority(vertex)) != player {
                    break;
                }
                self.claim(vertex, player);
            }
            *cursor += 1;
        }
        self.work += (*cursor - first) as u64 / 4;
        start..self.trail.len()
    }

    #[inline]
    pub(super) fn open_successor(&self, vertex: Vertex) -> Option<Vertex> {
        self.game.successors(vertex).iter().copied().find(|&next| self.is_open(next))
    }

    /// Gives each of the open `vertices` a move that stays in the subgame.
    pub(super) fn stay(&mut self, vertices: impl IntoIterator<Item = Vertex>) {
        for vertex in vertices {
            self.moves[vertex] = self.open_successor(vertex).expect("a subgame has no dead end");
        }
    }

    /// Gives `vertex` a move to a successor that its owner has claimed, if it has one.
    #[inline]
    pub(super) fn join(&mut self, vertex: Vertex) -> bool {
        let (owner, successors) = (self.game.owner(vertex), self.game.successors(vertex));
        self.work += successors.len() as u64;
        let next = successors.iter().find(|&&next| self.cells.is_claimed_by(next, owner));
        next.inspect(|&&next| self.moves[vertex] = next).is_some()
    }

    #[inline]
    pub(super) fn claim(&mut self, vertex: Vertex, player: Player) {
        self.cells.claim(vertex, player);
        self.trail.push(vertex);
    }

    /// Opens the vertices on the trail from `start` on, but for those of `kept`. None may be open before.
    pub(super) fn release(&mut self, start: usize, kept: Option<Player>) {
        self.work += (self.trail.len() - start) as u64 / 4;
        let mut end = start;
        for position in start..self.trail.len() {
            let vertex = self.trail[position];
            if kept.is_some_and(|player| self.cells.is_claimed_by(vertex, player)) {
                self.trail.swap(end, position);
                end += 1;
            } else {
                self.cells.open(vertex, Player::Even, 1);
            }
        }
        if self.trail.len() - end > self.game.len() / 8 {
            // In their own order, the vertices' successors are read in one sweep.
            self.game.vertices().for_each(|vertex| self.count_exits(vertex));
        } else {
            (end..self.trail.len()).for_each(|position| self.count_exits(self.trail[position]));
        }
        self.trail.truncate(end);
    }

    /// Makes `vertices` the subgame, with an empty trail. None may be open before.
    pub(super) fn reopen(&mut self, vertices: &[Vertex]) {
        self.trail.clear();
        self.trail.extend(vertices);
        self.release(0, None);
    }

    /// Claims all open ones of `vertices`, with no regard to who wins them.
    pub(super) fn claim_open(&mut self, vertices: impl IntoIterator<Item = Vertex>, player: Player) {
        for vertex in vertices {
            if self.is_open(vertex) {
                self.claim(vertex, player);
            }
        }
    }

    /// Gives `player` what they have claimed on the trail from `start` on, with its attractor, and opens
    /// the rest. None may be open before.
    pub(super) fn concede(&mut self, player: Player, start: usize) -> Result<()> {
        let mut won = self.trail[start..].to_vec();
        won.retain(|&vertex| self.cells.is_claimed_by(vertex, player));
        self.release(start, None);
        self.claim_open(won, player);
        self.attract(player, start)
    }

    #[inline]
    fn count_exits(&mut self, vertex: Vertex) {
        if self.is_open(vertex) {
            let open = self.game.successors(vertex).iter().filter(|&&next| self.is_open(next)).count();
            self.cells.open(vertex, self.game.owner(vertex), open);
        }
    }

    /// Claims the open vertices from which `player` can force the play onto the trail from `start` on,
    /// where no attractor has been yet.
    pub(super) fn attract(&mut self, player: Player, start: usize) -> Result<()> {
        let mut batch = [(Vertex(0), &[][..]); BATCH];
        let mut next = start;
        while next < self.trail.len() && !self.is_full() {
            self.budget.check()?;
            let batch = &mut batch[..BATCH.min(self.trail.len() - next)];
            let mut edges = 0;
            for (entry, &target) in batch.iter_mut().zip(&self.trail[next..]) {
                *entry = (target, &self.predecessors[target]);
                edges += entry.1.len();
            }
            next += batch.len();
            self.work += (batch.len() + edges) as u64;
            self.edges.clear();
            for &mut (target, sources) in batch {
                self.edges.extend(sources.iter().map(|&source| (source, target)));
            }
            self.cells.close(&mut self.edges, player);
            for &(source, target) in &self.edges {
                self.moves[source] = target;
            }
            self.trail.extend(self.edges.iter().map(|&(source, _)| source));
        }
        Ok(())
    }

    /// The solution, once every vertex is claimed by its winner.
    pub(super) fn into_solution(self) -> Solution {
        Solution::new(self.game, self.cells.claims(), self.moves)
    }
}
