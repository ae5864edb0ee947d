//! Reactive synthesis from a word automaton whose propositions are split between an environment, which
//! moves first in each step, and a controller, which wins if the automaton accepts.

mod arena;
mod check;
mod mealy;
#[cfg(test)]
mod tests;

use arena::Arena;

use crate::determinize::determinize;
use crate::game::{Game, Player, Solution};
use crate::linear;
use crate::support::{Budget, Error, Result};
use crate::word::{WordAutomaton, to_parity};

/// The parity game in which Even wins vertex 0 exactly when the specification is realizable.
pub(crate) struct SynthesisGame {
    specification: WordAutomaton,
    /// Whether the specification has at most one run on each word, and that run one branch.
    deterministic: bool,
    arena: Arena,
}

impl SynthesisGame {
    pub(crate) fn build(specification: &WordAutomaton, budget: &Budget) -> Result<Self> {
        let Some(outputs) = &specification.controllable else {
            return Err(Error::input(
                "this automaton is no synthesis problem: it lacks the header `controllable-AP:`, which lists \
                 the controller's propositions",
            ));
        };
        let mut automaton = linear::without_alternation(to_parity(specification, budget)?, budget)?;
        let deterministic = !specification.has_universal_branching() && specification.is_deterministic()?;
        if !deterministic {
            automaton = determinize(&automaton, None, budget)?;
        }
        let arena = Arena::build(automaton, outputs, budget)?;
        Ok(Self { specification: specification.clone(), deterministic, arena })
    }

    pub(crate) fn game(&self) -> &Game {
        &self.arena.game
    }

    /// The Mealy machine of Even's strategy, minimised and checked against the specification.
    /// None if Odd wins.
    pub(crate) fn controller(&self, solution: &Solution, budget: &Budget) -> Result<Option<WordAutomaton>> {
        if solution.winner(self.game().start()) == Player::Odd {
            return Ok(None);
        }
        let mut machine = mealy::machine(&self.arena, solution, budget)?;
        machine.controllable.clone_from(&self.specification.controllable);
        match check::fault(&machine, &self.specification, self.deterministic, budget)? {
            None => Ok(Some(machine)),
            Some(fault) => Err(Error::internal(format_args!("the synthesised controller {fault}"))),
        }
    }
}
