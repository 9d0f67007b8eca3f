//! Turns entries into records. A key or a value that does not decode gives a warning and never an
//! error, so that one odd row does not hide the rest.

use super::Snapshot;
use super::entry::{ACCOUNT_SIZE, Entry, PRIMARY_INDEX, TABLE_NUMBER_SIZE, TableId, WORD_SIZE};
use super::key_spans::KeySpans;
use super::tables::{Content, Table};
use crate::binary::Cursor;
use crate::diagnostic::{Error, Result, Span, Warnings};
use crate::event::{Audience, BytesFormat, Chunks, Discard, DynSink, ROW, Scalar, Sink};
use crate::formats::psibase::decode::{Decoder, DecoderCache};
use crate::formats::psibase::table_key::{KeyBuffer, KeyReader};
use crate::formats::psibase::types::TypeId;
use crate::limits::EMPTY_VALUES;

/// The member that holds the bytes of a key or a value that is not decoded.
const HEX: &str = "$hex";

impl Chunks for Snapshot {
    type Cache = (DecoderCache, KeyBuffer);

    fn count(&self) -> usize {
        self.survey.chunks.len()
    }

    fn emit<S: Sink>(
        &self,
        chunk: usize,
        (cache, keys): &mut Self::Cache,
        sink: &mut S,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let (mut discard, mut unheard) = (Discard, Warnings::default());
        let mut records = Records {
            snapshot: self,
            // The chunks share the limit equally, so that none depends on another.
            validator: Decoder::new(&self.catalog, &mut discard, &mut unheard)
                .with_empty_values(EMPTY_VALUES / self.count()),
            decoder: Decoder::new(&self.catalog, sink, warnings),
            keys,
        };
        records.decoder.swap_cache(cache);
        let outcome = records.emit(self.survey.chunks[chunk]);
        records.decoder.swap_cache(cache);
        outcome
    }
}

/// Emits the records of one chunk.
struct Records<'a, S> {
    snapshot: &'a Snapshot,
    /// Reads each row before `decoder` does, since what has been emitted cannot be taken back.
    validator: Decoder<'a, Discard>,
    decoder: Decoder<'a, S>,
    keys: &'a mut KeyBuffer,
}

