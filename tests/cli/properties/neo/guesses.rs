//! A drafted schema reads its own dump with no warning, and gives what `--infer` gives.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::super::{bytes, for_all};
use super::types::types;
use super::{Entry, contents, dump, tables};
use crate::support::{Scratch, decode};

/// The second starts with letters, which a prefix must not take in.
const ADDRESSES: [[u8; 20]; 2] = [[0xb2; 20], *b"id\x99 is an address \x99\x99"];

#[test]
fn a_draft_fits_tables_with_some_damage() {
    for_all(untidy_entries(), assert_draft_fits);
}

#[test]
fn a_draft_fits_keys_that_are_easily_confused() {
    for_all(confusing_entries(), assert_draft_fits);
}

fn assert_draft_fits(mut entries: Vec<Entry>) {
    // One short key rules out the warning that all keys seem to start with a contract's id.
    entries.push((vec![0xff], Vec::new()));
    let dump = dump(&entries);
    let draft = decode(&["neo", "--draft-schema", "--from", "hex"], &dump).succeeds_quietly();
    let scratch = Scratch::new();
    let schema = scratch.write("schema.json", draft.stdout);
    decode(&["check", &schema], "").exits(0);

    let decoded = decode(&["neo", "-s", &schema, "--from", "hex"], &dump).succeeds_quietly();
    assert_eq!(decoded.json().as_array().unwrap().len(), entries.len());
    let inferred = decode(&["neo", "--infer", "--strict", "--from", "hex"], &dump).exits(0);
    assert_eq!(inferred.text(), decoded.text());
}

/// The entries of some tables, with a few values damaged and a few entries that follow no pattern.
fn untidy_entries() -> impl Strategy<Value = Vec<Entry>> {
    let stray_key =
        prop_oneof![bytes(1..4), vec(0..8_u8, 1..4), "[ab]{1,4}[0-9]?".prop_map(Vec::from)];
    let strays = vec((stray_key, bytes(0..6)), 0..8);
    let damage = vec(any::<(Index, Index, u8)>(), 0..4);
    (tables(), strays, damage).prop_map(|(tables, strays, damage)| {
        let (_, mut entries) = contents(&tables);
        for (entry, place, byte) in damage {
            let (_, value) = entry.get_mut(&mut entries);
            value.insert(place.index(value.len() + 1), byte);
        }
        [entries, strays].concat()
    })
}

/// Families of keys whose prefixes start one another, and whose data may pass for a prefix.
fn confusing_entries() -> impl Strategy<Value = Vec<Entry>> {
    let prefix = prop_oneof![
        vec(0..6_u8, 0..3),
        select(&["i", "id", "id_", "idle", " ", "12", "$unclaimed", "a\"\\"][..])
            .prop_map(Vec::from),
    ];
    let family = (prefix, vec(0..KINDS_OF_PART, 0..3), types(), select(&[1, 3, 24][..]));
    let family = family.prop_flat_map(|(prefix, kinds, value_type, size)| {
        let parts: Vec<_> = kinds.into_iter().map(part).collect();
        let key = parts.prop_map(move |parts| [prefix.clone(), parts.concat()].concat());
        let typed = value_type.values().prop_map(|value| value.bytes);
        vec((key, prop_oneof![30 => typed, 1 => part(0)]), size)
    });
    vec(family, 1..10).prop_map(|families| families.concat())
}

const KINDS_OF_PART: u8 = 7;

/// Some bytes of a key, of the `kind`th kind.
fn part(kind: u8) -> BoxedStrategy<Vec<u8>> {
    match kind {
        0 => select(&ADDRESSES[..]).prop_map(Vec::from).boxed(),
        1 => select(&[20, 32, 33][..]).prop_flat_map(bytes).boxed(),
        2 => select(&[1, 2, 4, 8][..]).prop_flat_map(bytes).boxed(),
        3 => bytes(0..3),
        4 => vec(0..4_u8, 1..3).boxed(),
        5 => "[0-9]{1,3}".prop_map(Vec::from).boxed(),
        _ => "[a-eé]{0,10}".prop_map(Vec::from).boxed(),
    }
}
