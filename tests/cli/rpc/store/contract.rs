//! A Store's `getRecord`, worked out from the chain's logs. All bytes here are hex digits.

use super::*;

pub const ZERO: &str = "0000000000000000000000000000000000000000000000000000000000000000";

pub fn table_id(kind: &str, namespace: &str, name: &str) -> String {
    format!("{kind}{namespace:\0<14}{name:\0<16}")
        .bytes()
        .map(|byte| format!("{byte:02x}"))
        .collect()
}

pub fn tables_id() -> String {
    table_id("tb", "store", "Tables")
}

pub fn hero_id() -> String {
    table_id("tb", "app", "Hero")
}

pub fn position_id() -> String {
    table_id("tb", "app", "Position")
}

pub fn word(number: usize) -> String {
    format!("{number:064x}")
}

/// One call of `getRecord`.
#[derive(Debug, PartialEq)]
pub struct Call {
    pub table: String,
    pub key: String,
    pub block: u64,
}

impl Call {
    pub fn of(request: &Request) -> Option<Call> {
        let call = (request.method == "eth_call").then(|| &request.params[0])?;
        let arguments = call["data"].as_str().unwrap().strip_prefix("0xcc49db7e").unwrap();
        let (table, key) = (arguments[..64].to_owned(), content(arguments, 1, 64).to_owned());
        Some(Call { table, key, block: quantity(&request.params[1]) })
    }

    pub fn registration(id: String) -> Call {
        Call { table: tables_id(), key: id, block: LATEST_BLOCK }
    }

    pub fn record(table: String, key: usize, block: u64) -> Call {
        Call { table, key: word(key), block }
    }
}

pub fn calls_of(node: &Node) -> Vec<Call> {
    node.requests().iter().filter_map(Call::of).collect()
}

/// Gives `answer` to each call for a record that is no registration.
pub fn for_records(answer: impl Fn() -> Answer) -> impl Fn(&Request) -> Option<Answer> {
    move |request| (Call::of(request)?.table != tables_id()).then(&answer)
}

/// Gives `answer` to each call.
pub fn for_calls(answer: impl Fn() -> Answer) -> impl Fn(&Request) -> Option<Answer> {
    move |request| Call::of(request).map(|_| answer())
}

/// The result of an `eth_call`. A Store exists from its first log on.
pub fn call(chain: &Chain, request: &Request) -> String {
    let Call { table, key, block } = Call::of(request).unwrap();
    let mut logs = chain.logs.iter().collect::<Vec<_>>();
    logs.retain(|log| {
        log["address"] == request.params[0]["to"] && quantity(&log["blockNumber"]) <= block
    });
    if logs.is_empty() {
        return "0x".to_owned();
    }
    let (mut fixed, mut lengths, mut dynamic) = (String::new(), ZERO, String::new());
    for log in logs {
        let data = &log["data"].as_str().unwrap()[2..];
        if log["topics"][1] != format!("0x{table}") || content(data, 0, 64) != key {
            continue;
        }
        match &log["topics"][0].as_str().unwrap()[..6] {
            "0x8dbb" => {
                (fixed, dynamic) = (content(data, 1, 2).into(), content(data, 3, 2).into());
                lengths = &data[2 * 64..][..64];
            }
            "0x8c0b" => {
                let (start, new) = (2 * number(data, 64), content(data, 2, 2));
                fixed.replace_range(start..start + new.len(), new);
            }
            "0xfe15" => {
                let (start, deleted) = (2 * number(data, 2 * 64), 2 * number(data, 3 * 64));
                dynamic.replace_range(start..start + deleted, content(data, 5, 2));
                lengths = &data[4 * 64..][..64];
            }
            _ => (fixed, lengths, dynamic) = ("0".repeat(fixed.len()), ZERO, String::new()),
        }
    }
    returned(&fixed, lengths, &dynamic)
}

/// A record's three parts in the Solidity ABI.
pub fn returned(fixed: &str, lengths: &str, dynamic: &str) -> String {
    let bytes = |digits: &str| {
        let width = digits.len().next_multiple_of(64);
        format!("{}{digits:0<width$}", word(digits.len() / 2))
    };
    let (fixed, dynamic) = (bytes(fixed), bytes(dynamic));
    format!("0x{}{lengths}{}{fixed}{dynamic}", word(96), word(96 + fixed.len() / 2))
}

fn number(data: &str, start: usize) -> usize {
    usize::from_str_radix(&data[start..][..64], 16).unwrap()
}

/// The dynamic parameter at `position`, whose elements have `digits` each.
fn content(data: &str, position: usize, digits: usize) -> &str {
    let start = 2 * number(data, 64 * position);
    &data[start + 64..][..digits * number(data, start)]
}

impl Chain {
    /// Gives the table `old` the id `new`, in its registration and in its logs.
    pub fn with_id_changed(self, old: &str, new: &str) -> Chain {
        let logs = serde_json::from_str(&json!(self.logs).to_string().replace(old, new)).unwrap();
        Chain { logs, ..self }
    }

    pub fn with_off_chain_positions(self) -> Chain {
        self.with_id_changed(&position_id(), &table_id("ot", "app", "Position"))
    }

    /// Writes all logs to a file in `scratch`, and returns its path.
    pub fn write(&self, scratch: &Scratch) -> String {
        scratch.write("whole.json", json!(self.logs).to_string())
    }
}
