//! JSON back to a contract's storage.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::document::Options;
use super::present::{UNCLAIMED, escape_bytes};
use super::schema::Schema;
use super::{js, rust};
use crate::binary::base64;
use crate::diagnostic::wording::{count, quote};
use crate::diagnostic::{Error, Result};
use crate::json::Json;

/// The keys and values that are written, in key order.
#[derive(Default)]
pub(super) struct Written(BTreeMap<Vec<u8>, Vec<u8>>);

impl Written {
    pub(super) fn insert(&mut self, key: Vec<u8>, value: Vec<u8>) -> Result<()> {
        if self.0.get(&key).is_some_and(|earlier| *earlier != value) {
            let message =
                format!("the key {} would get two different values", quote(&escape_bytes(&key)));
            return Err(Error::invalid(message));
        }
        self.0.insert(key, value);
        Ok(())
    }
}

/// The content of `{"$text": ...}` or `{"$base64": ...}`, if the value is one of those.
pub(super) fn raw_bytes(value: &Json<'_>) -> Result<Option<Vec<u8>>> {
    if only_member(value, "$text").is_some() {
        Ok(Some(value.required("$text", Json::expect_text)?.into_owned().into()))
    } else if only_member(value, "$base64").is_some() {
        value.optional("$base64", |digits| base64::decode(&digits.expect_text()?))
    } else {
        Ok(None)
    }
}

/// The value of the member `name`, if the object has no other.
pub(super) fn only_member<'j, 'a>(object: &'j Json<'a>, name: &str) -> Option<&'j Json<'a>> {
    let Json::Object(members) = object else { return None };
    let [(own_name, value)] = &members[..] else { return None };
    own_name.is(name).then_some(value)
}

/// All keys and values, and which key is the state's.
fn write(document: &Json<'_>, options: &Options) -> Result<(Written, Vec<u8>)> {
    let schema = options.load_schema()?;
    let mut written = Written::default();
    let Json::Object(members) = document else {
        return Err(document.mismatch("the contract's object"));
    };
    let fields =
        Json::Object(members.iter().filter(|(name, _)| !name.is(UNCLAIMED)).cloned().collect());

    let raw =
        |value: &Json<'_>| raw_bytes(value)?.ok_or_else(|| value.mismatch("`$text` or `$base64`"));
    document.optional(UNCLAIMED, |pairs| {
        pairs.each_element(|pair| {
            written.insert(pair.required("key", raw)?, pair.required("value", raw)?)
        })
    })?;
    let state_key = match &schema {
        Some(Schema::Rust(schema)) => schema.state_key.clone(),
        _ => js::STATE_KEY.to_vec(),
    };
    // A state among the unclaimed keys replaces the object.
    if !written.0.contains_key(&state_key) {
        let state = match &schema {
            Some(Schema::Rust(schema)) => rust::encode(&fields, schema)?,
            Some(Schema::Js(schema)) => js::encode(&fields, Some(schema), &mut written)?,
            None => js::encode(&fields, None, &mut written)?,
        };
        written.insert(state_key.clone(), state)?;
    }
    Ok((written, state_key))
}

/// The storage as a `values` array or, for an account, as the parameters of `sandbox_patch_state`.
pub(crate) fn encode_storage(document: &Json<'_>, options: &Options) -> Result<String> {
    let (written, _) = write(document, options)?;
    let pairs = written.0.iter().map(|(key, value)| (base64::encode(key), base64::encode(value)));
    let json = match &options.account {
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

/// The value of the state's key, which must be the only one.
pub(crate) fn encode_state(document: &Json<'_>, options: &Options) -> Result<Vec<u8>> {
    let (Written(mut pairs), state_key) = write(document, options)?;
    let state = pairs.remove(&state_key).unwrap_or_default();
    if !pairs.is_empty() {
        let others = count(pairs.len(), "other key");
        let message = format!("--to writes the STATE value alone, and this state has {others}");
        return Err(Error::invalid(message).help("leave out --to"));
    }
    Ok(state)
}
