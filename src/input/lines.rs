//! An input cut into lines as they arrive, so that each can be an input of its own.

use std::borrow::Cow;

use super::text::{self, WideEncoding};
use super::{Encoding, Input};
use crate::binary::hex;
use crate::diagnostic::{Error, Result};

/// Reads the lines of one input. They end in LF, CR LF or CR.
pub(crate) struct LineReader {
    input: Input,
    wide: Option<WideEncoding>,
    /// The number of the latest line, from 1.
    number: usize,
    /// Whether the latest line ended in a CR, so that an LF now ends no other.
    follows_return: bool,
    /// How many bytes at the start of the window are the latest line and its end.
    taken: usize,
}

/// A line without its end, as it stands in the input.
pub(crate) struct Line<'r> {
    pub(crate) number: usize,
    bytes: &'r [u8],
    reader: &'r LineReader,
}

impl LineReader {
    pub(crate) fn new(mut input: Input) -> Result<LineReader> {
        let wide = text::wide_encoding(input.start()?);
        Ok(LineReader { input, wide, number: 0, follows_return: false, taken: 0 })
    }

    /// The next line, which may be blank. `before_waiting` is called whenever reading on may have to
    /// wait for another program.
    pub(crate) fn next(&mut self, before_waiting: &mut dyn FnMut()) -> Result<Option<Line<'_>>> {
        let unit_size = self.wide.map_or(1, |wide| wide.unit_size);
        self.input.consume(std::mem::take(&mut self.taken));
        // A long line is searched once, however many reads it takes.
        let mut searched = 0;
        let length = loop {
            let held = self.input.window().len();
            match self.find_end(searched) {
                Some((0, b'\n')) if self.follows_return => {
                    self.follows_return = false;
                    self.input.consume(unit_size);
                }
                Some((length, end)) => {
                    (self.taken, self.follows_return) = (length + unit_size, end == b'\r');
                    break length;
                }
                None if self.input.has_ended() && held == 0 => return Ok(None),
                None if self.input.has_ended() => {
                    self.taken = held;
                    break held;
                }
                None => {
                    searched = held - held % unit_size;
                    if self.input.may_wait() {
                        before_waiting();
                    }
                    self.input.fill(held + 1)?;
                }
            }
        };
        self.number += 1;
        Ok(Some(Line { number: self.number, bytes: &self.input.window()[..length], reader: self }))
    }

    /// The offset in the window of the first CR or LF at or after `from`, and which of them it is.
    #[inline]
    fn find_end(&self, from: usize) -> Option<(usize, u8)> {
        let rest = &self.input.window()[from..];
        match self.wide {
            None => memchr::memchr2(b'\n', b'\r', rest).map(|at| (from + at, rest[at])),
            Some(wide) => wide.units(rest).enumerate().find_map(|(index, unit)| {
                matches!(unit, 10 | 13).then_some((from + index * wide.unit_size, unit as u8))
            }),
        }
    }
}

impl<'r> Line<'r> {
    /// The name of the input that has this line.
    pub(crate) fn source(&self) -> &'r str {
        &self.reader.input.name
    }

    /// Whether the line holds no data: it is blank, or one of the two lines of a Markdown fence.
    pub(crate) fn is_blank(&self) -> bool {
        // Most lines show at once that they are not.
        if self.reader.wide.is_none() && self.bytes.first().is_some_and(u8::is_ascii_alphanumeric) {
            return false;
        }
        let may_be_fence = self.reader.input.encoding != Some(Encoding::Raw);
        self.text().is_ok_and(|text| {
            text.chars().all(text::is_blank) || (may_be_fence && text::is_fence_line(&text))
        })
    }

    fn text(&self) -> Result<Cow<'r, str>> {
        match self.reader.wide {
            Some(wide) => wide.decode(self.bytes).map(Cow::Owned),
            None => text::decode(self.bytes),
        }
    }

    /// The line as an input called `name`, whose encoding is still to be told.
    pub(crate) fn to_input(&self, name: &str) -> Result<Input> {
        let whole = &self.reader.input;
        let bytes = match whole.encoding {
            Some(Encoding::Raw) => self.bytes.to_vec(),
            _ => self.text()?.into_owned().into_bytes(),
        };
        // This is how jq and databases print a missing value, and it happens to be valid base64.
        if whole.encoding.is_none() && matches!(bytes.trim_ascii(), b"null" | b"NULL") {
            return Err(Error::invalid("the line is null").in_file(name));
        }
        let mut input = Input::from_bytes(name, bytes)?.with_encoding(whole.encoding);
        (input.is_inline, input.is_line) = (whole.is_inline, true);
        Ok(input)
    }

    /// The bytes that the line stands for, if it is one word of hex and may be read as that.
    /// Without a prefix such a word can be base64 too, and is taken only if hex `is_expected`.
    #[inline]
    pub(crate) fn plain_hex(&self, is_expected: bool) -> Option<Vec<u8>> {
        let is_stated = match self.reader.input.encoding {
            None => false,
            Some(Encoding::Hex) => true,
            Some(_) => return None,
        };
        let word = match self.bytes.trim_ascii() {
            [b'"', word @ .., b'"'] | word => str::from_utf8(word).ok()?,
        };
        let digits = word.strip_prefix("\\x").unwrap_or_else(|| hex::without_prefix(word));
        let is_meant = is_stated || is_expected || digits.len() < word.len();
        // `const-hex` would skip a second `0x`, but then the length would not match.
        let mut bytes = vec![0; digits.len() / 2];
        (is_meant && !bytes.is_empty() && const_hex::decode_to_slice(digits, &mut bytes).is_ok())
            .then_some(bytes)
    }
}
