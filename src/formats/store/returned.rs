//! What `getRecord` returns: the ABI encoding of `(staticData, encodedLengths, dynamicData)`.

use super::abi::Abi;
use super::table::TableSchema;
use super::word::{EncodedLengths, ResourceId};
use crate::diagnostic::wording::count;
use crate::diagnostic::{Error, Locate, Result, Span};

/// A record's lengths, and where its data lies in the return data.
pub(super) struct ReturnedRecord {
    pub(super) static_data: Span,
    pub(super) lengths: EncodedLengths,
    pub(super) dynamic_data: Span,
}

impl ReturnedRecord {
    pub(super) fn read(bytes: &[u8]) -> Result<ReturnedRecord> {
        if bytes.is_empty() {
            return Err(Error::invalid("the call returned no data")
                .help("`0x` means that the address has no contract"));
        }
        let abi = Abi(bytes);
        Ok(ReturnedRecord {
            static_data: abi.content(0, 1).in_field("staticData")?,
            lengths: EncodedLengths::read(&abi.word(1)?)
                .map_err(|error| error.shifted(32))
                .in_field("encodedLengths")?,
            dynamic_data: abi.content(2, 1).in_field("dynamicData")?,
        })
    }

    /// Checks that the data has exactly the lengths that the schema of `table` gives it.
    pub(super) fn check_fit(&self, table: ResourceId, schema: &TableSchema) -> Result<()> {
        let expected = [
            ("staticData", self.static_data, schema.static_length() as u64),
            ("dynamicData", self.dynamic_data, self.lengths.total()),
            (
                "dynamicData",
                self.dynamic_data,
                self.lengths.start_of(schema.dynamic_fields().len()),
            ),
        ];
        let misfit = expected.into_iter().find(|(_, span, length)| span.len() as u64 != *length);
        let Some((name, span, length)) = misfit else { return Ok(()) };
        let error =
            Error::invalid(format!("the record does not fit the schema of {}", table.label()));
        Err(error.expected(count(length, "byte"), span.len()).at(span).in_field(name))
    }
}
