//! Finds a MUD config in its file, reads its tables, and reports what MUD would reject.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::reader::{Reader, report_opaque};
use super::{DeclaredTable, Schema, Source};
use crate::binary::hex;
use crate::diagnostic::wording::{did_you_mean, quote};
use crate::diagnostic::{Findings, Place, Result, Span};
use crate::formats::store::field_type::{FieldType, StaticType};
use crate::formats::store::rules;
use crate::formats::store::table::{EnumMembers, Field, TableSchema};
use crate::formats::store::word::{MAX_DYNAMIC_FIELDS, MAX_FIELDS, ResourceId};
use crate::input::SchemaFile;
use crate::syntax::typescript::{Expr, ExprKind, Object, Program, Property, Value};

/// The function that defined a config in MUD's pre-releases.
const PRERELEASE_CONFIG_FUNCTION: &str = "mudConfig";
const CONFIG_FUNCTIONS: [&str; 3] = ["defineWorld", "defineStore", PRERELEASE_CONFIG_FUNCTION];
const MAX_ENUM_MEMBERS: usize = 256;

pub(super) fn read(
    file: &SchemaFile,
    old: Option<&Schema>,
    findings: &mut Findings,
) -> Result<Option<Schema>> {
    let program = match Program::open(file, &CONFIG_FUNCTIONS)? {
        Ok(program) => program,
        Err(opaque) => {
            report_opaque(&opaque, findings);
            return Ok(None);
        }
    };
    let schema = Schema { place: Some(program.start().clone()), ..Schema::default() };
    let mut config = Config {
        reader: Reader { program, findings },
        schema,
        old,
        enums: HashMap::default(),
        user_types: HashMap::default(),
        names: HashSet::default(),
    };
    let is_read = read_root(&mut config);
    config.reader.program.require_no_system_error()?;
    Ok(is_read.map(|()| config.schema))
}

fn read_root(config: &mut Config<'_>) -> Option<()> {
    let root = config.find_root()?;
    match config.reader.value(&root)? {
        Value::Array(listed) if config.reader.program.is_json() => {
            config.schema.source = Source::Listing;
            for table in listed {
                config.listed_table(&table);
            }
        }
        Value::Object(object) => config.read_config(&object, &root.place),
        other => config.reader.wrong_shape(&root, "the config", "an object", &other)?,
    }
    Some(())
}

/// A config while it is read: the tables so far, and the types that their fields can name.
struct Config<'f> {
    reader: Reader<'f>,
    schema: Schema,
    /// The schema of `--against`. Its names are deployed, so it is too late to shorten them.
    old: Option<&'f Schema>,
    /// The members of each enum, or `None` if nothing is known of them.
    enums: HashMap<String, Option<EnumMembers>>,
    /// The underlying type of each user type, or `None` if its declaration is invalid.
    user_types: HashMap<String, Option<FieldType>>,
    /// The namespace and name of each table so far.
    names: HashSet<(Vec<u8>, Vec<u8>)>,
}

/// A call of one of the `CONFIG_FUNCTIONS`.
struct ConfigCall {
    function: String,
    argument: Expr,
}

