//! Kinds: what a definition says a field means, such as `hash`, `packed<u64>` or `Peer[]`.

use std::fmt;
use std::ops::RangeInclusive;

use super::blob::BlobKind;
use super::rules;
use super::wire::WireType;
use crate::diagnostic::Rule;
use crate::diagnostic::wording::quote;

/// The index of a type in its schema.
pub(super) type TypeId = usize;

/// Names that no type may have: the kinds, and the words that kinds and `--typed` are made of.
pub(super) const RESERVED_NAMES: [&str; 20] = [
    "i8", "i16", "i32", "i64", "u8", "u16", "u32", "u64", "f64", "bool", "string", "bytes", "hash",
    "uuid", "ipv4", "ipv6", "varints", "packed", "object", "array",
];
/// The lengths that a key may have, in bytes.
pub(super) const KEY_LENGTHS: RangeInclusive<usize> = 1..=255;
const HASH_SIZE: usize = 32;

/// A kind without `[]` or `|`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Base {
    Integer(WireType),
    Ipv4,
    F64,
    Bool,
    String,
    /// A binary string of the given length, or of any length.
    Bytes(Option<usize>),
    Uuid,
    Ipv6,
    Packed(Item),
    Varints,
    Object(TypeId),
}

/// What `packed<K>` holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Item {
    Integer(WireType),
    Bytes(usize),
}

impl Item {
    pub(super) fn size(self) -> usize {
        match self {
            Item::Integer(wire) => wire.width(),
            Item::Bytes(size) => size,
        }
    }
}

impl Base {
    /// The schema type that this base names, or `None` for a built-in kind.
    pub(super) fn type_id(self) -> Option<TypeId> {
        match self {
            Base::Object(id) => Some(id),
            _ => None,
        }
    }

    /// The wire type with which this base is encoded.
    pub(super) fn wire(self) -> WireType {
        match self {
            Base::Integer(wire) => wire,
            Base::Ipv4 => WireType::U32,
            Base::F64 => WireType::F64,
            Base::Bool => WireType::Bool,
            Base::String
            | Base::Bytes(_)
            | Base::Uuid
            | Base::Ipv6
            | Base::Packed(_)
            | Base::Varints => WireType::String,
            Base::Object(_) => WireType::Object,
        }
    }
}

/// One side of a union such as `u64|Peer[]`. A kind without `|` has exactly one.
#[derive(Clone, Debug)]
pub(super) struct Alternative {
    pub(super) base: Base,
    /// The base as it is written in the schema.
    pub(super) name: String,
    pub(super) is_array: bool,
    /// What the bytes are, if they can be opened. Only built-in definitions say so.
    pub(super) blob: Option<BlobKind>,
}

impl Alternative {
    /// Whether a value of this wire type belongs to the alternative. All integer types match each
    /// other, as they do in monerod.
    pub(super) fn matches(&self, wire: WireType, is_array: bool) -> bool {
        let own = self.base.wire();
        let are_integers = own.is_integer() && wire.is_integer();
        self.is_array == is_array && (own == wire || are_integers)
    }
}

impl fmt::Display for Alternative {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.name, if self.is_array { "[]" } else { "" })
    }
}

/// The declared type of a field: one or more alternatives, no two of which match the same wire
/// type.
#[derive(Clone, Debug, Default)]
pub(super) struct Kind {
    pub(super) alternatives: Vec<Alternative>,
}

/// Why the text of a kind is invalid.
pub(super) struct KindError<'t> {
    pub(super) rule: &'static Rule,
    pub(super) message: String,
    /// The name that is neither a kind nor a type, if that is the error.
    pub(super) unknown_name: Option<&'t str>,
}

fn error(rule: &'static Rule, message: String) -> KindError<'static> {
    KindError { rule, message, unknown_name: None }
}

fn not_a_kind(text: &str) -> KindError<'static> {
    error(rules::BAD_KIND, format!("{} is not a kind", quote(text)))
}

