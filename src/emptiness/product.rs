//! The arena in step with a tracker, and its layout as a parity game.
//!
//! The game has a vertex of ◇ (Even) for each position, then a sink for each player, then a vertex
//! of □ (Odd) for each offer, then a detour for each priority that does not fit on an offer.
//! A position with just one offer is that offer's vertex. The game's priorities are the tracker's
//! plus one: ◇ wins where the tracker rejects.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::arena::{Arena, Choice, Core, Move};
use crate::determinize::TrackerState;
use crate::game::{Game, GameBuilder, Player, Solution, Vertex};
use crate::support::{Index, IndexVec, Interner, Priority, Rows};

index_type!(
    /// A core and a state of the tracker. Plays start at position 0.
    pub(super) struct Position
);
index_type!(
    /// A choice that ◇ has at a position.
    pub(super) struct Offer
);

pub(super) const START: Position = Position(0);
/// The lowest priority of the game. With a co-Büchi tracker the only other one is 2.
const NEUTRAL: Priority = 1;

#[derive(Clone, Copy)]
pub(super) struct Offered {
    pub(super) position: Position,
    pub(super) choice: Choice,
    earlier: Option<Offer>,
}

pub(super) struct Product<'a> {
    pub(super) arena: Arena<'a>,
    /// Each is the number of a core and of a state.
    positions: Interner<Position, u32>,
    latest: IndexVec<Position, Option<Offer>>,
    pub(super) offered: IndexVec<Offer, Offered>,
    /// Where □ can go, with the tracker's priority: for each move in turn, each step of the tracker.
    pub(super) targets: Rows<Offer, (Position, Priority)>,
    step_buffer: Vec<(TrackerState, Priority)>,
}

impl<'a> Product<'a> {
    pub(super) fn new(arena: Arena<'a>, initial: TrackerState) -> Self {
        let mut positions = Interner::default();
        positions.intern(&[0, initial.0]);
        Self {
            arena,
            positions,
            latest: vec![None].into(),
            offered: IndexVec::default(),
            targets: Rows::default(),
            step_buffer: Vec::new(),
        }
    }

    /// The number of positions.
    pub(super) fn len(&self) -> usize {
        self.positions.len()
    }

    #[inline]
    pub(super) fn parts(&self, position: Position) -> (Core, TrackerState) {
        let parts = &self.positions[position];
        (Core(parts[0]), TrackerState(parts[1]))
    }

    pub(super) fn find(&self, core: Core, state: TrackerState) -> Option<Position> {
        self.positions.find(&[core.0, state.0])
    }

    /// The offers at `position`, the latest first.
    #[inline]
    pub(super) fn offers(&self, position: Position) -> impl Iterator<Item = Offer> + Clone {
        std::iter::successors(self.latest[position], |&offer| self.offered[offer].earlier)
    }

    /// Lets ◇ take `choice` at `position`. For each move, `step` lists the tracker's successors.
    pub(super) fn offer(
        &mut self,
        position: Position,
        choice: Choice,
        mut step: impl FnMut(&Arena, Move, &mut Vec<(TrackerState, Priority)>),
    ) -> Offer {
        let steps = &mut self.step_buffer;
        for &next in &self.arena.moves[choice] {
            step(&self.arena, next, steps);
            for (state, priority) in steps.drain(..) {
                let (target, is_new) = self.positions.intern(&[next.core.0, state.0]);
                if is_new {
                    self.latest.push(None);
                }
                self.targets.add((target, priority));
            }
        }
        let offer = self.targets.end_row();
        self.offered.push(Offered { position, choice, earlier: self.latest[position].replace(offer) })
    }

    /// The game on some positions, each given by its `offers`. One that has none is won by `stuck`,
    /// and one that has no `place` in the game by ◇.
    pub(super) fn lay_out(
        &self,
        offers: &Rows<Vertex, Offer>,
        place: impl Fn(Position) -> Option<Vertex>,
        stuck: Player,
    ) -> Game {
        let sink = |winner| Vertex::new(offers.len() + usize::from(winner == Player::Odd));
        let vertex = |position| place(position).unwrap_or(sink(Player::Even));
        let several = offers.indices().map(|at| &offers[at]).filter(|offers| offers.len() > 1);
        let first_detour = offers.len() + 2 + several.clone().map(<[_]>::len).sum::<usize>();
        let mut detours = IndexSet::<_, FxBuildHasher>::default();
        let mut push_offer = |game: &mut GameBuilder, offer: Offer| {
            let targets = &self.targets[offer];
            let lowest = targets.iter().map(|&(_, priority)| priority).min().unwrap_or(0);
            let successors = targets.iter().map(|&(target, priority)| match priority == lowest {
                true => vertex(target),
                false => Vertex::new(first_detour + detours.insert_full((vertex(target), priority)).0),
            });
            game.push(
                Player::Odd,
                NEUTRAL + lowest,
                successors.chain(targets.is_empty().then(|| sink(Player::Even))),
            )
        };
        let mut game = GameBuilder::new();
        let mut free = (offers.len() + 2..).map(Vertex::new);
        for at in offers.indices() {
            match offers[at] {
                [] => game.push(Player::Even, NEUTRAL, [sink(stuck)]),
                [only] => push_offer(&mut game, only),
                ref several => game.push(Player::Even, NEUTRAL, free.by_ref().take(several.len())),
            };
        }
        game.push(Player::Even, NEUTRAL + 1, [sink(Player::Even)]);
        game.push(Player::Odd, NEUTRAL, [sink(Player::Odd)]);
        for &offer in several.flatten() {
            push_offer(&mut game, offer);
        }
        for (target, priority) in detours {
            game.push(Player::Even, NEUTRAL + priority, [target]);
        }
        game.finish()
    }
}

/// The offer by which ◇ wins the position at `vertex`, in the game of `offers`, if she does.
pub(super) fn winning_offer(
    offers: &Rows<Vertex, Offer>,
    game: &Game,
    solution: &Solution,
    vertex: Vertex,
) -> Option<Offer> {
    let taken = solution
        .strategy(vertex)
        .map_or(0, |next| next.index().wrapping_sub(game.successors(vertex)[0].index()));
    offers[vertex].get(taken).copied().filter(|_| solution.winner(vertex) == Player::Even)
}

/// Reads a step of a deterministic tracker back from a game that `lay_out` made: where the given move
/// of the given offer at `vertex` leads, and with what priority.
pub(super) fn recorded_step(
    game: &Game,
    vertex: Vertex,
    offer: usize,
    step: usize,
) -> Option<(Vertex, Priority)> {
    let offer =
        if game.owner(vertex) == Player::Odd { vertex } else { *game.successors(vertex).get(offer)? };
    let next = *game.successors(offer).get(step)?;
    let is_detour = game.owner(next) == Player::Even && game.priority(next) > NEUTRAL;
    let (target, carrier) = if is_detour { (game.successors(next)[0], next) } else { (next, offer) };
    Some((target, game.priority(carrier).checked_sub(NEUTRAL)?))
}
