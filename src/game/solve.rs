//! The table of solvers, and the schedule of `auto`.

use super::arena::Arena;
use super::improvement::Improvement;
use super::tangle::Learner;
use super::{Game, Solution, buchi, fpj, preprocess, quasipoly, zielonka};
use crate::support::{Budget, Result};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Algorithm {
    #[default]
    Auto,
    Buchi,
    Zielonka,
    Tangle,
    Fpj,
    Quasipoly,
}

impl Algorithm {
    pub(crate) const ALL: [Self; 6] =
        [Self::Auto, Self::Buchi, Self::Zielonka, Self::Tangle, Self::Fpj, Self::Quasipoly];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Buchi => "buchi",
            Self::Zielonka => "zielonka",
            Self::Tangle => "tangle",
            Self::Fpj => "fpj",
            Self::Quasipoly => "quasipoly",
        }
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|algorithm| algorithm.name() == name)
    }
}

/// Zielonka's algorithm is the fastest on most games. It may pass over a game this often.
const FIRST_ATTEMPT: u64 = 8;

fn passes(count: u64, game: &Game) -> u64 {
    count * (game.len() + game.edge_count()) as u64
}

/// Both winning regions and both strategies.
pub(crate) fn solve(game: &Game, algorithm: Algorithm, budget: &Budget) -> Result<Solution> {
    let mut arena = Arena::new(game, budget);
    preprocess::settle_loops(&mut arena)?;
    if matches!(algorithm, Algorithm::Auto | Algorithm::Zielonka) {
        zielonka::solve_within(&mut arena, passes(FIRST_ATTEMPT, game))?;
    }
    preprocess::by_components(&mut arena, solver(algorithm))?;
    Ok(arena.into_solution())
}

/// Takes a game whose priorities are compressed.
pub(super) type Solver = fn(&Game, &Budget) -> Result<Solution>;

pub(super) fn solver(algorithm: Algorithm) -> Solver {
    match algorithm {
        Algorithm::Auto => take_turns,
        Algorithm::Buchi => buchi::solve,
        Algorithm::Zielonka => zielonka::solve,
        Algorithm::Tangle => Learner::solve,
        Algorithm::Fpj => fpj::solve,
        Algorithm::Quasipoly => quasipoly::solve,
    }
}

/// Tangle learning and strategy improvement get equal shares of work until one of them is done.
/// Each takes polynomial time on the known families on which the other takes exponential time.
fn take_turns(game: &Game, budget: &Budget) -> Result<Solution> {
    let mut learner = Learner::new(game, budget);
    let mut improvement = None;
    // Strategy improvement needs much memory, so it starts late, and never on the largest games.
    let mut rival_work =
        Improvement::table_size(game).map_or(u64::MAX, |size| size + passes(FIRST_ATTEMPT, game));
    loop {
        if learner.work() <= rival_work {
            if learner.round()? {
                return Ok(learner.into_solution());
            }
        } else {
            budget.check()?;
            let improvement = improvement.get_or_insert_with(|| Improvement::new(game));
            rival_work += improvement.work_per_round();
            if let Some(solution) = improvement.round() {
                return Ok(solution);
            }
        }
    }
}
