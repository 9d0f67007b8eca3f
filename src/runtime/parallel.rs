//! Work that is split into chunks for several cores, with its results delivered in order.

use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::thread;

use super::queue::{Backlog, Queue, Task};
use super::stack;
use crate::diagnostic::{Error, Result};

/// With more workers than this, the thread that receives their results cannot keep up.
const MAX_WORKERS: usize = 4;

/// A chunk of input of this size is worth another thread's while, and its output fits the cache.
pub(crate) const CHUNK_SIZE: usize = 32 << 10;
/// Fewer chunks than this are done before threads would have started.
pub(crate) const MIN_CHUNKS: usize = 8;

/// How many threads should share a task.
pub(crate) fn workers() -> usize {
    // `available_parallelism` reads several files on Linux, so it is asked once.
    static WORKERS: LazyLock<usize> = LazyLock::new(|| {
        thread::available_parallelism().map_or(1, |cores| cores.get().min(MAX_WORKERS))
    });
    *WORKERS
}

/// Locks `mutex` even if it is poisoned: the panic that poisoned it ends the run anyway.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Whether this many `chunks` are done sooner on several threads than on one.
pub(crate) fn is_worthwhile(chunks: usize) -> bool {
    chunks >= MIN_CHUNKS && workers() > 1
}

/// Calls `work` for each of `count` chunks, and `receive` for whatever it sends, in the order of
/// the chunks. This thread works too when it has nothing to receive. An error ends it all.
pub(crate) fn in_order<Cache: Default, Sent: Send>(
    count: usize,
    work: impl Fn(usize, &mut Cache, &mut dyn FnMut(Sent)) + Sync,
    mut receive: impl FnMut(Sent) -> Result<()>,
) -> Result<()> {
    let queue = Queue::new(count);
    thread::scope(|scope| {
        let _stop_the_helpers = queue.guard();
        for _ in 1..workers().min(count) {
            let helper = thread::Builder::new().stack_size(stack::DEEP);
            let started = helper.spawn_scoped(scope, || help(&queue, &work));
            started.map_err(|cause| Error::io("start a thread", &cause))?;
        }
        let mut cache = Cache::default();
        while let Some(task) = queue.next_task() {
            match task {
                Task::Receive(sent) => receive(sent)?,
                Task::Work(chunk) => {
                    let mut outcome = Ok(());
                    work(chunk, &mut cache, &mut |sent| {
                        if outcome.is_ok() && queue.add(chunk, sent) == Backlog::Full {
                            outcome = queue.results_through(chunk).try_for_each(&mut receive);
                        }
                    });
                    outcome?;
                    queue.finish(chunk);
                }
            }
        }
        Ok(())
    })
}

/// Like [`in_order`], for `work` that takes one of `tasks` and has one result. It uses no other
/// thread unless the tasks are `worth_threads`.
pub(crate) fn map<T: Send, Done: Send>(
    tasks: impl Iterator<Item = T>,
    worth_threads: bool,
    work: impl Fn(T) -> Done + Sync,
    mut receive: impl FnMut(Done),
) -> Result<()> {
    if !worth_threads {
        tasks.map(work).for_each(receive);
        return Ok(());
    }
    let tasks: Vec<_> = tasks.map(|task| Mutex::new(Some(task))).collect();
    let take = |index: usize| lock(&tasks[index]).take();
    let work = |index, (): &mut (), send: &mut dyn FnMut(_)| {
        take(index).map(&work).into_iter().for_each(send)
    };
    in_order(tasks.len(), work, |done| {
        receive(done);
        Ok(())
    })
}

/// A helper thread's loop: takes chunks from the queue until none is left.
fn help<Cache: Default, Sent>(
    queue: &Queue<Sent>,
    work: impl Fn(usize, &mut Cache, &mut dyn FnMut(Sent)),
) {
    let (mut cache, stop_after_a_panic) = (Cache::default(), queue.guard());
    while let Some(chunk) = queue.next_chunk() {
        work(chunk, &mut cache, &mut |sent| {
            if queue.add(chunk, sent) == Backlog::Full {
                queue.wait_until_received(chunk);
            }
        });
        queue.finish(chunk);
    }
    std::mem::forget(stop_after_a_panic);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn chunks_with_no_result_or_with_very_many_keep_their_order() {
        let results = |chunk: usize| (0..chunk % 5 * 20).map(move |part| (chunk, part));
        let mut received = Vec::new();
        let work = |chunk, (): &mut (), send: &mut dyn FnMut(_)| results(chunk).for_each(send);
        in_order(300, work, |result| {
            received.push(result);
            Ok(())
        })
        .unwrap();
        assert_eq!(received, (0..300).flat_map(results).collect::<Vec<_>>());
    }

    #[test]
    fn results_come_in_order_and_stop_at_the_first_error() {
        let mut received = Vec::new();
        let work = |chunk: usize, (): &mut (), send: &mut dyn FnMut(usize)| {
            (0..3).for_each(|part| send(3 * chunk + part));
        };
        let outcome = in_order(1_000, work, |number| {
            received.push(number);
            if number == 500 { Err(Error::invalid("enough")) } else { Ok(()) }
        });
        assert!(outcome.is_err());
        assert_eq!(received, (0..=500).collect::<Vec<_>>());
    }
}
