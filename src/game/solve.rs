//! The table of solvers, and the schedule of `auto`.

use super::arena::{Arena, by_priority};
use super::improvement::Improvement;
use super::tangle::Learner;
use super::{Game, Solution, buchi, fpj, preprocess, quasipoly, zielonka};
use crate::support::{Budget, Result, side_by_side};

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

/// With fewer edges, a second thread costs more than it saves.
const SECOND_CORE_FROM: usize = 100_000;

fn passes(count: u64, game: &Game) -> u64 {
    count * (game.len() + game.edge_count()) as u64
}

/// Both winning regions and both strategies.
pub(crate) fn solve(game: &Game, algorithm: Algorithm, budget: &Budget) -> Result<Solution> {
    let prepare = || Arena::new(game, budget);
    let survey = || (preprocess::winning_loops(game), by_priority(game));
    let (mut arena, (mut loops, order)) = if game.edge_count() < SECOND_CORE_FROM {
        (prepare(), survey())
    } else {
        side_by_side(prepare, survey)
    };
    preprocess::settle(&mut arena, &mut loops)?;
    if matches!(algorithm, Algorithm::Auto | Algorithm::Zielonka) {
        zielonka::solve_within(&mut arena, &order, passes(FIRST_ATTEMPT, game))?;
    }
    drop(order);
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
    let delay = Improvement::table_size(game).map_or(u64::MAX, |size| size + passes(FIRST_ATTEMPT, game));
    loop {
        if learner.work() <= delay + improvement.as_ref().map_or(0, Improvement::work) {
            if learner.round()? {
                return Ok(learner.into_solution());
            }
        } else {
            budget.check()?;
            if let Some(solution) = improvement.get_or_insert_with(|| Improvement::new(game)).round() {
                return Ok(solution);
            }
        }
    }
}
