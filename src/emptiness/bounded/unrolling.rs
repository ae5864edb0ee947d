//! The automaton along the first worlds of a path, as a propositional formula that grows on demand.
//!
//! A variable says that a world must satisfy a state. The transitions of the path have no action.

use crate::emptiness::game::preference::preferred_successors;
use crate::propositional::{Lit, SatSolver};
use crate::support::{HashMap, IndexVec, Meter, Result, Rows};
use crate::tree::{Atom, Cluster, Kind, Levels, State, TreeAutomaton};

/// The meter's charge for each state that is encoded in a world.
const ENCODING_WORK: u64 = 30;

struct World {
    states: IndexVec<State, Option<Lit>>,
    atoms: IndexVec<Atom, Option<Lit>>,
    /// The states that have a variable and no clauses yet.
    pending: Vec<State>,
    /// The successors of the modal states that have been encoded in the previous world.
    inherited: Vec<State>,
    /// For each cluster, a variable that is true if a modal step from this world stays inside the cluster.
    stays: HashMap<Cluster, Lit>,
}

pub(super) struct Unrolling<'a> {
    automaton: &'a TreeAutomaton,
    levels: &'a Levels,
    successors: Rows<State, State>,
    solver: SatSolver,
    worlds: Vec<World>,
    truth: Lit,
}

impl<'a> Unrolling<'a> {
    pub(super) fn new(automaton: &'a TreeAutomaton) -> Self {
        let mut solver = SatSolver::new();
        let truth = solver.variable();
        solver.add([truth]);
        let (levels, successors) = (automaton.levels(), preferred_successors(automaton));
        let mut unrolling = Self { automaton, levels, successors, solver, worlds: Vec::new(), truth };
        let initial = unrolling.lit(automaton.initial, 0);
        unrolling.solver.add([initial]);
        unrolling
    }

    /// Whether there is a model of so many `worlds` whose last leads back to `entry`, and whose cycle has,
    /// for each cluster, a world from which no modal step stays inside it. `None` if not even a path of that
    /// length satisfies the clauses. The number of worlds must not fall from call to call.
    pub(super) fn has_lasso(&mut self, worlds: usize, entry: usize, meter: &Meter) -> Result<Option<bool>> {
        let mut closed = 0;
        loop {
            for world in 0..worlds {
                while let Some(state) = self.worlds[world].pending.pop() {
                    meter.charge(ENCODING_WORK)?;
                    self.encode(state, world);
                }
                self.grow_to(world + 1);
            }
            // Close the loop: `entry` must satisfy what the last world passes on. That can give it new states
            // to encode, which pass on others, so we repeat until nothing is added.
            let inherited = self.worlds[worlds].inherited[closed..].to_vec();
            if inherited.is_empty() {
                break;
            }
            closed += inherited.len();
            for state in inherited {
                let clause = [!self.lit(state, worlds), self.lit(state, entry)];
                self.solver.add_temporary(clause);
            }
        }
        let cycle = &self.worlds[entry..worlds];
        for cluster in cycle[0].stays.keys() {
            let stays: Option<Vec<_>> = cycle.iter().map(|world| Some(!*world.stays.get(cluster)?)).collect();
            stays.into_iter().for_each(|clause| self.solver.add_temporary(clause));
        }
        if self.solver.solve(&[], &[], meter)? {
            return Ok(Some(true));
        }
        let is_due_to_the_cycle = self.solver.failed_temporarily();
        self.solver.forget_temporary();
        Ok(is_due_to_the_cycle.then_some(false))
    }

    /// The atoms that hold in a world of the lasso that was just found.
    pub(super) fn atoms(&self, world: usize) -> Vec<Atom> {
        let atoms = &self.worlds[world].atoms;
        atoms.indices().filter(|&atom| atoms[atom].is_some_and(|lit| self.solver.is_true(lit))).collect()
    }

    fn grow_to(&mut self, world: usize) {
        while self.worlds.len() <= world {
            self.worlds.push(World {
                states: IndexVec::filled(None, self.automaton.len()),
                atoms: IndexVec::filled(None, self.automaton.atoms.len()),
                pending: Vec::new(),
                inherited: Vec::new(),
                stays: HashMap::default(),
            });
        }
    }

    /// The literal which says that `world` satisfies `state`. A new variable waits in `pending` for its
    /// clauses.
    fn lit(&mut self, state: State, world: usize) -> Lit {
        self.grow_to(world);
        let (World { states, atoms, pending, .. }, solver) = (&mut self.worlds[world], &mut self.solver);
        match self.automaton.kind(state) {
            Kind::Literal(literal) => {
                let atom = *atoms[literal.atom].get_or_insert_with(|| solver.variable());
                if literal.positive { atom } else { !atom }
            }
            Kind::Box(Some(_)) => self.truth,
            Kind::Diamond(Some(_)) => !self.truth,
            _ => *states[state].get_or_insert_with(|| {
                pending.push(state);
                solver.variable()
            }),
        }
    }

    fn encode(&mut self, state: State, world: usize) {
        let (kind, lit) = (self.automaton.kind(state), self.lit(state, world));
        let next_world = world + usize::from(kind.is_modal());
        let count = self.successors[state].len();
        let below: Vec<Lit> =
            (0..count).map(|index| self.lit(self.successors[state][index], next_world)).collect();
        match kind {
            Kind::Or => self.solver.require_any(lit, below.into_iter()),
            _ => below.into_iter().for_each(|next| self.solver.add([!lit, next])),
        }
        if let (true, &[next]) = (kind.is_modal(), &self.successors[state]) {
            self.worlds[next_world].inherited.push(next);
            if let Some(cluster) = self.levels.cluster[state].filter(|_| self.levels.stays(state, next)) {
                let stays =
                    *self.worlds[world].stays.entry(cluster).or_insert_with(|| self.solver.variable());
                self.solver.add([!lit, stays]);
            }
        }
    }
}
