//! Limits on a piece of work, and its progress.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use super::{Error, ErrorKind, Result};

/// Tells long computations when to give up. Clones share their state.
#[derive(Clone, Debug, Default)]
pub struct Budget(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    /// Why the work must stop, once it must.
    exhausted: OnceLock<String>,
    vertices: AtomicU64,
    phases: Mutex<Phases>,
}

#[derive(Debug, Default)]
struct Phases {
    /// The time spent in each, in the order in which they first began.
    spent: Vec<(&'static str, Duration)>,
    /// The index of the one that runs, and since when.
    current: Option<(usize, Instant)>,
}

/// How far the current phase has come.
pub(crate) struct Progress {
    pub(crate) phase: &'static str,
    pub(crate) elapsed: Duration,
    pub(crate) vertices: u64,
}

impl Budget {
    /// A budget that never runs out by itself.
    pub fn unlimited() -> Self {
        Self::default()
    }

    /// Makes the work stop soon, with an error of the kind [`ErrorKind::Limit`] that gives `reason`.
    pub fn cancel(&self, reason: impl Into<String>) {
        self.0.exhausted.get_or_init(|| reason.into());
    }

    /// Fails once the budget has run out. One atomic load, so inner loops can afford it.
    #[inline]
    pub fn check(&self) -> Result<()> {
        match self.0.exhausted.get() {
            None => Ok(()),
            Some(reason) => Err(Error::new(ErrorKind::Limit, reason)),
        }
    }

    /// Records how many vertices or states the current phase has built, for the progress line.
    #[inline]
    pub(crate) fn report(&self, vertices: usize) {
        self.0.vertices.store(vertices as u64, Ordering::Relaxed);
    }

    /// Ends the current phase and begins another, which may have run before.
    pub(crate) fn enter(&self, phase: &'static str) {
        let now = Instant::now();
        let Phases { spent, current } = &mut *self.phases();
        let index = spent.iter().position(|known| known.0 == phase).unwrap_or(spent.len());
        if index == spent.len() {
            spent.push((phase, Duration::ZERO));
        }
        if let Some((ended, since)) = current.replace((index, now)) {
            spent[ended].1 += now - since;
        }
        self.report(0);
    }

    pub(crate) fn progress(&self) -> Option<Progress> {
        let phases = self.phases();
        let (index, since) = phases.current?;
        let vertices = self.0.vertices.load(Ordering::Relaxed);
        Some(Progress { phase: phases.spent[index].0, elapsed: since.elapsed(), vertices })
    }

    /// The time that each phase has taken until now.
    pub(crate) fn times(&self) -> Vec<(&'static str, Duration)> {
        let phases = self.phases();
        let mut times = phases.spent.clone();
        if let Some((index, since)) = phases.current {
            times[index].1 += since.elapsed();
        }
        times
    }

    fn phases(&self) -> MutexGuard<'_, Phases> {
        self.0.phases.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