impl Kind {
    /// Parses `text`, leaving out each alternative that has an error.
    pub(super) fn parse<'t>(
        text: &'t str,
        find_type: &dyn Fn(&str) -> Option<TypeId>,
    ) -> (Kind, Vec<KindError<'t>>) {
        let mut kind = Kind::default();
        let mut errors = Vec::new();
        for part in text.split('|') {
            if let Err(error) = parse_alternative(part, find_type).and_then(|new| kind.add(new)) {
                errors.push(error);
            }
        }
        (kind, errors)
    }

    fn add(&mut self, new: Alternative) -> Result<(), KindError<'static>> {
        if let Some(old) = self.matching(new.base.wire(), new.is_array) {
            let message = format!("`{old}` and `{new}` look the same on the wire");
            return Err(error(rules::AMBIGUOUS_UNION, message));
        }
        self.alternatives.push(new);
        Ok(())
    }

    /// The schema types that the alternatives name.
    pub(super) fn type_ids(&self) -> impl Iterator<Item = TypeId> {
        self.alternatives.iter().filter_map(|alternative| alternative.base.type_id())
    }

    /// The alternative that a value of this wire type belongs to.
    pub(super) fn matching(&self, wire: WireType, is_array: bool) -> Option<&Alternative> {
        self.alternatives.iter().find(|alternative| alternative.matches(wire, is_array))
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<String> = self.alternatives.iter().map(Alternative::to_string).collect();
        f.write_str(&names.join("|"))
    }
}

fn parse_alternative<'t>(
    text: &'t str,
    find_type: &dyn Fn(&str) -> Option<TypeId>,
) -> Result<Alternative, KindError<'t>> {
    let name = text.strip_suffix("[]").unwrap_or(text);
    if name.ends_with("[]") {
        let message =
            format!("{} is an array of arrays, which the format cannot store", quote(text));
        return Err(error(rules::NESTED_ARRAY, message));
    }
    let base = if let Some(base) = builtin_base(name) {
        base
    } else if let Some(item) = argument_of("packed", name) {
        Base::Packed(parse_item(item)?)
    } else if !is_identifier(name) || name == "packed" {
        return Err(not_a_kind(text));
    } else if let Some(id) = find_type(name) {
        Base::Object(id)
    } else {
        let message = format!("{} is neither a kind nor a type of this schema", quote(name));
        return Err(KindError { rule: rules::UNKNOWN_TYPE, message, unknown_name: Some(name) });
    };
    Ok(Alternative { base, name: name.to_owned(), is_array: name.len() < text.len(), blob: None })
}

fn parse_item(text: &str) -> Result<Item, KindError<'static>> {
    match builtin_base(text) {
        Some(Base::Integer(wire)) => Ok(Item::Integer(wire)),
        Some(Base::Bytes(Some(size))) => Ok(Item::Bytes(size)),
        None if text.is_empty() || text.contains(' ') || text.starts_with("bytes<") => {
            Err(not_a_kind(text))
        }
        _ => Err(error(
            rules::BAD_PACKED,
            format!("`packed` takes an integer kind, `hash` or `bytes<N>`, not {}", quote(text)),
        )),
    }
}

fn builtin_base(name: &str) -> Option<Base> {
    Some(match name {
        "f64" => Base::F64,
        "bool" => Base::Bool,
        "string" => Base::String,
        "bytes" => Base::Bytes(None),
        "hash" => Base::Bytes(Some(HASH_SIZE)),
        "uuid" => Base::Uuid,
        "ipv4" => Base::Ipv4,
        "ipv6" => Base::Ipv6,
        "varints" => Base::Varints,
        _ => match argument_of("bytes", name) {
            Some(size) => Base::Bytes(Some(decimal(size).filter(|&size| size > 0)? as usize)),
            None => Base::Integer(WireType::from_name(name).filter(|wire| wire.is_integer())?),
        },
    })
}

/// The `X` of `text`, if `text` is `generic<X>`.
fn argument_of<'t>(generic: &str, text: &'t str) -> Option<&'t str> {
    text.strip_prefix(generic)?.strip_prefix('<')?.strip_suffix('>')
}

/// Parses a decimal number that has no sign.
pub(super) fn decimal(text: &str) -> Option<u32> {
    text.parse().ok().filter(|_| !text.starts_with('+'))
}

pub(super) fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| !c.is_ascii_digit())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}
