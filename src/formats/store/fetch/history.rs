//! The logs of some Stores, and the registrations that those logs lack.

use std::collections::BTreeSet;

use serde_json::json;

use super::logs::{self, FetchedLog, Filter};
use super::names::{self, ids_of};
use super::records::FetchedRecord;
use super::registrations::Registrations;
use super::{Blocks, Fetch, no_contract, rows};
use crate::diagnostic::{Error, Result, Warnings};
use crate::formats::store::document::Options;
use crate::formats::store::log::{Address, TableRef};
use crate::formats::store::schema::{BUILT_IN, Schema};
use crate::formats::store::word::ResourceId;
use crate::rpc::Client;

pub(super) fn fetch(
    client: &mut Client,
    &Fetch { first_block, is_saved }: &Fetch,
    options: &Options,
    declared: &Schema,
    warnings: &mut Warnings,
) -> Result<()> {
    let addresses = &options.addresses;
    check_order(first_block, options.last_block)?;
    addresses.iter().try_for_each(|address| require_contract(client, address))?;
    let Blocks { last, latest } = Blocks::ask(client, options.last_block)?;
    check_order(first_block, Some(last))?;

    let mut registrations = Registrations::at(latest);
    let mut named = BTreeSet::new();
    if !is_saved || !options.keys.is_empty() {
        named = named_tables(client, options, declared, &mut registrations).unwrap_or_default();
    }
    // A mistyped key is better found before a long fetch than after it.
    if let (Some(&table), 1, false) = (named.first(), named.len(), options.keys.is_empty()) {
        let registered =
            registrations.get(client, table).and_then(FetchedRecord::registered_schema);
        rows::keys(options, table.1, registered.as_ref(), declared)?;
    }

    let asked = if is_saved { Vec::new() } else { ids_of(&named) };
    let mut seen = Seen { used: named, registered: BTreeSet::new() };
    let mut fetch_logs = |tables: &[ResourceId], seen: &mut Seen| {
        let filter = Filter { addresses, tables };
        logs::fetch_blocks(client, filter, first_block, last, &mut |log| seen.add(log), warnings)
    };
    fetch_logs(&asked, &mut seen)?;
    if !asked.is_empty() {
        // A pattern, or a name without its namespace, may fit more tables than were known.
        let fitting = names::kept(&options.tables, ids_of(&seen.registered), declared);
        let missed = Vec::from_iter(fitting.into_iter().filter(|id| !asked.contains(id)));
        if !missed.is_empty() {
            fetch_logs(&missed, &mut seen)?;
        }
    }

    let kept = names::kept(&options.tables, ids_of(&seen.used), declared);
    let mut lacking = &seen.used - &seen.registered;
    lacking.retain(|TableRef(_, id)| kept.contains(id) && BUILT_IN.find(*id).is_none());
    registrations.keep(client, &lacking)
}

fn check_order(first: Option<u64>, last: Option<u64>) -> Result<()> {
    match first.zip(last) {
        Some((first, last)) if first > last => {
            Err(Error::usage(format!("--from-block {first} is after the last block, {last}")))
        }
        _ => Ok(()),
    }
}

/// Without this, a mistyped address would be searched for through the whole chain.
fn require_contract(client: &Client, address: &Address) -> Result<()> {
    let params = json!([const_hex::encode_prefixed(address), "latest"]);
    match client.call_optional::<String>("eth_getCode", &params)?.as_deref() {
        Some("0x") => Err(no_contract(client, address, None)),
        _ => Ok(()),
    }
}

/// The registered tables that `--table` names, or `None` if some name has none or the node does not
/// tell.
fn named_tables(
    client: &Client,
    options: &Options,
    declared: &Schema,
    registrations: &mut Registrations,
) -> Option<BTreeSet<TableRef>> {
    let ids_by_name: Vec<_> =
        options.tables.iter().map(|name| names::ids(name, declared)).collect();
    if ids_by_name.iter().any(BTreeSet::is_empty) {
        return None;
    }
    let mut tables = BTreeSet::new();
    for ids in ids_by_name {
        for &id in &ids {
            for &address in &options.addresses {
                let table = TableRef(address, id);
                if registrations.get(client, table)?.exists() {
                    tables.insert(table);
                }
            }
        }
        if !tables.iter().any(|TableRef(_, id)| ids.contains(id)) {
            return None;
        }
    }
    Some(tables)
}

/// The tables that a fetch has come across.
struct Seen {
    /// Those that a log writes to, or that `--table` names.
    used: BTreeSet<TableRef>,
    /// Those that a log registers.
    registered: BTreeSet<TableRef>,
}

impl Seen {
    fn add(&mut self, log: &FetchedLog) {
        let Some((_, table)) = log.write() else { return };
        self.used.insert(table);
        if table.1 == ResourceId::TABLES {
            self.registered.extend(log.registered_table());
        }
    }
}
