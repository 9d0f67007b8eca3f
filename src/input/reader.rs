//! One input, read through a window so that a format may stream it or take it whole.

use std::fs::File;
use std::io;
use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};

use bytes::Bytes;
use memmap2::Mmap;

use super::{Encoding, gzip};
use crate::diagnostic::{Error, Locate, Result};
use crate::runtime::progress;

/// How much is asked of the system at a time: little enough to stay in the processor's cache.
const READ_SIZE: usize = 256 << 10;
/// The first read is smaller, since most inputs are small.
const FIRST_READ_SIZE: usize = 16 << 10;
/// A file of this size or more is mapped when it is taken whole.
const MAP_FROM: u64 = 1 << 20;

/// A file, a pipe or bytes in memory. Gzip is already undone.
pub(crate) struct Input {
    pub(crate) name: String,
    /// The file that this is, if it is one.
    pub(crate) path: Option<PathBuf>,
    /// The encoding that the user stated, if any.
    pub(crate) encoding: Option<Encoding>,
    /// Whether the data itself was an argument, and so is one value.
    pub(crate) is_inline: bool,
    /// Whether the user has said that each line is an input of its own.
    pub(crate) has_lines: bool,
    /// Whether the bytes are kept for so long that the file may change meanwhile. A mapped file is
    /// then copied.
    pub(crate) is_kept_long: bool,
    /// Whether this is such a line. It is text that stands for data, and never the data itself.
    pub(super) is_line: bool,
    /// Where more bytes come from, until the end has been seen.
    reader: Option<Box<dyn Read + Send>>,
    /// The same bytes as `reader` gives, if they are a large file on disk.
    mappable: Option<File>,
    /// The same bytes as `reader` gives, if they are in memory.
    shared: Option<Bytes>,
    may_wait: bool,
    buffer: Vec<u8>,
    /// The part of `buffer` that was read and not yet consumed.
    window: std::ops::Range<usize>,
    consumed: usize,
}

impl Input {
    pub(crate) fn open(path: &Path) -> Result<Input> {
        let name = path.to_string_lossy();
        let unreadable = |cause| Error::io(format_args!("read {name}"), &cause);
        let file = File::open(path).map_err(unreadable)?;
        let metadata = file.metadata().map_err(unreadable)?;
        progress::expect(metadata.len());

        let mappable = (metadata.is_file() && metadata.len() >= MAP_FROM)
            .then(|| file.try_clone().ok())
            .flatten();
        let mut input = Input::new(&name, Some(Box::new(Counted(file))), Vec::new());
        input.path = Some(path.to_owned());
        input.mappable = mappable;
        input.may_wait = !metadata.is_file();
        if metadata.is_file() && input.mappable.is_none() {
            // Reading a small file to its end closes it, so a call may name thousands.
            input.fill(MAP_FROM as usize)?;
        }
        input.unpacked()
    }

    pub(crate) fn stdin() -> Result<Input> {
        let mut input = Input::new("standard input", Some(Box::new(io::stdin())), Vec::new());
        input.may_wait = true;
        input.unpacked()
    }

    pub(crate) fn from_bytes(name: &str, bytes: Vec<u8>) -> Result<Input> {
        Input::new(name, None, bytes).unpacked()
    }

    /// Like [`Input::from_bytes`], where `bytes` are not copied if they are taken whole.
    pub(crate) fn from_shared(name: &str, bytes: Bytes, stated: Option<Encoding>) -> Result<Input> {
        let mut input = Input::new(name, Some(Box::new(Cursor::new(bytes.clone()))), Vec::new());
        input.shared = Some(bytes);
        input.with_encoding(stated).unpacked()
    }

    /// Like [`Input::from_shared`], for `bytes` so few that a copy is the cheaper way.
    pub(crate) fn from_few(name: &str, bytes: &[u8], stated: Option<Encoding>) -> Result<Input> {
        Input::new(name, None, bytes.to_vec()).with_encoding(stated).unpacked()
    }

    fn new(name: &str, reader: Option<Box<dyn Read + Send>>, buffer: Vec<u8>) -> Input {
        Input {
            name: name.to_owned(),
            path: None,
            encoding: None,
            is_inline: false,
            has_lines: false,
            is_kept_long: false,
            is_line: false,
            reader,
            mappable: None,
            shared: None,
            may_wait: false,
            window: 0..buffer.len(),
            buffer,
            consumed: 0,
        }
    }

    pub(crate) fn with_encoding(mut self, encoding: Option<Encoding>) -> Input {
        self.encoding = encoding;
        self
    }

    /// Enough of the input to tell its compression and its text encoding by. A line of plain text
    /// tells both, and its writer may wait for an answer before it sends more.
    #[inline]
    pub(super) fn start(&mut self) -> Result<&[u8]> {
        let is_plain = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
        let is_plain_line = |start: &[u8]| {
            start.ends_with(b"\n") && !start.trim_ascii().is_empty() && start.iter().all(is_plain)
        };
        while !self.has_ended()
            && self.window.len() < gzip::HEADER_SIZE
            && !is_plain_line(self.window())
        {
            self.read_more()?;
        }
        Ok(self.window())
    }

