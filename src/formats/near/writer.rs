//! What the encoders of both SDKs share: the storage that they write, and the reading of `$`
//! markers such as `{"$text": ...}`.

use std::collections::BTreeMap;

use super::storage::escape_bytes;
use crate::binary::base64;
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Error, Result};
use crate::json::Json;

/// Collects encoded keys and values in key order, and refuses two values for one key, which
/// collections with overlapping prefixes could give.
#[derive(Default)]
pub(super) struct StorageWriter(pub(super) BTreeMap<Vec<u8>, Vec<u8>>);

impl StorageWriter {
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
