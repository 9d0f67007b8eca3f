//! Points out token balances to someone who has no source. They are what most people look for, and
//! their layout is the same in every token.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::guess::{AMOUNT_SIZE, MAX_PREFIX};
use crate::diagnostic::Warnings;
use crate::formats::near::storage::Storage;

const ACCOUNT_ID_LENGTHS: RangeInclusive<usize> = 2..=64;

/// Adds a note that says how to list the balances under the prefix that has the most, if any has.
pub(in crate::formats::near) fn note_balances(storage: &Storage<'_>, warnings: &mut Warnings) {
    let mut counts: BTreeMap<&[u8], usize> = BTreeMap::new();
    let amounts = (0..storage.len()).filter(|&id| storage.value(id).len() == AMOUNT_SIZE);
    for prefix in amounts.filter_map(|id| prefix_before_account(storage.key(id))) {
        *counts.entry(prefix).or_default() += 1;
    }
    // Of equals, `max_by_key` takes the last.
    let Some((prefix, keys)) = counts.into_iter().rev().max_by_key(|&(_, keys)| keys) else {
        return;
    };
    let finding = match keys {
        1 => "1 key looks like a token balance. To list it".to_owned(),
        _ => format!("{keys} keys look like token balances. To list them"),
    };
    warnings.note(format!(
        "{finding}, pass --with a file that holds:\n\
         #[at(b\"{}\")] type balances = collections::LookupMap<AccountId, u128>;",
        in_byte_string(prefix)
    ));
}

/// The shortest start of `key` after which there is exactly one Borsh account id.
fn prefix_before_account(key: &[u8]) -> Option<&[u8]> {
    let is_account = |rest: &[u8]| {
        rest.split_first_chunk().is_some_and(|(&length, name)| {
            u32::from_le_bytes(length) as usize == name.len()
                && ACCOUNT_ID_LENGTHS.contains(&name.len())
                && name
                    .iter()
                    .all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'.' | b'_' | b'-'))
        })
    };
    (0..=MAX_PREFIX.min(key.len())).find(|&at| is_account(&key[at..])).map(|at| &key[..at])
}

/// Bytes as they stand between the quotes of Rust's `b"..."`.
fn in_byte_string(bytes: &[u8]) -> String {
    let spell = |&byte: &u8| match byte {
        b' '..=b'~' if !matches!(byte, b'"' | b'\\') => char::from(byte).to_string(),
        _ => format!("\\x{byte:02x}"),
    };
    bytes.iter().map(spell).collect()
}
