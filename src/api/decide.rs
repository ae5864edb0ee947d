//! The four questions: satisfiability, validity, model checking and realizability.

use std::borrow::Cow;

use super::{Answer, Controller, Model, Options, Specification, Verdict, Witness};
use crate::emptiness::{self, Decision, WholeGame};
use crate::game::{Game, Player, Solution};
use crate::model::{self, AcceptanceGame, Kripke};
use crate::support::{Budget, Error, Result};
use crate::synthesis::SynthesisGame;
use crate::tree::{Kind, Time, TreeAutomaton, from_word};
use crate::word::WordAutomaton;

impl Specification {
    /// Has it a model? Answers `Sat` or `Unsat`.
    ///
    /// ```
    /// use mubridge::{Budget, Logic, Options, Specification, Verdict};
    ///
    /// let blinking = Specification::parse("on & G (on <-> X !on)", Logic::Auto)?;
    /// let answer = blinking.decide(&Options::default().model(true), &Budget::unlimited())?;
    /// assert_eq!(answer.verdict(), Verdict::Sat);
    /// assert_eq!(answer.model().map(|model| model.world_count()), Some(2));
    /// # Ok::<(), mubridge::Error>(())
    /// ```
    pub fn decide(&self, options: &Options, budget: &Budget) -> Result<Answer> {
        satisfiability(&self.equisatisfiable(false, options, budget)?, options, budget)
    }

    /// Does every structure satisfy it? Answers `Valid` or `Invalid`.
    pub fn decide_validity(&self, options: &Options, budget: &Budget) -> Result<Answer> {
        let answer = satisfiability(&self.equisatisfiable(true, options, budget)?, options, budget)?;
        let verdict = if answer.verdict == Verdict::Sat { Verdict::Invalid } else { Verdict::Valid };
        Ok(Answer { verdict, ..answer })
    }

    /// An automaton whose models satisfy the specification, or its negation, and that has one if that does.
    /// A method or a tracker is meant for the whole automaton, and gets it.
    fn equisatisfiable(&self, negated: bool, options: &Options, budget: &Budget) -> Result<TreeAutomaton> {
        if let Some(word) = self.word_automaton()
            && !(word.acceptance.is_parity() || word.has_universal_branching())
            && (options.method.is_none() && options.tracker.is_none())
            && (!negated || word.is_deterministic()?)
        {
            budget.enter("translate");
            let run =
                if negated { word.complement(budget)?.narrowed(budget)? } else { word.narrowed(budget)? };
            return Ok(from_word(&run, Time::Linear));
        }
        let automaton = self.automaton(budget)?;
        Ok(if negated { automaton.dual() } else { automaton })
    }

    /// Do all initial worlds of `model` satisfy it? Answers `Holds` or `Fails`.
    ///
    /// A linear-time specification must hold on all paths. If it speaks of paths, a dead end is an error.
    ///
    /// ```
    /// use mubridge::{Budget, Logic, Model, Options, Specification, Verdict};
    ///
    /// let model = Model::parse("{kripke: 1, initial: a, worlds: {a: {next: [a, b]}, b: {atoms: [p], next: [a]}}}")?;
    /// let verdict = |text| {
    ///     let specification = Specification::parse(text, Logic::Auto)?;
    ///     specification.check(&model, &Options::default(), &Budget::unlimited()).map(|answer| answer.verdict())
    /// };
    /// assert_eq!(verdict("AG EF p")?, Verdict::Holds);
    /// assert_eq!(verdict("G F p")?, Verdict::Fails);
    /// # Ok::<(), mubridge::Error>(())
    /// ```
    pub fn check(&self, model: &Model, options: &Options, budget: &Budget) -> Result<Answer> {
        let (kripke, automaton) = (self.prepare(model, options)?, self.automaton(budget)?);
        let Some(solver) = &options.solver else {
            budget.enter("check");
            let found = model::check(&kripke, &automaton, options.model, budget)?;
            return Ok(checked(found.holds, found.evidence, vec![("states", automaton.len())]));
        };
        budget.enter("game");
        let game = AcceptanceGame::build(&kripke, &automaton, budget)?;
        Ok(read_acceptance(&game, &solver.claims(game.game(), budget)?, options))
    }

    /// Is there a controller? Answers `Realizable` or `Unrealizable`. The specification must be one
    /// automaton in extended HOA.
    pub fn synthesize(&self, options: &Options, budget: &Budget) -> Result<Answer> {
        budget.enter("game");
        let game = SynthesisGame::build(self.synthesis_problem()?, budget)?;
        let solution = options.solver.clone().unwrap_or_default().claims(game.game(), budget)?;
        read_synthesis(&game, &solution, options, budget)
    }

    pub(super) fn synthesis_problem(&self) -> Result<&WordAutomaton> {
        let cause = "synthesis needs one automaton in extended HOA, with `controllable-AP:`; \
                     `mubridge automaton --controllable` makes one from a formula";
        self.word_automaton().ok_or_else(|| Error::input(cause))
    }

