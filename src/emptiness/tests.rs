//! The searches against the whole game, and every model against the acceptance game.

use super::game::arena::Arena;
use super::game::unfold::Unfolder;
use super::race::Question;
use super::*;
use crate::determinize::Method;
use crate::game::{self, Algorithm, Player};
use crate::logic::random::Fragment;
use crate::model;
use crate::model::Kripke;
use crate::proof::{self, Checker, Claim, Writer};
use crate::support::random::{Rng, for_seeds, is_replay};
use crate::support::{Budget, Meter};
use crate::tree::{self, DeadEnds, Time, TreeAutomaton};

fn draw(random: &mut Rng) -> (TreeAutomaton, DeadEnds) {
    let time = if random.u8(..4) == 0 { Time::Linear } else { Time::Branching };
    let highest = random.u32(1..5);
    (
        tree::random::automaton(random, time, highest),
        if random.bool() { DeadEnds::Forbidden } else { DeadEnds::Allowed },
    )
}

/// Whether there is a model, after checking it.
fn is_model(model: Option<Kripke>, automaton: &TreeAutomaton, dead_ends: DeadEnds) -> bool {
    let Some(model) = model else { return false };
    assert!(!automaton.is_serial(dead_ends) || model.dead_end().is_none());
    assert!(automaton.time == Time::Branching || model.transition_count() == model.len());
    assert!(model::holds(&model, automaton, &Budget::unlimited()).unwrap());
    true
}

fn by_whole_game(automaton: &TreeAutomaton, dead_ends: DeadEnds, source: TrackerSource) -> bool {
    let budget = &Budget::unlimited();
    let whole = WholeGame::build(automaton, dead_ends, source, budget).unwrap();
    let game = whole.game();
    let solution = game::solve(&game, Algorithm::Zielonka, budget).unwrap();
    let even_wins = solution.winner(game.start()) == Player::Even;
    is_model(even_wins.then(|| whole.model(&game, &solution, budget).unwrap()), automaton, dead_ends)
}

fn by_plain_path(automaton: &TreeAutomaton, dead_ends: DeadEnds) -> bool {
    by_whole_game(automaton, dead_ends, TrackerSource::Method(Some(Method::Safra)))
}

/// Whether there is a refutation, after checking its proof.
fn is_refutation(refutation: Option<Refutation>, automaton: &TreeAutomaton, dead_ends: DeadEnds) -> bool {
    let Some(refutation) = refutation else { return false };
    let budget = &Budget::unlimited();
    let mut checker = Checker::new(automaton, dead_ends, budget);
    let mut sink = |line: &str| {
        if !proof::is_proof(line) {
            checker.check(line).unwrap_or_else(|fault| panic!("{line}{fault:?}"));
        }
        Ok(())
    };
    let writer = Writer::new(Claim::Unsatisfiable, automaton, &mut sink).unwrap();
    prove(automaton, dead_ends, refutation, writer, budget).unwrap();
    assert!(checker.is_complete());
    true
}

/// The verdict, after checking its model or its proof.
fn by_engine(automaton: &TreeAutomaton, dead_ends: DeadEnds, method: Option<Method>) -> bool {
    let find = |refutation| {
        let options = Options { dead_ends, method, model: true, refutation, rounds: None };
        decide(automaton, &options, &Budget::unlimited()).unwrap()
    };
    let finding = find(false);
    assert_eq!(is_model(finding.model, automaton, dead_ends), finding.satisfiable);
    assert!(finding.satisfiable || is_refutation(find(true).refutation, automaton, dead_ends));
    finding.satisfiable
}

#[test]
fn the_engine_agrees_with_the_whole_game() {
    for_seeds(3000, |random| {
        let (automaton, dead_ends) = draw(random);
        assert_eq!(by_engine(&automaton, dead_ends, None), by_plain_path(&automaton, dead_ends));
    });
}

