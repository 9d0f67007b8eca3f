//! Reads the current schema dialect (psibase 0.11 on): a map of types, alone or as part of a
//! service schema with actions, events and tables.

use foldhash::HashSet;

use super::draft::{Drafts, Form};
use super::service::{Actions, Key, Service, Table};
use crate::diagnostic::wording::{did_you_mean, quote};
use crate::event::Name;
use crate::formats::psibase::rules;
use crate::formats::psibase::types::{Int, Member, Record, TypeId, Wire};
use crate::syntax::{self, Node, NodeKind};

/// The kinds of type. A definition is an object whose only member has one of these names.
pub(super) const CONSTRUCTORS: [&str; 11] = [
    "Int", "Float", "Struct", "Object", "Variant", "Tuple", "List", "Option", "FracPack", "Array",
    "Custom",
];

/// A service's sets of events, in the order in which `--event` searches them. `ui` ended with
/// psibase 0.24.
const EVENT_SETS: [&str; 3] = ["history", "merkle", "ui"];

impl Drafts<'_> {
    pub(super) fn type_map(&mut self, map: &Node) -> Option<()> {
        let entries = self.shapes.object(map, "the map of types")?;
        let ids: Vec<TypeId> =
            entries.iter().map(|entry| self.declare(&entry.name, &entry.place)).collect();
        for (entry, id) in entries.into_iter().zip(ids) {
            let form = self.form(&entry.value);
            self.define(id, &entry.name, form);
        }
        Some(())
    }

    /// Reads a type that is given by name or defined in place.
    fn any_type(&mut self, node: &Node) -> TypeId {
        match self.form(node) {
            Some(Form::Alias(named)) => named,
            form => self.add(form, &node.place),
        }
    }

    fn form(&mut self, node: &Node) -> Option<Form> {
        let constructor = match &node.kind {
            NodeKind::String(name) => return self.reference(name, &node.place),
            NodeKind::Object(members) if members.len() == 1 => &members[0],
            _ => {
                let expected = "a name, or an object with one member";
                return self.shapes.expect(None, node, "a type", expected);
            }
        };
        let content = &constructor.value;
        Some(Form::Wire(match constructor.name.as_str() {
            "Int" => Wire::Int(self.integer(content)?),
            "Float" => Wire::Float(self.float_size(content)?),
            "Struct" => Wire::Record(Record::Struct, self.members(content, "a Struct")?.into()),
            "Object" => Wire::Record(Record::Object, self.members(content, "an Object")?.into()),
            "List" => Wire::List(self.any_type(content)),
            "Option" => Wire::Option(self.any_type(content)),
            "FracPack" => Wire::FracPack(self.any_type(content)),
            "Array" => {
                let [element, length] = self.parts(content, "an Array", ["type", "len"])?;
                Wire::Array(self.any_type(element), self.length(length, "`len`")?)
            }
            "Tuple" => return self.tuple(content, Self::any_type),
            "Variant" => {
                let alternatives = self.members(content, "a Variant")?;
                return Some(self.variant(alternatives, &node.place));
            }
            "Custom" => {
                let [inner, id] = self.parts(content, "a Custom", ["type", "id"])?;
                let inner = self.any_type(inner);
                return Some(Form::Custom(inner, self.shapes.string(id, "`id`")?.to_owned()));
            }
            other => {
                let hint = did_you_mean(other, CONSTRUCTORS);
                let message = format!("{} is not a kind of type", quote(other));
                self.report(rules::MALFORMED, &constructor.place, message).help(hint);
                return None;
            }
        }))
    }

    /// The two members `names` of a constructor's content, both of which are required.
    fn parts<'n>(
        &mut self,
        content: &'n Node,
        what: &str,
        names: [&str; 2],
    ) -> Option<[&'n Node; 2]> {
        self.shapes.record(content, what, &names)?;
        let [first, second] = names.map(|name| self.shapes.required(content, what, name));
        Some([first?, second?])
    }

    fn integer(&mut self, content: &Node) -> Option<Int> {
        let [bits, is_signed] = self.parts(content, "an Int", ["bits", "isSigned"])?;
        let width = self.length(bits, "`bits`");
        let is_signed = self.shapes.boolean(is_signed, "`isSigned`");
        match width? {
            width @ (1 | 8 | 16 | 32 | 64) => {
                Some(Int { bits: width as u32, is_signed: is_signed? })
            }
            other => {
                let message = format!("an Int has 1, 8, 16, 32 or 64 bits, not {other}");
                self.report(rules::UNSUPPORTED_NUMBER, &bits.place, message);
                None
            }
        }
    }

    fn float_size(&mut self, content: &Node) -> Option<usize> {
        let [exponent, mantissa] = self.parts(content, "a Float", ["exp", "mantissa"])?;
        match (self.length(exponent, "`exp`")?, self.length(mantissa, "`mantissa`")?) {
            (8, 24) => Some(size_of::<f32>()),
            (11, 53) => Some(size_of::<f64>()),
            _ => {
                let message = "a Float has `exp` 8 and `mantissa` 24, or 11 and 53";
                self.report(rules::UNSUPPORTED_NUMBER, &content.place, message);
                None
            }
        }
    }

    fn members(&mut self, content: &Node, what: &str) -> Option<Vec<Member>> {
        let entries = self.shapes.object(content, what)?;
        let member = |entry: &syntax::Member| {
            // A built-in schema gives one alternative two tags. JSON keys must differ, so one has
            // a remark in brackets, which is no part of the name.
            let name = match entry.name.split_once(" (") {
                Some((name, _remark)) if self.is_built_in => name,
                _ => &entry.name,
            };
            Member {
                name: Name::new(name),
                type_id: self.any_type(&entry.value),
                place: entry.place.clone(),
            }
        };
        Some(entries.into_iter().map(member).collect())
    }
}

