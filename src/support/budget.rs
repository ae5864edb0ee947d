//! Limits on a piece of work, and its progress.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use super::{Error, ErrorKind, Result};

/// Tells long computations when to give up. Clones share their state.
#[derive(Clone, Debug, Default)]
pub struct Budget(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    /// Why the work must stop, once it must.
    exhausted: OnceLock<String>,
    vertices: AtomicU64,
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
}
