//! Plain JSON as a storage, under a definition or with none.

use std::net::{Ipv4Addr, Ipv6Addr};

use super::plain;
use super::writer::{Entry, Writer};
use crate::formats::epee::kind::{Alternative, Base, Item, Kind};
use crate::formats::epee::schema::Definition;
use crate::formats::epee::wire::WireType;
use crate::input::hex;
use crate::model::wording::{count, did_you_mean, quote};
use crate::model::{Error, Locate, Result, Warnings};
use crate::syntax::Json;

pub(super) struct Encoder<'w> {
    pub(super) out: Writer,
    /// With these, a field that the definition does not explain is a warning and not an error.
    pub(super) warnings: Option<&'w mut Warnings>,
}

impl Encoder<'_> {
    pub(super) fn storage(
        mut self,
        root: &Json<'_>,
        definition: Option<Definition<'_>>,
    ) -> Result<Vec<u8>> {
        self.section(root, definition)?;
        self.out.finish(root)
    }

    fn section(&mut self, object: &Json<'_>, definition: Option<Definition<'_>>) -> Result<()> {
        let entries = self.out.open_section(object, self.out.depth == 0)?;
        self.out.varint(entries.len());
        let outcome =
            entries.iter().try_for_each(|entry| self.entry(entry, definition).in_field(entry.name));
        self.out.depth -= 1;
        outcome
    }

    fn entry(&mut self, entry: &Entry<'_, '_>, definition: Option<Definition<'_>>) -> Result<()> {
        self.out.key(&entry.key);
        let Some(definition) = definition else { return self.plain(entry.value) };
        let own = definition.own();
        let fitting = match own.field(&entry.key) {
            Some(field) => self.fitting_alternative(&field.kind, entry.value),
            None => {
                let hint = did_you_mean(
                    &entry.name.text(),
                    own.fields.iter().map(|field| field.key.as_str()),
                );
                Err(Error::invalid(format!(
                    "{} has no field {}",
                    own.name,
                    quote(&entry.name.text())
                ))
                .maybe_help(hint))
            }
        };
        match (fitting, &mut self.warnings) {
            (Ok(alternative), _) => self.field(alternative, entry.value, Some(definition)),
            (Err(error), None) => Err(error),
            (Err(error), Some(warnings)) => {
                warnings.once((&own.name, &entry.key), || {
                    format!("{} is written by the plain rules: {error}", quote(&entry.name.text()))
                });
                self.plain(entry.value)
            }
        }
    }

    /// The first alternative that `value` fits. Objects fit by being objects: their own fields
    /// are judged when they are written, so nothing is tried twice.
    fn fitting_alternative<'k>(&self, kind: &'k Kind, value: &Json<'_>) -> Result<&'k Alternative> {
        let mut faults = Vec::new();
        for alternative in &kind.alternatives {
            let fits = |element: &Json<'_>| match alternative.base {
                Base::Object(_) => element.expect_object().map(drop),
                base => leaf(base, element, &mut Writer::default()),
            };
            match if alternative.is_array { value.each_element(fits) } else { fits(value) } {
                Ok(()) => return Ok(alternative),
                Err(fault) => faults.push(fault),
            }
        }
        Err(faults.pop().filter(|_| faults.is_empty()).unwrap_or_else(|| value.mismatch(kind)))
    }

    fn plain(&mut self, value: &Json<'_>) -> Result<()> {
        let base = match plain::wire_type(value)? {
            WireType::F64 => Base::F64,
            WireType::Bool => Base::Bool,
            WireType::String => Base::String,
            WireType::Object => Base::Object(0),
            integer => Base::Integer(integer),
        };
        self.field(
            &Alternative { base, name: String::new(), is_array: matches!(value, Json::Array(_)) },
            value,
            None,
        )
    }

    /// A type byte and what follows it. `owner` is the definition that the alternative is from.
    fn field(
        &mut self,
        alternative: &Alternative,
        value: &Json<'_>,
        owner: Option<Definition<'_>>,
    ) -> Result<()> {
        self.out.type_byte(alternative.base.wire(), alternative.is_array);
        if alternative.is_array {
            self.out.varint(value.expect_array()?.len());
        }
        let mut write = |element: &Json<'_>| match alternative.base {
            Base::Object(_) => {
                self.section(element, owner.and_then(|owner| owner.of(alternative.base)))
            }
            base => leaf(base, element, &mut self.out),
        };
        if alternative.is_array { value.each_element(write) } else { write(value) }
    }
}

fn leaf(base: Base, value: &Json<'_>, out: &mut Writer) -> Result<()> {
    match base {
        Base::Ipv4 => out.bytes.extend(parse::<Ipv4Addr>(value, "an IPv4 address")?.octets()),
        Base::Ipv6 => out.string(&parse::<Ipv6Addr>(value, "an IPv6 address")?.octets()),
        Base::Uuid => {
            out.string(&uuid(&value.expect_text()?).ok_or_else(|| value.mismatch("a UUID"))?)
        }
        Base::Bytes(length) => out.string(&sized_hex(value, length)?),
        Base::Packed(item) => out.string(&packed(item, value)?),
        Base::Varints => out.string(&varints(value)?),
        _ => out.leaf(base.wire(), value)?,
    }
    Ok(())
}

fn parse<T: std::str::FromStr>(value: &Json<'_>, expected: &str) -> Result<T> {
    value.as_text().and_then(|text| text.parse().ok()).ok_or_else(|| value.mismatch(expected))
}

fn uuid(text: &str) -> Option<[u8; 16]> {
    let has_groups = text.split('-').map(str::len).eq([8, 4, 4, 4, 12]);
    hex::decode_array(&text.replace('-', "")).ok().filter(|_| has_groups)
}

fn sized_hex(value: &Json<'_>, length: Option<usize>) -> Result<Vec<u8>> {
    let bytes = value.expect_hex()?;
    match length {
        Some(length) if length != bytes.len() => {
            Err(Error::invalid("the hex has the wrong length")
                .expected(count(length, "byte"), bytes.len()))
        }
        _ => Ok(bytes),
    }
}

fn packed(item: Item, items: &Json<'_>) -> Result<Vec<u8>> {
    let mut out = Writer::default();
    items.each_element(|value| match item {
        Item::Integer(wire) => out.integer(wire, value),
        Item::Bytes(size) => sized_hex(value, Some(size)).map(|bytes| out.bytes.extend(bytes)),
    })?;
    Ok(out.bytes)
}

fn varints(numbers: &Json<'_>) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    numbers.each_element(|number| {
        let mut rest: u64 = number.expect_integer()?;
        while rest >= 0x80 {
            bytes.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        bytes.push(rest as u8);
        Ok(())
    })?;
    Ok(bytes)
}
