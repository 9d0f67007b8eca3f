//! Turns the text of keys and values into batches of bytes.

use std::sync::mpsc::SyncSender;

use super::{Batch, ID_SIZE, Origin, State, split_id};
use crate::binary::{base64, hex};
use crate::diagnostic::{Error, Locate, Result, Span};
use crate::formats::neo::prefix::Prefix;
use crate::input::{Encoding, Input};

/// How many entries are sampled to tell hex from base64, where the input does not say.
const MAX_SAMPLE_ENTRIES: usize = 1_000;

/// An entry whose key and value are still hex or base64.
pub(super) struct EntryText<T> {
    pub(super) key: T,
    /// `None` if the value is absent or null.
    pub(super) value: Option<T>,
    pub(super) origin: Origin,
}

/// Takes entries from the JSON and line readers, and sends on in batches those that `--prefix`
/// keeps. If an input does not declare its encoding, its first entries are held back until that is
/// detected.
pub(super) struct Collector {
    batch: Batch,
    sender: SyncSender<Result<Batch>>,
    has_id_prefix: bool,
    /// What a key must start with, if not all entries are wanted.
    prefix: Option<Prefix>,
    has_kept_an_entry: bool,
    input_name: String,
    input_count: usize,
    /// The encoding of the entries given to `add_undeclared`, once it is known.
    encoding: Option<Encoding>,
    /// The entries that are held back, with their line numbers. `None` once they have been added.
    sample: Option<Vec<(EntryText<String>, Option<usize>)>>,
    /// Whether the last page so far says that more follow.
    pub(super) is_truncated: bool,
}

impl Collector {
    pub(super) fn new(
        has_id_prefix: bool,
        prefix: Option<Prefix>,
        sender: SyncSender<Result<Batch>>,
    ) -> Self {
        Collector {
            batch: Batch::default(),
            sender,
            has_id_prefix,
            prefix,
            has_kept_an_entry: false,
            input_name: String::new(),
            input_count: 0,
            encoding: None,
            sample: None,
            is_truncated: false,
        }
    }

    pub(super) fn begin_input(&mut self, input: &Input) {
        self.input_name.clone_from(&input.name);
        self.input_count += 1;
        self.encoding = input.encoding.filter(|&stated| stated != Encoding::Json);
        self.sample = Some(Vec::new());
    }

    /// Warns about the current input, whose name is put before `predicate`.
    pub(super) fn warn(&mut self, kind: &str, predicate: &str) {
        self.batch.warnings.example(kind, || format!("{} {predicate}", self.input_name));
    }

    /// Sends the last batch, and then the error that stopped reading, if there is one.
    pub(super) fn finish(mut self, outcome: Result<()>) {
        if self.is_truncated && outcome.is_ok() {
            self.batch.warnings.add(
                "the last page is truncated: the contract has more entries than the input; \
                 fetch the next pages, or use --rpc",
            );
        }
        if let (Some(prefix), false, Ok(())) = (&self.prefix, self.has_kept_an_entry, &outcome) {
            let source = if self.input_count == 1 { &self.input_name } else { "the inputs" };
            self.batch.warnings.add(prefix.kept_nothing(source));
        }
        if let Err(error) = self.send().and(outcome) {
            // If the receiver is gone, nobody is left to report the error to.
            let _ignored = self.sender.send(Err(error));
        }
    }

    /// Sends the current batch, full or not.
    pub(super) fn send(&mut self) -> Result<()> {
        let next = self.batch.successor();
        self.sender
            .send(Ok(std::mem::replace(&mut self.batch, next)))
            .map_err(|_| Error::invalid("decoding has stopped"))
    }

