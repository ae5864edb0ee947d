//! Two searches on two threads, with a winner that does not depend on the scheduler.
//!
//! Each search counts its work. The one that answers after less work wins, so the first to finish
//! only draws a finish line, which the other runs up to. Where both would give the same answer,
//! as with a bare verdict, the line is drawn at 0 and the other stops at once.

use std::cell::Cell;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;
use std::time::Duration;

use super::Answer;
use crate::support::{Budget, Error, ErrorKind, Result};

/// Most inputs are decided at once. The second search leaves them alone by starting this late,
const DELAY: Duration = Duration::from_millis(2);
/// and its count starts with about the work that can be done in that time.
const HANDICAP: u64 = 200_000;

/// Counts the work of one search, in steps of a few nanoseconds, and tells it when to stop.
pub(super) struct Meter<'a> {
    pub(super) budget: &'a Budget,
    finish_line: Option<&'a AtomicU64>,
    work: Cell<u64>,
    /// The progress line follows one search only.
    reports: bool,
}

impl<'a> Meter<'a> {
    pub(super) fn new(budget: &'a Budget) -> Self {
        Self { budget, finish_line: None, work: Cell::new(0), reports: true }
    }

    pub(super) fn report(&self, vertices: usize) {
        if self.reports {
            self.budget.report(vertices);
        }
    }

    #[inline]
    pub(super) fn charge(&self, work: u64) -> Result<()> {
        self.work.set(self.work.get() + work);
        if self.finish_line.is_some_and(|line| line.load(Ordering::Relaxed) < self.work.get()) {
            return Err(Error::new(ErrorKind::Limit, "the other search has won"));
        }
        self.budget.check()
    }
}

/// The second search may give up, with `None`. If `reproducible`, even the statistics of the answer
/// are the same in every run.
pub(super) fn race(
    first: impl FnOnce(&Meter) -> Result<Answer>,
    second: impl FnOnce(&Meter) -> Result<Option<Answer>> + Send,
    reproducible: bool,
    budget: &Budget,
) -> Result<Answer> {
    let finish_line = AtomicU64::new(u64::MAX);
    let meter = |reports| Meter { finish_line: Some(&finish_line), reports, ..Meter::new(budget) };
    let finish = |answer: Answer, meter: Meter| {
        finish_line.fetch_min(if reproducible { meter.work.get() } else { 0 }, Ordering::Relaxed);
        (meter.work.get(), answer)
    };
    thread::scope(|scope| {
        let rival = thread::Builder::new().spawn_scoped(scope, || {
            thread::park_timeout(DELAY);
            let meter = meter(false);
            let answer = meter.charge(HANDICAP).and_then(|()| second(&meter));
            answer.ok().flatten().map(|answer| finish(answer, meter))
        });
        let meter = meter(true);
        let ours = first(&meter).map(|answer| finish(answer, meter));
        let theirs = rival.ok().and_then(|rival| {
            rival.thread().unpark();
            rival.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        });
        match (ours, theirs) {
            (Ok(ours), Some(theirs)) if theirs.0 < ours.0 => Ok(theirs.1),
            (Ok((_, answer)), _) | (Err(_), Some((_, answer))) => Ok(answer),
            (Err(error), None) => Err(error),
        }
    })
}
