//! Classification on the survey's problem cases, and simplification against model checking.

use super::*;
use crate::logic::random::Fragment;
use crate::model::{self, random::Limits};
use crate::support::Budget;
use crate::support::random::for_seeds;

#[test]
fn fragments_are_read_off_the_graph() {
    for (text, alternation_depth, limit_deterministic, limit_linear, guarded) in [
        ("p & <>q", 0, true, true, true),
        ("nu Y. (mu X. p | []X) & []Y", 1, true, true, true),
        ("mu X. (p & <>X) | (q & []X) | r", 1, true, false, true),
        ("mu X. p | (<>X & []X)", 1, false, false, true),
        ("mu X. X | <>X", 1, true, false, false),
        // By the survey's conditions on formulas, this one is limit-linear and the next aconjunctive.
        ("nu Y. mu X. (p & <>Y) | <>X", 2, true, false, true),
        ("mu X. nu Y. (p | <>X) & []Y", 2, false, false, true),
        ("mu X. nu Y. mu Z. (p & <>X) | (q & <>Y) | <>Z", 3, true, false, true),
    ] {
        let weak = alternation_depth <= 1;
        let expected = Classification { alternation_depth, weak, limit_deterministic, limit_linear, guarded };
        assert_eq!(Classification::of(&Fragment::Mu.translate(text)), expected, "{text}");
    }
}

#[test]
fn simplifying_keeps_the_truth_in_every_structure() {
    let budget = &Budget::unlimited();
    for_seeds(2000, |random| {
        let dead_ends = if random.bool() { DeadEnds::Forbidden } else { DeadEnds::Allowed };
        let automaton = match random.u8(..4) {
            0 => {
                let goals = [3, 3, 3].map(|size| format!("AF AG {}", Fragment::Ctl.text(random, size)));
                Fragment::Ctl.translate(&goals.join(" & "))
            }
            _ => random::automaton(random, Time::Branching, 3),
        };
        // With both literals of each atom in an idle conjunct, no atom is pure.
        let mut builder = TreeBuilder::default();
        let mut conjuncts = vec![builder.import(&automaton)];
        for (_, name) in automaton.atoms.iter() {
            let either = [true, false].map(|positive| builder.literal(name, positive));
            conjuncts.push(builder.state(Kind::Or, either));
        }
        let initial = builder.state(Kind::And, conjuncts);
        let simplified = simplify(&builder.finish(initial, Time::Branching), dead_ends, budget).unwrap();
        assert!(simplified.always_true.is_empty());
        for _ in 0..4 {
            let shape = Limits {
                worlds: 5,
                atoms: &["p", "q", "r"],
                actions: &["a", "b"],
                dead_ends: dead_ends == DeadEnds::Allowed,
            };
            let structure = shape.draw(random);
            let holds = |automaton| model::holds(&structure, automaton, budget).unwrap();
            assert_eq!(holds(&simplified.automaton), holds(&automaton));
        }
    });
}

#[test]
fn stand_ins_have_pure_clusters_and_err_on_their_own_side() {
    let budget = &Budget::unlimited();
    for_seeds(2000, |random| {
        let automaton = random::automaton(random, Time::Branching, 4);
        let (more, less) = (
            relaxed(&automaton),
            tightened(&automaton, random.usize(0..=1)..=random.usize(1..6)).unwrap().automaton,
        );
        assert!(more.levels().clusters_are_pure() && less.levels().clusters_are_pure());
        let structure =
            Limits { worlds: 5, atoms: &["p", "q"], actions: &["a", "b"], dead_ends: true }.draw(random);
        let same =
            [&automaton, &separate_rules(&automaton).automaton, &duplicates::merge_duplicates(&automaton)];
        assert!(
            same.map(|automaton| model::holds(&structure, automaton, budget).unwrap())
                .windows(2)
                .all(|pair| pair[0] == pair[1])
        );
        assert!(
            [&less, &automaton, &more]
                .map(|automaton| model::holds(&structure, automaton, budget).unwrap())
                .is_sorted()
        );
    });
}

#[test]
fn separating_rules_keeps_a_rejecting_self_loop() {
    // X = X & p & q & []X. The cycle through the box accepts, and the loop on X does not.
    let mut builder = TreeBuilder::default();
    let (always, step) = (builder.reserve(Kind::And, 1), builder.reserve(Kind::Box(None), 2));
    let [p, q] = ["p", "q"].map(|name| builder.literal(name, true));
    builder.define(always, [always, p, q, step]);
    builder.define(step, [always]);
    let automaton = builder.finish(always, Time::Branching);
    let mut structure = model::KripkeBuilder::new(automaton.atoms.clone(), Default::default());
    let world = structure.push([Atom(0), Atom(1)], [(None, model::World(0))]);
    let structure = structure.finish([world]);
    for automaton in [&automaton, &separate_rules(&automaton).automaton] {
        assert!(!model::holds(&structure, automaton, &Budget::unlimited()).unwrap());
    }
}

#[test]
fn simplifying_removes_constants_pure_atoms_and_separate_waits() {
    let size = |fragment: Fragment, text| {
        simplify(&fragment.translate(text), DeadEnds::Forbidden, &Budget::unlimited())
            .unwrap()
            .automaton
            .len()
    };
    assert_eq!(size(Fragment::Mu, "(p | !p) & mu X. <>X"), 1);
    assert_eq!(size(Fragment::Ctl, "AG (request -> AF grant)"), 1);
    assert!(
        size(Fragment::Ltl, "F G (p <-> q) & F G (q <-> r) & F G (r <-> p)")
            < size(Fragment::Ltl, "F G (p <-> q) & F G (q <-> r) & G F (r <-> p)")
    );
}

#[test]
fn analyses_follow_an_automaton_that_is_copied_or_grows() {
    for_seeds(200, |random| {
        let mut automaton = random::automaton(random, Time::Branching, 3);
        let depth = automaton.levels().alternation_depth;
        assert_eq!(automaton.with_priorities(|_| 0).levels().alternation_depth, depth.min(1));
        assert_eq!(automaton.propositional().len(), automaton.len());
        let looping = State(automaton.len() as u32);
        automaton.push(Kind::Or, 1, [looping]);
        assert!(automaton.components().on_cycle(looping) && automaton.local_components().on_cycle(looping));
        assert!(automaton.levels().cluster[looping].is_some() && !automaton.propositional()[looping]);
    });
}
