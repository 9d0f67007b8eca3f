//! Encodes ordinary JSON, which states no wire types, as a storage. The types come from a
//! definition if there is one, and are otherwise inferred from the values.

use std::net::{Ipv4Addr, Ipv6Addr};

use super::writer::{Entry, Writer};
use crate::binary::hex;
use crate::diagnostic::wording::{did_you_mean, list, quote};
use crate::diagnostic::{Error, Locate, Result, Warnings};
use crate::formats::epee::builtin;
use crate::formats::epee::kind::{Alternative, Base, Item, Kind};
use crate::formats::epee::schema::{Definition, Type};
use crate::formats::epee::wire::WireType;
use crate::json::Json;

/// Encodes `root` as a storage. `name` is what the user calls the message, if not by the name of
/// its type. If `warnings` is given, a field that is unknown to the definition or does not fit it is
/// a warning and not an error.
pub(super) fn storage(
    root: &Json<'_>,
    definition: Option<Definition<'_>>,
    name: Option<&str>,
    warnings: Option<&mut Warnings>,
) -> Result<Vec<u8>> {
    let mut encoder = Encoder { out: Writer::storage(), name, warnings };
    encoder.section(root, definition)?;
    encoder.out.finish(root)
}

struct Encoder<'w> {
    out: Writer,
    name: Option<&'w str>,
    warnings: Option<&'w mut Warnings>,
}

impl Encoder<'_> {
    fn section(&mut self, object: &Json<'_>, definition: Option<Definition<'_>>) -> Result<()> {
        let is_root = !self.out.is_in_section();
        let entries = self.out.open_section(object, is_root)?;
        self.out.varint(entries.len());
        for entry in &entries {
            self.entry(entry, definition, is_root).in_field(entry.name)?;
        }
        self.out.close_section();
        Ok(())
    }

    fn entry(
        &mut self,
        entry: &Entry<'_, '_>,
        definition: Option<Definition<'_>>,
        is_root: bool,
    ) -> Result<()> {
        self.out.key(&entry.key);
        let Some(definition) = definition else { return self.schemaless(entry.value) };
        let ty = definition.ty();
        let fitting = match ty.field(&entry.key) {
            Some(field) => fitting_alternative(&field.kind, entry.value),
            None => Err(self.no_such_field(ty, entry, is_root)),
        };
        match (fitting, &mut self.warnings) {
            (Ok(alternative), _) => self.field(alternative, entry.value, Some(definition)),
            (Err(error), None) => Err(error),
            (Err(error), Some(warnings)) => {
                warnings.once((&ty.name, &entry.key), || {
                    format!("{} is written by the plain rules: {error}", quote(&entry.name.text()))
                });
                self.schemaless(entry.value)
            }
        }
    }

    fn no_such_field(&self, owner: &Type, entry: &Entry<'_, '_>, is_root: bool) -> Error {
        let (key, name) = (entry.name.text(), self.name.unwrap_or(&owner.name));
        let hint = self
            .name
            .filter(|_| is_root)
            .and_then(|message| builtin::other_side_hint(message, &entry.key))
            .or_else(|| did_you_mean(&key, owner.keys()));
        let fields = match owner.fields[..] {
            [] => "there are no fields here".to_owned(),
            _ => format!("the fields here are {}", list(owner.keys())),
        };
        Error::invalid(format!("the field {} is not in the definition of {name}", quote(&key)))
            .maybe_help(hint)
            .help(fields)
    }

    /// Writes the type byte and the value of a field whose wire type has to be inferred.
    fn schemaless(&mut self, value: &Json<'_>) -> Result<()> {
        let base = match inferred_type(value)? {
            WireType::F64 => Base::F64,
            WireType::Bool => Base::Bool,
            WireType::String => Base::String,
            WireType::Object => Base::Object(0),
            integer => Base::Integer(integer),
        };
        let is_array = matches!(value, Json::Array(_));
        self.field(&Alternative { base, name: String::new(), is_array, blob: None }, value, None)
    }

    /// Writes the type byte and the value of a field. `owner` is the definition that `alternative`
    /// comes from.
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
        let definition = owner.and_then(|owner| owner.nested(alternative.base));
        each_value(alternative, value, |element| match alternative.base {
            Base::Object(_) => self.section(element, definition),
            base => leaf(base, element, &mut self.out),
        })
    }
}

