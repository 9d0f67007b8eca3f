//! The type table that both schema dialects compile to. Types refer to each other by index.

use std::sync::Arc;

use crate::diagnostic::Place;
use crate::event::Name;

pub(super) type TypeId = usize;

/// The size of an offset, which is the slot of every variable-size member.
pub(super) const OFFSET_SIZE: usize = 4;
/// The offset that stands for an empty List or FracPack.
pub(super) const EMPTY: u32 = 0;
/// The offset that stands for an Option that is none.
pub(super) const NONE: u32 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Int {
    pub(super) bits: u32,
    pub(super) is_signed: bool,
}

impl Int {
    #[inline]
    pub(super) fn size(self) -> usize {
        self.bits.div_ceil(8) as usize
    }

    pub(super) fn range(self) -> std::ops::RangeInclusive<i128> {
        let values = 1_i128 << self.bits;
        if self.is_signed { -values / 2..=values / 2 - 1 } else { 0..=values - 1 }
    }
}

/// A member of a record, an alternative of a Variant, or a named type of a schema.
#[derive(Clone, Debug)]
pub(super) struct Member {
    /// The name, which is empty in a Tuple.
    pub(super) name: Name,
    pub(super) type_id: TypeId,
    pub(super) place: Place,
}

impl Member {
    /// An alternative whose name starts with `@` prints as its bare value.
    pub(super) fn is_untagged(&self) -> bool {
        self.name.as_str().starts_with('@')
    }
}

/// Which of the three kinds of record a list of members is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Record {
    /// A Struct has no size on the wire, and so can never gain members.
    Struct,
    Object,
    Tuple,
}

/// How a type is encoded, whatever it prints as.
#[derive(Clone, Debug)]
pub(super) enum Wire {
    Int(Int),
    /// An IEEE 754 number of this many bytes.
    Float(usize),
    Record(Record, Arc<[Member]>),
    Variant(Arc<[Member]>),
    Array(TypeId, u64),
    List(TypeId),
    Option(TypeId),
    /// A value that is packed on its own, behind its size in bytes.
    FracPack(TypeId),
}

impl Wire {
    pub(super) fn name(&self) -> String {
        match self {
            Wire::Int(int) => format!("{}{}", if int.is_signed { 'i' } else { 'u' }, int.bits),
            Wire::Float(size) => format!("f{}", 8 * size),
            Wire::Record(record, _) => format!("{record:?}"),
            Wire::Variant(_) => "Variant".to_owned(),
            Wire::Array(_, length) => format!("Array of {length}"),
            Wire::List(_) => "List".to_owned(),
            Wire::Option(_) => "Option".to_owned(),
            Wire::FracPack(_) => "FracPack".to_owned(),
        }
    }
}

/// A schema's `Custom` type, which changes a type's JSON and leaves its bytes alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Custom {
    Bool,
    String,
    Hex,
    Map,
    Account,
    Method,
    /// An Int that counts from 1970, in units of a second with this many decimal places.
    Time(Int, u32),
    /// A key or a signature, with the prefix of its text, such as `PUB`.
    Key(&'static str),
    Action,
    /// A trace whose `rawRetval` can be decoded. Only the built-in `ActionTrace` is one.
    ActionTrace,
    /// A service and a method, which is spelled as in that service's schema.
    ServiceMethod,
}

/// The kinds of type that nearly all values have. One match on this tells the decoder what it would
/// otherwise work out for each value from the encoding, the Custom and the element type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FastPath {
    U8,
    U32,
    U64,
    Bool,
    Account,
    Method,
    /// A `TimePointUSec` of 64 signed bits.
    Microseconds,
    /// `hex` of an Array of bytes that is not empty.
    ByteArray,
    /// `hex` of a List of bytes.
    ByteList,
    String,
    OtherFixed,
    OtherVariable,
}

