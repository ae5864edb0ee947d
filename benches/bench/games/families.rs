//! Families of parity games, written in PGSolver's format.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

/// Takes the priority, the owner and the successors of each vertex in turn.
type Sink<'a> = &'a mut dyn FnMut(usize, usize, &[usize]);
pub type Family = fn(usize, Sink);

pub fn write(family: Family, size: usize, path: &Path) -> io::Result<()> {
    let mut count = 0;
    family(size, &mut |_, _, _| count += 1);
    let mut out = BufWriter::new(File::create(path)?);
    let mut result = writeln!(out, "parity {};", count - 1);
    let mut vertex = 0;
    family(size, &mut |priority, owner, successors| {
        if result.is_ok() {
            let successors: Vec<_> = successors.iter().map(usize::to_string).collect();
            result = writeln!(out, "{vertex} {priority} {owner} {};", successors.join(","));
        }
        vertex += 1;
    });
    result.and(out.flush())
}

/// Uniform edges, two to five from each vertex, and a hundred priorities.
pub fn random(size: usize, sink: Sink) {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..size {
        let successors: Vec<_> = (0..random.usize(2..=5)).map(|_| random.usize(..size)).collect();
        sink(random.usize(..100), random.usize(..2), &successors);
    }
}

/// Two binary counters (van Dijk, 2019): exponential for tangle learning and Zielonka's algorithm.
pub fn two_counters(bits: usize, sink: Sink) {
    // A bit is a high vertex, a low one, a tangle's entry, three for each higher bit, and the tangle's end.
    let before = |bit: usize| 4 * bit + 3 * bit * bit.saturating_sub(1) / 2;
    let high = |player: usize, bit| player * before(bits) + before(bit);
    let low = |player, bit| high(player, bit) + 1;
    for (player, opponent) in [(0, 1), (1, 0)] {
        for bit in 0..bits {
            let (entry, weight) = (high(player, bit) + 2, 2 * (bits - 1 - bit) + player);
            sink(2 * bits + 4 + weight, player, &[low(player, (bit + bits - 1) % bits)]);
            sink(3 + weight, opponent, &[entry]);
            sink(2 - player, opponent, &[high(player, bit), entry + 1]);
            for higher in 0..bit {
                let fork = entry + 1 + 3 * higher;
                sink(opponent, player, &[fork + 1, fork + 2]);
                sink(opponent, opponent, &[fork + 3, low(player, higher)]);
                sink(opponent, opponent, &[fork + 3, low(opponent, higher)]);
            }
            let distractions = (bit + opponent..bits).map(|lower| low(opponent, lower));
            sink(opponent, player, &[entry].into_iter().chain(distractions).collect::<Vec<_>>());
        }
    }
}

/// The core family (Benerecetti, Dell'Erba and Mogavero, 2017): exponential for Zielonka's algorithm.
pub fn core(size: usize, sink: Sink) {
    let last = 2 * size;
    for level in 0..=last {
        let (top, middle, bottom) = (3 * level, 3 * level + 1, 3 * level + 2);
        sink(last + 1 + level, level % 2, &[middle]);
        sink(level, level % 2, &[bottom, top.saturating_sub(3)][..if level > 0 { 2 } else { 1 }]);
        sink(level, 1 - level % 2, &[bottom, middle, top + 3][..if level < last { 3 } else { 2 }]);
    }
}

/// A Büchi game that loses one rung in each round: quadratic for a solver that ignores components.
pub fn ladder(rungs: usize, sink: Sink) {
    for rung in 0..rungs {
        let entry = 3 * rung;
        sink(1, 0, &[entry + 1, entry.saturating_sub(1)]);
        sink(1, 0, &[entry]);
        sink(2, 1, &[entry]);
    }
}
