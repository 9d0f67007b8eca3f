//! What differs between two decoded inputs, by meaning.
//!
//! Both come as JSON Lines. Records are matched through a hash map and compared as text first, so
//! only those that differ are parsed, and the time is linear in the inputs.
//!
//! This layer uses only `model` and `syntax`.

mod change;
mod values;

use foldhash::HashMap;
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use crate::model::{Document, Error, Result, Shape, Sink, Warnings};
use crate::syntax::Json;
use change::Change;
use values::Step;

/// One record, or one value, as text.
#[derive(Clone, Copy, Default)]
struct Record<'a> {
    /// A value has none.
    identity: Option<Identity<'a>>,
    value: &'a str,
    trailing: Option<&'a str>,
}

/// What a record is matched by, each part as its JSON.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Identity<'a> {
    table: &'a str,
    key: &'a str,
    /// The contract that it belongs to: `address`, `contract` and `id`.
    owner: [Option<&'a str>; 3],
}

const OWNER_MEMBERS: [&str; 3] = ["address", "contract", "id"];

#[derive(Deserialize)]
struct Line<'a> {
    table: &'a RawValue,
    key: &'a RawValue,
    value: &'a RawValue,
    #[serde(default, deserialize_with = "present")]
    address: Option<&'a str>,
    #[serde(default, deserialize_with = "present")]
    contract: Option<&'a str>,
    #[serde(default, deserialize_with = "present")]
    id: Option<&'a str>,
    #[serde(default, deserialize_with = "present")]
    trailing: Option<&'a str>,
}

fn present<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> std::result::Result<Option<&'de str>, D::Error> {
    <&RawValue>::deserialize(deserializer).map(|raw| Some(raw.get()))
}

/// The records of one input.
pub(crate) struct Side<'a> {
    /// In the order in which they first came up. Where one came again, the last counts.
    records: Vec<Record<'a>>,
    positions: HashMap<Option<Identity<'a>>, usize>,
}

impl<'a> Side<'a> {
    pub(crate) fn read(json_lines: &'a str, shape: Shape) -> Result<Side<'a>> {
        let count = memchr::memchr_iter(b'\n', json_lines.as_bytes()).count();
        let mut side = Side {
            records: Vec::with_capacity(count),
            positions: HashMap::with_capacity_and_hasher(count, Default::default()),
        };
        for line in json_lines.lines() {
            let record = if shape.has_records() {
                Record::read(line)?
            } else {
                Record { value: line, ..Record::default() }
            };
            let position = *side.positions.entry(record.identity).or_insert(side.records.len());
            match side.records.get_mut(position) {
                Some(earlier) => *earlier = record,
                None => side.records.push(record),
            }
        }
        Ok(side)
    }

    /// The record with the identity of `other`. It is often at the same position.
    fn partner(&self, other: &Record<'a>, position: usize) -> Option<&Record<'a>> {
        let in_step = self.records.get(position).filter(|own| own.identity == other.identity);
        in_step.or_else(|| {
            self.positions.get(&other.identity).map(|&position| &self.records[position])
        })
    }
}

impl<'a> Record<'a> {
    fn read(line: &'a str) -> Result<Record<'a>> {
        let line: Line<'a> = serde_json::from_str(line).map_err(|fault| {
            Error::invalid(format!("these records cannot be compared: {fault}"))
        })?;
        let identity = Identity {
            table: line.table.get(),
            key: line.key.get(),
            owner: [line.address, line.contract, line.id],
        };
        Ok(Record { identity: Some(identity), value: line.value.get(), trailing: line.trailing })
    }
}

pub(crate) struct Diff<'a> {
    /// The records whose text differs, or that only one side has.
    suspects: Vec<(Option<Record<'a>>, Option<Record<'a>>)>,
}

impl<'a> Diff<'a> {
    pub(crate) fn between(old: &Side<'a>, new: &Side<'a>) -> Diff<'a> {
        let kept = old
            .records
            .iter()
            .enumerate()
            .map(|(position, before)| (before, new.partner(before, position)));
        let altered = kept.filter(|(before, after)| {
            after.is_none_or(|after| {
                (before.value, before.trailing) != (after.value, after.trailing)
            })
        });
        let added = new
            .records
            .iter()
            .enumerate()
            .filter(|(position, after)| old.partner(after, *position).is_none());
        let suspects = altered
            .map(|(before, after)| (Some(*before), after.copied()))
            .chain(added.map(|(_, after)| (None, Some(*after))));
        Diff { suspects: suspects.collect() }
    }

    pub(crate) fn has_changes(&self) -> Result<bool> {
        let mut has_changes = false;
        for (old, new) in &self.suspects {
            each_change(old.as_ref(), new.as_ref(), &mut |_| has_changes = true)?;
            if has_changes {
                break;
            }
        }
        Ok(has_changes)
    }
}

fn each_change(
    old: Option<&Record<'_>>,
    new: Option<&Record<'_>>,
    visit: &mut dyn FnMut(Change<'_>),
) -> Result<()> {
    let identity = old.or(new).and_then(|record| record.identity);
    let mut compare = |[old, new]: [Option<&str>; 2], first_step: Option<&'static str>| {
        let (old, new) = (old.map(Json::parse).transpose()?, new.map(Json::parse).transpose()?);
        let mut path: Vec<Step<'_>> = first_step.map(Step::Member).into_iter().collect();
        values::compare(old.as_ref(), new.as_ref(), &mut path, &mut |path, old, new| {
            visit(Change { identity, path, old, new })
        });
        Ok(())
    };
    compare([old, new].map(|record| record.map(|record| record.value)), None)?;
    // The bytes after a Neo item stand beside its value, and are data too.
    match old.zip(new) {
        Some((old, new)) => compare([old.trailing, new.trailing], Some("$trailing")),
        None => Ok(()),
    }
}

impl Document for Diff<'_> {
    fn shape(&self) -> Shape {
        Shape::Changes
    }

    fn emit<S: Sink>(&mut self, sink: &mut S, _warnings: &mut Warnings) -> Result<()> {
        self.suspects.iter().try_for_each(|(old, new)| {
            each_change(old.as_ref(), new.as_ref(), &mut |change| change.emit(sink))
        })
    }
}
