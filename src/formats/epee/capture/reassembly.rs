//! The segments of one TCP stream, put back in order.

use std::collections::BTreeMap;
use std::ops::Range;

/// Bytes that came before their turn.
pub(super) struct Held {
    pub(super) bytes: Vec<u8>,
    pub(super) time: i128,
}

/// Pieces of a stream by their offsets. They never overlap: the first copy of a byte wins.
#[derive(Default)]
pub(super) struct Pieces {
    pieces: BTreeMap<i64, Held>,
    size: usize,
}

impl Pieces {
    pub(super) fn insert(&mut self, start: i64, bytes: &[u8], time: i128) {
        let end = start + bytes.len() as i64;
        let earlier = self.pieces.range(..start).next_back();
        let taken = earlier.into_iter().chain(self.pieces.range(start..end));
        let taken: Vec<Range<i64>> =
            taken.map(|(&at, held)| at..at + held.bytes.len() as i64).collect();

        let mut free_from = start;
        for range in taken.into_iter().chain(std::iter::once(end..end)) {
            if free_from < range.start {
                let bytes =
                    bytes[(free_from - start) as usize..(range.start - start) as usize].to_vec();
                self.size += bytes.len();
                self.pieces.insert(free_from, Held { bytes, time });
            }
            free_from = free_from.max(range.end);
        }
    }

    pub(super) fn first(&self) -> Option<(i64, &Held)> {
        self.pieces.first_key_value().map(|(&at, held)| (at, held))
    }

    pub(super) fn pop_first(&mut self) -> Option<(i64, Held)> {
        self.pieces.pop_first().inspect(|(_, held)| self.size -= held.bytes.len())
    }

    pub(super) fn size(&self) -> usize {
        self.size
    }
}

/// Offsets count from the stream's first sequence number, and do not wrap.
pub(super) struct Reassembly {
    pub(super) first_sequence: u32,
    /// The offset of the next byte in order.
    pub(super) next: i64,
    /// What lies beyond a hole.
    pub(super) ahead: Pieces,
    /// The stretches before `next` that never came: before the capture began, or in lost holes.
    missed: BTreeMap<i64, i64>,
    /// What came for those stretches after all.
    pub(super) late: Pieces,
}

impl Reassembly {
    /// `is_start` says that nothing can come before `first_sequence`.
    pub(super) fn new(first_sequence: u32, is_start: bool) -> Self {
        let missed = (!is_start).then_some((i64::MIN, 0)).into_iter().collect();
        Reassembly {
            first_sequence,
            next: 0,
            ahead: Pieces::default(),
            missed,
            late: Pieces::default(),
        }
    }

    /// Of the offsets that a sequence number can mean, the one nearest to the next byte.
    pub(super) fn offset_of(&self, sequence: u32) -> i64 {
        let expected = self.first_sequence.wrapping_add(self.next as u32);
        self.next + i64::from(sequence.wrapping_sub(expected) as i32)
    }

    /// Takes a segment, and returns the part of it that can be used at once.
    pub(super) fn add<'a>(&mut self, start: i64, payload: &'a [u8], time: i128) -> &'a [u8] {
        let (old, new) =
            payload.split_at((self.next - start).clamp(0, payload.len() as i64) as usize);
        let old_end = start + old.len() as i64;
        for (&from, &to) in
            self.missed.range(..old_end).rev().take_while(|&(_, &to)| to > start && !old.is_empty())
        {
            let (from, to) = (from.max(start), to.min(old_end));
            self.late.insert(from, &old[(from - start) as usize..(to - start) as usize], time);
        }
        if old_end == self.next && self.ahead.first().is_none() {
            self.next += new.len() as i64;
            return new;
        }
        self.ahead.insert(old_end, new, time);
        &[]
    }

    /// The held piece whose turn has come.
    pub(super) fn pop_ready(&mut self) -> Option<Held> {
        self.ahead.first().filter(|&(at, _)| at == self.next)?;
        let (_, held) = self.ahead.pop_first()?;
        self.next += held.bytes.len() as i64;
        Some(held)
    }

    /// Stops waiting for the first hole, and returns its length.
    pub(super) fn skip_hole(&mut self) -> Option<i64> {
        let (resume_at, _) = self.ahead.first()?;
        self.missed.insert(self.next, resume_at);
        Some(resume_at - std::mem::replace(&mut self.next, resume_at))
    }

    /// Moves the stream's start back to `start`. `unused` is all that was returned so far.
    pub(super) fn restart_at(&mut self, start: i64, unused: &[u8], time: i128) {
        self.ahead.insert(self.next - unused.len() as i64, unused, time);
        self.missed.insert(i64::MIN, start);
        self.next = start;
    }

    /// Whether an offset lies before all that was seen of a stream whose start was not.
    pub(super) fn is_before_start(&self, offset: i64) -> bool {
        self.missed.len() == 1 && self.missed.get(&i64::MIN).is_some_and(|&start| offset < start)
    }
}
