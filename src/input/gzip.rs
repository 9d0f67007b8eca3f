//! Gzip, with a bound on how far it may expand, and the compressed formats that are only named.

use std::io::{self, Read};

use flate2::read::MultiGzDecoder;

use super::Input;
use crate::diagnostic::{Error, Result};
use crate::limits::{GZIP_FREE_EXPANSION, GZIP_RATIO};

pub(super) const HEADER_SIZE: usize = 10;

/// Whether `bytes` start with a whole gzip header that has no reserved flag. Asking that much
/// means that short binary values do not pass for gzip.
pub(super) fn is_gzip(bytes: &[u8]) -> bool {
    bytes.len() >= HEADER_SIZE && matches!(bytes, [0x1f, 0x8b, 8, 0..0x20, ..])
}

pub(crate) fn is_zip(start: &[u8]) -> bool {
    start.starts_with(b"PK\x03\x04")
}

/// The error for input that starts like a compressed file of another format.
pub(super) fn other_compression(start: &[u8], file: &str) -> Option<Error> {
    let (format, command) = match start {
        _ if start.len() < HEADER_SIZE => return None,
        [0x28, 0xb5, 0x2f, 0xfd, ..] => ("zstd", "zstd -dc"),
        [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => ("xz", "xz -dc"),
        [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', b'&', b'S', b'Y', ..] => {
            ("bzip2", "bzip2 -dc")
        }
        _ if is_zip(start) => ("zip", "unzip -p"),
        _ => return None,
    };
    let error =
        Error::invalid(format!("this is compressed with {format}, and only gzip is unpacked"));
    Some(error.in_file(file).help(format!("unpack it first: {command} FILE | decode ...")))
}

/// Unpacks `bytes` if they are gzip, and otherwise returns them as they are.
pub(crate) fn gunzip(name: &str, bytes: Vec<u8>) -> Result<super::Bytes> {
    Input::from_bytes(name, bytes)?.read_all()
}

/// Unpacks a stream. Its faults are an [`Error`] inside the `io::Error`.
pub(super) struct Unpacker<R> {
    decoder: MultiGzDecoder<io::Take<R>>,
    unpacked: usize,
}

impl<R: Read> Unpacker<R> {
    pub(super) fn new(packed: R) -> Self {
        // `Take` serves as the counter of packed bytes.
        Unpacker { decoder: MultiGzDecoder::new(packed.take(u64::MAX)), unpacked: 0 }
    }

    fn is_bomb(&self) -> bool {
        let packed = u64::MAX - self.decoder.get_ref().limit();
        self.unpacked > GZIP_FREE_EXPANSION && (self.unpacked / GZIP_RATIO) as u64 > packed
    }
}

impl<R: Read> Read for Unpacker<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.decoder.read(buffer).map_err(|cause| match cause.raw_os_error() {
            Some(_) => cause,
            None => io::Error::other(Error::invalid(format!(
                "the gzip data is damaged or cut short: {cause}"
            ))),
        })?;
        self.unpacked += length;
        if self.is_bomb() {
            let error = Error::invalid(format!(
                "the gzip data expands more than {GZIP_RATIO} times, which is the limit"
            ));
            return Err(io::Error::other(
                error.help("if you trust it, unpack it first with gunzip"),
            ));
        }
        Ok(length)
    }
}
