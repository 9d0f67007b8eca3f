//! `--key`: asks the Store for a table's registration and for some of its records, and for no logs.

use std::collections::BTreeSet;

use super::records::{self, FetchedRecord, Miss, RecordRef};
use super::{Blocks, Fetch, names, no_contract};
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Error, Result};
use crate::formats::store::document::Options;
use crate::formats::store::key;
use crate::formats::store::log::{Address, TableRef};
use crate::formats::store::schema::Schema;
use crate::formats::store::table::TableSchema;
use crate::formats::store::word::ResourceId;
use crate::json::reply;
use crate::rpc::{Client, Failure};

/// The code of geth's error for a call that reverts with a reason.
const REVERTED: i64 = 3;

pub(super) fn fetch(
    client: &mut Client,
    fetch: &Fetch,
    options: &Options,
    declared: &Schema,
) -> Result<()> {
    if fetch.first_block.is_some() {
        return Err(Error::usage("--key reads a row as of one block, so it takes no --from-block")
            .help("give that block with --block, or add --events for the row's changes"));
    }
    let &[address] = &options.addresses[..] else {
        return Err(Error::usage("--key with --rpc needs one --address"));
    };
    let ids = candidates(&options.tables, declared)?;
    let Blocks { last, latest } = Blocks::ask(client, options.last_block)?;
    let (id, registration) = find_table(client, address, &ids, latest)?;
    let schema = registration.registered_schema();

    let mut rows = Vec::new();
    for key in keys(options, id, schema.as_ref(), declared)? {
        let record = RecordRef { table: TableRef(address, id), key };
        let row = records::get(client, &record, schema.as_ref(), last);
        rows.push(row.map_err(|miss| row_error(client, miss, &address, last, latest))?);
    }
    records::keep(client, latest, [&registration])?;
    records::keep(client, last, &rows)
}

/// The ids that `--table` may mean: one, or those of one name on the chain and off it.
fn candidates(names: &[String], declared: &Schema) -> Result<BTreeSet<ResourceId>> {
    let mut all = BTreeSet::new();
    for name in names {
        let ids = names::ids(name, declared);
        if ids.is_empty() {
            let message = format!("--key needs one table, and {} is a pattern", quote(name));
            return Err(Error::usage(message)
                .help("a Store cannot list its tables; name the table as `namespace__Name`"));
        }
        all.extend(ids);
    }
    let mut one_of_each_name = Vec::from_iter(all.iter().copied());
    one_of_each_name.sort_by(|a, b| a.identifier().cmp(b.identifier()));
    one_of_each_name.dedup_by(|a, b| a.identifier() == b.identifier());
    key::keyed_table(&one_of_each_name.into_iter().collect())?;
    Ok(all)
}

/// The one of `ids` whose records the Store holds, with its registration.
fn find_table(
    client: &Client,
    address: Address,
    ids: &BTreeSet<ResourceId>,
    block: u64,
) -> Result<(ResourceId, FetchedRecord)> {
    let (mut registered, mut label) = (Vec::new(), String::new());
    for &id in ids {
        let row = records::get_registration(client, TableRef(address, id), block)
            .map_err(|miss| registration_error(client, miss, &address, block))?;
        registered.extend(row.exists().then_some((id, row)));
        label = quote(&id.label());
    }
    if registered.is_empty() {
        let address = const_hex::encode_prefixed(address);
        return Err(Error::usage(format!("the Store at {address} has no such table: {label}"))
            .help("a table in a namespace is named `namespace__Name`")
            .help("--list-tables, in place of --table and --key, finds all tables in the logs"));
    }
    registered.into_iter().find(|(id, _)| !names::is_off_chain(*id)).ok_or_else(|| {
        Error::usage(format!("{label} is an off-chain table, which is only in the logs"))
            .help("add --events")
    })
}

/// The words of each key of `--key`, by the schema that the replay will pick too.
pub(super) fn keys(
    options: &Options,
    id: ResourceId,
    registered: Option<&TableSchema>,
    declared: &Schema,
) -> Result<BTreeSet<Vec<u8>>> {
    let declared = declared.find_or_built_in(id).map(|table| &*table.schema);
    // A config that agrees with the chain names the members of enums.
    let agrees = |schema: &&TableSchema| registered.is_none_or(|other| schema.agrees_with(other));
    let schema = declared.filter(agrees).or(registered).ok_or_else(|| {
        Error::usage(format!("--key needs a schema, and {} registers no usable one", id.label()))
            .help("give its schema with -s")
    })?;
    options.keys.iter().map(|text| key::words(text, schema)).collect()
}

fn is_revert(failure: &Failure) -> bool {
    failure.code() == Some(REVERTED) || failure.says("revert")
}

fn registration_error(client: &Client, miss: Miss, address: &Address, block: u64) -> Error {
    let cause = match miss {
        Miss::NoContract => return no_contract(client, address, Some(block)),
        Miss::Refused(failure) if is_revert(&failure) => "reverts".to_owned(),
        Miss::Refused(failure) => return client.error(failure, reply::node_error),
        Miss::Unreadable(error) => format!("returns no registration: {error}"),
    };
    let address = const_hex::encode_prefixed(address);
    Error::usage(format!("the contract at {address} is no Store: its getRecord {cause}"))
        .help("give --address the World itself, not one of its systems or tokens")
}

fn row_error(client: &Client, miss: Miss, address: &Address, block: u64, latest: u64) -> Error {
    match miss {
        Miss::NoContract if block < latest => {
            let address = const_hex::encode_prefixed(address);
            Error::usage(format!("there is no contract at {address} in block {block}"))
                .help("the Store was deployed after that; give a later --block")
        }
        Miss::NoContract => no_contract(client, address, Some(block)),
        Miss::Refused(failure) if block < latest && !failure.is_busy() && !is_revert(&failure) => {
            client
                .error(failure, reply::node_error)
                .help(format!("the state of an old block, here {block}, needs an archive node"))
                .help("without --key, the table is replayed from its logs, which need no old state")
        }
        Miss::Refused(failure) => client.error(failure, reply::node_error),
        Miss::Unreadable(error) => error.in_file(client.host()),
    }
}
