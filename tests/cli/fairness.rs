//! What has no part in a conflict costs little. The unit tests cannot show that, as their caches are tiny.

use crate::Folder;

/// The number of vertices is the same in every run with `--json`. The time limit only ends a run that fails.
fn vertices(verdict: &str, formula: &str, options: &str) -> u64 {
    let answer =
        Folder::with(&[("spec", formula)]).run(&format!("sat spec {options} --json --timeout 100")).json();
    assert_eq!(answer["verdict"], verdict);
    answer["stats"]["vertices"].as_u64().unwrap()
}

/// The first conflict shows on one path. In the second, □ must choose the path.
#[test]
fn thirty_rules_beside_a_conflict_of_fairness_need_few_vertices() {
    let client = |id: u32| {
        format!("A G ((r{id} -> A X A F g{id}) & A F r{} & !(g{id} & g{}))", id.max(1), (id + 1) % 30)
    };
    for conflict in ["A F G !g0 & E G F r0", "A G E X r0 & A F G !g0"] {
        let formula = (0..30).map(client).fold(conflict.to_owned(), |text, client| text + " & " + &client);
        for options in ["", "--certify"] {
            assert!(vertices("UNSAT", &formula, options) < 2000, "{conflict} {options}");
        }
    }
}

/// Each rule is needed: the first event recurs, so all do, but the last does not.
#[test]
fn a_chain_of_fairness_conditions_needs_few_vertices_and_has_a_proof() {
    let in_ctl_star = ["A (G F @ -> G F #)", "E (G F @ & F G !#)"];
    let in_mu = [
        "(nu X. mu Y. nu Z. (# & []X) | []Y | (!@ & []Z))",
        "(mu X. <>X | nu Y. mu Z. !# & ((@ & <>Y) | <>Z))",
    ];
    for [rule, path] in [in_ctl_star, in_mu] {
        let fill = |shape: &str, first: u32, last: u32| {
            shape.replace('@', &format!("p{first}")).replace('#', &format!("p{last}"))
        };
        let formula = (0..20).fold(fill(path, 0, 20), |text, id| text + " & " + &fill(rule, id, id + 1));
        assert!(vertices("UNSAT", &formula, "--certify") < 2000, "{rule}");
    }
}

/// Any client can ask at any time, and one is served at a time.
#[test]
fn a_model_for_a_dozen_strongly_fair_clients_needs_few_vertices() {
    let client = |id: u32| {
        let excluded: String = (0..id).map(|other| format!(" & !(g{id} & g{other})")).collect();
        format!("A (G F r{id} -> G F g{id}) & A G (E X r{id} & E X !r{id} & (g{id} -> r{id}){excluded})")
    };
    assert!(vertices("SAT", &(0..12).map(client).collect::<Vec<_>>().join(" & "), "") < 5000);
}

/// The word automaton of this path formula would have 2³⁰ states.
#[test]
fn a_huge_path_formula_beside_a_conflict_is_not_translated() {
    let huge = "E G (a <-> X[30] b)";
    assert!(vertices("UNSAT", &format!("{huge} & A G (p -> A F q) & E F p & A G !q"), "") < 100);
    assert_eq!(Folder::new().run(&format!("sat -f '{huge} | A G p' --timeout 100")).ok(), "SAT\n");
}

/// Four requests cannot overtake each other on their way down the chain, but some path allows only three answers.
#[test]
fn a_conflict_that_counts_needs_a_small_diagram() {
    let nested =
        |shape: &str, last: &str| (0..3).fold(last.to_owned(), |inner, _| shape.replace('@', &inner));
    let ends = format!("{} & {}", nested("AF (p0 & AX @)", "AF p0"), nested("EG (!p40 | EX @)", "EG !p40"));
    // The links come in no useful order.
    let link = |id: u32| format!("AG (p{id} -> AX A[!p{id} U p{}])", id + 1);
    let formula = (0..40).map(|id| link(id * 17 % 40)).fold(ends, |text, link| text + " & " + &link);
    assert!(vertices("UNSAT", &formula, "") < 2000);
}
