//! Puts the segments of one TCP stream back in order. A hole is a range of the stream that has not
//! arrived although later bytes have.

use std::collections::BTreeMap;
use std::ops::Range;

/// The start of the missed range that lies before a stream's first captured byte.
const FAR_PAST: i64 = i64::MIN;

/// Bytes that arrived out of order, and when they were captured.
pub(super) struct Buffered {
    pub(super) bytes: Vec<u8>,
    pub(super) time: i128,
}

/// Out-of-order segments by their offsets. They never overlap: the first copy of a byte wins.
#[derive(Default)]
pub(super) struct SegmentBuffer {
    segments: BTreeMap<i64, Buffered>,
    size: usize,
}

impl SegmentBuffer {
    pub(super) fn insert(&mut self, start: i64, bytes: &[u8], time: i128) {
        let end = start + bytes.len() as i64;
        let earlier = self.segments.range(..start).next_back();
        let neighbours = earlier.into_iter().chain(self.segments.range(start..end));
        let mut taken: Vec<Range<i64>> =
            neighbours.map(|(&at, buffered)| at..at + buffered.bytes.len() as i64).collect();
        taken.push(end..end);

        let mut free_from = start;
        for range in taken {
            if free_from < range.start {
                let bytes = part(bytes, start, free_from..range.start).to_vec();
                self.size += bytes.len();
                self.segments.insert(free_from, Buffered { bytes, time });
            }
            free_from = free_from.max(range.end);
        }
    }

    pub(super) fn first(&self) -> Option<(i64, &Buffered)> {
        self.segments.first_key_value().map(|(&at, buffered)| (at, buffered))
    }

    pub(super) fn pop_first(&mut self) -> Option<(i64, Buffered)> {
        let (at, buffered) = self.segments.pop_first()?;
        self.size -= buffered.bytes.len();
        Some((at, buffered))
    }

    pub(super) fn size(&self) -> usize {
        self.size
    }
}

/// The receive state of one stream. Its offsets count from `first_sequence` and, unlike sequence
/// numbers, do not wrap.
pub(super) struct Reassembly {
    pub(super) first_sequence: u32,
    /// The offset of the next byte in order.
    pub(super) next: i64,
    /// The segments that wait behind a hole.
    pub(super) ahead: SegmentBuffer,
    /// The ranges (start to end) before `next` that were skipped: those sent before the capture
    /// began, and holes that were given up on.
    missed: BTreeMap<i64, i64>,
    /// Bytes of the `missed` ranges that arrived after all.
    pub(super) late: SegmentBuffer,
}

impl Reassembly {
    /// `is_start` says that nothing can come before `first_sequence`.
    pub(super) fn new(first_sequence: u32, is_start: bool) -> Self {
        let mut missed = BTreeMap::new();
        if !is_start {
            missed.insert(FAR_PAST, 0);
        }
        Reassembly {
            first_sequence,
            next: 0,
            ahead: SegmentBuffer::default(),
            missed,
            late: SegmentBuffer::default(),
        }
    }

    /// Of the offsets that a sequence number can mean, the one nearest to the next byte.
    pub(super) fn offset_of(&self, sequence: u32) -> i64 {
        let expected = self.first_sequence.wrapping_add(self.next as u32);
        self.next + i64::from(sequence.wrapping_sub(expected) as i32)
    }

    /// Takes a segment, and returns the part of it that can be used at once.
    pub(super) fn add<'a>(&mut self, start: i64, payload: &'a [u8], time: i128) -> &'a [u8] {
        let old_length = (self.next - start).clamp(0, payload.len() as i64);
        let (old, new) = payload.split_at(old_length as usize);
        let old_end = start + old_length;
        if !old.is_empty() {
            self.keep_late(start, old, time);
        }
        if old_end == self.next && self.ahead.first().is_none() {
            self.next += new.len() as i64;
            return new;
        }
        self.ahead.insert(old_end, new, time);
        &[]
    }

    /// Keeps the parts of `bytes`, which lie before `next`, that fall in a missed range.
    fn keep_late(&mut self, start: i64, bytes: &[u8], time: i128) {
        let end = start + bytes.len() as i64;
        let overlapping = self.missed.range(..end).rev().take_while(|&(_, &to)| to > start);
        for (&from, &to) in overlapping {
            let overlap = from.max(start)..to.min(end);
            self.late.insert(overlap.start, part(bytes, start, overlap), time);
        }
    }

    /// Takes the buffered segment that starts at `next`, if there is one.
    pub(super) fn pop_ready(&mut self) -> Option<Buffered> {
        let (at, _) = self.ahead.first()?;
        if at != self.next {
            return None;
        }
        let (_, buffered) = self.ahead.pop_first()?;
        self.next += buffered.bytes.len() as i64;
        Some(buffered)
    }

    /// Stops waiting for the first hole, and returns its length.
    pub(super) fn skip_hole(&mut self) -> Option<i64> {
        let (resume_at, _) = self.ahead.first()?;
        self.missed.insert(self.next, resume_at);
        let length = resume_at - self.next;
        self.next = resume_at;
        Some(length)
    }

    /// Moves the stream's start back to `start`. `unused` holds every byte that was delivered so
    /// far, and is buffered again.
    pub(super) fn restart_at(&mut self, start: i64, unused: &[u8], time: i128) {
        self.ahead.insert(self.next - unused.len() as i64, unused, time);
        self.missed.insert(FAR_PAST, start);
        self.next = start;
    }

    /// Whether `offset` precedes every captured byte of a stream whose SYN was not captured. It is
    /// false once a hole has been skipped.
    pub(super) fn is_before_start(&self, offset: i64) -> bool {
        self.missed.len() == 1 && self.missed.get(&FAR_PAST).is_some_and(|&start| offset < start)
    }
}

/// The bytes at the stream's `offsets`, out of `bytes` that lie at `start`.
fn part(bytes: &[u8], start: i64, offsets: Range<i64>) -> &[u8] {
    &bytes[(offsets.start - start) as usize..(offsets.end - start) as usize]
}
