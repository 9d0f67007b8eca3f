//! `snapshot_peer SCHEMA FILE` prints a line of JSON for each row of the snapshot's one service.
//!
//! The fracpack crate reads no keys, so each key is put together from the members of its row.

use std::error::Error;
use std::io::{self, BufWriter, Write};
use std::{env, fs};

use fracpack::{CompiledSchema, Schema};
use psibase_peer::{SERVICE, SNAPSHOT_HEADER, TABLES};
use serde_json::{Map, Value};

fn take_word(rest: &mut &[u8]) -> Option<usize> {
    Some(u32::from_le_bytes(rest.split_off(..4)?.try_into().ok()?) as usize)
}

fn take_sized<'b>(rest: &mut &'b [u8]) -> Option<&'b [u8]> {
    let size = take_word(rest)?;
    rest.split_off(..size)
}

fn take_entry<'b>(rest: &mut &'b [u8]) -> Option<(usize, &'b [u8], &'b [u8])> {
    Some((take_word(rest)?, take_sized(rest)?, take_sized(rest)?))
}

fn key_of(row: &Value, positions: &[u32]) -> Option<Map<String, Value>> {
    let member = |&position: &u32| row.as_object()?.iter().nth(position as usize);
    positions.iter().map(|at| member(at).map(|(name, part)| (name.clone(), part.clone()))).collect()
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [schema, file] = &arguments[..] else {
        return Err("usage: snapshot_peer SCHEMA FILE".into());
    };
    let schema: Schema = serde_json::from_slice(&fs::read(schema)?)?;
    let custom = psibase_peer::custom::types();
    let reader = CompiledSchema::new(&schema, &custom);
    let rows = TABLES.map(|table| table.row.to_owned());
    let service = psibase_names::account_number_from_str(SERVICE).to_be_bytes();

    let snapshot = fs::read(file)?;
    let mut rest = snapshot.strip_prefix(&SNAPSHOT_HEADER).ok_or("this is no snapshot")?;
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    while !rest.is_empty() {
        let (database, key, value) = take_entry(&mut rest).ok_or("an entry ends too soon")?;
        let (0, Some(&[0, number, 0, ..])) = (database, key.strip_prefix(&service)) else {
            continue;
        };
        let table = &TABLES[usize::from(number)];
        let row = reader.to_value(&rows[usize::from(number)], value)?;
        write!(out, r#"{{"table":"{SERVICE}::{}","key":"#, table.name)?;
        serde_json::to_writer(&mut out, &key_of(&row, table.indexes[0]))?;
        out.write_all(br#","value":"#)?;
        serde_json::to_writer(&mut out, &row)?;
        out.write_all(b"}\n")?;
    }
    Ok(out.flush()?)
}
