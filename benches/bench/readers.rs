//! Each reader on generated input of one size and of ten times that size. It names those whose time or
//! memory grows more than fifteenfold.
//!
//! The time is the phase `read` of `--stats`, and the memory the peak of the whole process.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::harness::{Bench, Run};
use crate::table;

const MOST_GROWTH: f64 = 15.0;

/// A head, a line for each item, and a tail. In them `#` is the item's number, `$` that of another item,
/// and `%` the number of items. Items are numbered from `first`.
struct Sample {
    name: &'static str,
    items: u32,
    first: u32,
    parts: [&'static str; 3],
}

const fn sample(name: &'static str, items: u32, parts: [&'static str; 3]) -> Sample {
    Sample { name, items, first: 0, parts }
}

const GAME: Sample = sample("PGSolver game", 100_000, ["parity %;", "# $ 0 #,$,$ \"v#\";", ""]);
const SOLUTION: Sample = sample("PGSolver solution", 100_000, ["paritysol %;", "# 0 #;", ""]);

const SAMPLES: [Sample; 16] = [
    sample("formula", 10_000, ["", "AG (request# -> AF grant$) &", "true"]),
    sample("list of formulas", 5_000, ["", "G (request# -> F grant$)", ""]),
    sample(
        "HOA automaton",
        40_000,
        [
            "HOA: v1 Start: 0 AP: 2 \"p\" \"q\" Acceptance: 1 Inf(0) --BODY--",
            "State: # \"s#\" [0&!1] $ {0} [!0] $",
            "--END--",
        ],
    ),
    sample(
        "HOA stream",
        2_000,
        ["", "HOA: v1 Start: 0 AP: 1 \"p#\" Acceptance: 1 Inf(0) --BODY-- State: 0 [0] 0 {0} --END--", ""],
    ),
    sample(
        "HOA model",
        40_000,
        [
            "HOA: v1 Start: 0 AP: 2 \"p\" \"q\" Acceptance: 0 t --BODY--",
            "State: [0&!1] # \"w#\" $ $",
            "--END--",
        ],
    ),
    sample(
        "GFF",
        20_000,
        [
            "<Structure><Alphabet type='Propositional'><Proposition>p</Proposition></Alphabet><Acc type='Buchi'/>\
         <StateSet><State sid='0'/></StateSet><InitialStateSet/><TransitionSet>",
            "<Transition tid='#'><From>0</From><To>0</To><Label>~p</Label></Transition>",
            "</TransitionSet></Structure>",
        ],
    ),
    GAME,
    Sample { name: "PGSolver game with gaps", first: 7, items: 40_000, ..GAME },
    SOLUTION,
    sample("Aldebaran", 100_000, ["des (0,%,%)", "(#,\"send\",$)", ""]),
    sample(
        "YAML model",
        10_000,
        ["kripke: 1\ninitial: w0\nworlds:", "  w#: {atoms: [p], next: [w$, w$]}", ""],
    ),
    sample(
        "JSON model",
        30_000,
        [
            r#"{"kripke": 1, "initial": "w0", "worlds": {"#,
            r##""w#": {"atoms": ["p"], "next": ["w$", "w$"]},"##,
            r#""last": {}}}"#,
        ],
    ),
    sample(
        "GraphML",
        20_000,
        [
            "<graphml><key id='initial'/><key id='atoms'/><graph>",
            "<node id='n#'><data key='atoms'>p</data></node><edge source='n#' target='n$'/>",
            "<node id='last'><data key='initial'>true</data></node></graph></graphml>",
        ],
    ),
    sample(
        "YAML tree automaton",
        10_000,
        ["tree-automaton: 1\ninitial: s0\nstates:", "  s#: {kind: or, next: [s$, {to: s$, if: p & q}]}", ""],
    ),
    sample(
        "JSON tree automaton",
        15_000,
        [
            r#"{"tree-automaton": 1, "initial": "s0", "states": {"#,
            r##""s#": {"kind": "or", "next": ["s$", {"to": "s$", "if": "p & q"}]},"##,
            r#""last": {"kind": "and"}}}"#,
        ],
    ),
    sample(
        "XML tree automaton",
        15_000,
        [
            "<tree-automaton version='1' initial='s0'>",
            "<state name='s#' kind='or'><next to='s$'/><next to='s$' if='p | q'/></state>",
            "</tree-automaton>",
        ],
    ),
];

pub fn run(bench: &Bench, _: &[String]) -> io::Result<()> {
    let columns =
        ["reader", "input", "time", "memory", "tenfold: time", "memory", "time ratio", "memory ratio"];
    table::head("Readers", &columns);
    let mut steep = Vec::new();
    for sample in &SAMPLES {
        let (small, bytes) = measure(bench, sample, sample.items)?;
        let (large, _) = measure(bench, sample, 10 * sample.items)?;
        let ratios = [large.seconds / small.seconds, large.peak_bytes as f64 / small.peak_bytes as f64];
        let mut cells = vec![sample.name.into(), format!("{} MB", table::figure(bytes as f64 / 1e6))];
        cells.extend([&small, &large].into_iter().flat_map(|run| [table::time(run), table::memory(run)]));
        cells.extend(ratios.map(table::figure));
        table::row(&cells);
        steep.extend(ratios.iter().any(|&ratio| ratio > MOST_GROWTH).then_some(sample.name));
    }
    println!();
    if !steep.is_empty() {
        println!("Growth over {MOST_GROWTH} times in this run: {}.\n", steep.join(", "));
    }
    Ok(())
}

/// The run, with the time of its reading alone, and the size of its input.
fn measure(bench: &Bench, sample: &Sample, items: u32) -> io::Result<(Run, u64)> {
    let (input, game) = (bench.scratch("input"), bench.scratch("game"));
    generate(&input, sample, items)?;
    let mut command = bench.mubridge();
    if sample.name == SOLUTION.name {
        // The least that a game of this size can cost, all won by Even.
        generate(&game, &Sample { parts: ["", "# 0 0 #;", ""], ..GAME }, items)?;
        command.arg("verify").arg(game);
    } else {
        command.args(["info", "--conjoin"]);
    }
    let run = bench.fastest(command.arg(&input).arg("--stats"))?;
    match run.time().and(run.phase("read")) {
        Some(seconds) => Ok((Run { seconds, ..run }, input.metadata()?.len())),
        None => Err(io::Error::other(format!("{}: {:?}: {}", sample.name, run.outcome, run.stderr))),
    }
}

fn generate(path: &Path, sample: &Sample, items: u32) -> io::Result<()> {
    let (mut out, mut random) = (BufWriter::new(File::create(path)?), fastrand::Rng::with_seed(1));
    let [head, line, tail] = sample.parts;
    for (part, item) in [(head, 0)].into_iter().chain((0..items).map(|item| (line, item))).chain([(tail, 0)])
    {
        for byte in part.bytes().chain([b'\n']) {
            match byte {
                b'#' => write!(out, "{}", sample.first + item)?,
                b'$' => write!(out, "{}", sample.first + random.u32(..items))?,
                b'%' => write!(out, "{items}")?,
                _ => out.write_all(&[byte])?,
            }
        }
    }
    out.flush()
}
