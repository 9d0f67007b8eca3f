//! Reads the listing of the JavaScript near-cli, which is Node's `util.inspect` of an array.

use crate::binary::base64;
use crate::diagnostic::{Error, Result};
use crate::formats::near::storage::Pairs;

/// Where the listing starts. near-cli may say what it is doing first.
fn start(text: &str) -> Option<usize> {
    let head = &text[..text.floor_char_boundary(1_000)];
    let at = head.find('[').filter(|&at| !head[..at].contains(['{', '"']))?;
    head[at + 1..].trim_start().strip_prefix('{')?.trim_start().starts_with("key:").then_some(at)
}

pub(super) fn is_listing(text: &str) -> bool {
    start(text).is_some()
}

pub(super) fn read(text: &str) -> Result<Pairs> {
    let mut parser = Parser { rest: &text[start(text).unwrap_or(0)..] };
    let strings =
        parser.listings().map_err(|error| error.in_text(text, text.len() - parser.rest.len()))?;
    // Only `--utf8` prints something that is not base64.
    let is_base64 = strings.iter().flatten().all(|string| base64::is_padded(string));
    let mut pairs = Pairs::default();
    for [key, value] in &strings {
        if is_base64 {
            pairs.add_with(
                |out| base64::decode_onto(key, out),
                |out| base64::decode_onto(value, out),
            )?;
        } else if key.contains('\u{fffd}') || value.contains('\u{fffd}') {
            return Err(Error::invalid(
                "near-cli has replaced bytes that are not UTF-8 with U+FFFD",
            )
            .help("run it again without --utf8"));
        } else {
            pairs.add(key.as_bytes(), value.as_bytes());
        }
    }
    Ok(pairs)
}

struct Parser<'t> {
    rest: &'t str,
}

impl Parser<'_> {
    fn eat(&mut self, token: &str) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(token).inspect(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, token: &str) -> Result<()> {
        if self.eat(token) { Ok(()) } else { Err(self.unexpected(&format!("`{token}`"))) }
    }

    fn unexpected(&self, expected: &str) -> Error {
        match self.rest.chars().next() {
            _ if self.rest.starts_with("...") => Error::invalid("near-cli has cut its output")
                .help("use --rpc, or near-cli-rs's `view-storage ... as-json`"),
            None => {
                Error::invalid("the listing is cut short").expected(expected, "the end of the text")
            }
            Some(found) => Error::invalid("this is not a listing of near-cli")
                .expected(expected, format_args!("`{found}`")),
        }
    }

    /// The key and the value of each item, of any number of arrays in a row.
    fn listings(&mut self) -> Result<Vec<[String; 2]>> {
        let mut items = Vec::new();
        while !self.rest.trim_start().is_empty() {
            self.expect("[")?;
            while !self.eat("]") {
                items.push(self.item()?);
                self.eat(",");
            }
        }
        Ok(items)
    }

    fn item(&mut self) -> Result<[String; 2]> {
        self.expect("{")?;
        let key = self.expect("key:").and_then(|()| self.string())?;
        let value =
            self.expect(",").and_then(|()| self.expect("value:")).and_then(|()| self.string())?;
        // Older nodes give each item a proof, which is a list of base64.
        if self.eat(",") && self.eat("proof:") {
            self.rest = self.rest.split_once(']').map_or("", |(_, after)| after);
        }
        self.expect("}").map(|()| [key, value])
    }

    /// Reads a string in any of JavaScript's three quotes. Node splits a long one with `+`.
    fn string(&mut self) -> Result<String> {
        let mut units = Vec::new();
        loop {
            let quote = ["'", "\"", "`"]
                .into_iter()
                .find(|quote| self.eat(quote))
                .ok_or_else(|| self.unexpected("a string"))?;
            while !self.rest.starts_with(quote) {
                self.character(&mut units)
                    .ok_or_else(|| self.unexpected("the rest of a string"))?;
            }
            self.rest = &self.rest[1..];
            if !self.eat("+") {
                return Ok(String::from_utf16_lossy(&units));
            }
        }
    }

    /// Reads one character or escape of a string, as UTF-16 code units.
    fn character(&mut self, units: &mut Vec<u16>) -> Option<()> {
        let mut characters = self.rest.chars();
        let (first, second) = (characters.next()?, characters.next());
        let (character, length) = match (first, second) {
            ('\\', Some(marker @ ('x' | 'u'))) => {
                let end = if marker == 'x' { 4 } else { 6 };
                units.push(u16::from_str_radix(self.rest.get(2..end)?, 16).ok()?);
                self.rest = &self.rest[end..];
                return Some(());
            }
            ('\\', Some(letter)) => (
                "btnvfr0".find(letter).map_or(letter, |at| char::from(b"\x08\t\n\x0b\x0c\r\0"[at])),
                1 + letter.len_utf8(),
            ),
            _ => (first, first.len_utf8()),
        };
        units.extend(&*character.encode_utf16(&mut [0; 2]));
        self.rest = &self.rest[length..];
        Some(())
    }
}
