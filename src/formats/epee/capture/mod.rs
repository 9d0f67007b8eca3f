//! Levin traffic in packet captures: files give packets, packets give TCP segments, segments are
//! put back in order, and the bytes are cut into frames.

mod file;
mod framer;
mod packet;
mod reassembly;
mod streams;

pub(super) use file::has_signature;

use super::levin::RecordWriter;
use crate::diagnostic::Result;
use crate::event::Sink;
use crate::input::Input;
use streams::Streams;

/// Emits each message when its last packet has been read. Losses are warnings.
pub(super) fn read<S: Sink>(input: &mut Input, records: &mut RecordWriter<'_, S>) -> Result<()> {
    let mut streams = Streams::default();
    let outcome =
        file::read_packets(input, records, |packet, records| match packet::tcp_segment(&packet) {
            Ok(Some(segment)) => streams.add(&segment, records),
            Ok(None) => {}
            Err(packet::UnknownLink(link)) => records.warnings.once(link, || {
                format!("packets of link type {link} are skipped: it is not supported")
            }),
        });
    streams.finish(records);
    outcome
}
