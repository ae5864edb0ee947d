//! The whole satisfiability game, for other solvers and as the oracle of the searches.
//!
//! `lift` rebuilds a stored game to read its solution, so the same input must give the same game in
//! every release. That is why nothing here depends on a heuristic or on simplification.

use std::cell::RefCell;

use super::alphabet::GivenTracker;
use super::arena::{Arena, Choice, Core};
use super::enumerate::Enumerator;
use super::product::{self, Offer, Position, Product};
use super::unfold::Blueprint;
use super::{does_not_apply, is_serial};
use crate::determinize::{Method, Tracker, TrackerState};
use crate::game::{Game, Player, Solution, Vertex};
use crate::model::Kripke;
use crate::support::{Budget, Index, Result, Rows};
use crate::tree::{Frames, TreeAutomaton};
use crate::word::WordAutomaton;

/// Where the tracker of a game comes from.
#[derive(Clone, Copy)]
pub(crate) enum TrackerSource<'a> {
    /// One of our constructions, or the best that applies.
    Method(Option<Method>),
    /// A deterministic automaton that another tool made from the tracking automaton.
    Given(&'a WordAutomaton),
    /// A game that was made with a given tracker, whose steps are read back from it.
    Recorded(&'a Game),
}

enum Steps<'a> {
    Constructed(Box<Tracker>, Method),
    Given(Box<GivenTracker>),
    /// The tracker's states are the game's vertices.
    Recorded(&'a Game),
}

/// Even wins vertex 0 exactly if the automaton has a model.
pub(crate) struct WholeGame<'a> {
    game: Game,
    product: Product<'a>,
    offers: Rows<Vertex, Offer>,
    method: Option<Method>,
    resolver: Option<RefCell<Box<Tracker>>>,
    serial: bool,
}

/// The whole arena, and the choices at each of its cores.
pub(super) fn whole_arena<'a>(
    mut arena: Arena<'a>,
    frames: Frames,
    budget: &Budget,
) -> Result<(Arena<'a>, Rows<Core, Choice>)> {
    let mut enumerator = Enumerator::new(arena.automaton, frames);
    let mut choices = Rows::default();
    while choices.len() < arena.cores.len() {
        arena.cores.require_room()?;
        budget.report(arena.cores.len());
        choices.push(enumerator.choices(&mut arena, Core::new(choices.len()), budget)?);
    }
    Ok((arena, choices))
}

impl<'a> WholeGame<'a> {
    pub(crate) fn build(
        automaton: &'a TreeAutomaton,
        frames: Frames,
        source: TrackerSource,
        budget: &Budget,
    ) -> Result<Self> {
        let arena = Arena::new(automaton);
        let outline = arena.tracking.outline(budget)?;
        if let TrackerSource::Method(Some(method)) = source {
            arena.tracking.admits(method, &outline).map_err(|reason| does_not_apply(method, &reason))?;
        }
        let (arena, choices) = whole_arena(arena, frames, budget)?;
        let mut steps = match source {
            TrackerSource::Method(method) => {
                let method = method.unwrap_or_else(|| arena.tracking.best(&outline));
                Steps::Constructed(Box::new(Tracker::new(method, &outline)?), method)
            }
            TrackerSource::Given(given) => Steps::Given(Box::new(GivenTracker::new(given, &arena, budget)?)),
            TrackerSource::Recorded(game) => Steps::Recorded(game),
        };
        let mut product = Product::new(arena, steps.initial());
        let mut offers = Rows::<Vertex, Offer>::default();
        while offers.len() < product.len() {
            budget.check()?;
            budget.report(product.len());
            let position = Position::new(offers.len());
            let (core, state) = product.parts(position);
            offers.push(choices[core].iter().enumerate().map(|(offer, &choice)| {
                let mut moves = 0..;
                product.offer(position, choice, |arena, next, successors| match &mut steps {
                    Steps::Constructed(tracker, _) => {
                        tracker.successors(state, &arena.letters[next.letter], successors)
                    }
                    Steps::Given(given) => successors.push(given.step(state, next.letter)),
                    Steps::Recorded(game) => {
                        // A game without this step is not ours, as comparing the two will show.
                        let step = moves
                            .next()
                            .and_then(|step| product::recorded_step(game, Vertex(state.0), offer, step));
                        let (target, priority) = step.unwrap_or_default();
                        successors.push((TrackerState(target.0), priority));
                    }
                })
            }));
        }
        let game = product.lay_out(&offers, |position| Some(Vertex(position.0)), Player::Odd);
        let (method, resolver) = match steps {
            Steps::Constructed(tracker, method) => {
                (Some(method), (!method.is_deterministic()).then(|| tracker.into()))
            }
            Steps::Given(_) | Steps::Recorded(_) => (None, None),
        };
        Ok(Self { game, product, offers, method, resolver, serial: is_serial(automaton, frames) })
    }

    pub(crate) fn game(&self) -> &Game {
        &self.game
    }

    pub(crate) fn into_game(self) -> Game {
        self.game
    }

    /// The tracker's construction, unless another tool made the tracker.
    pub(crate) fn method(&self) -> Option<Method> {
        self.method
    }

    /// The model that a verified solution describes, if Even wins.
    pub(crate) fn model(&self, solution: &Solution, budget: &Budget) -> Result<Option<Kripke>> {
        if solution.winner(self.game.start()) == Player::Odd {
            return Ok(None);
        }
        let strategy = |position: Position| {
            product::winning_offer(&self.offers, &self.game, solution, Vertex(position.0))
        };
        let blueprint =
            Blueprint { automaton: self.product.arena.automaton, serial: self.serial, always_true: &[] };
        let mut resolver = self.resolver.as_ref().map(RefCell::borrow_mut);
        blueprint.follow(&self.product, strategy, resolver.as_deref_mut().map(Box::as_mut), budget).map(Some)
    }
}

impl Steps<'_> {
    fn initial(&self) -> TrackerState {
        match self {
            Self::Constructed(tracker, _) => tracker.initial(),
            Self::Given(given) => given.initial(),
            Self::Recorded(game) => TrackerState(game.start().0),
        }
    }
}
