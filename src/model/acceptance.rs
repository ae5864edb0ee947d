//! The acceptance game written out, for outside solvers and for evidence.
//!
//! It has a vertex for each reachable pair of a world and a state, numbered breadth first, and nothing is
//! simplified: `lift` must build the same game again.

use std::borrow::Cow;

use super::product::{Exploration, Explored, Position, Product};
use super::{Kripke, evidence, paths};
use crate::game::{Game, Player, Solution};
use crate::support::{Budget, Result};
use crate::tree::{Time, TreeAutomaton};

/// Even wins vertex 0 exactly when all initial worlds satisfy the automaton.
pub(crate) struct AcceptanceGame<'a> {
    kripke: &'a Kripke,
    /// To be read in branching time.
    automaton: Cow<'a, TreeAutomaton>,
    /// How the specification was meant.
    time: Time,
    explored: Explored,
}

impl<'a> AcceptanceGame<'a> {
    /// A linear-time automaton must accept every path, and then a dead end is an error.
    pub(crate) fn build(kripke: &'a Kripke, automaton: &'a TreeAutomaton, budget: &Budget) -> Result<Self> {
        Self::explore(kripke, paths::branching_form(kripke, automaton, budget)?, automaton.time, budget)
    }

    pub(super) fn explore(
        kripke: &'a Kripke,
        automaton: Cow<'a, TreeAutomaton>,
        time: Time,
        budget: &Budget,
    ) -> Result<Self> {
        let product = Product::new(kripke, &automaton);
        let mut exploration = Exploration::new(&product);
        let state = automaton.initial;
        let entries: Vec<_> =
            kripke.initial.iter().map(|&world| exploration.vertex(Position { state, world })).collect();
        let explored = exploration.explore(&product, &entries, |_| None, budget)?;
        Ok(Self { kripke, automaton, time, explored })
    }

    pub(crate) fn game(&self) -> &Game {
        &self.explored.game
    }

    /// The game for export: a vertex is named after its world and its state, as in `idle/q3`.
    pub(crate) fn into_game(mut self) -> Game {
        for vertex in self.explored.game.vertices() {
            if let Some(Position { state, world }) = self.explored.position(vertex) {
                self.explored.game.set_name(vertex, format!("{}/q{}", self.kripke.name(world), state.0));
            }
        }
        self.explored.game
    }

    /// Why the structure fails, by a correct `solution`, or nothing if it does not fail.
    pub(crate) fn evidence(&self, solution: &Solution) -> Option<Kripke> {
        (solution.winner(self.game().start()) == Player::Odd).then(|| {
            let product = Product::new(self.kripke, &self.automaton);
            evidence::Refutation { product, explored: &self.explored, solution }.evidence(self.time)
        })
    }
}
