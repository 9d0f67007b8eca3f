//! Builds a [`Schema`] from a contract's source or from JSON: finds the contract, and reads every
//! class that it reaches.

use std::sync::Arc;

use foldhash::HashMap;

use super::decorators::BINDGEN;
use super::entry::Position;
use super::{CONTRACT, Class, ClassId, Field, Primitive, Schema, Type, loader, prefixes};
use crate::diagnostic::wording::{did_you_mean, quote, unknown_name};
use crate::diagnostic::{Finding, Findings, Place, Result, Rule};
use crate::formats::near::js::descriptor::Kind;
use crate::formats::near::rules;
use crate::input::SchemaFile;
use crate::limits::SOURCE_DEPTH;
use crate::syntax::typescript::{
    self, Cause, ClassField, Expr, ExprKind, Object, ObjectType, Opaque, Program, Value,
};

/// Where a class is declared.
#[derive(Clone)]
pub(super) enum Declaration {
    Class(Arc<typescript::Class>),
    ObjectType(Arc<ObjectType>),
    /// A member of a JSON schema's `classes`.
    Json(Expr),
}

/// A class's `static schema`.
pub(super) struct StaticSchema {
    entries: Object,
    /// Whether the whole object could be read, so that an entry which is not found is really
    /// absent.
    pub(super) is_complete: bool,
}

/// The value that a field is initialised with, as far as it matters to the SDK.
pub(super) enum FieldDefault {
    Absent,
    /// `null` or `undefined`.
    Nothing,
    Array {
        has_elements: bool,
    },
    /// A JavaScript `Map` or `Set`, which `JSON.stringify` makes `{}` of.
    Unserializable,
    Other(Type),
}

impl FieldDefault {
    pub(super) fn to_type(&self) -> Type {
        match self {
            FieldDefault::Array { .. } => Type::Array(Box::new(Type::Any)),
            FieldDefault::Other(known) => known.clone(),
            FieldDefault::Absent | FieldDefault::Nothing | FieldDefault::Unserializable => {
                Type::Any
            }
        }
    }
}

/// The state of building a schema. Classes are numbered when first named and read later, so that
/// they may refer to each other.
pub(super) struct Reader<'f> {
    pub(super) program: Program,
    pub(super) findings: &'f mut Findings,
    pub(super) classes: Vec<Class>,
    pub(super) has_serializer: bool,
    migrations: Vec<String>,
    /// The `classes` of a JSON schema; none for source.
    pub(super) json_classes: Option<Object>,
    declarations: Vec<Declaration>,
    /// Each class's id, by the address of its declaration, which `declarations` keeps alive.
    ids: HashMap<usize, ClassId>,
    depth: usize,
}

impl Schema {
    pub(crate) fn compile(
        file: &SchemaFile,
        state_type: Option<&str>,
        findings: &mut Findings,
    ) -> Result<Option<Schema>> {
        let program = match Program::open(file, &[])? {
            Ok(program) => program,
            Err(opaque) => {
                findings.add(rules::SYNTAX, &opaque.place, opaque.message);
                return Ok(None);
            }
        };
        let mut reader = Reader {
            program,
            findings,
            classes: Vec::new(),
            has_serializer: false,
            migrations: Vec::new(),
            json_classes: None,
            declarations: Vec::new(),
            ids: HashMap::default(),
            depth: 0,
        };
        let found = if reader.program.is_json() {
            reader.find_json_contract(state_type)
        } else {
            reader.find_contract(state_type)
        };
        reader.read_classes();
        reader.program.require_no_system_error().and(found)?;
        // Once evaluation has hit its limit, every type reads as `any`, which hides any fault in
        // it.
        if let Some(opaque) = reader.program.exhaustion() {
            reader.findings.add(rules::SYNTAX, &opaque.place, &opaque.message);
        }
        if reader.classes.is_empty() {
            return Ok(None);
        }
        let schema = Schema {
            classes: reader.classes,
            contract_type: Type::Class(CONTRACT),
            has_serializer: reader.has_serializer,
            migrations: reader.migrations,
        };
        prefixes::check(&schema, reader.findings);
        if reader.json_classes.is_none() {
            loader::check_nesting(&schema, reader.findings);
        }
        Ok(Some(schema))
    }
}

