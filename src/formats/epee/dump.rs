//! Identifies an input by its first bytes: a storage (perhaps in an HTTP message), Levin frames or a
//! packet capture. Other files that Monero users have at hand get an error that names them.

use super::parallel::LongArrays;
use super::{capture, levin, wire};
use crate::diagnostic::wording::quote_bytes;
use crate::diagnostic::{Error, Locate, Result, Span, Warnings};
use crate::input;
use crate::input::{Bytes, Candidates, Encoding, Input, http, text};

/// The words after `Monero ` in the magic of each kind of encrypted wallet file.
const WALLET_FILES: [&str; 6] = [
    "key image export",
    "output export",
    "multisig export",
    "unsigned tx set",
    "signed tx set",
    "multisig unsigned tx set",
];

pub(super) struct Storage {
    pub(super) name: String,
    pub(super) bytes: Bytes,
    /// The path of the HTTP request, if the storage was the body of one.
    pub(super) request_path: Option<String>,
    /// Where long arrays can be split. It is empty until the storage has been validated.
    pub(super) long_arrays: LongArrays,
}

/// Levin traffic, which is read as it arrives: bare frames, or a pcap or pcapng file.
pub(super) enum Traffic {
    Frames(Input),
    Capture(Input),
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
    let (bytes, request_path) = if http::is_message(&bytes) {
        http_body(&name, &bytes).in_file(&name)?
    } else {
        (bytes, None)
    };
    if !bytes.starts_with(&wire::SIGNATURE) {
        return Err(not_a_storage(&name, &bytes).in_file(&name));
    }
    Ok(Dump::Storage(Storage { name, bytes, request_path, long_arrays: LongArrays::default() }))
}

fn traffic(input: Input) -> Dump {
    Dump::Traffic(if capture::has_signature(input.window()) {
        Traffic::Capture(input)
    } else {
        Traffic::Frames(input)
    })
}

fn http_body(name: &str, bytes: &[u8]) -> Result<(Bytes, Option<String>)> {
    let message = http::parse(bytes)?;
    Ok((unwrapped_body(name, &message)?, message.path))
}

/// The body of `message`, without chunked encoding or gzip. curl keeps headers that no longer
/// apply, so the body itself has to show how it is wrapped.
fn unwrapped_body(name: &str, message: &http::Message<'_>) -> Result<Bytes> {
    let joined =
        if message.claims_chunks { http::join_chunks(message.body).transpose()? } else { None };
    input::gunzip(name, joined.unwrap_or_else(|| message.body.to_vec()))
}

fn not_a_storage(name: &str, bytes: &[u8]) -> Error {
    let is = |what: &str| Error::invalid(format!("this is {what}, not a Portable Storage"));
    let wallet_file = bytes
        .strip_prefix(b"Monero ")
        .and_then(|rest| WALLET_FILES.into_iter().find(|words| rest.starts_with(words.as_bytes())));
    let as_text = text::printable(bytes)
        .unwrap_or_else(|| String::from_utf8_lossy(&bytes[..bytes.len().min(64)]));

    if bytes.is_empty() {
        Error::invalid("the input is empty")
            .help("monerod's HTTP errors have no body; `curl -i` shows the status")
    } else if as_text.trim_start().starts_with('{') {
        is("JSON").help(
            "only monerod's `.bin` endpoints speak Portable Storage; to turn JSON into it, use \
             `decode encode epee`",
        )
    } else if let Some(error) = http::web_page_error(bytes) {
        error
    } else if bytes.starts_with(b"\x01\x16serialization::archive") {
        is("a Boost archive such as p2pstate.bin")
    } else if let Some(words) = wallet_file {
        is(&format!("an encrypted wallet file (Monero {words})"))
    } else if bytes.starts_with(b"-----BEGIN MoneroAsciiDataV1") {
        is("an encrypted wallet file (-----BEGIN MoneroAsciiDataV1)")
    } else if bytes.starts_with(&[0x86, 0x15, 0x72, 0x28]) {
        is("a blockchain export (blockchain.raw)")
    } else if bytes.get(16..20) == Some(&[0xde, 0xc0, 0xef, 0xbe]) {
        is("an LMDB database (data.mdb)")
    } else if bytes.starts_with(&[0xff, 0xfe, 0x01, 0x00]) {
        is("binary data that was saved as UTF-16 text")
            .help("PowerShell's `>` damages binary data; save it with `curl -o FILE`")
    } else if name.to_ascii_lowercase().ends_with(".keys") {
        is("probably a wallet's encrypted keys")
    } else {
        unknown_start(bytes)
    }
}

fn unknown_start(bytes: &[u8]) -> Error {
    let start = &bytes[..bytes.len().min(wire::SIGNATURE.len())];
    let error = match wire::SIGNATURE.starts_with(start) {
        true => Error::invalid("the data ends inside its signature"),
        false => Error::invalid(
            "this is not a Portable Storage, Levin traffic or a packet capture",
        )
        .help(
            "it may be a block or transaction blob, or a wallet's cache, which have other formats",
        ),
    };
    let expected = format!("the signature {}", quote_bytes(&wire::SIGNATURE));
    error.expected(expected, quote_bytes(start)).at(Span::at(0, start.len())).with_excerpt(bytes)
}
