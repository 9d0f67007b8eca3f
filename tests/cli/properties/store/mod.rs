//! Random sets, splices and deletes replay to the rows of a plain model.

mod abi;
mod field;
mod model;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use serde_json::{Value, json};

use super::{assert_prints, for_all};
use crate::support::decode;
use field::{dynamic_types, static_types};
use model::{Change, Key, Record, Schema, Table};

/// A table's schema, and its changes: one in each block, from block 1 on.
type History = (Schema, Vec<(Key, Change)>);

const MAX_BLOCKS: usize = 30;

fn schemas() -> impl Strategy<Value = Schema> {
    (vec(static_types(), 0..3), vec(static_types(), 0..6), vec(dynamic_types(), 0..=5))
        .prop_map(|(keys, statics, dynamics)| Schema { keys, statics, dynamics })
        .prop_filter("a table has a value", |it| it.statics.len() + it.dynamics.len() > 0)
}

fn changes(schema: &Schema) -> impl Strategy<Value = Change> + use<> {
    let statics: Vec<_> = schema.statics.iter().map(|field| field.values()).collect();
    let dynamics: Vec<_> = schema.dynamics.iter().map(|field| field.values()).collect();
    let record = (statics, dynamics)
        .prop_map(|(statics, dynamics)| Record { static_data: statics.concat(), dynamics });
    (0..10, record, any::<[Index; 3]>()).prop_map(|(choice, source, [field, start, length])| {
        match choice {
            0 => Change::Delete,
            1..3 => Change::Set(source),
            3..7 if !source.dynamics.is_empty() => {
                Change::SpliceDynamic { source, field, start, deleted: length }
            }
            _ => Change::SpliceStatic { source, start, length },
        }
    })
}

fn histories() -> impl Strategy<Value = History> {
    // Few keys, so that changes meet.
    let with_keys = schemas().prop_flat_map(|schema| {
        let key: Vec<_> = schema.keys.iter().map(|field| field.values()).collect();
        (Just(schema), vec(key, 1..4))
    });
    with_keys.prop_flat_map(|(schema, keys)| {
        let changes = vec((select(keys), changes(&schema)), 1..MAX_BLOCKS);
        (Just(schema), changes)
    })
}

/// The logs of these tables up to a block, and the rows that they leave.
fn play(histories: &[History], last_block: usize) -> (Vec<Value>, Value) {
    let (mut logs, mut rows) = (Vec::new(), Vec::new());
    for (index, (schema, changes)) in histories.iter().enumerate() {
        let mut table = Table::new(format!("T{index}"), schema.clone());
        let registration = table.registration();
        let changes = changes.iter().take(last_block);
        let applied = changes.map(|(key, change)| table.apply(key, change.clone()));
        for (block, mut log) in [registration].into_iter().chain(applied).enumerate() {
            log["blockNumber"] = json!(format!("{block:#x}"));
            log["logIndex"] = json!(format!("{index:#x}"));
            logs.push(log);
        }
        rows.extend(table.rows());
    }
    (logs, rows.into())
}

#[track_caller]
fn assert_replays(logs: &[Value], options: &[&str], rows: &Value) {
    let args = [&["store", "--table", "test__*"], options].concat();
    assert_prints(&decode(&args, json!(logs).to_string()).succeeds_quietly(), rows);
}

#[test]
fn replay_agrees_with_the_model_at_any_block() {
    for_all((vec(histories(), 1..4), 0..MAX_BLOCKS), |(histories, block)| {
        let (logs, rows) = play(&histories, MAX_BLOCKS);
        assert_replays(&logs, &[], &rows);
        let (_, earlier_rows) = play(&histories, block);
        assert_replays(&logs, &["--block", &block.to_string()], &earlier_rows);
    });
}

#[test]
fn logs_may_come_in_any_order_and_twice() {
    let moves = vec(any::<(Index, Index, bool)>(), 1..20);
    for_all((vec(histories(), 1..3), moves), |(histories, moves)| {
        let (mut logs, rows) = play(&histories, MAX_BLOCKS);
        for (from, to, is_copied) in moves {
            let (from, to) = (from.index(logs.len()), to.index(logs.len()));
            let log = if is_copied { logs[from].clone() } else { logs.remove(from) };
            logs.insert(to, log);
        }
        assert_replays(&logs, &[], &rows);
    });
}

#[test]
fn rows_encode_to_logs_that_give_them_back() {
    for_all(vec(histories(), 1..3), |histories| {
        let (logs, _) = play(&histories, MAX_BLOCKS);
        let rows = decode(&["store"], json!(logs).to_string()).succeeds_quietly();
        let logs = decode(&["encode", "store"], &rows.stdout).succeeds_quietly();
        assert_prints(&decode(&["store"], logs.stdout).succeeds_quietly(), &rows.json());
    });
}
