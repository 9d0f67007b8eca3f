//! A long collection, cut into chunks that several threads can show.

use std::ops::Range;

use super::{CollectionInfo, Contract, Layout, Path, Presenter, Shown};
use crate::diagnostic::{Result, Warnings};
use crate::event::{Chunks, Sink, TableFilter};
use crate::formats::near::part::Part;
use crate::formats::near::storage::Storage;
use crate::runtime::parallel::MIN_CHUNKS;

const ENTRIES_PER_CHUNK: usize = 256;

/// A collection and a snapshot of the presenter that met it, from which each chunk gets a presenter
/// of its own.
struct LongCollection<'p, C: Contract> {
    contract: &'p C,
    collection: &'p C::Handle,
    entries: usize,
    storage: &'p Storage<'p>,
    layout: Layout,
    tables: &'p TableFilter,
    part: Option<&'p Part<'p>>,
    path: &'p Path<C::Key>,
    open: &'p [CollectionInfo<'p>],
    shown: &'p Shown,
}

impl<C: Contract, S: Sink> Presenter<'_, C, S> {
    /// Shows every entry of the open collection, in chunks if it is long and the output is for a
    /// program.
    pub(super) fn all_entries(&mut self, collection: &C::Handle) -> Result<()> {
        let entries = self.contract.independent_entries(collection);
        let is_long = entries >= MIN_CHUNKS * ENTRIES_PER_CHUNK;
        if self.sink.is_for_people() || !is_long || self.is_chunk {
            return self.contract.entries(collection, 0..usize::MAX, self);
        }
        let chunks = LongCollection {
            contract: self.contract,
            collection,
            entries,
            storage: self.storage,
            layout: self.layout,
            tables: self.tables,
            part: self.part,
            path: &self.path,
            open: &self.open,
            shown: self.shown,
        };
        self.sink.chunks(&chunks, self.warnings)
    }
}

impl<C: Contract> LongCollection<'_, C> {
    fn positions(&self, chunk: usize) -> Range<usize> {
        chunk * ENTRIES_PER_CHUNK..(chunk + 1) * ENTRIES_PER_CHUNK
    }
}

impl<C: Contract> Chunks for LongCollection<'_, C> {
    type Cache = ();

    fn count(&self) -> usize {
        self.entries.div_ceil(ENTRIES_PER_CHUNK)
    }

    fn emit<S: Sink>(
        &self,
        chunk: usize,
        (): &mut (),
        sink: &mut S,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let mut out = Presenter::new(
            self.contract,
            self.storage,
            self.shown,
            self.layout,
            self.tables,
            sink,
            warnings,
        );
        out.is_chunk = true;
        out.part = self.part;
        out.path = self.path.clone();
        out.open = self.open.to_vec();
        self.contract.entries(self.collection, self.positions(chunk), &mut out)
    }
}
