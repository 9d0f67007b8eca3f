//! The custom types, from the JSON that they print as.

use time::OffsetDateTime;
use time::format_description::well_known::Rfc3339;

use super::{Content, Encoder, Slot};
use crate::binary::integer::is_decimal;
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Error, Result, Warnings};
use crate::event::Discard;
use crate::formats::psibase::decode::Decoder;
use crate::formats::psibase::keys;
use crate::formats::psibase::names::{self, MethodNumbers};
use crate::formats::psibase::schema::{Action, unwrapped};
use crate::formats::psibase::types::{Custom, Int, OFFSET_SIZE, Type, TypeId, Wire};
use crate::json::{Json, JsonText};

const NANOSECOND_PLACES: u32 = 9;

/// A member that holds packed bytes, and that may be given decoded under another name.
struct PackedMember {
    raw_name: &'static str,
    name: &'static str,
    /// What the bytes are, by the schema of the action.
    type_of: fn(&Action) -> Option<TypeId>,
}

const ARGUMENTS: PackedMember =
    PackedMember { raw_name: "rawData", name: "data", type_of: |action| Some(action.parameters) };
const RESULT: PackedMember =
    PackedMember { raw_name: "rawRetval", name: "retval", type_of: |action| action.result };

impl Encoder<'_> {
    pub(super) fn custom(&mut self, id: TypeId, custom: Custom, value: &Json<'_>) -> Result<()> {
        let ty = &self.catalog.types[id];
        match custom {
            Custom::Bool => self.out.push(value.expect_bool()?.into()),
            Custom::String => self.bytes(value.expect_text()?.as_bytes()),
            Custom::Hex => self.hex(id, value)?,
            Custom::Map => self.map(ty, value)?,
            Custom::Account => self.account(value)?,
            Custom::Method => self.method(value)?,
            Custom::Time(int, places) => self.time(int, places, value)?,
            Custom::Key(prefix) => self.key(ty, prefix, value)?,
            Custom::Action => self.with_packed(ty, value, Some(value), ARGUMENTS)?,
            Custom::ActionTrace => self.with_packed(ty, value, value.get("action"), RESULT)?,
        }
        Ok(())
    }

    fn bytes(&mut self, bytes: &[u8]) {
        self.out.extend((bytes.len() as u32).to_le_bytes());
        self.out.extend(bytes);
    }

    fn hex(&mut self, id: TypeId, value: &Json<'_>) -> Result<()> {
        let fixed_size = self.catalog.types[id].fixed_size;
        let bytes = value.expect_sized_hex(fixed_size)?;
        let start = self.out.len();
        match fixed_size {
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
        let mut slots = Vec::with_capacity(pairs.len());
        for (entry, (key, _)) in pairs.iter().zip(entries) {
            let content = Content::Pair(entry);
            slots.push(Slot { type_id: *pair, content, name: Some(key.escaped) });
        }
        self.list(*pair, &slots)
    }

    fn account(&mut self, value: &Json<'_>) -> Result<()> {
        let accounts = self.catalog.accounts;
        let Some(number) = accounts.number(&value.expect_text()?) else {
            let code = accounts.option_name();
            return Err(value.mismatch(format_args!("a {code} account name, exactly as it prints")));
        };
        self.out.extend(number.to_le_bytes());
        Ok(())
    }

    fn method(&mut self, value: &Json<'_>) -> Result<()> {
        let name = value.expect_text()?;
        let numbers = MethodNumbers::of(&name)
            .ok_or_else(|| value.mismatch("a method name: letters, digits and `_`"))?;
        if numbers.node != numbers.rust {
            let [node, rust] = numbers.both().map(names::as_hex);
            let name = quote(&name);
            let spelling = names::node_spelling(numbers.rust);
            let message = format!(
                "{name} is written as the node numbers it, {node}; psibase's Rust library has \
                 {rust} ({spelling})"
            );
            self.warnings.add(message);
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
        let unit = 10_i128.pow(NANOSECOND_PLACES - places);
        // The parser drops what is finer than a nanosecond, so the text has to be asked too.
        if decimal_places(&text) > places as usize || nanoseconds % unit != 0 {
            let unit = if places == 0 { "seconds" } else { "microseconds" };
            return Err(value.mismatch(format_args!("a time in whole {unit}")));
        }
        self.integer(int, &Json::Number(&(nanoseconds / unit).to_string()))
            .map_err(|_| value.mismatch(format_args!("a time that fits {}", Wire::Int(int).name())))
    }

    fn key(&mut self, ty: &Type, prefix: &str, value: &Json<'_>) -> Result<()> {
        let Wire::Variant(curves) = &unwrapped(ty, &self.catalog.types).wire else {
            unreachable!("a key fits only a wrapped variant")
        };
        let size = self.catalog.types[curves[0].type_id].slot_size();
        let key = keys::from_text(prefix, &value.expect_text()?);
        let Some((tag, bytes)) = key.filter(|(_, bytes)| bytes.len() == size) else {
            let expected = format!("{prefix}_K1_ or {prefix}_R1_, and base58 with a good checksum");
            return Err(value.mismatch(expected));
        };
        self.out.extend((OFFSET_SIZE as u32).to_le_bytes());
        self.out.push(tag);
        self.bytes(&bytes);
        Ok(())
    }

    /// A record with a `packed` member, whose type the schema of `action` gives.
    fn with_packed(
        &mut self,
        ty: &Type,
        value: &Json<'_>,
        action: Option<&Json<'_>>,
        packed: PackedMember,
    ) -> Result<()> {
        let PackedMember { raw_name, name, type_of } = packed;
        let Some(decoded) = value.get(name) else {
            return self.record(ty, self.slots_of(ty, value)?);
        };
        let text_of = |member| action?.get(member)?.as_text();
        let service = text_of("service").unwrap_or_default();
        let method = text_of("method").unwrap_or_default();
        let Some(type_id) = self.catalog.action_by_name(&service, &method).and_then(type_of) else {
            let message = format!("no schema gives a type for the {name} of {service}::{method}");
            let error = Error::invalid(message).help("give the service's schema with -s");
            return Err(error.in_field(name));
        };

        // The other members are checked on a copy in which `name` has become an empty `raw_name`.
        let placeholder = (JsonText { escaped: raw_name }, Json::Null);
        let members = value.expect_object()?.iter();
        let renamed = members.map(|member| if member.0.is(name) { &placeholder } else { member });
        let renamed = Json::Object(renamed.cloned().collect());
        let mut slots = self.slots_of(ty, &renamed)?;
        for slot in slots.iter_mut().filter(|slot| slot.name == Some(raw_name)) {
            slot.content = Content::Packed(type_id, decoded);
            slot.name = Some(name);
        }
        self.record(ty, slots)
    }
}

/// The places of a time's fraction of a second, without the zeros at its end.
fn decimal_places(time: &str) -> usize {
    let Some((_, rest)) = time.split_once('.') else { return 0 };
    let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
    rest[..digits].trim_end_matches('0').len()
}
