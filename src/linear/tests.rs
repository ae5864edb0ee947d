use super::*;
use crate::game::{self, Algorithm, GameBuilder, Player, Vertex};
use crate::support::random::{Rng, for_seeds};
use crate::tree::{self, Kind, State, Time, TreeBuilder};
use crate::word::random::{self, Lasso};

/// Solves the acceptance game.
fn accepts(automaton: &TreeAutomaton, lasso: &Lasso) -> bool {
    let vertex = |state: State, position: usize| Vertex::new(position * automaton.len() + state.index());
    let mut builder = GameBuilder::default();
    for (position, letter) in lasso.letters.iter().enumerate() {
        for state in automaton.states() {
            let kind = automaton.kind(state);
            let next = if kind.is_modal() { lasso.next(position) } else { position };
            let holds = match kind {
                Kind::Literal(literal) => (letter >> literal.atom.0 & 1 == 1) == literal.positive,
                _ => kind == Kind::And,
            };
            let owner = if kind == Kind::And { Player::Odd } else { Player::Even };
            match automaton.successors(state) {
                [] => builder.push(owner, u32::from(!holds), [vertex(state, position)]),
                all => builder.push(owner, automaton.priority(state), all.iter().map(|&to| vertex(to, next))),
            };
        }
    }
    let solution = game::solve(&builder.finish(), Algorithm::Zielonka, &Budget::unlimited()).unwrap();
    solution.winner(vertex(automaton.initial, 0)) == Player::Even
}

/// Builds the automata of LTL formulas over the atoms `p0`, `p1` and so on.
struct Ltl(TreeBuilder);

impl Ltl {
    fn new(atoms: usize) -> Self {
        let mut ltl = Self(TreeBuilder::default());
        for atom in 0..atoms {
            ltl.literal(atom, true);
        }
        ltl
    }

    fn literal(&mut self, atom: usize, positive: bool) -> State {
        self.0.literal(&format!("p{atom}"), positive)
    }

    /// The fixpoint of `goal outer (guard inner X self)`: until, release and their kin.
    fn fixpoint(&mut self, priority: u32, outer: Kind, guard: Option<State>, goal: State) -> State {
        let fixpoint = self.0.reserve(outer, priority);
        let next = self.0.state(Kind::Diamond(None), [fixpoint]);
        let rest = guard.map_or(next, |guard| self.0.state(outer.dual(), [guard, next]));
        self.0.define(fixpoint, [goal, rest]);
        fixpoint
    }

    fn eventually(&mut self, goal: State) -> State {
        self.fixpoint(1, Kind::Or, None, goal)
    }

    fn always(&mut self, goal: State) -> State {
        self.fixpoint(0, Kind::And, None, goal)
    }

    fn often(&mut self, goal: State) -> State {
        let eventually = self.eventually(goal);
        self.always(eventually)
    }

    fn finally(&mut self, goal: State) -> State {
        let always = self.always(goal);
        self.eventually(always)
    }

    /// A formula with so many operators, which shares its subformulas.
    fn random(random: &mut Rng, operators: usize) -> TreeAutomaton {
        let mut ltl = Self::new(2);
        let mut formulas: Vec<_> = (0..4).map(|literal| ltl.literal(literal / 2, literal % 2 == 0)).collect();
        for _ in 0..operators {
            let left = formulas[random.usize(..formulas.len())];
            let right = formulas[random.usize(formulas.len() - 3..formulas.len())];
            let kind = if random.bool() { Kind::And } else { Kind::Or };
            formulas.push(match random.u8(0..11) {
                0 => ltl.0.state(Kind::Diamond(None), [right]),
                1 => ltl.eventually(right),
                2 => ltl.always(right),
                3 => ltl.often(left),
                4 => ltl.finally(left),
                5 | 6 => ltl.fixpoint(random.u32(0..2), kind, Some(left), right),
                _ => ltl.0.state(kind, [left, right]),
            });
        }
        let last = formulas.split_off(formulas.len() - random.usize(1..4));
        ltl.all(last)
    }

    fn all(mut self, conjuncts: Vec<State>) -> TreeAutomaton {
        let initial = self.0.state(Kind::And, conjuncts);
        self.0.finish(initial, Time::Linear)
    }
}

fn assert_same_language(automaton: &TreeAutomaton, word: &WordAutomaton, random: &mut Rng) {
    assert!(!word.has_universal_branching());
    for _ in 0..8 {
        let lasso = random::lasso(random, 2);
        assert_eq!(word.accepts(&lasso), accepts(automaton, &lasso), "{lasso:?} {automaton:?}");
    }
}

fn translate(automaton: &TreeAutomaton) -> WordAutomaton {
    to_word(automaton, &Budget::unlimited()).unwrap()
}

#[test]
fn ltl_keeps_its_language_with_sets_and_with_a_counter() {
    for_seeds(500, |random| {
        let operators = random.usize(1..9);
        let automaton = Ltl::random(random, operators);
        let word = translate(&automaton);
        assert_same_language(&automaton, &word, random);
        let counted = with_counter(&Shape::of(&automaton), &Budget::unlimited()).unwrap();
        assert_same_language(&automaton, &counted.into_word_automaton(word.propositions), random);
    });
}

#[test]
fn any_automaton_and_its_dual_keep_their_languages() {
    for_seeds(1000, |random| {
        let highest = random.u32(1..5);
        let automaton = tree::random::automaton(random, Time::Linear, highest);
        for automaton in [automaton.dual(), automaton] {
            assert_same_language(&automaton, &translate(&automaton), random);
        }
    });
}

/// The states and the acceptance sets for the conjunction of `conjunct(0)` to `conjunct(count - 1)`.
fn size(count: usize, conjunct: impl Fn(&mut Ltl, State, State) -> State) -> (usize, u32) {
    let mut ltl = Ltl::new(2 * count);
    let conjuncts = (0..count).map(|index| {
        let (left, right) = (ltl.literal(2 * index, true), ltl.literal(2 * index + 1, true));
        conjunct(&mut ltl, left, right)
    });
    let conjuncts = conjuncts.collect();
    let word = translate(&ltl.all(conjuncts));
    (word.len(), word.acceptance.sets())
}

#[test]
fn conjunctions_of_fairness_conditions_stay_small() {
    assert_eq!(size(4, |ltl, goal, _| ltl.often(goal)), (1, 4));
    assert_eq!(size(40, |ltl, goal, _| ltl.often(goal)), (40, 1));
    assert_eq!(size(40, |ltl, goal, _| ltl.finally(goal)), (2, 1));
    let strong_fairness = |ltl: &mut Ltl, idle, served| {
        let cases = [ltl.finally(idle), ltl.often(served)];
        ltl.0.state(Kind::Or, cases)
    };
    assert_eq!(size(4, strong_fairness), (1 + 16, 4));
}

#[test]
fn deep_automata_need_no_stack() {
    const DEPTH: usize = 100_000;
    let mut ltl = Ltl::new(1);
    let (mut delayed, mut nested) = (ltl.literal(0, true), ltl.literal(0, false));
    for _ in 0..DEPTH {
        delayed = ltl.0.state(Kind::Diamond(None), [delayed]);
        nested = ltl.0.state(Kind::And, [nested]);
    }
    assert_eq!(translate(&ltl.all(vec![delayed, nested])).len(), DEPTH + 2);
}
