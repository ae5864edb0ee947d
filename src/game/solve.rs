//! The table of solvers, and the steps that all of them share.

use super::subgame::{Subgame, by_priority};
use super::zielonka::Zielonka;
use super::{Game, Solution, buchi, fpj, preprocess, quasipoly, schedule, tangle, zielonka};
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

/// Both winning regions and both strategies.
pub(crate) fn solve(game: &Game, algorithm: Algorithm, budget: &Budget) -> Result<Solution> {
    let tries_zielonka = matches!(algorithm, Algorithm::Auto | Algorithm::Zielonka);
    solve_by(game, tries_zielonka, solver(algorithm), budget)
}

/// What `auto` finds, and roughly the work that it took beyond a few passes over the game. That is 0 for most
/// games, and the same in every run.
pub(crate) fn solve_and_count(game: &Game, budget: &Budget) -> Result<(Solution, u64)> {
    let mut total = 0;
    let counting = |component: &Game, budget: &Budget| {
        let (solution, work) = schedule::take_turns(component, budget)?;
        total += work;
        Ok(solution)
    };
    Ok((solve_by(game, true, counting, budget)?, total))
}

fn solve_by(
    game: &Game,
    tries_zielonka: bool,
    solver: impl FnMut(&Game, &Budget) -> Result<Solution>,
    budget: &Budget,
) -> Result<Solution> {
    let scan = || (preprocess::winning_loops(game), by_priority(game));
    let (mut subgame, (mut loops, order)) =
        schedule::both(game.len() as u64, || Subgame::new(game, budget), scan);
    preprocess::settle(&mut subgame, &mut loops)?;
    // Finding the components costs more than solving most games does, so Zielonka first gets a short attempt
    // at the whole game.
    if tries_zielonka {
        let mut zielonka = Zielonka::new(subgame, order);
        if let Some(solution) = zielonka.run(schedule::first_attempt(game))? {
            return Ok(solution);
        }
        subgame = zielonka.abandon();
    }
    preprocess::by_components(&mut subgame, solver)?;
    Ok(subgame.take_solution())
}

pub(super) fn solver(algorithm: Algorithm) -> fn(&Game, &Budget) -> Result<Solution> {
    match algorithm {
        Algorithm::Auto => |game, budget| Ok(schedule::take_turns(game, budget)?.0),
        Algorithm::Buchi => buchi::solve,
        Algorithm::Zielonka => zielonka::solve,
        Algorithm::Tangle => tangle::solve,
        Algorithm::Fpj => fpj::solve,
        Algorithm::Quasipoly => quasipoly::solve,
    }
}
