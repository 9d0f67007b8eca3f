//! The dumps that `xxd` and `hexdump -C` print, turned back into bytes.

use crate::model::limits::REPEATED_DUMP_BYTES;
use crate::model::{Error, Result};

#[derive(Clone, Copy, PartialEq)]
enum Tool {
    /// `00000010: 0111 0101  ....`
    Xxd,
    /// `00000010  01 11 01 01  |....|`
    Hexdump,
}

/// Tells the tool from the first line: an offset of at least seven digits, and its punctuation.
fn tool_of(text: &str) -> Option<Tool> {
    let line = text.trim_start().lines().next()?;
    let rest = line.trim_start_matches(|c: char| c.is_ascii_hexdigit());
    if !(7..=16).contains(&(line.len() - rest.len())) || !line.starts_with('0') {
        None
    } else if rest.starts_with(": ") {
        Some(Tool::Xxd)
    } else {
        (rest.starts_with(' ') && rest.contains('|')).then_some(Tool::Hexdump)
    }
}

/// Whether `text` starts like the output of `xxd` or `hexdump -C`.
pub(crate) fn is_dump(text: &str) -> bool {
    tool_of(text).is_some()
}

/// The bytes of a dump, or nothing if `text` is not one.
pub(super) fn decode(text: &str) -> Option<Result<Vec<u8>>> {
    let mut dump = Dump { tool: tool_of(text)?, ..Dump::EMPTY };
    for (index, line) in text.lines().enumerate() {
        if let Err(error) = dump.read_line(line.trim()) {
            return Some(Err(error.at_line(index + 1, 1)));
        }
    }
    Some(match dump.is_repeating {
        true => Err(Error::invalid("the dump ends in `*`, so its length is unknown")),
        false => Ok(dump.bytes),
    })
}

struct Dump {
    tool: Tool,
    bytes: Vec<u8>,
    first_offset: Option<usize>,
    last_line_length: usize,
    /// Whether a `*` stands for copies of the last line, up to the next offset.
    is_repeating: bool,
    repeated: usize,
}

impl Dump {
    const EMPTY: Dump = Dump {
        tool: Tool::Xxd,
        bytes: Vec::new(),
        first_offset: None,
        last_line_length: 0,
        is_repeating: false,
        repeated: 0,
    };

    fn read_line(&mut self, line: &str) -> Result<()> {
        if line.is_empty() || line == "*" {
            self.is_repeating |= line == "*";
            return Ok(());
        }
        let (offset, rest) = line.split_once([':', ' ']).unwrap_or((line, ""));
        let offset = usize::from_str_radix(offset, 16)
            .map_err(|_| Error::invalid("a line of the dump has no offset"))?;
        self.move_to(offset)?;

        // The column of characters may look like hex too, so it is cut off first.
        let columns_end = if self.tool == Tool::Xxd { "  " } else { "|" };
        let columns = rest.trim_start().split(columns_end).next().unwrap_or_default();
        let start = self.bytes.len();
        for group in columns.split_whitespace() {
            super::hex::decode_onto(group, &mut self.bytes)?;
        }
        self.last_line_length = self.bytes.len() - start;
        Ok(())
    }

    fn move_to(&mut self, offset: usize) -> Result<()> {
        let expected = self.first_offset.get_or_insert(offset).saturating_add(self.bytes.len());
        let is_repeating = std::mem::take(&mut self.is_repeating) && self.last_line_length > 0;
        match offset.checked_sub(expected) {
            Some(0) => Ok(()),
            Some(gap) if is_repeating && gap.is_multiple_of(self.last_line_length) => {
                self.repeat(gap)
            }
            _ => Err(Error::invalid("lines of the dump are missing or out of order")
                .expected(format_args!("offset {expected:08x}"), format_args!("{offset:08x}"))),
        }
    }

    fn repeat(&mut self, length: usize) -> Result<()> {
        self.repeated = self.repeated.saturating_add(length);
        if self.repeated > REPEATED_DUMP_BYTES {
            let limit = REPEATED_DUMP_BYTES >> 20;
            return Err(Error::invalid(format!(
                "the dump's `*` lines stand for more than the limit of {limit} MiB"
            )));
        }
        let line = self.bytes.len() - self.last_line_length..self.bytes.len();
        (0..length / line.len()).for_each(|_| self.bytes.extend_from_within(line.clone()));
        Ok(())
    }
}
