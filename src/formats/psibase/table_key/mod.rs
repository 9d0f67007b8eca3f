//! The keys of table rows, which psibase's `to_key` writes so that they sort as their values do.
//!
//! A key is not fracpack, but holds the same types. So each index gets a record type, with a member
//! for each of its parts. `repack` rewrites a key as a fracpack value of that type, and the decoder
//! prints it as it does any value. `ambiguous` finds the types whose keys cannot be read.

mod ambiguous;
mod repack;

pub(super) use ambiguous::ambiguous_types;
pub(super) use repack::KeyBuffer;

use std::collections::HashSet;

use super::decode::Decoder;
use super::types::{FastPath, Member, Record, Type, TypeId, Types, Wire};
use crate::diagnostic::{Place, Result};
use crate::event::{Name, Sink};

/// Reads the keys of one index.
#[derive(Clone, Copy)]
pub(crate) struct KeyReader {
    /// The record whose members are the index's parts.
    pub(super) type_id: TypeId,
}

/// A key that has been read without error.
#[derive(Clone, Copy)]
pub(super) struct ValidKey<'b> {
    pub(super) type_id: TypeId,
    /// The key as fracpack. The spans of its events point into these bytes.
    pub(super) packed: &'b [u8],
}

impl KeyReader {
    /// Adds the record of `parts` to `types`. No part may have an [ambiguous](ambiguous_types) type.
    pub(super) fn new(mut parts: Vec<Member>, place: &Place, types: &mut Types) -> KeyReader {
        number_repeated_names(&mut parts);
        // An empty Struct has size 0, and one such type keeps all lists on one thread.
        let record = if parts.is_empty() { Record::Object } else { Record::Struct };
        let part_types = || parts.iter().map(|part| &types[part.type_id]);
        let fixed_part = part_types().map(Type::slot_size).fold(0, usize::saturating_add);
        let is_fixed = record == Record::Struct && part_types().all(|ty| ty.fixed_size.is_some());
        types.0.push(Type {
            wire: Wire::Record(record, parts.into()),
            custom: None,
            fast_path: if is_fixed { FastPath::OtherFixed } else { FastPath::OtherVariable },
            fixed_size: is_fixed.then_some(fixed_part),
            fixed_part,
            may_end_in_none: false,
            is_of_service: true,
            label: "key".into(),
            place: place.clone(),
        });
        KeyReader { type_id: types.0.len() - 1 }
    }

    /// Validates `key`, which is the index's parts and nothing else. An error's span is in `key`.
    #[inline]
    pub(super) fn read<'b>(
        self,
        key: &[u8],
        types: &Types,
        buffer: &'b mut KeyBuffer,
    ) -> Result<ValidKey<'b>> {
        let packed = buffer.repack(key, &types[self.type_id], types)?;
        Ok(ValidKey { type_id: self.type_id, packed })
    }
}

/// Adds its position to the name of a part, if an earlier part has that name. A reader of the JSON
/// would otherwise keep only one of them.
fn number_repeated_names(parts: &mut [Member]) {
    let mut taken = HashSet::new();
    for (position, part) in parts.iter_mut().enumerate() {
        while !taken.insert(part.name.to_string()) {
            part.name = Name::new(&format!("{}#{position}", part.name));
        }
    }
}

impl ValidKey<'_> {
    /// Emits the key as an object. Only a limit of the decoder can make this fail.
    #[inline]
    pub(super) fn emit<S: Sink>(self, decoder: &mut Decoder<'_, S>) -> Result<()> {
        decoder.decode_all(self.type_id, self.packed).inspect_err(|error| {
            debug_assert!(
                error.to_string().contains("limit"),
                "a key was repacked wrongly: {error}"
            );
        })
    }
}
