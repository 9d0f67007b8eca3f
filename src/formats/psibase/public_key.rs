//! Public keys, private keys and signatures as text, such as `PUB_K1_...`.

use ripemd::{Digest, Ripemd160};

/// The curves, by their tag in the Variant.
const CURVES: [&str; 2] = ["K1", "R1"];

fn checksum(bytes: &[u8], curve: &str) -> Vec<u8> {
    Ripemd160::new().chain_update(bytes).chain_update(curve).finalize()[..4].to_vec()
}

pub(super) fn to_text(prefix: &str, tag: u8, bytes: &[u8]) -> String {
    let curve = CURVES[usize::from(tag != 0)];
    format!(
        "{prefix}_{curve}_{}",
        bs58::encode([bytes, &checksum(bytes, curve)].concat()).into_string()
    )
}

/// Parses a key or a signature into its curve's tag and its bytes. Returns `None` if the text is
/// malformed or its checksum is wrong.
pub(super) fn from_text(prefix: &str, text: &str) -> Option<(u8, Vec<u8>)> {
    let (curve, digits) = text.strip_prefix(prefix)?.strip_prefix('_')?.split_once('_')?;
    let tag = CURVES.iter().position(|known| *known == curve)?;
    // Base58 takes quadratic time, so it gets room for no more than a signature.
    let mut decoded = [0; 68];
    let length = bs58::decode(digits).onto(&mut decoded).ok()?;
    let (bytes, stated) = decoded[..length].split_at_checked(length.checked_sub(4)?)?;
    (checksum(bytes, curve) == stated).then(|| (tag as u8, bytes.to_vec()))
}
