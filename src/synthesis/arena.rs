//! The game of a deterministic parity automaton, with the inputs split symbolically.
//!
//! An input leaves the controller a set of edges to choose from. The environment never gains by leaving
//! more, so its moves are the minimal such sets, and neither inputs nor other sets are enumerated.
//! Vertices are numbered breadth first, and their order does not depend on how labels are stored.

use std::collections::BTreeMap;

use crate::game::{Game, GameBuilder, Player, Vertex};
use crate::support::{Budget, HashMap, Index, IndexVec, Interner, Priority, Result, Rows};
use crate::word::{Label, Labels, ParityAutomaton, Proposition, WordState};

index_type!(pub(super) struct Menu);
index_type!(struct GuardRow);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Position {
    /// The environment picks an input. The priority is the lowest on the state's edges.
    State(WordState),
    /// The controller picks one of these vertices. It has lost if there are none.
    Choice(Menu),
    /// An edge whose priority is above that of its source's vertex.
    Step(WordState, Priority),
}

/// The edges of a state that lead to one vertex.
#[derive(Clone, Copy)]
pub(super) struct Move {
    pub(super) vertex: Vertex,
    pub(super) target: WordState,
    pub(super) label: Label,
    /// The inputs on which some output takes it.
    pub(super) guard: Label,
}

pub(super) struct Arena {
    pub(super) game: Game,
    pub(super) positions: IndexVec<Vertex, Position>,
    /// Empty but for the vertices of states.
    pub(super) moves: Rows<Vertex, Move>,
    pub(super) state_vertices: IndexVec<WordState, Option<Vertex>>,
    /// Its store holds the labels of the moves.
    pub(super) automaton: ParityAutomaton,
    /// The controller's propositions, as a cube.
    pub(super) outputs: Label,
}

impl Arena {
    pub(super) fn build(
        mut automaton: ParityAutomaton,
        outputs: &[Proposition],
        budget: &Budget,
    ) -> Result<Self> {
        let mut labels = std::mem::take(&mut automaton.labels);
        labels.budget = Some(budget.clone());
        let outputs = labels.cube(outputs.iter().map(|&output| (output, true)));
        let mut explorer = Explorer {
            automaton: &automaton,
            labels,
            outputs,
            positions: IndexVec::default(),
            state_vertices: IndexVec::filled(None, automaton.len()),
            other_vertices: HashMap::default(),
            menus: Interner::default(),
            guard_rows: Interner::default(),
            offers: IndexVec::default(),
        };
        match automaton.initial.first() {
            Some(start) => explorer.vertex(Position::State(start[0])),
            None => explorer.choice(&[]),
        };
        let (mut game, mut moves) = (GameBuilder::new(), Rows::default());
        while let Some(&position) = explorer.positions.get(game.len()) {
            budget.check()?;
            budget.report(game.len());
            let mut own_moves = Vec::new();
            match position {
                Position::State(state) => {
                    let floor = automaton.edges(state).map(|edge| edge.priority).min().unwrap_or(0);
                    own_moves = explorer.moves(state, floor)?;
                    game.push(Player::Odd, floor, explorer.choices(&own_moves)?)
                }
                Position::Choice(menu) => match &explorer.menus[menu] {
                    [] => game.push(Player::Even, 1, [Vertex::new(game.len())]),
                    options => game.push(Player::Even, 0, options.iter().copied()),
                },
                Position::Step(target, priority) => {
                    game.push(Player::Odd, priority, [explorer.vertex(Position::State(target))])
                }
            };
            moves.push(own_moves);
        }
        let Explorer { labels, positions, state_vertices, .. } = explorer;
        automaton.labels = labels;
        Ok(Self { game: game.finish(), positions, moves, state_vertices, automaton, outputs })
    }
}