/// Runs each search alone and without simplification, which settles most small automata before a search sees
/// them. Counts for each how often it said `Unsat` and `Sat`.
fn hold_each_search(
    automaton: &TreeAutomaton,
    dead_ends: DeadEnds,
    expected: bool,
    answers: &mut [[usize; 2]; 9],
) {
    let budget = &Budget::unlimited();
    let (question, meter) = (
        Question {
            automaton,
            simplified: automaton,
            always_true: &[],
            dead_ends,
            model: true,
            refutation: true,
        },
        &Meter::new(budget),
    );
    let unproved = Question { refutation: false, ..question };
    let is_guarded = !automaton.local_components().cyclic.contains(&true);
    let refutes = is_guarded && automaton.levels().clusters_are_pure() && !expected;
    let symbolic = unproved.by_symbolic_search(meter).unwrap();
    assert_eq!(symbolic.map(|finding| finding.satisfiable), refutes.then_some(false));
    let findings = [
        question.by_exploring(Arena::new(automaton), None, None, meter).map(Some),
        question.by_relaxing(meter),
        question.by_tightening(meter),
        unproved.by_spines(meter),
        question.by_spines(meter),
        question.by_conjectures(|automaton| tree::tightened(automaton, 0..=3), meter),
        question.by_ranking(meter),
        question.by_bounded_search(meter),
        question.by_fewest_ranks(meter),
    ];
    for (search, finding) in findings.into_iter().map(Result::unwrap).enumerate() {
        let must_answer = search <= 2 && automaton.levels().clusters_are_pure();
        assert!(finding.is_some() || !must_answer || (search == 2 && !expected), "search {search} gave up");
        if let Some(Finding { satisfiable, model, refutation, .. }) = finding {
            assert_eq!(is_refutation(refutation, automaton, dead_ends), !expected && search != 3);
            assert_eq!(
                (satisfiable, is_model(model, automaton, dead_ends)),
                (expected, expected),
                "search {search}"
            );
            answers[search][usize::from(expected)] += 1;
        }
    }
}

/// Spines, conjectures and ranking only refute, and the last two only find models.
fn assert_each_search_answered(answers: [[usize; 2]; 9]) {
    let can = [
        [true, true],
        [true, true],
        [true, true],
        [true, false],
        [true, false],
        [true, false],
        [true, false],
        [false, true],
        [false, true],
    ];
    assert!(is_replay() || answers.map(|counts| counts.map(|count| count > 0)) == can, "{answers:?}");
}

#[test]
fn each_search_agrees_with_the_whole_game() {
    let mut answers = Default::default();
    for_seeds(3000, |random| {
        let (automaton, dead_ends) = &draw(random);
        hold_each_search(automaton, *dead_ends, by_plain_path(automaton, *dead_ends), &mut answers);
    });
    assert_each_search_answered(answers);
}

/// Many priorities make the games of the reviews hard, and so the search eager.
#[test]
fn exploring_agrees_with_the_whole_game_under_deep_alternation() {
    let mut verdicts = [0; 2];
    for_seeds(300, |random| {
        let depth = random.usize(3..7);
        let step = |body: String, level: usize| {
            let (atom, modality) = (random.usize(..depth), random.choice(["<>", "<>", "[]"]).unwrap());
            format!("(q{atom} | {modality}(X{level} & {body}))")
        };
        let body = (0..depth).rev().fold("true".to_owned(), step);
        let nest = |body: String| {
            (0..depth).fold(body, |body, level| format!("({} X{level}. {body})", ["mu", "nu"][level % 2]))
        };
        let changed = body.replacen("q1", random.choice(["(q1 | r)", "(q1 & r)"]).unwrap(), 1);
        let automaton = &Fragment::Mu.translate(&format!("{} & !{}", nest(body), nest(changed)));
        let expected = by_plain_path(automaton, DeadEnds::Forbidden);
        assert_eq!(by_engine(automaton, DeadEnds::Forbidden, Some(Method::Safra)), expected);
        verdicts[usize::from(expected)] += 1;
    });
    assert!(is_replay() || !verdicts.contains(&0), "{verdicts:?}");
}

