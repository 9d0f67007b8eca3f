//! `snapshot MEGABYTES FILE` writes a seeded snapshot of a chain with one busy service.

use std::collections::BTreeMap;
use std::error::Error;
use std::io::{BufWriter, Write};
use std::{env, fs};

use fracpack::{AnyType, Pack, Schema, SchemaBuilder, ToSchema};
use psibase_names::account_number_from_str;
use psibase_peer::ledger::{Random, accounts, entry};
use psibase_peer::{SERVICE, SNAPSHOT_HEADER, TABLES, Table};

const SCHEMA_TABLE: Table = Table { name: "Schemas", row: "InstalledSchema", indexes: &[&[0]] };
const SCHEMA_TABLE_NUMBER: u16 = 3;
/// What an entry spends on its database and two sizes.
const FRAMING_SIZE: usize = 12;
const ENTRIES_PER_FILE: u64 = 100;

#[derive(Pack, ToSchema)]
#[fracpack(fracpack_mod = "fracpack")]
struct InstalledSchema {
    account: u64,
    schema: ServiceSchema,
}

#[derive(Pack, ToSchema)]
#[fracpack(fracpack_mod = "fracpack")]
struct ServiceSchema {
    service: u64,
    types: Schema,
    // These three stay empty, so the type of their elements does not matter.
    actions: Vec<u8>,
    history: Vec<u8>,
    merkle: Vec<u8>,
    database: Option<Vec<(String, Vec<TableSchema>)>>,
}

#[derive(Pack, ToSchema)]
#[fracpack(fracpack_mod = "fracpack")]
struct TableSchema {
    name: Option<String>,
    table: u16,
    row: AnyType,
    /// Each part of a key is an Object whose one member is its path.
    indexes: Vec<Vec<(Vec<u32>,)>>,
}

/// The services' database, sorted by key as a node writes it.
#[derive(Default)]
struct Database {
    entries: BTreeMap<Vec<u8>, Vec<u8>>,
    size: usize,
}

impl Database {
    fn put(&mut self, account: u64, table: u16, index: u8, parts: &[&[u8]], value: Vec<u8>) {
        let key = [&account.to_be_bytes()[..], &table.to_be_bytes(), &[index], &parts.concat()];
        let key = key.concat();
        let size = FRAMING_SIZE + key.len() + value.len();
        if self.entries.insert(key, value).is_none() {
            self.size += size;
        }
    }

    fn install(&mut self, name: &str, types: Schema, tables: &[Table], first_number: u16) {
        let describe = |(table, number): (&Table, u16)| TableSchema {
            name: Some(table.name.into()),
            table: number,
            row: AnyType::Type(table.row.into()),
            indexes: (table.indexes.iter())
                .map(|index| index.iter().map(|&member| (vec![member],)).collect())
                .collect(),
        };
        let tables = tables.iter().zip(first_number..).map(describe).collect();
        let account = account_number_from_str(name);
        let schema = ServiceSchema {
            service: account,
            types,
            actions: Vec::new(),
            history: Vec::new(),
            merkle: Vec::new(),
            database: Some(vec![("service".into(), tables)]),
        };
        let row = InstalledSchema { account, schema }.packed();
        let packages = account_number_from_str("packages");
        self.put(packages, SCHEMA_TABLE_NUMBER, 0, &[&account.to_be_bytes()], row);
    }

    /// Adds a ledger entry, its pointer by sender, a balance, and now and then a file.
    fn add_activity(&mut self, number: u64, random: &mut Random, accounts: &[u64]) {
        let service = account_number_from_str(SERVICE);
        let entry = entry(random, number, accounts);
        let (id, sender) = (entry.id.to_be_bytes(), entry.sender.to_be_bytes());
        self.put(service, 0, 0, &[&id], entry.packed());
        self.put(service, 0, 1, &[&sender, &id], [&[0][..], &id].concat());

        let token = random.below(50) as u32;
        let balance = (entry.sender, token, random.below(1 << 40));
        self.put(service, 1, 0, &[&sender, &token.to_be_bytes()], balance.packed());

        if number % ENTRIES_PER_FILE == 0 {
            let path = format!("/assets/{number}.png");
            let content: Vec<u8> =
                (0..random.below(10_000)).map(|_| random.below(256) as u8).collect();
            let file = (entry.sender, path.clone(), content);
            self.put(service, 2, 0, &[&sender, path.as_bytes(), &[0, 0]], file.packed());
        }
    }
}

fn write_entry(
    out: &mut impl Write,
    database: u32,
    key: &[u8],
    value: &[u8],
) -> std::io::Result<()> {
    out.write_all(&database.to_le_bytes())?;
    [key, value].iter().try_for_each(|bytes| {
        out.write_all(&(bytes.len() as u32).to_le_bytes())?;
        out.write_all(bytes)
    })
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [megabytes, file] = &arguments[..] else {
        return Err("usage: snapshot MEGABYTES FILE".into());
    };
    let wanted_size = megabytes.parse::<usize>()? * 1_000_000;

    let mut database = Database::default();
    database.install(SERVICE, serde_json::from_str(include_str!("../../schema.json"))?, &TABLES, 0);
    let mut own_types = SchemaBuilder::new();
    own_types.insert_named::<InstalledSchema>(SCHEMA_TABLE.row.into());
    database.install("packages", own_types.build(), &[SCHEMA_TABLE], SCHEMA_TABLE_NUMBER);

    let mut random = Random::default();
    let accounts = accounts(&mut random);
    let mut number = 0;
    while database.size < wanted_size {
        database.add_activity(number, &mut random, &accounts);
        number += 1;
    }

    let mut out = BufWriter::new(fs::File::create(file)?);
    out.write_all(&SNAPSHOT_HEADER)?;
    for (key, value) in &database.entries {
        write_entry(&mut out, 0, key, value)?;
    }
    // The entry of checksums ends a snapshot. Neither program verifies them.
    write_entry(&mut out, u32::MAX, &[0; 3], &([0_u8; 32], [0_u8; 32]).packed())?;
    Ok(out.flush()?)
}
