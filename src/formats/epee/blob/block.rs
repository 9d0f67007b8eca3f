//! A block: its header, the miner's transaction, and the hashes of its other transactions.

use const_hex::const_decode_to_array;

use super::hash::{Hash, keccak, tree_root, varint};
use super::reader::Reader;
use super::transaction::{Pruning, Transaction};
use crate::diagnostic::Result;
use crate::event::{BytesFormat, Scalar, Sink};

/// A bug in the tree hash once gave mainnet's block 202612 another id than these rules do. The
/// chain goes on from that id, so monerod keeps it.
const BLOCK_202612: [Hash; 2] = [
    hash_from_hex(b"426d16cff04c71f8b16340b722dc4010a2dd3831c22041431f772547ba6e331a"),
    hash_from_hex(b"bbd604d2ba11ba27935e006ed39c9bfdd99b76bf4a50654bc1e1e61217962698"),
];

const fn hash_from_hex(digits: &[u8]) -> Hash {
    match const_decode_to_array(digits) {
        Ok(hash) => hash,
        Err(_) => panic!("a hash is 64 digits of hex"),
    }
}

pub(super) struct Block<'b> {
    /// The bytes from `major_version` to `nonce`.
    header: &'b [u8],
    pub(super) major_version: u64,
    pub(super) minor_version: u64,
    pub(super) timestamp: u64,
    pub(super) prev_id: &'b [u8],
    pub(super) nonce: u64,
    pub(super) miner_tx: Transaction<'b>,
    pub(super) tx_hashes: Vec<&'b [u8]>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct BlockHashes {
    pub(super) id: Hash,
    pub(super) miner_tx: Hash,
}

impl Block<'_> {
    pub(super) fn hashes(&self) -> BlockHashes {
        let miner_tx = self.miner_tx.hash(None).expect("a miner's transaction is never pruned");
        let others = self.tx_hashes.iter().filter_map(|&hash| Hash::try_from(hash).ok());
        let root = tree_root([miner_tx].into_iter().chain(others).collect());
        let hashed = [self.header, &root, &varint(1 + self.tx_hashes.len())].concat();
        let id = keccak(&[&varint(hashed.len()), &hashed]);
        let [computed, on_chain] = BLOCK_202612;
        BlockHashes { id: if id == computed { on_chain } else { id }, miner_tx }
    }
}

impl<'b, S: Sink> Reader<'b, '_, S> {
    /// Reads a block. Its `hashes` are sent before what they cover, so an earlier pass must have
    /// found them.
    pub(super) fn block(&mut self, hashes: BlockHashes) -> Result<Block<'b>> {
        let version = |reader: &mut Self| {
            reader.checked(
                Self::varint,
                |version| version < 256,
                ["version of a block", "0 to 255"],
            )
        };
        self.object(|reader| {
            reader.sink.member("hash", Scalar::Bytes(&hashes.id, BytesFormat::Hex));
            let blob = reader.cursor.rest();
            Ok(Block {
                major_version: reader.member("major_version", version)?,
                minor_version: reader.member("minor_version", version)?,
                timestamp: reader.member("timestamp", Self::varint)?,
                prev_id: reader.member("prev_id", Self::key)?,
                nonce: reader.member("nonce", Self::u32)?,
                header: &blob[..reader.cursor.position()],
                miner_tx: reader.member("miner_tx", |reader| {
                    reader.transaction(Some(hashes.miner_tx), Pruning::Never)
                })?,
                tx_hashes: reader.member("tx_hashes", |reader| reader.counted(Self::key))?,
            })
        })
    }
}
