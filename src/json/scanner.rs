//! The tokens of JSON, read in place.

use super::escape::plain_run;

/// What should have stood at the scanner's position.
pub(crate) struct Expected(pub(crate) &'static str);

/// A string as it stands between its quotes.
#[derive(Clone, Copy)]
pub(crate) struct Quoted<'a> {
    pub(crate) escaped: &'a str,
    pub(crate) has_escapes: bool,
}

#[derive(Clone)]
pub(crate) struct Scanner<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Scanner<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Scanner { text, at: 0 }
    }

    #[inline(always)]
    pub(crate) fn position(&self) -> usize {
        self.at
    }

    #[inline(always)]
    pub(crate) fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    #[inline(always)]
    pub(crate) fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    /// Skips all that is blank between two documents, which is more than JSON allows inside one.
    pub(crate) fn skip_any_blanks(&mut self) {
        let rest = self.text[self.at..].trim_start_matches(crate::input::text::is_blank);
        self.at = self.text.len() - rest.len();
    }

    /// Skips white space, and returns the byte that follows it.
    #[inline(always)]
    pub(crate) fn next_token(&mut self) -> Option<u8> {
        loop {
            match self.peek() {
                Some(b' ' | b'\t' | b'\r' | b'\n') => self.at += 1,
                other => return other,
            }
        }
    }

    #[inline(always)]
    pub(crate) fn eat(&mut self, byte: u8) -> bool {
        if self.peek() != Some(byte) {
            return false;
        }
        self.at += 1;
        true
    }

    #[inline(always)]
    pub(crate) fn eat_token(&mut self, byte: u8) -> bool {
        self.eat(byte) || self.next_token() == Some(byte) && self.eat(byte)
    }

    #[inline(always)]
    pub(crate) fn eat_word(&mut self, word: &str) -> bool {
        if !self.rest().starts_with(word.as_bytes()) {
            return false;
        }
        self.at += word.len();
        true
    }

    #[inline(always)]
    pub(crate) fn string(&mut self) -> Result<Quoted<'a>, Expected> {
        if !self.eat(b'"') {
            return Err(Expected("a string"));
        }
        let start = self.at;
        self.at += plain_run(self.rest());
        let has_escapes = self.peek() != Some(b'"');
        if has_escapes {
            self.rest_of_string()?;
        }
        self.at += 1;
        Ok(Quoted { escaped: &self.text[start..self.at - 1], has_escapes })
    }

    /// A string of exactly `length` bytes, which the caller must check: it may be no string at all.
    #[inline(always)]
    pub(crate) fn unchecked_text(&mut self, length: usize) -> Option<&'a str> {
        self.eat_token(b'"').then_some(())?;
        let text = self.text.get(self.at..self.at + length)?;
        self.at += length;
        self.eat(b'"').then_some(text)
    }

    /// Goes on to the closing quote.
    #[inline(never)]
    fn rest_of_string(&mut self) -> Result<(), Expected> {
        loop {
            self.at += match self.rest() {
                [b'"', ..] => return Ok(()),
                [b'\\', b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't', ..] => 2,
                [b'\\', b'u', a, b, c, d, ..]
                    if [a, b, c, d].into_iter().all(u8::is_ascii_hexdigit) =>
                {
                    6
                }
                [b'\\', ..] => return Err(Expected("a valid escape")),
                _ => return Err(Expected("the string's closing quote")),
            };
            self.at += plain_run(self.rest());
        }
    }

    pub(crate) fn number(&mut self) -> Result<&'a str, Expected> {
        let start = self.at;
        self.eat(b'-');
        if !self.eat(b'0') {
            self.digits()?;
        }
        if self.eat(b'.') {
            self.digits()?;
        }
        if self.eat(b'e') || self.eat(b'E') {
            let _signed = self.eat(b'+') || self.eat(b'-');
            self.digits()?;
        }
        Ok(&self.text[start..self.at])
    }

    #[inline]
    fn digits(&mut self) -> Result<(), Expected> {
        let length = self.rest().iter().take_while(|byte| byte.is_ascii_digit()).count();
        self.at += length;
        if length == 0 { Err(Expected("a digit")) } else { Ok(()) }
    }
}
