//! A chooser that writes a step of the proof for each variable and clause that its SAT solver gains.
//!
//! The checker's axioms propagate at least as much as the chooser's encoding. So a clause that the solver
//! learns follows for the checker by unit propagation, as long as the checker has every clause that the
//! solver has.

use smallvec::SmallVec;

use super::measure::Measures;
use crate::emptiness::game::chooser::{Chooser, Encoding};
use crate::emptiness::game::invariants::{invariants, only_diamond};
use crate::emptiness::game::refutation::{Demand, Measure, Rank};
use crate::proof::{Fact, Label, Literal, Step, Writer};
use crate::propositional::{Event, Lit};
use crate::support::{HashMap, Index, Meter, Result};
use crate::tree::{DeadEnds, Kind, State, TreeAutomaton};

pub(crate) struct Transcript<'a> {
    pub(crate) chooser: Chooser<'a>,
    pub(crate) measures: Measures<'a>,
    pub(super) writer: Writer<'a>,
    /// What each literal of the solver is called in the proof.
    names: Vec<Option<Literal>>,
    /// For each state of a bound's region, that its rank is at most the bound, and that it is less.
    bounds: HashMap<(Measure, u32), HashMap<State, [Lit; 2]>>,
    unions: HashMap<Vec<Lit>, Lit>,
    /// The steps of the learned clauses that the solver may drop, by their sorted literals.
    learned: HashMap<Vec<Lit>, SmallVec<[Label; 1]>>,
}

impl<'a> Transcript<'a> {
    pub(crate) fn new(automaton: &'a TreeAutomaton, dead_ends: DeadEnds, writer: Writer<'a>) -> Result<Self> {
        let measures = Measures::new(automaton);
        let encoding = Encoding { dead_ends, traces: true, asserts_invariants: true };
        let mut chooser = Chooser::new(automaton, encoding);
        chooser.rejected_cycles = Some(Vec::new());
        chooser.solver.record_events();
        let (names, bounds, unions, learned) = Default::default();
        let mut this = Self { chooser, measures, writer, names, bounds, unions, learned };
        this.name(this.chooser.solver.temporary(), Fact::Hypotheses);
        for state in automaton.states() {
            this.name(this.chooser.lit(state), Fact::State(state));
            for (next, taken) in this.chooser.options(state).to_vec() {
                if taken != this.chooser.lit(next) {
                    this.name(taken, Fact::Choice(state, next));
                }
            }
        }
        let held = invariants(&this.chooser.selection);
        let states: Vec<_> = automaton.states().filter(|&state| held[state]).collect();
        if !states.is_empty() {
            this.writer.write(&Step::Always { along: only_diamond(&this.chooser.selection), states })?;
        }
        Ok(this)
    }

    fn name(&mut self, lit: Lit, fact: Fact) {
        self.names.resize(self.names.len().max((lit.index() | 1) + 1), None);
        self.names[lit.index()] = Some(Literal { fact, positive: true });
        self.names[(!lit).index()].get_or_insert(Literal { fact, positive: false });
    }

    fn literal(&self, lit: Lit) -> Literal {
        self.names[lit.index()].expect("each variable was named when it was made")
    }

    /// The fact that `lit` stands for. It must not be the negation of one.
    pub(super) fn fact(&self, lit: Lit) -> Fact {
        self.literal(lit).fact
    }

    /// The clause that denies `demands`.
    pub(super) fn denial(&mut self, demands: &[Demand]) -> Result<Vec<Literal>> {
        let deny = |&demand: &Demand| {
            let lit = self.lit(demand)?.expect("a member ranks only states of the region");
            let fact = if demand.1.is_some() { self.fact(lit) } else { Fact::State(demand.0) };
            Ok(Literal { fact, positive: false })
        };
        demands.iter().map(deny).collect()
    }

    /// The literal of a demand, or `None` if it ranks a state outside the measure's region. Declares the
    /// bound if it is new.
    pub(super) fn lit(&mut self, (state, rank): Demand) -> Result<Option<Lit>> {
        let Some(Rank { measure, depth, strictly }) = rank else { return Ok(Some(self.chooser.lit(state))) };
        if !self.bounds.contains_key(&(measure, depth)) {
            self.add_bound(measure, depth)?;
        }
        Ok(self.bounds[&(measure, depth)].get(&state).map(|ranks| ranks[usize::from(strictly)]))
    }

