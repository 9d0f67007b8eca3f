//! All schemas of a run, and which of their types a selector means.

use foldhash::HashMap;

use super::names::AccountCode;
use super::schema::builtin::BuiltIn;
use super::schema::{Action, Schema, Service};
use super::types::{TypeId, Types};
use crate::input::SchemaFile;
use crate::model::wording::{list, quote, unknown_name};
use crate::model::{Error, Result};

/// What the bytes are. Fracpack does not describe itself.
#[derive(Clone, Debug)]
pub(crate) enum Selector {
    Type(String),
    Action(String),
    Result(String),
    Event(String),
    Row(String),
}

pub(super) struct Catalog {
    pub(super) types: Types,
    pub(super) accounts: AccountCode,
    schemas: Vec<Schema>,
    built_in: Option<BuiltIn>,
    /// For each service's account, the index of its schema.
    by_account: HashMap<u64, usize>,
}

/// One thing that a selector could mean. An action without a result has no type.
struct Choice {
    qualified_name: String,
    type_id: Option<TypeId>,
}

impl Catalog {
    pub(super) fn of_types(types: Types, accounts: AccountCode) -> Catalog {
        Catalog {
            types,
            accounts,
            schemas: Vec::new(),
            built_in: None,
            by_account: HashMap::default(),
        }
    }

    pub(super) fn load(files: &[SchemaFile], accounts: Option<AccountCode>) -> Result<Catalog> {
        let mut catalog =
            Catalog::of_types(Types::default(), accounts.unwrap_or(AccountCode::Current));
        for file in files {
            catalog.schemas.push(Schema::load(file, catalog.accounts, &mut catalog.types)?);
        }
        if accounts.is_none()
            && !files.is_empty()
            && catalog.schemas.iter().all(|schema| schema.is_user_types)
        {
            catalog.accounts = AccountCode::Legacy;
        }
        for (index, schema) in
            catalog.schemas.iter().enumerate().rev().filter(|(_, schema)| !schema.is_user_types)
        {
            catalog.by_account.extend(
                schema
                    .services
                    .iter()
                    .filter_map(|service| Some((catalog.accounts.number(&service.name)?, index))),
            );
        }
        Ok(catalog)
    }

    /// Makes the built-in types part of the catalog.
    pub(super) fn add_built_in(&mut self) -> &BuiltIn {
        self.built_in.get_or_insert_with(|| BuiltIn::add_to(&mut self.types))
    }

    pub(super) fn built_in(&self, name: &str) -> Option<TypeId> {
        self.built_in.as_ref()?.find(name)
    }

    #[inline]
    pub(super) fn action(&self, service: u64, method: u64) -> Option<&Action> {
        self.schemas[*self.by_account.get(&service)?].services.first()?.actions.by_number(method)
    }

    /// Services are compared as text, and methods as numbers.
    pub(super) fn action_by_name(&self, service: &str, method: &str) -> Option<&Action> {
        let mut services = self
            .schemas
            .iter()
            .filter(|schema| !schema.is_user_types)
            .flat_map(|schema| &schema.services);
        services.find(|known| known.name == service)?.actions.by_name(method)
    }

    fn services(&self) -> impl Iterator<Item = &Service> {
        self.schemas.iter().flat_map(|schema| &schema.services)
    }

    /// The type that `selector` means; none for the result of an action that has none.
    pub(super) fn select(&mut self, selector: Option<&Selector>) -> Result<Option<TypeId>> {
        let Some(selector) = selector else { return Err(self.no_selector()) };
        let (noun, name) = selector.noun_and_name();
        // The whole name is tried first, since a type's name may hold `::`.
        let mut choices = self.choices(selector, None, name);
        for (at, _) in name.match_indices("::") {
            if choices.is_empty() {
                choices = self.choices(selector, Some(&name[..at]), &name[at + 2..]);
            }
        }
        match (&choices[..], selector) {
            ([only], _) => Ok(only.type_id),
            ([], Selector::Type(_)) if self.add_built_in().names().any(|known| known == name) => {
                Ok(self.built_in(name))
            }
            ([], _) => {
                Err(unknown_name(noun, name, self.names(selector).iter().map(String::as_str)))
            }
            _ => Err(Error::usage(format!("{} fits more than one {noun}", quote(name))).help(
                format!(
                    "the choices are {}",
                    list(choices.iter().map(|choice| &choice.qualified_name))
                ),
            )),
        }
    }

