//! Bytes that are shown as they are stored: values that do not decode, and keys that nothing owns.

use super::{Contract, Layout, Presenter, UNCLAIMED, contract, ownerless};
use crate::diagnostic::Result;
use crate::diagnostic::wording::{count, quote};
use crate::event::{Audience, BytesFormat, Scalar, Sink};
use crate::formats::near::storage::{KeyId, escape_bytes};

impl<C: Contract, S: Sink> Presenter<'_, C, S> {
    /// Shows a value that does not decode, and warns with the `reason`.
    pub(in crate::formats::near) fn raw_value(
        &mut self,
        bytes: &[u8],
        reason: impl std::fmt::Display,
    ) {
        self.warn("raw", || format!("a value is shown raw: {reason}"));
        self.raw(bytes);
    }

    /// Shows bytes as they are stored: for a program as `$text` or `$base64`, else escaped.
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

    /// Shows the keys that no collection has shown. The account pays for their storage, so they are
    /// never left out.
    pub(super) fn unclaimed(&mut self, has_state: bool) -> Result<()> {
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
        if !has_state && !is_document && self.sink.audience() != Audience::Program {
            ownerless::show(self.storage, &ids, self.sink);
            return Ok(());
        }
        if is_document {
            self.sink.escaped_key(UNCLAIMED);
            self.sink.begin_array("");
        }
        for (index, id) in ids.into_iter().enumerate() {
            if is_document {
                self.sink.begin_object("")
            } else {
                self.begin_record(UNCLAIMED, "")
            }
            self.mark_key(id, Some(UNCLAIMED));
            if self.sink.audience() == Audience::Hexdump {
                contract::dump_whole(id, self.storage, self.sink);
            }
            self.place_unclaimed(id, index);
            for (name, bytes) in [("key", self.storage.key(id)), ("value", self.storage.value(id))]
            {
                self.sink.escaped_key(name);
                self.sink.mapped(&[name]);
                self.raw(bytes);
            }
            if is_document { self.sink.end_object() } else { self.end_record()? }
        }
        if is_document {
            self.sink.end_array();
        }
        Ok(())
    }
}