/// The kind of collection that a value is the class of.
pub(super) fn collection_kind(value: &Value) -> Option<Kind> {
    let Value::External { package, name: Some(name) } = value else { return None };
    let is_sdk = package == "near-sdk-js" || package.starts_with("near-sdk-js/");
    if is_sdk { Kind::from_name(name) } else { None }
}

impl Reader<'_> {
    pub(super) fn report(
        &mut self,
        rule: &'static Rule,
        place: &Place,
        message: impl Into<String>,
    ) -> &mut Finding {
        self.findings.add(rule, place, message)
    }

    /// Reports a rule about the SDK's loader, which does not apply to a JSON schema.
    pub(super) fn report_loader(
        &mut self,
        rule: &'static Rule,
        place: &Place,
        message: impl Into<String>,
    ) {
        if self.json_classes.is_none() {
            self.report(rule, place, message);
        }
    }

    /// The value, if evaluating gave one. A file that is needed and cannot be read is reported.
    fn known(&mut self, value: std::result::Result<Value, Opaque>) -> Option<Value> {
        if let Err(opaque) = &value {
            self.report_unreadable(opaque);
        }
        value.ok()
    }

    /// Reports `opaque` if its cause is a missing or invalid file, and returns whether it was.
    pub(super) fn report_unreadable(&mut self, opaque: &Opaque) -> bool {
        let rule = match opaque.cause {
            Cause::Syntax => rules::SYNTAX,
            Cause::MissingFile => rules::UNRESOLVED_IMPORT,
            Cause::MissingExport | Cause::Dynamic => return false,
        };
        self.report(rule, &opaque.place, &opaque.message);
        true
    }

    pub(super) fn evaluate(&mut self, expr: &Expr) -> Option<Value> {
        let value = self.program.evaluate(expr);
        self.known(value)
    }

    /// Runs `read` one level deeper. Types that hold themselves through aliases end as `Any`.
    pub(super) fn nested(&mut self, read: impl FnOnce(&mut Self) -> Type) -> Type {
        if self.depth == SOURCE_DEPTH {
            return Type::Any;
        }
        self.depth += 1;
        let read = read(self);
        self.depth -= 1;
        read
    }

    /// The type for a declaration. A new declaration is queued to be read.
    pub(super) fn class_type(&mut self, declaration: Declaration, name: &str) -> Type {
        let (address, place) = match &declaration {
            Declaration::Class(class) => (Arc::as_ptr(class).addr(), &class.place),
            Declaration::ObjectType(object) => (Arc::as_ptr(object).addr(), &object.place),
            Declaration::Json(fields) => (Arc::as_ptr(&fields.kind).addr(), &fields.place),
        };
        let id = *self.ids.entry(address).or_insert(self.classes.len());
        if id == self.classes.len() {
            self.classes.push(Class::new(name, place));
            self.declarations.push(declaration);
        }
        Type::Class(id)
    }

    /// Whether a class has `static reconstruct`, even if it has not been read yet.
    pub(super) fn declares_reconstruct(&mut self, id: ClassId) -> bool {
        let Declaration::Class(class) = self.declarations[id].clone() else { return false };
        self.has_static(&class, "reconstruct")
    }

    /// Reads each declaration, and those that reading it adds.
    fn read_classes(&mut self) {
        let mut id = CONTRACT;
        while let Some(declaration) = self.declarations.get(id).cloned() {
            match declaration {
                Declaration::Class(class) => self.read_class(id, &class),
                Declaration::ObjectType(object) => self.read_object_type(id, &object),
                Declaration::Json(fields) => self.read_json_class(id, &fields),
            }
            id += 1;
        }
    }

    fn find_contract(&mut self, state_type: Option<&str>) -> Result<()> {
        let mut contract = None;
        if let Some((marked, options)) = self.marked_class() {
            self.has_serializer = options.get("serializer").is_some();
            contract = Some(marked);
        }
        if let Some(name) = state_type {
            contract = Some(self.class_called(name)?);
        }
        if let Some(class) = contract {
            self.migrations = self.migrations_of(&class);
            self.class_type(Declaration::Class(class.clone()), &class.name);
        } else {
            let message = format!("no class has the decorator @{BINDGEN}");
            self.findings.add(rules::NO_CONTRACT, self.program.start(), message);
        }
        Ok(())
    }

    fn class_called(&mut self, name: &str) -> Result<Arc<typescript::Class>> {
        if let Ok(Value::Class(class)) = self.program.evaluate(&self.program.name(name)) {
            return Ok(class);
        }
        let classes = self.program.classes();
        Err(unknown_name("class", name, classes.iter().map(|class| class.name.as_str())))
    }

    // Classes of the source, and their fields.

    /// The classes that `class` extends, the furthest first, and then itself.
    pub(super) fn lineage(
        &mut self,
        class: &Arc<typescript::Class>,
    ) -> Vec<Arc<typescript::Class>> {
        let base_of =
            |class: &Arc<typescript::Class>| match self.evaluate(class.extends.as_ref()?)? {
                Value::Class(base) => Some(base),
                _ => None,
            };
        let mut lineage: Vec<_> =
            std::iter::successors(Some(class.clone()), base_of).take(SOURCE_DEPTH).collect();
        lineage.reverse();
        lineage
    }

    pub(super) fn has_static(&mut self, class: &Arc<typescript::Class>, name: &str) -> bool {
        let lineage = self.lineage(class);
        lineage.iter().flat_map(|class| &class.statics).any(|member| member.name == name)
    }

    fn read_class(&mut self, id: ClassId, class: &Arc<typescript::Class>) {
        let declared = self.static_schema(class);
        self.classes[id].has_schema = declared.is_some();
        self.classes[id].has_reconstruct = self.has_static(class, "reconstruct");
        for field in self.inherited_fields(class) {
            if looks_like_a_schema(&field) {
                let message = "`schema` is not `static`, so the SDK stores it and does not use it";
                self.report(rules::SCHEMA_NOT_STATIC, &field.place, message);
            }
            let field = self.read_field(id, &field, declared.as_ref());
            self.classes[id].add(field);
        }
        let Some(declared) = declared else { return };
        for entry in declared.entries.properties {
            if self.classes[id].field(&entry.name).is_none() {
                let message = format!("{} has no field {}", quote(&class.name), quote(&entry.name));
                self.report(rules::SCHEMA_FIELD_MISSING, &entry.place, message);
                self.add_entry(id, entry);
            }
        }
    }

    fn inherited_fields(&mut self, class: &Arc<typescript::Class>) -> Vec<ClassField> {
        let mut fields: Vec<ClassField> = Vec::new();
        let mut positions = HashMap::default();
        for field in self.lineage(class).iter().flat_map(|class| &class.fields) {
            let position = *positions.entry(field.name.clone()).or_insert(fields.len());
            match fields.get_mut(position) {
                Some(inherited) => {
                    inherited.default = field.default.clone().or(inherited.default.take());
                    inherited.annotation = field.annotation.clone().or(inherited.annotation.take());
                }
                None => fields.push(field.clone()),
            }
        }
        fields
    }

    fn static_schema(&mut self, class: &typescript::Class) -> Option<StaticSchema> {
        let (entries, gap) = match self.static_schema_object(class).transpose()? {
            Ok(mut entries) => {
                let gap = entries.gap.take();
                (entries, gap)
            }
            Err(opaque) => (Object::default(), Some(opaque)),
        };
        if let Some(gap) = &gap {
            self.unreadable_entry(gap);
        }
        Some(StaticSchema { entries, is_complete: gap.is_none() })
    }

    fn static_schema_object(
        &mut self,
        class: &typescript::Class,
    ) -> std::result::Result<Option<Object>, Opaque> {
        let Some(schema) = self.program.static_member(class, "schema")? else { return Ok(None) };
        match self.program.evaluate(&schema)? {
            Value::Object(entries) => Ok(Some(entries)),
            Value::Nothing => Ok(None),
            other => Err(other.opaque(&schema.place)),
        }
    }

    /// A field's type comes from its entry, then its default, then its annotation.
    fn read_field(
        &mut self,
        owner: ClassId,
        field: &ClassField,
        declared: Option<&StaticSchema>,
    ) -> Field {
        let written = declared.and_then(|declared| declared.entries.get(&field.name));
        let entry = written.map(|written| self.entry(written, Position::Field));
        let default = self.default(field.default.as_ref());
        self.check_field(owner, field, declared, entry.as_ref(), &default);

        let has_declared_value = match &entry {
            Some(Type::Collection { .. }) => written.is_some_and(|entry| self.gives_value(entry)),
            Some(_) => true,
            None => declared.is_some_and(|declared| !declared.is_complete),
        };
        let mut field_type = entry.unwrap_or(Type::Any).or(default.to_type());
        if field_type.has_gap()
            && let Some(annotation) = &field.annotation
        {
            field_type = field_type.or(self.annotation(annotation));
        }
        Field {
            name: field.name.clone(),
            field_type,
            place: field.place.clone(),
            has_declared_value,
        }
    }

    fn gives_value(&mut self, entry: &Expr) -> bool {
        let Ok(Value::Object(entry)) = self.program.evaluate(entry) else { return false };
        entry.get("value").is_some()
    }

    // What a field's default and its TypeScript annotation say about its type.

    fn default(&mut self, default: Option<&Expr>) -> FieldDefault {
        let Some(default) = default else { return FieldDefault::Absent };
        let primitive = |primitive| FieldDefault::Other(Type::Primitive(primitive));
        match self.evaluate(default) {
            Some(Value::Nothing) => FieldDefault::Nothing,
            Some(Value::Array(elements)) => {
                FieldDefault::Array { has_elements: !elements.is_empty() }
            }
            Some(Value::Invocation(invocation)) => self.invocation(&invocation),
            Some(Value::String(_)) => primitive(Primitive::String),
            Some(Value::Number(_)) => primitive(Primitive::Number),
            Some(Value::Bool) => primitive(Primitive::Boolean),
            Some(Value::BigInt) => primitive(Primitive::BigInt),
            _ => FieldDefault::Other(Type::Any),
        }
    }

    fn invocation(&mut self, invocation: &Expr) -> FieldDefault {
        let (callee, type_arguments, arguments) = match &*invocation.kind {
            ExprKind::New { callee, type_arguments, arguments } => {
                (callee, type_arguments, arguments)
            }
            ExprKind::Call { callee, .. } if callee.is_name("BigInt") => {
                return FieldDefault::Other(Type::Primitive(Primitive::BigInt));
            }
            _ => return FieldDefault::Other(Type::Any),
        };
        let mut instance = match self.evaluate(callee) {
            Some(Value::Global(name)) if name == "Map" || name == "Set" => {
                return FieldDefault::Unserializable;
            }
            Some(class) => self.instance_type(class, type_arguments),
            None => Type::Any,
        };
        if let Type::Collection { prefix, .. } = &mut instance {
            *prefix = arguments.first().and_then(|prefix| self.text(prefix));
        }
        FieldDefault::Other(instance)
    }

    fn annotation(&mut self, annotation: &typescript::Type) -> Type {
        self.nested(|this| match annotation {
            typescript::Type::Primitive(name) => {
                Primitive::from_name(name).map_or(Type::Any, Type::Primitive)
            }
            typescript::Type::Array(element) => Type::Array(Box::new(this.annotation(element))),
            typescript::Type::Dictionary(value) => Type::Map(Box::new(this.annotation(value))),
            typescript::Type::Object(object) => {
                this.class_type(Declaration::ObjectType(object.clone()), object_name(object))
            }
            typescript::Type::Reference { name, arguments } => {
                let named = this.program.evaluate_type_name(name);
                this.known(named).map_or(Type::Any, |named| this.instance_type(named, arguments))
            }
            typescript::Type::Other => Type::Any,
        })
    }

    /// The type of the instances of a class, or the type that a name stands for.
    fn instance_type(&mut self, named: Value, arguments: &[typescript::Type]) -> Type {
        let kind = self.collection_class(&named);
        let mut last_argument =
            || Box::new(arguments.last().map_or(Type::Any, |argument| self.annotation(argument)));
        match (kind, named) {
            (Some(kind), _) => Type::Collection { kind, element: last_argument(), prefix: None },
            (_, Value::Global(name)) => match name.as_str() {
                "Date" => Type::Primitive(Primitive::Date),
                "Array" | "ReadonlyArray" => Type::Array(last_argument()),
                "Record" => Type::Map(last_argument()),
                _ => Type::Any,
            },
            (_, Value::Class(class)) => {
                self.class_type(Declaration::Class(class.clone()), &class.name)
            }
            (_, Value::Type(aliased)) => self.annotation(&aliased),
            _ => Type::Any,
        }
    }

    /// Reads an interface's own fields, and those of the interfaces that it extends.
    fn read_object_type(&mut self, id: ClassId, object: &Arc<ObjectType>) {
        let mut lineage = vec![object.clone()];
        for position in 0..SOURCE_DEPTH {
            let Some(object) = lineage.get(position).cloned() else { break };
            for field in &object.fields {
                let field_type = match &field.annotation {
                    Some(annotation) => self.annotation(annotation),
                    None => Type::Any,
                };
                self.classes[id].add(Field {
                    name: field.name.clone(),
                    field_type,
                    place: field.place.clone(),
                    has_declared_value: false,
                });
            }
            for base in &object.extends {
                if let typescript::Type::Reference { name, .. } = base
                    && let Ok(Value::Type(typescript::Type::Object(base))) =
                        self.program.evaluate_type_name(name)
                {
                    lineage.push(base);
                }
            }
        }
    }

    // The JSON form of a schema: `{"contract": NAME, "classes": {NAME: {FIELD: ENTRY}}}`.

    fn json_object(&mut self, expr: Option<&Expr>) -> Option<Object> {
        if let Value::Object(object) = self.evaluate(expr?)? { Some(object) } else { None }
    }

    fn find_json_contract(&mut self, state_type: Option<&str>) -> Result<()> {
        let content = self.program.default_export();
        let document = self.json_object(content.as_ref()).unwrap_or_default();
        let classes = self.json_object(document.get("classes")).unwrap_or_default();
        let names: Vec<String> =
            classes.properties.iter().map(|class| class.name.clone()).collect();
        self.json_classes = Some(classes);

        let contract = document.get("contract");
        let place = contract.map_or(self.program.start(), |contract| &contract.place).clone();
        let stated = contract.and_then(|contract| self.text(contract));
        let names = names.iter().map(String::as_str);
        if let Some(name) = state_type {
            self.json_class(name).ok_or_else(|| unknown_name("class", name, names))?;
        } else if let Some(name) = stated {
            if self.json_class(&name).is_none() {
                let message = format!("the contract {} is not among the `classes`", quote(&name));
                self.report(rules::NO_CONTRACT, &place, message).help(did_you_mean(&name, names));
            }
        } else {
            self.report(rules::NO_CONTRACT, &place, "`contract` must name one of the `classes`");
        }
        Ok(())
    }

    pub(super) fn json_class(&mut self, name: &str) -> Option<Type> {
        let fields = self.json_classes.as_ref()?.get(name)?.clone();
        Some(self.class_type(Declaration::Json(fields), name))
    }

    fn read_json_class(&mut self, id: ClassId, fields: &Expr) {
        self.classes[id].has_schema = true;
        let Some(entries) = self.json_object(Some(fields)) else {
            let name = quote(&self.classes[id].name);
            let message = format!("the class {name} must be an object of fields");
            self.report(rules::BAD_TYPE, &fields.place, message);
            return;
        };
        for entry in entries.properties {
            self.add_entry(id, entry);
        }
    }
}

fn looks_like_a_schema(field: &ClassField) -> bool {
    let Some(default) = &field.default else { return false };
    field.name == "schema" && matches!(*default.kind, ExprKind::Object(_))
}

/// The name for messages. An interface's source place covers its name; an object type has none.
fn object_name(object: &ObjectType) -> &str {
    let text = &object.place.file.text[object.place.span.range()];
    if text.starts_with('{') { "an object" } else { text }
}
