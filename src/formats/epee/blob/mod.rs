//! Blocks and transactions in Monero's consensus format, which messages carry as blobs.
//!
//! `n` is an LEB128 varint, `K` is 32 bytes, and `X[]` is an `n` count and that many `X`.
//!
//! ```text
//! block  = major_version n, minor_version n, timestamp n, prev_id K, nonce u32,
//!          miner_tx tx, tx_hashes K[]
//! tx     = version n, unlock_time n, vin input[], vout output[], extra u8[],
//!          then for version 1: | signatures
//!           and for version 2: rct_signatures | rctsig_prunable
//! input  = ff, height n  or  02, amount n, key_offsets n[], k_image K
//! output = amount n, then 02, key K  or  03, key K, view_tag u8
//! ```
//!
//! A pruned transaction ends at the `|`. Names are those of monerod's JSON. Nothing is verified: no
//! signature, no curve point and no rule of consensus.
//!
//! A blob is read twice. The first pass finds any fault, and the hashes, which come first in the
//! output. The second sends the events.

mod block;
mod extra;
mod hash;
mod reader;
mod ringct;
mod summary;
mod transaction;

pub(super) use hash::Hash;

use crate::diagnostic::Result;
use crate::event::{Audience, Discard, Sink};
use block::{Block, BlockHashes};
use reader::Reader;
use transaction::{Pruning, Transaction};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum BlobKind {
    Block,
    Transaction,
}

impl BlobKind {
    /// In the order in which a bare blob is tried.
    pub(super) const ALL: [BlobKind; 2] = [BlobKind::Block, BlobKind::Transaction];

    /// The value of `--message` for it.
    pub(super) fn name(self) -> &'static str {
        match self {
            BlobKind::Block => "block",
            BlobKind::Transaction => "tx",
        }
    }

    pub(super) fn noun(self) -> &'static str {
        match self {
            BlobKind::Block => "block",
            BlobKind::Transaction => "transaction",
        }
    }

    /// The kind as which `bytes` parse to their end, if any.
    pub(super) fn of(bytes: &[u8]) -> Option<BlobKind> {
        BlobKind::ALL.into_iter().find(|&kind| Blob::parse(kind, bytes).is_ok())
    }

    /// Sends the members of a blob that is at fault, up to its fault.
    pub(super) fn emit_up_to_fault(self, bytes: &[u8], sink: &mut impl Sink) {
        let _known_fault = Blob::read(self, bytes, sink);
    }
}

/// A blob that has parsed to its last byte.
pub(super) struct Blob<'b> {
    bytes: &'b [u8],
    content: Content<'b>,
}

enum Content<'b> {
    Block(Block<'b>),
    Transaction(Transaction<'b>),
}

impl<'b> Blob<'b> {
    pub(super) fn parse(kind: BlobKind, bytes: &'b [u8]) -> Result<Blob<'b>> {
        Blob::read(kind, bytes, &mut Discard)
    }

    fn read(kind: BlobKind, bytes: &'b [u8], sink: &mut impl Sink) -> Result<Blob<'b>> {
        let mut reader = Reader::new(bytes, 0, sink);
        let content = match kind {
            BlobKind::Block => Content::Block(reader.block(BlockHashes::default())?),
            BlobKind::Transaction => {
                Content::Transaction(reader.transaction(None, Pruning::Allowed)?)
            }
        };
        reader.finish(kind.noun()).map(|()| Blob { bytes, content })
    }

    /// Sends the blob as one object. It starts at `origin` of the sink's source. `prunable_hash` is
    /// what the message says beside it, and gives a pruned transaction its hash.
    pub(super) fn emit(
        &self,
        origin: usize,
        prunable_hash: Option<Hash>,
        sink: &mut impl Sink,
    ) -> Result<()> {
        let is_summed_up = sink.audience() == Audience::Table;
        let mut reader = Reader::new(self.bytes, origin, sink);
        match &self.content {
            Content::Block(block) if is_summed_up => summary::block(block, sink),
            Content::Block(block) => drop(reader.block(block.hashes())?),
            Content::Transaction(transaction) => match transaction.hash(prunable_hash) {
                hash if is_summed_up => summary::transaction(transaction, hash, sink),
                hash => drop(reader.transaction(hash, Pruning::Allowed)?),
            },
        }
        Ok(())
    }
}
