//! Formulas of growing size, each a question of satisfiability with a known answer.
//!
//! They follow Friedmann and Lange (2010), Hausmann, Schröder and others (2016, 2018), Clarke and
//! Emerson (1981), and Schuppan and Darmawan (2011).

use super::notation::{Register, all, alternating, any, exactly_one, exclusive, implies, pairs, under};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Logic {
    Ctl,
    CtlStar,
    Mu,
    LabelledMu,
    LinearMu,
    Ltl,
    Pdl,
}

pub struct Family {
    pub name: &'static str,
    pub logic: Logic,
    pub satisfiable: bool,
    /// Ascending. The first is about the most that MLSolver can do.
    pub sizes: &'static [usize],
    pub formula: fn(usize) -> String,
}

const fn family(
    name: &'static str,
    logic: Logic,
    satisfiable: bool,
    sizes: &'static [usize],
    formula: fn(usize) -> String,
) -> Family {
    Family { name, logic, satisfiable, sizes, formula }
}

pub const FAMILIES: &[Family] = &[
    family("counter", Logic::Ctl, true, &[4, 8, 12, 15, 18, 20, 21, 22], counter),
    family("early", Logic::Ctl, false, &[1, 20, 60, 200, 400], early),
    family("early-branching", Logic::Ctl, false, &[1, 20, 60, 200], early_branching),
    family("mutex", Logic::Ctl, true, &[1, 3, 5, 8, 12], mutex),
    family("round-robin", Logic::Ctl, true, &[5, 15, 40, 100, 300], round_robin),
    family("response-chain", Logic::Ctl, false, &[4, 10, 30, 100, 300], response_chain),
    family("pigeons", Logic::Ctl, false, &[4, 6, 8, 9, 10, 11], pigeons),
    family("inclusion", Logic::Mu, false, &[151, 600, 2000, 8000, 20000], inclusion),
    family("nester", Logic::Mu, false, &[5, 7, 9, 12, 16], nester),
    family("limit-closure", Logic::Mu, false, &[2, 3, 5, 7], limit_closure),
    family("theta1", Logic::Mu, false, &[2, 4, 7, 10], theta1),
    family("theta2", Logic::Mu, false, &[2, 4, 7, 10], theta2),
    family("unguarded", Logic::LabelledMu, false, &[3, 8, 20, 60, 200], unguarded),
    family("star-nesting", Logic::Pdl, false, &[63, 200, 500, 2000, 5000], star_nesting),
    family("pdl-counter", Logic::Pdl, true, &[8, 12, 15, 18, 20, 21, 22], pdl_counter),
    family("parity-buchi", Logic::LinearMu, false, &[2, 4, 7, 10], parity_buchi),
    family("fair-scheduler", Logic::CtlStar, false, &[1, 4, 7, 10], fair_scheduler),
    family("streett", Logic::CtlStar, true, &[1, 3, 4, 5, 6, 7], streett),
    family("nested-persistence", Logic::CtlStar, false, &[2, 5, 9, 14], nested_persistence),
    family("ltl-counter", Logic::Ltl, true, &[4, 8, 12, 15, 18, 20], ltl_counter),
    family("ltl-arbiter", Logic::Ltl, true, &[2, 4, 6, 8, 12, 40, 200], ltl_arbiter),
    family("ltl-relay", Logic::Ltl, false, &[2, 4, 6, 8, 12, 40, 200], ltl_relay),
];

/// A register that runs through all its values, again and again.
pub fn counter(bits: usize) -> String {
    let register = Register("c", bits);
    all([register.is_zero(), under("A G", register.counts("A X")), under("A G A F", register.is_full())])
}

fn pdl_counter(bits: usize) -> String {
    let register = Register("c", bits);
    all([register.is_zero(), under("[(a^*)]", all([under("<a>", "tt"), register.counts("[a]")]))])
}

fn ltl_counter(bits: usize) -> String {
    let register = Register("c", bits);
    all([register.is_zero(), under("G", register.counts("X")), under("G F", register.is_full())])
}

/// A process that can be started, and then counts along some path.
fn process(register: Register) -> String {
    let name = register.0;
    let started = implies(format!("start{name}"), all([name.into(), register.is_zero()]));
    under("A G", all([started, implies(name, under("E X", name)), implies(name, register.counts("A X"))]))
}

/// A long counter that spawns, after 16 steps, a process that can never hand back.
fn early(size: usize) -> String {
    let spawns = implies(Register("p", 4).is_full(), "(E X (startr & (E F p)))");
    let rules = under("A G", all([spawns, "!(p & r)".into(), implies("r", "(A X r)")]));
    all(["startp".into(), process(Register("p", size + 4)), process(Register("r", 2)), rules])
}

