//! The tagged document back to the storage of SDK 1 and 2.

use super::descriptor::Kind;
use super::schema::{Primitive, Schema, Type};
use super::sdk::{Charset, write_decimal_list};
use crate::formats::near::encode::{Written, raw_bytes};
use crate::model::integer::is_decimal;
use crate::model::wording::{did_you_mean, quote};
use crate::model::{Error, Locate, Result, json_text};
use crate::syntax::{Json, JsonText};

/// Returns the value of `STATE`, and adds the entries of its collections to `written`.
pub(in crate::formats::near) fn encode(
    fields: &Json<'_>,
    schema: Option<&Schema>,
    written: &mut Written,
) -> Result<Vec<u8>> {
    let mut state = String::new();
    let (fields, declared) = (
        only_member(fields, "$object").unwrap_or(fields),
        schema.map_or(Type::ANY, Schema::contract_type),
    );
    Encoder { schema, written }.object(fields, declared, &mut state)?;
    Ok(state.into())
}

fn only_member<'j, 'a>(object: &'j Json<'a>, name: &str) -> Option<&'j Json<'a>> {
    object.get(name).filter(|_| matches!(object, Json::Object(members) if members.len() == 1))
}

/// Appends a string as `JSON.stringify` spells it.
fn write_string(text: JsonText<'_>, out: &mut String) {
    out.extend(["\"", &json_text::normalize(text.escaped), "\""]);
}

fn write_brand(brand: &str, value: &Json<'_>, out: &mut String) -> Result<()> {
    let digits = value.as_digits().filter(|digits| brand == "bigint" && is_decimal(digits));
    out.push_str("{\"value\":");
    match (&digits, value) {
        (Some(digits), _) => write_string(JsonText { escaped: digits }, out),
        (None, Json::String(text)) if brand == "date" => write_string(*text, out),
        _ => {
            return Err(value.mismatch(if brand == "date" {
                "a date, as a string"
            } else {
                "a bigint, as a string of digits"
            }));
        }
    }
    out.extend([",\"typeInfo\":\"", brand, "\"}"]);
    Ok(())
}

struct Encoder<'e> {
    schema: Option<&'e Schema>,
    written: &'e mut Written,
}

/// A collection that is being written.
struct Collection<'c, 'e> {
    kind: Kind,
    prefix: &'c str,
    element: &'e Type,
    length: u32,
}

impl<'e> Encoder<'e> {
    fn value(&mut self, value: &Json<'_>, declared: &'e Type, out: &mut String) -> Result<()> {
        match (value, declared) {
            (Json::Null, _) => out.push_str("null"),
            (Json::Bool(value), _) => out.push_str(if *value { "true" } else { "false" }),
            (Json::String(_), Type::Primitive(Primitive::BigInt)) => {
                write_brand("bigint", value, out)?
            }
            (Json::String(_), Type::Primitive(Primitive::Date)) => write_brand("date", value, out)?,
            (Json::Number(digits), _) => out.push_str(digits),
            (Json::String(text), _) => write_string(*text, out),
            (Json::Object(_), _) if value.get("$collection").is_some() => {
                self.tagged_collection(value, declared, out)?
            }
            (_, Type::Collection { kind, element, prefix })
                if only_member(value, "$object").is_none() =>
            {
                let no_prefix = || {
                    Error::invalid("the collection has no known prefix")
                        .help("write it in the --tagged form, which has one")
                };
                self.collection(
                    Collection {
                        kind: *kind,
                        prefix: prefix.as_deref().ok_or_else(no_prefix)?,
                        element,
                        length: 0,
                    },
                    value,
                    out,
                )?;
            }
            (Json::Array(elements), _) => {
                out.push('[');
                for (index, element) in elements.iter().enumerate() {
                    out.push_str(if index == 0 { "" } else { "," });
                    self.value(element, declared.array_element(), out).in_element(index)?;
                }
                out.push(']');
            }
            (Json::Object(_), _) => match ["$bigint", "$date"]
                .into_iter()
                .find_map(|tag| Some((tag, only_member(value, tag)?)))
            {
                Some((tag, content)) => write_brand(&tag[1..], content, out)?,
                None => {
                    self.object(only_member(value, "$object").unwrap_or(value), declared, out)?
                }
            },
        }
        Ok(())
    }

    fn object(&mut self, object: &Json<'_>, declared: &'e Type, out: &mut String) -> Result<()> {
        let Json::Object(members) = object else { return Err(object.mismatch("an object")) };
        out.push('{');
        for (index, (name, value)) in members.iter().enumerate() {
            out.push_str(if index == 0 { "" } else { "," });
            write_string(*name, out);
            out.push(':');
            self.value(value, declared.member(*name, self.schema), out).in_field(name)?;
        }
        out.push('}');
        Ok(())
    }

    /// The bytes that a value is stored as, under a key of its own.
    fn stored(&mut self, value: &Json<'_>, declared: &'e Type) -> Result<Vec<u8>> {
        if let Some(bytes) = raw_bytes(value)? {
            return Ok(bytes);
        }
        let mut text = String::new();
        self.value(value, declared, &mut text).map(|()| text.into())
    }

