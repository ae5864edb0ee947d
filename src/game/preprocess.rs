//! What comes before any solver: self-loops, components and priority compression. O(m + n log n) time.
//!
//! Takes any game. Winning self-loops are solved at once, with their attractors. The rest is solved bottom
//! up, one strongly connected component at a time; one whose priorities all have the same parity needs no
//! solver. The others are handed to the solver as games of their own, with compressed priorities.

use super::subgame::Subgame;
use super::{Game, GameBuilder, Player, Solution, Vertex};
use crate::support::{Budget, Components, Index, IndexVec, Priority, Result};

/// For each player, vertices that they win, and their moves there.
type Won = [Vec<(Vertex, Vertex)>; 2];

/// How many successors of a vertex are searched for a self-loop. One that is missed costs only time,
/// and on dense games a full search costs a third of all solving.
const LOOP_SEARCH: usize = 6;

/// Vertices at which a player can loop and win.
pub(super) fn winning_loops(game: &Game) -> Won {
    let mut loops = [Vec::new(), Vec::new()];
    for vertex in game.vertices() {
        let (player, successors) = (Player::favoured_by(game.priority(vertex)), game.successors(vertex));
        if (game.owner(vertex) == player || successors.len() == 1)
            && successors.iter().take(LOOP_SEARCH).any(|&next| next == vertex)
        {
            loops[player as usize].push((vertex, vertex));
        }
    }
    loops
}

/// Claims the vertices in `won` and their attractors, and leaves `won` empty.
pub(super) fn settle(subgame: &mut Subgame, won: &mut Won) -> Result<()> {
    for player in [Player::Even, Player::Odd] {
        for (vertex, next) in won[player as usize].drain(..) {
            subgame.moves[vertex] = next;
            subgame.claim(vertex, player);
        }
        subgame.attract(player)?;
    }
    Ok(())
}

/// Solves the open vertices bottom up, each strongly connected component as a game of its own. The `solver`
/// gets those with their priorities compressed.
pub(super) fn by_components(
    subgame: &mut Subgame,
    mut solver: impl FnMut(&Game, &Budget) -> Result<Solution>,
) -> Result<()> {
    if subgame.is_full() {
        return Ok(());
    }
    let game = subgame.game;
    let members = Components::new(game.len(), |vertex| {
        if subgame.is_open(vertex) { game.successors(vertex) } else { &[] }.iter().copied()
    })
    .members;
    let mut numbers = IndexVec::filled(Vertex(0), game.len());
    let (mut open, mut won) = (Vec::new(), [Vec::new(), Vec::new()]);
    for component in members.indices() {
        open.clear();
        open.extend(members[component].iter().copied().filter(|&vertex| subgame.is_open(vertex)));
        let favoured = |&vertex: &Vertex| Player::favoured_by(game.priority(vertex));
        let Some(player) = open.first().map(favoured) else { continue };
        if open.iter().all(|vertex| favoured(vertex) == player) {
            subgame.stay(open.iter().copied());
            won[player as usize].extend(open.iter().map(|&vertex| (vertex, subgame.moves[vertex])));
        } else {
            open.sort_unstable();
            let part = extract(subgame, &open, &mut numbers);
            let solution = solver(&part, subgame.budget)?;
            for (local, &vertex) in part.vertices().zip(&open) {
                let next = solution.strategy(local).map_or(vertex, |next| open[next.index()]);
                won[solution.winner(local) as usize].push((vertex, next));
            }
        }
        settle(subgame, &mut won)?;
    }
    Ok(())
}

/// The game on `vertices`, with its priorities compressed. Their open successors must be among them.
/// `numbers` is scratch space.
pub(super) fn extract(
    subgame: &Subgame,
    vertices: &[Vertex],
    numbers: &mut IndexVec<Vertex, Vertex>,
) -> Game {
    let game = subgame.game;
    // The lowest priority of each run of one parity.
    let mut runs: Vec<_> = vertices.iter().map(|&vertex| game.priority(vertex)).collect();
    runs.sort_unstable();
    runs.dedup_by_key(|priority| *priority % 2);
    vertices.iter().enumerate().for_each(|(number, &vertex)| numbers[vertex] = Vertex::new(number));
    let mut builder = GameBuilder::new();
    for &vertex in vertices {
        let run = runs.partition_point(|&lowest| lowest <= game.priority(vertex)) - 1;
        let successors = game.successors(vertex).iter().filter(|&&next| subgame.is_open(next));
        builder.push(
            game.owner(vertex),
            run as Priority + runs[0] % 2,
            successors.map(|&next| numbers[next]),
        );
    }
    builder.finish()
}
