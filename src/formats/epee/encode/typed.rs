//! Encodes the JSON that `--typed` prints into exactly the bytes that it came from.
//!
//! A node is the object `{TYPE: VALUE}` that stands for the value of one entry.

use super::writer::{TRAILING, Writer, string_bytes};
use crate::binary::hex;
use crate::diagnostic::{Error, Locate, Result};
use crate::formats::epee::typed::VERSION;
use crate::formats::epee::wire::{WireType, varint_width};
use crate::json::Json;

/// Whether a storage is in the form that `--typed` prints.
pub(super) fn is_typed(root: &Json<'_>) -> bool {
    root.get("$epee").is_some()
}

pub(super) fn storage(root: &Json<'_>) -> Result<Vec<u8>> {
    root.expect_only(["$epee", "object", "widths", TRAILING].into_iter())?;
    root.required("$epee", |version| match version.expect_integer() {
        Ok(VERSION) => Ok(()),
        _ => Err(version.mismatch(format_args!("version {VERSION} of the typed form"))),
    })?;
    let mut out = Writer::storage();
    let mut widths = Widths::of(root)?;
    value(WireType::Object, root.expect_member("object")?, &mut widths, &mut out)?;
    widths.finish()?;
    out.finish(root)
}

/// The widths that a node states for its own varints, if it states any.
struct Widths(Option<std::vec::IntoIter<usize>>);

impl Widths {
    fn of(node: &Json<'_>) -> Result<Widths> {
        let read = |widths: &Json<'_>| {
            widths.expect_array()?.iter().map(Json::expect_integer).collect::<Result<Vec<_>>>()
        };
        Ok(Widths(node.optional("widths", read)?.map(Vec::into_iter)))
    }

    fn write(&mut self, value: usize, out: &mut Writer) -> Result<()> {
        let Some(stated) = &mut self.0 else {
            out.varint(value);
            return Ok(());
        };
        let Some(width) = stated.next() else {
            return Err(Error::invalid("`widths` has fewer numbers than the node has varints"));
        };
        let shortest = varint_width(value as u64);
        if !matches!(width, 1 | 2 | 4 | 8) || width < shortest {
            return Err(Error::invalid("a width does not suit its varint")
                .expected(format_args!("1, 2, 4 or 8, and {shortest} at least"), width));
        }
        out.varint_of_width(value, width);
        Ok(())
    }

    fn finish(self) -> Result<()> {
        if self.0.is_some_and(|rest| rest.len() > 0) {
            return Err(Error::invalid("`widths` has more numbers than the node has varints"));
        }
        Ok(())
    }
}

/// Writes the type byte and the value of a node.
fn node(node: &Json<'_>, out: &mut Writer) -> Result<()> {
    let mut members =
        node.expect_object()?.iter().filter(|(name, _)| !name.is("wrapped") && !name.is("widths"));
    let (Some((name, content)), None) = (members.next(), members.next()) else {
        return Err(node.mismatch("a node with exactly one type, as in {\"u32\": 7}"));
    };
    let (wire, is_array) = parse_type(&name.text())?;
    if node.optional("wrapped", Json::expect_bool)? == Some(true) {
        if !is_array {
            return Err(Error::invalid("only an array can be `wrapped`"));
        }
        out.type_byte(WireType::Array, false);
    }
    out.type_byte(wire, is_array);
    let mut widths = Widths::of(node)?;
    if is_array {
        widths.write(content.expect_array()?.len(), out)?;
        content.each_element(|element| value(wire, element, &mut widths, out))?;
    } else {
        value(wire, content, &mut widths, out)?;
    }
    widths.finish()
}

/// The wire type in a name such as `u32[]`, and whether the name is of an array.
fn parse_type(name: &str) -> Result<(WireType, bool)> {
    let element = name.strip_suffix("[]");
    let is_array = element.is_some();
    match WireType::from_name(element.unwrap_or(name)) {
        Some(wire) if is_array || wire != WireType::Array => Ok((wire, is_array)),
        _ => Err(Error::invalid(format!("`{name}` is not a wire type"))),
    }
}

fn value(wire: WireType, value: &Json<'_>, widths: &mut Widths, out: &mut Writer) -> Result<()> {
    match (wire, value.as_text()) {
        (WireType::Array, _) => {
            return Err(Error::invalid("Portable Storage has no nested arrays"));
        }
        (WireType::Object, _) => {
            let entries = out.open_section(value, false)?;
            widths.write(entries.len(), out)?;
            for entry in entries {
                out.key(&entry.key);
                node(entry.value, out).in_field(entry.name)?;
            }
            out.close_section();
        }
        (WireType::String, _) => {
            let bytes = string_bytes(&value.expect_text()?)?;
            widths.write(bytes.len(), out)?;
            out.bytes.extend(bytes);
        }
        (WireType::F64, Some(text)) if text.starts_with("0x") => {
            out.bytes.extend(hex::decode_array::<8>(&text)?)
        }
        _ => out.leaf(wire, value)?,
    }
    Ok(())
}