#[test]
fn symbolic_search_refutes_just_the_unsatisfiable_sets_of_rules() {
    let mut verdicts = [0; 2];
    for_seeds(1500, |random| {
        let fragment = *random.choice(&[Fragment::Ctl, Fragment::Ltl, Fragment::Pdl]).unwrap();
        let rules: Vec<_> = (0..random.usize(2..6)).map(|_| fragment.text(random, 4)).collect();
        let automaton = &fragment.translate(&rules.join(" & "));
        let dead_ends = if random.bool() { DeadEnds::Forbidden } else { DeadEnds::Allowed };
        if !automaton.local_components().cyclic.contains(&true) {
            let budget = &Budget::unlimited();
            let is_refuted = symbolic::search(automaton, dead_ends, &Meter::new(budget)).unwrap().is_some();
            assert_eq!(is_refuted, !by_plain_path(automaton, dead_ends), "{rules:?}");
            verdicts[usize::from(is_refuted)] += 1;
        }
    });
    assert!(verdicts.iter().all(|&count| count > 200) || is_replay(), "{verdicts:?}");
}

#[test]
fn each_search_agrees_with_the_whole_game_on_rules_with_fairness() {
    let in_ctl_star = [
        "A (G F @ -> G F @)",
        "A F G @",
        "A G F @",
        "E G F @",
        "E (G F @ & F G @)",
        "A (F G @ | F G @)",
        "A (G F @ -> G (@ -> F @))",
        "A G (@ -> E G F @)",
        "A G (E X @ & (@ -> A F @))",
        "A G (@ | A X @)",
        "E X A F G @",
    ];
    let in_mu = [
        "mu X. nu Y. (@ & []Y) | []X",
        "nu X. mu Y. (@ & <>X) | <>Y",
        "nu X. mu Y. nu Z. (@ & []X) | (@ & []Y) | (@ & []Z)",
        "mu X. nu Y. (@ | []X) & (@ | []Y) & <>Y",
        "mu X. nu Y. mu Z. (@ & <>X) | (@ & <>Y) | (@ & []Z)",
        "mu X. nu Y. (@ | [][]X) & [](@ | Y)",
        "nu X. <>@ & (@ | []@) & []X",
        "nu X. (mu Y. @ | <>Y) & []X",
    ];
    let mut answers = Default::default();
    for_seeds(600, |random| {
        let (fragment, shapes): (_, &[_]) =
            if random.bool() { (Fragment::CtlStar, &in_ctl_star) } else { (Fragment::Mu, &in_mu) };
        let rule = |random: &mut Rng| {
            let mut pieces = shapes[random.usize(..shapes.len())].split('@');
            let start = format!("({}", pieces.next().unwrap());
            pieces.fold(start, |text, piece| text + ["p", "!p", "q", "!q"][random.usize(..4)] + piece) + ")"
        };
        let rules: Vec<_> = (0..random.usize(2..4)).map(|_| rule(random)).collect();
        let (automaton, dead_ends) = (&fragment.translate(&rules.join(" & ")), DeadEnds::Forbidden);
        let expected = by_plain_path(automaton, dead_ends);
        assert_eq!(by_engine(automaton, dead_ends, None), expected, "{rules:?}");
        hold_each_search(automaton, dead_ends, expected, &mut answers);
    });
    assert_each_search_answered(answers);
}

#[test]
fn every_method_that_applies_gives_the_same_verdict() {
    for_seeds(600, |random| {
        let (automaton, dead_ends) = draw(random);
        let expected = by_plain_path(&automaton, dead_ends);
        for (method, verdict) in methods(&automaton, &Budget::unlimited()).unwrap().verdicts {
            if verdict.is_ok() {
                assert_eq!(by_engine(&automaton, dead_ends, Some(method)), expected, "{method:?}");
                assert_eq!(
                    by_whole_game(&automaton, dead_ends, TrackerSource::Method(Some(method))),
                    expected,
                    "{method:?}"
                );
            }
        }
    });
}

#[test]
fn exported_games_have_the_right_winner_and_spell_a_model() {
    let budget = &Budget::unlimited();
    for_seeds(1500, |random| {
        let (automaton, dead_ends) = &draw(random);
        let expected = by_plain_path(automaton, *dead_ends);
        let method =
            *random.choice(&[None, None, Some(Method::Parity), Some(Method::HenzingerPiterman)]).unwrap();
        for explored in [false, true] {
            let (game, _) =
                export(automaton, *dead_ends, TrackerSource::Method(method), explored, budget).unwrap();
            let solution = game::solve(&game, Algorithm::Tangle, budget).unwrap();
            assert_eq!(solution.winner(game.start()) == Player::Even, expected, "explored: {explored}");
            if expected && method.is_none_or(Method::is_deterministic) {
                let model = read_model(&game, &solution, automaton, *dead_ends, budget).unwrap();
                assert!(is_model(Some(model), automaton, *dead_ends));
            }
        }
    });
}

