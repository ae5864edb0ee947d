//! Choices of ◇ on demand, from one SAT encoding of the automaton with the macrostate as assumptions.
//!
//! A state's variable says that the world must satisfy it, and implies what the state demands.
//! Everything that a search learns forbids some variables to be true together, so the solver may
//! leave the rest false, and its choices come out small.
//!
//! Any automaton will do. The encoding is linear in it, and a choice costs one SAT call, plus one for each
//! rejecting cycle inside the world that the solver proposes; such a cycle is then forbidden for good.

use super::invariants::invariants;
use super::preference::preferred_successors;
use super::preimage::Preimage;
use super::refutation::{Lemma, Refutation};
use super::selection::Selection;
use crate::propositional::{Lit, SatSolver};
use crate::support::{IndexVec, Meter, Result, Rows};
use crate::tree::{Atom, DeadEnds, Kind, State, TreeAutomaton};

#[derive(Clone, Copy)]
pub(crate) struct Encoding {
    pub(crate) dead_ends: DeadEnds,
    /// Whether steps inside clusters get variables of their own, as [`Chooser::signature`] needs.
    pub(crate) traces: bool,
    /// Whether the states that hold in every world are asserted once. That is faster, but then all that
    /// is learned depends on all of them.
    pub(crate) asserts_invariants: bool,
}

pub(crate) struct Chooser<'a> {
    pub(crate) solver: SatSolver,
    /// The last choice that was found.
    pub(crate) selection: Selection<'a>,
    /// The lemmas so far, if a refutation is wanted.
    pub(crate) refutation: Option<Refutation>,
    /// If wanted, the rejecting cycles inside a world that were ruled out, each in reverse.
    pub(crate) rejected_cycles: Option<Vec<Vec<State>>>,
    lits: IndexVec<State, Lit>,
    /// For the positive literal of an atom, that atom.
    atoms: IndexVec<Lit, Option<Atom>>,
    /// The successors of each `or`, the most promising first, each with the literal that takes it.
    options: Rows<State, (State, Lit)>,
    /// For each state of a cluster, the successors inside the cluster.
    staying: Rows<State, State>,
    propositional: &'a IndexVec<State, bool>,
    /// The invariants that need no place in a macrostate.
    implicit: IndexVec<State, bool>,
    /// The invariants that reach a modal state and are no conjunctions. Each choice is read off from these as
    /// well as from its macrostate.
    standing: Vec<State>,
    preimage: Preimage,
    visited: IndexVec<State, bool>,
    visits: Vec<State>,
    open: Vec<State>,
    assumptions: Vec<Lit>,
    wishes: Vec<Lit>,
}

impl<'a> Chooser<'a> {
    pub(crate) fn new(automaton: &'a TreeAutomaton, encoding: Encoding) -> Self {
        let Encoding { dead_ends, traces, asserts_invariants } = encoding;
        let (mut solver, selection) = (SatSolver::new(), Selection::new(automaton, dead_ends));
        let truths: IndexVec<Atom, Lit> = (0..automaton.atoms.len()).map(|_| solver.variable()).collect();
        let mut atoms = IndexVec::filled(None, truths.last().map_or(0, |last| last.0 as usize + 1));
        truths.indices().for_each(|atom| atoms[truths[atom]] = Some(atom));
        let lit = |state| match automaton.kind(state) {
            Kind::Literal(literal) if literal.positive => truths[literal.atom],
            Kind::Literal(literal) => !truths[literal.atom],
            _ => solver.variable(),
        };
        let lits: IndexVec<State, Lit> = automaton.states().map(lit).collect();

        let (levels, propositional) = (automaton.levels(), automaton.propositional());
        let preferred = preferred_successors(automaton);
        let mut is_operand = IndexVec::filled(false, automaton.len());
        for state in automaton.states().filter(|&state| !automaton.kind(state).is_modal()) {
            automaton.successors(state).iter().for_each(|&next| is_operand[next] = true);
        }
        let mut options = Rows::<State, (State, Lit)>::default();
        for state in automaton.states() {
            let successors = &preferred[state];
            if automaton.kind(state) != Kind::Or {
                options.push([]);
                let conjuncts = successors.iter().filter(|_| automaton.kind(state) == Kind::And);
                // If no `and` or `or` has this state below it, nothing follows from its being false.
                for &next in conjuncts {
                    match is_operand[state] {
                        true => solver.add([!lits[state], lits[next]]),
                        false => solver.add_one_way(lits[state], lits[next]),
                    }
                }
                continue;
            }
            options.push(successors.iter().map(|&next| {
                // A step inside a cluster gets its own variable if we must know that this `or` took it, and
                // not just that its target holds.
                let mut taken = lits[next];
                if levels.stays(state, next) && (traces || selection.is_unguarded(state)) {
                    taken = solver.variable();
                    solver.add([!taken, lits[next]]);
                }
                (next, taken)
            }));
            let taken = options[state].iter().map(|&(_, taken)| taken);
            match propositional[state] {
                true => solver.require_any(lits[state], taken),
                false => solver.require_one(lits[state], taken),
            }
        }

        let held = if asserts_invariants {
            invariants(&selection)
        } else {
            IndexVec::filled(false, automaton.len())
        };
        automaton.states().filter(|&state| held[state]).for_each(|state| solver.add([lits[state]]));
        let stands =
            |&state: &State| held[state] && !propositional[state] && automaton.kind(state) != Kind::And;
        let staying = |state| {
            automaton.successors(state).iter().copied().filter(move |&next| levels.stays(state, next))
        };
        Self {
            preimage: Preimage::new(&selection, &lits),
            standing: automaton.states().filter(stands).collect(),
            implicit: automaton
                .states()
                .map(|state| held[state] && levels.cluster[state].is_none())
                .collect(),
            staying: automaton.states().map(staying).collect(),
            visited: IndexVec::filled(false, automaton.len()),
            refutation: None,
            rejected_cycles: None,
            visits: Vec::new(),
            open: Vec::new(),
            assumptions: Vec::new(),
            wishes: Vec::new(),
            solver,
            selection,
            lits,
            atoms,
            options,
            propositional,
        }
    }

