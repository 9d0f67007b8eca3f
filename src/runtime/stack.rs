//! Room on the stack for the deepest input that the limits allow.

use std::ops::Deref;
use std::{io, thread};

use crate::diagnostic::{Error, Result};

/// Enough for every depth in `limits`. Only the pages that are touched take memory.
pub(crate) const DEEP: usize = if cfg!(debug_assertions) { 96 << 20 } else { 32 << 20 };

// Cargo.toml has the same condition. With 32 bits, a stack for each thread would soon use up the
// addresses.
cfg_select! {
    any(target_arch = "x86_64", all(target_arch = "aarch64", unix)) => {
        /// Runs `work` on a stack of [`DEEP`] bytes, whatever stack the caller has. The thread
        /// keeps that stack for its next call, which then asks nothing of the system.
        ///
        /// `work` is `Send` since other targets run it on a new thread.
        pub(crate) fn deep<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T> {
            deep_on_this_thread(work)
        }

        /// Like [`deep`], for `work` that cannot leave its thread.
        pub(crate) fn deep_on_this_thread<T>(work: impl FnOnce() -> T) -> Result<T> {
            use corosensei::stack::DefaultStack;
            use std::cell::Cell;

            thread_local! {
                static SPARE: Cell<Option<DefaultStack>> = const { Cell::new(None) };
            }
            // There is no spare in the first call, in a call inside another, or as the thread ends.
            let mut stack = match SPARE.try_with(Cell::take) {
                Ok(Some(spare)) => spare,
                _ => DefaultStack::new(DEEP).map_err(no_stack)?,
            };
            let outcome = corosensei::on_stack(&mut stack, work);
            let _freed_if_the_thread_is_ending = SPARE.try_with(|spare| spare.set(Some(stack)));
            Ok(outcome)
        }
    }
    _ => {
        /// Runs `work` on a stack of [`DEEP`] bytes, whatever stack the caller has.
        pub(crate) fn deep<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T> {
            with_stack(DEEP, work)
        }

        /// This target cannot switch stacks, so `work` must do with the caller's.
        pub(crate) fn deep_on_this_thread<T>(work: impl FnOnce() -> T) -> Result<T> {
            Ok(work())
        }
    }
}

/// A value that may nest as deeply as the limits allow, and so is dropped on a deep stack.
pub(crate) struct DropsDeep<T: Send>(Option<T>);

impl<T: Send> DropsDeep<T> {
    pub(crate) fn new(value: T) -> Self {
        DropsDeep(Some(value))
    }
}

impl<T: Send> Deref for DropsDeep<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0.as_ref().expect("only dropping takes the value")
    }
}

impl<T: Send> Drop for DropsDeep<T> {
    fn drop(&mut self) {
        if deep(|| self.0 = None).is_err() {
            // A leak is better than an overflow.
            std::mem::forget(self.0.take());
        }
    }
}

/// Runs `work` on a new thread with a stack of `size` bytes.
pub(crate) fn with_stack<T: Send>(size: usize, work: impl FnOnce() -> T + Send) -> Result<T> {
    join_with_stack(size, || (), work).map(|((), outcome)| outcome)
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
        let worker = worker.map_err(no_stack)?;
        Ok((first(), worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))))
    })
}

fn no_stack(cause: io::Error) -> Error {
    Error::io("reserve a stack", &cause)
}

#[cfg(test)]
mod tests {
    use std::hint::black_box;
    use std::panic::catch_unwind;
    use std::sync::mpsc::{self, Sender};

    use super::*;

    /// Takes at least this many kibibytes of stack, and counts them.
    fn descend(kibibytes: usize) -> usize {
        let frame = black_box([1_u8; 1 << 10]);
        if kibibytes == 0 { 0 } else { descend(kibibytes - 1) + usize::from(black_box(&frame)[0]) }
    }

    #[test]
    fn a_call_inside_another_leaves_its_frames_alone() {
        let nested = || deep(|| (descend(4_000), deep(|| descend(5_000)).unwrap(), descend(6_000)));
        assert_eq!(with_stack(128 << 10, nested).unwrap().unwrap(), (4_000, 5_000, 6_000));
    }

    #[test]
    fn a_long_chain_is_dropped_from_a_small_stack() {
        struct Link {
            _next: Option<Box<Link>>,
            _alive: Sender<()>,
        }
        let (alive, links) = mpsc::channel();
        let link = move |_next, _| Some(Box::new(Link { _next, _alive: alive.clone() }));
        let chain = DropsDeep::new((0..50_000).fold(None, link));
        with_stack(128 << 10, || drop(chain)).unwrap();
        assert_eq!(links.try_recv(), Err(mpsc::TryRecvError::Disconnected));
    }

    #[test]
    fn a_panic_reaches_the_caller_who_can_go_on() {
        let panic = catch_unwind(|| deep(|| -> u8 { panic!("from the deep") })).unwrap_err();
        assert_eq!(panic.downcast_ref(), Some(&"from the deep"));
        assert_eq!(deep(|| descend(4_000)).unwrap(), 4_000);
    }

    #[test]
    fn a_thread_that_is_ending_still_gets_a_stack() {
        struct LastWords(Sender<usize>);
        impl Drop for LastWords {
            fn drop(&mut self) {
                self.0.send(deep(|| descend(4_000)).unwrap()).unwrap();
            }
        }
        thread_local!(static LAST_WORDS: std::cell::OnceCell<LastWords> = Default::default());

        let (sender, receiver) = mpsc::channel();
        thread::spawn(|| {
            LAST_WORDS.with(|words| _ = words.set(LastWords(sender)));
            deep(|| ()).unwrap();
        });
        assert_eq!(receiver.recv(), Ok(4_000));
    }

    #[cfg(target_arch = "x86_64")]
    #[test]
    fn calls_stay_on_the_thread_and_share_one_stack() {
        let place =
            || (thread::current().id(), std::ptr::from_ref(black_box(&black_box(0))).addr());
        let first = deep(place).unwrap();
        assert_eq!(first.0, thread::current().id());
        assert_eq!(deep(place).unwrap(), first);
    }
}
