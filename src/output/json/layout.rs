//! Indents and colours compact JSON on its way to a person, which keeps that work out of the
//! decoders' path.

use crate::output::screen::{self, safe_in_json};
use crate::output::{Outlet, Screen, Tone};

pub(in crate::output) struct JsonLayout<'o> {
    out: &'o mut dyn Outlet,
    indents: bool,
    screen: Screen,
    text: String,
    /// For each open bracket, whether it is an object's.
    open: Vec<bool>,
    /// The last piece of punctuation, or `"` for any value.
    previous: u8,
    /// The tone of a string that began in an earlier piece and is not yet closed.
    open_string: Option<Tone>,
}

impl<'o> JsonLayout<'o> {
    pub(in crate::output) fn new(indents: bool, screen: Screen, out: &'o mut dyn Outlet) -> Self {
        JsonLayout {
            out,
            indents,
            screen,
            text: String::new(),
            open: Vec::new(),
            previous: b'"',
            open_string: None,
        }
    }

    /// Lays out the token at the start of `json`, and returns its length.
    fn token(&mut self, json: &str) -> usize {
        if let Some(tone) = self.open_string {
            return self.string(json, 0, tone);
        }
        let first = json.as_bytes()[0];
        let previous = std::mem::replace(&mut self.previous, first);
        let follows_opening = matches!(previous, b'{' | b'[');
        if matches!(first, b'}' | b']') {
            self.open.pop();
            self.break_line_if(!follows_opening);
        } else {
            self.break_line_if(follows_opening || previous == b',');
        }
        match first {
            b'"' => {
                let is_key = previous != b':' && self.open.last() == Some(&true);
                return self.string(json, 1, if is_key { Tone::Name } else { Tone::Text });
            }
            b'{' | b'[' => self.open.push(first == b'{'),
            b'}' | b']' | b',' | b':' | b'\n' => {}
            _ => return self.word(json),
        }
        self.text.push(first.into());
        if first == b':' && self.indents {
            self.text.push(' ');
        }
        1
    }

    fn break_line_if(&mut self, is_wanted: bool) {
        if is_wanted && self.indents {
            self.text.push('\n');
            screen::pad(&mut self.text, 2 * self.open.len());
        }
    }

    fn word(&mut self, json: &str) -> usize {
        let is_end = |byte| matches!(byte, b',' | b'}' | b']' | b'\n');
        let length = json.bytes().position(is_end).unwrap_or(json.len());
        let tone = if json.starts_with(['t', 'f', 'n']) { Tone::Literal } else { Tone::Number };
        self.screen.paint(&mut self.text, tone, &json[..length]);
        length
    }

    /// Lays out a string up to its closing quote, which is sought from `from` on.
    fn string(&mut self, json: &str, mut from: usize, tone: Tone) -> usize {
        self.open_string = Some(tone);
        let length = loop {
            match memchr::memchr2(b'"', b'\\', &json.as_bytes()[from..]).map(|at| from + at) {
                Some(at) if json.as_bytes()[at] == b'\\' => from = json.len().min(at + 2),
                Some(at) => {
                    self.open_string = None;
                    break at + 1;
                }
                None => break json.len(),
            }
        };
        let string = &json[..length];
        if self.screen.is_terminal {
            self.screen.paint(&mut self.text, tone, &safe_in_json(string));
        } else {
            self.screen.paint(&mut self.text, tone, string);
        }
        length
    }
}

impl Outlet for JsonLayout<'_> {
    fn write(&mut self, bytes: &[u8]) {
        let mut json =
            str::from_utf8(bytes).expect("the JSON sink passes on only whole characters");
        while !json.is_empty() {
            json = &json[self.token(json)..];
            // Deep nesting multiplies the size, so the result is not kept until the piece ends.
            if self.text.len() >= 64 << 10 || json.is_empty() {
                self.out.write(self.text.as_bytes());
                self.text.clear();
            }
        }
    }
}
