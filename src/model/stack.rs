//! Room on the stack for the deepest input that the limits allow.

use std::thread;

use super::{Error, Result};

/// Enough for every depth in `limits`. Only the pages that are touched take memory.
pub(crate) const DEEP: usize = if cfg!(debug_assertions) { 96 << 20 } else { 32 << 20 };

/// Runs `work` on a stack of `size` bytes, whatever stack the caller has.
pub(crate) fn with_stack<T: Send>(size: usize, work: impl FnOnce() -> T + Send) -> Result<T> {
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(size).spawn_scoped(scope, work);
        let worker = worker.map_err(|cause| Error::io("reserve a stack", &cause))?;
        Ok(worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}
