//! The fracpack encoder, which turns JSON into the one valid encoding of its type.

use time::OffsetDateTime;
use time::format_description::well_known::Rfc3339;

use super::catalog::Catalog;
use super::decode::Decoder;
use super::document::Compiled;
use super::names::{self, MethodNumbers};
use super::public_key;
use super::schema::Action;
use super::types::{
    Custom, EMPTY, Int, Member, NONE, OFFSET_SIZE, Record, Type, TypeId, Wire, unwrapped,
};
use crate::binary::integer::is_decimal;
use crate::diagnostic::wording::{count, list, quote};
use crate::diagnostic::{Error, Locate, Result, Warnings};
use crate::event::Discard;
use crate::formats::encode::{Encode, Encoded, Request};
use crate::json::{Json, JsonText};
use crate::limits::{FRACPACK_DEPTH, WASTED_STEPS};

impl Encode for Compiled {
    fn encode(&self, request: &Request<'_>, warnings: &mut Warnings) -> Result<Encoded> {
        encode(request.one_value()?, self, warnings).map(Encoded::Bytes)
    }
}

fn encode(value: &Json<'_>, compiled: &Compiled, warnings: &mut Warnings) -> Result<Vec<u8>> {
    let Some(id) = compiled.selected.clone()? else {
        if !value.is_null() {
            return Err(value.mismatch("null, since the action has no result"));
        }
        return Ok(Vec::new());
    };
    let mut encoder = Encoder {
        catalog: &compiled.catalog,
        warnings,
        out: Vec::new(),
        depth: 0,
        steps: 0,
        wasted_steps: 0,
    };
    encoder.value(id, value)?;
    if u32::try_from(encoder.out.len()).is_err() {
        return Err(Error::invalid("the value takes 4 GiB or more, which fracpack cannot hold"));
    }
    Ok(encoder.out)
}

struct Encoder<'a> {
    catalog: &'a Catalog,
    warnings: &'a mut Warnings,
    out: Vec<u8>,
    depth: usize,
    /// How many values have been written so far.
    steps: usize,
    /// How many values were written for untagged alternatives that then did not fit. Nested
    /// variants can make that search exponential, so it has a limit.
    wasted_steps: usize,
}

/// What goes into one slot of a composite.
#[derive(Clone, Copy)]
struct Slot<'j, 'a> {
    type_id: TypeId,
    content: Content<'j, 'a>,
    /// The member's name, for an error's path. It is `None` in a Tuple, a List or an Array.
    name: Option<&'j str>,
}

/// The JSON that a slot is filled from.
#[derive(Clone, Copy)]
enum Content<'j, 'a> {
    Value(&'j Json<'a>),
    /// An entry of a map, for a record of two members.
    Pair(&'j [Json<'a>; 2]),
    /// A value of the given type, to be packed into a slot whose own type is a list of bytes.
    Packed(TypeId, &'j Json<'a>),
}

impl<'j, 'a> Slot<'j, 'a> {
    fn unnamed(type_id: TypeId, value: &'j Json<'a>) -> Self {
        Slot { type_id, content: Content::Value(value), name: None }
    }

    fn locate(&self, index: usize, outcome: Result<()>) -> Result<()> {
        match self.name {
            Some(name) => outcome.in_field(name),
            None => outcome.in_element(index),
        }
    }
}

