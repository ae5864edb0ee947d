//! Fixpoint iteration with justifications (Lapauw, Bruynooghe and Denecker, 2020): O(m nᵈ) time.
//!
//! Every vertex starts as won by the player whom its priority favours. The lowest vertices that lack a
//! reason for their winner look at their successors, and either find one or change sides. A change
//! resets only the vertices whose reasons rest on it, not all lower ones. The reasons are the strategies.

use super::arena::Arena;
use super::solution::NO_MOVE;
use super::{Game, Player, Solution, Vertex};
use crate::support::{Budget, IndexVec, Result};

pub(super) fn solve(game: &Game, budget: &Budget) -> Result<Solution> {
    let mut arena = Arena::new(game, budget);
    let default = |vertex| Some(Player::favoured_by(game.priority(vertex)));
    let mut unjustified = vec![Vec::new(); game.highest_priority() as usize + 1];
    for vertex in game.vertices() {
        arena.claims[vertex] = default(vertex);
        unjustified[game.priority(vertex) as usize].push(vertex);
    }
    // The reason of a justified vertex is its move or, with `NO_MOVE`, all of its successors.
    let mut justified = IndexVec::<Vertex, bool>::filled(false, game.len());
    let (mut changed, mut undermined) = (Vec::new(), Vec::new());
    let mut lowest = 0;
    while lowest < unjustified.len() {
        budget.check()?;
        let favoured = Player::favoured_by(lowest as u32);
        for vertex in unjustified[lowest].drain(..) {
            arena.moves[vertex] = NO_MOVE;
            justified[vertex] = arena.join(vertex) == (game.owner(vertex) == favoured);
            if !justified[vertex] {
                changed.push(vertex);
            }
        }
        lowest += 1;
        undermined.extend(&changed);
        while let Some(target) = undermined.pop() {
            for &source in &arena.predecessors[target] {
                if justified[source] && [target, NO_MOVE].contains(&arena.moves[source]) {
                    let priority = game.priority(source) as usize;
                    justified[source] = false;
                    arena.claims[source] = default(source);
                    unjustified[priority].push(source);
                    lowest = lowest.min(priority);
                    undermined.push(source);
                }
            }
        }
        for vertex in changed.drain(..) {
            justified[vertex] = true;
            arena.claims[vertex] = Some(favoured.opponent());
        }
    }
    Ok(arena.into_solution())
}
