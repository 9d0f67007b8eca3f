//! The dumps that `xxd`, `hexdump -C` and Wireshark print, turned back into bytes.

use crate::binary::hex;
use crate::diagnostic::{Error, Result};
use crate::limits::REPEATED_DUMP_BYTES;

/// The usual number of bytes on a line. A double space may stand in their middle.
const LINE_BYTES: usize = 16;

#[derive(Clone, Copy, PartialEq)]
enum Tool {
    /// `00000010: 0111 0101  ....`
    Xxd,
    /// `0010   01 11 01 01   ....`, from `hexdump -C`, `od -Ax -tx1` or Wireshark's packet bytes.
    Bytes,
    /// `00000010  01 11 01 01  ....`, from Wireshark's "Follow TCP Stream", which indents the
    /// server's lines.
    Follow,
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
    if (4..=16).contains(&offset.len())
        && rest.starts_with("  ")
        && rest.split_whitespace().next()?.len() == 2
        && let Ok((bytes, characters)) = split_line(rest)
        && (spell(characters, &bytes) || is_long_offset && bytes.len() == LINE_BYTES)
    {
        let has_bars = characters.starts_with('|') && characters.ends_with('|');
        return Some(if offset.len() == 8 && !has_bars { Tool::Follow } else { Tool::Bytes });
    }
    if is_long_offset && rest.starts_with(' ') && rest.contains('|') {
        return Some(Tool::Bytes);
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

/// Splits what follows the offset into the bytes, and the column of characters beside them.
fn split_line(line: &str) -> Result<(Vec<u8>, &str)> {
    let (mut bytes, mut rest) = (Vec::new(), line.trim());
    let mut gap = 1;
    while !rest.is_empty() {
        let word = rest.split(|c: char| c.is_whitespace() || c == '|').next().unwrap_or(rest);
        // Characters may look like hex too, so where the gap does not tell, their content does.
        let are_characters = match gap {
            _ if rest.starts_with('|') => true,
            0 | 1 => false,
            2 | 3 if bytes.len() == LINE_BYTES / 2 => spell(rest, &bytes),
            2 => !hex::is_valid(word) || spell(rest, &bytes),
            _ => true,
        };
        if are_characters {
            break;
        }
        hex::decode_onto(word, &mut bytes)?;
        let after = &rest[word.len()..];
        rest = after.trim_start();
        gap = after[..after.len() - rest.len()].chars().count();
    }
    Ok((bytes, rest))
}

/// Whether `characters` show `bytes` as text. Tools differ in what they put for a space, and for a
/// byte that is not printable.
fn spell(characters: &str, bytes: &[u8]) -> bool {
    let is_telling = |byte: &u8| byte.is_ascii_graphic() && *byte != b'.';
    let least = || bytes.iter().filter(|&&byte| byte != b' ').count().max(1);
    bytes.len() <= LINE_BYTES
        && (least()..=bytes.len() + 1).contains(&characters.chars().count())
        && characters.bytes().filter(is_telling).eq(bytes.iter().copied().filter(is_telling))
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
    /// The indentation of the last line.
    indent: Option<usize>,
}

impl Dump {
    const EMPTY: Dump = Dump {
        tool: Tool::Xxd,
        bytes: Vec::new(),
        first_offset: None,
        last_line_length: 0,
        is_repeating: false,
        repeated: 0,
        indent: None,
    };

    fn read(mut self, text: &str) -> Result<Vec<u8>> {
        for (index, line) in text.lines().enumerate() {
            self.read_line(line).map_err(|error| error.at_line(index + 1, 1))?;
        }
        if self.is_repeating {
            return Err(Error::invalid("the dump ends in `*`, so its length is unknown"));
        }
        Ok(self.bytes)
    }

    fn read_line(&mut self, line: &str) -> Result<()> {
        let (indent, line) = (line.len() - line.trim_start().len(), line.trim());
        if line.is_empty() || line == "*" {
            self.is_repeating |= line == "*";
            return Ok(());
        }
        let (offset, rest) = line.split_once([':', ' ']).unwrap_or((line, ""));
        let offset = usize::from_str_radix(offset, 16)
            .map_err(|_| Error::invalid("a line of the dump has no offset"))?;
        if self.tool == Tool::Follow {
            self.keep_direction(indent, offset)?;
        }
        self.move_to(offset)?;

        let start = self.bytes.len();
        match self.tool {
            Tool::Xxd => self.read_groups(rest.trim_start())?,
            Tool::Bytes | Tool::Follow => self.bytes.extend(split_line(rest)?.0),
            Tool::Words => return Err(not_in_bytes()),
        }
        self.last_line_length = self.bytes.len() - start;
        Ok(())
    }

    /// Reads what follows the offset on a line of `xxd`.
    fn read_groups(&mut self, line: &str) -> Result<()> {
        let (columns, characters) = line.split_once("  ").unwrap_or((line, ""));
        let start = self.bytes.len();
        for group in columns.split_whitespace() {
            hex::decode_onto(group, &mut self.bytes)?;
        }
        if is_regrouped(columns, &self.bytes[start..], characters.trim()) {
            return Err(not_in_bytes());
        }
        Ok(())
    }

    /// Refuses a line from the other end of the connection.
    fn keep_direction(&mut self, indent: usize, offset: usize) -> Result<()> {
        let has_changed = self.indent.replace(indent).is_some_and(|last| last != indent);
        // Copying often loses the indentation of the first line.
        let continues_first_line =
            self.bytes.len() == LINE_BYTES && offset == self.expected_offset(offset);
        if has_changed && !continues_first_line {
            return Err(Error::invalid("the dump holds both directions of a connection")
                .help("keep either the indented lines or the others, or give the capture itself"));
        }
        Ok(())
    }

    /// The offset that the next line should have. The first line may have any `offset`.
    fn expected_offset(&self, offset: usize) -> usize {
        self.first_offset.unwrap_or(offset).saturating_add(self.bytes.len())
    }

    fn move_to(&mut self, offset: usize) -> Result<()> {
        let expected = self.expected_offset(offset);
        self.first_offset.get_or_insert(offset);
        let is_repeating = std::mem::take(&mut self.is_repeating) && self.last_line_length > 0;
        match offset.checked_sub(expected) {
            Some(0) => Ok(()),
            Some(gap) if is_repeating && gap.is_multiple_of(self.last_line_length) => {
                self.repeat(gap)
            }
            None if offset == 0 => Err(Error::invalid("another dump starts here")
                .help("give each a file of its own; for packets, give the capture itself")),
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