    pub(crate) fn lit(&self, state: State) -> Lit {
        self.lits[state]
    }

    /// The successors of an `or`, each with the literal that takes it.
    pub(crate) fn options(&self, state: State) -> &[(State, Lit)] {
        &self.options[state]
    }

    pub(crate) fn is_propositional(&self, state: State) -> bool {
        self.propositional[state]
    }

    /// Whether macrostates must list `state`. They leave out the invariants that lie in no cluster.
    #[inline]
    pub(crate) fn is_needed(&self, state: State) -> bool {
        !self.implicit[state]
    }

    /// Looks for a choice at `macrostate`, under further `assumptions`, that is not forbidden.
    /// It fulfils the `urgent` least fixpoints if it can, the earlier ones first.
    pub(crate) fn choose(
        &mut self,
        macrostate: &[State],
        assumptions: &[Lit],
        urgent: &[State],
        meter: &Meter,
    ) -> Result<bool> {
        self.assumptions.clear();
        self.assumptions
            .extend(macrostate.iter().map(|&state| self.lits[state]).chain(assumptions.iter().copied()));
        self.wish_to_leave_clusters(urgent);
        while self.solver.solve(&self.assumptions, &self.wishes, meter)? {
            self.select(macrostate);
            meter.charge(self.visits.len() as u64)?;
            let Some(cycle) = self.selection.rejecting_cycle(&self.visits) else { return Ok(true) };
            let taken = |&state: &State| self.taken(state).map_or(self.lits[state], |(_, taken)| taken);
            let clause: Vec<_> = cycle.iter().map(|state| !taken(state)).collect();
            self.solver.add(clause);
            if let Some(cycles) = &mut self.rejected_cycles {
                cycles.push(cycle);
            }
        }
        Ok(false)
    }

    /// The option of an `or` that the solver's answer takes.
    #[inline]
    fn taken(&self, state: State) -> Option<(State, Lit)> {
        self.options[state].iter().copied().find(|&(_, taken)| self.solver.is_true(taken))
    }

    /// Lists in `visits` the states that `roots` reach, depth first, where `expand` pushes a state's
    /// successors. Propositional states are skipped.
    fn traverse(
        &mut self,
        roots: impl Iterator<Item = State>,
        mut expand: impl FnMut(&mut Self, State, &mut Vec<State>),
    ) {
        self.visits.clear();
        let mut open = std::mem::take(&mut self.open);
        open.extend(roots);
        open.reverse();
        while let Some(state) = open.pop() {
            if !self.propositional[state] && !std::mem::replace(&mut self.visited[state], true) {
                self.visits.push(state);
                expand(self, state, &mut open);
            }
        }
        self.visits.iter().for_each(|&state| self.visited[state] = false);
        self.open = open;
    }

