//! The general reader of a JSON object in the input: tells a log from a wrapper around logs, and
//! says what is wrong with a malformed one.

use bytes::BytesMut;
use serde::Deserialize;
use serde_json::Value;

use super::anvil::Transaction;
use crate::binary::hex;
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Error, Locate, Result};
use crate::formats::store::log::{
    Address, Change, Event, EventKind, Log, Order, PRERELEASE_SPLICE_TOPIC, Position,
};
use crate::formats::store::word::{self, ResourceId, Word};
use crate::json::reply::{self, Loose};

/// Every member that a log or a wrapper may have. Each takes any JSON type, because what is
/// expected of it is known only once the object's kind is.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase", bound(deserialize = "'de: 'a"))]
pub(super) struct Members<'a> {
    pub(super) address: Loose<'a, Account<'a>>,
    pub(super) topics: Loose<'a>,
    /// A log's data in hex, or the payload of a tRPC reply.
    pub(super) data: Loose<'a, Item<'a>>,
    pub(super) block_number: Loose<'a>,
    pub(super) transaction_index: Loose<'a>,
    pub(super) log_index: Loose<'a>,
    /// What ethers 6 and Blockscout call `logIndex`.
    pub(super) index: Loose<'a>,
    pub(super) block_hash: Loose<'a>,
    pub(super) transaction_hash: Loose<'a>,
    // These are not aliases of the members above, since serde would refuse a log that has both.
    #[serde(rename = "block_number")]
    pub(super) snake_block_number: Loose<'a>,
    #[serde(rename = "transaction_index")]
    pub(super) snake_transaction_index: Loose<'a>,
    #[serde(rename = "log_index")]
    pub(super) snake_log_index: Loose<'a>,
    #[serde(rename = "block_hash")]
    pub(super) snake_block_hash: Loose<'a>,
    #[serde(rename = "transaction_hash")]
    pub(super) snake_transaction_hash: Loose<'a>,
    /// What Blockscout called `transaction_hash` at first.
    #[serde(rename = "tx_hash")]
    pub(super) tx_hash: Loose<'a>,
    pub(super) removed: Loose<'a>,
    pub(super) event_name: Loose<'a>,
    pub(super) args: Loose<'a, Arguments<'a>>,
    pub(super) error: Option<Box<Value>>,
    pub(super) status: Loose<'a>,
    pub(super) message: Loose<'a>,
    pub(super) logs: Loose<'a, Item<'a>>,
    pub(super) items: Loose<'a, Item<'a>>,
    pub(super) receipts: Loose<'a, Item<'a>>,
    pub(super) deployments: Loose<'a, Item<'a>>,
    pub(super) result: Loose<'a, Item<'a>>,
    pub(super) params: Loose<'a, Item<'a>>,
    pub(super) json: Loose<'a, Item<'a>>,
    pub(super) records: Loose<'a, Item<'a>>,
    #[serde(rename = "next_page_params")]
    pub(super) next_page_params: Loose<'a>,
    /// The member that tells anvil's saved state from other objects with `transactions`.
    #[serde(rename = "best_block_number")]
    pub(super) best_block_number: Loose<'a>,
    pub(super) transactions: Loose<'a, Transaction<'a>>,
}

/// An address as Blockscout's `/api/v2` gives it.
#[derive(Default, Deserialize)]
#[serde(default, bound(deserialize = "'de: 'a"))]
pub(super) struct Account<'a> {
    hash: Loose<'a>,
}

/// The `args` of an event that viem or the MUD indexer has already decoded.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase", bound(deserialize = "'de: 'a"))]
pub(super) struct Arguments<'a> {
    table_id: Loose<'a>,
    key_tuple: Loose<'a>,
    static_data: Loose<'a>,
    encoded_lengths: Loose<'a>,
    dynamic_data: Loose<'a>,
    dynamic_field_index: Loose<'a>,
    start: Loose<'a>,
    delete_count: Loose<'a>,
    data: Loose<'a>,
}

