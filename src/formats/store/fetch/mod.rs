//! Asks a node for as little as the options need. What it answers becomes an ordinary input, of
//! logs and of records as `getRecord` gave them, so a saved fetch reads as the fetch did.
//!
//! | Module | Job |
//! |---|---|
//! | `rows` | `--key`: some records of one table, with no logs |
//! | `transaction` | `--tx`: one block's logs, and the records as they were before it |
//! | `history` | Any other fetch: logs, and the registrations that they lack |
//! | `logs` | `eth_getLogs`, in ranges that the node accepts |
//! | `records` | `eth_call` of `getRecord`, and the line that keeps its results |
//! | `registrations` | The registrations that a fetch can do without |
//! | `names` | The ids that `--table` stands for, while no table is known |

mod history;
mod logs;
mod names;
mod records;
mod registrations;
mod rows;
mod transaction;

use serde_json::json;

use super::document::{Compiled, Mode};
use super::log::Address;
use crate::binary::hex;
use crate::diagnostic::{Error, Result, Warnings};
use crate::rpc::Client;

/// The options that only a fetch has.
pub(crate) struct Fetch {
    pub(crate) first_block: Option<u64>,
    /// Whether the result goes to a file too, which may later be read with another `--table`.
    pub(crate) is_saved: bool,
}

impl Fetch {
    /// Leaves with `client` the input that the options need.
    pub(crate) fn run(
        &self,
        client: &mut Client,
        compiled: &mut Compiled,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let Compiled { options, schema: declared } = compiled;
        if !options.keys.is_empty() {
            names::check_for_key(&options.tables, declared)?;
        }
        match options.transaction {
            Some(hash) => transaction::fetch(client, self, hash, options, declared, warnings),
            None if options.mode == Mode::Rows && !options.keys.is_empty() => {
                rows::fetch(client, self, options, declared)
            }
            None => history::fetch(client, self, options, declared, warnings),
        }
    }
}

/// The blocks that a fetch asks about.
struct Blocks {
    /// The block of `--block`, or else the latest.
    last: u64,
    /// The node's latest block. Registrations are read there, since every node has its state.
    latest: u64,
}

impl Blocks {
    fn ask(client: &Client, wanted: Option<u64>) -> Result<Blocks> {
        let latest = client.call::<String>("eth_blockNumber", &json!([])).and_then(|reply| {
            hex::parse_quantity(&reply.result).ok_or_else(|| {
                client.fault("answered eth_blockNumber with something that is no number")
            })
        });
        let latest = latest.or_else(|error| wanted.ok_or(error))?;
        match wanted.unwrap_or(latest) {
            // Some nodes accept a future block, and the latest state would pass for that block's.
            last if last > latest => Err(Error::usage(format!(
                "--block {last} is after the node's last block, {latest}"
            ))),
            last => Ok(Blocks { last, latest }),
        }
    }
}

/// The error for an address without code, at `block` if one was asked for.
fn no_contract(client: &Client, address: &Address, block: Option<u64>) -> Error {
    let address = const_hex::encode_prefixed(address);
    let when = block.map(|block| format!(" in block {block}")).unwrap_or_default();
    Error::usage(format!("there is no contract at {address}{when}"))
        .help(format!("check --address, and that {} is of the right chain", client.host()))
}