    fn choices(&self, selector: &Selector, owner: Option<&str>, name: &str) -> Vec<Choice> {
        let choice =
            |owner: &str, type_id| Choice { qualified_name: format!("{owner}::{name}"), type_id };
        let services =
            self.services().filter(|service| owner.is_none_or(|owner| owner == service.name));
        match selector {
            Selector::Action(_) => services
                .filter_map(|service| {
                    Some(choice(&service.name, Some(service.actions.by_name(name)?.parameters)))
                })
                .collect(),
            Selector::Result(_) => services
                .filter_map(|service| {
                    Some(choice(&service.name, service.actions.by_name(name)?.result))
                })
                .collect(),
            Selector::Event(_) => {
                let event = |service: &Service| {
                    service
                        .events
                        .iter()
                        .find_map(|(_, set)| set.by_name(name))
                        .map(|event| event.parameters)
                };
                services
                    .filter_map(|service| Some(choice(&service.name, Some(event(service)?))))
                    .collect()
            }
            Selector::Row(_) => self.rows(owner, name),
            Selector::Type(_) => {
                let named = self.schemas.iter().map(|schema| {
                    (
                        schema,
                        schema
                            .services
                            .first()
                            .map_or(&schema.place.file.name, |service| &service.name),
                    )
                });
                let owned = named.filter(|(_, own)| owner.is_none_or(|owner| owner == *own));
                owned
                    .filter_map(|(schema, own)| Some(choice(own, Some(schema.find(name)?))))
                    .collect()
            }
        }
    }

    /// A table's owner is its service, its database, or both.
    fn rows(&self, owner: Option<&str>, name: &str) -> Vec<Choice> {
        let tables = self
            .services()
            .flat_map(|service| service.tables.iter().map(move |table| (service, table)));
        let named = tables.filter(|(_, table)| {
            table.name.as_deref() == Some(name) || table.number.to_string() == name
        });
        let fitting = named.filter_map(|(service, table)| {
            let both = format!("{}::{}", service.name, table.database);
            let is_owned = owner.is_none_or(|owner| {
                [&service.name, &table.database, &both].iter().any(|own| *own == owner)
            });
            is_owned.then(|| Choice {
                qualified_name: format!("{both}::{}", table.number),
                type_id: Some(table.row),
            })
        });
        fitting.collect()
    }

    /// The names that a selector of this kind takes.
    fn names(&self, selector: &Selector) -> Vec<String> {
        let name_of = |action: &Action| action.name.clone();
        match selector {
            Selector::Action(_) | Selector::Result(_) => {
                self.services().flat_map(|service| &service.actions.list).map(name_of).collect()
            }
            Selector::Event(_) => self
                .services()
                .flat_map(|service| &service.events)
                .flat_map(|(_, set)| &set.list)
                .map(name_of)
                .collect(),
            Selector::Row(_) => {
                let tables = self.services().flat_map(|service| &service.tables);
                tables
                    .map(|table| {
                        table
                            .name
                            .clone()
                            .unwrap_or_else(|| format!("{}::{}", table.database, table.number))
                    })
                    .collect()
            }
            Selector::Type(_) => {
                let own = self
                    .schemas
                    .iter()
                    .flat_map(|schema| &schema.named)
                    .map(|named| named.name.as_str());
                own.filter(|name| !name.starts_with('@'))
                    .chain(self.built_in.iter().flat_map(BuiltIn::names))
                    .map(str::to_owned)
                    .collect()
            }
        }
    }

    fn no_selector(&mut self) -> Error {
        self.add_built_in();
        let mut error = Error::usage(
            "packed bytes do not say what they are: give --type, --action, --result, --event or --row",
        );
        for (option, selector) in [
            ("--action", Selector::Action as fn(_) -> _),
            ("--event", Selector::Event),
            ("--row", Selector::Row),
            ("--type", Selector::Type),
        ] {
            let names = self.names(&selector(String::new()));
            error = error
                .maybe_help((!names.is_empty()).then(|| format!("{option} takes {}", list(names))));
        }
        error
    }
}

impl Selector {
    fn noun_and_name(&self) -> (&'static str, &str) {
        match self {
            Selector::Type(name) => ("type", name),
            Selector::Action(name) | Selector::Result(name) => ("action", name),
            Selector::Event(name) => ("event", name),
            Selector::Row(name) => ("table", name),
        }
    }
}
