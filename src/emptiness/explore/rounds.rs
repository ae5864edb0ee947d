//! Lets a solver of the user's take part in the exploring search.
//!
//! A search may need a million reviews, and cannot start a process for each. So it runs in *rounds*, each
//! of which does as much work as all before it. The review that ends a round goes to the user's solver,
//! and the ones inside a round to ours.

use std::cell::Cell;

use crate::game::{self, Game, Solution};
use crate::support::{Meter, Result};

pub(crate) struct Rounds<'a> {
    /// The user's solver. Its solutions have been verified.
    solver: &'a dyn Fn(&Game) -> Result<Solution>,
    count: Cell<usize>,
    /// The work after which the present round ends.
    end: Cell<u64>,
}

impl<'a> Rounds<'a> {
    pub(crate) fn new(solver: &'a dyn Fn(&Game) -> Result<Solution>) -> Self {
        Self { solver, count: Cell::new(0), end: Cell::new(0) }
    }

    /// How often the user's solver has run.
    pub(crate) fn count(&self) -> usize {
        self.count.get()
    }

    pub(in crate::emptiness) fn finish_round(&self, game: &Game) -> Result<Solution> {
        self.count.set(self.count.get() + 1);
        (self.solver)(game)
    }
}

/// Solves the game of one review. Also gives the work that our solver needed beyond a few passes.
pub(super) fn solve(game: &Game, rounds: Option<&Rounds>, meter: &Meter) -> Result<(Solution, u64)> {
    match rounds.filter(|rounds| meter.work() >= rounds.end.get()) {
        Some(rounds) => {
            rounds.end.set(2 * meter.work());
            Ok((rounds.finish_round(game)?, 0))
        }
        None => game::solve_and_count(game, meter.budget),
    }
}
