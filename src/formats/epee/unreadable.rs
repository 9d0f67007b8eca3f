//! The errors for input that is neither a storage nor Levin traffic. They name what it seems to be,
//! among the files that Monero users have at hand.

use memchr::memmem;

use super::{builtin, levin, wire};
use crate::diagnostic::wording::quote_bytes;
use crate::diagnostic::{Error, Span, Warnings};
use crate::input::{Bytes, Candidates, Encoding, http, text};

/// The words after `Monero ` in the magic of each kind of encrypted wallet file.
const WALLET_FILES: [&str; 6] = [
    "key image export",
    "output export",
    "multisig export",
    "unsigned tx set",
    "signed tx set",
    "multisig unsigned tx set",
];

pub(super) fn error(name: &str, bytes: &Bytes) -> Error {
    let is = |what: &str| Error::invalid(format!("this is {what}, not a Portable Storage"));
    let wallet_file = bytes
        .strip_prefix(b"Monero ")
        .and_then(|rest| WALLET_FILES.into_iter().find(|words| rest.starts_with(words.as_bytes())));
    let printable = text::printable(bytes);
    let start = printable.as_ref().map_or(&bytes[..], |text| text.as_bytes()).trim_ascii_start();

    if bytes.is_empty() {
        Error::invalid("the input is empty")
            .help("monerod's HTTP errors have no body; `curl -i` shows the status")
    } else if start.starts_with(b"{") {
        is("JSON").help(match memmem::find(start, br#""tx_hashes": ""#) {
            Some(_) => builtin::JSON_ENDPOINT_HELP,
            None => {
                "only monerod's `.bin` endpoints speak Portable Storage; to turn JSON into it, use \
                 `decode encode epee`"
            }
        })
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
    } else if let Some(text) = &printable {
        if text.lines().any(|line| line.trim_start().starts_with("Follow: tcp,")) {
            is("tshark's Follow report").help("give the capture itself, which `tshark -r` read")
        } else {
            not_hex(name, bytes).unwrap_or_else(|| is("text"))
        }
    } else {
        late_signature(bytes).unwrap_or_else(|| unknown_start(bytes))
    }
}

/// Points at the first thing in `text` that is not hex, if there is one.
fn not_hex(name: &str, text: &Bytes) -> Option<Error> {
    let as_hex = Candidates::of_bytes(name, text.clone(), Some(Encoding::Hex));
    let fault = as_hex.choose(&mut Warnings::default(), |_| true).err()?;
    let fault = fault.details();
    let (line, column) = fault.line_and_column?;
    let message = format!("this is text that is neither hex nor base64: {}", fault.message);
    Some(Error::invalid(message).at_line(line, column).help("keep only the bytes of the message"))
}

/// A stream may begin inside a frame or with a SOCKS greeting, and a packet begins with its headers.
fn late_signature(bytes: &[u8]) -> Option<Error> {
    let signatures = [(levin::SIGNATURE, "Levin"), (wire::SIGNATURE, "storage")];
    let found = signatures
        .iter()
        .filter_map(|(signature, name)| Some((memmem::find(bytes, signature)?, name)));
    let (offset, name) = found.min().filter(|&(offset, _)| offset > 0)?;
    let message = format!("other bytes come before the first {name} signature, at byte {offset}");
    let error = Error::invalid(message).at(Span::at(offset, wire::SIGNATURE.len()));
    Some(
        error
            .with_excerpt(bytes)
            .help(format!("`tail -c +{}` cuts them off a raw file", offset + 1)),
    )
}

fn unknown_start(bytes: &[u8]) -> Error {
    let start = &bytes[..bytes.len().min(wire::SIGNATURE.len())];
    let error = match wire::SIGNATURE.starts_with(start) {
        true => Error::invalid("the data ends inside its signature"),
        false => Error::invalid(
            "this is not a Portable Storage, Levin traffic or a packet capture",
        )
        .help(
            "if it is a block or transaction blob, --message block or --message tx says where it \
             fails to parse; a wallet's cache cannot be read",
        ),
    };
    let expected = format!("the signature {}", quote_bytes(&wire::SIGNATURE));
    error.expected(expected, quote_bytes(start)).at(Span::at(0, start.len())).with_excerpt(bytes)
}