impl Encoder<'_> {
    /// Appends a value that stands alone, as opposed to one in a slot.
    fn value(&mut self, id: TypeId, value: &Json<'_>) -> Result<()> {
        let ty = &self.catalog.types[id];
        self.steps += 1;
        if let Some(custom) = ty.custom {
            return self.custom(id, custom, value);
        }
        match &ty.wire {
            Wire::Int(int) => self.integer(*int, value),
            Wire::Float(size) => self.float(*size, value),
            Wire::Record(..) => self.record(ty, self.slots_of(ty, value)?),
            Wire::Variant(alternatives) => self.variant(alternatives, value),
            Wire::Array(element, length) => self.array(*element, *length, value),
            Wire::List(element) => self.list(*element, &elements(*element, value)?),
            Wire::Option(_) => {
                self.nested(|this| this.slot_group(&[Slot::unnamed(id, value)], false))
            }
            Wire::FracPack(inner) if self.is_hex_transaction(*inner, value) => {
                self.custom(id, Custom::Hex, value)
            }
            Wire::FracPack(inner) => self.sized(|this| this.value(*inner, value)),
        }
    }

    /// Whether `value` is a signed transaction's `transaction` as hex, which is how the node prints
    /// it.
    fn is_hex_transaction(&self, id: TypeId, value: &Json<'_>) -> bool {
        matches!(value, Json::String(_)) && self.catalog.built_in("Transaction") == Some(id)
    }

    /// Runs `write` one level deeper, within the limit on depth.
    fn nested(&mut self, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        if self.depth == FRACPACK_DEPTH {
            let message = format!("the value is nested deeper than the limit of {FRACPACK_DEPTH}");
            return Err(Error::invalid(message));
        }
        self.depth += 1;
        let outcome = write(self);
        self.depth -= 1;
        outcome
    }

    /// Appends a u32 size, and then what `write` appends.
    fn sized(&mut self, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let at = self.out.len();
        self.out.extend([0; OFFSET_SIZE]);
        self.nested(write)?;
        self.patch(at, (self.out.len() - at - OFFSET_SIZE) as u32);
        Ok(())
    }

    fn patch(&mut self, at: usize, value: u32) {
        self.out[at..at + OFFSET_SIZE].copy_from_slice(&value.to_le_bytes());
    }

    fn integer(&mut self, int: Int, value: &Json<'_>) -> Result<()> {
        let digits = value.as_digits().filter(|digits| is_decimal(digits));
        let integer = digits.and_then(|digits| digits.parse::<i128>().ok());
        let Some(integer) = integer.filter(|integer| int.range().contains(integer)) else {
            let name = Wire::Int(int).name();
            return Err(value.mismatch(format_args!("an integer in the range of {name}")));
        };
        self.out.extend(&integer.to_le_bytes()[..int.size()]);
        Ok(())
    }

    fn float(&mut self, size: usize, value: &Json<'_>) -> Result<()> {
        if size == size_of::<f32>() {
            self.out.extend(value.expect_single_float()?.to_le_bytes());
        } else {
            self.out.extend(value.expect_float()?.to_le_bytes());
        }
        Ok(())
    }

    fn array(&mut self, element: TypeId, length: u64, value: &Json<'_>) -> Result<()> {
        let slots = elements(element, value)?;
        if slots.len() as u64 != length {
            return Err(value.mismatch(format_args!("an array of {length}")));
        }
        self.slots(&slots)
    }

    /// The slots of a record, from an object or, for a Tuple, an array. Options may be absent.
    fn slots_of<'j, 'a>(&self, ty: &'j Type, value: &'j Json<'a>) -> Result<Vec<Slot<'j, 'a>>> {
        let members = ty.members();
        let is_tuple = matches!(ty.wire, Wire::Record(Record::Tuple, _));
        if !is_tuple {
            value.expect_only(members.iter().map(|member| member.name.as_str()))?;
        } else if value.expect_array()?.len() > members.len() {
            return Err(value.mismatch(format_args!("an array of {}", members.len())));
        }
        let slot = |(index, member): (usize, &'j Member)| {
            let name = (!is_tuple).then_some(member.name.as_str());
            let given = match name {
                Some(name) => value.expect_member(name),
                None => {
                    let element = value.expect_array()?.get(index);
                    element.ok_or_else(|| value.mismatch(count(members.len(), "element")))
                }
            };
            let given = match given {
                Err(_) if self.catalog.types[member.type_id].is_option() => &Json::Null,
                given => given?,
            };
            Ok(Slot { type_id: member.type_id, content: Content::Value(given), name })
        };
        members.iter().enumerate().map(slot).collect()
    }

    fn is_none(&self, slot: &Slot<'_, '_>) -> bool {
        self.catalog.types[slot.type_id].is_option()
            && matches!(slot.content, Content::Value(Json::Null))
    }

    fn record(&mut self, ty: &Type, mut slots: Vec<Slot<'_, '_>>) -> Result<()> {
        if !matches!(ty.wire, Wire::Record(Record::Struct, _)) {
            while slots.pop_if(|last| self.is_none(last)).is_some() {}
            let size: usize =
                slots.iter().map(|slot| self.catalog.types[slot.type_id].slot_size()).sum();
            self.out.extend((size as u16).to_le_bytes());
        }
        self.slots(&slots)
    }

    fn list(&mut self, element: TypeId, slots: &[Slot<'_, '_>]) -> Result<()> {
        let size = slots.len() * self.catalog.types[element].slot_size();
        self.out.extend((size as u32).to_le_bytes());
        self.slots(slots)
    }

    fn slots(&mut self, slots: &[Slot<'_, '_>]) -> Result<()> {
        self.nested(|this| this.slot_group(slots, true))
    }

    /// Appends a fixed part and its heap. `has_paths` says that the slots are steps of an error's
    /// path.
    fn slot_group(&mut self, slots: &[Slot<'_, '_>], has_paths: bool) -> Result<()> {
        let locate = |slot: &Slot<'_, '_>, index, outcome| {
            if has_paths { slot.locate(index, outcome) } else { outcome }
        };
        let mut offsets = Vec::new();
        for (index, slot) in slots.iter().enumerate() {
            if self.catalog.types[slot.type_id].fixed_size.is_some() {
                locate(slot, index, self.content(slot.type_id, slot.content))?;
            } else {
                offsets.push((index, self.out.len()));
                self.out.extend(NONE.to_le_bytes());
            }
        }
        for (index, at) in offsets {
            locate(&slots[index], index, self.heap_item(&slots[index], at))?;
        }
        Ok(())
    }

    /// Appends a variable-size member to the heap, and writes its offset into the slot at `at`.
    fn heap_item(&mut self, slot: &Slot<'_, '_>, at: usize) -> Result<()> {
        let id = match self.catalog.types[slot.type_id].wire {
            Wire::Option(_) if self.is_none(slot) => return Ok(()),
            Wire::Option(inner) => inner,
            _ => slot.type_id,
        };
        let start = self.out.len();
        self.content(id, slot.content)?;
        let is_empty =
            self.catalog.types[id].is_container() && self.out[start..] == [0; OFFSET_SIZE];
        if is_empty {
            self.out.truncate(start);
        }
        self.patch(at, if is_empty { EMPTY } else { (start - at) as u32 });
        Ok(())
    }

    fn content(&mut self, id: TypeId, content: Content<'_, '_>) -> Result<()> {
        let ty = &self.catalog.types[id];
        match content {
            Content::Value(value) => self.value(id, value),
            Content::Packed(inner, value) => self.sized(|this| this.value(inner, value)),
            Content::Pair(pair) => {
                let slot = |(member, value): (&Member, _)| Slot::unnamed(member.type_id, value);
                self.record(ty, ty.members().iter().zip(pair).map(slot).collect())
            }
        }
    }

    /// Appends a Variant: the alternative that an object's only member names, or else the first
    /// untagged alternative that fits.
    fn variant(&mut self, alternatives: &[Member], value: &Json<'_>) -> Result<()> {
        let numbered = || alternatives.iter().enumerate();
        if let Json::Object(members) = value
            && let [(name, content)] = &members[..]
        {
            let mut tagged = numbered().filter(|(_, alternative)| !alternative.is_untagged());
            if let Some((tag, named)) = tagged.find(|(_, tagged)| name.is(tagged.name.as_str())) {
                return self.alternative(tag, named, content).in_field(name);
            }
        }
        for (tag, alternative) in numbered().filter(|(_, alternative)| alternative.is_untagged()) {
            if self.try_alternative(tag, alternative, value)? {
                return Ok(());
            }
        }
        let names = list(alternatives.iter().map(|alternative| &alternative.name));
        Err(value.mismatch(format_args!("one of the alternatives {names}")))
    }

    /// Writes `value` as the alternative if it fits, and says whether it did.
    fn try_alternative(
        &mut self,
        tag: usize,
        alternative: &Member,
        value: &Json<'_>,
    ) -> Result<bool> {
        let start = self.out.len();
        let steps_before = self.steps;
        if self.alternative(tag, alternative, value).is_ok() {
            return Ok(true);
        }
        self.out.truncate(start);
        self.wasted_steps += self.steps - steps_before;
        self.steps = steps_before;
        if self.wasted_steps > WASTED_STEPS {
            let message = format!(
                "finding the untagged alternatives that fit takes more than the limit of \
                 {WASTED_STEPS} steps"
            );
            return Err(Error::invalid(message));
        }
        Ok(false)
    }

    fn alternative(&mut self, tag: usize, alternative: &Member, value: &Json<'_>) -> Result<()> {
        self.out.push(tag as u8);
        self.sized(|this| this.value(alternative.type_id, value))
    }
}

