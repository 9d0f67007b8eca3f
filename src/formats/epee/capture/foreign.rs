//! Counts the streams that carry another protocol than Levin, and recognises those of monerod's RPC.

use crate::diagnostic::Warnings;
use crate::diagnostic::wording::count;
use crate::input::http;

/// How many of a stream's first bytes tell its protocol.
pub(super) const START_SIZE: usize = "POST /".len();

#[derive(Default)]
pub(super) struct ForeignStreams {
    count: usize,
    has_http: bool,
    has_tls: bool,
}

impl ForeignStreams {
    /// Counts a stream whose first bytes are `start`.
    pub(super) fn add(&mut self, start: &[u8]) {
        self.count += 1;
        self.has_http |= http::is_message(start);
        // A TLS record of the handshake or of application data, then the major version.
        self.has_tls |= matches!(start, [0x16 | 0x17, 3, ..]);
    }

    pub(super) fn report(&self, warnings: &mut Warnings) {
        if self.count == 0 {
            return;
        }
        let streams = count(self.count, "TCP stream");
        let mut message = format!("skipped {streams} with data but no Levin signature");
        if self.has_http {
            message += "; there is HTTP, whose bodies `tshark -r FILE --export-objects http,DIR` \
                        saves";
        }
        if self.has_tls {
            message += "; there is TLS (a wallet's default for RPC), which cannot be read";
        }
        warnings.add(message);
    }
}