/// The root of a config: its enums, user types and namespaces.
impl Config<'_> {
    /// The config itself: the argument of the `defineWorld` or `defineStore` call that is the
    /// default export, or else of the file's only such call.
    fn find_root(&mut self) -> Option<Expr> {
        let exported = self.reader.program.default_export();
        if self.reader.program.is_json() {
            return exported;
        }
        let Some(ConfigCall { function, argument }) = self.find_config_call(exported) else {
            let place = self.reader.program.start().clone();
            let message = "no config is found: the default export must be a call of `defineWorld` \
                           or `defineStore`";
            self.reader.report(rules::INVALID_CONFIG, &place, message);
            return None;
        };
        if function == PRERELEASE_CONFIG_FUNCTION {
            let message =
                format!("`{PRERELEASE_CONFIG_FUNCTION}` is of MUD's pre-releases, and is not read");
            self.reader.report(rules::INVALID_CONFIG, &argument.place, message);
            return None;
        }
        Some(argument)
    }

    fn find_config_call(&mut self, exported: Option<Expr>) -> Option<ConfigCall> {
        if let Some(exported) = exported
            && let Ok(Value::Invocation(call)) = self.reader.program.evaluate(&exported)
            && let Some(config_call) = self.config_call(&call)
        {
            return Some(config_call);
        }
        let [only] = self.reader.program.sought_calls() else { return None };
        self.config_call(&only.clone())
    }

    fn config_call(&mut self, call: &Expr) -> Option<ConfigCall> {
        let ExprKind::Call { callee, arguments } = &*call.kind else { return None };
        let function = match (self.reader.program.evaluate(callee), &*callee.kind) {
            (Ok(Value::External { name: Some(name), .. }), _) => name,
            (_, ExprKind::Name(name)) => name.clone(),
            _ => return None,
        };
        let argument = arguments.first()?.clone();
        CONFIG_FUNCTIONS.contains(&function.as_str()).then_some(ConfigCall { function, argument })
    }

    fn read_config(&mut self, config: &Object, place: &Place) {
        for declared in &self.reader.entries(config, "enums").properties {
            self.read_enum(declared);
        }
        let tables = self.reader.entries(config, "tables").properties;
        if tables.first().is_some_and(|first| self.is_resolved(&first.value)) {
            for table in &tables {
                self.resolved_table(table);
            }
            return;
        }
        for declared in &self.reader.entries(config, "userTypes").properties {
            self.read_user_type(declared);
        }
        self.check_layout(config, place);
        let stated = self.reader.member(config, "namespace");
        let has_namespaces = self.reader.member(config, "namespaces").is_some();
        if let Some(namespace) = self.namespace_name(stated.as_ref(), "", place) {
            if !has_namespaces {
                self.schema.namespaces.insert(namespace.clone().into_bytes());
            }
            for table in &tables {
                self.written_table(&namespace, table);
            }
        }
        let mut seen = HashSet::default();
        for declared in &self.reader.entries(config, "namespaces").properties {
            self.read_namespace(declared, &mut seen);
        }
    }

    /// Checks that a config has either `namespaces`, or one `namespace` and its `tables`.
    fn check_layout(&mut self, config: &Object, place: &Place) {
        let [namespace, tables, namespaces] =
            ["namespace", "tables", "namespaces"].map(|name| self.reader.member(config, name));
        if namespaces.is_some() {
            // A config that `defineWorld` has resolved has all three members.
            let is_resolved = config.get("multipleNamespaces").is_some();
            if let Some(conflicting) = namespace.or(tables)
                && !is_resolved
            {
                let message = "`namespaces` cannot stand beside `namespace` or `tables`";
                self.reader.report(rules::INVALID_CONFIG, &conflicting.place, message);
            }
        } else if tables.is_none() && self.reader.program.is_json() {
            let message = "no config is found: there is neither `tables` nor `namespaces`";
            self.reader.report(rules::INVALID_CONFIG, place, message);
        }
    }

    /// Whether a table is resolved, that is, as `defineWorld` returns it. A shorthand table may
    /// have fields called `tableId` and `schema`, but their values are strings.
    fn is_resolved(&mut self, table: &Expr) -> bool {
        let Some(Value::Object(table)) = self.reader.peek(table) else { return false };
        let (Some(_), Some(schema)) = (table.get("tableId"), table.get("schema")) else {
            return false;
        };
        matches!(self.reader.peek(schema), Some(Value::Object(_)))
    }

    fn read_enum(&mut self, declared: &Property) {
        let what = format!("enum {}", quote(&declared.name));
        let members = match self.reader.peek(&declared.value) {
            Some(Value::Array(members)) => self.enum_members(&members, &what),
            Some(other) => self.reader.wrong_shape(&declared.value, &what, "an array", &other),
            None => None,
        };
        if let Some(problem) = members.as_deref().and_then(enum_problem) {
            self.reader.report(rules::INVALID_ENUM, &declared.place, format!("{what} {problem}"));
        }
        let members = members.map(EnumMembers::Listed).or_else(|| {
            let source = self.reader.program.enum_behind(&declared.value)?;
            Some(EnumMembers::ComputedFrom(source.into()))
        });
        self.enums.insert(declared.name.clone(), members);
    }

    /// The names of an enum's members. Configs often compute them; the enum is then a uint8 without
    /// names, and nothing is reported.
    fn enum_members(&mut self, members: &[Expr], what: &str) -> Option<Arc<[String]>> {
        let what = format!("a member of {what}");
        let name = |member: &Expr| match self.reader.peek(member)? {
            Value::String(name) => Some(name),
            other => self.reader.wrong_shape(member, &what, "a string", &other),
        };
        members.iter().map(name).collect()
    }

    fn read_user_type(&mut self, declared: &Property) {
        let what = format!("user type {}", quote(&declared.name));
        let object = self.reader.object(&declared.value, &what);
        let name =
            object.and_then(|object| self.reader.required_string(&object, "type", &declared.place));
        let field_type = name.as_deref().and_then(FieldType::from_name);
        if let Some(name) = name
            && field_type.is_none()
        {
            let message = format!("{what} has the type {}, which does not exist", quote(&name));
            self.reader.report(rules::UNKNOWN_TYPE, &declared.value.place, message);
        }
        self.user_types.insert(declared.name.clone(), field_type);
    }

    fn read_namespace(&mut self, declared: &Property, seen: &mut HashSet<String>) -> Option<()> {
        let object =
            self.reader.object(&declared.value, &format!("namespace {}", quote(&declared.name)))?;
        let stated = self.reader.member(&object, "namespace");
        let namespace = self.namespace_name(stated.as_ref(), &declared.name, &declared.place)?;
        if !seen.insert(namespace.clone()) {
            let message = format!("a second label stands for the namespace {}", quote(&namespace));
            self.reader.report(rules::DUPLICATE_NAMESPACE, &declared.place, message);
        }
        self.schema.namespaces.insert(namespace.clone().into_bytes());
        for table in &self.reader.entries(&object, "tables").properties {
            self.written_table(&namespace, table);
        }
        Some(())
    }

    fn namespace_name(
        &mut self,
        stated: Option<&Expr>,
        label: &str,
        place: &Place,
    ) -> Option<String> {
        let old = self.old;
        let is_deployed = |text: &str| old.is_some_and(|old| old.has_namespace(text.as_bytes()));
        let namespace =
            self.id_part("namespace", ResourceId::NAMESPACE, stated, label, place, is_deployed)?;
        if namespace.contains("__") || namespace.ends_with('_') {
            let place = stated.map_or(place, |stated| &stated.place);
            let message = format!("the namespace {} holds `__` or ends in `_`", quote(&namespace));
            self.reader.report(rules::INVALID_NAMESPACE, place, message);
        }
        Some(namespace)
    }

    /// A name or a namespace for a table's id: the `stated` one, or else the label, truncated to
    /// fit its `span` in the id. Truncation is not reported for a name that `is_deployed`.
    fn id_part(
        &mut self,
        part: &str,
        span: Span,
        stated: Option<&Expr>,
        label: &str,
        place: &Place,
        is_deployed: impl FnOnce(&str) -> bool,
    ) -> Option<String> {
        let text = match stated {
            Some(stated) => self.reader.string(stated, &format!("`{part}`"))?,
            None => label.chars().take(span.len()).collect(),
        };
        if text.len() > span.len() {
            let place = stated.map_or(place, |stated| &stated.place);
            let message = format!("the {part} {} has more than {} bytes", quote(&text), span.len());
            self.reader.report(rules::NAME_TOO_LONG, place, message);
        } else if stated.is_none() && text != label && !is_deployed(&text) {
            let message =
                format!("the label {} is cut to the {part} {}", quote(label), quote(&text));
            self.reader.report(rules::NAME_TRUNCATED, place, message);
        }
        Some(text)
    }

    /// Reports a table that has the namespace and name of an earlier one.
    fn claim_name(&mut self, id: ResourceId, place: &Place) {
        if !self.names.insert((id.namespace().to_vec(), id.name().to_vec())) {
            let message = format!("a second table is called {}", quote(&id.label()));
            self.reader.report(rules::DUPLICATE_TABLE, place, message);
        }
    }
}

