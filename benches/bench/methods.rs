//! The size of the game and the time to decide it, with each method, on formulas of each fragment.

use std::io::{self, BufRead, BufReader};
use std::{fs, path::Path};

use crate::formulas::families::FAMILIES;
use crate::harness::Bench;
use crate::table;

const METHODS: [&str; 7] =
    ["circle", "miyano-hayashi", "focus", "permutation", "safra", "parity", "henzinger-piterman"];

const CASES: &[&str] = &[
    // Limit-linear.
    "counter:12",
    "mutex:2",
    "round-robin:3",
    "round-robin:6",
    // Alternation-free and aconjunctive.
    "unguarded:6",
    // Aconjunctive.
    "nested-persistence:5",
    // None of these.
    "inclusion:100",
    "theta1:4",
    "parity-buchi:3",
    "streett:3",
];

/// Measures the given cases, or a few of each fragment.
pub fn run(bench: &Bench, cases: &[String]) -> io::Result<()> {
    let cases: Vec<_> =
        if cases.is_empty() { CASES.into() } else { cases.iter().map(String::as_str).collect() };
    let columns: Vec<_> = ["formula"].into_iter().chain(METHODS).collect();
    table::head("Vertices of the whole game, and time for `sat`", &columns);
    let path = bench.scratch("formula");
    for case in cases {
        let unknown = || io::Error::other(format!("`{case}` is not a family and a size, as in counter:6"));
        let (name, size) = case.split_once(':').ok_or_else(unknown)?;
        let family = FAMILIES.iter().find(|family| family.name == name).ok_or_else(unknown)?;
        fs::write(&path, (family.formula)(size.parse().map_err(|_| unknown())?))?;
        let mut cells = vec![format!("{name} {size}")];
        for method in METHODS {
            cells.push(measure(bench, &path, method, family.satisfiable)?);
        }
        table::row(&cells);
    }
    println!();
    Ok(())
}

/// Empty if the method does not apply.
fn measure(bench: &Bench, formula: &Path, method: &str, satisfiable: bool) -> io::Result<String> {
    let decision = bench.fastest(bench.mubridge().args(["sat", "--method", method]).arg(formula))?;
    if decision.stderr.contains("does not apply") {
        return Ok(String::new());
    }
    if decision.time().is_some() && decision.stdout.starts_with("SAT") != satisfiable {
        return Err(io::Error::other(format!("the verdict with {method} is wrong")));
    }
    let game = bench.scratch("game.pg");
    let export =
        bench.run(bench.mubridge().args(["game", "--method", method, "-o"]).arg(&game).arg(formula))?;
    let vertices = match export.time() {
        // One line for each vertex, after the header.
        Some(_) => BufReader::new(fs::File::open(game)?).lines().skip(1).count().to_string(),
        None => "too large".into(),
    };
    Ok(format!("{vertices}<br>{}", table::time(&decision)))
}
