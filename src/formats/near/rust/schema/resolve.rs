//! Resolves the types that the source writes: through modules, aliases and generics, down to those
//! of Rust, the standard library and the SDK.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::derive::{self, Derive};
use super::supplement::Supplement;
use super::{state, unknown};
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Findings, Place};
use crate::event::Name;
use crate::formats::near::rules;
use crate::formats::near::rust::types::{Field, Fields, Type, TypeId, Variant};
use crate::limits::{SCHEMA_TYPES, SOURCE_DEPTH};
use crate::syntax::rust::{
    self, Body, CrateId, DataType, Fault, Item, MacroCall, ModuleId, Parameter, Project, Target,
    TypeExpr,
};

/// Where a type is written: its module, and what its generic parameters stand for.
pub(super) struct Scope {
    pub(super) module: ModuleId,
    parameters: Vec<(String, TypeId)>,
    /// The name of the struct, enum or alias that the type is written in.
    pub(super) owner: Option<String>,
    /// Whether the owner is a plain type with Borsh code of its own, and so is the one to replace.
    pub(super) is_stored_otherwise: bool,
    /// Whether a bare name may mean a type of any module, as it does in `--type`.
    sees_all_modules: bool,
}

impl Scope {
    fn of(module: ModuleId) -> Scope {
        Scope {
            module,
            parameters: Vec::new(),
            owner: None,
            is_stored_otherwise: false,
            sees_all_modules: false,
        }
    }

    fn parameter(&self, name: &str) -> Option<TypeId> {
        self.parameters.iter().find(|(own, _)| own == name).map(|&(_, id)| id)
    }
}

/// A struct, an enum or an alias, with the arguments for its parameters.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Instance {
    /// The address of the declaration, which identifies it.
    pub(super) address: usize,
    arguments: Vec<TypeId>,
}

/// Builds the table of types, giving each distinct type one id so that recursive types end.
pub(super) struct Resolver<'r> {
    pub(super) source: &'r Project,
    pub(super) findings: &'r mut Findings,
    pub(super) types: Vec<Type>,
    /// The module of `known_types.rs.txt`.
    pub(super) known: ModuleId,
    supplement: &'r Supplement,
    /// The name of each type that has been met, whether or not it was replaced.
    pub(super) names_met: HashSet<String>,
    /// The id of each instance that has been met, or `None` if it could not be resolved.
    pub(super) instances: HashMap<Instance, Option<TypeId>>,
    /// The ids of types that have no declaration, by a text that equal ones share.
    interned: HashMap<String, TypeId>,
    /// The place of each `impl BorshDeserialize`, by its type, in each crate that has been reached.
    custom_impls: HashMap<CrateId, HashMap<*const DataType, Place>>,
    /// The macros that have been warned of.
    macros_met: HashSet<String>,
    depth: usize,
}

impl<'r> Resolver<'r> {
    pub(super) fn new(
        source: &'r Project,
        known: ModuleId,
        supplement: &'r Supplement,
        findings: &'r mut Findings,
    ) -> Self {
        Resolver {
            source,
            findings,
            types: Vec::new(),
            known,
            supplement,
            names_met: HashSet::default(),
            instances: HashMap::default(),
            interned: HashMap::default(),
            custom_impls: HashMap::default(),
            macros_met: HashSet::default(),
            depth: 0,
        }
    }

    /// An unknown type, for what is written at `place` and cannot be read.
    pub(super) fn unreadable(
        &mut self,
        place: &Place,
        scope: &Scope,
        why: impl Into<String>,
    ) -> TypeId {
        self.intern(unknown::unreadable(place, why.into(), scope.owner.as_deref()))
    }

    fn warn_of_custom_borsh(&mut self, owner: &str, place: &Place, cause: String) {
        let message = format!("{cause}; it is read as declared, which may not be how it is stored");
        let help = format!("if it is not, declare `{owner}` as it is stored, in a file for --with");
        self.findings.add(rules::CUSTOM_BORSH, place, message).help(help);
    }

