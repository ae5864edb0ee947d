//! What the solvers share: a game from which vertices are claimed and given back, and attractors in it.
//!
//! The open (unclaimed) vertices are the current subgame. Claimed ones lie on a trail in the order of
//! their claims, so a region is a stretch of the trail and doubles as the queue of its own attractor.
//! Regions are attractors, so no open vertex has an edge to a vertex that its owner has claimed.

use std::cmp::Reverse;
use std::ops::Range;

use super::solution::NO_MOVE;
use super::{Game, Player, Solution, Vertex};
use crate::support::{Budget, IndexVec, Result, Rows};

pub(super) struct Arena<'a> {
    pub(super) game: &'a Game,
    pub(super) budget: &'a Budget,
    pub(super) predecessors: Rows<Vertex, Vertex>,
    pub(super) claims: IndexVec<Vertex, Option<Player>>,
    pub(super) moves: IndexVec<Vertex, Vertex>,
    pub(super) trail: Vec<Vertex>,
    /// Which successor was last seen open. The search for one resumes there, so it needs no counters
    /// that would have to be reset, and an attractor still takes linear time.
    watched: IndexVec<Vertex, u32>,
    /// Roughly how many vertices and edges have been visited: a clock that is the same on every run.
    pub(super) work: u64,
}

impl<'a> Arena<'a> {
    pub(super) fn new(game: &'a Game, budget: &'a Budget) -> Self {
        let edges = game.vertices().flat_map(|from| game.successors(from).iter().map(move |&to| (to, from)));
        Self {
            game,
            budget,
            predecessors: Rows::grouped(game.len(), edges),
            claims: IndexVec::filled(None, game.len()),
            moves: IndexVec::filled(NO_MOVE, game.len()),
            trail: Vec::with_capacity(game.len()),
            watched: IndexVec::filled(0, game.len()),
            work: 0,
        }
    }

    #[inline]
    pub(super) fn is_open(&self, vertex: Vertex) -> bool {
        self.claims[vertex].is_none()
    }

    pub(super) fn is_full(&self) -> bool {
        self.trail.len() == self.game.len()
    }

    /// The open vertices, highest priority first.
    pub(super) fn by_priority(&self) -> Vec<Vertex> {
        let game = self.game;
        let open = game.vertices().filter(|&vertex| self.is_open(vertex));
        let highest = game.highest_priority();
        if highest as usize <= 2 * game.len() {
            let ranked = open.map(|vertex| (Vertex(highest - game.priority(vertex)), vertex));
            return Rows::grouped(highest as usize + 1, ranked).into_items();
        }
        let mut keys: Vec<_> = open.map(|vertex| (Reverse(game.priority(vertex)), vertex)).collect();
        keys.sort_unstable();
        keys.into_iter().map(|(_, vertex)| vertex).collect()
    }

    /// Advances `cursor` in `order` to the highest open vertex, and tells whom that favours.
    pub(super) fn top(&mut self, order: &[Vertex], cursor: &mut usize) -> Option<Player> {
        let skipped = order[*cursor..].iter().position(|&vertex| self.is_open(vertex))?;
        *cursor += skipped;
        self.work += skipped as u64;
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
        self.work += (*cursor - first) as u64;
        start..self.trail.len()
    }

    /// Gives each open one of `vertices` a move that stays in the subgame.
    pub(super) fn stay(&mut self, vertices: impl IntoIterator<Item = Vertex>) {
        for vertex in vertices {
            self.moves[vertex] = self.open_successor(vertex).expect("a subgame has no dead end");
        }
    }

    /// Gives `vertex` a move to a successor that its owner has claimed, if it has one.
    pub(super) fn join(&mut self, vertex: Vertex) -> bool {
        let (owner, successors) = (self.game.owner(vertex), self.game.successors(vertex));
        self.work += successors.len() as u64;
        let next = successors.iter().find(|&&next| self.claims[next] == Some(owner));
        next.inspect(|&&next| self.moves[vertex] = next).is_some()
    }

    #[inline]
    pub(super) fn claim(&mut self, vertex: Vertex, player: Player) {
        self.claims[vertex] = Some(player);
        self.trail.push(vertex);
    }

    /// Opens the vertices on the trail from `start` on, but for those of `kept`.
    pub(super) fn release(&mut self, start: usize, kept: Option<Player>) {
        self.work += (self.trail.len() - start) as u64;
        let mut end = start;
        for position in start..self.trail.len() {
            let vertex = self.trail[position];
            if self.claims[vertex] == kept {
                self.trail[end] = vertex;
                end += 1;
            } else {
                self.claims[vertex] = None;
            }
        }
        self.trail.truncate(end);
    }

    /// An open one of `vertices`. The search begins at `watched`, and leaves the position found there.
    #[inline]
    pub(super) fn find_open(&self, vertices: &[Vertex], watched: &mut u32) -> Option<Vertex> {
        let (before, after) = vertices.split_at(*watched as usize);
        let open = |&vertex: &Vertex| self.is_open(vertex);
        let found = after
            .iter()
            .position(open)
            .map(|at| before.len() + at)
            .or_else(|| before.iter().position(open))?;
        *watched = found as u32;
        Some(vertices[found])
    }

    #[inline]
    pub(super) fn open_successor(&mut self, vertex: Vertex) -> Option<Vertex> {
        let mut watched = self.watched[vertex];
        let found = self.find_open(self.game.successors(vertex), &mut watched);
        self.watched[vertex] = watched;
        found
    }

    /// Claims the open vertices from which `player` can force the play onto the trail from `start` on.
    pub(super) fn attract(&mut self, player: Player, start: usize) -> Result<()> {
        let mut next = start;
        while let Some(&target) = self.trail.get(next) {
            self.budget.check()?;
            next += 1;
            self.work += 1 + self.predecessors[target].len() as u64;
            for at in 0..self.predecessors[target].len() {
                let source = self.predecessors[target][at];
                if self.is_open(source)
                    && (self.game.owner(source) == player || self.open_successor(source).is_none())
                {
                    self.moves[source] = target;
                    self.claim(source, player);
                }
            }
        }
        Ok(())
    }

    /// The solution, once every vertex is claimed by its winner.
    pub(super) fn into_solution(self) -> Solution {
        Solution::new(self.game, self.claims, self.moves)
    }
}
