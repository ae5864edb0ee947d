//! What the solvers share: a game from which vertices are claimed and given back, and attractors in it.
//!
//! The open (unclaimed) vertices are the current subgame. Claimed ones lie on a trail in the order of
//! their claims, so a region is a stretch of the trail and doubles as the queue of its own attractor.

use super::solution::NO_MOVE;
use super::{Game, Player, Solution, Vertex};
use crate::support::{Budget, IndexVec, Result, Rows};

pub(super) struct Arena<'a> {
    pub(super) game: &'a Game,
    pub(super) budget: &'a Budget,
    predecessors: Rows<Vertex, Vertex>,
    pub(super) claims: IndexVec<Vertex, Option<Player>>,
    pub(super) moves: IndexVec<Vertex, Vertex>,
    pub(super) trail: Vec<Vertex>,
    /// Which successor was last seen open. The search for one resumes there, so it needs no counters
    /// that would have to be reset, and an attractor still takes linear time.
    watched: IndexVec<Vertex, u32>,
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
        }
    }

    #[inline]
    pub(super) fn is_open(&self, vertex: Vertex) -> bool {
        self.claims[vertex].is_none()
    }

    #[inline]
    pub(super) fn claim(&mut self, vertex: Vertex, player: Player) {
        self.claims[vertex] = Some(player);
        self.trail.push(vertex);
    }

    /// Opens the vertices on the trail from `start` on, but for those of `kept`.
    pub(super) fn release(&mut self, start: usize, kept: Option<Player>) {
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

    #[inline]
    pub(super) fn open_successor(&mut self, vertex: Vertex) -> Option<Vertex> {
        let successors = self.game.successors(vertex);
        let watched = self.watched[vertex] as usize;
        let found = (watched..successors.len()).chain(0..watched).find(|&at| self.is_open(successors[at]))?;
        self.watched[vertex] = found as u32;
        Some(successors[found])
    }

    /// Claims the open vertices from which `player` can force the play onto the trail from `start` on.
    pub(super) fn attract(&mut self, player: Player, start: usize) -> Result<()> {
        let mut next = start;
        while let Some(&target) = self.trail.get(next) {
            self.budget.check()?;
            next += 1;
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
    pub(super) fn into_solution(mut self) -> Solution {
        for vertex in self.game.vertices() {
            if self.claims[vertex] != Some(self.game.owner(vertex)) {
                self.moves[vertex] = NO_MOVE;
            }
        }
        Solution { winners: self.claims, moves: self.moves }
    }
}