    /// At each `or` that an `urgent` state reaches inside its cluster, wishes away the options that differ
    /// from the preferred one in whether they stay. The preferred one mostly leaves, which fulfils the
    /// fixpoint.
    fn wish_to_leave_clusters(&mut self, urgent: &[State]) {
        self.wishes.clear();
        self.traverse(urgent.iter().copied(), |this, state, open| {
            let (options, staying) = (&this.options[state], &this.staying[state]);
            if let Some((first, _)) = options.first().filter(|_| !staying.is_empty()) {
                let differs = |(next, _): &&(State, Lit)| staying.contains(next) != staying.contains(first);
                this.wishes.extend(options.iter().filter(differs).map(|&(_, taken)| !taken));
            }
            if !this.selection.automaton.kind(state).is_modal() {
                open.extend(staying);
            }
        });
    }

    /// Reads the solver's answer into `selection`.
    fn select(&mut self, macrostate: &[State]) {
        self.selection.modal.clear();
        let standing = std::mem::take(&mut self.standing);
        self.traverse(macrostate.iter().chain(&standing).copied(), |this, state, open| {
            match this.selection.automaton.kind(state) {
                Kind::Or => this.selection.chosen[state] = this.taken(state).expect("it is justified").0,
                Kind::Box(_) | Kind::Diamond(_) => this.selection.modal.push(state),
                Kind::And | Kind::Literal(_) => {}
            }
            open.extend(this.selection.demands(state));
        });
        self.standing = standing;
    }

    /// The atoms that the last choice makes true, in order.
    pub(crate) fn atoms(&self) -> Vec<Atom> {
        let atom = |lit: &Lit| self.atoms.get(lit.0 as usize).copied().flatten();
        let mut atoms: Vec<_> = self.solver.true_literals().iter().filter_map(atom).collect();
        atoms.sort_unstable();
        atoms
    }

    /// Appends the *signature* of the last choice: its modal states, and its steps inside clusters from the
    /// `tracked` states of its macrostate. It dominates each choice whose signature is a superset.
    pub(crate) fn signature(&mut self, tracked: impl Iterator<Item = State>, signature: &mut Vec<Lit>) {
        self.traverse(tracked, |this, state, open| {
            let staying = |next: &&State| this.staying[state].contains(next);
            match this.taken(state) {
                Some((next, taken)) if staying(&&next) => {
                    signature.push(taken);
                    open.push(next);
                }
                None if this.selection.automaton.kind(state) == Kind::And => {
                    open.extend(&this.staying[state])
                }
                _ => {}
            }
        });
        signature.extend(self.selection.modal.iter().map(|&state| self.lits[state]));
        // A fixed literal is true in every answer, so a clause that blocks this choice would drop it anyway.
        // Dominance survives as well. Say this signature is a subset of another's but for fixed literals.
        // Then the other choice's assignment makes all of ours true, and no lemma forbids it. So our choice
        // asks nothing that the other did not have to allow for, and taking ours in its place loses no win.
        signature.retain(|&lit| !self.solver.is_fixed(lit));
        signature.sort_unstable();
    }

    /// After `choose` has failed: a subset of `macrostate` that has no choice either.
    pub(crate) fn culprits(&self, macrostate: &[State]) -> Vec<State> {
        macrostate.iter().copied().filter(|&state| self.solver.failed(self.lits[state])).collect()
    }

    /// Learns for good that no world satisfies all of `states`.
    pub(crate) fn learn_lost(&mut self, states: &[State]) {
        self.record(|| Lemma::Lost { states: states.into(), lasting: true });
        self.solver.add(states.iter().map(|&state| !self.lits[state]));
        self.clauses_against(states).into_iter().for_each(|clause| self.solver.add(clause));
    }

    /// The same, but the clauses are soon dropped. So the caller must notice a later choice that leads to
    /// `states`.
    ///
    /// This is for a macrostate that would not shrink. A long refutation has one for each of its worlds,
    /// and to keep them all would take quadratic time.
    pub(crate) fn hint_lost(&mut self, states: &[State]) {
        self.record(|| Lemma::Lost { states: states.into(), lasting: false });
        self.solver.add_hint(states.iter().map(|&state| !self.lits[state]));
        self.clauses_against(states).into_iter().for_each(|clause| self.solver.add_hint(clause));
    }

    /// Adds to the refutation, if one is wanted.
    #[inline]
    pub(crate) fn record(&mut self, lemma: impl FnOnce() -> Lemma) {
        if let Some(refutation) = &mut self.refutation {
            refutation.push(lemma());
        }
    }

    /// Clauses that say: no move of □ leads to a macrostate with all of `states`.
    pub(crate) fn clauses_against(&mut self, states: &[State]) -> Vec<Vec<Lit>> {
        self.preimage.clauses_against(states, &mut self.solver)
    }
}
