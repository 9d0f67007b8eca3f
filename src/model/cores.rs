//! Starting a helper thread on another core than its parent's.
//!
//! Linux may put a new thread beside its parent and move it only milliseconds later, when a short
//! task is already over. Asking for the move at once takes up to a tenth off a run.

use std::thread;

/// Calls `spawn` with what the new thread must run first.
pub(crate) fn spread<T>(spawn: impl FnOnce(MoveAway) -> T) -> T {
    let spawned = spawn(MoveAway::from_this_core());
    // A thread that waits for this core can leave it only once it has run.
    thread::yield_now();
    spawned
}

pub(crate) struct MoveAway {
    #[cfg(target_os = "linux")]
    core: usize,
}

#[cfg(target_os = "linux")]
impl MoveAway {
    fn from_this_core() -> Self {
        MoveAway { core: rustix::thread::sched_getcpu() }
    }

    /// The thread is free to run anywhere again afterwards. A refusal costs only time.
    pub(crate) fn now(self) {
        use rustix::thread::{CpuSet, sched_getaffinity, sched_getcpu, sched_setaffinity};

        let is_beside_parent = sched_getcpu() == self.core && self.core < CpuSet::MAX_CPU;
        if is_beside_parent && let Ok(allowed) = sched_getaffinity(None) {
            let mut others = allowed;
            others.unset(self.core);
            let _refused =
                sched_setaffinity(None, &others).and_then(|()| sched_setaffinity(None, &allowed));
        }
    }
}

#[cfg(not(target_os = "linux"))]
impl MoveAway {
    fn from_this_core() -> Self {
        MoveAway {}
    }

    pub(crate) fn now(self) {}
}
