//! Two pieces of work on two cores.

use std::{panic, thread};

/// Runs both closures, `second` on a thread of its own if the system grants one.
pub(crate) fn side_by_side<A, B: Send>(
    first: impl FnOnce() -> A,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    let mut waiting = Some(second);
    let (first, second) = thread::scope(|scope| {
        let worker = thread::Builder::new().spawn_scoped(scope, || waiting.take().map(|work| work()));
        let first = first();
        (
            first,
            worker.ok().and_then(|worker| worker.join().unwrap_or_else(|cause| panic::resume_unwind(cause))),
        )
    });
    (first, second.or_else(|| waiting.map(|work| work())).expect("the work is either done or waiting"))
}
