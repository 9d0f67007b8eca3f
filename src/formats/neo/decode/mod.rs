//! Decodes entries to records. Bad bytes inside an entry give a warning and never an error, so that
//! one odd entry does not hide the rest.

mod parallel;
mod untyped;
mod value;

pub(super) use parallel::{emit_entries, emit_kept_entries};

use std::fmt::Write;

use super::address::AddressText;
use super::dump::{Entry, Origin};
use super::schema::{Definition, Schema, Struct, Type, UNCLAIMED};
use crate::binary::Memo;
use crate::diagnostic::wording::quote_bytes;
use crate::diagnostic::{Error, Span, Step, Warnings};
use crate::event::{
    Audience, BLOCK, BytesFormat, SETTING, STATE, Scalar, Sink, TRAILING, TableFilter,
};

/// The title of the table that the definitions without segments share.
const SETTINGS_TITLE: &str = "single values";

/// A cache of addresses by script hash, since each checksum costs two rounds of SHA-256.
type Addresses = Memo<20, AddressText>;

/// Emits entries to a sink, and tracks its place in the current one so that warnings can name it.
pub(super) struct Decoder<'s, S> {
    pub(super) sink: &'s mut S,
    pub(super) warnings: &'s mut Warnings,
    address_version: u8,
    /// The addresses that earlier decoders have cached, shared between threads.
    known_addresses: Option<&'s Addresses>,
    /// The addresses that this decoder has computed.
    addresses: Addresses,
    /// The structs of the current entry's schema.
    structs: &'s [Struct],
    /// The current entry's table and key, for warnings. A value given without a key has neither.
    table: &'s str,
    key: Vec<u8>,
    /// The current field or index in the innermost open container.
    step: Option<Step<'s>>,
    /// The `step` at which each open container was entered, outermost first.
    path: Vec<Option<Step<'s>>>,
    /// The tag and span of each key read so far in the open maps, for finding duplicates.
    map_keys: Vec<(super::item::Tag, Span)>,
}

impl<'s, S: Sink> Decoder<'s, S> {
    pub(super) fn new(sink: &'s mut S, warnings: &'s mut Warnings, address_version: u8) -> Self {
        Decoder {
            sink,
            warnings,
            address_version,
            known_addresses: None,
            addresses: Memo::default(),
            structs: &[],
            table: "",
            key: Vec::new(),
            step: None,
            path: Vec::new(),
            map_keys: Vec::new(),
        }
    }

    /// Emits one value that has no key.
    pub(super) fn single_value(
        &mut self,
        value_type: &'s Type,
        schema: Option<&'s Schema>,
        bytes: &[u8],
    ) {
        self.structs = schema.map_or(&[], |schema| &schema.structs);
        self.sink.source("", bytes);
        self.stored_value(value_type, bytes);
    }

    /// Emits the record of an entry, if its table is among `tables`.
    #[inline]
    pub(super) fn record(
        &mut self,
        entry: Entry<'_>,
        schema: Option<&'s Schema>,
        tables: &TableFilter,
    ) {
        let (definition, rival) = schema.and_then(|schema| schema.definition_of(entry.key)).unzip();
        self.table = definition.map_or(UNCLAIMED, |definition| definition.table.as_str());
        if !tables.keeps(self.table) {
            return;
        }
        self.structs = schema.map_or(&[], |schema| &schema.structs);
        entry.key.clone_into(&mut self.key);
        match (definition, rival.flatten()) {
            (None, _) if schema.is_some() => self
                .warn("unclaimed", || Error::invalid("no definition of the schema fits the key")),
            (_, Some(rival)) => self.warn("rival", || {
                Error::invalid(format!("the key fits {} just as well", rival.table))
            }),
            _ => {}
        }
        self.begin(entry, definition);
        self.sink.source("value", entry.value.unwrap_or_default());
        self.sink.escaped_key("value");
        let value_type = definition.map_or(&Type::Unspecified, |definition| &definition.value);
        match entry.value {
            None => self.sink.derived(Scalar::Null),
            Some(bytes) => {
                if let Some(trailing) = self.stored_value(value_type, bytes) {
                    let value = Scalar::Bytes(&bytes[trailing.range()], BytesFormat::Hex);
                    self.sink.escaped_key(TRAILING);
                    self.sink.scalar(value, "bytes", trailing);
                }
            }
        }
        self.origin(entry.origin);
        self.sink.end_object();
        self.sink.end_item();
    }

