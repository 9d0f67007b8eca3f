//! Bytes that are shown as they are: values that do not decode, and keys that nothing owns.

use super::{Contract, Layout, Presenter, STATE, UNCLAIMED};
use crate::diagnostic::wording::{count, quote};
use crate::diagnostic::{Result, Span};
use crate::event::{Audience, BytesFormat, Scalar, Sink};
use crate::formats::near::storage::KeyId;

/// Bytes as near-cli prints them: printable text as it is, and anything else as `\xNN`.
pub(in crate::formats::near) fn escape_bytes(bytes: &[u8]) -> String {
    match str::from_utf8(bytes) {
        Ok(text) if !text.contains(char::is_control) => text.to_owned(),
        _ => bytes.escape_ascii().to_string(),
    }
}

impl<C: Contract, S: Sink> Presenter<'_, C, S> {
    /// A value that does not decode, for the given `reason`.
    pub(in crate::formats::near) fn raw_value(
        &mut self,
        bytes: &[u8],
        reason: impl std::fmt::Display,
    ) {
        self.warn("raw", || format!("a value is shown raw: {reason}"));
        self.raw(bytes);
    }

    pub(in crate::formats::near) fn raw(&mut self, bytes: &[u8]) {
        if self.sink.audience() != Audience::Program {
            return self.sink.derived(Scalar::Remark(&escape_bytes(bytes)));
        }
        self.sink.begin_object("");
        match str::from_utf8(bytes) {
            Ok(text) => self.sink.member("$text", Scalar::Text(text)),
            Err(_) => self.sink.member("$base64", Scalar::Bytes(bytes, BytesFormat::Base64)),
        }
        self.sink.end_object();
    }

    /// Somebody pays for the storage of these keys, so they are never left out.
    pub(super) fn unclaimed(&mut self) -> Result<()> {
        let ids: Vec<KeyId> =
            (0..self.storage.len()).filter(|&id| !self.shown.has_key(id)).collect();
        let Some(&first) = ids.first() else { return Ok(()) };
        let size: usize = ids.iter().map(|&id| self.storage.size_of(id)).sum();
        let example = quote(&escape_bytes(self.storage.key(first)));
        self.warnings.add(format!(
            "{} of {} unclaimed by any collection, such as {example}",
            count(ids.len(), "key"),
            count(size, "byte")
        ));

        let is_document = self.layout != Layout::Records;
        if is_document {
            self.sink.escaped_key(UNCLAIMED);
            self.sink.begin_array("");
        }
        for id in ids {
            if is_document {
                self.sink.begin_object("")
            } else {
                self.begin_record(UNCLAIMED, "")
            }
            self.show_bytes(&[Some(id)]);
            for (name, bytes) in [("key", self.storage.key(id)), ("value", self.storage.value(id))]
            {
                self.sink.escaped_key(name);
                self.raw(bytes);
            }
            if is_document { self.sink.end_object() } else { self.end_record()? }
        }
        if is_document {
            self.sink.end_array();
        }
        Ok(())
    }

    /// The fields of the state share one stored value, so a hexdump has it as an item of its own.
    pub(super) fn show_state_bytes(&mut self, state: KeyId) {
        if self.sink.audience() == Audience::Hexdump {
            self.sink.begin_item(STATE);
            self.show_bytes(&[Some(state)]);
            self.sink.end_item();
        }
    }

    /// For a hexdump: each key and its value, under the path that owns them.
    #[inline]
    pub(super) fn show_bytes(&mut self, ids: &[Option<KeyId>]) {
        if self.sink.audience() != Audience::Hexdump {
            return;
        }
        for &id in ids.iter().flatten() {
            for (name, bytes) in [("key", self.storage.key(id)), ("value", self.storage.value(id))]
            {
                self.sink.source("", bytes);
                self.sink.escaped_key(name);
                self.sink.scalar(
                    Scalar::Remark(&escape_bytes(bytes)),
                    "",
                    Span::at(0, bytes.len()),
                );
            }
        }
    }
}
