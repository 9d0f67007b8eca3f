//! The seeded entries of a ledger, as schema.json describes them.

use std::array;

use fracpack::Pack;
use psibase_names::{account_number_from_str, method_number_from_str};

const ACCOUNTS: usize = 5000;
const METHODS: [&str; 6] = ["credit", "debit", "mint", "burn", "setBalanceConf", "vote"];
const WORDS: [&str; 8] =
    ["invoice", "rent", "thanks", "für", "\"gift\"", "order", "2026", "refund"];

#[derive(Pack)]
#[fracpack(fracpack_mod = "fracpack")]
enum Detail {
    Transfer((u64, u64, String)),
    Vote(Vec<u64>),
    Blob(Vec<u8>),
}

#[derive(Pack)]
#[fracpack(fracpack_mod = "fracpack")]
pub struct Entry {
    pub id: u64,
    block: u32,
    time: i64,
    pub sender: u64,
    method: u64,
    ok: bool,
    txid: [u8; 32],
    detail: Detail,
    fee: Option<u32>,
    error: Option<String>,
}

/// Xorshift, so that the workload depends on no library's choice of generator.
pub struct Random(u64);

impl Default for Random {
    fn default() -> Self {
        Random(0x9E37_79B9_7F4A_7C15)
    }
}

impl Random {
    pub fn below(&mut self, limit: u64) -> u64 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 11) % limit
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len() as u64) as usize]
    }
}

pub fn accounts(random: &mut Random) -> Vec<u64> {
    (0..ACCOUNTS).map(|_| account(random)).collect()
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

pub fn entry(random: &mut Random, id: u64, accounts: &[u64]) -> Entry {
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
