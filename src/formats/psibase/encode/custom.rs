//! The custom types, from the JSON that they print as.

use time::OffsetDateTime;
use time::format_description::well_known::Rfc3339;

use super::{Content, Encoder, Slot};
use crate::formats::psibase::decode::Decoder;
use crate::formats::psibase::keys;
use crate::formats::psibase::names::{self, MethodNumbers};
use crate::formats::psibase::schema::{Action, unwrapped};
use crate::formats::psibase::types::{Custom, Int, OFFSET_SIZE, Type, TypeId, Wire};
use crate::model::integer::is_decimal;
use crate::model::wording::{count, quote};
use crate::model::{Discard, Error, Locate, Result, Warnings};
use crate::syntax::{Json, JsonText};

impl<'c> Encoder<'c> {
    pub(super) fn custom(&mut self, id: TypeId, custom: Custom, value: &Json<'_>) -> Result<()> {
        let ty = &self.catalog.types[id];
        match custom {
            Custom::Bool => self.out.push(value.expect_bool()?.into()),
            Custom::String => self.bytes(value.expect_text()?.as_bytes()),
            Custom::Hex => self.hex(id, value)?,
            Custom::Map => self.map(ty, value)?,
            Custom::Account => {
                let expected = || {
                    value.mismatch(format_args!(
                        "a {} account name, exactly as it prints",
                        self.catalog.accounts.option_name()
                    ))
                };
                self.out.extend(
                    self.catalog
                        .accounts
                        .number(&value.expect_text()?)
                        .ok_or_else(expected)?
                        .to_le_bytes(),
                );
            }
            Custom::Method => self.method(value)?,
            Custom::Time(int, places) => self.time(int, places, value)?,
            Custom::Key(prefix) => self.key(ty, prefix, value)?,
            Custom::Action => {
                self.with_packed(ty, value, Some(value), ("rawData", "data"), |action| {
                    Some(action.parameters)
                })?
            }
            Custom::ActionTrace => self.with_packed(
                ty,
                value,
                value.get("action"),
                ("rawRetval", "retval"),
                |action| action.result,
            )?,
        }
        Ok(())
    }

    fn bytes(&mut self, bytes: &[u8]) {
        self.out.extend((bytes.len() as u32).to_le_bytes());
        self.out.extend(bytes);
    }

    fn hex(&mut self, id: TypeId, value: &Json<'_>) -> Result<()> {
        let (bytes, start) = (value.expect_hex()?, self.out.len());
        match self.catalog.types[id].fixed_size {
            Some(size) if size != bytes.len() => {
                return Err(Error::invalid("the hex has the wrong length")
                    .expected(count(size, "byte"), bytes.len()));
            }
            Some(_) => self.out.extend(bytes),
            None => self.bytes(&bytes),
        }
        let outcome = Decoder::new(self.catalog, &mut Discard, &mut Warnings::default())
            .whole(id, &self.out[start..]);
        outcome.map_err(|fault| {
            Error::invalid(format!("the hex is not a valid value of its type: {fault}"))
        })
    }

