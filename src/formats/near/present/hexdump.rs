//! Gives a hexdump the stored keys and values behind each record.

use super::{Contract, Presenter, STATE};
use crate::event::{Audience, Sink};
use crate::formats::near::storage::KeyId;

/// The key of a lazy value. A hexdump shows it after the bytes of the record that holds the value.
pub(super) struct LazyKey {
    path: String,
    identity: usize,
    id: KeyId,
}

impl<C: Contract, S: Sink> Presenter<'_, C, S> {
    /// Notes a slot of the open collection that holds no entry. Only a hexdump shows it.
    pub(in crate::formats::near) fn vacant_slot(&mut self, id: KeyId) {
        self.mark_key(id, None);
        if self.sink.audience() == Audience::Hexdump {
            self.sink.begin_item(&self.path.table);
            self.caption();
            self.show_bytes(&[Some(id)]);
            self.sink.end_item();
        }
    }

    /// Notes the key that the open lazy value is read from.
    pub(in crate::formats::near) fn lazy_key(&mut self, id: KeyId) {
        self.mark_key(id, None);
        if self.states_sizes() {
            self.sink.stored(&self.path.table, 1, 0);
        }
        self.place_lazy_value(id);
        if let (Audience::Hexdump, Some(open)) = (self.sink.audience(), self.open.last()) {
            let path = self.path.table.clone();
            self.lazy_keys.push(LazyKey { path, identity: open.identity, id });
        }
    }

    /// The fields of the state share one stored value, so a hexdump has it as an item of its own.
    pub(super) fn show_state_bytes(&mut self, state: KeyId) {
        if self.sink.audience() == Audience::Hexdump {
            self.sink.begin_item(STATE);
            self.contract.dump_state(state, self.storage, self.sink);
            self.sink.end_item();
        }
    }

    /// Gives a hexdump or the browser the keys and values that an entry is read from.
    #[inline]
    pub(super) fn show_bytes(&mut self, sources: &[Option<KeyId>]) {
        if let (Audience::Hexdump, Some(open)) = (self.sink.audience(), self.open.last()) {
            self.contract.dump_entry(open.identity, sources, self.storage, self.sink);
        } else if let (Some(map), Some(open)) = (self.sink.byte_map(), self.open.last()) {
            self.contract.dump_entry(open.identity, sources, self.storage, map);
        }
    }

    /// Gives a hexdump the lazy values of the record that is ending, each under its path.
    pub(super) fn show_lazy_bytes(&mut self) {
        for LazyKey { path, identity, id } in self.lazy_keys.drain(..) {
            self.sink.key(&path);
            self.sink.begin_object("");
            self.contract.dump_entry(identity, &[Some(id)], self.storage, self.sink);
            self.sink.end_object();
        }
    }
}
