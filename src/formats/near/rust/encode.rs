//! JSON back to the Borsh of a state that has no SDK collections.

use super::WRAPPED_STATE;
use super::types::{CURVES, Fields, Schema, Spelling, Type, TypeId, Variant};
use crate::input::base64;
use crate::model::integer::{self, Layout};
use crate::model::limits::NEAR_DEPTH;
use crate::model::wording::list;
use crate::model::{Error, Locate, Result};
use crate::syntax::Json;

pub(in crate::formats::near) fn encode(state: &Json<'_>, schema: &Schema) -> Result<Vec<u8>> {
    let is_alone = matches!(state, Json::Object(members) if members.len() == 1);
    let mut encoder = Encoder { schema, out: Vec::new(), depth: 0 };
    encoder.value(schema.state, state.get(WRAPPED_STATE).filter(|_| is_alone).unwrap_or(state))?;
    Ok(encoder.out)
}

struct Encoder<'s> {
    schema: &'s Schema,
    out: Vec<u8>,
    depth: usize,
}

impl Encoder<'_> {
    fn value(&mut self, id: TypeId, value: &Json<'_>) -> Result<()> {
        if self.depth == NEAR_DEPTH {
            return Err(Error::invalid(format!(
                "the value is nested deeper than the limit of {NEAR_DEPTH} levels"
            )));
        }
        self.depth += 1;
        self.content(id, value)?;
        self.depth -= 1;
        Ok(())
    }

    fn content(&mut self, id: TypeId, value: &Json<'_>) -> Result<()> {
        let schema = self.schema;
        let misfit = || value.mismatch(schema.describe(id));
        match &schema.types[id] {
            &Type::Integer { size, is_signed } => {
                let number = value.as_digits().and_then(|digits| integer::parse_decimal(&digits));
                self.out.extend(
                    number
                        .and_then(|number| {
                            Layout { is_big_endian: false, is_signed }.bytes(&number, size)
                        })
                        .ok_or_else(misfit)?,
                );
            }
            Type::Float(8) => self.out.extend(value.expect_float()?.to_le_bytes()),
            Type::Float(_) => self.out.extend(value.expect_single_float()?.to_le_bytes()),
            Type::Bool => self.out.push(value.expect_bool()?.into()),
            Type::String => self.bytes(value.expect_text()?.as_bytes()),
            Type::Option(inner) => {
                self.out.push((!value.is_null()).into());
                (!value.is_null()).then(|| self.value(*inner, value)).transpose()?;
            }
            Type::Sequence(element) => {
                self.count(value.expect_array()?.len());
                value.each_element(|value| self.value(*element, value))?;
            }
            Type::Array(element, length) => {
                self.elements(std::iter::repeat_n(*element, *length), value)?
            }
            Type::Tuple(members) if members.is_empty() => {
                value.is_null().then_some(()).ok_or_else(|| value.mismatch("null"))?
            }
            Type::Tuple(members) => self.elements(members.iter().copied(), value)?,
            Type::Map(key, element) => self.map(*key, *element, value)?,
            Type::Struct(_, fields) => self.fields(fields, value)?,
            Type::Enum(_, variants) => self.variant(variants, value)?,
            Type::Spelled(spelling, _) => {
                self.spelled(*spelling, &value.expect_text()?).ok_or_else(misfit)?
            }
            Type::Collection(collection) => {
                return Err(Error::invalid(format!(
                    "a state with SDK collections cannot be encoded, and this is a {collection}"
                )));
            }
            Type::Constant(_) => return Err(misfit()),
        }
        Ok(())
    }

    fn count(&mut self, count: usize) {
        self.out.extend((count as u32).to_le_bytes());
    }

    fn bytes(&mut self, bytes: &[u8]) {
        self.count(bytes.len());
        self.out.extend(bytes);
    }

    fn elements(
        &mut self,
        types: impl ExactSizeIterator<Item = TypeId>,
        array: &Json<'_>,
    ) -> Result<()> {
        let elements = array.expect_array()?;
        if elements.len() != types.len() {
            return Err(array.mismatch(format_args!("an array of {}", types.len())));
        }
        types
            .zip(elements)
            .enumerate()
            .try_for_each(|(index, (id, element))| self.value(id, element).in_element(index))
    }

    /// Entries are written in the document's order.
    fn map(&mut self, key: TypeId, element: TypeId, map: &Json<'_>) -> Result<()> {
        if !self.schema.is_spelled_as_name(key) {
            self.count(map.expect_array()?.len());
            return map.each_element(|pair| self.elements([key, element].into_iter(), pair));
        }
        let entries = map.expect_object()?;
        self.count(entries.len());
        entries.iter().try_for_each(|(name, value)| {
            self.value(key, &Json::String(*name))
                .and_then(|()| self.value(element, value))
                .in_field(name)
        })
    }

    fn fields(&mut self, fields: &Fields, value: &Json<'_>) -> Result<()> {
        match &fields.list[..] {
            [] if value.is_null() => Ok(()),
            list if fields.are_named || list.is_empty() => {
                value.expect_only(list.iter().map(|field| field.name.as_str()))?;
                list.iter().try_for_each(|field| {
                    value.required(field.name.as_str(), |member| self.value(field.type_id, member))
                })
            }
            [only] => self.value(only.type_id, value),
            list => self.elements(list.iter().map(|field| field.type_id), value),
        }
    }

    fn variant(&mut self, variants: &[Variant], value: &Json<'_>) -> Result<()> {
        let (name, content) = match value {
            Json::String(name) => (Some(name), &Json::Null),
            Json::Object(members) if members.len() == 1 => (Some(&members[0].0), &members[0].1),
            _ => (None, value),
        };
        let variant =
            variants.iter().find(|variant| name.is_some_and(|name| name.is(variant.name.as_str())));
        let variant = variant.ok_or_else(|| {
            value.mismatch(format_args!(
                "one of the variants {}",
                list(variants.iter().map(|variant| &variant.name))
            ))
        })?;
        self.out.push(variant.tag);
        self.fields(&variant.fields, content).in_field(&variant.name)
    }

    fn spelled(&mut self, spelling: Spelling, text: &str) -> Option<()> {
        // Base58 takes quadratic time, so it gets room for no more than a long key.
        let from_base58 = |digits: &str| {
            let mut bytes = [0; 128];
            bs58::decode(digits).onto(&mut bytes).ok().map(|length| bytes[..length].to_vec())
        };
        match spelling {
            Spelling::Base64 => self.bytes(&base64::decode(text).ok()?),
            Spelling::Base58 => self.out.extend(from_base58(text).filter(|hash| hash.len() == 32)?),
            Spelling::PublicKey => {
                let (curve, digits) = CURVES
                    .iter()
                    .zip(0..)
                    .find_map(|(name, curve)| Some((curve, text.strip_prefix(name)?)))?;
                self.bytes(&[vec![curve], from_base58(digits)?].concat());
            }
        }
        Some(())
    }
}
