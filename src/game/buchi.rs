//! The classical algorithm for Büchi and co-Büchi games: O(nm) time.
//!
//! Takes a game in which all priorities of one parity lie above all of the other.

use super::Player;
use super::arena::Arena;
use crate::support::{Error, Result};

pub(super) fn solve(arena: &mut Arena) -> Result<()> {
    let game = arena.game;
    let mut open: Vec<_> = game.vertices().filter(|&vertex| arena.is_open(vertex)).collect();
    let priorities = || open.iter().map(|&vertex| game.priority(vertex));
    let player = Player::favoured_by(priorities().max().unwrap_or(0));
    let accepts = |priority| Player::favoured_by(priority) == player;
    let lowest_accepting = priorities().filter(|&priority| accepts(priority)).min();
    if priorities().filter(|&priority| !accepts(priority)).max() > lowest_accepting {
        return Err(Error::input("the solver buchi does not apply: the game needs more than two priorities"));
    }
    loop {
        let start = arena.trail.len();
        for &vertex in open.iter().filter(|&&vertex| accepts(game.priority(vertex))) {
            arena.moves[vertex] = arena.open_successor(vertex).expect("a subgame has no dead end");
        }
        for &vertex in open.iter().filter(|&&vertex| accepts(game.priority(vertex))) {
            arena.claim(vertex, player);
        }
        arena.attract(player, start)?;
        // From the rest the opponent keeps the play away from the accepting vertices for ever.
        let lost: Vec<_> = open.iter().copied().filter(|&vertex| arena.is_open(vertex)).collect();
        if lost.is_empty() {
            return Ok(());
        }
        for &vertex in &lost {
            arena.moves[vertex] = arena.open_successor(vertex).expect("a subgame has no dead end");
        }
        arena.release(start, None);
        lost.iter().for_each(|&vertex| arena.claim(vertex, player.opponent()));
        arena.attract(player.opponent(), start)?;
        open.retain(|&vertex| arena.is_open(vertex));
    }
}
