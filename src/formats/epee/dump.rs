//! Identifies an input by its first bytes: a storage (perhaps in an HTTP message), Levin frames, a
//! packet capture, or a bare block or transaction.

use std::cell::OnceCell;

use super::blob::{Blob, BlobKind};
use super::parallel::LongArrays;
use super::{capture, levin, unreadable, wire};
use crate::diagnostic::{Locate, Result, Warnings};
use crate::input;
use crate::input::{Bytes, Candidates, Encoding, Input, http};

pub(super) struct Storage {
    pub(super) name: String,
    pub(super) bytes: Bytes,
    /// The `--message` that the path implies, if the storage was the body of an HTTP request.
    pub(super) implied_message: Option<String>,
    /// Where long arrays can be split. It is set when the storage has been validated.
    pub(super) long_arrays: OnceCell<LongArrays>,
    /// The messages that the storage seems to be, once that has been asked.
    pub(super) recognized: OnceCell<Vec<&'static str>>,
}

/// Levin traffic, which is read as it arrives: bare frames, or a pcap or pcapng file.
pub(super) struct Traffic {
    pub(super) input: Input,
    pub(super) is_capture: bool,
}

/// A block or a transaction with nothing around it, such as a wallet's `raw_monero_tx`.
pub(super) struct BareBlob {
    pub(super) name: String,
    pub(super) bytes: Bytes,
    pub(super) kind: BlobKind,
}

pub(super) enum Value {
    Storage(Storage),
    Blob(BareBlob),
}

pub(super) enum Dump {
    Value(Value),
    Traffic(Traffic),
}

/// Whether `bytes` start like a storage, Levin frames or a packet capture.
pub(crate) fn has_signature(bytes: &[u8]) -> bool {
    bytes.starts_with(&wire::SIGNATURE) || is_traffic(bytes)
}

/// Whether `bytes` are exactly one block or one transaction.
pub(crate) fn is_blob(bytes: &[u8]) -> bool {
    BlobKind::of(bytes).is_some()
}

/// Reads an input that the user says is a blob of this `kind`.
pub(super) fn read_blob(mut input: Input, kind: BlobKind, warnings: &mut Warnings) -> Result<Dump> {
    let parses = |bytes: &[u8]| Blob::parse(kind, bytes).is_ok();
    let bytes = Candidates::of(&mut input)?.choose(warnings, parses)?;
    Ok(Dump::Value(Value::Blob(BareBlob { name: input.name, bytes, kind })))
}

/// Whether an HTTP message carries a storage.
pub(crate) fn is_http_body(message: &http::Message<'_>) -> bool {
    unwrapped_body("", message).is_ok_and(|body| body.starts_with(&wire::SIGNATURE))
}

fn is_traffic(bytes: &[u8]) -> bool {
    bytes.starts_with(&levin::SIGNATURE) || capture::has_signature(bytes)
}

/// Reads an input of any kind. It is tried as a blob only if it `may_be_blob`.
pub(super) fn read(mut input: Input, may_be_blob: bool, warnings: &mut Warnings) -> Result<Dump> {
    let blob_kind = |bytes: &[u8]| BlobKind::of(bytes).filter(|_| may_be_blob);
    // Raw signatures are tested first, since a storage can be valid text.
    let may_be_raw = matches!(input.encoding, None | Some(Encoding::Raw));
    let start = input.fill(wire::SIGNATURE.len())?;
    let bytes = match (
        may_be_raw && is_traffic(start),
        may_be_raw && start.starts_with(&wire::SIGNATURE),
    ) {
        (true, _) => return Ok(traffic(input)),
        (_, true) => input.read_all()?,
        _ => Candidates::of(&mut input)?.choose(warnings, |bytes| {
            has_signature(bytes) || http::is_message(bytes) || blob_kind(bytes).is_some()
        })?,
    };
    if is_traffic(&bytes) {
        input.replace(bytes.to_vec());
        return Ok(traffic(input));
    }
    let name = input.name;
    let (bytes, implied_message) = if http::is_message(&bytes) {
        http_body(&name, &bytes).in_file(&name)?
    } else {
        (bytes, None)
    };
    if !bytes.starts_with(&wire::SIGNATURE) {
        let kind =
            blob_kind(&bytes).ok_or_else(|| unreadable::error(&name, &bytes).in_file(&name))?;
        return Ok(Dump::Value(Value::Blob(BareBlob { name, bytes, kind })));
    }
    Ok(Dump::Value(Value::Storage(Storage {
        name,
        bytes,
        implied_message,
        long_arrays: OnceCell::new(),
        recognized: OnceCell::new(),
    })))
}

fn traffic(input: Input) -> Dump {
    Dump::Traffic(Traffic { is_capture: capture::has_signature(input.window()), input })
}

/// The body of an HTTP message and, if that is a request, the `--message` that its path implies.
fn http_body(name: &str, bytes: &[u8]) -> Result<(Bytes, Option<String>)> {
    let message = http::parse(bytes).map_err(|error| match http::status(bytes) {
        Some(400) => error.help(
            "the request's body must be a storage, which `decode encode epee` makes from JSON",
        ),
        _ => error,
    })?;
    Ok((unwrapped_body(name, &message)?, message.path.map(|path| format!("{path}:request"))))
}

/// The body of `message`, without chunked encoding or gzip. curl keeps headers that no longer
/// apply, so the body itself has to show how it is wrapped.
fn unwrapped_body(name: &str, message: &http::Message<'_>) -> Result<Bytes> {
    let joined =
        if message.claims_chunks { http::join_chunks(message.body).transpose()? } else { None };
    input::gunzip(name, joined.unwrap_or_else(|| message.body.to_vec()))
}
