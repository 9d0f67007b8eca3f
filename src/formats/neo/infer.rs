//! `--infer` and `--draft-schema`: keeps all entries, so that a schema can be guessed from them.

use foldhash::HashMap;

use super::compiled::Compiled;
use super::draft::Guess;
use super::dump::{Batch, Batches, Entry, Form, classify_inputs};
use super::schema::Schema;
use super::selection::{Handling, Owner, Selection};
use crate::diagnostic::{Error, Result, Warnings};
use crate::input::Input;

/// The guessed schema of each contract that is not native.
pub(super) type Guesses = HashMap<Owner, Schema>;

/// The entries that the options select, held in memory.
pub(super) struct KeptEntries {
    pub(super) batches: Vec<Batch>,
    /// How reading ended. The entries before an error are kept, so that they can be shown.
    pub(super) outcome: Result<()>,
}

impl KeptEntries {
    pub(super) fn read(
        inputs: Vec<(Input, Form)>,
        compiled: &Compiled,
        warnings: &mut Warnings,
    ) -> KeptEntries {
        let mut batches = Vec::new();
        let outcome = read_selected(inputs, compiled, &mut batches, warnings);
        KeptEntries { batches, outcome }
    }
}

fn read_selected(
    inputs: Vec<(Input, Form)>,
    compiled: &Compiled,
    kept: &mut Vec<Batch>,
    warnings: &mut Warnings,
) -> Result<()> {
    let mut batches = Batches::read(inputs, compiled)?;
    let mut selection = Selection::new(compiled);
    while let Some(mut batch) = batches.wait().transpose()? {
        warnings.absorb(std::mem::take(&mut batch.warnings));
        let is_kept = batch
            .runs()
            .map(|(origin, _)| Ok(!matches!(selection.handling(origin, warnings)?, Handling::Skip)))
            .collect::<Result<Vec<bool>>>()?;
        // One contract may be wanted from a log that is far larger than memory.
        if is_kept.contains(&true) {
            kept.push(batch.with_runs(&is_kept));
        }
    }
    selection.finish(warnings);
    Ok(())
}

/// Guesses a schema for each contract in `batches` that has no built-in one.
pub(super) fn guess_schemas(batches: &[&Batch], compiled: &Compiled) -> Result<Guesses> {
    let mut guesses = Guesses::default();
    for (owner, entries) in entries_by_contract(batches, compiled)? {
        guesses.insert(owner, Guess::new(&entries, compiled.known_addresses()).schema()?);
    }
    Ok(guesses)
}

/// The text of one schema for all entries that have no built-in one.
pub(crate) fn draft_schema(
    inputs: Vec<Input>,
    compiled: &Compiled,
    warnings: &mut Warnings,
) -> Result<String> {
    let (inputs, value_inputs) = classify_inputs(inputs, false)?;
    if let Some(input) = value_inputs.first() {
        return Err(needs_entries("--draft-schema", input));
    }
    let KeptEntries { batches, outcome } = KeptEntries::read(inputs, compiled, warnings);
    outcome?;
    let contracts = entries_by_contract(&Vec::from_iter(&batches), compiled)?;
    match contracts.len() {
        0 if !batches.is_empty() => warnings.add(
            "the draft is empty: all entries belong to native contracts, whose schemas are built-in",
        ),
        0 | 1 => {}
        _ => warnings
            .add("the draft mixes the entries of several contracts; choose one with --contract"),
    }
    let entries: Vec<_> = contracts.into_iter().flat_map(|(_, entries)| entries).collect();
    Ok(Guess::new(&entries, compiled.known_addresses()).text().to_owned())
}

pub(super) fn needs_entries(option: &str, value_input: &Input) -> Error {
    Error::usage(format!("{option} needs entries, and {} is one value", value_input.name))
}

/// The entries of each contract that has no built-in schema, in the order in which they come up.
fn entries_by_contract<'b>(
    batches: &[&'b Batch],
    compiled: &Compiled,
) -> Result<Vec<(Owner, Vec<Entry<'b>>)>> {
    let mut selection = Selection::new(compiled);
    let mut contracts: Vec<(Owner, Vec<Entry<'b>>)> = Vec::new();
    let mut indexes = HashMap::default();
    // Only a schema of the user's gives rise to warnings here.
    let mut no_warnings = Warnings::default();
    for (origin, entries) in batches.iter().flat_map(|batch| batch.runs()) {
        if let Handling::Deployed(_) = selection.handling(origin, &mut no_warnings)? {
            let owner = (origin.contract.clone(), origin.id);
            let index = *indexes.entry(owner).or_insert_with_key(|owner| {
                contracts.push((owner.clone(), Vec::new()));
                contracts.len() - 1
            });
            contracts[index].1.extend(entries);
        }
    }
    Ok(contracts)
}