fn early_branching(size: usize) -> String {
    let rules = "(A G (!(p & q) & !(q & r) & (A F b) & (b ==> ((E X p) & (E X startq) & (A X !b)))))";
    all([early(size), "b".into(), process(Register("q", size)), rules.into()])
}

/// Interleaved processes that are neutral, trying or critical, and never starve.
fn mutex(size: usize) -> String {
    let count = size + 1;
    let behaviour = |id: usize| {
        let [neutral, trying, critical] = ["n", "t", "c"].map(|phase| format!("{phase}_{id}"));
        let next_not = |phase: &str| under("A X", format!("!{phase}"));
        [
            implies(&trying, all([under("A F", &critical), next_not(&neutral)])),
            implies(&neutral, all([under("E X", &trying), next_not(&critical)])),
            implies(&critical, next_not(&trying)),
            exactly_one(&[neutral, trying, critical]),
        ]
    };
    let one_moves =
        |(left, right)| implies(format!("(n_{left} & n_{right})"), format!("(A X (n_{left} | n_{right}))"));
    let rules =
        exclusive("c", count).chain((0..count).flat_map(behaviour)).chain(pairs(count).map(one_moves));
    all((0..count).map(|id| format!("n_{id}")).chain([under("A G", all(rules))]))
}

fn round_robin(size: usize) -> String {
    under("A G", all((0..=size).map(|id| format!("(A F g_{id})")).chain(exclusive("g", size + 1))))
}

/// Each event calls for the next, and the last can be avoided.
fn response_chain(length: usize) -> String {
    let link = |id| under("A G", implies(format!("p_{id}"), under("A X A F", format!("p_{}", id + 1))));
    all((0..length).map(link).chain(["p_0".into(), format!("(E G !p_{length})")]))
}

/// Requests that keep coming, exclusive grants, and an answer to each request.
fn ltl_arbiter(clients: usize) -> String {
    let client = |id| format!("(G F r_{id}) & (G (r_{id} ==> (X F g_{id}))) & (G (g_{id} ==> !r_{id}))");
    all((0..clients).map(client).chain([under("G", all(exclusive("g", clients)))]))
}

/// Each event recurs if the one before does, and the last one stops.
fn ltl_relay(length: usize) -> String {
    let link = |id| under("G", implies(format!("p_{id}"), under("X F", format!("p_{}", id + 1))));
    all((0..length).map(link).chain(["(G F p_0)".into(), format!("(F G !p_{length})")]))
}

/// One pigeon too many, behind an eventuality.
fn pigeons(holes: usize) -> String {
    let sits = |pigeon: usize, hole: usize| format!("h_{}", pigeon * holes + hole);
    let housed = (0..=holes).map(|pigeon| any((0..holes).map(|hole| sits(pigeon, hole))));
    let apart = |hole| {
        pairs(holes + 1).map(move |(one, other)| format!("(!{} | !{})", sits(one, hole), sits(other, hole)))
    };
    all([under("E F", all(housed)), under("A G", all((0..holes).flat_map(apart)))])
}

/// The word (q^2n !q)^ω is in the language ((qq)* !q)^ω.
fn inclusion(size: usize) -> String {
    let word = format!("{}(!q & (<> X)){}", "(q & (<> ".repeat(2 * size), "))".repeat(2 * size));
    format!("(nu X. {word}) & !(nu Z. (mu Y. ((!q & (<> Z)) | (q & (<> (q & (<> Y)))))))")
}

/// A formula of the given alternation depth implies a weaker copy of itself.
fn nester(depth: usize) -> String {
    let nest = |name: &str, last: String| {
        let innermost = any([last, format!("(<> {name}_{depth})")]);
        let wrap =
            |inner, index| any([format!("q_{index}"), under("<>", all([format!("{name}_{index}"), inner]))]);
        alternating(name, depth, (1..depth).rev().fold(innermost, wrap))
    };
    format!("{} & !{}", nest("X", format!("q_{depth}")), nest("Y", format!("(q_{depth} | r)")))
}

/// The limit closure axiom, substituted into itself.
fn limit_closure(depth: usize) -> String {
    let axiom = |inner: String, index| {
        let extends = under(
            &format!("nu X_{index}."),
            all([implies(&inner, under("<>", &inner)), format!("([] X_{index})")]),
        );
        let forever = under(&format!("nu Y_{index}."), all([inner.clone(), format!("(<> Y_{index})")]));
        implies(extends, implies(inner, forever))
    };
    format!("!{}", (0..depth).fold("p".into(), axiom))
}

/// Every world has one of the priorities `q_1` to `q_top`.
fn coloured(top: usize, next: &str) -> String {
    let priorities: Vec<_> = (1..=top).map(|priority| format!("q_{priority}")).collect();
    under("nu W.", all([exactly_one(&priorities), under(next, "W")]))
}