struct Explorer<'a> {
    automaton: &'a ParityAutomaton,
    labels: Labels,
    outputs: Label,
    positions: IndexVec<Vertex, Position>,
    state_vertices: IndexVec<WordState, Option<Vertex>>,
    other_vertices: HashMap<Position, Vertex>,
    menus: Interner<Menu, Vertex>,
    /// Many states have the same guards, and so the same minimal sets of them.
    guard_rows: Interner<GuardRow, Label>,
    offers: IndexVec<GuardRow, Vec<Vec<usize>>>,
}

impl Explorer<'_> {
    fn vertex(&mut self, position: Position) -> Vertex {
        let new = || self.positions.push(position);
        match position {
            Position::State(state) => *self.state_vertices[state].get_or_insert_with(new),
            _ => *self.other_vertices.entry(position).or_insert_with(new),
        }
    }

    /// The vertex at which the controller picks from `options`, which are in ascending order.
    fn choice(&mut self, options: &[Vertex]) -> Vertex {
        if let [only] = options {
            return *only;
        }
        let menu = self.menus.intern(options).0;
        self.vertex(Position::Choice(menu))
    }

    fn moves(&mut self, state: WordState, floor: Priority) -> Result<Vec<Move>> {
        let mut parallel = BTreeMap::<(WordState, Priority), Vec<Label>>::new();
        for edge in self.automaton.edges(state) {
            parallel.entry((edge.targets[0], edge.priority)).or_default().push(edge.label);
        }
        let mut moves = Vec::with_capacity(parallel.len());
        for ((target, priority), mut labels) in parallel {
            let position =
                if priority == floor { Position::State(target) } else { Position::Step(target, priority) };
            let label = self.labels.or_all(&mut labels)?;
            let guard = self.labels.exists(label, self.outputs)?;
            moves.push(Move { vertex: self.vertex(position), target, label, guard });
        }
        Ok(moves)
    }

    /// The successors of the state that has these moves.
    fn choices(&mut self, moves: &[Move]) -> Result<Vec<Vertex>> {
        let mut by_guard: Vec<_> = moves.iter().map(|step| (step.guard, step.vertex)).collect();
        by_guard.sort_unstable();
        let groups: Vec<_> = by_guard.chunk_by(|left, right| left.0 == right.0).collect();
        let guards: Vec<_> = groups.iter().map(|group| group[0].0).collect();
        let (row, new) = self.guard_rows.intern(&guards);
        if new {
            self.offers.push(minimal_offers(&mut self.labels, &guards)?);
        }
        let options =
            |offer: &Vec<usize>| offer.iter().flat_map(|&at| groups[at]).map(|step| step.1).collect();
        let mut menus: Vec<Vec<Vertex>> = self.offers[row].iter().map(options).collect();
        menus.iter_mut().for_each(|menu| menu.sort_unstable());
        menus.sort_unstable();
        Ok(menus.iter().map(|menu| self.choice(menu)).collect())
    }
}

/// The minimal sets of `guards`, by position, that are all the guards which hold on some input.
fn minimal_offers(labels: &mut Labels, guards: &[Label]) -> Result<Vec<Vec<usize>>> {
    let coverage = labels.coverage(&mut guards.to_vec())?;
    if !coverage.complete {
        return Ok(vec![Vec::new()]);
    } else if coverage.disjoint {
        return Ok((0..guards.len()).map(|position| vec![position]).collect());
    }
    let mut offers = Vec::new();
    // The inputs whose set includes none that has been found.
    let mut remaining = Label::TRUE;
    while remaining != Label::FALSE {
        let (mut inputs, mut offer) = (remaining, Vec::new());
        for (position, &guard) in guards.iter().enumerate() {
            match labels.and(inputs, !guard)? {
                Label::FALSE => offer.push(position),
                without => inputs = without,
            }
        }
        let covered =
            labels.and_all(&mut offer.iter().map(|&position| guards[position]).collect::<Vec<_>>())?;
        remaining = labels.and(remaining, !covered)?;
        offers.push(offer);
    }
    Ok(offers)
}
