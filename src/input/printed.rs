//! Bytes as programs print them, copied from a debugger, a log or a chat.
//!
//! | Form | Printed by |
//! |---|---|
//! | `b'\x01\x11n'`, `bytearray(b'…')`, `b"\x01"` | Python, Rust |
//! | `[1, 17]`, `[1 17]`, `[01, 11]`, `[0x1, 0x11]` | Python, Rust, Go |
//! | `<Buffer 01 11>`, `Uint8Array(2) [ 1, 17 ]`, `{"type":"Buffer","data":[1,17]}` | Node |
//! | `[]byte{0x1, 0x11}`, `new byte[] { 1, 17 }`, `unsigned char a[] = {0x01};` | Go, C#, `xxd -i` |

use super::text::is_blank;
use crate::binary::hex;
use crate::diagnostic::wording::{count, quote};
use crate::diagnostic::{Error, Result};

/// The most text that may stand before a list's opening bracket, as its type or declaration.
const MAX_HEAD: usize = 200;
/// Words by which that text says that the list is bytes.
const BYTE_TYPES: [&str; 6] = ["byte", "uint8", "u8", "char", "buffer", "vec!"];

/// The bytes that `text` stands for, or `None` if it has none of these forms.
pub(super) fn decode(text: &str) -> Option<Result<Vec<u8>>> {
    let trimmed = text.trim_matches(|c| is_blank(c) || matches!(c, ',' | ';'));
    byte_strings(trimmed).or_else(|| List::find(trimmed)?.bytes())
}

/// One byte string, or several in a row as Python's `pprint` breaks a long one.
fn byte_strings(text: &str) -> Option<Result<Vec<u8>>> {
    let in_call = ["bytearray(", "bytes(", "HexBytes(", "("]
        .into_iter()
        .find_map(|call| text.strip_prefix(call)?.strip_suffix(')'));
    let mut rest = in_call.unwrap_or(text).trim_start_matches(is_blank).as_bytes();
    let mut bytes = None;
    while let [b'b', quote @ (b'\'' | b'"'), after @ ..] = rest {
        match unescape_up_to(*quote, after, bytes.get_or_insert_default()) {
            Ok(after) => rest = after.trim_ascii_start(),
            Err(error) => return Some(Err(error)),
        }
    }
    bytes.map(|bytes| match rest {
        [] => Ok(bytes),
        _ => Err(Error::invalid("something follows the byte string")
            .expected("its end", quote(&String::from_utf8_lossy(rest)))),
    })
}

/// Appends the content of a byte string, and returns what follows its `closing` quote.
fn unescape_up_to<'t>(closing: u8, mut rest: &'t [u8], bytes: &mut Vec<u8>) -> Result<&'t [u8]> {
    loop {
        let (byte, length) = match rest {
            [] => return Err(cut("the byte string has no closing quote")),
            [first, after @ ..] if *first == closing => return Ok(after),
            // A line break in the content would be printed as `\n`, so this one is the terminal's.
            [b'\r' | b'\n', ..] => (None, 1),
            [b'\\', b'\r' | b'\n', after @ ..] => {
                (None, rest.len() - after.trim_ascii_start().len())
            }
            [b'\\', escape @ ..] => {
                let (byte, length) = escaped_byte(escape).ok_or_else(|| {
                    let shown = String::from_utf8_lossy(&rest[..rest.len().min(4)]);
                    Error::invalid(format!(
                        "the byte string has the invalid escape {}",
                        quote(&shown)
                    ))
                })?;
                (Some(byte), 1 + length)
            }
            [0x80..=0xff, ..] => {
                return Err(Error::invalid("the byte string holds text that is not ASCII"));
            }
            [byte, ..] => (Some(*byte), 1),
        };
        bytes.extend(byte);
        rest = &rest[length..];
    }
}

/// The byte that the text after a backslash stands for, and the length of that text.
fn escaped_byte(escape: &[u8]) -> Option<(u8, usize)> {
    let byte = match escape.first()? {
        b'x' => {
            return Some((
                hex::decode_array::<1>(str::from_utf8(escape.get(1..3)?).ok()?).ok()?[0],
                3,
            ));
        }
        b'0' => 0,
        b't' => b'\t',
        b'n' => b'\n',
        b'r' => b'\r',
        own @ (b'\\' | b'\'' | b'"') => *own,
        _ => return None,
    };
    Some((byte, 1))
}

/// Numbers in brackets.
struct List<'t> {
    numbers: &'t str,
    /// Whether something beside the numbers says that they are bytes. If not, the text may as well
    /// be JSON.
    is_declared: bool,
    is_hex: bool,
    stated_length: Option<usize>,
}

impl<'t> List<'t> {
    fn find(text: &'t str) -> Option<List<'t>> {
        if let Some(rest) = text.strip_prefix("<Buffer") {
            let numbers = rest.strip_suffix('>').unwrap_or("...");
            return Some(List { numbers, is_declared: true, is_hex: true, stated_length: None });
        }
        let (text, length_after) = without_length_variable(text);
        let text = buffer_data(text).unwrap_or(text);
        let text = text.trim_end_matches(|c| is_blank(c) || matches!(c, ')' | ';'));
        let (head, numbers) = match text.strip_suffix(']') {
            Some(open) => open.rsplit_once('[')?,
            None => text.strip_suffix('}')?.rsplit_once('{')?,
        };
        if head.len() > MAX_HEAD || head.contains(['"', '{']) {
            return None;
        }
        let head = head.to_ascii_lowercase();
        let is_declared = BYTE_TYPES.iter().any(|name| head.contains(name));
        let stated_length = length_after.or_else(|| length_in_type(&head));
        (is_declared || matches!(head.trim(), "" | "&")).then_some(List {
            numbers,
            is_declared,
            is_hex: false,
            stated_length,
        })
    }

    fn words(&self) -> impl Iterator<Item = &'t str> {
        self.numbers.split(|c| c == ',' || is_blank(c)).filter(|word| !word.is_empty())
    }

