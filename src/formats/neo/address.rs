//! Addresses: Base58Check of a version byte and a script hash.

use sha2::{Digest, Sha256};

use crate::binary::ShortText;

pub(super) type ScriptHash = [u8; 20];
pub(super) type AddressText = ShortText<35>;

/// The version byte of every public N3 network, which makes addresses start with `N`.
pub(super) const USUAL_VERSION: u8 = 53;

fn payload(hash: &ScriptHash, version: u8) -> [u8; 25] {
    let mut payload = [version; 25];
    payload[1..21].copy_from_slice(hash);
    let checksum = Sha256::digest(Sha256::digest(&payload[..21]));
    payload[21..].copy_from_slice(&checksum[..4]);
    payload
}

/// The all-zero hash means "nobody", and is shown as its first character and 33 zeros.
pub(super) fn to_text(hash: &ScriptHash, version: u8) -> AddressText {
    // bs58 takes as long over an address as decoding the rest of its entry does.
    let mut address = base58_turbo::BITCOIN.encode(payload(hash, version)).unwrap_or_default();
    if *hash == [0; 20] {
        address = format!("{:0<34}", &address[..1]);
    }
    AddressText::new(&address).expect("25 bytes are 35 digits at most")
}

/// The hash in an address, or `None` if the checksum or the version is wrong.
pub(super) fn from_text(text: &str, version: u8) -> Option<ScriptHash> {
    if text == to_text(&[0; 20], version).as_str() {
        return Some([0; 20]);
    }
    let mut decoded = [0; 25];
    bs58::decode(text).onto(&mut decoded).ok().filter(|&length| length == 25)?;
    Some(*decoded[1..].first_chunk()?).filter(|hash| payload(hash, version) == decoded)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_address_of_any_version_reads_back() {
        for version in 0..=u8::MAX {
            for hash in [[0; 20], [version | 1; 20], [0xff; 20]] {
                assert_eq!(from_text(to_text(&hash, version).as_str(), version), Some(hash));
            }
        }
    }
}
