//! What encodes must decode, and what that gives must encode to the same again.

use super::case::Case;
use crate::diagnostic::{Result, Warnings};
use crate::formats::{Compile, Format, Open, epee, near, neo, psibase, store};
use crate::input::{Encoding, Input};
use crate::json::Json;
use crate::output::{View, to_json};

/// Every format's encoder.
pub fn encode(bytes: &[u8]) {
    Case::run(bytes, |case| {
        let (Some(format), Ok(json)) = (case.format(), str::from_utf8(case.data)) else {
            return Ok(());
        };
        let encoded = encoded(case, format, json)?;
        // A Rust contract's state has no tagged form, and so cannot go round again.
        if format == Format::Near && case.schema.is_some() {
            let inputs = vec![Input::from_bytes("encoded", encoded)?];
            return as_json(case.near(), inputs).map(drop);
        }
        let first = decoded(case, format, encoded);
        // A frame's flags are written as given, even those of a fragment that nothing completes.
        if first.is_err() && format == Format::Epee && json.contains("\"flags\"") {
            return Ok(());
        }
        let first = first.expect("what was encoded decodes");
        let again = self::encoded(case, format, &first).expect("what was decoded encodes");
        assert_eq!(first, decoded(case, format, again).expect("it decodes a second time"));
        Ok(())
    });
}

fn encoded(case: &Case<'_>, format: Format, json: &str) -> Result<Vec<u8>> {
    let warnings = &mut Warnings::default();
    let value = Json::parse(json)?;
    let records = value.expect_array().unwrap_or(std::slice::from_ref(&value));
    match format {
        Format::Epee => epee::encode(std::slice::from_ref(&value), &case.epee(), warnings),
        Format::Psibase => psibase::encode(&value, &case.psibase(), warnings),
        Format::Near => {
            near::encode_storage(&value, &case.near(), warnings).map(String::into_bytes)
        }
        Format::Store if case.store().mode == store::Mode::Rows => {
            store::encode_logs(records, &case.store()).map(String::into_bytes)
        }
        Format::Store => store::encode_value(&value, &case.store()),
        Format::Neo if case.neo().value_type.is_some() => neo::encode_value(&value, &case.neo()),
        Format::Neo => {
            let entry = |(key, value): (Vec<u8>, Option<Vec<u8>>)| {
                let [key, value] = [key, value.unwrap_or_default()].map(const_hex::encode_prefixed);
                serde_json::json!({"key": key, "value": value})
            };
            let entries = neo::encode_entries(records, &case.neo())?.into_iter().map(entry);
            Ok(entries.collect::<serde_json::Value>().to_string().into_bytes())
        }
    }
}

fn decoded(case: &Case<'_>, format: Format, bytes: Vec<u8>) -> Result<String> {
    let is_text = match format {
        Format::Epee | Format::Psibase => false,
        Format::Near => true,
        Format::Store => case.store().mode == store::Mode::Rows,
        Format::Neo => case.neo().value_type.is_none(),
    };
    let input = Input::from_bytes("encoded", bytes)?;
    let inputs = vec![input.with_encoding((!is_text).then_some(Encoding::Raw))];
    match format {
        Format::Epee => {
            let options = epee::Options { is_typed: true, ..case.epee() };
            as_json(options, inputs)
        }
        Format::Near => {
            let options = near::Options { layout: near::Layout::Tagged, ..case.near() };
            as_json(options, inputs)
        }
        Format::Neo => {
            let options =
                neo::Options { key: None, contract: None, has_id_prefix: false, ..case.neo() };
            as_json(options, inputs)
        }
        Format::Psibase => as_json(case.psibase(), inputs),
        Format::Store => {
            let options = store::Options {
                tables: Vec::new(),
                last_block: None,
                is_raw: false,
                ..case.store()
            };
            as_json(options, inputs)
        }
    }
}

fn as_json(options: impl Compile, inputs: Vec<Input>) -> Result<String> {
    let warnings = &mut Warnings::default();
    let compiled = options.compile(warnings)?;
    to_json(&mut compiled.open(inputs, warnings)?, View::CompactJson, warnings)
}
