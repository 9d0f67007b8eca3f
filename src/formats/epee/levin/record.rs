//! Emits each Levin message as a record: the fields of its header, and its decoded body.

use std::net::SocketAddr;
use std::ops::Range;

use super::commands::{Commands, UNPARSED};
use super::frame::{Frame, HEADER_SIZE, Header, Joined, PROTOCOL_VERSION, SIGNATURE};
use super::unfinished::Unfinished;
use crate::binary::timestamp::{self, Timestamp};
use crate::diagnostic::wording::{count, quote_bytes};
use crate::diagnostic::{Result, Span, Warnings};
use crate::event::{Audience, BytesFormat, DynSink, Scalar, Sink};
use crate::formats::epee::decode::{self, DecodeOptions};
use crate::formats::epee::options::Options;
use crate::formats::epee::typed;
use crate::formats::epee::wire::Sections;
use crate::input::Input;

/// One second in nanoseconds, the unit of capture times.
pub(crate) const SECOND: i128 = 1_000_000_000;
/// Where a timestamp has `hh:mm:ss.mmm`.
const TIME_OF_DAY: Range<usize> = 11..23;

/// Where and when a capture saw a frame.
#[derive(Clone, Copy)]
pub(crate) struct Origin {
    pub source: SocketAddr,
    pub destination: SocketAddr,
    /// Nanoseconds from 1970.
    pub time: i128,
}

impl Origin {
    fn timestamp(self) -> Option<Timestamp> {
        let seconds = i64::try_from(self.time.div_euclid(SECOND)).ok()?;
        let nanoseconds = self.time.rem_euclid(SECOND) as u32;
        timestamp::format(seconds, nanoseconds, SECOND.ilog10() as usize)
    }
}