// The parts of a service schema around its types.
impl Drafts<'_> {
    pub(super) fn service(&mut self, document: &Node) -> Option<Service> {
        self.is_of_service = true;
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
    fn entries<'n>(&mut self, document: &'n Node, name: &str) -> Vec<&'n syntax::Member> {
        let Some(object) = document.get_non_null(name) else { return Vec::new() };
        self.shapes.object(object, &format!("`{name}`")).unwrap_or_default()
    }

    /// The string that is the member `name`, which may be absent or null.
    fn optional_string(&mut self, node: &Node, name: &str, what: &str) -> Option<String> {
        self.shapes.string(node.get_non_null(name)?, what).map(str::to_owned)
    }

    fn action(&mut self, action: &syntax::Member, actions: &mut Actions) -> Option<()> {
        let what = format!("action {}", quote(&action.name));
        self.shapes.record(&action.value, &what, &["params", "result"])?;
        let result = action.value.get_non_null("result").map(|result| self.any_type(result));
        let parameters = self.shapes.required(&action.value, &what, "params")?;
        let parameters = self.any_type(parameters);
        actions.add(&action.name, &action.place, parameters, result, self.shapes.findings)
    }

    /// Reads an event: a `type` with its `access` or, up to psibase 0.25, a bare type.
    fn event(&mut self, event: &syntax::Member, events: &mut Actions) -> Option<()> {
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
        let (database, key_readers) = (database.to_owned(), Vec::new());
        Some(Table { database, name, number, row: row?, indexes, key_readers, place })
    }

    fn index(&mut self, index: &Node) -> Vec<Key> {
        let keys = self.shapes.array(index, "an index").unwrap_or_default();
        keys.iter().filter_map(|key| self.key(key)).collect()
    }

    fn key(&mut self, key: &Node) -> Option<Key> {
        // A built-in key may have a `name`, since the node keys some rows by what is not in them.
        let name = key.get("name").and_then(Node::as_str).filter(|_| self.is_built_in);
        let members = ["path", "transform", "type", "name"];
        self.shapes.record(key, "a key", &members[..if name.is_some() { 4 } else { 3 }])?;
        let transform = self.optional_string(key, "transform", "`transform`");
        let type_id = key.get_non_null("type").map(|stated| self.any_type(stated));
        let path = self.shapes.required(key, "a key", "path")?;
        let steps = self.shapes.array(path, "`path`")?;
        let position = |step: &Node| {
            self.shapes.expect(step.as_integer(), step, "a step of `path`", "a member's position")
        };
        let positions = steps.iter().map(position).collect::<Option<_>>()?;
        let name = name.map(str::to_owned);
        Some(Key {
            name,
            path: positions,
            transform,
            type_id,
            has_stated_type: type_id.is_some(),
            place: path.place.clone(),
        })
    }
}