/// What a JSON object turned out to be. This is decided as soon as the object ends, so that the
/// large [`Members`] struct never reaches the heap.
#[derive(Deserialize)]
#[serde(from = "Members<'a>", bound(deserialize = "'de: 'a"))]
pub(super) enum Item<'a> {
    /// A Store's log. `has_arguments` says that it came decoded, as the rows of a snapshot do.
    Log {
        log: Box<Log>,
        has_arguments: bool,
    },
    /// Consecutive `elements` of an array that the fast path read. `logs` are the Store logs among
    /// them, and `latest` is the latest position of any.
    Run {
        elements: usize,
        logs: Vec<Log>,
        latest: Option<Order>,
    },
    /// A log of an event that is not a Store's.
    OtherLog(Option<Order>),
    /// A `Store_SpliceDynamicData` in the layout of MUD's pre-releases, skipped with a warning.
    PrereleaseSplice(Option<Address>),
    /// A malformed object or a node's error. If its address could be read, `--address` may skip it
    /// as another contract's log.
    Invalid(Error, Option<Address>),
    Wrapper(Box<Wrapper<'a>>),
    /// The `transactions` of anvil's saved state.
    AnvilState(Loose<'a, Transaction<'a>>),
}

/// An object with logs in one `member`, such as an RPC reply, a receipt or a snapshot.
pub(super) struct Wrapper<'a> {
    pub(super) member: &'static str,
    pub(super) content: Loose<'a, Item<'a>>,
    pub(super) block_number: Loose<'a>,
    /// Whether another page follows, if the object says so.
    pub(super) has_next_page: Option<bool>,
}

impl<'a> From<Members<'a>> for Item<'a> {
    #[inline]
    fn from(members: Members<'a>) -> Item<'a> {
        let kind = members
            .event_name
            .as_str()
            .and_then(|name| EventKind::ALL.into_iter().find(|kind| kind.name() == name));
        let read = match (kind, &members.args) {
            (Some(kind), Loose::Object(arguments)) => members.decoded_log(kind, arguments),
            _ if members.topics.is_present() => members.raw_log(),
            _ => return members.into_wrapper(),
        };
        read.unwrap_or_else(|error| {
            Item::Invalid(error.maybe_help(members.position_hint()), members.address().ok())
        })
    }
}

