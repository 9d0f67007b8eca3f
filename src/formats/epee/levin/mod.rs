//! Levin, the framing of Monero's P2P messages.

mod commands;
mod frame;
mod record;
mod unfinished;

pub(super) use commands::{Commands, UNPARSED};
pub(super) use frame::{
    Flags, Fragments, Frame, HEADER_SIZE, Header, PROTOCOL_VERSION, Reassembled, SIGNATURE, SUCCESS,
};
pub(super) use record::{Origin, RecordWriter, SECOND};

use crate::diagnostic::wording::{count, quote_bytes};
use crate::diagnostic::{Error, Result, Span};
use crate::event::Sink;
use crate::input::Input;

/// Reads one direction of a connection. Broken framing is an error, after the records before it.
pub(super) fn read_stream<S: Sink>(
    input: &mut Input,
    records: &mut RecordWriter<'_, S>,
) -> Result<()> {
    let mut fragments = Fragments::default();
    records.restart_keys();
    loop {
        let start = input.position();
        let place = |error: Error, window: &[u8]| {
            error.at(Span::at(0, window.len().min(HEADER_SIZE))).with_excerpt(window).shifted(start)
        };
        let window = records.wait_for(input, HEADER_SIZE)?;
        if window.is_empty() {
            break;
        }
        let Some(header) = Header::read(window) else {
            return Err(place(no_header(window), window));
        };
        let size = header.frame_size();
        let window = records.wait_for(input, size)?;
        let Some(frame) = Frame::read(window) else {
            return Err(place(cut_short(size, window.len()), window));
        };
        match fragments.take(frame).map_err(|error| place(error, window))? {
            Reassembled::Whole(frame) => records.frame(frame, None),
            Reassembled::Pending => {}
            Reassembled::Joined(joined) => records.joined(&joined, None),
        }
        input.consume(size);
    }
    if fragments.is_open() {
        return Err(Error::invalid("the stream ends before the last of its fragments"));
    }
    Ok(())
}

fn no_header(bytes: &[u8]) -> Error {
    let start = &bytes[..bytes.len().min(SIGNATURE.len())];
    if SIGNATURE.starts_with(start) {
        return cut_short(HEADER_SIZE, bytes.len());
    }
    Error::invalid("no Levin frame starts here")
        .expected(format_args!("the signature {}", quote_bytes(&SIGNATURE)), quote_bytes(start))
}

fn cut_short(size: usize, left: usize) -> Error {
    Error::invalid("a Levin frame is cut short")
        .expected(count(size, "byte"), format_args!("only {left}"))
}
