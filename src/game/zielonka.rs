//! Zielonka's algorithm (1998), with an explicit stack: O(m nᵈ) time for d priorities, linear space.

use std::cmp::Reverse;

use super::arena::Arena;
use super::{Player, Vertex};
use crate::support::{IndexVec, Result};

/// A call that waits for the solution of the subgame below its attractor.
struct Call {
    player: Player,
    /// Where in the order by priority its highest vertex is.
    cursor: usize,
    /// The stretch of the trail that holds its highest vertices. The rest of its subgame follows.
    heads: std::ops::Range<usize>,
}

pub(super) fn solve(arena: &mut Arena) -> Result<()> {
    let game = arena.game;
    let mut order: Vec<_> = game.vertices().filter(|&vertex| arena.is_open(vertex)).collect();
    order.sort_by_key(|&vertex| Reverse(game.priority(vertex)));
    // The number of calls in whose subgame a claimed vertex lies.
    let mut depths = IndexVec::<Vertex, u32>::filled(0, game.len());
    let mut calls = Vec::<Call>::new();
    let mut escaping = Vec::new();
    let mut cursor = 0;
    loop {
        while arena.trail.len() < game.len() {
            while !arena.is_open(order[cursor]) {
                cursor += 1;
            }
            let player = Player::favoured_by(game.priority(order[cursor]));
            let (first, start) = (cursor, arena.trail.len());
            while let Some(&vertex) = order.get(cursor) {
                if arena.is_open(vertex) {
                    if Player::favoured_by(game.priority(vertex)) != player {
                        break;
                    }
                    arena.claim(vertex, player);
                }
                cursor += 1;
            }
            calls.push(Call { player, cursor: first, heads: start..arena.trail.len() });
            arena.attract(player, start)?;
            arena.trail[start..].iter().for_each(|&vertex| depths[vertex] = calls.len() as u32);
        }
        let depth = calls.len() as u32;
        let Some(Call { player, cursor: first, heads }) = calls.pop() else { return Ok(()) };
        // The opponent's region can grow only through a head: the attractor holds all other vertices.
        for position in heads.clone() {
            let head = arena.trail[position];
            let owner = game.owner(head);
            let wanted = |&&next: &&Vertex| arena.claims[next] == Some(owner) && depths[next] >= depth;
            let next = game.successors(head).iter().find(wanted);
            if next.is_some() != (owner == player) {
                escaping.push(head);
            }
            if let Some(&next) = next {
                arena.moves[head] = next;
            }
        }
        if !escaping.is_empty() {
            arena.release(heads.start, Some(player.opponent()));
            let start = arena.trail.len();
            escaping.drain(..).for_each(|head| arena.claim(head, player.opponent()));
            arena.attract(player.opponent(), start)?;
            cursor = first;
            arena.trail[heads.start..].iter().for_each(|&vertex| depths[vertex] = depth - 1);
        }
    }
}
