//! Monero's hash function, and the tree in which a block hashes its transactions.

use sha3::{Digest, Keccak256};

pub(crate) type Hash = [u8; 32];

/// Keccak-256, with the padding from before SHA-3, of `parts` one after another.
pub(super) fn keccak(parts: &[&[u8]]) -> Hash {
    parts.iter().fold(Keccak256::new(), Keccak256::chain_update).finalize().into()
}

/// The root of one or more `leaves`.
pub(super) fn tree_root(mut leaves: Vec<Hash>) -> Hash {
    while leaves.len() > 1 {
        // The first round pairs only the last leaves, as many as leave a power of two.
        let kept = leaves.len().next_power_of_two() - leaves.len();
        let pairs = leaves.split_off(kept);
        leaves.extend(pairs.chunks(2).map(|pair| keccak(&[pair.as_flattened()])));
    }
    leaves[0]
}

/// `number` as an LEB128 varint.
pub(super) fn varint(mut number: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
    bytes
}
