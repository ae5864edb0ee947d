//! Seeded random automata in HOA, which are the same on every run.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::ops::Range;
use std::path::PathBuf;

use fastrand::Rng;

use super::Inputs;
use crate::harness::Bench;

const BUCHI: &str = "Acceptance: 1 Inf(0)";

pub(super) fn generate(bench: &Bench) -> io::Result<Inputs> {
    let large = vec![
        // A model's state space: the same few labels over and over.
        write(bench, "few-labels", (200_000, 6), BUCHI, |random, states| {
            (0..4).map(|_| edge(&cube(random, 0..6, 3), states, random)).collect()
        })?,
        // Hardly a label comes twice, so each must be parsed.
        write(bench, "distinct-cubes", (10_000, 24), BUCHI, |random, states| {
            (0..4).map(|_| edge(&cube(random, 0..24, 12), states, random)).collect()
        })?,
        write(bench, "sums-of-cubes", (2_000, 12), BUCHI, |random, states| {
            let sum =
                |random: &mut Rng| (0..8).map(|_| cube(random, 0..12, 9)).collect::<Vec<_>>().join(" | ");
            (0..4).map(|_| edge(&sum(random), states, random)).collect()
        })?,
    ];
    let buchi = (0..200).map(|number| {
        write(bench, &format!("buchi-{number}"), (4 + number % 6, 2), BUCHI, |random, states| {
            (0..3).map(|_| edge(&cube(random, 0..2, 1 + number % 2), states, random)).collect()
        })
    });
    let specifications = (0..20).map(|number| {
        let header = "controllable-AP: 8 9 10 11\nAcceptance: 3 Inf(2) | (Fin(1) & Inf(0))";
        write(bench, &format!("specification-{number}"), (50 * (number + 1), 12), header, decision_tree)
    });
    Ok(Inputs {
        large,
        buchi: buchi.collect::<io::Result<_>>()?,
        specifications: specifications.collect::<io::Result<_>>()?,
    })
}

/// `edges` gives the lines of one state's edges.
fn write(
    bench: &Bench,
    name: &str,
    (states, propositions): (usize, usize),
    header: &str,
    edges: impl Fn(&mut Rng, usize) -> String,
) -> io::Result<PathBuf> {
    let path = bench.scratch(&format!("{name}.hoa"));
    let mut out = BufWriter::new(File::create(&path)?);
    let mut random =
        Rng::with_seed(name.bytes().fold(0, |seed: u64, byte| seed.rotate_left(7) ^ u64::from(byte)));
    let names: String = (0..propositions).map(|number| format!(" \"p{number}\"")).collect();
    writeln!(out, "HOA: v1\nStates: {states}\nStart: 0\nAP: {propositions}{names}\n{header}\n--BODY--")?;
    for state in 0..states {
        write!(out, "State: {state}\n{}", edges(&mut random, states))?;
    }
    writeln!(out, "--END--")?;
    out.flush().map(|()| path)
}

fn edge(label: &str, states: usize, random: &mut Rng) -> String {
    format!("[{label}] {}{}\n", random.usize(..states), if random.u8(..3) == 0 { " {0}" } else { "" })
}

/// So many different propositions from `range`, in ascending order.
fn some(random: &mut Rng, range: Range<usize>, count: usize) -> Vec<usize> {
    let mut chosen = random.choose_multiple(range, count);
    chosen.sort_unstable();
    chosen
}

fn cube(random: &mut Rng, range: Range<usize>, length: usize) -> String {
    literals(&some(random, range, length), random.usize(..))
}

/// Bit i of `signs` is the value of the i-th of `propositions`.
fn literals(propositions: &[usize], signs: usize) -> String {
    let literal = |(bit, number)| format!("{}{number}", if signs >> bit & 1 == 1 { "" } else { "!" });
    propositions.iter().enumerate().map(literal).collect::<Vec<_>>().join("&")
}

/// One edge for each valuation of three inputs and an output.
fn decision_tree(random: &mut Rng, states: usize) -> String {
    let tested = [some(random, 0..8, 3), some(random, 8..12, 1)].concat();
    // A rejecting priority is rare, so that some specifications are realizable.
    let rarity = random.u8(2..12) + (states / 50) as u8;
    let edge = |signs| {
        let priority = if random.u8(..rarity) == 0 { 1 } else { 2 * u8::from(random.u8(..8) == 0) };
        format!("[{}] {} {{{priority}}}\n", literals(&tested, signs), random.usize(..states))
    };
    (0..16).map(edge).collect()
}
