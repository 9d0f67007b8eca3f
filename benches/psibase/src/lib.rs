//! What the generators and the peers share.

pub mod custom;
pub mod ledger;

pub const SNAPSHOT_HEADER: [u8; 8] = [0x00, 0xCF, 0x88, 0x73, 0, 0, 0, 0];
/// The service that owns a snapshot's [`TABLES`].
pub const SERVICE: &str = "ledger";

pub struct Table {
    pub name: &'static str,
    /// The name of a type in schema.json.
    pub row: &'static str,
    /// For each index, the positions of the members that make its key.
    pub indexes: &'static [&'static [u32]],
}

/// The service's tables, in the order of their numbers.
pub const TABLES: [Table; 3] = [
    Table { name: "Entries", row: "Entry", indexes: &[&[0], &[3, 0]] },
    Table { name: "Balances", row: "Balance", indexes: &[&[0, 1]] },
    Table { name: "Files", row: "File", indexes: &[&[0, 1]] },
];