    fn unpacked(mut self) -> Result<Input> {
        if gzip::is_gzip(self.start()?) && self.encoding != Some(Encoding::Raw) {
            let rest = self.reader.take().unwrap_or_else(|| Box::new(io::empty()));
            let packed = Cursor::new(self.window().to_vec()).chain(rest);
            self.reader = Some(Box::new(gzip::Unpacker::new(packed)));
            (self.mappable, self.shared) = (None, None);
            self.window = 0..0;
        }
        Ok(self)
    }

    /// Fails for zstd, xz and the like, unless the user has said that these bytes are the data.
    pub(crate) fn refuse_other_compression(&mut self) -> Result<()> {
        self.start()?;
        let error = gzip::other_compression(self.window(), &self.name);
        error.filter(|_| self.encoding != Some(Encoding::Raw)).map_or(Ok(()), Err)
    }

    /// The bytes that are at hand and not yet consumed.
    #[inline]
    pub(crate) fn window(&self) -> &[u8] {
        &self.buffer[self.window.clone()]
    }

    /// The offset in the whole input at which the window starts.
    pub(crate) fn position(&self) -> usize {
        self.consumed
    }

    /// Whether the window holds all that is left.
    pub(crate) fn has_ended(&self) -> bool {
        self.reader.is_none()
    }

    /// Whether reading on may wait for another program, so that results should be shown first.
    pub(crate) fn may_wait(&self) -> bool {
        self.may_wait && !self.has_ended()
    }

    /// Whether this is standard input, a pipe or a device, and not a regular file or memory.
    pub(super) fn is_piped(&self) -> bool {
        self.may_wait
    }

    pub(crate) fn consume(&mut self, length: usize) {
        assert!(length <= self.window.len(), "only bytes in the window can be consumed");
        self.window.start += length;
        self.consumed += length;
    }

    /// Reads until the window holds `length` bytes or the input ends, and returns the window.
    /// Memory grows with the bytes that arrive, never with `length`.
    pub(crate) fn fill(&mut self, length: usize) -> Result<&[u8]> {
        while self.window.len() < length && !self.has_ended() {
            self.read_more()?;
        }
        Ok(self.window())
    }

    fn read_more(&mut self) -> Result<()> {
        self.make_room()?;
        let Some(reader) = &mut self.reader else { return Ok(()) };
        match reader.read(&mut self.buffer[self.window.end..]) {
            Ok(0) => self.reader = None,
            Ok(length) => self.window.end += length,
            Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
            Err(cause) => return Err(self.read_failure(cause)),
        }
        Ok(())
    }

    fn make_room(&mut self) -> Result<()> {
        if self.window.start > 0 {
            self.buffer.copy_within(self.window.clone(), 0);
            self.window = 0..self.window.len();
        }
        let is_small = self.consumed + self.window.end < FIRST_READ_SIZE;
        let size = if is_small { FIRST_READ_SIZE } else { self.window.end + READ_SIZE };
        if let Some(growth) = size.checked_sub(self.buffer.len()) {
            let reserved = self.buffer.try_reserve(growth);
            reserved
                .map_err(|_| Error::unreadable(format!("{} does not fit in memory", self.name)))?;
            self.buffer.resize(size, 0);
        }
        Ok(())
    }

    fn read_failure(&self, cause: io::Error) -> Error {
        match cause.downcast::<Error>() {
            Ok(error) => error.in_file(&self.name),
            Err(cause) => Error::io(format_args!("read {}", self.name), &cause),
        }
    }

    /// Takes all that is left of the input.
    pub(crate) fn read_all(&mut self) -> Result<Bytes> {
        if let Some(shared) = self.shared.take() {
            (self.reader, self.window) = (None, 0..0);
            return Ok(shared.slice(self.consumed..));
        }
        let file = self.mappable.take().filter(|_| self.consumed == 0);
        if let Some(mapped) = file.as_ref().and_then(map) {
            progress::advance(mapped.len().saturating_sub(self.window.len()) as u64);
            (self.reader, self.window) = (None, 0..0);
            return Ok(if self.is_kept_long { Bytes::copy_from_slice(&mapped) } else { mapped });
        }
        self.fill(usize::MAX)?;
        let mut bytes = std::mem::take(&mut self.buffer);
        bytes.truncate(self.window.end);
        bytes.drain(..self.window.start);
        self.window = 0..0;
        Ok(Bytes::from(bytes))
    }

    /// Takes all that is left of the input, which must be text, as UTF-8.
    pub(crate) fn read_text(&mut self) -> Result<String> {
        let bytes = self.read_all()?;
        Ok(super::text::decode(&bytes).in_file(&self.name)?.into_owned())
    }

    /// Puts `bytes` in place of what is left, as when its text encoding has been undone.
    pub(crate) fn replace(&mut self, bytes: Vec<u8>) {
        (self.reader, self.mappable, self.shared, self.consumed) = (None, None, None, 0);
        self.window = 0..bytes.len();
        self.buffer = bytes;
    }
}

/// A file whose bytes count as progress when they are read.
struct Counted(File);

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&length| progress::advance(length as u64))
    }
}

/// A large file in memory, without a copy.
#[allow(unsafe_code)]
fn map(file: &File) -> Option<Bytes> {
    // SAFETY: the map is only read. As in every tool that maps its input, the file must not
    // be changed while it is being decoded; `docs/limits.md` says so.
    unsafe { Mmap::map(file) }.ok().map(Bytes::from_owner)
}