#[test]
fn a_solver_in_rounds_gives_the_same_verdict_and_runs_at_least_once() {
    let budget = &Budget::unlimited();
    for_seeds(1500, |random| {
        let (automaton, dead_ends) = &draw(random);
        let solver = |game: &game::Game| game::solve(game, Algorithm::Fpj, budget);
        let rounds = Rounds::new(&solver);
        let options = Options {
            dead_ends: *dead_ends,
            method: None,
            model: true,
            refutation: random.bool(),
            rounds: Some(&rounds),
        };
        let finding = decide(automaton, &options, budget).unwrap();
        assert_eq!(is_model(finding.model, automaton, *dead_ends), by_plain_path(automaton, *dead_ends));
        let is_proved = is_refutation(finding.refutation, automaton, *dead_ends);
        assert_eq!(is_proved, options.refutation && !finding.satisfiable);
        assert!((1..24).contains(&rounds.count()));
    });
}

#[test]
fn an_automaton_or_its_dual_has_a_model_but_not_both_together() {
    for_seeds(1000, |random| {
        let (automaton, dead_ends) = draw(random);
        let dual = automaton.dual();
        assert!(by_engine(&automaton, dead_ends, None) || by_engine(&dual, dead_ends, None));
        if automaton.len() <= 12 {
            let mut builder = tree::TreeBuilder::default();
            let both = [builder.import(&automaton), builder.import(&dual)];
            let initial = builder.state(tree::Kind::And, both);
            assert!(!by_engine(&builder.finish(initial, automaton.time), dead_ends, None));
        }
    });
}

#[test]
fn a_given_tracker_is_used_and_checked() {
    let budget = &Budget::unlimited();
    let mut refusals = 0;
    for_seeds(300, |random| {
        let (automaton, dead_ends) = &draw(random);
        let tracking = tracking_automaton(automaton, *dead_ends, budget).unwrap();
        let tracker = crate::determinize::determinize(&tracking, None, budget).unwrap().into_word_automaton();
        assert_eq!(
            by_whole_game(automaton, *dead_ends, TrackerSource::Given(&tracker)),
            by_plain_path(automaton, *dead_ends)
        );

        let build = |source| WholeGame::build(automaton, *dead_ends, source, budget);
        let mut blind = tracker.clone();
        blind.initial.clear();
        let is_empty = !by_engine(&tree::from_word(&tracking, Time::Linear), DeadEnds::Forbidden, None);
        assert_eq!(build(TrackerSource::Given(&blind)).is_ok(), is_empty);
        refusals += usize::from(!is_empty);
    });
    assert!(refusals > 0 || is_replay());
}

/// Rules that hold everywhere make for long plans and many lemmas, which small automata do not.
#[test]
fn the_searches_agree_on_sets_of_requirements() {
    let budget = &Budget::unlimited();
    let mut verdicts = [0; 2];
    for_seeds(400, |random| {
        let (fragment, shapes): (_, &[_]) = match random.bool() {
            true => (Fragment::Ltl, &["X", "X X", "F", "X F", "F G", "G F", "p0 U", "p1 R", "X X X", ""]),
            false => (Fragment::Ctl, &["AX", "EX", "AF", "EF", "AX AF", "AF AG", "EG", "EX EX", "AX AX", ""]),
        };
        let always = if fragment == Fragment::Ltl { "G" } else { "AG" };
        let literal =
            |random: &mut Rng| format!("{}p{}", if random.bool() { "!" } else { "" }, random.u8(..4));
        let rule = |random: &mut Rng| {
            let part =
                |random: &mut Rng| format!("({} {})", shapes[random.usize(..shapes.len())], literal(random));
            match random.u8(..6) {
                0 => part(random),
                1 | 2 => format!("{always} ({} | {})", literal(random), part(random)),
                _ => format!("{always} ({} | {} | {})", literal(random), part(random), part(random)),
            }
        };
        let rules: Vec<_> = (0..random.usize(6..14)).map(|_| rule(random)).collect();
        let automaton = &fragment.translate(&rules.join(" & "));
        let unfolder = Some(Unfolder { automaton, serial: true, always_true: &[] });
        let by_induction =
            induction::search(automaton, DeadEnds::Forbidden, unfolder, true, &Meter::new(budget)).unwrap();
        let is_proved = is_refutation(by_induction.refutation, automaton, DeadEnds::Forbidden);
        let satisfiable = is_model(by_induction.model, automaton, DeadEnds::Forbidden);
        assert_eq!(by_engine(automaton, DeadEnds::Forbidden, Some(Method::MiyanoHayashi)), satisfiable);
        assert_ne!(is_proved, satisfiable);
        verdicts[usize::from(satisfiable)] += 1;
    });
    assert!(!verdicts.contains(&0) || is_replay(), "{verdicts:?}");
}

