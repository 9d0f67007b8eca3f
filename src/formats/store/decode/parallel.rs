//! The rows of all tables after the replay, in chunks that several threads can write.

use super::RowWriter;
use super::field::AddressCache;
use crate::diagnostic::{Result, Warnings};
use crate::event::{Chunks, Sink};
use crate::formats::store::record::Record;
use crate::formats::store::replay::Table;

const ROWS_PER_CHUNK: usize = 256;

/// Every row to print, in order, as its table, its key and its record.
pub(crate) struct Rows<'t> {
    rows: Vec<(&'t Table<'t>, &'t [u8], &'t Record)>,
    is_raw: bool,
    has_several_stores: bool,
}

impl<'t> Rows<'t> {
    pub fn new(tables: &[&'t Table<'t>], is_raw: bool, has_several_stores: bool) -> Self {
        let mut rows = Vec::new();
        for &table in tables {
            rows.extend(table.rows().map(|(key, record)| (table, key, record)));
        }
        Rows { rows, is_raw, has_several_stores }
    }
}

impl Chunks for Rows<'_> {
    type Cache = AddressCache;

    fn count(&self) -> usize {
        self.rows.len().div_ceil(ROWS_PER_CHUNK)
    }

    fn emit<S: Sink>(
        &self,
        chunk: usize,
        addresses: &mut AddressCache,
        sink: &mut S,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let mut writer = RowWriter::new(sink, warnings, self.is_raw, self.has_several_stores);
        std::mem::swap(addresses, &mut writer.out.addresses);
        for &(table, key, record) in self.rows[chunk * ROWS_PER_CHUNK..].iter().take(ROWS_PER_CHUNK)
        {
            writer.row(table, key, record);
        }
        std::mem::swap(addresses, &mut writer.out.addresses);
        Ok(())
    }
}
