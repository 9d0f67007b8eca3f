//! Decides which contracts' entries the user wants, and which schema applies to each.

use std::sync::Arc;

use super::address::contract_hash;
use super::compiled::Compiled;
use super::dump::Origin;
use super::infer::Guesses;
use super::options::SchemaChoice;
use super::schema::{NATIVES, Native, Schema, UNCLAIMED};
use crate::binary::hex;
use crate::diagnostic::wording::{quote, quote_bytes};
use crate::diagnostic::{Error, Result, Warnings};

/// The hash or name, and the id, of an entry's contract, as far as the input gives them.
pub(super) type Owner = (Option<Arc<str>>, Option<i32>);

/// What is to be done with one contract's entries.
#[derive(Clone, Copy)]
pub(super) enum Handling<'s> {
    Skip,
    /// Decode a native contract's entries with its built-in schema.
    Native(&'s Schema),
    /// Decode any other contract's entries with the user's schema or a guessed one, if any.
    Deployed(Option<&'s Schema>),
}

/// Chooses a [`Handling`] for each contract, and remembers enough to warn of a likely mistake.
pub(super) struct Selection<'s> {
    compiled: &'s Compiled,
    guesses: Option<&'s Guesses>,
    wanted: Option<Wanted<'s>>,
    /// Entries come in runs of one contract, so the last answer is kept.
    last: Option<(Owner, Handling<'s>)>,
    /// The first contract that was handled as not native.
    first_deployed: Option<Owner>,
    has_several_deployed: bool,
    /// Whether any entry was not skipped.
    has_kept: bool,
}

impl<'s> Selection<'s> {
    pub(super) fn new(compiled: &'s Compiled) -> Self {
        Selection {
            compiled,
            guesses: None,
            wanted: compiled.options.contract.as_deref().map(Wanted::parse),
            last: None,
            first_deployed: None,
            has_several_deployed: false,
            has_kept: false,
        }
    }

    /// A selection that gives each contract that is not native its own guessed schema.
    pub(super) fn with_guesses(compiled: &'s Compiled, guesses: &'s Guesses) -> Self {
        Selection { guesses: Some(guesses), ..Selection::new(compiled) }
    }

    #[inline]
    pub(super) fn handling(
        &mut self,
        origin: &Origin,
        warnings: &mut Warnings,
    ) -> Result<Handling<'s>> {
        match &self.last {
            Some(((contract, id), handling))
                if *contract == origin.contract && *id == origin.id =>
            {
                Ok(*handling)
            }
            _ => {
                let owner = (origin.contract.clone(), origin.id);
                let handling = self.decide(&owner, warnings)?;
                self.has_kept |= !matches!(handling, Handling::Skip);
                Ok(self.last.insert((owner, handling)).1)
            }
        }
    }

    fn decide(
        &mut self,
        owner @ (contract, id): &Owner,
        warnings: &mut Warnings,
    ) -> Result<Handling<'s>> {
        let native = NATIVES
            .into_iter()
            .find(|native| *id == Some(native.id) || contract.as_deref() == Some(native.hash));
        if let Some(wanted) = &self.wanted {
            if *owner == (None, None) {
                return Err(Error::usage(
                    "--contract cannot be applied: the entries do not name their contract",
                )
                .help("leave it out; for a native contract, give --native"));
            }
            if !wanted.is(owner) {
                return Ok(Handling::Skip);
            }
        }
        let is_identified = id.is_some() || contract.as_deref().is_some_and(hex::has_prefix);
        Ok(match (&self.compiled.options.schema, &native) {
            (SchemaChoice::Native(chosen), _)
                if is_identified && native.is_none_or(|native| native.id != chosen.id) =>
            {
                Handling::Skip
            }
            (SchemaChoice::NoSchema, _) => Handling::Deployed(None),
            (SchemaChoice::Native(native), _) | (_, Some(native)) => {
                Handling::Native(native.schema())
            }
            (SchemaChoice::Guessed { .. }, None) => {
                Handling::Deployed(self.guesses.and_then(|guesses| guesses.get(owner)))
            }
            _ => {
                let is_another = self.first_deployed.get_or_insert_with(|| owner.clone()) != owner;
                if is_another
                    && !std::mem::replace(&mut self.has_several_deployed, true)
                    && self.compiled.schema.is_some()
                {
                    warnings.add(
                        "the schema is used for the entries of several contracts; choose one \
                         with --contract",
                    );
                }
                Handling::Deployed(self.compiled.schema.as_ref())
            }
        })
    }

    /// Warns if `--contract` or `--native` kept nothing, since a wrong choice looks just like an
    /// empty contract.
    pub(super) fn finish(self, warnings: &mut Warnings) {
        let (Some((owner, _)), false) = (&self.last, self.has_kept) else { return };
        let (name, advice) = match (&self.wanted, &self.compiled.options.schema) {
            (Some(wanted), _) => (wanted.text, wanted.advice(owner)),
            (None, SchemaChoice::Native(native)) => (native.name(), ""),
            _ => return,
        };
        let entry = match &self.compiled.prefix {
            Some(prefix) => format!("key that starts with {}", quote_bytes(&prefix.bytes)),
            None => "entry".to_owned(),
        };
        warnings.add(format!("no {entry} belongs to the contract {}{advice}", quote(name)));
    }
}

/// The contract that `--contract` names, with its id and hash as far as they follow from that.
struct Wanted<'s> {
    text: &'s str,
    id: Option<i32>,
    hash: Option<String>,
}

impl<'s> Wanted<'s> {
    fn parse(text: &'s str) -> Self {
        match Native::find(text) {
            Some(native) => {
                Wanted { text, id: Some(native.id), hash: Some(native.hash.to_owned()) }
            }
            None => Wanted { text, id: text.parse().ok(), hash: contract_hash(text) },
        }
    }

    fn is(&self, (contract, id): &Owner) -> bool {
        let is_named = |name: &str| {
            let is_hash =
                |hash| hex::without_prefix(hash).eq_ignore_ascii_case(hex::without_prefix(name));
            name == self.text || self.hash.as_deref().is_some_and(is_hash)
        };
        contract.as_deref().is_some_and(is_named) || id.is_some() && *id == self.id
    }

    /// The end of a warning, if entries like those of `owner` name their contract in another way.
    fn advice(&self, owner: &Owner) -> &'static str {
        match (owner, &self.hash, self.id) {
            ((None, Some(_)), _, None) => {
                "; these entries name their contract by its id, which a node's getcontractstate gives"
            }
            ((Some(name), None), None, _) if hex::has_prefix(name) => {
                "; these entries name their contract by its hash"
            }
            _ => "",
        }
    }
}

/// The user's schema, then those of the native contracts, which are compiled as they are reached.
pub(super) fn all_schemas(user_schema: Option<&Schema>) -> impl Iterator<Item = &Schema> {
    user_schema.into_iter().chain(NATIVES.into_iter().map(|native| -> &Schema { native.schema() }))
}

pub(super) fn table_names(user_schema: Option<&Schema>) -> impl Iterator<Item = &str> {
    all_schemas(user_schema)
        .flat_map(|schema| &schema.definitions)
        .map(|definition| definition.table.as_str())
        .chain([UNCLAIMED])
}
