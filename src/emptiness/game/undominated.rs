//! Every choice at a macrostate that no other dominates, from the SAT solver.
//!
//! Each answer's signature is blocked, so the solver never returns a choice that a known one dominates, and
//! each candidate costs one SAT call. Plain backtracking tries every way to such a choice, and can take
//! seconds for a game of twenty vertices. Nothing is learned about who wins, so choices that lead to a lost
//! macrostate stay in the game.

use super::arena::{Arena, Choice, Macrostate};
use super::chooser::{Chooser, Encoding};
use super::enumerate::{Expanded, expand};
use super::sets::is_subset;
use super::tracking::Trace;
use crate::propositional::Lit;
use crate::support::{Budget, Meter, Result};
use crate::tree::{Atom, DeadEnds, State};

/// A choice that a later one may yet dominate. It stays out of the arena, where its successors would be
/// expanded.
struct Candidate {
    signature: Vec<Lit>,
    modal: Vec<State>,
    traces: Vec<Trace>,
    atoms: Vec<Atom>,
}

/// The states that hold in every world are left out of the macrostates.
pub(super) fn whole_arena<'a>(
    arena: Arena<'a>,
    dead_ends: DeadEnds,
    budget: &Budget,
) -> Result<Expanded<'a>> {
    let encoding = Encoding { dead_ends, traces: true, asserts_invariants: true };
    let mut chooser = Chooser::new(arena.automaton, encoding);
    let meter = &Meter::new(budget);
    expand(arena, budget, |arena, macrostate| add_choices(&mut chooser, arena, macrostate, meter))
}

fn add_choices(
    chooser: &mut Chooser,
    arena: &mut Arena,
    macrostate: Macrostate,
    meter: &Meter,
) -> Result<Vec<Choice>> {
    let states = &arena.macrostates.members(macrostate);
    let mut best: Vec<Candidate> = Vec::new();
    while chooser.choose(states, &[], &[], meter)? {
        let (mut signature, mut traces) = (Vec::new(), Vec::new());
        let tracked = states.iter().copied().filter(|&state| arena.tracking.is_tracked(state));
        chooser.signature(tracked, &mut signature);
        arena.tracking.traces(states, &chooser.selection, &mut traces);
        let (modal, atoms) = (chooser.selection.modal.clone(), chooser.atoms());
        chooser.solver.add_temporary(signature.iter().map(|&lit| !lit));
        best.retain(|known| !is_subset(&signature, &known.signature));
        best.push(Candidate { signature, modal, traces, atoms });
    }
    chooser.solver.forget_temporary();
    let add = |Candidate { modal, traces, atoms, .. }| {
        chooser.selection.modal = modal;
        arena.add_choice(&chooser.selection, &traces, &atoms, |state| chooser.is_needed(state))
    };
    Ok(best.into_iter().map(add).collect())
}
