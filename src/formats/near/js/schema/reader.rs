//! From a contract's file to its [`Schema`]: finding the contract, and every class that it reaches.

use std::sync::Arc;

use foldhash::HashMap;

use super::{CONTRACT, Class, ClassId, Schema, Type, loader, prefixes};
use crate::diagnostic::wording::unknown_name;
use crate::diagnostic::{Finding, Findings, Place, Result, Rule};
use crate::formats::near::js::descriptor::Kind;
use crate::formats::near::rules;
use crate::input::SchemaFile;
use crate::limits::SOURCE_DEPTH;
use crate::syntax::typescript::{
    self, Cause, Expr, ExprKind, Object, ObjectType, Opaque, Program, Value,
};

const DECORATOR: &str = "NearBindgen";

/// Where a class is declared.
#[derive(Clone)]
pub(super) enum Declaration {
    Class(Arc<typescript::Class>),
    ObjectType(Arc<ObjectType>),
    /// A member of a JSON schema's `classes`.
    Json(Expr),
}

pub(super) struct Reader<'f> {
    pub(super) program: Program,
    pub(super) findings: &'f mut Findings,
    pub(super) classes: Vec<Class>,
    pub(super) has_serializer: bool,
    /// The `classes` of a JSON schema; none for source.
    pub(super) json_classes: Option<Object>,
    declarations: Vec<Declaration>,
    /// By the address of the declaration, which `declarations` keeps alive.
    ids: HashMap<usize, ClassId>,
    depth: usize,
}

impl Schema {
    pub(in crate::formats::near) fn compile(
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
        // From there on every type has read as `any`, which hides whatever is wrong with it.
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

    /// The value, if it can be had. A file that is needed and cannot be read is reported.
    pub(super) fn known(&mut self, value: std::result::Result<Value, Opaque>) -> Option<Value> {
        if let Err(opaque) = &value {
            self.report_unreadable(opaque);
        }
        value.ok()
    }

    /// Returns whether there was something to report.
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

    /// The type for a declaration, which is read later if it is new.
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
            self.class_type(Declaration::Class(class.clone()), &class.name);
        } else {
            let message = format!("no class has the decorator @{DECORATOR}");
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

    /// The class that has `NearBindgen`, and the options of that. A migration marks its old state
    /// too, so of several, one with a `@call` or a `@view` comes first.
    fn marked_class(&mut self) -> Option<(Arc<typescript::Class>, Object)> {
        let mut classes = self.program.classes();
        classes.sort_by_key(|class| !class.has_decorated_method);
        classes.into_iter().find_map(|class| {
            let options = class.decorators.iter().find_map(|own| self.bindgen_options(own))?;
            Some((class, options))
        })
    }

    /// The options of a decorator, if it is `NearBindgen`, called or not.
    fn bindgen_options(&mut self, decorator: &Expr) -> Option<Object> {
        let (callee, options) = match &*decorator.kind {
            ExprKind::Call { callee, arguments } => (callee, arguments.first()),
            _ => (decorator, None),
        };
        let is_imported = match self.program.evaluate(callee) {
            Ok(Value::External { name: Some(name), .. }) => name == DECORATOR,
            _ => false,
        };
        if !is_imported && !callee.is_name(DECORATOR) {
            return None;
        }
        match options.map(|options| self.program.evaluate(options)) {
            Some(Ok(Value::Object(options))) => Some(options),
            _ => Some(Object::default()),
        }
    }
}