    /// Begins a record, up to and including its key.
    #[inline]
    fn begin(&mut self, entry: Entry<'_>, definition: Option<&Definition>) {
        let is_setting = self.sink.audience() == Audience::Table
            && definition.is_some_and(|definition| definition.segments.is_empty());
        if !self.sink.is_for_people() {
            self.sink.begin_item(self.table);
            self.sink.stored(self.table, 1, entry.size());
        } else {
            self.heading(entry, definition.is_none(), is_setting);
        }
        self.sink.begin_object(if is_setting { SETTING } else { "" });
        self.sink.member(
            "table",
            Scalar::Escaped(definition.map_or(UNCLAIMED, |definition| definition.table.escaped())),
        );
        self.sink.source("key", entry.key);
        self.sink.escaped_key("key");
        match definition {
            _ if is_setting => self.sink.derived(Scalar::Remark(self.table)),
            Some(definition) => self.key(definition, entry.key),
            None => self.unclaimed_key(entry.key),
        }
    }

    /// Begins a record under a title for human-readable output. Definitions without segments
    /// (settings) share one table, and unclaimed entries get a table for each first byte.
    fn heading(&mut self, entry: Entry<'_>, is_unclaimed: bool, is_setting: bool) {
        /// A contract's name of up to this length goes before the title. A longer one, such as a
        /// hash, goes in the caption.
        const MAX_LEADING_NAME_BYTES: usize = 20;
        let leading =
            entry.origin.contract.as_deref().filter(|name| name.len() <= MAX_LEADING_NAME_BYTES);
        let mut title = leading.map(|name| format!("{name}: ")).unwrap_or_default();
        title.push_str(if is_setting { SETTINGS_TITLE } else { self.table });
        if let (true, Some(first)) = (is_unclaimed, entry.key.first()) {
            let _infallible = write!(title, " 0x{first:02x}");
        }
        self.sink.begin_item(&title);
        if is_setting {
            // Settings share a title, but each has its own size.
            title.replace_range(title.len() - SETTINGS_TITLE.len().., self.table);
        }
        self.sink.stored(&title, 1, entry.size());
        match (entry.origin.contract.as_deref().filter(|_| leading.is_none()), entry.origin.id) {
            (Some(hash), _) => self.sink.caption(format_args!("of {hash}")),
            (_, Some(id)) => self.sink.caption(format_args!("of contract {id}")),
            _ => {}
        }
    }

    #[inline]
    fn key(&mut self, definition: &Definition, key: &[u8]) {
        let mut at = definition.prefix.len();
        self.sink.framing(Span::at(0, at), format_args!("prefix"));
        self.sink.begin_object("");
        for segment in &definition.segments {
            let span = Span::at(at, segment.size.unwrap_or(key.len() - at));
            self.sink.field(&segment.name);
            self.primitive(segment.primitive, segment.layout, &key[span.range()], span);
            at = span.end;
        }
        self.sink.end_object();
    }

    #[inline]
    fn origin(&mut self, origin: &Origin) {
        // Human-readable output names the contract in the heading instead.
        if let Some(contract) =
            origin.contract.as_deref().filter(|_| self.sink.audience() == Audience::Program)
        {
            self.sink.member("contract", Scalar::Text(contract));
        }
        if let Some(id) = origin.id.filter(|_| self.sink.audience() == Audience::Program) {
            self.sink.member("id", Scalar::Signed(id.into()));
        }
        if let Some(block) = origin.block {
            self.sink.member(BLOCK, Scalar::Unsigned(block));
        }
        if let Some(state) = origin.state {
            self.sink.member(STATE, Scalar::Escaped(state.name()));
        }
    }

    /// Reports `error` as a warning, with the current entry's table, key and path.
    #[cold]
    fn warn(&mut self, kind: &str, error: impl FnOnce() -> Error) {
        self.warnings.example((kind, self.table), || {
            let error = error().in_path(self.path.iter().chain([&self.step]).flatten().copied());
            if self.table.is_empty() {
                error.to_string()
            } else {
                format!("{}, key {}: {error}", self.table, quote_bytes(&self.key))
            }
        });
    }
}
