//! Asks mubridge and its peers whether a formula is satisfiable.

use std::path::PathBuf;
use std::process::Command;
use std::{fs, io};

use super::families::{Family, Logic};
use crate::harness::{Bench, Outcome, Run};

/// Python's start and the import are left out of Spot's time.
const SPOT: &str = "import sys, time, spot
text = open(sys.argv[1]).read().replace('==>', '->').replace('tt', '1')
start = time.perf_counter()
empty = spot.translate(text, 'any', 'low').is_empty()
print('UNSAT' if empty else 'SAT', time.perf_counter() - start)";

pub enum Tool {
    Mubridge,
    MlSolver(PathBuf),
    Spot(PathBuf),
}

impl Tool {
    /// Mubridge comes first.
    pub fn installed(bench: &Bench) -> Vec<Self> {
        let peers = [bench.peer("mlsolver").map(Self::MlSolver), bench.python_with_spot().map(Self::Spot)];
        [Self::Mubridge].into_iter().chain(peers.into_iter().flatten()).collect()
    }

    pub fn name(&self) -> &'static str {
        match self {
            Self::Mubridge => "mubridge",
            Self::MlSolver(_) => "MLSolver",
            Self::Spot(_) => "Spot (LTL only)",
        }
    }

    /// The ways to call the tool. Neither of MLSolver's global and local solvers is the better on every family.
    pub fn settings(&self) -> &'static [&'static [&'static str]] {
        match self {
            Self::MlSolver(_) => &[&["-pgs", "recursive"], &["-ppgs", "stratimprloc2"]],
            Self::Mubridge | Self::Spot(_) => &[&[]],
        }
    }

    /// The tool's run, unless it lacks the logic. A wrong verdict is an error.
    pub fn decide(
        &self,
        bench: &Bench,
        settings: &[&str],
        family: &Family,
        size: usize,
    ) -> io::Result<Option<Run>> {
        let (ours, theirs) = match family.logic {
            Logic::Ctl => ("ctl", "ctl"),
            Logic::CtlStar => ("ctlstar", "ctlstar"),
            Logic::Mu => ("mu", "mmc"),
            Logic::LabelledMu => ("mu", "lmmc"),
            Logic::LinearMu => ("ltl", "ltmc"),
            Logic::Ltl => ("ltl", "ctlstar"),
            Logic::Pdl => ("pdl", "pdl"),
        };
        let (file, formula) = (bench.scratch("formula.txt"), (family.formula)(size));
        let (run, unsatisfiable) = match self {
            Self::Mubridge => {
                fs::write(&file, formula)?;
                let run = bench.fastest(bench.mubridge().args(["sat", "--logic", ours]).arg(&file))?;
                let unsatisfiable = run.stdout.starts_with("UNSAT");
                (run, unsatisfiable)
            }
            Self::MlSolver(program) => {
                let quantifier = if family.logic == Logic::Ltl { "E" } else { "" };
                fs::write(&file, format!("#f := {quantifier} ({formula});"))?;
                let mut command = Command::new(program);
                command
                    .args(["-sat", theirs, "-opt", "comp"])
                    .args(settings)
                    .arg("-env")
                    .arg(&file)
                    .arg("#f");
                let run = bench.fastest(&mut command)?;
                let unsatisfiable = run.stderr.contains("unsatisfiable");
                (run, unsatisfiable)
            }
            Self::Spot(_) if family.logic != Logic::Ltl => return Ok(None),
            Self::Spot(python) => {
                fs::write(&file, formula)?;
                let mut run = bench.fastest(Command::new(python).args(["-c", SPOT]).arg(&file))?;
                run.seconds = run
                    .stdout
                    .split_whitespace()
                    .nth(1)
                    .and_then(|time| time.parse().ok())
                    .unwrap_or(run.seconds);
                let unsatisfiable = run.stdout.starts_with("UNSAT");
                (run, unsatisfiable)
            }
        };
        if run.outcome == Outcome::Finished && unsatisfiable == family.satisfiable {
            return Err(io::Error::other(format!("{} is wrong on {} {size}", self.name(), family.name)));
        }
        Ok(Some(run))
    }
}
