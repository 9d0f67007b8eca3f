//! Parses the JSON of schema files, which may have comments and trailing commas.

use std::sync::Arc;

use jsonc_parser::ast::Value;
use jsonc_parser::common::{Range, Ranged};
use jsonc_parser::{CollectOptions, ParseOptions, parse_to_ast};

use super::{Member, Node, NodeKind};
use crate::diagnostic::{Findings, Place, Rule, SourceFile, Span};
use crate::input::SchemaFile;

const COMMENTS_AND_TRAILING_COMMAS: ParseOptions = ParseOptions {
    allow_comments: true,
    allow_trailing_commas: true,
    allow_loose_object_property_names: false,
    allow_missing_commas: false,
    allow_single_quoted_strings: false,
    allow_hexadecimal_numbers: false,
    allow_unary_plus_numbers: false,
    allow_bare_decimal_point_numbers: false,
    allow_non_finite_numbers: false,
    allow_extended_string_escapes: false,
};

/// Reads a schema file. If it is not JSON, that is a finding of `syntax_rule`.
pub(crate) fn read(
    file: &SchemaFile,
    syntax_rule: &'static Rule,
    findings: &mut Findings,
) -> Option<Node> {
    let parsed = parse(&file.source(syntax_rule, findings)?);
    parsed.map_err(|(place, message)| findings.add(syntax_rule, &place, message)).ok()
}

/// The tree of `source`, or the place and cause of its first syntax error.
pub(crate) fn parse(source: &Arc<SourceFile>) -> Result<Node, (Place, String)> {
    let (place, fault) =
        match parse_to_ast(&source.text, &CollectOptions::default(), &COMMENTS_AND_TRAILING_COMMAS)
        {
            Ok(parsed) => match parsed.value {
                Some(value) => return Ok(convert(value, source)),
                None => (source.start(), "the file is empty".to_owned()),
            },
            Err(error) => (place(error.range(), source), error.kind().to_string().to_lowercase()),
        };
    Err((place, format!("this is not valid JSON: {fault}")))
}

/// Whether the first thing after blanks and comments is `{` or `[`.
pub(crate) fn starts_like_json(mut text: &str) -> bool {
    loop {
        text = text.trim_start();
        let after_comment = [("//", "\n"), ("/*", "*/")]
            .into_iter()
            .find_map(|(start, end)| text.strip_prefix(start)?.split_once(end));
        match after_comment {
            Some((_, rest)) => text = rest,
            None => return text.starts_with(['{', '[']),
        }
    }
}

fn place(range: Range, source: &Arc<SourceFile>) -> Place {
    source.place(Span::new(range.start, range.end))
}

fn convert(value: Value<'_>, source: &Arc<SourceFile>) -> Node {
    let range = value.range();
    let kind = match value {
        Value::NullKeyword(_) => NodeKind::Null,
        Value::BooleanLit(literal) => NodeKind::Bool(literal.value),
        Value::NumberLit(literal) => NodeKind::Number(literal.value.to_owned()),
        Value::StringLit(literal) => NodeKind::String(literal.value.into_owned()),
        Value::Array(array) => NodeKind::Array(
            array.elements.into_iter().map(|element| convert(element, source)).collect(),
        ),
        Value::Object(object) => {
            let members = object.properties.into_iter().map(|property| Member {
                place: place(property.name.range(), source),
                name: property.name.into_string(),
                value: convert(property.value, source),
            });
            NodeKind::Object(members.collect())
        }
    };
    Node { kind, place: place(range, source) }
}
