//! Decodes a stream of entries on several threads, one round of batches at a time.

use std::sync::Mutex;

use super::{Addresses, Decoder};
use crate::diagnostic::{Result, Warnings};
use crate::event::{Chunks, Sink};
use crate::formats::neo::compiled::Compiled;
use crate::formats::neo::dump::{Batch, Batches, Form, MAX_BATCHES_AHEAD};
use crate::formats::neo::infer::{Guesses, KeptEntries};
use crate::formats::neo::options::Options;
use crate::formats::neo::selection::{Handling, Selection};
use crate::input::Input;
use crate::runtime::parallel::lock;

/// Emits a record for each entry of `inputs` that the options select.
pub(crate) fn emit_entries<S: Sink>(
    inputs: Vec<(Input, Form)>,
    compiled: &Compiled,
    sink: &mut S,
    warnings: &mut Warnings,
) -> Result<()> {
    let is_live = inputs.iter().any(|(input, _)| input.may_wait());
    let mut batches = Batches::read(inputs, compiled)?;
    let mut selection = Selection::new(compiled);
    let mut round = Round::new(&compiled.options);
    let outcome = loop {
        let mut next = batches.ready();
        if next.is_none() && is_live {
            round.finish(sink, warnings)?;
            sink.flush();
            warnings.flush();
        }
        next = next.or_else(|| batches.wait());
        match next.map(|batch| round.add(batch?, &mut selection)) {
            Some(Ok(())) if round.batches.len() == MAX_BATCHES_AHEAD => {
                round.finish(sink, warnings)?
            }
            Some(Ok(())) => {}
            end => break end.unwrap_or(Ok(())),
        }
    };
    // The entries before an error are still shown.
    round.finish(sink, warnings).and(outcome)?;
    selection.finish(warnings);
    Ok(())
}

/// Like [`emit_entries`], for entries that are already read, and the schemas guessed from them.
pub(crate) fn emit_kept_entries<S: Sink>(
    entries: KeptEntries,
    compiled: &Compiled,
    guesses: &Guesses,
    sink: &mut S,
    warnings: &mut Warnings,
) -> Result<()> {
    let mut selection = Selection::with_guesses(compiled, guesses);
    let mut round = Round::new(&compiled.options);
    for batch in entries.batches {
        round.add(batch, &mut selection)?;
        if round.batches.len() == MAX_BATCHES_AHEAD {
            round.finish(sink, warnings)?;
        }
    }
    round.finish(sink, warnings).and(entries.outcome)
}

/// The batches that are decoded in parallel, one chunk each. Between two rounds no thread is
/// decoding, so the address caches can be merged.
struct Round<'s> {
    options: &'s Options,
    batches: Vec<Selected<'s>>,
    /// The addresses computed in earlier rounds, which all threads read without a lock.
    known_addresses: Addresses,
    /// A pool of caches for the addresses computed in this round. A thread takes one for a chunk,
    /// and puts it back afterwards.
    new_addresses: Mutex<Vec<Addresses>>,
}

/// A batch, with the decision on what to do with its entries.
struct Selected<'s> {
    batch: Batch,
    /// The handling of each of the batch's runs.
    handlings: Vec<Handling<'s>>,
    /// The warnings from reading and selecting the batch. They are reported after those from
    /// decoding it, so that their order does not depend on where rounds end.
    warnings: Mutex<Warnings>,
}

impl<'s> Round<'s> {
    fn new(options: &'s Options) -> Self {
        Round {
            options,
            batches: Vec::new(),
            known_addresses: Addresses::default(),
            new_addresses: Mutex::default(),
        }
    }

    fn add(&mut self, mut batch: Batch, selection: &mut Selection<'s>) -> Result<()> {
        let (mut handlings, mut warnings) = (Vec::new(), std::mem::take(&mut batch.warnings));
        let outcome = batch.runs().try_for_each(|(origin, _)| {
            selection.handling(origin, &mut warnings).map(|handling| handlings.push(handling))
        });
        self.batches.push(Selected { batch, handlings, warnings: Mutex::new(warnings) });
        outcome
    }

    /// Decodes the batches gathered so far, and leaves the round empty.
    fn finish(&mut self, sink: &mut impl Sink, warnings: &mut Warnings) -> Result<()> {
        sink.chunks(self, warnings)?;
        self.batches.clear();
        for addresses in lock(&self.new_addresses).drain(..) {
            self.known_addresses.absorb(addresses);
        }
        Ok(())
    }
}

impl Chunks for Round<'_> {
    type Cache = ();

    fn count(&self) -> usize {
        self.batches.len()
    }

    fn emit<S: Sink>(
        &self,
        chunk: usize,
        (): &mut (),
        sink: &mut S,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let mut decoder = Decoder::new(sink, warnings, self.options.address_version());
        decoder.known_addresses = Some(&self.known_addresses);
        decoder.addresses = lock(&self.new_addresses).pop().unwrap_or_default();
        let Selected { batch, handlings, warnings: batch_warnings } = &self.batches[chunk];
        for ((_, entries), &handling) in batch.runs().zip(handlings) {
            let schema = match handling {
                Handling::Skip => continue,
                Handling::Native(schema) => Some(schema),
                Handling::Deployed(schema) => schema,
            };
            entries.for_each(|entry| decoder.record(entry, schema, &self.options.tables));
        }
        lock(&self.new_addresses).push(decoder.addresses);
        warnings.absorb(std::mem::take(&mut lock(batch_warnings)));
        Ok(())
    }
}
