//! The tokens of JSON, read in place.
//!
//! The parser of stored JSON is built on them, and so are the fast paths past serde for the objects
//! that dumps hold by the hundred thousand. A fast path returns `None` at anything unusual or wrong.
//! serde then reads the same text, and words the error.

use std::borrow::Cow;

use super::escape::{self, Segment, unescaped_run};
use super::reply::Loose;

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
        self.at += unescaped_run(self.rest());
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

    /// Moves past a string's escapes to its closing quote.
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
            self.at += unescaped_run(self.rest());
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

/// A run of elements gets room for a long one only once it has this many. A few usual elements
/// between unusual ones would otherwise each take that room.
pub(crate) const MIN_LONG_RUN: usize = 16;

/// Something that can be read without serde when it is written as nodes write it.
pub(crate) trait Scan<'a>: Sized {
    /// What serde would make of the object that comes next, or nothing.
    fn scan(scanner: &mut Scanner<'a>) -> Option<Self>;
}

impl<'a> Scanner<'a> {
    #[inline(always)]
    fn require(&mut self, token: u8) -> Option<()> {
        self.eat_token(token).then_some(())
    }

    #[inline(always)]
    fn skip_to_quote(&mut self) {
        if self.peek() != Some(b'"') {
            self.next_token();
        }
    }

    /// A string that has no escapes.
    #[inline(always)]
    pub(crate) fn unescaped_string(&mut self) -> Option<&'a str> {
        self.skip_to_quote();
        self.string().ok().filter(|string| !string.has_escapes).map(|string| string.escaped)
    }

    #[inline(always)]
    fn text(&mut self) -> Option<Cow<'a, str>> {
        self.skip_to_quote();
        let Quoted { escaped, has_escapes } = self.string().ok()?;
        if has_escapes { unescape(escaped) } else { Some(Cow::Borrowed(escaped)) }
    }

    /// A string, an unsigned integer, a boolean or null.
    #[inline]
    pub(crate) fn leaf(&mut self) -> Option<Loose<'a>> {
        match self.next_token()? {
            b'"' => self.text().map(Loose::Text),
            b'0'..=b'9' => self.number().ok()?.parse().ok().map(Loose::Unsigned),
            _ if self.eat_word("false") => Some(Loose::Bool(false)),
            _ if self.eat_word("true") => Some(Loose::Bool(true)),
            _ => self.eat_word("null").then_some(Loose::Null),
        }
    }

    /// An array, each of whose elements is read by `element`.
    #[inline(always)]
    pub(crate) fn array(&mut self, element: impl FnMut(&mut Self) -> Option<()>) -> Option<()> {
        self.sequence(*b"[]", element)
    }

    /// An object, each of whose values is read by `member`, which is given its name.
    #[inline(always)]
    pub(crate) fn object(
        &mut self,
        mut member: impl FnMut(&mut Self, &'a str) -> Option<()>,
    ) -> Option<()> {
        self.sequence(*b"{}", |scanner| {
            let name = scanner.unescaped_string()?;
            scanner.require(b':')?;
            member(scanner, name)
        })
    }

    #[inline(always)]
    fn sequence(
        &mut self,
        [opener, closer]: [u8; 2],
        mut item: impl FnMut(&mut Self) -> Option<()>,
    ) -> Option<()> {
        self.require(opener)?;
        if self.eat_token(closer) {
            return Some(());
        }
        loop {
            item(self)?;
            if !self.eat_token(b',') {
                return self.require(closer);
            }
        }
    }

    /// An object of exactly the strings `key` and `value`, in that order.
    #[inline(always)]
    pub(crate) fn key_and_value(&mut self) -> Option<[Cow<'a, str>; 2]> {
        let key = self.text_after(r#"{"key":"#)?;
        let value = self.text_after(r#","value":"#)?;
        self.require(b'}').map(|()| [key, value])
    }

    /// The string after `tokens`, which are a mark, a name and a colon.
    #[inline(always)]
    fn text_after(&mut self, tokens: &str) -> Option<Cow<'a, str>> {
        if !self.eat_word(tokens) {
            self.require_spaced(tokens)?;
        }
        self.text()
    }

    #[inline(never)]
    fn require_spaced(&mut self, tokens: &str) -> Option<()> {
        let (mark, name) = tokens.strip_suffix(':')?.split_at(1);
        [mark, name, ":"].into_iter().try_for_each(|token| {
            self.next_token();
            self.eat_word(token).then_some(())
        })
    }
}

/// Returns `None` for text with a lone surrogate, which serde would refuse too.
fn unescape(escaped: &str) -> Option<Cow<'_, str>> {
    let is_lone = |segment| matches!(segment, Segment::LoneSurrogate(_));
    (!escape::segments(escaped).any(is_lone)).then(|| escape::unescape(escaped))
}
