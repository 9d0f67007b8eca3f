//! What a service has beside its types: actions, events and tables.

use foldhash::{HashMap, HashSet};

use super::draft::Drafts;
use super::resolve::is_stand_in;
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Findings, Place};
use crate::formats::psibase::names::{MethodNumbers, node_spelling};
use crate::formats::psibase::rules;
use crate::formats::psibase::types::{TypeId, Types};
use crate::syntax::{Member, Node};

/// In the order in which `--event` searches them. `ui` ended with psibase 0.24.
const EVENT_SETS: [&str; 3] = ["history", "merkle", "ui"];

pub(in crate::formats::psibase) struct Service {
    pub name: String,
    pub place: Place,
    pub actions: Actions,
    /// An event is like an action without a result.
    pub events: Vec<(&'static str, Actions)>,
    pub tables: Vec<Table>,
}

pub(in crate::formats::psibase) struct Action {
    pub name: String,
    pub numbers: MethodNumbers,
    pub parameters: TypeId,
    pub result: Option<TypeId>,
    pub place: Place,
}

#[derive(Default)]
pub(in crate::formats::psibase) struct Actions {
    pub list: Vec<Action>,
    by_number: HashMap<u64, usize>,
}

pub(in crate::formats::psibase) struct Table {
    pub database: String,
    pub name: Option<String>,
    pub number: u16,
    pub row: TypeId,
    pub indexes: Vec<Vec<Key>>,
    pub place: Place,
}

pub(in crate::formats::psibase) struct Key {
    /// Member positions, from the row.
    pub path: Vec<usize>,
    pub transform: Option<String>,
    /// The type that is stated, or else the one that the path leads to.
    pub type_id: Option<TypeId>,
    place: Place,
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

    /// Names are compared as numbers, so letter case rarely matters. What the node prints for a
    /// code that it cut off is found too.
    pub fn by_name(&self, name: &str) -> Option<&Action> {
        let is_misspelled = |action: &&Action| {
            let MethodNumbers { node, rust } = action.numbers;
            node != rust && node_spelling(node) == name
        };
        let MethodNumbers { node, rust } = MethodNumbers::of(name)?;
        let numbered = self.by_number(node).or_else(|| self.by_number(rust));
        numbered.or_else(|| self.list.iter().find(is_misspelled))
    }
}

impl Table {
    /// What `--row` calls it.
    pub fn label(&self) -> String {
        self.name.clone().unwrap_or_else(|| format!("{}::{}", self.database, self.number))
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
                if reached.is_none() && !is_stand_in(table.row, types) {
                    let message = format!("the path {:?} leads to no member of the row", key.path);
                    findings.add(rules::BAD_INDEX, &key.place, message);
                }
                key.type_id = key.type_id.or(reached);
            }
        }
    }
}

impl Drafts<'_> {
    pub(super) fn service(&mut self, document: &Node) -> Option<Service> {
        self.type_map(document.get("types")?)?;
        let mut service = Service::new(document.get("service")?.as_str()?, &document.place);
        for action in self.entries(document, "actions") {
            self.action(action, &mut service.actions);
        }
        for set in EVENT_SETS {
            let mut events = Actions::default();
            for event in self.entries(document, set) {
                self.event(event, &mut events);
            }
            service.events.push((set, events));
        }
        for database in self.entries(document, "database") {
            let mut numbers = HashSet::default();
            for table in self.shapes.array(&database.value, "a database").unwrap_or_default() {
                service.tables.extend(self.table(&database.name, table, &mut numbers));
            }
        }
        Some(service)
    }

    /// The members of the object that is the member `name`, which may be absent or null.
    fn entries<'n>(&mut self, document: &'n Node, name: &str) -> Vec<&'n Member> {
        let Some(object) = document.get_non_null(name) else { return Vec::new() };
        self.shapes.object(object, &format!("`{name}`")).unwrap_or_default()
    }

    /// The string that is the member `name`, which may be absent or null.
    fn optional_string(&mut self, node: &Node, name: &str, what: &str) -> Option<String> {
        self.shapes.string(node.get_non_null(name)?, what).map(str::to_owned)
    }

    fn action(&mut self, action: &Member, actions: &mut Actions) -> Option<()> {
        let what = format!("action {}", quote(&action.name));
        self.shapes.record(&action.value, &what, &["params", "result"])?;
        let result = action.value.get_non_null("result").map(|result| self.any_type(result));
        let parameters = self.shapes.required(&action.value, &what, "params")?;
        let parameters = self.any_type(parameters);
        actions.add(&action.name, &action.place, parameters, result, self.shapes.findings)
    }

    /// Up to psibase 0.25 an event is its bare type.
    fn event(&mut self, event: &Member, events: &mut Actions) -> Option<()> {
        let what = format!("event {}", quote(&event.name));
        let mut content = &event.value;
        if content.get("type").or(content.get("access")).is_some() {
            self.shapes.record(content, &what, &["type", "access"])?;
            if let Some(access) = self.shapes.required(content, &what, "access") {
                self.check_access(access);
            }
            content = self.shapes.required(content, &what, "type")?;
        }
        let type_id = self.any_type(content);
        events.add(&event.name, &event.place, type_id, None, self.shapes.findings)
    }

    fn check_access(&mut self, node: &Node) {
        if let Some(access) = self.shapes.string(node, "`access`")
            && !matches!(access, "public" | "private")
        {
            let message = format!("`access` is `public` or `private`, not {}", quote(access));
            self.report(rules::BAD_ACCESS, &node.place, message);
        }
    }

    fn table(&mut self, database: &str, table: &Node, numbers: &mut HashSet<u16>) -> Option<Table> {
        self.shapes.record(table, "a table", &["name", "table", "type", "indexes"])?;
        let name = self.optional_string(table, "name", "a table's `name`");
        let [stated_number, row, indexes] = ["table", "type", "indexes"]
            .map(|member| self.shapes.required(table, "a table", member));
        let row = row.map(|row| self.any_type(row));
        let indexes = indexes.and_then(|indexes| self.shapes.array(indexes, "`indexes`"));
        let indexes = indexes.unwrap_or_default().iter().map(|index| self.index(index)).collect();

        let stated = stated_number?;
        let number = self.shapes.expect(
            stated.as_integer(),
            stated,
            "`table`",
            "a number from 0 to 65535",
        )?;
        if !numbers.insert(number) {
            let message = format!("database {} has table {number} twice", quote(database));
            self.report(rules::DUPLICATE_NAME, &stated.place, message);
        }
        let place = table.place.clone();
        Some(Table { database: database.to_owned(), name, number, row: row?, indexes, place })
    }

    fn index(&mut self, index: &Node) -> Vec<Key> {
        let keys = self.shapes.array(index, "an index").unwrap_or_default();
        keys.iter().filter_map(|key| self.key(key)).collect()
    }

    fn key(&mut self, key: &Node) -> Option<Key> {
        self.shapes.record(key, "a key", &["path", "transform", "type"])?;
        let transform = self.optional_string(key, "transform", "`transform`");
        let type_id = key.get_non_null("type").map(|stated| self.any_type(stated));
        let path = self.shapes.required(key, "a key", "path")?;
        let steps = self.shapes.array(path, "`path`")?;
        let position = |step: &Node| {
            self.shapes.expect(step.as_integer(), step, "a step of `path`", "a member's position")
        };
        let positions = steps.iter().map(position).collect::<Option<_>>()?;
        Some(Key { path: positions, transform, type_id, place: path.place.clone() })
    }
}
