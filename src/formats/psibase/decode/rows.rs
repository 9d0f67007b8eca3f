//! Reading many small values with one decoder, which then allocates nothing for each.

use super::{Decoder, NameCache};
use crate::diagnostic::{Result, Span, Step, Warnings};
use crate::event::{Discard, Sink};
use crate::formats::psibase::types::TypeId;

/// What a decoder has learnt, and can leave to the next one.
#[derive(Default)]
pub(crate) struct DecoderCache(NameCache);

impl<'a, S: Sink> Decoder<'a, S> {
    /// Takes over a cache, or gives one back.
    pub(crate) fn swap_cache(&mut self, cache: &mut DecoderCache) {
        std::mem::swap(&mut self.names, &mut cache.0);
    }

    /// The sink, for the events between rows.
    #[inline(always)]
    pub(crate) fn sink(&mut self) -> &mut S {
        self.sink
    }

    pub(crate) fn sink_and_warnings(&mut self) -> (&mut S, &mut Warnings) {
        (self.sink, self.warnings)
    }

    /// Starts the paths in the next value's warnings with the name of its table.
    #[inline(always)]
    pub(crate) fn in_table(&mut self, table: &'a str) -> &mut Self {
        self.step_to(Step::Field(table));
        self
    }

    /// Emits a row that has passed [`Decoder::validate_row`], and so is within the limits.
    #[inline]
    pub(crate) fn valid_row(&mut self, id: TypeId, bytes: &[u8], span: Span) -> Result<()> {
        let for_keys = std::mem::replace(&mut self.empty_values_left, usize::MAX);
        let outcome = self.value_in_span(id, bytes, span);
        self.empty_values_left = for_keys;
        outcome
    }
}

impl Decoder<'_, Discard> {
    /// Sets how many values of size 0 may be read, beyond one for each byte of the rows.
    pub(crate) fn with_empty_values(mut self, count: usize) -> Self {
        self.empty_values_left = count;
        self
    }

    /// Reads `span` of `bytes` as exactly one value of a type. After an error, the decoder is ready
    /// for another row.
    #[inline]
    pub(crate) fn validate_row(&mut self, id: TypeId, bytes: &[u8], span: Span) -> Result<()> {
        self.empty_values_left += span.len();
        self.value_in_span(id, bytes, span).map_err(|error| {
            let error = self.with_path(error);
            self.path.clear();
            (self.step, self.has_hit_limit) = (None, false);
            error
        })
    }
}
