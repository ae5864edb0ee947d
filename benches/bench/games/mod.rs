//! Solving parity games, from game file to solution file, beside Oink.

mod families;

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use families::Family;

use crate::harness::{Bench, Run};
use crate::table;

const OINK_SOLVERS: [&str; 4] = ["--tl", "--fpj", "--npp", "--zlk"];

/// Smaller files are left out of the means: their time is that of starting a process.
const LARGE: u64 = 1_000_000;

const WORST_CASES: [(&str, Family, usize); 5] = [
    ("two-counters", families::two_counters, 14),
    ("two-counters", families::two_counters, 30),
    ("core", families::core, 18),
    ("core", families::core, 100),
    ("ladder", families::ladder, 100_000),
];

pub fn run(bench: &Bench, folders: &[String]) -> io::Result<()> {
    let oink = bench.peer("oink");
    let oink = oink.as_deref();
    for folder in folders {
        race(bench, oink, &format!("Games in {folder}"), &unpack(bench, Path::new(folder))?)?;
    }
    if folders.is_empty() {
        let million = generate(bench, ("random", families::random, 1_000_000))?;
        let large = [million.clone(), satisfiability_game(bench)?, acceptance_game(bench)?];
        race(bench, oink, "Large games", &large)?;
        let worst: io::Result<Vec<_>> = WORST_CASES.into_iter().map(|case| generate(bench, case)).collect();
        race(bench, oink, "Worst-case families", &worst?)?;
        scaling(bench, &million)?;
    }
    Ok(())
}

fn generate(bench: &Bench, (name, family, size): (&str, Family, usize)) -> io::Result<PathBuf> {
    let path = bench.scratch(&format!("{name}-{size}.pg"));
    families::write(family, size, &path).map(|()| path)
}

/// The games in `folder`, with compressed ones unpacked.
fn unpack(bench: &Bench, folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    let mut games = Vec::new();
    for path in paths.into_iter().filter(|path| path.is_file()) {
        let mut decoder: Box<dyn Read> = match path.extension().and_then(|extension| extension.to_str()) {
            Some("gz") => Box::new(flate2::read::MultiGzDecoder::new(File::open(&path)?)),
            Some("bz2") => Box::new(bzip2::read::MultiBzDecoder::new(File::open(&path)?)),
            Some("pg" | "gm") => Box::new(File::open(&path)?),
            _ => continue,
        };
        let copy = bench.scratch(&format!("{}.pg", name(&path).trim_end_matches(".pg")));
        io::copy(&mut decoder, &mut File::create(&copy)?)?;
        games.push(copy);
    }
    Ok(games)
}

fn name(game: &Path) -> String {
    game.file_stem().unwrap_or_default().display().to_string()
}

fn export(bench: &Bench, name: &str, command: &mut Command) -> io::Result<PathBuf> {
    let path = bench.scratch(name);
    let run = bench.run(command.arg("-o").arg(&path))?;
    run.time().map(|_| path).ok_or_else(|| io::Error::other(format!("{name} was not made: {}", run.stderr)))
}

/// The game of six atoms, each of which must recur on every path and can always become false.
fn satisfiability_game(bench: &Bench) -> io::Result<PathBuf> {
    let requirement = |atom| format!("(nu X. mu Y. (p{atom} & []X) | []Y) & AG EF !p{atom}");
    let formula = (0..6).map(requirement).collect::<Vec<_>>().join(" & ");
    export(bench, "satisfiability.pg", bench.mubridge().args(["game", "-f", &formula]))
}

/// The game of a fairness property on a random transition system.
fn acceptance_game(bench: &Bench) -> io::Result<PathBuf> {
    const WORLDS: usize = 100_000;
    let model = bench.scratch("model.aut");
    let mut out = BufWriter::new(File::create(&model)?);
    let mut random = fastrand::Rng::with_seed(1);
    writeln!(out, "des (0, {}, {WORLDS})", 3 * WORLDS)?;
    for world in (0..3 * WORLDS).map(|transition| transition / 3) {
        writeln!(out, "({world}, \"{}\", {})", random.char('a'..='c'), random.usize(..WORLDS))?;
    }
    out.flush()?;
    let formula = "nu X. mu Y. nu Z. (<a>X | <b>Y | [c]Z) & ([a]X | [b]Z)";
    export(bench, "model-checking.pg", bench.mubridge().args(["game", "-f", formula, "--on"]).arg(model))
}

