//! All that an attractor has to know about a vertex, in one byte, so that large games stay in the cache.

use std::hint::select_unpredictable;

use super::solution::NO_MOVE;
use super::{Game, Player, Vertex};
use crate::support::{Index, IndexVec};

/// Counts from this one on do not fit into a cell.
const MANY: usize = 127;

pub(super) struct Cells {
    /// For a claimed vertex, the player who has it. For an open one, its owner plus twice the number of
    /// its *exits*: the successors that no attractor has handled. That number is at least 1.
    cells: IndexVec<Vertex, u8>,
    /// The number of exits, where the cell says [`MANY`]. Empty until one does.
    large: IndexVec<Vertex, u32>,
}

impl Cells {
    /// Every vertex is open.
    pub(super) fn new(game: &Game) -> Self {
        let mut cells = Self { cells: IndexVec::filled(0, game.len()), large: IndexVec::default() };
        game.vertices()
            .for_each(|vertex| cells.open(vertex, game.owner(vertex), game.successors(vertex).len()));
        cells
    }

    #[inline]
    pub(super) fn is_open(&self, vertex: Vertex) -> bool {
        self.cells[vertex] > 1
    }

    #[inline]
    pub(super) fn is_claimed_by(&self, vertex: Vertex, player: Player) -> bool {
        self.cells[vertex] == player as u8
    }

    /// Who has each vertex, once none is open.
    pub(super) fn claims(&self) -> IndexVec<Vertex, Option<Player>> {
        self.cells.iter().map(|&cell| Some(Player::favoured_by(cell.into()))).collect()
    }

    #[inline]
    pub(super) fn claim(&mut self, vertex: Vertex, player: Player) {
        self.cells[vertex] = player as u8;
    }

    /// Opens the vertices in `lists`, and counts their exits. None may be open before.
    pub(super) fn reopen(&mut self, game: &Game, lists: [&[Vertex]; 2]) {
        let vertices = lists.into_iter().flatten().copied();
        vertices.clone().for_each(|vertex| self.open(vertex, Player::Even, 1));
        let count = |vertex| {
            if self.is_open(vertex) {
                let exits = game.successors(vertex).iter().filter(|&&next| self.is_open(next)).count();
                self.open(vertex, game.owner(vertex), exits);
            }
        };
        if lists[0].len() + lists[1].len() > game.len() / 8 {
            // In their own order, the vertices' successors are read in one sweep.
            game.vertices().for_each(count);
        } else {
            vertices.for_each(count);
        }
    }

    #[inline]
    fn open(&mut self, vertex: Vertex, owner: Player, exits: usize) {
        self.cells[vertex] = 2 * exits.clamp(1, MANY) as u8 + owner as u8;
        if exits >= MANY {
            if self.large.is_empty() {
                self.large = IndexVec::filled(0, self.cells.len());
            }
            self.large[vertex] = exits as u32;
        }
    }

    /// Closes the exits `edges`, which lead to vertices of `player`, and keeps those that attract their source.
    ///
    /// No branch on a cell is hard to predict and no store's address depends on one. Either would make
    /// the processor wait for each cache miss in turn.
    #[inline]
    pub(super) fn close(&mut self, edges: &mut Vec<(Vertex, Vertex)>, player: Player) {
        let cells = &mut *self.cells;
        for (source, target) in edges.iter_mut() {
            let before = cells[source.index()];
            let mut fewer = before.wrapping_sub(2);
            if usize::from(before / 2) == MANY {
                self.large[*source] -= 1;
                fewer = if self.large[*source] as usize >= MANY { before } else { fewer };
            }
            let (open, holds_out) = (before > 1, (before > 3) & (before & 1 != player as u8));
            let claim = select_unpredictable(open, player as u8, before);
            cells[source.index()] = select_unpredictable(holds_out, fewer, claim);
            *target = select_unpredictable(open & !holds_out, *target, NO_MOVE);
        }
        let (all, mut kept) = (&mut edges[..], 0);
        for at in 0..all.len() {
            let edge = all[at];
            all[kept] = edge;
            kept += usize::from(edge.1 != NO_MOVE);
        }
        edges.truncate(kept);
    }
}
