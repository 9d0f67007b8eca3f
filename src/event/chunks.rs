//! A long run of events, split so that several threads can make them.

use super::Sink;
use crate::diagnostic::{Result, Warnings};

/// A run of records, or of one array's elements, cut so that no chunk depends on another.
pub(crate) trait Chunks: Sync {
    /// What a thread keeps from one chunk to the next.
    type Cache: Default;

    fn count(&self) -> usize;

    fn emit<S: Sink>(
        &self,
        chunk: usize,
        cache: &mut Self::Cache,
        sink: &mut S,
        warnings: &mut Warnings,
    ) -> Result<()>;

    /// Emits every chunk on this thread.
    fn emit_serially(&self, sink: &mut impl Sink, warnings: &mut Warnings) -> Result<()> {
        let mut cache = Self::Cache::default();
        (0..self.count()).try_for_each(|chunk| self.emit(chunk, &mut cache, sink, warnings))
    }
}
