//! Divides tails, which are keys without their prefix, into segments.

use std::collections::BTreeSet;

use super::addresses::KnownAddresses;
use super::samples::{ADDRESS_SIZE, are_text, is_hash_sized};
use crate::formats::neo::primitive::Primitive::{self, Address, Hash256, PublicKey};
use crate::formats::neo::primitive::shortest;

const MAX_ID_BYTES: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Segment {
    /// A primitive with its own size, or one that takes the rest of the key.
    Plain(Primitive),
    Unsigned {
        size: usize,
        is_big_endian: bool,
    },
}

use Segment::{Plain, Unsigned};

/// The segments of each definition that the `tails` of one prefix need. Each tail fits exactly one.
pub(super) fn layouts(mut tails: Vec<&[u8]>, known: &KnownAddresses) -> Vec<Vec<Segment>> {
    let has_empty_tail = tails.iter().any(|tail| tail.is_empty());
    tails.retain(|tail| !tail.is_empty());
    if tails.is_empty() {
        return vec![Vec::new()];
    }
    let mut layouts = hashes(&tails, known)
        .or_else(|| owner_and_id(&tails, known))
        .unwrap_or_else(|| vec![vec![last_segment(&tails)]]);
    if has_empty_tail && !takes_empty_tail(&layouts[0]) {
        layouts.insert(0, Vec::new());
    }
    layouts
}

/// Tails that all have the size of a hash, or of two, get a definition for each size. Text does
/// not count, nor does an owner and an id that have a hash's size together.
///
/// `b2*20` is an `Address`, and `KNOWN c3*32` beside it an `Address` and a `Hash256`.
fn hashes(tails: &[&[u8]], known: &KnownAddresses) -> Option<Vec<Vec<Segment>>> {
    if !tails.iter().all(|tail| is_hash_sized(tail)) || are_text(tails) {
        return None;
    }
    let mut sizes = BTreeSet::new();
    sizes.extend(tails.iter().map(|tail| tail.len()));
    if (sizes.contains(&32) || sizes.contains(&33)) && are_owned(tails, known) {
        return None;
    }
    let layout = |size| match size {
        ADDRESS_SIZE => vec![Plain(Address)],
        32 => vec![Plain(Hash256)],
        33 => vec![Plain(PublicKey)],
        40 => vec![Plain(Address), Plain(Address)],
        _ if tails.iter().any(|tail| tail.len() == size && known.start(tail)) => {
            vec![Plain(Address), Plain(Hash256)]
        }
        _ => vec![Plain(Hash256), Plain(Address)],
    };
    Some(sizes.into_iter().map(layout).collect())
}

/// If one tail starts with a known address and all go on after it, all start with an address.
///
/// `KNOWN 07` and `b2*20 08` are an `Address` and an `Integer`.
fn owner_and_id(tails: &[&[u8]], known: &KnownAddresses) -> Option<Vec<Vec<Segment>>> {
    are_owned(tails, known).then(|| {
        let ids: Vec<&[u8]> = tails.iter().map(|tail| &tail[ADDRESS_SIZE..]).collect();
        vec![vec![Plain(Address), last_segment(&ids)]]
    })
}

fn are_owned(tails: &[&[u8]], known: &KnownAddresses) -> bool {
    tails.iter().all(|tail| tail.len() > ADDRESS_SIZE) && tails.iter().any(|tail| known.start(tail))
}

/// The first type that suits all `ids`, of which there is one at least.
///
/// | Ids | Type |
/// |---|---|
/// | `'7'`, `'12'` | `String`, as is any text |
/// | `00000007` | a big-endian `Integer` of 4 or 8 bytes |
/// | `07`, `8000` | an `Integer` in its shortest form; with no size, larger ids will fit too |
/// | `0700`, `0800` | a padded `Integer` of 1, 2, 4 or 8 bytes |
/// | `070000` | `ByteArray` |
fn last_segment(ids: &[&[u8]]) -> Segment {
    let all = |suits: fn(&[u8]) -> bool| ids.iter().all(|id| suits(id));
    let common_size = Some(ids[0].len()).filter(|&size| ids.iter().all(|id| id.len() == size));
    match common_size {
        _ if are_text(ids) || all(|id| id.iter().all(u8::is_ascii_digit)) => {
            Plain(Primitive::String)
        }
        Some(size @ (4 | 8)) if all(|id| id[0] == 0) => Unsigned { size, is_big_endian: true },
        _ if all(|id| id.len() <= MAX_ID_BYTES && shortest(id) == id) => Plain(Primitive::Integer),
        Some(size @ (1 | 2 | 4 | 8)) => Unsigned { size, is_big_endian: false },
        _ => Plain(Primitive::ByteArray),
    }
}

/// A lone segment with no size reads an empty tail too, which otherwise needs its own definition.
///
/// Beside `07`, the empty tail is the id 0; beside `b2*20`, it is a single value.
fn takes_empty_tail(layout: &[Segment]) -> bool {
    matches!(layout, [Plain(only)] if only.size_in_key().is_none())
}

#[cfg(test)]
mod tests {
    use super::super::examples::{known_addresses, with_bytes};
    use super::Primitive::{ByteArray, Integer, String};
    use super::*;

    fn layouts_of(tails: &[&str]) -> Vec<Vec<Segment>> {
        with_bytes(tails, |tails| layouts(tails.to_vec(), &known_addresses()))
    }

    #[test]
    fn hashes_get_a_definition_for_each_size() {
        let expected = [vec![Plain(Address)], vec![Plain(Address), Plain(Hash256)]];
        assert_eq!(layouts_of(&["KNOWN c3*32", "b2*20"]), expected);
        assert_eq!(layouts_of(&["c3*32 KNOWN"]), [[Plain(Hash256), Plain(Address)]]);
        assert_eq!(layouts_of(&["KNOWN b2*20"]), [[Plain(Address), Plain(Address)]]);
        assert_eq!(layouts_of(&["03*33", "c3*32"]), [[Plain(Hash256)], [Plain(PublicKey)]]);
        assert_eq!(layouts_of(&["61*20"]), [[Plain(String)]]);
    }

    #[test]
    fn one_known_owner_makes_all_tails_owned() {
        assert_eq!(layouts_of(&["KNOWN 07", "b2*20 08"]), [[Plain(Address), Plain(Integer)]]);
        assert_eq!(layouts_of(&["KNOWN 61*12"]), [[Plain(Address), Plain(String)]]);
        assert_eq!(layouts_of(&["KNOWN 07", "b2*20"]), [[Plain(ByteArray)]]);
    }

    #[test]
    fn a_last_segment_has_the_first_type_that_suits() {
        let of = |ids| with_bytes(ids, last_segment);
        assert_eq!(of(&["'7'", "'12'"]), Plain(String));
        assert_eq!(of(&["00000007"]), Unsigned { size: 4, is_big_endian: true });
        assert_eq!(of(&["07", "8000"]), Plain(Integer));
        assert_eq!(of(&["0700", "0800"]), Unsigned { size: 2, is_big_endian: false });
        assert_eq!(of(&["070000"]), Plain(ByteArray));
    }

    #[test]
    fn an_empty_tail_is_an_id_or_a_single_value() {
        assert_eq!(layouts_of(&["07", ""]), [[Plain(Integer)]]);
        assert_eq!(layouts_of(&["b2*20", ""]), [vec![], vec![Plain(Address)]]);
    }
}
