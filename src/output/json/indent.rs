//! Indents and colours compact JSON on its way out, which keeps that work off the decoders' path.

use super::buffer::Buffer;
use crate::binary::ShortText;
use crate::json::escape::unescaped_run;
use crate::output::screen::safe_in_json;
use crate::output::{Screen, Tone, Writer};

/// A line break, and the blanks of all but very deep lines.
const BREAK: [u8; 32] = *b"\n                               ";

/// The JSON may arrive cut anywhere but inside a character, an escape or a number.
pub(in crate::output) struct Indenter<'o> {
    buffer: Buffer<'o>,
    /// Without this, the JSON stays on its lines and is only coloured.
    indents: bool,
    screen: Screen,
    /// For each open bracket, whether it is an object's.
    open: Vec<bool>,
    /// The tone of the next string, or of the one that is open: a name's or a value's.
    string_tone: Tone,
    /// Whether the last write ended inside a string.
    is_in_string: bool,
    /// Whether the last write ended in an opening bracket.
    follows_opening: bool,
}

impl<'o> Indenter<'o> {
    pub(in crate::output) fn new(indents: bool, screen: Screen, out: &'o mut dyn Writer) -> Self {
        Indenter {
            buffer: Buffer::new(Vec::new(), out, true),
            indents,
            screen,
            open: Vec::new(),
            string_tone: Tone::Text,
            is_in_string: false,
            follows_opening: false,
        }
    }

    /// Lays out the token at the start of `json`, and returns the rest.
    #[inline(always)]
    fn token<'j>(&mut self, first: u8, json: &'j [u8]) -> &'j [u8] {
        let rest = &json[1..];
        match first {
            b'"' => return self.string(json, 1),
            b':' => {
                self.buffer.push(if self.indents { b": " } else { b":" });
                self.string_tone = Tone::Text;
            }
            b',' => {
                self.buffer.push(b",");
                self.begin_element();
            }
            b'{' | b'[' => {
                self.buffer.push(&[first]);
                self.open.push(first == b'{');
                return self.after_opening(rest);
            }
            b'}' | b']' => {
                self.open.pop();
                self.break_line();
                self.buffer.push(&[first]);
            }
            b'\n' => {
                self.buffer.push(b"\n");
                self.string_tone = Tone::Text;
            }
            _ => {
                let word =
                    json.iter().take_while(|byte| !matches!(byte, b',' | b'}' | b']' | b'\n'));
                let tone = if first.is_ascii_alphabetic() { Tone::Literal } else { Tone::Number };
                return self.value(json, word.count(), tone);
            }
        }
        rest
    }

    /// What follows an opening bracket. An empty object or array stays on its line.
    #[inline(always)]
    fn after_opening<'j>(&mut self, json: &'j [u8]) -> &'j [u8] {
        self.follows_opening = json.is_empty();
        match json {
            [] => {}
            [closing @ (b'}' | b']'), rest @ ..] => {
                self.open.pop();
                self.buffer.push(&[*closing]);
                return rest;
            }
            _ => self.begin_element(),
        }
        json
    }

    #[inline(always)]
    fn begin_element(&mut self) {
        self.string_tone = if self.open.last() == Some(&true) { Tone::Name } else { Tone::Text };
        self.break_line();
    }

    #[inline(always)]
    fn break_line(&mut self) {
        match 1 + 2 * self.open.len() {
            _ if !self.indents => {}
            length if length <= BREAK.len() => {
                self.buffer.push_short(&ShortText::of_first(length, BREAK));
            }
            length => self.buffer.fill(length, |line| {
                line.fill(b' ');
                line[0] = b'\n';
            }),
        }
    }

    /// Copies a string up to its closing quote, which is sought from `from` on.
    #[inline(always)]
    fn string<'j>(&mut self, json: &'j [u8], mut from: usize) -> &'j [u8] {
        loop {
            from += unescaped_run(&json[from..]);
            if json.get(from) != Some(&b'\\') {
                break;
            }
            from = json.len().min(from + 2);
        }
        self.is_in_string = from == json.len();
        self.value(json, json.len().min(from + 1), self.string_tone)
    }

    /// Copies the first `length` bytes of `json` in `tone`, and returns the rest.
    #[inline(always)]
    fn value<'j>(&mut self, json: &'j [u8], length: usize, tone: Tone) -> &'j [u8] {
        let (token, rest) = json.split_at(length);
        if self.screen.is_styled() {
            self.paint(token, tone)
        } else {
            self.buffer.push(token)
        }
        rest
    }

    #[inline(never)]
    fn paint(&mut self, token: &[u8], tone: Tone) {
        let token = str::from_utf8(token).expect("the JSON sink passes on only whole characters");
        let token = if self.screen.is_terminal { safe_in_json(token) } else { token.into() };
        let mut painted = String::new();
        self.screen.paint(&mut painted, tone, &token);
        self.buffer.push(painted.as_bytes());
    }
}

impl Writer for Indenter<'_> {
    fn write(&mut self, mut json: &[u8]) {
        if self.is_in_string {
            json = self.string(json, 0);
        } else if self.follows_opening {
            json = self.after_opening(json);
        }
        while let Some(&first) = json.first() {
            json = self.token(first, json);
        }
        self.buffer.end_item();
        self.buffer.pass_on_whole_items();
    }
}