fn enum_problem(members: &[String]) -> Option<String> {
    let mut seen = HashSet::default();
    if let Some(repeated) = members.iter().find(|member| !seen.insert(*member)) {
        return Some(format!("has the member {} twice", quote(repeated)));
    }
    if members.is_empty() || members.len() > MAX_ENUM_MEMBERS {
        return Some(format!("must have 1 to {MAX_ENUM_MEMBERS} members, not {}", members.len()));
    }
    None
}

/// The options that `defineWorld` derives from a table's position, and that a table may not set.
const DERIVED_OPTIONS: [&str; 3] = ["label", "namespaceLabel", "namespace"];
/// What each table costs of the evaluation budget. Without this charge a small file could declare
/// millions of tables, by sharing one constant among many namespaces.
const STEPS_PER_TABLE: usize = 100;

/// One table: as written, as `defineWorld` returns it, or as `--list-tables` prints it.
impl Config<'_> {
    /// Reads a table as a person writes it: in full, as a shorthand of fields, or as one type.
    fn written_table(&mut self, namespace: &str, table: &Property) -> Option<()> {
        if let Err(opaque) = self.reader.program.charge(STEPS_PER_TABLE, &table.place) {
            report_opaque(&opaque, self.reader.findings);
            return None;
        }
        let mut options = Object::default();
        let schema = match self.reader.value(&table.value)? {
            Value::String(type_name) => {
                let id = self.draft("id", &table.value.place, Some("bytes32"));
                let value = self.draft("value", &table.value.place, Some(&type_name));
                Some(self.shorthand_schema(vec![id, value], table))
            }
            Value::Object(object) if self.is_shorthand(&object) => {
                let fields = self.drafts(&object);
                Some(self.shorthand_schema(fields, table))
            }
            Value::Object(object) => {
                options = object;
                self.full_schema(&options, table)
            }
            other => {
                let what = format!("table {}", quote(&table.name));
                return self.reader.wrong_shape(&table.value, &what, "an object or a type", &other);
            }
        };
        for option in &options.properties {
            if DERIVED_OPTIONS.contains(&option.name.as_str()) {
                let message = format!("a table cannot set its own `{}`", option.name);
                self.reader.report(rules::INVALID_CONFIG, &option.place, message);
            }
        }
        let stated = self.reader.member(&options, "name");
        let type_name = self.table_type(&options);
        let (old, id_of) = (self.old, |name: &str| ResourceId::new(type_name?, namespace, name));
        let is_deployed =
            |name: &str| old.zip(id_of(name)).is_some_and(|(old, id)| old.find(id).is_some());
        let name = self.id_part(
            "name",
            ResourceId::NAME,
            stated.as_ref(),
            &table.name,
            &table.place,
            is_deployed,
        )?;
        let id = id_of(&name)?;
        self.claim_name(id, &table.place);
        self.schema.add(DeclaredTable::new(id, table.name.clone(), schema?, &table.place));
        Some(())
    }

    /// Reads a table as `defineWorld` returns it.
    fn resolved_table(&mut self, table: &Property) -> Option<()> {
        let object = self.reader.object(&table.value, &format!("table {}", quote(&table.name)))?;
        let schema = self.full_schema(&object, table);
        let [stated_id, namespace, name] = ["tableId", "namespace", "name"]
            .map(|member| self.reader.required_string(&object, member, &table.place));
        let id = ResourceId::new(self.table_type(&object)?, &namespace?, &name?)?;
        if hex::decode_array(&stated_id?).ok() != Some(id.0) {
            let message =
                format!("the `tableId` is not {}, which its type and names give", id.to_hex());
            self.reader.report(rules::INVALID_CONFIG, &table.place, message);
        }
        let stated = self.reader.member(&object, "label");
        let label = stated.and_then(|label| self.reader.string(&label, "`label`"));
        let label = label.unwrap_or_else(|| table.name.clone());
        self.claim_name(id, &table.place);
        self.schema.add(DeclaredTable::new(id, label, schema?, &table.place));
        Some(())
    }

    /// Reads a table as `--list-tables` prints it.
    fn listed_table(&mut self, table: &Expr) -> Option<()> {
        let object = self.reader.object(table, "a listed table")?;
        let stated_id = self.reader.required_string(&object, "tableId", &table.place)?;
        let id = match hex::decode_array(&stated_id) {
            Ok(word) => ResourceId(word),
            Err(error) => {
                self.reader.report(rules::INVALID_CONFIG, &table.place, error.to_string());
                return None;
            }
        };
        // The list includes tables without a schema, which declare nothing.
        self.reader.member(&object, "value")?;
        let [key, value] = ["key", "value"].map(|side| {
            let fields = self.reader.entries(&object, side);
            self.drafts(&fields)
        });
        let schema = self.assemble(key, value, &id.label(), &table.place);
        self.schema.add(DeclaredTable::new(id, id.label(), schema, &table.place));
        Some(())
    }

    /// Whether a table is only a list of fields: every member is a string, whatever its name. A
    /// member that cannot be evaluated counts as a string.
    fn is_shorthand(&mut self, table: &Object) -> bool {
        let mut values = table.properties.iter().map(|member| self.reader.peek(&member.value));
        values.all(|value| matches!(value, Some(Value::String(_)) | None))
    }

    /// The schema of a shorthand table, whose key is its field `id`.
    fn shorthand_schema(&mut self, fields: Vec<FieldDraft>, table: &Property) -> TableSchema {
        self.split_key_and_value(fields, vec![("id".to_owned(), table.place.clone())], table)
    }

    fn full_schema(&mut self, object: &Object, table: &Property) -> Option<TableSchema> {
        // The fields and the key are both read first, so that problems in both are reported.
        let fields = self.schema_fields(object, table);
        let key = self.key_list(object, table);
        Some(self.split_key_and_value(fields?, key?, table))
    }

    fn schema_fields(&mut self, object: &Object, table: &Property) -> Option<Vec<FieldDraft>> {
        let Some(schema) = self.reader.member(object, "schema") else {
            let message = format!("table {} has no `schema`", quote(&table.name));
            self.reader.report(rules::INVALID_CONFIG, &table.place, message);
            return None;
        };
        let schema = self.reader.object(&schema, "`schema`")?;
        Some(self.drafts(&schema))
    }

    fn key_list(&mut self, object: &Object, table: &Property) -> Option<KeyList> {
        let stated = self.reader.member(object, "key");
        if let Some(key) = &stated
            && let Value::Array(names) = self.reader.value(key)?
        {
            let read =
                |name: &Expr| Some((self.reader.string(name, "a key field")?, name.place.clone()));
            return names.iter().map(read).collect();
        }
        let place = stated.as_ref().map_or(&table.place, |key| &key.place);
        let message =
            format!("table {} needs a `key` that lists its key fields", quote(&table.name));
        self.reader.report(rules::INVALID_KEY, place, message);
        None
    }

    fn table_type(&mut self, table: &Object) -> Option<&'static str> {
        let Some(stated) = self.reader.member(table, "type") else { return Some("table") };
        let type_name = self.reader.string(&stated, "`type`")?;
        let known = ["table", "offchainTable"].into_iter().find(|known| *known == type_name);
        if known.is_none() {
            let message = format!(
                "a table's `type` is `table` or `offchainTable`, not {}",
                quote(&type_name)
            );
            self.reader.report(rules::INVALID_CONFIG, &stated.place, message);
        }
        known
    }
}

