//! Inputs, built without the encoders under test.

use std::fs;
use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use serde_json::{Value, json};

use crate::support::project_path;

pub fn sample(name: &str) -> Vec<u8> {
    fs::read(project_path("testdata").join(name)).unwrap()
}

pub fn sample_text(name: &str) -> String {
    String::from_utf8(sample(name)).unwrap()
}

pub fn base64(bytes: impl AsRef<[u8]>) -> String {
    base64_simd::STANDARD.encode_to_string(bytes)
}

pub fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::best());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

/// What Windows PowerShell's `>` writes: a mark, UTF-16 with the low byte first, and CRLF.
pub fn powershell(text: &str) -> Vec<u8> {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    marked.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

/// `inner`, inside `levels` of `open` and `close`.
pub fn nested(open: &str, inner: &str, close: &str, levels: usize) -> String {
    [&open.repeat(levels), inner, &close.repeat(levels)].concat()
}

/// A NEAR `view_state` result.
pub fn near_state<K, V>(entries: impl IntoIterator<Item = (K, V)>) -> String
where
    K: AsRef<[u8]>,
    V: AsRef<[u8]>,
{
    let item = |(key, value)| format!(r#"{{"key":"{}","value":"{}"}}"#, base64(key), base64(value));
    let items: Vec<String> = entries.into_iter().map(item).collect();
    format!(r#"{{"values":[{}]}}"#, items.join(","))
}

/// A near-sdk-js contract with these fields, after other declarations.
pub fn js_contract(declarations: &str, fields: &str) -> String {
    format!(
        "import {{ NearBindgen, Vector }} from 'near-sdk-js';\n{declarations}\n\
         @NearBindgen({{}})\nexport class Contract {{ {fields} }}\n"
    )
}

/// A near-sdk-rs contract with these fields, after other items.
pub fn rust_contract(items: &str, fields: &str) -> String {
    format!(
        "use near_sdk::near;\n{items}\n#[near(contract_state)]\nstruct Contract {{ {fields} }}\n"
    )
}

/// A `mud.config.ts` with these members, after other declarations.
pub fn mud_config(declarations: &str, members: &str) -> String {
    format!("{declarations}\nexport default defineWorld({{ {members} }});\n")
}

pub fn psibase_byte() -> Value {
    json!({"Int": {"bits": 8, "isSigned": false}})
}

/// The pieces of a Portable Storage and of Levin.
pub mod epee {
    pub const U64: u8 = 5;
    pub const U8: u8 = 8;
    pub const STRING: u8 = 10;
    pub const OBJECT: u8 = 12;
    pub const ARRAY_OF: u8 = 0x80;

    /// Always in the widest form, which is valid for any number.
    pub fn varint(number: u64) -> [u8; 8] {
        (number << 2 | 3).to_le_bytes()
    }

    pub fn entry(key: &str, wire_type: u8, value: &[u8]) -> Vec<u8> {
        [&[key.len() as u8], key.as_bytes(), &[wire_type], value].concat()
    }

    pub fn string_entry(key: &str, value: &[u8]) -> Vec<u8> {
        entry(key, STRING, &[&varint(value.len() as u64), value].concat())
    }

    /// A storage whose root says that it has `count` entries.
    pub fn storage(count: u64, entries: &[u8]) -> Vec<u8> {
        [&[1, 0x11, 1, 1, 1, 1, 2, 1, 1], &varint(count)[..], entries].concat()
    }

    /// The header of a `ping` response that says its body has `length` bytes.
    pub fn levin_header(length: u64) -> Vec<u8> {
        let (command, return_code, flags, version) = (1003, 1, 2, 1);
        let words = [command, return_code, flags, version].map(u32::to_le_bytes);
        [&[1, 0x21, 1, 1, 1, 1, 1, 1], &length.to_le_bytes()[..], &[0], words.as_flattened()]
            .concat()
    }
}