    /// Warns, once for each macro, if the type `name` is declared in the arguments of a `call`.
    fn warn_of_macro(&mut self, call: Option<&MacroCall>, name: &str) {
        if let Some(call) = call.filter(|call| self.macros_met.insert(call.name.clone())) {
            let cause = format!("`{name}` is declared inside the macro `{}!`", call.name);
            self.warn_of_custom_borsh(name, &call.place, cause);
        }
    }

    pub(super) fn intern(&mut self, structure: Type) -> TypeId {
        let text = match &structure {
            Type::Unknown(own) => format!("{} {}", own.name, own.finding.message),
            known => format!("{known:?}"),
        };
        let id = *self.interned.entry(text).or_insert(self.types.len());
        if id == self.types.len() {
            self.types.push(structure);
        }
        id
    }

    /// The type that `name` means in `module`.
    pub(super) fn named(&mut self, module: ModuleId, name: &str, place: &Place) -> Option<TypeId> {
        self.path(&[name.to_owned()], &[], place, &Scope::of(module))
    }

    /// The type that `item` declares in `module`.
    pub(super) fn declared(
        &mut self,
        module: ModuleId,
        item: &Item,
        place: &Place,
    ) -> Option<TypeId> {
        self.item(module, item, &[], place, &Scope::of(module))
    }

    /// The type that is `written` on the command line.
    pub(super) fn argument(&mut self, written: &TypeExpr) -> Option<TypeId> {
        let scope = Scope { sees_all_modules: true, ..Scope::of(self.supplement.module) };
        self.resolve(written, &scope)
    }

    fn resolve(&mut self, written: &TypeExpr, scope: &Scope) -> Option<TypeId> {
        let structure = match written {
            TypeExpr::Path { path, arguments, place } => {
                return self.path(path, arguments, place, scope);
            }
            TypeExpr::Tuple(members) => Type::Tuple(self.all(members, scope)?),
            TypeExpr::Array(element, length) => match self.length(length, scope) {
                Ok(length) => Type::Array(self.resolve(element, scope)?, length),
                Err(unknown) => return Some(unknown),
            },
            TypeExpr::Constant(value) => match self.length(value, scope) {
                Ok(value) => Type::Constant(value),
                Err(unknown) => return Some(unknown),
            },
            TypeExpr::Words(count) => {
                match self.length(count, scope).map(Type::unsigned_of_words) {
                    Ok(Some(integer)) => integer,
                    Ok(None) => {
                        let message =
                            "an integer of construct_uint! is read only if it has 1 to 16 words";
                        return Some(self.unreadable(&count.place, scope, message));
                    }
                    Err(unknown) => return Some(unknown),
                }
            }
            TypeExpr::Other(place) => {
                let message = "Borsh cannot store a type of this form, or it cannot be read \
                               without building";
                return Some(self.unreadable(place, scope, message));
            }
        };
        Some(self.intern(structure))
    }

    /// Resolves a list of types. It goes on after a fault, so that all faults are reported.
    pub(super) fn all(&mut self, written: &[TypeExpr], scope: &Scope) -> Option<Vec<TypeId>> {
        let ids: Vec<_> = written.iter().map(|written| self.resolve(written, scope)).collect();
        ids.into_iter().collect()
    }

    /// The value of a constant, or else the unknown type that stands for what needs it.
    fn length(&mut self, written: &rust::Constant, scope: &Scope) -> Result<usize, TypeId> {
        let parameter = |name: &str| match self.types[scope.parameter(name)?] {
            Type::Constant(value) => Some(value as u128),
            _ => None,
        };
        let value = self.source.integer(written, scope.module, &parameter);
        if let Some(Ok(length)) = value.map(usize::try_from) {
            return Ok(length);
        }
        Err(self.unreadable(
            &written.place,
            scope,
            "this number cannot be worked out without building",
        ))
    }

