//! The state as records: one for each field, and one for each entry of a collection.

use super::{Contract, Key, Path, Presenter, STATE};
use crate::diagnostic::Result;
use crate::event::{Audience, SETTING, Scalar, Sink};
use crate::formats::near::storage::KeyId;

/// A collection that a record has named, and where it stands.
pub(super) struct Deferred<C: Contract> {
    collection: C::Handle,
    path: Path<C::Key>,
}

impl<C: Contract, S: Sink> Presenter<'_, C, S> {
    /// Stands `{"$table": NAME}` in for a collection, whose entries follow the open record.
    pub(super) fn defer(&mut self, collection: C::Handle) {
        if self.sink.audience() == Audience::Program {
            self.sink.begin_object("");
            self.sink.member("$table", Scalar::Text(&self.path.table));
            self.sink.end_object();
        } else {
            let heading = self.contract.heading(&collection);
            self.sink.derived(Scalar::Remark(&format!("→ {}", self.path.table)));
            self.sink.annotate(format_args!("({})", heading.kind));
        }
        if !self.tables.keeps_all() && !self.table_names.contains(&self.path.table) {
            self.table_names.insert(self.path.table.clone());
        }
        self.deferred.push(Deferred { collection, path: self.path.clone() });
    }

    pub(super) fn state_record(
        &mut self,
        escaped_name: &str,
        value: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.begin_record(STATE, SETTING);
        self.sink.member("key", Scalar::Escaped(escaped_name));
        self.sink.escaped_key("value");
        self.within_member(escaped_name, value)?;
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
        self.begin_record(&table, "");
        self.path.table = table;
        self.caption();
        self.show_bytes(sources);

        self.sink.escaped_key("key");
        if self.path.steps.is_empty() {
            self.key(key)?;
        } else {
            let steps = std::mem::take(&mut self.path.steps);
            self.sink.begin_array("");
            steps.iter().try_for_each(|step| self.key(step))?;
            self.key(key)?;
            self.sink.end_array();
            self.path.steps = steps;
        }
        if !is_set {
            self.sink.escaped_key("value");
            self.step(key, value)?;
        } else if self.sink.audience() == Audience::Program {
            self.sink.member("value", Scalar::Bool(true));
        }
        self.end_record()
    }

    /// Collections inside entries each have a prefix of their own, and share one table.
    fn caption(&mut self) {
        match self.open.last().filter(|_| self.sink.audience() != Audience::Program) {
            Some(open) if self.path.steps.is_empty() => {
                self.sink.caption(format_args!("{} \"{}\"", open.kind, open.prefix))
            }
            Some(open) => self.sink.caption(format_args!("{}", open.kind)),
            None => {}
        }
    }

    pub(super) fn begin_record(&mut self, table: &str, type_name: &str) {
        self.sink.begin_item(table);
        self.sink.begin_object(type_name);
        self.sink.member("table", Scalar::Text(table));
    }

    /// Ends a record, and goes on with the collections that it names.
    pub(super) fn end_record(&mut self) -> Result<()> {
        self.sink.end_object();
        self.sink.end_item();
        for Deferred { collection, path } in std::mem::take(&mut self.deferred) {
            let outer = std::mem::replace(&mut self.path, path);
            self.deeper(|this| this.entries_of(&collection))?;
            self.path = outer;
        }
        Ok(())
    }
}