    fn tagged_collection(
        &mut self,
        tagged: &Json<'_>,
        declared: &'e Type,
        out: &mut String,
    ) -> Result<()> {
        tagged.expect_only(["$collection", "prefix", "entries"].into_iter())?;
        let name = tagged.required("$collection", Json::expect_text)?;
        let unknown = || {
            Error::invalid(format!("{} is not a kind of collection", quote(&name)))
                .maybe_help(did_you_mean(&name, Kind::ALL.map(Kind::name)))
        };
        let (kind, prefix) = (
            Kind::from_name(&name).ok_or_else(unknown)?,
            tagged.required("prefix", Json::expect_text)?,
        );
        self.collection(
            Collection { kind, prefix: &prefix, element: declared.collection_element(), length: 0 },
            tagged.expect_member("entries")?,
            out,
        )
    }

    /// Writes the entries, and appends the descriptor.
    fn collection(
        &mut self,
        mut collection: Collection<'_, 'e>,
        entries: &Json<'_>,
        out: &mut String,
    ) -> Result<()> {
        match (collection.kind, entries) {
            (Kind::LookupMap | Kind::UnorderedMap, Json::Object(members)) => {
                members.iter().try_for_each(|(key, value)| {
                    self.map_entry(&mut collection, *key, value).in_field(key)
                })?;
            }
            (Kind::LookupMap | Kind::UnorderedMap, _) => {
                entries.each_element(|entry| match entry.expect_array()? {
                    [Json::String(key), value] => self.map_entry(&mut collection, *key, value),
                    _ => Err(entry.mismatch("a pair of a string and a value")),
                })?
            }
            _ => entries.each_element(|element| self.element(&mut collection, element))?,
        }
        let (prefix, length) = (json_text::escape(collection.prefix), collection.length);
        let vector = |suffix| format!(r#"{{"prefix":"{prefix}{suffix}","length":{length}}}"#);
        out.push_str(&match collection.kind {
            Kind::Vector => vector(""),
            Kind::LookupMap | Kind::LookupSet => format!(r#"{{"keyPrefix":"{prefix}"}}"#),
            Kind::UnorderedMap => format!(
                r#"{{"prefix":"{prefix}","_keys":{},"values":{{"keyPrefix":"{prefix}m"}}}}"#,
                vector("u")
            ),
            Kind::UnorderedSet => format!(
                r#"{{"prefix":"{prefix}","elementIndexPrefix":"{prefix}i","_elements":{}}}"#,
                vector("e")
            ),
        });
        Ok(())
    }

    /// Writes the next slot, and returns its index.
    fn slot(
        &mut self,
        collection: &mut Collection<'_, 'e>,
        suffix: &str,
        value: Vec<u8>,
    ) -> Result<u32> {
        let too_wide = || {
            Error::invalid(format!(
                "the prefix {} is not Latin-1, so the SDK cannot store slots under it",
                quote(collection.prefix)
            ))
        };
        let (prefix, index) =
            (Charset::Latin1.encode(collection.prefix).ok_or_else(too_wide)?, collection.length);
        self.written.insert([&prefix, suffix.as_bytes(), &index.to_le_bytes()].concat(), value)?;
        collection.grow(1).map(|()| index)
    }

    fn element(&mut self, collection: &mut Collection<'_, 'e>, element: &Json<'_>) -> Result<()> {
        if let Some(run) = only_member(element, "$missing") {
            return collection.grow(run.expect_integer()?);
        }
        let json = self.stored(element, collection.element)?;
        let key_after = |suffix: &str| {
            let mut key = format!("{}{suffix}", collection.prefix).into_bytes();
            write_decimal_list(&json, &mut key);
            key
        };
        match collection.kind {
            Kind::LookupSet => self.written.insert(key_after(""), Vec::new()),
            Kind::UnorderedSet => {
                let key = key_after("i");
                self.slot(collection, "e", json)
                    .and_then(|index| self.written.insert(key, index.to_le_bytes().into()))
            }
            _ => self.slot(collection, "", json).map(drop),
        }
    }

    fn map_entry(
        &mut self,
        collection: &mut Collection<'_, 'e>,
        name: JsonText<'_>,
        value: &Json<'_>,
    ) -> Result<()> {
        let is_unordered = collection.kind == Kind::UnorderedMap;
        let key = [
            collection.prefix.as_bytes(),
            if is_unordered { b"m" } else { b"" },
            &Charset::Utf8.encode_string(name).unwrap_or_default(),
        ]
        .concat();
        let mut quoted = String::new();
        write_string(name, &mut quoted);
        let index = is_unordered.then(|| self.slot(collection, "u", quoted.into())).transpose()?;
        if only_member(value, "$missing").is_some() {
            return Ok(());
        }
        let stored = self.stored(value, collection.element)?;
        // Raw text that is JSON was never the inside of a pair, or it would not have been raw.
        let inner = str::from_utf8(&stored).ok().filter(|text| {
            !matches!((raw_bytes(value), Json::try_parse(text)), (Ok(Some(_)), Ok(Some(_))))
        });
        match index.zip(inner) {
            Some((index, text)) => self
                .written
                .insert(key, format!("[\"{}\",{index}]", json_text::escape(text)).into()),
            None => self.written.insert(key, stored),
        }
    }
}

impl Collection<'_, '_> {
    fn grow(&mut self, slots: u32) -> Result<()> {
        self.length = self.length.checked_add(slots).ok_or_else(|| {
            Error::invalid("the collection has more slots than 32 bits can count")
        })?;
        Ok(())
    }
}