    fn path(
        &mut self,
        path: &[String],
        arguments: &[TypeExpr],
        place: &Place,
        scope: &Scope,
    ) -> Option<TypeId> {
        if let [name] = path
            && let Some(id) = scope.parameter(name)
        {
            return Some(id);
        }
        if self.depth == SOURCE_DEPTH || self.types.len() + self.instances.len() > SCHEMA_TYPES {
            let name = quote(&path.join("::"));
            let message = format!("{name} expands without end, or beyond the limits");
            self.findings.add(rules::UNKNOWN_CLASS, place, message);
            return None;
        }
        self.depth += 1;
        let id = match self.target(path, scope) {
            Ok(Target::Item(module, item)) => self.item(module, &item, arguments, place, scope),
            Ok(Target::External(candidates)) => self.external(&candidates, arguments, place, scope),
            Err(fault) => {
                report_fault(&fault, self.findings);
                None
            }
        };
        self.depth -= 1;
        id
    }

    /// What `path` leads to, once the file of `--with` has had its say.
    fn target(&mut self, path: &[String], scope: &Scope) -> Result<Target, Fault> {
        let mut target = self.source.resolve(scope.module, path);
        if let [name] = path
            && scope.sees_all_modules
            && !matches!(target, Ok(Target::Item(_, Item::Data(_) | Item::Alias(_))))
            && let Some(own) = state::type_named(self.source, name)
        {
            target = Ok(Target::Item(own.module, Item::Data(own.item)));
        }
        let name = match &target {
            Ok(Target::Item(_, Item::Data(declared))) => Some(&declared.name),
            Ok(Target::Item(_, Item::Alias(alias))) => Some(&alias.name),
            Ok(Target::Item(..)) => None,
            Ok(Target::External(candidates)) => candidates.last().and_then(|path| path.last()),
            Err(_) => path.last(),
        };
        let Some(name) = name else { return target };
        self.names_met.insert(name.clone());
        let module = self.supplement.module;
        match self.supplement.replacement(name) {
            // No alias holds itself, so `type Fee = v1::Fee;` means the type that it replaces.
            Some(Item::Alias(_))
                if scope.module == module && scope.owner.as_ref() == Some(name) =>
            {
                target
            }
            Some(item) => Ok(Target::Item(module, item.clone())),
            None => target,
        }
    }

    pub(super) fn item(
        &mut self,
        module: ModuleId,
        item: &Item,
        arguments: &[TypeExpr],
        place: &Place,
        scope: &Scope,
    ) -> Option<TypeId> {
        let (address, name, parameters) = match item {
            Item::Data(own) => (Arc::as_ptr(own).addr(), &own.name, &own.parameters),
            Item::Alias(own) => (Arc::as_ptr(own).addr(), &own.name, &own.parameters),
            // A constant that is given for a `const` parameter is written like a type.
            Item::Constant(value) => {
                return self.resolve(&TypeExpr::Constant(value.clone()), &Scope::of(module));
            }
            Item::Module(_) | Item::Broken(_) => {
                return Some(self.unreadable(place, scope, "this is a module, not a type"));
            }
        };
        if let Some(lacking) =
            parameters.iter().skip(arguments.len()).find(|own| own.default.is_none())
        {
            let message = format!("no argument is given for {}", quote(&lacking.name));
            return Some(self.unreadable(place, scope, message));
        }
        // A replacement may have fewer parameters than the type that it stands for.
        let given = self.all(&arguments[..arguments.len().min(parameters.len())], scope)?;
        let key = Instance { address, arguments: given.clone() };
        if let Some(&id) = self.instances.get(&key) {
            return id;
        }
        let inner = self.bind(module, name, parameters, given)?;
        let id = match item {
            Item::Data(declared) => return Some(self.data_type(declared, key, inner)),
            Item::Alias(alias) => {
                self.warn_of_macro(alias.macro_call.as_ref(), &alias.name);
                self.resolve(&alias.aliased, &inner)
            }
            _ => None,
        };
        self.instances.insert(key, id);
        id
    }

