//! Inputs that are large and valid. Work that grew with the square of their size would not end.

use serde_json::json;

use crate::build::{epee, near_state};
use crate::capped::{VIEWS, Verdicts, capped};

/// The entries `k0`, `k1`, ... of a section, each the number 1.
fn numbered_entries(count: u64) -> impl Iterator<Item = Vec<u8>> {
    (0..count).map(|index| epee::entry(&format!("k{index}"), epee::U8, &[1]))
}

#[test]
fn a_duplicate_is_found_among_a_million_keys() {
    let entries = numbered_entries(1_000_000).chain(numbered_entries(1));
    let storage = epee::storage(1_000_001, &entries.collect::<Vec<_>>().concat());
    capped(&["epee"], storage).refuses("duplicate key").says("at k0");
}

#[test]
fn every_view_shows_the_last_of_many_keys() {
    let storage = epee::storage(50_000, &numbered_entries(50_000).collect::<Vec<_>>().concat());
    for view in VIEWS {
        let shown = capped(&["epee", "-o", view], &storage).succeeds_quietly();
        assert!(shown.text().contains("k49999"), "{view}");
    }
}

#[test]
fn rows_that_share_no_member_do_not_make_a_square_table() {
    let section = |entry| [epee::varint(1).to_vec(), entry].concat();
    let rows: Vec<u8> = numbered_entries(20_000).flat_map(section).collect();
    let array = [&epee::varint(20_000)[..], &rows].concat();
    let storage = epee::storage(1, &epee::entry("rows", epee::ARRAY_OF | epee::OBJECT, &array));
    let table = capped(&["epee", "-o", "table"], storage).succeeds_quietly().text();
    assert!(table.contains("k19999"));
    assert!(table.len() < 20_000 * 2_000, "{} bytes", table.len());
}

#[test]
fn each_of_many_near_prefixes_gets_its_own_key() {
    let count = 50_000;
    let root = ("STATE".to_owned(), json!({"maps": {"keyPrefix": "m"}}).to_string());
    let maps = (0..count).flat_map(|index| {
        let descriptor = format!(r#"{{"keyPrefix":"p{index}:"}}"#);
        [(format!("m{index}"), descriptor), (format!("p{index}:own"), index.to_string())]
    });
    let shown = capped(&["near", "-c"], near_state(maps.chain([root]))).succeeds_quietly().json();
    for index in 0..count {
        assert_eq!(shown["maps"][index.to_string()], json!({"own": index}));
    }
}

#[test]
fn many_different_warnings_are_counted_instead_of_listed() {
    let storage = epee::storage(10_000, &numbered_entries(10_000).collect::<Vec<_>>().concat());
    let run = capped(&["epee", "--message", "ping"], storage).exits(0).says("9800 more");
    assert_eq!(run.stderr.lines().count(), 201);
}
