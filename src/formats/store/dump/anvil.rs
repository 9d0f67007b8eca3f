//! Reads the logs in the state that anvil saves with `--dump-state` or `--state`.
//!
//! The state lists its transactions in no order, and the logs in their receipts have no position.

use serde::Deserialize;

use super::members::{Item, hash, quantity};
use crate::diagnostic::{Error, Locate, Result};
use crate::formats::store::log::Position;
use crate::formats::store::word::Word;
use crate::json::reply::Loose;

#[derive(Default, Deserialize)]
#[serde(default, bound(deserialize = "'de: 'a"))]
pub(super) struct Transaction<'a> {
    block_number: Loose<'a>,
    block_hash: Loose<'a>,
    info: Loose<'a, Info<'a>>,
    receipt: Loose<'a, Receipt<'a>>,
}

#[derive(Default, Deserialize)]
#[serde(default, bound(deserialize = "'de: 'a"))]
struct Info<'a> {
    transaction_index: Loose<'a>,
    transaction_hash: Loose<'a>,
}

#[derive(Default, Deserialize)]
#[serde(default, bound(deserialize = "'de: 'a"))]
struct Receipt<'a> {
    logs: Loose<'a, Item<'a>>,
}

/// A transaction whose members have been read.
struct Mined<'a> {
    /// Its index in the state's `transactions`.
    element: usize,
    block: u64,
    index: u64,
    block_hash: Option<Word>,
    hash: Option<Word>,
    logs: Vec<Loose<'a, Item<'a>>>,
}

/// Visits the logs of all `transactions`, each with the position that `eth_getLogs` would give it.
pub(super) fn logs<'a>(
    transactions: Loose<'a, Transaction<'a>>,
    visit: &mut dyn FnMut(Item<'a>) -> Result<()>,
) -> Result<()> {
    if !transactions.is_present() {
        return Err(Error::invalid("this state of anvil has no transactions, and so no logs")
            .help("older versions of anvil do not save them"));
    }
    let read = |(element, transaction)| Mined::read(element, transaction).in_element(element);
    let mined = into_array(transactions)
        .and_then(|all| all.into_iter().enumerate().map(read).collect::<Result<Vec<_>>>());
    let mut mined = mined.in_field("transactions")?;
    mined.sort_by_key(|transaction| (transaction.block, transaction.index));

    for block in mined.chunk_by_mut(|a, b| a.block == b.block) {
        let mut next_log_index = 0;
        for transaction in block {
            let outcome = transaction.visit_logs(&mut next_log_index, visit);
            let outcome = outcome.in_field("logs").in_field("receipt");
            outcome.in_element(transaction.element).in_field("transactions")?;
        }
    }
    Ok(())
}

impl<'a> Mined<'a> {
    fn read(element: usize, transaction: Loose<'a, Transaction<'a>>) -> Result<Self> {
        let number =
            |member: &Loose<'_>| quantity(member)?.ok_or_else(|| member.mismatch("a number"));
        let transaction = into_object(transaction)?;
        let info = into_object(transaction.info).in_field("info")?;
        let receipt = into_object(transaction.receipt).in_field("receipt")?;
        Ok(Mined {
            element,
            block: number(&transaction.block_number).in_field("block_number")?,
            index: number(&info.transaction_index)
                .in_field("transaction_index")
                .in_field("info")?,
            block_hash: hash(&transaction.block_hash).in_field("block_hash")?,
            hash: hash(&info.transaction_hash).in_field("transaction_hash").in_field("info")?,
            logs: into_array(receipt.logs).in_field("logs").in_field("receipt")?,
        })
    }

    /// Hands the logs to `visit`. A log's index counts through the block, other events included.
    fn visit_logs(
        &mut self,
        next_log_index: &mut u64,
        visit: &mut dyn FnMut(Item<'a>) -> Result<()>,
    ) -> Result<()> {
        for (element, item) in self.logs.drain(..).enumerate() {
            let mut item = into_object(item).in_element(element)?;
            if let Item::Log { log, .. } = &mut item {
                log.position = Position {
                    block: Some(self.block),
                    transaction_index: self.index,
                    log_index: Some(*next_log_index),
                };
                log.has_transaction_index = true;
                (log.block_hash, log.transaction_hash) = (self.block_hash, self.hash);
            }
            *next_log_index += 1;
            visit(item).in_element(element)?;
        }
        Ok(())
    }
}

fn into_object<O>(value: Loose<'_, O>) -> Result<O> {
    match value {
        Loose::Object(object) => Ok(*object),
        other => Err(other.mismatch("an object")),
    }
}

fn into_array<O>(value: Loose<'_, O>) -> Result<Vec<Loose<'_, O>>> {
    match value {
        Loose::Array(elements) => Ok(elements),
        other => Err(other.mismatch("an array")),
    }
}
