//! Runs programs under a time limit, and measures their wall time and peak memory.
//!
//! A child's peak memory is never reported below what this process uses, so keep large data in files.

use std::fs::{self, File};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{env, io, thread};

use rustix::process::{Pid, Signal, kill_process};
use tempfile::TempDir;
use wait4::Wait4;

const DEFAULT_SECONDS: f64 = 10.0;
#[cfg(target_os = "linux")]
const MEMORY_LIMIT: u64 = 8 << 30;

/// A command is repeated until it has run this often or this long.
const REPEATS: usize = 10;
const ENOUGH: Duration = Duration::from_secs(2);

pub struct Bench {
    program: PathBuf,
    limit: Duration,
    folder: TempDir,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Finished,
    Failed,
    TimedOut,
}

pub struct Run {
    pub outcome: Outcome,
    pub seconds: f64,
    pub peak_bytes: u64,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    /// The wall time, if the program ended in time and with success.
    pub fn time(&self) -> Option<f64> {
        (self.outcome == Outcome::Finished).then_some(self.seconds)
    }

    /// The seconds that `--stats` gives for one of our phases.
    pub fn phase(&self, name: &str) -> Option<f64> {
        self.stderr.lines().find_map(|line| line.strip_prefix(name)?.strip_suffix(" s")?.trim().parse().ok())
    }
}

impl Bench {
    pub fn new() -> io::Result<Self> {
        let seconds = env::var("BENCH_SECONDS").map_or(Ok(DEFAULT_SECONDS), |text| text.parse());
        let limit = seconds.ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        Ok(Self {
            program: env::var_os("BENCH_PROGRAM").unwrap_or(env!("CARGO_BIN_EXE_mubridge").into()).into(),
            limit: limit.ok_or_else(|| io::Error::other("BENCH_SECONDS must be a number of seconds"))?,
            folder: tempfile::tempdir()?,
        })
    }

    pub fn mubridge(&self) -> Command {
        Command::new(&self.program)
    }

    /// Finds a program on PATH, or says that it is skipped.
    pub fn peer(&self, name: &str) -> Option<PathBuf> {
        which::which(name).inspect_err(|_| println!("Skipped: `{name}` is not on PATH.\n")).ok()
    }

    /// Finds a Python that has Spot's module, as `make interop` installs it or on PATH, or says that
    /// Spot is skipped.
    pub fn python_with_spot(&self) -> Option<PathBuf> {
        let has_spot = |python: &PathBuf| {
            Command::new(python)
                .args(["-c", "import spot"])
                .output()
                .is_ok_and(|output| output.status.success())
        };
        let found = [concat!(env!("CARGO_MANIFEST_DIR"), "/.venv/bin/python"), "python3"]
            .map(PathBuf::from)
            .into_iter()
            .find(has_spot);
        if found.is_none() {
            println!("Skipped: no Python has the module `spot`.\n");
        }
        found
    }

    /// A path in a folder that is removed at the end.
    pub fn scratch(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Runs `command` once. It stays in our process group, so that Ctrl-C reaches it.
    pub fn run(&self, command: &mut Command) -> io::Result<Run> {
        let (stdout, stderr) = (self.scratch("stdout"), self.scratch("stderr"));
        command.stdin(Stdio::null()).stdout(File::create(&stdout)?).stderr(File::create(&stderr)?);
        let (done, waiting) = mpsc::channel::<Pid>();
        let limit = self.limit;
        let watchdog = thread::spawn(move || {
            let Ok(child) = waiting.recv() else { return false };
            waiting.recv_timeout(limit) == Err(RecvTimeoutError::Timeout)
                && kill_process(child, Signal::KILL).is_ok()
        });
        // On Linux a child starts out with our peak, and this sets that back to what we use now.
        fs::write("/proc/self/clear_refs", "5").ok();
        let started = Instant::now();
        let mut child = command.spawn()?;
        done.send(Pid::from_child(&child)).map_err(io::Error::other)?;
        #[cfg(target_os = "linux")]
        {
            use rustix::process::{Resource, Rlimit, prlimit};
            let limit = Rlimit { current: Some(MEMORY_LIMIT), maximum: Some(MEMORY_LIMIT) };
            // This fails only if the child has ended already or has a lower limit.
            prlimit(Some(Pid::from_child(&child)), Resource::As, limit).ok();
        }
        let usage = child.wait4()?;
        let seconds = started.elapsed().as_secs_f64();
        drop(done);
        let outcome = match watchdog.join().expect("the watchdog does not panic") {
            _ if usage.status.success() => Outcome::Finished,
            true => Outcome::TimedOut,
            false => Outcome::Failed,
        };
        let text = |path| fs::read(path).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Ok(Run {
            outcome,
            seconds,
            peak_bytes: usage.rusage.maxrss,
            stdout: text(stdout)?,
            stderr: text(stderr)?,
        })
    }

    /// The fastest of several runs, since noise only adds time. A run that does not finish is the last.
    pub fn fastest(&self, command: &mut Command) -> io::Result<Run> {
        let started = Instant::now();
        let mut best = self.run(command)?;
        for _ in 1..REPEATS {
            if best.time().is_none() || started.elapsed() > ENOUGH {
                break;
            }
            let run = self.run(command)?;
            if run.seconds < best.seconds || run.outcome == Outcome::Failed {
                best = run;
            }
        }
        Ok(best)
    }
}
