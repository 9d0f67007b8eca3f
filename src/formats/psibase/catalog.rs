//! All schemas of a run, and the lookup of the type that `--type`, `--action` and the like select.

use foldhash::{HashMap, HashSet};

use super::names::AccountEncoding;
use super::schema::{Action, BuiltIn, Schema, Service, Table};
use super::sources::{self, Schemas};
use super::types::{Custom, TypeId, Types};
use crate::diagnostic::wording::{list, quote, unknown_name};
use crate::diagnostic::{Error, Result, Warnings};
use crate::input::SchemaFile;

/// The user's choice of what the bytes are, since fracpack does not describe itself.
#[derive(Clone, Debug)]
pub(crate) enum Selector {
    Type(String),
    Action(String),
    Result(String),
    Event(String),
    Row(String),
}

/// The compiled schemas, with one type table for all of them.
#[derive(Clone)]
pub(super) struct Catalog {
    pub(super) types: Types,
    pub(super) accounts: AccountEncoding,
    /// Whether `accounts` is the current encoding only because nothing says otherwise.
    pub(super) assumes_current_accounts: bool,
    schemas: Vec<Schema>,
    /// Later schema files for an account. A selector finds in them only what no other schema has.
    superseded: Vec<Schema>,
    /// psibase's own types, which are compiled only when they are needed.
    built_in: Option<BuiltIn>,
    /// For each service's account, the index of its schema.
    by_account: HashMap<u64, usize>,
}

/// One thing that a selector could mean. An action without a result has no type.
struct Choice {
    qualified_name: String,
    type_id: Option<TypeId>,
}

impl Choice {
    fn new(owner: &str, name: &str, type_id: Option<TypeId>) -> Choice {
        Choice { qualified_name: format!("{owner}::{name}"), type_id }
    }
}

impl Catalog {
    pub(super) fn of_types(types: Types, accounts: AccountEncoding) -> Catalog {
        Catalog {
            types,
            accounts,
            assumes_current_accounts: false,
            schemas: Vec::new(),
            superseded: Vec::new(),
            built_in: None,
            by_account: HashMap::default(),
        }
    }

    pub(super) fn load(
        files: &[SchemaFile],
        accounts: Option<AccountEncoding>,
        warnings: &mut Warnings,
    ) -> Result<Catalog> {
        let mut catalog =
            Catalog::of_types(Types::default(), accounts.unwrap_or(AccountEncoding::Current));
        Schemas { first: catalog.schemas, superseded: catalog.superseded } =
            sources::load(files, catalog.accounts, &mut catalog.types, warnings)?;
        let are_all_user_types =
            !files.is_empty() && catalog.schemas.iter().all(|schema| schema.is_user_types);
        if accounts.is_none() && are_all_user_types {
            catalog.accounts = AccountEncoding::Legacy;
        }
        catalog.assumes_current_accounts = accounts.is_none() && !are_all_user_types;
        catalog.index_services();
        // Any action may be a trace's outer action, whose arguments have a built-in type.
        if catalog.types.0.iter().any(|ty| ty.custom == Some(Custom::Action)) {
            catalog.add_built_in();
        }
        Ok(catalog)
    }

    /// Fills `by_account`. Of two schemas of one service, the first wins.
    fn index_services(&mut self) {
        for (index, schema) in self.schemas.iter().enumerate() {
            if let Some(service) = schema.deployed_service()
                && let Some(account) = self.accounts.number(&service.name)
            {
                self.by_account.entry(account).or_insert(index);
            }
        }
    }

    /// Makes the built-in types part of the catalog.
    pub(super) fn add_built_in(&mut self) -> &BuiltIn {
        self.built_in.get_or_insert_with(|| BuiltIn::add_to(&mut self.types))
    }

    pub(super) fn has_built_in(&self) -> bool {
        self.built_in.is_some()
    }

    pub(super) fn built_in(&self, name: &str) -> Option<TypeId> {
        self.built_in.as_ref()?.find(name)
    }

    /// Adds the schema of an account that has none, whatever service the schema names.
    pub(super) fn add_service(&mut self, account: u64, schema: Schema) {
        self.by_account.insert(account, self.schemas.len());
        self.schemas.push(schema);
    }

    /// The accounts that have a schema, in no order.
    pub(super) fn service_accounts(&self) -> impl Iterator<Item = u64> {
        self.by_account.keys().copied()
    }

    #[inline]
    pub(super) fn service(&self, account: u64) -> Option<&Service> {
        self.schemas[*self.by_account.get(&account)?].deployed_service()
    }

    #[inline]
    pub(super) fn action(&self, service: u64, method: u64) -> Option<&Action> {
        self.service(service)?.actions.by_number(method)
    }

    /// Finds an action by its names. Services are compared as text, and methods as numbers.
    pub(super) fn action_by_name(&self, service: &str, method: &str) -> Option<&Action> {
        let mut services = self.schemas.iter().filter_map(Schema::deployed_service);
        services.find(|known| known.name == service)?.actions.by_name(method)
    }

