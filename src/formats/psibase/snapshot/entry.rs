//! A snapshot's header and entries, and the table that each entry's key names.

use crate::binary::Cursor;
use crate::diagnostic::{Error, Result, Span};

pub(super) const MAGIC: [u8; 4] = [0x00, 0xCF, 0x88, 0x73];
const VERSION: u32 = 0;

/// The size of a database's number, and of the size before a key or a value.
pub(super) const WORD_SIZE: usize = size_of::<u32>();
pub(super) const ACCOUNT_SIZE: usize = size_of::<u64>();
pub(super) const TABLE_NUMBER_SIZE: usize = size_of::<u16>();

/// The database that holds the tables of all services.
const SERVICES: u32 = 0;
/// The database of the entries that describe the snapshot itself.
const FOOTER: u32 = u32::MAX;
/// The node's databases that hold several tables, and so start each key with a table's number.
const NUMBERED_DATABASES: [u32; 3] = [2, 65, FOOTER];

/// The index whose entries hold a table's rows.
pub(super) const PRIMARY_INDEX: u8 = 0;

/// Checks the header, and returns where the first entry starts.
pub(super) fn read_header(snapshot: &[u8]) -> Result<usize> {
    let mut cursor = Cursor::starting_at(snapshot, MAGIC.len());
    match u32::from_le_bytes(cursor.array("a version")?) {
        VERSION => Ok(cursor.position()),
        version => Err(Error::invalid("the snapshot has an unknown version")
            .expected(VERSION, version)
            .at(cursor.since(MAGIC.len()))),
    }
}

/// One key and its value.
#[derive(Clone, Copy)]
pub(super) struct Entry<'s> {
    /// The entry's position in the snapshot.
    pub(super) start: usize,
    /// The whole entry. `key` and `value` count from its start.
    pub(super) bytes: &'s [u8],
    pub(super) database: u32,
    pub(super) key: Span,
    pub(super) value: Span,
}

/// What the database and the start of a key say about an entry's table.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum TableId {
    Service {
        account: u64,
        number: u16,
        index: u8,
    },
    /// `number` is `None` in a database that is one table.
    Node {
        database: u32,
        number: Option<u16>,
    },
    /// The key does not start as those of its database do.
    Malformed,
}

impl<'s> Entry<'s> {
    #[inline(always)]
    pub(super) fn read(cursor: &mut Cursor<'s>) -> Result<Entry<'s>> {
        let (start, rest) = (cursor.position(), cursor.rest());
        let database = u32::from_le_bytes(cursor.array("an entry's database")?);
        let key_size = u32::from_le_bytes(cursor.array("a key's size")?);
        let key = Span::at(2 * WORD_SIZE, cursor.take(key_size.into(), "a key")?.len());
        let value_size = u32::from_le_bytes(cursor.array("a value's size")?);
        let value = Span::at(key.end + WORD_SIZE, cursor.take(value_size.into(), "a value")?.len());
        Ok(Entry { start, bytes: &rest[..value.end], database, key, value })
    }

    #[inline(always)]
    pub(super) fn table_id(&self) -> TableId {
        let (database, key) = (self.database, &self.bytes[self.key.range()]);
        if database == SERVICES {
            let Some((&account, &[high, low, index, ..])) = key.split_first_chunk() else {
                return TableId::Malformed;
            };
            let (account, number) = (u64::from_be_bytes(account), u16::from_be_bytes([high, low]));
            return TableId::Service { account, number, index };
        }
        match *key {
            _ if !NUMBERED_DATABASES.contains(&database) => {
                TableId::Node { database, number: None }
            }
            [high, low, PRIMARY_INDEX, ..] => {
                TableId::Node { database, number: Some(u16::from_be_bytes([high, low])) }
            }
            _ => TableId::Malformed,
        }
    }
}

impl TableId {
    /// The table whose one entry a node writes after all the data.
    pub(super) const CHECKSUM: TableId = TableId::Node { database: FOOTER, number: Some(0) };

    /// How many bytes of a key come before its parts. The last of them is the index's number.
    #[inline(always)]
    pub(super) fn prefix_size(self) -> usize {
        match self {
            TableId::Service { .. } => ACCOUNT_SIZE + TABLE_NUMBER_SIZE + 1,
            TableId::Node { number: Some(_), .. } => TABLE_NUMBER_SIZE + 1,
            TableId::Node { number: None, .. } | TableId::Malformed => 0,
        }
    }
}
