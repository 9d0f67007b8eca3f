//! Shows what is inside blockchain storage.
//!
//! This is the library of the `decode` command. It takes the same inputs, and gives the same JSON.
//! With `default-features = false`, it leaves out the command, and with it clap, TLS and all C code.
//!
//! 1. Set up a format as the command's flags would: [`Epee`], [`Store`], [`Psibase`], [`Neo`] or
//!    [`Near`], with a [`Schema`] if it needs one.
//! 2. `compile` it to a [`Decoder`], once. Threads can share that.
//! 3. [`decode`](Decoder::decode) to JSON and [your own types](Decoded::deserialize),
//!    [stream](Decoder::decode_to) to a writer, or [`encode`](Decoder::encode).
//!
//! ```
//! use decode::{Encoding, Psibase, Schema};
//!
//! #[derive(serde::Deserialize)]
//! struct Credit {
//!     receiver: String,
//!     amount: u64,
//! }
//!
//! let schema = Schema::open("testdata/psibase/bank.json")?;
//! let decoder = Psibase::new().schema(schema).action("credit").compile()?.encoding(Encoding::Raw);
//!
//! let json = r#"{"token":1,"receiver":"bob","amount":"250","memo":"lunch"}"#;
//! let packed = decoder.encode(json)?;
//! let decoded = decoder.decode(packed.bytes())?;
//! assert_eq!(decoded.json(), json);
//!
//! let credit: Credit = decoded.deserialize()?;
//! assert_eq!((credit.receiver.as_str(), credit.amount), ("bob", 250));
//! # Ok::<(), decode::Error>(())
//! ```
//!
//! Input may come from strangers: it gets a result, or an [`Error`] that says where the fault is.
//! What is odd but can be decoded is a [warning](Decoded::warnings). For a single input, each
//! format has a `decode` of its own.
//!
//! ```
//! let error = decode::Epee::new().decode("011101010101020101 04 026f6b 0b07").unwrap_err();
//! assert_eq!(error.kind(), decode::ErrorKind::Invalid);
//! assert_eq!((error.path().as_str(), error.offset()), ("ok", Some(14)));
//! ```
//!
//! [`Schema::check`] lists a schema's faults as [`Finding`]s, and [`Schema::check_against`] adds
//! the changes that would break stored data.

#![deny(unsafe_code)]
#![warn(missing_docs)]
// The shared layers have items that only the command uses. What nothing uses is still reported
// by the default build.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod api;
mod binary;
#[cfg(feature = "cli")]
mod cli;
mod diagnostic;
#[cfg(feature = "cli")]
mod diff;
mod event;
mod formats;
#[cfg(all(fuzzing, feature = "cli"))]
pub mod fuzzing;
mod input;
mod json;
mod limits;
mod output;
#[cfg(feature = "cli")]
mod rpc;
mod runtime;
mod syntax;

pub use api::{
    Decoded, Decoder, Encoded, Encoding, Epee, Finding, Near, Neo, Psibase, Schema, Store,
};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run as run_command_line;
pub use diagnostic::{Error, ErrorKind, Severity};
