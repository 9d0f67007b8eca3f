//! `workload MEGABYTES FILE` writes a seeded `Ledger`, as schema.json describes it.

use std::error::Error;
use std::{env, fs};

use fracpack::Pack;
use psibase_peer::ledger::{Random, accounts, entry};

/// What a list spends on pointing to each entry.
const OFFSET_SIZE: usize = 4;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [megabytes, file] = &arguments[..] else {
        return Err("usage: workload MEGABYTES FILE".into());
    };
    let wanted_size = megabytes.parse::<usize>()? * 1_000_000;
    let mut random = Random::default();
    let accounts = accounts(&mut random);

    let (mut entries, mut size) = (Vec::new(), 0);
    while size < wanted_size {
        let entry = entry(&mut random, entries.len() as u64, &accounts);
        size += entry.packed().len() + OFFSET_SIZE;
        entries.push(entry);
    }
    Ok(fs::write(file, entries.packed())?)
}
