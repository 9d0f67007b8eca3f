//! Work that is cut into pieces for several cores, and whose results are wanted in order.

use std::sync::mpsc::{self, Receiver};
use std::thread::{self, Scope};

use super::{Error, Result, Sink, Warnings, stack};

/// With more threads than this, the one that takes their results cannot keep up.
const MOST_WORKERS: usize = 4;
/// How many results a worker may be ahead by. This bounds the memory in use.
const RESULTS_AHEAD: usize = 12;

/// A piece of input of this size is worth another thread's while, and its output fits the cache.
pub(crate) const PIECE_SIZE: usize = 32 << 10;
/// Fewer pieces than this are done before threads would have started.
pub(crate) const FEWEST_PIECES: usize = 8;

/// A run of records, or of one array's elements, cut so that no piece depends on another.
pub(crate) trait Pieces: Sync {
    /// What a thread keeps from one piece to the next.
    type Cache: Default;

    fn count(&self) -> usize;

    fn emit<S: Sink>(
        &self,
        piece: usize,
        cache: &mut Self::Cache,
        sink: &mut S,
        warnings: &mut Warnings,
    ) -> Result<()>;

    /// Emits every piece on this thread.
    fn emit_in_turn(&self, sink: &mut impl Sink, warnings: &mut Warnings) -> Result<()> {
        let mut cache = Self::Cache::default();
        (0..self.count()).try_for_each(|piece| self.emit(piece, &mut cache, sink, warnings))
    }
}

/// How many threads should share a task.
pub(crate) fn workers() -> usize {
    thread::available_parallelism().map_or(1, |cores| cores.get().min(MOST_WORKERS))
}

pub(crate) fn is_worthwhile(pieces: usize) -> bool {
    pieces >= FEWEST_PIECES && workers() > 1
}

/// Calls `work` for each of `count` pieces, and `receive` for whatever it sends, in the order of
/// the pieces. This thread and its helpers take the pieces in turn. An error ends it all.
pub(crate) fn in_order<Cache: Default, Sent: Send>(
    count: usize,
    work: impl Fn(usize, &mut Cache, &mut dyn FnMut(Sent)) + Sync,
    mut receive: impl FnMut(Sent) -> Result<()>,
) -> Result<()> {
    let workers = workers();
    thread::scope(|scope| {
        let helpers = (1..workers)
            .map(|first| start_helper(scope, (first..count).step_by(workers), &work))
            .collect::<Result<Vec<_>>>()?;
        let mut cache = Cache::default();
        for piece in 0..count {
            let Some(helper) = (piece % workers).checked_sub(1) else {
                let mut outcome = Ok(());
                work(piece, &mut cache, &mut |sent| {
                    if outcome.is_ok() {
                        outcome = receive(sent);
                    }
                });
                outcome?;
                continue;
            };
            while let Ok(Some(sent)) = helpers[helper].recv() {
                receive(sent)?;
            }
        }
        Ok(())
    })
}

/// Starts a thread that works on `pieces`. It sends `None` at the end of each.
fn start_helper<'scope, Cache: Default, Sent: Send + 'scope>(
    scope: &'scope Scope<'scope, '_>,
    pieces: impl Iterator<Item = usize> + Send + 'scope,
    work: &'scope (impl Fn(usize, &mut Cache, &mut dyn FnMut(Sent)) + Sync),
) -> Result<Receiver<Option<Sent>>> {
    let (sender, receiver) = mpsc::sync_channel(RESULTS_AHEAD);
    let help = move || {
        let mut cache = Cache::default();
        for piece in pieces {
            // If nobody listens any more, the end of the piece says so.
            work(piece, &mut cache, &mut |sent| _ = sender.send(Some(sent)));
            if sender.send(None).is_err() {
                break;
            }
        }
    };
    let helper = thread::Builder::new().stack_size(stack::DEEP).spawn_scoped(scope, help);
    helper.map(|_| receiver).map_err(|cause| Error::io("start a thread", &cause))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_come_in_order_and_stop_at_the_first_error() {
        let mut received = Vec::new();
        let work = |piece: usize, (): &mut (), send: &mut dyn FnMut(usize)| {
            (0..3).for_each(|part| send(3 * piece + part));
        };
        let outcome = in_order(1_000, work, |number| {
            received.push(number);
            if number == 500 { Err(Error::invalid("enough")) } else { Ok(()) }
        });
        assert!(outcome.is_err());
        assert_eq!(received, (0..=500).collect::<Vec<_>>());
    }
}
