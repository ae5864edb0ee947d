//! Satisfiability of formulas of growing size, beside MLSolver and Spot.

mod cactus;
pub mod families;
mod notation;
mod tools;

use std::{fs, io};

use families::{FAMILIES, Family};
use tools::Tool;

use crate::harness::{Bench, Outcome, Run};
use crate::table;

const PLOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/cactus.svg");
/// Speeds are compared where the peer takes this many seconds, so that starting up counts for little.
const COMPARABLE: f64 = 1.0;

/// Runs the named families, or all of them and then draws the plot.
pub fn run(bench: &Bench, names: &[String]) -> io::Result<()> {
    let tools = Tool::installed(bench);
    let families: Vec<_> = FAMILIES
        .iter()
        .filter(|family| names.is_empty() || names.iter().any(|name| name == family.name))
        .collect();
    if families.len() < names.len() {
        let known: Vec<_> = FAMILIES.iter().map(|family| family.name).collect();
        return Err(io::Error::other(format!("the families are {}", known.join(", "))));
    }
    let columns: Vec<_> =
        ["family", "largest size tried"].into_iter().chain(tools.iter().map(Tool::name)).collect();
    table::head("Satisfiability: the largest size decided in time, with its time and peak memory", &columns);
    let mut ladders = Vec::new();
    for family in &families {
        let climbs = tools.iter().map(|tool| climb(bench, tool, family)).collect::<io::Result<Vec<_>>>()?;
        let known = [family.name.into(), family.sizes[family.sizes.len() - 1].to_string()];
        table::row(
            &known.into_iter().chain(climbs.iter().map(|runs| summit(family, runs))).collect::<Vec<_>>(),
        );
        ladders.push(climbs);
    }
    println!();
    if matches!(tools.get(1), Some(Tool::MlSolver(_))) {
        compare(&families, &ladders);
    }
    if names.is_empty() {
        let times =
            |tool: usize| ladders.iter().flat_map(|climbs| &climbs[tool]).filter_map(Run::time).collect();
        let curves: Vec<_> =
            tools.iter().enumerate().map(|(index, tool)| (tool.name().into(), times(index))).collect();
        let cases = families.iter().map(|family| family.sizes.len()).sum();
        fs::write(PLOT, cactus::plot(&curves, cases).map_err(io::Error::other)?)?;
        println!("![How many formulas each tool decides within a given time](cactus.svg)\n");
        per_world(bench)?;
    }
    Ok(())
}

/// The best run for each size, up to the first that does not finish with any settings.
fn climb(bench: &Bench, tool: &Tool, family: &Family) -> io::Result<Vec<Run>> {
    let mut best: Vec<Run> = Vec::new();
    for settings in tool.settings() {
        for (step, &size) in family.sizes.iter().enumerate() {
            let Some(run) = tool.decide(bench, settings, family, size)? else { break };
            let time = run.time();
            match best.get_mut(step) {
                None => best.push(run),
                Some(known) if time.is_some_and(|time| known.time().is_none_or(|known| time < known)) => {
                    *known = run
                }
                Some(_) => {}
            }
            if time.is_none() {
                break;
            }
        }
    }
    Ok(best)
}

fn summit(family: &Family, runs: &[Run]) -> String {
    match family.sizes.iter().zip(runs).rfind(|(_, run)| run.time().is_some()) {
        Some((size, run)) => format!("**{size}**: {}, {}", table::time(run), table::memory(run)),
        None if runs.is_empty() => String::new(),
        None => "none".into(),
    }
}

/// The smallest size of each family. Where MLSolver runs out of time the ratio is a lower bound.
fn compare(families: &[&Family], ladders: &[Vec<Vec<Run>>]) {
    table::head(
        "Satisfiability: where MLSolver takes a second or more",
        &["formula", "mubridge", "MLSolver", "ratio"],
    );
    let (mut finished, mut all) = (Vec::new(), Vec::new());
    for (family, climbs) in families.iter().zip(ladders) {
        let (ours, theirs) = (&climbs[0][0], &climbs[1][0]);
        let Some(time) =
            ours.time().filter(|_| theirs.outcome != Outcome::Failed && theirs.seconds >= COMPARABLE)
        else {
            continue;
        };
        let (ratio, bound) = (theirs.seconds / time, if theirs.time().is_some() { "" } else { "> " });
        let formula = format!("{} {}", family.name, family.sizes[0]);
        table::row(&[
            formula,
            table::time(ours),
            table::time(theirs),
            format!("{bound}{}", table::figure(ratio)),
        ]);
        finished.extend(theirs.time().map(|_| ratio));
        all.push(ratio);
    }
    for (title, ratios, bound) in [("where MLSolver finishes", finished, ""), ("of all", all, "≥ ")] {
        let mean = table::geometric_mean(&ratios)
            .map_or(String::new(), |mean| format!("{bound}{}", table::figure(mean)));
        table::row(&[format!("geometric mean {title}"), String::new(), String::new(), mean]);
    }
    println!();
}

/// The cost of a world of the model, for a formula whose models are all huge.
fn per_world(bench: &Bench) -> io::Result<()> {
    table::head(
        "Satisfiability: the cost of a world of `counter`",
        &["run", "worlds", "time", "per world", "peak memory", "per world"],
    );
    let (formula, model) = (bench.scratch("counter.ctl"), bench.scratch("counter.yaml"));
    for (bits, with_model) in [(12, false), (15, false), (18, false), (12, true), (15, true), (18, true)] {
        fs::write(&formula, families::counter(bits))?;
        let mut command = bench.mubridge();
        command
            .arg("sat")
            .arg(&formula)
            .args(with_model.then_some(["--model".as_ref(), model.as_os_str()]).into_iter().flatten());
        let (run, worlds) = (bench.fastest(&mut command)?, f64::from(1 << bits));
        table::row(&[
            format!("{bits} bits, {}", if with_model { "checked model" } else { "verdict" }),
            worlds.to_string(),
            table::time(&run),
            format!("{} µs", table::figure(run.seconds * 1e6 / worlds)),
            table::memory(&run),
            format!("{} B", table::figure(run.peak_bytes as f64 / worlds)),
        ]);
    }
    println!();
    Ok(())
}
