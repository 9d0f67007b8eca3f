//! Reads the inputs on a thread of its own, so that other threads can decode the earlier batches.

use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread::{self, JoinHandle};

use super::batch::{Batch, MAX_ENTRIES};
use super::collector::Collector;
use super::{Form, json, lines};
use crate::diagnostic::{Error, Locate, Result};
use crate::formats::neo::compiled::Compiled;
use crate::input::Input;
use crate::runtime::stack;

/// How many batches the reader may be ahead by. With the size of a value, this bounds the memory.
pub(crate) const MAX_BATCHES_AHEAD: usize = 48;

/// The receiving end of the reader: the entries of all inputs, in order.
pub(crate) struct Batches {
    receiver: Receiver<Result<Batch>>,
    /// The reader's thread. It is joined only once it has closed the channel, because after a
    /// decoding error it may be waiting on a pipe for ever.
    reader: Option<JoinHandle<()>>,
}

impl Batches {
    pub fn read(inputs: Vec<(Input, Form)>, compiled: &Compiled) -> Result<Batches> {
        let is_in_memory = inputs.iter().all(|(input, _)| input.has_ended());
        let size: usize = inputs.iter().map(|(input, _)| input.window().len()).sum();
        // A small input is not worth a thread. An entry takes two bytes at least, so such an input
        // cannot fill the channel and block this thread.
        let needs_thread = !is_in_memory || size > MAX_BATCHES_AHEAD * MAX_ENTRIES;
        let (has_id_prefix, prefix) = (compiled.options.has_id_prefix, compiled.prefix.clone());
        Batches::sent_by(needs_thread, move |sender| {
            read_all(inputs, Collector::new(has_id_prefix, prefix, sender))
        })
    }

    fn sent_by(
        needs_thread: bool,
        read: impl FnOnce(SyncSender<Result<Batch>>) + Send + 'static,
    ) -> Result<Batches> {
        let (sender, receiver) = mpsc::sync_channel(MAX_BATCHES_AHEAD);
        if !needs_thread {
            read(sender);
            return Ok(Batches { receiver, reader: None });
        }
        let reader = thread::Builder::new().stack_size(stack::DEEP).spawn(|| read(sender));
        let reader = reader.map_err(|cause| Error::io("start a thread", &cause))?;
        Ok(Batches { receiver, reader: Some(reader) })
    }

    /// The next batch, if it is ready.
    pub fn ready(&self) -> Option<Result<Batch>> {
        self.receiver.try_recv().ok()
    }

    /// Waits for the next batch. Returns `None` after the last.
    pub fn wait(&mut self) -> Option<Result<Batch>> {
        let next = self.receiver.recv().ok();
        // A panic closes the channel too, and must not pass for the end of the input.
        if let Some(Err(panic)) = self.reader.take_if(|_| next.is_none()).map(JoinHandle::join) {
            std::panic::resume_unwind(panic);
        }
        next
    }
}

fn read_all(inputs: Vec<(Input, Form)>, mut collector: Collector) {
    let outcome = inputs.into_iter().try_for_each(|(mut input, form)| {
        collector.begin_input(&input);
        let read = match form {
            Form::Empty => {
                collector.warn("empty", "is empty");
                Ok(())
            }
            Form::Json => json::read(&mut input, &mut collector),
            _ => lines::read(&mut input, &mut collector),
        };
        read.and_then(|()| collector.detect_encoding()).in_file(&input.name)
    });
    collector.finish(outcome);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[should_panic(expected = "the reader broke")]
    fn a_panic_of_the_reader_is_not_the_end_of_the_input() {
        let mut batches = Batches::sent_by(true, |_sender| panic!("the reader broke")).unwrap();
        batches.wait();
    }
}
