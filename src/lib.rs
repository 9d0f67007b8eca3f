//! Shows what is inside blockchain storage.
//!
//! This is the library of the `decode` command. Each format has a decoder, which is set up as the
//! command's flags would set it up, takes the same inputs, and gives the JSON that the command
//! prints: [`Epee`], [`Store`], [`Psibase`], [`Neo`] and [`Near`].
//!
//! ```
//! let decoded = decode::Epee::new().decode("011101010101020101 04 026f6b 0b01")?;
//! assert_eq!(decoded.json(), r#"{"ok":true}"#);
//!
//! let error = decode::Epee::new().decode("011101010101020101 04 026f6b 0b07").unwrap_err();
//! assert_eq!(error.kind(), decode::ErrorKind::Invalid);
//! assert_eq!((error.path().as_str(), error.offset()), ("ok", Some(14)));
//! # Ok::<(), decode::Error>(())
//! ```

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

pub use api::{Decoded, Decoder, Encoding, Epee, Finding, Near, Neo, Psibase, Schema, Store};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run as run_command_line;
pub use diagnostic::{Error, ErrorKind, Severity};
