//! Turns a decoded document back into a contract's storage.

use serde_json::{Value, json};

use super::document::Compiled;
use super::present::UNCLAIMED;
use super::schema::Schema;
use super::writer::{StorageWriter, raw_bytes};
use super::{js, rust};
use crate::binary::base64;
use crate::diagnostic::wording::count;
use crate::diagnostic::{Error, Result, Warnings};
use crate::formats::encode::{Encode, Encoded, Request};
use crate::json::Json;

impl Encode for Compiled {
    fn encode(&self, request: &Request<'_>, _: &mut Warnings) -> Result<Encoded> {
        match request.to {
            Some(_) => encode_state(request.one_value()?, self).map(Encoded::Bytes),
            None => encode_storage(request.one_value()?, self).map(Encoded::Text),
        }
    }
}

/// Encodes `document`, and returns all keys and values, and the key of the state.
fn write(document: &Json<'_>, schema: Option<&Schema>) -> Result<(StorageWriter, Vec<u8>)> {
    let mut writer = StorageWriter::default();
    let Json::Object(members) = document else {
        return Err(document.mismatch("the contract's object"));
    };
    let fields =
        Json::Object(members.iter().filter(|(name, _)| !name.is(UNCLAIMED)).cloned().collect());

    let raw =
        |value: &Json<'_>| raw_bytes(value)?.ok_or_else(|| value.mismatch("`$text` or `$base64`"));
    document.optional(UNCLAIMED, |pairs| {
        pairs.each_element(|pair| {
            writer.insert(pair.required("key", raw)?, pair.required("value", raw)?)
        })
    })?;
    let state_key = match schema {
        Some(Schema::Rust(schema)) => schema.state_key.clone(),
        _ => js::STATE_KEY.to_vec(),
    };
    let fields = match schema {
        Some(Schema::Rust(schema)) => rust::encode_fixed_keys(&fields, schema, &mut writer)?,
        _ => fields,
    };
    // If `$unclaimed` has given the state's key, its raw value wins over the fields.
    if !writer.0.contains_key(&state_key) {
        let state = match schema {
            Some(Schema::Rust(schema)) => match rust::encode(&fields, schema)? {
                Some(state) => state,
                None => return Ok((writer, state_key)),
            },
            Some(Schema::Js(schema)) => js::encode(&fields, Some(schema), &mut writer)?,
            None => js::encode(&fields, None, &mut writer)?,
        };
        writer.insert(state_key.clone(), state)?;
    }
    Ok((writer, state_key))
}

/// The storage as a `values` array or, for an account, as the parameters of `sandbox_patch_state`.
fn encode_storage(document: &Json<'_>, compiled: &Compiled) -> Result<String> {
    let (writer, _) = write(document, compiled.schema.as_ref())?;
    let pairs = writer.0.iter().map(|(key, value)| (base64::encode(key), base64::encode(value)));
    let json = match &compiled.options.account {
        Some(account) => {
            let record = |(key, value)| {
                let data = json!({"account_id": account, "data_key": key, "value": value});
                json!({"Data": data})
            };
            json!({"records": pairs.map(record).collect::<Value>()})
        }
        None => pairs.map(|(key, value)| json!({"key": key, "value": value})).collect(),
    };
    Ok(format!("{json:#}\n"))
}

/// Encodes only the value of the state's key. It is an error if the document needs other keys.
fn encode_state(document: &Json<'_>, compiled: &Compiled) -> Result<Vec<u8>> {
    let (StorageWriter(mut pairs), state_key) = write(document, compiled.schema.as_ref())?;
    let state = pairs.remove(&state_key).unwrap_or_default();
    if !pairs.is_empty() {
        let others = count(pairs.len(), "other key");
        let message = format!("--to writes the STATE value alone, and this state has {others}");
        return Err(Error::invalid(message).help("leave out --to"));
    }
    Ok(state)
}
