//! Levin frames: the header of 33 bytes, and the joining of frames that were sent in fragments.

use crate::binary::Cursor;
use crate::diagnostic::{Error, Result};

pub(crate) const SIGNATURE: [u8; 8] = [0x01, 0x21, 0x01, 0x01, 0x01, 0x01, 0x01, 0x01];
pub(crate) const HEADER_SIZE: usize = 33;
pub(crate) const PROTOCOL_VERSION: u32 = 1;
/// The return code with which monerod answers a request that went well.
pub(crate) const SUCCESS: i32 = 1;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Flags(pub u32);

impl Flags {
    pub const REQUEST: u32 = 1;
    pub const RESPONSE: u32 = 2;
    pub const BEGIN: u32 = 4;
    pub const END: u32 = 8;

    pub fn has(self, flag: u32) -> bool {
        self.0 & flag != 0
    }

    /// Whether the frame is a message of its own, and neither noise nor a fragment.
    pub fn is_message(self) -> bool {
        self.has(Flags::REQUEST | Flags::RESPONSE)
    }

    /// Whether the frame is a dummy, which monerod sends over Tor and I2P as cover traffic.
    pub fn is_noise(self) -> bool {
        !self.is_message() && self.has(Flags::BEGIN) && self.has(Flags::END)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Header {
    /// The size of the body, in bytes.
    pub length: u64,
    pub expects_response: bool,
    pub command: u32,
    pub return_code: i32,
    pub flags: Flags,
    pub version: u32,
}

impl Header {
    /// The header that `bytes` start with, if they hold all of one.
    pub fn read(bytes: &[u8]) -> Option<Header> {
        let mut cursor = Cursor::new(bytes.get(..HEADER_SIZE)?.strip_prefix(&SIGNATURE)?);
        let mut next = |width| cursor.unsigned(width, "a header field").ok();
        Some(Header {
            length: next(8)?,
            expects_response: next(1)? != 0,
            command: next(4)? as u32,
            return_code: next(4)? as i32,
            flags: Flags(next(4)? as u32),
            version: next(4)? as u32,
        })
    }

    pub fn write(self, out: &mut Vec<u8>) {
        out.extend(SIGNATURE);
        out.extend(self.length.to_le_bytes());
        out.push(self.expects_response.into());
        out.extend(self.command.to_le_bytes());
        out.extend(self.return_code.to_le_bytes());
        out.extend(self.flags.0.to_le_bytes());
        out.extend(self.version.to_le_bytes());
    }

    /// The size that the frame claims, with its header.
    pub fn frame_size(self) -> usize {
        usize::try_from(self.length).unwrap_or(usize::MAX).saturating_add(HEADER_SIZE)
    }

    pub fn kind(self) -> &'static str {
        if self.flags.is_noise() {
            "noise"
        } else if self.flags.has(Flags::RESPONSE) {
            "response"
        } else if self.expects_response {
            "request"
        } else {
            "notification"
        }
    }

    /// What a return code below zero means.
    pub fn failure(self) -> Option<&'static str> {
        match self.return_code {
            -1 => Some("connection error"),
            -2 => Some("not found"),
            -3 => Some("destroyed"),
            -4 => Some("timed out"),
            -5 => Some("no duplex protocol"),
            -6 => Some("no handler"),
            -7 => Some("bad format"),
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Frame<'a> {
    pub header: Header,
    /// The header and the body.
    pub bytes: &'a [u8],
}

impl<'a> Frame<'a> {
    /// The frame that `bytes` start with, if they hold all of one.
    pub fn read(bytes: &'a [u8]) -> Option<Frame<'a>> {
        let header = Header::read(bytes)?;
        Some(Frame { header, bytes: bytes.get(..header.frame_size())? })
    }

    pub fn body(self) -> &'a [u8] {
        &self.bytes[HEADER_SIZE..]
    }
}

/// Joins the fragments of one stream. Over Tor and I2P, monerod cuts a frame into fragments of one
/// size, to hide its length.
#[derive(Default)]
pub(crate) struct Fragments {
    open: Option<Joined>,
}

/// The bodies of fragments, end to end: a frame, then filler.
#[derive(Default)]
pub(crate) struct Joined {
    pub bytes: Vec<u8>,
    pub count: u64,
}

impl Joined {
    /// The size of all the fragments, with their headers.
    pub fn size_as_sent(&self) -> usize {
        self.bytes.len() + self.count as usize * HEADER_SIZE
    }
}

/// The result of giving a frame to [`Fragments::take`].
pub(crate) enum Reassembled<'a> {
    /// The frame is no fragment, but a message or noise.
    Whole(Frame<'a>),
    /// The frame is a fragment, and more must follow.
    Pending,
    /// The frame was the last fragment of a message.
    Joined(Joined),
}

impl Fragments {
    pub fn is_open(&self) -> bool {
        self.open.is_some()
    }

    /// Takes the next frame of the stream. After an error, [`Fragments::abandon`] returns the
    /// bodies of the fragments before this frame.
    pub fn take<'a>(&mut self, frame: Frame<'a>) -> Result<Reassembled<'a>> {
        let flags = frame.header.flags;
        // A TurtleCoin library writes ordinary frames with no flags at all.
        let is_unflagged_message =
            !flags.has(Flags::BEGIN | Flags::END) && frame.header.command != 0 && !self.is_open();
        if flags.is_message() || flags.is_noise() || is_unflagged_message {
            return Ok(Reassembled::Whole(frame));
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
            return Ok(Reassembled::Pending);
        }
        if !Frame::read(&joined.bytes).is_some_and(|inner| inner.header.flags.is_message()) {
            joined.bytes.truncate(kept);
            return Err(Error::invalid("the fragments that end here do not hold a whole message"));
        }
        Ok(self.open.take().map_or(Reassembled::Pending, Reassembled::Joined))
    }

    /// Gives up on the open fragments, and returns their bodies.
    pub fn abandon(&mut self) -> Vec<u8> {
        self.open.take().unwrap_or_default().bytes
    }
}
