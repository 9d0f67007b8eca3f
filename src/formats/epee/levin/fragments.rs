//! Over Tor and I2P, monerod cuts a frame into fragments of one size, to hide its length.

use super::{Flags, Frame};
use crate::diagnostic::{Error, Result};

/// The fragments so far of one stream.
#[derive(Default)]
pub(in crate::formats::epee) struct Fragments {
    open: Option<Joined>,
}

/// The bodies of fragments, end to end: a frame, then filler.
#[derive(Default)]
pub(in crate::formats::epee) struct Joined {
    pub bytes: Vec<u8>,
    pub count: u64,
}

/// What became of a frame.
pub(in crate::formats::epee) enum Segment<'a> {
    /// It is a message or noise.
    Whole(Frame<'a>),
    /// It is a fragment, and more must follow.
    Kept,
    /// It was the last fragment.
    Joined(Joined),
}

impl Fragments {
    pub fn is_open(&self) -> bool {
        self.open.is_some()
    }

    /// Takes the next frame of the stream. After an error, [`Fragments::abandon`] has what was
    /// kept before this frame.
    pub fn take<'a>(&mut self, frame: Frame<'a>) -> Result<Segment<'a>> {
        let flags = frame.header.flags;
        // A TurtleCoin library writes ordinary frames with no flags at all.
        let is_unflagged_message =
            !flags.has(Flags::BEGIN | Flags::END) && frame.header.command != 0 && !self.is_open();
        if flags.is_message() || flags.is_noise() || is_unflagged_message {
            return Ok(Segment::Whole(frame));
        }
        let joined = match (flags.has(Flags::BEGIN), &mut self.open) {
            (true, Some(_)) => {
                let message = "fragments begin again before the last ones have ended";
                return Err(Error::invalid(message));
            }
            (false, None) => return Err(Error::invalid("a fragment has no beginning")),
            (_, open) => open.get_or_insert_default(),
        };
        let kept = joined.bytes.len();
        joined.bytes.extend_from_slice(frame.body());
        joined.count += 1;
        if !flags.has(Flags::END) {
            return Ok(Segment::Kept);
        }
        if !Frame::read(&joined.bytes).is_some_and(|inner| inner.header.flags.is_message()) {
            joined.bytes.truncate(kept);
            return Err(Error::invalid("the fragments that end here do not hold a whole message"));
        }
        Ok(self.open.take().map_or(Segment::Kept, Segment::Joined))
    }

    /// Gives up on the open fragments, and returns their bodies.
    pub fn abandon(&mut self) -> Vec<u8> {
        self.open.take().unwrap_or_default().bytes
    }
}