/// The first alternative that `value` fits. Objects fit by being objects: their own fields are
/// judged when they are written, so nothing is tried twice.
fn fitting_alternative<'k>(kind: &'k Kind, value: &Json<'_>) -> Result<&'k Alternative> {
    for alternative in &kind.alternatives {
        let trial = each_value(alternative, value, |element| match alternative.base {
            Base::Object(_) => element.expect_object().map(drop),
            base => leaf(base, element, &mut Writer::default()),
        });
        match trial {
            Ok(()) => return Ok(alternative),
            Err(error) if kind.alternatives.len() == 1 => return Err(error),
            Err(_) => {}
        }
    }
    Err(value.mismatch(kind))
}

/// Visits the elements of `value` if the alternative is an array, and else `value` itself.
fn each_value(
    alternative: &Alternative,
    value: &Json<'_>,
    mut visit: impl FnMut(&Json<'_>) -> Result<()>,
) -> Result<()> {
    if alternative.is_array { value.each_element(visit) } else { visit(value) }
}

fn leaf(base: Base, value: &Json<'_>, out: &mut Writer) -> Result<()> {
    match base {
        Base::Ipv4 => out.bytes.extend(parse::<Ipv4Addr>(value, "an IPv4 address")?.octets()),
        Base::Ipv6 => out.string(&parse::<Ipv6Addr>(value, "an IPv6 address")?.octets()),
        Base::Uuid => out.string(&uuid(value)?),
        Base::Bytes(length) => out.string(&value.expect_sized_hex(length)?),
        Base::Packed(item) => out.string(&packed(item, value)?),
        Base::Varints => out.string(&varints(value)?),
        _ => out.leaf(base.wire(), value)?,
    }
    Ok(())
}

fn parse<T: std::str::FromStr>(value: &Json<'_>, expected: &str) -> Result<T> {
    value.as_text().and_then(|text| text.parse().ok()).ok_or_else(|| value.mismatch(expected))
}

fn uuid(value: &Json<'_>) -> Result<[u8; 16]> {
    const GROUP_LENGTHS: [usize; 5] = [8, 4, 4, 4, 12];
    let text = value.expect_text()?;
    let has_groups = text.split('-').map(str::len).eq(GROUP_LENGTHS);
    match hex::decode_array(&text.replace('-', "")) {
        Ok(bytes) if has_groups => Ok(bytes),
        _ => Err(value.mismatch("a UUID")),
    }
}

fn packed(item: Item, items: &Json<'_>) -> Result<Vec<u8>> {
    let mut out = Writer::default();
    items.each_element(|value| match item {
        Item::Integer(wire) => out.integer(wire, value),
        Item::Bytes(size) => {
            out.bytes.extend(value.expect_sized_hex(Some(size))?);
            Ok(())
        }
    })?;
    Ok(out.bytes)
}

/// Encodes `numbers` as LEB128, end to end. The storage's own varints have another format.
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

/// The wire type of a value, or of all the elements of an array.
fn inferred_type(value: &Json<'_>) -> Result<WireType> {
    let Json::Array(elements) = value else { return element_type(value) };
    let mut common = None;
    for (index, element) in elements.iter().enumerate() {
        let own = element_type(element).in_element(index)?;
        common = Some(common_type(common.unwrap_or(own), own).in_element(index)?);
    }
    Ok(common.unwrap_or(WireType::U64))
}

fn element_type(value: &Json<'_>) -> Result<WireType> {
    match value {
        Json::Bool(_) => Ok(WireType::Bool),
        Json::Number(digits) if digits.contains(['.', 'e', 'E']) => Ok(WireType::F64),
        Json::Number(digits) if digits.starts_with('-') && *digits != "-0" => Ok(WireType::I64),
        Json::Number(_) => Ok(WireType::U64),
        Json::String(_) => Ok(WireType::String),
        Json::Object(_) => Ok(WireType::Object),
        Json::Array(_) => Err(Error::invalid("Portable Storage has no nested arrays")),
        Json::Null => {
            Err(Error::invalid("Portable Storage has no null").help("leave the member out"))
        }
    }
}

/// The wire type that can hold values of both `a` and `b`.
fn common_type(a: WireType, b: WireType) -> Result<WireType> {
    const NUMBERS: [WireType; 3] = [WireType::U64, WireType::I64, WireType::F64];
    let rank = |wire| NUMBERS.iter().position(|&number| number == wire);
    match (rank(a), rank(b)) {
        (Some(a), Some(b)) => Ok(NUMBERS[a.max(b)]),
        _ if a == b => Ok(a),
        _ => {
            Err(Error::invalid("an array has elements of mixed types").expected(a.name(), b.name()))
        }
    }
}