fn solve(bench: &Bench, game: &Path) -> io::Result<Run> {
    bench.fastest(
        bench.mubridge().args(["solve", "--stats"]).arg(game).arg("-o").arg(bench.scratch("ours.sol")),
    )
}

/// The seconds that follow `label` in a log.
fn logged(log: &str, label: &str) -> Option<f64> {
    log.split_once(label)?.1.split_whitespace().next()?.parse().ok()
}

/// What Oink does with a game.
struct Rival {
    /// With its default solver, writing a solution and writing none.
    writing: Run,
    silent: Run,
    /// The shortest solving phase of its usual solvers.
    solving: Option<f64>,
    accepts_ours: bool,
}

impl Rival {
    fn measure(bench: &Bench, oink: &Path, game: &Path) -> io::Result<Self> {
        let writing = bench.fastest(Command::new(oink).arg(game).arg(bench.scratch("oink.sol")))?;
        let mut runs = Vec::new();
        for solver in OINK_SOLVERS {
            runs.push(bench.fastest(Command::new(oink).arg(solver).arg(game))?);
        }
        let solving =
            runs.iter().filter_map(|run| logged(&run.stdout, "total solving time:")).reduce(f64::min);
        let check =
            bench.run(Command::new(oink).arg(game).arg("-v").arg("--sol").arg(bench.scratch("ours.sol")))?;
        let accepts_ours = check.stdout.contains("solution verified");
        Ok(Self { writing, silent: runs.swap_remove(0), solving, accepts_ours })
    }
}

fn race(bench: &Bench, oink: Option<&Path>, title: &str, games: &[PathBuf]) -> io::Result<()> {
    let mut columns = vec!["game", "MB", "mubridge", "solving", "memory"];
    if oink.is_some() {
        columns.extend(["Oink", "without solution", "best solving", "memory", "Oink verifies ours"]);
    }
    table::head(title, &columns);
    let mut speedups = [Vec::new(), Vec::new(), Vec::new()];
    for game in games {
        let size = fs::metadata(game)?.len();
        let ours = solve(bench, game)?;
        let solving = logged(&ours.stderr, "solve");
        let phase = |seconds: Option<f64>| seconds.map_or("–".into(), table::seconds);
        let megabytes = table::figure(size as f64 / 1e6);
        let mut cells = vec![name(game), megabytes, table::time(&ours), phase(solving), table::memory(&ours)];
        if let Some(oink) = oink {
            let rival = Rival::measure(bench, oink, game)?;
            let verdict = if ours.time().is_some() && rival.accepts_ours { "yes" } else { "no" };
            cells.extend([table::time(&rival.writing), table::time(&rival.silent), phase(rival.solving)]);
            cells.extend([table::memory(&rival.writing), verdict.into()]);
            let pairs = [
                (rival.writing.time(), ours.time()),
                (rival.silent.time(), ours.time()),
                (rival.solving, solving),
            ];
            for (list, (theirs, ours)) in speedups.iter_mut().zip(pairs).filter(|_| size >= LARGE) {
                list.extend(theirs.zip(ours).map(|(theirs, ours)| theirs / ours));
            }
        }
        table::row(&cells);
    }
    println!();
    for (list, what) in
        speedups.iter().zip(["From file to file", "Against Oink writing no solution", "Solving alone"])
    {
        if let Some(mean) = table::geometric_mean(list) {
            let [mean, least] = [mean, list.iter().copied().fold(f64::INFINITY, f64::min)].map(table::figure);
            let count = list.len();
            println!(
                "{what}: {mean} times as fast in geometric mean, and at least {least} times (the {count} games of 1 MB or more that both finish).\n"
            );
        }
    }
    Ok(())
}

fn scaling(bench: &Bench, million: &Path) -> io::Result<()> {
    let ten_million = generate(bench, ("random", families::random, 10_000_000))?;
    let (small, large) = (solve(bench, million)?, solve(bench, &ten_million)?);
    table::head("Ten times the game", &["game", "time", "memory"]);
    table::row(&[name(million), table::time(&small), table::memory(&small)]);
    table::row(&[name(&ten_million), table::time(&large), table::memory(&large)]);
    if let Some((short, long)) = small.time().zip(large.time()) {
        let memory = large.peak_bytes as f64 / small.peak_bytes as f64;
        table::row(&["ratio".into(), table::figure(long / short), table::figure(memory)]);
    }
    println!();
    Ok(())
}
