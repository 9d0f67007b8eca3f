//! The parser behind [`Json`].
//!
//! serde_json reads the dumps, and jsonc-parser the schemas. Neither can read stored values, which
//! must come back as they were: both refuse the lone surrogates that JavaScript writes, and both
//! stop at a depth that Neo's and psibase's own limits exceed.

use super::{Json, JsonText};
use crate::input::text::is_blank;
use crate::model::json_text::plain_run;
use crate::model::limits::JSON_DEPTH;
use crate::model::wording::quote;
use crate::model::{Error, Result};

impl<'a> Json<'a> {
    /// Parses exactly one value.
    pub(crate) fn parse(text: &'a str) -> Result<Json<'a>> {
        let mut parser = Parser::new(text);
        parser.whole().map_err(|fault| parser.error(fault))
    }

    /// Like [`Json::parse`], for text that is often not JSON. Only nesting too deep is an error.
    #[inline]
    pub(crate) fn try_parse(text: &'a str) -> Result<Option<Json<'a>>> {
        let mut parser = Parser::new(text);
        match parser.whole() {
            Ok(value) => Ok(Some(value)),
            // The text is not the input's own, so a line and column would mislead.
            Err(Fault::TooDeep) => Err(Error::invalid(format!(
                "stored JSON is nested deeper than the limit of {JSON_DEPTH} levels: {}",
                quote(text)
            ))),
            Err(Fault::Expected(_)) => Ok(None),
        }
    }

    /// Parses any number of values in a row, as in JSON Lines.
    pub(crate) fn parse_sequence(text: &'a str) -> Result<Vec<Json<'a>>> {
        let mut parser = Parser::new(text);
        let mut values = Vec::new();
        loop {
            parser.at = text.len() - text[parser.at..].trim_start_matches(is_blank).len();
            if parser.at == text.len() {
                return Ok(values);
            }
            values.push(parser.value().map_err(|fault| parser.error(fault))?);
        }
    }
}

enum Fault {
    Expected(&'static str),
    TooDeep,
}

type Parsed<T> = std::result::Result<T, Fault>;

struct Parser<'a> {
    text: &'a str,
    at: usize,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str) -> Self {
        Parser { text, at: 0, depth: 0 }
    }

    fn whole(&mut self) -> Parsed<Json<'a>> {
        let value = self.value()?;
        self.next_token().map_or(Ok(value), |_| Err(Fault::Expected("nothing after the value")))
    }

    fn value(&mut self) -> Parsed<Json<'a>> {
        match self.next_token() {
            Some(b'"') => self.string().map(Json::String),
            Some(b'{') => self.sequence(b'}', Self::member).map(Json::Object),
            Some(b'[') => self.sequence(b']', Self::value).map(Json::Array),
            Some(b'-' | b'0'..=b'9') => self.number().map(Json::Number),
            _ if self.eat_word("true") => Ok(Json::Bool(true)),
            _ if self.eat_word("false") => Ok(Json::Bool(false)),
            _ if self.eat_word("null") => Ok(Json::Null),
            _ => Err(Fault::Expected("a value")),
        }
    }

    /// The elements or members between an opening bracket and `closer`.
    #[inline]
    fn sequence<T>(&mut self, closer: u8, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        if self.depth == JSON_DEPTH {
            return Err(Fault::TooDeep);
        }
        self.at += 1;
        if self.eat_token(closer) {
            return Ok(Vec::new());
        }
        // Most stored objects fit this, and so need not grow.
        let mut items = Vec::with_capacity(if closer == b'}' { 8 } else { 4 });
        self.depth += 1;
        loop {
            items.push(item(self)?);
            if self.eat_token(closer) {
                self.depth -= 1;
                return Ok(items);
            }
            if !self.eat_token(b',') {
                return Err(Fault::Expected(if closer == b'}' {
                    "`,` or `}`"
                } else {
                    "`,` or `]`"
                }));
            }
        }
    }

    #[inline]
    fn member(&mut self) -> Parsed<(JsonText<'a>, Json<'a>)> {
        if self.next_token() != Some(b'"') {
            return Err(Fault::Expected("a name in double quotes"));
        }
        let name = self.string()?;
        if !self.eat_token(b':') {
            return Err(Fault::Expected("`:`"));
        }
        Ok((name, self.value()?))
    }

    #[inline(always)]
    fn string(&mut self) -> Parsed<JsonText<'a>> {
        self.at += 1;
        let start = self.at;
        loop {
            self.at += plain_run(self.rest());
            match self.rest() {
                [b'"', ..] => break,
                [b'\\', b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't', ..] => self.at += 2,
                [b'\\', b'u', a, b, c, d, ..]
                    if [a, b, c, d].into_iter().all(u8::is_ascii_hexdigit) =>
                {
                    self.at += 6
                }
                [b'\\', ..] => return Err(Fault::Expected("a valid escape")),
                _ => return Err(Fault::Expected("the string's closing quote")),
            }
        }
        self.at += 1;
        Ok(JsonText { escaped: &self.text[start..self.at - 1] })
    }

    fn number(&mut self) -> Parsed<&'a str> {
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

    fn digits(&mut self) -> Parsed<()> {
        let length = self.rest().iter().take_while(|byte| byte.is_ascii_digit()).count();
        self.at += length;
        if length == 0 { Err(Fault::Expected("a digit")) } else { Ok(()) }
    }

    #[inline]
    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    /// Skips white space, and returns the byte that follows it.
    #[inline]
    fn next_token(&mut self) -> Option<u8> {
        loop {
            match self.text.as_bytes().get(self.at) {
                Some(b' ' | b'\t' | b'\r' | b'\n') => self.at += 1,
                other => return other.copied(),
            }
        }
    }

    #[inline]
    fn eat(&mut self, byte: u8) -> bool {
        let is_there = self.text.as_bytes().get(self.at) == Some(&byte);
        self.at += usize::from(is_there);
        is_there
    }

    #[inline]
    fn eat_token(&mut self, byte: u8) -> bool {
        self.next_token();
        self.eat(byte)
    }

    fn eat_word(&mut self, word: &str) -> bool {
        let is_there = self.rest().starts_with(word.as_bytes());
        self.at += if is_there { word.len() } else { 0 };
        is_there
    }

    #[cold]
    fn error(&self, fault: Fault) -> Error {
        let error = match (fault, self.text[self.at..].chars().next()) {
            (Fault::TooDeep, _) => Error::invalid(format!(
                "the JSON is nested deeper than the limit of {JSON_DEPTH} levels"
            )),
            (Fault::Expected(what), None) => {
                Error::invalid("the JSON is cut short").expected(what, "the end of the text")
            }
            (Fault::Expected(what), Some(found)) => {
                Error::invalid("this is not valid JSON").expected(what, format_args!("`{found}`"))
            }
        };
        error.in_text(self.text, self.at)
    }
}