impl FastPath {
    pub(super) fn of(ty: &Type, types: &Types) -> FastPath {
        match (&ty.wire, ty.custom) {
            (Wire::Int(Int { bits: 8, is_signed: false }), None) => FastPath::U8,
            (Wire::Int(Int { bits: 32, is_signed: false }), None) => FastPath::U32,
            (Wire::Int(Int { bits: 64, is_signed: false }), None) => FastPath::U64,
            (_, Some(Custom::Bool)) => FastPath::Bool,
            (_, Some(Custom::Account)) => FastPath::Account,
            (_, Some(Custom::Method)) => FastPath::Method,
            (_, Some(Custom::Time(Int { bits: 64, is_signed: true }, 6))) => FastPath::Microseconds,
            (&Wire::Array(element, 1..), Some(Custom::Hex)) if types[element].is_byte() => {
                FastPath::ByteArray
            }
            (&Wire::List(element), Some(Custom::Hex)) if types[element].is_byte() => {
                FastPath::ByteList
            }
            (_, Some(Custom::String)) => FastPath::String,
            _ if ty.fixed_size.is_some() => FastPath::OtherFixed,
            _ => FastPath::OtherVariable,
        }
    }
}

/// A type, with its aliases and Customs already resolved.
#[derive(Clone, Debug)]
pub(super) struct Type {
    pub(super) wire: Wire,
    /// The outermost Custom that fits the type.
    pub(super) custom: Option<Custom>,
    pub(super) fast_path: FastPath,
    /// The size of every value in bytes, or `None` for a variable-size type.
    pub(super) fixed_size: Option<usize>,
    /// The size of a number, or of all the slots of a record or an Array.
    pub(super) fixed_part: usize,
    /// Whether a record's last slot may be a none. psibase's Rust library wrote such records while
    /// schemas were in the `userTypes` dialect.
    pub(super) may_end_in_none: bool,
    /// Whether the type comes from a service's schema, so that its accounts are those of a chain.
    pub(super) is_of_service: bool,
    /// The type's name in messages and annotated output.
    pub(super) label: Arc<str>,
    pub(super) place: Place,
}

impl Type {
    #[inline]
    pub(super) fn slot_size(&self) -> usize {
        self.fixed_size.unwrap_or(OFFSET_SIZE)
    }

    /// Whether this is a List or a FracPack, for which the offset 0 means empty.
    #[inline]
    pub(super) fn is_container(&self) -> bool {
        matches!(self.wire, Wire::List(_) | Wire::FracPack(_))
    }

    #[inline]
    pub(super) fn is_option(&self) -> bool {
        matches!(self.wire, Wire::Option(_))
    }

    pub(super) fn is_byte(&self) -> bool {
        matches!(self.wire, Wire::Int(Int { bits: 8, .. }))
    }

    pub(super) fn members(&self) -> &[Member] {
        if let Wire::Record(_, members) = &self.wire { members } else { &[] }
    }
}

/// The types of all schemas of one run.
#[derive(Clone, Default)]
pub(super) struct Types(pub(super) Vec<Type>);

impl std::ops::Index<TypeId> for Types {
    type Output = Type;

    #[inline]
    fn index(&self, id: TypeId) -> &Type {
        &self.0[id]
    }
}

/// The label of the placeholder that takes the place of an invalid type.
pub(super) const PLACEHOLDER_LABEL: &str = "(invalid)";

/// Whether a type is invalid. Its error has been reported, so it should cause no further findings.
pub(super) fn is_placeholder(id: TypeId, types: &Types) -> bool {
    &*types[id].label == PLACEHOLDER_LABEL
}

/// The member's type if `outer` is a Struct of one member, and otherwise `outer` itself.
pub(super) fn unwrapped<'t>(outer: &'t Type, types: &'t Types) -> &'t Type {
    match &outer.wire {
        Wire::Record(Record::Struct, members) if members.len() == 1 => &types[members[0].type_id],
        _ => outer,
    }
}

pub(super) fn is_byte_list(list: &Type, types: &Types) -> bool {
    matches!(list.wire, Wire::List(element) if types[element].is_byte())
}
