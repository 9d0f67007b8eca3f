//! `--list-tables`: each table with its schema and its number of rows.

use foldhash::HashSet;

use super::field::checksummed;
use crate::event::{Audience, BytesFormat, Scalar, Sink};
use crate::formats::store::log::Address;
use crate::formats::store::replay::Tables;
use crate::formats::store::schema::DeclaredTable;
use crate::formats::store::table::{Field, TableSchema};
use crate::formats::store::word::ResourceId;

/// One table of the list. A table that only a schema file declares has no address.
struct Entry<'t> {
    address: Option<Address>,
    id: ResourceId,
    schema: Option<&'t TableSchema>,
    rows: usize,
}

/// Lists the tables of the input, and then the `declared` ones that the input does not have.
pub(crate) fn list_tables<'t>(
    tables: &'t Tables<'_>,
    declared: impl Iterator<Item = &'t DeclaredTable>,
    sink: &mut dyn Sink,
) {
    let present: HashSet<ResourceId> = tables.tables.iter().map(|table| table.id).collect();
    let mut absent: Vec<_> = declared.filter(|table| !present.contains(&table.id)).collect();
    absent.sort_by_key(|table| table.id);

    let present = tables.tables.iter().map(|table| Entry {
        address: Some(table.address),
        id: table.id,
        schema: table.schema.as_deref(),
        rows: table.rows().len(),
    });
    let absent = absent.into_iter().map(|table| Entry {
        address: None,
        id: table.id,
        schema: Some(&table.schema),
        rows: 0,
    });
    for entry in present.chain(absent) {
        sink.begin_item("tables");
        sink.begin_object(crate::event::SETTING);
        if sink.audience() == Audience::Table {
            entry.emit_for_table_view(sink)
        } else {
            entry.emit(sink)
        }
        sink.end_object();
        sink.end_item();
    }
}

impl Entry<'_> {
    fn sides(&self) -> [(&'static str, Option<&[Field]>); 2] {
        [
            ("key", self.schema.map(|schema| &schema.key[..])),
            ("value", self.schema.map(|schema| &schema.value[..])),
        ]
    }

    fn emit(&self, sink: &mut dyn Sink) {
        let address = self.address.as_ref().map(checksummed);
        sink.member(
            "address",
            address.as_ref().map(|address| address.as_str()).map_or(Scalar::Null, Scalar::Escaped),
        );
        sink.member("table", Scalar::Text(&self.id.label()));
        sink.member("tableId", Scalar::Bytes(&self.id.0, BytesFormat::PrefixedHex));
        sink.member("type", self.id.type_name().map_or(Scalar::Null, Scalar::Escaped));
        sink.member("namespace", Scalar::Text(&String::from_utf8_lossy(self.id.namespace())));
        sink.member("name", Scalar::Text(&String::from_utf8_lossy(self.id.name())));
        for (side, fields) in self.sides() {
            let Some(fields) = fields else {
                sink.member(side, Scalar::Null);
                continue;
            };
            sink.escaped_key(side);
            sink.begin_object("");
            for field in fields {
                sink.field(&field.name);
                sink.derived(Scalar::Escaped(&field.type_name));
            }
            sink.end_object();
        }
        sink.member("rows", Scalar::Unsigned(self.rows as u64));
    }

    fn emit_for_table_view(&self, sink: &mut dyn Sink) {
        match &self.address {
            Some(address) => sink.caption(format_args!("at {}", checksummed(address))),
            None => sink.caption(format_args!("only in the schema")),
        }
        sink.member("name", Scalar::Text(&self.id.label()));
        if self.id.type_name() == Some("offchainTable") {
            sink.annotate(format_args!("(off-chain)"));
        }
        sink.member("rows", Scalar::Unsigned(self.rows as u64));
        for ((_, fields), column) in self.sides().into_iter().zip(["keys", "values"]) {
            let describe = |fields: &[Field]| {
                fields
                    .iter()
                    .map(|field| format!("{} {}", field.name, field.type_name))
                    .collect::<Vec<_>>()
                    .join(", ")
            };
            let described = fields.map_or("?".to_owned(), describe);
            sink.member(
                column,
                Scalar::Remark(if described.is_empty() { "-" } else { &described }),
            );
        }
    }
}
