//! Collects the Store logs from what nodes, explorers, indexers and Foundry print, through whatever
//! JSON wraps them.

mod anvil;
mod cast;
mod fast;
mod members;
mod paging;
mod return_data;
mod saved;

pub(super) use return_data::{is_call_reply, read_return_data};

use foldhash::HashSet;

use super::log::{Address, Log, Order};
use crate::binary::hex;
use crate::diagnostic::{Error, Locate, Result, Warnings};
use crate::json::reply::{self, Loose};
use crate::json::split::{self, Wrapping};
use crate::json::walk::{self, DumpObject};
use members::{Item, Wrapper, quantity};
use paging::{FULL_PAGE, Paging};

/// The Store logs of all inputs, in the order in which they were read.
#[derive(Default)]
pub(super) struct Dump {
    /// The Stores to keep. An empty list keeps all.
    pub(super) addresses: Vec<Address>,
    /// The logs, left in the vectors that the scanning threads filled so that none is copied.
    runs: Vec<Vec<Log>>,
    /// How many blocks the latest snapshot covers.
    pub(super) snapshot_blocks: Option<u64>,
    paging: Paging,
    /// Whether some log names its transaction by the hash alone.
    lacks_transaction_indexes: bool,
}

/// Whether `text` is empty, JSON or the output of `cast`. Only parsing it tells if it has logs.
pub(super) fn may_hold_logs(text: &str) -> bool {
    text.trim().is_empty() || reply::starts_like_json(text) || cast::is_cast_output(text)
}

impl Dump {
    /// An empty dump that will keep only the logs of `addresses`, or all logs if that list is
    /// empty.
    pub(super) fn of(addresses: Vec<Address>) -> Dump {
        Dump { addresses, ..Dump::default() }
    }

    pub(super) fn logs(&self) -> impl Iterator<Item = &Log> {
        self.runs.iter().flatten()
    }

    /// Adds the logs of one input.
    pub(super) fn read(&mut self, text: &str, warnings: &mut Warnings) -> Result<()> {
        if reply::starts_like_json(text) {
            self.read_json(text, warnings)
        } else {
            self.read_cast(text, warnings)
        }
    }

    /// Settles what depends on all inputs. Logs after `last_block` will not be used.
    pub(super) fn finish(&mut self, last_block: Option<u64>, warnings: &mut Warnings) {
        self.paging.warn(last_block, warnings);
        if self.lacks_transaction_indexes {
            self.drop_transaction_indexes_of_overlaps();
        }
    }

    /// Blockscout's logs have no transaction index, so they cannot be sorted among a node's, which
    /// do. A block in which both show one transaction is therefore sorted by `logIndex` alone.
    fn drop_transaction_indexes_of_overlaps(&mut self) {
        let transactions = |has_index: bool| {
            self.logs()
                .filter(move |log| log.has_transaction_index == has_index)
                .filter_map(|log| Some((log.position.block?, log.transaction_hash?)))
        };
        let without_index: HashSet<_> = transactions(false).collect();
        let overlaps = transactions(true).filter(|transaction| without_index.contains(transaction));
        let blocks: HashSet<u64> = overlaps.map(|(block, _)| block).collect();
        for log in self.runs.iter_mut().flatten() {
            if log.position.block.is_some_and(|block| blocks.contains(&block)) {
                log.position.transaction_index = 0;
            }
        }
    }

    fn read_json(&mut self, text: &str, warnings: &mut Warnings) -> Result<()> {
        let mut outline = String::new();
        let documents = split::documents::<Item<'_>>(text, &mut outline)?;
        walk::documents(documents, &mut |item, depth| self.add_item(item, depth, None, warnings))
    }