/// An enum is stored as a uint8.
const ENUM: FieldType = FieldType::Static(StaticType::Uint(1));

/// The names in a `key`, with their places.
type KeyList = Vec<(String, Place)>;

/// A field as the config declares it. If its type is invalid, `field` is `None`; the name is kept
/// so that a `key` that lists it causes no second error.
struct FieldDraft {
    name: String,
    place: Place,
    field: Option<Field>,
}

impl FieldDraft {
    fn is_dynamic(&self) -> bool {
        self.field.as_ref().is_some_and(|field| field.field_type.is_dynamic())
    }

    fn is_static(&self) -> bool {
        self.field.is_some() && !self.is_dynamic()
    }
}

/// A table's fields: their types, and their division into key and value.
impl Config<'_> {
    fn drafts(&mut self, fields: &Object) -> Vec<FieldDraft> {
        let draft = |field: &Property| {
            let type_name = self.type_name(field);
            self.draft(&field.name, &field.value.place, type_name.as_deref())
        };
        fields.properties.iter().map(draft).collect()
    }

    fn draft(&mut self, name: &str, place: &Place, type_name: Option<&str>) -> FieldDraft {
        let field = type_name.and_then(|type_name| self.field(name, type_name, place));
        FieldDraft { name: name.to_owned(), place: place.clone(), field }
    }

    /// The name of a field's type. A resolved field has its wire type in `type` and the name that
    /// was written in `internalType`, which is used only for an enum.
    fn type_name(&mut self, field: &Property) -> Option<String> {
        match self.reader.value(&field.value)? {
            Value::String(name) => Some(name),
            Value::Object(resolved) if resolved.get("internalType").is_some() => {
                let written =
                    self.reader.required_string(&resolved, "internalType", &field.place)?;
                if self.enums.contains_key(&written) {
                    return Some(written);
                }
                self.reader.required_string(&resolved, "type", &field.place)
            }
            other => {
                let what = format!("the type of {}", quote(&field.name));
                self.reader.wrong_shape(&field.value, &what, "a string", &other)
            }
        }
    }

    fn field(&mut self, name: &str, type_name: &str, place: &Place) -> Option<Field> {
        if let Some(members) = self.enums.get(type_name) {
            return Some(Field { enum_members: members.clone(), ..Field::new(name, ENUM) });
        }
        if let Some(underlying) = self.user_types.get(type_name) {
            return underlying.map(|field_type| Field::new(name, field_type));
        }
        if let Some(field_type) = FieldType::from_name(type_name).or_else(|| fixed_array(type_name))
        {
            return Some(Field::new(name, field_type));
        }
        let built_in: Vec<String> = FieldType::all().map(|known| known.to_string()).collect();
        let known = built_in.iter().chain(self.enums.keys()).chain(self.user_types.keys());
        let hint = did_you_mean(type_name, known.map(String::as_str));
        let message =
            format!("{} has the type {}, which does not exist", quote(name), quote(type_name));
        self.reader.report(rules::UNKNOWN_TYPE, place, message).help(hint);
        None
    }

    /// Divides the fields into key and value. The key fields are in the order of the `key` list,
    /// and the value fields keep their own order.
    fn split_key_and_value(
        &mut self,
        fields: Vec<FieldDraft>,
        key: KeyList,
        table: &Property,
    ) -> TableSchema {
        let label = quote(&table.name);
        let indexes: HashMap<String, usize> =
            fields.iter().enumerate().map(|(index, field)| (field.name.clone(), index)).collect();
        let mut fields: Vec<Option<FieldDraft>> = fields.into_iter().map(Some).collect();
        let mut key_fields = Vec::new();
        let mut listed = HashSet::default();
        for (name, place) in key {
            let is_duplicate = !listed.insert(name.clone());
            if let Some(field) = indexes.get(&name).and_then(|&index| fields[index].take()) {
                key_fields.push(FieldDraft { place, ..field });
            } else {
                let problem = if is_duplicate { "is listed twice" } else { "is not in the schema" };
                let message = format!("the key field {} of table {label} {problem}", quote(&name));
                self.reader.report(rules::INVALID_KEY, &place, message);
            }
        }
        let values: Vec<FieldDraft> = fields.into_iter().flatten().collect();
        if values.is_empty() {
            let message = format!("table {label} has no field that is not a key");
            self.reader.report(rules::NO_VALUE_FIELDS, &table.place, message);
        }
        self.assemble(key_fields, values, &table.name, &table.place)
    }

    /// Reports what a Store would refuse to register, and leaves out the fields without a type.
    fn assemble(
        &mut self,
        key: Vec<FieldDraft>,
        values: Vec<FieldDraft>,
        label: &str,
        place: &Place,
    ) -> TableSchema {
        let label = quote(label);
        for dynamic in key.iter().filter(|draft| draft.is_dynamic()) {
            let name = quote(&dynamic.name);
            let message = format!("the key field {name} of table {label} has a dynamic type");
            self.reader.report(rules::INVALID_KEY, &dynamic.place, message);
        }
        let from_first_dynamic = values.iter().skip_while(|draft| !draft.is_dynamic());
        for late in from_first_dynamic.filter(|draft| draft.is_static()) {
            let name = quote(&late.name);
            let message = format!("the static field {name} of table {label} follows a dynamic one");
            self.reader.report(rules::FIELD_ORDER, &late.place, message);
        }

        let mut check_count = |rule, kind: &str, count: usize, max: usize| {
            if count > max {
                let message =
                    format!("table {label} has {count} {kind} fields, and a Store allows {max}");
                self.reader.report(rule, place, message);
            }
        };
        let dynamic_count = values.iter().filter(|draft| draft.is_dynamic()).count();
        check_count(rules::TOO_MANY_FIELDS, "key", key.len(), MAX_FIELDS);
        check_count(rules::TOO_MANY_FIELDS, "value", values.len(), MAX_FIELDS);
        check_count(rules::TOO_MANY_DYNAMIC_FIELDS, "dynamic", dynamic_count, MAX_DYNAMIC_FIELDS);
        TableSchema::new(typed_fields(key), typed_fields(values))
    }
}

fn typed_fields(drafts: Vec<FieldDraft>) -> Vec<Field> {
    drafts.into_iter().filter_map(|draft| draft.field).collect()
}

/// The wire type of `T[N]`, which is `T[]`: the length is not enforced.
fn fixed_array(type_name: &str) -> Option<FieldType> {
    let (element, length) = type_name.strip_suffix(']')?.split_once('[')?;
    let element = FieldType::from_name(element)?.as_static()?;
    length.bytes().all(|digit| digit.is_ascii_digit()).then_some(FieldType::Array(element))
}
