//! Which searches race for the verdict, and on which automata.
//!
//! The exploring search decides every automaton, and leads. Induction decides those whose clusters are pure,
//! and bounded and symbolic search run beside it. For any other automaton, induction runs on *stand-ins* with pure
//! clusters, which accept more and so can refute, or less and so can give a model. The ranking search runs
//! beside those. An automaton without clusters goes to induction alone.

use super::explore::{self, Explorer, Rounds};
use super::game::arena::Arena;
use super::game::tracking::simplify_for;
use super::game::unfold::Unfolder;
use super::game::{Finding, Search};
use super::{bounded, induction, ranking, symbolic};
use crate::determinize::Method;
use crate::game::Player;
use crate::model;
use crate::support::{Budget, Error, Meter, Result, Rival, race};
use crate::tree::{self, Atom, Copied, DeadEnds, Simplified, State, TreeAutomaton};

/// The tightened stand-ins have these highest ranks, in turn.
const HIGHEST_RANKS: [usize; 3] = [3, 5, 7];
/// What it costs to build a stand-in, for each state of the automaton.
const STAND_IN_WORK: u64 = 100;
/// An automaton with this many states is large.
const LARGE: usize = if cfg!(test) { 12 } else { 4096 };
/// The symbolic search takes no automaton with more states.
const MOST_SYMBOLIC_STATES: usize = 8192;
/// Induction decides most inputs, so it gets this many times the work of the symbolic search, and of the bounded
/// search unless the automaton is large.
const SYMBOLIC_SHARE: u64 = 2;
const BOUNDED_SHARE: u64 = 16;
/// The other searches do so much work, a few tenths of a second, before the symbolic one starts.
const SYMBOLIC_START: u64 = if cfg!(test) { 0 } else { 100_000_000 };
/// The work of the first bounded search on a large automaton, for each state: enough for a few worlds.
const FIRST_TRY_WORK: u64 = 120;

#[derive(Clone, Copy, Default)]
pub(crate) struct Options<'a> {
    pub(crate) dead_ends: DeadEnds,
    /// The tracker's construction. With one, only the exploring search runs.
    pub(crate) method: Option<Method>,
    /// Whether to build a model if there is one.
    pub(crate) model: bool,
    /// Whether to keep the refutation if there is no model. A proof must speak of the original automaton, so
    /// the searches that can refute then run without simplification.
    pub(crate) refutation: bool,
    /// The user's solver. With one, only the exploring search runs.
    pub(crate) rounds: Option<&'a Rounds<'a>>,
}

pub(crate) fn decide(automaton: &TreeAutomaton, options: &Options, budget: &Budget) -> Result<Finding> {
    Ok(decide_within(u64::MAX, automaton, options, budget)?.expect("no search does that much work"))
}

/// `None` if no search has an answer after so much `work`.
pub(crate) fn decide_within(
    work: u64,
    original: &TreeAutomaton,
    options: &Options,
    budget: &Budget,
) -> Result<Option<Finding>> {
    let Options { dead_ends, method, model, refutation, rounds } = *options;
    if original.len() >= LARGE && method.is_none() && rounds.is_none() {
        // Simplifying a large automaton and setting up the race cost more than a try at a tiny model.
        let question = Question {
            automaton: original,
            simplified: original,
            always_true: &[],
            dead_ends,
            model,
            refutation,
        };
        let work = work.min(FIRST_TRY_WORK * original.len() as u64);
        if let finding @ Some(_) = Meter::within(work, budget, |meter| question.by_bounded_search(meter))? {
            return Ok(finding);
        }
    }
    let Simplified { automaton: simplified, always_true } =
        &simplify_for(method, original, dead_ends, budget)?;
    let automaton = if refutation { original } else { simplified };
    let question = Question { automaton, simplified, always_true, dead_ends, model, refutation };
    let arena = Arena::new(automaton);
    let levels = automaton.levels();
    let (has_clusters, is_pure) = (levels.cluster.iter().any(Option::is_some), levels.clusters_are_pure());
    let exploring = |meter: &Meter| question.by_exploring(arena, method, rounds, meter);
    if method.is_some() || rounds.is_some() {
        return Meter::within(work, budget, |meter| exploring(meter).map(Some));
    }
    if !has_clusters {
        // The two searches would take the same steps, and induction needs no reviews.
        return Meter::within(work, budget, |meter| question.by_induction(automaton, meter).map(Some));
    }
    let rivals: &[Rival<Finding>] = match is_pure {
        true => &[
            &|meter| question.by_bounded_search(meter),
            &|meter| question.by_induction(automaton, meter).map(Some),
            &|meter| question.by_symbolic_search(meter),
        ],
        false => &[
            &|meter| question.by_relaxing(meter),
            &|meter| question.by_fewest_ranks(meter),
            &|meter| question.by_tightening(meter),
            &|meter| question.by_spines(meter),
            &|meter| question.by_ranking(meter),
        ],
    };
    race(exploring, rivals, (work, model), budget)
}

