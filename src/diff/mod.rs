//! What differs between two decoded inputs, by meaning.
//!
//! Both inputs come as JSON Lines. Records are matched through a hash map and compared as text first, so
//! only those that differ are parsed, and the time is linear in the inputs.

mod change;
mod history;
mod narrow;
mod values;

use foldhash::fast::RandomState;
use indexmap::IndexMap;

use crate::diagnostic::{Error, Result, Step, Warnings};
use crate::event::{BLOCK, DELETED, Document, OWNER_MEMBERS, STATE, Shape, Sink, TRAILING};
use crate::json::{Json, parts};
use change::Change;
use history::Version;
pub(crate) use history::warn_of_hidden_difference;

/// What a record is matched by, each part as its JSON. A single value has no identity.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Identity<'a> {
    table: &'a str,
    key: &'a str,
    /// One for each of [`OWNER_MEMBERS`].
    owner: [Option<&'a str>; 3],
}

/// What is compared of a record or a value, as text.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Content<'a> {
    value: &'a str,
    trailing: Option<&'a str>,
}

/// The records of one input.
pub(crate) struct Side<'a> {
    /// In the order in which they first came up. Where one came again, the last counts.
    records: IndexMap<Option<Identity<'a>>, Content<'a>, RandomState>,
    /// Every record that names its block, even if a later one has replaced it.
    history: Vec<Version<'a>>,
}

impl<'a> Side<'a> {
    pub(crate) fn read(json_lines: &'a str, shape: Shape) -> Result<Side<'a>> {
        let count = memchr::memchr_iter(b'\n', json_lines.as_bytes()).count();
        let mut records = IndexMap::with_capacity_and_hasher(count, RandomState::default());
        let (mut history, mut start) = (Vec::new(), 0);
        for end in memchr::memchr_iter(b'\n', json_lines.as_bytes()) {
            let line = &json_lines[std::mem::replace(&mut start, end + 1)..end];
            if shape.has_records() {
                let (identity, content, block) = read_record(line)?;
                let (record, _) = records.insert_full(Some(identity), content);
                history.extend(block.map(|block| Version { block, record, content }));
            } else {
                records.insert(None, Content { value: line, trailing: None });
            }
        }
        Ok(Side { records, history })
    }

    /// The record with this identity. It is often at the same position as on the other side.
    fn find(&self, identity: &Option<Identity<'a>>, position: usize) -> Option<&Content<'a>> {
        match self.records.get_index(position) {
            Some((own, content)) if own == identity => Some(content),
            _ => self.records.get(identity),
        }
    }
}

/// A record's identity and content, and its block if it has one.
fn read_record(line: &str) -> Result<(Identity<'_>, Content<'_>, Option<u64>)> {
    let (mut identity, mut content) = (Identity::default(), Content::default());
    let (mut block, mut is_deleted) = (None, false);
    for (name, json) in parts::members(line) {
        match name.escaped {
            "table" => identity.table = json,
            "key" => identity.key = json,
            "value" => content.value = json,
            TRAILING => content.trailing = Some(json),
            BLOCK => block = json.parse().ok(),
            STATE => is_deleted = json.trim_matches('"') == DELETED,
            other if let Some(index) = OWNER_MEMBERS.iter().position(|&owner| owner == other) => {
                identity.owner[index] = Some(json);
            }
            _ => {}
        }
    }
    if [identity.table, identity.key, content.value].contains(&"") {
        return Err(Error::invalid(
            "these records cannot be compared: they lack a table, a key or a value",
        ));
    }
    if is_deleted {
        content = Content { value: "null", trailing: None };
    }
    Ok((identity, content, block))
}

/// A value that differs in more parts than this takes less memory when it is parsed whole.
const MAX_PARTS: usize = 100_000;

/// A part of a record whose text differs, or that only one side has.
struct Candidate<'a> {
    identity: Option<Identity<'a>>,
    path: Vec<Step<'a>>,
    old: Option<&'a str>,
    new: Option<&'a str>,
}

pub(crate) struct Diff<'a> {
    candidates: Vec<Candidate<'a>>,
}

impl<'a> Diff<'a> {
    pub(crate) fn between(old: &Side<'a>, new: &Side<'a>) -> Diff<'a> {
        let (mut diff, mut shared) = (Diff { candidates: Vec::new() }, 0);
        for (position, (identity, before)) in old.records.iter().enumerate() {
            let after = new.find(identity, position);
            shared += usize::from(after.is_some());
            diff.add(identity, Some(before), after);
        }
        if shared < new.records.len() {
            for (position, (identity, after)) in new.records.iter().enumerate() {
                if old.find(identity, position).is_none() {
                    diff.add(identity, None, Some(after));
                }
            }
        }
        diff
    }

    fn add(
        &mut self,
        identity: &Option<Identity<'a>>,
        old: Option<&Content<'a>>,
        new: Option<&Content<'a>>,
    ) {
        let candidate = |path: &[Step<'a>], old, new| Candidate {
            identity: *identity,
            path: path.to_vec(),
            old,
            new,
        };
        let [old_value, new_value] = [old, new].map(|side| side.map(|content| content.value));
        let (first, mut parts) = (self.candidates.len(), 0);
        narrow::narrow(old_value, new_value, &mut Vec::new(), &mut |path, old, new| {
            parts += 1;
            self.candidates.extend((parts <= MAX_PARTS).then(|| candidate(path, old, new)));
        });
        if parts > MAX_PARTS {
            self.candidates.truncate(first);
            self.candidates.push(candidate(&[], old_value, new_value));
        }
        if let Some((old, new)) = old.zip(new).filter(|(old, new)| old.trailing != new.trailing) {
            self.candidates.push(candidate(
                &[Step::Field("$trailing")],
                old.trailing,
                new.trailing,
            ));
        }
    }

    pub(crate) fn has_changes(&self) -> Result<bool> {
        let mut has_changes = false;
        for candidate in &self.candidates {
            candidate.each_change(&mut |_| has_changes = true)?;
            if has_changes {
                break;
            }
        }
        Ok(has_changes)
    }
}

impl Candidate<'_> {
    fn each_change(&self, visit: &mut dyn FnMut(Change<'_>)) -> Result<()> {
        let old = self.old.map(Json::parse).transpose()?;
        let new = self.new.map(Json::parse).transpose()?;
        values::compare(
            old.as_ref(),
            new.as_ref(),
            &mut self.path.clone(),
            &mut |path, old, new| visit(Change { identity: self.identity, path, old, new }),
        );
        Ok(())
    }
}

impl Document for Diff<'_> {
    fn shape(&self) -> Shape {
        Shape::Changes
    }

    fn emit<S: Sink>(&mut self, sink: &mut S, _warnings: &mut Warnings) -> Result<()> {
        let mut emit = |change: Change<'_>| change.emit(sink);
        self.candidates.iter().try_for_each(|candidate| candidate.each_change(&mut emit))
    }
}