#[test]
fn the_engine_agrees_with_the_whole_game_on_formulas() {
    for_seeds(1600, |random| {
        let fragment = Fragment::ALL[random.usize(..Fragment::ALL.len())];
        let [first, second] = [8, 6].map(|size| fragment.text(random, size));
        let dead_ends = if random.bool() { DeadEnds::Forbidden } else { DeadEnds::Allowed };
        let automaton = fragment.translate(&format!("{first} & {second}"));
        let satisfiable = by_engine(&automaton, dead_ends, None);
        assert_eq!(satisfiable, by_plain_path(&automaton, dead_ends));
        assert!(
            satisfiable || by_engine(&fragment.translate(&format!("!({first} & {second})")), dead_ends, None)
        );
    });
}

/// Simplifying makes `t` true, then `r` false, and then `p` true. A model of the original may have `r`.
#[test]
fn a_search_for_a_proof_gives_a_model_of_the_original() {
    let (budget, dead_ends) = (&Budget::unlimited(), DeadEnds::Forbidden);
    for rest in ["true", "AG AF (x xor y)", "A (G F x -> G F !y) & E G F (x xor y)"] {
        let text = format!("(r | EX t) & (!r | !p) & (p | EX (x xor y)) & {rest}");
        let automaton = &Fragment::CtlStar.translate(&text);
        for method in [None, Some(Method::Safra)] {
            let options = Options { dead_ends, method, model: true, refutation: true, rounds: None };
            assert!(is_model(decide(automaton, &options, budget).unwrap().model, automaton, dead_ends));
        }
    }
}

#[test]
fn the_model_is_the_same_in_every_run() {
    let rules =
        (0..24).map(|id| format!("G (r{id} -> X F g{id}) & G F r{id} & G !(g{id} & g{})", (id + 1) % 24));
    let automaton = Fragment::Ltl.translate(&rules.collect::<Vec<_>>().join(" & "));
    let model = || {
        decide(&automaton, &Options { model: true, ..Options::default() }, &Budget::unlimited())
            .unwrap()
            .model
    };
    let first = model();
    assert!(first.is_some() && (0..10).all(|_| model() == first));
}

/// Each world of these counters is refuted in turn, so that hints lapse.
#[test]
fn long_refutations_end() {
    const BITS: usize = 12;
    let carry = |bit| (0..bit).fold("true".to_owned(), |lower, below| format!("{lower} & c{below}"));
    let step = |bit| {
        let next = format!("(c{bit} xor ({}))", carry(bit));
        format!("!c{bit} & AG (run -> ({next} -> AX c{bit}) & (!{next} -> AX !c{bit}))")
    };
    let counter =
        format!("{} & run & AG (run -> AX run)", (0..BITS).map(step).collect::<Vec<_>>().join(" & "));
    for (rest, expected) in [("AG !(@)", false), ("AG AF c0 & AG !(@)", false), ("AG AF (@)", true)] {
        let automaton = Fragment::Ctl.translate(&format!("{counter} & {}", rest.replace('@', &carry(BITS))));
        for method in [None, Some(Method::MiyanoHayashi)] {
            assert_eq!(by_engine(&automaton, DeadEnds::Forbidden, method), expected, "{rest}");
        }
    }
}
