//! Frames as records.

use std::borrow::Cow;
use std::net::SocketAddr;

use super::fragments::Joined;
use super::{Flags, Frame, HEADER_SIZE, Header};
use crate::formats::epee::decode::{self, Reading};
use crate::formats::epee::schema::{Command, Definition, Schema};
use crate::formats::epee::{Options, builtin, typed};
use crate::input::Input;
use crate::model::timestamp::Timestamp;
use crate::model::wording::{count, quote_bytes, unknown_name};
use crate::model::{Audience, Result, Scalar, Sink, Span, Spelling, TableFilter, Warnings};

/// The commands of the user's schema, over the built-in ones.
#[derive(Clone, Copy)]
pub(in crate::formats::epee) struct Commands<'s> {
    pub schema: Option<&'s Schema>,
}

impl<'s> Commands<'s> {
    fn schemas(self) -> impl Iterator<Item = &'s Schema> {
        self.schema.into_iter().chain([&*builtin::P2P])
    }

    fn find(self, number: u32) -> Option<(&'s Schema, &'s Command)> {
        self.schemas().find_map(|schema| Some((schema, schema.commands.get(&number)?)))
    }

    fn table(self, number: u32) -> Cow<'s, str> {
        self.find(number).map_or_else(
            || format!("command_{number}").into(),
            |(_, command)| command.name.as_str().into(),
        )
    }

    pub fn number_of(self, table: &str) -> Option<u32> {
        let mut numbers = self.schemas().flat_map(|schema| schema.commands.keys().copied());
        numbers
            .find(|&number| self.table(number) == table)
            .or_else(|| table.strip_prefix("command_")?.parse().ok())
    }

    pub fn definition(self, number: u32, is_response: bool) -> Option<Definition<'s>> {
        let (schema, command) = self.find(number)?;
        Some(schema.definition(if is_response { command.response? } else { command.request? }))
    }

    pub fn require_known(self, tables: &TableFilter) -> Result<()> {
        match tables
            .names()
            .find(|&name| !matches!(name, "noise" | "unparsed") && self.number_of(name).is_none())
        {
            Some(name) => {
                let names = self
                    .schemas()
                    .flat_map(|schema| schema.commands.values())
                    .map(|command| command.name.as_str());
                Err(unknown_name("table", name, names.chain(["noise", "unparsed"])))
            }
            None => Ok(()),
        }
    }
}

/// Where and when a capture saw a frame.
#[derive(Clone, Copy)]
pub(in crate::formats::epee) struct Origin {
    pub source: SocketAddr,
    pub destination: SocketAddr,
    /// Nanoseconds from 1970.
    pub time: i128,
}

/// Numbers the records of one input, and emits those that the user asked for.
pub(in crate::formats::epee) struct RecordWriter<'a, S> {
    commands: Commands<'a>,
    options: &'a Options,
    sink: &'a mut S,
    pub warnings: &'a mut Warnings,
    next_key: u64,
}

impl<'a, S: Sink> RecordWriter<'a, S> {
    pub fn new(
        commands: Commands<'a>,
        options: &'a Options,
        sink: &'a mut S,
        warnings: &'a mut Warnings,
    ) -> Self {
        RecordWriter { commands, options, sink, warnings, next_key: 0 }
    }