#[derive(Clone, Copy)]
pub(super) struct Question<'a> {
    /// The original automaton if a `refutation` is wanted, and otherwise the simplified one.
    pub(super) automaton: &'a TreeAutomaton,
    /// For the searches that only find models, and so need not keep to the original for the sake of a proof.
    pub(super) simplified: &'a TreeAutomaton,
    /// The atoms that turn a model of `simplified` into one of the original.
    pub(super) always_true: &'a [Atom],
    pub(super) dead_ends: DeadEnds,
    /// Whether a model is wanted.
    pub(super) model: bool,
    pub(super) refutation: bool,
}

impl<'a> Question<'a> {
    /// The question for a search that never refutes, and so may use the simplified automaton.
    fn for_models_only(self) -> Self {
        Self { automaton: self.simplified, refutation: false, ..self }
    }

    /// A model of the original automaton must not gain `always_true`. It may have taken a branch that
    /// simplification removed, and that branch may need one of these atoms to be false.
    fn unfolder(self) -> Unfolder<'a> {
        let always_true = if self.refutation { &[] } else { self.always_true };
        Unfolder { automaton: self.automaton, serial: self.automaton.is_serial(self.dead_ends), always_true }
    }

    pub(super) fn by_exploring(
        self,
        arena: Arena,
        method: Option<Method>,
        rounds: Option<&Rounds>,
        meter: &Meter,
    ) -> Result<Finding> {
        let options = explore::Options {
            dead_ends: self.dead_ends,
            method,
            keeps_atoms: self.model,
            keeps_refutation: self.refutation,
            asserts_invariants: true,
            rounds,
        };
        let (mut settled, method) = Explorer::new(arena, options, meter)?.finish()?;
        let (satisfiable, vertices) = (settled.is_satisfiable(), settled.position_count());
        if let Some(rounds) = rounds {
            // The last round is the game that settles the question, so the user's solver has the last word.
            let game = settled.game(None, meter.budget)?;
            if (rounds.finish_round(&game)?.winner(game.start()) == Player::Even) != satisfiable {
                return Err(Error::internal("the explored game contradicts the search that made it"));
            }
        }
        let refutation = settled.refutation.take().filter(|_| !satisfiable);
        let model = (satisfiable && self.model).then(|| settled.model(self.unfolder(), meter.budget));
        Ok(Finding {
            satisfiable,
            model: model.transpose()?,
            refutation,
            search: Search::Exploring(method),
            vertices,
        })
    }

    /// `stand_in` has pure clusters, and the atoms and actions of the automaton.
    pub(super) fn by_induction(self, stand_in: &TreeAutomaton, meter: &Meter) -> Result<Finding> {
        meter.charge(STAND_IN_WORK * stand_in.len() as u64)?;
        induction::search(
            stand_in,
            self.dead_ends,
            self.model.then_some(self.unfolder()),
            self.refutation,
            meter,
        )
    }

    pub(super) fn by_bounded_search(self, meter: &Meter) -> Result<Option<Finding>> {
        let question = self.for_models_only();
        if question.automaton.len() < LARGE {
            meter.take_smaller_share(BOUNDED_SHARE);
        }
        let unfolder = self.model.then_some(question.unfolder());
        bounded::search(question.automaton, unfolder, meter)
    }

    /// Refutes conflicts that count. It has no proof to give, and a large automaton has too many variables.
    pub(super) fn by_symbolic_search(self, meter: &Meter) -> Result<Option<Finding>> {
        if self.refutation || self.automaton.len() > MOST_SYMBOLIC_STATES {
            return Ok(None);
        }
        meter.take_smaller_share(SYMBOLIC_SHARE);
        meter.stand_back(SYMBOLIC_START)?;
        symbolic::search(self.automaton, self.dead_ends, meter)
    }

    /// Refutes what conflicts without fairness. A model of the relaxed automaton may happen to be fair too.
    pub(super) fn by_relaxing(self, meter: &Meter) -> Result<Option<Finding>> {
        let finding = Self { model: true, ..self }.by_induction(&tree::relaxed(self.automaton), meter)?;
        let stands = finding
            .model
            .as_ref()
            .map_or(Ok(true), |model| model::holds(model, self.automaton, meter.budget))?;
        Ok(stands.then(|| Finding { model: finding.model.filter(|_| self.model), ..finding }))
    }

    /// Refutes what conflicts along a single path. No proof can follow that argument, so for a proof it
    /// only gives conjectures.
    pub(super) fn by_spines(self, meter: &Meter) -> Result<Option<Finding>> {
        let relax = |automaton: &TreeAutomaton| tree::relaxed_off_spines(automaton, self.dead_ends);
        if self.refutation {
            return self.by_conjectures(relax, meter);
        }
        meter.charge(STAND_IN_WORK * self.automaton.len() as u64)?;
        let Some(relaxed) = relax(self.automaton) else { return Ok(None) };
        let simplify = |automaton: &TreeAutomaton| tree::simplify(automaton, self.dead_ends, meter.budget);
        let stand_in = simplify(&tree::merge_duplicates(&simplify(&relaxed.automaton)?.automaton))?.automaton;
        let finding = Self { model: false, ..self }.by_induction(&stand_in, meter)?;
        Ok(Some(finding).filter(|finding| !finding.satisfiable))
    }

    /// Refutes what needs many fairness conditions at once, along a single path.
    pub(super) fn by_ranking(self, meter: &Meter) -> Result<Option<Finding>> {
        let finding = ranking::search(self.automaton, self.dead_ends, meter)?;
        Ok(finding
            .map(|finding| Finding { refutation: finding.refutation.filter(|_| self.refutation), ..finding }))
    }

    /// Finds the models that need no rank 0, at which a path may put a goal off for one last step. With that
    /// rank, the macrostates can multiply with each fairness condition. But where the models need it, to
    /// refute the stand-in without it can take as long. So neither try may wait for the other.
    pub(super) fn by_fewest_ranks(self, meter: &Meter) -> Result<Option<Finding>> {
        let Some(tightened) = tree::tightened(self.simplified, 1..=HIGHEST_RANKS[0]) else { return Ok(None) };
        let finding = self.for_models_only().by_induction(&tightened.automaton, meter)?;
        Ok(Some(finding).filter(|finding| finding.satisfiable))
    }

    /// Finds the models in which fairness needs few phases. Failing that, tries to refute what needs both
    /// fairness and branching.
    pub(super) fn by_tightening(self, meter: &Meter) -> Result<Option<Finding>> {
        for rank in HIGHEST_RANKS {
            let Some(tightened) = tree::tightened(self.simplified, 0..=rank) else { break };
            let finding = self.for_models_only().by_induction(&tightened.automaton, meter)?;
            let finding = if finding.satisfiable {
                Some(finding)
            } else {
                self.by_conjectures(|automaton| tree::tightened(automaton, 0..=rank), meter)?
            };
            if finding.is_some() {
                return Ok(finding);
            }
        }
        Ok(None)
    }

    /// The lemmas that refute a stand-in need not hold for the automaton, but they name the few states that
    /// conflict. The exploring search confirms them one by one. Each *rule*, a conjunct under an `AG`, first
    /// gets a fixpoint of its own, so that the game of a conjecture has only the rules that it names.
    pub(super) fn by_conjectures(
        self,
        stand_in: impl Fn(&TreeAutomaton) -> Option<Copied>,
        meter: &Meter,
    ) -> Result<Option<Finding>> {
        let Copied { automaton, origins } = &tree::separate_rules(self.automaton);
        let Some(stand_in) = stand_in(automaton) else { return Ok(None) };
        meter.charge(STAND_IN_WORK * stand_in.automaton.len() as u64)?;
        let lemmas = induction::lost_sets(&stand_in.automaton, self.dead_ends, meter)?.unwrap_or_default();
        let origin =
            |&state: &State| Some(stand_in.origins[state]).filter(|&origin| origin != automaton.initial);
        let conjectures = lemmas.iter().map(|lemma| lemma.iter().filter_map(origin).collect());
        let options = explore::Options {
            dead_ends: self.dead_ends,
            method: None,
            keeps_atoms: false,
            keeps_refutation: self.refutation,
            asserts_invariants: false,
            rounds: None,
        };
        let mut explorer = Explorer::new(Arena::new(automaton), options, meter)?;
        let is_lost = explorer.confirm(conjectures.collect())?;
        let (search, vertices) = (Search::Exploring(explorer.method()), explorer.position_count());
        // The state of a single rule asks for less than the original state with all rules. So a set that is
        // lost with the former is lost with the latter.
        let mut refutation = explorer.take_refutation();
        refutation.iter_mut().flatten().for_each(|lemma| lemma.rename(|state| origins[state]));
        Ok(is_lost.then_some(Finding { satisfiable: false, model: None, refutation, search, vertices }))
    }
}