impl<'a> Members<'a> {
    fn into_wrapper(self) -> Item<'a> {
        let invalid = |error| Item::Invalid(error, None);
        if let Some(error) = &self.error {
            return invalid(reply::node_error(error));
        }
        if let Some(refusal) = self.explorer_refusal() {
            return invalid(reply::node_error(&refusal.into()));
        }
        if self.best_block_number.is_present() {
            return Item::AnvilState(self.transactions);
        }
        let is_other_event = self.args.is_present()
            && self.event_name.as_str().is_some_and(|name| !name.starts_with("Store_"));
        let other_event = is_other_event.then(|| self.other_log());
        let candidates = [
            ("logs", self.logs),
            ("items", self.items),
            ("receipts", self.receipts),
            ("deployments", self.deployments),
            ("result", self.result),
            ("params", self.params),
            ("data", self.data),
            ("json", self.json),
            ("records", self.records),
        ];
        if let Some((member, content)) =
            candidates.into_iter().find(|(_, content)| content.is_present())
        {
            let next_page = self.next_page_params;
            return Item::Wrapper(Box::new(Wrapper {
                member,
                content,
                block_number: self.block_number,
                has_next_page: next_page.is_present().then(|| next_page.has_value()),
            }));
        }
        other_event.unwrap_or_else(|| {
            let said = self.message.as_str().map(|said| format!("it says {}", quote(said)));
            invalid(
                Error::invalid("this object is not a log and holds none")
                    .expected("`topics`, `logs` or `result`", "none of them")
                    .maybe_help(said),
            )
        })
    }

    /// Why an explorer refused a request. Etherscan says so in `result`, and Blockscout in
    /// `message`. Both also give the status 0 to an empty list of logs.
    fn explorer_refusal(&self) -> Option<&str> {
        match (self.status.as_str()?, &self.result) {
            ("0", Loose::Null) => self.message.as_str(),
            ("0", result) => result.as_str(),
            _ => None,
        }
    }

    fn other_log(&self) -> Item<'a> {
        Item::OtherLog(self.position().ok().and_then(Position::order))
    }

    /// Reads a log that has `topics` and ABI-encoded `data`.
    fn raw_log(&self) -> Result<Item<'a>> {
        let Loose::Array(topics) = &self.topics else {
            return Err(self.topics.mismatch("an array").in_field("topics"));
        };
        let (address, data) =
            (self.address()?, self.data.expect_str("the log's data in hex").in_field("data")?);
        // Blockscout pads the topics with nulls.
        let mut topics = topics.iter().filter(|topic| topic.has_value());
        let Some(first) = topics.next().map(hex_array).transpose().in_field("topics")? else {
            return Ok(self.other_log());
        };
        let Some(kind) = EventKind::of_topic(first) else {
            return Ok(if first == PRERELEASE_SPLICE_TOPIC {
                Item::PrereleaseSplice(Some(address))
            } else {
                self.other_log()
            });
        };
        let (Some(table), None) = (topics.next(), topics.next()) else {
            return Err(Error::invalid(format!(
                "a log of {} must have exactly two topics",
                kind.name()
            ))
            .in_field("topics"));
        };
        let data = hex::decode(data).in_field("data")?;
        let event = Event::decode(kind, &data, &mut BytesMut::new())
            .with_excerpt(&data)
            .in_field("data")?;
        Ok(Item::Log {
            log: self.log(address, hex_array(table).in_field("topics")?, event)?,
            has_arguments: false,
        })
    }

    /// Reads a log that has `eventName` and `args`.
    fn decoded_log(&self, kind: EventKind, arguments: &Arguments<'_>) -> Result<Item<'a>> {
        let table = hex_array(&arguments.table_id).in_field("tableId").in_field("args")?;
        Ok(Item::Log {
            log: self.log(self.address()?, table, arguments.event(kind).in_field("args")?)?,
            has_arguments: true,
        })
    }

    fn address(&self) -> Result<Address> {
        match &self.address {
            Loose::Object(account) => hex_array(&account.hash).in_field("hash"),
            address => hex_array(address),
        }
        .in_field("address")
    }

    #[inline]
    fn transaction_index(&self) -> Result<Option<u64>> {
        let names = [
            ("transactionIndex", &self.transaction_index),
            ("transaction_index", &self.snake_transaction_index),
        ];
        read_first(names, quantity)
    }

    fn position(&self) -> Result<Position> {
        let block =
            [("blockNumber", &self.block_number), ("block_number", &self.snake_block_number)];
        let log_index = [
            ("logIndex", &self.log_index),
            ("log_index", &self.snake_log_index),
            ("index", &self.index),
        ];
        Ok(Position {
            block: read_first(block, quantity)?,
            transaction_index: self.transaction_index()?.unwrap_or(0),
            log_index: read_first(log_index, quantity)?,
        })
    }

    /// The help line that says which log an error is about.
    fn position_hint(&self) -> Option<String> {
        let position = self.position().ok()?;
        Some(format!("this is log {} of block {}", position.log_index?, position.block?))
    }

    fn log(&self, address: Address, table: Word, event: Event) -> Result<Box<Log>> {
        let block_hash = [("blockHash", &self.block_hash), ("block_hash", &self.snake_block_hash)];
        let transaction_hash = [
            ("transactionHash", &self.transaction_hash),
            ("transaction_hash", &self.snake_transaction_hash),
            ("tx_hash", &self.tx_hash),
        ];
        Ok(Box::new(Log {
            address,
            table: ResourceId(table),
            event,
            position: self.position()?,
            has_transaction_index: self.transaction_index()?.is_some(),
            block_hash: read_first(block_hash, hash)?,
            transaction_hash: read_first(transaction_hash, hash)?,
            is_removed: match &self.removed {
                Loose::Absent | Loose::Null | Loose::Bool(false) => false,
                Loose::Bool(true) => true,
                other => return Err(other.mismatch("true or false").in_field("removed")),
            },
            snapshot_blocks: None,
            is_saved_record: false,
        }))
    }
}

