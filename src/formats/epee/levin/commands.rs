//! Looks up Levin commands: their names, which serve as table names, and the definitions of their
//! bodies.

use std::borrow::Cow;

use super::frame::{Flags, Header};
use crate::diagnostic::Result;
use crate::diagnostic::wording::unknown_name;
use crate::event::TableFilter;
use crate::formats::epee::builtin;
use crate::formats::epee::schema::{Command, Definition, Schema};

/// The table of frames that are sent only to hide the others.
const NOISE: &str = "noise";
/// The table of captured bytes that make no frame.
pub(crate) const UNPARSED: &str = "unparsed";

/// The known commands. Those of the user's schema override the built-in ones.
#[derive(Clone, Copy)]
pub(crate) struct Commands<'s> {
    pub schema: Option<&'s Schema>,
}

impl<'s> Commands<'s> {
    fn schemas(self) -> impl Iterator<Item = &'s Schema> {
        self.schema.into_iter().chain([&*builtin::P2P])
    }

    fn find(self, number: u32) -> Option<(&'s Schema, &'s Command)> {
        self.schemas().find_map(|schema| Some((schema, schema.commands.get(&number)?)))
    }

    fn name(self, number: u32) -> Cow<'s, str> {
        match self.find(number) {
            Some((_, command)) => command.name.as_str().into(),
            None => format!("command_{number}").into(),
        }
    }

    pub fn table(self, header: Header) -> Cow<'s, str> {
        if header.flags.is_noise() { NOISE.into() } else { self.name(header.command) }
    }

    /// The number of the command whose messages go to `table`.
    pub fn number_of(self, table: &str) -> Option<u32> {
        let mut numbers = self.schemas().flat_map(|schema| schema.commands.keys().copied());
        let known = numbers.find(|&number| self.name(number) == table);
        known.or_else(|| table.strip_prefix("command_")?.parse().ok())
    }

    /// The definition of the body that follows `header`.
    pub fn definition(self, header: Header) -> Option<Definition<'s>> {
        let (schema, command) = self.find(header.command)?;
        let id = if header.flags.has(Flags::RESPONSE) { command.response } else { command.request };
        Some(schema.definition(id?))
    }

    /// Fails if `--table` names a table that no record can belong to.
    pub fn require_known(self, tables: &TableFilter) -> Result<()> {
        let is_known = |name| matches!(name, NOISE | UNPARSED) || self.number_of(name).is_some();
        let Some(unknown) = tables.names().find(|name| !is_known(name)) else { return Ok(()) };
        let commands = self.schemas().flat_map(|schema| schema.commands.values());
        let names = commands.map(|command| command.name.as_str());
        Err(unknown_name("table", unknown, names.chain([NOISE, UNPARSED])))
    }
}
