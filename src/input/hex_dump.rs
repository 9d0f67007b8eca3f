//! The dumps that `xxd`, `hexdump -C` and Wireshark print, turned back into bytes.

use crate::binary::hex;
use crate::diagnostic::{Error, Result};
use crate::limits::REPEATED_DUMP_BYTES;

#[derive(Clone, Copy, PartialEq)]
enum Tool {
    /// `00000010: 0111 0101  ....`
    Xxd,
    /// `00000010  01 11 01 01  |....|`
    Hexdump,
    /// `0010   01 11 01 01   ....`, from Wireshark or `od -Ax -tx1`.
    Bytes,
    /// `0000010 1101 0101`, from `hexdump` or `od` without options, in the machine's byte order.
    Words,
}

/// Tells the tool from the first line: an offset, and what follows it.
fn tool_of(text: &str) -> Option<Tool> {
    let line = text.trim_start().lines().next()?;
    let rest = line.trim_start_matches(|c: char| c.is_ascii_hexdigit());
    let offset = &line[..line.len() - rest.len()];
    let is_long_offset = (7..=16).contains(&offset.len()) && offset.starts_with('0');
    if is_long_offset && rest.starts_with(": ") {
        return Some(Tool::Xxd);
    }
    if is_long_offset && rest.starts_with(' ') && rest.contains('|') {
        return Some(Tool::Hexdump);
    }
    // Without such marks, only a zero that is unlike the words after it is an offset.
    if !rest.starts_with(' ') || offset.bytes().any(|digit| digit != b'0') {
        return None;
    }
    match (offset.len(), rest.split_whitespace().next()?.len()) {
        (4..=5, 2) if rest.starts_with("  ") => Some(Tool::Bytes),
        (6..=16, 2) => Some(Tool::Bytes),
        (7, 4 | 6) => Some(Tool::Words),
        _ => None,
    }
}

/// Whether `text` starts like a dump with offsets.
pub(crate) fn is_dump(text: &str) -> bool {
    tool_of(text).is_some()
}

/// The bytes of a dump, or nothing if `text` is not one.
pub(super) fn decode(text: &str) -> Option<Result<Vec<u8>>> {
    tool_of(text).map(|tool| Dump { tool, ..Dump::EMPTY }.read(text))
}

fn not_in_bytes() -> Error {
    Error::invalid("the dump shows words or bits, and not the bytes in their order")
        .help("make it with plain `xxd` or with `hexdump -C`")
}

/// Whether the `characters` beside a line of `xxd` show that it was made with `-e` or `-b`.
fn is_regrouped(columns: &str, bytes: &[u8], characters: &str) -> bool {
    let as_character =
        |&byte: &u8| if matches!(byte, b' '..=b'~') { char::from(byte) } else { '.' };
    let straight: String = bytes.iter().map(as_character).collect();
    if characters.is_empty() || straight.trim() == characters {
        return false;
    }
    let swapped: String =
        bytes.chunks(4).flat_map(|word| word.iter().rev()).map(as_character).collect();
    let is_bits =
        |group: &str| group.len() == 8 && group.bytes().all(|digit| b"01".contains(&digit));
    swapped.trim() == characters || columns.split_whitespace().all(is_bits)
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

    fn read(mut self, text: &str) -> Result<Vec<u8>> {
        for (index, line) in text.lines().enumerate() {
            self.read_line(line.trim()).map_err(|error| error.at_line(index + 1, 1))?;
        }
        if self.is_repeating {
            return Err(Error::invalid("the dump ends in `*`, so its length is unknown"));
        }
        Ok(self.bytes)
    }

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
        let columns_end = match self.tool {
            Tool::Xxd => "  ",
            Tool::Hexdump => "|",
            Tool::Bytes if rest.contains("  >") && rest.ends_with('<') => "  >",
            Tool::Bytes => "   ",
            Tool::Words => return Err(not_in_bytes()),
        };
        let rest = rest.trim_start();
        let (columns, characters) = rest.split_once(columns_end).unwrap_or((rest, ""));
        let start = self.bytes.len();
        for group in columns.split_whitespace() {
            hex::decode_onto(group, &mut self.bytes)?;
        }
        if self.tool == Tool::Xxd && is_regrouped(columns, &self.bytes[start..], characters.trim())
        {
            return Err(not_in_bytes());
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