    /// The scope inside the item `owner`, with its parameters bound to `given` or their defaults.
    fn bind(
        &mut self,
        module: ModuleId,
        owner: &str,
        parameters: &[Parameter],
        given: Vec<TypeId>,
    ) -> Option<Scope> {
        let mut scope = Scope { owner: Some(owner.to_owned()), ..Scope::of(module) };
        let mut given = given.into_iter();
        for parameter in parameters {
            let id = given.next().or_else(|| self.resolve(parameter.default.as_ref()?, &scope))?;
            scope.parameters.push((parameter.name.clone(), id));
        }
        Some(scope)
    }

    /// Resolves a struct or an enum. It gets its id before its fields are read, since they may lead
    /// back to it.
    fn data_type(&mut self, declared: &DataType, key: Instance, mut scope: Scope) -> TypeId {
        let id = self.types.len();
        let name = Name::new(&declared.name);
        self.types.push(Type::Tuple(Vec::new()));
        self.instances.insert(key, Some(id));
        scope.parameters.push(("Self".to_owned(), id));
        self.warn_of_macro(declared.macro_call.as_ref(), &declared.name);
        let custom_impls = (self.custom_impls.entry(scope.module.owner))
            .or_insert_with(|| derive::custom_impls(self.source, scope.module));
        if let Some(place) = custom_impls.remove(&std::ptr::from_ref(declared)) {
            scope.is_stored_otherwise = declared.parameters.is_empty();
            self.warn_of_custom_borsh(
                &declared.name,
                &place,
                format!("`{name}` has its own BorshDeserialize"),
            );
        }
        self.types[id] = match &declared.body {
            Body::Struct(fields) => Type::Struct(name, self.fields(declared, fields, &scope)),
            Body::Enum(variants) => match self.tags(declared, variants, scope.module) {
                tags if let Some(untagged) = variants.get(tags.len()) => {
                    let message =
                        format!("the tag of {} is not a known byte", quote(&untagged.name));
                    unknown::unreadable(&declared.place, message, Some(&declared.name))
                }
                tags => {
                    let variant = |(variant, tag): (&rust::Variant, u8)| Variant {
                        name: Name::new(&variant.name),
                        tag,
                        fields: self.fields(declared, &variant.fields, &scope),
                    };
                    Type::Enum(name, variants.iter().zip(tags).map(variant).collect())
                }
            },
        };
        id
    }

    /// A variant's tag is its position, or with `use_discriminant = true` its discriminant. The
    /// list ends before the first tag that is not a known byte.
    pub(super) fn tags(
        &self,
        declared: &DataType,
        variants: &[rust::Variant],
        module: ModuleId,
    ) -> Vec<u8> {
        let uses_discriminants = Derive::of(declared).uses_discriminants(declared);
        let mut tags: Vec<u8> = Vec::new();
        for variant in variants {
            let tag = match &variant.discriminant {
                Some(stated) if uses_discriminants => {
                    self.source.integer(stated, module, &|_| None)
                }
                _ => Some(tags.last().map_or(0, |&last| u128::from(last) + 1)),
            };
            let Some(Ok(tag)) = tag.map(u8::try_from) else { break };
            tags.push(tag);
        }
        tags
    }

    fn fields(&mut self, owner: &DataType, fields: &[rust::Field], scope: &Scope) -> Fields {
        let derive = Derive::of(owner);
        let mut list = Vec::new();
        for (position, field) in fields.iter().enumerate().filter(|(_, own)| !derive.skips(own)) {
            let name = field.name.clone().unwrap_or_else(|| position.to_string());
            if derive.has_custom_reader(field) {
                let cause = format!("`{}.{name}` has `deserialize_with`", owner.name);
                self.warn_of_custom_borsh(&owner.name, &field.place, cause);
            }
            if let Some(type_id) = self.resolve(&field.field_type, scope) {
                list.push(Field { name: Name::new(&name), type_id, place: field.place.clone() });
            }
        }
        Fields { list, are_named: fields.iter().any(|field| field.name.is_some()) }
    }
}

/// Reports a source file that is missing or does not parse.
pub(super) fn report_fault(fault: &Fault, findings: &mut Findings) {
    let rule = if fault.is_missing_file { rules::UNRESOLVED_IMPORT } else { rules::SYNTAX };
    findings.add(rule, &fault.place, &fault.message);
}
