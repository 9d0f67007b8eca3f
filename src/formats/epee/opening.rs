//! Opens the blocks and transactions that a storage holds as strings.

use super::blob::{Blob, BlobKind, Hash};
use super::decode::{Decoder, Meaning};
use super::leaf::{self, Leaf};
use super::schema::Definition;
use super::text::KeyName;
use super::wire::{Entry, Sections, WireType};
use crate::diagnostic::{Result, Span, Step};
use crate::event::Sink;

const PRUNABLE_HASH: &[u8] = b"prunable_hash";

/// What opening a blob needs to know of the storage around it.
#[derive(Clone, Default)]
pub(super) struct BlobContext {
    /// For each open section, the index of the element that is being read, if its entry is an array.
    indexes: Vec<Option<usize>>,
    /// The `prunable_hash` of the innermost section, until its blob has been read.
    prunable_hash: Option<Hash>,
}

impl<S: Sink> Decoder<'_, '_, '_, S> {
    /// A blob is never an error, so validation need not open it.
    #[inline(always)]
    pub(super) fn opens_blobs(&self) -> bool {
        self.options.opening.is_some() && !self.sink.is_discarding()
    }

    /// Notes which element of the current entry comes next. Only a field with a `meaning` can lead
    /// to a blob.
    #[inline(always)]
    pub(super) fn set_index(&mut self, index: Option<usize>, meaning: Meaning<'_>) {
        if meaning.is_some() && self.opens_blobs() {
            self.blobs.indexes.truncate(self.sections.depth() - 1);
            self.blobs.indexes.push(index);
        }
    }

    /// Looks ahead into the next section, since its `prunable_hash` usually follows its blob.
    pub(super) fn look_for_prunable_hash(&mut self, definition: Definition<'_>) {
        let is_wanted =
            definition.ty().field(PRUNABLE_HASH).is_some() && !self.sink.hides_next_object();
        self.blobs.prunable_hash = if is_wanted { prunable_hash(&self.sections) } else { None };
    }

    /// Sends the blob at `span` as an object if it parses, and returns whether it did.
    #[inline(never)]
    pub(super) fn open_blob(&mut self, kind: BlobKind, bytes: &[u8], span: Span) -> Result<bool> {
        let prunable_hash = self.blobs.prunable_hash.take();
        let Some(level) = self.options.opening.filter(|_| !bytes.is_empty()) else {
            return Ok(false);
        };
        if self.sink.hides_next_object() {
            self.sink.begin_object("");
            self.sink.end_object();
            return Ok(true);
        }
        match Blob::parse(kind, bytes) {
            Ok(blob) => blob.emit(span.start, prunable_hash, self.sink).map(|()| true),
            Err(error) => {
                let path = || path_of(self.sections.open_keys(), &self.blobs.indexes);
                self.warnings.once_at(level, ("blob", kind.name()), || {
                    format!(
                        "{} does not parse as a {}, and stays hex: {error}",
                        path(),
                        kind.noun()
                    )
                });
                Ok(false)
            }
        }
    }
}

/// The `prunable_hash` of the section that comes next.
fn prunable_hash(sections: &Sections<'_>) -> Option<Hash> {
    let entries = sections.fork(sections.cursor.position()).outline();
    let is_hash = |entry: &Entry<'_>| {
        (entry.key, entry.wire, entry.is_array) == (PRUNABLE_HASH, WireType::String, false)
    };
    let (_, position) = entries.iter().find(|(entry, _)| is_hash(entry))?;
    match leaf::read(&mut sections.cursor.moved_to(*position), WireType::String).ok()? {
        (Leaf::String { bytes, .. }, _) => bytes.try_into().ok(),
        _ => None,
    }
}

fn path_of<'k>(keys: impl Iterator<Item = &'k [u8]>, indexes: &[Option<usize>]) -> String {
    let mut path = String::new();
    for (key, index) in keys.zip(indexes) {
        Step::Field(&KeyName(key).to_string()).append_to(&mut path);
        index.iter().for_each(|&index| Step::Index(index).append_to(&mut path));
    }
    path
}
