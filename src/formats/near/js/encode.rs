//! Encodes a document as the storage of near-sdk-js 1 and 2. The prefixes of collections come from
//! the `--tagged` form or from the schema.

use super::descriptor::Kind;
use super::schema::{Primitive, Schema, Type};
use super::sdk::{Charset, write_decimal_list};
use crate::binary::integer::is_decimal;
use crate::diagnostic::wording::{did_you_mean, quote};
use crate::diagnostic::{Error, Locate, Result};
use crate::formats::near::writer::{StorageWriter, only_member, raw_bytes};
use crate::json::{Json, JsonText, escape};

/// Returns the value of `STATE`, and adds the entries of its collections to `writer`.
pub(crate) fn encode(
    fields: &Json<'_>,
    schema: Option<&Schema>,
    writer: &mut StorageWriter,
) -> Result<Vec<u8>> {
    let mut state = String::new();
    let fields = only_member(fields, "$object").unwrap_or(fields);
    let declared = schema.map_or(Type::ANY, Schema::contract_type);
    Encoder { schema, writer }.object(fields, declared, &mut state)?;
    Ok(state.into())
}

/// Appends a string as `JSON.stringify` writes it.
fn write_string(text: JsonText<'_>, out: &mut String) {
    out.extend(["\"", &escape::normalize(text.escaped), "\""]);
}

fn write_bigint(value: &Json<'_>, out: &mut String) -> Result<()> {
    let Some(digits) = value.as_digits().filter(|digits| is_decimal(digits)) else {
        return Err(value.mismatch("a bigint, as a string of digits"));
    };
    write_brand("bigint", JsonText { escaped: &digits }, out);
    Ok(())
}

fn write_date(value: &Json<'_>, out: &mut String) -> Result<()> {
    let Json::String(text) = value else { return Err(value.mismatch("a date, as a string")) };
    write_brand("date", *text, out);
    Ok(())
}

