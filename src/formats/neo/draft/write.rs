//! Writes guessed tables as a schema, in JSON with comments.

use serde_json::Value;

use super::Table;
use super::names::{UniqueNames, as_word};
use super::segments::Segment;
use super::values::Type;
use crate::diagnostic::wording::{count, quote_bytes};
use crate::formats::neo::primitive::Primitive;
use crate::limits::NEO_GUESSED_FIELDS;

/// A struct's name takes this much of its table's name at most.
const MAX_STEM_CHARACTERS: usize = 32;

pub(super) fn schema(tables: &[Table<'_>]) -> String {
    let mut structs = Structs::default();
    let definitions: Vec<_> = tables.iter().map(|table| definition(table, &mut structs)).collect();
    let size = count(tables.iter().map(|table| table.entries).sum::<usize>(), "entry");
    let storage = object(&definitions, ",\n\n");
    let structs = object(&structs.declarations, ",\n");
    format!(
        r#"// A draft, inferred from {size}. Every name and type in it is a guess: rename and correct them.
// An Address may be a contract's hash (write Hash160), or any other 20 bytes.
{{
  "storage": {storage},
  "struct": {structs}
}}
"#
    )
}

fn object(members: &[String], separator: &str) -> String {
    if members.is_empty() {
        "{}".to_owned()
    } else {
        format!("{{\n{}\n  }}", members.join(separator))
    }
}

/// One member of `storage`, under a comment that shows an example key.
fn definition(table: &Table<'_>, structs: &mut Structs) -> String {
    // A string that starts with a digit would look like a number.
    let word = as_word(table.prefix).filter(|_| !table.prefix[0].is_ascii_digit());
    let mut key = format!(r#""prefix": {}"#, word.map_or(Value::from(table.prefix), Value::from));
    if !table.segments.is_empty() {
        key += &format!(r#", "segments": [{}]"#, segments(&table.segments));
    }
    let stem = table.name.chars().take(MAX_STEM_CHARACTERS);
    let stem: String = stem.map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
    let value = structs.type_name(&table.value, &format!("{stem}Value"), table.first_fields);
    let (name, size) = (Value::from(table.name.as_str()), count(table.entries, "entry"));
    let example = quote_bytes(table.example_key);
    format!(
        r#"    // {size}, such as the key {example}
    {name}: {{
      "key": {{{key}}},
      "value": "{value}"
    }}"#
    )
}

fn segments(segments: &[Segment]) -> String {
    const ADDRESS: Segment = Segment::Plain(Primitive::Address);
    let segment = |(index, &segment): (usize, &Segment)| {
        let name = match segment {
            ADDRESS if segments[..index].contains(&ADDRESS) => "address2",
            ADDRESS => "address",
            _ => "id",
        };
        match segment {
            Segment::Plain(plain) => format!(r#"{{"name": "{name}", "type": "{}"}}"#, plain.name()),
            Segment::Unsigned { size, is_big_endian } => {
                let endian = if is_big_endian { r#", "endian": "big""# } else { "" };
                format!(
                    r#"{{"name": "{name}", "type": "Integer", "size": {size}{endian}, "signed": false}}"#
                )
            }
        }
    };
    segments.iter().enumerate().map(segment).collect::<Vec<_>>().join(", ")
}

/// The members of `struct` so far.
#[derive(Default)]
struct Structs {
    declarations: Vec<String>,
    names: UniqueNames,
    field_count: usize,
}

impl Structs {
    /// How a schema spells `guessed`. If that is a struct, it is declared under a name like `name`.
    fn type_name(&mut self, guessed: &Type, name: &str, first_fields: &[&str]) -> String {
        let mut inner = |inner| self.type_name(inner, &format!("{name}Item"), &[]);
        match guessed {
            Type::Primitive(primitive) => primitive.name().to_owned(),
            Type::Array(element) => format!("Array<{}>", inner(element)),
            Type::Map(key, value) => format!("Map<{},{}>", key.name(), inner(value)),
            Type::Struct(fields) if self.field_count + fields.len() <= NEO_GUESSED_FIELDS => {
                self.declare(fields, name, first_fields)
            }
            Type::Struct(_) | Type::Unspecified => "Unspecified".to_owned(),
        }
    }

    fn declare(&mut self, fields: &[Type], name: &str, first_fields: &[&str]) -> String {
        self.field_count += fields.len();
        let name = self.names.claim(name);
        let mut lines = Vec::new();
        for (index, field) in fields.iter().enumerate() {
            let field_type = self.type_name(field, &format!("{name}Field{index}"), &[]);
            let field = first_fields.get(index).map_or(format!("field{index}"), |&it| it.into());
            lines.push(format!(r#"      {{"name": "{field}", "type": "{field_type}"}}"#));
        }
        self.declarations.push(format!("    \"{name}\": [\n{}\n    ]", lines.join(",\n")));
        name
    }
}

#[cfg(test)]
mod tests {
    use super::super::examples::schema_of;

    #[test]
    fn structs_past_the_limit_on_fields_are_unspecified() {
        let wide = format!("4120 {}", "4120 00*32 ".repeat(32));
        let keys: Vec<String> = (0..11).map(|prefix| format!("{prefix:02x}")).collect();
        let schema = schema_of(&keys.iter().map(|key| (&key[..], &wide[..])).collect::<Vec<_>>());
        let type_of = |index: usize| schema.definitions[index].value.describe(&schema.structs);
        assert_eq!([type_of(0), type_of(10)], ["Prefix00Value", "Unspecified"]);
    }
}
