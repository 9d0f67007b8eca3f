//! `--tx`: the logs of a transaction's block, and the records that it writes to as they were before
//! that block. Replaying the one on the other gives the values just before each of its events.

use std::collections::BTreeSet;

use serde::Deserialize;
use serde_json::{Value, json};

use super::logs::{self, FetchedLog, Filter};
use super::records::{self, FetchedRecord, Miss, RecordRef};
use super::registrations::Registrations;
use super::{Blocks, Fetch, names};
use crate::binary::hex;
use crate::diagnostic::{Error, Result, Warnings};
use crate::formats::store::document::Options;
use crate::formats::store::log::TableRef;
use crate::formats::store::schema::Schema;
use crate::formats::store::word::Word;
use crate::json::reply;
use crate::rpc::Client;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Receipt {
    #[serde(default)]
    status: Value,
    #[serde(default)]
    block_number: Value,
    #[serde(default)]
    logs: Vec<FetchedLog>,
}

pub(super) fn fetch(
    client: &mut Client,
    fetch: &Fetch,
    hash: Word,
    options: &mut Options,
    declared: &Schema,
    warnings: &mut Warnings,
) -> Result<()> {
    if fetch.first_block.or(options.last_block).is_some() {
        return Err(Error::usage("--tx with --rpc takes neither --from-block nor --block")
            .help("leave them out: the transaction's receipt tells its block"));
    }
    let hash = const_hex::encode_prefixed(hash);
    let receipt = get_receipt(client, &hash)?;
    if quantity(&receipt.status) == Some(0) {
        warnings.add(format!(
            "transaction {hash} reverted, so it changed nothing; `cast run` shows why"
        ));
        return keep_nothing(client, options);
    }
    let block = quantity(&receipt.block_number).ok_or_else(|| {
        client.fault("sent a receipt with no block number").help("the transaction may be pending")
    })?;
    let is_kept = |TableRef(address, _): &TableRef| {
        options.addresses.is_empty() || options.addresses.contains(address)
    };
    let writes = || receipt.logs.iter().filter_map(|log| Some((log, log.write()?)));
    let mut tables: BTreeSet<_> = writes().map(|(_, (_, table))| table).filter(is_kept).collect();
    if tables.is_empty() {
        return keep_nothing(client, options);
    }

    // Earlier transactions of the block may have written to the same records.
    let mut addresses: Vec<_> = tables.iter().map(|table| table.0).collect();
    addresses.dedup();
    let filter = Filter { addresses: &addresses, tables: &[] };
    let logs = logs::fetch_block(client, filter, block, warnings)?;
    if logs.len() < writes().filter(|(_, (_, table))| is_kept(table)).count() {
        warnings.add(format!(
            "events are missing: {} has fewer logs in block {block} than in the receipt; try \
             again, or ask another node",
            client.host()
        ));
    }

    if !fetch.is_saved {
        let kept = names::kept(&options.tables, names::ids_of(&tables), declared);
        tables.retain(|table| kept.contains(&table.1));
    }
    // A table that the transaction leaves alone passes for a mistyped name unless it is registered.
    let present = names::ids_of(&tables);
    for name in &options.tables {
        if names::fitting(name, &present, declared).is_empty() {
            for id in names::ids(name, declared) {
                tables.extend(addresses.iter().map(|&address| TableRef(address, id)));
            }
        }
    }
    // Behind a load balancer, this may be asked of a node that lags.
    let latest = Blocks::ask(client, None)?.latest.max(block);
    let mut registrations = Registrations::at(latest);
    registrations.keep(client, &tables)?;

    let written = writes()
        .filter(|(_, (_, table))| tables.contains(table) && !names::is_off_chain(table.1))
        .filter_map(|(log, (kind, table))| Some(RecordRef { table, key: log.key(kind)? }))
        .collect();
    match block.checked_sub(1) {
        Some(before) => keep_old_records(client, written, before, &mut registrations, warnings),
        None => Ok(()),
    }
}

fn get_receipt(client: &Client, hash: &str) -> Result<Receipt> {
    client.call::<Option<_>>("eth_getTransactionReceipt", &json!([hash]))?.result.ok_or_else(|| {
        Error::invalid(format!("the reply's result is null: the node has no receipt of {hash}"))
            .in_file(client.host())
            .help("check the hash and the node's chain; the transaction may also be pending, or too old for this node")
    })
}

fn quantity(number: &Value) -> Option<u64> {
    number.as_u64().or_else(|| hex::parse_quantity(number.as_str()?))
}

/// Gives an empty list of logs. Names of tables cannot be checked against it, so they are dropped.
fn keep_nothing(client: &mut Client, options: &mut Options) -> Result<()> {
    options.tables.clear();
    client.keep_text(b"[]")
}

/// Keeps the `written` records as they were at the end of `block`, if the node has that state.
fn keep_old_records(
    client: &mut Client,
    written: BTreeSet<RecordRef>,
    block: u64,
    registrations: &mut Registrations,
    warnings: &mut Warnings,
) -> Result<()> {
    let mut old = Vec::new();
    for record in written {
        let registration = registrations.get(client, record.table);
        // A table that is not registered reads as zeros, whatever it holds.
        if registration.is_some_and(|row| !row.exists()) {
            continue;
        }
        let schema = registration.and_then(FetchedRecord::registered_schema);
        match records::get(client, &record, schema.as_ref(), block) {
            Ok(record) => old.push(record),
            // The Store was deployed in the transaction's block.
            Err(Miss::NoContract) => old.push(FetchedRecord::zeros(record)),
            // Anyone may write a bad record, so one never stops a run.
            Err(Miss::Unreadable(error)) => {
                let label = record.table.1.label();
                warnings.once(("unreadable old record", &label), || {
                    format!("{label}: a record of block {block} is left out: {error}")
                });
            }
            Err(Miss::Refused(failure)) if failure.is_busy() => {
                return Err(client.error(failure, reply::node_error));
            }
            Err(Miss::Refused(failure)) => {
                let error = client.error(failure, reply::node_error);
                warnings.add(format!(
                    "old values need the state of block {block}, which an archive node has; {error}"
                ));
                return Ok(());
            }
        }
    }
    records::keep(client, block, &old)
}