    fn bytes(&self) -> Option<Result<Vec<u8>>> {
        let is_number =
            |word: &str| hex::without_prefix(word).bytes().all(|digit| digit.is_ascii_hexdigit());
        let is_ellipsis = |word: &str| word.contains("...") || word.contains('…');
        let first_other = self.words().find(|word| !is_number(word));
        let has_numbers = self.words().next().is_some_and(is_number);
        match first_other {
            Some(word) if is_ellipsis(word) && (self.is_declared || has_numbers) => {
                Some(Err(cut("some of its bytes are left out")))
            }
            None if has_numbers => Some(self.parse()),
            _ => self.is_declared.then(|| self.parse()),
        }
    }

    fn parse(&self) -> Result<Vec<u8>> {
        // Decimal numbers have neither a letter nor a leading zero.
        let shows_hex = |word: &str| {
            let has_leading_zero = word.len() > 1 && word.starts_with('0');
            !hex::has_prefix(word) && (has_leading_zero || word.contains(char::is_alphabetic))
        };
        let is_hex = self.is_hex || self.words().any(shows_hex);
        let byte = |(index, word): (usize, &str)| {
            let radix = if is_hex || hex::has_prefix(word) { 16 } else { 10 };
            u8::from_str_radix(hex::without_prefix(word), radix).map_err(|_| {
                let range =
                    if radix == 16 { "hex from 00 to ff" } else { "a number from 0 to 255" };
                Error::invalid("this list is not bytes")
                    .expected(range, quote(word))
                    .in_element(index)
            })
        };
        let bytes = self.words().enumerate().map(byte).collect::<Result<Vec<u8>>>()?;
        match self.stated_length {
            Some(stated) if stated != bytes.len() => {
                Err(cut(&format!("it states {} and holds {}", count(stated, "byte"), bytes.len())))
            }
            _ => Ok(bytes),
        }
    }
}

/// Takes off the `unsigned int NAME_len = 25` with which `xxd -i` ends, and returns its number.
fn without_length_variable(text: &str) -> (&str, Option<usize>) {
    let split = || {
        let declaration = text.trim_end_matches(|c: char| c.is_ascii_digit());
        let (array, _) = declaration.trim_end().strip_suffix('=')?.rsplit_once(';')?;
        Some((array, text[declaration.len()..].parse().ok()))
    };
    split().unwrap_or((text, None))
}

/// The array in `{"type": "Buffer", "data": [...]}`.
fn buffer_data(text: &str) -> Option<&str> {
    let members = text.strip_prefix('{')?.strip_suffix('}')?;
    let (head, data) =
        members.split_at(members.bytes().take(MAX_HEAD).position(|byte| byte == b'[')?);
    let words = head.chars().filter(|c| c.is_alphanumeric());
    words.eq("typeBufferdata".chars()).then_some(data)
}

/// The length in a type such as `Uint8Array(25)`, `[25]byte` or `[u8; 25]`.
fn length_in_type(head: &str) -> Option<usize> {
    let number = |after: &str| after.split_once([')', ']'])?.0.trim().parse().ok();
    head.split(['(', '[', ';']).skip(1).find_map(number)
}

fn cut(how: &str) -> Error {
    Error::invalid(format!("the printout was cut: {how}"))
        .help("print all of it as hex: `buffer.toString('hex')` in Node, `data.hex()` in Python")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_gives_the_same_bytes() {
        let forms = [
            r"b'\x01\n\'n'",
            r#"b"\x01\n'n""#,
            "(b'\\x01\\n'\n b\"'n\")",
            "b\"\\x01\\n\\\n   'n\"",
            "[1, 10, 39, 110]",
            "&[0x01, 10, 0x27, 110],",
            "vec![1, a, 27, 6e]",
            "[\n    0x01,\n    0x0a,\n    0x27,\n    0x6e,\n]",
            "let bytes: [u8; 4] = [1, 10, 39, 110];",
            "[4]uint8{0x1, 0xa, 0x27, 0x6e}",
            "{0x01, 0x0a, 0x27, 0x6e}",
            "Buffer(4) [Uint8Array] [ 1, 10, 39, 110 ]",
            "new Uint8Array([1, 10, 39, 110])",
            "{ type: 'Buffer', data: [ 1, 10, 39, 110 ] }",
            "unsigned char a1[] = {\r\n  0x01, 0x0a, 0x27, 0x6e\r\n};\r\nunsigned int a1_len = 4;\r\n",
        ];
        for form in forms {
            assert_eq!(decode(form).expect(form).expect(form), b"\x01\n'n", "{form}");
        }
    }

    #[test]
    fn a_printout_that_lacks_bytes_is_refused() {
        let forms = [
            "<Buffer 01 02",
            "Uint8Array(102) [ 1, 2, ... 100 more items ]",
            "[1, 2, ..., 9]",
            "[3]byte{1, 2}",
            "unsigned char a[] = {0x01}; unsigned int a_len = 2;",
            r"b'\x01\x02",
        ];
        for form in forms {
            assert!(decode(form).expect(form).unwrap_err().to_string().contains("cut"), "{form}");
        }
    }

    #[test]
    fn other_json_and_text_are_left_alone() {
        for text in
            ["[]", "{}", "[[1, 2]]", r#"["01"]"#, r#"{"a": [1]}"#, "[1.5]", "be ef", "see [1]"]
        {
            assert!(decode(text).is_none(), "{text}");
        }
    }
}
