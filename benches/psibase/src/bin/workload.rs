//! `workload MEGABYTES FILE` writes a seeded `Ledger`, as schema.json describes it.

use std::error::Error;
use std::{array, env, fs};

use fracpack::Pack;
use psibase_names::{account_number_from_str, method_number_from_str};

const ACCOUNTS: usize = 5000;
const METHODS: [&str; 6] = ["credit", "debit", "mint", "burn", "setBalanceConf", "vote"];
const WORDS: [&str; 8] =
    ["invoice", "rent", "thanks", "für", "\"gift\"", "order", "2026", "refund"];
/// What a list spends on pointing to each entry.
const OFFSET_SIZE: usize = 4;

#[derive(Pack)]
#[fracpack(fracpack_mod = "fracpack")]
enum Detail {
    Transfer((u64, u64, String)),
    Vote(Vec<u64>),
    Blob(Vec<u8>),
}

#[derive(Pack)]
#[fracpack(fracpack_mod = "fracpack")]
struct Entry {
    id: u64,
    block: u32,
    time: i64,
    sender: u64,
    method: u64,
    ok: bool,
    txid: [u8; 32],
    detail: Detail,
    fee: Option<u32>,
    error: Option<String>,
}

/// Xorshift, so that the workload depends on no library's choice of generator.
struct Random(u64);

impl Random {
    fn below(&mut self, limit: u64) -> u64 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 11) % limit
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len() as u64) as usize]
    }
}

fn account(random: &mut Random) -> u64 {
    let name: String =
        (0..4 + random.below(7)).map(|_| char::from(b'a' + random.below(26) as u8)).collect();
    account_number_from_str(&name)
}

fn detail(random: &mut Random, accounts: &[u64]) -> Detail {
    match random.below(10) {
        0 => Detail::Blob((0..random.below(200)).map(|_| random.below(256) as u8).collect()),
        1 | 2 => Detail::Vote((0..random.below(12)).map(|_| random.pick(accounts)).collect()),
        _ => {
            let memo: Vec<_> = (0..random.below(6)).map(|_| random.pick(&WORDS)).collect();
            Detail::Transfer((random.pick(accounts), random.below(1 << 40), memo.join(" ")))
        }
    }
}

fn entry(random: &mut Random, id: u64, accounts: &[u64]) -> Entry {
    let detail = detail(random, accounts);
    Entry {
        id,
        block: (id / 20) as u32,
        time: 1_780_000_000_000_000 + (id * 50_000 + random.below(50_000)) as i64,
        sender: random.pick(accounts),
        method: method_number_from_str(random.pick(&METHODS)),
        ok: random.below(50) != 0,
        txid: array::from_fn(|_| random.below(256) as u8),
        detail,
        fee: (random.below(2) == 0).then(|| random.below(10_000) as u32),
        error: (random.below(50) == 0).then(|| "insufficient balance".into()),
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [megabytes, file] = &arguments[..] else {
        return Err("usage: workload MEGABYTES FILE".into());
    };
    let wanted_size = megabytes.parse::<usize>()? * 1_000_000;
    let mut random = Random(0x9E37_79B9_7F4A_7C15);
    let accounts: Vec<u64> = (0..ACCOUNTS).map(|_| account(&mut random)).collect();

    let (mut entries, mut size) = (Vec::new(), 0);
    while size < wanted_size {
        let entry = entry(&mut random, entries.len() as u64, &accounts);
        size += entry.packed().len() + OFFSET_SIZE;
        entries.push(entry);
    }
    Ok(fs::write(file, entries.packed())?)
}
