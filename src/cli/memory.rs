//! How much memory the process uses and may use. Linux tells both; elsewhere only a failed allocation does.

use std::io::{self, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use std::{fs, process, thread};

use rustix::process::{Resource, getrlimit};

use super::status;

/// Set by a thread whose allocation failed, and cleared by the watchdog when it takes over.
pub(super) static STARVED: AtomicBool = AtomicBool::new(false);

/// For the allocator, when the system refuses. The thread stops here for good. The watchdog reports its input
/// as `UNKNOWN`; if it does not within a second, the process ends.
#[cold]
pub(crate) fn out_of_memory() -> ! {
    STARVED.store(true, Ordering::SeqCst);
    loop {
        thread::sleep(Duration::from_secs(1));
        if STARVED.load(Ordering::SeqCst) {
            drop(io::stderr().write_all(b"error: the system has no more memory\n"));
            process::exit(status::LIMIT);
        }
    }
}

/// Keeps glibc from moving large blocks onto its heap, where each vector that grows leaves a hole.
///
/// glibc starts to do so once a large block has been freed, as happens in every round of a search.
/// On a model of 32,768 worlds the holes were a fifth of the peak memory. Smaller blocks stay on the heap, and
/// so does a little free space: to fetch those from the kernel each time takes a sixth longer on an automaton
/// of 25,000 states.
pub(super) fn avoid_holes() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    #[expect(unsafe_code)]
    // SAFETY: this only sets parameters of the allocator, and no other thread runs yet.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, 512 << 10);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 1 << 20);
    }
}

/// In bytes.
#[derive(Clone, Copy)]
pub(super) struct Memory {
    pub(super) resident: u64,
    /// Allocated, touched or not, which is what `ulimit` counts.
    pub(super) mapped: u64,
}

impl Memory {
    pub(super) fn used() -> Option<Self> {
        let text = fs::read_to_string("/proc/self/statm").ok()?;
        let field = |index| {
            Some(text.split(' ').nth(index)?.parse::<u64>().ok()? * rustix::param::page_size() as u64)
        };
        Some(Self { resident: field(1)?, mapped: field(5)? })
    }

    /// The default caps: far enough below the machine's limits that we stop before anyone stops us.
    pub(super) fn allowed() -> Self {
        let below = |limit: Option<u64>| limit.map_or(u64::MAX, |limit| limit / 5 * 4);
        let limits =
            [Resource::As, Resource::Data].into_iter().filter_map(|resource| getrlimit(resource).current);
        Self {
            resident: below(installed().into_iter().chain(group_limit()).min()),
            mapped: below(limits.min()),
        }
    }
}

fn installed() -> Option<u64> {
    let text = fs::read_to_string("/proc/meminfo").ok()?;
    let line = text.lines().find_map(|line| line.strip_prefix("MemTotal:"))?;
    Some(line.split_whitespace().next()?.parse::<u64>().ok()? << 10)
}

/// The lowest limit of our control group and of those above it, in either version of cgroups.
fn group_limit() -> Option<u64> {
    let groups = fs::read_to_string("/proc/self/cgroup").ok()?;
    let limit = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(":/")?;
        let (root, file) = match controllers {
            "" => ("/sys/fs/cgroup", "memory.max"),
            _ if controllers.contains("memory") => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes"),
            _ => return None,
        };
        let read =
            |group| fs::read_to_string(Path::new(root).join(group).join(file)).ok()?.trim().parse().ok();
        Path::new(group).ancestors().filter_map(read).min()
    };
    groups.lines().filter_map(limit).min()
}
