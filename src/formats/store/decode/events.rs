//! Writes the events that change rows, for `--events` and `--tx`.

use std::ops::Range;

use super::field::checksummed;
use super::old_values::Update;
use super::rows::{RowWriter, known_bytes};
use crate::diagnostic::Warnings;
use crate::event::{Audience, BytesFormat, DynSink, Scalar, Sink, UPDATE};
use crate::formats::store::history::History;
use crate::formats::store::log::{Change, Log};
use crate::formats::store::record::Record;
use crate::formats::store::replay::{Table, Tables, is_event_of};
use crate::formats::store::table::TableSchema;
use crate::formats::store::word::Word;

impl RowWriter<'_, DynSink<'_>> {
    /// Emits each event, with the fields that it touches as they are after it.
    pub fn events<'h>(&mut self, history: &History<'h>, tables: &mut Tables<'h>) {
        for log in history.logs() {
            if let Some(table) = tables.of_log(log) {
                table.apply(log, self.out.warnings);
                if !log.is_saved_record {
                    self.event(table, log, None);
                }
            }
        }
    }

    /// Emits the events of one transaction, each with the values that it replaced.
    pub fn transaction<'h>(&mut self, hash: &Word, history: &History<'h>, tables: &mut Tables<'h>) {
        let (mut unheard, mut has_events) = (Warnings::default(), false);
        for log in history.logs() {
            let Some(table) = tables.of_log(log) else { continue };
            if is_event_of(hash, log) {
                let old = table.record_before(log);
                table.apply(log, self.out.warnings);
                self.event(table, log, Some(&old));
                has_events = true;
            } else {
                table.apply(log, &mut unheard);
            }
        }
        if !has_events {
            let hex = const_hex::encode_prefixed(hash);
            self.out.warnings.add(if history.logs().any(|log| is_event_of(hash, log)) {
                format!("transaction {hex} has Store events, but none in the chosen tables")
            } else {
                format!("the input has no Store event of transaction {hex}")
            });
        }
    }

    /// Emits an event that has just been applied. `old` is its record from before, if that is wanted.
    fn event(&mut self, table: &Table<'_>, log: &Log, old: Option<&Record>) {
        let (key, change) = (log.event.key(), log.event.change());
        let Some(record) = table.record(key) else { return };
        let touched = table.schema.as_ref().map_or(0..0, |schema| touched_fields(schema, change));
        let schema = self.fitting_schema(table, key, record, touched.clone());

        self.begin(table, if old.is_some() { UPDATE } else { "" });
        self.position(table, log);
        self.key(table, schema, key);
        // The contract keeps nothing of an off-chain table, so its events replace nothing.
        match schema.zip(old).filter(|_| table.id.type_name() != Some("offchainTable")) {
            Some((schema, old)) => {
                let update = match change {
                    Change::Delete => {
                        Update { table, schema, fields: 0..schema.value.len(), old, new: None }
                    }
                    _ => Update { table, schema, fields: touched.clone(), old, new: Some(record) },
                };
                self.warn_of_unknown_old_values(&update);
                if self.out.sink.audience() == Audience::Table {
                    self.transitions(&update);
                } else {
                    self.effect(table, Some(schema), record, change, touched.clone());
                    self.old_values(&update);
                }
            }
            None => self.effect(table, schema, record, change, touched.clone()),
        }
        let is_unknown = |schema, index| known_bytes(schema, record, index).is_none();
        self.end(
            table,
            schema.is_some_and(|schema| touched.into_iter().any(|index| is_unknown(schema, index))),
        );
    }

    /// Emits what a change did: the members `value` and `splice`.
    fn effect(
        &mut self,
        table: &Table<'_>,
        schema: Option<&TableSchema>,
        record: &Record,
        change: Change<&[u8]>,
        touched: Range<usize>,
    ) {
        match (schema, change) {
            (None, Change::Set { static_data, lengths, dynamic_data }) => {
                self.raw_parts(static_data, Some((lengths, dynamic_data)))
            }
            (None, _) | (_, Change::Delete) if self.out.sink.audience() == Audience::Table => {}
            (None, _) | (_, Change::Delete) => self.out.sink.member("value", Scalar::Null),
            (Some(schema), _) => self.value(table, schema, record, touched),
        }
        // For a person, the fields after a splice say more than its offsets.
        if self.out.sink.audience() != Audience::Table || schema.is_none() {
            self.splice(change);
        }
    }

    /// Emits the event's name and its position in the chain.
    fn position(&mut self, table: &Table<'_>, log: &Log) {
        let (sink, event) = (&mut *self.out.sink, log.event.change().kind().name());
        let number = |number: Option<u64>| number.map_or(Scalar::Null, Scalar::Unsigned);
        if sink.is_for_people() && self.has_several_stores {
            sink.caption(format_args!("at {}  ", checksummed(&table.address)));
        }
        match sink.audience() {
            Audience::Program => {
                sink.member("event", Scalar::Escaped(event));
                sink.member("blockNumber", number(log.position.block));
                sink.member(
                    "transactionHash",
                    log.transaction_hash
                        .as_ref()
                        .map_or(Scalar::Null, |hash| Scalar::Bytes(hash, BytesFormat::PrefixedHex)),
                );
                sink.member("logIndex", number(log.position.log_index));
            }
            Audience::Table => {
                sink.member("block", number(log.position.block));
                sink.member("log", number(log.position.log_index));
                sink.member(
                    "event",
                    Scalar::Remark(
                        event
                            .trim_start_matches("Store_")
                            .trim_end_matches("Record")
                            .trim_end_matches("Data"),
                    ),
                );
            }
            Audience::Hexdump => sink.caption(format_args!("{event}")),
        }
    }

    /// Emits the parameters of a splice. Other changes emit nothing.
    fn splice(&mut self, change: Change<&[u8]>) {
        let (numbers, data) = match change {
            Change::SpliceStatic { start, data } => (&[("start", start)][..], data),
            Change::SpliceDynamic { field, start, delete_count, data, .. } => (
                &[
                    ("dynamicFieldIndex", field.into()),
                    ("start", start),
                    ("deleteCount", delete_count),
                ][..],
                data,
            ),
            Change::Set { .. } | Change::Delete => return,
        };
        self.out.sink.escaped_key("splice");
        self.out.sink.begin_object("");
        numbers
            .iter()
            .for_each(|&(name, number)| self.out.sink.member(name, Scalar::Unsigned(number)));
        self.out.raw_part("data", data);
        self.out.sink.end_object();
    }
}

/// The indexes of the value fields that a change touches.
fn touched_fields(schema: &TableSchema, change: Change<&[u8]>) -> Range<usize> {
    let spans = &schema.static_spans;
    match change {
        Change::Set { .. } => 0..schema.value.len(),
        Change::SpliceStatic { start, data } if !data.is_empty() => {
            spans.partition_point(|span| span.end as u64 <= start)
                ..spans.partition_point(|span| (span.start as u64) < start + data.len() as u64)
        }
        Change::SpliceDynamic { field, .. }
            if usize::from(field) < schema.dynamic_fields().len() =>
        {
            let index = spans.len() + usize::from(field);
            index..index + 1
        }
        _ => 0..0,
    }
}
