//! Indents compact JSON for a pipe, where it needs no colour and nothing is unsafe.

use super::buffer::Buffer;
use crate::binary::ShortText;
use crate::json::escape::plain_run;
use crate::output::Outlet;

/// A line break, and the blanks of all but very deep lines.
const BREAK: [u8; 32] = *b"\n                               ";

pub(in crate::output) struct Indenter<'o> {
    buffer: Buffer<'o>,
    depth: usize,
    /// What the last piece of JSON ended in.
    is_in_string: bool,
    follows_opening: bool,
}

impl<'o> Indenter<'o> {
    pub(in crate::output) fn new(out: &'o mut dyn Outlet) -> Self {
        let buffer = Buffer::new(Vec::new(), out, true);
        Indenter { buffer, depth: 0, is_in_string: false, follows_opening: false }
    }

    #[inline(always)]
    fn break_line(&mut self) {
        let length = 1 + 2 * self.depth;
        if length <= BREAK.len() {
            return self.buffer.push_short(&ShortText::of_first(length, BREAK));
        }
        self.buffer.fill(length, |line| {
            line.fill(b' ');
            line[0] = b'\n';
        });
    }

    /// Copies a string up to its closing quote, which is sought from `from` on.
    #[inline(always)]
    fn string<'j>(&mut self, json: &'j [u8], mut from: usize) -> &'j [u8] {
        loop {
            from += plain_run(&json[from..]);
            if json.get(from) != Some(&b'\\') {
                break;
            }
            from = json.len().min(from + 2);
        }
        self.is_in_string = from == json.len();
        self.copy(json, json.len().min(from + 1))
    }

    #[inline(always)]
    fn copy<'j>(&mut self, json: &'j [u8], length: usize) -> &'j [u8] {
        let (token, rest) = json.split_at(length);
        self.buffer.push(token);
        rest
    }

    /// What follows an opening bracket. An empty object or array stays on its line.
    #[inline(always)]
    fn after_opening<'j>(&mut self, json: &'j [u8]) -> &'j [u8] {
        self.follows_opening = json.is_empty();
        match json {
            [] => {}
            [b'}' | b']', ..] => return self.copy(json, 1),
            _ => {
                self.depth += 1;
                self.break_line();
            }
        }
        json
    }
}

impl Outlet for Indenter<'_> {
    fn write(&mut self, mut json: &[u8]) {
        if self.is_in_string {
            json = self.string(json, 0);
        } else if self.follows_opening {
            json = self.after_opening(json);
        }
        while let [first, rest @ ..] = json {
            json = match first {
                b'"' => self.string(json, 1),
                b':' => {
                    self.buffer.push(b": ");
                    rest
                }
                b',' => {
                    self.buffer.push(b",");
                    self.break_line();
                    rest
                }
                b'{' | b'[' => {
                    self.buffer.push(&[*first]);
                    self.after_opening(rest)
                }
                b'}' | b']' => {
                    self.depth -= 1;
                    self.break_line();
                    self.copy(json, 1)
                }
                _ => {
                    let word = rest.iter().take_while(|byte| !matches!(byte, b',' | b'}' | b']'));
                    self.copy(json, 1 + word.count())
                }
            };
        }
        self.buffer.end_item();
        self.buffer.pass_on_whole_items();
    }
}