    /// The type of the arguments of the action that calls `service` with the empty method, if that
    /// is a trace's outer action. Up to psibase 0.25 they have a flag after the transaction.
    pub(super) fn outer_arguments(&self, service: &str, has_flag: bool) -> Option<TypeId> {
        let name = if has_flag { "@ProcessTransaction 0.25" } else { "@ProcessTransaction" };
        if service == "transact" { self.built_in(name) } else { None }
    }

    fn services(&self) -> impl Iterator<Item = &Service> {
        services_of(&self.schemas)
    }

    /// The type that `selector` means, or `None` for the result of an action that returns nothing.
    pub(super) fn select(&mut self, selector: Option<&Selector>) -> Result<Option<TypeId>> {
        let Some(selector) = selector else { return Err(self.no_selector()) };
        let (noun, name) = selector.noun_and_name();
        let mut choices = Vec::new();
        for schemas in [&self.schemas, &self.superseded] {
            // The whole name is tried first, since a type's name may hold `::`.
            let splits =
                name.match_indices("::").map(|(at, _)| (Some(&name[..at]), &name[at + 2..]));
            for (owner, name) in std::iter::once((None, name)).chain(splits) {
                if choices.is_empty() {
                    choices = Self::choices(schemas, selector, owner, name);
                }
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
            _ => {
                let names = list(choices.iter().map(|choice| &choice.qualified_name));
                let error = Error::usage(format!("{} fits more than one {noun}", quote(name)));
                Err(error.help(format!("the choices are {names}")))
            }
        }
    }

    fn choices(
        schemas: &[Schema],
        selector: &Selector,
        owner: Option<&str>,
        name: &str,
    ) -> Vec<Choice> {
        let in_service = |service: &Service| {
            let type_id = match selector {
                Selector::Result(_) => service.actions.by_name(name)?.result,
                Selector::Event(_) => Some(service.event(name)?.parameters),
                _ => Some(service.actions.by_name(name)?.parameters),
            };
            Some(Choice::new(&service.name, name, type_id))
        };
        let in_schema =
            |schema: &Schema| Some(Choice::new(schema.name(), name, Some(schema.find(name)?)));
        let is_owner = |candidate: &str| owner.is_none_or(|owner| owner == candidate);
        match selector {
            Selector::Row(_) => Self::rows(schemas, owner, name),
            Selector::Type(_) => {
                let schemas = schemas.iter().filter(|schema| is_owner(schema.name()));
                schemas.filter_map(in_schema).collect()
            }
            Selector::Action(_) | Selector::Result(_) | Selector::Event(_) => {
                let services = services_of(schemas).filter(|service| is_owner(&service.name));
                services.filter_map(in_service).collect()
            }
        }
    }

    /// The tables that `name` could mean. `owner` is a table's service, its database, or both.
    fn rows(schemas: &[Schema], owner: Option<&str>, name: &str) -> Vec<Choice> {
        let mut choices = Vec::new();
        for service in services_of(schemas) {
            for table in &service.tables {
                let number = table.number.to_string();
                let both = format!("{}::{}", service.name, table.database);
                let owners = [&service.name, &table.database, &both].map(String::as_str);
                let is_named = table.name.as_deref() == Some(name) || number == name;
                if is_named && owner.is_none_or(|owner| owners.contains(&owner)) {
                    choices.push(Choice::new(&both, &number, Some(table.row)));
                }
            }
        }
        choices
    }

    /// The names that a selector of this kind takes, each once.
    fn names(&self, selector: &Selector) -> Vec<String> {
        let name_of = |action: &Action| action.name.clone();
        let mut names: Vec<String> = match selector {
            Selector::Action(_) | Selector::Result(_) => {
                self.services().flat_map(|service| &service.actions.list).map(name_of).collect()
            }
            Selector::Event(_) => {
                let sets = self.services().flat_map(|service| &service.events);
                sets.flat_map(|(_, set)| &set.list).map(name_of).collect()
            }
            Selector::Row(_) => {
                self.services().flat_map(|service| &service.tables).map(Table::label).collect()
            }
            Selector::Type(_) => {
                let own = self.schemas.iter().flat_map(Schema::type_names);
                let built_in = self.built_in.iter().flat_map(BuiltIn::names);
                own.chain(built_in).map(str::to_owned).collect()
            }
        };
        let mut seen = HashSet::default();
        names.retain(|name| seen.insert(name.clone()));
        names
    }

    /// The error for packed bytes without a selector, which lists what could be selected.
    fn no_selector(&mut self) -> Error {
        self.add_built_in();
        let mut error = Error::usage(
            "packed bytes do not say what they are: give --type, --action, --result, --event or \
             --row",
        );
        let options = [
            ("--action", Selector::Action(String::new())),
            ("--event", Selector::Event(String::new())),
            ("--row", Selector::Row(String::new())),
            ("--type", Selector::Type(String::new())),
        ];
        for (option, selector) in options {
            let names = self.names(&selector);
            if !names.is_empty() {
                error = error.help(format!("{option} takes {}", list(names)));
            }
        }
        error
    }
}

fn services_of(schemas: &[Schema]) -> impl Iterator<Item = &Service> {
    schemas.iter().flat_map(|schema| &schema.services)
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
