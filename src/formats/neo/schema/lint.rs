//! The warnings of `check` that need the whole schema: long or overlapping keys, and unused
//! structs. Decoding skips them.

use foldhash::HashSet;

use super::{Prefixes, Schema, StructId};
use crate::diagnostic::Findings;
use crate::diagnostic::wording::quote;
use crate::formats::neo::primitive::MAX_KEY_BYTES;
use crate::formats::neo::rules;

impl Schema {
    pub(crate) fn lint(&self, findings: &mut Findings) {
        let prefixes = Prefixes::new(self.definitions.iter().enumerate());
        for (index, definition) in self.definitions.iter().enumerate() {
            let name = &definition.table;
            let shortest = *definition.key_lengths().start();
            if shortest > MAX_KEY_BYTES {
                let message = format!(
                    "a key of `{name}` has {shortest} bytes at least, and Neo allows \
                     {MAX_KEY_BYTES}"
                );
                findings.add(rules::KEY_TOO_LONG, &definition.place, message);
            }
            let overlaps =
                |other: usize| other < index && self.definitions[other].overlaps(definition);
            if let Some(earlier) = prefixes.first_related(&definition.prefix, overlaps) {
                let earlier = &self.definitions[earlier];
                let message =
                    format!("one key could belong to both `{}` and `{name}`", earlier.table);
                findings.add(rules::PREFIX_OVERLAP, &definition.place, message);
            }
        }
        self.report_unused_structs(findings);
    }

    fn report_unused_structs(&self, findings: &mut Findings) {
        let reached = self.reached_structs();
        for (id, declared) in self.structs.iter().enumerate() {
            if !reached.contains(&id) {
                let message =
                    format!("no definition in `storage` reaches struct {}", quote(&declared.name));
                findings.add(rules::UNUSED_STRUCT, &declared.place, message);
            }
        }
    }

    /// The structs that the definitions lead to.
    fn reached_structs(&self) -> HashSet<StructId> {
        let values = self.definitions.iter().map(|definition| &definition.value);
        let mut to_visit: Vec<_> = values.filter_map(|value| value.inner_struct()).collect();
        let mut reached = HashSet::default();
        while let Some(id) = to_visit.pop() {
            if reached.insert(id) {
                for field in &self.structs[id].fields {
                    to_visit.extend(field.field_type.inner_struct());
                }
            }
        }
        reached
    }
}
