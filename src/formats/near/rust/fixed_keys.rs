//! Data under the fixed keys that `#[at]` names, which is shown after the fields of the state.

use super::borsh::{Descriptor, Value, Vector};
use super::collection::{Family, Hasher, Kind};
use super::encode::encode_value;
use super::types::{CollectionType, FixedKey, Schema};
use crate::diagnostic::{Error, Result};
use crate::event::Name;
use crate::formats::near::writer::StorageWriter;
use crate::json::Json;

/// A member for each fixed key, with the descriptor that a field of the state would have stored.
pub(super) fn members(schema: &Schema) -> Vec<(&Name, Value<'_>)> {
    let member = |fixed| Value::Collection(Box::new(descriptor(fixed, schema)));
    schema.fixed_keys.iter().map(|fixed| (&fixed.field.name, member(fixed))).collect()
}

fn descriptor<'b>(fixed: &'b FixedKey, schema: &Schema) -> Descriptor<'b> {
    // One value that may be absent is just what a LazyOption keeps.
    let one_value = CollectionType {
        family: Family::Collections,
        kind: Kind::LazyOption,
        hasher: Hasher::Identity,
        key: fixed.field.type_id,
        value: fixed.field.type_id,
    };
    Descriptor {
        collection: schema.lookup_at(fixed).unwrap_or(one_value),
        prefix: &fixed.key,
        slots: Vector::default(),
        values: Vector::default(),
        root: None,
        bytes: &[],
    }
}

/// Writes the members of `document` that have fixed keys, unless they are `null`. Returns the other
/// members, which are the state's.
pub(crate) fn encode_fixed_keys<'a>(
    document: &Json<'a>,
    schema: &Schema,
    writer: &mut StorageWriter,
) -> Result<Json<'a>> {
    let mut others = document.expect_object()?.to_vec();
    for FixedKey { field, key } in &schema.fixed_keys {
        let name = field.name.as_str();
        others.retain(|(other, _)| !other.is(name));
        document.optional(name, |value| match value.is_null() {
            true => Ok(()),
            false => writer.insert(key.clone(), encode_value(value, field.type_id, schema)?),
        })?;
    }
    if let (None, Some((name, _))) = (schema.state, others.first()) {
        let error = Error::invalid("no item of --with has this name").in_field(name);
        return Err(error.help("for a field of the state, give -s or --type"));
    }
    Ok(Json::Object(others))
}