    /// Fills the input's window, first showing what is ready if that may mean waiting.
    pub fn wait_for<'i>(&mut self, input: &'i mut Input, length: usize) -> Result<&'i [u8]> {
        if input.window().len() < length && input.may_wait() {
            self.sink.flush();
            self.warnings.flush();
        }
        input.fill(length)
    }

    pub fn frame(&mut self, frame: Frame<'_>, origin: Option<Origin>) {
        self.message(frame, None, origin);
    }

    pub fn joined(&mut self, joined: &Joined, origin: Option<Origin>) {
        let Some(inner) = Frame::read(&joined.bytes) else { return };
        let (filler, key) = (&joined.bytes[inner.bytes.len()..], self.next_key);
        if !is_zeros(filler) {
            self.warnings.example("filler", || {
                format!(
                    "the filler after the fragments of message {key} is not zeros: {}",
                    quote_bytes(filler)
                )
            });
        }
        self.message(inner, Some(joined.count), origin);
    }

    /// Bytes of a capture that make no frame.
    pub fn unparsed(&mut self, bytes: &[u8], origin: Origin) {
        let (key, Origin { source, destination, .. }) = (self.next_key, origin);
        self.warnings.example("unparsed", || {
            format!(
                "message {key} is unparsed: {} from {source} to {destination} make no whole frame",
                count(bytes.len(), "byte")
            )
        });
        if self.begin("unparsed") {
            self.sink.caption(format_args!("{}", count(bytes.len(), "byte")));
            self.origin(origin);
            self.sink.source("", bytes);
            self.sink.key("value");
            self.sink.scalar(
                Scalar::Bytes(bytes, Spelling::PrefixedHex),
                "bytes",
                Span::at(0, bytes.len()),
            );
            self.end();
        }
    }

    fn message(&mut self, frame: Frame<'_>, fragments: Option<u64>, origin: Option<Origin>) {
        let header = frame.header;
        let table = if header.flags.is_noise() {
            "noise".into()
        } else {
            self.commands.table(header.command)
        };
        if !self.begin(&table) {
            return;
        }
        self.warn_of_oddities(header, &table);
        if S::AUDIENCE != Audience::Program {
            self.caption(header, fragments);
        }
        origin.into_iter().for_each(|origin| self.origin(origin));
        self.sink.source("", frame.bytes);
        self.header(header);
        fragments
            .into_iter()
            .for_each(|count| self.sink.member("fragments", Scalar::Unsigned(count)));
        self.body(frame, &table);
        self.end();
    }

    /// Takes the next key and, if the table is wanted, begins its record.
    fn begin(&mut self, table: &str) -> bool {
        let (key, is_wanted) = (self.next_key, self.options.tables.keeps(table));
        self.next_key += 1;
        if is_wanted {
            self.sink.begin_item(table);
            self.sink.begin_object("");
            self.sink.member("table", Scalar::Text(table));
            self.sink.member("key", Scalar::Unsigned(key));
        }
        is_wanted
    }

    fn end(&mut self) {
        self.sink.end_object();
        self.sink.end_item();
    }

    fn warn_of_oddities(&mut self, header: Header, table: &str) {
        if header.version != 1 {
            self.warnings
                .add(format!("a frame of {table} has protocol version {}, not 1", header.version));
        }
        if !header.flags.is_message() && !header.flags.is_noise() {
            self.warnings.once("flags", || {
                format!("the flags of a frame of {table} say neither request nor response")
            });
        }
    }

    fn caption(&mut self, header: Header, fragments: Option<u64>) {
        self.sink.caption(format_args!("{}, {}", header.kind(), count(header.length, "byte")));
        if let Some(fragments) = fragments {
            self.sink.caption(format_args!(" in {}", count(fragments, "fragment")));
        }
        if header.return_code < 0 {
            self.sink.caption(format_args!(
                ", error {} ({})",
                header.return_code,
                header.failure().unwrap_or("unknown")
            ));
        }
    }

    fn origin(&mut self, Origin { source, destination, time }: Origin) {
        const SECOND: i128 = 1_000_000_000;
        let seconds = i64::try_from(time.div_euclid(SECOND)).ok();
        let time =
            seconds.and_then(|seconds| Timestamp::new(seconds, time.rem_euclid(SECOND) as u32, 9));
        let time = time.as_ref().map(Timestamp::as_str);
        let time_of_day = time.map_or("", |time| &time[11..23]);
        self.sink.caption(format_args!("  {time_of_day}  {source} → {destination}"));
        self.sink.member("time", time.map_or(Scalar::Null, Scalar::Escaped));
        self.sink.member("src", Scalar::Escaped(&source.to_string()));
        self.sink.member("dst", Scalar::Escaped(&destination.to_string()));
    }

    fn header(&mut self, header: Header) {
        self.sink.framing(Span::at(0, 8), format_args!("Levin signature"));
        self.sink.member("kind", Scalar::Escaped(header.kind()));
        let fields = [
            ("command", Scalar::Unsigned(header.command.into()), "u32", Span::at(17, 4)),
            ("expect_response", Scalar::Bool(header.expects_response), "u8", Span::at(16, 1)),
            ("return_code", Scalar::Signed(header.return_code.into()), "i32", Span::at(21, 4)),
            ("flags", Scalar::Unsigned(header.flags.0.into()), "u32", Span::at(25, 4)),
            ("version", Scalar::Unsigned(header.version.into()), "u32", Span::at(29, 4)),
            ("length", Scalar::Unsigned(header.length), "u64", Span::at(8, 8)),
        ];
        for (name, value, type_name, span) in fields {
            self.sink.escaped_key(name);
            self.sink.scalar(value, type_name, span);
        }
    }

    fn body(&mut self, frame: Frame<'_>, table: &str) {
        let (body, is_noise) = (frame.body(), frame.header.flags.is_noise());
        let span = Span::at(HEADER_SIZE, body.len());
        if body.is_empty() || is_noise && is_zeros(body) {
            self.sink.framing(span, format_args!("zeros"));
            if S::AUDIENCE == Audience::Program {
                self.sink.member("value", Scalar::Null);
            }
            return;
        }
        self.sink.key("value");
        match decode::validate(frame.bytes, HEADER_SIZE) {
            Ok(end) if !is_noise => self.storage(frame, end),
            outcome => {
                if let (Err(error), false) = (outcome, is_noise) {
                    let key = self.next_key - 1;
                    self.warnings.example("body", || {
                        format!("the body of message {key} ({table}) is shown raw: {error}")
                    });
                }
                self.sink.scalar(Scalar::Bytes(body, Spelling::PrefixedHex), "bytes", span);
            }
        }
    }

    /// Emits a body that is a valid storage up to offset `end` of the frame.
    fn storage(&mut self, frame: Frame<'_>, end: usize) {
        let after_root = &frame.bytes[end..];
        let is_padded = !after_root.is_empty() && is_zeros(after_root);
        let bytes = if is_padded { &frame.bytes[..end] } else { frame.bytes };

        let outcome = if self.options.is_typed && S::AUDIENCE == Audience::Program {
            typed::storage(bytes, HEADER_SIZE, self.sink, self.warnings)
        } else {
            let definition = self
                .commands
                .definition(frame.header.command, frame.header.flags.has(Flags::RESPONSE));
            let reading = Reading {
                definition: definition.filter(|_| !self.options.is_typed),
                is_lenient: true,
                ..Reading::default()
            };
            decode::storage(bytes, HEADER_SIZE, reading, self.sink, self.warnings)
        };
        debug_assert!(outcome.is_ok(), "a valid storage that is read leniently has no errors");
        if is_padded {
            self.sink.key("padding");
            self.sink.scalar(
                Scalar::Unsigned(after_root.len() as u64),
                "zeros",
                Span::at(end, after_root.len()),
            );
        }
    }
}

fn is_zeros(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| byte == 0)
}
