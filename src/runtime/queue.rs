//! The queue behind `parallel::in_order`.

use std::collections::VecDeque;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

// These two bound the results that wait to be received, and so the memory in use.
const MAX_OPEN_CHUNKS: usize = 24;
const MAX_RESULTS_PER_CHUNK: usize = 4;

/// Hands chunks out to whichever thread is free, and gives their results back in order.
///
/// Output must be streamed in order and with bounded memory, which rayon's iterators do not offer.
/// One thread receives the results, and works when none is ready; helper threads only work. No
/// chunk belongs to a thread in advance. A slow thread then just takes fewer, and hardly any
/// thread sleeps, which on a virtual machine can cost more than the chunk that it waits for.
pub(super) struct Queue<Sent> {
    state: Mutex<State<Sent>>,
    changed: Condvar,
}

struct State<Sent> {
    count: usize,
    /// The chunks that are handed out and not yet wholly received, and the number of the first.
    open: VecDeque<Chunk<Sent>>,
    first: usize,
    is_stopped: bool,
    sleepers: usize,
}

struct Chunk<Sent> {
    results: VecDeque<Sent>,
    is_finished: bool,
}

/// What the thread that receives should do next.
pub(super) enum Task<Sent> {
    Receive(Sent),
    Work(usize),
}

/// Whether a chunk may have more results before those so far are received.
#[derive(PartialEq, Eq)]
pub(super) enum Backlog {
    Open,
    Full,
}

/// The answer to a question about the state, if it has one yet.
enum Answer<T> {
    Now(T),
    Never,
    Later,
}

impl<Sent> State<Sent> {
    fn hand_out(&mut self) -> Answer<usize> {
        let chunk = self.first + self.open.len();
        if chunk == self.count {
            return Answer::Never;
        }
        if self.open.len() == MAX_OPEN_CHUNKS {
            return Answer::Later;
        }
        self.open.push_back(Chunk { results: VecDeque::new(), is_finished: false });
        Answer::Now(chunk)
    }

    fn next_result(&mut self) -> Option<Sent> {
        while self.open.pop_front_if(|head| head.is_finished && head.results.is_empty()).is_some() {
            self.first += 1;
        }
        self.open.front_mut()?.results.pop_front()
    }

    fn chunk(&mut self, number: usize) -> &mut Chunk<Sent> {
        &mut self.open[number - self.first]
    }
}

impl<Sent> Queue<Sent> {
    pub(super) fn new(count: usize) -> Self {
        let state =
            State { count, open: VecDeque::new(), first: 0, is_stopped: false, sleepers: 0 };
        Queue { state: Mutex::new(state), changed: Condvar::new() }
    }

    /// The receiving thread's next task, or `None` when every result has been received.
    pub(super) fn next_task(&self) -> Option<Task<Sent>> {
        self.ask(|state| match state.next_result() {
            Some(result) => Answer::Now(Task::Receive(result)),
            None => match state.hand_out() {
                Answer::Now(chunk) => Answer::Now(Task::Work(chunk)),
                Answer::Never if state.open.is_empty() => Answer::Never,
                _ => Answer::Later,
            },
        })
    }

    /// The results of all chunks before the receiving thread's `own`, and that chunk's so far.
    pub(super) fn results_through(&self, own: usize) -> impl Iterator<Item = Sent> {
        std::iter::from_fn(move || {
            self.ask(|state| match state.next_result() {
                Some(result) => Answer::Now(result),
                None if state.first == own => Answer::Never,
                None => Answer::Later,
            })
        })
    }

    /// The next chunk for a helper thread to work on, or `None` when all are handed out.
    pub(super) fn next_chunk(&self) -> Option<usize> {
        self.ask(State::hand_out)
    }

    /// Blocks a helper thread until its `own` chunk's backlog is no longer full.
    pub(super) fn wait_until_received(&self, own: usize) {
        self.ask(|state| match state.chunk(own).results.len() {
            ..MAX_RESULTS_PER_CHUNK => Answer::Now(()),
            _ => Answer::Later,
        });
    }

    pub(super) fn add(&self, chunk: usize, result: Sent) -> Backlog {
        let mut result = Some(result);
        let waiting = self.ask(|state| {
            let results = &mut state.chunk(chunk).results;
            results.extend(result.take());
            Answer::Now(results.len())
        });
        if waiting >= Some(MAX_RESULTS_PER_CHUNK) { Backlog::Full } else { Backlog::Open }
    }

    pub(super) fn finish(&self, chunk: usize) {
        let mut state = self.lock();
        state.chunk(chunk).is_finished = true;
        self.wake_sleepers(state);
    }

    /// When the guard is dropped, nothing more is handed out and nobody waits.
    pub(super) fn guard(&self) -> impl Drop {
        struct Guard<'q, Sent>(&'q Queue<Sent>);

        impl<Sent> Drop for Guard<'_, Sent> {
            fn drop(&mut self) {
                let mut state = self.0.lock();
                state.is_stopped = true;
                self.0.wake_sleepers(state);
            }
        }
        Guard(self)
    }

    /// Calls `question`, which may change the state, until it has an answer, and sleeps in between.
    fn ask<T>(&self, mut question: impl FnMut(&mut State<Sent>) -> Answer<T>) -> Option<T> {
        let mut state = self.lock();
        let answer = loop {
            let first = state.first;
            match if state.is_stopped { Answer::Never } else { question(&mut state) } {
                Answer::Now(answer) => break Some(answer),
                Answer::Never => break None,
                Answer::Later => {}
            }
            // Closing chunks has made room for others.
            if state.first != first {
                self.changed.notify_all();
            }
            state.sleepers += 1;
            state = self.changed.wait(state).unwrap_or_else(PoisonError::into_inner);
            state.sleepers -= 1;
        };
        self.wake_sleepers(state);
        answer
    }

    fn lock(&self) -> MutexGuard<'_, State<Sent>> {
        super::parallel::lock(&self.state)
    }

    fn wake_sleepers(&self, state: MutexGuard<'_, State<Sent>>) {
        let has_sleepers = state.sleepers > 0;
        drop(state);
        if has_sleepers {
            self.changed.notify_all();
        }
    }
}
