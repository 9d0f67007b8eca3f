//! What the browser is told beside the records: the bytes of each, and the place that its value has
//! in the document which `-o json` prints.

use super::{Contract, Form, Key, Presenter, UNCLAIMED, contract};
use crate::diagnostic::Step;
use crate::event::Sink;
use crate::formats::near::storage::KeyId;
use crate::json::escape;
use crate::limits::BROWSED_STATE_BYTES;

impl<C: Contract, S: Sink> Presenter<'_, C, S> {
    /// Adds `steps` to the jq filter of the value that is being shown.
    #[inline]
    pub(in crate::formats::near) fn extend_filter(&mut self, steps: &[Step<'_>]) {
        if self.sink.is_browsing() {
            steps.iter().for_each(|step| step.append_to_filter(&mut self.path.filter));
        }
    }

    /// Takes back what was added to the filter since it had this `length`.
    #[inline]
    pub(super) fn shorten_filter(&mut self, length: usize) {
        if self.sink.is_browsing() {
            self.path.filter.truncate(length);
        }
    }

    /// Announces the value of an entry's record. `outer` is the length of its collection's filter.
    #[inline]
    pub(super) fn place_entry(&mut self, key: &Key<'_, C::Key>, outer: usize) {
        if !self.sink.is_browsing() {
            return;
        }
        self.path.filter.truncate(outer);
        let position = Step::Index(self.path.elements);
        self.path.elements += 1;
        match (self.open.last().map_or(Form::List, |open| open.form), key) {
            (Form::List | Form::Set, _) => self.extend_filter(&[position]),
            (Form::Object, Key::Name(name)) => self.extend_filter(&[Step::Field(name)]),
            _ => self.extend_filter(&[position, Step::Index(1)]),
        }
        self.state_filter();
        self.sink.mapped(&["value"]);
    }

    /// Announces the value of a field's record, with the bytes of the state that it is part of.
    pub(super) fn place_field(&mut self, escaped_name: &str) {
        if let (Some(state), Some(map)) = (self.state, self.sink.byte_map())
            && self.state_bytes_sent < BROWSED_STATE_BYTES
        {
            self.state_bytes_sent += self.storage.size_of(state);
            self.contract.dump_state(state, self.storage, map);
        }
        self.state_filter();
        self.sink.mapped(&["value", escaped_name]);
    }

    /// Announces a lazy value, which has a key of its own.
    pub(super) fn place_lazy_value(&mut self, id: KeyId) {
        if let (Some(open), Some(map)) = (self.open.last(), self.sink.byte_map()) {
            map.key(&self.path.table);
            map.begin_object("");
            self.contract.dump_entry(open.identity, &[Some(id)], self.storage, map);
            map.end_object();
            self.sink.mapped(&[&escape::escape(&self.path.table), "value"]);
        }
    }

    /// Announces the record of the unclaimed key `id`, which is the one at `index` among them.
    pub(super) fn place_unclaimed(&mut self, id: KeyId, index: usize) {
        if let Some(map) = self.sink.byte_map() {
            contract::dump_whole(id, self.storage, map);
            self.extend_filter(&[Step::Field(UNCLAIMED), Step::Index(index), Step::Field("value")]);
            self.state_filter();
            self.path.filter.clear();
        }
    }

    fn state_filter(&mut self) {
        // With `--table`, `-o json` prints the records themselves.
        if self.tables.keeps_all() {
            self.sink.value_filter(&self.path.filter);
        }
    }
}
