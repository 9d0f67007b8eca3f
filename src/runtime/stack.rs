//! Room on the stack for the deepest input that the limits allow.

use std::thread;

use crate::diagnostic::{Error, Result};

/// Enough for every depth in `limits`. Only the pages that are touched take memory.
pub(crate) const DEEP: usize = if cfg!(debug_assertions) { 96 << 20 } else { 32 << 20 };

/// Runs `work` on a stack of `size` bytes, whatever stack the caller has.
pub(crate) fn with_stack<T: Send>(size: usize, work: impl FnOnce() -> T + Send) -> Result<T> {
    join_with_stack(size, || (), work).map(|((), outcome)| outcome)
}

/// Like [`with_stack`] of [`DEEP`] bytes, for the main thread of the command.
pub(crate) fn deep_from_main<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T> {
    // Some sandboxes ignore the new limit. The usual one still suits an optimised build.
    if !cfg!(debug_assertions) && let_main_stack_grow() {
        Ok(work())
    } else {
        with_stack(DEEP, work)
    }
}

/// Raises the limit on the main thread's stack, which spares a short run the start of a thread.
/// Returns whether the stack can now grow to [`DEEP`].
#[cfg(target_os = "linux")]
fn let_main_stack_grow() -> bool {
    use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

    let (limit, wanted) = (getrlimit(Resource::Stack), DEEP as u64);
    limit.current.is_none_or(|current| current >= wanted)
        || setrlimit(Resource::Stack, Rlimit { current: Some(wanted), ..limit }).is_ok()
}

#[cfg(not(target_os = "linux"))]
fn let_main_stack_grow() -> bool {
    false
}

/// Runs two tasks at once. The second gets a thread with a deep stack.
pub(crate) fn join<A, B: Send>(
    first: impl FnOnce() -> A,
    second: impl FnOnce() -> B + Send,
) -> Result<(A, B)> {
    join_with_stack(DEEP, first, second)
}

fn join_with_stack<A, B: Send>(
    size: usize,
    first: impl FnOnce() -> A,
    second: impl FnOnce() -> B + Send,
) -> Result<(A, B)> {
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(size).spawn_scoped(scope, second);
        let worker = worker.map_err(|cause| Error::io("reserve a stack", &cause))?;
        Ok((first(), worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))))
    })
}
