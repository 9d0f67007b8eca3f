//! Kinds: what a definition says a field means, such as `hash`, `packed<u64>` or `Peer[]`.

use std::fmt;

use super::rules;
use super::wire::WireType;
use crate::model::Rule;
use crate::model::wording::quote;

/// The index of a type in its schema.
pub(super) type TypeId = usize;

/// Names that no type may have: the kinds, and the words that kinds and `--typed` are made of.
pub(super) const RESERVED_NAMES: [&str; 20] = [
    "i8", "i16", "i32", "i64", "u8", "u16", "u32", "u64", "f64", "bool", "string", "bytes", "hash",
    "uuid", "ipv4", "ipv6", "varints", "packed", "object", "array",
];
const HASH_SIZE: usize = 32;

/// A kind without `[]` or `|`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Base {
    Integer(WireType),
    Ipv4,
    F64,
    Bool,
    String,
    /// Of this length, or of any.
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
    /// The type that is written for it.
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

#[derive(Clone, Debug)]
pub(super) struct Alternative {
    pub(super) base: Base,
    /// The base as the schema spells it.
    pub(super) name: String,
    pub(super) is_array: bool,
}

impl Alternative {
    /// Whether a value of this wire type is of the alternative's class.
    pub(super) fn takes(&self, wire: WireType, is_array: bool) -> bool {
        let own = self.base.wire();
        self.is_array == is_array && (own == wire || own.is_integer() && wire.is_integer())
    }
}

impl fmt::Display for Alternative {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.name, if self.is_array { "[]" } else { "" })
    }
}

/// One or more alternatives, no two of one class.
#[derive(Clone, Debug, Default)]
pub(super) struct Kind {
    pub(super) alternatives: Vec<Alternative>,
}

/// Why a kind is refused.
pub(super) struct Fault<'t> {
    pub(super) rule: &'static Rule,
    pub(super) message: String,
    /// The name that names nothing, if that is the fault.
    pub(super) unknown_name: Option<&'t str>,
}

fn fault(rule: &'static Rule, message: String) -> Fault<'static> {
    Fault { rule, message, unknown_name: None }
}

impl Kind {
    /// Parses `text`, leaving out each alternative that has a fault.
    pub(super) fn parse<'t>(
        text: &'t str,
        find_type: &dyn Fn(&str) -> Option<TypeId>,
    ) -> (Kind, Vec<Fault<'t>>) {
        let (mut kind, mut faults) = (Kind::default(), Vec::new());
        for part in text.split('|') {
            match parse_alternative(part, find_type) {
                Err(fault) => faults.push(fault),
                Ok(new) => match kind.taking(new.base.wire(), new.is_array) {
                    Some(old) => faults.push(fault(
                        rules::AMBIGUOUS_UNION,
                        format!("`{old}` and `{new}` look the same on the wire"),
                    )),
                    None => kind.alternatives.push(new),
                },
            }
        }
        (kind, faults)
    }

    pub(super) fn taking(&self, wire: WireType, is_array: bool) -> Option<&Alternative> {
        self.alternatives.iter().find(|alternative| alternative.takes(wire, is_array))
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(
            &self.alternatives.iter().map(Alternative::to_string).collect::<Vec<_>>().join("|"),
        )
    }
}

fn parse_alternative<'t>(
    text: &'t str,
    find_type: &dyn Fn(&str) -> Option<TypeId>,
) -> Result<Alternative, Fault<'t>> {
    let name = text.strip_suffix("[]").unwrap_or(text);
    if name.ends_with("[]") {
        return Err(fault(
            rules::NESTED_ARRAY,
            format!("{} is an array of arrays, which the format cannot store", quote(text)),
        ));
    }
    let base = match (builtin_base(name), argument_of("packed", name)) {
        (Some(base), _) => base,
        (None, Some(item)) => Base::Packed(parse_item(item)?),
        (None, None) if !is_identifier(name) || name == "packed" => {
            return Err(fault(rules::BAD_KIND, format!("{} is not a kind", quote(text))));
        }
        (None, None) => Base::Object(find_type(name).ok_or_else(|| Fault {
            rule: rules::UNKNOWN_TYPE,
            message: format!("{} is neither a kind nor a type of this schema", quote(name)),
            unknown_name: Some(name),
        })?),
    };
    Ok(Alternative { base, name: name.to_owned(), is_array: name.len() < text.len() })
}

fn parse_item(text: &str) -> Result<Item, Fault<'static>> {
    match builtin_base(text) {
        Some(Base::Integer(wire)) => Ok(Item::Integer(wire)),
        Some(Base::Bytes(Some(size))) => Ok(Item::Bytes(size)),
        None if text.is_empty() || text.contains(' ') || text.starts_with("bytes<") => {
            Err(fault(rules::BAD_KIND, format!("{} is not a kind", quote(text))))
        }
        _ => Err(fault(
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

fn argument_of<'t>(generic: &str, text: &'t str) -> Option<&'t str> {
    text.strip_prefix(generic)?.strip_prefix('<')?.strip_suffix('>')
}

/// A number in plain digits, without a sign.
pub(super) fn decimal(text: &str) -> Option<u32> {
    text.parse().ok().filter(|_| !text.starts_with('+'))
}

pub(super) fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| !c.is_ascii_digit())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}
