//! What encodes must decode, and what that gives must encode to the same again.

use super::case::Case;
use crate::diagnostic::{Result, Warnings};
use crate::formats::encode::{Encode, Request, To};
use crate::formats::{Compile, Format, Open, epee, near, neo, store};
use crate::input::{Encoding, Input};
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
    match format {
        Format::Epee => as_bytes(case.epee(), json, None),
        Format::Psibase => as_bytes(case.psibase(), json, None),
        Format::Near => as_bytes(case.near(), json, None),
        Format::Store => as_bytes(case.store(), json, None),
        Format::Neo if case.neo().value_type.is_some() => as_bytes(case.neo(), json, Some(To::Raw)),
        Format::Neo => {
            let entry = |line: &str| {
                let (key, value) = line.split_once(':').unwrap_or((line, ""));
                let [key, value] = [key, value].map(|hex| format!("0x{}", hex.trim()));
                serde_json::json!({"key": key, "value": value})
            };
            let lines = as_bytes(case.neo(), json, None)?;
            let entries: serde_json::Value =
                String::from_utf8_lossy(&lines).lines().map(entry).collect();
            Ok(entries.to_string().into_bytes())
        }
    }
}

fn as_bytes(
    options: impl Compile<Compiled: Encode>,
    json: &str,
    to: Option<To>,
) -> Result<Vec<u8>> {
    let warnings = &mut Warnings::default();
    let compiled = options.compile(warnings)?;
    let encoded = Request::parse("json", json, to)?.run(&compiled, warnings)?;
    Ok(compiled.written(encoded, to))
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
            let mut options =
                neo::Options { key: None, contract: None, has_id_prefix: false, ..case.neo() };
            // The encoder has no entries to guess from, and so would not know the guessed tables.
            if let neo::SchemaChoice::Guessed { .. } = options.schema {
                options.schema = Default::default();
            }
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