    /// The structure that is checked, whose paths are endless if that matters.
    pub(super) fn prepare<'a>(&self, model: &'a Model, options: &Options) -> Result<Cow<'a, Kripke>> {
        let mut kripke = Cow::Borrowed(&model.0);
        let is_linear = self.time == Time::Linear;
        let objects = self.speaks_of_paths() && (is_linear || !options.deadlocks);
        if let Some(world) = (objects || options.loop_dead_ends).then(|| kripke.dead_end()).flatten() {
            if !options.loop_dead_ends {
                return Err(Error::input(format!(
                    "the world `{}` is a dead end, but the specification speaks of endless paths; \
                     --loop-dead-ends gives each dead end a transition to itself{}",
                    kripke.name(world),
                    if is_linear {
                        ""
                    } else {
                        ", and --allow-deadlocks reads `AX` as `[]` and `EX` as `<>`"
                    }
                )));
            }
            kripke.to_mut().loop_dead_ends();
        }
        Ok(kripke)
    }
}

pub(super) fn satisfiability(
    automaton: &TreeAutomaton,
    options: &Options,
    budget: &Budget,
) -> Result<Answer> {
    if options.solver.is_some() || options.tracker.is_some() {
        budget.enter("game");
        let game = WholeGame::build(automaton, options.frames(), options.tracker_source(), budget)?;
        let solution = options.solver.clone().unwrap_or_default().claims(game.game(), budget)?;
        return read_satisfiability(automaton, &game, &solution, options, budget);
    }
    budget.enter("search");
    let search =
        emptiness::Options { frames: options.frames(), method: options.method, model: options.model };
    let Decision { satisfiable, model, method, vertices } = emptiness::decide(automaton, &search, budget)?;
    let answer = decided(automaton, satisfiable, model, vertices, options, budget)?;
    Ok(Answer { method: Some(method), ..answer })
}

fn even_wins(game: &Game, solution: &Solution) -> bool {
    solution.winner(game.start()) == Player::Even
}

pub(super) fn read_satisfiability(
    automaton: &TreeAutomaton,
    game: &WholeGame,
    solution: &Solution,
    options: &Options,
    budget: &Budget,
) -> Result<Answer> {
    let mut model = None;
    if options.model {
        budget.enter("model");
        model = game.model(solution, budget)?;
    }
    let answer =
        decided(automaton, even_wins(game.game(), solution), model, game.game().len(), options, budget)?;
    Ok(Answer { method: game.method(), ..answer })
}

fn decided(
    automaton: &TreeAutomaton,
    satisfiable: bool,
    model: Option<Kripke>,
    vertices: usize,
    options: &Options,
    budget: &Budget,
) -> Result<Answer> {
    let model = model.map(|model| certified(&model, automaton, options, budget)).transpose()?;
    Ok(Answer {
        verdict: if satisfiable { Verdict::Sat } else { Verdict::Unsat },
        witness: model.map(|model| Witness::Model(model.into())),
        method: None,
        sizes: vec![("states", automaton.len()), ("vertices", vertices)],
    })
}

/// The minimal form of `model`, once it is known to be a model of the automaton as the user gave it.
fn certified(model: &Kripke, automaton: &TreeAutomaton, options: &Options, budget: &Budget) -> Result<Model> {
    budget.enter("minimize");
    let model = model::minimize(model, budget)?;
    budget.enter("check");
    let is_linear = automaton.time == Time::Linear;
    let sees_dead_ends = automaton
        .states()
        .any(|state| matches!(automaton.kind(state), Kind::Diamond(None) | Kind::Box(None)));
    let fault = if is_linear && model.worlds().any(|world| model.transitions(world).len() != 1) {
        "is no lasso"
    } else if !options.deadlocks && sees_dead_ends && model.dead_end().is_some() {
        "has a dead end"
    } else if !model::holds(&model, automaton, budget)? {
        "does not satisfy the specification"
    } else {
        return Ok(Model(model));
    };
    Err(Error::internal(format_args!("the model that was found {fault}")))
}

pub(super) fn read_acceptance(game: &AcceptanceGame, solution: &Solution, options: &Options) -> Answer {
    let evidence = options.model.then(|| game.evidence(solution)).flatten();
    checked(even_wins(game.game(), solution), evidence, vec![("vertices", game.game().len())])
}

fn checked(holds: bool, evidence: Option<Kripke>, sizes: Vec<(&'static str, usize)>) -> Answer {
    let verdict = if holds { Verdict::Holds } else { Verdict::Fails };
    Answer {
        verdict,
        witness: evidence.map(|model| Witness::Model(Model(model).into())),
        method: None,
        sizes,
    }
}

pub(super) fn read_synthesis(
    game: &SynthesisGame,
    solution: &Solution,
    options: &Options,
    budget: &Budget,
) -> Result<Answer> {
    let mut machine = None;
    if options.model {
        budget.enter("controller");
        machine = game.controller(solution, budget)?;
    }
    Ok(Answer {
        verdict: if even_wins(game.game(), solution) { Verdict::Realizable } else { Verdict::Unrealizable },
        witness: machine.map(|machine| Witness::Controller(Controller(machine.into()))),
        method: None,
        sizes: vec![("vertices", game.game().len())],
    })
}