/// Steps by `next` to the variable that `variable` names for the present priority.
fn by_priority(top: usize, next: &str, variable: impl Fn(usize) -> String) -> String {
    any((1..=top).map(|priority| all([format!("q_{priority}"), under(next, variable(priority))])))
}

fn parity_step(top: usize, next: &str) -> String {
    by_priority(top, next, |priority| format!("X_{priority}"))
}

/// Steps to `H`, `I` or `J` as the present priority is above, at or below `pivot`.
fn pivot_step(top: usize, pivot: usize, next: &str) -> String {
    let letter = |priority: usize| ["J", "I", "H"][(priority.cmp(&pivot) as isize + 1) as usize];
    by_priority(top, next, |priority| format!("{}_{pivot}", letter(priority)))
}

/// A path meets a parity condition exactly if it meets one of several Büchi conditions.
fn theta1(size: usize) -> String {
    let top = size + 1;
    let buchi =
        |pivot| format!("(mu H_{pivot}. (nu I_{pivot}. (mu J_{pivot}. {})))", pivot_step(top, pivot, "<>"));
    let parity = alternating("X", top, parity_step(top, "<>"));
    format!("{} & !({parity} <==> {})", coloured(top, "[]"), any((2..=top).step_by(2).map(buchi)))
}

/// The winner of a parity game can keep each odd priority from being the highest to recur.
fn theta2(size: usize) -> String {
    let top = size + 1;
    let game =
        |step: &dyn Fn(&str) -> String| any([all(["e".into(), step("<>")]), all(["!e".into(), step("[]")])]);
    let avoids = |pivot| {
        format!(
            "(nu H_{pivot}. (mu I_{pivot}. (nu J_{pivot}. {})))",
            game(&|next| pivot_step(top, pivot, next))
        )
    };
    let wins = alternating("X", top, game(&|next| parity_step(top, next)));
    format!("{} & {wins} & !{}", coloured(top, "[]"), all((1..=top).step_by(2).map(avoids)))
}

/// As `theta1`, on words.
fn parity_buchi(size: usize) -> String {
    let top = size + 1;
    let recurs = |priority| {
        format!(
            "(nu U_{priority}. ((mu V_{priority}. (q_{priority} | (() V_{priority}))) & (() U_{priority})))"
        )
    };
    let beats_odd = |even: usize| {
        all((even + 1..=top).step_by(2).map(|odd| format!("!{}", recurs(odd))).chain([recurs(even)]))
    };
    let parity = alternating("X", top, parity_step(top, "()"));
    format!("{} & !({parity} <==> {})", coloured(top, "()"), any((2..=top).step_by(2).map(beats_odd)))
}

/// Two unguarded ways to say that `q` is reachable.
fn unguarded(depth: usize) -> String {
    let nest = |name: &str, inner_action: &str, outer_action: &str| {
        let innermost = format!("(mu {name}_0. ({name}_1 | (<{inner_action}> {name}_0)))");
        (1..=depth).fold(innermost, |inner, index| {
            let way_out = if index == depth { "q".into() } else { format!("{name}_{}", index + 1) };
            under(
                &format!("mu {name}_{index}."),
                any([way_out, format!("(<{outer_action}> {name}_{index})"), inner]),
            )
        })
    };
    format!("{} & !{}", nest("X", "a", "b"), nest("Y", "b", "a"))
}

/// A deeply starred program that can take any sequence of `a` and `b`.
fn star_nesting(depth: usize) -> String {
    let program = format!("{}(a^*){}", "((((a^*) . ".repeat(depth), ") . (b^*))^*)".repeat(depth));
    format!("([{program}] !q) & (<((a | b)^*)> q)")
}

/// If each turn can lead to the next, some path gives everyone turns for ever.
fn fair_scheduler(size: usize) -> String {
    let count = size + 1;
    let passes =
        |id| under("A G", implies(format!("q_{id}"), under("E X F", format!("q_{}", (id + 1) % count))));
    let fair = under("E", all((0..count).map(|id| format!("(G F q_{id})"))));
    all((0..count).map(passes).chain(["q_0".into(), format!("!{fair}")]))
}

/// Strong fairness on all paths, with free requests and exclusive grants.
fn streett(clients: usize) -> String {
    let fair = (0..clients).map(|id| implies(format!("(G F r_{id})"), format!("(G F g_{id})")));
    let free = (0..clients).map(|id| format!("(E X r_{id}) & (E X !r_{id}) & (g_{id} ==> r_{id})"));
    all([under("A", all(fair)), under("A G", all(exclusive("g", clients).chain(free)))])
}

/// `AF AG` implies `A FG`, nested.
fn nested_persistence(depth: usize) -> String {
    let nest = |operator| (0..depth).fold("q".into(), |inner: String, _| under(operator, inner));
    format!("{} & !{}", nest("A F A G"), nest("A F G"))
}
