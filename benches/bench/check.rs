//! Model checking: `check` on Aldebaran files of one and ten million transitions.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::harness::Bench;
use crate::table;

const TRANSITIONS: [u32; 2] = [1_000_000, 10_000_000];
/// Each world has so many transitions.
const DEGREE: u32 = 4;

const PROPERTIES: [(&str, &str); 3] = [
    ("no deadlock", "[true*]<true>true"),
    ("some path has `a` infinitely often (depth 2)", "nu X. mu Y. <a>X | <true>Y"),
    (
        "always, each path with endless `a` has endless `b` (depth 2)",
        "[true*] nu X. mu Y. nu Z. [b]X & [a]Y & [c]Z",
    ),
];

/// Where the next transition of a world leads, among so many worlds.
type Wiring = fn(&mut fastrand::Rng, u32, u32) -> u32;

const SYSTEMS: [(&str, Wiring); 2] = [
    // As in a state space that was numbered while it was explored.
    ("local", |random, world, worlds| (world + worlds - 300 + random.u32(..1000)) % worlds),
    ("random", |random, _, worlds| random.u32(..worlds)),
];

pub fn run(bench: &Bench, _: &[String]) -> io::Result<()> {
    let columns =
        ["system and property", "verdict", "10⁶ transitions", "memory", "10⁷ transitions", "memory", "ratio"];
    table::head("Model checking", &columns);
    let files = TRANSITIONS.map(|count| bench.scratch(&format!("{count}.aut")));
    for (system, wiring) in SYSTEMS {
        files.iter().zip(TRANSITIONS).try_for_each(|(file, count)| generate(file, count / DEGREE, wiring))?;
        for (property, formula) in PROPERTIES {
            let check = |file| bench.fastest(bench.mubridge().arg("check").arg(file).args(["-f", formula]));
            let (small, large) = (check(&files[0])?, check(&files[1])?);
            let ratio = small.time().zip(large.time()).map(|(small, large)| table::figure(large / small));
            table::row(&[
                format!("{system}: {property}"),
                small.stdout.trim().into(),
                table::time(&small),
                table::memory(&small),
                table::time(&large),
                table::memory(&large),
                ratio.unwrap_or_default(),
            ]);
        }
    }
    println!();
    Ok(())
}

fn generate(path: &Path, worlds: u32, wiring: Wiring) -> io::Result<()> {
    let (mut out, mut random) = (BufWriter::new(File::create(path)?), fastrand::Rng::with_seed(1));
    writeln!(out, "des (0,{},{worlds})", worlds * DEGREE)?;
    for world in (0..worlds * DEGREE).map(|transition| transition / DEGREE) {
        let action = ["a", "b", "c"][random.usize(..3)];
        writeln!(out, "({world},\"{action}\",{})", wiring(&mut random, world, worlds))?;
    }
    out.flush()
}
