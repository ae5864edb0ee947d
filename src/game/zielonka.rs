//! Zielonka's algorithm (1998), with an explicit stack: O(m nᵈ) time for d priorities, linear space.

use std::ops::Range;

use super::arena::{Arena, by_priority};
use super::{Game, Player, Solution, Vertex};
use crate::support::{Budget, Result};

/// A call that waits for the solution of the subgame below the attractor of its heads.
struct Call {
    player: Player,
    /// Where its first head is in the order by priority.
    cursor: usize,
    /// The rest of its subgame follows these on the trail.
    heads: Range<usize>,
}

pub(super) fn solve(game: &Game, budget: &Budget) -> Result<Solution> {
    let mut arena = Arena::new(game, budget);
    solve_within(&mut arena, &by_priority(game), u64::MAX)?;
    Ok(arena.into_solution())
}

/// Claims the open vertices for their winners. After `limit` work it leaves open what is not yet certain.
pub(super) fn solve_within(arena: &mut Arena, order: &[Vertex], limit: u64) -> Result<()> {
    let mut calls = Vec::<Call>::new();
    let mut escaping = Vec::new();
    let mut cursor = 0;
    loop {
        while !arena.is_full() {
            if arena.work > limit {
                let certain = calls.first().map_or(arena.trail.len(), |call| call.heads.start);
                arena.claim_open(arena.game.vertices(), Player::Even);
                arena.release(certain, None);
                return Ok(());
            }
            let player = arena.top(order, &mut cursor).expect("a vertex is open");
            let call = Call { player, cursor, heads: arena.claim_heads(player, order, &mut cursor) };
            arena.attract(player, call.heads.start)?;
            calls.push(call);
        }
        let Some(call) = calls.pop() else { return Ok(()) };
        // The opponent's region can grow only through a head: the attractor holds all other vertices.
        for position in call.heads.clone() {
            let head = arena.trail[position];
            if arena.join(head) != (arena.game.owner(head) == call.player) {
                escaping.push(head);
            }
        }
        if !escaping.is_empty() {
            let opponent = call.player.opponent();
            arena.release(call.heads.start, Some(opponent));
            let start = arena.trail.len();
            arena.claim_open(escaping.drain(..), opponent);
            arena.attract(opponent, start)?;
            cursor = call.cursor;
        }
    }
}
