//! One JSON object of a dump: a key and its value, a state record, or a wrapper around those.

use std::fmt;

use serde::de::{IgnoredAny, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::Value;

use crate::binary::base64;
use crate::formats::near::storage::Pairs;
use crate::json::reply::Loose;
use crate::json::scanner::{PROMISING_RUN, Scan, Scanner};
use crate::json::split::{self, Wrapping};
use crate::json::walk::DumpObject;

/// What near-api-js's `Buffer` becomes in JSON.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Buffer {
    pub(super) data: Option<Vec<u8>>,
}

#[derive(Default, Deserialize)]
#[serde(default, bound(deserialize = "'de: 'a"))]
pub(super) struct Record<'a> {
    pub(super) account_id: Loose<'a>,
    pub(super) data_key: Loose<'a, Buffer>,
    pub(super) value: Loose<'a, Buffer>,
}

/// An object of any kind. Nearly all are one key and its value, so the other members are apart.
#[derive(Default)]
pub(super) struct Object<'a> {
    pub(super) key: Loose<'a, Buffer>,
    pub(super) value: Loose<'a, Buffer>,
    pub(super) wrapper: Option<Box<Wrapper<'a>>>,
    /// If this stands for a run of an array's elements, their keys and values.
    pub(super) run: Option<Box<Pairs>>,
}

/// As many keys and values as follow each other, decoded on the thread that scans them.
impl<'a> Scan<'a> for Object<'a> {
    fn scan(scanner: &mut Scanner<'a>) -> Option<Self> {
        let mut ahead = scanner.clone();
        let mut next = Some(ahead.key_and_value()?);
        let mut run = Pairs::default();
        while let Some([key, value]) = next {
            let added = run.add_with(
                |out| base64::decode_onto(&key, out),
                |out| base64::decode_onto(&value, out),
            );
            if added.is_err() {
                break;
            }
            if run.len() == PROMISING_RUN {
                run.reserve(split::likely_run(&ahead) / 4 * 3);
            }
            *scanner = ahead.clone();
            next = if ahead.eat_token(b',') { ahead.key_and_value() } else { None };
        }
        run.trim();
        (run.len() > 0).then(|| Object { run: Some(Box::new(run)), ..Object::default() })
    }
}

#[derive(Default)]
pub(super) struct Wrapper<'a> {
    pub(super) is_reply: bool,
    pub(super) error: Option<Value>,
    pub(super) result: Loose<'a, Object<'a>>,
    pub(super) values: Loose<'a, Object<'a>>,
    pub(super) records: Loose<'a, Object<'a>>,
    pub(super) record: Loose<'a, Record<'a>>,
    pub(super) block_hash: Loose<'a>,
    pub(super) block_height: Loose<'a>,
    pub(super) last_key: Loose<'a>,
    /// Whether it has a member that the result of `view_state` does not.
    has_other_members: bool,
}

#[derive(Deserialize)]
#[serde(field_identifier, rename_all = "snake_case")]
enum Member {
    Key,
    Value,
    Proof,
    Jsonrpc,
    Error,
    Result,
    Values,
    Records,
    #[serde(rename = "Data")]
    Data,
    BlockHash,
    BlockHeight,
    LastKey,
    #[serde(other)]
    Other,
}

impl<'de: 'a, 'a> Deserialize<'de> for Object<'a> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_map(Object::default())
    }
}

/// Written out, since a derived reader cannot tell whether there were other members.
impl<'de: 'a, 'a> Visitor<'de> for Object<'a> {
    type Value = Object<'a>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> std::result::Result<Self, A::Error> {
        while let Some(member) = map.next_key()? {
            match member {
                Member::Key => self.key = map.next_value()?,
                Member::Value => self.value = map.next_value()?,
                Member::Proof => {
                    map.next_value::<IgnoredAny>()?;
                }
                other => self.wrapper.get_or_insert_default().read(other, &mut map)?,
            }
        }
        Ok(self)
    }
}

impl<'a> Wrapper<'a> {
    fn read<'de: 'a, A: MapAccess<'de>>(
        &mut self,
        member: Member,
        map: &mut A,
    ) -> std::result::Result<(), A::Error> {
        self.has_other_members |= !matches!(
            member,
            Member::Values | Member::BlockHash | Member::BlockHeight | Member::LastKey
        );
        self.is_reply |= matches!(member, Member::Jsonrpc);
        match member {
            Member::Error => self.error = map.next_value()?,
            Member::Result => self.result = map.next_value()?,
            Member::Values => self.values = map.next_value()?,
            Member::Records => self.records = map.next_value()?,
            Member::Data => self.record = map.next_value()?,
            Member::BlockHash => self.block_hash = map.next_value()?,
            Member::BlockHeight => self.block_height = map.next_value()?,
            Member::LastKey => self.last_key = map.next_value()?,
            _ => {
                map.next_value::<IgnoredAny>()?;
            }
        }
        Ok(())
    }
}

impl<'a> Wrapping<'a> for Object<'a> {
    fn content(&mut self) -> Option<&mut Loose<'a, Self>> {
        let Wrapper { values, records, result, .. } = self.wrapper.as_deref_mut()?;
        [values, records, result].into_iter().find(|member| member.is_present())
    }
}

impl DumpObject for Object<'_> {
    const EXPECTED: &'static str = "a `view_state` reply, or objects with `key` and `value`";

    fn elements(&self) -> usize {
        self.run.as_deref().map_or(1, Pairs::len)
    }

    /// Beside the state records of data stand those of accounts, access keys and code.
    fn is_among_others(&self) -> bool {
        self.is_record()
    }
}

impl Object<'_> {
    pub(super) fn is_record(&self) -> bool {
        self.wrapper.as_ref().is_some_and(|wrapper| wrapper.record.is_present())
    }

    /// A contract's own object may have fields with any of these names, so the test is strict.
    pub(super) fn is_container(&self) -> bool {
        let Some(wrapper) = &self.wrapper else { return false };
        let is_pair = |item| holds(item, |object| object.key.is_present() || object.run.is_some());
        let is_page = !wrapper.has_other_members
            && !self.key.is_present()
            && !self.value.is_present()
            && wrapper.values.as_array().is_some_and(|items| items.iter().all(is_pair));
        wrapper.is_reply || is_page || has_records(&wrapper.records)
    }
}

pub(super) fn holds(value: &Loose<'_, Object<'_>>, test: impl Fn(&Object<'_>) -> bool) -> bool {
    matches!(value, Loose::Object(object) if test(object))
}

fn has_records(list: &Loose<'_, Object<'_>>) -> bool {
    let is_record = |element| holds(element, |object| object.is_record());
    list.as_array().is_some_and(|elements| elements.iter().any(is_record))
}
