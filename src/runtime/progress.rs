//! How far the run has come. Any layer may report here; only the command line shows it.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

static DONE: AtomicU64 = AtomicU64::new(0);
static TOTAL: AtomicU64 = AtomicU64::new(0);

/// Announces `amount` more work: bytes of a file, or blocks of a chain.
pub(crate) fn expect(amount: u64) {
    TOTAL.fetch_add(amount, Relaxed);
}

pub(crate) fn advance(amount: u64) {
    DONE.fetch_add(amount, Relaxed);
}

/// The work that is done and the work in all, while some of what was announced is left.
pub(crate) fn measured() -> Option<(u64, u64)> {
    let (done, total) = (DONE.load(Relaxed), TOTAL.load(Relaxed));
    (done < total).then_some((done, total))
}
