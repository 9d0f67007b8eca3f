//! All TCP streams of a capture: when they begin, when a hole is given up on, and when they end.

use std::net::SocketAddr;

use foldhash::HashMap;

use super::foreign::ForeignStreams;
use super::framer::Framer;
use super::packet::Segment;
use super::reassembly::Reassembly;
use crate::diagnostic::wording::count;
use crate::event::Sink;
use crate::formats::epee::levin::{Origin, RecordWriter, SECOND};
use crate::limits::{CAPTURE_HELD_BYTES, CAPTURE_HOLE_SECONDS};

/// A closed stream is remembered for this many segments, so that a repeat of its last ones is not
/// taken for a new stream.
const MAX_SEGMENTS_AFTER_CLOSE: u64 = 20_000;
/// A stream whose end was never captured is forgotten after this long a silence.
const MAX_IDLE_TIME: i128 = 2 * 3_600 * SECOND;

/// The source and the destination of a stream.
type Endpoints = (SocketAddr, SocketAddr);

/// One direction of one connection.
struct Stream {
    /// The number of the stream's first segment in the capture. It orders streams that end
    /// together.
    first_seen: u64,
    last_seen: u64,
    /// The addresses and the time of the stream's last segment.
    origin: Origin,
    is_closed: bool,
    reassembly: Reassembly,
    framer: Framer,
}

#[derive(Default)]
pub(super) struct Streams {
    open: HashMap<Endpoints, Stream>,
    /// How many segments the capture has had so far.
    segments: u64,
    /// The value of `segments` at which the next sweep is due.
    next_sweep: u64,
    foreign: ForeignStreams,
}

impl Streams {
    pub(super) fn add<S: Sink>(
        &mut self,
        segment: &Segment<'_>,
        records: &mut RecordWriter<'_, S>,
    ) {
        self.segments += 1;
        let Origin { source, destination, time } = segment.origin;
        let endpoints = (source, destination);
        // A SYN takes up one sequence number before the data.
        let sequence = segment.sequence.wrapping_add(segment.is_syn.into());
        let is_new_connection = segment.is_syn
            && self.open.get(&endpoints).is_some_and(|stream| !stream.may_start_at(sequence));
        if is_new_connection {
            self.close(endpoints, records);
        }
        if segment.is_syn || !segment.payload.is_empty() {
            let begin = || Stream::new(segment, sequence, self.segments);
            let stream = self.open.entry(endpoints).or_insert_with(begin);
            stream.last_seen = self.segments;
            stream.origin = segment.origin;
            stream.add(sequence, segment.payload, records);
        }
        if segment.is_fin || segment.is_reset {
            self.mark_closed(endpoints);
        }
        if segment.is_reset {
            self.mark_closed((destination, source));
        }
        if self.segments >= self.next_sweep {
            self.sweep(time, records);
        }
    }

    fn mark_closed(&mut self, endpoints: Endpoints) {
        if let Some(stream) = self.open.get_mut(&endpoints) {
            stream.is_closed = true;
        }
    }

    /// Gives up on old holes and forgets streams that are over.
    fn sweep<S: Sink>(&mut self, now: i128, records: &mut RecordWriter<'_, S>) {
        let segments = self.segments;
        let is_over = |stream: &Stream| {
            let is_long_closed =
                stream.is_closed && segments - stream.last_seen > MAX_SEGMENTS_AFTER_CLOSE;
            is_long_closed || now - stream.origin.time > MAX_IDLE_TIME
        };
        for endpoints in self.select(is_over) {
            self.close(endpoints, records);
        }
        for endpoints in self.select(|stream| stream.has_stale_hole(now)) {
            let Some(stream) = self.open.get_mut(&endpoints) else { continue };
            while stream.has_stale_hole(now) {
                stream.skip_hole(records);
            }
        }
        // One sweep for as many segments as there are streams keeps the cost per segment constant.
        self.next_sweep = segments + self.open.len() as u64;
    }

    /// The streams that satisfy `is_wanted`, in the order in which they began.
    fn select(&self, is_wanted: impl Fn(&Stream) -> bool) -> Vec<Endpoints> {
        let mut wanted: Vec<_> = self.open.iter().filter(|(_, stream)| is_wanted(stream)).collect();
        wanted.sort_by_key(|(_, stream)| stream.first_seen);
        wanted.into_iter().map(|(&endpoints, _)| endpoints).collect()
    }

