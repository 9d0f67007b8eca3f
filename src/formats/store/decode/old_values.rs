//! Writes the values that an event replaced: as the member `old` for programs, and as `OLD → NEW`
//! cells for the table view.

use std::ops::Range;

use super::field::check_fit;
use super::rows::{RowWriter, known_bytes};
use crate::event::{DynSink, OLD, Scalar, Sink, TRANSITION};
use crate::formats::store::record::Record;
use crate::formats::store::replay::Table;
use crate::formats::store::table::{Field, TableSchema};

/// A record just before and just after one event.
pub(super) struct Update<'u> {
    pub table: &'u Table<'u>,
    pub schema: &'u TableSchema,
    /// The indexes of the value fields that the event replaced.
    pub fields: Range<usize>,
    pub old: &'u Record,
    /// `None` after a delete.
    pub new: Option<&'u Record>,
}

impl Update<'_> {
    /// A field's old bytes and their offset, if they are known and fit its type.
    fn old_bytes(&self, index: usize) -> Option<(&[u8], usize)> {
        known_bytes(self.schema, self.old, index)
            .filter(|(bytes, _)| check_fit(self.schema.value[index].field_type, bytes).is_ok())
    }
}

impl RowWriter<'_, DynSink<'_>> {
    pub(super) fn warn_of_unknown_old_values(&mut self, update: &Update<'_>) {
        let Update { table: Table { label, .. }, schema, old, .. } = update;
        let mut is_unknown = false;
        for index in update.fields.clone() {
            let field = &schema.value[index];
            match known_bytes(schema, old, index) {
                None => is_unknown = true,
                Some((bytes, _)) if let Err(misfit) = check_fit(field.field_type, bytes) => {
                    self.out.warnings.once((label, "old misfit"), || {
                        let name = &field.name;
                        format!("{label}: the old `{name}` is a misfit, and is left out: {misfit}")
                    });
                }
                Some(_) => {}
            }
        }
        if is_unknown {
            self.out.warnings.once("old values", || {
                "some old values are unknown: they need the earlier logs, or an archive node"
                    .to_owned()
            });
        }
    }

    /// Emits the member `old`, without the fields that are unknown.
    pub(super) fn old_values(&mut self, update: &Update<'_>) {
        if update.fields.start < update.schema.static_spans.len() {
            self.out.sink.source("old staticData", &update.old.static_data);
        }
        self.out.sink.escaped_key(OLD);
        self.out.sink.begin_object("");
        for index in update.fields.clone() {
            let field = &update.schema.value[index];
            let Some((bytes, at)) = update.old_bytes(index) else { continue };
            if field.field_type.is_dynamic() {
                self.out.sink.source("old dynamicData", bytes);
            }
            self.out.sink.field(&field.name);
            self.out.value(update.table.label.as_str(), field, bytes, at);
        }
        self.out.sink.end_object();
    }

    /// Emits the member `value` for the table view. A field that changed is a transition, and a
    /// deleted one has its old value.
    pub(super) fn transitions(&mut self, update: &Update<'_>) {
        self.out.sink.escaped_key("value");
        self.out.sink.begin_object("");
        for (index, field) in update.schema.value.iter().enumerate() {
            self.out.sink.field(&field.name);
            if !update.fields.contains(&index) {
                // A blank keeps the columns in the schema's order, whichever is touched first.
                self.out.sink.derived(Scalar::Remark(" "));
                continue;
            }
            let old = update.old_bytes(index).map(|(bytes, _)| bytes);
            let new = update.new.map_or(old, |record| {
                known_bytes(update.schema, record, index).map(|(bytes, _)| bytes)
            });
            if old == new {
                self.value_or_unknown(update.table, field, new);
                continue;
            }
            self.out.sink.begin_object(TRANSITION);
            for (name, bytes) in [(OLD, old), ("new", new)] {
                self.out.sink.escaped_key(name);
                self.value_or_unknown(update.table, field, bytes);
            }
            self.out.sink.end_object();
        }
        self.out.sink.end_object();
    }

    fn value_or_unknown(&mut self, table: &Table<'_>, field: &Field, bytes: Option<&[u8]>) {
        match bytes {
            Some(bytes) => self.out.value(table.label.as_str(), field, bytes, 0),
            None => self.out.sink.derived(Scalar::Remark("?")),
        }
    }
}
