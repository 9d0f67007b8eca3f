//! Freeing what a decoder has built, or leaving that to the system.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

static ENDS_SOON: AtomicBool = AtomicBool::new(false);

/// Declares that the process exits after its one task, so that nothing need be freed. Only the
/// command may call this: a program that uses the library goes on.
pub(crate) fn leave_to_the_system() {
    ENDS_SOON.store(true, Relaxed);
}

/// Takes [`leave_to_the_system`] back, for a task that decodes any number of inputs in turn.
pub(crate) fn free_as_usual() {
    ENDS_SOON.store(false, Relaxed);
}

/// Drops `value`, unless the process is about to exit. Freeing a structure of very many
/// allocations can take a tenth of a run.
pub(crate) fn release<T>(value: T) {
    if ENDS_SOON.load(Relaxed) {
        std::mem::forget(value);
    }
}
