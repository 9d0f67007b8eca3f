//! Monero's Portable Storage, and the Levin messages that carry it between nodes.
//!
//! A storage is a tree of keys and typed values. All numbers are little-endian.
//!
//! ```text
//! storage = 01 11 01 01 01 01 02 01, version 01, section
//! section = varint count, entry * count
//! entry   = u8 length, key, type byte, value
//!         | u8 length, key, type byte + 0x80, varint count, value * count
//! value   = i64, i32, i16, i8 (types 1-4) | u64, u32, u16, u8 (5-8) | f64 (9)
//!         | varint length, bytes (10) | bool (11) | section (12)
//! varint  = number << 2 | w, in 2^w bytes
//!
//! frame   = 01 21 01 01 01 01 01 01, u64 length of the body, u8 expects response,
//!           u32 command, i32 return code, u32 flags, u32 version, body (usually a storage)
//! ```
//!
//! Monero specifies them in [PORTABLE_STORAGE.md] and [LEVIN_PROTOCOL.md].
//!
//! | Module | Job |
//! |---|---|
//! | `options`, `dump`, `document` | Take the options, identify each input, and pick its decoder |
//! | `unreadable` | Say what an input is that cannot be decoded |
//! | `wire`, `leaf`, `text` | Read sections and scalars, and tell text from binary strings |
//! | `decode`, `peer_address` | Decode a storage, with or without a definition |
//! | `recognize` | Tell which built-in message a storage is |
//! | `blob/`, `opening` | Read blocks and transactions, and find them in a storage |
//! | `fetch` | Ask a binary endpoint of monerod |
//! | `typed` | Decode a storage to the lossless JSON of `--typed` |
//! | `fast`, `parallel` | Speed up long arrays |
//! | `schema`, `kind`, `builtin` | Compile schema files, and hold those of Monero's own messages |
//! | `rules`, `compat` | List the rules of `check`, and compare two schemas |
//! | `levin/` | Read frames, and emit them as records |
//! | `capture/` | Recover frames from pcap and pcapng files |
//! | `encode/` | Turn JSON back into a storage or frames |
//!
//! [PORTABLE_STORAGE.md]: https://github.com/monero-project/monero/blob/master/docs/PORTABLE_STORAGE.md
//! [LEVIN_PROTOCOL.md]: https://github.com/monero-project/monero/blob/master/docs/LEVIN_PROTOCOL.md

mod blob;
mod builtin;
mod capture;
mod compat;
mod decode;
mod document;
mod dump;
mod encode;
mod fast;
#[cfg(feature = "cli")]
mod fetch;
mod kind;
mod leaf;
mod levin;
mod opening;
mod options;
mod parallel;
mod peer_address;
mod recognize;
pub(crate) mod rules;
mod schema;
mod text;
mod typed;
mod unreadable;
mod wire;

pub(crate) use dump::{has_signature, is_blob, is_http_body};
#[cfg(feature = "cli")]
pub(crate) use fetch::Request;
pub(crate) use options::Options;

use crate::diagnostic::{Findings, Result};
use crate::input::SchemaFile;
use schema::Schema;

/// Checks a schema file and, if `old` is given, that it still reads what was written under `old`.
pub(crate) fn check(file: &SchemaFile, old: Option<&SchemaFile>) -> Result<Findings> {
    let old = old.map(Schema::load).transpose()?;
    let mut findings = Findings::default();
    let schema = Schema::compile(file, &mut findings);
    if let (Some(old), Some(new)) = (old, schema)
        && !findings.has_errors()
    {
        compat::compare(&old, &new, &mut findings);
    }
    Ok(findings)
}
