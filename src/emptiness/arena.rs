//! The strategy arena, as far as it is known: cores, ◇'s choices, and □'s moves with their letters.
//!
//! One round takes all the local steps of a world at once, so formulas need not be guarded.

use super::selection::Selection;
use super::sets::Sets;
use super::tracking::{Trace, Tracking};
use crate::determinize::Triple;
use crate::support::{IndexVec, Interner, Rows};
use crate::tree::{Action, Atom, State, TreeAutomaton};

index_type!(
    /// A set of states that one world must satisfy. Core 0 holds the initial state.
    pub(super) struct Core
);
index_type!(pub(super) struct Choice);
index_type!(pub(super) struct Letter);
index_type!(struct Valuation);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Move {
    pub(super) action: Option<Action>,
    pub(super) core: Core,
    pub(super) letter: Letter,
}

pub(super) struct Arena<'a> {
    pub(super) automaton: &'a TreeAutomaton,
    pub(super) tracking: Tracking<'a>,
    pub(super) cores: Sets<Core, State>,
    pub(super) letters: Interner<Letter, Triple>,
    pub(super) moves: Rows<Choice, Move>,
    valuations: Sets<Valuation, Atom>,
    valuation: IndexVec<Choice, Valuation>,
    buffers: (Vec<State>, Vec<Triple>, Vec<Move>),
}

impl<'a> Arena<'a> {
    pub(super) fn new(automaton: &'a TreeAutomaton) -> Self {
        let mut cores = Sets::default();
        cores.intern(&[automaton.initial]);
        Self {
            automaton,
            tracking: Tracking::new(automaton),
            cores,
            letters: Interner::default(),
            moves: Rows::default(),
            valuations: Sets::default(),
            valuation: IndexVec::default(),
            buffers: Default::default(),
        }
    }

    /// Adds a choice that makes `atoms` true. States that are not `needed` stay out of the next cores.
    pub(super) fn add_choice(
        &mut self,
        selection: &Selection,
        traces: &[Trace],
        atoms: &[Atom],
        needed: impl Fn(State) -> bool,
    ) -> Choice {
        let (core, letter, moves) = &mut self.buffers;
        for direction in selection.directions() {
            core.clear();
            core.extend(selection.next_core(direction).filter(|&state| needed(state)));
            core.sort_unstable();
            core.dedup();
            self.tracking.letter(traces, (selection, direction), core, letter);
            let (core, letter) = (self.cores.intern(core).0, self.letters.intern(letter).0);
            moves.push(Move { action: direction.action, core, letter });
        }
        moves.sort_unstable();
        moves.dedup();
        self.valuation.push(self.valuations.intern(atoms).0);
        self.moves.push(moves.drain(..))
    }

    pub(super) fn atoms(&self, choice: Choice) -> Vec<Atom> {
        self.valuations.members(self.valuation[choice])
    }
}
