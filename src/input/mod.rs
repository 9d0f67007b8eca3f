//! Getting at the bytes: files, pipes, gzip, text encodings, hex, base64 and HTTP heads.
//!
//! This layer uses only `model`.

pub(crate) mod base64;
mod document_stream;
mod encoding;
mod gzip;
pub(crate) mod hex;
mod hex_dump;
pub(crate) mod http;
pub(crate) mod long_array;
mod mapping;
pub(crate) mod reply;
pub(crate) mod rpc;
pub(crate) mod scan;
pub(crate) mod scanner;
mod schema_file;
mod stream;
pub(crate) mod text;

pub(crate) use bytes::Bytes;
pub(crate) use document_stream::DocumentStream;
pub(crate) use encoding::{Encoding, Readings};
pub(crate) use gzip::gunzip;
pub(crate) use schema_file::SchemaFile;
pub(crate) use stream::Input;
