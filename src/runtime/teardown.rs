//! Freeing what a decoder has built, or leaving that to the system.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

static ENDS_SOON: AtomicBool = AtomicBool::new(false);

/// Says that the process ends once its one task is done. A library must not.
pub(crate) fn leave_to_the_system() {
    ENDS_SOON.store(true, Relaxed);
}

/// Drops a structure of very many allocations, which can take a tenth of a run, if need be.
pub(crate) fn release<T>(value: T) {
    if ENDS_SOON.load(Relaxed) {
        std::mem::forget(value);
    }
}