    /// Adds the logs of `item`. If it lies in a snapshot, `snapshot_blocks` is the number of blocks
    /// that the snapshot covers.
    fn add_item(
        &mut self,
        item: Item<'_>,
        depth: usize,
        snapshot_blocks: Option<u64>,
        warnings: &mut Warnings,
    ) -> Result<()> {
        self.paging.add_log(item.latest());
        let is_kept = |address: Option<Address>| {
            self.addresses.is_empty()
                || address.is_none_or(|address| self.addresses.contains(&address))
        };
        match item {
            Item::Log { mut log, .. } if is_kept(Some(log.address)) => {
                log.snapshot_blocks = snapshot_blocks;
                self.snapshot_blocks = self.snapshot_blocks.max(log.snapshot_blocks);
                self.lacks_transaction_indexes |=
                    !log.has_transaction_index && log.transaction_hash.is_some();
                match self.runs.last_mut() {
                    Some(run) => run.push(*log),
                    None => self.runs.push(vec![*log]),
                }
            }
            Item::Run { mut logs, .. } => {
                if !self.addresses.is_empty() {
                    logs.retain(|log| is_kept(Some(log.address)));
                }
                self.runs.push(logs);
            }
            Item::PrereleaseSplice(address) if is_kept(address) => {
                warnings.add(
                    "a Store_SpliceDynamicData of a pre-release (before March 2024) is \
                     skipped, so rows may be stale",
                );
            }
            Item::Invalid(error, address) if is_kept(address) => return Err(error),
            Item::Wrapper(wrapper) if wrapper.member == "records" => {
                return saved::records(*wrapper, depth, &mut |item| {
                    self.add_item(item, depth, None, warnings)
                });
            }
            Item::Wrapper(wrapper) => return self.add_wrapped(*wrapper, depth, warnings),
            Item::AnvilState(transactions) => {
                return anvil::logs(transactions, &mut |item| {
                    self.add_item(item, depth, None, warnings)
                });
            }
            _ => {}
        }
        Ok(())
    }

    fn add_wrapped(
        &mut self,
        wrapper: Wrapper<'_>,
        depth: usize,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let elements = wrapper.content.as_array().unwrap_or_default();
        match (wrapper.member, &wrapper.content) {
            // The reply to `eth_subscribe` holds the subscription's id.
            ("result", Loose::Text(id)) if hex::has_prefix(id) => return Ok(()),
            ("result", Loose::Null) => {
                return Err(Error::invalid("the reply's result is null")
                    .help("the node does not know that transaction or block"));
            }
            ("items", _) if elements.iter().any(is_log_without_block) => warnings.add(
                "logs in `items` have no block number, so they are replayed as they are listed; \
                 Blockscout lists an address's logs newest first",
            ),
            _ => {}
        }
        self.paging.add_reply(wrapper.has_next_page);
        let count = |element: &Loose<'_, Item<'_>>| element.as_object().map_or(1, Item::elements);
        let is_full_page =
            wrapper.member == "result" && elements.iter().map(count).sum::<usize>() == FULL_PAGE;
        let full_page = is_full_page.then(|| self.paging.begin_full_page());

        let snapshot_blocks = snapshot_blocks(&wrapper).in_field("blockNumber")?;
        let mut add_item = |item, depth| self.add_item(item, depth, snapshot_blocks, warnings);
        walk::objects(wrapper.content, depth, &mut add_item).in_field(wrapper.member)?;
        if let Some(latest_before) = full_page {
            self.paging.end_full_page(latest_before);
        }
        Ok(())
    }
}

impl Item<'_> {
    /// The position of a log, or the latest in a run of logs.
    fn latest(&self) -> Option<Order> {
        match self {
            Item::Log { log, .. } if !log.is_saved_record => log.position.order(),
            Item::Run { latest, .. } | Item::OtherLog(latest) => *latest,
            _ => None,
        }
    }
}

impl DumpObject for Item<'_> {
    const EXPECTED: &'static str = "a log, or an array or object that holds logs";

    fn elements(&self) -> usize {
        if let Item::Run { elements, .. } = self { *elements } else { 1 }
    }
}

impl<'a> Wrapping<'a> for Item<'a> {
    fn content(&mut self) -> Option<&mut Loose<'a, Self>> {
        match self {
            Item::Wrapper(wrapper) => Some(&mut wrapper.content),
            _ => None,
        }
    }
}

fn is_log_without_block(element: &Loose<'_, Item<'_>>) -> bool {
    matches!(element.as_object(), Some(Item::Log { log, .. }) if log.position.block.is_none())
}

/// How many blocks the wrapper covers, if it is an indexer's snapshot. A receipt has a
/// `blockNumber` and `logs` too, but a snapshot's logs come decoded and have no block of their own.
fn snapshot_blocks(wrapper: &Wrapper<'_>) -> Result<Option<u64>> {
    let is_snapshot_row = |element: &Loose<'_, Item<'_>>| {
        is_log_without_block(element)
            && matches!(element.as_object(), Some(Item::Log { has_arguments: true, .. }))
    };
    let logs = wrapper.content.as_array().unwrap_or_default();
    if wrapper.member != "logs" || logs.is_empty() || !logs.iter().all(is_snapshot_row) {
        return Ok(None);
    }
    // A snapshot as of block -1 covers no block.
    match &wrapper.block_number {
        Loose::OtherNumber(-1.0) => Ok(Some(0)),
        Loose::Text(block) if block == "-1" => Ok(Some(0)),
        block => Ok(quantity(block)?.map(|block| block.saturating_add(1))),
    }
}
