//! Loads a contract's schema, which is its JavaScript or Rust source, or a JSON description.

use super::{js, rules, rust};
use crate::diagnostic::{Error, Finding, Findings, Place, Result, Warnings};
use crate::input::SchemaFile;
use crate::syntax::jsonc;
use crate::syntax::rust::{Cache, Features, is_manifest};

/// How a contract's Rust source is read.
#[derive(Clone, Debug, Default)]
pub(crate) struct SourceOptions {
    pub(crate) features: Features,
    /// Rust that adds what the source does not tell.
    pub(crate) with: Option<SchemaFile>,
    /// Shared by all the contracts that are read with these options.
    pub(crate) cache: Cache,
}

pub(super) enum Schema {
    Js(js::Schema),
    Rust(rust::Schema),
}

/// Whether a finding makes the schema unusable. The other rules are about what the SDK would do
/// with the contract, whose state can be read anyway.
pub(super) fn stops_decoding(finding: &Finding) -> bool {
    [
        rules::SYNTAX,
        rules::NO_CONTRACT,
        rules::UNRESOLVED_IMPORT,
        rules::UNKNOWN_CLASS,
        rules::BAD_TYPE,
    ]
    .contains(&finding.rule)
}

impl Schema {
    /// Reads a schema for decoding or encoding, and warns of the types that it may get wrong.
    /// Without a `file`, `--type` and `--with` may still make one.
    pub(super) fn load(
        file: Option<&SchemaFile>,
        options: &SourceOptions,
        state_type: Option<&str>,
        warnings: &mut Warnings,
    ) -> Result<Option<Schema>> {
        let mut findings = Findings::default();
        let schema = match file {
            Some(file) => Schema::compile(file, file, options, state_type, &mut findings)?,
            None if state_type.is_none() && options.with.is_none() => return Ok(None),
            None => {
                rust::Schema::without_source(options, state_type, &mut findings)?.map(Schema::Rust)
            }
        };
        findings.retain(|finding| {
            if [rules::CUSTOM_BORSH, rules::UNUSED_TYPE].contains(&finding.rule) {
                let help = finding.help.as_deref().unwrap_or_default();
                warnings.once((finding.rule.id, &finding.message), || format!("{finding}; {help}"));
            }
            stops_decoding(finding)
        });
        findings.into_value(schema).map(Some)
    }

    /// Reads the schema that `new` is compared with. A pipe is in no crate, so it takes the Cargo
    /// features and the dependencies of `new`. Also returns the warnings about items of `--with` that it leaves unused.
    pub(super) fn load_old(
        old: &SchemaFile,
        new: &SchemaFile,
        options: &SourceOptions,
    ) -> Result<(Schema, Vec<Finding>)> {
        let features = Features { may_be_absent: true, ..options.features.clone() };
        let options = &SourceOptions { features, ..options.clone() };
        let mut findings = Findings::default();
        let schema = Schema::compile(
            old,
            if old.is_file() { old } else { new },
            options,
            None,
            &mut findings,
        )?;
        let mut unused = Vec::new();
        findings.retain(|finding| {
            unused.extend((finding.rule == rules::UNUSED_TYPE).then(|| finding.clone()));
            stops_decoding(finding)
        });
        Ok((findings.into_value(schema)?, unused))
    }

    /// Reads a schema, and adds its faults to `findings`. Rust source has the features of the crate
    /// that holds `crate_file`. `state_type` names the type of `STATE` in place of the marked one;
    /// it is an error if there is no such type.
    pub(super) fn compile(
        file: &SchemaFile,
        crate_file: &SchemaFile,
        options: &SourceOptions,
        state_type: Option<&str>,
        findings: &mut Findings,
    ) -> Result<Option<Schema>> {
        Ok(match is_rust(file) {
            true => rust::Schema::compile(file, crate_file, options, state_type, findings)?
                .map(Schema::Rust),
            false if options.with.is_some() => {
                let message =
                    format!("--with is for Rust contracts, and {} is not Rust", file.name);
                return Err(Error::usage(message));
            }
            false => js::Schema::compile(file, state_type, findings)?.map(Schema::Js),
        })
    }

    pub(super) fn place(&self) -> &Place {
        match self {
            Schema::Js(schema) => schema.place(),
            Schema::Rust(schema) => &schema.place,
        }
    }
}

/// Whether a schema is Rust source or its manifest. A pipe has no extension, so then the content decides.
pub(crate) fn is_rust(file: &SchemaFile) -> bool {
    match file.extension().as_deref() {
        _ if is_manifest(file) => true,
        Some("rs") => true,
        Some("ts" | "js" | "mjs" | "mts" | "json") => false,
        _ => file.text().is_ok_and(|text| {
            !jsonc::starts_like_json(&text)
                && ["near_sdk", "#[near"].iter().any(|mark| text.contains(mark))
        }),
    }
}
