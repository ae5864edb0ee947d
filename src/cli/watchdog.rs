//! The thread that looks on: it enforces the limits, answers signals and shows progress.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Duration;
use std::{fs, process, thread};

use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};

use super::memory::{Memory, STARVED};
use super::messages::{self, size};
use super::scheduler::{Running, Scheduler, lock};
use super::settings::Settings;
use crate::support::Progress;

pub(super) const TICK: Duration = Duration::from_millis(5);
const QUIET_AT_FIRST: Duration = Duration::from_secs(1);
const TICKS_PER_REDRAW: u64 = 32;
/// Kept for reporting that memory has run out. It is never touched.
const RESERVE: usize = 1 << 20;

/// The signal that arrived, or 0.
static SIGNAL: OnceLock<Arc<AtomicUsize>> = OnceLock::new();

/// From now on there may be something to clean up. Until now, a signal could simply end the process.
pub(super) fn catch_signals() {
    SIGNAL.get_or_init(|| {
        // What `nohup` and shells tell us to ignore stays ignored.
        let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
        let ignored = status
            .lines()
            .find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
        let flag = Arc::default();
        for signal in [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ] {
            if ignored.unwrap_or(0) >> (signal - 1) & 1 == 0 {
                signal_hook::flag::register_usize(signal, Arc::clone(&flag), signal as usize).ok();
            }
        }
        flag
    });
}

pub(super) fn watch(scheduler: &'static Scheduler) {
    thread::sleep(TICK);
    let mut guard = MemoryGuard::new(scheduler.settings);
    let shows_progress = messages::is_terminal();
    for tick in 0_u64.. {
        if let Some(signal @ 1..) = SIGNAL.get().map(|signal| signal.load(Ordering::SeqCst) as i32) {
            scheduler.stop();
            signal_hook::low_level::emulate_default_handler(signal).ok();
            process::exit(128 + signal);
        }
        let mut board = lock(&scheduler.board);
        let used = guard.enforce(&mut board.running);
        if let Some(timeout) = scheduler.settings.timeout {
            for task in board.running.iter_mut().filter(|task| task.started.elapsed() > timeout) {
                task.cancel(&format!("the time limit of {} s was hit (--timeout)", timeout.as_secs_f64()));
            }
        }
        let oldest = board.running.first().filter(|task| task.started.elapsed() > QUIET_AT_FIRST);
        // While we read or write, someone may be typing or a pager showing.
        let progress = oldest
            .and_then(|task| task.budget.progress())
            .filter(|now| !matches!(now.phase, "read" | "write"));
        drop(board);
        match progress.filter(|_| shows_progress) {
            Some(progress) if tick % TICKS_PER_REDRAW == 0 => {
                messages::show_progress(&describe(&progress, used))
            }
            Some(_) => {}
            None => messages::hide_progress(),
        }
        scheduler.give_up_overdue();
        thread::sleep(TICK);
    }
}

fn describe(&Progress { phase, elapsed, vertices }: &Progress, used: Option<Memory>) -> String {
    let seconds = elapsed.as_secs_f64();
    let mut text = format!("{phase}: {seconds:.1} s");
    if vertices > 0 {
        text += &format!(", {vertices} vertices, {:.0} a second", vertices as f64 / seconds);
    }
    text + &used.map_or(String::new(), |used| format!(", {}", size(used.resident)))
}

struct MemoryGuard {
    allowed: Memory,
    per_input: Option<u64>,
    /// What the process kept after it last gave an input up. The next inputs are not blamed for it.
    kept: Memory,
    is_recovering: bool,
    reserve: Vec<u8>,
}

impl MemoryGuard {
    fn new(settings: &Settings) -> Self {
        Self {
            allowed: Memory::allowed(),
            per_input: settings.max_memory,
            kept: Memory { resident: 0, mapped: 0 },
            is_recovering: false,
            reserve: Vec::with_capacity(RESERVE),
        }
    }

    /// Threads share their memory, so of several inputs the oldest is blamed.
    fn enforce(&mut self, running: &mut [Running]) -> Option<Memory> {
        if STARVED.load(Ordering::SeqCst) && !running.is_empty() {
            self.reserve = Vec::new();
            running.iter_mut().for_each(|task| task.cancel("the system's memory limit was hit"));
            STARVED.store(false, Ordering::SeqCst);
        }
        let used = Memory::used()?;
        if running.is_empty() || running.iter().any(|task| task.cancelled.is_some()) {
            self.is_recovering |= !running.is_empty();
            return Some(used);
        }
        if std::mem::take(&mut self.is_recovering) {
            self.kept = used;
        }
        let exceeds = |used: u64, kept: u64, cap: u64| used > cap.max(kept.saturating_add(cap / 16));
        let (inputs, resident) =
            (running.len() as u64, |cap| exceeds(used.resident, self.kept.resident, cap));
        let (cap, origin) = match self.per_input {
            Some(cap) if resident(cap.saturating_mul(inputs)) => (cap, "--max-memory"),
            None if resident(self.allowed.resident) => {
                (self.allowed.resident, "the default; see --max-memory")
            }
            _ if exceeds(used.mapped, self.kept.mapped, self.allowed.mapped) => {
                (self.allowed.mapped, "below ulimit")
            }
            _ => return Some(used),
        };
        running[0].cancel(&format!("the memory limit of {} was hit ({origin})", size(cap)));
        Some(used)
    }
}
