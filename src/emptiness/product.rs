//! The arena in step with a tracker, and its layout as a parity game.
//!
//! The game has a vertex of ◇ (Even) for each position, then a sink for each player, then a vertex
//! of □ (Odd) for each offer, then a vertex for each priority that does not fit on an offer.
//! Its priorities are the tracker's plus one: ◇ wins where the tracker rejects.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::arena::{Arena, Choice, Core, Move};
use crate::determinize::TrackerState;
use crate::game::{Game, GameBuilder, Player, Vertex};
use crate::support::{Index, IndexVec, Priority, Rows};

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

type Numbered<T> = IndexSet<T, FxBuildHasher>;

#[derive(Clone, Copy)]
pub(super) struct Offered {
    pub(super) position: Position,
    pub(super) choice: Choice,
    earlier: Option<Offer>,
}

pub(super) struct Product<'a> {
    pub(super) arena: Arena<'a>,
    positions: Numbered<(Core, TrackerState)>,
    latest: IndexVec<Position, Option<Offer>>,
    pub(super) offered: IndexVec<Offer, Offered>,
    /// Where □ can go, with the tracker's priority: for each move in turn, each step of the tracker.
    pub(super) targets: Rows<Offer, (Position, Priority)>,
    buffers: (Vec<(TrackerState, Priority)>, Vec<(Position, Priority)>),
}

/// What a position is in a game that holds only some of them.
#[derive(Clone, Copy)]
pub(super) enum Place {
    Inside(Vertex),
    WonBy(Player),
}

impl<'a> Product<'a> {
    pub(super) fn new(arena: Arena<'a>, initial: TrackerState) -> Self {
        Self {
            arena,
            positions: Numbered::from_iter([(Core(0), initial)]),
            latest: vec![None].into(),
            offered: IndexVec::default(),
            targets: Rows::default(),
            buffers: Default::default(),
        }
    }

    /// The number of positions.
    pub(super) fn len(&self) -> usize {
        self.positions.len()
    }

    #[inline]
    pub(super) fn parts(&self, position: Position) -> (Core, TrackerState) {
        self.positions[position.index()]
    }

    pub(super) fn find(&self, core: Core, state: TrackerState) -> Option<Position> {
        self.positions.get_index_of(&(core, state)).map(Position::new)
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
        let (steps, targets) = &mut self.buffers;
        for &next in &self.arena.moves[choice] {
            step(&self.arena, next, steps);
            for (state, priority) in steps.drain(..) {
                let (target, is_new) = self.positions.insert_full((next.core, state));
                if is_new {
                    self.latest.push(None);
                }
                targets.push((Position::new(target), priority));
            }
        }
        let offer = self.targets.push(targets.drain(..));
        self.offered.push(Offered { position, choice, earlier: self.latest[position].replace(offer) })
    }

    /// The game on some positions, each given by its `offers`. One that has none is won by `stuck`.
    pub(super) fn lay_out(
        &self,
        offers: &Rows<Vertex, Offer>,
        place: impl Fn(Position) -> Place,
        stuck: impl Fn(Vertex) -> Player,
    ) -> Game {
        let sink = |winner| Vertex::new(offers.len() + usize::from(winner == Player::Odd));
        let vertex = |position| match place(position) {
            Place::Inside(vertex) => vertex,
            Place::WonBy(winner) => sink(winner),
        };
        let mut game = GameBuilder::new();
        let mut free = offers.len() + 2;
        for at in offers.indices() {
            let count = offers[at].len();
            game.push(
                Player::Even,
                NEUTRAL,
                (free..free + count).map(Vertex::new).chain((count == 0).then(|| sink(stuck(at)))),
            );
            free += count;
        }
        game.push(Player::Even, NEUTRAL + 1, [sink(Player::Even)]);
        game.push(Player::Odd, NEUTRAL, [sink(Player::Odd)]);
        let mut detours = Numbered::default();
        for &offer in offers.items() {
            let targets = &self.targets[offer];
            let lowest = targets.iter().map(|&(_, priority)| priority).min().unwrap_or(0);
            let successors = targets.iter().map(|&(target, priority)| match priority == lowest {
                true => vertex(target),
                false => Vertex::new(free + detours.insert_full((vertex(target), priority)).0),
            });
            game.push(
                Player::Odd,
                NEUTRAL + lowest,
                successors.chain(targets.is_empty().then(|| sink(Player::Even))),
            );
        }
        for (target, priority) in detours {
            game.push(Player::Odd, NEUTRAL + priority, [target]);
        }
        game.finish()
    }
}

/// The offer that a strategy takes by moving to `vertex` in the game of `offers`, unless that is a sink.
pub(super) fn offer_at(offers: &Rows<Vertex, Offer>, vertex: Vertex) -> Option<Offer> {
    offers.items().get(vertex.index().checked_sub(offers.len() + 2)?).copied()
}

/// Reads a step of a deterministic tracker back from a game that `lay_out` made: where the given move
/// of the given offer at `vertex` leads, and with what priority.
pub(super) fn recorded_step(
    game: &Game,
    vertex: Vertex,
    offer: usize,
    step: usize,
) -> Option<(Vertex, Priority)> {
    let offer = *game.successors(Some(vertex).filter(|vertex| vertex.index() < game.len())?).get(offer)?;
    let next = *game.successors(offer).get(step)?;
    let (target, carrier) = match game.owner(next) {
        Player::Even => (next, offer),
        Player::Odd => (game.successors(next)[0], next),
    };
    Some((target, game.priority(carrier).checked_sub(NEUTRAL)?))
}