fn elements<'j, 'a>(type_id: TypeId, array: &'j Json<'a>) -> Result<Vec<Slot<'j, 'a>>> {
    Ok(array.expect_array()?.iter().map(|element| Slot::unnamed(type_id, element)).collect())
}

const NANOSECOND_DECIMALS: u32 = 9;

/// A member that holds packed bytes, and that may be given decoded under another name.
struct PackedMember {
    raw_name: &'static str,
    name: &'static str,
    /// Finds the type of the packed bytes in the action's definition.
    type_of: fn(&Action) -> Option<TypeId>,
}

const ARGUMENTS: PackedMember =
    PackedMember { raw_name: "rawData", name: "data", type_of: |action| Some(action.parameters) };
const RESULT: PackedMember =
    PackedMember { raw_name: "rawRetval", name: "retval", type_of: |action| action.result };

// The Custom types, each from the JSON that it prints as.
impl Encoder<'_> {
    fn custom(&mut self, id: TypeId, custom: Custom, value: &Json<'_>) -> Result<()> {
        let ty = &self.catalog.types[id];
        match custom {
            Custom::Bool => self.out.push(value.expect_bool()?.into()),
            Custom::String => self.bytes(value.expect_text()?.as_bytes()),
            Custom::Hex => self.hex(id, value)?,
            Custom::Map => self.map(ty, value)?,
            Custom::Account => self.account(value)?,
            Custom::Method => self.method(value)?,
            Custom::Time(int, decimals) => self.time(int, decimals, value)?,
            Custom::Key(prefix) => self.key_or_signature(ty, prefix, value)?,
            Custom::Action => self.with_packed(ty, value, Some(value), ARGUMENTS)?,
            Custom::ActionTrace => self.with_packed(ty, value, value.get("action"), RESULT)?,
            Custom::ServiceMethod => self.record(ty, self.slots_of(ty, value)?)?,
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
            .decode_all(id, &self.out[start..]);
        outcome.map_err(|fault| {
            Error::invalid(format!("the hex is not a valid value of its type: {fault}"))
        })
    }

    /// Appends an object as a List of pairs. Entries keep their order, and a key may come twice.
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
            let rust_name = names::name_printed_by_node(numbers.rust);
            let message = format!(
                "{name} is written as the node numbers it, {node}; psibase's Rust library has \
                 {rust} ({rust_name})"
            );
            self.warnings.add(message);
        }
        self.out.extend(numbers.node.to_le_bytes());
        Ok(())
    }

    fn time(&mut self, int: Int, decimals: u32, value: &Json<'_>) -> Result<()> {
        let Some(text) = value.as_text().filter(|text| !is_decimal(text)) else {
            return self.integer(int, value);
        };
        let nanoseconds = OffsetDateTime::parse(&text, &Rfc3339)
            .map_err(|_| value.mismatch("a time such as 2026-08-20T10:29:58Z"))?
            .unix_timestamp_nanos();
        let unit = 10_i128.pow(NANOSECOND_DECIMALS - decimals);
        // The parser drops what is finer than a nanosecond, so the text is checked too.
        if decimal_places(&text) > decimals as usize || nanoseconds % unit != 0 {
            let unit = if decimals == 0 { "seconds" } else { "microseconds" };
            return Err(value.mismatch(format_args!("a time in whole {unit}")));
        }
        self.integer(int, &Json::Number(&(nanoseconds / unit).to_string()))
            .map_err(|_| value.mismatch(format_args!("a time that fits {}", Wire::Int(int).name())))
    }

    fn key_or_signature(&mut self, ty: &Type, prefix: &str, value: &Json<'_>) -> Result<()> {
        let Wire::Variant(curves) = &unwrapped(ty, &self.catalog.types).wire else {
            unreachable!("a key fits only a wrapped variant")
        };
        let size = self.catalog.types[curves[0].type_id].slot_size();
        let key = public_key::from_text(prefix, &value.expect_text()?);
        let Some((tag, bytes)) = key.filter(|(_, bytes)| bytes.len() == size) else {
            let expected = format!("{prefix}_K1_ or {prefix}_R1_, and base58 with a good checksum");
            return Err(value.mismatch(expected));
        };
        self.out.extend((OFFSET_SIZE as u32).to_le_bytes());
        self.out.push(tag);
        self.bytes(&bytes);
        Ok(())
    }

    /// Appends a record with a `packed` member, whose type the schema of `action` gives.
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
        let type_id = if method.is_empty() && name == ARGUMENTS.name {
            self.catalog.outer_arguments(&service, decoded.get("checkFirstAuthAndExit").is_some())
        } else {
            self.catalog.action_by_name(&service, &method).and_then(type_of)
        };
        let Some(type_id) = type_id else {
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

/// How many digits a time's fraction of a second has, without trailing zeros.
fn decimal_places(time: &str) -> usize {
    let Some((_, rest)) = time.split_once('.') else { return 0 };
    let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
    rest[..digits].trim_end_matches('0').len()
}
