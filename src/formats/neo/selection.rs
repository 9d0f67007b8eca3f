//! Decides which contracts' entries the user wants, and which schema applies to each.

use std::sync::Arc;

use super::dump::Origin;
use super::options::{Options, SchemaChoice};
use super::schema::{NATIVES, Native, Schema, UNCLAIMED};
use crate::binary::hex;
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Error, Result, Warnings};

/// The hash or name, and the id, of an entry's contract, as far as the input gives them.
type Owner = (Option<Arc<str>>, Option<i32>);

/// What is to be done with one contract's entries.
#[derive(Clone, Copy)]
pub(super) enum Handling<'s> {
    Skip,
    /// Decode a native contract's entries with its built-in schema.
    Native(&'s Schema),
    /// Decode any other contract's entries with the user's schema, if there is one.
    Deployed(Option<&'s Schema>),
}

/// Chooses a [`Handling`] for each contract, and remembers enough to warn of a likely mistake.
pub(super) struct Selection<'s> {
    options: &'s Options,
    schema: Option<&'s Schema>,
    /// Entries come in runs of one contract, so the last answer is kept.
    last: Option<(Owner, Handling<'s>)>,
    /// The first contract that was handled as not native.
    first_deployed: Option<Owner>,
    has_several_deployed: bool,
    /// Whether any entry was not skipped.
    has_kept: bool,
}

impl<'s> Selection<'s> {
    pub(super) fn new(options: &'s Options, schema: Option<&'s Schema>) -> Self {
        Selection {
            options,
            schema,
            last: None,
            first_deployed: None,
            has_several_deployed: false,
            has_kept: false,
        }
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
        if let Some(wanted) = &self.options.contract {
            if *owner == (None, None) {
                return Err(Error::usage(
                    "--contract cannot be applied: the entries do not name their contract",
                )
                .help("leave it out; for a native contract, give --native"));
            }
            if !is_contract(wanted, owner, native) {
                return Ok(Handling::Skip);
            }
        }
        let is_identified = id.is_some() || contract.as_deref().is_some_and(hex::has_prefix);
        Ok(match (&self.options.schema, &native) {
            (SchemaChoice::Native(chosen), _)
                if is_identified && native.is_none_or(|native| native.id != chosen.id) =>
            {
                Handling::Skip
            }
            (SchemaChoice::Native(native), _)
            | (SchemaChoice::File(_) | SchemaChoice::OnlyNatives, Some(native)) => {
                Handling::Native(native.schema())
            }
            _ => {
                let is_another = self.first_deployed.get_or_insert_with(|| owner.clone()) != owner;
                if is_another
                    && !std::mem::replace(&mut self.has_several_deployed, true)
                    && self.schema.is_some()
                {
                    warnings.add(
                        "the schema is used for the entries of several contracts; choose one \
                         with --contract",
                    );
                }
                Handling::Deployed(self.schema)
            }
        })
    }

    /// Whether the entries that are not native belong to more than one contract.
    pub(super) fn has_several_deployed(&self) -> bool {
        self.has_several_deployed
    }

    /// Whether entries were shown without a schema, though the user did not ask for that.
    pub(super) fn lacks_schema(&self) -> bool {
        self.first_deployed.is_some() && matches!(self.options.schema, SchemaChoice::OnlyNatives)
    }

    /// Warns if `--contract` kept nothing, since a typo looks just like an empty contract.
    pub(super) fn finish(self, warnings: &mut Warnings) {
        if let (Some(wanted), Some(_), false) = (&self.options.contract, self.last, self.has_kept) {
            warnings.add(format!("no entry belongs to the contract {}", quote(wanted)));
        }
    }
}

fn is_contract(wanted: &str, (contract, id): &Owner, native: Option<Native>) -> bool {
    let is_hash = |hash: &str| {
        hex::has_prefix(hash)
            && hex::without_prefix(hash).eq_ignore_ascii_case(hex::without_prefix(wanted))
    };
    let is_id = |id: i32| wanted.parse() == Ok(id);
    contract.as_deref().is_some_and(|name| name == wanted || is_hash(name))
        || id.is_some_and(is_id)
        || native.is_some_and(|native| is_id(native.id) || is_hash(native.hash))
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
