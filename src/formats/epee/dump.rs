//! Identifies an input by its first bytes: a storage (perhaps in an HTTP message), Levin frames or a
//! packet capture.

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
    /// Where long arrays can be split. It is empty until the storage has been validated.
    pub(super) long_arrays: LongArrays,
}

/// Levin traffic, which is read as it arrives: bare frames, or a pcap or pcapng file.
pub(super) struct Traffic {
    pub(super) input: Input,
    pub(super) is_capture: bool,
}

pub(super) enum Dump {
    Storage(Storage),
    Traffic(Traffic),
}

/// Whether `bytes` start like a storage, Levin frames or a packet capture.
pub(crate) fn has_signature(bytes: &[u8]) -> bool {
    bytes.starts_with(&wire::SIGNATURE) || is_traffic(bytes)
}

/// Whether an HTTP message carries a storage.
pub(crate) fn is_http_body(message: &http::Message<'_>) -> bool {
    unwrapped_body("", message).is_ok_and(|body| body.starts_with(&wire::SIGNATURE))
}

fn is_traffic(bytes: &[u8]) -> bool {
    bytes.starts_with(&levin::SIGNATURE) || capture::has_signature(bytes)
}

pub(super) fn read(mut input: Input, warnings: &mut Warnings) -> Result<Dump> {
    // Raw signatures are tested first, since a storage can be valid text.
    let may_be_raw = matches!(input.encoding, None | Some(Encoding::Raw));
    let start = input.fill(wire::SIGNATURE.len())?;
    let bytes = match (
        may_be_raw && is_traffic(start),
        may_be_raw && start.starts_with(&wire::SIGNATURE),
    ) {
        (true, _) => return Ok(traffic(input)),
        (_, true) => input.read_all()?,
        _ => Candidates::of(&mut input)?
            .choose(warnings, |bytes| has_signature(bytes) || http::is_message(bytes))?,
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
        return Err(unreadable::error(&name, &bytes).in_file(&name));
    }
    Ok(Dump::Storage(Storage { name, bytes, implied_message, long_arrays: LongArrays::default() }))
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
