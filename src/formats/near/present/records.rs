//! The records layout: a record for each field of the state, and for each entry of a collection.

use super::{Contract, Key, Path, Presenter, STATE};
use crate::diagnostic::Result;
use crate::event::{Audience, SETTING, Scalar, Sink, VARIANT};
use crate::formats::near::storage::KeyId;

/// A collection that was met inside a record, and its path. Records do not nest, so its entries
/// wait until that record has ended.
pub(super) struct Deferred<C: Contract> {
    collection: C::Handle,
    path: Path<C::Key>,
}

impl<C: Contract, S: Sink> Presenter<'_, C, S> {
    /// Shows `{"$table": NAME}` in place of a collection, whose entries follow the open record.
    pub(super) fn defer(&mut self, collection: C::Handle) {
        if self.sink.audience() == Audience::Program {
            self.sink.begin_object("");
            self.sink.member("$table", Scalar::Text(&self.path.table));
            self.sink.end_object();
        } else {
            let info = self.contract.info(&collection);
            self.sink.derived(Scalar::Remark(&format!("→ {}", self.path.table)));
            self.sink.annotate(format_args!("({})", info.kind));
        }
        if !self.tables.keeps_all() && !self.table_names.contains(&self.path.table) {
            self.table_names.insert(self.path.table.clone());
        }
        self.deferred
            .push(Deferred { collection, path: Path { elements: 0, ..self.path.clone() } });
    }

    pub(super) fn state_record(
        &mut self,
        escaped_name: &str,
        value: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.begin_record(STATE, SETTING);
        self.sink.member("key", Scalar::Escaped(escaped_name));
        self.sink.escaped_key("value");
        self.within_member(escaped_name, |this| {
            this.place_field(escaped_name);
            value(this)
        })?;
        self.end_record()
    }

    pub(super) fn entry_record(
        &mut self,
        key: &Key<'_, C::Key>,
        sources: &[Option<KeyId>],
        is_set: bool,
        value: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let table = std::mem::take(&mut self.path.table);
        let holds_variant = self.sink.audience() == Audience::Table
            && self.open.last().is_some_and(|open| self.contract.holds_variants(open.identity));
        self.begin_record(&table, if holds_variant { VARIANT } else { "" });
        self.path.table = table;
        self.caption();
        self.show_bytes(sources);

        self.sink.escaped_key("key");
        if self.path.steps.is_empty() {
            self.sink.mapped(&["key"]);
            self.key(key)?;
        } else {
            let steps = std::mem::take(&mut self.path.steps);
            self.sink.begin_array("");
            steps.iter().try_for_each(|step| self.key(step))?;
            self.sink.mapped(&["key"]);
            self.key(key)?;
            self.sink.end_array();
            self.path.steps = steps;
        }
        let outer = self.path.filter.len();
        if !is_set {
            self.sink.escaped_key("value");
            self.step(key, |this| {
                this.place_entry(key, outer);
                value(this)
            })?;
        } else if self.sink.audience() == Audience::Program {
            self.place_entry(key, outer);
            self.shorten_filter(outer);
            self.sink.member("value", Scalar::Bool(true));
        }
        self.end_record()
    }

    /// Captions a table with its collection's kind and prefix. Nested collections share one table
    /// but each have their own prefix, so they get only the kind.
    pub(super) fn caption(&mut self) {
        match self.open.last().filter(|_| self.sink.is_for_people()) {
            Some(open) if self.path.steps.is_empty() => {
                self.sink.caption(format_args!("{} \"{}\"", open.kind, open.prefix))
            }
            Some(open) => self.sink.caption(format_args!("{}", open.kind)),
            None => {}
        }
    }

    pub(super) fn begin_record(&mut self, table: &str, type_name: &str) {
        self.is_record_wanted = self.part.is_some() && self.tables.keeps(table);
        self.sink.begin_item(table);
        self.sink.stored(table, 1, 0);
        self.sink.begin_object(type_name);
        self.sink.member("table", Scalar::Text(table));
    }

    /// Ends a record, and goes on with the collections that it names.
    pub(super) fn end_record(&mut self) -> Result<()> {
        self.sink.end_object();
        if self.sink.audience() == Audience::Hexdump {
            self.show_lazy_bytes();
        }
        self.sink.end_item();
        self.is_record_wanted = false;
        for Deferred { collection, path } in std::mem::take(&mut self.deferred) {
            let outer = std::mem::replace(&mut self.path, path);
            self.deeper(|this| this.entries_of(&collection))?;
            self.path = outer;
        }
        Ok(())
    }
}
