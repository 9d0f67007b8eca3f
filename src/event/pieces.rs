//! A long run of events, split so that several threads can make them.

use super::Sink;
use crate::diagnostic::{Result, Warnings};

/// A run of records, or of one array's elements, cut so that no piece depends on another.
pub(crate) trait Pieces: Sync {
    /// What a thread keeps from one piece to the next.
    type Cache: Default;

    fn count(&self) -> usize;

    fn emit<S: Sink>(
        &self,
        piece: usize,
        cache: &mut Self::Cache,
        sink: &mut S,
        warnings: &mut Warnings,
    ) -> Result<()>;

    /// Emits every piece on this thread.
    fn emit_in_turn(&self, sink: &mut impl Sink, warnings: &mut Warnings) -> Result<()> {
        let mut cache = Self::Cache::default();
        (0..self.count()).try_for_each(|piece| self.emit(piece, &mut cache, sink, warnings))
    }
}
