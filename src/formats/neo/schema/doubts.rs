//! The warnings that take a look at the whole schema. Decoding does without them.

use super::Schema;
use crate::formats::neo::primitive::MOST_KEY_BYTES;
use crate::formats::neo::rules;
use crate::model::Findings;
use crate::model::wording::quote;

impl Schema {
    pub(in crate::formats::neo) fn report_doubts(&self, findings: &mut Findings) {
        for (index, definition) in self.definitions.iter().enumerate() {
            let (name, shortest) = (&definition.table, *definition.key_lengths().start());
            if shortest > MOST_KEY_BYTES {
                findings.add(rules::KEY_TOO_LONG, &definition.place, format!("a key of `{name}` has {shortest} bytes at least, and Neo allows {MOST_KEY_BYTES}"));
            }
            if let Some(earlier) =
                self.definitions[..index].iter().find(|earlier| earlier.overlaps(definition))
            {
                findings.add(
                    rules::PREFIX_OVERLAP,
                    &definition.place,
                    format!("one key could belong to both `{}` and `{name}`", earlier.table),
                );
            }
        }
        self.report_unused_structs(findings);
    }

    fn report_unused_structs(&self, findings: &mut Findings) {
        let mut to_visit: Vec<_> = self
            .definitions
            .iter()
            .filter_map(|definition| definition.value.inner_struct())
            .collect();
        let mut is_reached = vec![false; self.structs.len()];
        while let Some(id) = to_visit.pop() {
            if !std::mem::replace(&mut is_reached[id], true) {
                to_visit.extend(
                    self.structs[id]
                        .fields
                        .iter()
                        .filter_map(|field| field.field_type.inner_struct()),
                );
            }
        }
        for (unused, _) in self.structs.iter().zip(is_reached).filter(|(_, is_reached)| !is_reached)
        {
            findings.add(
                rules::UNUSED_STRUCT,
                &unused.place,
                format!("no definition in `storage` reaches struct {}", quote(&unused.name)),
            );
        }
    }
}