impl Arguments<'_> {
    fn event(&self, kind: EventKind) -> Result<Event> {
        let Loose::Array(words) = &self.key_tuple else {
            return Err(self.key_tuple.mismatch("an array").in_field("keyTuple"));
        };
        let key = words
            .iter()
            .map(hex_array)
            .collect::<Result<Vec<Word>>>()
            .in_field("keyTuple")?
            .concat();
        let bytes = |member: &Loose<'_>, name| {
            member.expect_str("hex").and_then(hex::decode).in_field(name)
        };
        let integer = |member: &Loose<'_>, bits: u32, name| {
            let value = quantity(member).in_field(name)?.filter(|value| value >> bits == 0);
            value.ok_or_else(|| {
                member.mismatch(format_args!("an integer of {bits} bits")).in_field(name)
            })
        };
        let lengths = || {
            word::left_padded(&bytes(&self.encoded_lengths, "encodedLengths")?)
                .in_field("encodedLengths")
        };
        let event = |change: Change<&[u8]>| Event::new(&key, change, &mut BytesMut::new());
        Ok(match kind {
            EventKind::Set => event(Change::Set {
                static_data: &bytes(&self.static_data, "staticData")?,
                lengths: &lengths()?,
                dynamic_data: &bytes(&self.dynamic_data, "dynamicData")?,
            }),
            EventKind::SpliceStatic => event(Change::SpliceStatic {
                start: integer(&self.start, 48, "start")?,
                data: &bytes(&self.data, "data")?,
            }),
            EventKind::SpliceDynamic => event(Change::SpliceDynamic {
                field: integer(&self.dynamic_field_index, 8, "dynamicFieldIndex")? as u8,
                start: integer(&self.start, 48, "start")?,
                delete_count: integer(&self.delete_count, 40, "deleteCount")?,
                lengths: &lengths()?,
                data: &bytes(&self.data, "data")?,
            }),
            EventKind::Delete => event(Change::Delete),
        })
    }
}

/// Reads a member that goes by several `names`, under the first of them that has a value.
#[inline]
fn read_first<T, const N: usize>(
    names: [(&str, &Loose<'_>); N],
    read: impl FnOnce(&Loose<'_>) -> Result<Option<T>>,
) -> Result<Option<T>> {
    let found = names.into_iter().find(|(_, member)| member.has_value());
    found.map_or(Ok(None), |(name, member)| read(member).in_field(name))
}

/// Reads the hash of a block or a transaction, which may be missing or empty.
#[inline]
pub(super) fn hash(member: &Loose<'_>) -> Result<Option<Word>> {
    (member.has_value() && member.as_str() != Some("")).then(|| hex_array(member)).transpose()
}

#[inline]
fn hex_array<const N: usize, O>(member: &Loose<'_, O>) -> Result<[u8; N]> {
    hex::decode_array(
        member.as_str().ok_or_else(|| member.mismatch(format_args!("{N} bytes in hex")))?,
    )
}

/// Reads a JSON number, a decimal string or `0x` hex. Etherscan writes zero as `0x`.
#[inline]
pub(super) fn quantity(member: &Loose<'_>) -> Result<Option<u64>> {
    let number = match member {
        Loose::Absent | Loose::Null => return Ok(None),
        Loose::Unsigned(number) => Some(*number),
        Loose::Text(text) if text == "0x" => Some(0),
        Loose::Text(text) => hex::parse_quantity(text),
        _ => None,
    };
    number.map(Some).ok_or_else(|| member.mismatch("a number, in decimal or as 0x and hex"))
}
