//! The parser behind [`Json`].
//!
//! serde_json reads the dumps, and jsonc-parser the schemas. Neither can read stored values, which
//! must come back as they were: both refuse the lone surrogates that JavaScript writes, and both
//! stop at a depth that Neo's and psibase's own limits exceed.

use super::scanner::{Expected, Scanner};
use super::{Json, JsonText};
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Error, Result};
use crate::limits::JSON_DEPTH;

impl<'a> Json<'a> {
    /// Parses exactly one value.
    pub(crate) fn parse(text: &'a str) -> Result<Json<'a>> {
        let mut parser = Parser::new(text);
        parser.whole().map_err(|fault| parser.error(fault, text))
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
        Json::parse_each(text).collect()
    }

    /// Like [`Json::parse_sequence`], one value at a time. The caller must stop at an error.
    pub(crate) fn parse_each(text: &'a str) -> impl Iterator<Item = Result<Json<'a>>> {
        let mut parser = Parser::new(text);
        std::iter::from_fn(move || {
            parser.scanner.skip_any_blanks();
            parser.scanner.peek()?;
            Some(parser.value().map_err(|fault| parser.error(fault, text)))
        })
    }
}

enum Fault {
    Expected(&'static str),
    TooDeep,
}

impl From<Expected> for Fault {
    fn from(Expected(what): Expected) -> Fault {
        Fault::Expected(what)
    }
}

type Parsed<T> = std::result::Result<T, Fault>;

struct Parser<'a> {
    scanner: Scanner<'a>,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str) -> Self {
        Parser { scanner: Scanner::new(text), depth: 0 }
    }

    fn whole(&mut self) -> Parsed<Json<'a>> {
        let value = self.value()?;
        match self.scanner.next_token() {
            None => Ok(value),
            Some(_) => Err(Fault::Expected("nothing after the value")),
        }
    }

    fn value(&mut self) -> Parsed<Json<'a>> {
        match self.scanner.next_token() {
            Some(b'"') => self.string().map(Json::String),
            Some(b'{') => self.sequence(*b"{}", Self::member).map(Json::Object),
            Some(b'[') => self.sequence(*b"[]", Self::value).map(Json::Array),
            Some(b'-' | b'0'..=b'9') => Ok(Json::Number(self.scanner.number()?)),
            _ if self.scanner.eat_word("true") => Ok(Json::Bool(true)),
            _ if self.scanner.eat_word("false") => Ok(Json::Bool(false)),
            _ if self.scanner.eat_word("null") => Ok(Json::Null),
            _ => Err(Fault::Expected("a value")),
        }
    }

    /// The elements or members between two brackets.
    #[inline]
    fn sequence<T>(
        &mut self,
        [opener, closer]: [u8; 2],
        item: impl Fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        if self.depth == JSON_DEPTH {
            return Err(Fault::TooDeep);
        }
        self.scanner.eat(opener);
        if self.scanner.eat_token(closer) {
            return Ok(Vec::new());
        }
        // Most stored objects fit this, and so need not grow.
        let mut items = Vec::with_capacity(if closer == b'}' { 8 } else { 4 });
        self.depth += 1;
        loop {
            items.push(item(self)?);
            if self.scanner.eat_token(closer) {
                self.depth -= 1;
                return Ok(items);
            }
            if !self.scanner.eat_token(b',') {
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
        if self.scanner.next_token() != Some(b'"') {
            return Err(Fault::Expected("a name in double quotes"));
        }
        let name = self.string()?;
        if !self.scanner.eat_token(b':') {
            return Err(Fault::Expected("`:`"));
        }
        Ok((name, self.value()?))
    }

    #[inline(always)]
    fn string(&mut self) -> Parsed<JsonText<'a>> {
        Ok(JsonText { escaped: self.scanner.string()?.escaped })
    }

    #[cold]
    fn error(&self, fault: Fault, text: &str) -> Error {
        let at = self.scanner.position();
        let error = match (fault, text[at..].chars().next()) {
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
        error.in_text(text, at)
    }
}