    /// Adds an entry whose source says how it is encoded, and whether its key starts with an id.
    #[inline]
    pub(super) fn add(
        &mut self,
        entry: EntryText<&str>,
        encoding: Encoding,
        has_id: bool,
    ) -> Result<()> {
        if self.sample.as_ref().is_some_and(|sample| !sample.is_empty()) {
            self.detect_encoding()?;
        }
        let mut key = self.append(entry.key, encoding).in_field("key")?;
        let (start, mut origin) = (key.start, entry.origin);
        if has_id {
            let too_short = || {
                Error::invalid("a key has no room for the contract's id")
                    .expected("4 bytes at least", key.len())
                    .in_field("key")
            };
            origin.id = Some(split_id(&self.batch.bytes[key.range()]).ok_or_else(too_short)?.0);
            key.start += ID_SIZE;
        }
        let value = match entry.value {
            None if origin.state == Some(State::Deleted) => None,
            text => Some(self.append(text.unwrap_or_default(), encoding).in_field("value")?),
        };
        if let Some(prefix) = &self.prefix {
            if !self.batch.bytes[key.range()].starts_with(&prefix.bytes) {
                self.batch.bytes.truncate(start);
                return Ok(());
            }
            self.has_kept_an_entry = true;
        }
        self.batch.push(key, value, origin);
        if self.batch.is_full() { self.send() } else { Ok(()) }
    }

    #[inline]
    fn append(&mut self, text: &str, encoding: Encoding) -> Result<Span> {
        let start = self.batch.bytes.len();
        if encoding == Encoding::Hex {
            hex::decode_onto(text, &mut self.batch.bytes)?
        } else {
            base64::decode_onto(text, &mut self.batch.bytes)?
        }
        Ok(Span::new(start, self.batch.bytes.len()))
    }

    /// Adds an entry that says nothing about its encoding.
    pub(super) fn add_undeclared(
        &mut self,
        entry: EntryText<&str>,
        line: Option<usize>,
    ) -> Result<()> {
        let Some(sample) = &mut self.sample else {
            return self
                .add(entry, self.encoding.unwrap_or(Encoding::Base64), self.has_id_prefix)
                .map_err(|error| at_line(error, line));
        };
        sample.push((
            EntryText {
                key: entry.key.to_owned(),
                value: entry.value.map(str::to_owned),
                origin: entry.origin,
            },
            line,
        ));
        if sample.len() == MAX_SAMPLE_ENTRIES { self.detect_encoding() } else { Ok(()) }
    }

    /// Detects the encoding of the entries that are held back, and adds them.
    pub(super) fn detect_encoding(&mut self) -> Result<()> {
        let Some(sample) = self.sample.take_if(|sample| !sample.is_empty()) else { return Ok(()) };
        let fields = || {
            sample
                .iter()
                .flat_map(|(entry, _)| [Some(entry.key.as_str()), entry.value.as_deref()])
                .flatten()
        };
        // If every field starts with `0x`, hex is meant, even if some digits are invalid.
        let is_hex = fields().all(hex::is_valid)
            || fields().all(|field| field.is_empty() || hex::has_prefix(field))
                && !fields().all(base64::is_padded);
        if self.encoding.is_none()
            && is_hex
            && fields().all(|field| !hex::has_prefix(field) && base64::is_padded(field))
        {
            self.batch.warnings.add(format!(
                "{} is read as hex, but decodes as base64 too; settle it with --from",
                self.input_name
            ));
        }
        let encoding =
            *self.encoding.get_or_insert(if is_hex { Encoding::Hex } else { Encoding::Base64 });
        if !self.has_id_prefix
            && sample.iter().all(|(entry, _)| starts_with_id(&entry.key, encoding))
        {
            self.batch.warnings.add(format!(
                "every key in {} seems to start with a contract's id; if so, give --id-prefix",
                self.input_name
            ));
        }
        sample.iter().try_for_each(|(entry, line)| {
            self.add_undeclared(
                EntryText {
                    key: &entry.key,
                    value: entry.value.as_deref(),
                    origin: entry.origin.clone(),
                },
                *line,
            )
        })
    }
}

fn at_line(error: Error, line: Option<usize>) -> Error {
    match line {
        Some(line) => error.at_line(line, 1),
        None => error,
    }
}

/// Whether `key` starts with a plausible id: native contracts count down from -1, and deployed ones
/// up from 1.
fn starts_with_id(key: &str, encoding: Encoding) -> bool {
    let key = if encoding == Encoding::Hex { hex::decode(key) } else { base64::decode(key) }
        .unwrap_or_default();
    matches!(split_id(&key), Some((-11..=-1 | 1..=65_535, [_, ..])))
}
