//! JSON for comparing. `serde_json::Value` will not do: it rounds large integers, and refuses lone
//! surrogates and deep nesting, all of which `decode` must print.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::IgnoredAny;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum Json {
    /// A literal, a number or a string, in one spelling for each value.
    Scalar(String),
    Array(Vec<Json>),
    Object(BTreeMap<String, Json>),
}

impl Json {
    pub fn parse(text: &str) -> Result<Json, String> {
        serde_json::from_str::<IgnoredAny>(text).map_err(|fault| format!("not JSON: {fault}"))?;
        Ok(Parser { rest: text }.value())
    }

    /// Says where `found` first differs from this.
    pub fn difference(&self, found: &Json) -> Option<String> {
        match (self, found) {
            (Json::Array(expected), Json::Array(found)) if expected.len() != found.len() => {
                Some(format!(": expected {} elements, found {}", expected.len(), found.len()))
            }
            (Json::Array(expected), Json::Array(found)) => (0..expected.len())
                .find_map(|at| Some(format!("[{at}]{}", expected[at].difference(&found[at])?))),
            (Json::Object(expected), Json::Object(found)) if expected.keys().eq(found.keys()) => {
                expected.iter().find_map(|(name, member)| {
                    Some(format!("[{name}]{}", member.difference(&found[name])?))
                })
            }
            _ => (self != found).then(|| format!(": expected {self}, found {found}")),
        }
    }

    /// Whether both are objects, and this has every member of `part`.
    pub fn has_members_of(&self, part: &Json) -> bool {
        let (Json::Object(whole), Json::Object(part)) = (self, part) else { return false };
        part.iter().all(|(name, member)| whole.get(name) == Some(member))
    }
}

/// Only the top level, which is enough to see a difference that was found there.
impl fmt::Display for Json {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Json::Scalar(spelling) => write!(out, "{spelling:.200}"),
            Json::Array(elements) => write!(out, "an array of {}", elements.len()),
            Json::Object(members) => {
                let names: Vec<&str> = members.keys().map(String::as_str).collect();
                write!(out, "{{{}}}", names.join(", "))
            }
        }
    }
}

/// Reads text that is known to be valid, and so may take separators for blanks.
struct Parser<'a> {
    rest: &'a str,
}

impl<'a> Parser<'a> {
    fn value(&mut self) -> Json {
        if self.eat('[') {
            Json::Array(std::iter::from_fn(|| (!self.eat(']')).then(|| self.value())).collect())
        } else if self.eat('{') {
            Json::Object(std::iter::from_fn(|| (!self.eat('}')).then(|| self.member())).collect())
        } else if self.eat('"') {
            Json::Scalar(self.string())
        } else {
            let end = self.rest.find(|next| is_separator(next) || "]}".contains(next));
            Json::Scalar(canonical_word(self.take(end.unwrap_or(self.rest.len()))))
        }
    }

    fn member(&mut self) -> (String, Json) {
        assert!(self.eat('"'));
        (self.string(), self.value())
    }

    /// Reads from after the opening quote. All but printable ASCII comes out as `\uXXXX`.
    fn string(&mut self) -> String {
        let mut units = Vec::new();
        loop {
            units.extend(self.take(self.rest.find(['"', '\\']).unwrap()).encode_utf16());
            if self.take(1) == "\"" {
                break;
            }
            units.push(match self.take(1) {
                "u" => u16::from_str_radix(self.take(4), 16).unwrap(),
                "b" => 0x08,
                "t" => 0x09,
                "n" => 0x0a,
                "f" => 0x0c,
                "r" => 0x0d,
                itself => itself.as_bytes()[0].into(),
            });
        }
        let mut spelling = String::from('"');
        for unit in units {
            match u8::try_from(unit) {
                Ok(byte @ b' '..=b'~') if byte != b'\\' => spelling.push(byte.into()),
                _ => spelling += &format!("\\u{unit:04x}"),
            }
        }
        spelling + "\""
    }

    fn eat(&mut self, token: char) -> bool {
        self.rest = self.rest.trim_start_matches(is_separator);
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }
}

fn is_separator(character: char) -> bool {
    character.is_ascii_whitespace() || character == ',' || character == ':'
}

/// Integers and literals stay as they are. Any other number is a double, and `2.0` is `2`.
fn canonical_word(word: &str) -> String {
    match word.parse::<f64>() {
        Ok(double) if word.contains(['.', 'e', 'E']) => double.to_string(),
        _ => word.to_owned(),
    }
}

#[test]
fn only_spelling_is_ignored() {
    let differ = |one, other| Json::parse(one).unwrap().difference(&Json::parse(other).unwrap());
    assert_eq!(
        differ(r#"{"a": [2.0, "é\n"], "b": 1e2}"#, r#"{"b":100,"a":[2,"\u00E9\u000a"]}"#),
        None
    );
    for (one, other) in [
        ("18446744073709551616", "18446744073709551617"),
        (r#""\ud83d""#, r#""\ud83e""#),
        (r#"{"a": [1]}"#, r#"{"a": ["1"]}"#),
        (r#"{"a": null}"#, "{}"),
        ("[1, 2]", "[2, 1]"),
        ("[1]", "[1, 1]"),
    ] {
        assert!(differ(one, other).is_some(), "{one} passes for {other}");
    }
}
