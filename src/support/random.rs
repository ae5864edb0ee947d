//! The driver of the seeded property tests.

use std::env;
use std::panic::{self, AssertUnwindSafe};

pub(crate) use fastrand::Rng;

/// Runs `property` on the seeds `0..count`, and names the seed on which it fails.
///
/// `MUBRIDGE_SEED=n` replays one seed, and `MUBRIDGE_SCALE=n` runs n times as many.
pub(crate) fn for_seeds(count: u64, mut property: impl FnMut(&mut Rng)) {
    let number = |name| env::var(name).ok().map(|text| text.parse::<u64>().expect("a whole number"));
    let seeds = match number("MUBRIDGE_SEED") {
        Some(seed) => seed..seed + 1,
        None => 0..count * number("MUBRIDGE_SCALE").unwrap_or(1),
    };
    for seed in seeds {
        if let Err(failure) = panic::catch_unwind(AssertUnwindSafe(|| property(&mut Rng::with_seed(seed)))) {
            eprintln!("replay with MUBRIDGE_SEED={seed}");
            panic::resume_unwind(failure);
        }
    }
}
