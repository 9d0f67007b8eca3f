//! States what each table takes in storage, and the stake that the account must hold for it.

use super::{Contract, Layout, Presenter};
use crate::event::{Amount, Sink};
use crate::formats::near::storage::{KeyId, Storage};

/// What the protocol charges for each key, beyond its bytes and those of its value.
const EXTRA_BYTES_PER_KEY: usize = 40;
/// A byte locks 10^19 yoctoNEAR, which is 10^-5 NEAR.
const DECIMALS_OF_A_BYTE: u8 = 5;

/// Adds the key `id` and its value to the size of `table`.
pub(super) fn charge(table: &str, id: KeyId, storage: &Storage<'_>, sink: &mut dyn Sink) {
    let bytes = storage.size_of(id);
    let units = (bytes + EXTRA_BYTES_PER_KEY) as u64;
    sink.stored(table, 0, bytes);
    sink.locked(table, Amount { units, decimals: DECIMALS_OF_A_BYTE, currency: "NEAR" });
}

impl<C: Contract, S: Sink> Presenter<'_, C, S> {
    #[inline(always)]
    pub(super) fn states_sizes(&self) -> bool {
        self.sink.takes_sizes() && self.layout == Layout::Records
    }

    /// Marks a key as shown by `table`, or else by the open collection. A key that several
    /// collections share is stored once, so only the first is charged for it.
    #[inline]
    pub(super) fn mark_key(&mut self, id: KeyId, table: Option<&str>) {
        if self.states_sizes() && !self.shown.has_key(id) {
            charge(table.unwrap_or(&self.path.table), id, self.storage, self.sink);
        }
        self.shown.mark_key(id);
    }
}
