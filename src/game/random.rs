//! Random games for the property tests.

use super::{Game, GameBuilder, Player, Vertex};
use crate::support::Priority;
use crate::support::random::Rng;

/// A game of at most `vertices` vertices with priorities below `priorities`.
///
/// Edges are often kept short, since games with uniform edges have little structure and are all easy.
pub(crate) fn game(random: &mut Rng, vertices: u32, priorities: Priority) -> Game {
    let count = random.u32(1..=vertices);
    // Now and then, more successors than a byte can count.
    let degree = if random.u8(..16) == 0 { 300 } else { random.usize(2..=4) };
    let reach = if random.bool() { count } else { random.u32(1..6) };
    let loops = random.bool();
    let mut builder = GameBuilder::new();
    for vertex in 0..count {
        let near = vertex.saturating_sub(reach)..count.min(vertex + reach + 1);
        let successors: Vec<_> = (0..random.usize(1..=degree))
            .map(|_| random.u32(near.clone()))
            .map(|next| Vertex(if next == vertex && !loops { (next + 1) % count } else { next }))
            .collect();
        builder.push(Player::favoured_by(random.u32(..)), random.u32(..priorities), successors);
    }
    builder.finish()
}
