//! Decoded JSON as a program's own types.
//!
//! serde_json would refuse the integers that the JSON has as strings, and round long numbers.

use std::borrow::Cow;
use std::fmt::{self, Display};
use std::marker::PhantomData;

use serde::de::value::{MapAccessDeserializer, StringDeserializer};
use serde::de::{self, Deserialize, DeserializeSeed, Visitor};

use crate::binary::integer::is_decimal;
use crate::diagnostic::wording::count;
use crate::diagnostic::{Error, Locate, Result};
use crate::json::{Json, JsonText};
use crate::limits::DESERIALIZED_DEPTH;
use crate::runtime::stack;

pub(super) fn from_json<'de, T: Deserialize<'de>>(text: &'de str) -> Result<T> {
    // The program drops its value on its own stack, so only a shallow tree may get there.
    let json = stack::deep(|| {
        let json = Json::parse(text)?;
        if is_deeper(&json, DESERIALIZED_DEPTH) {
            return Err(Error::invalid(format!(
                "the value is nested deeper than the {DESERIALIZED_DEPTH} levels that are \
                 deserialized"
            )));
        }
        Ok(json)
    })??;
    stack::deep_on_this_thread(move || read(PhantomData, &json, false))?
}

fn is_deeper(json: &Json<'_>, levels: usize) -> bool {
    let is_too_deep = |inner| is_deeper(inner, levels - 1);
    match json {
        Json::Array(elements) => levels == 0 || elements.iter().any(is_too_deep),
        Json::Object(members) => levels == 0 || members.iter().any(|(_, inner)| is_too_deep(inner)),
        _ => false,
    }
}

/// Keeps serde's trait, and so a way to make errors, off the public [`Error`].
#[derive(Debug)]
struct Fault(Error);

type Outcome<T> = std::result::Result<T, Fault>;

impl Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for Fault {}

impl de::Error for Fault {
    fn custom<T: Display>(message: T) -> Self {
        Fault(Error::invalid(message.to_string()))
    }
}

#[derive(Clone, Copy)]
struct Reader<'j, 'de> {
    json: &'j Json<'de>,
    /// Whether this is a member's name, which may spell `true` or `false`.
    is_key: bool,
}

fn read<'de, S: DeserializeSeed<'de>>(seed: S, json: &Json<'de>, is_key: bool) -> Result<S::Value> {
    seed.deserialize(Reader { json, is_key }).map_err(|fault| fault.0)
}

macro_rules! numbers {
    ($($method:ident $visit:ident $number:ty, $is_in_range:expr;)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
            let number = self.json.as_digits().and_then(|digits| {
                digits.parse::<$number>().ok().filter(|&number| $is_in_range(&digits, number))
            });
            let wanted = concat!("a number that fits ", stringify!($number));
            visitor.$visit(number.ok_or_else(|| Fault(self.json.mismatch(wanted)))?)
        }
    )*};
}

/// Parsing an integer checks its range by itself.
fn always<T>(_digits: &str, _integer: T) -> bool {
    true
}

/// Parsing turns a float that is too large into an infinity.
fn has_not_overflowed(text: &str, float: impl Into<f64>) -> bool {
    float.into().is_finite() || !text.contains(|c: char| c.is_ascii_digit())
}

impl<'de> de::Deserializer<'de> for Reader<'_, 'de> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        match self.json {
            Json::Null => visitor.visit_unit(),
            Json::Bool(value) => visitor.visit_bool(*value),
            Json::Number(digits) if let Ok(number) = digits.parse() => visitor.visit_u64(number),
            Json::Number(digits) if let Ok(number) = digits.parse() => visitor.visit_i64(number),
            // Few types that take any value have room for a wider integer, and a float would round.
            Json::Number(digits) if is_decimal(digits) => visitor.visit_borrowed_str(digits),
            Json::Number(_) => self.deserialize_f64(visitor),
            Json::String(string) => match string.unicode().map_err(Fault)? {
                Cow::Borrowed(text) => visitor.visit_borrowed_str(text),
                Cow::Owned(text) => visitor.visit_string(text),
            },
            Json::Array(all) => {
                let mut elements = Elements { all, taken: 0 };
                let value = visitor.visit_seq(&mut elements)?;
                if elements.taken < all.len() {
                    return Err(Fault(self.json.mismatch(count(elements.taken, "element"))));
                }
                Ok(value)
            }
            Json::Object(members) => visitor.visit_map(Members(members)),
        }
    }

    numbers! {
        deserialize_u8 visit_u8 u8, always;
        deserialize_u16 visit_u16 u16, always;
        deserialize_u32 visit_u32 u32, always;
        deserialize_u64 visit_u64 u64, always;
        deserialize_u128 visit_u128 u128, always;
        deserialize_i8 visit_i8 i8, always;
        deserialize_i16 visit_i16 i16, always;
        deserialize_i32 visit_i32 i32, always;
        deserialize_i64 visit_i64 i64, always;
        deserialize_i128 visit_i128 i128, always;
        deserialize_f32 visit_f32 f32, has_not_overflowed;
        deserialize_f64 visit_f64 f64, has_not_overflowed;
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        match self.json.as_text().filter(|_| self.is_key).and_then(|name| name.parse().ok()) {
            Some(value) => visitor.visit_bool(value),
            None => self.deserialize_any(visitor),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        if self.json.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Outcome<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _name: &str,
        _variants: &[&str],
        visitor: V,
    ) -> Outcome<V::Value> {
        match self.json {
            Json::String(name) => visitor.visit_enum(StringDeserializer::new(name.to_string())),
            Json::Object(members) if members.len() == 1 => {
                visitor.visit_enum(MapAccessDeserializer::new(Members(members)))
            }
            _ => Err(Fault(self.json.mismatch("a variant's name, or an object of one variant"))),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        visitor.visit_unit()
    }

    /// Refuses a string, whose hex or base64 would otherwise pass for the bytes themselves.
    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        self.json.expect_array().map_err(Fault)?;
        self.deserialize_any(visitor)
    }

    fn deserialize_byte_buf<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        self.deserialize_bytes(visitor)
    }

    serde::forward_to_deserialize_any! {
        char str string unit unit_struct seq tuple tuple_struct map struct identifier
    }
}

struct Elements<'j, 'de> {
    all: &'j [Json<'de>],
    taken: usize,
}

impl<'de> de::SeqAccess<'de> for Elements<'_, 'de> {
    type Error = Fault;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Outcome<Option<S::Value>> {
        let index = self.taken;
        let Some(element) = self.all.get(index) else { return Ok(None) };
        self.taken += 1;
        read(seed, element, false).in_element(index).map(Some).map_err(Fault)
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.all.len() - self.taken)
    }
}

/// The members whose values are still to be read.
struct Members<'j, 'de>(&'j [(JsonText<'de>, Json<'de>)]);

impl<'de> de::MapAccess<'de> for Members<'_, 'de> {
    type Error = Fault;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Outcome<Option<S::Value>> {
        let Some(&(name, _)) = self.0.first() else { return Ok(None) };
        read(seed, &Json::String(name), true).in_field(name).map(Some).map_err(Fault)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Outcome<S::Value> {
        let (name, value) =
            self.0.split_off_first().ok_or_else(|| de::Error::custom("no member is left"))?;
        read(seed, value, false).in_field(name).map_err(Fault)
    }
}
