//! Storage entries, as nodes and tools print them.

mod collector;
mod json;
mod lines;
mod lone;

pub(crate) use lines::is_entry_lines;
pub(super) use lone::lone_value;

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, SyncSender};

use crate::input::{Encoding, Input, reply, text};
use crate::model::{Error, Locate, Result, Span, Warnings, stack};
use collector::Collector;

/// How much of an input is looked at to tell its form.
const SNIFFED: usize = 512;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum State {
    Added,
    Changed,
    Deleted,
}

impl State {
    pub(super) fn name(self) -> &'static str {
        ["Added", "Changed", "Deleted"][self as usize]
    }
}

/// What an input says about an entry beside its bytes.
#[derive(Clone, Debug, Default)]
pub(super) struct Origin {
    /// neoxp's hash in lower case, or a CSV's name.
    pub(super) contract: Option<Arc<str>>,
    pub(super) id: Option<i32>,
    pub(super) block: Option<u64>,
    pub(super) state: Option<State>,
}

#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub(super) key: &'a [u8],
    /// None in a change that deletes the entry.
    pub(super) value: Option<&'a [u8]>,
    /// The length of the list or map that the value starts with, if that is known already.
    pub(super) item_length: Option<usize>,
    pub(super) origin: &'a Origin,
}

/// An entry of a batch.
struct Placed {
    key: Span,
    value: Option<Span>,
    item_length: Option<usize>,
    origin: Origin,
}

/// Entries whose bytes share one buffer.
#[derive(Default)]
pub(super) struct Batch {
    bytes: Vec<u8>,
    entries: Vec<Placed>,
    pub(super) warnings: Warnings,
}

impl Batch {
    pub(super) fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        self.entries.iter().map(|Placed { key, value, item_length, origin }| Entry {
            item_length: *item_length,
            key: &self.bytes[key.range()],
            value: value.map(|value| &self.bytes[value.range()]),
            origin,
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Json,
    Lines,
    LoneValue,
}

/// Tells the form of an input from its start, which stays unread.
pub(super) fn form_of(input: &mut Input) -> Result<Form> {
    if input.is_inline || input.encoding == Some(Encoding::Raw) {
        return Ok(Form::LoneValue);
    }
    let start = input.fill(SNIFFED)?;
    let has_old_line_ends = start.contains(&b'\r') && !start.contains(&b'\n');
    if text::is_wide(start) || start.starts_with(b"HTTP/") || has_old_line_ends {
        let bytes = input.read_all()?;
        input.replace(match text::printable(&bytes) {
            None => bytes.to_vec(),
            Some(text) if has_old_line_ends && is_entry_lines(&text.replace('\r', "\n")) => {
                text.replace('\r', "\n").into()
            }
            Some(_) => reply::body_text(&bytes)?.into_owned().into(),
        });
    }
    let mut wanted = SNIFFED;
    loop {
        input.fill(wanted)?;
        let start = &input.window()[..input.window().len().min(wanted)];
        if let Some(form) =
            form_of_start(start, input.has_ended() && start.len() == input.window().len())?
        {
            return Ok(if input.encoding == Some(Encoding::Json) && form == Form::Lines {
                Form::Json
            } else {
                form
            });
        }
        wanted *= 2;
    }
}

fn form_of_start(start: &[u8], is_whole: bool) -> Result<Option<Form>> {
    if start.iter().any(|byte| matches!(byte, 0..9 | 14..0x1b))
        || is_whole
            && start.len() < SNIFFED
            && str::from_utf8(start).is_err()
            && !start.contains(&b'\n')
    {
        return Ok(Some(Form::LoneValue));
    }
    crate::input::http::web_page_error(start).map_or(Ok(()), Err)?;
    let start = String::from_utf8_lossy(start);
    if reply::starts_like_json(&start) {
        return Ok(Some(if reply::has_string_result(&start) {
            Form::LoneValue
        } else {
            Form::Json
        }));
    }
    let whole_lines = if is_whole { &start } else { &start[..start.rfind('\n').unwrap_or(0)] };
    Ok(match lines::first_line(whole_lines) {
        Some(_) => Some(if is_entry_lines(whole_lines) { Form::Lines } else { Form::LoneValue }),
        None => is_whole.then_some(Form::Lines),
    })
}

/// The entries of all inputs. They are parsed on a thread of their own while the earlier ones are
/// decoded, and only a few batches exist at a time.
pub(super) struct Batches(Receiver<Result<Batch>>);

impl Batches {
    pub(super) fn read(inputs: Vec<(Input, Form)>, has_id_prefix: bool) -> Result<Batches> {
        let (sender, receiver) = mpsc::sync_channel(4);
        // It is not joined: after an error it may be waiting on a pipe that never ends.
        let reader = std::thread::Builder::new()
            .stack_size(stack::DEEP)
            .spawn(move || read_all(inputs, has_id_prefix, sender));
        reader
            .map(|_detached| Batches(receiver))
            .map_err(|cause| Error::io("start a thread", &cause))
    }

    /// The next batch. `before_waiting` is called if it is not ready.
    pub(super) fn next(&self, before_waiting: impl FnOnce()) -> Result<Option<Batch>> {
        let next = self.0.try_recv().ok().or_else(|| {
            before_waiting();
            self.0.recv().ok()
        });
        next.transpose()
    }
}

fn read_all(inputs: Vec<(Input, Form)>, has_id_prefix: bool, sender: SyncSender<Result<Batch>>) {
    let mut collector = Collector::new(has_id_prefix, sender);
    let outcome = inputs.into_iter().try_for_each(|(mut input, form)| {
        collector.begin_input(&input);
        let read = if form == Form::Json {
            json::read(&mut input, &mut collector)
        } else {
            lines::read(&mut input, &mut collector)
        };
        read.and_then(|()| collector.settle_encoding()).in_file(&input.name)
    });
    collector.finish(outcome);
}
