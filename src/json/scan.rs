//! A shortcut past serde, for the objects that dumps hold by the hundred thousand.
//!
//! Its readers give up at anything unusual or wrong. serde then reads the same text, and words
//! the error.

use std::borrow::Cow;

use super::escape::{self, Piece};
use super::reply::Loose;
use super::scanner::{Quoted, Scanner};

/// A run of elements gets room for a long one only once it has this many. A few usual elements
/// between unusual ones would otherwise each take that room.
pub(crate) const PROMISING_RUN: usize = 16;

/// Something that can be read without serde when it is spelled as nodes spell it.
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
    pub(crate) fn plain_text(&mut self) -> Option<&'a str> {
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
            let name = scanner.plain_text()?;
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

/// serde refuses a lone surrogate.
fn unescape(escaped: &str) -> Option<Cow<'_, str>> {
    let is_lone = |piece| matches!(piece, Piece::LoneSurrogate(_));
    (!escape::pieces(escaped).any(is_lone)).then(|| escape::unescape(escaped))
}