impl<'a, S: Sink> Records<'a, S> {
    fn emit(&mut self, chunk: Span) -> Result<()> {
        let Snapshot { bytes, survey, tables, .. } = self.snapshot;
        let mut cursor = Cursor::starting_at(&bytes[..chunk.end], chunk.start);
        // Entries are sorted by key, so nearly each is of the same table as the one before.
        let (mut last_id, mut table) = (None, None);
        while cursor.remaining() > 0 {
            let entry = Entry::read(&mut cursor)?;
            let id = entry.table_id();
            if last_id != Some(id) {
                last_id = Some(id);
                table = survey.positions.get(&id).and_then(|&at| tables[at].as_ref());
            }
            if let Some(table) = table {
                self.record(&entry, table)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn record(&mut self, entry: &Entry<'_>, table: &'a Table) -> Result<()> {
        let sink = self.decoder.sink();
        sink.begin_item(table.name.as_str());
        sink.stored(table.name.as_str(), 1, entry.key.len() + entry.value.len());
        if sink.audience() == Audience::Hexdump {
            sink.caption(format_args!("at byte {}", entry.start));
        }
        if takes_spans(sink) {
            frame(entry, table, &mut DynSink(sink));
        }
        sink.begin_object(ROW);
        sink.member("table", Scalar::Escaped(table.name.escaped()));
        sink.escaped_key("key");
        let parts = Span::new(entry.key.start + table.id.prefix_size(), entry.key.end);
        match table.content {
            Content::Rows { key, row } => {
                self.key(entry, table, key, parts)?;
                self.begin_value(entry);
                self.row(entry, table, row)?;
            }
            Content::Pointers { key, primary_key } => {
                self.key(entry, table, key, parts)?;
                self.begin_value(entry);
                self.pointer(entry, table, primary_key)?;
            }
            Content::Undefined | Content::Unclaimed => self.unknown(entry, table, parts),
        }
        self.decoder.sink().end_object();
        self.decoder.sink().end_item();
        Ok(())
    }

    #[inline(always)]
    fn begin_value(&mut self, entry: &Entry<'_>) {
        let (sink, size) = (self.decoder.sink(), entry.value.len());
        sink.framing(Span::at(entry.key.end, WORD_SIZE), format_args!("value size: {size}"));
        sink.escaped_key("value");
    }

    /// Emits the `parts` of a key as an object.
    fn key(
        &mut self,
        entry: &Entry<'_>,
        table: &'a Table,
        reader: Option<KeyReader>,
        parts: Span,
    ) -> Result<()> {
        let (catalog, name) = (&self.snapshot.catalog, table.name.as_str());
        let bytes = &entry.bytes[parts.range()];
        match reader.map(|reader| reader.read(bytes, &catalog.types, self.keys)) {
            Some(Ok(key)) if takes_spans(self.decoder.sink()) => {
                let (sink, warnings) = self.decoder.sink_and_warnings();
                let is_fixed_size = catalog.types[key.type_id].fixed_size.is_some();
                let mut spans = KeySpans::new(DynSink(sink), parts, is_fixed_size);
                let mut sink = DynSink(&mut spans);
                return key.emit(Decoder::new(catalog, &mut sink, warnings).in_table(name));
            }
            Some(Ok(key)) => return key.emit(self.decoder.in_table(name)),
            Some(Err(error)) => self.warn(table, "key", error.shifted(entry.start + parts.start)),
            None => {}
        }
        self.hex(entry, parts);
        Ok(())
    }

    #[inline]
    fn row(&mut self, entry: &Entry<'_>, table: &'a Table, row: TypeId) -> Result<()> {
        if let Err(error) = self.validator.validate_row(row, entry.bytes, entry.value) {
            self.warn(table, "row", error.shifted(entry.start));
            self.hex(entry, entry.value);
            return Ok(());
        }
        self.decoder.in_table(table.name.as_str()).valid_row(row, entry.bytes, entry.value)
    }

    /// Emits the value of a secondary index's entry, which is the key of a row.
    fn pointer(
        &mut self,
        entry: &Entry<'_>,
        table: &'a Table,
        reader: Option<KeyReader>,
    ) -> Result<()> {
        let value = &entry.bytes[entry.value.range()];
        let account_and_table = &entry.bytes[entry.key.start..][..ACCOUNT_SIZE + TABLE_NUMBER_SIZE];
        // Older releases start the value with the account and the table's number.
        let without_table = value.strip_prefix(account_and_table).unwrap_or(value);
        let [PRIMARY_INDEX, parts @ ..] = without_table else {
            let error = Error::invalid("the value is no key of index 0").at(entry.value);
            self.warn(table, "pointer", error.shifted(entry.start));
            self.hex(entry, entry.value);
            return Ok(());
        };
        let parts = Span::new(entry.value.end - parts.len(), entry.value.end);
        let prefix = Span::new(entry.value.start, parts.start);
        self.decoder.sink().framing(prefix, format_args!("index {PRIMARY_INDEX}"));
        self.key(entry, table, reader, parts)
    }

    /// Emits the key and the value of an entry that no schema explains.
    fn unknown(&mut self, entry: &Entry<'_>, table: &Table, parts: Span) {
        let (sink, warnings) = self.decoder.sink_and_warnings();
        if let Content::Unclaimed = table.content {
            warnings.once("unclaimed", || {
                format!(
                    "the entry at byte {} of {} is in no known table, and goes to {}",
                    entry.start, self.snapshot.name, table.name
                )
            });
            sink.begin_object("");
            sink.member("database", Scalar::Unsigned(entry.database.into()));
            hex_member(entry, entry.key, sink);
            sink.end_object();
        } else {
            warnings.once(("undefined", table.name.as_str()), || {
                format!("no schema has {}, so its entries stay hex; give one with -s", table.name)
            });
            self.hex(entry, parts);
        }
        self.begin_value(entry);
        self.hex(entry, entry.value);
    }

    fn hex(&mut self, entry: &Entry<'_>, span: Span) {
        let sink = self.decoder.sink();
        sink.begin_object("");
        hex_member(entry, span, sink);
        sink.end_object();
    }

    #[cold]
    fn warn(&mut self, table: &Table, what: &str, error: Error) {
        let (_, warnings) = self.decoder.sink_and_warnings();
        warnings.once(("undecoded", table.name.as_str()), || {
            let error = error.in_file(&self.snapshot.name);
            format!("a {what} of {} does not decode, and stays hex: {error}", table.name)
        });
    }
}

fn hex_member(entry: &Entry<'_>, span: Span, sink: &mut impl Sink) {
    sink.escaped_key(HEX);
    sink.scalar(Scalar::Bytes(&entry.bytes[span.range()], BytesFormat::UpperHex), "hex", span);
}

#[inline(always)]
fn takes_spans(sink: &impl Sink) -> bool {
    sink.audience() == Audience::Hexdump || sink.is_browsing()
}

/// Makes an entry the sink's source, and explains the bytes before its key's parts.
fn frame(entry: &Entry<'_>, table: &Table, sink: &mut DynSink<'_>) {
    let Entry { database, key, .. } = *entry;
    sink.source("", entry.bytes);
    sink.framing(Span::at(0, WORD_SIZE), format_args!("database {database}"));
    sink.framing(Span::at(WORD_SIZE, WORD_SIZE), format_args!("key size: {}", key.len()));
    let mut prefix = Span::at(key.start, table.id.prefix_size());
    match (table.id, table.content) {
        (_, Content::Unclaimed) => {}
        (TableId::Service { number, index, .. }, _) => {
            let account = table.name.as_str().split("::").next().unwrap_or_default();
            sink.framing(Span::at(key.start, ACCOUNT_SIZE), format_args!("account {account}"));
            prefix.start += ACCOUNT_SIZE;
            sink.framing(prefix, format_args!("table {number}, index {index}"));
        }
        (TableId::Node { number: Some(number), .. }, _) => {
            sink.framing(prefix, format_args!("table {number}, index {PRIMARY_INDEX}"))
        }
        _ => {}
    }
}
