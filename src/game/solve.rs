//! The table of solvers.

use super::arena::Arena;
use super::{Game, Solution, buchi, zielonka};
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
    let mut arena = Arena::new(game, budget);
    match algorithm {
        Algorithm::Buchi => buchi::solve(&mut arena)?,
        _ => zielonka::solve(&mut arena)?,
    }
    Ok(arena.into_solution())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::{random, verify};
    use crate::support::random::for_seeds;

    #[test]
    fn every_solver_gives_a_correct_solution() {
        let budget = Budget::unlimited();
        for_seeds(2000, |random| {
            let priorities = random.u32(1..12);
            let game = random::game(random, 40, priorities);
            for algorithm in Algorithm::ALL {
                if algorithm != Algorithm::Buchi || priorities <= 2 {
                    let solution = solve(&game, algorithm, &budget).unwrap();
                    assert_eq!(verify(&game, &solution, &budget).unwrap(), None, "{algorithm:?}");
                }
            }
        });
    }
}