/// Numbers the records of each input, and emits those that the user asked for.
pub(crate) struct RecordWriter<'a, S> {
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

    /// Counts keys from 0 again, for the next input.
    pub fn restart_keys(&mut self) {
        self.next_key = 0;
    }

    /// Reads until `length` bytes are available or the input ends. If that may block, the output so
    /// far is flushed first.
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

    /// Emits the message that a series of fragments carried.
    pub fn joined(&mut self, joined: &Joined, origin: Option<Origin>) {
        let Some(inner) = Frame::read(&joined.bytes) else { return };
        let filler = &joined.bytes[inner.bytes.len()..];
        if !is_zeros(filler) {
            let key = self.next_key;
            self.warnings.example("filler", || {
                let filler = quote_bytes(filler);
                format!("the filler after the fragments of message {key} is not zeros: {filler}")
            });
        }
        self.message(inner, Some(joined), origin);
    }

    /// Emits bytes of a capture that make no frame.
    pub fn unparsed(&mut self, bytes: &[u8], origin: Origin) {
        let Origin { source, destination, .. } = origin;
        let key = self.next_key;
        let size = count(bytes.len(), "byte");
        self.warnings.example("unparsed", || {
            format!(
                "message {key} is unparsed: {size} from {source} to {destination} make no whole \
                 frame"
            )
        });
        if self.begin(UNPARSED, bytes.len()) {
            self.sink.caption(format_args!("{size}"));
            let cut_frame = Header::read(bytes).filter(|header| header.frame_size() > bytes.len());
            if let Some(header) = cut_frame {
                let table = self.commands.table(header);
                let (kind, whole) = (header.kind(), header.frame_size());
                self.sink.caption(format_args!(" of {whole} ({table} {kind})"));
            }
            self.origin(origin);
            self.sink.source("", bytes);
            let has_fields = Sections::after_header(bytes, HEADER_SIZE).is_ok();
            match cut_frame.filter(|_| has_fields && self.sink.audience() != Audience::Program) {
                Some(header) => self.captured_fields(header, bytes),
                None => {
                    self.sink.key("value");
                    let span = Span::at(0, bytes.len());
                    self.sink.scalar(Scalar::Bytes(bytes, BytesFormat::PrefixedHex), "bytes", span);
                }
            }
            self.end();
        }
    }

    fn message(&mut self, frame: Frame<'_>, joined: Option<&Joined>, origin: Option<Origin>) {
        let (header, fragments) = (frame.header, joined.map(|joined| joined.count));
        let table = self.commands.table(header);
        if !self.begin(&table, joined.map_or(frame.bytes.len(), Joined::size_as_sent)) {
            return;
        }
        self.warn_of_unusual_header(header, &table);
        if self.sink.is_for_people() {
            self.caption(header, fragments);
        }
        if let Some(origin) = origin {
            self.origin(origin);
        }
        self.sink.source("", frame.bytes);
        self.header(header);
        if let Some(count) = fragments {
            self.sink.member("fragments", Scalar::Unsigned(count));
        }
        self.body(frame, &table);
        self.end();
    }

    /// Takes the next key and, if the table is wanted, begins its record, which took `size` bytes.
    fn begin(&mut self, table: &str, size: usize) -> bool {
        let key = self.next_key;
        self.next_key += 1;
        let is_wanted = self.options.tables.keeps(table);
        if is_wanted {
            self.sink.begin_item(table);
            self.sink.stored(table, 1, size);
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

    fn warn_of_unusual_header(&mut self, header: Header, table: &str) {
        let version = header.version;
        if version != PROTOCOL_VERSION {
            let message = format!(
                "a frame of {table} has protocol version {version}, not {PROTOCOL_VERSION}"
            );
            self.warnings.add(message);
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
            let meaning = header.failure().unwrap_or("unknown");
            self.sink.caption(format_args!(", error {} ({meaning})", header.return_code));
        }
    }

    fn origin(&mut self, origin: Origin) {
        let Origin { source, destination, .. } = origin;
        let timestamp = origin.timestamp();
        let time = timestamp.as_ref().map(Timestamp::as_str);
        let time_of_day = time.map_or("", |time| &time[TIME_OF_DAY]);
        self.sink.caption(format_args!("  {time_of_day}  {source} → {destination}"));
        self.sink.member("time", time.map_or(Scalar::Null, Scalar::Escaped));
        self.sink.member("src", Scalar::Escaped(&source.to_string()));
        self.sink.member("dst", Scalar::Escaped(&destination.to_string()));
    }

    fn header(&mut self, header: Header) {
        self.sink.framing(Span::at(0, SIGNATURE.len()), format_args!("Levin signature"));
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
        let body = frame.body();
        let is_noise = frame.header.flags.is_noise();
        let span = Span::at(HEADER_SIZE, body.len());
        if body.is_empty() || is_noise && is_zeros(body) {
            self.sink.framing(span, format_args!("zeros"));
            if self.sink.audience() == Audience::Program {
                self.sink.member("value", Scalar::Null);
            }
            return;
        }
        self.sink.key("value");
        if !is_noise {
            match decode::validate(frame.bytes, HEADER_SIZE) {
                Ok(end) => return self.storage(frame, end, table),
                Err(error) => {
                    let key = self.next_key - 1;
                    self.warnings.example("body", || {
                        format!("the body of message {key} ({table}) is shown raw: {error}")
                    });
                }
            }
        }
        self.sink.scalar(Scalar::Bytes(body, BytesFormat::PrefixedHex), "bytes", span);
    }

    fn decode_options<'t>(&self, header: Header, table: &'t str) -> DecodeOptions<'t>
    where
        'a: 't,
    {
        DecodeOptions {
            definition: self.commands.definition(header).filter(|_| !self.options.is_typed),
            name: Some(table),
            is_lenient: true,
            opening: self.options.opening(self.sink.audience()),
            ..DecodeOptions::default()
        }
    }

    /// Shows people the fields of a frame whose end was not captured.
    fn captured_fields(&mut self, header: Header, bytes: &[u8]) {
        let table = self.commands.table(header);
        let options = DecodeOptions { is_cut_short: true, ..self.decode_options(header, &table) };
        self.header(header);
        self.sink.key("value");
        let mut sink = Unfinished::new(self.sink);
        // The frame has had its warning, and the cut would be taken for more faults.
        let _cut = decode::storage(
            bytes,
            HEADER_SIZE,
            options,
            &mut DynSink(&mut sink),
            &mut Warnings::default(),
        );
        sink.finish();
    }

    /// Emits a body that is a valid storage up to offset `end` of the frame.
    fn storage(&mut self, frame: Frame<'_>, end: usize, table: &str) {
        let after_root = &frame.bytes[end..];
        let is_padded = !after_root.is_empty() && is_zeros(after_root);
        let bytes = if is_padded { &frame.bytes[..end] } else { frame.bytes };

        let outcome = if self.options.is_typed && self.sink.audience() == Audience::Program {
            typed::storage(bytes, HEADER_SIZE, self.sink, self.warnings)
        } else {
            let decode_options = self.decode_options(frame.header, table);
            decode::storage(bytes, HEADER_SIZE, decode_options, self.sink, self.warnings)
        };
        debug_assert!(outcome.is_ok(), "a valid storage that is read leniently has no errors");
        if is_padded {
            self.sink.key("padding");
            let span = Span::at(end, after_root.len());
            self.sink.scalar(Scalar::Unsigned(span.len() as u64), "zeros", span);
        }
    }
}

fn is_zeros(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| byte == 0)
}
