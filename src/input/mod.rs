//! Getting at the bytes: files, pipes, gzip, text encodings, pasted hex and HTTP heads.

mod encoding;
mod files;
mod gzip;
mod hex_dump;
pub(crate) mod http;
mod lines;
mod loan;
pub(crate) mod pasted;
mod printed;
mod reader;
mod schema_file;
pub(crate) mod text;

pub(crate) use bytes::Bytes;
pub(crate) use encoding::{Candidates, Encoding};
pub(crate) use files::{Files, Snapshot};
pub(crate) use gzip::{gunzip, is_zip};
pub(crate) use lines::{Line, LineReader};
pub(crate) use loan::lend;
pub(crate) use reader::Input;
pub(crate) use schema_file::SchemaFile;
