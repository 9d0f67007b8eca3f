//! What a service has beside its types: actions, events and tables.

use foldhash::HashMap;

use crate::diagnostic::wording::quote;
use crate::diagnostic::{Findings, Place};
use crate::event::Name;
use crate::formats::psibase::names::{MethodNumbers, name_printed_by_node};
use crate::formats::psibase::rules;
use crate::formats::psibase::table_key::{KeyReader, ambiguous_types};
use crate::formats::psibase::types::{Member, TypeId, Types, is_placeholder};

#[derive(Clone)]
pub(crate) struct Service {
    pub name: String,
    pub place: Place,
    pub actions: Actions,
    /// Each set of events, with its name. An event is stored as an action without a result.
    pub events: Vec<(&'static str, Actions)>,
    pub tables: Vec<Table>,
}

#[derive(Clone)]
pub(crate) struct Action {
    pub name: String,
    pub numbers: MethodNumbers,
    pub parameters: TypeId,
    pub result: Option<TypeId>,
    pub place: Place,
}

/// The actions, or one set of events, of a service, which can be found by method number.
#[derive(Clone, Default)]
pub(crate) struct Actions {
    pub list: Vec<Action>,
    by_number: HashMap<u64, usize>,
}

#[derive(Clone)]
pub(crate) struct Table {
    pub database: String,
    pub name: Option<String>,
    pub number: u16,
    pub row: TypeId,
    pub indexes: Vec<Vec<Key>>,
    /// The reader of each index's keys, or `None` if the schema does not say how they are written.
    pub key_readers: Vec<Option<KeyReader>>,
    pub place: Place,
}

/// One part of a table's index.
#[derive(Clone)]
pub(crate) struct Key {
    /// The name that a built-in schema states, in place of the one that the path gives.
    pub(super) name: Option<String>,
    /// The positions of the nested members that lead from the row to the key.
    pub path: Vec<usize>,
    pub transform: Option<String>,
    /// The type that is stated, or else the one that the path leads to.
    pub type_id: Option<TypeId>,
    pub(super) has_stated_type: bool,
    pub(super) place: Place,
}

impl Actions {
    pub(super) fn add(
        &mut self,
        name: &str,
        place: &Place,
        parameters: TypeId,
        result: Option<TypeId>,
        findings: &mut Findings,
    ) -> Option<()> {
        let Some(numbers) = MethodNumbers::of(name).filter(|_| !name.is_empty()) else {
            let message = format!(
                "{} is not a method name, which has only letters, digits and `_`",
                quote(name)
            );
            findings.add(rules::METHOD_NAME, place, message);
            return None;
        };
        if let Some(other) = self.by_number(numbers.node) {
            let message = format!("{} has the same number as {}", quote(name), quote(&other.name));
            findings.add(rules::DUPLICATE_NAME, place, message);
        }
        for number in numbers.both() {
            self.by_number.insert(number, self.list.len());
        }
        self.list.push(Action {
            name: name.to_owned(),
            numbers,
            parameters,
            result,
            place: place.clone(),
        });
        Some(())
    }

    #[inline]
    pub fn by_number(&self, number: u64) -> Option<&Action> {
        self.by_number.get(&number).map(|&index| &self.list[index])
    }

    /// Finds an action by name. Names are compared as method numbers, so letter case rarely
    /// matters. The garbled name that the node prints for a truncated number is found too.
    pub fn by_name(&self, name: &str) -> Option<&Action> {
        let is_truncated_to_name = |action: &&Action| {
            let MethodNumbers { node, rust } = action.numbers;
            node != rust && name_printed_by_node(node) == name
        };
        let MethodNumbers { node, rust } = MethodNumbers::of(name)?;
        let numbered = self.by_number(node).or_else(|| self.by_number(rust));
        numbered.or_else(|| self.list.iter().find(is_truncated_to_name))
    }
}

impl Table {
    /// The name by which `--row` selects the table.
    pub fn label(&self) -> String {
        self.name.clone().unwrap_or_else(|| format!("{}::{}", self.database, self.number))
    }
}

impl Key {
    /// This part as a member of a decoded key, such as `owner.name` or `title:lower`. There is none
    /// if the path leads nowhere, or is empty and no type is stated.
    fn as_member(&self, row: TypeId, types: &Types) -> Option<Member> {
        let (mut reached, mut steps) = (row, Vec::new());
        for &position in &self.path {
            let member = types[reached].members().get(position)?;
            steps.push(match member.name.as_str() {
                "" => position.to_string(),
                name => name.to_owned(),
            });
            reached = member.type_id;
        }
        let mut name = self.name.clone().unwrap_or_else(|| steps.join("."));
        if let Some(transform) = &self.transform {
            name = format!("{name}:{transform}");
        }
        let type_id = self.type_id.filter(|_| self.has_stated_type || !self.path.is_empty())?;
        Some(Member { name: Name::new(&name), type_id, place: self.place.clone() })
    }
}

impl Service {
    pub(super) fn new(name: &str, place: &Place) -> Service {
        Service {
            name: name.to_owned(),
            place: place.clone(),
            actions: Actions::default(),
            events: Vec::new(),
            tables: Vec::new(),
        }
    }

    pub fn event(&self, name: &str) -> Option<&Action> {
        self.events.iter().find_map(|(_, set)| set.by_name(name))
    }

    /// Follows each key's path, which is possible only once the types are resolved.
    pub(super) fn resolve_keys(&mut self, types: &Types, findings: &mut Findings) {
        for table in &mut self.tables {
            for key in table.indexes.iter_mut().flatten() {
                let reached = key.path.iter().try_fold(table.row, |id, &position| {
                    Some(types[id].members().get(position)?.type_id)
                });
                if reached.is_none() && !is_placeholder(table.row, types) {
                    let message = format!("the path {:?} leads to no member of the row", key.path);
                    findings.add(rules::BAD_INDEX, &key.place, message);
                }
                key.type_id = key.type_id.or(reached);
            }
        }
    }

    /// Gives each index its reader, once the keys are resolved.
    pub(super) fn add_key_readers(&mut self, types: &mut Types) {
        let keys = self.tables.iter().flat_map(|table| &table.indexes).flatten();
        let ambiguous = ambiguous_types(keys.filter_map(|key| key.type_id).collect(), types);
        for table in &mut self.tables {
            for index in &table.indexes {
                let part = |key: &Key| {
                    key.as_member(table.row, types)
                        .filter(|part| !ambiguous.contains(&part.type_id))
                };
                let parts = index.iter().map(part).collect::<Option<_>>();
                table
                    .key_readers
                    .push(parts.map(|parts| KeyReader::new(parts, &table.place, types)));
            }
        }
    }
}
