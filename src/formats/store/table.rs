//! A table's schema, and the registration that stores it on the chain.

use std::sync::{Arc, LazyLock};

use super::abi::Abi;
use super::field_type::{FieldType, StaticType};
use super::word::{self, Word};
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Error, Locate, Result, Span};
use crate::event::Name;

/// The schema of the Tables table, which is fixed.
pub(super) static TABLES_SCHEMA: LazyLock<Arc<TableSchema>> = LazyLock::new(|| {
    let word = |name| Field::new(name, FieldType::Static(StaticType::Bytes(32)));
    let names = |name| Field::new(name, FieldType::Bytes);
    let value = vec![
        word("fieldLayout"),
        word("keySchema"),
        word("valueSchema"),
        names("abiEncodedKeyNames"),
        names("abiEncodedFieldNames"),
    ];
    Arc::new(TableSchema::new(vec![word("tableId")], value))
});

/// What a config shows of an enum's members.
#[derive(Clone, Debug)]
pub(super) enum EnumMembers {
    Listed(Arc<[String]>),
    /// The members of a TypeScript `enum` from which a call computes the list. The call may add
    /// members, so these tell the order and not the numbers.
    ComputedFrom(Arc<[String]>),
}

#[derive(Clone, Debug)]
pub(super) struct Field {
    pub(super) name: Name,
    pub(super) field_type: FieldType,
    /// `field_type` as text, kept so that it is not formatted again for each row.
    pub(super) type_name: String,
    pub(super) enum_members: Option<EnumMembers>,
}

impl Field {
    pub(super) fn new(name: &str, field_type: FieldType) -> Field {
        Field {
            name: Name::new(name),
            field_type,
            type_name: field_type.to_string(),
            enum_members: None,
        }
    }

    /// The names of the enum's members, if a config declares the field as an enum and lists them.
    #[inline]
    pub(super) fn members(&self) -> Option<&[String]> {
        match &self.enum_members {
            Some(EnumMembers::Listed(members)) => Some(members),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct TableSchema {
    /// The key fields, which are all static.
    pub(super) key: Vec<Field>,
    /// The value fields: the static ones, then the dynamic ones.
    pub(super) value: Vec<Field>,
    /// Where each static value field lies in `staticData`.
    pub(super) static_spans: Vec<Span>,
}

impl TableSchema {
    pub(super) fn new(key: Vec<Field>, value: Vec<Field>) -> TableSchema {
        let sizes =
            value.iter().map_while(|field| field.field_type.as_static()).map(StaticType::size);
        let static_spans = sizes
            .scan(0, |end, size| Some(Span::at(std::mem::replace(end, *end + size), size)))
            .collect();
        TableSchema { key, value, static_spans }
    }

    /// Reads a row of the Tables table, given its static data and its two lists of names.
    pub(super) fn registered(
        static_data: &[u8],
        key_names: &[u8],
        value_names: &[u8],
    ) -> Result<TableSchema> {
        let [_field_layout, key_schema, value_schema] = static_data.as_chunks::<32>().0 else {
            return Err(Error::invalid("its static data is not three words"));
        };
        let key = registered_fields(key_schema, key_names).in_field("key")?;
        if let Some(dynamic) = key.iter().find(|field| field.field_type.is_dynamic()) {
            return Err(Error::invalid(format!(
                "its key has the dynamic field {}",
                quote(dynamic.name.as_str())
            )));
        }
        Ok(TableSchema::new(key, registered_fields(value_schema, value_names).in_field("value")?))
    }

    pub(super) fn static_length(&self) -> usize {
        self.static_spans.last().map_or(0, |span| span.end)
    }

    pub(super) fn dynamic_fields(&self) -> &[Field] {
        &self.value[self.static_spans.len()..]
    }

    fn fields(&self) -> impl Iterator<Item = &Field> {
        self.key.iter().chain(&self.value)
    }

    /// Whether both schemas have the same field names and wire types, in the same order.
    pub(super) fn agrees_with(&self, other: &TableSchema) -> bool {
        let same = |(a, b): (&Field, &Field)| a.name == b.name && a.field_type == b.field_type;
        (self.key.len(), self.value.len()) == (other.key.len(), other.value.len())
            && self.fields().zip(other.fields()).all(same)
    }
}

fn registered_fields(schema: &Word, encoded_names: &[u8]) -> Result<Vec<Field>> {
    let types = word::read_schema(schema)?;
    let names = Abi(encoded_names).strings(types.len())?;
    if let Some((_, name)) =
        names.iter().enumerate().find(|(index, name)| names[..*index].contains(name))
    {
        return Err(Error::invalid(format!("the name {} comes twice", quote(name))));
    }
    Ok(names
        .into_iter()
        .zip(types)
        .map(|(name, field_type)| Field::new(name, field_type))
        .collect())
}