    /// Entries are written in the order given, and a key may come twice.
    fn map(&mut self, ty: &Type, value: &Json<'_>) -> Result<()> {
        let (Wire::List(pair), Json::Object(entries)) = (&ty.wire, value) else {
            return Err(value.mismatch("an object"));
        };
        let pairs: Vec<[Json<'_>; 2]> =
            entries.iter().map(|(key, value)| [Json::String(*key), value.clone()]).collect();
        let slots: Vec<_> = pairs
            .iter()
            .zip(entries)
            .map(|(entry, (key, _))| Slot {
                type_id: *pair,
                content: Content::Pair(entry),
                name: Some(key.escaped),
            })
            .collect();
        self.list(*pair, &slots)
    }

    fn method(&mut self, value: &Json<'_>) -> Result<()> {
        let name = value.expect_text()?;
        let numbers = MethodNumbers::of(&name)
            .ok_or_else(|| value.mismatch("a method name: letters, digits and `_`"))?;
        if numbers.node != numbers.rust {
            let [node, rust] = numbers.both().map(names::as_hex);
            self.warnings.add(format!("{} is written as the node numbers it, {node}; psibase's Rust library has {rust} ({})", quote(&name), names::node_spelling(numbers.rust)));
        }
        self.out.extend(numbers.node.to_le_bytes());
        Ok(())
    }

    fn time(&mut self, int: Int, places: u32, value: &Json<'_>) -> Result<()> {
        let Some(text) = value.as_text().filter(|text| !is_decimal(text)) else {
            return self.integer(int, value);
        };
        let nanoseconds = OffsetDateTime::parse(&text, &Rfc3339)
            .map_err(|_| value.mismatch("a time such as 2026-08-20T10:29:58Z"))?
            .unix_timestamp_nanos();
        let fraction = text.split_once('.').map_or("", |(_, rest)| {
            rest.split(|c: char| !c.is_ascii_digit()).next().unwrap_or_default()
        });
        let unit = 10_i128.pow(9 - places);
        if fraction.trim_end_matches('0').len() > places as usize || nanoseconds % unit != 0 {
            return Err(value.mismatch(if places == 0 {
                "a time in whole seconds"
            } else {
                "a time in whole microseconds"
            }));
        }
        self.integer(int, &Json::Number(&(nanoseconds / unit).to_string()))
            .map_err(|_| value.mismatch(format_args!("a time that fits {}", Wire::Int(int).name())))
    }

    fn key(&mut self, ty: &Type, prefix: &str, value: &Json<'_>) -> Result<()> {
        let Wire::Variant(curves) = &unwrapped(ty, &self.catalog.types).wire else {
            unreachable!("a key fits only a wrapped variant")
        };
        let size = self.catalog.types[curves[0].type_id].slot_size();
        let key =
            keys::from_text(prefix, &value.expect_text()?).filter(|(_, bytes)| bytes.len() == size);
        let (tag, bytes) = key.ok_or_else(|| {
            value.mismatch(format_args!(
                "{prefix}_K1_ or {prefix}_R1_, and base58 with a good checksum"
            ))
        })?;
        self.out.extend((OFFSET_SIZE as u32).to_le_bytes());
        self.out.push(tag);
        self.bytes(&bytes);
        Ok(())
    }

    /// A record whose member `raw_name` may be given decoded, as `name`, by the schema of `action`.
    fn with_packed(
        &mut self,
        ty: &Type,
        value: &Json<'_>,
        action: Option<&Json<'_>>,
        (raw_name, name): (&'static str, &'static str),
        type_of: fn(&Action) -> Option<TypeId>,
    ) -> Result<()> {
        let Some(decoded) = value.get(name) else {
            return self.slots_of(ty, value).and_then(|slots| self.record(ty, slots));
        };
        let [service, method] = ["service", "method"].map(|member| {
            action.and_then(|action| action.get(member)?.as_text()).unwrap_or_default()
        });
        let type_id = self.catalog.action_by_name(&service, &method).and_then(type_of);
        let type_id = type_id
            .ok_or_else(|| {
                Error::invalid(format!(
                    "no schema gives a type for the {name} of {service}::{method}"
                ))
                .help("give the service's schema with -s")
            })
            .in_field(name)?;

        // The other members are checked on a copy in which `name` has become an empty `raw_name`.
        let placeholder = (JsonText { escaped: raw_name }, Json::Null);
        let members = value
            .expect_object()?
            .iter()
            .map(|entry| if entry.0.is(name) { placeholder.clone() } else { entry.clone() });
        let renamed = Json::Object(members.collect());
        let mut slots = self.slots_of(ty, &renamed)?;
        for slot in slots.iter_mut().filter(|slot| slot.name == Some(raw_name)) {
            (slot.content, slot.name) = (Content::Packed(type_id, decoded), Some(name));
        }
        self.record(ty, slots)
    }
}
