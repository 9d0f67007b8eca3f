//! Addresses: Base58Check of a version byte and a script hash.

use sha2::{Digest, Sha256};

use crate::binary::{ShortText, hex};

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
    decode(text).filter(|&(found, _)| found == version).map(|(_, hash)| hash)
}

/// Whether `text` is written as an address of this version, whatever its checksum.
pub(super) fn has_form(text: &str, version: u8) -> bool {
    payload_in(text).is_some_and(|payload| payload[0] == version)
}

fn payload_in(text: &str) -> Option<[u8; 25]> {
    let mut payload = [0; 25];
    (bs58::decode(text).onto(&mut payload).ok()? == payload.len()).then_some(payload)
}

/// The version and the hash in an address, if its checksum is right.
fn decode(text: &str) -> Option<(u8, ScriptHash)> {
    let decoded = payload_in(text)?;
    let (version, hash) = (decoded[0], *decoded[1..].first_chunk()?);
    (payload(&hash, version) == decoded).then_some((version, hash))
}

/// A contract's hash as nodes write it: `0x` and lower-case hex. `text` is that hash, with or
/// without `0x` and in any letter case, or its address on any network.
pub(super) fn contract_hash(text: &str) -> Option<String> {
    let shown: ScriptHash = hex::decode_array(text).ok().or_else(|| {
        let (_, mut hash) = decode(text)?;
        hash.reverse();
        Some(hash)
    })?;
    Some(format!("0x{}", const_hex::encode(shown)))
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