fn write_brand(brand: &str, text: JsonText<'_>, out: &mut String) {
    out.push_str(r#"{"value":"#);
    write_string(text, out);
    out.extend([r#","typeInfo":""#, brand, r#""}"#]);
}

struct Encoder<'e> {
    schema: Option<&'e Schema>,
    writer: &'e mut StorageWriter,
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
            (Json::String(_), Type::Primitive(Primitive::BigInt)) => write_bigint(value, out)?,
            (Json::String(_), Type::Primitive(Primitive::Date)) => write_date(value, out)?,
            (Json::String(text), _) => write_string(*text, out),
            (Json::Number(digits), _) => out.push_str(digits),
            _ if value.get("$collection").is_some() => {
                self.tagged_collection(value, declared, out)?
            }
            _ if let Some(object) = only_member(value, "$object") => {
                self.object(object, declared, out)?
            }
            (_, Type::Collection { kind, element, prefix: Some(prefix) }) => {
                let collection = Collection { kind: *kind, prefix, element, length: 0 };
                self.collection(collection, value, out)?;
            }
            (_, Type::Collection { prefix: None, .. }) => {
                return Err(Error::invalid("the collection has no known prefix")
                    .help("write it in the --tagged form, which has one"));
            }
            _ if let Some(digits) = only_member(value, "$bigint") => write_bigint(digits, out)?,
            _ if let Some(date) = only_member(value, "$date") => write_date(date, out)?,
            (Json::Array(elements), _) => self.array(elements, declared.array_element(), out)?,
            (Json::Object(_), _) => self.object(value, declared, out)?,
        }
        Ok(())
    }

    fn array(&mut self, elements: &[Json<'_>], declared: &'e Type, out: &mut String) -> Result<()> {
        out.push('[');
        for (index, element) in elements.iter().enumerate() {
            if index > 0 {
                out.push(',');
            }
            self.value(element, declared, out).in_element(index)?;
        }
        out.push(']');
        Ok(())
    }

    fn object(&mut self, object: &Json<'_>, declared: &'e Type, out: &mut String) -> Result<()> {
        let Json::Object(members) = object else { return Err(object.mismatch("an object")) };
        out.push('{');
        for (index, (name, value)) in members.iter().enumerate() {
            if index > 0 {
                out.push(',');
            }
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
        self.value(value, declared, &mut text)?;
        Ok(text.into())
    }

    fn tagged_collection(
        &mut self,
        tagged: &Json<'_>,
        declared: &'e Type,
        out: &mut String,
    ) -> Result<()> {
        tagged.expect_only(["$collection", "prefix", "entries"].into_iter())?;
        let name = tagged.required("$collection", Json::expect_text)?;
        let Some(kind) = Kind::from_name(&name) else {
            let hint = did_you_mean(&name, Kind::ALL.map(Kind::name));
            let message = format!("{} is not a kind of collection", quote(&name));
            return Err(Error::invalid(message).maybe_help(hint));
        };
        let prefix = tagged.required("prefix", Json::expect_text)?;
        let element = declared.collection_element();
        let collection = Collection { kind, prefix: &prefix, element, length: 0 };
        self.collection(collection, tagged.expect_member("entries")?, out)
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
                for (key, value) in members {
                    self.map_entry(&mut collection, *key, value).in_field(key)?;
                }
            }
            (Kind::LookupMap | Kind::UnorderedMap, _) => {
                entries.each_element(|entry| match entry.expect_array()? {
                    [Json::String(key), value] => self.map_entry(&mut collection, *key, value),
                    _ => Err(entry.mismatch("a pair of a string and a value")),
                })?
            }
            _ => entries.each_element(|element| self.element(&mut collection, element))?,
        }
        out.push_str(&collection.descriptor());
        Ok(())
    }

    /// Writes the next slot, and returns its index.
    fn slot(
        &mut self,
        collection: &mut Collection<'_, 'e>,
        suffix: &str,
        value: Vec<u8>,
    ) -> Result<u32> {
        let Some(prefix) = Charset::Latin1.encode(collection.prefix) else {
            let prefix = quote(collection.prefix);
            let message = format!(
                "the prefix {prefix} is not Latin-1, so the SDK cannot store slots under it"
            );
            return Err(Error::invalid(message));
        };
        let index = collection.length;
        self.writer.insert([&prefix, suffix.as_bytes(), &index.to_le_bytes()].concat(), value)?;
        collection.grow(1)?;
        Ok(index)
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
            Kind::LookupSet => self.writer.insert(key_after(""), Vec::new()),
            Kind::UnorderedSet => {
                let key = key_after("i");
                let index = self.slot(collection, "e", json)?;
                self.writer.insert(key, index.to_le_bytes().into())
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
        let mut key = Vec::from(collection.prefix);
        let mut index = None;
        if collection.kind == Kind::UnorderedMap {
            let mut quoted = String::new();
            write_string(name, &mut quoted);
            index = Some(self.slot(collection, "u", quoted.into())?);
            key.push(b'm');
        }
        key.extend(Charset::Utf8.encode_string(name).unwrap_or_default().iter());
        if only_member(value, "$missing").is_some() {
            return Ok(());
        }
        let mut stored = self.stored(value, collection.element)?;
        if let Some(index) = index
            && let Ok(text) = str::from_utf8(&stored)
            && !is_raw_json(value, text)
        {
            stored = format!(r#"["{}",{index}]"#, escape::escape(text)).into();
        }
        self.writer.insert(key, stored)
    }
}

/// Whether `value` is raw text that is valid JSON. Such text is a map's whole stored value and must
/// not be wrapped in `[text, index]`: inside a pair it would have been decoded.
fn is_raw_json(value: &Json<'_>, text: &str) -> bool {
    matches!(raw_bytes(value), Ok(Some(_))) && matches!(Json::try_parse(text), Ok(Some(_)))
}

impl Collection<'_, '_> {
    /// What the collection leaves in the value that holds it.
    fn descriptor(&self) -> String {
        let prefix = escape::escape(self.prefix);
        let vector =
            |suffix| format!(r#"{{"prefix":"{prefix}{suffix}","length":{}}}"#, self.length);
        let lookup = |suffix| format!(r#"{{"keyPrefix":"{prefix}{suffix}"}}"#);
        match self.kind {
            Kind::Vector => vector(""),
            Kind::LookupMap | Kind::LookupSet => lookup(""),
            Kind::UnorderedMap => format!(
                r#"{{"prefix":"{prefix}","_keys":{},"values":{}}}"#,
                vector("u"),
                lookup("m")
            ),
            Kind::UnorderedSet => format!(
                r#"{{"prefix":"{prefix}","elementIndexPrefix":"{prefix}i","_elements":{}}}"#,
                vector("e")
            ),
        }
    }

    fn grow(&mut self, slots: u32) -> Result<()> {
        self.length = self.length.checked_add(slots).ok_or_else(|| {
            Error::invalid("the collection has more slots than 32 bits can count")
        })?;
        Ok(())
    }
}
