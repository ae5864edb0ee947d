//! How `auto` solves a component: three algorithms with different worst cases take turns.
//!
//! Zielonka's algorithm gets a short attempt alone. After that, tangle learning runs on one thread, and
//! Zielonka's algorithm and strategy improvement share another, in turns that grow by a quarter. Turns are
//! measured in work, not in time, so the same algorithm wins on every run and on every machine.

use super::improvement::Improvement;
use super::subgame::{Subgame, by_priority};
use super::tangle::Learner;
use super::zielonka::Zielonka;
use super::{Game, Solution};
use crate::support::{Budget, Result, side_by_side};

/// Zielonka's algorithm is the fastest on most games, so it runs alone for this many passes over the game.
const FIRST_PASSES: u64 = if cfg!(test) { 1 } else { 8 };

/// For less work, a second thread costs more than it saves.
const SECOND_CORE_FROM: u64 = if cfg!(test) { 2000 } else { 100_000 };

pub(super) fn first_attempt(game: &Game) -> u64 {
    FIRST_PASSES * game.size()
}

/// Runs both closures, each of which does about `work`: on two threads if that is enough to pay for one.
pub(super) fn both<A, B: Send>(
    work: u64,
    first: impl FnOnce() -> A,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if work < SECOND_CORE_FROM { (first(), second()) } else { side_by_side(first, second) }
}

/// The solution, and roughly the work that it took beyond Zielonka's first attempt.
pub(super) fn take_turns(game: &Game, budget: &Budget) -> Result<(Solution, u64)> {
    let mut zielonka = Zielonka::new(Subgame::new(game, budget), by_priority(game));
    let mut limit = first_attempt(game);
    if let Some(solution) = zielonka.run(limit)? {
        return Ok((solution, 0));
    }
    let mut learner = Learner::new(game, budget);
    let mut improvement = None;
    loop {
        let turn = limit / 4;
        let mut others = || {
            // Strategy improvement starts only once its share of the work covers the size of its table, so
            // that memory grows no faster than time.
            if let Some(share) =
                Improvement::table_size(game).and_then(|size| (limit / 2).checked_sub(size / 4))
                && let Some(solution) =
                    improvement.get_or_insert_with(|| Improvement::new(game)).run(share, budget)?
            {
                return Ok(Some(solution));
            }
            zielonka.run(limit / 2)
        };
        let (first, second) = both(turn, || learner.run(limit), &mut others);
        if let Some(solution) = first?.or(second?) {
            return Ok((solution, limit));
        }
        limit += turn;
    }
}
