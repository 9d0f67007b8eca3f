//! Levin traffic in packet captures: files give packets, packets give TCP segments, segments are
//! put back in order, and the bytes are cut into frames.

mod file;
mod foreign;
mod framer;
mod packet;
mod reassembly;
mod streams;

pub(super) use file::has_signature;

use super::levin::RecordWriter;
use crate::diagnostic::{Locate, Result};
use crate::event::Sink;
use crate::input::Input;
use streams::Streams;

/// Emits each message when its last packet has been read. Losses are warnings.
///
/// `tcpdump -C` and `dumpcap -b` start a new file in the middle of frames, so streams go on from
/// one of the `files` into the next, unless time goes back there.
pub(super) fn read<'i, S: Sink>(
    files: impl IntoIterator<Item = &'i mut Input>,
    records: &mut RecordWriter<'_, S>,
) -> Result<()> {
    let mut capture = Capture::default();
    let outcome =
        files.into_iter().try_for_each(|input| capture.read(input, records).in_file(&input.name));
    capture.streams.finish(records);
    outcome
}

#[derive(Default)]
struct Capture {
    streams: Streams,
    /// The time of the last packet that was read.
    time: Option<i128>,
}

impl Capture {
    fn read<S: Sink>(
        &mut self,
        input: &mut Input,
        records: &mut RecordWriter<'_, S>,
    ) -> Result<()> {
        let mut unbegun = Some(input.name.clone());
        file::read_packets(input, records, |packet, records| {
            if let Some(name) = unbegun.take() {
                self.begin_file(&name, packet.time, records);
            }
            self.time = Some(packet.time);
            match packet::tcp_segment(&packet) {
                Ok(Some(segment)) => self.streams.add(&segment, records),
                Ok(None) => {}
                Err(packet::UnknownLink(link)) => records.warnings.once(link, || {
                    format!("packets of link type {link} are skipped: it is not supported")
                }),
            }
        })
    }

    fn begin_file<S: Sink>(&mut self, name: &str, time: i128, records: &mut RecordWriter<'_, S>) {
        if self.time.is_some_and(|last| time < last) {
            if self.streams.has_unfinished_frame() {
                records.warnings.note(format!(
                    "{name} starts before the previous file ends, so it does not continue that \
                     file's frames; give the files of one capture oldest first"
                ));
            }
            self.streams.close_all(records);
        }
        records.restart_keys();
    }
}