    fn add_bound(&mut self, measure: Measure, depth: u32) -> Result<()> {
        let automaton = self.chooser.selection.automaton;
        let region: Vec<_> =
            automaton.states().filter(|&state| self.measures.is_in_region(measure, state)).collect();
        let counted = region.iter().copied().filter(|&state| self.measures.counts(measure, state)).collect();
        let bound = self.writer.write(&Step::Bound { depth, region: region.clone(), counted })?;
        let mut ranks = HashMap::default();
        for &state in &region {
            let [at_most, below] = [false, true].map(|strictly| {
                let variable = self.chooser.solver.variable();
                self.name(variable, Fact::Ranked { state, bound, strictly });
                variable
            });
            self.chooser.solver.add([!at_most, self.chooser.lit(state)]);
            self.chooser.solver.add([!below, at_most]);
            ranks.insert(state, [at_most, below]);
        }
        for state in region {
            let steps: Vec<(State, Option<Lit>)> = match automaton.kind(state) {
                Kind::And => automaton.successors(state).iter().map(|&next| (next, None)).collect(),
                _ => self.chooser.options(state).iter().map(|&(next, taken)| (next, Some(!taken))).collect(),
            };
            for (next, untaken) in
                steps.into_iter().filter(|&(next, _)| self.measures.levels.stays(state, next))
            {
                let ([at_most, below], Some(after)) = (ranks[&state], ranks.get(&next)) else { continue };
                let then = after[usize::from(self.measures.counts(measure, state))];
                self.chooser.solver.add([!at_most, then].into_iter().chain(untaken));
                self.chooser.solver.add([!below, after[1]].into_iter().chain(untaken));
            }
        }
        self.bounds.insert((measure, depth), ranks);
        Ok(())
    }

    /// A literal that each of the modal `lits` implies, if there is any.
    pub(super) fn union(&mut self, lits: &[Lit]) -> Result<Option<Lit>> {
        if lits.len() <= 1 {
            return Ok(lits.first().copied());
        }
        if !self.unions.contains_key(lits) {
            let label = self.writer.write(&Step::Union(lits.iter().map(|&lit| self.fact(lit)).collect()))?;
            let union = self.chooser.solver.variable();
            self.name(union, Fact::Union(label));
            lits.iter().for_each(|&lit| self.chooser.solver.add([!lit, union]));
            self.unions.insert(lits.to_vec(), union);
        }
        Ok(Some(self.unions[lits]))
    }

    /// Whether the clauses leave a choice at `demands`. If not, the checker can now refute them.
    pub(crate) fn has_choice(&mut self, demands: &[Demand], meter: &Meter) -> Result<bool> {
        let states: Vec<_> = demands.iter().map(|demand| demand.0).collect();
        let mut ranks = Vec::new();
        for &demand in demands.iter().filter(|demand| demand.1.is_some()) {
            ranks.extend(self.lit(demand)?);
        }
        let found = self.chooser.choose(&states, &ranks, &[], meter)?;
        for mut cycle in self.chooser.rejected_cycles.replace(Vec::new()).unwrap_or_default() {
            cycle.reverse();
            self.writer.write(&Step::Cycle(cycle))?;
        }
        self.chooser.solver.take_events().into_iter().try_for_each(|event| self.transcribe(event))?;
        Ok(found)
    }

    fn transcribe(&mut self, event: Event) -> Result<()> {
        match event {
            Event::Learned(mut clause) => {
                let label = self
                    .writer
                    .write(&Step::Clause(clause.iter().map(|&lit| self.literal(lit)).collect()))?;
                if !clause.contains(&!self.chooser.solver.temporary()) {
                    clause.sort_unstable();
                    self.learned.entry(clause).or_default().push(label);
                }
            }
            Event::Dropped(clauses) => {
                let forget = |mut clause: Vec<Lit>| {
                    clause.sort_unstable();
                    let mut labels = self.learned.remove(&clause)?;
                    let label = labels.pop();
                    self.learned.extend((!labels.is_empty()).then_some((clause, labels)));
                    label
                };
                let labels = clauses.into_iter().filter_map(forget).collect();
                self.writer.write(&Step::Forget(labels))?;
            }
        }
        Ok(())
    }
}