    fn close<S: Sink>(&mut self, endpoints: Endpoints, records: &mut RecordWriter<'_, S>) {
        if let Some(mut stream) = self.open.remove(&endpoints) {
            stream.finish(records);
            if let Some(start) = stream.framer.foreign_start() {
                self.foreign.add(start);
            }
        }
    }

    pub(super) fn has_unfinished_frame(&self) -> bool {
        self.open.values().any(|stream| stream.framer.has_unfinished_frame())
    }

    pub(super) fn close_all<S: Sink>(&mut self, records: &mut RecordWriter<'_, S>) {
        for endpoints in self.select(|_| true) {
            self.close(endpoints, records);
        }
    }

    pub(super) fn finish<S: Sink>(mut self, records: &mut RecordWriter<'_, S>) {
        self.close_all(records);
        self.foreign.report(records.warnings);
    }
}

impl Stream {
    fn new(segment: &Segment<'_>, sequence: u32, seen: u64) -> Stream {
        let reassembly = Reassembly::new(sequence, segment.is_syn);
        Stream {
            first_seen: seen,
            last_seen: seen,
            origin: segment.origin,
            is_closed: false,
            reassembly,
            framer: Framer::default(),
        }
    }

    /// Whether a SYN belongs to this stream: it is repeated, or was captured after the first data.
    fn may_start_at(&self, sequence: u32) -> bool {
        const MAX_REORDERING: i64 = 1 << 16;
        let offset = self.reassembly.offset_of(sequence);
        sequence == self.reassembly.first_sequence
            || offset > -MAX_REORDERING && self.reassembly.is_before_start(offset - 1)
    }

    fn add<S: Sink>(&mut self, sequence: u32, payload: &[u8], records: &mut RecordWriter<'_, S>) {
        let start = self.reassembly.offset_of(sequence);
        let time = self.origin.time;
        if self.reassembly.is_before_start(start)
            && let Some(unused) = self.framer.take_back()
        {
            self.reassembly.restart_at(start, &unused, time);
        }
        let ready = self.reassembly.add(start, payload, time);
        self.framer.push(ready, self.origin, records);
        while let Some(buffered) = self.reassembly.pop_ready() {
            self.framer.push(&buffered.bytes, self.origin, records);
        }
        while self.reassembly.ahead.size() > CAPTURE_HELD_BYTES {
            self.skip_hole(records);
        }
    }

    fn has_stale_hole(&self, now: i128) -> bool {
        let Some((_, behind_hole)) = self.reassembly.ahead.first() else { return false };
        now - behind_hole.time > CAPTURE_HOLE_SECONDS * SECOND
    }

    /// Gives up on the first hole, if there is one, and frames the bytes behind it.
    fn skip_hole<S: Sink>(&mut self, records: &mut RecordWriter<'_, S>) {
        let Some(length) = self.reassembly.skip_hole() else { return };
        self.framer.end_stretch(self.origin, records);
        while let Some(buffered) = self.reassembly.pop_ready() {
            self.framer.push(
                &buffered.bytes,
                Origin { time: buffered.time, ..self.origin },
                records,
            );
        }
        if self.framer.foreign_start().is_none() {
            let Origin { source, destination, .. } = self.origin;
            records.warnings.example("hole", || {
                let size = count(length, "byte");
                format!("the capture lacks {size} from {source} to {destination}")
            });
        }
    }

    /// Emits all that the stream still holds: the bytes behind holes, then those that came late.
    fn finish<S: Sink>(&mut self, records: &mut RecordWriter<'_, S>) {
        while self.reassembly.ahead.first().is_some() {
            self.skip_hole(records);
        }
        let mut end = None;
        while let Some((start, buffered)) = self.reassembly.late.pop_first() {
            if end != Some(start) {
                self.framer.end_stretch(self.origin, records);
            }
            self.framer.push(
                &buffered.bytes,
                Origin { time: buffered.time, ..self.origin },
                records,
            );
            end = Some(start + buffered.bytes.len() as i64);
        }
        self.framer.end_stretch(self.origin, records);
    }
}
