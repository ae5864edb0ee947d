//! Two searches on two threads, with a winner that does not depend on the scheduler.
//!
//! Each search counts its work. The one that answers after less work wins, so the first to finish
//! only draws a finish line, which the other runs up to. Where both would give the same answer,
//! as with a bare verdict, the line is drawn at 0 and the other stops at once.

use std::cell::Cell;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;

use super::Answer;
use crate::support::{Budget, Error, ErrorKind, Result};

/// Most inputs are decided at once, and a thread would only slow them down. The second search
/// starts after this much work of the first, a few milliseconds, and counts on from there.
const HEAD_START: u64 = 200_000;

/// Counts the work of one search, in steps of a few nanoseconds, and tells it when to stop.
pub(super) struct Meter<'a> {
    pub(super) budget: &'a Budget,
    finish_line: Option<&'a AtomicU64>,
    start_rival: Option<&'a dyn Fn()>,
    work: Cell<u64>,
}

impl<'a> Meter<'a> {
    pub(super) fn new(budget: &'a Budget) -> Self {
        Self { budget, finish_line: None, start_rival: None, work: Cell::new(0) }
    }

    /// The progress line follows the first search only.
    pub(super) fn report(&self, vertices: usize) {
        if self.finish_line.is_none() || self.start_rival.is_some() {
            self.budget.report(vertices);
        }
    }

    #[inline]
    pub(super) fn charge(&self, work: u64) -> Result<()> {
        let before = self.work.replace(self.work.get() + work);
        if let Some(start) = self.start_rival.filter(|_| (before..before + work).contains(&HEAD_START)) {
            start();
        }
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
    second: impl Fn(&Meter) -> Result<Option<Answer>> + Sync,
    reproducible: bool,
    budget: &Budget,
) -> Result<Answer> {
    let finish_line = AtomicU64::new(u64::MAX);
    let meter = || Meter { finish_line: Some(&finish_line), ..Meter::new(budget) };
    let finish = |answer: Answer, meter: &Meter| {
        finish_line.fetch_min(if reproducible { meter.work.get() } else { 0 }, Ordering::Relaxed);
        (meter.work.get(), answer)
    };
    let run_second = || {
        let meter = meter();
        let answer = meter.charge(HEAD_START).and_then(|()| second(&meter));
        answer.ok().flatten().map(|answer| finish(answer, &meter))
    };
    thread::scope(|scope| {
        let rival = Cell::new(None);
        let start_rival = || rival.set(thread::Builder::new().spawn_scoped(scope, run_second).ok());
        let meter = Meter { start_rival: Some(&start_rival), ..meter() };
        let ours = first(&meter).map(|answer| finish(answer, &meter));
        let theirs = rival
            .take()
            .and_then(|rival| rival.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        match (ours, theirs) {
            (Ok(ours), Some(theirs)) if theirs.0 < ours.0 => Ok(theirs.1),
            (Ok((_, answer)), _) | (Err(_), Some((_, answer))) => Ok(answer),
            (Err(error), None) => Err(error),
        }
    })
}
